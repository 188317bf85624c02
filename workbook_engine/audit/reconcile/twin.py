"""What one edit does to the figures that matter.

Each is measured alone, against a twin of the workbook that has the baseline's formulas and today's inputs. So no edit
can hide the effect of another, and stored values play no part.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from workbook_engine.audit.reconcile.baseline import Baseline, Deletion, InputChange
from workbook_engine.audit.reconcile.differences import Difference
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation, Changes
from workbook_engine.formula.nodes import Binary, Number
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address
from workbook_engine.grid.values import Scalar
from workbook_engine.whatif.copies import with_contents
from workbook_engine.whatif.impact import PAST_THE_WORK_LIMIT, Effect, effect_between


class Price(NamedTuple):
    """With all else right, the baseline's formula gives `right` in the first cell, and what is there now `given`."""

    effect: Effect
    right: Scalar = None
    given: Scalar = None


class Twin:
    """In `calculation`, and in the changes that `effect_of` is given, cells go by their origins."""

    def __init__(self, baseline: Baseline) -> None:
        self._baseline = baseline

    @cached_property
    def calculation(self) -> Calculation:
        inputs = {change.origin: change.meant for change in self._baseline.input_changes}
        return calculate(with_contents(self._baseline.book, inputs))

    @cached_property
    def _mended(self) -> Calculation:
        """The file with the twin's values in the baseline's cells, in which one formula can be tried by itself."""
        actual = self._baseline.subject.calculation
        right = {address: self.calculation.value(origin) for address, origin in self._baseline.origins.items()}
        return actual.what_if({address: value for address, value in right.items() if value != actual.value(address)})

    def price(self, run: Sequence[Difference]) -> Price:
        values = {each.origin: self._given(each) for each in run}
        first = run[0]
        is_known = first.kind == "missing_line" or None not in values.values()
        effect = self.effect_of(values) if is_known else Effect()
        return Price(effect, self.calculation.value(first.origin), values[first.origin])

    def _given(self, difference: Difference) -> Scalar:
        subject, address = self._baseline.subject, difference.address
        formula = subject.book.formula(address)
        if formula is None or difference.source:
            return subject.calculation.value(address)
        if formula.tree is None or any(address in cycle for cycle in subject.calculation.cycles):
            return None
        return self._mended.evaluate(formula.tree, address)

    def effect_of_inputs(self, changes: Sequence[InputChange]) -> Effect:
        """That of having moved on from the baseline's values, or of holding something other than what is meant."""
        if changes and all(change.kind == "input_changed" for change in changes):
            earlier = {change.origin: self._baseline.book.value(change.origin) for change in changes}
            earlier |= {change.origin: change.earlier for change in changes if change.earlier is not None}
            return self._between(self.calculation.what_if(earlier), self.calculation)
        now = self._baseline.subject.calculation.value
        return self.effect_of({each.origin: now(each.address) for each in changes if each.meant != now(each.address)})

    def effect_of_added(self, cells: Collection[Address], readers: Collection[Address]) -> Effect:
        """What the file's `cells` add to each formula that reads them is added to the same formula in the twin."""
        baseline, without, changes = self._baseline, self._mended.what_if(dict.fromkeys(cells)), {}
        for reader in readers:
            origin = baseline.origins[reader]
            found, expected = baseline.subject.book.formula(reader), baseline.book.formula(origin)
            if found and found.tree and expected and expected.tree:
                new, old = self._mended.evaluate(found.tree, reader), without.evaluate(found.tree, reader)
                if isinstance(new, float) and isinstance(old, float):
                    changes[origin] = Formula(Binary("+", expected.tree, Number(new - old)))
        return self.effect_of(changes)

    def effect_of_deletion(self, deletion: Deletion) -> Effect:
        return self.effect_of(dict.fromkeys(deletion.origins))

    def effect_of(self, changes: Changes) -> Effect:
        return self._between(self.calculation, self.calculation.what_if(changes)) if changes else Effect()

    def effect_of_all(self) -> Effect:
        baseline = self._baseline
        places = [baseline.places.get(figure.address) for figure in baseline.figures]
        actual = [baseline.subject.calculation.value(address) if address else None for address in places]
        return effect_between(baseline.figures, self._figures(self.calculation), actual)

    def _between(self, before: Calculation, after: Calculation) -> Effect:
        if before.is_cut_short or after.is_cut_short:
            return PAST_THE_WORK_LIMIT
        return effect_between(self._baseline.figures, self._figures(before), self._figures(after))

    def _figures(self, calculation: Calculation) -> list[Scalar]:
        return [calculation.value(figure.address) for figure in self._baseline.figures]
