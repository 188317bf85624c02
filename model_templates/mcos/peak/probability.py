"""Tables B.3.2, B.3.3 and B.3.5: the probability of peak by period, month and hour, and the hourly cost it implies."""

from collections.abc import Callable

from model_templates.mcos.days.daily_sheet import DailySheet
from model_templates.mcos.days.typical_days import by_typical_day, grid, heat_map, period_masks, whole_grid
from model_templates.mcos.hourly_files.cleaning import year_label
from model_templates.mcos.peak.hourly_chances import RATIO, TOP_HOURS, hourly_chances
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import MONTHS, TimeOfUse
from model_templates.mcos.stations import STATIONS
from workbook_engine import Chart, Column, Input, Line, Proof, Schedule, Table, Total, number, percent

SHARES = whole_grid("peak_share_by_hour")
DAYS = by_typical_day("hourly_load")

_PERIODS = {"peak": "Peak", "off_peak": "Off-Peak", "winter": "Outside the Peak Season"}
_PER_KWH = "0.0000_)"
_TOP_HOURS = Input("top_hours", "Top Hours of Each Year", minimum=1, maximum=2000, format=number())
_THRESHOLD_NOTE = (
    "Each hourly load is divided by the mean of its year, to remove growth. The load in each hour of a typical day is "
    "taken as normally distributed, and its likelihood of peak load is the probability that it exceeds the threshold."
)
_TOP_HOURS_NOTE = (
    "The top hours of each year share the probability equally. Hours that tie for the last places share those."
)


def probability_links(study: Study) -> dict[str, str]:
    return {
        f"{option.key}.probability.{period}": f"=peak_probability.{period}.{option.name}"
        for option in study.periods
        for period in option.periods
    }


def peak_probability(study: Study, load: DailySheet) -> list[Schedule]:
    return [_summary(study, load), _heat_map(), hourly_chances(study, load), _hourly_costs()]


def awaiting_load(study: Study) -> Schedule:
    """A place for the number of top hours in a study that has no hourly load yet, as after a roll."""
    study.inputs.notice(f"{TOP_HOURS} is kept, but takes effect only when you give --table hourly_load=FILE.")
    return Schedule(
        "peak_probability",
        "Method for the Probability of Peak",
        page="Table B.3.2",
        sheet="B.3.2 Probability of peak",
        lines=[_TOP_HOURS],
        notes=["This applies to hourly load. The study holds none, so its probabilities of peak are inputs."],
        printed=False,
    )


def _summary(study: Study, load: DailySheet) -> Schedule:
    by_month = f"=SUMPRODUCT(({by_typical_day('month')} = periods.month) * {SHARES})"
    monthly = Line("by_month", "Probability of Peak", by_month, total=True, reference="Table B.3.3")
    return Schedule(
        "peak_probability",
        "Probability of Peak by Costing Period and Month",
        page="Table B.3.2",
        sheet="B.3.2 Probability of peak",
        format=percent(),
        lines=[
            _by_period(study.periods),
            Table([*MONTHS, Total()], [monthly], title="By month", down=True),
            Chart("Probability of peak by month", ["by_month"], "column"),
            *_years(study, load),
            Line(
                "weights",
                "Expected Peak-Load Hours per Year",
                f"=SUMPRODUCT({DAYS} * {whole_grid('peak_chance')})",
                format=number(4),
                reference="Tables B.3.1 and B.3.4",
            ),
        ],
        notes=[_TOP_HOURS_NOTE if TOP_HOURS in study.inputs else _THRESHOLD_NOTE],
        proofs=[
            Proof("adds_up", "The months add to 100%", "=by_month.total", "=1"),
            Proof(
                "all_days",
                "Every day of load falls in one typical day",
                f"=SUM({DAYS}) * {load.years}",
                f"=ROWS({load.column('date')})",
                format=number(),
            ),
        ],
    )


def _by_period(options: list[TimeOfUse]) -> Table:
    lines = []
    for period, label in _PERIODS.items():
        cells = {
            option.name: f"=SUMPRODUCT({period_masks(f'{option.key}.').of(period)} * {SHARES})"
            for option in options
            if period in option.periods
        }
        if cells:
            lines.append(Line(period, label, cells=cells, reference="Table B.3.3, over the period"))
    return Table([Column(option.name, option.label) for option in options], lines, title="By costing period")


def _years(study: Study, load: DailySheet) -> list[Table | Line | Input]:
    years = {f"y{min(year).year}": year for year in load.data.years}

    def each_year(formula: Callable[[str], str]) -> dict[str, str]:
        """`formula` takes the range of a year's hours."""
        return {column: formula(load.year(year)) for column, year in years.items()}

    def tie(hours: str) -> str:
        return f"=(top_hours - SUMPRODUCT(({hours} > cutoff) * 1)) / SUMPRODUCT(({hours} = cutoff) * 1)"

    def measured(key: str, label: str, cells: dict[str, str], format: str) -> Line:
        return Line(key, label, cells=cells, format=format, reference=f"Table {load.table}")

    starts = {column: f"={load.cell(min(year), 'date')}" for column, year in years.items()}
    lines = [
        measured("first_day", "First Day", starts, "mmm d, yyyy_)"),
        measured("readings", "Hours with a Reading", each_year(lambda hours: f"=COUNT({hours})"), number()),
        measured("mean", "Mean Load", each_year(lambda hours: f"=AVERAGE({hours})"), number(1)),
        measured("highest", "Highest Load", each_year(lambda hours: f"=MAX({hours})"), number(1)),
    ]
    last: Line | Input
    if TOP_HOURS in study.inputs:
        cutoffs = each_year(lambda hours: f"=LARGE({hours}, top_hours)")
        lines += [
            measured("cutoff", "Lowest of the Top Hours", cutoffs, number(1)),
            measured("tie", "Weight of an Hour at That Load", each_year(tie), RATIO),
        ]
        last = _TOP_HOURS
    else:
        lines.append(Line("ratio", "Ratio of Highest to Mean Load", "=highest / mean", format=RATIO))
        last = Line("threshold", "Peak Threshold", "=AVERAGE(ratio[:])", format=RATIO)
    columns = [Column(key, year_label(year)) for key, year in years.items()]
    return [Table(columns, lines, title="Hourly load by year"), last]


def _heat_map() -> Schedule:
    def share(day: str) -> str:
        return f"=typical_days.{day}.hourly_load * peak_chance.{day} / peak_probability.weights"

    return Schedule(
        "heat_map",
        "Probability of Peak by Month, Day Type and Hour",
        page="Table B.3.3",
        sheet="B.3.3 Heat map",
        lines=[heat_map("peak_share_by_hour", format="0.0%_)"), grid("peak_share_by_hour", share, format="0.0%_)")],
        notes=[
            "Each figure is the probability that the annual peak falls in the hour beginning at that time, on any day "
            "of that month and type. It is the hour's likelihood of peak load (Table B.3.4) times the days per year "
            "(Table B.3.1), divided by the expected peak-load hours per year (Table B.3.2)."
        ],
    )


def _hourly_costs() -> Schedule:
    def cost(day: str) -> str:
        return f"=annual * peak_chance.{day} / peak_probability.weights"

    annual = " + ".join(f"tou_current.annual_cost.{kind} * tou_current.secondary_loss.{kind}_peak" for kind in STATIONS)
    recovered = f"=SUMPRODUCT({DAYS} * {whole_grid('hourly_cost')})"
    return Schedule(
        "hourly_costs",
        "Hourly Marginal Station Cost at Secondary Service",
        page="Table B.3.5",
        sheet="B.3.5 Hourly cost",
        units="$ per kWh",
        format=number(4),
        lines=[
            heat_map("hourly_cost", format=_PER_KWH),
            Table((), [Line("annual", "Cost per kW-year", f"={annual}", units="$ per kW-year")], printed=False),
            grid("hourly_cost", cost, format=_PER_KWH, title="Cost per kWh"),
        ],
        notes=[
            "Each figure is the system-wide station cost with losses, {annual:$0.00} per kW-year (Table A.2.5), times "
            "the probability of peak in the hour beginning at that time (Table B.3.3), divided by the days per year of "
            "that month and type (Table B.3.1)."
        ],
        proofs=[Proof("recovery", "A steady kW pays the annual cost", recovered, "=annual")],
    )
