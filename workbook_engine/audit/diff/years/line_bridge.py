"""A bridge by line: a figure's formula is followed down in both years, as far as the lines that a reader would name."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from workbook_engine.audit.diff.changes import ROUNDING, BridgeStep
from workbook_engine.audit.diff.figures import Bridged
from workbook_engine.audit.diff.years.lines import line_label, setting_of
from workbook_engine.audit.diff.years.matching import LinePair, OperationPairs, Year, pair_lines, pair_operations
from workbook_engine.audit.diff.years.sharing import fair_slopes
from workbook_engine.audit.diff.years.terms import LIMIT, OVERRIDE, TYPED, Amount, Operation, Terms
from workbook_engine.grid.address import Address
from workbook_engine.grid.sameness import ARITHMETIC_ERROR, METHOD_ERROR
from workbook_engine.layout.language.model import Line

# With fewer lines than this a bridge says too little, so the largest is opened.
_FEWEST_LINES = 4
_DEEPEST = 20
_REWRITTEN = "Rewritten"
_BEFORE_A_LABEL = {
    LIMIT: "Effect of the limit on",
    TYPED: "Number typed in the formula of",
    OVERRIDE: "Override of",
    _REWRITTEN: "Change in the formula of",
}


class _Part(NamedTuple):
    """What a step stands for: a line, or an amount such as rounding."""

    name: str
    is_line: bool = True


_Effects = dict[_Part, float]


def line_steps(old: Year, new: Year, figure: Bridged, earlier: Sequence[Bridged]) -> list[BridgeStep] | None:
    """The steps of a figure, or None if its formulas cannot be followed. Each `earlier` figure stays one step."""
    walk = _Walk(old, new, closed={new.line({each.new: 1}) for each in earlier if each != figure})
    whole = LinePair({figure.old: 1.0}, {figure.new: 1.0})
    while (effects := walk.start(whole)) is not None:
        lines = [part for part in effects if part.is_line]
        unopened = [part for part in lines if part.name in walk.named - walk.wanted]
        if len(lines) >= _FEWEST_LINES or not unopened:
            noise = ARITHMETIC_ERROR * max(abs(old.total(whole.old)), abs(new.total(whole.new)))
            return walk.steps({part: each for part, each in effects.items() if abs(each) > noise}, figure)
        walk.wanted.add(max(unopened, key=lambda part: abs(effects[part])).name)
    return None


class _Walk:
    """`closed` lines are never opened. `named` ones read well as one step, and are opened only if `wanted`."""

    def __init__(self, old: Year, new: Year, closed: set[str]) -> None:
        self._old, self._new, self._closed = old, new, closed
        self.named: set[str] = set()
        self.wanted: set[str] = set()
        self._amounts: dict[_Part, BridgeStep] = {}
        self._lines: dict[_Part, tuple[set[Address], set[Address]]] = defaultdict(lambda: (set(), set()))
        self._path: dict[str, Address] = {}
        self._known: dict[object, _Effects | None] = {}

    def start(self, figure: LinePair) -> _Effects | None:
        self._known.clear()
        return self._opened(figure, is_addend=False)

    def steps(self, effects: _Effects, figure: Bridged) -> list[BridgeStep]:
        steps = {part: self._step(part, figure) if part.is_line else self._amounts[part] for part in effects}
        uses = Counter(step.label for step in steps.values())
        for part, step in steps.items():
            if part.is_line and uses[step.label] > 1:
                year, cells = self._latest(part)
                steps[part] = replace(step, label=f"{setting_of(year.subject, cells[0])}: {step.label}")
        return [replace(step, effect=effects[part]) for part, step in steps.items()]

    def _latest(self, part: _Part) -> tuple[Year, list[Address]]:
        olds, news = self._lines[part]
        return (self._new, sorted(news)) if news else (self._old, sorted(olds))

    def _step(self, part: _Part, figure: Bridged) -> BridgeStep:
        """A line's label and place. It may have been reached once for each of its months."""
        olds, news = self._lines[part]
        year, cells = self._latest(part)
        label = line_label(year.subject, cells, beside=figure.new if news else figure.old)
        label += " (new)" if not olds else "" if news else " (dropped)"
        if max(len(olds), len(news)) > 1:
            return BridgeStep(label, 0, None, cells[0].sheet, cells[0].cell, len(cells))
        old, new = self._old.as_calculated(olds), self._new.as_calculated(news)
        return BridgeStep(label, 0, year.subject.key_at(cells[0]), cells[0].sheet, cells[0].cell, 1, old, new)

    def _line(self, pair: LinePair, *, is_addend: bool, is_divisor: bool) -> _Effects:
        if pair.old and pair.new and not is_divisor:
            key = (tuple(pair.old.items()), tuple(pair.new.items()), is_addend)
            if key not in self._known:
                self._known[key] = self._opened(pair, is_addend)
            if (effects := self._known[key]) is not None:
                return effects
        part = self._part(pair)
        effects = defaultdict(float, {part: self._new.total(pair.new) - self._old.total(pair.old)})
        for year, cells, sign in ((self._new, pair.new, 1), (self._old, pair.old, -1)):
            for amount, value in year.overrides(cells).items():
                effects[self._amount(year, amount)] += sign * value
                effects[part] -= sign * value
        return effects

    def _part(self, pair: LinePair) -> _Part:
        part = _Part(self._new.line(pair.new) if pair.new else self._old.line(pair.old))
        olds, news = self._lines[part]
        olds.update(pair.old)
        news.update(pair.new)
        return part

    def _opened(self, pair: LinePair, is_addend: bool) -> _Effects | None:
        """The effects of the lines that make up a line, or None if it is to be one step."""
        line, is_top = self._new.line(pair.new), not self._path
        if (line in self._closed and not is_top) or line in self._path or len(self._path) > _DEEPEST:
            return None
        before, after = self._old.opened(pair.old), self._new.opened(pair.new)
        if before is None or after is None:
            return None
        if not is_top and line not in self.wanted and self._reads_as_one(pair, after, is_addend):
            self.named.add(line)
            return None
        if is_top and _is_copy(after):
            self.wanted.update(self._new.lines(after))
        self._path[line] = min(pair.new)
        effects = self._terms(before, after, is_divisor=False)
        del self._path[line]
        # A line that only repeats another has the name that the reader meets first.
        return None if effects is not None and len(effects) == 1 and not is_top else effects

    def _reads_as_one(self, pair: LinePair, terms: Terms, is_addend: bool) -> bool:
        """Whether a line is brought from another page, or is an item in a list with a calculation of its own."""
        cell = self._new.subject.declared(min(pair.new))
        if _is_copy(terms):
            return min(terms.cells).sheet != min(pair.new).sheet
        is_subtotal = cell is not None and isinstance(cell.line, Line) and cell.line.style in ("subtotal", "total")
        return is_addend and bool(terms.operations) and not is_subtotal

    def _terms(self, before: Terms, after: Terms, *, is_divisor: bool) -> _Effects | None:
        """None if the two years calculate in ways that have too little in common."""
        before = self._old.without_new_subtotals(before, set(self._new.lines(after)))
        after = self._new.without_new_subtotals(after, set(self._old.lines(before)))
        pairs = pair_lines(self._old, before, self._new, after)
        operations = pair_operations(self._old, before, self._new, after)
        share_nothing = not operations.both and not any(pair.old and pair.new for pair in pairs)
        if share_nothing and (pairs or before.operations or after.operations):
            return None
        effects: _Effects = defaultdict(float)
        for pair in pairs:
            _add(effects, self._line(pair.evenly_weighted(), is_addend=len(pairs) > 1, is_divisor=is_divisor), 1.0)
        _add(effects, self._lone(before, after, operations), 1.0)
        for old, new in operations.both:
            if (shares := self._operation(old, new, is_divisor)) is None:
                return None
            _add(effects, shares, 1.0)
        for year, terms, sign in ((self._new, after, 1), (self._old, before, -1)):
            for amount, value in terms.amounts.items():
                effects[self._amount(year, amount)] += sign * value
        # What is left comes from a typed multiplier that changed, or a new product of the same lines.
        left = after.value - before.value - math.fsum(effects.values())
        if abs(left) > METHOD_ERROR * max(map(abs, (before.value, after.value, *effects.values()))):
            effects[self._amount(self._new, Amount(_REWRITTEN, next(reversed(self._path.values()))))] += left
        return effects

    def _lone(self, before: Terms, after: Terms, operations: OperationPairs) -> _Effects:
        """A product that only one year has, such as a new class's price times sales, goes by its line's name."""
        effects: _Effects = defaultdict(float)
        sides = (
            (self._new, operations.added, self._old.lines_beneath(before), 1),
            (self._old, operations.dropped, self._new.lines_beneath(after), -1),
        )
        for year, lone, known, sign in sides:
            for operation in lone:
                lines = (each for operand in operation.operands for each in year.lines(operand).items())
                if cells := next((cells for line, cells in lines if line not in known), None):
                    part = self._part(LinePair({}, cells) if sign > 0 else LinePair(cells, {}))
                    effects[part] += sign * operation.value
        return effects

    def _operation(self, old: Operation, new: Operation, is_divisor: bool) -> _Effects | None:
        if (old.name, old.divisors, len(old.operands)) != (new.name, new.divisors, len(new.operands)):
            return None
        olds, news = ([each.value for each in operation.operands] for operation in (old, new))
        slopes = fair_slopes(new.apply, olds, news)
        if slopes is None:
            return None
        effects: _Effects = defaultdict(float)
        for number, (before, after) in enumerate(zip(old.operands, new.operands, strict=True)):
            parts = self._terms(before, after, is_divisor=is_divisor or number in new.divisors)
            if parts is None:
                return None
            _add(effects, parts, slopes[number] * (old.weight + new.weight) / 2)
        return effects

    def _amount(self, year: Year, amount: Amount) -> _Part:
        cell = amount.cell
        if amount.kind == ROUNDING:
            step = BridgeStep(ROUNDING, 0, cells=0)
        else:
            words = _BEFORE_A_LABEL[amount.kind] if amount.is_own_cell else "Effect of"
            step = BridgeStep(f"{words} {year.label({cell: 1})}", 0, year.subject.key_at(cell), cell.sheet, cell.cell)
        part = _Part(ROUNDING if amount.kind == ROUNDING else f"{amount.kind} {year.line({cell: 1})}", is_line=False)
        self._amounts.setdefault(part, step)
        return part


def _is_copy(terms: Terms) -> bool:
    """Whether a formula only repeats one cell, perhaps in other units."""
    return len(terms.cells) == 1 and not terms.operations and all(each.kind == OVERRIDE for each in terms.amounts)


def _add(effects: _Effects, more: _Effects, weight: float) -> None:
    for part, effect in more.items():
        effects[part] += weight * effect
