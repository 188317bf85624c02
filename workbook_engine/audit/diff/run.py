"""Comparing two workbooks: align them, sort what differs, and bridge the headline figures."""

from __future__ import annotations

from collections.abc import Sequence

from workbook_engine.audit.diff.book_changes import book_changes
from workbook_engine.audit.diff.bridge import build_bridges
from workbook_engine.audit.diff.cell_changes import cell_changes
from workbook_engine.audit.diff.changes import Diff
from workbook_engine.audit.diff.figures import choose_figures
from workbook_engine.audit.diff.layout_changes import Structural, layout_changes
from workbook_engine.audit.diff.recalculated import compare_results
from workbook_engine.audit.diff.years.recognising import has_other_periods, has_other_version
from workbook_engine.audit.diff.years.routine import in_brief, with_routine_marked
from workbook_engine.compare.alignment import Alignment, align
from workbook_engine.compare.cells import compare_cells
from workbook_engine.grid.collector import collector_paused
from workbook_engine.subject.subject import Subject
from workbook_engine.wording.text import counted

_CUT_SHORT = "it takes too much work to recompute, so some of its results are the stored ones. Raise --work-limit."


def diff_subjects(old: Subject, new: Subject, figures: Sequence[str] = ()) -> Diff:
    named = [new.locate(figure) for figure in ([figures] if isinstance(figures, str) else figures)]
    notices = [f"{each.path}: {each.problem} It is compared by content." for each in (old, new) if each.problem]
    with collector_paused():
        alignment = align(old, new)
        cells = compare_cells(alignment)
        structure = _by_tab(alignment, [*layout_changes(alignment, cells), *book_changes(alignment)])
        results = compare_results(alignment, cells, is_edited=bool(structure or cells.inputs or cells.formulas))
        edits = list(cell_changes(alignment, cells, results))
        if has_other_periods(alignment) or has_other_version(alignment):
            changes = (*in_brief(alignment), *with_routine_marked(alignment, structure, edits))
        else:
            changes = (*(each.change for each in structure), *edits)
    notices += [notice for each in (old, new) if alignment.is_rebuilt and (notice := _unfilled(each))]
    if results.held:
        notices.append(
            f"{results.held:,} formulas that cannot be recomputed, such as RAND() or NOW(), were given one value in "
            "both workbooks, because their stored values are a matter of chance or are missing from one."
        )
    notices += [f"{each.path}: {_CUT_SHORT}" for each in (old, new) if each.calculation.is_cut_short]
    if not changes:
        return Diff(True, (), (), tuple(notices))
    chosen, left_out = choose_figures(alignment, cells, results, named)
    bridges = build_bridges(alignment, cells, structure, results, chosen)
    return Diff(False, changes, tuple(bridges), (*notices, *left_out))


def _unfilled(subject: Subject) -> str:
    built = subject.require_built()
    wanted = (address for key, address in built.addresses.items() if built.plan.cells[key].required)
    empty = sum(subject.calculation.value(address) is None for address in wanted)
    return (
        f"{subject.path} has {counted(empty, 'input')} still to be filled in, and an empty one counts as 0."
        if empty
        else ""
    )


def _by_tab(alignment: Alignment, structure: list[Structural]) -> list[Structural]:
    """Changes to the whole workbook come first, and removed sheets last."""
    tabs = {name: tab for tab, name in enumerate(["", *alignment.new.book.sheets])}
    tabs = {pair.old: tabs[pair.new] for pair in alignment.sheets.values()} | tabs
    return sorted(structure, key=lambda each: tabs.get(each.change.sheet or "", len(tabs)))
