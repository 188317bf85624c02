"""Setting apart the changes that merely follow from a new period or version, and summing them up in a few lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbook_engine.audit.diff.changes import Change
from workbook_engine.audit.diff.layout_changes import Structural, structural
from workbook_engine.audit.diff.years.recognising import periods
from workbook_engine.compare.alignment import Alignment
from workbook_engine.compare.formulas.spelling import canonical
from workbook_engine.compare.side import Side
from workbook_engine.formula.nodes import walk
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address
from workbook_engine.grid.sameness import ARITHMETIC_ERROR, same_value
from workbook_engine.layout.placing.plan import NUMBER_COLUMN, PlacedCell
from workbook_engine.subject.subject import Subject
from workbook_engine.wording.text import and_more, noun_for

_MOST_NAMED = 4
_YEAR = re.compile(r"(?:19|20)\d\d")


def in_brief(alignment: Alignment) -> Iterator[Change]:
    """The periods, the template's version, and the lines that came or went."""
    old, new = alignment.old.subject, alignment.new.subject
    was, now = _span(old), _span(new)
    if periods(old).keys() != periods(new).keys():
        yield structural(f"The periods were {was}, and are now {now}", was, now)
    before, after = old.require_built().record, new.require_built().record
    if before.template == after.template and before.template_version != after.template_version:
        versions = str(before.template_version), str(after.template_version)
        yield structural(f"Template version changed from {versions[0]} to {versions[1]}", *versions)
    for here, there, verb in ((new, old, "added"), (old, new, "removed")):
        for sheet, cells in _lines_only_in(here, there).items():
            names = "; ".join(cell.label for cell in cells[:_MOST_NAMED]) + and_more(len(cells) - _MOST_NAMED)
            label = f"{noun_for(len(cells), 'Line')} {verb}: {names}"
            place = here.require_built().addresses[cells[0].key]
            yield structural(label, names if here is old else None, names if here is new else None, sheet, place.cell)


def _span(subject: Subject) -> str:
    headings = list(periods(subject).values())
    return " to ".join(dict.fromkeys([*headings[:1], *headings[-1:]])) or "none"


def _lines_only_in(here: Subject, there: Subject) -> dict[str, list[PlacedCell]]:
    """By sheet, a cell of each line whose key and label the other workbook both lack. A line for a period is none."""
    built, others = here.require_built(), there.require_built().plan.cells.values()
    known = {name for cell in others for name in (cell.line.key, cell.label)}
    cover_and_proofs = {built.plan.pages[0], *(built.plan.cells[proof.key].page for proof in built.plan.proofs)}
    sheets: dict[str, list[PlacedCell]] = {}
    for key, address in built.addresses.items():
        cell = built.plan.cells[key]
        is_figure = cell.block is not None and cell.page not in cover_and_proofs and not cell.is_setting
        if is_figure and known.isdisjoint((cell.line.key, cell.label)) and not _YEAR.search(cell.label):
            known.add(cell.label)
            sheets.setdefault(address.sheet, []).append(cell)
    return sheets


def with_routine_marked(
    alignment: Alignment, structure: Sequence[Structural], edits: Sequence[Change]
) -> Iterator[Change]:
    """The changes, with those marked that the template made in laying out other periods. An analyst's own are not."""
    for each in structure:
        yield replace(each.change, routine=_is_laid_out(alignment, each))
    headings = {(cell.sheet, cell.cell) for cell in _headings(alignment)}
    for change in edits:
        is_wording = change.kind == "structure" or (change.sheet, change.cell) in headings
        is_routine = is_wording or (change.kind == "formula" and _is_the_templates(alignment, change))
        yield replace(change, routine=True) if is_routine else change


def _is_the_templates(alignment: Alignment, change: Change) -> bool:
    """Whether a changed formula is a proof, a carried balance, or only reads a later period."""
    old, new = alignment.old, alignment.new
    if change.key is None:
        return False
    key = new.subject.require_built().history.key_now(change.key)
    at, to = old.addresses.get(key), new.addresses.get(key)
    if not (at and to and (before := _as_declared(old.subject, at))):
        return False
    if not (after := _as_declared(new.subject, to)):
        return _is_carried(alignment, at, to)
    return _is_front_matter(new.subject, to) or _follows_the_period(alignment, at, before, to, after)


def _is_carried(alignment: Alignment, at: Address, to: Address) -> bool:
    """Whether a result of the old filing is an input of the new, with the same value."""
    old, new = alignment.old.subject, alignment.new.subject
    cell = new.declared(to)
    is_input = cell is not None and cell.role == "input" and not new.book.formula(to)
    return is_input and same_value(old.calculation.value(at), new.calculation.value(to), ARITHMETIC_ERROR)


def _is_front_matter(subject: Subject, at: Address) -> bool:
    cell, pages = subject.declared(at), subject.require_built().plan.pages
    return cell is not None and cell.page in (pages[0], pages[-1])


def _headings(alignment: Alignment) -> Iterator[Address]:
    """The new cells that are the template's live headings, or were and are now plain words, as a docket can be."""
    new = alignment.new.subject
    yield from _live_headings(new)
    for to in filter(None, map(alignment.image, _live_headings(alignment.old.subject))):
        if not new.book.formula(to) and isinstance(new.book.value(to), str | None):
            yield to


def _live_headings(subject: Subject) -> Iterator[Address]:
    for page in subject.require_built().plan.pages:
        for at, declared in page.live_headings.items():
            found = subject.book.formula(at) if at.sheet in subject.book.sheets else None
            if found and _is_same(found, declared, at.sheet):
                yield at


def _is_same(found: Formula, declared: Formula, sheet: str) -> bool:
    return bool(found.tree and declared.tree and canonical(found.tree, sheet) == canonical(declared.tree, sheet))


def _is_laid_out(alignment: Alignment, each: Structural) -> bool:
    side, cells = (alignment.new, each.added) if each.added else (alignment.old, each.removed)
    built_sheets = {page.sheet for page in side.subject.require_built().plan.pages}
    if cells:
        return cells[0].sheet in built_sheets and not any(_is_own_figure(side, cell) for cell in cells)
    is_hiding = each.change.new in ("hidden", "shown")
    is_a_name = each.change.label.startswith("Defined name")
    return each.change.sheet is not None and not (each.can_move_results or is_hiding or is_a_name)


def _is_own_figure(side: Side, cell: Address) -> bool:
    if cell in side.keys or cell.column == NUMBER_COLUMN:
        return False
    return isinstance(side.subject.calculation.value(cell), float)


def _follows_the_period(alignment: Alignment, at: Address, before: Formula, to: Address, after: Formula) -> bool:
    """Whether the template's own formula for a key changed only in its words, or in the periods that it reads."""
    old, new = alignment.old, alignment.new
    if isinstance(new.subject.calculation.value(to), str):
        return True
    before, after = _without_wait(old.subject, at, before), _without_wait(new.subject, to, after)
    has_same_form = old.outline(before, at.sheet).form == new.outline(after, to.sheet).form
    return has_same_form and _lines_read(old.subject, before, at) == _lines_read(new.subject, after, to)


def _without_wait(subject: Subject, at: Address, formula: Formula) -> Formula:
    """The template's formula, less any test that its inputs are filled in."""
    cell = subject.declared(at)
    return cell.plain_formula if cell and cell.plain_formula else formula


def _as_declared(subject: Subject, at: Address) -> Formula | None:
    """A cell's formula, if it is the one that the template gave it."""
    cell, found = subject.declared(at), subject.book.formula(at)
    declared = cell and subject.require_built().plan.book.formula(cell.address)
    return found if found and declared and _is_same(found, declared, at.sheet) else None


def _lines_read(subject: Subject, formula: Formula, at: Address) -> list[str | None]:
    areas = (subject.book.area(node, at) for node in walk(formula.tree)) if formula.tree else ()
    cells = (subject.declared(area.first) for area in areas if area)
    return [cell.line.key if cell else None for cell in cells]
