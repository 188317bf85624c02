"""Making a placed model look like a filing: headings, labels, references, styles and page set-up."""

from __future__ import annotations

from itertools import groupby

from workbook_engine.calc.results import Calculation
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.look import Footer, SheetLook
from workbook_engine.layout.language.model import Heading, Line, Total
from workbook_engine.layout.look import palette
from workbook_engine.layout.look.captions import captions
from workbook_engine.layout.look.cell_names import letter
from workbook_engine.layout.look.charts import chart_look, heat_map_area
from workbook_engine.layout.look.citations import Citations, Cited
from workbook_engine.layout.look.cover import write_index, write_legend
from workbook_engine.layout.look.draft import Draft, Wrapped
from workbook_engine.layout.look.exact_pages import cite_exact_pages
from workbook_engine.layout.look.figures import Figures
from workbook_engine.layout.look.page_numbers import PageNumbers
from workbook_engine.layout.look.printing import Fit, best_fit, set_up_printing
from workbook_engine.layout.look.text_size import width_of
from workbook_engine.layout.look.title_block import draft_titles, heading_rows, title_cells, write_titles
from workbook_engine.layout.look.validation import validations
from workbook_engine.layout.placing.notes import note_text
from workbook_engine.layout.placing.plan import (
    FIRST_FIGURE_COLUMN,
    LABEL_COLUMN,
    NUMBER_COLUMN,
    NUMBER_HEADING,
    TITLE_ROW,
    Block,
    Page,
    Plan,
)

# A fair width in points, and the most.
_LABEL, _REFERENCE, _HEADING = (190, 340), (150, 270), (90, 120)
_LONGEST_UNDER_HEADING = 16  # characters
_Words = dict[tuple[int, int], str]  # captions, by row and column
_WORKINGS = "Workings, which are not printed"


def dress(plan: Plan, calculation: Calculation, built_from: str) -> dict[str, SheetLook]:
    """Write every sheet's words into the plan's workbook, and return each sheet's look."""
    citations, figures = Citations(plan), Figures(plan, calculation)
    drafts = [
        Draft(plan.book.sheets[name], list(pages)) for name, pages in groupby(plan.pages, lambda page: page.sheet)
    ]
    for draft in drafts:
        draft_titles(draft, plan)
        for page in draft.pages:
            words = {(each.row, each.column): each.text for each in captions(page, calculation)}
            for block in page.blocks:
                _table(draft, page, block, words, citations.of(block.cells) if page is not plan.pages[-1] else None)
                figures.dress(draft, block)
            _notes(draft, page, calculation)
    cover, *others = drafts
    fits = {draft.sheet.name: best_fit(draft) for draft in others}
    write_index(cover, plan, PageNumbers(plan.pages[1:], {name: fit.page_count for name, fit in fits.items()}))
    write_legend(cover, plan, built_from)
    fits[cover.sheet.name] = best_fit(cover)
    numbers = PageNumbers(plan.pages, {name: fit.page_count for name, fit in fits.items()})
    cite_exact_pages(drafts, fits, numbers, plan.names)
    for draft in drafts:
        _finish(draft, fits[draft.sheet.name], numbers, plan)
    return {draft.sheet.name: draft.look for draft in drafts}


def _table(draft: Draft, page: Page, block: Block, words: _Words, cited: Cited | None) -> None:
    if block.table.title:
        _heading(draft, block.top, block.table.title)
    if block.header:
        _header(draft, page, block, words, cited)
    for row, number, item in block.rows:
        if isinstance(item, Heading):
            _heading(draft, row, item.text)
            continue
        draft.put(row, NUMBER_COLUMN, float(number or 0), palette.LINE_NUMBER)
        bold = isinstance(item, Total) or (isinstance(item, Line) and item.style is not None)
        draft.write(row, LABEL_COLUMN, words[row, LABEL_COLUMN], palette.label(bold), *_LABEL)
        reference = cited.rows.get(row, "") if cited else ""
        draft.write(row, page.reference_column_of(block), reference, palette.REFERENCE, *_REFERENCE)
    draft.look.validations += validations(block)
    if block.table.heat_map:
        draft.look.heat_maps.append(heat_map_area(block))


def _heading(draft: Draft, row: int, text: str) -> None:
    draft.put(row, LABEL_COLUMN, text, palette.HEADING)
    draft.wrapped.append(Wrapped(row, LABEL_COLUMN, text, palette.HEADING._replace(wrap=True), across=True))


def _header(draft: Draft, page: Page, block: Block, words: _Words, cited: Cited | None) -> None:
    row, last_column = block.header or 0, page.reference_column_of(block)
    for column in range(NUMBER_COLUMN, last_column + 1):
        draft.put(row, column, "", palette.HEADER)
    draft.put(row, NUMBER_COLUMN, NUMBER_HEADING, palette.HEADER)
    has_references = cited is not None and (any(cited.rows.values()) or any(cell.required for cell in block.cells))
    draft.write(row, last_column, "Reference" if has_references else "", palette.HEADER_LEFT, *_REFERENCE)
    for column, _ in enumerate(block.across, FIRST_FIGURE_COLUMN):
        heading = words[row, column]
        draft.put(row, column, heading, palette.HEADER_RIGHT)
        draft.wrap_in(3, row, column, heading, palette.HEADER_RIGHT, *_HEADING)
    if block.lettered:
        _letters(draft, block, row + 1, cited or Cited({}, {}, {}))


def _letters(draft: Draft, block: Block, row: int, cited: Cited) -> None:
    """Each column's letter, with its formula if that is short. Longer ones go in the free row under the table."""
    longer = []
    for column, _ in enumerate(block.across, FIRST_FIGURE_COLUMN):
        formula, lines = cited.columns.get(column), cited.lines.get(column)
        reference = f"{letter(column)} = {formula}" if formula else letter(column)
        if len(reference) > _LONGEST_UNDER_HEADING:
            longer.append(f"{lines}: {reference}" if lines else reference)
            reference = letter(column)
        draft.put(row, column, reference, palette.COLUMN_REFERENCE)
        draft.wrap_in(1, row, column, reference, palette.COLUMN_REFERENCE, *_HEADING)
    if longer:
        below, text = block.rows[-1].row + 1, "\n".join(longer)
        draft.put(below, LABEL_COLUMN, text, palette.COLUMN_KEY)
        draft.wrapped.append(Wrapped(below, LABEL_COLUMN, f"{text}\n", palette.COLUMN_KEY, across=True))


def _notes(draft: Draft, page: Page, calculation: Calculation) -> None:
    for row, note in page.notes:
        address = Address(page.sheet, row, NUMBER_COLUMN)
        is_live = address.position in draft.sheet.formulas
        text = str(calculation.value(address)) if is_live else note_text(note.text)
        draft.put(row, NUMBER_COLUMN, None if is_live else text, palette.NOTE)
        # A note that waits for its inputs needs room for the words that it will have.
        longest = max(text, note_text(note.text), key=len)
        draft.wrapped.append(Wrapped(row, NUMBER_COLUMN, longest, palette.NOTE, across=True))
    for number, cell in enumerate(page.own_notes, len(page.schedule.notes) + 1):
        row, text = cell.address.row, str(calculation.value(cell.address))
        draft.put(row, NUMBER_COLUMN, f"({number})", palette.NOTE)
        draft.put(row, LABEL_COLUMN, None, palette.NOTE)
        draft.wrapped.append(Wrapped(row, LABEL_COLUMN, text, palette.NOTE, across=True))
    if page.naming.printed and not all(block.printed for block in page.blocks):
        draft.put(page.last_printed_row + 2, LABEL_COLUMN, _WORKINGS, palette.UNITS)


def _finish(draft: Draft, fit: Fit, numbers: PageNumbers, plan: Plan) -> None:
    look, first = draft.look, draft.pages[0]
    draft.stamps[TITLE_ROW] = numbers.stamp(first)
    write_titles(draft, list(title_cells(draft, fit.widths, fit.bands)), plan)
    for row, column, text, style, across in draft.wrapped:
        room = sum(fit.widths[each] for each in range(column, fit.last_across + 1))
        if across and (style.at_top or width_of(text, style) > room):
            draft.put(row, column, None, style)
            if column < fit.last_across:
                draft.sheet.merges.append(Area(first.sheet, row, column, row, fit.last_across))
    under = range(LABEL_COLUMN, fit.bands[0].stop) if len(fit.bands) == 1 else fit.bands[0]
    chart_width = sum(fit.widths[column] for column in under)
    for page in draft.pages:
        look.charts += [chart_look(page, row, under.start, chart, chart_width) for row, chart in page.charts]
    look.heading_rows = heading_rows(draft)
    look.heading_columns = LABEL_COLUMN if draft.last_column > FIRST_FIGURE_COLUMN + 3 else 0
    set_up_printing(draft, fit)
    if first.naming.printed:
        attachment = first.naming.attachment or str(plan.book.value(plan.cells["meta.attachment"].address) or "")
        look.footer = Footer(attachment, numbers.spans[first.sheet].start, numbers.total(first))
