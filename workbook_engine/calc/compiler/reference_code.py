"""Compiling references: cells, ranges, tables, and the operators that combine them."""

from collections.abc import Callable

from workbook_engine.calc.core.evaluation import Code, Evaluation, ValueCode
from workbook_engine.calc.core.failures import CannotRecompute, ExcelError
from workbook_engine.calc.core.keys import SHEET_STRIDE, Key, key_of, row_of
from workbook_engine.calc.core.operators import stepping
from workbook_engine.calc.core.ranges import Range, Ranges
from workbook_engine.calc.core.source import Source
from workbook_engine.calc.core.values import Value, ranges_in
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW, XLS_MAX_COLUMN, XLS_MAX_ROW
from workbook_engine.formula.nodes import CellRef, Coord, RangeRef, Scope, TableRef
from workbook_engine.grid.address import ROW_STRIDE
from workbook_engine.grid.values import CellError
from workbook_engine.grid.workbook import Table, Workbook

_ALL_ROWS = Coord(1, True), Coord(MAX_ROW, True)
_ALL_COLUMNS = Coord(1, True), Coord(MAX_COLUMN, True)
# The first cell, the height and the width.
_TablePart = tuple[Key, int, int]


def book_in(book: Workbook, scope: Scope | None) -> Workbook:
    """The workbook that a scope names: this one, or the values cached for a linked one."""
    if scope is None or scope.book in (None, "0"):
        return book
    number = int(scope.book) if scope.book and scope.book.isdecimal() else 0
    if not 0 < number <= len(book.links):
        raise CannotRecompute(f"it reads another workbook ({scope.book}), for which the file holds no values")
    return book.links[number - 1].book


def sheets_in(source: Source, book: Workbook, scope: Scope) -> range:
    """The numbers of the sheets that a scope names."""
    named = book_in(book, scope)
    first, last = (source.sheet_number(named, name or "") for name in (scope.sheet, scope.last or scope.sheet))
    if first is not None and last is not None:
        return range(min(first, last), max(first, last) + 1)
    if named is source.book:
        raise ExcelError(CellError.REF)
    raise missing_link(source, named)


def missing_link(source: Source, linked: Workbook) -> CannotRecompute:
    target = next(link.target for link in source.book.links if link.book is linked)
    # No file's name has a bar. A link by DDE is "program|topic".
    if "|" in target:
        return CannotRecompute(f"it is a live link to another program ({target})")
    return CannotRecompute(f"it reads another workbook ({target}), for which the file holds no values")


def cell_value_code(node: CellRef, sheet: int, home: int) -> ValueCode:
    """Reads one cell of `sheet` for a formula on the sheet `home`."""
    (row, fixed_row), (column, fixed_column) = node.row, node.column
    if fixed_row and fixed_column:
        key = key_of(sheet, row, column)
        return lambda cells, at: cells[key]
    if fixed_row:
        start = key_of(sheet, row, column)
        return lambda cells, at: cells[start + at % ROW_STRIDE]
    step = key_of(sheet - home, row, column)
    if fixed_column:
        return lambda cells, at: cells[at - at % ROW_STRIDE + step]
    return stepping(step)


def range_code(book: Workbook, node: CellRef | RangeRef, sheet: int, home: int | None) -> Code:
    """Gives a range of `sheet`. With no `home`, the formula may stand anywhere, and references wrap at the edges."""
    code = _range_code(node, sheet, home)
    if isinstance(node, RangeRef) and not (node.rows and node.columns) and has_small_grid(book):
        return lambda cells, at: _within_small_grid(code(cells, at))
    return code


def has_small_grid(book: Workbook) -> bool:
    """Excel gives an .xls file 65,536 rows and 256 columns. LibreOffice does not."""
    return book.binary_format == ".xls" and not book.from_libreoffice


def _within_small_grid(whole: Value) -> Value:
    """In Excel, a whole column of an .xls file ends at row 65,536, which ROWS and COUNTBLANK show."""
    if not isinstance(whole, Range):
        return whole
    return whole.part(0, 0, min(whole.height, XLS_MAX_ROW), min(whole.width, XLS_MAX_COLUMN))


def _range_code(node: CellRef | RangeRef, sheet: int, home: int | None) -> Code:
    rows, columns = ((node.row,), (node.column,)) if isinstance(node, CellRef) else (node.rows, node.columns)
    fixed = [end.absolute for end in (*(rows or ()), *(columns or ()))]
    if all(fixed):
        top, left, bottom, right = node.bounds(1, 1)
        first, height, width = key_of(sheet, top, left), bottom - top + 1, right - left + 1
        return lambda cells, at: Range(cells, first, height, width)
    if home is not None and rows and columns and not any(fixed):
        step = key_of(sheet - home, min(rows).number, min(columns).number)
        height, width = abs(rows[-1].number - rows[0].number) + 1, abs(columns[-1].number - columns[0].number) + 1
        return lambda cells, at: Range(cells, at + step, height, width)
    if home is not None:
        return _mixed_range_code(sheet, rows or _ALL_ROWS, columns or _ALL_COLUMNS)
    return lambda cells, at: Range.between(cells, sheet, *node.bounds(*divmod(at % SHEET_STRIDE, ROW_STRIDE)))


def _mixed_range_code(sheet: int, rows: tuple[Coord, ...], columns: tuple[Coord, ...]) -> Code:
    (row_1, fixed_row_1), (row_2, fixed_row_2) = rows[0], rows[-1]
    (column_1, fixed_column_1), (column_2, fixed_column_2) = columns[0], columns[-1]
    origin = sheet * SHEET_STRIDE

    def code(cells: Evaluation, at: Key) -> Range:
        row, column = divmod(at % SHEET_STRIDE, ROW_STRIDE)
        top, bottom = row_1 if fixed_row_1 else row + row_1, row_2 if fixed_row_2 else row + row_2
        left = column_1 if fixed_column_1 else column + column_1
        right = column_2 if fixed_column_2 else column + column_2
        if top > bottom:
            top, bottom = bottom, top
        if left > right:
            left, right = right, left
        return Range(cells, origin + top * ROW_STRIDE + left, bottom - top + 1, right - left + 1)

    return code


def span_code(parts: list[Code]) -> Code:
    return lambda cells, at: Ranges([each for part in parts for each in ranges_in(part(cells, at))])


def table_code(source: Source, node: TableRef) -> Code:
    if book_in(source.book, node.scope) is not source.book:
        raise CannotRecompute("it reads a table in another workbook")

    is_in_line = "#This Row" in node.parts
    parts: dict[str, _TablePart | None] = {}

    def code(cells: Evaluation, at: Key) -> Range | CellError:
        if is_in_line or not node.table:
            cells.asked_where += 1
        name = node.table or _table_around(source, at)
        if name not in parts:
            parts[name] = _table_part(source, name, node)
        if (part := parts[name]) is None:
            return CellError.REF
        first, height, width = part
        if not is_in_line:
            return Range(cells, first, height, width)
        down = row_of(at) - row_of(first)
        return Range(cells, first + down * ROW_STRIDE, 1, width) if 0 <= down < height else CellError.VALUE

    return code


def _table_part(source: Source, name: str, node: TableRef) -> _TablePart | None:
    table = source.book.tables.get(name.lower())
    sheet = table and source.sheet_number(source.book, table.area.sheet)
    if table is None or sheet is None:
        return None
    columns = _table_columns(table, node.columns)
    top, bottom = _table_rows(table, node.parts)
    if columns is None or bottom < top:
        return None
    return key_of(sheet, top, min(columns)), bottom - top + 1, max(columns) - min(columns) + 1


def _table_around(source: Source, at: Key) -> str:
    """The name of the table that holds a cell, if any does."""
    address = source.address(at)
    return next((name for name, table in source.book.tables.items() if table.area.holds(address)), "")


def _table_columns(table: Table, names: tuple[str, ...]) -> list[int] | None:
    if not names:
        return [table.area.left, table.area.right]
    known = [column.lower() for column in table.columns]
    if any(name.lower() not in known for name in names):
        return None
    return [table.area.left + known.index(name.lower()) for name in names]


def _table_rows(table: Table, parts: tuple[str, ...]) -> tuple[int, int]:
    area = table.area
    first, last = area.top + table.header_rows, area.bottom - table.totals_rows
    spans = {"#All": (area.top, area.bottom), "#Headers": (area.top, first - 1), "#Totals": (last + 1, area.bottom)}
    chosen = [spans.get(part, (first, last)) for part in parts or ["#Data"]]
    return min(top for top, _ in chosen), max(bottom for _, bottom in chosen)


def _enclose(left: list[Range], right: list[Range], cells: Evaluation, at: Key) -> Value:
    tops, lefts, bottoms, rights = zip(*(each.bounds for each in left + right), strict=True)
    return cells.note_read(at, Range.between(cells, left[0].sheet, min(tops), min(lefts), max(bottoms), max(rights)))


def _overlap(one: Range, other: Range) -> Range | None:
    tops, lefts, bottoms, rights = zip(one.bounds, other.bounds, strict=True)
    top, left, bottom, right = max(tops), max(lefts), min(bottoms), min(rights)
    return Range.between(one.cells, one.sheet, top, left, bottom, right) if top <= bottom and left <= right else None


def _intersect(left: list[Range], right: list[Range], cells: Evaluation, at: Key) -> Value:
    found = [shared for one in left for other in right if (shared := _overlap(one, other))]
    return Ranges(found) if len(found) > 1 else found[0] if found else CellError.NULL


REFERENCE_OPERATORS: dict[str, Callable[[list[Range], list[Range], Evaluation, Key], Value]] = {
    ":": _enclose,
    " ": _intersect,
    ",": lambda left, right, cells, at: Ranges(left + right),
}


def reference_operator_code(symbol: str, left: Code, right: Code) -> Code:
    combine = REFERENCE_OPERATORS[symbol]

    def code(cells: Evaluation, at: Key) -> Value:
        sides = left(cells, at), right(cells, at)
        first, second = map(ranges_in, sides)
        if not (first and second):
            return next((side for side in sides if isinstance(side, CellError)), CellError.VALUE)
        if len({each.sheet for each in first + second}) > 1:
            return CellError.VALUE
        return combine(first, second, cells, at)

    return code
