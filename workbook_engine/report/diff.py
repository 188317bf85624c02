"""What `diff` prints."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import NamedTuple

from workbook_engine.audit.diff.changes import ROUNDING, Bridge, BridgeStep, Change, Diff
from workbook_engine.grid.values import Scalar
from workbook_engine.report.terminal import printable, rest_line, table
from workbook_engine.wording.places import place_text
from workbook_engine.wording.text import and_more, capitalised, counted, shortened, shortened_apart
from workbook_engine.wording.values import ALL_DIGITS, readable, shown, shown_apart

_TITLES = {"structure": "Structure", "formula": "Formulas", "input": "Inputs", "result": "Results that moved"}
_NOUNS = {
    "structure": ("change of structure", "changes of structure"),
    "formula": ("formula", "formulas"),
    "input": ("input", "inputs"),
    "result": ("result that moved", "results that moved"),
}
_MOST_LISTED = {"structure": 25, "formula": 15, "input": 25, "result": 8}
_MOST_STEPS, _MOST_NAMED = 12, 8
_RESULT_DIGITS, _LINE_DIGITS = 8, 5
_DATE = "mmm d, yyyy"
_EMPTY = "(empty)"
_CELL = re.compile(r"(?<![A-Za-z$])[A-Z]{1,3}\$?\d+|(?<=\$)[A-Z]{1,3}\d+")
_LONGEST_VALUE, _LONGEST_LABEL, _LONGEST_FORMULA = 28, 70, 160


class BridgeRow(NamedTuple):
    """`movement` says how the step's own line moved, as in "116,392 to 111,598"."""

    amount: str
    place: str
    label: str
    movement: str = ""


def diff_json(result: Diff) -> dict[str, object]:
    return {
        "same": result.same,
        "changes": [vars(change) for change in result.changes],
        "bridges": [asdict(bridge) for bridge in result.bridges],
        "notices": result.notices,
    }


def diff_text(result: Diff, everything: bool = False) -> str:
    """The verdict, the bridges, and the first changes of each kind. `everything` cuts nothing short."""
    sections = [diff_verdict(result), *(_bridge_text(bridge, everything) for bridge in result.bridges)]
    listed = [change for change in result.changes if everything or not change.routine]
    for kind, title in _TITLES.items():
        if changes := [change for change in listed if change.kind == kind]:
            sections.append(f"{title} ({len(changes):,})\n{_section(changes, everything)}")
    if len(listed) < len(result.changes):
        sections.append(
            "Routine changes are the pages, headings and proofs of a new period or version. --all lists them."
        )
    return "\n\n".join(sections)


def diff_verdict(result: Diff) -> str:
    if result.same:
        return "SAME: no input, formula or structure differs."
    counts = Counter(change.kind for change in result.changes if not change.routine)
    parts = [counted(count, *_NOUNS[kind]) for kind, count in counts.items()]
    if routine := len(result.changes) - counts.total():
        parts.append(f"and {counted(routine, 'routine change')}")
    return f"DIFFERENT: {', '.join(parts)}."


def bridge_rows(bridge: Bridge, most_steps: int | None = None) -> list[BridgeRow]:
    """The amounts add up exactly as they are shown."""
    causes = [step for step in bridge.steps if not _is_rounding(step)]
    steps = causes if len(causes) - 1 == most_steps else causes[:most_steps]
    if rest := causes[len(steps) :]:
        steps.append(BridgeStep(f"{len(rest):,} smaller causes", math.fsum(step.effect for step in rest)))
    amounts = [bridge.old, bridge.new, bridge.interaction, *(step.effect for step in steps)]
    fewest = _decimal_places(bridge)
    # Another digit or two often spares the reader a line for rounding.
    is_rounded = len(causes) < len(bridge.steps)
    for places in (fewest,) if is_rounded else (fewest, fewest + 1, fewest + 2, fewest):
        old, new, interaction, *effects = (Decimal(f"{amount:.{places}f}") for amount in amounts)
        if (left := new - old - sum(effects)) == interaction:
            break
    remainder = "Interaction" if left == interaction else "Interaction and rounding" if interaction else ROUNDING
    return [
        BridgeRow(f"{old:,f}", "", "Old"),
        *(
            BridgeRow(f"{effect:+,f}", _place(step), step.label, _movement(step))
            for effect, step in zip(effects, steps, strict=True)
        ),
        *([BridgeRow(f"{left:+,f}", "", remainder)] if left else []),
        BridgeRow(f"{new:,f}", "", "New"),
    ]


def _movement(step: BridgeStep) -> str:
    if step.old is None and step.new is None:
        return ""
    old, new = step.old or 0.0, step.new or 0.0
    # Cents say nothing beside thousands.
    if max(abs(old), abs(new)) >= 1000 and abs(new - old) >= 10:
        old, new = float(round(old)), float(round(new))
    was, now = shown_apart(old, new, _LINE_DIGITS)
    return f"{'none' if step.old is None else was} to {'none' if step.new is None else now}"


def bridge_title(bridge: Bridge) -> str:
    """The figure and its units, or nothing if it has no label."""
    says_its_units = bridge.label.lower().endswith(f", {bridge.units.lower()}")
    return capitalised(", ".join(filter(None, (bridge.label, "" if says_its_units else bridge.units))))


def _is_rounding(step: BridgeStep) -> bool:
    return step.label == ROUNDING and step.cell is None


def _decimal_places(bridge: Bridge) -> int:
    """Enough to give the figure seven digits and its largest step three, and no more than the amounts have."""
    size = max(abs(bridge.old), abs(bridge.new)) or 1
    move = abs(bridge.steps[0].effect) if bridge.steps else size
    most = max(0, 6 - math.floor(math.log10(size)), min(12, 2 - math.floor(math.log10(move))))
    if any(map(_is_rounding, bridge.steps)):
        # One digit more than the rounded figure shows what its rounding does.
        return min(most, _places_used([bridge.old, bridge.new], most) + 1 + (move < size / 100))
    return _places_used([bridge.old, bridge.new, *(step.effect for step in bridge.steps)], most)


def _places_used(amounts: Sequence[float], most: int) -> int:
    return next(places for places in range(most + 1) if all(round(a, places) == round(a, most) for a in amounts))


def _bridge_text(bridge: Bridge, everything: bool) -> str:
    name = bridge_title(bridge)
    title = printable(f"{name} ({bridge.key or _place(bridge)})" if name else _place(bridge))
    if bridge.old == bridge.new and not bridge.steps:
        return f"{title} is unchanged at {readable(bridge.new, _RESULT_DIGITS)}."
    rows = bridge_rows(bridge, None if everything else _MOST_STEPS)
    has_movement = any(row.movement for row in rows)
    lines = [
        [row.amount, _label(row.label, everything), *([row.movement] if has_movement else []), row.place]
        for row in rows
    ]
    return f"{title}\n{table(lines, right=[0], indent='  ')}"


def _section(changes: Sequence[Change], everything: bool) -> str:
    """The changes of one kind. Unless `everything`, a formula change that was filled into many cells is shown once."""
    kind = changes[0].kind
    groups: dict[object, list[Change]] = {}
    for number, change in enumerate(changes):
        groups.setdefault(_fill_pattern(change) if kind == "formula" and not everything else number, []).append(change)
    shown = list(groups.values())[: None if everything else _MOST_LISTED[kind]]
    if kind == "formula":
        text = "\n".join(printable(line) for group in shown for line in _formula_lines(group, everything))
    else:
        text = _listing([change for (change,) in shown], everything)
    return "\n".join([text, *rest_line(len(changes) - sum(map(len, shown)))])


def _fill_pattern(change: Change) -> object:
    return change.sheet, *(isinstance(each, str) and _CELL.sub("", each) for each in (change.old, change.new))


def _listing(changes: Sequence[Change], everything: bool) -> str:
    if changes[0].kind == "structure":
        return table([[_place(change) or "Workbook", change.label] for change in changes], indent="  ")
    rows = [
        [_place(change), old, "->", new, _label(change.label, everything)]
        for change in changes
        for old, new in [old_and_new(change, None if everything else _LONGEST_VALUE)]
    ]
    return table(rows, right=[1], indent="  ")


def _formula_lines(group: list[Change], everything: bool) -> list[str]:
    change, *others = group
    old, new = old_and_new(change, None if everything else _LONGEST_FORMULA)
    lines = [f"  {_place(change)}  {change.label}".rstrip(), f"      was {old}", f"      now {new}"]
    if change.old == change.new:
        lines[1:] = [f"      still {new}", "      but the cells that it read have moved, or its array has another size"]
    if others:
        cells = ", ".join(each.cell or "" for each in others[:_MOST_NAMED])
        lines.append(f"      likewise {cells}{and_more(len(others) - _MOST_NAMED)}")
    return lines


def old_and_new(change: Change, longest: int | None = None) -> tuple[str, str]:
    """Formulas as they are, and values with enough digits to tell them apart."""
    old, new = shown_apart(change.old, change.new, _RESULT_DIGITS if change.kind == "result" else ALL_DIGITS)
    if change.is_date and all(each is None or _is_day(each) for each in (change.old, change.new)):
        old, new = (shown(each, number_format=_DATE) for each in (change.old, change.new))
    if change.kind == "formula":
        old, new = _as_formula(change.old) or old, _as_formula(change.new) or new
    return shortened_apart(_EMPTY if change.old is None else old, _EMPTY if change.new is None else new, longest)


def _is_day(value: Scalar) -> bool:
    """A time of day, or a number that is no date, is shown as it is."""
    return isinstance(value, float) and value.is_integer() and "#" not in shown(value, number_format=_DATE)


def _as_formula(written: Scalar) -> str:
    return written if isinstance(written, str) and written.startswith(("=", "{=")) else ""


def _label(label: str, everything: bool) -> str:
    return label if everything else shortened(label, _LONGEST_LABEL)


def _place(item: Change | BridgeStep | Bridge) -> str:
    return place_text(item.sheet, item.cell)
