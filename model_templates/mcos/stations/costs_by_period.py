"""Tables A.2.5 to A.2.7: station costs spread over the costing periods by the probability of peak."""

from typing import NamedTuple

from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse, hours_method
from model_templates.mcos.shared.loaders import FACTOR, SHARE
from model_templates.mcos.stations import STATIONS
from workbook_engine import Column, Heading, Input, Line, Proof, Schedule, Table, dollars, number, percent

_PER_KWH, _PER_KW_MONTH = "$ per kWh", "$ per kW-month"


class _Cost(NamedTuple):
    """A column: the cost of one kind of station in one costing period."""

    kind: str
    period: str

    @property
    def key(self) -> str:
        return f"{self.kind}_{self.period}"


def both_stations(option: TimeOfUse, line: str, period: str) -> str:
    """A formula for a line's bulk and non-bulk figures together."""
    return " + ".join(f"{option.key}.{line}.{kind}_{period}" for kind in STATIONS)


def costs_by_period(study: Study, option: TimeOfUse) -> Schedule:
    probability = Line("probability", "Probability of Peak", cells=dict.fromkeys(option.periods, SHARE), units="")
    annual_cost = Line(
        "annual_cost",
        "System-Wide Cost per kW-year",
        cells={"bulk": "=stations.annual_cost.bulk_system", "nonbulk": "=stations.annual_cost.nonbulk_system"},
        format=dollars(2),
        units="$ per kW-year",
    )
    typed_hours = hours_method(study.inputs) == "typed"
    return Schedule(
        option.key,
        f"Station Costs by Costing Period: {option.label}",
        page=f"Table {option.table}",
        sheet=f"{option.table} {option.label}",
        units=study.dollars,
        format=dollars(4),
        lines=[
            Table([Column(key, label) for key, label in option.periods.items()], [probability]),
            Table([Column(key, label) for key, label in STATIONS.items()], [annual_cost]),
            _costs(option, typed_hours=typed_hours),
        ],
        notes=[_hours_note(option)] if typed_hours else [],
        proofs=[*_proofs(option), *([_hours_proof(option)] if typed_hours else [])],
    )


def _costs(option: TimeOfUse, *, typed_hours: bool) -> Table:
    costs = [_Cost(kind, period) for kind in STATIONS for period in option.periods]
    annual = {each.key: f"=annual_cost.{each.kind} * probability.{each.period}" for each in costs}
    monthly = {each.key: f"=period_cost / {option.months(each.period)}" for each in costs}
    return Table(
        [Column(each.key, f"{STATIONS[each.kind]}: {option.periods[each.period]}") for each in costs],
        [
            Line("period_cost", "Cost per kW-year", cells=annual, units="$ per kW-year"),
            Line(
                "per_kw_month",
                "Cost per kW-month",
                cells=monthly,
                units=_PER_KW_MONTH,
                reference="[line:period_cost] / months in the period",
            ),
            Line(
                "hours",
                "Hours in the Costing Period",
                cells=_hours(option),
                format=number(),
                units="hours",
                reference="[source]; Note 1" if typed_hours else "[page:periods]",
            ),
            Line("per_kwh", "Cost per kWh", "=period_cost / hours", units=_PER_KWH),
            Heading("Adjusted for losses"),
            _loss_factors(option, "secondary", costs),
            _loss_factors(option, "primary", costs),
            Line("secondary_per_kwh", "Cost per kWh at Secondary Service", "=per_kwh * secondary_loss", units=_PER_KWH),
            Line("primary_per_kwh", "Cost per kWh at Primary Service", "=per_kwh * primary_loss", units=_PER_KWH),
            Line(
                "secondary_per_kw_month",
                "Cost per kW-month at Secondary Service",
                "=per_kw_month * secondary_loss",
                units=_PER_KW_MONTH,
            ),
            Line(
                "primary_per_kw_month",
                "Cost per kW-month at Primary Service",
                "=per_kw_month * primary_loss",
                units=_PER_KW_MONTH,
            ),
        ],
    )


def _hours(option: TimeOfUse) -> dict[str, str | Input]:
    hours: dict[str, str | Input] = {
        "bulk_peak": Input(above=0),
        "bulk_off_peak": f"={option.key}.season_hours - hours.bulk_peak",
    }
    if option.seasonal:
        hours["bulk_winter"] = f"={option.key}.year_hours - {option.key}.season_hours"
    return hours | {f"nonbulk_{period}": f"=hours.bulk_{period}" for period in option.periods}


def _loss_factors(option: TimeOfUse, voltage: str, costs: list[_Cost]) -> Line:
    """Each kind of station has one factor, typed in its peak column of the current option."""
    cells: dict[str, str | Input] = {each.key: f"=tou_current.{voltage}_loss.{each.kind}_peak" for each in costs}
    if option.name == "current":
        cells |= {"bulk_peak": Input(above=0), "nonbulk_peak": Input(above=0)}
    return Line(f"{voltage}_loss", f"Loss Factor to {voltage.title()} Service", cells=cells, format=FACTOR, units="")


def _proofs(option: TimeOfUse) -> list[Proof]:
    by_month = [f"station_summary.{option.name}_{each}.secondary * {option.months(each)}" for each in option.periods]
    return [
        Proof(
            "probabilities",
            "The probabilities add to 100%, to within rounding",
            "=SUM(probability[:])",
            "=1",
            tolerance="=1 / 1000",
            severity="warning",
            format=percent(),
            problem="The probabilities do not add to 100%.",
        ),
        Proof(
            "hours",
            "Every costing period has some hours",
            "=MIN(hours[:]) > 0",
            problem="A costing period has no hours.",
        ),
        Proof(
            "recovery",
            "A steady kW pays the same by the kWh as by the month",
            "=SUMPRODUCT(secondary_per_kwh[:], hours[:])",
            "=" + " + ".join(by_month),
        ),
    ]


def _hours_proof(option: TimeOfUse) -> Proof:
    return Proof(
        "typical_hours",
        "The peak hours agree with a typical year, to within an hour",
        "=hours.bulk_peak",
        f"={option.key}.typical_hours",
        tolerance="=1",
        severity="warning",
        format=number(1),
        problem="The typed peak hours are not those of a typical year. To calculate them, set "
        "option.hours=typical_year.",
    )


def _hours_note(option: TimeOfUse) -> str:
    key = option.key
    return (
        f"For comparison with the {{hours.bulk_peak:#,##0}} peak hours used, a typical year has "
        f"{{{key}.typical_hours:#,##0.0}} in a peak season of {{{key}.typical_days:0}} days ([page:periods]). "
        "The other hours of that season are off-peak."
    )
