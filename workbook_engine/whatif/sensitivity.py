"""The inputs that move a figure most. Each is raised by 1% in a copy of the workbook that does not round."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation
from workbook_engine.formula.nodes import Call, Node, transform, walk
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address
from workbook_engine.grid.number_format import is_date_format
from workbook_engine.grid.sameness import FORMULA_ERROR, same_value
from workbook_engine.subject.precedents import is_derived, upstream
from workbook_engine.subject.subject import Subject
from workbook_engine.whatif.copies import with_only
from workbook_engine.whatif.slopes import estimate_slopes

_RISE = 0.01
_NUDGE = 1e-9
_MOST_DRIVERS = 20
# Inputs are measured until about this many formulas have been evaluated, but never fewer than _FEWEST_MEASURED.
_WORK, _FEWEST_MEASURED = 300_000, 5
_READS_A_FORMULA = 5  # reading this many cells of a range costs about as much as a formula
_ROUNDING = ("ROUND", "ROUNDUP", "ROUNDDOWN", "MROUND", "TRUNC", "CEILING", "FLOOR")


@dataclass(frozen=True)
class Driver:
    """An input. `effect` is the change in the traced figure, before rounding, when it alone is 1% larger."""

    sheet: str
    cell: str
    key: str | None
    label: str
    value: float
    shown: str
    source: str
    effect: float


class Ranking(NamedTuple):
    drivers: tuple[Driver, ...] = ()
    inputs: int = 0
    notices: tuple[str, ...] = ()


def rank_inputs(subject: Subject, target: Address) -> Ranking:
    calculation = subject.calculation
    if not is_derived(calculation, target):
        return Ranking()
    order = upstream(calculation, [target])
    formulas = [cell for cell in order if is_derived(calculation, cell)]
    inputs = {
        cell: value
        for cell in order
        if isinstance(value := calculation.value(cell), float) and not is_derived(calculation, cell)
    }
    if not isinstance(calculation.value(target), float):
        return Ranking(inputs=len(inputs))
    amounts = [cell for cell, value in inputs.items() if value and not is_date_format(subject.number_format(cell))]
    notices = []
    affordable = max(_WORK // (len(formulas) + len(order) // _READS_A_FORMULA), _FEWEST_MEASURED)
    if len(amounts) > affordable:
        slopes = estimate_slopes(calculation, order)
        amounts = sorted(amounts, key=lambda cell: -abs(slopes.get(cell, 0.0) * inputs[cell]))[:affordable]
        notices.append(f"Of {len(inputs):,} inputs, the {affordable:,} that a quick estimate put first were measured.")
    if unverified := sum(cell in calculation.unverified for cell in formulas):
        notices.append(f"The ranking cannot see through formulas that are unverified ({unverified:,}).")
    tables = [table.area for sheet in subject.book.sheets.values() for table in sheet.data_tables.values()]
    if any(area.holds(cell) for area in tables for cell in formulas):
        notices.append("The ranking holds data tables at their stored values.")
    model = _unrounded(calculation, formulas)
    effects = _largest_effects(model, target, {cell: inputs[cell] for cell in amounts})
    if model.is_cut_short or model.scenario.program.work_on_what_ifs.has_run_out:
        return Ranking((), len(inputs), ("The inputs are not ranked: that takes too much work. Raise --work-limit.",))
    drivers = tuple(_driver(subject, cell, inputs[cell], effect) for cell, effect in effects.items())
    return Ranking(drivers, len(inputs), tuple(notices))


def _largest_effects(model: Calculation, target: Address, inputs: dict[Address, float]) -> dict[Address, float]:
    before = model.value(target)

    def effect(cell: Address, rise: float) -> float:
        after = model.what_if({cell: inputs[cell] * (1 + rise)}).value(target)
        if not isinstance(before, float) or not isinstance(after, float):
            return 0.0
        return 0.0 if same_value(before, after, FORMULA_ERROR) else after - before

    effects = {cell: effect(cell, _RISE) for cell in inputs}
    largest: dict[Address, float] = {}
    for cell in sorted(filter(effects.get, effects), key=lambda each: -abs(effects[each])):
        # A switch or a year, which is only compared with another, does all its harm at the slightest change.
        if not inputs[cell].is_integer() or abs(effect(cell, _NUDGE)) < abs(effects[cell]) / 100:
            largest[cell] = effects[cell]
        if len(largest) == _MOST_DRIVERS:
            break
    return largest


def _unrounded(calculation: Calculation, formulas: Sequence[Address]) -> Calculation:
    """Only the formulas that lead to the last one, without their rounding."""
    target = formulas[-1]
    model = _copy(calculation, formulas, set(formulas))
    was, now = calculation.value(target), model.value(target)
    if isinstance(was, float) and isinstance(now, float) and abs(now - was) <= 0.05 * abs(was) + 1:
        return model
    # Some rounding is part of the logic, as when a month picks its year. Only the figure's own can go.
    return _copy(calculation, formulas, {target})


def _copy(calculation: Calculation, cells: Sequence[Address], unrounded: Collection[Address]) -> Calculation:
    book, without_rounding = calculation.book, cache(_without_rounding)
    formulas = {cell: formula for cell in cells if (formula := book.formula(cell))}
    formulas |= {cell: without_rounding(formulas[cell]) for cell in unrounded if cell in formulas}
    return calculate(replace(with_only(book, formulas), rounding_formats={}))


def _without_rounding(formula: Formula) -> Formula:
    def rounded_part(node: Node) -> Node:
        return node.arguments[0] if isinstance(node, Call) and node.name in _ROUNDING and node.arguments else node

    if formula.tree is None or all(rounded_part(node) is node for node in walk(formula.tree)):
        return formula
    return Formula(transform(formula.tree, rounded_part))


def _driver(subject: Subject, cell: Address, value: float, effect: float) -> Driver:
    declared = subject.declared(cell)
    shown, source = subject.shown(cell), declared.source if declared else ""
    return Driver(cell.sheet, cell.cell, subject.key_at(cell), subject.label(cell), value, shown, source, effect)
