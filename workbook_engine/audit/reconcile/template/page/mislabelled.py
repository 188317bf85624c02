"""Figures that stand under another figure's label or heading, or under one that was retyped to say something else."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from workbook_engine.audit.reconcile.edit import Edit
from workbook_engine.audit.reconcile.template.page.meaning import adds_wrong_unit, conflict, likeness, words
from workbook_engine.audit.reconcile.template.page.periods import periods
from workbook_engine.audit.reconcile.template.page.printed_page import PrintedPage
from workbook_engine.audit.reconcile.template.page.sightings import Sighting
from workbook_engine.grid.address import Address
from workbook_engine.layout.look.captions import Caption
from workbook_engine.tables.numbers import read_number
from workbook_engine.wording.text import one_line, shortened

_LONGEST = 120
_ALIKE = 0.5  # the share of their words that a text and its rewording have in common


def label_edits(sightings: Sequence[Sighting]) -> Iterator[Edit]:
    """New wording is the analyst's business, unless it would mislead a reader."""
    if changed := [each for each in sightings if each.text != each.caption.text]:
        judge = _Judge(sightings, changed)
        reported: set[str] = set()
        # A figure in the wrong row is often under the wrong headings too, and is reported once.
        for sighting in changed:
            is_news = any(figure.cell.key not in reported for figure in sighting.figures)
            if (is_news or not judge.has_moved(sighting)) and (edit := judge.edit(sighting)):
                reported.update(edit.keys if judge.has_moved(sighting) else ())
                yield edit


class _Judge:
    def __init__(self, sightings: Sequence[Sighting], changed: Sequence[Sighting]) -> None:
        self._at: dict[Address, list[Sighting]] = defaultdict(list)
        self._of: dict[Caption, list[Sighting]] = defaultdict(list)
        self._changed: dict[PrintedPage, list[Sighting]] = defaultdict(list)
        self._by_words: dict[tuple[str, ...], list[Sighting]] = defaultdict(list)
        for each in sightings:
            self._at[each.at].append(each)
            self._of[each.caption].append(each)
            self._by_words[words(each.caption.text)].append(each)
        for each in changed:
            self._changed[each.page].append(each)

    def edit(self, sighting: Sighting) -> Edit | None:
        meant, shown, role = sighting.caption.text, sighting.text, sighting.caption.role
        if not shown:
            return self._stray(sighting)
        if not sighting.is_as_built and self._is_anothers(sighting):
            return self._anothers(sighting)
        subject = conflict(meant, shown, whole_standing=role in ("title", "table title", "heading"))
        if not subject and adds_wrong_unit(meant, shown, _units(sighting)):
            subject = "unit"
        if subject and self.has_moved(sighting):
            return self._anothers(sighting)
        if subject:
            words = f"This {role} was {_quoted(meant)} and now reads {_quoted(shown)}, which is another {subject}."
            return _at_caption(sighting, f"{words} The figures have not changed with it. {_remedy(subject)}")
        if role == "label" and _is_amount(shown) and not _is_amount(meant):
            words = f"The label {_quoted(meant)} now holds the number {shown}, which no figure counts."
            return _at_caption(sighting, f"{words} If a row was pasted too far left, paste it again and retype this.")
        return None

    def has_moved(self, sighting: Sighting) -> bool:
        """Whether the figures came to this caption, which others have a better claim to."""
        others = (each for each in self._at[sighting.at] if words(each.caption.text) != words(sighting.caption.text))
        return any(each.is_as_built or len(each.figures) >= len(sighting.figures) for each in others)

    def _is_anothers(self, sighting: Sighting) -> bool:
        owners = self._by_words.get(words(sighting.text), [])
        if self.has_moved(sighting) or any(_are_rivals(sighting, owner) for owner in owners):
            return True
        return any(_are_swapped(sighting, other) for other in self._changed[sighting.page])

    def _anothers(self, sighting: Sighting) -> Edit:
        caption, first = sighting.caption, sighting.figures[0]
        shown, meant = _quoted(sighting.text), _quoted(caption.text)
        if self.has_moved(sighting) or caption.role == "label":
            words = (
                f"{first.cell.full_label}: this figure stands under the {caption.role} {shown} "
                f"({sighting.at.cell}), but belongs under {meant}. If figures were moved, move them back. "
                f"If {caption.role}s were sorted or typed over, restore them."
            )
            return _at_figures(sighting, words)
        words = (
            f"This {caption.role} reads {shown}, but the figures under it are those of {meant}. "
            f"Restore the {caption.role}, or move the figures back."
        )
        return _at_caption(sighting, words)

    def _stray(self, sighting: Sighting) -> Edit | None:
        """A caption may be cleared, but a figure may not leave it."""
        caption, sheet = sighting.caption, sighting.page.sheet
        is_left = any(each.text for each in self._of[caption])
        if caption.role == "label" and not is_left:
            unused = (values for row, values in sheet.rows.items() if row not in sheet.figure_rows)
            is_left = any(values.get(sighting.at.column) == caption.text for values in unused)
        if not is_left:
            return None
        words = (
            f"{sighting.figures[0].cell.full_label}: this figure was moved away from its {caption.role}, "
            "so the page shows a gap there. Move it back, or put a link to it in its old place."
        )
        return _at_figures(sighting, words)


def _are_rivals(sighting: Sighting, other: Sighting) -> bool:
    """Whether a reader has only the two captions to tell their figures apart."""
    one, another = sighting.caption, other.caption
    if one.role in ("label", "heading"):
        return one.role == another.role and one.block is another.block
    if one.role == "title":
        return another.role == "title"
    return sighting.page is other.page and one.role != "units line" and another.role not in ("label", "heading")


def _are_swapped(one: Sighting, other: Sighting) -> bool:
    """Whether each reads more like the other's caption than like its own."""

    def reads_as(sighting: Sighting, caption: Caption) -> bool:
        shown = words(sighting.text)
        alike = likeness(shown, words(caption.text))
        return alike >= _ALIKE and alike > likeness(shown, words(sighting.caption.text))

    return reads_as(one, other.caption) and reads_as(other, one.caption)


def _units(sighting: Sighting) -> str:
    units = {figure.cell.units for figure in sighting.figures if "%" not in figure.cell.format}
    return units.pop() if len(units) == 1 else ""


def _is_amount(text: str) -> bool:
    return read_number(text) is not None and not periods(text)


def _remedy(subject: str) -> str:
    if subject in ("month", "year", "date"):
        return "Restore it. To file for another period, use wbe roll or wbe build."
    return "Restore it, or build the workbook again from inputs that say so." if subject != "unit" else "Restore it."


def _quoted(text: str) -> str:
    return f'"{shortened(one_line(text), _LONGEST)}"'


def _at_caption(sighting: Sighting, words: str) -> Edit:
    """A page's title speaks for too many figures to list."""
    figures = sighting.figures if sighting.caption.block else sighting.figures[:1]
    keys = tuple(figure.cell.key for figure in figures)
    return Edit("mislabelled_line", "error", words, keys, (sighting.at, *(figure.at for figure in figures)))


def _at_figures(sighting: Sighting, words: str) -> Edit:
    keys = tuple(figure.cell.key for figure in sighting.figures)
    return Edit("mislabelled_line", "error", words, keys, (*(figure.at for figure in sighting.figures), sighting.at))
