"""Tables 1 and 2: the costing periods of each time-of-use option, and their hours."""

from model_templates.mcos.scope.time_of_use import (
    FILED_PERIODS,
    MONTHS,
    TimeOfUse,
    has_calendar,
    hours_method,
    in_season,
)
from workbook_engine import Column, Heading, Input, Inputs, Line, Note, Proof, Schedule, Table, Total, number

_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def costing_periods(inputs: Inputs, options: list[TimeOfUse]) -> Schedule:
    def defined(line: str, label: str, *, minimum: int, maximum: int, all_year: str = "") -> Line:
        """A typed part of each definition. An option with no season takes the formula `all_year`, if there is one."""
        cells: dict[str, str | Input] = {}
        for option in options:
            filed = FILED_PERIODS.get(option.name, {}).get(line)
            typed = Input(default=filed, minimum=minimum, maximum=maximum)
            cells[option.name] = all_year if all_year and not option.seasonal else typed
        return Line(line, label, cells=cells, format="0_)")

    season = in_season("month[:]", "first_month", "last_month")
    days = "calendar.days[:]" if hours_method(inputs) == "calendar" else "days[:]"
    lines: list[Line | Heading] = [
        defined("first_month", "First Month of the Peak Season", minimum=1, maximum=12, all_year="=1"),
        defined("last_month", "Last Month of the Peak Season", minimum=1, maximum=12, all_year="=12"),
        defined("peak_start", "Weekday Peak Begins (hour of the day)", minimum=0, maximum=23),
        defined("peak_end", "Weekday Peak Ends (hour of the day)", minimum=1, maximum=24),
        Line(
            "months",
            "Months in the Peak Season",
            "=MOD(last_month - first_month, 12) + 1",
            reference="[line:tou_current.first_month] through [line:tou_current.last_month]",
        ),
        Line("window", "Peak Hours a Day", "=peak_end - peak_start"),
        Heading("A typical year"),
        Line(
            "typical_days",
            "Days in the Peak Season",
            f"=SUMPRODUCT({season} * days[:])",
            reference="Days in those months",
        ),
        defined("holidays", "Holidays in the Peak Season", minimum=0, maximum=100),
        Line("typical_hours", "Peak Hours", "=(typical_days * 5 / 7 - holidays) * window", format=number(1)),
    ]
    if has_calendar(inputs):
        lines += [
            Heading("The calendar year"),
            Line(
                "working_days",
                "Working Days in the Peak Season",
                f"=SUMPRODUCT({season} * calendar.working_days[:])",
                reference="[page:calendar]",
            ),
            Line("calendar_hours", "Peak Hours", "=working_days * window"),
        ]
    lines += [
        Heading("All hours"),
        Line(
            "season_hours",
            "Hours in the Peak Season",
            f"=SUMPRODUCT({season} * {days}) * 24",
            reference="Days in the season \N{MULTIPLICATION SIGN} 24",
        ),
        Line(
            "year_hours",
            "Hours in the Year",
            f"=SUM({days}) * 24",
            reference="Days in the year \N{MULTIPLICATION SIGN} 24",
        ),
    ]
    return Schedule(
        "periods",
        "Costing Periods",
        page="Tables 1 and 2",
        sheet="1-2 Costing periods",
        lines=[
            *(Note(_in_words(option), f"{option.name}_in_words") for option in options),
            Table([Column(option.name, option.label, keyed=f"{option.key}.{{line}}") for option in options], lines),
            _typical_year(),
        ],
        proofs=[_sound(option) for option in options],
    )


def _typical_year() -> Table:
    days = {month.key: Input(default=count, minimum=28, maximum=31) for month, count in zip(MONTHS, _DAYS, strict=True)}
    lines = [
        Line("days", "Days", cells=days, total=True),
        Line("month", "Month", "=ROWS(days[:0])", reference=""),
    ]
    return Table([*MONTHS, Total()], lines, title="The months of a typical year", down=True, printed=False)


def _in_words(option: TimeOfUse) -> str:
    first, last = (f"{{DATE(2000, {option.key}.{end}_month, 1):mmmm}}" for end in ("first", "last"))
    rest = "All other hours are off-peak."
    if option.seasonal:
        rest = "The other hours of those months are off-peak, and the rest of the year is one period."
    return (
        f"{option.label}: the peak is from {{{option.key}.peak_start:00}}:00 to {{{option.key}.peak_end:00}}:00 on "
        f"weekdays other than holidays, {first} to {last}. {rest}"
    )


def _sound(option: TimeOfUse) -> Proof:
    whole = f"SUMPRODUCT(MOD(first_month.{option.name}:peak_end.{option.name}, 1)) = 0"
    conditions = [whole, f"window.{option.name} > 0"]
    label = f"{option.label}: months and hours are whole, and the peak ends after it begins"
    if option.seasonal:
        conditions.append(f"months.{option.name} < 12")
        label += ", in a season under a year"
    return Proof(
        option.name,
        label,
        f"=AND({', '.join(conditions)})",
        problem="A month or an hour of this period is not whole, or its peak ends before it begins.",
    )
