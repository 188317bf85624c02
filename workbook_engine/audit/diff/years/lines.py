"""The line that a cell belongs to, whatever its period."""

from __future__ import annotations

import re

from workbook_engine.grid.address import Address
from workbook_engine.layout.language.model import Opening, Total
from workbook_engine.layout.placing.plan import PlacedCell
from workbook_engine.subject.subject import Subject

_PERIOD_KEY = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)|^[qh][1-4]$")
# What makes sense only in its place on the page: "Less ..." before a label, or a footnote's mark after it.
_PAGE_WORDS = re.compile(r"^(?:times|less|plus):? | \(\d\)$", re.I)


def is_of_a_period(cell: PlacedCell) -> bool:
    return cell.column is not None and bool(_PERIOD_KEY.search(cell.column.key))


def line_of(subject: Subject, address: Address) -> str:
    """A name that a line's periods and their totals share. Any other cell has one of its own."""
    cell = subject.declared(address)
    if cell is None:
        return str(address)
    if is_of_a_period(cell) or isinstance(cell.column, Total):
        return f"{cell.page.schedule.key}.{cell.line.key}[:]"
    return subject.require_built().history.key_now(cell.key)


def timeless_label(subject: Subject, address: Address) -> str:
    """A cell's label without its period, by which a line is known on another period's page or under another key."""
    cell = subject.declared(address)
    if cell is None:
        return subject.label(address) or str(address)
    if isinstance(cell.column, Opening):
        return f"{cell.label}, opening"
    return cell.label if is_of_a_period(cell) or isinstance(cell.column, Total) else cell.full_label


def line_label(subject: Subject, cells: list[Address], beside: Address | None = None) -> str:
    """What to call some cells of one line, away from their page. The column of the figure `beside` goes unsaid."""
    cell = subject.declared(cells[0])
    if cell is None:
        return subject.label(cells[0]) or str(cells[0])
    label = _PAGE_WORDS.sub("", cell.label)
    figure = subject.declared(beside) if beside else None
    is_understood = bool(figure and figure.column and cell.column and figure.column.key == cell.column.key)
    is_whole_line = len(cells) > 1 or isinstance(cell.column, Total)
    return label if is_whole_line or is_understood else label + cell.full_label.removeprefix(cell.label)


def setting_of(subject: Subject, address: Address) -> str:
    """The title of a cell's table, or else of its page, which tells apart lines of one name."""
    cell = subject.declared(address)
    if cell is None:
        return address.sheet
    return (cell.block.table.title if cell.block else "") or cell.page.schedule.title
