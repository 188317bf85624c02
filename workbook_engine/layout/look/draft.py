"""A sheet while it is being dressed: what is written on it, and the room that each column needs."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from workbook_engine.grid.address import position_of
from workbook_engine.grid.look import SheetLook, Style
from workbook_engine.grid.workbook import Sheet
from workbook_engine.layout.look.text_size import widest_word, width_of
from workbook_engine.layout.placing.plan import LABEL_COLUMN, NUMBER_COLUMN, Page

_LINE_NUMBERS, _EMPTY_COLUMN = 30, 20
_NEVER_WRAPPED = len("Sep 2013")  # or some months would take one line, and their neighbours two


class Wrapped(NamedTuple):
    """A text that wraps in its cell. One that is `across` the page runs on to the last column."""

    row: int
    column: int
    text: str
    style: Style
    across: bool = False


class Draft:
    """Widths are in points. A column must have the `least`, reads well with `fair`, and has no use for over `most`."""

    def __init__(self, sheet: Sheet, pages: list[Page]) -> None:
        self.sheet, self.pages, self.look = sheet, pages, SheetLook()
        self.last_column, self.last_row = pages[0].reference_column, pages[-1].last_printed_row
        self.least: dict[int, float] = defaultdict(lambda: _EMPTY_COLUMN, {NUMBER_COLUMN: _LINE_NUMBERS})
        self.fair: dict[int, float] = defaultdict(float)
        self.most: dict[int, float] = defaultdict(float)
        self.wrapped: list[Wrapped] = []
        self.need(LABEL_COLUMN, 40)
        # What stands on the left and on the right of the title rows, by row.
        self.titles: dict[int, tuple[str, Style]] = {}
        self.stamps: dict[int, str] = {}

    def put(self, row: int, column: int, value: str | float | None, style: Style) -> None:
        if value is not None and value != "":
            self.sheet.values[position_of(row, column)] = value
        self.look.styles[position_of(row, column)] = style

    def need(self, column: int, least: float, fair: float = 0, most: float = 0) -> None:
        self.least[column] = max(self.least[column], least)
        self.fair[column] = max(self.fair[column], fair, self.least[column])
        self.most[column] = max(self.most[column], most, self.fair[column])

    def wrap(self, row: int, column: int, text: str, style: Style, fair: float, most: float) -> None:
        """Make room for a text that may wrap. What is not printed takes no room from what is."""
        self.wrapped.append(Wrapped(row, column, text, style))
        if row <= self.last_row or column > self.last_column:
            whole = width_of(text, style)
            self.need(column, min(widest_word(text, style), fair), min(whole, fair), min(whole, most))

    def wrap_in(self, lines: int, row: int, column: int, text: str, style: Style, fair: float, most: float) -> None:
        """As `wrap`, for a heading that reads well in so many lines."""
        whole, word = width_of(text, style), widest_word(text, style)
        for line in text.split("\n"):
            if len(line) <= _NEVER_WRAPPED:
                self.need(column, width_of(line, style))
        fair = whole if "\n" in text else min(fair, 1.2 * whole / lines)
        self.wrap(row, column, text, style, max(min(word, most), min(fair, most)), min(most, 2.4 * whole / lines))

    def write(self, row: int, column: int, text: str, style: Style, fair: float, most: float) -> None:
        self.put(row, column, text, style)
        if text:
            self.wrap(row, column, text, style, fair, most)
