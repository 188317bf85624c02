"""Generated workbooks of one formula that reads most of a column, filled down every row. The data is invented."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from random import Random
from typing import NamedTuple

from benchmarks.workloads import Cell, Workload

HOURS = 8_760
ENDLESS_ROWS = 2_000
_RATE = 0.005


class _Row(NamedTuple):
    """The columns A, B and C."""

    day: int
    amount: float
    account: str


def _of_the_account(rows: list[_Row]) -> list[float]:
    totals: dict[str, float] = defaultdict(float)
    for row in rows:
        totals[row.account] += row.amount
    return [totals[row.account] for row in rows]


def _up_to_the_day(rows: list[_Row]) -> list[float]:
    in_order = sorted(rows)
    totals = dict(zip((row.day for row in in_order), accumulate(row.amount for row in in_order), strict=True))
    return [totals[row.day] for row in rows]


def _remaining_value(rate: float, rows: list[_Row]) -> list[float]:
    from_the_end = accumulate(reversed(rows), lambda later, row: (row.amount + later) / (1 + rate), initial=0.0)
    return list(from_the_end)[:0:-1]


def _filled_down(
    formula: str, results: Callable[[list[_Row]], list[float]], count: int, random: Random
) -> Iterator[Cell]:
    rows = [
        _Row(random.randrange(count), round(random.random() * 1000, 2), f"account {random.randrange(count // 10)}")
        for _ in range(count)
    ]
    for at, ((day, amount, account), result) in enumerate(zip(rows, results(rows), strict=True)):
        yield from (Cell("S", at + 1, 1, day), Cell("S", at + 1, 2, amount), Cell("S", at + 1, 3, account))
        yield Cell("S", at + 1, 4, result, formula.format(row=at + 1, last=count))


HARD_SHAPES: dict[str, Workload] = {
    "sumproduct": partial(_filled_down, "SUMPRODUCT(($C$1:$C${last}=C{row})*$B$1:$B${last})", _of_the_account),
    "cumulative-sumif": partial(_filled_down, 'SUMIF($A$1:$A${last},"<="&A{row},$B$1:$B${last})', _up_to_the_day),
    "remaining-npv": partial(_filled_down, f"NPV({_RATE},B{{row}}:B${{last}})", partial(_remaining_value, _RATE)),
    "remaining-sum": partial(_filled_down, "SUM(B{row}:B${last})", partial(_remaining_value, 0)),
}


def endless(count: int, random: Random) -> Iterator[Cell]:
    """Each formula is within the limits on one cell, but the workbook would take hours."""
    terms = 3_000 * 3_000
    for row in range(1, count + 1):
        start = random.randrange(1_000)
        yield Cell("S", row, 1, start)
        yield Cell("S", row, 2, terms * start + terms * (terms - 1) // 2, f"SUM(_xlfn.SEQUENCE(3000,3000,A{row}))")
