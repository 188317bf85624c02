"""Computing a part of a formula once for all the cells in which it must give the same.

`MATCH(C$1,$A$1:$A$99,0)` is the same all down a column, and `SUM($B$1:$B$99)` is the same everywhere.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from workbook_engine.calc.compiler.function import Function
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.evaluation import ENTRY_WEIGHT, Code, Evaluation
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.operators import OPERATIONS
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.values import Value
from workbook_engine.formula.nodes import Binary, Call, CellRef, Name, Node, RangeRef, TableRef, Unary, walk
from workbook_engine.grid.address import ROW_STRIDE


class _Reaching(NamedTuple):
    """A result that came by way of INDIRECT or the like. Each cell that uses it has read the same `ranges`."""

    value: Value
    ranges: list[Range]


def _moves_down(node: CellRef | RangeRef) -> bool:
    return not (node.row.absolute if isinstance(node, CellRef) else all(end.absolute for end in node.rows or ()))


def _moves_across(node: CellRef | RangeRef) -> bool:
    return not (node.column.absolute if isinstance(node, CellRef) else all(end.absolute for end in node.columns or ()))


def moves(node: Node) -> bool:
    return isinstance(node, CellRef | RangeRef) and (_moves_down(node) or _moves_across(node))


def is_indirect(node: Node) -> bool:
    return type(node) is Call and node.name == "INDIRECT"


def variation(variables: frozenset[str], tree: Node) -> tuple[bool, bool] | None:
    """Whether a tree's references move with the row, and with the column. None if it cannot usefully be shared."""
    by_row = by_column = reads_a_range = False
    for node in walk(tree):
        if type(node) is CellRef or type(node) is RangeRef:
            by_row, by_column = by_row or _moves_down(node), by_column or _moves_across(node)
            if by_row and by_column:
                return None
        elif variables and _is_variable(node, variables):
            return None
        reads_a_range = reads_a_range or type(node) in (RangeRef, TableRef, Name) or is_indirect(node)
    return (by_row, by_column) if reads_a_range else None


def placed(code: Code) -> Code:
    """Code whose result depends on the cell that it stands in, as that of a name with a relative reference does."""

    def asking(cells: Evaluation, at: Key) -> Value:
        cells.asked_where += 1
        return code(cells, at)

    return asking


def shared(code: Code, by_row: bool, by_column: bool) -> Code:
    """Code that remembers its result, unless in getting it something asked which cell it was in."""

    def remembering(cells: Evaluation, at: Key) -> Value:
        identity = code, (at // ROW_STRIDE if by_row else at % ROW_STRIDE if by_column else 0)
        value: Value | _Reaching = cells.cache.get(identity)
        return _remembered(cells, identity, code, at) if value is None or type(value) is _Reaching else value  # type: ignore[return-value]

    return remembering


def shared_by_values(
    code: Code,
    arguments: Sequence[Node],
    variables: frozenset[str],
    compile_value: Callable[[Node], Code],
    find_function: Callable[[Call], Function | None],
) -> Code:
    """A call's code, computed once for all the cells in which its moving references hold the same values.

    `SUMPRODUCT(($C$1:$C$99=C5)*$B$1:$B$99)` is the same in every row of one account.
    """
    readers, pending = [], list(arguments)
    while pending:
        node = pending.pop()
        if isinstance(node, Binary) and node.operator in OPERATIONS:
            pending += node.left, node.right
        elif isinstance(node, Unary) and node.operator in "+-%":
            pending.append(node.operand)
        elif isinstance(node, Call) and (function := find_function(node)) and function.takes_only_values:
            pending += node.arguments
        elif isinstance(node, CellRef) and moves(node):
            readers.append(compile_value(node))
        elif any(moves(part) or _is_variable(part, variables) for part in walk(node)):
            return code

    def remembering(cells: Evaluation, at: Key) -> Value:
        values = [read(cells, at) for read in readers]
        # Python takes TRUE for 1.
        return _remembered(cells, (code, *values, *map(type, values)), code, at)

    return remembering if readers else code


def _is_variable(node: Node, variables: frozenset[str]) -> bool:
    return isinstance(node, Name | Call) and node.name.lower() in variables


def _remembered(cells: Evaluation, identity: Hashable, code: Code, at: Key) -> Value:
    known: Value | _Reaching = cells.cache.get(identity)
    if isinstance(known, _Reaching):
        cells.reads.setdefault(at, []).extend(known.ranges)
        return known.value
    if known is not None:
        return known
    asked_before, read_before = cells.asked_where, len(cells.reads.get(at, ()))
    value = code(cells, at)
    if cells.asked_where == asked_before:
        cells.count_cached(ENTRY_WEIGHT + (len(value.head) if type(value) is Array else 0))
        reached = cells.reads[at][read_before:] if at in cells.reads else None
        cells.cache[identity] = _Reaching(value, reached) if reached else value
    return value
