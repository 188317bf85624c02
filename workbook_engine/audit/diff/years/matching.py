"""Pairing the lines that an old formula adds up with those of the new."""

from __future__ import annotations

from bisect import insort
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from workbook_engine.audit.diff.years.lines import line_label, line_of, timeless_label
from workbook_engine.audit.diff.years.overrides import Overrides
from workbook_engine.audit.diff.years.terms import OVERRIDE, Amount, Operation, TermReader, Terms
from workbook_engine.calc.results import Calculation
from workbook_engine.grid.address import Address
from workbook_engine.subject.subject import Subject

# Cells of one line, each with the weight that it has in a sum.
Weighted = Mapping[Address, float]


class LinePair(NamedTuple):
    """A line in both years. One side is empty if that year lacks it."""

    old: Weighted
    new: Weighted

    def evenly_weighted(self) -> LinePair:
        """If a formula multiplies the line by another number than it did, the pair with the mean of the two."""
        olds, news = set(self.old.values()), set(self.new.values())
        if olds == news or len(olds) != 1 or len(news) != 1 or len(self.old) != len(self.new):
            return self
        mean = (olds.pop() + news.pop()) / 2
        return LinePair(dict.fromkeys(self.old, mean), dict.fromkeys(self.new, mean))


class Year:
    """One of the two workbooks."""

    def __init__(self, subject: Subject, calculation: Calculation) -> None:
        self.subject, self._reader = subject, TermReader(calculation, Overrides(subject).replaced_formula)

    def line(self, cells: Weighted) -> str:
        return line_of(self.subject, next(iter(cells)))

    def label(self, cells: Weighted) -> str:
        return line_label(self.subject, list(cells))

    def total(self, cells: Weighted) -> float:
        return sum(weight * self._reader.number(cell) for cell, weight in cells.items())

    def overrides(self, cells: Weighted) -> dict[Amount, float]:
        """What typing over any of these cells added to their sum."""
        found = {}
        for cell, weight in cells.items():
            terms, amount = self._reader.of(cell), Amount(OVERRIDE, cell)
            if terms and amount in terms.amounts:
                found[amount] = weight * terms.amounts[amount]
        return found

    def as_calculated(self, cells: Collection[Address]) -> float | None:
        """The sum of some cells, but for any overrides, which are steps of their own. None if there are no cells."""
        whole = dict.fromkeys(cells, 1.0)
        return self.total(whole) - sum(self.overrides(whole).values()) if cells else None

    def lines_beneath(self, terms: Terms) -> set[str]:
        """The lines that some terms add up, and those in their products."""
        operands = (operand for operation in terms.operations for operand in operation.operands)
        return set(self.lines(terms)).union(*map(self.lines_beneath, operands))

    def lines(self, terms: Terms) -> dict[str, Weighted]:
        lines: dict[str, dict[Address, float]] = defaultdict(dict)
        for cell, weight in terms.cells.items():
            lines[line_of(self.subject, cell)][cell] = weight
        return dict(lines)

    def opened(self, cells: Weighted) -> Terms | None:
        """Some cells of a line in terms of other lines. None if any of them is typed, or cannot be read as terms."""
        line, total, pending = self.line(cells), Terms(), dict(cells)
        order = sorted(pending)
        done: set[Address] = set()
        while order:
            # Totals and later periods come first, so that a running balance is read once from its end.
            cell = order.pop()
            weight, terms = pending.pop(cell), self._reader.of(cell)
            if terms is None or cell in done:
                return None
            done.add(cell)
            total.add(terms, weight)
            for own in [each for each in terms.cells if line_of(self.subject, each) == line]:
                if own not in pending:
                    insort(order, own)
                pending[own] = pending.get(own, 0.0) + total.cells.pop(own)
        total.value = self.total(cells)
        return total

    def without_new_subtotals(self, terms: Terms, others: set[str]) -> Terms:
        """The terms, with the parts of any subtotal in its place if the other year adds those parts directly."""
        result = Terms()
        result.add(terms, 1.0)
        lines = self.lines(terms)
        for cells in (lines[line] for line in lines if line not in others and others - lines.keys()):
            parts = self.opened(cells)
            if parts and not parts.operations and self.lines(parts).keys() & (others - lines.keys()):
                for cell in cells:
                    del result.cells[cell]
                result.add(parts, 1.0)
        result.value = terms.value
        return result


def pair_lines(old: Year, before: Terms, new: Year, after: Terms) -> list[LinePair]:
    """Lines pair by key, and those left over by label, as on the pages of two periods."""
    olds, news = old.lines(before), new.lines(after)
    by_label = {timeless_label(old.subject, min(cells)): line for line, cells in olds.items() if line not in news}
    pairs = [
        LinePair(
            olds.pop(line if line in olds else by_label.get(timeless_label(new.subject, min(cells)), ""), {}), cells
        )
        for line, cells in news.items()
    ]
    return pairs + [LinePair(cells, {}) for cells in olds.values()]


class OperationPairs(NamedTuple):
    both: list[tuple[Operation, Operation]]
    dropped: list[Operation]
    added: list[Operation]


def pair_operations(old: Year, before: Terms, new: Year, after: Terms) -> OperationPairs:
    """Operations on the same lines pair. The rest pair in order, unless they are for lines that came or went."""
    olds, news = _by_lines(old, before), _by_lines(new, after)
    both = [pair for lines, some in news.items() for pair in zip(olds.get(lines, ()), some, strict=False)]
    dropped = [each for lines, some in olds.items() for each in some[len(news.get(lines, ())) :]]
    added = [each for lines, some in news.items() for each in some[len(olds.get(lines, ())) :]]
    if len(dropped) == len(added):
        rest = list(zip(dropped, added, strict=True))
        if not both or all(_are_alike(old, was, new, now) for was, now in rest):
            return OperationPairs([*both, *rest], [], [])
    return OperationPairs(both, dropped, added)


def _are_alike(old: Year, before: Operation, new: Year, after: Operation) -> bool:
    """Whether each operand still has one of its lines, or has none in either year."""
    return len(before.operands) == len(after.operands) and all(
        not (was.cells or now.cells) or any(pair.old and pair.new for pair in pair_lines(old, was, new, now))
        for was, now in zip(before.operands, after.operands, strict=True)
    )


def _by_lines(year: Year, terms: Terms) -> dict[tuple[str, ...], list[Operation]]:
    operations = defaultdict(list)
    for operation in terms.operations:
        operations[tuple(line for each in operation.operands for line in year.lines(each))].append(operation)
    return dict(operations)
