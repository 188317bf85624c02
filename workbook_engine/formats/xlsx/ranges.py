"""Cells and ranges as a file's attributes spell them: `B2`, `B2:D9`."""

import re
from xml.etree.ElementTree import Element

from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW, column_number
from workbook_engine.grid.address import Area

_CELL = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


def read_cell(text: str) -> tuple[int, int]:
    """The row and column."""
    match = _CELL.fullmatch(text.strip())
    row, column = (int(match[2]), column_number(match[1])) if match else (0, 0)
    if not 1 <= row <= MAX_ROW or column > MAX_COLUMN:
        raise ValueError(f"{text!r} is not a cell")
    return row, column


def read_area(sheet: str, text: str) -> Area:
    first, _, last = text.partition(":")
    (top, left), (bottom, right) = read_cell(first), read_cell(last or first)
    return Area(sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right))


def read_merges(sheet: str, root: Element) -> list[Area]:
    return [read_area(sheet, merged.attrib["ref"]) for merged in root.iterfind("mergeCells/mergeCell")]


def area_text(area: Area) -> str:
    return area.first.cell if area.size == 1 else f"{area.first.cell}:{area.last.cell}"


def column_span(columns: Element) -> range:
    """The columns that a <col> element describes."""
    return range(max(int(columns.attrib["min"]), 1), min(int(columns.attrib["max"]), MAX_COLUMN) + 1)
