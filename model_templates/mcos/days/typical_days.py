"""Table B.3.1: the 24 typical days, which are each month's working days and its other days, and grids over them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from model_templates.mcos.days.daily_sheet import HOURS, UNCITED, DailySheet
from model_templates.mcos.scope.time_of_use import MONTHS, in_season
from workbook_engine import Column, Heading, Line, Schedule, Table, number

_DAY_TYPES = {"weekday": "Weekdays", "weekend": "Weekends and holidays"}
# Numbered from 1, so that a working day's number is its month, and any other day's is 12 more.
TYPICAL_DAYS = {f"{kind}_{month.key}": f"{month.label} {kind}" for kind in _DAY_TYPES for month in MONTHS}


class PeriodMasks(NamedTuple):
    """Formulas over typical days and hours that are 1 inside the peak, or the peak season, and 0 outside."""

    peak: str
    season: str

    def of(self, period: str) -> str:
        """The mask of a costing period."""
        return {"peak": self.peak, "off_peak": f"({self.season} - {self.peak})", "winter": f"(1 - {self.season})"}[
            period
        ]


def period_masks(prefix: str = "") -> PeriodMasks:
    """The masks of the season and hours that are defined by the lines whose keys begin with `prefix`."""
    season = in_season(by_typical_day("month"), f"{prefix}first_month", f"{prefix}last_month")
    window = f"(typical_days.hour[:] >= {prefix}peak_start) * (typical_days.hour[:] < {prefix}peak_end)"
    return PeriodMasks(peak=f"{season} * {by_typical_day('working')} * {window}", season=season)


def grid(name: str, formula: Callable[[str], str], *, format: str, title: str = "") -> Table:
    """Workings with a figure for each hour of each typical day. `formula` takes the typical day's key."""
    lines = [
        Line(f"{name}.{day}", label, formula(day), format=format, reference=UNCITED)
        for day, label in TYPICAL_DAYS.items()
    ]
    return Table(HOURS, lines, title=title, printed=False)


def heat_map(name: str, *, format: str) -> Table:
    """The grid `name` as it is printed. With the months across, it fits one page."""
    lines: list[Line | Heading] = []
    for kind, heading in _DAY_TYPES.items():
        lines.append(Heading(heading))
        for hour in HOURS:
            cells = {month.key: f"={name}.{kind}_{month.key}.{hour.key}" for month in MONTHS}
            lines.append(Line(f"{kind}_{hour.key}", hour.label, cells=cells, format=format, reference=UNCITED))
    return Table(MONTHS, lines, heat_map=True)


def whole_grid(name: str) -> str:
    first, *_, last = TYPICAL_DAYS
    return f"{name}.{first}.{HOURS[0].key}:{name}.{last}.{HOURS[-1].key}"


def by_typical_day(column: str) -> str:
    first, *_, last = TYPICAL_DAYS
    return f"typical_days.{first}.{column}:typical_days.{last}.{column}"


def typical_days(sheets: Sequence[DailySheet]) -> Schedule:
    days = [Column(day, label, keyed=f"typical_days.{day}.{{line}}") for day, label in TYPICAL_DAYS.items()]
    lines = [
        Line("code", "No.", "=code[-1] + 1", cells={days[0].key: "=1"}, reference=""),
        Line("month", "Month", "=MOD(code - 1, 12) + 1", reference=""),
        Line("working", "Working Day", "=IF(code <= 12, 1, 0)", reference=""),
    ]
    years = []
    for sheet in sheets:
        counted = f"=COUNTIF({sheet.column('type')}, code) / {sheet.years}"
        lines.append(
            Line(sheet.key, f"Days per Year in Table {sheet.table}", counted, format=number(2), reference="Note 1")
        )
        spanned = f"=ROUND(COUNT({sheet.column('date')}) / 365, 0)"
        years.append(
            Line(
                f"{sheet.key}_years", f"Years of Data in Table {sheet.table}", spanned, reference=f"Table {sheet.table}"
            )
        )
    hours = [Line("hour", "Hour of the Day", "=hour[-1] + 1", cells={HOURS[0].key: "=0"})]
    remarks = [f"{sheet.title}, Table {sheet.table}: {each}" for sheet in sheets for each in sheet.data.remarks]
    return Schedule(
        "typical_days",
        "Typical Days of the Hourly Data",
        page="Table B.3.1",
        sheet="B.3.1 Typical days",
        format="0_)",
        lines=[Table(days, lines, down=True), *years, Table(HOURS, hours, printed=False)],
        notes=[
            "The days of each type in the hourly data, divided by its years. A holiday counts as a weekend day.",
            "The hourly readings and their statistics are provided as workpapers.",
            *(each.replace("{", "{{").replace("}", "}}") for each in remarks),
        ],
    )
