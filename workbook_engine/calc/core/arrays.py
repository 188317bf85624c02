"""Arrays of values, and applying a function of single values across them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence, Set
from itertools import chain, islice, repeat
from typing import Any, TypeVar

from workbook_engine.calc.core.failures import CannotRecompute, ExcelError
from workbook_engine.calc.core.limits import MAX_ARRAY_TEXT, check_array_size
from workbook_engine.calc.core.packed import Packed
from workbook_engine.calc.core.strips import Strip
from workbook_engine.calc.core.work import ARRAY_CELL, FUNCTION_CALL, SMALL, VALUES_AT_ONCE, spend
from workbook_engine.grid.values import CellError, Scalar

Derived = TypeVar("Derived")

ONLY_NUMBERS = frozenset([float])

_WORTH_A_TABLE = 48
# So many cells cannot pass the limit on text.
_BATCH = 4_096


class Array:
    """A rectangle of values in reading order. Arrays are shared, so never change one.

    Every cell past the end of `head` holds `fill`. That keeps arithmetic on a whole column as cheap as its used part.
    The array of a range has an `origin`: the strip that `head` was cut from, and the offset there.
    """

    __slots__ = ("_derived", "_kinds", "fill", "head", "height", "origin", "size", "width")

    def __init__(
        self,
        head: Sequence[Scalar],
        height: int,
        width: int,
        fill: Scalar = None,
        origin: tuple[Strip, int] | None = None,
        kinds: Set[type] | None = None,
    ) -> None:
        if height < 1 or width < 1:
            raise ExcelError(CellError.CALC)
        if (count := len(head)) > SMALL:
            spend(count // VALUES_AT_ONCE if origin or type(head) is Packed else count * ARRAY_CELL)
        self.height, self.width, self.size = height, width, height * width
        self.head, self.fill, self.origin = head, fill, origin
        self._kinds = kinds
        self._derived: dict[object, Any] | None = None

    @staticmethod
    def of_rows(rows: Iterable[Sequence[Scalar]]) -> Array:
        """An array from rows of equal length. With no cells it is #CALC!."""
        listed = list(rows)
        return Array(list(chain.from_iterable(listed)), len(listed), len(listed[0]) if listed else 0)

    @staticmethod
    def of_columns(columns: Iterable[Sequence[Scalar]]) -> Array:
        return Array.of_rows(zip(*columns, strict=True))

    @staticmethod
    def column(values: Sequence[Scalar]) -> Array:
        """With no values, it is one blank cell."""
        return Array(values, len(values) or 1, 1)

    @property
    def cells(self) -> Sequence[Scalar]:
        """Every value, in reading order."""
        if len(self.head) == self.size:
            if self.size > SMALL:
                spend(self.size)
            return self.head
        check_array_size(self.height, self.width)
        return self.leading(self.size)

    @property
    def kinds(self) -> Set[type]:
        """The types of its values."""
        if self._kinds is None:
            kinds = self.head.kinds() if type(self.head) is Packed else set(map(type, self.head))
            self._kinds = kinds | {type(self.fill)} if len(self.head) < self.size else kinds
        return self._kinds

    def distinct(self) -> Iterable[Scalar]:
        """Each value of `head`, at least once."""
        return self.head.distinct() if type(self.head) is Packed else self.head

    def leading(self, count: int) -> Sequence[Scalar]:
        """`head`, filled out to `count` cells."""
        return self.head if len(self.head) == count else [*self.head, *repeat(self.fill, count - len(self.head))]

    def at(self, row: int, column: int) -> Scalar:
        """One value. Rows and columns count from 0."""
        offset = row * self.width + column
        return self.head[offset] if offset < len(self.head) else self.fill

    def part(self, row: int, column: int, height: int, width: int) -> Array:
        """The rectangle that starts at a row and a column, which count from 0."""
        if (height, width) == (self.height, self.width):
            return self
        starts = range(row * self.width + column, min((row + height) * self.width, len(self.head)), self.width)
        head = list(chain.from_iterable(self.head[start : start + width] for start in starts))
        return Array(head, height, width, self.fill)

    def derived(self, make: Callable[[Array], Derived]) -> Derived:
        """What `make` gives for this array, worked out only once."""
        if self._derived is None:
            self._derived = {}
        if make not in self._derived:
            self._derived[make] = make(self)
        return self._derived[make]  # type: ignore[no-any-return]

    def rows(self) -> list[Sequence[Scalar]]:
        cells = self.cells
        return [cells[start : start + self.width] for start in range(0, self.size, self.width)]

    def columns(self) -> list[Sequence[Scalar]]:
        cells = self.cells
        return [cells[start :: self.width] for start in range(self.width)]

    def spread(self, height: int, width: int, count: int) -> Sequence[Scalar]:
        """The first `count` cells, once it is stretched to a shape."""
        if self.height == height and self.width == width:
            return self.leading(count)
        return self.stretched(height, width).leading(count)

    def stretched(self, height: int, width: int) -> Array:
        """As Excel fits it to a shape: a single row or column repeats, and other missing cells are #N/A."""
        if self.height == height and self.width == width:
            return self
        if self.size == 1:
            return Array((), height, width, self.at(0, 0))
        check_array_size(height, width)
        if (self.height, self.width) == (height, 1):
            return Array(list(chain.from_iterable(zip(*[self.cells] * width, strict=True))), height, width)
        if (self.height, self.width) == (1, width):
            return Array([*self.cells] * height, height, width)
        spare: list[Scalar] = [CellError.NA] * width
        rows = [[*row] * width if self.width == 1 else [*row, *spare][:width] for row in self.rows()[:height]]
        return Array.of_rows(rows * height if self.height == 1 else rows + [spare] * (height - self.height))


def broadcast(function: Callable[..., Scalar], values: Sequence[Scalar | Array]) -> Array:
    """Apply a function cell by cell to values of which at least one is an array."""
    given = [value for value in values if isinstance(value, Array)]
    if len(given) == 1 and len((only := given[0]).head) == only.size <= SMALL:
        columns = [only.head if value is only else repeat(value) for value in values]
        return Array(list(map(function, *columns)), only.height, only.width)
    height, width = max([array.height for array in given]), max([array.width for array in given])
    arrays = [
        value.stretched(height, width) if isinstance(value, Array) else Array((), height, width, value)
        for value in values
    ]
    count = max(len(array.head) for array in arrays)
    if count > SMALL:
        spend(count)
    varying = [array for array in arrays if array.head]
    if count > _WORTH_A_TABLE and len(varying) == 1 and (distinct := varying[0].derived(_few_distinct)):
        spend(FUNCTION_CALL * len(distinct))
        columns = [distinct if array.head else repeat(array.fill) for array in arrays]
        table = dict(zip(distinct, collected(map(function, *columns)), strict=True))
        head = collected(map(table.__getitem__, varying[0].head))
    else:
        if count > SMALL:
            spend(FUNCTION_CALL * count)
        head = collected(map(function, *[array.leading(count) for array in arrays]))
    fill = function(*[array.fill for array in arrays]) if count < height * width else None
    return Array(head, height, width, fill)


def cells_to_compute(left: Scalar | Array, right: Scalar | Array) -> int:
    """In an operation on values of which at least one is an array. A column and a row make a whole rectangle."""
    if not (isinstance(left, Array) and isinstance(right, Array)):
        return max(len(side.head) for side in (left, right) if isinstance(side, Array))
    if left.height == right.height and left.width == right.width:
        return max(len(left.head), len(right.head))
    size = max(left.height, right.height) * max(left.width, right.width)
    return max([len(side.head) if side.size in (1, size) else size for side in (left, right)])


def collected(results: Iterable[Scalar]) -> list[Scalar]:
    """The cells of an array that is being computed, giving up before their text fills the memory."""
    following, characters = iter(results), 0
    cells = batch = list(islice(following, _BATCH))
    while len(batch) == _BATCH:
        if str in set(map(type, batch)):
            added = sum([len(value) for value in batch if type(value) is str])
            spend(added // VALUES_AT_ONCE)
            characters += added
        if characters > MAX_ARRAY_TEXT:
            raise CannotRecompute(f"it needs an array with more text than the limit of {MAX_ARRAY_TEXT:,} characters")
        batch = list(islice(following, _BATCH))
        cells += batch
    return cells


def _few_distinct(array: Array) -> list[Scalar]:
    """The distinct values of `head`, if they are few and Python can tell them apart, which it cannot TRUE and 1."""
    distinct = dict.fromkeys(array.head)
    if len(distinct) * 2 > len(array.head) or {bool, float} <= array.kinds:
        return []
    return list(distinct)
