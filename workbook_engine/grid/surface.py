"""What decides whether a file's cells can be read: sizes, colours, conditional formats, and what lies over them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Area, Position


class Ink(NamedTuple):
    """How a cell's content is drawn. Colours are as in `#1f3864`, and `size` is in points."""

    number_format: str = "General"
    colour: str = "#000000"
    fill: str = "#ffffff"
    size: float = 10.0
    shrinks_to_fit: bool = False


class ConditionalFormat(NamedTuple):
    """It changes the parts of a cell's ink that it gives, where the formula `test` is true.

    The test is written for the top left corner of `areas`, and is empty if no formula says it.
    """

    areas: list[Area]
    test: str
    number_format: str | None = None
    colour: str | None = None
    fill: str | None = None
    stops: bool = False  # where it applies, later ones do not

    @property
    def formula(self) -> Formula:
        return Formula.parse(self.test, min(area.top for area in self.areas), min(area.left for area in self.areas))

    def applied_to(self, ink: Ink) -> Ink:
        return ink._replace(
            number_format=self.number_format or ink.number_format,
            colour=self.colour or ink.colour,
            fill=self.fill or ink.fill,
        )


class Shape(NamedTuple):
    """A picture, chart or filled shape. Its edges are in rows and columns: 3.5 is half-way through the third."""

    name: str
    top: float
    left: float
    bottom: float
    right: float


@dataclass
class Surface:
    """Heights are in points. Widths are in digits of the workbook's usual font, whose size is `font_size`.

    `conditional_formats` come in order of priority.
    """

    inks: dict[Position, Ink] = field(default_factory=dict)
    font_size: float = 10.0
    widths: dict[int, float] = field(default_factory=dict)
    usual_width: float = 9.14
    heights: dict[int, float] = field(default_factory=dict)
    usual_height: float = 15.0
    rows_grow: bool = True  # a row with no height of its own is as high as its text needs
    conditional_formats: list[ConditionalFormat] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)

    def width(self, column: int) -> float:
        return self.widths.get(column, self.usual_width)

    def height(self, row: int) -> float:
        return self.heights.get(row, self.usual_height)
