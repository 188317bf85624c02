"""Writing a copy of a workbook with fresh stored values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation
from workbook_engine.errors import InputError
from workbook_engine.files import StrPath, atomic_output
from workbook_engine.formats.opening import open_file
from workbook_engine.formats.xlsx.patch import write_patched
from workbook_engine.formats.xlsx.patch_results import fresh_results
from workbook_engine.formats.xlsx.patch_spelling import Respelling
from workbook_engine.grid.address import Address
from workbook_engine.grid.collector import collector_paused
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import Workbook
from workbook_engine.whatif.copies import with_contents

if TYPE_CHECKING:
    from workbook_engine.layout.loading import TemplateSource

_PUBLIC_IMPRINT = "This copy keeps no record of how it was built."


@dataclass(frozen=True)
class UnverifiedCell:
    """A cell whose formula cannot be recomputed here. It keeps the value that the file had stored."""

    sheet: str
    cell: str
    reason: str


@dataclass(frozen=True)
class Recalculated:
    """The copy that was written, how many formulas it holds, and the cells that were not recomputed.

    `respelled` names the cells and defined names that were given the prefixes, such as `_xlfn.`, that Excel needs.
    """

    output: Path
    formulas: int
    unverified: tuple[UnverifiedCell, ...]
    respelled: tuple[str, ...] = ()


@collector_paused()
def write_recalculated(
    path: StrPath,
    output: StrPath,
    settings: Mapping[str, object],
    factors: Mapping[str, object],
    template: TemplateSource | None,
    *,
    force: bool,
    drop_record: bool = False,
) -> Recalculated:
    file = open_file(path)
    book = file.book
    entries = _entries(path, book, settings, factors, template) if settings or factors else {}
    is_what_if = bool(entries)
    if drop_record:
        entries |= _without_imprint(book)
    calculation = calculate(book).what_if(entries) if entries else calculate(book)
    entered = with_contents(book, entries) if entries else book
    edits = fresh_results(calculation, entered)
    for address, value in entries.items():
        # A cell that was cleared may have made way for a spill.
        if address.position not in edits[address.sheet].results:
            edits[address.sheet].constants[address.position] = value
    left_for_excel = any(is_what_if or book.value(address) is None for address in calculation.unverified)
    respelling = Respelling(book)
    with atomic_output(output, force=force, sources=[path]) as draft:
        write_patched(file, edits, respelling, draft, calculate_on_load=left_for_excel)
        if drop_record:
            _drop_record(draft)
    formulas = sum(len(sheet.formulas) for sheet in book.sheets.values())
    return Recalculated(
        Path(output), formulas, _unverified(calculation), (*map(str, respelling.cells), *respelling.names)
    )


def _without_imprint(book: Workbook) -> dict[Address, Scalar]:
    """A cover that said it was built here would fail its check for want of the record."""
    from workbook_engine.layout.record import imprint_cells

    return {address: None if at else _PUBLIC_IMPRINT for at, address in enumerate(sorted(imprint_cells(book)))}


def _drop_record(draft: Path) -> None:
    from workbook_engine.formats.xlsx.drop_names import write_without_names
    from workbook_engine.layout.record import PREFIX

    write_without_names(open_file(draft), PREFIX, draft)


def _entries(
    path: StrPath,
    book: Workbook,
    settings: Mapping[str, object],
    factors: Mapping[str, object],
    template: TemplateSource | None,
) -> dict[Address, Scalar]:
    from workbook_engine.subject.entries import Entries
    from workbook_engine.subject.opening import open_subject

    entries = Entries(open_subject(path, template, book)).of(settings, factors)
    reasons = {address: _why_not_an_input(book, address) for address in entries}
    if problems := [f"{Path(path)}: cannot set {address}. {why}" for address, why in reasons.items() if why]:
        raise InputError(problems)
    return entries


def _why_not_an_input(book: Workbook, address: Address) -> str:
    sheet = book.sheets[address.sheet]
    blocks = [block.area for block in sheet.arrays.values()] + [table.area for table in sheet.data_tables.values()]
    remedy = "Set a cell that the formula reads, or try the value with wbe values --set."
    if book.formula(address):
        return f"It holds a formula, which would be lost. {remedy}"
    if block := next((area for area in blocks if area.holds(address)), None):
        return f"The formula in {block.first.cell} fills it. {remedy}"
    for table in book.tables.values():
        if table.header_rows and table.area.holds(address) and address.row == table.area.top:
            return f"It names a column of the table {table.name}. Rename it in Excel, which updates the formulas too."
    return ""


def _unverified(calculation: Calculation) -> tuple[UnverifiedCell, ...]:
    tabs = {name: number for number, name in enumerate(calculation.book.sheets)}
    cells = sorted(calculation.left_as_stored, key=lambda cell: (tabs[cell.sheet], cell.position))
    return tuple(UnverifiedCell(cell.sheet, cell.cell, calculation.left_as_stored[cell]) for cell in cells)
