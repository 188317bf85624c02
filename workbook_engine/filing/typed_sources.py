"""Reading back a Reference cell that an analyst has edited, such as "(A): July invoice; (B): Line 3"."""

from __future__ import annotations

from collections.abc import Sequence

from workbook_engine.layout.look.cell_names import column_name
from workbook_engine.layout.look.citations import NO_SOURCE, SAME_SOURCE
from workbook_engine.layout.placing.plan import PlacedCell


def sources_in(text: str, as_built: str, inputs: Sequence[PlacedCell]) -> dict[str, str]:
    """The source of each of a row's inputs, by key. The words for its formulas are no part of any.

    A part that begins with a column's name is for that column alone, and so are new words after it. An input of
    which nothing is said is left out.
    """
    named = {column_name(cell): cell.key for cell in inputs}
    generated = set(as_built.split("; "))
    own: dict[str, list[str]] = {}
    kept: list[str] = []
    added: list[str] = []
    running_on = added
    for part in text.split("; "):
        name, _, words = part.partition(": ")
        if name in named and words:
            running_on = own[named[name]] = [words]
        elif part in generated:
            kept.append(part)
            running_on = added
        else:
            running_on.append(part)
    sources = {}
    is_as_above = any(part.startswith(SAME_SOURCE) for part in kept)
    for cell in inputs:
        still_there = [part for part in cell.source.split("; ") if part in kept or is_as_above]
        parts = own.get(cell.key) or [*still_there, *added]
        sources[cell.key] = "; ".join(part for part in parts if part and part != NO_SOURCE)
    return {key: source for key, source in sources.items() if source}
