"""Table 3: station costs per kW-month, by costing period."""

from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse
from model_templates.mcos.stations import VOLTAGES
from model_templates.mcos.stations.costs_by_period import both_stations
from workbook_engine import Column, Heading, Line, Schedule, dollars


def station_summary(study: Study) -> Schedule:
    return Schedule(
        "station_summary",
        "Marginal Station Costs by Costing Period",
        page="Table 3",
        sheet="3 Station costs",
        units=f"{study.dollars} per kW-month",
        format=dollars(3),
        columns=[Column(voltage, f"At {voltage.title()} Service") for voltage in VOLTAGES],
        lines=[line for option in study.periods for line in _station_lines(option)],
        notes=[
            "An average is the monthly cost of one kW of load in all hours, and so is the sum of the periods' costs."
        ],
    )


def _station_lines(option: TimeOfUse) -> list[Line | Heading]:
    def period(key: str) -> Line:
        cells = {voltage: f"={both_stations(option, f'{voltage}_per_kw_month', key)}" for voltage in VOLTAGES}
        cited = f"Table {option.table}, bulk plus non-bulk, with losses"
        return Line(f"{option.name}_{key}", f"{option.label}: {option.periods[key]}", cells=cells, reference=cited)

    def average(key: str, label: str, formula: str) -> Line:
        return Line(f"{option.name}_{key}", f"{option.label}: {label} Average", formula, style="subtotal")

    both = f"={option.name}_peak + {option.name}_off_peak"
    lines: list[Line | Heading] = [Heading(option.label), period("peak"), period("off_peak")]
    if not option.seasonal:
        return [*lines, average("annual", "Annual", both)]
    return [
        *lines,
        average("summer_average", option.periods["peak"].removesuffix(" Peak"), both),
        period("winter"),
        average("winter_average", option.periods["winter"].removesuffix(", All Hours"), f"={option.name}_winter"),
    ]


def monthly_station_cost(option: TimeOfUse, period: str, voltage: str) -> str:
    """A formula for Table 3's cost of a kW-month in a period, or in `all` of them."""
    prefix = f"station_summary.{option.name}"
    if period != "all":
        return f"{prefix}_{period}.{voltage}"
    if not option.seasonal:
        return f"{prefix}_annual.{voltage}"
    summer, winter = f"{prefix}_summer_average.{voltage}", f"{prefix}_winter_average.{voltage}"
    return f"({summer} * {option.months('peak')} + {winter} * {option.months('winter')}) / 12"
