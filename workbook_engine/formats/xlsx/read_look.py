"""How the sheets of a file look: fonts, fills, rules, number formats and widths."""

from __future__ import annotations

from typing import Literal
from xml.etree.ElementTree import Element

from workbook_engine.formats.xlsx.colours import Colours
from workbook_engine.formats.xlsx.markup import flag, tree
from workbook_engine.formats.xlsx.package import Package
from workbook_engine.formats.xlsx.ranges import column_span
from workbook_engine.formats.xlsx.read_formats import styled_cells
from workbook_engine.formats.xlsx.sheet_xml import SheetXml
from workbook_engine.grid.look import SheetLook, Style

_ALIGNMENTS: dict[str, Literal["left", "center", "right"]] = {"left": "left", "center": "center", "right": "right"}


def read_styles(package: Package, number_formats: list[str]) -> list[Style]:
    return _Styles(package).read(number_formats)


def read_look(xml: SheetXml, styles: list[Style], look: SheetLook) -> None:
    """Fill `look`, which keeps what was read if the rest is malformed."""
    look.styles.update(styled_cells(xml.rows, styles))
    root = tree(xml.head + xml.tail)
    for columns in root.iterfind("cols/col[@width]"):
        look.widths |= dict.fromkeys(column_span(columns), round(float(columns.attrib["width"])))
    for pane in root.iterfind("sheetViews/sheetView/pane"):
        if pane.get("state", "").startswith("frozen"):
            look.heading_rows, look.heading_columns = (int(float(pane.get(each, 0))) for each in ("ySplit", "xSplit"))


def _setting(owner: Element, tag: str, attribute: str, default: str) -> str:
    return next((each.get(attribute, default) for each in owner.iterfind(tag)), default)


class _Styles:
    def __init__(self, package: Package) -> None:
        part = package.related(package.workbook_part, "styles")
        self.root = package.tree(part) if part else Element("styleSheet")
        self.colours = Colours(package, self.root)

    def read(self, number_formats: list[str]) -> list[Style]:
        fonts, fills, borders = (self.root.findall(f"{kind}s/{kind}") for kind in ("font", "fill", "border"))
        return [
            self._style(
                code,
                fonts[int(style.get("fontId", 0))],
                fills[int(style.get("fillId", 0))],
                borders[int(style.get("borderId", 0))],
                next((each.attrib for each in style.iterfind("alignment")), {}),
            )
            for code, style in zip(number_formats, self.root.iterfind("cellXfs/xf"), strict=True)
        ]

    def _style(self, code: str, font: Element, fill: Element, border: Element, alignment: dict[str, str]) -> Style:
        def has(tag: str) -> bool:
            return any(
                each.get("val") in ("single", "double") or flag(each.get("val", "1")) for each in font.iterfind(tag)
            )

        below = _setting(border, "bottom", "style", "none")
        return Style(
            code,
            self.colours.of(font.find("color")) or "#000000",
            self.colours.of(fill.find("patternFill[@patternType='solid']/fgColor")),
            round(float(_setting(font, "sz", "val", "10"))),
            bold=has("b"),
            italic=has("i"),
            underline=has("u"),
            align=_ALIGNMENTS.get(alignment.get("horizontal", "")),
            indent=int(alignment.get("indent", 0)),
            wrap=flag(alignment.get("wrapText")),
            at_top=alignment.get("vertical") == "top",
            rule_above=_setting(border, "top", "style", "none") != "none",
            rule_below=None if below == "none" else "double" if below == "double" else "single",
        )
