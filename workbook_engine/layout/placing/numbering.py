"""Which schedules share a sheet, and what each page is called: "Page 5", "Attachment 2, Page 1" or "Table 3"."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from workbook_engine.errors import TemplateError
from workbook_engine.layout.language.model import Chart, Heading, Input, Line, Schedule, Table
from workbook_engine.wording.suggestions import did_you_mean

_MENTION = re.compile(r"\[page:(\w+)\]")
_NUMBERED = re.compile(r"(?P<attachment>.*?),? ?\bPage \w+|")
_ATTACHMENT = re.compile(r"(.* )?(Attachment|Exhibit|Workpaper|Appendix) \S+")
_TAB_NUMBER = re.compile(r"\d+[a-z]? ")
# These decide where cells go, so they are part of the record's format.
_SHORT_SCHEDULE, _SHARED_PAGE = 24, 46  # rows
_MOST_COLUMNS, _LIKE_COLUMNS = 10, 2
_TITLE_ROWS = 4


@dataclass(frozen=True)
class Naming:
    """`name` is how a schedule is cited, and `local_name` how its own attachment cites it.

    `attachment` is empty for the workbook's own. `table` is a name, such as "Table 3", that is no page number.
    A schedule that `follows` is on the sheet of the one before it.
    """

    name: str
    tab: str
    local_name: str = ""
    attachment: str = ""
    table: str = ""
    follows: bool = False
    printed: bool = True


COVER, PROOFS = (Naming(name, name, attachment=name) for name in ("Cover", "Proofs"))


class PageNames:
    """What the schedules call one another. `namings` are by key, and `attachment` is the workbook's own."""

    def __init__(self, namings: Mapping[str, Naming], attachment: str) -> None:
        self._namings, self._attachment = namings, attachment or "Main schedules"

    def cited(self, target: Naming, reader: Naming) -> str:
        if target.attachment == reader.attachment:
            return target.local_name or target.name
        # In another attachment, "Page 1" would be that attachment's own.
        if not target.attachment and not target.table and reader.attachment not in (COVER.name, PROOFS.name):
            return f"{self._attachment}, {target.name}"
        return target.name

    def names_own_attachment(self, reference: str) -> bool:
        return f"{self._attachment}, Page" in reference

    def without_repeats(self, reference: str) -> str:
        """A reference to several pages, all of the workbook's own attachment, names that just once."""
        named = f"{self._attachment}, Page"
        if reference.count(named) != reference.count("Page"):
            return reference
        before, first, after = reference.partition(named)
        return before + first + after.replace(named, "Page")

    def spelled_out(self, text: str, reader: Naming) -> str:
        """A template's words, with the name of the page for each mention such as `[page:costs]`."""

        def name(mention: re.Match[str]) -> str:
            if (target := self._namings.get(mention[1])) is None:
                nearest = did_you_mean(mention[1], self._namings)
                raise TemplateError(f"{mention[0]} names no schedule of this filing.{nearest}")
            return "this page" if target.name == reader.name else self.cited(target, reader)

        return _MENTION.sub(name, text)


def as_declared(schedules: Sequence[Schedule]) -> list[Naming]:
    """In the first format, each schedule has a sheet, and the name that its template gives it."""
    return [
        Naming(each.page or f"Page {number}", each.sheet or f"{number} {each.title}")
        for number, each in enumerate(schedules, 1)
    ]


def numbered(schedules: Sequence[Schedule], page_counts: Sequence[int]) -> list[Naming]:
    """`page_counts` says how many pages each sheet prints on. Where it does not, that is one."""
    sheets = list(_sheets(schedules))
    counts = [*page_counts, *[1] * len(sheets)]
    totals: Counter[str] = Counter()
    spans = []
    for (first, *_), count in zip(sheets, counts, strict=False):
        attachment, _ = _attachment_and_table(first)
        start = totals[attachment] + 1
        totals[attachment] += count if first.printed else 0
        spans.append(range(start, start + count))
    namings: list[Naming] = []
    workings = 0
    for sheet, span in zip(sheets, spans, strict=True):
        for schedule in sheet:
            if schedule.printed:
                naming = _printed(schedule, span, totals)
            else:
                workings += 1
                naming = _unprinted(schedule, workings)
            namings.append(replace(naming, follows=schedule is not sheet[0]))
    return namings


def pages_in_words(span: range) -> str:
    return f"Page {span[0]}" if len(span) == 1 else f"Pages {span[0]}-{span[-1]}"


def _printed(schedule: Schedule, span: range, totals: Mapping[str, int]) -> Naming:
    attachment, table = _attachment_and_table(schedule)
    local_name = table or pages_in_words(span)
    if attachment and not table and totals[attachment] == len(span):
        name = attachment
    else:
        name = f"{attachment}, {local_name}" if attachment else local_name
    tab = schedule.sheet or f"{table or span[0]} {schedule.title}"
    if not table and (typed := _TAB_NUMBER.match(tab)):
        # A number on a tab is read as the page's, so it must be.
        number = "" if name == attachment else f"{span[0]} "
        tab = number + tab[typed.end() :]
    return Naming(name, tab, local_name, attachment, table)


def _unprinted(schedule: Schedule, number: int) -> Naming:
    has_own_name = not _NUMBERED.fullmatch(schedule.page)
    name = schedule.page if has_own_name else f"Workings {number}"
    tab = schedule.sheet or schedule.title
    if not has_own_name:
        tab = f"W{number} " + (tab[typed.end() :] if (typed := _TAB_NUMBER.match(tab)) else tab)
    return Naming(name, tab, name, table=name, printed=False)


def _attachment_and_table(schedule: Schedule) -> tuple[str, str]:
    """A template may name the attachment in `page`, as in "Attachment 2, Page 1" or "Exhibit A"."""
    if as_number := _NUMBERED.fullmatch(schedule.page):
        return schedule.attachment or as_number["attachment"] or "", ""
    if schedule.page == schedule.attachment or (not schedule.attachment and _ATTACHMENT.fullmatch(schedule.page)):
        return schedule.page, ""
    return schedule.attachment, schedule.page


def _sheets(schedules: Sequence[Schedule]) -> Iterator[list[Schedule]]:
    sheet: list[Schedule] = []
    for schedule in schedules:
        if sheet and not _can_follow(sheet, schedule):
            yield sheet
            sheet = []
        sheet.append(schedule)
    if sheet:
        yield sheet


def _can_follow(sheet: list[Schedule], schedule: Schedule) -> bool:
    both = [*sheet, schedule]
    is_unnamed = not any(each.page or each.sheet or each.shares_page is False for each in (sheet[-1], schedule))
    if not (is_unnamed if schedule.shares_page is None else schedule.shares_page):
        return False
    kinds = {(attachment, bool(table)) for attachment, table in map(_attachment_and_table, both)}
    if len(kinds) > 1 or not all(map(_is_short, both)):
        return False
    columns = [_columns(each) for each in both]
    suits = bool(schedule.shares_page) or max(columns) - min(columns) <= _LIKE_COLUMNS
    return suits and sum(map(_rows, both)) <= _SHARED_PAGE


def _is_short(schedule: Schedule) -> bool:
    has_workings = any(isinstance(item, Table) and not item.printed for item in schedule.lines)
    has_chart = any(isinstance(item, Chart) for item in schedule.lines)
    is_small = _rows(schedule) <= _SHORT_SCHEDULE and _columns(schedule) <= _MOST_COLUMNS
    return schedule.printed and is_small and not (has_workings or has_chart)


def _rows(schedule: Schedule) -> int:
    """About how many rows it takes, with its title."""
    rows = _TITLE_ROWS + bool(schedule.columns) + 2 * len(schedule.notes)
    for item in schedule.lines:
        if isinstance(item, Table):
            rows += 3 + len(item.columns if item.down else item.lines)
        else:
            rows += 1 if isinstance(item, Line | Input) else 2
    return rows


def _columns(schedule: Schedule) -> int:
    tables = [item for item in schedule.lines if isinstance(item, Table)]
    across = [
        sum(not isinstance(line, Heading) for line in table.lines) if table.down else len(table.columns)
        for table in tables
    ]
    return max([1, len(schedule.columns), *across])
