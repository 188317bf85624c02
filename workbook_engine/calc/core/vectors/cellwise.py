"""Arithmetic, comparisons and IF, for every cell of an array at once."""

import math
import operator
import sys
from collections.abc import Callable, Sequence, Set
from typing import Any

import numpy as np

from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import number_or_nan
from workbook_engine.calc.core.packed import BLANK, FIRST_TEXT, NO_TEXT, NUMBER, Packed
from workbook_engine.calc.core.vectors.packing import CODE, Operands, Vector, codes_of, floats_of, packed_head
from workbook_engine.calc.core.work import FUNCTION_CALL, SMALL, VALUES_AT_ONCE, spend
from workbook_engine.grid.values import CellError, Scalar

# The plain operation on single values.
Singly = Callable[..., Any]
Test = Callable[[Any, Any], Any]

# Numbers that agree to 15 digits differ by less than this share.
_NEAR = 1e-13
# With more than one doubtful cell in so many, the plain way is as quick.
_FEW = 4


@np.errstate(all="ignore")
def arithmetic(calculate: Callable[..., Any], singly: Singly, values: Sequence[Scalar | Array]) -> Array | None:
    if (operands := Operands.of(values)) is None:
        return None
    result = calculate(*map(floats_of, operands.parts))
    size = np.abs(result)
    is_ordinary = (size <= sys.float_info.max) & ((size >= sys.float_info.min) | (size == 0))
    doubtful = ~is_ordinary
    if np.count_nonzero(doubtful) > SMALL and (codes := _errors(calculate, singly, operands)) is not None:
        result[codes < 0] = np.nan
        return _mended(Packed(result, codes), doubtful & (codes == NUMBER), singly, operands)
    return _mended(Packed(result), doubtful, singly, operands)


def _errors(calculate: Callable[..., Any], singly: Singly, operands: Operands) -> Vector | None:
    """The codes of a result in which many cells fail alike, as in 1/(A1:A9000=5). None if none is known to fail.

    Where an operand is no number, the first such operand settles the error, so one cell can answer for its like.
    """
    spend(operands.count // 4)
    codes = np.zeros(operands.count, CODE)
    for part in operands.parts:
        if part.codes is not None:
            failing = np.flatnonzero(np.isnan(part.numbers) & (codes == NUMBER))
            held = np.broadcast_to(part.codes, operands.count)[failing]
            _, firsts, likes = np.unique(held, return_index=True, return_inverse=True)
            spend(len(failing) + _FEW * FUNCTION_CALL * len(firsts))
            errors = [singly(*operands.at(offset)) for offset in failing[firsts].tolist()]
            if not all(isinstance(error, CellError) for error in errors):
                return None
            codes[failing] = np.array(list(map(NO_TEXT.code, errors)), CODE)[likes]
    if calculate is operator.truediv:
        codes[(codes == NUMBER) & (operands.parts[1].numbers == 0)] = NO_TEXT.code(CellError.DIV0)
    return codes if codes.any() else None


def last_sums(left: Vector, right: Vector) -> Vector:
    """NaN where a formula's last addition all but cancels, since Excel may round that to zero."""
    sums: Vector = left + right + 0.0
    sums[(np.abs(sums) < np.abs(left) * _NEAR) & (sums != 0)] = np.nan
    return sums


def last_differences(left: Vector, right: Vector) -> Vector:
    return last_sums(left, -right)


def powers(bases: Vector, exponents: Vector) -> Vector:
    """NaN where there is any doubt. NumPy's own power differs in the last bit on some processors, so it only tries."""
    bases, exponents = np.broadcast_arrays(bases, exponents)
    spend(2 * len(bases))
    is_plain = (bases > 0) | ((exponents > 0) & (exponents == np.floor(exponents)))
    is_plain &= np.isfinite(bases) & np.isfinite(exponents) & np.isfinite(2 * np.power(bases, exponents))
    results: Vector = np.full(len(bases), np.nan)
    results[is_plain] = np.fromiter(map(math.pow, bases[is_plain].tolist(), exponents[is_plain].tolist()), float)
    results += 0.0  # Excel has no negative zero.
    return results


def comparison(test: Test, singly: Singly, left: Scalar | Array, right: Scalar | Array) -> Array | None:
    if (operands := Operands.of((left, right))) is None:
        return None
    first, second = operands.parts
    if len(second) == 1:
        found = _against_one(first, second[0], test, singly)
    elif len(first) == 1:
        found = _against_one(second, first[0], lambda a, b: test(b, a), lambda a, b: singly(b, a))
    else:
        result, doubtful = compared_numbers(test, floats_of(first), floats_of(second))
        found = result, doubtful | _is_no_number(first) | _is_no_number(second)
    return None if found is None else _mended(Packed(found[0]), found[1], singly, operands)


@np.errstate(all="ignore")
def compared_numbers(test: Test, left: Vector, right: Vector | float) -> tuple[Vector, Vector]:
    """The results, and where they are in doubt because the two numbers may agree to 15 digits."""
    gap = np.abs(left - right)
    return test(left, right), (gap <= np.abs(right) * _NEAR) & (gap > 0)


def _is_no_number(packed: Packed) -> Vector:
    """A blank counts as the number 0 here."""
    codes = codes_of(packed)
    return (codes < NUMBER) | (codes > BLANK)


def _against_one(many: Packed, one: Scalar, test: Test, singly: Singly) -> tuple[Vector, Vector] | None:
    if isinstance(one, CellError):
        return None
    is_numeric = one is None or type(one) is float
    if is_numeric and many.codes is None and not many.is_logical:
        return compared_numbers(test, many.numbers, number_or_nan(one))
    codes = codes_of(many)
    result, doubtful = _by_code(many, one, test, singly).take(codes, mode="clip"), codes < 0
    if is_numeric:
        by_number, near = compared_numbers(test, floats_of(many), number_or_nan(one))
        is_number = codes == NUMBER
        return (by_number & is_number) | (result & ~is_number), doubtful | (near & is_number)
    return result, doubtful


def _by_code(many: Packed, one: Scalar, test: Test, singly: Singly) -> Vector:
    """The result for each value of the legend. All numbers stand alike to a text, and all texts to a number."""
    values = many.legend.values
    spend(len(values) // VALUES_AT_ONCE)
    results = np.empty(len(values), bool)
    results[:FIRST_TEXT] = [singly(value, one) for value in values[:FIRST_TEXT]]
    text = "" if one is None else one
    if not isinstance(text, str):
        results[FIRST_TEXT:] = singly("", one)
    elif test(0, 1) == test(1, 0):  # = or <>
        results[FIRST_TEXT:] = test(0, 1)
        results[many.legend.spellings.get(text.casefold(), [])] = test(0, 0)
    else:
        spend(FUNCTION_CALL * len(values))
        results[FIRST_TEXT:] = [singly(value, one) for value in values[FIRST_TEXT:]]
    return results


def _mended(result: Packed, doubtful: Vector, singly: Singly, operands: Operands) -> Array | None:
    """The result as an array, with its doubtful cells done again. Those give a number, a logical or an error."""
    if doubtful.any():
        offsets = np.flatnonzero(doubtful).tolist()
        if len(offsets) * _FEW > operands.count:
            return None
        spend(_FEW * FUNCTION_CALL * len(offsets))
        values = [singly(*operands.at(offset)) for offset in offsets]
        if CellError in map(type, values):
            result = Packed(floats_of(result), codes := codes_of(result), result.legend)
            codes[offsets] = list(map(NO_TEXT.code, values))
        result.numbers[offsets] = list(map(number_or_nan, values))
    return Array(result, operands.height, operands.width, singly(*operands.fills) if operands.has_fill else None)


def chosen(singly: Singly, selector: Array, if_false: Scalar | Array, if_true: Scalar | Array) -> Array | None:
    """What IF makes of an array of tests. An empty cell that it picks becomes 0."""
    if (operands := Operands.of((selector, if_false, if_true))) is None:
        return None
    tests, no, yes = operands.parts
    legends = {branch.legend for branch in (no, yes) if branch.legend.has_text}
    if len(legends) > 1 or (tests.codes is not None and tests.legend.has_text):
        return None
    spend(operands.count // 4)
    is_true = tests.numbers != 0
    numbers, codes = np.where(is_true, floats_of(yes), floats_of(no)), np.where(is_true, codes_of(yes), codes_of(no))
    codes[codes == BLANK] = NUMBER
    result = Packed(numbers, codes if codes.any() else None, legends.pop() if legends else NO_TEXT)
    return _mended(result, codes_of(tests) < 0, singly, operands)


def without_errors(singly: Singly, tried: Array, instead: Scalar | Array, errors: Set[CellError]) -> Array | None:
    """What IFERROR or IFNA makes of an array."""
    has_failed = np.isin(codes_of(packed_head(tried)), list(map(NO_TEXT.code, errors)))
    selector = Array(Packed(has_failed), tried.height, tried.width, tried.fill in errors)
    return chosen(lambda _, value, other: singly(value, other), selector, tried, instead)


def counting_up(count: int, start: float, step: float) -> Packed:
    return Packed(np.arange(count, dtype=float) * step + start)
