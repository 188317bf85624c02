"""Results that wait for their inputs, so that a workbook still to be filled in shows no #DIV/0!.

Such a result is `IF(COUNTA(inputs)<12,0,formula)`. Once those inputs are typed, any error in it shows.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from functools import cache

from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation
from workbook_engine.formula.nodes import Binary, Call, CellRef, Coord, Node, Number, RangeRef, Scope, Text
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address
from workbook_engine.grid.values import CellError
from workbook_engine.layout.placing.faults import precedent_cells, where_it_starts
from workbook_engine.layout.placing.input_proofs import runs_of
from workbook_engine.layout.placing.plan import PlacedCell, Plan

_MOST_AWAITED = 24  # inputs; the nearest are taken, to keep a formula short
_NOTE_TO_COME = "This note waits for its inputs."


def wait_for_inputs(plan: Plan, calculation: Calculation) -> tuple[dict[str, list[str]], Calculation]:
    """Change the formulas that fail for want of inputs. Returns the keys that each awaits, and the new results."""
    cells = {cell.address: cell for cell in plan.cells.values()}
    empty = {address: cell.key for address, cell in cells.items() if cell.required and plan.book.value(address) is None}
    awaited: dict[str, list[str]] = {}
    # A result of 0 may be the divisor of the next.
    while empty and (more := _awaited(calculation, cells, empty)):
        make_wait(plan, more)
        awaited |= more
        calculation = calculate(plan.book)
    return awaited, calculation


def make_wait(plan: Plan, awaited: Mapping[str, Sequence[str]]) -> None:
    """Only required inputs are awaited, so that no record can excuse a wrong formula in a complete workbook."""
    for key, keys in awaited.items():
        cell = plan.cells.get(key)
        inputs = [plan.cells[each] for each in dict.fromkeys(keys) if each in plan.cells and plan.cells[each].required]
        if cell and inputs and (formula := plan.book.formula(cell.address)) and formula.tree:
            typed = Call("COUNTA", tuple(_reference(run, cell.address) for run in runs_of(inputs)))
            meanwhile = Number(0.0) if cell.block else Text(_NOTE_TO_COME)
            waiting = Call("IF", (Binary("<", typed, Number(float(len(inputs)))), meanwhile, formula.tree))
            plan.book.sheets[cell.address.sheet].formulas[cell.address.position] = Formula(waiting)
            cell.plain_formula = formula


def _awaited(
    calculation: Calculation, cells: Mapping[Address, PlacedCell], empty: Mapping[Address, str]
) -> dict[str, list[str]]:
    @cache
    def nearest_empty(starts: tuple[Address, ...]) -> list[str]:
        found: list[str] = []
        queue, seen = deque(starts), set(starts)
        while queue and len(found) < _MOST_AWAITED:
            if (address := queue.popleft()) in empty:
                found.append(empty[address])
            behind = [each for each in read_by(address) if each not in seen]
            seen.update(behind)
            queue += behind
        return found

    @cache
    def read_by(address: Address) -> tuple[Address, ...]:
        blank = (each for area in calculation.precedents(address) for each in empty if area.holds(each))
        return tuple(dict.fromkeys([*blank, *precedent_cells(address, calculation)]))

    broken = {address for address in cells if isinstance(calculation.value(address), CellError)}
    awaited = {}
    for address in sorted(where_it_starts(broken, calculation)):
        zeros = tuple(each for each in read_by(address) if not calculation.value(each))
        if not cells[address].plain_formula and (keys := nearest_empty(zeros) or nearest_empty(read_by(address))):
            awaited[cells[address].key] = keys
    return awaited


def _reference(run: list[PlacedCell], reader: Address) -> Node:
    first, last = run[0].address, run[-1].address
    scope = None if first.sheet == reader.sheet else Scope(first.sheet)
    rows = Coord(first.row, True), Coord(last.row, True)
    columns = Coord(first.column, True), Coord(last.column, True)
    return CellRef(rows[0], columns[0], scope) if first == last else RangeRef(rows, columns, scope)
