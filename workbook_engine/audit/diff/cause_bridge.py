"""From each figure's old value to its new, cause by cause.

A step is what its cause would do alone. What the causes do only together, as price and volume do, is the interaction.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from operator import attrgetter

from workbook_engine.audit.diff.causes import Cause, find_causes
from workbook_engine.audit.diff.changes import BridgeStep
from workbook_engine.audit.diff.figures import Bridged
from workbook_engine.audit.diff.layout_changes import Structural
from workbook_engine.audit.diff.recalculated import Results
from workbook_engine.audit.diff.reverting import frozen
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation
from workbook_engine.compare.alignment import Alignment
from workbook_engine.compare.cells import Cells
from workbook_engine.grid.address import Address
from workbook_engine.grid.sameness import ARITHMETIC_ERROR, METHOD_ERROR, same_value
from workbook_engine.subject.precedents import upstream
from workbook_engine.subject.subject import Subject
from workbook_engine.whatif.copies import with_contents
from workbook_engine.wording.text import counted

# Causes are tried in groups, and the weightiest groups are split until about this many cells have been recomputed.
_BUDGET = 100_000
_COST_OF_A_TRIAL = 50
_MOST_PARTS = 12
# Where the budget buys few trials, they come closer to the weightiest cause by splitting a group in fewer parts.
_LARGE, _PARTS_WHEN_LARGE = 10_000, 4

_Effects = list[float]


def cause_steps(
    alignment: Alignment, cells: Cells, structure: Sequence[Structural], results: Results, figures: Sequence[Bridged]
) -> list[list[BridgeStep]]:
    """The steps of each figure."""
    if not figures:
        return []
    feeding = set(upstream(results.new, [figure.new for figure in figures]))
    # The walk passes over empty cells, but emptying one can be a cause.
    touched = (*cells.added, *(to for _, to in (*cells.inputs, *cells.formulas)))
    feeding |= {to for to in touched if results.new.value(to) is None}
    causes = find_causes(alignment, cells, structure, results, feeding)
    undo = {cell: old for cause in causes for cell, old in cause.undo.items()}
    start = calculate(with_contents(results.new.book, results.borrowed | frozen(cells, results, feeding) | undo))
    trials = _Trials(start, results.new, figures, len(feeding))
    steps = [(_step(alignment.new.subject, group), effects) for group, effects in trials.split(causes)]
    olds = _values(results.old, [figure.old for figure in figures])
    whole = _differences(olds, _values(results.new, [figure.new for figure in figures]))
    unexplained = [change if math.isnan(at) else 0.0 for change, at in zip(whole, trials.start_values, strict=True)]
    steps.append((BridgeStep("All changes, which cannot be tried apart", 0, cells=len(undo)), unexplained))
    steps += _other_steps(structure, results.old, figures, _differences(olds, trials.start_values))
    return [
        [replace(step, effect=effects[number]) for step, effects in steps if effects[number]]
        for number in range(len(figures))
    ]


def _values(calculation: Calculation, cells: Sequence[Address]) -> list[float]:
    return [value if isinstance(value := calculation.value(cell), float) else math.nan for cell in cells]


def _differences(before: list[float], after: list[float]) -> _Effects:
    """A figure that is no number on either side shows no effect, which leaves its change to the interaction."""
    return [
        0.0 if math.isnan(b - a) or same_value(a, b, ARITHMETIC_ERROR) else b - a
        for a, b in zip(before, after, strict=True)
    ]


class _Trials:
    def __init__(self, start: Calculation, new: Calculation, figures: Sequence[Bridged], size: int) -> None:
        self._start, self._new = start, new
        self._cells = [figure.new for figure in figures]
        self.start_values = _values(start, self._cells)
        self._scales = [abs(value) or 1.0 for value in _values(new, self._cells)]
        self._spent = 0
        # A formula over a long range costs more than one cell's worth, and ranges grow with the `size` in cells.
        self._overhead = _COST_OF_A_TRIAL + size // 5
        self._most_runs = _PARTS_WHEN_LARGE if size > _LARGE else _MOST_PARTS

    def split(self, causes: list[Cause]) -> Iterator[tuple[list[Cause], _Effects]]:
        """The causes one by one, or as many as the budget allows and the rest in groups, with their effects."""
        order = count()
        pending: list[tuple[float, int, list[Cause], _Effects]] = [(0.0, next(order), causes, [])] if causes else []
        while pending:
            _, _, group, effects = heapq.heappop(pending)
            if effects and (len(group) == 1 or self._spent > _BUDGET):
                yield group, effects
                continue
            for part in _parts(group, self._most_runs):
                effects = self._try(part)
                weight = max(abs(effect) / scale for effect, scale in zip(effects, self._scales, strict=True))
                heapq.heappush(pending, (-weight, next(order), part, effects))

    def _try(self, group: list[Cause]) -> _Effects:
        new = self._new
        cells = (cell for cause in group for cell in cause.undo)
        redo = {cell: (cell not in new.unverified and new.book.formula(cell)) or new.value(cell) for cell in cells}
        trial = self._start.what_if(redo)
        if trial.is_cut_short:
            return [0.0] * len(self._cells)  # its effect is left to the interaction
        # One entry of a lookup table moves few cells, but has all that search the table recomputed.
        self._spent += self._overhead + len(redo) + len(trial.scenario.cells.tasks)
        return _differences(self.start_values, _values(trial, self._cells))


def _parts(group: list[Cause], most_runs: int) -> list[list[Cause]]:
    """A group by sheet, or if it has one sheet by row, or else by cause; in runs of those if there are over a dozen."""
    parts = [[cause] for cause in group]
    if len(group) > _MOST_PARTS:
        for place in (attrgetter("first.sheet"), attrgetter("first.sheet", "first.row")):
            runs = [list(run) for _, run in groupby(group, place)]
            if len(runs) > 1:
                parts = runs
                break
    size = math.ceil(len(parts) / most_runs) if len(parts) > _MOST_PARTS else 1
    return [[cause for part in parts[at : at + size] for cause in part] for at in range(0, len(parts), size)]


def _step(subject: Subject, group: list[Cause]) -> BridgeStep:
    first, last = group[0].first, group[-1].first
    cells = sum(len(cause.undo) for cause in group)
    if len(group) > 1:
        return BridgeStep(f"{len(group):,} changes from {first} to {last}", 0, None, first.sheet, first.cell, cells)
    if group[0].label:
        return BridgeStep(group[0].label, 0, None, first.sheet, first.cell, cells)
    label = subject.label(first) + (f" (with {counted(cells - 1, 'related cell')})" if cells > 1 else "")
    return BridgeStep(label.strip(), 0, subject.key_at(first), first.sheet, first.cell, cells)


def _other_steps(
    structure: Sequence[Structural], old: Calculation, figures: Sequence[Bridged], together: _Effects
) -> list[tuple[BridgeStep, _Effects]]:
    """Steps for what the new layout cannot undo: removed cells, names and settings. `together` is their sum."""
    if not any(together):
        return []
    ends = [figure.old for figure in figures]
    feeding = set(upstream(old, ends))
    suspects = [each for each in structure if each.can_move_results or not feeding.isdisjoint(each.removed)]
    steps = [
        BridgeStep(each.change.label, 0, None, each.change.sheet, each.change.cell, len(each.removed))
        for each in suspects
    ]
    if len(steps) == 1:
        return [(steps[0], together)]
    if 0 < len(steps) <= _MOST_PARTS and all(each.removed for each in suspects):
        emptied = [_values(old.what_if(dict.fromkeys(each.removed)), ends) for each in suspects]
        apart = [_differences(_values(old, ends), values) for values in emptied]
        if all(
            same_value(math.fsum(column), total, METHOD_ERROR) for *column, total in zip(*apart, together, strict=True)
        ):
            return list(zip(steps, apart, strict=True))
    return [(BridgeStep("Other changes of structure, together", 0, cells=sum(step.cells for step in steps)), together)]
