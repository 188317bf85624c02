"""Finding the input that makes a result implausible, by trying the usual slips in reverse."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from workbook_engine.audit.reconcile.template.sense.breaches import Breach, all_breaches, breaches
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation
from workbook_engine.grid.address import Address
from workbook_engine.grid.sameness import same_value
from workbook_engine.layout.placing.plan import PASSED, PlacedCell, Plan
from workbook_engine.subject.precedents import upstream
from workbook_engine.whatif.copies import with_only

# Each slip's factor, the likeliest first.
_SLIPS = {
    1000: "It looks 1,000 times too large.",
    1 / 1000: "It looks 1,000 times too small.",
    -1: "Its sign looks wrong.",
    100: "It looks 100 times too large.",
    1 / 100: "It looks 100 times too small.",
    1e6: "It looks a million times too large.",
    1e-6: "It looks a million times too small.",
}
_MOST_SUSPECTS = 4
_LARGE_CHANGE = 3
_MATERIAL = 0.1  # of a headline


class Suspect(NamedTuple):
    """Inputs, each with a value that would put a result right."""

    mended: dict[PlacedCell, float]
    words: str = ""

    @property
    def changes(self) -> dict[Address, float]:
        return {cell.address: value for cell, value in self.mended.items()}


class Blame:
    """`doubted` are inputs, by line, that are known to be odd. `before` holds what changed inputs were built with.

    An input that still holds what was `carried` from the previous filing is no slip of this one.
    """

    def __init__(
        self,
        plan: Plan,
        calculation: Calculation,
        doubted: Sequence[Breach],
        before: Mapping[PlacedCell, float],
        carried: Mapping[str, float | str],
    ) -> None:
        self._plan, self._calculation, self._doubted, self._before = plan, calculation, doubted, before
        filed = {key for key, value in carried.items() if key in plan.cells and _holds(plan, calculation, key, value)}
        inputs = (cell for cell in plan.cells.values() if cell.role == "input" and cell.key not in filed)
        self._inputs = {cell.address: cell for cell in inputs if cell.block and not cell.block.table.bulk}
        self._blamed: list[list[Suspect]] = []
        self._parts: dict[tuple[PlacedCell, ...], Calculation] = {}

    def behind(self, breach: Breach) -> dict[PlacedCell, float]:
        """The inputs that a breach rests on."""
        addresses = upstream(self._calculation, [cell.address for cell in breach.compared])
        return {
            cell: value
            for address in sorted(addresses)
            if (cell := self._inputs.get(address)) and isinstance(value := self._calculation.value(address), float)
        }

    def suspects(self, breach: Breach) -> list[Suspect]:
        """The input to blame, or the few that would each explain it as well, or none."""
        values = self.behind(breach)
        if known := self._already_blamed(breach, values):
            return known
        for trials in (self._known_to_be_odd(values), self._much_changed(values), self._slipped(values)):
            if best := self._best(trials, breach):
                if len(best) > _MOST_SUSPECTS:
                    return []
                self._blamed.append(best)
                return best
        return []

    def distorts_a_headline(self, suspect: Suspect) -> bool:
        mended = self._with(suspect)
        for headline in self._plan.headlines:
            address = self._plan.cells[headline.key].address
            now, right = self._calculation.value(address), mended.value(address)
            if isinstance(now, float) and isinstance(right, float) and abs(now - right) > _MATERIAL * abs(right):
                return True
        return False

    def _already_blamed(self, breach: Breach, values: Mapping[PlacedCell, float]) -> list[Suspect]:
        """One slip breaks many expectations, and a total may need several slips undone."""
        known = [each for each in self._blamed if not values.keys().isdisjoint(each[0].mended)]
        for suspects in known:
            if all(self._is_put_right(breach, self._with(suspect)) for suspect in suspects):
                return suspects
        together = Suspect({cell: value for each in known for cell, value in each[0].mended.items()})
        return known[0] if len(known) > 1 and self._is_put_right(breach, self._with(together)) else []

    def _with(self, suspect: Suspect) -> Calculation:
        return self._calculation.what_if(suspect.changes)

    def _only_behind(self, breach: Breach) -> Calculation:
        """Just the formulas that a breach rests on. Most trials fail, and there they cost far less."""
        judged = tuple(breach.placed.cells if breach.placed.expect.steady else breach.compared)
        if judged not in self._parts:
            book, behind = self._calculation.book, upstream(self._calculation, [cell.address for cell in judged])
            formulas = {address: formula for address in behind if (formula := book.formula(address))}
            self._parts[judged] = calculate(with_only(book, formulas))
        return self._parts[judged]

    def _known_to_be_odd(self, values: Mapping[PlacedCell, float]) -> Iterator[Suspect]:
        doubted = [each for each in self._doubted if each.cells[0] in values]
        usual = {each.cells[0]: each.usual for each in doubted if each.usual is not None}
        for each in doubted:
            if each.usual is None:
                yield from _with_slips_undone(each.cells, values)
            else:
                yield Suspect({each.cells[0]: each.usual})
        if len(usual) > 1:
            yield Suspect(usual)

    def _much_changed(self, values: Mapping[PlacedCell, float]) -> Iterator[Suspect]:
        changed = [
            cell
            for cell, value in values.items()
            if (before := self._before.get(cell)) and not 1 / _LARGE_CHANGE < value / before < _LARGE_CHANGE
        ]
        for cells in [*_lines(changed), changed] if changed else ():
            yield Suspect({cell: self._before[cell] for cell in cells})

    def _slipped(self, values: Mapping[PlacedCell, float]) -> Iterator[Suspect]:
        """A single month that slipped is known to be odd, so a steady line is tried only as a whole."""
        steady = {cell for placed in self._plan.expectations if placed.expect.steady for cell in placed.cells}
        for cells in _lines(cell for cell, value in values.items() if value):
            yield from _with_slips_undone(cells, values)
            for cell in cells if len(cells) > 1 else ():
                if cell not in steady:
                    yield from _with_slips_undone([cell], values)

    def _best(self, trials: Iterable[Suspect], breach: Breach) -> list[Suspect]:
        """Of the trials that put the breach right, those that leave least else wrong, and touch fewest cells."""
        left_wrong: dict[frozenset[PlacedCell], tuple[int, Suspect]] = {}
        for trial in trials:
            if self._is_put_right(breach, self._only_behind(breach).what_if(trial.changes)):
                tried = self._with(trial)
                failing = [each for each in self._plan.proofs if self._fails(each.key, tried)]
                count, cells = len(all_breaches(self._plan, tried)) + len(failing), frozenset(trial.mended)
                if cells not in left_wrong or count < left_wrong[cells][0]:
                    left_wrong[cells] = count, trial
        least = min((count for count, _ in left_wrong.values()), default=0)
        best = {cells: trial for cells, (count, trial) in left_wrong.items() if count == least}
        smallest = [trial for cells, trial in best.items() if not any(other < cells for other in best)]
        if len(smallest) <= _MOST_SUSPECTS:
            return smallest
        # If any of a line's months would do, the whole line is likelier than one of them.
        return [trial for cells, trial in best.items() if not any(other > cells for other in best)]

    def _is_put_right(self, breach: Breach, tried: Calculation) -> bool:
        # A result that is now rounded away to nothing passes, but is no more right than it was.
        if not isinstance(value := tried.value(breach.cells[0].address), float) or not value:
            return False
        return not any(breach.cells[0] in each.cells for each in breaches(self._plan, breach.placed, tried))

    def _fails(self, key: str, tried: Calculation) -> bool:
        return tried.value(self._plan.cells[key].address) != PASSED


def _holds(plan: Plan, calculation: Calculation, key: str, value: float | str) -> bool:
    return same_value(calculation.value(plan.cells[key].address), value)


def _lines(cells: Iterable[PlacedCell]) -> list[list[PlacedCell]]:
    """The cells by line and, where a column is of one kind of input, by column too."""
    groups: dict[object, list[PlacedCell]] = {}
    for cell in cells:
        part = ("column", cell.column.key) if cell.owner == "column" and cell.column else ("line", cell.line.key)
        groups.setdefault((cell.page, part), []).append(cell)
    return list(groups.values())


def _with_slips_undone(cells: Sequence[PlacedCell], values: Mapping[PlacedCell, float]) -> Iterator[Suspect]:
    # Cents for dollars, or a percentage typed as a number, is likelier than thousands in a rate.
    is_rate = "%" in cells[0].format or " per " in f"{cells[0].label} {cells[0].units}"
    for factor in dict.fromkeys([100, 1 / 100, *_SLIPS] if is_rate else _SLIPS):
        yield Suspect({cell: values[cell] / factor for cell in cells if cell in values}, _SLIPS[factor])
