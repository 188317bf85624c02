"""The top of a page: the company and titles on the left, and the docket, page number, date and witness on the right."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbook_engine.grid.address import Area, position_of
from workbook_engine.grid.look import Style
from workbook_engine.layout.look import palette
from workbook_engine.layout.look.captions import page_captions
from workbook_engine.layout.look.draft import Draft
from workbook_engine.layout.look.text_size import width_of
from workbook_engine.layout.placing.plan import FIRST_BODY_ROW, LABEL_COLUMN, NUMBER_COLUMN, TITLE_ROW, Plan
from workbook_engine.layout.placing.planning import heading_addresses

_GAP = 12
_ANY_NUMBER = "Page 00 of 00"
WITNESS_ROW = FIRST_BODY_ROW - 1
_WITNESS = "Witness: "


class TitleCell(NamedTuple):
    row: int
    first: int
    last: int
    text: str
    style: Style


def draft_titles(draft: Draft, plan: Plan) -> None:
    """All but the page's number, which is known only once every sheet is fitted."""
    for key, address in heading_addresses(draft.pages[0], plan.format).items():
        text = str(plan.book.value(plan.cells[key].address) or "")
        if address.column == NUMBER_COLUMN:
            draft.titles[address.row] = text, palette.COMPANY if key == "meta.company" else palette.PLAIN
        elif key == "meta.witness" and text:
            draft.stamps[address.row] = _WITNESS + text
        else:
            draft.stamps[address.row] = text
    for page in draft.pages:
        for caption in page_captions(page):
            draft.titles[caption.row] = caption.text, palette.TITLE if caption.role == "title" else palette.UNITS
        draft.stamps[page.title_row] = page.naming.table
    draft.stamps[TITLE_ROW] = draft.pages[0].numbered_as(_ANY_NUMBER)


def heading_rows(draft: Draft) -> int:
    """The rows that stay in view and repeat in print. Column headings are among them if they head the whole sheet."""
    first, *others = draft.pages
    if others:
        return TITLE_ROW - 1
    if len(first.blocks) == 1 and (only := first.blocks[0]).header and only.top == FIRST_BODY_ROW:
        return only.header + only.lettered
    return FIRST_BODY_ROW - 1


def title_width(draft: Draft, last_column: float) -> float:
    """The width of a page on which no title wraps, given that of its last column."""
    beside = max(_GAP + max(width_of(stamp, palette.RIGHT) for stamp in draft.stamps.values()), last_column)
    return max(width_of(*title) for title in draft.titles.values()) + beside + 1


def title_cells(draft: Draft, widths: Mapping[int, float], bands: Sequence[range]) -> Iterator[TitleCell]:
    """A title that would run into what stands on its right wraps instead. Each band of columns has its own stamps."""
    columns = range(NUMBER_COLUMN, bands[0].stop)
    room = sum(widths[column] for column in columns)
    for row in sorted(draft.titles.keys() | draft.stamps.keys()):
        stamp = draft.stamps.get(row, "")
        taken = width_of(stamp, palette.RIGHT) if stamp else 0
        # A title is cut off at the stamp's cell, however little of it the stamp fills.
        beside = max(taken + _GAP, widths[columns[-1]]) if stamp else 0
        title, style = draft.titles.get(row, ("", palette.PLAIN))
        free = room - beside if len(bands) == 1 else widths[NUMBER_COLUMN] + widths[LABEL_COLUMN]
        is_crowded = width_of(title, style) > free
        stamp_wraps = taken > sum(widths[column] for column in bands[0]) and (is_crowded or len(bands) > 1)
        for band in bands if row in draft.stamps else ():
            yield TitleCell(
                row, band[-1], band[-1], stamp, palette.RIGHT._replace(wrap=stamp_wraps, at_top=row == WITNESS_ROW)
            )
        if row in draft.titles and is_crowded:
            ends = [end for end in columns[:-1] if sum(widths[column] for column in columns[:end]) <= free]
            yield TitleCell(row, NUMBER_COLUMN, max([LABEL_COLUMN, *ends]), title, style._replace(wrap=True))
        elif row in draft.titles:
            yield TitleCell(row, NUMBER_COLUMN, NUMBER_COLUMN, title, style)


def write_titles(draft: Draft, cells: Sequence[TitleCell], plan: Plan) -> None:
    for row, first, last, text, style in cells:
        draft.put(row, first, text, style)
        if last > first:
            draft.sheet.merges.append(Area(draft.sheet.name, row, first, row, last))
    if draft.pages[0] is plan.pages[0]:
        _show_as_typed(draft, plan)


def _show_as_typed(cover: Draft, plan: Plan) -> None:
    """On the cover these are inputs, so each holds just what was given, and its format says the rest."""
    formats = {"meta.date": "mmmm d, yyyy", "meta.witness": f'General;General;General;"{_WITNESS}"@'}
    for key in formats.keys() & plan.cells.keys():
        at = position_of(*plan.cells[key].address[1:])
        cover.look.styles[at] = cover.look.styles[at]._replace(number_format=formats[key])
        if key == "meta.witness" and at in cover.sheet.values:
            cover.sheet.values[at] = str(cover.sheet.values[at]).removeprefix(_WITNESS)
