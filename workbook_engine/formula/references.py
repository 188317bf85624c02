"""Turning reference tokens into nodes."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbook_engine.errors import FormulaError
from workbook_engine.formula.a1 import column_number
from workbook_engine.formula.nodes import CellRef, Coord, RangeRef, Scope, TableRef
from workbook_engine.patterns import lazy_pattern

_CORNER = re.compile(r"(?=.)(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?(:?)")
_SCOPE = re.compile(r"(?:(.*)\[([^\]]+)\])?([^:]*)(?::(.*))?", re.DOTALL)
_QUOTED = lazy_pattern(r"'((?:[^']|'')++)'")
_TABLE_ITEM = lazy_pattern(r"\[((?:'.|[^\[\]'])*)\]")
_TABLE_PARTS = {part.lower(): part for part in ("#All", "#Data", "#Headers", "#Totals", "#This Row")}


class Spelling(NamedTuple):
    """A reference token taken apart. In `outline`, `{}` stands for a relative row and `%s` for a relative column."""

    outline: str
    rows: tuple[tuple[int, bool], ...]
    columns: tuple[tuple[int, bool], ...]


@lru_cache(maxsize=4096)
def take_apart(text: str) -> Spelling:
    outline, rows, columns = "", [], []
    for column_dollar, letters, row_dollar, digits, colon in _CORNER.findall(text):
        if letters:
            columns.append((column_number(letters), bool(column_dollar)))
            outline += f"${letters}" if column_dollar else "%s"
        if digits:
            rows.append((int(digits), bool(row_dollar)))
            outline += f"${digits}" if row_dollar else "{}"
        outline += colon
    return Spelling(outline, tuple(rows), tuple(columns))


@lru_cache(maxsize=4096)
def _coord(written: tuple[int, bool], origin: int) -> Coord:
    number, absolute = written
    return Coord(number if absolute else number - origin, absolute)


def read_reference(text: str, scope: Scope | None, row: int, column: int) -> CellRef | RangeRef:
    _, rows, columns = take_apart(text)
    if ":" not in text:
        return CellRef(_coord(rows[0], row), _coord(columns[0], column), scope)
    return RangeRef(
        (_coord(rows[0], row), _coord(rows[1], row)) if rows else None,
        (_coord(columns[0], column), _coord(columns[1], column)) if columns else None,
        scope,
    )


@lru_cache(maxsize=4096)
def read_scope(text: str) -> Scope:
    text = text.removesuffix("!")
    if text.startswith("'"):
        text = _QUOTED.sub(lambda found: found[1].replace("''", "'"), text)
    folder, book, sheet, last = _SCOPE.findall(text)[0]
    return Scope(sheet or None, last or None, folder + book or None)


def read_table(text: str, scope: Scope | None) -> TableRef:
    table, _, inside = text[:-1].partition("[")
    parts, columns = [], []
    if inside.startswith("@"):
        parts, inside = ["#This Row"], inside[1:]
    for item in _TABLE_ITEM.findall(inside) if inside.lstrip().startswith("[") else filter(None, [inside]):
        if item.strip().lower() in _TABLE_PARTS:
            parts.append(_TABLE_PARTS[item.strip().lower()])
        else:
            columns.append(re.sub(r"'(.)", r"\1", item))
    if len(columns) > 2:
        raise FormulaError(f"{text!r} names more than two columns")
    return TableRef(table or None, tuple(parts), tuple(columns), scope)
