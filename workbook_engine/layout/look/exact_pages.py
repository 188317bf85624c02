"""Turning "Pages 5-6, Line 31" into "Page 6, Line 31", once the page breaks are known.

The words only get shorter, so no page needs fitting again.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from workbook_engine.grid.address import position_of
from workbook_engine.layout.look import palette
from workbook_engine.layout.look.draft import Draft
from workbook_engine.layout.look.page_numbers import PageNumbers
from workbook_engine.layout.look.printing import Fit
from workbook_engine.layout.placing.numbering import PageNames, pages_in_words
from workbook_engine.layout.placing.plan import Page

# A name stands whole, and the list of lines does not run on.
_CITATION = r"(?<!, ){name}(?=, Lines? (?P<first>\d+)(?: to (?P<last>\d+))?(?!\d|, \d| and \d| to \d))"
_REFERENCES = (palette.REFERENCE, palette.COLUMN_REFERENCE, palette.COLUMN_KEY)


def cite_exact_pages(drafts: Sequence[Draft], fits: Mapping[str, Fit], numbers: PageNumbers, names: PageNames) -> None:
    for target in (page for draft in drafts for page in draft.pages):
        fit, span = fits[target.sheet], numbers.spans.get(target.sheet, range(0))
        if len(span) > 1 and len(fit.bands) == 1 and pages_in_words(span) in target.name:
            pages = _pages_of_lines(target, span, fit.breaks)
            for draft in drafts:
                _narrow(draft, target, span, pages, names)


def _pages_of_lines(page: Page, span: range, breaks: Sequence[int]) -> dict[int, int]:
    rows = (row for block in page.blocks if block.printed for row in block.rows)
    return {row.number: span[bisect_right(breaks, row.row)] for row in rows if row.number}


def _narrow(reader: Draft, target: Page, span: range, pages: Mapping[int, int], names: PageNames) -> None:
    naming = reader.pages[0].naming
    name = names.cited(target.naming, naming)

    def exact(citation: re.Match[str]) -> str:
        first, last = (pages.get(int(line)) for line in (citation["first"], citation["last"] or citation["first"]))
        return name.replace(pages_in_words(span), f"Page {first}") if first and first == last else name

    for row, column, text, style, _ in reader.wrapped:
        at = position_of(row, column)
        # Where the workbook's own attachment is named just once, the "Pages" that follow may be that one's.
        is_ambiguous = bool(naming.attachment) and name == pages_in_words(span) and names.names_own_attachment(text)
        if name in text and style in _REFERENCES and not is_ambiguous:
            pattern = _CITATION.format(name=re.escape(name))
            reader.sheet.values[at] = re.sub(pattern, exact, str(reader.sheet.values[at]))
