"""Excel's operators on values. An operation gives an error as its result, and never raises it."""

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any

from workbook_engine.calc.core.arrays import ONLY_NUMBERS, Array, broadcast, cells_to_compute
from workbook_engine.calc.core.coercion import number_or_error, number_or_nan, to_text
from workbook_engine.calc.core.comparison import MAY_AGREE, compare, compare_numbers
from workbook_engine.calc.core.evaluation import Evaluation, ValueCode
from workbook_engine.calc.core.failures import ExcelError, unsure
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.limits import MAX_TEXT_LENGTH
from workbook_engine.calc.core.work import ARRAY_CELL, SMALL, repays_numpy, spend, spend_on_text
from workbook_engine.grid.values import CellError, Scalar

Operation = Callable[[Any, Any], Scalar | Array]

_LARGEST = 1.7976931348623157e308
_SMALLEST = 2.2250738585072014e-308
_CANCELLED_BITS = 50
_NEARLY_CANCELLED = 2e-15
_WORTH_VECTORS = 16
_EQUALITIES = operator.eq, operator.ne
_ONLY_LOGICALS = frozenset([bool])


def power(base: float, exponent: float) -> float:
    """It fails as Python's arithmetic does: ZeroDivisionError is #DIV/0!, and the other errors are #NUM!."""
    if base == 0 and exponent <= 0:
        raise ValueError if exponent == 0 else ZeroDivisionError
    return math.pow(base, exponent)


def written_power(base: float, exponent: float) -> float:
    """As `^` and POWER give it."""
    if base < 0 < abs(exponent) < 1 and round(1 / exponent, 9) % 2 == 1:
        unsure("it takes an odd root of a negative number, and reports differ on what Excel gives for that")
    return power(base, exponent)


def add_last(left: float, right: float) -> float:
    """The last addition of a formula or of SUM, which Excel rounds to zero when it all but cancels."""
    total = left + right
    if abs(total) < abs(left) * _NEARLY_CANCELLED and math.frexp(left)[1] - math.frexp(total)[1] >= _CANCELLED_BITS:
        return 0.0
    return total


def _subtract_last(left: float, right: float) -> float:
    return add_last(left, -right)


def _as_numbers(array: Array) -> Array:
    """NaN stands for each value on which arithmetic fails."""
    head: list[Any]
    if array.kinds == _ONLY_LOGICALS:
        head = [1.0 if value else 0.0 for value in array.head]
    else:
        head = [
            value if type(value) is float else 0.0 if value is None else number_or_nan(value) for value in array.head
        ]
    return Array(head, array.height, array.width, number_or_nan(array.fill))


def _with_numpy(calculate: Any, operation: Any, sides: Sequence[Array]) -> Array | None:
    from workbook_engine.calc.core.vectors import cellwise

    special = {written_power: cellwise.powers, add_last: cellwise.last_sums, _subtract_last: cellwise.last_differences}
    return cellwise.arithmetic(special.get(calculate, calculate), operation, sides)


def _on_arrays(calculate: Any, operation: Any, left: Scalar | Array, right: Scalar | Array) -> Array:
    one = left if type(left) is Array else Array([left], 1, 1)  # type: ignore[list-item]
    other = right if type(right) is Array else Array([right], 1, 1)  # type: ignore[list-item]
    count = cells_to_compute(one, other)
    if repays_numpy(count) and (quick := _with_numpy(calculate, operation, (one, other))):
        return quick
    fit_together = (one.height == other.height or one.height == 1 or other.height == 1) and (
        one.width == other.width or one.width == 1 or other.width == 1
    )
    if count < _WORTH_VECTORS or calculate not in _PLAIN_ARITHMETIC or not fit_together:
        return broadcast(operation, (left, right))
    spend(ARRAY_CELL * count)
    return _on_lists(calculate, operation, one, other, count)


def _on_lists(calculate: Any, operation: Any, one: Array, other: Array, count: int) -> Array:
    """Arithmetic on whole lists of floats. Whatever does not come out as an ordinary number is done again singly."""
    height, width = max(one.height, other.height), max(one.width, other.width)
    first = (one if one.kinds == ONLY_NUMBERS else one.derived(_as_numbers)).spread(height, width, count)
    second = (other if other.kinds == ONLY_NUMBERS else other.derived(_as_numbers)).spread(height, width, count)
    if calculate is operator.truediv:
        second = [divisor or math.nan for divisor in second]
    head: list[Any] = list(map(calculate, first, second))
    is_ordinary = math.isfinite(sum(head)) and min(map(abs, filter(None, head)), default=1.0) >= _SMALLEST
    if not is_ordinary:
        triples = zip(head, one.spread(height, width, count), other.spread(height, width, count), strict=True)
        head = [
            a
            if type(a) is CellError
            else result
            if not result or _SMALLEST <= abs(result) <= _LARGEST
            else operation(a, b)
            for result, a, b in triples
        ]
    if count < height * width:
        return Array(
            head, height, width, operation(*(side.at(side.height - 1, side.width - 1) for side in (one, other)))
        )
    return Array(head, height, width, kinds=ONLY_NUMBERS if is_ordinary else None)


def _arithmetic(calculate: Callable[[float, float], float]) -> Operation:
    def operation(left: Any, right: Any) -> Scalar | Array:
        if type(left) is Array or type(right) is Array:
            return _on_arrays(calculate, operation, left, right)
        if type(left) is not float and type(left := number_or_error(left)) is CellError:
            return left
        if type(right) is not float and type(right := number_or_error(right)) is CellError:
            return right
        try:
            result = calculate(left, right)
        except ZeroDivisionError:
            return CellError.DIV0
        except (OverflowError, ValueError):
            return CellError.NUM
        if _SMALLEST <= abs(result) <= _LARGEST:
            return result
        return 0.0 if abs(result) < _SMALLEST else CellError.NUM

    return operation


def _compare_arrays(test: Any, operation: Any, left: Scalar | Array, right: Scalar | Array) -> Array:
    if repays_numpy(cells_to_compute(left, right)):
        from workbook_engine.calc.core.vectors.cellwise import comparison

        if quick := comparison(test, operation, left, right):
            return quick
    array, single = (left, right) if type(left) is Array else (right, left)
    if test in _EQUALITIES and type(single) is str and type(array) is Array and CellError not in array.kinds:
        if len(array.head) > SMALL:
            spend(len(array.head))
        head = list(map(test, array.derived(_folded_texts), repeat(single.casefold())))
        fill = operation(array.fill, single) if len(head) < array.size else None
        return Array(head, array.height, array.width, fill, kinds=_ONLY_LOGICALS)
    if type(single) is float and type(array) is Array and _is_clear_of(array, single):
        spend(array.size)
        head = list(map(test, *[array.head if side is array else repeat(single) for side in (left, right)]))
        return Array(head, array.height, array.width, kinds=_ONLY_LOGICALS)
    return broadcast(operation, (left, right))


def _is_clear_of(array: Array, number: float) -> bool:
    """Whether an array is all numbers, none of which nearly equals this one, so that Python compares as Excel does."""
    if not SMALL < len(array.head) == array.size or array.kinds != ONLY_NUMBERS:
        return False
    ordered, margin = array.derived(_distinct_in_order), 2 * abs(number) * MAY_AGREE
    near = ordered[bisect_left(ordered, number - margin) : bisect_right(ordered, number + margin)]
    return near in ([], [number])


def _distinct_in_order(array: Array) -> list[Any]:
    spend(ARRAY_CELL * array.size)
    return sorted(set(array.head))


def _folded_texts(array: Array) -> list[Scalar]:
    """Each value of the head, as `=` compares it with a text."""
    return [value.casefold() if type(value) is str else "" if value is None else value for value in array.head]


def _comparison(test: Callable[[float, float], bool]) -> Operation:
    is_equality = test in _EQUALITIES

    def operation(left: Any, right: Any) -> Any:
        if type(left) is float and type(right) is float:
            if left == right or abs(left - right) >= abs(left) * MAY_AGREE:
                return test(left, right)
            return test(compare_numbers(left, right), 0)
        if type(left) is Array or type(right) is Array:
            return _compare_arrays(test, operation, left, right)
        if type(left) is CellError:
            return left
        if type(right) is CellError:
            return right
        if not is_equality:
            return test(compare(left, right), 0)
        if type(left) is str and type(right) is str:
            return test(left.casefold() != right.casefold(), 0)
        if left is None or right is None:
            return test(bool(left or right), 0)
        return test(type(left) is not type(right) or left != right, 0)

    return operation


def _join(left: Any, right: Any) -> Scalar | Array:
    if type(left) is Array or type(right) is Array:
        return broadcast(_join, (left, right))  # type: ignore[arg-type]
    try:
        text = (left if type(left) is str else to_text(left)) + (right if type(right) is str else to_text(right))
    except ExcelError as failure:
        return failure.error
    return spend_on_text(text) if len(text) <= MAX_TEXT_LENGTH else CellError.VALUE


_ON_NUMBERS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_PLAIN_ARITHMETIC = frozenset(_ON_NUMBERS.values())
OPERATIONS: dict[str, Operation] = {
    **{symbol: _arithmetic(calculate) for symbol, calculate in _ON_NUMBERS.items()},
    "^": _arithmetic(written_power),
    "&": _join,
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
}
_LAST_OPERATIONS = {"+": _arithmetic(add_last), "-": _arithmetic(_subtract_last)}


@lru_cache(maxsize=4_096)
def stepping(step: int) -> ValueCode:
    """Code that reads the cell whose key is `step` from the formula's own. Operators read it without the call."""

    def code(cells: Evaluation, at: Key) -> Scalar:
        return cells[at + step]

    code.step = step  # type: ignore[attr-defined]
    return code


def number_code(number: float) -> ValueCode:
    """Code that gives a number. Operators take it without the call."""

    def code(cells: Evaluation, at: Key) -> Scalar:
        return number

    code.number = number  # type: ignore[attr-defined]
    return code


def binary_code(symbol: str, left: ValueCode, right: ValueCode, last: bool = False) -> ValueCode:
    """`last` marks the operation that gives the formula's result."""
    operation, on_numbers = (_LAST_OPERATIONS if last else OPERATIONS)[symbol], _ON_NUMBERS.get(symbol)
    left_step, right_step = getattr(left, "step", 0), getattr(right, "step", 0)
    if on_numbers is None:
        return lambda cells, at: operation(left(cells, at), right(cells, at))
    left_number, right_number = getattr(left, "number", 0.0), getattr(right, "number", 0.0)
    share, divides = _NEARLY_CANCELLED if last else 0.0, symbol == "/"

    def arithmetic(cells: Evaluation, at: Key) -> Scalar | Array:
        first = cells[at + left_step] if left_step else left_number or left(cells, at)
        second = cells[at + right_step] if right_step else right_number or right(cells, at)
        if type(first) is float and type(second) is float and (second or not divides):
            result = on_numbers(first, second)
            if not result:
                return 0.0
            size = abs(result)
            if _SMALLEST <= size <= _LARGEST and (not share or size >= abs(first) * share):
                return result
        return operation(first, second)

    return arithmetic
