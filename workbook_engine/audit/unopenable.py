"""What would make Excel repair or refuse a file, or show #NAME? or #SPILL! in place of its stored results."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

from workbook_engine.audit.findings import Finding, Severity, finding_at
from workbook_engine.calc.excel_limits import why_refused
from workbook_engine.formula.file_spelling import as_stored
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.workbook import Defect, Sheet, Table, Workbook
from workbook_engine.wording.places import seen_from, some_cells
from workbook_engine.wording.text import capitalised, listed, one_line

_LONGEST_SHEET_NAME = 31
_LONGEST_CELL_TEXT = 32_767
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\]|^'|'$")
_CELL_LIKE = re.compile(r"(?:[A-Z]{1,2}|[A-W][A-Z]{2})[1-9]\d{0,5}", re.IGNORECASE)
_NOT_IN_NAMES = re.compile(r"^\d|[-+*/^&=<>%$(),: ]")
_REPAIR = "Excel would have to repair this file, or would refuse it."
_RECALC = "Run wbe recalc, which respells it."


def unopenable_findings(book: Workbook) -> list[Finding]:
    """Only an .xlsx file is judged. Programs other than Excel seldom write the binary formats."""
    if not book.is_spelled_by_file:
        return []
    defects = [*book.defects, *_table_defects(book), *_name_defects(book)]
    defects += (each for sheet in book.sheets.values() for each in _sheet_defects(sheet))
    return [*map(_defect_finding, defects), *_formula_findings(book), *_name_findings(book), *_spill_findings(book)]


def _defect_finding(defect: Defect) -> Finding:
    message = f"{_REPAIR} {defect.problem}"
    if defect.cell:
        return finding_at([defect.cell], "unopenable", "error", message)
    return Finding("unopenable", "error", message, defect.sheet)


def _sheet_defects(sheet: Sheet) -> Iterator[Defect]:
    if not 0 < len(sheet.name) <= _LONGEST_SHEET_NAME:
        limit = f"Excel allows 1 to {_LONGEST_SHEET_NAME}"
        yield Defect(f"The sheet's name has {len(sheet.name)} characters, and {limit}. Rename the sheet.", sheet.name)
    if found := _NOT_IN_SHEET_NAMES.search(sheet.name):
        yield Defect(f"Excel does not allow the {found[0]} in the sheet's name. Rename the sheet.", sheet.name)
    for at, value in sheet.values.items():
        if type(value) is str and len(value) > _LONGEST_CELL_TEXT:
            problem = f"The cell holds more than the {_LONGEST_CELL_TEXT:,} characters that Excel allows. Shorten it."
            yield Defect(problem, sheet.name, Address.at(sheet.name, at))
    # The lowest merges so far, from left to right. No two share a column.
    lowest: list[Area] = []
    for merge in sorted(sheet.merges):
        start = bisect_left(lowest, merge.left, key=attrgetter("right"))
        above = slice(start, bisect_right(lowest, merge.right, key=attrgetter("left")))
        if other := next(filter(merge.overlap, lowest[above]), None):
            both = f"{seen_from(sheet.name, other)} and {seen_from(sheet.name, merge)}"
            yield Defect(f"The merged cells {both} overlap. Keep one of the merges.", sheet.name, merge.first)
            return
        lowest[above] = [merge]


def _table_defects(book: Workbook) -> Iterator[Defect]:
    earlier: list[Table] = []
    for table in book.tables.values():
        area, corner = table.area, table.area.first
        yield from _heading_defects(book, table)
        if other := next((each for each in earlier if area.overlap(each.area)), None):
            yield Defect(f"The tables {other.name} and {table.name} overlap. Keep one.", corner.sheet, corner)
        if merge := next(filter(area.overlap, book.sheets[corner.sheet].merges), None):
            yield Defect(f"The table {table.name} holds merged cells. Unmerge them.", corner.sheet, merge.first)
        if table.header_rows and area.top == area.bottom:
            yield Defect(f"The table {table.name} has only headings. Give it an empty row.", corner.sheet, corner)
        earlier.append(table)


def _heading_defects(book: Workbook, table: Table) -> Iterator[Defect]:
    seen = set()
    for column, name in enumerate(table.columns if table.header_rows else (), table.area.left):
        cell = table.area.first._replace(column=column)
        heading = book.value(cell)
        if name.lower() in seen:
            yield Defect(f'The table {table.name} has two columns called "{name}". Rename one.', cell.sheet, cell)
        elif isinstance(heading, float):
            yield Defect(f"This heading of the table {table.name} is a number. Store it as text.", cell.sheet, cell)
        elif isinstance(heading, str) and one_line(heading).lower() != one_line(name).lower():
            problem = f'The table {table.name} calls this column "{name}", but its heading differs. Restore it.'
            yield Defect(problem, cell.sheet, cell)
        seen.add(name.lower())


def _name_defects(book: Workbook) -> Iterator[Defect]:
    for name in book.names.values():
        if _CELL_LIKE.fullmatch(name.name):
            yield Defect(f"The defined name {name.name} is also the address of a cell. Rename it.", name.sheet)
        elif found := _NOT_IN_NAMES.search(name.name):
            problem = f'Excel does not allow the "{found[0]}" in the defined name {name.name}. Rename it.'
            yield Defect(problem, name.sheet)


def _fault(book: Workbook, formula: Formula) -> tuple[str, Severity, str] | None:
    """The kind, severity and message for a formula that Excel would not take as it is stored."""
    spelling = as_stored(formula.source)
    own = [name for name in spelling.functions if book.find_name(name)]
    # With macros, such a name may be one of the workbook's own functions, with arguments of its own.
    is_own = bool(own or (book.has_macros and spelling.functions))
    if not is_own and (reason := why_refused(formula, formula.source)):
        return "unopenable", "error", f"{_REPAIR} It cannot read the formula: {reason}"
    if lacking := [name for name in spelling.functions if name not in own]:
        stored = f"The file stores {listed(lacking)} without the prefix _xlfn., which newer functions need"
        if formula.tree is None:
            return "missing_prefix", "error", f"{capitalised(formula.problem)}. Enter the formula again in Excel."
        if book.has_macros:
            advice = "Unless a macro has that name, Excel will show #NAME?; if so, enter the formula again there."
            return "missing_prefix", "warning", f"{stored}. {advice}"
        return "missing_prefix", "error", f"{stored}, so Excel would show #NAME?. {_RECALC}"
    if spelling.marks:
        problem = f"It stores the formula as it is typed, with {listed(spelling.marks)}."
        return "unopenable", "error", f"{_REPAIR} {problem} {_RECALC}"
    return None


def _formula_findings(book: Workbook) -> Iterator[Finding]:
    """One finding for all the cells with the same fault."""
    formulas = {formula for sheet in book.sheets.values() for formula in sheet.formulas.values()}
    faults = {formula: fault for formula in formulas if (fault := _fault(book, formula))}
    cells = defaultdict(list)
    for cell, formula in book.formula_cells() if faults else ():
        if formula in faults and cell.position not in book.sheets[cell.sheet].data_tables:
            cells[faults[formula]].append(cell)
    for (kind, severity, message), (first, *others) in cells.items():
        more = f" The same is true of {some_cells(others, first.sheet)}." if others else ""
        yield finding_at([first, *others], kind, severity, message + more)


def _name_findings(book: Workbook) -> Iterator[Finding]:
    # Excel keeps the names of old macro sheets and add-ins, whatever they hold, so only their spelling is judged.
    for name in book.names.values():
        if name.formula.tree and as_stored(name.formula.source).functions and (fault := _fault(book, name.formula)):
            kind, severity, message = fault
            yield Finding(kind, severity, f"In the defined name {name.name}: {message}", name.sheet)


def _spill_findings(book: Workbook) -> Iterator[Finding]:
    tables = [table.area for table in book.tables.values()]
    for sheet in book.sheets.values():
        for area, is_dynamic in sheet.arrays.values():
            if is_dynamic and area.size > 1 and (barred := next(filter(area.overlap, sheet.merges + tables), None)):
                message = (
                    f"The file stores this formula's results in {seen_from(sheet.name, area)}, but Excel would show "
                    f"#SPILL!, because {seen_from(sheet.name, barred)} is merged or is a table. Unmerge those cells, "
                    "or move the formula."
                )
                yield finding_at([area.first], "unopenable", "error", message)
