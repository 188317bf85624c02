"""Depreciation."""

import math

from workbook_engine.calc.compiler.parameters import INTEGER, LOGICAL, NUMBER
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.core.work import spend_on_steps
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.registry import Family
from workbook_engine.grid.decimals import round_half_away

function = Family("Financial")

_MOST_PERIODS = 100_000


@function("SLN", NUMBER, NUMBER, NUMBER)
def straight_line(cost: float, salvage: float, life: float) -> float:
    return (cost - salvage) / life


@function("SYD", NUMBER, NUMBER, NUMBER, NUMBER)
def sum_of_years_digits(cost: float, salvage: float, life: float, period: float) -> float:
    require(salvage >= 0 and 0 < period <= life)
    return (cost - salvage) * (life - period + 1) * 2 / (life * (life + 1))


@function("DB", NUMBER, NUMBER, NUMBER, NUMBER, INTEGER, empty_is_default=True)
def fixed_declining(cost: float, salvage: float, life: float, period: float, months: int = 12) -> float:
    last_period = life + 1 if months < 12 else life
    require(min(cost, salvage) >= 0 and life > 0 and 1 <= months <= 12 and 0 < period <= last_period)
    if not cost:
        return 0.0
    rate = round_half_away(1 - math.pow(salvage / cost, 1 / life), 3)
    first = cost * rate * months / 12
    if period < 2:
        return first
    charge = (cost - first) * math.pow(1 - rate, int(period) - 2) * rate
    return charge * (12 - months) / 12 if int(period) > life else charge


@function("DDB", *[NUMBER] * 5, empty_is_default=True)
def double_declining(cost: float, salvage: float, life: float, period: float, factor: float = 2.0) -> float:
    require(min(cost, salvage) >= 0 and factor > 0 and 0 < period <= life)
    rate = min(factor / life, 1.0)
    opening = cost * math.pow(1 - rate, max(period - 1, 0))
    return max(0.0, min(opening * rate, opening - salvage))


@function("VDB", *[NUMBER] * 6, LOGICAL, empty_is_default=True)
def variable_declining(
    cost: float, salvage: float, life: float, start: float, end: float, factor: float = 2.0, no_switch: bool = False
) -> float:
    require(min(cost, factor) >= 0 and 0 <= start <= end <= life)
    if end > _MOST_PERIODS:
        raise CannotRecompute(f"it depreciates over more than {_MOST_PERIODS:,} periods")
    spend_on_steps(int(end))
    # A start part of the way through a period shifts every period: the odd part comes first.
    steps = [start % 1, *[1.0] * int(start)], [*[1.0] * int(end - start), (end - start) % 1]
    value, left, total = cost, life, 0.0
    for shares in steps:
        total = 0.0
        for share in filter(None, shares):
            charge = share * value * factor / life
            if not no_switch:
                charge = max(charge, share * (value - salvage) / max(left, share))
            charge = min(charge, value - salvage)
            value, left, total = value - charge, left - share, total + charge
    return total
