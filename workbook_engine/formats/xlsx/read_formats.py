"""Number formats. They show values, round results under "precision as displayed", and hint at a file's country."""

import re
from collections.abc import Iterator, Sequence
from typing import TypeVar
from xml.etree.ElementTree import Element

from workbook_engine.formats.xlsx.markup import tree
from workbook_engine.formats.xlsx.package import Package
from workbook_engine.formula.a1 import column_number
from workbook_engine.grid.address import Position, position_of
from workbook_engine.grid.number_formats.built_in import BUILT_IN_FORMATS
from workbook_engine.patterns import lazy_pattern

_STYLED_CELL = lazy_pattern(r'<c r="([A-Z]+)([0-9]+)"(?: s="([0-9]+)")?')
_ACCOUNTING_OUTSIDE_US = re.compile(rb'numFmtId="4[13]" formatCode="_-')

T = TypeVar("T")


def read_style_formats(package: Package) -> list[str]:
    """The format of each style, in the order of their numbers."""
    part = package.related(package.workbook_part, "styles")
    if part is None:
        return []
    with package.reading(part):
        return style_formats(tree(_without_looks(package.text(part))))


def style_formats(styles: Element) -> list[str]:
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    codes |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("numFmts/numFmt")}
    return [codes.get(style.get("numFmtId", "0")) or "General" for style in styles.iterfind("cellXfs/xf")]


def _without_looks(styles: str) -> str:
    """Years of pasting leave megabytes of fonts and named styles, which say nothing of a cell's number format."""
    for tag in ("cellStyles", "cellStyleXfs", "fonts", "fills", "borders", "dxfs"):
        start, end = styles.find(f"<{tag}"), styles.find(f"</{tag}>")
        if 0 <= start < end:
            styles = styles[:start] + styles[end + len(f"</{tag}>") :]
    return styles


def seems_day_first(package: Package) -> bool:
    """A file does not record its locale, but Excel spells the built-in accounting formats in the local style."""
    part = package.related(package.workbook_part, "styles")
    return part is not None and bool(_ACCOUNTING_OUTSIDE_US.search(package.read(part)))


def cell_formats(rows: str, style_formats: Sequence[str]) -> dict[Position, str]:
    """The cells whose format is not General."""
    return {position: code for position, code in styled_cells(rows, style_formats) if code.lower() != "general"}


def cell_format(rows: str, cell: str, style_formats: Sequence[str]) -> str:
    """The format of one cell, such as `B7`, found without reading the others."""
    start = rows.find(f'<c r="{cell}"')
    found = _STYLED_CELL.match(rows, start) if start >= 0 else None
    number = int(found[3] or 0) if found else len(style_formats)
    code = style_formats[number] if number < len(style_formats) else "General"
    return "General" if code.lower() == "general" else code


def styled_cells(rows: str, styles: Sequence[T]) -> Iterator[tuple[Position, T]]:
    """Each cell, with the item of `styles` that its style number picks."""
    for cell in _STYLED_CELL.finditer(rows):
        letters, digits, number = cell.groups("0")
        if int(number) < len(styles):
            yield position_of(int(digits), column_number(letters)), styles[int(number)]
