"""Giving each line of a schedule its row, and each cell its key."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, groupby

from workbook_engine.errors import TemplateError
from workbook_engine.formula.a1 import MAX_COLUMN
from workbook_engine.grid.address import Address
from workbook_engine.grid.number_format import is_date_format
from workbook_engine.layout.language.inputs import is_key
from workbook_engine.layout.language.model import (
    Chart,
    Column,
    Content,
    Heading,
    Input,
    Line,
    Note,
    Opening,
    Schedule,
    Table,
    Total,
    whole_key,
)
from workbook_engine.layout.language.months import Month
from workbook_engine.layout.placing.excel_rules import check_format
from workbook_engine.layout.placing.notes import note_formula
from workbook_engine.layout.placing.numbering import Naming, PageNames
from workbook_engine.layout.placing.plan import (
    CHART_ROWS,
    FIRST_FIGURE_COLUMN,
    LABEL_COLUMN,
    NUMBER_COLUMN,
    Block,
    Page,
    PlacedCell,
    Row,
)

_FORMATS = {"text": "General", "date": "mmmm d, yyyy"}


class Placer:
    """Places schedules one by one, gathering their cells by key. `own_notes` are keys, by the key of their schedule.

    Unless it `sets_workings_apart`, every table stands where it is declared, and prints.
    """

    def __init__(
        self,
        links: Mapping[str, str],
        names: PageNames,
        own_notes: Mapping[str, Sequence[str]],
        *,
        sets_workings_apart: bool,
    ) -> None:
        self.links, self._names, self._own_notes = links, names, own_notes
        self._sets_workings_apart = sets_workings_apart
        self.cells: dict[str, PlacedCell] = {}
        self._sheets: set[str] = {"history"}  # Excel keeps this name for itself
        self._on_sheet: list[Page] = []
        self._line_numbers = count(1)

    def page(self, schedule: Schedule, naming: Naming, *, index_rows: int = 0) -> Page:
        """`index_rows` are left free under its tables."""
        page = self._start(schedule, naming)
        row, workings = page.first_row, []
        for item in _grouped(schedule):
            if isinstance(item, Table):
                if self._sets_workings_apart and naming.printed and not item.printed:
                    workings.append(item)
                    continue
                row = self._table(page, item, row, printed=naming.printed)
            elif isinstance(item, Chart):
                if not item.lines:
                    raise TemplateError(f"The chart {item.title!r} of {schedule.key} has no lines. Name one or more.")
                page.charts.append((row, item))
                row += CHART_ROWS
            else:
                self._note(page, item, row)
                row += 1
            row += 1
        page.index_row, row = row, row + index_rows
        for at, text in enumerate(schedule.notes, 1):
            self._note(page, Note(f"({at}) {text}"), row)
            row += 1
        for key in self._own_notes.get(schedule.key, ()):
            self._own_note(page, key, row)
            row += 1
        page.last_printed_row = row - 1
        row += 2 if workings else 0
        for table in workings:
            row = self._table(page, table, row, printed=False) + 1
        page.last_row = row - 1
        return page

    def _start(self, schedule: Schedule, naming: Naming) -> Page:
        """On a shared page the line numbers run on, but for a table that is cited by a name of its own."""
        if naming.follows:
            self._line_numbers = count(1) if naming.table else self._line_numbers
            above = self._on_sheet[-1]
            page = Page(schedule, naming, above.sheet, self._on_sheet, title_row=above.last_row + 2)
        else:
            self._on_sheet, self._line_numbers = [], count(1)
            page = Page(schedule, naming, self._sheet_name(naming.tab), self._on_sheet)
        self._on_sheet.append(page)
        return page

    def add(self, cell: PlacedCell) -> PlacedCell:
        if not is_key(cell.key):
            raise TemplateError(f"{cell.key!r} cannot be a key. Use lower-case letters, digits and underscores.")
        if cell.key in self.cells:
            raise TemplateError(f"{cell.key} is declared twice. Give one of the lines or columns another key.")
        self.cells[cell.key] = cell
        return cell

    def _sheet_name(self, tab: str) -> str:
        wanted = re.sub(r"[\[\]:*?/\\\s\x00-\x1f]+", " ", tab)
        if len(wanted) > 31:
            wanted = wanted[:32].rpartition(" ")[0] or wanted[:31]
        name = wanted = wanted.strip(" ',") or "Page"
        for attempt in count(2):
            if name.lower() not in self._sheets:
                break
            name = f"{wanted[:26]} ({attempt})"
        self._sheets.add(name.lower())
        return name

    def _note(self, page: Page, note: Note, row: int) -> None:
        note = Note(self._names.spelled_out(note.text, page.naming), note.key)
        page.notes.append((row, note))
        line = Line(note.key or f"footnote_{len(page.notes)}", "Note")
        key = whole_key(page.schedule.key, line.key)
        if formula := note_formula(note.text, key):
            self.add(PlacedCell(key, Address(page.sheet, row, NUMBER_COLUMN), formula, page, line, line.label))

    def _own_note(self, page: Page, key: str, row: int) -> None:
        note = Input(key, f"Footnote to {page.unique_name}", kind="text", optional=True)
        cell = PlacedCell(key, Address(page.sheet, row, LABEL_COLUMN), note, page, note, note.label)
        page.own_notes.append(self.add(cell))

    def _table(self, page: Page, table: Table, top: int, *, printed: bool) -> int:
        block = Block(table, [_column(column) for column in table.columns], top, printed=printed)
        _check_table(page, block)
        page.blocks.append(block)
        row = top + bool(table.title)
        if block.columns:
            block.header = row
            block.lettered = _has_formulas_down(block)
            row += 1 + block.lettered
        for item in block.columns if table.down else table.lines:
            if isinstance(item, Heading):
                row += bool(block.rows)
            block.rows.append(Row(row, None if isinstance(item, Heading) else next(self._line_numbers), item))
            row += 1
        across = block.across
        for place in block.rows:
            if isinstance(place.item, Heading):
                continue
            if not across and not isinstance(place.item, Column):
                self._cell(page, block, place.item, None, place, 0)
            for offset, other in enumerate(across):
                line, column = (other, place.item) if table.down else (place.item, other)
                assert isinstance(column, Column) and not isinstance(line, Column)
                self._cell(page, block, line, column, place, offset)
        _check_every_line_has_cells(page, block)
        for code, key in {cell.format: cell.key for cell in block.cells}.items():
            check_format(code, key)
        return row

    def _cell(self, page: Page, block: Block, line: Line | Input, column: Column | None, row: Row, offset: int) -> None:
        key = whole_key(page.schedule.key, line.key)
        if column:
            key = column.keyed.replace("{line}", line.key) if column.keyed else f"{key}.{column.key}"
        address = Address(page.sheet, row.row, FIRST_FIGURE_COLUMN + offset)
        cell = PlacedCell(key, address, "", page, line, line.label, column, block, row.number)
        content = _content(cell, block)
        if content is None:
            return
        own = content if isinstance(content, Input) and content is not line else None
        sources = [source for source in (own, column, line) if source]
        fallback = _FORMATS.get(content.kind) if isinstance(content, Input) else None
        cell.format = next((each.format for each in sources if each.format), fallback or page.schedule.format)
        # A rate or a date is not in the dollars of its page.
        has_no_units = "%" in cell.format or is_date_format(cell.format)
        usual_units = "" if has_no_units else page.schedule.units
        cell.units = next((each.units for each in sources if each.units is not None), usual_units)
        if isinstance(content, Input) and key in self.links:
            content, cell.owner = self.links[key], "cell" if column else "line"
        cell.content = content
        block.cells.append(self.add(cell))


def _grouped(schedule: Schedule) -> Iterator[Table | Note | Chart]:
    """The schedule's items, with each run of loose lines made a table."""
    for loose, group in groupby(schedule.lines, lambda item: isinstance(item, Line | Input | Heading)):
        items = list(group)
        if loose:
            yield Table(schedule.columns, [item for item in items if isinstance(item, Line | Input | Heading)])
            continue
        yield from (item for item in items if isinstance(item, Table | Note | Chart))


def _column(column: Column | Month) -> Column:
    return Column(str(column), column.short_label) if isinstance(column, Month) else column


def _content(cell: PlacedCell, block: Block) -> Content:
    """What a cell holds. Notes in `cell.owner` which part of the declaration says so."""
    line, column = cell.line, cell.column
    own = line if isinstance(line, Input) else line.formula
    if column is None:
        return own
    if column.key in line.cells:
        cell.owner = "cell"
        return line.cells[column.key]
    if isinstance(column, Opening):
        cell.owner = "cell"
        return line.opening if isinstance(line, Line) else None
    if isinstance(column, Total):
        cell.owner = "total"
        if isinstance(line.total, str):
            return line.total
        return (column.content or _sum_before(column, block, cell)) if line.total else None
    if isinstance(column.content, str) or own is None:
        cell.owner = "column"
        return column.content
    return own


def _sum_before(total: Total, block: Block, cell: PlacedCell) -> str:
    summed: list[Column] = []
    for column in block.columns[: block.columns.index(total)]:
        summed = [] if isinstance(column, Opening | Total) else [*summed, column]
    if not summed:
        raise TemplateError(f"{cell.key} has no columns before it to sum. Give the Total a formula.")
    return f"=SUM({cell.line.key}.{summed[0].key}:{cell.line.key}.{summed[-1].key})"


def _has_formulas_down(block: Block) -> bool:
    if block.table.down:
        return any(
            (isinstance(line, Line) and line.formula) or line.reference
            for line in block.table.lines
            if not isinstance(line, Heading)
        )
    return any(isinstance(column.content, str) and not isinstance(column, Total) for column in block.columns)


def _check_table(page: Page, block: Block) -> None:
    keys = [column.key for column in block.columns]
    if len(block.across) >= MAX_COLUMN - FIRST_FIGURE_COLUMN:
        raise TemplateError(f"A table of {page.schedule.key} is wider than a sheet. Turn it with down=True.")
    for line in block.table.lines:
        if isinstance(line, Heading):
            if block.table.down:
                raise TemplateError(f"A table of {page.schedule.key} runs down the page, so it cannot hold a heading.")
            continue
        name = whole_key(page.schedule.key, line.key)
        if unknown := [key for key in line.cells if key not in keys]:
            raise TemplateError(f"{name} fills the column {unknown[0]!r}, but its columns are: {', '.join(keys)}.")
        if isinstance(line, Line) and line.opening and not any(isinstance(each, Opening) for each in block.columns):
            raise TemplateError(f"{name} has an opening figure. Add Opening() to its columns.")


def _check_every_line_has_cells(page: Page, block: Block) -> None:
    filled = {cell.line.key for cell in block.cells}
    for line in block.table.lines:
        if not isinstance(line, Heading) and line.key not in filled:
            raise TemplateError(
                f"{whole_key(page.schedule.key, line.key)} has no cells. Give it a formula, or declare it as an Input."
            )
