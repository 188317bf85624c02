"""Telling another year's filing from an edit of this one."""

from __future__ import annotations

from collections.abc import Sequence

from workbook_engine.audit.diff.figures import Bridged
from workbook_engine.audit.diff.recalculated import Results
from workbook_engine.audit.diff.years.lines import is_of_a_period
from workbook_engine.compare.alignment import Alignment
from workbook_engine.compare.cells import Cells
from workbook_engine.layout.language.months import Month
from workbook_engine.subject.precedents import is_derived, upstream
from workbook_engine.subject.subject import Subject
from workbook_engine.wording.text import one_line

_MOST_EDITS = 3


def periods(subject: Subject) -> dict[str, str]:
    """The heading of each period that a built workbook takes inputs for, by key and in order."""
    cells = subject.built.plan.cells.values() if subject.built else ()
    columns = (cell.column for cell in cells if cell.column and cell.role == "input" and is_of_a_period(cell))
    labels = {column.key: column.label for column in columns}
    return {key: month.short_label if (month := Month.parse(key)) else one_line(labels[key]) for key in sorted(labels)}


def has_other_periods(alignment: Alignment) -> bool:
    return alignment.is_rebuilt and periods(alignment.old.subject).keys() != periods(alignment.new.subject).keys()


def has_other_version(alignment: Alignment) -> bool:
    """Whether two builds of one template were laid out by different versions of it, or of the engine."""
    if not alignment.is_rebuilt:
        return False
    old, new = (side.subject.require_built().record for side in (alignment.old, alignment.new))
    return old.template == new.template and (old.template_version, old.format) != (new.template_version, new.format)


def is_another_filing(alignment: Alignment, cells: Cells, results: Results, figures: Sequence[Bridged]) -> bool:
    """Whether two builds cover other periods, reach the figures by other lines, or differ in most of their inputs."""
    if not alignment.is_rebuilt or not figures:
        return False
    if has_other_periods(alignment):
        return True
    olds = upstream(results.old, [figure.old for figure in figures])
    news = upstream(results.new, [figure.new for figure in figures])
    came = alignment.new.keys.keys() & cells.added
    went = alignment.old.keys.keys() & cells.removed
    if not (came.isdisjoint(news) and went.isdisjoint(olds)):
        return True
    inputs = {cell for cell in news if not is_derived(results.new, cell)}
    changed = sum(to in inputs for _, to in cells.inputs)
    return changed > max(_MOST_EDITS, len(inputs) / 2)
