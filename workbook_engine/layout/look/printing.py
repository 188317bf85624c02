"""Fitting a sheet to letter paper: its orientation, its columns' widths, its rows' heights and its page breaks.

No type is under 10 points and no page is scaled below 80%, so nothing prints under 8 points. Labels and references
wrap to make a sheet one page wide. If its figures alone are too wide, they continue on another page.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise, repeat
from typing import NamedTuple

from workbook_engine.grid.address import Area, row_and_column
from workbook_engine.layout.look.draft import Draft
from workbook_engine.layout.look.text_size import lines_in
from workbook_engine.layout.look.title_block import WITNESS_ROW, heading_rows, title_cells, title_width
from workbook_engine.layout.placing.plan import (
    CHART_ROWS,
    FIRST_BODY_ROW,
    FIRST_FIGURE_COLUMN,
    LABEL_COLUMN,
    NUMBER_COLUMN,
    Block,
)

ROW_HEIGHT, _LOW_GAP = 13.2, 6.75
_HIGHEST_ROW = 409
_POINTS_A_CHARACTER, _PADDING = 5.56, 0.71
_SCALES = (1.0, 0.94, 0.88, 0.83)  # the last leaves a margin above 80%, since programs measure a little differently
_SPARE = 0.96  # of a page's height, for the same reason
_SMALL_TYPE_COST, _LANDSCAPE_COST, _CRAMPED_COST = 1.0, 0.2, 0.5  # against a page that wrapping makes twice as long
_WIDEST_REPEATED_LABEL = 330


class _Paper(NamedTuple):
    """The points inside the margins."""

    across: float
    down: float


_PORTRAIT, _LANDSCAPE = _Paper(540, 712), _Paper(720, 532)


@dataclass
class Fit:
    """One way to print a sheet. `bands` are the columns of figures that print side by side."""

    paper: _Paper
    scale: float
    widths: dict[int, float]
    bands: list[range]
    heights: dict[int, float] = field(default_factory=dict)
    breaks: list[int] = field(default_factory=list)
    repeated: range = range(0)
    has_low_gaps: bool = False

    @property
    def page_count(self) -> int:
        return len(self.bands) * (len(self.breaks) + 1)

    @property
    def last_across(self) -> int:
        """Where a note ends. Under a table in several bands, it keeps to the columns that repeat."""
        return LABEL_COLUMN if len(self.bands) > 1 else self.bands[0][-1]

    def height(self, first: int, stop: int) -> float:
        return math.fsum(map(self.heights.get, range(first, stop), repeat(ROW_HEIGHT)))


def best_fit(draft: Draft) -> Fit:
    for column in range(NUMBER_COLUMN, draft.last_column + 1):
        draft.need(column, 0)
    if not draft.pages[0].naming.printed:
        return _measured(draft, Fit(_LANDSCAPE, 1, _widths(draft, math.inf), [_figure_columns(draft)]))
    fits = [_measured(draft, fit) for fit in list(_one_page_wide(draft)) or [_in_bands(draft)]]
    low_gaps = dict.fromkeys(_empty_rows(draft), _LOW_GAP)  # halving them may save a page
    fits += [replace(fit, heights=fit.heights | low_gaps, has_low_gaps=True) for fit in fits]
    return min((_broken(draft, fit) for fit in fits), key=lambda fit: _cost(draft, fit))


def set_up_printing(draft: Draft, fit: Fit) -> None:
    look, sheet = draft.look, draft.sheet.name
    look.widths = {column: round(width / _POINTS_A_CHARACTER - _PADDING, 2) for column, width in fit.widths.items()}
    look.heights = fit.heights
    if not draft.pages[0].naming.printed:
        # Only a hidden sheet is passed over outright. One whose print area is an empty cell has nothing to print.
        look.printed = Area(sheet, FIRST_BODY_ROW - 1, NUMBER_COLUMN, FIRST_BODY_ROW - 1, NUMBER_COLUMN)
        look.repeated_rows = range(0)
        return
    look.printed = Area(sheet, 1, NUMBER_COLUMN, draft.last_row, draft.last_column)
    look.landscape, look.one_page = fit.paper is _LANDSCAPE, fit.page_count == 1
    look.page_breaks, look.repeated_rows = fit.breaks, fit.repeated
    look.black_and_white = not (look.heat_maps or look.charts)
    if len(fit.bands) > 1:
        look.column_breaks = [band.start for band in fit.bands[1:]]
        look.scale, look.heading_columns = round(fit.scale * 100), LABEL_COLUMN


def _figure_columns(draft: Draft) -> range:
    return range(FIRST_FIGURE_COLUMN, draft.last_column + 1)


def _printed_width(draft: Draft, widths: Mapping[int, float]) -> float:
    return math.fsum(widths[column] for column in range(NUMBER_COLUMN, draft.last_column + 1))


def _one_page_wide(draft: Draft) -> Iterator[Fit]:
    """Labels and references may be squeezed to 70% of a fair width. With less, a page is hard to read."""
    squeezed = {column: max(least, 0.7 * draft.fair[column]) for column, least in draft.least.items()}
    for paper in (_PORTRAIT, _LANDSCAPE):
        tried: dict[int, float] = {}
        for scale in _SCALES:
            room = paper.across / scale
            if _printed_width(draft, squeezed) <= room and (widths := _widths(draft, room)) != tried:
                yield Fit(paper, scale, tried := widths, [_figure_columns(draft)])


def _widths(draft: Draft, room: float) -> dict[int, float]:
    """Each column goes the same part of the way to its fair width, and then to its most."""
    widths = dict(draft.least)
    for wanted in (draft.fair, draft.most):
        used = _printed_width(draft, widths)
        share = min(1, max(0, room - used) / (_printed_width(draft, wanted) - used or 1))
        widths = {column: width + share * (wanted[column] - width) for column, width in widths.items()}
    widths |= {column: most for column, most in draft.most.items() if column > draft.last_column}
    widths[LABEL_COLUMN] += max(
        0, min(room, title_width(draft, widths[draft.last_column])) - _printed_width(draft, widths)
    )
    return widths


def _in_bands(draft: Draft) -> Fit:
    """As few bands as will do, of about as many columns each. The labels take what room is left."""
    scale, columns = _SCALES[-1], _figure_columns(draft)
    room = _LANDSCAPE.across / scale * _SPARE - draft.least[NUMBER_COLUMN]
    widths = {
        **draft.most,
        **{column: draft.fair[column] for column in columns},
        NUMBER_COLUMN: draft.least[NUMBER_COLUMN],
    }
    for count in range(2, len(columns) + 1):
        starts = [columns.start + len(columns) * at // count for at in range(count + 1)]
        bands = [range(start, stop) for start, stop in pairwise(starts)]
        left = room - max(sum(widths[column] for column in band) for band in bands)
        if left >= _WIDEST_REPEATED_LABEL / 2:
            break
    widths[LABEL_COLUMN] = min(max(left, draft.least[LABEL_COLUMN]), _WIDEST_REPEATED_LABEL)
    return Fit(_LANDSCAPE, scale, widths, bands)


def _measured(draft: Draft, fit: Fit) -> Fit:
    for row, first, last, text, style in [
        *title_cells(draft, fit.widths, fit.bands),
        *((row, at, fit.last_across if across else at, text, style) for row, at, text, style, across in draft.wrapped),
    ]:
        width = fit.widths[first] if first == last else sum(fit.widths[column] for column in range(first, last + 1))
        lines = lines_in(text, style, round(width, 1)) if style.wrap else 1
        if lines > 1 or style.size > 10:
            height = min(_HIGHEST_ROW, round(lines * style.size * 1.22 + 2, 1))
            fit.heights[row] = max(fit.heights.get(row, 0), height)
    if draft.stamps.get(WITNESS_ROW):  # it stands in the gap above the first table
        fit.heights[WITNESS_ROW] = fit.heights.get(WITNESS_ROW, ROW_HEIGHT) + _LOW_GAP
    return fit


def _empty_rows(draft: Draft) -> set[int]:
    styled = {row_and_column(position)[0] for position in draft.look.styles}
    charts = {row + down for page in draft.pages for row, _ in page.charts for down in range(CHART_ROWS)}
    return set(range(FIRST_BODY_ROW, draft.last_row + 1)) - styled - charts - draft.titles.keys()


def _broken(draft: Draft, fit: Fit) -> Fit:
    """With its page breaks, and the scale that it will then print at."""
    fit.repeated = range(1, heading_rows(draft) + 1)
    if len(fit.bands) == 1:
        fit.scale = min(1, fit.paper.across / _printed_width(draft, fit.widths))
        to_one_page = min(fit.scale, fit.paper.down / fit.height(1, draft.last_row + 1))
        if to_one_page >= _SCALES[-1] - 0.001:
            fit.scale = to_one_page
            return fit
    if fit.height(1, fit.repeated.stop) > fit.paper.down / 2:
        fit.repeated = range(0)
    fit.breaks = _breaks(draft, fit)
    # Just one range of rows can repeat. If one table runs over, its headings matter more than the titles.
    for block in draft.pages[0].blocks if len(fit.bands) == 1 and fit.repeated else ():
        if block.header and block.header not in fit.repeated and _holds_every_break(draft, block, fit):
            headed = replace(fit, repeated=range(1 if block.top == FIRST_BODY_ROW else block.top, block.rows[0].row))
            headed.breaks = _breaks(draft, headed)
            if _holds_every_break(draft, block, headed):
                return headed
    return fit


def _holds_every_break(draft: Draft, block: Block, fit: Fit) -> bool:
    """The last break may also come just after it, before its notes."""
    if not (block.rows and fit.breaks):
        return False
    is_last = not any(each.printed and each.top > block.top for page in draft.pages for each in page.blocks)
    last = draft.last_row if is_last else block.rows[-1].row
    return block.rows[0].row < fit.breaks[0] <= block.rows[-1].row and fit.breaks[-1] <= last


def _breaks(draft: Draft, fit: Fit) -> list[int]:
    """A page ends before a table or a chart if it can, or else before a heading, or else where it is full."""
    whole = fit.paper.down / fit.scale * _SPARE
    blocks = [block for page in draft.pages for block in page.blocks if block.printed]
    charts = [row for page in draft.pages for row, _ in page.charts]
    tables = [*(block.top for block in blocks), *charts, *(page.title_row for page in draft.pages[1:])]
    groups = [row.row for block in blocks for row in block.rows[1:] if row.number is None]
    joined = {row for block in blocks if block.rows for row in range(block.top + 1, block.rows[0].row + 1)}
    joined |= {row for chart in charts for row in range(chart + 1, chart + CHART_ROWS)}
    joined |= {row for page in draft.pages[1:] for row in range(page.title_row + 1, page.first_row + 1)}
    joined |= {row + 1 for row in groups} | set(range(draft.last_row - 2, draft.last_row + 1))
    breaks: list[int] = []
    top, room = 1, whole
    while fit.height(top, draft.last_row + 1) > room:
        full = top + max(1, bisect_right(range(top + 1, draft.last_row + 2), room, key=partial(fit.height, top)))
        choices = [
            *(row for row in sorted(tables, reverse=True) if fit.height(top, row) > room / 4),
            *(row for row in reversed(groups) if fit.height(top, row) > room * 0.6),
            *range(full, top, -1),
        ]
        top = next((row for row in choices if top < row <= full and row not in joined), full)
        if top > draft.last_row:
            break
        breaks.append(top)
        room = whole - fit.height(fit.repeated.start, fit.repeated.stop)
    return breaks


def _cost(draft: Draft, fit: Fit) -> float:
    """An extra page costs as much as a page that is twice as long."""
    wrapping = fit.height(1, draft.last_row + 1) / (ROW_HEIGHT * draft.last_row)
    is_cramped = fit.has_low_gaps or _printed_width(draft, fit.widths) < _printed_width(draft, draft.fair) - 1
    turning = _LANDSCAPE_COST * (fit.paper is _LANDSCAPE)
    return fit.page_count + wrapping + _SMALL_TYPE_COST * (1 - fit.scale) + turning + _CRAMPED_COST * is_cramped
