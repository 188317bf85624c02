"""Excel's conversions between kinds of single value. An error value, or a failure, raises ExcelError."""

import math

from workbook_engine.calc.core.failures import CannotRecompute, ExcelError, unsure
from workbook_engine.calc.core.number_text import DAY_FIRST, number_to_text, refuse_uncertain_date, text_to_number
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
    plain = no_error(value)
    if isinstance(plain, str) and DAY_FIRST.get() and _MONEY.fullmatch(plain):
        unsure("it reads text with a currency sign, which is a number only under some regional settings")
    number = text_to_number(spend_on_text(plain)) if isinstance(plain, str) else float(plain or 0)
    if number is None:
        refuse_uncertain_date(str(plain))
        raise ExcelError(CellError.VALUE)
    return number


def number_or_nan(value: Scalar) -> float:
    try:
        return to_number(value)
    except (ExcelError, CannotRecompute):
        return math.nan


def to_integer(value: Scalar) -> int:
    """A number cut toward zero."""
    return int(value if type(value) is float else to_number(value))


def to_text(value: Scalar) -> str:
    plain = no_error(value)
    if isinstance(plain, bool):
        return "TRUE" if plain else "FALSE"
    return number_to_text(plain) if isinstance(plain, float) else spend_on_text(plain or "")


def to_logical(value: Scalar) -> bool:
    plain = no_error(value)
    if not isinstance(plain, str):
        return bool(plain)
    if plain.upper() not in ("TRUE", "FALSE"):
        raise ExcelError(CellError.VALUE)
    return plain.upper() == "TRUE"


def significant(number: float) -> float:
    """A number at the 15 significant digits that Excel shows, compares and rounds from."""
    return float(f"{number:.15g}")
