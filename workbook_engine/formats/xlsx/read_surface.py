"""Reading what decides whether a sheet's cells can be read."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from workbook_engine.formats.xlsx.colours import Colours
from workbook_engine.formats.xlsx.markup import flag, tree
from workbook_engine.formats.xlsx.package import Package
from workbook_engine.formats.xlsx.ranges import column_span
from workbook_engine.formats.xlsx.read_cells import attributes_of
from workbook_engine.formats.xlsx.read_conditional_formats import read_conditional_formats
from workbook_engine.formats.xlsx.read_formats import style_formats, styled_cells
from workbook_engine.formats.xlsx.read_shapes import read_shapes
from workbook_engine.formats.xlsx.sheet_xml import SheetXml, row_attributes
from workbook_engine.grid.surface import Ink, Surface

_PLAIN = Ink()


class SurfaceReader:
    def __init__(self, package: Package) -> None:
        part = package.related(package.workbook_part, "styles")
        self._package, self._styles = package, package.tree(part) if part else Element("styleSheet")
        self._colours = Colours(package, self._styles)
        self._fonts, self._fills = self._styles.findall("fonts/font"), self._styles.findall("fills/fill")
        self._inks = list(map(self._ink, self._styles.iterfind("cellXfs/xf"), style_formats(self._styles)))

    def read(self, name: str, part: str, xml: SheetXml, surface: Surface) -> None:
        """Fill `surface`, which keeps what was read if the rest is malformed."""
        surface.inks.update(styled_cells(xml.rows, self._inks))
        surface.font_size = _size(self._fonts[0]) if self._fonts else _PLAIN.size
        root = tree(xml.head + xml.tail)
        _read_sizes(root, xml, surface)
        surface.conditional_formats = read_conditional_formats(name, root, self._styles, self._colours)
        if root.find("drawing") is not None and (drawing := self._package.related(part, "drawing")):
            surface.shapes = read_shapes(self._package.tree(drawing), surface)

    def _ink(self, style: Element, number_format: str) -> Ink:
        font, fill = _item(self._fonts, style.get("fontId")), _item(self._fills, style.get("fillId"))
        return Ink(
            number_format,
            self._colours.of(font.find("color")) or _PLAIN.colour,
            self._fill(fill),
            _size(font),
            any(flag(each.get("shrinkToFit")) for each in style.iterfind("alignment")),
        )

    def _fill(self, fill: Element) -> str:
        if (solid := fill.find("patternFill[@patternType='solid']")) is not None:
            colour = solid.find("fgColor")
            return "#000000" if colour is None else self._colours.of(colour) or _PLAIN.fill
        return self._colours.of(fill.find("gradientFill/stop/color")) or _PLAIN.fill


def _item(items: list[Element], number: str | None) -> Element:
    index = int(number or 0)
    return items[index] if index < len(items) else Element("missing")


def _size(font: Element) -> float:
    return next((float(each.attrib["val"]) for each in font.iterfind("sz[@val]")), _PLAIN.size)


def _read_sizes(root: Element, xml: SheetXml, surface: Surface) -> None:
    for usual in root.iterfind("sheetFormatPr"):
        surface.usual_width = float(usual.get("defaultColWidth", surface.usual_width))
        surface.usual_height = float(usual.get("defaultRowHeight", surface.usual_height))
        surface.rows_grow = not flag(usual.get("customHeight"))
    for columns in root.iterfind("cols/col[@width]"):
        surface.widths |= dict.fromkeys(column_span(columns), float(columns.attrib["width"]))
    for number, attributes in row_attributes(xml.rows):
        if ' ht="' in attributes:
            surface.heights[int(number)] = float(attributes_of(attributes)["ht"])
