"""Grouping out-of-date formulas by what most likely changed under them."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import islice
from typing import NamedTuple

from workbook_engine.calc.core.agreement import agree
from workbook_engine.calc.replay import Replay
from workbook_engine.calc.results import Calculation
from workbook_engine.calc.roots import secant
from workbook_engine.formula.nodes import Number, Text, walk
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.sameness import METHOD_ERROR
from workbook_engine.grid.values import CellError, Scalar

_LARGEST_RANGE_SEARCHED = 400
_MOST_TRIALS = 1_500
# The trials may look at so many readers in all, and so many more for each cell where staleness starts.
_LEAST_READERS, _READERS_A_START = 50_000, 5
_SAMPLE = 20
_MOST_LISTED_SINGLY = 10
_MOST_SETTINGS = 40
_USUAL_SETTINGS: tuple[Scalar, ...] = (True, False, "", 0.0, 1.0, 2.0, 3.0)


class Cause(NamedTuple):
    """Formulas that are out of date together, and the cell or range that they all read, if there is one.

    `explains` means that another value in that cell was tried, and gave their stored results. It is `former`, if no
    other value would do.
    """

    cells: list[Address]
    shared: Area | None = None
    explains: bool = False
    former: float | None = None


def causes(calculation: Calculation, replay: Replay, starts: list[Address]) -> list[Cause]:
    """Each of the cells where staleness starts is in exactly one cause."""
    search = _Search(calculation, replay, starts)
    found = list(search.shared_inputs()) if len(starts) > 1 else []
    rest = [cell for cell in starts if cell in search.unexplained]
    groups: dict[Hashable, list[Address]] = {}
    for cell in rest:
        first = calculation.first_cell(cell)
        shape = calculation.book.formula(first) if len(rest) > _MOST_LISTED_SINGLY else first
        groups.setdefault((cell.sheet, shape), []).append(cell)
    order = {cell: number for number, cell in enumerate(starts)}
    return sorted([*found, *map(Cause, groups.values())], key=lambda cause: order[cause.cells[0]])


class _Search:
    def __init__(self, calculation: Calculation, replay: Replay, starts: list[Address]) -> None:
        self.calculation, self.replay, self.book = calculation, replay, calculation.book
        self.starts = {cell: number for number, cell in enumerate(starts)}
        self.unexplained = set(starts)
        self._key = calculation.scenario.program.key
        # For each formula that has unexplained cells, how many.
        self._open = Counter(self._key(calculation.first_cell(cell)) for cell in starts)
        self._readers_left = _LEAST_READERS + _READERS_A_START * len(starts)

    def shared_inputs(self) -> Iterator[Cause]:
        readers: dict[Area, list[Address]] = {}
        for cell in self.starts:
            for area in self.calculation.precedents(self.calculation.first_cell(cell)):
                readers.setdefault(area, []).append(cell)
        counts: Counter[Address] = Counter()
        for area, cells in readers.items():
            if area.size <= _LARGEST_RANGE_SEARCHED:
                counts.update(dict.fromkeys(self.book.occupied(area) or [area.first], len(cells)))
        for suspect, _ in counts.most_common(_MOST_TRIALS):
            if len(self.unexplained) < 2 or self._readers_left <= 0:
                break
            if self._is_shared(suspect) and (cause := self._explained_by(suspect)):
                self._settle(cause.cells)
                yield cause
        for area, cells in sorted(readers.items(), key=lambda item: -len(item[1])):
            left = [cell for cell in cells if cell in self.unexplained]
            if (
                area.size > _LARGEST_RANGE_SEARCHED
                and len(left) > 1
                and not any(map(self._overwritten, left[:_SAMPLE]))
            ):
                self._settle(left)
                yield Cause(left, area)

    def _settle(self, cells: list[Address]) -> None:
        self.unexplained.difference_update(cells)
        for first in (self._key(self.calculation.first_cell(cell)) for cell in cells):
            self._open[first] -= 1
            if not self._open[first]:
                del self._open[first]

    def _is_shared(self, suspect: Address) -> bool:
        """Whether two unexplained formulas read a cell. Thousands of others may too, so this works on keys."""
        readers = (self._open.keys() & index.of(self._key(suspect)) for index in self.calculation.scenario.indexes)
        return len(set().union(*readers)) > 1

    def _readers(self, suspect: Address) -> list[Address]:
        """The direct dependents, with the cells that those fill."""
        direct = self.calculation.dependents(suspect)
        filled = (
            cell
            for first in direct
            if first.position in self.book.sheets[first.sheet].arrays
            for cell in self.calculation.dependents(first)
            if self.calculation.first_cell(cell) == first
        )
        return [*direct, *filled]

    def _explained_by(self, suspect: Address) -> Cause | None:
        readers = self._readers(suspect)
        self._readers_left -= len(readers)
        stale = sorted(self.unexplained.intersection(readers), key=self.starts.__getitem__)
        place, sound = Area.of(suspect), [cell for cell in readers if cell not in self.starts]
        former = self._former_value(suspect, stale[0])
        if former is not None:
            before = self.replay.assuming({suspect: former})
            mended = [cell for cell in stale if self._mends(before, cell)]
            if len(mended) > 1 and all(self._unmoved(before, cell) for cell in sound[:_SAMPLE]):
                return Cause(mended, place, True, former if self._fits(before, mended) else None)
            if len(stale) == 2 and not any(map(self.calculation.functions, stale)):
                # Plain arithmetic pins the former value down, and it does not suit both.
                return None
        for setting in islice(self._other_settings(suspect, stale[0]), _MOST_SETTINGS):
            before = self.replay.assuming({suspect: setting})
            if self._fits(before, stale) and all(self._unmoved(before, cell) for cell in sound[:_SAMPLE]):
                return Cause(stale, place, explains=True)
        return Cause(stale, place) if self._mostly_stale(suspect, stale, sound) else None

    def _other_settings(self, suspect: Address, reader: Address) -> Iterator[Scalar]:
        """What a switch may have been set to: a value that the reader names or looks it up among, or none of them."""
        now, first = self.replay.held(suspect), self.calculation.first_cell(reader)
        formula = self.book.formula(first)
        nodes = walk(formula.tree) if formula and formula.tree else ()
        named = [node.value for node in nodes if isinstance(node, Text | Number)]
        areas = [area for area in self.calculation.precedents(first) if area.size <= _LARGEST_RANGE_SEARCHED]
        listed = [self.replay.held(cell) for area in areas for cell in self.book.occupied(area)]
        for values in (_USUAL_SETTINGS, named, listed):
            yield from dict.fromkeys(each for each in values if type(each) is type(now) and each != now)

    def _mostly_stale(self, suspect: Address, stale: list[Address], sound: list[Address]) -> bool:
        """Whether they belong together, though no value was found that explains them: most that it moves are stale."""
        value = self.replay.held(suspect)
        other = self.replay.assuming({suspect: value * 2 + 1 if isinstance(value, float) else CellError.NA})
        unharmed = sum(not self._unmoved(other, cell) for cell in sound[:_SAMPLE]) * max(1, len(sound) / _SAMPLE)
        return len(stale) > unharmed and not any(map(self._overwritten, stale[:_SAMPLE]))

    def _former_value(self, suspect: Address, reader: Address) -> float | None:
        """A value of the suspect for which the reader gives about its stored value, by the secant method."""
        target, now, result = self.book.value(reader), self.replay.held(suspect) or 0.0, self.replay.result(reader)
        if not (isinstance(target, float) and isinstance(now, float) and isinstance(result, float)):
            return None

        def moved(trial: float) -> float:
            value = self.replay.assuming({suspect: trial}).result(reader)
            return value if isinstance(value, float) else math.nan

        former = secant(moved, (now, result), now * 1.125 or 1.0, target=target, tolerance=1e-11, steps=12)
        return None if former is None else float(f"{former:.10g}")

    def _mends(self, before: Replay, cell: Address) -> bool:
        stored, result, fresh = self.book.value(cell), before.result(cell), self.replay.result(cell)
        gap = abs(fresh - stored) if isinstance(fresh, float) and isinstance(stored, float) else 0.0
        return agree(result, stored, gap / 10)

    def _fits(self, before: Replay, cells: list[Address]) -> bool:
        return all(_near(before.result(cell), self.book.value(cell)) for cell in cells[:_SAMPLE])

    def _unmoved(self, other: Replay, cell: Address) -> bool:
        return _near(other.result(cell), self.replay.result(cell))

    def _overwritten(self, cell: Address) -> bool:
        """Whether the cells that read this one were computed from its fresh value, so that only its own is wrong."""
        return any(
            agree(self.calculation.value(reader), stored) and not _near(self.replay.result(reader), stored)
            for reader in self.calculation.dependents(cell)[:_SAMPLE]
            if (stored := self.book.value(reader)) is not None and reader not in self.calculation.unverified
        )


def _near(one: Scalar, other: Scalar) -> bool:
    return agree(one, other, METHOD_ERROR * abs(other) if isinstance(other, float) else 0.0)
