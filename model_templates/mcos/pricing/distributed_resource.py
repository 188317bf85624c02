"""Tables C.2: what a distributed resource saves in station costs, system-wide and in an expanding area."""

from collections.abc import Callable

from model_templates.mcos.days.daily_sheet import DailySheet
from model_templates.mcos.days.typical_days import by_typical_day, grid, heat_map, period_masks, whole_grid
from model_templates.mcos.peak.probability import SHARES
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse, chosen_periods
from model_templates.mcos.stations import STATIONS, VOLTAGES
from model_templates.mcos.stations.costs_by_period import both_stations
from workbook_engine import Column, Input, Line, Proof, Schedule, Table, Total, dollars, number

_PROFILE = whole_grid("der_kw")
_DAYS = by_typical_day("der_output")
_METERED = "Table D.2, over the period"
_SYSTEM, _BOTH = "System-Wide", "Behind Both Types of Station"
_BEHIND = {kind: f"Behind an Expanding {name}" for kind, name in STATIONS.items()}


def distributed_resource(study: Study, output: DailySheet | None, *, hourly_costs: bool) -> list[Schedule]:
    """The resource's energy in each costing period is typed, unless its hourly `output` is given."""
    if not (output or "der.*" in study.inputs):
        return []
    option = _option(study)
    periods: list[Line | Input] = [
        Input(
            "kwh",
            "Annual Output (kWh)",
            total=True,
            format=number(),
            units="kWh",
            reference=_METERED if output else None,
        ),
        _hours(study, option, hourly=bool(output)),
        Line("kw", "Average Output (kW)", "=kwh / hours"),
        Line(
            "relief",
            "Expected Peak Load Relief (kW)",
            f"=kw * {option.key}.probability",
            total=True,
        ),
    ]
    lines: list[Table | Line] = [
        Table(
            [*(Column(key, label) for key, label in option.periods.items()), Total()],
            periods,
            title=f"Output under {option.label}",
        ),
        _values("value", "Annual value, by costing period", "relief.total"),
    ]
    if output and hourly_costs:
        lines += [
            Line(
                "hourly_relief",
                "Expected Peak Load Relief, Hourly (kW)",
                f"=SUMPRODUCT({_PROFILE}, {SHARES})",
                reference="Table C.2.2, weighted by Table B.3.3",
            ),
            _values("hourly_value", "Annual value, hour by hour", "hourly_relief"),
        ]
    lines += [_credits(option, voltage, hourly=bool(output and hourly_costs)) for voltage in VOLTAGES]
    by_kwh = " + ".join(
        f"kw.{each} * {option.key}.hours.bulk_{each} * credit_secondary.{each}" for each in option.periods
    )
    schedule = Schedule(
        "der",
        "Value of a Distributed Resource",
        page="Table C.2.1",
        sheet="C.2.1 Distributed resource",
        units=study.dollars,
        format=number(3),
        lines=lines,
        notes=[
            "The value is the expected peak load relief times the annual station cost in Table A.1.1, with losses. "
            "Facilities and customer costs do not vary with output. The locational value is zero where no station is "
            "due to expand.",
            "The credit for a period is its station cost, with losses, divided by its hours in this study. The credit "
            "for all output is the annual value divided by the annual output, and is specific to this output profile.",
        ],
        proofs=[
            Proof(
                "by_kwh", "The value is the output times each period's cost per kWh", "=value.secondary", f"={by_kwh}"
            ),
        ],
    )
    return [schedule, *([_profile(output)] if output else [])]


def der_links(study: Study) -> dict[str, str]:
    """The energy and the hours in each costing period, from the hourly output."""
    option = _option(study)
    masks = period_masks(f"{option.key}.")
    links = {}
    for each in option.periods:
        days = f"{masks.of(each)} * {_DAYS}"
        links[f"der.kwh.{each}"] = f"=SUMPRODUCT({days} * {_PROFILE})"
        # The mask of the months outside the season has no column for each hour.
        links[f"der.hours.{each}"] = f"=SUMPRODUCT({days}){' * 24' if each == 'winter' else ''}"
    return links


def _option(study: Study) -> TimeOfUse:
    return chosen_periods(study.inputs, study.periods, "der_periods", "option_a")


def _hours(study: Study, option: TimeOfUse, *, hourly: bool) -> Line:
    """The hours of the year in which the output was metered. For typed output they are the study's, unless given."""
    cells: dict[str, str | Input] = dict.fromkeys(option.periods, Input(above=0))
    if not (hourly or "der.hours.*" in study.inputs):
        cells = {each: f"={option.key}.hours.bulk_{each}" for each in option.periods}
        study.inputs.notice(
            "The resource's output is taken to be that of a year with the study's hours. If it was metered in another "
            "year, give that year's hours as der.hours.peak and so on."
        )
    label, cited = "Hours in the Year of Output", _METERED if hourly else None
    return Line("hours", label, cells=cells, total=True, format=number(), units="hours", reference=cited)


def _credits(option: TimeOfUse, voltage: str, *, hourly: bool) -> Table:
    def credit(area: str, label: str, by_period: Callable[[str], str]) -> Line:
        """`area` ends the keys of the lines of value. `by_period` gives the formula of a period's credit."""
        cells = {each: by_period(each) for each in option.periods}
        cells["all"] = _per_kwh(f"value{area}.{voltage}")
        if hourly:
            cells["hourly"] = _per_kwh(f"hourly_value{area}.{voltage}")
        return Line(
            f"credit{area}_{voltage}", label, cells=cells, format=dollars(5), units="$ per kWh", reference="Note 2"
        )

    def local(kind: str) -> Callable[[str], str]:
        cost = _with_losses(kind, "local", voltage)
        return lambda each: f"={cost} * {option.key}.probability.{each} / {option.key}.hours.bulk_{each}"

    lines = [
        credit("", _SYSTEM, lambda each: f"={both_stations(option, f'{voltage}_per_kwh', each)}"),
        credit("_bulk", _BEHIND["bulk"], local("bulk")),
        credit("_nonbulk", _BEHIND["nonbulk"], local("nonbulk")),
        credit("_both", _BOTH, lambda _: f"=credit_bulk_{voltage} + credit_nonbulk_{voltage}"),
    ]
    columns = [
        *(Column(key, label) for key, label in option.periods.items()),
        Column("all", "All Output"),
        *([Column("hourly", "All Output, Hour by Hour")] if hourly else []),
    ]
    return Table(columns, lines, title=f"Credit per kWh at {voltage} service")


def _per_kwh(value: str) -> str:
    return f"=IF(kwh.total = 0, 0, {value} / kwh.total)"


def _values(key: str, title: str, relief: str) -> Table:
    def value(line: str, label: str, cost: Callable[[str], str]) -> Line:
        """`cost` takes a voltage, and gives the annual cost of a kW there."""
        cells = {voltage: f"={relief} * {cost(voltage)}" for voltage in VOLTAGES}
        return Line(line, label, cells=cells, format=dollars(2), units="$ a year", reference="Note 1")

    lines = [
        value(key, _SYSTEM, _system_wide),
        value(f"{key}_bulk", _BEHIND["bulk"], lambda voltage: _with_losses("bulk", "local", voltage)),
        value(
            f"{key}_nonbulk",
            _BEHIND["nonbulk"],
            lambda voltage: _with_losses("nonbulk", "local", voltage),
        ),
        Line(
            f"{key}_both",
            _BOTH,
            f"={key}_bulk + {key}_nonbulk",
            format=dollars(2),
            units="$ a year",
            style="subtotal",
        ),
    ]
    return Table([Column(voltage, f"At {voltage.title()} Service") for voltage in VOLTAGES], lines, title=title)


def _system_wide(voltage: str) -> str:
    return f"({_with_losses('bulk', 'system', voltage)} + {_with_losses('nonbulk', 'system', voltage)})"


def _with_losses(kind: str, area: str, voltage: str) -> str:
    return f"stations.annual_cost.{kind}_{area} * tou_current.{voltage}_loss.{kind}_peak"


def _profile(output: DailySheet) -> Schedule:
    def average(day: str) -> str:
        return f"=AVERAGEIFS({output.column()}, {output.column('type')}, typical_days.{day}.code)"

    return Schedule(
        "der_profile",
        "Average Output of the Distributed Resource by Typical Day and Hour",
        page="Table C.2.2",
        sheet="C.2.2 Output profile",
        units="kW",
        lines=[heat_map("der_kw", format=number(2)), grid("der_kw", average, format=number(2))],
        notes=["Each figure is the average of the readings in Table D.2 for the hour beginning at that time."],
    )
