"""Counting the work of a whole workbook, so that every calculation ends, and ends alike on any machine.

Only work that multiplies is counted: long ranges and texts, arrays, LAMBDAs, steps of a search, laps of a loop and
cells of a data table. Evaluating an ordinary formula once is bounded by the size of the file, and so never comes here.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.errors import InputError

BILLION = 1_000_000_000
MAX_WORK = BILLION

# One operation is reading one value of a range. The others cost about as many as they take longer.
ARRAY_CELL = 4
FUNCTION_CALL = 12
FORMULA = 20
LIFTED_CALL = 48  # of a function such as MOD, for one cell of an array
LAMBDA_CALL = 60
WHAT_IF = 400
SECOND = 20_000_000
# NumPy gets through this many values in the time of one operation.
VALUES_AT_ONCE = 16

# Up to this many cells, reading them again costs less than remembering them, or counting them.
SMALL = 24
_LONG_TEXT = 100
# NumPy is quicker from this many values on. Loading it takes about as long as plain Python needs for the second count.
LONG = 256
_VALUES_BEFORE_NUMPY = 500_000

LIMIT: ContextVar[float] = ContextVar("LIMIT", default=MAX_WORK)


@contextmanager
def work_limit(billions: float) -> Iterator[None]:
    """Within this `with` block, a workbook may take so many billion operations, in place of the usual 1."""
    if isinstance(billions, bool) or not isinstance(billions, int | float) or not billions > 0:
        raise InputError(f"The work limit is {billions!r}. Give a number of billions above 0, such as 10.")
    token = LIMIT.set(billions * BILLION)
    try:
        yield
    finally:
        LIMIT.reset(token)


class Work:
    """A count of operations. `purpose` says what they are for, as in "calculating the workbook"."""

    __slots__ = ("_limit", "_long_values", "_purpose", "spent")

    def __init__(self, purpose: str, limit: float) -> None:
        self._purpose, self._limit = purpose, limit
        self.spent = self._long_values = 0

    def spend(self, operations: int) -> None:
        self.spent += operations
        if self.spent > self._limit:
            raise CannotRecompute(
                f"{self._purpose} takes more than the limit of {self._limit:,.0f} operations; "
                f"to allow ten times as many, add --work-limit {10 * self._limit / BILLION:g}"
            )

    @property
    def has_run_out(self) -> bool:
        return self.spent > self._limit

    def repays_numpy(self, values: int) -> bool:
        self._long_values += values
        return self._long_values > _VALUES_BEFORE_NUMPY


UNCOUNTED = Work("", math.inf)
WORK: ContextVar[Work] = ContextVar("WORK", default=UNCOUNTED)


def spend(operations: int) -> None:
    """Call this before the work. Past the limit it raises CannotRecompute, so leave no index half made."""
    WORK.get().spend(operations)


def spend_on_text(text: str) -> str:
    """Count the reading of a long text, and give it back."""
    if len(text) > _LONG_TEXT:
        spend(len(text))
    return text


def spend_on_steps(steps: int) -> None:
    """For a function whose arguments say how often it goes round a loop."""
    if steps > SMALL:
        spend(FUNCTION_CALL * steps)


def repays_numpy(values: int) -> bool:
    """Whether to hand so many values to NumPy. It is loaded only for a workbook that keeps asking.

    The answer never turns on whether it is loaded already, since the count of operations would then do so too.
    """
    return values >= LONG and WORK.get().repays_numpy(values)
