"""Placing the figures of linked rows in their cells.

A figure goes to the column that the figures above and below it agree with, whatever it says itself. Where none do, as
when a whole column has moved, it goes by its heading and by its order among the columns that are known.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from workbook_engine.audit.tieout.matching.links import Link
from workbook_engine.audit.tieout.matching.placing import Placing
from workbook_engine.audit.tieout.matching.row_fit import RowFit
from workbook_engine.audit.tieout.matching.runs import Number
from workbook_engine.subject.subject import Subject
from workbook_engine.tables.printed.figures import Figure

# Weights, in digits of evidence. A clear vote of the neighbours outweighs the most that a figure can say for itself.
_VOTE, _OWN_MOST, _HEADING, _IN_STEP, _ENOUGH = 6.0, 3.0, 2.0, 1.0, 0.9
_NEARBY, _FADING, _OTHER_TABLE = 8, 0.8, 0.15
_BEYOND_DOUBT, _SAME_HEADING, _LIKE_LABEL = 0.8, 0.8, 0.5


def place_figures(passage: Sequence[Link], subject: Subject) -> list[list[Placing]]:
    """The placings of each row."""
    row_fits = [RowFit(link, subject.labels) for link in passage]
    rows = []
    for row, row_fit in enumerate(row_fits):
        if row_fit.is_verbatim:
            pairs = enumerate(zip(row_fit.figures, row_fit.numbers, strict=True))
            rows.append(
                [Placing(row_fit.link, *pair, 1.0, row_fit.digits_alone[at], in_step=True) for at, pair in pairs]
            )
            continue
        votes = [_votes(figure, row, row_fits) for figure in row_fit.figures]
        placings = {each.figure: each for each in _place(row_fit, votes)}
        for figure, places in zip(row_fit.figures, votes, strict=True):
            if emptied := _in_empty_cell(subject, row_fit.link, figure, places, placings.get(figure)):
                placings[figure] = emptied
        rows.append(list(placings.values()))
    return rows


def _in_empty_cell(
    subject: Subject, link: Link, figure: Figure, votes: dict[int, float], placed: Placing | None
) -> Placing | None:
    """A figure whose column is beyond doubt belongs there even if the workbook has lost or moved its number."""
    place = max(votes, key=votes.__getitem__, default=0)
    if votes.get(place, 0.0) < _BEYOND_DOUBT or not figure.value or figure.loose or link.printed.row.page.scanned:
        return None
    cell = link.run.cell_at(place)
    if (
        link.label < _LIKE_LABEL
        or subject.calculation.value(cell) is not None
        or (placed and placed.heading >= _SAME_HEADING)
    ):
        return None
    # A merged cell prints its number under another column.
    if any(area.holds(cell) for area in subject.book.sheets[cell.sheet].merges):
        return None
    return Placing(link, figure, Number(0.0, place, cell), 1.0, 0.0, votes[place])


def _votes(figure: Figure, row: int, row_fits: Sequence[RowFit]) -> dict[int, float]:
    """For each place in a run, how firmly the rows around put this printed column there."""
    here = row_fits[row].link
    votes: dict[int, float] = defaultdict(float)
    for near in range(max(row - _NEARBY, 0), min(row + _NEARBY + 1, len(row_fits))):
        row_fit = row_fits[near]
        if row_fit.link.run is here.run or row_fit.link.printed.row.page is not here.printed.row.page:
            continue
        weight = _FADING ** abs(near - row) * (
            1 if row_fit.link.printed.context is here.printed.context else _OTHER_TABLE
        )
        for at in row_fit.figures_near(figure):
            if (to := row_fit.alone.get(at)) is not None and _are_in_line(row_fit.figures[at], figure):
                votes[row_fit.numbers[to].place] += (
                    weight * min(row_fit.digits_alone[at], _OWN_MOST) / row_fit.rivals[at]
                )
    total = sum(votes.values()) + 1
    return {place: vote / total for place, vote in votes.items()}


def _are_in_line(one: Figure, other: Figure) -> bool:
    # A dash stands short of its column's edge, where a short number may not reach.
    slack = one.box.height if "-" in (one.text, other.text) and one.box.height != 1 else 0.0
    return one.box.width_shared_with(other.box) + slack > 1e-6


def _place(row_fit: RowFit, votes: Sequence[dict[int, float]]) -> list[Placing]:
    scores = []
    for at, fits in enumerate(row_fit.fits):
        for to, fit in enumerate(fits):
            vote = votes[at].get(row_fit.numbers[to].place, 0.0)
            own = min(fit.digits, _OWN_MOST) * (1 if row_fit.alone.get(at) == to else 0.6)
            if not (vote or own):
                continue
            score = (
                _VOTE * vote + own + _HEADING * row_fit.heading(at, to) + _IN_STEP * (row_fit.same_count and at == to)
            )
            if score >= _ENOUGH:
                scores.append((-score, at, to))
    placed: dict[int, int] = {}
    for _, at, to in sorted(scores):
        if at not in placed and to not in placed.values():
            placed[at] = to
    named = _by_headings(row_fit, placed)
    placed |= named
    placed |= dict(_between(row_fit, placed))
    placings = []
    for at, to in sorted(placed.items()):
        fit, number = row_fit.fits[at][to], row_fit.numbers[to]
        placing = Placing(row_fit.link, row_fit.figures[at], number, fit.scale, fit.digits)
        placing.vote, placing.heading = votes[at].get(number.place, 0.0), row_fit.heading(at, to)
        placing.in_step, placing.is_named = _is_in_step(row_fit, placed, at), at in named
        placings.append(placing)
    return placings


def _by_headings(row_fit: RowFit, placed: dict[int, int]) -> dict[int, int]:
    """Where a figure's heading is that of one other column, and is nothing like its own column's, it goes there."""
    moves: dict[int, int] = {}
    for at in range(len(row_fit.figures)):
        alike = [row_fit.heading(at, to) for to in range(len(row_fit.numbers))]
        named = [to for to, each in enumerate(alike) if each >= _SAME_HEADING]
        if len(named) == 1 and (at not in placed or alike[placed[at]] <= alike[named[0]] - 0.4):
            moves[at] = named[0]
    # A cell is taken from a figure only if that one moves too.
    while blocked := [at for at, to in moves.items() if _is_held(to, at, placed | moves)]:
        del moves[blocked[0]]
    return moves


def _is_held(to: int, at: int, placed: dict[int, int]) -> bool:
    return any(other != at and place == to for other, place in placed.items())


def _between(row_fit: RowFit, placed: dict[int, int]) -> Iterator[tuple[int, int]]:
    """Between two placed figures, or past the last, as many figures as there are free cells take them in order."""
    edges = [(-1, -1), *sorted(placed.items()), (len(row_fit.figures), len(row_fit.numbers))]
    taken = set(placed.values())
    for (first, first_to), (last, last_to) in pairwise(edges):
        free = [to for to in range(first_to + 1, last_to) if to not in taken]
        if len(free) == last - first - 1:
            taken.update(free)
            yield from zip(range(first + 1, last), free, strict=True)


def _is_in_step(row_fit: RowFit, placed: dict[int, int], at: int) -> bool:
    to = placed[at]
    follows = placed.get(at - 1) == to - 1 if at else to == 0
    leads = placed.get(at + 1) == to + 1 if at + 1 < len(row_fit.figures) else to + 1 == len(row_fit.numbers)
    return follows and leads
