"""Respelling the formulas that a program stored as they are typed, so that Excel can read them."""

import re
from collections.abc import Callable
from functools import cache
from itertools import chain

from workbook_engine.formats.xlsx.markup import escape, unescape
from workbook_engine.formula.file_spelling import as_stored, may_be_typed
from workbook_engine.formula.skeleton import model_of
from workbook_engine.grid.address import Address
from workbook_engine.grid.workbook import Workbook
from workbook_engine.patterns import lazy_pattern

_FORMULA = lazy_pattern(r"(<(?:[\w.-]+:)?(?:f|definedName)(?: [^<>]*)?(?<!/)>)([^<]+)")


class Respelling:
    """`cells` and `names` are those whose formulas change.

    A function keeps its spelling if it may be one of the workbook's own, or if Excel has stored #NAME? for it.
    """

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._spelled: Callable[[str], str] = cache(self._spell)
        shapes = set(chain.from_iterable(sheet.formulas.values() for sheet in book.sheets.values()))
        models = set(map(model_of, shapes))
        if not may_be_typed(" ".join(each.source for each in models)):
            models.clear()
        self._keeps_functions = book.has_macros or any(
            each.tree is None and as_stored(each.source).functions for each in models
        )
        changed = {each for each in models if self._spell(each.source) != each.source}
        cells = book.formula_cells() if changed else ()
        self.cells: list[Address] = [cell for cell, each in cells if model_of(each) in changed]
        sources = {each.name: each.formula.source for each in book.names.values()}
        self.names = [name for name, source in sources.items() if self._spell(source) != source]

    def applied(self, xml: str) -> str:
        return _FORMULA.sub(self._element, xml)

    def _element(self, match: re.Match[str]) -> str:
        text = unescape(match[2])
        return match[0] if self._spelled(text) == text else match[1] + escape(self._spelled(text))

    def _spell(self, text: str) -> str:
        spelling = as_stored(text)
        is_kept = spelling.functions and (self._keeps_functions or any(map(self._book.find_name, spelling.functions)))
        return text if is_kept else spelling.text
