"""Numbers as Excel writes them into text, and text that Excel reads as a number."""

import math
from contextvars import ContextVar
from decimal import ROUND_DOWN, Context

from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.grid.dates import is_date_somewhere, lacks_year, parse_date_time
from workbook_engine.patterns import lazy_pattern

# Whether the workbook being calculated counts days from 1904.
DATE_1904: ContextVar[bool] = ContextVar("DATE_1904", default=False)
# Whether it was saved where "1/4/2022" is 1 April.
DAY_FIRST: ContextVar[bool] = ContextVar("DAY_FIRST", default=False)

_LONGEST_PLAIN = 20
_DIGITS_READ = Context(prec=15, rounding=ROUND_DOWN, traps=[])
_NUMBER = lazy_pattern(
    r"(?P<before>[-+]? *\$?|\$ *[-+]|\( *\$?|\$ *\() *"
    r"(?P<digits>(?:[0-9]+(?:,[0-9]{3,})*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) *"
    r"(?P<after>%? *\)?|\) *%)"
)
_MIXED_FRACTION = lazy_pattern(r" *([-+]?)([0-9]{1,15}) +([0-9]{1,5})/([1-9][0-9]{0,4}) *")
_DIGIT = lazy_pattern("[0-9]")


def number_to_text(number: float) -> str:
    """A number as `&` writes it: 15 significant digits, with an exponent only if it would be very long."""
    if -1e15 < number < 1e15 and number == int(number):
        return str(int(number))
    mantissa, _, power = f"{abs(number):.14e}".partition("e")
    digits, exponent = mantissa.replace(".", "").rstrip("0"), int(power)
    if exponent < 0:
        text = "0." + "0" * (-exponent - 1) + digits
    else:
        text = (digits[: exponent + 1].ljust(exponent + 1, "0") + "." + digits[exponent + 1 :]).rstrip(".")
    if len(text) > _LONGEST_PLAIN:
        text = f"{mantissa.rstrip('0').rstrip('.')}E{power}"
    return "-" + text if number < 0 else text


def text_to_number(text: str) -> float | None:
    """What typing the text into a cell would give, or None if it would stay text."""
    found = _NUMBER.fullmatch(text.strip(" "))
    if not found:
        return _fraction_or_date(text) if _DIGIT.search(text) else None
    bracketed = "(" in found["before"]
    if bracketed != (")" in found["after"]):
        return None
    number = _first_digits(found["digits"].replace(",", "")) / (100 if "%" in found["after"] else 1)
    if not math.isfinite(number):
        return None
    return -number if "-" in found["before"] or bracketed else number


def _first_digits(digits: str) -> float:
    """Excel reads 15 significant digits and takes the rest for zeros, so two long account numbers can be equal."""
    if len(digits) <= _DIGITS_READ.prec:
        return float(digits)
    return float(_DIGITS_READ.create_decimal(digits))


def _fraction_or_date(text: str) -> float | None:
    if found := _MIXED_FRACTION.fullmatch(text):
        return (int(found[2]) + int(found[3]) / int(found[4])) * (-1 if found[1] == "-" else 1)
    # A space may come before a time, but not before a date.
    return text_to_date(text) if text[0] != " " or ":" in text[:6] else None


def text_to_date(text: str) -> float | None:
    return parse_date_time(text, DATE_1904.get(), DAY_FIRST.get())


def refuse_uncertain_date(text: str) -> None:
    """Call this before giving #VALUE! for text that is no number: on some computers, it may be a date."""
    if lacks_year(text):
        raise CannotRecompute("it reads a date with no year, and Excel takes the year from the clock")
    if is_date_somewhere(text) and text_to_date(text) is None:
        raise CannotRecompute("it reads text that is a date only under some regional settings")
