"""Between text and other values."""

import re

from workbook_engine.calc.compiler.calls import Caller
from workbook_engine.calc.compiler.parameters import (
    ANY,
    ANY_AS_ARRAY,
    INTEGER,
    LOGICAL,
    NUMBER,
    SCALAR,
    SCALAR_OR_ERROR,
    TEXT,
)
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import no_error, to_number, to_text
from workbook_engine.calc.core.failures import CannotRecompute, ExcelError, unsure
from workbook_engine.calc.core.limits import MAX_TEXT_LENGTH
from workbook_engine.calc.core.number_text import DATE_1904, text_to_number
from workbook_engine.calc.core.values import Value, to_array
from workbook_engine.calc.functions.arguments import require, to_cells, toolpak_number, toolpak_text
from workbook_engine.calc.functions.registry import Family
from workbook_engine.grid.decimals import round_decimal, to_decimal
from workbook_engine.grid.values import CellError, Scalar

function = Family("Text")

_MOST_PLACES = 127
# Windows passes through the five bytes that its Western code page leaves undefined.
_WINDOWS_CHARACTERS = "".join(bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256))
_MAC_CHARACTERS = bytes(range(256)).decode("mac_roman")


@function("TEXT", SCALAR, SCALAR)
def formatted(value: Scalar, code: Scalar) -> str:
    from workbook_engine.grid.number_format import has_odd_commas, is_regional, show
    from workbook_engine.grid.number_formats.sections import CannotShow

    text = toolpak_text(code)
    if is_regional(text):
        raise CannotRecompute("what TEXT gives for this format depends on the language and settings of the computer")
    if has_odd_commas(text):
        unsure("its TEXT format puts commas where what Excel does with them is not documented")
    if isinstance(value, bool):
        shown: float | str = to_text(value)
    elif isinstance(value, str):
        shown = value if text_to_number(value) is None else to_number(value)
    else:
        shown = to_number(value)
    try:
        return show(shown, text, DATE_1904.get())
    except CannotShow:
        raise ExcelError(CellError.VALUE) from None


@function("FIXED", NUMBER, INTEGER, LOGICAL)
def fixed(number: float, places: int = 2, no_commas: bool = False) -> str:
    require(places <= _MOST_PLACES, CellError.VALUE)
    rounded = round_decimal(to_decimal(number), places)
    return format(rounded, f"z{'' if no_commas else ','}.{max(places, 0)}f")


@function("DOLLAR", NUMBER, INTEGER)
def dollars(number: float, places: int = 2) -> str:
    amount = "$" + fixed(abs(number), places)
    return f"({amount})" if number < 0 else amount


@function("VALUE", SCALAR)
def value_of(text: Scalar) -> float:
    return toolpak_number(text)


@function("NUMBERVALUE", TEXT, TEXT, TEXT, empty_is_default=True)
def number_value(text: str, point: str = ".", group: str | None = None) -> float:
    if group is None:
        group = "." if point.startswith(",") else ","
    require(point and point[0] != group[:1], CellError.VALUE)
    if not group:
        unsure("it gives NUMBERVALUE an empty separator, and what Excel does with that is not documented")
        raise ExcelError(CellError.VALUE)
    compact = re.sub(r"[ \t\r\n]", "", text)
    whole, found, decimals = compact.replace("%", "").partition(point[0])
    require(point[0] not in decimals and group[0] not in decimals, CellError.VALUE)
    require(not re.search("%[0-9eE]", compact), CellError.VALUE)
    number = to_number(whole.replace(group[:1], "") + ("." if found else "") + decimals) if compact else 0.0
    return number / 100.0 ** compact.count("%")


@function("T", ANY)
def text_only(value: Value) -> Value:
    # An array is taken cell by cell, but of a range only the first cell counts.
    if isinstance(value, Array):
        kept = [each if isinstance(each, str | CellError) else "" for each in value.cells]
        return Array(kept, value.height, value.width)
    first = no_error(to_array(value).at(0, 0))
    return first if isinstance(first, str) else ""


@function("VALUETOTEXT", SCALAR_OR_ERROR, INTEGER)
def value_to_text(value: Scalar, strict: int = 0) -> str:
    require(strict in (0, 1), CellError.VALUE)
    if strict and isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return str(value) if isinstance(value, CellError) else to_text(value)


@function("ARRAYTOTEXT", ANY_AS_ARRAY, INTEGER)
def array_to_text(value: Value, strict: int = 0) -> str:
    array = to_cells(value)
    require(not (strict and array.size == 1 and array.at(0, 0) is None), CellError.VALUE)
    require(array.size <= MAX_TEXT_LENGTH, CellError.CALC)
    rows = [[value_to_text(each, strict) for each in row] for row in array.rows()]
    require(sum(len(each) for row in rows for each in row) <= MAX_TEXT_LENGTH, CellError.CALC)
    return "{" + ";".join(map(",".join, rows)) + "}" if strict else ", ".join(map(", ".join, rows))


def _code_page(caller: Caller) -> str:
    return _MAC_CHARACTERS if caller.cells.source.book.from_mac else _WINDOWS_CHARACTERS


@function("CHAR", INTEGER, with_caller=True)
def character(caller: Caller, code: int) -> str:
    require(1 <= code <= 255, CellError.VALUE)
    return _code_page(caller)[code]


@function("CODE", TEXT, with_caller=True)
def character_code(caller: Caller, text: str) -> int:
    require(text, CellError.VALUE)
    if text[0] not in _code_page(caller):
        raise CannotRecompute("the CODE of this character depends on the code page of the computer")
    return _code_page(caller).index(text[0])


@function("ENCODEURL", TEXT)
def encode_url(text: str) -> str:
    from urllib.parse import quote

    return quote(text, safe="").replace("~", "%7E")


@function("UNICHAR", INTEGER)
def unicode_character(code: int) -> str:
    require(1 <= code <= 0x10FFFF, CellError.VALUE)
    require(not 0xD800 <= code <= 0xDFFF and code & 0xFFFE != 0xFFFE, CellError.NA)
    return chr(code)


@function("UNICODE", TEXT)
def code_point(text: str) -> int:
    require(text, CellError.VALUE)
    return ord(text[0])
