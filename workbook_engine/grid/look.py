"""How a new sheet looks: all that the writer needs beside its cells."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbook_engine.grid.address import Address, Area, Position

TO_FILL_SHADE = "#FFF2CC"


class Style(NamedTuple):
    number_format: str = "General"
    colour: str = "#000000"
    fill: str | None = None
    size: int = 10
    bold: bool = False
    italic: bool = False
    underline: bool = False
    align: Literal["left", "center", "right"] | None = None
    indent: int = 0
    wrap: bool = False
    at_top: bool = False
    rule_above: bool = False
    rule_below: Literal["single", "double"] | None = None


class Validation(NamedTuple):
    """A cell takes only numbers within these limits. `above` is an exclusive one."""

    minimum: float | None
    maximum: float | None
    above: float | None


class Series(NamedTuple):
    name: Address
    categories: Area
    values: Area


class ChartLook(NamedTuple):
    title: str
    kind: str
    series: list[Series]
    corner: Address
    width: int
    height: int
    units: str
    number_format: str


class Footer(NamedTuple):
    """A sheet's pages are numbered from `first_page`, of the `page_total` that its attachment has."""

    attachment: str
    first_page: int
    page_total: int


@dataclass
class SheetLook:
    """Widths are in characters, heights in points, and `links` lead to the named sheet."""

    styles: dict[Position, Style] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)
    links: dict[Position, str] = field(default_factory=dict)
    validations: list[tuple[Area, Validation]] = field(default_factory=list)
    heat_maps: list[Area] = field(default_factory=list)
    to_fill: list[Area] = field(default_factory=list)  # shaded for as long as they are empty
    # Cells that take a colour when they show a given word.
    signals: list[tuple[Area, dict[str, str]]] = field(default_factory=list)
    charts: list[ChartLook] = field(default_factory=list)
    heading_rows: int = 0
    heading_columns: int = 0
    landscape: bool = False
    one_page: bool = False
    page_breaks: list[int] = field(default_factory=list)  # the rows that start a page
    column_breaks: list[int] = field(default_factory=list)  # with these, the heading columns repeat
    scale: int = 100  # of a sheet with column breaks; any other is fitted to the page's width
    repeated_rows: range | None = None  # the heading rows, unless these are given
    black_and_white: bool = False
    footer: Footer | None = None
    printed: Area | None = None

    @property
    def page_count(self) -> int:
        return (len(self.page_breaks) + 1) * (len(self.column_breaks) + 1)
