"""Table B.2.1: the dates on which holidays are observed, from their rules."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from model_templates.mcos.scope.time_of_use import has_calendar
from workbook_engine import Column, Input, Inputs, Line, Schedule, Table

_SATURDAY, _SUNDAY = 6, 7


class _Rule(NamedTuple):
    """The first `weekday` (1 is Monday) on or after a date, or with no weekday the date itself, from a year on."""

    label: str
    month: int | None = None
    day: int | None = None
    weekday: int = 0
    since: int = 0


_MONDAY, _THURSDAY = 1, 4
_FEDERAL = {
    "new_year": _Rule("New Year's Day", month=1, day=1),
    "king": _Rule("Martin Luther King Jr. Day", month=1, day=15, weekday=_MONDAY, since=1986),
    "washington": _Rule("Washington's Birthday", month=2, day=15, weekday=_MONDAY),
    "memorial": _Rule("Memorial Day", month=5, day=25, weekday=_MONDAY),
    "juneteenth": _Rule("Juneteenth", month=6, day=19, since=2021),
    "independence": _Rule("Independence Day", month=7, day=4),
    "labor": _Rule("Labor Day", month=9, day=1, weekday=_MONDAY),
    "columbus": _Rule("Columbus Day", month=10, day=8, weekday=_MONDAY),
    "veterans": _Rule("Veterans Day", month=11, day=11),
    "thanksgiving": _Rule("Thanksgiving Day", month=11, day=22, weekday=_THURSDAY),
    "christmas": _Rule("Christmas Day", month=12, day=25),
}
_RULE_HEADINGS = {"month": "Month", "day": "Day", "weekday": "Weekday", "since": "First Year"}


def _rules(inputs: Inputs) -> dict[str, _Rule]:
    federal = _FEDERAL if inputs.option("holidays") != "none" else {}
    own = [key for key in inputs.lines("holidays.*.*") if key not in federal]
    return federal | {key: _Rule(inputs.label(f"holidays.{key}.*")) for key in own}


def _rule_inputs(rule: _Rule) -> dict[str, Input]:
    return {
        "month": Input(default=rule.month, minimum=1, maximum=12),
        "day": Input(default=rule.day, minimum=1, maximum=31),
        "weekday": Input(default=rule.weekday, minimum=0, maximum=7),
        "since": Input(default=rule.since, minimum=0, maximum=9999),
    }


def observed_dates(inputs: Inputs, years: Sequence[int]) -> set[date]:
    """The dates that the workbook's formulas give, for the search for a peak window, which runs before them."""

    def given(key: str, usual: int | None) -> int:
        value = inputs.value(f"holidays.{key}")
        return int(value) if isinstance(value, float) else usual or 0

    dates = set()
    for key, rule in _rules(inputs).items():
        month, day = given(f"{key}.month", rule.month), given(f"{key}.day", rule.day)
        weekday, since = given(f"{key}.weekday", rule.weekday), given(f"{key}.since", rule.since)
        if 1 <= month <= 12 and 1 <= day <= 31:
            dates |= {_observed(date(year, month, 1) + timedelta(day - 1), weekday) for year in years if year >= since}
    return dates


def _observed(earliest: date, weekday: int) -> date:
    falls_on = earliest.isoweekday()
    if weekday:
        return earliest + timedelta((weekday - falls_on) % 7)
    return earliest + timedelta({_SATURDAY: -1, _SUNDAY: 1}.get(falls_on, 0))


class HolidayTable(NamedTuple):
    """`dates` names the range of observed dates, and is empty if there are no holidays."""

    schedules: list[Schedule]
    dates: str

    def working_days(self, first: str, last: str) -> str:
        """A formula that counts working days."""
        return f"NETWORKDAYS({first}, {last}, {self.dates})" if self.dates else f"NETWORKDAYS({first}, {last})"


def holiday_table(inputs: Inputs, data_years: Collection[int]) -> HolidayTable:
    """Each year is followed by the next, whose New Year's Day may be observed on December 31."""
    rules = _rules(inputs)
    years: dict[str, str | Input] = {
        f"y{year}": Input(default=year, minimum=1900, maximum=9999)
        for year in sorted({*data_years, *(year + 1 for year in data_years)})
    }
    labels = {key: key[1:] for key in years}
    if has_calendar(inputs):
        years = {"calendar": "=calendar.year", "following": "=calendar.year + 1", **years}
        labels |= {"calendar": "Calendar Year", "following": "Following Year"}
    # After a roll there may be no years yet, but the rules must have a place until the hourly data comes.
    if not (rules and (years or "holidays.*" in inputs)):
        return HolidayTable([], "")
    earliest = "DATE(holiday_years.year, month, day)"
    falls_on = f"WEEKDAY({earliest}, 2)"
    moved = f"IF(weekday > 0, MOD(weekday - {falls_on}, 7), ({falls_on} = {_SUNDAY}) - ({falls_on} = {_SATURDAY}))"
    observed = f"=IF(holiday_years.year < since, 0, {earliest} + {moved})"
    columns = [
        *(Column(part, label, format='0_);;"-"_)') for part, label in _RULE_HEADINGS.items()),
        *(Column(key, labels[key]) for key in years),
    ]
    lines = [Line("holiday_years.year", "Year", cells=years, format="0_)", reference="")] if years else []
    for key, rule in rules.items():
        cited = None if f"holidays.{key}.*" in inputs else "Federal holiday; Note 1"
        cells = _rule_inputs(rule)
        lines.append(Line(key, rule.label, observed, cells=cells, format='ddd mmm d_);;"-"_)', reference=cited))
    schedule = Schedule(
        "holidays",
        "Holidays, as Observed",
        page="Table B.2.1",
        sheet="B.2.1 Holidays",
        lines=[Table(columns, lines)],
        notes=[
            "A holiday with a weekday (1 is Monday, 7 is Sunday) falls on the first such day on or after its date. One "
            "with none moves from a Saturday to the Friday before, and from a Sunday to the Monday after."
        ],
    )
    if not years:
        inputs.notice("The holidays are kept, but take effect only when you give calendar.year or hourly data.")
        return HolidayTable([schedule], "")
    holiday_keys, year_keys = list(rules), list(years)
    dates = f"holidays.{holiday_keys[0]}.{year_keys[0]}:holidays.{holiday_keys[-1]}.{year_keys[-1]}"
    return HolidayTable([schedule], dates)
