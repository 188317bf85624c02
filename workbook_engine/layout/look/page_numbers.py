"""Counting the printed pages, so that each says "Page 2 of 5" within its attachment."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from workbook_engine.layout.placing.numbering import pages_in_words
from workbook_engine.layout.placing.plan import Page


class PageNumbers:
    """`counts` says how many pages each sheet prints on."""

    def __init__(self, pages: Sequence[Page], counts: Mapping[str, int]) -> None:
        self._totals: Counter[str] = Counter()
        self.spans: dict[str, range] = {}
        for page in pages:
            if page.naming.printed and not page.naming.follows:
                start = self._totals[page.naming.attachment] + 1
                self.spans[page.sheet] = range(start, start + counts[page.sheet])
                self._totals[page.naming.attachment] += counts[page.sheet]

    def total(self, page: Page) -> int:
        return self._totals[page.naming.attachment]

    def of(self, page: Page) -> str:
        """As in "Attachment 2, Page 1 of 5"."""
        if not page.naming.printed:
            return f"{page.name}, in the workbook only"
        return page.numbered_as(f"{pages_in_words(self.spans[page.sheet])} of {self.total(page)}")

    def stamp(self, page: Page) -> str:
        """What heads a sheet. Those rows repeat on each of several pages, so there only the footer has the number."""
        runs_over = len(self.spans.get(page.sheet, ())) > 1
        return page.numbered_as("") if runs_over else self.of(page)
