"""SUBTOTAL and AGGREGATE, which pass over hidden rows, errors and other subtotals."""

from functools import lru_cache

from workbook_engine.calc.compiler.calls import Caller
from workbook_engine.calc.compiler.parameters import ANY_AS_ARRAY, INTEGER, Parameter
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import error_or
from workbook_engine.calc.core.evaluation import Evaluation
from workbook_engine.calc.core.failures import ExcelError, unsure
from workbook_engine.calc.core.keys import Key, row_of
from workbook_engine.calc.core.ranges import Range, Ranges
from workbook_engine.calc.core.strips import Strip
from workbook_engine.calc.core.values import Value, dereferenced, filled, ranges_in
from workbook_engine.calc.core.work import SMALL, spend
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.registry import Family, apply_named
from workbook_engine.formula.nodes import Call, walk
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.skeleton import model_of
from workbook_engine.grid.values import CellError, Scalar

function = Family("Maths")

_OVER_VALUES = [
    "AVERAGE",
    "COUNT",
    "COUNTA",
    "MAX",
    "MIN",
    "PRODUCT",
    "STDEV.S",
    "STDEV.P",
    "SUM",
    "VAR.S",
    "VAR.P",
    "MEDIAN",
    "MODE.SNGL",
]
_WITH_RANK = ["LARGE", "SMALL", "PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC"]


def _to_references(value: Value) -> list[Range]:
    if not ranges_in(value) or (isinstance(value, Ranges) and value.shape):
        raise ExcelError(error_or(value))
    return _on_one_sheet(ranges_in(value))


def _on_one_sheet(areas: list[Range]) -> list[Range]:
    """Neither function takes a span of sheets, such as Jan:Dec!B2."""
    require(all(area.sheet == areas[0].sheet for area in areas), CellError.VALUE)
    return areas


@lru_cache(maxsize=4_096)
def _is_subtotal(formula: Formula | None) -> bool:
    tree = formula and model_of(formula).tree
    nodes = walk(tree) if tree else ()
    return any(isinstance(node, Call) and node.name in ("SUBTOTAL", "AGGREGATE") for node in nodes)


def _visible(cells: Evaluation, area: Range, skip_hidden: bool, skip_subtotals: bool) -> list[Scalar]:
    sheet = cells.source.sheets[area.sheet]
    skipped = sheet.hidden_rows if skip_hidden else sheet.filtered_rows
    if skipped and len(skipped) < len(sheet.hidden_rows):
        top, _, bottom, _ = area.bounds
        if any(top <= row <= bottom for row in sheet.hidden_rows - skipped):
            unsure("it covers hidden rows outside a filtered table, and whether Excel counts those is not documented")

    def seen(key: Key) -> Scalar:
        passed_over = row_of(key) in skipped or (skip_subtotals and _is_subtotal(cells.formula_at(key)))
        return None if passed_over else cells[key]

    used = area.used()
    if used.size <= SMALL or used.is_sparse():
        return list(map(seen, used.occupied()))
    # A running subtotal reads the same cells, and one more, in every row.
    spend(used.size)
    holder, name = cells.holder_of(used), ("visible", used.first, used.width, skip_hidden, skip_subtotals)
    strip: Strip = holder.cache.setdefault(name, Strip([]))
    if (start := len(strip.values)) < used.size:
        holder.count_cached(used.size - start)
        strip.extend(map(seen, used.keys(start)))
    return strip.values[: used.size]


@function("SUBTOTAL", INTEGER, Parameter(_to_references, single=False), least=2, with_caller=True)
def subtotal(caller: Caller, kind: int, *references: list[Range]) -> Value:
    require(1 <= kind <= 11 or 101 <= kind <= 111, CellError.VALUE)
    values = [
        value for areas in references for area in areas for value in _visible(caller.cells, area, kind > 100, True)
    ]
    return apply_named(_OVER_VALUES[kind % 100 - 1], Array.column(values))


@function("AGGREGATE", INTEGER, INTEGER, ANY_AS_ARRAY, least=3, with_caller=True)
def aggregate(caller: Caller, kind: int, options: int, *arguments: Value) -> Value:
    ranked = kind > len(_OVER_VALUES)
    require(1 <= kind <= 19 and 0 <= options <= 7 and (not ranked or len(arguments) == 2), CellError.VALUE)
    skip_hidden, skip_errors, skip_subtotals = bool(options & 1), bool(options & 2), options < 4
    values: list[Scalar] = []
    for argument in arguments[:1] if ranked else arguments:
        if areas := _on_one_sheet(ranges_in(argument)):
            values += [value for area in areas for value in _visible(caller.cells, area, skip_hidden, skip_subtotals)]
        else:
            values += filled(argument)
    if skip_errors:
        values = [value for value in values if not isinstance(value, CellError)]
    rank = [dereferenced(arguments[1])] if ranked else []
    return apply_named([*_OVER_VALUES, *_WITH_RANK][kind - 1], Array.column(values), *rank)
