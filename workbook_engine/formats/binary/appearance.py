"""How the cells of a binary file look. The records are noted as they pass, and become a look when one is asked for."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol, TypeVar

from workbook_engine.grid.address import Address, Area, Position
from workbook_engine.grid.appearance import Appearance
from workbook_engine.grid.look import SheetLook, Style
from workbook_engine.grid.surface import Surface

T = TypeVar("T")


@dataclass
class Dress:
    """What one sheet's records say of its look. Arrays take a tenth of the memory of a dictionary."""

    positions: "array[int]" = field(default_factory=lambda: array("q"))
    style_numbers: "array[int]" = field(default_factory=lambda: array("I"))
    widths: list[tuple[range, float]] = field(default_factory=list)
    # Only the heights that were set by hand, in points.
    heights: dict[int, float] = field(default_factory=dict)
    frozen_rows: int = 0
    frozen_columns: int = 0
    printed: Area | None = None

    def add(self, position: Position, style: int) -> None:
        self.positions.append(position)
        self.style_numbers.append(style)

    def cells(self, styles: Sequence[T]) -> Iterator[tuple[Position, T]]:
        for position, number in zip(self.positions, self.style_numbers, strict=True):
            if number < len(styles):
                yield position, styles[number]


class Styles(Protocol):
    """A file's styles. Each list is in the order of their numbers."""

    def style_formats(self) -> list[str]: ...

    def shrinking(self) -> list[bool]: ...

    def styles(self) -> list[Style]: ...


class BinaryAppearance(Appearance):
    def __init__(self, styles: Styles) -> None:
        self._source = styles
        self._dresses: dict[str, Dress] = {}
        self._formats: dict[str, dict[Position, str]] = {}

    def dress(self, sheet: str) -> Dress:
        return self._dresses.setdefault(sheet, Dress())

    def number_formats(self, sheet: str) -> dict[Position, str]:
        """The cells whose format is not General."""
        if sheet not in self._formats:
            cells = self.dress(sheet).cells(self._style_formats)
            self._formats[sheet] = {position: code for position, code in cells if code.lower() != "general"}
        return self._formats[sheet]

    def number_format(self, address: Address) -> str:
        return self.number_formats(address.sheet).get(address.position, "General")

    def look(self, sheet: str) -> SheetLook:
        dress = self.dress(sheet)
        look = SheetLook(
            styles=dict(dress.cells(self._styles)),
            heights=dict(dress.heights),
            heading_rows=dress.frozen_rows,
            heading_columns=dress.frozen_columns,
            printed=dress.printed,
        )
        for span, width in dress.widths:
            look.widths |= dict.fromkeys(span, round(width))
        return look

    def surface(self, sheet: str) -> Surface:
        dress, surface = self.dress(sheet), super().surface(sheet)
        surface.heights = dict(dress.heights)
        for span, width in dress.widths:
            surface.widths |= dict.fromkeys(span, width)
        if self._styles:
            surface.font_size = self._styles[0].size
        for position, shrinks in dress.cells(self._source.shrinking()):
            if shrinks:
                surface.inks[position] = surface.inks[position]._replace(shrinks_to_fit=True)
        return surface

    @cached_property
    def _style_formats(self) -> list[str]:
        return self._source.style_formats()

    @cached_property
    def _styles(self) -> list[Style]:
        try:
            return self._source.styles()
        except (ValueError, LookupError):
            # Looks only dress what is shown, so whatever cannot be read of them is left plain.
            return [Style(code) for code in self._style_formats]
