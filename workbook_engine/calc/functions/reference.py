"""Functions that make references, or say where one is."""

import re
from functools import partial

from workbook_engine.calc.compiler.calls import Caller
from workbook_engine.calc.compiler.parameters import ANY, INTEGER, LOGICAL, RANGE, SCALAR, TEXT, Parameter
from workbook_engine.calc.compiler.reference_code import has_small_grid
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import error_or, to_number
from workbook_engine.calc.core.evaluation import ENTRY_WEIGHT
from workbook_engine.calc.core.failures import ExcelError, unsure
from workbook_engine.calc.core.keys import Key, column_of, row_of, sheet_of
from workbook_engine.calc.core.limits import check_array_size
from workbook_engine.calc.core.ranges import Range, Ranges
from workbook_engine.calc.core.values import Grid, Value, ranges_in
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.lookup import GRID, to_grid
from workbook_engine.calc.functions.maths.rounding import sign
from workbook_engine.calc.functions.registry import Family
from workbook_engine.formula.a1 import (
    MAX_COLUMN,
    MAX_ROW,
    XLS_MAX_COLUMN,
    XLS_MAX_ROW,
    column_letters,
    column_number,
    needs_quotes,
    quote_sheet,
)
from workbook_engine.formula.nodes import Binary, CellRef, Coord, Name, Node, RangeRef, TableRef, Unary, transform, walk
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.patterns import lazy_pattern

function = Family("Lookup and reference")

# Too few letters and digits to fall off the sheet.
_PLAIN_CELL = lazy_pattern(r"(\w+!|'[^':]+'!|)\$?([A-Z]{1,2})\$?([1-9][0-9]{0,5})")
_A1 = re.compile(r"\$?[A-Z]{0,3}\$?\d+(?::\$?[A-Z]{0,3}\$?\d+)?", re.IGNORECASE)
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_BOOK = re.compile(r"^\[([^\]]*)\]")
_FILE_PREFIX = re.compile(r"_xl(?:fn|ws|pm)\.")
_R1C1 = re.compile(r"(?:(R)(\d+|\[[-+]?\d+\])?)?(?:(C)(\d+|\[[-+]?\d+\])?)?", re.IGNORECASE)


def _own_cells(caller: Caller) -> Range:
    block = caller.cells.source.arrays.get(caller.at)
    if block is None or block.dynamic:
        return Range(caller.cells, caller.at)
    return Range(caller.cells, caller.at, block.area.height, block.area.width)


@function("ROW", RANGE, with_caller=True)
def row(caller: Caller, area: Range | None = None) -> Value:
    area = area or _own_cells(caller)
    top = row_of(area.first)
    if area.height == 1 or not caller.array:
        return float(top)
    check_array_size(area.height, 1)
    return Array(list(map(float, range(top, top + area.height))), area.height, 1)


@function("COLUMN", RANGE, with_caller=True)
def column(caller: Caller, area: Range | None = None) -> Value:
    area = area or _own_cells(caller)
    left = column_of(area.first)
    if area.width == 1 or not caller.array:
        return float(left)
    return Array(list(map(float, range(left, left + area.width))), 1, area.width)


def _to_one_grid(value: Value) -> Grid:
    return to_grid(CellError.REF if isinstance(value, Ranges) else value)


_MEASURED = GRID._replace(convert=_to_one_grid, keeps_mode=True)


@function("ROWS", _MEASURED)
def rows(grid: Grid) -> int:
    return grid.height


@function("COLUMNS", _MEASURED)
def columns(grid: Grid) -> int:
    return grid.width


@function("AREAS", ANY)
def areas(value: Value) -> int | CellError:
    return len(ranges_in(value)) or error_or(value)


def _to_length(value: Scalar) -> int:
    """A height or a width, which is cut toward zero but never to it."""
    number = to_number(value)
    return int(number) or sign(number)


def _span(start: int, length: int, limit: int) -> tuple[int, int]:
    """The first and last row or column. A negative length runs backward."""
    first, last = (start, start + length - 1) if length > 0 else (start + length + 1, start)
    if length == 0 or first < 1 or last > limit:
        raise ExcelError(CellError.REF)
    return first, last


def _is_off_the_grid(caller: Caller, row: int, column: int) -> bool:
    """Whether the cell lies past the edge of an .xls file. That is an error, once Excel has opened the file as one."""
    is_off = (row > XLS_MAX_ROW or column > XLS_MAX_COLUMN) and has_small_grid(caller.cells.source.book)
    if is_off:
        unsure("it names a cell past the edge of an .xls sheet, but may have been calculated on a larger one")
    return is_off


@function(
    "OFFSET",
    RANGE,
    INTEGER,
    INTEGER,
    Parameter(_to_length),
    with_caller=True,
    volatile=True,
    returns_reference=True,
    empty_is_default=True,
)
def offset(
    caller: Caller, area: Range, down: int, across: int, height: int | None = None, width: int | None = None
) -> Range:
    top, bottom = _span(row_of(area.first) + down, area.height if height is None else height, MAX_ROW)
    left, right = _span(column_of(area.first) + across, area.width if width is None else width, MAX_COLUMN)
    require(not _is_off_the_grid(caller, bottom, right), CellError.REF)
    return caller.cells.note_read(caller.at, Range.between(area.cells, area.sheet, top, left, bottom, right))


def _from_r1c1(text: str, row: int, column: int) -> str:
    """The same reference in A1 style. Text that is not in R1C1 style may still be a name."""
    scope, mark, reference = text.rpartition("!")
    corners = []
    for corner in reference.split(":"):
        found = _R1C1.fullmatch(corner)
        if not corner or not found:
            return text if isinstance(Formula.parse(text, row, column).tree, Name | TableRef) else ""
        across, down = _r1c1_number(found[4], column, MAX_COLUMN), _r1c1_number(found[2], row, MAX_ROW)
        corners.append((column_letters(across) if found[3] else "") + (str(down) if found[1] else ""))
    return scope + mark + f"{corners[0]}:{corners[-1]}"


def _r1c1_number(text: str | None, own: int, limit: int) -> int:
    number = own if text is None else own + int(text[1:-1]) if text.startswith("[") else int(text)
    return _span(number, 1, limit)[0]


def _is_reference(tree: Node) -> bool:
    return all(
        isinstance(node, CellRef | RangeRef | Name | TableRef)
        or (isinstance(node, Binary | Unary) and node.operator in ":#")
        for node in walk(tree)
    )


@function("INDIRECT", TEXT, LOGICAL, with_caller=True, volatile=True, returns_reference=True)
def indirect(caller: Caller, text: str, a1: bool = True) -> Value:
    # In A1 style only the sheet matters. A name that turns on the cell says so itself.
    cells, at = caller.cells, caller.key if a1 else caller.at
    text = text.strip() if a1 else _from_r1c1(text.strip(), row_of(at), column_of(at))
    if plain := _PLAIN_CELL.fullmatch(text):
        # Text that is put together in each cell mostly names one sheet, which then is looked up only once.
        scope, letters, digits = plain.groups()
        found = _referred_to(caller, f"{scope}A1", at)
        if type(found) is Range:
            found = found.part(int(digits) - 1, column_number(letters) - 1, 1, 1)
    else:
        found = _referred_to(caller, text, at)
    if type(found) is not Range:
        return CellError.REF
    if cells.source.book.binary_format and _is_off_the_grid(caller, *found.bounds[2:]):
        # There TAX2010 can only be a name, which is read as _TAX2010.
        scope, mark, name = text.rpartition("!")
        return indirect(caller, f"{scope}{mark}_{name}") if name.isalnum() else CellError.REF
    return cells.note_read(at, found)


def _referred_to(caller: Caller, text: str, at: Key) -> Value:
    cells = caller.cells
    identity = "INDIRECT", sheet_of(at), text
    if (code := cells.cache.get(identity)) is None:
        # Read as if it stood in A1, the text means the same cells from anywhere.
        tree = None if text.startswith("=") else Formula.parse(_without_leading_zeros(text), 1, 1).tree
        if tree is None or not _is_reference(tree):
            return CellError.REF
        cells.count_cached(4 * ENTRY_WEIGHT)
        code = cells.cache[identity] = caller.compile_reference(_pinned(tree), sheet_of(at))
    return code(cells, at)


def _without_leading_zeros(text: str) -> str:
    scope, mark, cells = text.rpartition("!")
    return scope + mark + (_LEADING_ZEROS.sub("", cells) if _A1.fullmatch(cells) else cells)


def _pinned(tree: Node) -> Node:
    def pin(node: Node) -> Node:
        if not isinstance(node, CellRef | RangeRef):
            return node
        top, left, bottom, right = (Coord(number, absolute=True) for number in node.bounds(1, 1))
        if isinstance(node, CellRef):
            return RangeRef((top, bottom), (left, right), node.scope)
        return RangeRef(node.rows and (top, bottom), node.columns and (left, right), node.scope)

    return transform(tree, pin)


@function("ADDRESS", INTEGER, INTEGER, INTEGER, LOGICAL, TEXT, empty_is_default=True)
def address(row: int, column: int, anchoring: int = 1, a1: bool = True, sheet: str | None = None) -> str:
    fixed_row, fixed_column = anchoring in (1, 2), anchoring in (1, 3)
    require(1 <= anchoring <= 4, CellError.VALUE)
    # A relative number in R1C1 style is an offset, and may be anything.
    require(0 < row <= MAX_ROW or not (a1 or fixed_row), CellError.VALUE)
    require(0 < column <= MAX_COLUMN or not (a1 or fixed_column), CellError.VALUE)
    prefix = "" if sheet is None else f"{_sheet_text(sheet)}!"
    if a1:
        return f"{prefix}{'$' if fixed_column else ''}{column_letters(column)}{'$' if fixed_row else ''}{row}"
    return f"{prefix}R{_r1c1_text(row, fixed_row)}C{_r1c1_text(column, fixed_column)}"


def _sheet_text(sheet: str) -> str:
    """The brackets around a workbook's name call for no quotes."""
    bare = _BOOK.sub(r"\1", sheet)
    return quote_sheet(sheet) if bare and needs_quotes(bare) else sheet


def _r1c1_text(number: int, fixed: bool) -> str:
    return str(number) if fixed else f"[{number}]" if number else ""


@function("FORMULATEXT", RANGE, with_caller=True)
def formulatext(caller: Caller, area: Range) -> str | CellError:
    cells = caller.cells
    first = cells.source.members.get(area.first, area.first)
    formula, block = cells.formula_at(area.first), cells.source.arrays.get(first)
    if formula is None or (block and block.dynamic and first != area.first):
        return CellError.NA
    place = row_of(first), column_of(first)
    text = formula.text(*place)
    if Formula.parse(formula.source, *place).tree == formula.tree:
        # The text as first met keeps the spaces and spare brackets that the tree has lost.
        text = "=" + _FILE_PREFIX.sub("", formula.source.removeprefix("="))
    return f"{{{text}}}" if block and not block.dynamic else text


@function("HYPERLINK", SCALAR, most=2)
def hyperlink(link: Scalar, *label: Scalar) -> Scalar:
    return label[0] if label else link


def _trimmed(used: list[int], length: int, mode: int) -> tuple[int, int]:
    require(0 <= mode <= 3, CellError.VALUE)
    require(used or not mode, CellError.REF)
    start = min(used) if mode & 1 else 0
    return start, (max(used) + 1 if mode & 2 else length) - start


@function("TRIMRANGE", GRID, *[INTEGER._replace(setting=True)] * 2, returns_reference=True, empty_is_default=True)
def trimrange(grid: Grid, trim_rows: int = 3, trim_columns: int = 3) -> Grid:
    array = grid.array() if isinstance(grid, Range) else grid
    values = array.head if array.fill is None else array.cells
    used = [divmod(offset, array.width) for offset, value in enumerate(values) if value is not None]
    top, height = _trimmed([row for row, _ in used], grid.height, trim_rows)
    left, width = _trimmed([column for _, column in used], grid.width, trim_columns)
    return grid.part(top, left, height, width)


# How a file spells `A1.:B9`, `A1:.B9` and `A1.:.B9`.
for _name, _mode in {"_TRO_LEADING": 1, "_TRO_TRAILING": 2, "_TRO_ALL": 3}.items():
    function.add(_name, partial(trimrange, trim_rows=_mode, trim_columns=_mode), GRID, returns_reference=True)
