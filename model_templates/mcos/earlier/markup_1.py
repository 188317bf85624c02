"""The mark-up of version 1, in which every rule spread what a limit left over by an equal percentage."""

import re
from dataclasses import replace

from model_templates.mcos.pricing.markup import RULES
from workbook_engine import Line, Schedule, Table


def with_old_markup(schedule: Schedule) -> Schedule:
    if not schedule.key.startswith("markup_"):
        return schedule
    rate = schedule.key.replace("markup_", "rate_", 1)
    prices, *solving = (each for each in schedule.lines if isinstance(each, Table))
    kept = [line for line in prices.lines if not re.search("_(left|goal|order)", getattr(line, "key", ""))]
    lines = [_old_price(rate, line) if isinstance(line, Line) else line for line in kept]
    return replace(schedule, lines=[replace(prices, lines=lines), *(_old_solving(rate, solving) if solving else [])])


def _old_price(rate: str, line: Line) -> Line:
    if line.key in RULES:
        return line
    rule, *_, number = line.key.split("_")
    if number == "0":
        return replace(line, cells={})
    price, free = f"{rule}_{int(number) - 1}", f"{rule}_free_{number}"
    if line.key == free:
        moves = f"AND({price} > {rate}.floor, OR(ISBLANK({rate}.cap), {price} < {rate}.cap))"
        return replace(line, formula=f"=IF({moves}, {price} * {rate}.quantity, 0)")
    remainder = f"({rate}.target - SUMPRODUCT({price}[:], {rate}.quantity[:]))"
    scaled = f"MAX({rate}.floor, MIN({price} * (1 + {remainder} / {free}.total), {rate}.cap))"
    return replace(line, formula=f"=IF({free} > 0, {scaled}, {price})")


def _old_solving(rate: str, solving: list[Table]) -> list[Table]:
    starts, _, steps, *_ = solving
    base, response = f"{rate}.cost_revenue", f"ABS({rate}.elasticity[:])"
    formulas = {
        "alone": f"=IF({base} > 0, ABS({rate}.elasticity) * (1 - {base} / {rate}.target), SUMPRODUCT({response}))",
        "k": f"=k[-1] - revenue[-1] / {rate}.target * (revenue[-1] - {rate}.target) / slope[-1]",
        "revenue": f"=SUMPRODUCT({base}[:] / (1 - k / {response}))",
        "slope": f"=SUMPRODUCT({base}[:] * {response} / ({response} - k)^2)",
    }

    def old(table: Table) -> Table:
        lines = [line for line in table.lines if isinstance(line, Line) and line.key in formulas]
        return replace(table, lines=[replace(line, formula=formulas[line.key]) for line in lines])

    return [old(starts), old(steps)]
