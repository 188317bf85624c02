"""Finding a value in a row or a column, as the lookup functions do. Offsets count from 0."""

import itertools
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.comparison import match_key, sort_key
from workbook_engine.calc.core.evaluation import ENTRY_WEIGHT
from workbook_engine.calc.core.packed import Packed
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.strips import Strip
from workbook_engine.calc.core.values import Grid
from workbook_engine.calc.core.wildcards import has_wildcards, wildcard_pattern
from workbook_engine.calc.core.work import ARRAY_CELL, SMALL, VALUES_AT_ONCE, spend
from workbook_engine.grid.values import Scalar


def strip_of(line: Grid, to_the_end: bool = False) -> tuple[Strip, int]:
    """The values of a range or an array, and a count of them after which all are blank or repeat the last.

    An array worked out from a whole column ends in a million equal values, which only a search `to_the_end` needs.
    """
    if isinstance(line, Range):
        name = "strip", line.first, line.height, line.width
        if (found := line.cells.cache.get(name)) is None:
            count = line.used_size()
            found = line.strip(count), count
            line.cells.count_cached(ENTRY_WEIGHT)
            line.cells.cache[name] = found
        return found
    strip = line.derived(_whole_strip if to_the_end and line.fill is not None else _leading_strip)
    return strip, len(strip.values)


def _whole_strip(array: Array) -> Strip:
    return Strip(list(array.cells))


def _leading_strip(array: Array) -> Strip:
    return Strip(list(array.leading(_leading_count(array))))


def _leading_count(array: Array) -> int:
    return min(len(array.head) if array.fill is None else len(array.head) + 1, array.size)


def _unsearched(line: Grid, wanted: Scalar) -> tuple[Packed, int] | None:
    """As `strip_of`, for an array that NumPy holds and nothing has searched yet. Most are searched only once.

    None too if the wanted value could be among those that fill its end.
    """
    if isinstance(line, Range) or not isinstance(line.head, Packed) or next(line.derived(_searches)):
        return None
    count = _leading_count(line)
    return None if count > len(line.head) and type(line.fill) is type(wanted) else (line.head, count)


def _searches(_: Array) -> Iterator[int]:
    return itertools.count()


def find_exact(line: Grid, wanted: Scalar, wildcards: bool = True, backward: bool = False) -> int | None:
    if isinstance(wanted, float | bool) and not backward and (fresh := _unsearched(line, wanted)):
        from workbook_engine.calc.core.vectors.finding import first_equal

        return first_equal(fresh[0], wanted)
    strip, count = strip_of(line, backward)
    if wildcards and isinstance(wanted, str) and has_wildcards(wanted):
        spend(ARRAY_CELL * strip.count_of(str, count))
        matches = wildcard_pattern(wanted).fullmatch
        texts = strip.offsets_of(str)[: strip.count_of(str, count)]
        return next((each for each in (texts[::-1] if backward else texts) if matches(str(strip.values[each]))), None)
    if wanted is None and count < line.size and (isinstance(line, Range) or line.fill is None):
        first = strip.find(None, count)
        return line.size - 1 if backward else count if first is None else first
    first = strip.find(wanted, count)
    if first is None or not backward:
        return first
    spend(count // VALUES_AT_ONCE)
    return count - 1 - strip.match_keys()[count - 1 :: -1].index(match_key(wanted))


def find_sorted(line: Grid, wanted: Scalar) -> int | None:
    """The last value that does not pass the wanted one.

    This is Excel's own binary search, which passes over values of other types. On values that are not in order, the
    answer depends on exactly which cells are probed.
    """
    if type(wanted) is float and (fresh := _unsearched(line, wanted)):
        from workbook_engine.calc.core.vectors.finding import offsets_of_numbers

        packed, count = fresh
        return _last_not_past(packed, offsets_of_numbers(packed), count, wanted)
    strip, count = strip_of(line, isinstance(line, Array) and type(line.fill) is type(wanted))
    return _last_not_past(strip.values, strip.offsets_of(type(wanted)), count, wanted)


def _last_not_past(values: Sequence[Scalar], offsets: list[int], count: int, wanted: Scalar) -> int | None:
    """`offsets` are those of the values of the wanted type."""
    target = sort_key(wanted)
    low, high, best = 0, count - 1, None
    while low <= high:
        middle = (low + high) // 2
        index = bisect_left(offsets, middle)
        if index == len(offsets) or offsets[index] > high:
            high = middle - 1
            continue
        probe = offsets[index]
        found = sort_key(values[probe])
        if found == target:
            return _end_of_run(values, probe, min(count, len(values)))
        if found < target:
            best, low = probe, probe + 1
        else:
            high = middle - 1
    return best


def _end_of_run(values: Sequence[Scalar], offset: int, count: int) -> int:
    key, start = match_key(values[offset]), offset
    while offset + 1 < count and match_key(values[offset + 1]) == key:
        offset += 1
    if offset - start > SMALL:
        spend(ARRAY_CELL * (offset - start))
    return offset


def find_descending(line: Grid, wanted: Scalar) -> int | None:
    """The last value before the first that is smaller than the wanted one. Excel looks at each in turn."""
    strip, count = strip_of(line, isinstance(line, Array) and type(line.fill) is type(wanted))
    kind, target = type(wanted), sort_key(wanted)
    offsets, lows, count = strip.offsets_of(kind), strip.lows_of(kind), strip.count_of(kind, count)
    stop = bisect_left(lows, True, 0, count, key=lambda low: low <= target)
    if stop < count and lows[stop] == target:
        return offsets[stop]
    return offsets[stop - 1] if stop else None


def find_nearest(line: Grid, wanted: Scalar, larger: bool, backward: bool) -> int | None:
    """An exact match, or else the next smaller or next larger value, wherever it stands."""
    if (exact := find_exact(line, wanted, wildcards=False, backward=backward)) is not None:
        return exact
    strip, count = strip_of(line, backward)
    pairs = strip.in_order(count)
    above = bisect_left(pairs, (sort_key(wanted), count))
    nearest = above if larger else above - 1
    if not 0 <= nearest < len(pairs):
        return None
    # Of equal values, the one that the search meets first.
    key, _ = pairs[nearest]
    _, offset = pairs[bisect_left(pairs, (key, count)) - 1 if backward else bisect_left(pairs, (key, 0))]
    return offset


def find_by_halves(line: Grid, wanted: Scalar, nearest: int, descending: bool) -> int | None:
    """XMATCH's binary search. Failing a match, `nearest` is -1 for the next smaller value and 1 for the next larger."""
    strip, count = strip_of(line, to_the_end=True)
    target = sort_key(wanted)
    low, high, match = 0, count - 1, None
    while low <= high:
        middle = (low + high) // 2
        found = sort_key(strip.values[middle])
        match = middle if found == target else match
        if (found < target) != descending:
            low = middle + 1
        else:
            high = middle - 1
    if match is not None or not nearest:
        return match
    offset = low if (nearest > 0) != descending else high
    return offset if 0 <= offset < count else None
