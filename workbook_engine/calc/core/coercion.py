"""Excel's conversions between kinds of single value. An error value, or a failure, raises ExcelError."""

import math
from functools import lru_cache

from workbook_engine.calc.core.failures import CannotRecompute, ExcelError, unsure
from workbook_engine.calc.core.number_text import (
    DATE_1904,
    DAY_FIRST,
    number_to_text,
    refuse_uncertain_date,
    text_to_number,
)
from workbook_engine.calc.core.work import spend_on_text
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.patterns import lazy_pattern

_MONEY = lazy_pattern(r"[-+( ]*(?:[$£€][-+( ]*[0-9.,]+|[0-9.,]+ *€)[) ]*")


def no_error(value: Scalar) -> float | str | bool | None:
    if isinstance(value, CellError):
        raise ExcelError(value)
    return value


def error_or(value: object, otherwise: CellError = CellError.VALUE) -> CellError:
    """The error for an argument of the wrong kind. One that is itself an error passes that on."""
    return value if isinstance(value, CellError) else otherwise


def to_number(value: Scalar) -> float:
    if type(value) is float:
        return value
    number = number_or_error(value)
    if isinstance(number, CellError):
        raise ExcelError(number)
    return number


def number_or_error(value: Scalar) -> float | CellError:
    """As `to_number`, but an error value is given back, which is far quicker than raising it."""
    if type(value) is CellError:
        return value
    if not isinstance(value, str):
        return float(value or 0)  # type: ignore[arg-type]
    number = _sure_reading(spend_on_text(value), DATE_1904.get(), DAY_FIRST.get())
    return _doubtful_reading(value) if number is None else number


@lru_cache(maxsize=16_384)
def _sure_reading(text: str, date_1904: bool, day_first: bool) -> float | CellError | None:
    """None if it differs from one computer to another. The date system is an argument only to key the cache."""
    if day_first and _MONEY.fullmatch(text):
        return None
    try:
        return _reading(text)
    except CannotRecompute:
        return None


def _doubtful_reading(text: str) -> float | CellError:
    if DAY_FIRST.get() and _MONEY.fullmatch(text):
        unsure("it reads text with a currency sign, which is a number only under some regional settings")
    return _reading(text)


def _reading(text: str) -> float | CellError:
    number = text_to_number(text)
    if number is None:
        refuse_uncertain_date(text)
        return CellError.VALUE
    return number


def number_or_nan(value: Scalar) -> float:
    try:
        number = number_or_error(value)
    except CannotRecompute:
        return math.nan
    return number if isinstance(number, float) else math.nan


def to_integer(value: Scalar) -> int:
    """A number cut toward zero."""
    return int(value if type(value) is float else to_number(value))


def to_text(value: Scalar) -> str:
    if type(value) is str:
        return spend_on_text(value)
    plain = no_error(value)
    if isinstance(plain, bool):
        return "TRUE" if plain else "FALSE"
    return number_to_text(plain) if isinstance(plain, float) else ""


def to_logical(value: Scalar) -> bool:
    if type(value) is bool:
        return value
    plain = no_error(value)
    if not isinstance(plain, str):
        return bool(plain)
    if plain.upper() not in ("TRUE", "FALSE"):
        raise ExcelError(CellError.VALUE)
    return plain.upper() == "TRUE"


def significant(number: float) -> float:
    """A number at the 15 significant digits that Excel shows, compares and rounds from."""
    return float(f"{number:.15g}")
