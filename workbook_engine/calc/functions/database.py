"""DSUM and its relatives, over a table whose first row holds labels."""

from collections.abc import Callable, Sequence

from workbook_engine.calc.compiler.parameters import RANGE, SCALAR
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import to_integer, to_text
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.values import Value
from workbook_engine.calc.core.work import spend_on_steps
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.registry import Family, apply_named
from workbook_engine.calc.indexes.criterion import Criterion
from workbook_engine.grid.values import CellError, Scalar

function = Family("Database")

Test = tuple[int, Callable[[Scalar], bool]]

_SUMMARIES = {
    "DAVERAGE": "AVERAGE",
    "DCOUNT": "COUNT",
    "DCOUNTA": "COUNTA",
    "DMAX": "MAX",
    "DMIN": "MIN",
    "DPRODUCT": "PRODUCT",
    "DSTDEV": "STDEV.S",
    "DSTDEVP": "STDEV.P",
    "DSUM": "SUM",
    "DVAR": "VAR.S",
    "DVARP": "VAR.P",
}


def _label(value: Scalar) -> str:
    return (str(value) if isinstance(value, CellError) else to_text(value)).casefold()


def _field_number(labels: list[str], field: Scalar) -> int:
    if isinstance(field, str):
        number = labels.index(_label(field)) + 1 if _label(field) in labels else 0
    else:
        number = to_integer(field)
    require(1 <= number <= len(labels), CellError.VALUE)
    return number - 1


def _tests(labels: list[str], criteria: Range, row: int) -> list[Test]:
    """One row of criteria, all of which a record must meet."""
    spend_on_steps(criteria.width)
    tests: list[Test] = []
    for column in range(criteria.width):
        label, value = _label(criteria.at(0, column)), criteria.at(row, column)
        if value is None or value == "":
            continue
        if not label or label not in labels:
            if criteria.cells.formula_at(criteria.part(row, column, 1, 1).first):
                raise CannotRecompute("its criteria hold a formula that Excel applies to each record")
            # Under no field's label, a number or a logical value is the test itself.
            if not (isinstance(value, float | bool) and value):
                tests.append((0, lambda value: False))
            continue
        criterion = Criterion.read(value)
        if not criterion.symbol and isinstance(criterion.operand, str):
            # Here, bare text matches any text that starts with it.
            criterion = Criterion("", criterion.operand + "*")
        tests.append((labels.index(label), criterion.test()))
    return tests


def _selected(table: Range, field: Scalar, criteria: Range) -> list[Scalar]:
    """The field's value in each record that meets any row of the criteria. With no field, a 1 for each."""
    require(table.height > 1 and criteria.height > 1, CellError.VALUE)
    header, *records = table.used().array().rows()
    labels = [_label(label) for label in header]
    column = None if field is None else _field_number(labels, field)
    rows = [_tests(labels, criteria, row) for row in range(1, min(criteria.height, criteria.used().height + 1))]
    spend_on_steps(len(records) * len(rows))

    def meets(record: Sequence[Scalar]) -> bool:
        return any(all(test(record[tested]) for tested, test in tests) for tests in rows)

    return [1.0 if column is None else record[column] for record in records if meets(record)]


def _register(name: str, summary: str) -> None:
    @function(name, RANGE, SCALAR, RANGE)
    def summarise(table: Range, field: Scalar, criteria: Range) -> Value:
        if field is None and not summary.startswith("COUNT"):
            return CellError.VALUE
        return apply_named(summary, Array.column(_selected(table, field, criteria)))


for _name, _summary in _SUMMARIES.items():
    _register(_name, _summary)


@function("DGET", RANGE, SCALAR, RANGE)
def dget(table: Range, field: Scalar, criteria: Range) -> Scalar:
    values = [] if field is None else [value for value in _selected(table, field, criteria) if value is not None]
    return values[0] if len(values) == 1 else CellError.NUM if values else CellError.VALUE
