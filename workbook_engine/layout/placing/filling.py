"""Putting supplied values into a plan's input cells, and finding what is wrong with them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping

from workbook_engine.formula.printer import number_text
from workbook_engine.grid.number_format import format_value
from workbook_engine.layout.language.inputs import Entry, is_key, is_limit, is_own_note
from workbook_engine.layout.language.model import Input
from workbook_engine.layout.placing.plan import PlacedCell, Plan
from workbook_engine.tables.numbers import read_date
from workbook_engine.wording.suggestions import did_you_mean

_MOST_SUGGESTIONS = 50  # each one searches every key
_NOT_GIVEN = Entry(None)


def fill_inputs(
    plan: Plan,
    entries: Mapping[str, Entry],
    meta: Mapping[str, str],
    linked: Collection[str],
    *,
    complete: bool,
    limited: bool,
) -> list[str]:
    """Fill the plan, and return every problem with the inputs."""
    problems = list(_unwanted(plan, entries, linked))
    or_later = iter([" To fill in the empty inputs in Excel instead, add --blank."])  # said once
    for cell in plan.cells.values():
        declared = cell.content
        if not isinstance(declared, Input):
            continue
        entry = entries.get(cell.key, _NOT_GIVEN)
        cell.source, cell.half_unit, cell.given_label = entry.source or declared.source, entry.half_unit, entry.label
        # A default stands in for a key that was left out, never for one that was left empty.
        given = entry.value if cell.key in entries else meta.get(cell.key) or declared.default
        if given is None:
            if complete and cell.required:
                state = "has no value" if cell.key in entries else "is missing"
                remedy = "Give it one, even if it is 0." + next(or_later, "")
                problems.append(entry.blame(f"{cell.key} {state} ({cell.full_label}). {remedy}"))
            continue
        try:
            value = filing_date(given) if cell.key == "meta.date" else input_value(declared, given, limited=limited)
            plan.book.sheets[cell.address.sheet].values[cell.address.position] = value
        except ValueError as error:
            shown = repr(given) if isinstance(given, str) else f"{given:.15g}"
            problems.append(entry.blame(f"{cell.key} is {shown}. {entry.doubt or error}"))
    _relabel(plan)
    if replaced := [key for key in linked if entries.get(key, _NOT_GIVEN).value is not None]:
        plan.notices.append(f"Calculated here, so the values given were not used: {', '.join(replaced)}.")
    return problems


def input_value(declared: Input, given: float | str, *, limited: bool = True) -> float | str:
    """A value as its cell holds it. A ValueError says what to give instead."""
    if declared.kind == "text":
        return given if isinstance(given, str) else number_text(float(given))
    if isinstance(given, str):
        if declared.kind == "date":
            return read_date(given)
        raise ValueError("Give a number, such as 1,234.5 or (12) or 4.5%.")
    if not limited:
        return float(given)
    if declared.above is not None and given <= declared.above:
        raise ValueError(f"It must be more than {declared.above:g}.")
    if declared.minimum is not None and given < declared.minimum:
        raise ValueError(f"It must be at least {declared.minimum:g}.")
    if declared.maximum is not None and given > declared.maximum:
        hint = " Write a percentage with its % sign, or as a fraction." if declared.maximum <= 1 else ""
        raise ValueError(f"It must be at most {declared.maximum:g}.{hint}")
    return float(given)


def filing_date(given: float | str) -> str:
    """A date is spelled out. Other words, such as "Revised June 2013", stay as they are."""
    text = given if isinstance(given, str) else number_text(given)
    if len(re.findall(r"\w+", text)) == 2:  # a month, with no day
        return text
    try:
        # A worksheet gives a date as its serial number.
        serial = float(text) if len(text) == 5 and text.isdecimal() else read_date(text)
    except ValueError:
        return text
    return format_value(serial, "mmmm d, yyyy")


def _unwanted(plan: Plan, entries: Mapping[str, Entry], linked: Collection[str]) -> Iterator[str]:
    unknown = 0
    for key, entry in entries.items():
        if key in plan.cells:
            if plan.cells[key].role == "derived" and key not in linked:
                yield entry.blame(f"{key} is calculated, so it cannot be given. Remove it.")
        elif is_limit(key):
            # An export lists every limit, and must still build once a line or a class is taken out of it.
            limits = filter(is_limit, plan.cells)
            plan.notices.append(
                entry.blame(f"{key} is not a limit here, so it was not used.{did_you_mean(key, list(limits))}")
            )
        elif entry != _NOT_GIVEN and not is_own_note(key):
            unknown += 1
            advice = _nearest(key, plan, entries) if unknown <= _MOST_SUGGESTIONS else ""
            if not is_key(key):
                advice = f" A key has two or three parts, each a month or a word in a-z, 0-9 and _.{advice}"
            yield entry.blame(f"{key} is not an input of this template.{advice or ' Correct or remove it.'}")


def _nearest(key: str, plan: Plan, entries: Mapping[str, Entry]) -> str:
    """A mistyped key is most likely one of those that are missing."""
    known = [
        cell.key for cell in plan.cells.values() if cell.role == "input" and not (cell.block and cell.block.table.bulk)
    ]
    if key.startswith("option."):
        options = [other for other in entries if other.startswith("option.") and not entries[other].place]
        return did_you_mean(key, options)
    if key.startswith("note."):
        return " A footnote's key has its schedule and its number, as in note.cover.1."
    missing = [other for other in known if other not in entries and plan.cells[other].required]
    return did_you_mean(key, missing) or did_you_mean(key, known)


def _relabel(plan: Plan) -> None:
    """A label in the inputs renames the input line that it stands on."""
    labels = {(cell.block, cell.line.key): cell.given_label for cell in plan.cells.values() if _renames(cell)}
    for cell in plan.cells.values() if labels else ():
        cell.label = labels.get((cell.block, cell.line.key), cell.label)


def _renames(cell: PlacedCell) -> bool:
    if cell.given_label in ("", cell.label) or cell.is_setting:
        return False
    return isinstance(cell.line, Input) and not (cell.column and cell.column.keyed)
