"""Arranging the same lines under many columns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from workbook_engine import Column, Heading, Input, Line, Table

Lines = Sequence[Line | Input | Heading]
WIDEST = 8  # columns that still print legibly on one page, if their headings are short


def stacked(groups: Mapping[str, Sequence[Column]], lines: Lines, widest: int = WIDEST) -> list[Table]:
    """The same lines under each titled group of columns, in tables of at most `widest` columns."""
    tables = []
    for title, columns in groups.items():
        parts = math.ceil(len(columns) / widest)
        for part in range(parts):
            some = columns[len(columns) * part // parts : len(columns) * (part + 1) // parts]
            tables.append(Table(some, within(some, lines), title=f"{title}, continued" if part else title))
    return tables


def within(columns: Sequence[Column], lines: Lines) -> Lines:
    """The lines with only these columns' cells, less any line that is left with none."""
    keys = [column.key for column in columns]
    kept: list[Line | Input | Heading] = []
    for line in lines:
        if isinstance(line, Heading):
            kept.append(line)
            continue
        cells = {key: content for key, content in line.cells.items() if key in keys}
        fills_other_cells = isinstance(line, Input) or bool(line.formula)
        if any(cells.get(key, fills_other_cells) for key in keys):
            kept.append(replace(line, cells=cells))
    return kept
