"""References as a running formula sees them. Making one reads no cell."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain, takewhile
from typing import Any, Protocol

from workbook_engine.calc.core.arrays import Array, Derived
from workbook_engine.calc.core.keys import SHEET_STRIDE, Key, column_of, key_of, row_of, sheet_of
from workbook_engine.calc.core.limits import check_array_size
from workbook_engine.calc.core.strips import Strip
from workbook_engine.calc.core.work import SMALL, spend
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import ROW_STRIDE
from workbook_engine.grid.values import CellError, Scalar

# Past this many, it pays to ask where the used part of the sheet ends.
_LARGE = 2_000
_SPARSE = 8
_READ_AHEAD = 256


class Cells(Protocol):
    """What a range needs of the Evaluation that gives its values."""

    asked_where: int
    cache: dict[Hashable, Any]
    looped: dict[Key, Key]

    def __getitem__(self, key: Key, /) -> Scalar: ...
    def __contains__(self, key: object, /) -> bool: ...
    def formula_at(self, key: Key) -> Formula | None: ...
    def holder_of(self, *ranges: Range) -> Cells: ...
    def count_cached(self, values: int) -> None: ...
    def cell_count(self, sheet: int) -> int: ...
    def extent(self, sheet: int) -> tuple[int, int]: ...
    def occupied(self, area: Range) -> list[Key]: ...


class Range:
    """A rectangle of cells on one sheet. `first` is its top left cell, and `cells` gives the values."""

    __slots__ = ("cells", "first", "height", "width")

    def __init__(self, cells: Cells, first: Key, height: int = 1, width: int = 1) -> None:
        self.cells = cells
        self.first = first
        self.height = height
        self.width = width

    @staticmethod
    def between(cells: Cells, sheet: int, top: int, left: int, bottom: int, right: int) -> Range:
        return Range(cells, key_of(sheet, top, left), bottom - top + 1, right - left + 1)

    @property
    def sheet(self) -> int:
        return sheet_of(self.first)

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def bounds(self) -> tuple[int, int, int, int]:
        """Top, left, bottom and right."""
        top, left = row_of(self.first), column_of(self.first)
        return top, left, top + self.height - 1, left + self.width - 1

    def holds(self, key: Key) -> bool:
        row, column = divmod(key - self.first, ROW_STRIDE)
        return 0 <= row < self.height and column < self.width and column_of(key) >= column_of(self.first)

    def part(self, row: int, column: int, height: int, width: int) -> Range:
        """The range that starts so many rows and columns from this one's first cell."""
        return Range(self.cells, self.first + row * ROW_STRIDE + column, height, width)

    def in_line_with(self, at: Key) -> Range | None:
        """Implicit intersection: the one cell that shares a row or a column with the given cell."""
        key = self.first if self.height == self.width == 1 else self.key_in_line_with(at)
        return None if key is None else Range(self.cells, key)

    def key_in_line_with(self, at: Key) -> Key | None:
        """The same, for a range of several cells."""
        self.cells.asked_where += 1
        row = row_of(at) - row_of(self.first) if self.height > 1 else 0
        column = at % ROW_STRIDE - self.first % ROW_STRIDE if self.width > 1 else 0
        return self.first + row * ROW_STRIDE + column if 0 <= row < self.height and 0 <= column < self.width else None

    def at(self, row: int, column: int) -> Scalar:
        """One value. Rows and columns count from 0."""
        return self.cells[self.first + row * ROW_STRIDE + column]

    def key_at(self, offset: int) -> Key:
        """The cell that comes at an offset in reading order."""
        return self.first + (offset if self.height == 1 else offset // self.width * ROW_STRIDE + offset % self.width)

    def keys_at(self, offsets: Iterable[int]) -> Iterable[Key]:
        if self.width > 1:
            return map(self.key_at, offsets)
        first = self.first
        return [first + offset * ROW_STRIDE for offset in offsets]

    def keys(self, start: int = 0, stop: int | None = None) -> Iterable[Key]:
        """The cells between two offsets in reading order."""
        stop = self.height * self.width if stop is None else stop
        if self.height == 1:
            return range(self.first + start, self.first + stop)
        if self.width == 1:
            return range(self.first + start * ROW_STRIDE, self.first + stop * ROW_STRIDE, ROW_STRIDE)
        if start % self.width or stop % self.width:
            return map(self.key_at, range(start, stop))
        starts = range(self.key_at(start), self.key_at(stop), ROW_STRIDE)
        return chain.from_iterable([range(first, first + self.width) for first in starts])

    def used(self) -> Range:
        """This range without the rows and columns past the sheet's last used cell. Only a large one is cut."""
        if self.height * self.width <= _LARGE:
            return self
        sheet, position = divmod(self.first, SHEET_STRIDE)
        last_row, last_column = self.cells.extent(sheet)
        height, width = last_row - position // ROW_STRIDE + 1, last_column - position % ROW_STRIDE + 1
        if height >= self.height and width >= self.width:
            return self
        return Range(self.cells, self.first, max(1, min(self.height, height)), max(1, min(self.width, width)))

    def used_size(self) -> int:
        """A count of cells in reading order, after which all are blank."""
        used = self.used()
        return used.width if self.height == 1 else used.height * self.width

    def strip(self, count: int) -> Strip:
        """The values, of which at least `count` are read. Ranges that differ only in where they end share them."""
        holder = self.cells.holder_of(self)
        identity = self.first, self.width if self.height > 1 else 0
        strip: Strip = holder.cache.get(identity) or holder.cache.setdefault(identity, Strip([]))
        if (start := len(strip.values)) < count:
            check_array_size(count, 1)
            # A range that has grown will grow again, so take in the next cells too, as far as they are known.
            known = takewhile(holder.__contains__, self.keys(count, count + min(start, _READ_AHEAD))) if start else ()
            strip.extend(map(holder.__getitem__, chain(self.keys(start, count), known)))
            holder.count_cached(len(strip.values) - start)
            if not start and self.width == 1:
                ending = "ending", self.key_at(self.height - 1)
                holder.cache[ending] = max(self.height, holder.cache.get(ending, 0))
        return strip

    def lead(self) -> int:
        """How many rows higher a column starts that ends where this one does, and has been read already.

        A range that shrinks from row to row, as in SUM(A5:A$9000), is served from that longer one.
        """
        if self.width > 1:
            return 0
        cells, ending = self.cells, ("ending", self.key_at(self.height - 1))
        lead: int = cells.cache.get(ending, 0) - self.height
        if lead <= 0 and (holder := cells.holder_of(self)) is not cells:
            # A what-if may use the longer column of the layer below, if it changes nothing there.
            lead = holder.cache.get(ending, 0) - self.height
            if lead > 0 and cells.holder_of(self.raised(lead)) is not holder:
                return 0
        return max(0, lead)

    def raised(self, rows: int) -> Range:
        """This range with so many more rows at its top."""
        return self.part(-rows, 0, self.height + rows, self.width)

    def array(self) -> Array:
        if self.height * self.width <= SMALL:
            return Array(list(map(self.cells.__getitem__, self.keys())), self.height, self.width)
        return self.derived(_read_array)

    def derived(self, make: Callable[[Range], Derived]) -> Derived:
        """What `make` gives for this range, worked out again only if one of its cells changes."""
        holder, identity = self.cells.holder_of(self), (make, self.first, self.height, self.width)
        if (found := holder.cache.get(identity)) is None:
            found = make(self)
            holder.count_cached(2 * self.used().size)
            holder.cache[identity] = found
        return found

    def is_sparse(self) -> bool:
        """Whether it is far larger than all that its sheet holds."""
        size = self.height * self.width
        return size > _LARGE and size > _SPARSE * self.cells.cell_count(self.sheet)

    def occupied(self) -> Iterable[Key]:
        """In reading order, every cell that is not blank, and perhaps some that are."""
        used = self.used()
        return self.cells.occupied(used) if used.is_sparse() else used.keys()

    def filled(self) -> list[Scalar]:
        """The values that are not blank, in reading order."""
        used = self.used()
        values: Iterable[Scalar]
        if used.size <= SMALL or used.is_sparse():
            values = map(self.cells.__getitem__, used.occupied())
        else:
            spend(used.size)
            lead = used.lead()
            values = used.raised(lead).strip(lead + used.size).values[lead : lead + used.size]
        return [value for value in values if value is not None]


def _read_array(area: Range) -> Array:
    count, lead = area.used_size(), area.lead()
    strip = area.raised(lead).strip(lead + count)
    return Array(strip.values[lead : lead + count], area.height, area.width, origin=(strip, lead))


class Ranges:
    """A union of ranges, or one range on a span of sheets.

    With a `shape` it is an array of references, which OFFSET and INDIRECT give when an argument is an array.
    """

    __slots__ = ("items", "shape")

    def __init__(self, items: Sequence[Range | CellError], shape: tuple[int, int] | None = None) -> None:
        self.items, self.shape = items, shape

    @property
    def parts(self) -> list[Range]:
        return [item for item in self.items if isinstance(item, Range)]
