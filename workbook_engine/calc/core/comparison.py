"""Excel's order of values: numbers, then text without regard to case, then FALSE and TRUE."""

import unicodedata
from functools import lru_cache

from workbook_engine.calc.core.coercion import significant
from workbook_engine.grid.values import CellError, Scalar

_SYMBOL_ORDER = ' !"#$%&()*,./:;?@[\\]^_`{|}~+<=>'
_WEIGHTS = {ord(symbol): weight for weight, symbol in enumerate(_SYMBOL_ORDER, 1)} | dict.fromkeys(map(ord, "'-"))

# Numbers that differ by this share or more cannot agree to 15 digits.
MAY_AGREE = 2e-14

SortKey = tuple[int, float, str]


@lru_cache(maxsize=65_536)
def collated(text: str) -> str:
    """Text that sorts as Excel would sort the original. Accents, hyphens and apostrophes only break ties."""
    lower = text.casefold()
    letters = "".join(each for each in unicodedata.normalize("NFD", lower) if not unicodedata.combining(each))
    return f"{letters.translate(_WEIGHTS)}\0{chr(len(lower) + 1)}{lower}"


def error_number(error: CellError) -> int:
    """What ERROR.TYPE gives."""
    return list(CellError).index(error) + 1


def sort_key(value: Scalar) -> SortKey:
    """A key for ascending order. Errors follow booleans, and blanks come last."""
    if isinstance(value, float):
        return 0, value, ""
    if isinstance(value, str):
        return 1, 0.0, collated(value)
    if isinstance(value, bool):
        return 2, value, ""
    return (3, error_number(value), "") if isinstance(value, CellError) else (4, 0.0, "")


def match_key(value: Scalar) -> object:
    """A key that is equal for values that an exact lookup takes to be the same."""
    if type(value) is str:
        return value.lower()
    # Python takes True for 1.
    return (value,) if type(value) is bool else value


def compare_numbers(left: float, right: float) -> int:
    """-1, 0 or 1. Numbers that agree to 15 significant digits are equal."""
    if left == right or (abs(left - right) < abs(left) * MAY_AGREE and significant(left) == significant(right)):
        return 0
    return -1 if left < right else 1


def compare(left: float | str | bool | None, right: float | str | bool | None) -> int:
    """-1, 0 or 1, as the comparison operators see it. A blank equals 0, empty text and FALSE."""
    if left is None:
        return 0 if right is None else compare(type(right)(), right)
    if right is None:
        right = type(left)()
    if isinstance(left, float) and isinstance(right, float):
        return compare_numbers(left, right)
    first, second = sort_key(left), sort_key(right)
    return (first > second) - (first < second)
