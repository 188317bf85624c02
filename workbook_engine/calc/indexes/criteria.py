"""Finding the cells of a range that meet criteria, by indexes that formulas share."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Hashable, Sequence
from functools import reduce
from itertools import compress
from typing import Any, NamedTuple, Protocol

from workbook_engine.calc.core.arrays import Array, Derived
from workbook_engine.calc.core.comparison import compare_numbers, match_key
from workbook_engine.calc.core.evaluation import ENTRY_WEIGHT
from workbook_engine.calc.core.ranges import Cells, Range
from workbook_engine.calc.core.strips import Fold, Strip
from workbook_engine.calc.core.values import numbers, numbers_among
from workbook_engine.calc.core.work import ARRAY_CELL, FUNCTION_CALL, SMALL, repays_numpy, spend
from workbook_engine.calc.indexes.criterion import ORDERS, Criterion, group_keys
from workbook_engine.grid.values import Scalar

_WORTH_SORTING = 64
# After so many searches, a range repays an index of its own.
_WORTH_INDEXING = 8
# A range of up to so many cells gets an index only when it is searched again, as one that moves never is.
_WORTH_SCANNING = 64


class Chosen(Protocol):
    """The cells that meet some criteria."""

    @property
    def count(self) -> int: ...
    def folded(self, step: Fold, target: Range) -> tuple[list[float], int]: ...


class Selection(NamedTuple):
    """The first `count` of some offsets. The list is cached, and `name` identifies it in the cache of a layer."""

    offsets: Sequence[int]
    count: int  # type: ignore[assignment]
    name: Hashable
    ranges: Sequence[Range]
    ascending: bool = True
    # Whether other bounds select the same offsets, only more or fewer of them, so that one running total serves all.
    runs_on: bool = True

    def folded(self, step: Fold, target: Range) -> tuple[list[float], int]:
        """As `Strip.folded`, for the selected cells of a range. No other cell of it is read."""
        if not self.ascending:
            name = "folded", self.name, self.count, _identity(target), step
            holder = target.cells.holder_of(target, *self.ranges)
            return _cached(holder, name, lambda: self._folded_in_order(step, target))
        if self.count > SMALL:
            return self._values_in(target).folded(step, self.count)
        found = _numbers_at(target, self.offsets[: self.count])
        return found, len(found)

    def _folded_in_order(self, step: Fold, target: Range) -> tuple[list[float], int]:
        spend(ARRAY_CELL * self.count)
        found = _numbers_at(target, sorted(self.offsets[: self.count]))
        target.cells.count_cached(ENTRY_WEIGHT)
        return [reduce(step, found[:-1]), found[-1]] if len(found) > 1 else found, len(found)

    def after(self, lead: int) -> Selection:
        """The selection in ranges that lack so many cells at their start."""
        spend(self.count)
        offsets = [offset - lead for offset in self.offsets[: self.count] if offset >= lead]
        return Selection(offsets, len(offsets), ("after", lead, self.name, self.count), self.ranges, self.ascending)

    def _values_in(self, target: Range) -> Strip:
        holder = target.cells.holder_of(target, *self.ranges)
        strip: Strip = _cached(holder, (self.name, _identity(target)), lambda: Strip([]))
        if (start := len(strip.values)) < self.count:
            holder.count_cached(self.count - start)
            strip.extend(map(holder.__getitem__, target.keys_at(self.offsets[start : self.count])))
        return strip


class Selector:
    """Finds where criteria are met in ranges of one shape. Past `size` cells, the ranges and the target are blank."""

    def __init__(self, ranges: Sequence[Range], size: int, lead: int = 0) -> None:
        self._ranges, self.size, self._lead = ranges, size, lead
        self._searches = 0
        # What functions have made of its selections, by the function and the criteria.
        self.answers: dict[Hashable, Scalar] = {}
        self._groups: dict[tuple[bool, ...], _Groups] = {}

    @staticmethod
    def of(ranges: Sequence[Range], target: Range) -> Selector:
        """The same one for every formula over these ranges."""
        cells = target.cells
        name = "selector", target.first, target.height, target.width, *[each.first for each in ranges]
        if (selector := cells.cache.get(name)) is None:
            cells.count_cached(8 * ENTRY_WEIGHT)
            size = max([area.used_size() for area in (target, *ranges)])
            selector = cells.cache[name] = Selector(ranges, size, min([area.lead() for area in ranges]))
        return selector

    def occurring(self) -> Container[tuple[object, ...]]:
        """Every combination of keys that the ranges hold, and perhaps some that they hold only further down."""
        return self._groups_of((True,) * len(self._ranges)).of_keys.offsets

    def select(self, criteria: Sequence[Criterion], only_to_count: bool = False) -> Chosen:
        if len(criteria) == 1 and self.size <= _WORTH_SCANNING and _is_first_search(self._ranges[0]):
            return _scanned(self._ranges[0], criteria[0], self.size)
        self._searches += 1
        if not self._lead or self._searches > _WORTH_INDEXING:
            return self._select(criteria, only_to_count) or self._marked(criteria, 0)
        if all(each.key is None for each in criteria) and repays_numpy(self.size):
            return self._marked(criteria, self._lead)
        longer = self._longer()
        longer._searches += 1
        selection = longer._select(criteria, only_to_count=False)
        if selection is None or repays_numpy(selection.count):
            return self._marked(criteria, self._lead)
        return selection.after(self._lead)

    def _marked(self, criteria: Sequence[Criterion], lead: int) -> Chosen:
        from workbook_engine.calc.indexes.masks import Marked

        return Marked(self._ranges, criteria, self.size, lead)

    def _select(self, criteria: Sequence[Criterion], only_to_count: bool) -> Selection | None:
        """None where the indexes would leave so much to do for this one formula that NumPy is quicker."""
        keys = [criterion.key for criterion in criteria]
        is_exact = None not in keys
        exact = (True,) * len(keys) if is_exact else tuple([key is not None for key in keys])
        groups = self._groups.get(exact) or self._groups.setdefault(exact, self._groups_of(exact))
        selection = groups.select(tuple(keys if is_exact else compress(keys, exact)), self.size)
        if is_exact or not selection.count:
            return selection
        others = [(area, each) for area, each in zip(self._ranges, criteria, strict=True) if each.key is None]
        area = next((area for area, criterion in others if _is_bound(criterion)), None)
        if area and selection.count > _WORTH_SORTING and (self._searches > 1 or _varies(selection, area, criteria)):
            bounds = [(tested, each) for tested, each in others if _is_bound(each) and tested.first == area.first]
            others = [pair for pair in others if pair not in bounds]
            growing = self._searches == 1
            if growing and _is_unsorted(selection, area) and repays_numpy(selection.count):
                return None
            selection = _select_between(selection, area, [criterion for _, criterion in bounds], self.size, growing)
            visits_each = bool(others) or not only_to_count
            if visits_each and not selection.runs_on and repays_numpy(selection.count):
                return None
        for area, criterion in others:
            selection = _select_tested(selection, area, criterion, self.size)
        return selection

    def _longer(self) -> Selector:
        ranges, size = [area.raised(self._lead) for area in self._ranges], self.size + self._lead
        name = "longer", size, *[area.first for area in ranges]
        return _cached(ranges[0].cells, name, lambda: Selector(ranges, size))

    def _groups_of(self, exact: tuple[bool, ...]) -> _Groups:
        ranges = list(compress(self._ranges, exact))
        name = "groups", *map(_identity, ranges)
        index: _Index = _cached(self._ranges[0].cells.holder_of(*ranges), name, _Index)
        if ranges and index.size < self.size:
            index.extend([area.strip(self.size) for area in ranges], self.size)
        return _Groups(index, name, ranges)


def _is_first_search(area: Range) -> bool:
    cache, name = area.cells.cache, ("searched", area.first)
    is_first, cache[name] = name not in cache, True
    return is_first


def _scanned(area: Range, criterion: Criterion, size: int) -> Selection:
    if size > SMALL:
        spend(FUNCTION_CALL * size)
    values = list(map(area.cells.__getitem__, area.keys(0, size)))
    offsets = list(compress(range(size), map(criterion.test(), values)))
    name = "scanned", _identity(area), size, criterion.symbol, match_key(criterion.operand)
    return Selection(offsets, len(offsets), name, [area])


def _numbers_at(area: Range, offsets: Sequence[int]) -> list[float]:
    if not offsets:
        return []
    values = list(map(area.cells.__getitem__, area.keys_at(offsets)))
    return numbers_among(values) if len(values) <= SMALL else numbers(Array.column(values))


def _identity(area: Range) -> tuple[int, int]:
    return area.first, area.width if area.height > 1 else 0


def _is_bound(criterion: Criterion) -> bool:
    return criterion.symbol in ORDERS and type(criterion.operand) is float


def _cached(holder: Cells, name: Hashable, make: Callable[[], Derived]) -> Derived:
    found: Derived | None = holder.cache.get(name)
    return holder.cache.setdefault(name, make()) if found is None else found


class _Index:
    """Offsets by the keys of the values that several ranges hold there."""

    def __init__(self) -> None:
        self.offsets: dict[tuple[object, ...], list[int]] = {}
        self.size = 0

    def extend(self, strips: list[Strip], size: int) -> None:
        spend(FUNCTION_CALL * len(strips) * max(0, size - self.size))
        columns = [group_keys(strip.values[self.size : size]) for strip in strips]
        for offset, keys in enumerate(zip(*columns, strict=True), self.size):
            self.offsets.setdefault(keys, []).append(offset)
        self.size = max(self.size, size)


class _Groups(NamedTuple):
    """An index, as one calculation reaches it."""

    of_keys: _Index
    name: Hashable
    ranges: list[Range]

    def select(self, keys: tuple[object, ...], size: int) -> Selection:
        offsets = self.of_keys.offsets.get(keys, ()) if keys else range(size)
        return Selection(offsets, bisect_left(offsets, size), (self.name, keys), self.ranges)


def _varies(within: Selection, area: Range, criteria: Sequence[Criterion]) -> bool:
    """Whether a range that grows from row to row is searched with ever new bounds. Fixed ones need no sorting."""
    seen: set[tuple[Criterion, ...]] = _cached(area.cells, ("bounds", within.name, _identity(area)), set)
    if len(seen) <= _WORTH_INDEXING:
        seen.add(tuple(criteria))
    return len(seen) > _WORTH_INDEXING


class _Ordered(NamedTuple):
    """Where the numbers are among the first `seen` cells of a selection, from the lowest number to the highest."""

    offsets: list[int]
    seen: int = 0
    ascending: bool = True

    def extended(self, within: Selection, values: list[Any]) -> _Ordered:
        spend(ARRAY_CELL * (within.count - self.seen))
        added = [offset for offset in within.offsets[self.seen : within.count] if type(values[offset]) is float]
        joint = self.offsets[-1:] + added
        if self.ascending and joint == sorted(joint, key=values.__getitem__):
            self.offsets.extend(added)
            return _Ordered(self.offsets, within.count)
        spend(len(self.offsets))
        return _Ordered(sorted(self.offsets + added, key=values.__getitem__), within.count, False)


def _is_unsorted(within: Selection, area: Range) -> bool:
    """Whether a range that grows has to be sorted again at every row."""
    holder = area.cells.holder_of(*within.ranges, area)
    ordered: _Ordered | None = holder.cache.get(("sorted", within.name, None, _identity(area)))
    return ordered is not None and not ordered.ascending


def _select_between(within: Selection, area: Range, bounds: list[Criterion], size: int, growing: bool) -> Selection:
    """Narrow a selection by bounds on one range, using its numbers in order."""
    ranges = [*within.ranges, area]
    holder = area.cells.holder_of(*ranges)
    name = "sorted", within.name, None if growing else within.count, _identity(area)
    values: list[Any] = area.strip(size).values
    ordered: _Ordered | None = holder.cache.get(name)
    if ordered is None or ordered.seen > within.count:
        ordered = _Ordered([])
    if ordered.seen < within.count:
        holder.count_cached(within.count - ordered.seen)
        ordered = holder.cache[name] = ordered.extended(within, values)
    offsets, _, ascending = ordered
    start, stop = 0, len(offsets)
    for symbol, operand, _ in bounds:
        search = bisect_left if symbol in ("<", ">=") else bisect_right
        edge = search(offsets, 0, key=lambda offset, bound=operand: compare_numbers(values[offset], bound))  # type: ignore[misc]
        start, stop = (start, min(stop, edge)) if symbol[0] == "<" else (max(start, edge), stop)
    chosen = offsets[start:stop] if start else offsets
    chosen_name = name, start, None if ascending else within.count
    return Selection(chosen, max(0, stop - start), chosen_name, ranges, ascending, runs_on=ascending and not start)


class _Tested:
    """Of the first `seen` cells of a selection, those that pass a test: their ranks in it, and their offsets."""

    def __init__(self) -> None:
        self.ranks: list[int] = []
        self.offsets: list[int] = []
        self.seen = 0


def _select_tested(within: Selection, area: Range, criterion: Criterion, size: int) -> Selection:
    ranges = [*within.ranges, area]
    holder = area.cells.holder_of(*ranges)
    name = "tested", within.name, _identity(area), criterion.symbol, match_key(criterion.operand)
    tested: _Tested = _cached(holder, name, _Tested)
    if tested.seen < within.count:
        spend(FUNCTION_CALL * (within.count - tested.seen))
        values, passes = area.strip(size).values, criterion.test()
        following = enumerate(within.offsets[tested.seen : within.count], tested.seen)
        passed = [rank for rank, offset in following if passes(values[offset])]
        tested.ranks += passed
        tested.offsets += [within.offsets[rank] for rank in passed]
        tested.seen = max(tested.seen, within.count)
        holder.count_cached(2 * len(passed))
    return Selection(tested.offsets, bisect_left(tested.ranks, within.count), name, ranges, within.ascending)
