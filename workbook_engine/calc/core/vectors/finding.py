"""Searching an array that was worked out for one lookup, as in MATCH(1,(A1:A9000=5)*(B1:B9000=7),0)."""

import numpy as np

from workbook_engine.calc.core.packed import NO_TEXT, NUMBER, Packed
from workbook_engine.calc.core.vectors.packing import codes_of
from workbook_engine.calc.core.work import VALUES_AT_ONCE, spend


def first_equal(packed: Packed, wanted: float | bool) -> int | None:
    spend(len(packed) // VALUES_AT_ONCE)
    is_equal = (packed.numbers == wanted) & (codes_of(packed) == NO_TEXT.code(wanted))
    return int(is_equal.argmax()) if is_equal.any() else None


def offsets_of_numbers(packed: Packed) -> list[int]:
    offsets: list[int] = np.flatnonzero(codes_of(packed) == NUMBER).tolist()
    spend(len(packed) // VALUES_AT_ONCE + len(offsets))
    return offsets
