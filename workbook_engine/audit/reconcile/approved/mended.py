"""What one edit does to the figures that matter, measured in today's workbook with every edit undone.

So lists keep their new entries, and no edit can hide the effect of another. Only what was deleted is measured in the
approved layout. The work is limited to that of so many whole calculations, and an edit past the limit says so.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from workbook_engine.audit.reconcile.approved.baseline import ApprovedBaseline
from workbook_engine.audit.reconcile.approved.core import core_of, reads_anywhere
from workbook_engine.audit.reconcile.approved.mending import Mending
from workbook_engine.audit.reconcile.approved.spaces import AlignedSpaces
from workbook_engine.audit.reconcile.baseline import Deletion, InputChange
from workbook_engine.audit.reconcile.differences import Difference
from workbook_engine.audit.reconcile.twin import Price, Twin
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation, Changes
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address
from workbook_engine.grid.cell_set import CellSet
from workbook_engine.grid.workbook import Workbook
from workbook_engine.subject.outputs import KeyFigure
from workbook_engine.subject.precedents import upstream
from workbook_engine.whatif.copies import Content
from workbook_engine.whatif.impact import PAST_THE_WORK_LIMIT, Effect, effect_between
from workbook_engine.wording.text import counted

_CALCULATIONS_FOR_FAULTS, _CALCULATIONS_FOR_THE_REST = 20, 3
_FOR_A_SMALL_WORKBOOK = 150_000  # formulas evaluated, on top of those
_OPERATIONS_A_FORMULA = 1_000  # so that a few very costly formulas count as many
_LEAST_COST = 20  # of one trial, in formulas evaluated

_PAST_THE_LIMIT = Effect(words="It was not priced, because so much has changed.")
_UNSEEN = "because a formula on the way cannot be recomputed."


@dataclass
class _Allowance:
    left: int

    def spend(self, trial: Calculation) -> Calculation:
        self.left -= _LEAST_COST + max(len(trial.scenario.cells.tasks), trial.operations // _OPERATIONS_A_FORMULA)
        return trial


class Mended(Twin):
    """`figures` are the subject's. `others` holds what belongs in any faulty cells beyond the `differences`."""

    def __init__(
        self,
        baseline: ApprovedBaseline,
        spaces: AlignedSpaces,
        figures: Sequence[KeyFigure],
        differences: Sequence[Difference],
        others: Mapping[Address, Content],
    ) -> None:
        super().__init__(baseline)
        self._places, self._spaces, self._priced = baseline.found, spaces, figures
        self._differences, self._others = differences, others
        self._hidden: dict[Address, set[Address]] = {}
        self._tried_cells = 0
        size = len(baseline.found.new.method)
        self._for_faults = _Allowance(_FOR_A_SMALL_WORKBOOK * 4 + _CALCULATIONS_FOR_FAULTS * size)
        self._for_the_rest = _Allowance(_FOR_A_SMALL_WORKBOOK + _CALCULATIONS_FOR_THE_REST * size)
        self._for_entries = _Allowance(self._for_the_rest.left)

    @cached_property
    def right(self) -> Calculation:
        """Today's workbook as it should be."""
        retyped = {each.address: each.meant for each in self._baseline.input_changes if each.kind != "input_changed"}
        mending = Mending(self._places, self._spaces, lambda origin: self.calculation.value(origin))
        has_lost = len(self._places.places) < len(self._baseline.cells)
        if not (self._differences or self._others or retyped or has_lost):
            return self._places.new.calculation
        return calculate(mending.book(self._differences, {**retyped, **self._others}))

    def price(self, run: Sequence[Difference]) -> Price:
        first = run[0].address
        content = self._as_it_is(first)
        if isinstance(content, Formula):
            content = self.right.evaluate(content.tree, first) if content.tree else None
        return Price(self.effect_of_faults([each.address for each in run]), self.right.value(first), content)

    def effect_of_faults(self, cells: Sequence[Address]) -> Effect:
        """That of letting the cells hold what they do today."""
        looped = {cell for cycle in self._places.new.calculation.cycles for cell in cycle}
        if not self._places.new.book.iteration and looped.intersection(cells):
            return Effect()
        return self._effect({cell: self._as_it_is(cell) for cell in cells}, self._for_faults)

    def _as_it_is(self, cell: Address) -> Content:
        """A trial cannot make an array formula or undo one, so there the cell's value is used."""
        new, sheet = self._places.new, self._places.new.book.sheets[cell.sheet]
        blocks = sheet.arrays.get(cell.position), self.right.book.sheets[cell.sheet].arrays.get(cell.position)
        is_plain = blocks[0] == blocks[1] and not (blocks[0] and blocks[0].area.size > 1)
        formula = new.book.formula(cell)
        return (
            formula if formula and is_plain and cell.position not in sheet.data_tables else new.calculation.value(cell)
        )

    def effect_of_inputs(self, changes: Sequence[InputChange]) -> Effect:
        if any(change.kind != "input_changed" for change in changes):
            return self.effect_of_faults([change.address for change in changes])
        earlier = {change.address: self._places.old.calculation.value(change.origin) for change in changes}
        return self._effect(earlier, self._for_the_rest, undoes=True)

    def effect_of_exchange(self, meant: Changes) -> Effect:
        """That of inputs standing in one another's cells. `meant` holds what belongs in each."""
        return self._effect(meant, self._for_faults, undoes=True)

    def effect_of_added(self, cells: Collection[Address], readers: Collection[Address]) -> Effect:
        return self._effect(dict.fromkeys(cells), self._for_faults, undoes=True)

    def effect_of_entries(self, cells: Collection[Address]) -> Effect:
        """That of entries that a list has gained. They are routine, and a long list may have thousands."""
        return self._effect(dict.fromkeys(cells), self._for_entries, undoes=True)

    def effect_of_deletion(self, deletion: Deletion) -> Effect:
        allowance = self._for_faults if deletion.severity == "error" else self._for_entries
        return self._in_the_approved_layout(dict.fromkeys(deletion.origins), allowance)

    def effect_of(self, changes: Changes) -> Effect:
        return self._in_the_approved_layout(changes, self._for_faults)

    def _in_the_approved_layout(self, changes: Changes, allowance: _Allowance) -> Effect:
        if allowance.left <= 0:
            return _PAST_THE_LIMIT
        return self._between(self.calculation, allowance.spend(self.calculation.what_if(changes)))

    def effect_since(self, book: Workbook) -> Effect:
        """That of having moved on from a copy of the `right` workbook with other names, links or settings."""
        if self._for_faults.left <= 0:
            return _PAST_THE_LIMIT
        return _compared(self._priced, self._for_faults.spend(calculate(book)), self.right)

    def _effect(self, changes: Changes, allowance: _Allowance, *, undoes: bool = False) -> Effect:
        if not (self._priced and changes):
            return Effect()
        figures = [figure for figure in self._priced if not self._is_hidden(figure, changes)]
        if not figures:
            return Effect(words=f"It was not priced, {_UNSEEN}")
        effect = self._tried(figures, changes, allowance, undoes)
        if (unseen := len(self._priced) - len(figures)) and effect not in (_PAST_THE_LIMIT, PAST_THE_WORK_LIMIT):
            words = effect.words.replace("no headline figure", "no other headline figure")
            return Effect(effect.impact, f"It was not priced in {counted(unseen, 'figure')}, {_UNSEEN} {words}")
        return effect

    def _tried(self, figures: Sequence[KeyFigure], changes: Changes, allowance: _Allowance, undoes: bool) -> Effect:
        # The cells that feed the figures are known only if they are filled.
        if not any(cell in self._feeding or self.right.value(cell) is None for cell in changes):
            return _compared(figures, self.right, self.right)
        if allowance.left <= 0:
            return _PAST_THE_LIMIT
        trial = allowance.spend(self._stage(changes).what_if(changes))
        self._tried_cells += len(trial.scenario.cells.tasks)
        return _compared(figures, trial, self.right) if undoes else _compared(figures, self.right, trial)

    def _stage(self, changes: Changes) -> Calculation:
        """The core costs a calculation of its own, so it is made only once the trials have cost as much."""
        if self._tried_cells < len(self._places.new.method) or self._core is None:
            return self.right
        formulas = {cell: content for cell, content in changes.items() if isinstance(content, Formula)}
        areas = (area for cell in formulas for area in self._places.new.calculation.precedents(cell))
        leaves_the_core = reads_anywhere(formulas.values()) or any(map(self._outside_the_core.count, areas))
        return self.right if leaves_the_core else self._core

    @cached_property
    def _core(self) -> Calculation | None:
        return core_of(self.right, self._feeding)

    @cached_property
    def _outside_the_core(self) -> CellSet:
        return CellSet.of(cell for cell, _ in self.right.book.formula_cells() if cell not in self._feeding)

    @cached_property
    def _feeding(self) -> set[Address]:
        return set(upstream(self.right, [figure.address for figure in self._priced]))

    def _is_hidden(self, figure: KeyFigure, changes: Changes) -> bool:
        """Whether a change reaches a figure through a formula that cannot be recomputed, and so keeps its value."""
        if not self._unverified:
            return False
        if figure.address not in self._hidden:
            on_the_way = self._unverified.intersection(upstream(self.right, [figure.address]))
            self._hidden[figure.address] = set(upstream(self.right, sorted(on_the_way)))
        return not self._hidden[figure.address].isdisjoint(changes)

    @cached_property
    def _unverified(self) -> set[Address]:
        return self._feeding.intersection([*self.right.unverified, *self._places.new.calculation.unverified])


def _compared(figures: Sequence[KeyFigure], before: Calculation, after: Calculation) -> Effect:
    if before.is_cut_short or after.is_cut_short:
        return PAST_THE_WORK_LIMIT
    return effect_between(figures, *([each.value(figure.address) for figure in figures] for each in (before, after)))
