"""Sums, counts and extremes."""

import math
import sys
from collections.abc import Iterable
from functools import reduce
from operator import add, mul
from types import NoneType
from typing import TYPE_CHECKING, Any, NamedTuple

from workbook_engine.calc.compiler.parameters import ANY, ARRAY, RANGE, SUMMED
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import to_number
from workbook_engine.calc.core.failures import ExcelError
from workbook_engine.calc.core.operators import add_last
from workbook_engine.calc.core.packed import Packed
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.strips import Fold, Strip
from workbook_engine.calc.core.values import Value, filled, is_collection, numbers, numbers_among
from workbook_engine.calc.core.work import ARRAY_CELL, SMALL, repays_numpy, spend
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.registry import Family
from workbook_engine.grid.values import CellError

if TYPE_CHECKING:
    from workbook_engine.calc.core.vectors.packing import Vector

maths, statistics = Family("Maths"), Family("Statistics")


class _Stretch(NamedTuple):
    """The cached values of a long range, with the offsets between which it lies in them.

    Their running totals serve every range that starts where they do.
    """

    strip: Strip
    start: int
    stop: int

    def vector(self) -> "Vector | None":
        if not repays_numpy(self.stop - self.start):
            return None
        from workbook_engine.calc.core.vectors import packing, totals

        return totals.numbers_in(packing.packed_strip(*self))


def _long_strip(value: Value) -> _Stretch | None:
    if type(value) is not Range or value.height * value.width <= SMALL:
        return None
    used = value.used()
    if used.is_sparse():
        return None
    if start := used.lead():
        used = used.raised(start)
    stop = used.height * used.width
    return _Stretch(used.strip(stop), start, stop)


def long_numbers(value: Value) -> "Vector | None":
    """The numbers of a range or an array, if they are best left to NumPy. The first error value is raised."""
    return long.vector() if (long := _long_strip(value)) else _packed_numbers(value)


def _packed_numbers(value: Value) -> "Vector | None":
    if type(value) is not Array or type(value.head) is not Packed or type(value.fill) in (float, CellError):
        return None
    from workbook_engine.calc.core.vectors.totals import numbers_in

    return numbers_in(value.head)


def _ends_in_zeros(array: Array) -> bool:
    return type(array.fill) is float and array.fill == 0 and array.size > len(array.head) + 2


def _terms(step: Fold, values: tuple[Value, ...]) -> tuple[list[float], int]:
    """Numbers that fold to the same as all those in the values, and how many those are."""
    terms: list[float] = []
    folded_away = 0
    for value in values:
        if type(value) is float:
            terms.append(value)
        elif type(value) is Range and value.height * value.width <= SMALL:
            terms += numbers_among(map(value.cells.__getitem__, value.keys()))
        elif type(value) is Array and _ends_in_zeros(value):
            # Arithmetic on a whole column ends in a million zeros, for which two can stand.
            terms, count = _terms(step, (*terms, Array.column(value.head), 0.0, 0.0))
            folded_away += count + value.size - len(value.head) - 2 - len(terms)
        elif (long := _long_strip(value)) and not long.start:
            found, count = long.strip.folded(step, long.stop)
            terms += found
            folded_away += count - len(found)
        elif (vector := long.vector() if long else _packed_numbers(value)) is not None:
            from workbook_engine.calc.core.vectors.totals import folded

            count, terms = len(terms) + len(vector), folded(step, terms, vector)
            folded_away += count - len(terms)
        else:
            terms += long.strip.numbers(long.start, long.stop) if long else numbers(value)
    return terms, len(terms) + folded_away


def _added_in_order(terms: Iterable[float]) -> float:
    """From Python 3.12 on, `sum` is more exact than Excel."""
    return sum(terms, 0.0) if sys.version_info < (3, 12) else reduce(add, terms, 0.0)


def total(terms: list[float]) -> float:
    """Added from the left, one at a time, as Excel does."""
    if len(terms) < 2:
        return terms[0] if terms else 0.0
    return add_last(terms[0] if len(terms) == 2 else _added_in_order(terms[:-1]), terms[-1])


@maths("SUM", SUMMED, least=1)
def sum_(*values: Value) -> float:
    return total(_terms(add, values)[0])


@statistics("AVERAGE", SUMMED, least=1)
def average(*values: Value) -> float:
    terms, count = _terms(add, values)
    return total(terms) / count


@statistics("MIN", SUMMED, least=1)
def min_(*values: Value) -> float:
    return min(_terms(min, values)[0] or [0.0])


@statistics("MAX", SUMMED, least=1)
def max_(*values: Value) -> float:
    return max(_terms(max, values)[0] or [0.0])


@maths("PRODUCT", SUMMED, least=1)
def product(*values: Value) -> float:
    return math.prod(_terms(mul, tuple(value for value in values if value is not None))[0] or [0.0])


def _count_numbers(value: Value) -> int:
    if long := _long_strip(value):
        strip, start, stop = long
        return strip.count_of(float, stop) - strip.count_of(float, start)
    if isinstance(value, Array):
        filling = value.size - len(value.head) if type(value.fill) is float else 0
        return filling + sum(type(each) is float for each in filled(Array.column(value.head)))
    if is_collection(value):
        return sum(type(each) is float for each in filled(value))
    try:
        return len(numbers(value))
    except ExcelError:
        return 0


@statistics("COUNT", ANY, least=1)
def count_(*values: Value) -> int:
    return sum(map(_count_numbers, values))


def _count_filled(value: Value) -> int:
    if long := _long_strip(value):
        strip, start, stop = long
        return stop - start - (strip.count_of(NoneType, stop) - strip.count_of(NoneType, start))
    return len(filled(value)) if is_collection(value) else 1


@statistics("COUNTA", ANY, least=1)
def counta(*values: Value) -> int:
    return sum(map(_count_filled, values))


@statistics("COUNTBLANK", RANGE)
def countblank(area: Range) -> int:
    return area.size - sum(value != "" for value in area.filled())


def _factors(values: Any) -> Any:
    if set(map(type, values)) <= {float}:
        return values
    return [to_number(value) if type(value) in (float, CellError) else 0.0 for value in values]


def _sum_of_products(arrays: tuple[Array, ...], count: int) -> float:
    if repays_numpy(count):
        from workbook_engine.calc.core.vectors.totals import sum_of_products

        return sum_of_products(arrays, count)
    if count > SMALL:
        spend(ARRAY_CELL * len(arrays) * count)
    products = _factors(arrays[0].leading(count))
    for array in arrays[1:]:
        products = map(mul, products, _factors(array.leading(count)))
    return _added_in_order(products)


@maths("SUMPRODUCT", ARRAY, least=1)
def sumproduct(*arrays: Array) -> float:
    require(len({(array.height, array.width) for array in arrays}) == 1, CellError.VALUE)
    count = max(len(array.head) for array in arrays)
    result = _sum_of_products(arrays, count)
    if rest := arrays[0].size - count:
        result += rest * math.prod(_factors([array.fill for array in arrays]))
    return result
