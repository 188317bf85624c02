"""A criterion such as ">=5" or "North*": reading it, and testing one value."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from workbook_engine.calc.core.comparison import compare, error_number, match_key
from workbook_engine.calc.core.failures import ExcelError, unsure
from workbook_engine.calc.core.limits import LONGEST_SOUGHT_TEXT
from workbook_engine.calc.core.number_text import DATE_1904, DAY_FIRST, text_to_number
from workbook_engine.calc.core.wildcards import has_wildcards, wildcard_pattern
from workbook_engine.grid.values import CellError, Scalar

_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_WORDS: dict[str, Scalar] = {"TRUE": True, "FALSE": False, **{error.value: error for error in CellError}}


class Criterion(NamedTuple):
    """`symbol` is empty where the text gave none, which differs from "=" only before an empty operand.

    If the criterion is met by just the values that share one `group_key`, that is its `key`.
    """

    symbol: str
    operand: Scalar
    key: Any = None

    @staticmethod
    def read(value: Scalar) -> Criterion:
        if isinstance(value, str):
            if len(value) > LONGEST_SOUGHT_TEXT:
                unsure(f"a criterion has over {LONGEST_SOUGHT_TEXT} characters, and Excel is not reliable with those")
                raise ExcelError(CellError.VALUE)
            return _read_text(value, DATE_1904.get(), DAY_FIRST.get())
        value = 0.0 if value is None else value
        return Criterion("=", value, match_key(value))

    def test(self) -> Callable[[Scalar], bool]:
        symbol, operand, key = self
        if order := ORDERS.get(symbol):
            if operand == "":
                return lambda value: False
            if isinstance(operand, CellError):
                return lambda value: isinstance(value, CellError) and order(error_number(value), error_number(operand))
            return lambda value: type(value) is type(operand) and order(compare(value, operand), 0)
        if key is not None:
            return lambda value: group_key(value) == key
        equal = self._equality()
        return (lambda value: not equal(value)) if symbol == "<>" else equal

    def _equality(self) -> Callable[[Scalar], bool]:
        if self.operand == "":
            return (lambda value: value is None) if self.symbol else (lambda value: value is None or value == "")
        if isinstance(self.operand, str):
            matches = wildcard_pattern(self.operand).fullmatch
            return lambda value: isinstance(value, str) and bool(matches(value))
        operand = self.operand
        return lambda value: value == operand and type(value) is type(operand)


@lru_cache(maxsize=65_536)
def _read_text(criterion: str, date_1904: bool, day_first: bool) -> Criterion:
    symbol, text = _CRITERION.findall(criterion)[0]
    number = _number_in(text, date_1904, day_first)
    operand = _WORDS.get(text.upper(), text) if number is None else number
    is_pattern = isinstance(operand, str) and (not operand or has_wildcards(operand))
    exact = symbol in ("", "=") and not is_pattern
    return Criterion(symbol, operand, match_key(operand) if exact else None)


@lru_cache(maxsize=65_536)
def _number_in(text: str, date_1904: bool, day_first: bool) -> float | None:
    """The settings are arguments only so that they key the cache."""
    return text_to_number(text)


def group_keys(values: Sequence[Scalar]) -> Iterable[object]:
    """The `group_key` of each value. A long column mostly repeats a few."""
    if bool in map(type, values):
        # Python takes TRUE for 1.
        return map(group_key, values)
    keys = {value: group_key(value) for value in set(values)}
    return map(keys.__getitem__, values)


def group_key(value: Scalar) -> object:
    """Under "=", text that reads as a number equals that number."""
    if type(value) is not str:
        return value if type(value) is float else match_key(value)
    number = _number_in(value, DATE_1904.get(), DAY_FIRST.get())
    return value.lower() if number is None else number
