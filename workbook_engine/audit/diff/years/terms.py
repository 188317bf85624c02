"""A formula read as a sum of terms.

Rounding and limits are terms too: `ROUND(x, 2)` is x plus its rounding, and `MIN(x, cap)` is x less what the cap holds
back. So two formulas can be compared even if only one of them is rounded, limited or guarded.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple

from workbook_engine.audit.diff.changes import ROUNDING
from workbook_engine.calc.results import Calculation
from workbook_engine.formula.nodes import Binary, Call, CellRef, Name, Node, Number, RangeRef, Unary, children, walk
from workbook_engine.grid.address import Address
from workbook_engine.grid.sameness import METHOD_ERROR
from workbook_engine.subject.precedents import FilledCells

TYPED, LIMIT, OVERRIDE = "Typed", "Limit", "Override"
_ENOUGH_CELLS = 200
_ROUNDERS = {"ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC", "INT", "MROUND", "CEILING", "FLOOR"}
_Reference = CellRef | RangeRef | Name


class Amount(NamedTuple):
    """A term that no cell holds, such as ROUNDING or an OVERRIDE. `cell` is the limit's, or else the formula's."""

    kind: str
    cell: Address
    is_own_cell: bool = True


class Operation(NamedTuple):
    """A term that is no sum, such as a product. `apply` gives its value for any values of the operands, or NaN."""

    weight: float
    name: str
    operands: list[Terms]
    apply: Callable[[Sequence[float]], float]
    divisors: frozenset[int] = frozenset()

    @property
    def value(self) -> float:
        return self.weight * self.apply([each.value for each in self.operands])


@dataclass
class Terms:
    """`value` is the sum of the `cells` by their weights, the `amounts`, and the `operations`."""

    value: float = 0.0
    cells: dict[Address, float] = field(default_factory=lambda: defaultdict(float))
    amounts: dict[Amount, float] = field(default_factory=lambda: defaultdict(float))
    operations: list[Operation] = field(default_factory=list)

    def add(self, other: Terms, weight: float) -> None:
        self.value += weight * other.value
        for cell, each in other.cells.items():
            self.cells[cell] += weight * each
        for amount, each in other.amounts.items():
            self.amounts[amount] += weight * each
        self.operations += [each._replace(weight=weight * each.weight) for each in other.operations]


class _Unreadable(Exception):
    """A formula works on text, or on ranges in a way that no sum of terms describes."""


class TermReader:
    """Reads the formulas of one workbook. `replaced` gives the formula that an override took the place of."""

    def __init__(self, calculation: Calculation, replaced: Callable[[Address], Node | None]) -> None:
        self._calculation, self._replaced = calculation, replaced
        self._filled = FilledCells(calculation)
        self.of = cache(self._of)

    def number(self, cell: Address) -> float:
        value = self._calculation.value(cell)
        return value if isinstance(value, float) else 0.0

    def _of(self, cell: Address) -> Terms | None:
        """The terms of a cell's formula. None if it has none, or if they do not add up to its value."""
        formula, replaced = self._calculation.book.formula(cell), self._replaced(cell)
        tree = replaced or (formula.tree if formula else None)
        if tree is None or cell in self._calculation.unverified:
            return None
        try:
            terms = self._read(tree, cell)
        except (_Unreadable, RecursionError):
            return None
        if replaced:
            terms.amounts[Amount(OVERRIDE, cell)] = self.number(cell) - terms.value
            terms.value = self.number(cell)
        largest = max((abs(self.number(each) * weight) for each, weight in terms.cells.items()), default=0.0)
        adds_up = math.isclose(terms.value, self.number(cell), rel_tol=METHOD_ERROR, abs_tol=largest * METHOD_ERROR)
        return terms if adds_up else None

    def _read(self, node: Node, at: Address) -> Terms:
        if not any(isinstance(each, _Reference) for each in walk(node)):
            value = self._value(node, at)
            return Terms(value, amounts=defaultdict(float, {Amount(TYPED, at): value}))
        match node:
            case CellRef() | RangeRef() | Name():
                return self._cells(self._within(node, at))
            case Unary("+" | "-" | "%" as sign, operand):
                return _sum([(self._read(operand, at), {"+": 1.0, "-": -1.0, "%": 0.01}[sign])])
            case Binary("+" | "-"):
                return _sum([(self._read(each, at), sign) for each, sign in _chain(node, "+", "-")])
            case Binary("*" | "/"):
                return _product([(self._read(each, at), power) for each, power in _chain(node, "*", "/")])
            case Call():
                return self._call(node, at)
        return self._function(node, at)

    def _call(self, node: Call, at: Address) -> Terms:
        arguments = node.arguments
        has_range = any(isinstance(each, RangeRef) for each in arguments)
        if node.name == "SUM":
            return _sum([(self._read(each, at), 1.0) for each in arguments])
        if node.name == "AVERAGE" and len(arguments) == 1 and has_range:
            cells = [
                each for each in self._within(arguments[0], at) if isinstance(self._calculation.value(each), float)
            ]
            return _sum([(self._cells([cell]), 1 / len(cells)) for cell in cells])
        if node.name == "SUMPRODUCT" and all(isinstance(each, RangeRef) for each in arguments):
            return self._sum_of_products(arguments, at)
        if node.name in _ROUNDERS:
            return self._with_rest(node, arguments[0], at, Amount(ROUNDING, at))
        if node.name in ("MIN", "MAX") and not has_range:
            return self._limited(node, arguments, at)
        if node.name == "IF" and len(arguments) == 3:
            test, *branches = arguments
            if isinstance(test, Binary) and {test.left, test.right} == set(branches):
                return self._limited(node, branches, at)
            return self._read(branches[0 if self._calculation.evaluate(test, at) else 1], at)
        if node.name == "IFERROR":
            is_sound = isinstance(self._calculation.evaluate(arguments[0], at), float)
            return self._read(arguments[0 if is_sound else -1], at)
        return self._function(node, at)

    def _sum_of_products(self, ranges: Sequence[Node], at: Address) -> Terms:
        columns = [self._within(each, at) for each in ranges]
        if len(set(map(len, columns))) > 1:
            raise _Unreadable
        rows = zip(*columns, strict=True)
        return _sum([(_product([(self._cells([cell]), 1) for cell in row]), 1.0) for row in rows])

    def _limited(self, node: Node, choices: Sequence[Node], at: Address) -> Terms:
        """The choice that rests on the most cells is the amount, and the others are its limits."""
        main = max(choices, key=lambda choice: self._cells_beneath(self._named(choice, at)))
        limits = {cell for choice in choices if choice is not main for cell in self._named(choice, at)}
        rest = Amount(LIMIT, limits.pop(), is_own_cell=False) if len(limits) == 1 else Amount(LIMIT, at)
        return self._with_rest(node, main, at, rest)

    def _cells_beneath(self, cells: list[Address]) -> int:
        """How many cells these rest on, counted no further than it takes to tell an amount from its limit."""
        seen, pending = set(cells), list(cells)
        while pending and len(seen) < _ENOUGH_CELLS:
            areas = self._calculation.precedents(pending.pop())
            found = {cell for area in areas for cell in self._filled.within(area)} - seen
            seen |= found
            pending += sorted(found)
        return min(len(seen), _ENOUGH_CELLS)

    def _with_rest(self, node: Node, main: Node, at: Address, rest: Amount) -> Terms:
        terms, value = self._read(main, at), self._value(node, at)
        terms.amounts[rest] += value - terms.value
        terms.value = value
        return terms

    def _function(self, node: Node, at: Address) -> Terms:
        """Any other function of single numbers, such as a power or PMT."""
        if not isinstance(node, Call | Binary) or any(isinstance(each, RangeRef) for each in children(node)):
            raise _Unreadable

        def apply(values: Sequence[float]) -> float:
            numbers = tuple(map(Number, values))
            trial = (
                Call(node.name, numbers) if isinstance(node, Call) else Binary(node.operator, numbers[0], numbers[1])
            )
            result = self._calculation.evaluate(trial, at)
            return float(result) if isinstance(result, float | bool) else math.nan

        operands = [self._read(each, at) for each in children(node)]
        name = node.name if isinstance(node, Call) else node.operator
        return Terms(apply([each.value for each in operands]), operations=[Operation(1.0, name, operands, apply)])

    def _cells(self, cells: list[Address]) -> Terms:
        return Terms(math.fsum(map(self.number, cells)), defaultdict(float, dict.fromkeys(cells, 1.0)))

    def _within(self, reference: Node, at: Address) -> list[Address]:
        area = self._calculation.book.area(reference, at)
        if area is None:
            raise _Unreadable
        return [area.first] if area.size == 1 else self._filled.within(area)

    def _named(self, node: Node, at: Address) -> list[Address]:
        return [cell for each in walk(node) if isinstance(each, _Reference) for cell in self._within(each, at)]

    def _value(self, node: Node, at: Address) -> float:
        value = node.value if isinstance(node, Number) else self._calculation.evaluate(node, at)
        if not isinstance(value, float):
            raise _Unreadable
        return value


def _chain(node: Node, direct: str, inverse: str) -> Iterator[tuple[Node, int]]:
    """The operands of `a + b - c`, or of `a * b / c`, from left to right. Those that are taken away come with -1."""
    pending = [(node, 1)]
    while pending:
        node, sign = pending.pop()
        if isinstance(node, Binary) and node.operator in (direct, inverse):
            pending += (node.right, sign if node.operator == direct else -sign), (node.left, sign)
        else:
            yield node, sign


def _sum(parts: list[tuple[Terms, float]]) -> Terms:
    total = Terms()
    for terms, weight in parts:
        total.add(terms, weight)
    return total


def _product(factors: list[tuple[Terms, int]]) -> Terms:
    """Factors with their powers, 1 or -1. Typed numbers, such as the 100 that makes cents, only weigh the rest."""
    typed = [(terms, power) for terms, power in factors if not (terms.cells or terms.operations)]
    others = [(terms, power) for terms, power in factors if terms.cells or terms.operations]
    weight = _multiplied([power for _, power in typed], [terms.value for terms, _ in typed])
    operands, powers = [terms for terms, _ in others], [power for _, power in others]
    if powers == [1]:
        return _sum([(operands[0], weight)])
    apply = partial(_multiplied, powers)
    divisors = frozenset(number for number, power in enumerate(powers) if power < 0)
    value = weight * apply([each.value for each in operands])
    return Terms(value, operations=[Operation(weight, "*", operands, apply, divisors)])


def _multiplied(powers: Sequence[int], values: Sequence[float]) -> float:
    pairs = zip(values, powers, strict=True)
    return math.prod(value if power > 0 else 1 / value if value else math.nan for value, power in pairs)
