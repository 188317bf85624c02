"""The changes of single cells, as they are reported."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from workbook_engine.audit.diff.changes import Change, Kind
from workbook_engine.audit.diff.layout_changes import structural
from workbook_engine.audit.diff.recalculated import Results
from workbook_engine.compare.alignment import Alignment
from workbook_engine.compare.cells import CellPair, Cells
from workbook_engine.grid.address import Address
from workbook_engine.grid.number_format import is_calendar_format
from workbook_engine.grid.values import Scalar
from workbook_engine.layout.placing.plan import NUMBER_COLUMN


def cell_changes(alignment: Alignment, cells: Cells, results: Results) -> Iterator[Change]:
    old, new = alignment.old, alignment.new
    order = {name: place for place, name in enumerate(new.book.sheets)}

    def in_order(pairs: list[CellPair]) -> list[CellPair]:
        return sorted(pairs, key=lambda pair: (order[pair[1].sheet], pair[1]))

    wording = {pair for pair in cells.inputs if _is_wording(alignment, *pair)}
    yield from _wording_changes(alignment, cells, in_order(list(wording)))
    for at, to in in_order(cells.formulas):
        yield _change(alignment, "formula", at, to, old.written(at), new.written(to))
    for at, to in in_order([pair for pair in cells.inputs if pair not in wording]):
        yield _change(alignment, "input", at, to, old.written(at), new.written(to))
    for at, to in in_order(results.moved):
        yield _change(alignment, "result", at, to, results.old.value(at), results.new.value(to))


def _change(alignment: Alignment, kind: Kind, at: Address, to: Address, old: Scalar, new: Scalar) -> Change:
    before, after = alignment.old.subject, alignment.new.subject
    key, label = after.key_at(to) or before.key_at(at), after.label(to) or before.label(at)
    # A number in the other date system would show as another day.
    is_date = is_calendar_format(after.number_format(to)) and not (before.book.date_1904 or after.book.date_1904)
    return Change(kind, key, to.sheet, to.cell, old, new, label, None if at == to else str(at), is_date=is_date)


def _is_wording(alignment: Alignment, at: Address, to: Address) -> bool:
    """Whether a cell of a built workbook is a heading, a label, a note or a line number, and so no input."""
    old, new = alignment.old, alignment.new
    if not old.keys or old.subject.key_at(at) or new.subject.key_at(to):
        return False
    return to.column == NUMBER_COLUMN or all(
        isinstance(each, str | None) for each in (old.written(at), new.written(to))
    )


def _wording_changes(alignment: Alignment, cells: Cells, pairs: list[CellPair]) -> Iterator[Change]:
    """Each edited text. Between two builds a sheet's count as one, and those beside a changed figure go with it."""
    explained = {to[:2] for _, to in (*cells.inputs, *cells.formulas) if to in alignment.new.keys}
    groups: dict[object, list[CellPair]] = defaultdict(list)
    for at, to in pairs:
        if not (alignment.is_rebuilt and to[:2] in explained):
            groups[to.sheet if alignment.is_rebuilt else to].append((at, to))
    for (at, to), *others in groups.values():
        old, new = alignment.old.written(at), alignment.new.written(to)
        label = (
            f"Wording changed in {len(others) + 1:,} cells"
            if others
            else f'Wording changed from "{old or ""}" to "{new or ""}"'
        )
        yield structural(label, old, new, to.sheet, to.cell)
