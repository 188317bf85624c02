"""Column letters, cell names and quoted sheet names."""

import re
from functools import cache

from workbook_engine.patterns import lazy_pattern

MAX_ROW = 1_048_576
MAX_COLUMN = 16_384
XLS_MAX_ROW, XLS_MAX_COLUMN = 65_536, 256

_PLAIN_SHEET = lazy_pattern(r"[^\W\d]\w*")
_R1C1_START = lazy_pattern(r"(RC|R|C)([0-9]{1,9})", re.IGNORECASE)
_LIKE_A_CELL = lazy_pattern(r"[A-Z]{1,3}\d+|R\d*C?\d*|C\d*|TRUE|FALSE", re.IGNORECASE)


@cache
def column_letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest > 0 else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def starts_like_r1c1(sheet: str) -> bool:
    """Excel reads R1 or C1 at the start of a name as a reference, whatever follows."""
    start = _R1C1_START.match(sheet)
    return start is not None and 0 < int(start[2]) <= (MAX_ROW if start[1].upper() == "R" else MAX_COLUMN)


def needs_quotes(sheet: str) -> bool:
    return not _PLAIN_SHEET.fullmatch(sheet) or bool(_LIKE_A_CELL.fullmatch(sheet)) or starts_like_r1c1(sheet)


def quote_sheet(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'" if needs_quotes(sheet) else sheet
