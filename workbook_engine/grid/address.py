"""Places in a workbook. Rows and columns count from 1."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from workbook_engine.formula.a1 import cell_name, quote_sheet

# A sheet keys its cells by one integer, so that a relative reference is an addition and sorting gives reading order.
# The stride is prime because a power of two would put a whole column in one hash bucket.
# It is also well clear of one, or else the rows of a wide sheet would fall on each other's buckets.
ROW_STRIDE = 16_661
Position = int


def position_of(row: int, column: int) -> Position:
    return row * ROW_STRIDE + column


def row_and_column(position: Position) -> tuple[int, int]:
    return divmod(position, ROW_STRIDE)


class Address(NamedTuple):
    """One cell. `sheet` is spelled exactly as the sheet's name."""

    sheet: str
    row: int
    column: int

    @staticmethod
    def at(sheet: str, position: Position) -> Address:
        return Address(sheet, *divmod(position, ROW_STRIDE))

    @property
    def position(self) -> Position:
        return self.row * ROW_STRIDE + self.column

    @property
    def cell(self) -> str:
        return cell_name(self.row, self.column)

    def __str__(self) -> str:
        return f"{quote_sheet(self.sheet)}!{self.cell}"


class Area(NamedTuple):
    """A rectangle of cells, edges included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @staticmethod
    def between(first: Address, last: Address) -> Area:
        return Area(first.sheet, first.row, first.column, last.row, last.column)

    @staticmethod
    def of(cell: Address) -> Area:
        return Area.between(cell, cell)

    @staticmethod
    def around(cells: Sequence[Address]) -> Area:
        rows, columns = [cell.row for cell in cells], [cell.column for cell in cells]
        return Area(cells[0].sheet, min(rows), min(columns), max(rows), max(columns))

    @property
    def first(self) -> Address:
        return Address(self.sheet, self.top, self.left)

    @property
    def last(self) -> Address:
        return Address(self.sheet, self.bottom, self.right)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    def holds(self, cell: Address) -> bool:
        return (
            cell.sheet == self.sheet and self.top <= cell.row <= self.bottom and self.left <= cell.column <= self.right
        )

    def overlap(self, other: Area) -> Area | None:
        top, left = max(self.top, other.top), max(self.left, other.left)
        shared = Area(self.sheet, top, left, min(self.bottom, other.bottom), min(self.right, other.right))
        return shared if self.sheet == other.sheet and shared.height > 0 and shared.width > 0 else None

    def __str__(self) -> str:
        return str(self.first) if self.size == 1 else f"{self.first}:{self.last.cell}"
