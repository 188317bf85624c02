"""How a file's cells look, read when first asked for."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from workbook_engine.errors import FileError
from workbook_engine.formats.xlsx.package import Package
from workbook_engine.formats.xlsx.read_formats import cell_format, cell_formats, read_style_formats
from workbook_engine.formats.xlsx.sheet_xml import SheetXml
from workbook_engine.grid.address import Address, Position
from workbook_engine.grid.appearance import Appearance

if TYPE_CHECKING:
    from workbook_engine.formats.xlsx.read_surface import SurfaceReader
    from workbook_engine.grid.look import SheetLook, Style
    from workbook_engine.grid.surface import Surface

# Looks only dress what is shown, so whatever cannot be read of them is left plain.
_UNREADABLE = (FileError, LookupError, ValueError, OverflowError)
# So many cells of a sheet are searched for one by one, which costs about as much as reading the formats of them all.
_MOST_SEARCHES = 100


class FileAppearance(Appearance):
    """It keeps the file packed, which takes a fraction of the memory of its XML, and unpacks a sheet on demand."""

    def __init__(self, package: Package, sheet_parts: dict[str, str]) -> None:
        self._package, self._sheet_parts = package, sheet_parts
        self._formats: dict[str, dict[Position, str]] = {}
        self._searched: dict[str, dict[Position, str]] = {}
        self._rows: dict[str, str] = {}
        # How each sheet's text became the XML that its cells were read from.
        self.spellings: dict[str, Callable[[str], SheetXml]] = {}

    def number_format(self, address: Address) -> str:
        sheet, position = address.sheet, address.position
        if sheet in self._formats:
            return self._formats[sheet].get(position, "General")
        searched = self._searched.setdefault(sheet, {})
        if position not in searched:
            searched[position] = "General"
            with suppress(*_UNREADABLE):
                if sheet not in self._rows:
                    self._rows[sheet] = self._xml(sheet).rows
                searched[position] = cell_format(self._rows[sheet], address.cell, self._style_formats)
        if len(searched) > _MOST_SEARCHES:
            self._formats[sheet] = {}
            with suppress(*_UNREADABLE):
                self._formats[sheet] = cell_formats(self._rows.pop(sheet), self._style_formats)
        return searched[position]

    def look(self, sheet: str) -> SheetLook:
        from workbook_engine.formats.xlsx.read_look import read_look
        from workbook_engine.grid.look import SheetLook

        look = SheetLook()
        with suppress(*_UNREADABLE):
            read_look(self._xml(sheet), self._styles, look)
        return look

    def attachments(self, sheet: str) -> set[str]:
        return {each.kind for each in self._package.relationships(self._sheet_parts[sheet]).values()}

    def surface(self, sheet: str) -> Surface:
        from workbook_engine.grid.surface import Surface

        surface = Surface()
        with suppress(*_UNREADABLE):
            self._surface_reader.read(sheet, self._sheet_parts[sheet], self._xml(sheet), surface)
        return surface

    @cached_property
    def _surface_reader(self) -> SurfaceReader:
        from workbook_engine.formats.xlsx.read_surface import SurfaceReader

        return SurfaceReader(self._package)

    def _xml(self, sheet: str) -> SheetXml:
        return self.spellings[sheet](self._package.text(self._sheet_parts[sheet]))

    @cached_property
    def _style_formats(self) -> list[str]:
        return read_style_formats(self._package)

    @cached_property
    def _styles(self) -> list[Style]:
        from workbook_engine.formats.xlsx.read_look import read_styles

        with suppress(*_UNREADABLE):
            return read_styles(self._package, self._style_formats)
        return []
