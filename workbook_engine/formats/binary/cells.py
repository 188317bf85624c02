"""Filling one sheet. Rows and columns count from 0 here, as they do in the records."""

from contextlib import suppress
from typing import NamedTuple

from workbook_engine.formats import limits
from workbook_engine.formats.binary.builder import BookBuilder
from workbook_engine.formats.binary.operands import Place
from workbook_engine.formats.binary.tokens import Code
from workbook_engine.formats.data_tables import add_data_table
from workbook_engine.formula.a1 import cell_name
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area, Position, position_of, row_and_column
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import ArrayBlock, DataTable, Sheet

_LOST = Formula(None, "", "it is part of a shared formula, an array or a data table that the file does not hold")
_ROW_INPUT, _TWO_VARIABLES, _FIRST_DELETED, _SECOND_DELETED = 0x01, 0x02, 0x04, 0x08
# Some programs describe a column more than once.
_REPEATS = 256


class Extent(NamedTuple):
    top: int
    bottom: int
    left: int
    right: int


class TableInputs(NamedTuple):
    """The input cells of a data table, each a row and a column. Only a table of two variables uses the second."""

    first: tuple[int, int]
    second: tuple[int, int]
    flags: int


class _Shared(NamedTuple):
    """`formula` is None if it is not the same throughout `area`, as when a reference wraps at the edge of the grid."""

    code: Code
    area: Area
    formula: Formula | None


class SheetBuilder:
    """Each cell of a shared formula, array or data table points to one of them, whose record the definition follows."""

    def __init__(self, builder: BookBuilder, name: str, hidden: bool) -> None:
        self._builder = builder
        self.sheet = Sheet(name, hidden=hidden)
        self.dress = builder.appearance.dress(name)
        self._pointers: dict[Position, Position] = {}
        self._last_pointer = self._columns_described = 0
        self._shared: dict[Position, _Shared] = {}
        self._blocks: dict[Position, Area] = {}

    def blank(self, row: int, column: int, style: int) -> None:
        is_on_sheet = row < self._builder.dialect.rows and column < self._builder.dialect.columns
        # Empty cells do not count towards the limit, so past it they go without their look.
        if is_on_sheet and len(self.dress.positions) < limits.MAX_CELLS:
            self.dress.add(position_of(row + 1, column + 1), style)

    def value(self, row: int, column: int, style: int, value: Scalar) -> Position:
        if row >= self._builder.dialect.rows or column >= self._builder.dialect.columns:
            raise ValueError("a cell is outside the sheet")
        position = position_of(row + 1, column + 1)
        if position in self.sheet.values or position in self.sheet.formulas:
            raise ValueError(f"cell {cell_name(row + 1, column + 1)} is in the file twice")
        self._builder.count_cells(1)
        self.dress.add(position, style)
        if value is not None:
            self.sheet.values[position] = value
        return position

    def formula(self, position: Position, code: Code) -> None:
        self.sheet.formulas[position] = self._read(code, position)

    def pointer(self, position: Position, row: int, column: int) -> None:
        self.sheet.formulas[position] = _LOST
        self._pointers[position] = self._last_pointer = position_of(row + 1, column + 1)

    def shared_formula(self, extent: Extent, code: Code) -> None:
        area = self._area(extent)
        first, last = (self._read(code, cell.position, is_shared=True) for cell in (area.first, area.last))
        is_uniform = first is last or (first.tree is None and last.tree is None)
        self._shared[self._last_pointer] = _Shared(code, area, first if is_uniform else None)

    def array(self, extent: Extent, code: Code, dynamic: bool = False) -> None:
        area = self._block(extent)
        self.formula(area.first.position, code)
        self.sheet.arrays[area.first.position] = ArrayBlock(area, dynamic)

    def data_table(self, extent: Extent, inputs: TableInputs) -> None:
        has_two = bool(inputs.flags & _TWO_VARIABLES)
        first = None if inputs.flags & _FIRST_DELETED else self._cell(*inputs.first)
        second = self._cell(*inputs.second) if has_two and not inputs.flags & _SECOND_DELETED else None
        row_input, column_input = (first, second) if has_two or inputs.flags & _ROW_INPUT else (None, first)
        deleted = first is None or (has_two and second is None)
        add_data_table(self.sheet, DataTable(self._block(extent), row_input, column_input), deleted)

    def unread_table(self, extent: Extent, problem: str) -> None:
        area = self._block(extent)
        self.sheet.formulas[area.first.position] = Formula(None, "TABLE(?)", problem)
        self.sheet.arrays[area.first.position] = ArrayBlock(area)

    def row(self, row: int, hidden: bool, twentieths_of_point: int | None) -> None:
        if row >= self._builder.dialect.rows:
            raise ValueError("a row is outside the sheet")
        if hidden:
            self.sheet.hidden_rows.add(row + 1)
        if twentieths_of_point is not None:
            self.dress.heights[row + 1] = twentieths_of_point / 20

    def merge(self, extent: Extent) -> None:
        with suppress(ValueError):
            self.sheet.merges.append(self._area(extent))

    def freeze(self, rows: float, columns: float) -> None:
        if 0 <= rows < self._builder.dialect.rows and 0 <= columns < self._builder.dialect.columns:
            self.dress.frozen_rows, self.dress.frozen_columns = int(rows), int(columns)

    def columns(self, first: int, last: int, width: float, hidden: bool) -> None:
        span = range(first + 1, min(last + 1, self._builder.dialect.columns) + 1)
        self._columns_described += len(span)
        if self._columns_described > _REPEATS * self._builder.dialect.columns:
            raise ValueError("its columns are described many times over")
        self.dress.widths.append((span, width))
        if hidden:
            self.sheet.hidden_columns.update(span)

    def finish(self) -> None:
        formulas = self.sheet.formulas
        for position, target in self._pointers.items():
            cell = Address.at(self.sheet.name, position)
            if position in self._blocks:
                continue
            if target in self._blocks and self._blocks[target].holds(cell):
                del formulas[position]
            elif target in self._shared:
                code, area, formula = self._shared[target]
                fits = formula is not None and (area.holds(cell) or formula.tree is None)
                formulas[position] = formula if formula and fits else self._read(code, position, is_shared=True)
        self._builder.book.sheets[self.sheet.name] = self.sheet

    def _read(self, code: Code, position: Position, is_shared: bool = False) -> Formula:
        row, column = row_and_column(position)
        return self._builder.formula(code, Place(self.sheet.name, row - 1, column - 1, is_shared))

    def _area(self, extent: Extent) -> Area:
        if extent.top > extent.bottom or extent.left > extent.right:
            raise ValueError("a block of cells ends before it starts")
        return Area.between(self._cell(extent.top, extent.left), self._cell(extent.bottom, extent.right))

    def _cell(self, row: int, column: int) -> Address:
        if row >= self._builder.dialect.rows or column >= self._builder.dialect.columns:
            raise ValueError("a cell is outside the sheet")
        return Address(self.sheet.name, row + 1, column + 1)

    def _block(self, extent: Extent) -> Area:
        area = self._area(extent)
        if area.first.position != self._last_pointer or area.first.position in self._blocks:
            raise ValueError(f"the formula that fills {area.first.cell}:{area.last.cell} starts elsewhere")
        self._builder.count_block(area.size)
        self._blocks[area.first.position] = area
        return area


def shared_text(strings: list[str], number: int) -> str:
    if number >= len(strings):
        raise ValueError(f"there is no shared text number {number}")
    return strings[number]
