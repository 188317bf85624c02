"""Serial numbers and the calendar.

In the 1900 system day 1 is 1 January 1900, day 0 is "0 January", and day 60 is a 29 February that never was.
In the 1904 system day 0 is 1 January 1904.
"""

import re
from datetime import date

from workbook_engine.patterns import lazy_pattern

Civil = tuple[int, int, int]  # year, month, day

MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SECONDS_A_DAY = 86_400

_EPOCH = date(1899, 12, 30).toordinal()
_SHIFT_1904 = 1462
_LAST_SERIAL = 2_958_465
_DAYS_IN_400_YEARS = 146_097


def last_serial(date_1904: bool = False) -> int:
    """The serial number of 31 December 9999."""
    return _LAST_SERIAL - _SHIFT_1904 * date_1904


def to_civil(serial: int, date_1904: bool = False) -> Civil:
    """The year, month and day of a serial number from 0 to `last_serial`."""
    serial += _SHIFT_1904 * date_1904
    if serial <= 60:
        return (1900, 1, serial) if serial <= 31 else (1900, 2, serial - 31)
    day = date.fromordinal(_EPOCH + serial)
    return day.year, day.month, day.day


def to_serial(year: int, month: int, day: int, date_1904: bool = False) -> int:
    """The serial number of a date. Months and days out of range carry over, as they do in DATE."""
    year, month = divmod(year * 12 + month - 1, 12)
    cycles, year_in_cycle = divmod(year - 1, 400)
    first = date(year_in_cycle + 1, month + 1, 1).toordinal() + cycles * _DAYS_IN_400_YEARS - _EPOCH
    if first <= 60:
        first -= 1
    return first + day - 1 - _SHIFT_1904 * date_1904


def days_in_month(year: int, month: int) -> int:
    return to_serial(year, month + 1, 1) - to_serial(year, month, 1)


def weekday(serial: int, date_1904: bool = False) -> int:
    """0 for Monday to 6 for Sunday."""
    return (serial + _SHIFT_1904 * date_1904 + 5) % 7


_TIME = lazy_pattern(
    r"(?:^|(?<= ))([0-9]{1,4})(?:: ?([0-9]{1,4})?(?:: ?([0-9]{1,4}))?(\.[0-9]+)?(?: ?([ap])m?)?| ([ap])m?)$", re.I
)
_DATE = lazy_pattern(
    r"([0-9]{1,4}|[a-z]{3,9})(?: ?[-/] ?|,? |)([0-9]{1,4}|[a-z]{3,9})(?:(?: ?[-/] ?|,? |)([0-9]{1,4}))?"
)
_DATE_PART = lazy_pattern(r"[0-9]+|[a-z]+")
_LONGEST_TEXT = 60


def parse_date_time(text: str, date_1904: bool = False, day_first: bool = False) -> float | None:
    """The serial number of a date, a time or both, written in English; None if the text is neither.

    A date with no year also gives None, because Excel takes the year from the clock: see `lacks_year`.
    """
    parts = _split(text)
    if parts is None:
        return None
    words, time = parts
    if not words:
        return time
    civil = _read_date(words, day_first)
    if civil is None:
        return None
    serial = to_serial(*civil, date_1904)
    return serial + time if serial >= 0 else None


def lacks_year(text: str) -> bool:
    """Whether the text is a day and a month alone, such as "3/14" or "14 Mar"."""
    parts = _split(text)
    return parts is not None and _is_day_and_month(parts[0])


def named_month(text: str) -> int | None:
    """The month of a date such as "Mar 1" or "1Mar", which is the same in every year and every order of dates."""
    words, time = _split(text) or ([], 0.0)
    civil = _civil("2001", *sorted(words, key=str.isdigit)) if len(words) == 2 and time < 1 else None
    return civil[1] if civil and any(map(str.isalpha, words)) else None


def is_date_somewhere(text: str) -> bool:
    """Whether the text is a date under some regional settings, as "31/12/2020" and "31.12.2020" are."""
    parts = _split(text.replace(".", "/", 2))
    return parts is not None and len(parts[0]) == 3 and bool(_read_date(parts[0], True) or _read_date(parts[0], False))


def _split(text: str) -> tuple[list[str], float] | None:
    """The words of the date, and the time as a fraction of a day."""
    text = " ".join(word for word in text.lower().split(" ") if word)
    if not text or len(text) > _LONGEST_TEXT:
        return None
    time: float | None = 0.0
    if found := _TIME.search(text):
        time, text = _read_time(found), text[: found.start()].rstrip()
    if time is None or (text and not _DATE.fullmatch(text)):
        return None
    if text and not re.search("[-/a-z]", text):  # spaces alone do not make numbers a date
        return None
    return _DATE_PART.findall(text), time


def _read_time(found: re.Match[str]) -> float | None:
    hours, minutes, seconds = (int(part or 0) for part in found.group(1, 2, 3))
    if found[4] and found[3] is None:  # 12:30.5 is minutes and seconds
        hours, minutes, seconds = 0, hours, minutes
    if half := found[5] or found[6]:
        if hours > 12 or minutes > 59 or seconds > 59:
            return None
        hours = hours % 12 + 12 * (half == "p")
    if (hours > 23) + (minutes > 59) + (seconds > 59) > 1:
        return None
    return (hours * 3600 + minutes * 60 + seconds + float(found[4] or 0)) / SECONDS_A_DAY


def _read_date(words: list[str], day_first: bool) -> Civil | None:
    if len(words) == 3:
        first, second, third = words
        if len(first) == 4 and first.isdigit():
            return _civil(first, second, third)
        return (
            _civil(third, second, first)
            if second.isalpha() or (day_first and first.isdigit())
            else _civil(third, first, second)
        )
    if len(words) != 2 or _is_day_and_month(words):
        return None
    first, second = words
    return _civil(first, second, "1") if len(first) == 4 and first.isdigit() else _civil(second, first, "1")


def _is_day_and_month(words: list[str]) -> bool:
    return len(words) == 2 and bool(_civil("2001", words[0], words[1]) or _civil("2001", words[1], words[0]))


def _civil(year_text: str, month_text: str, day_text: str) -> Civil | None:
    if not (year_text.isdigit() and day_text.isdigit()) or len(day_text) > 2:
        return None
    year, day = int(year_text), int(day_text)
    if len(year_text) <= 2:
        year += 2000 if year < 30 else 1900
    if month_text.isdigit():
        month = int(month_text)
    else:
        month = next((n for n, name in enumerate(MONTHS, 1) if name.lower().startswith(month_text)), 0)
    valid = 1900 <= year <= 9999 and 1 <= month <= 12 and 1 <= day <= days_in_month(year, month)
    return (year, month, day) if valid else None
