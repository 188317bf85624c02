"""Tables 4 to 6: monthly costs by class."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from model_templates.mcos.customers.class_factors import designed
from model_templates.mcos.facilities.facilities_investment import design_demand
from model_templates.mcos.scope.rate_classes import SECOND_METERS, RateClass
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse
from model_templates.mcos.shared.arrangement import within
from model_templates.mcos.summaries.station_summary import monthly_station_cost
from workbook_engine import Column, Input, Line, Schedule, Table, dollars, number

_PER_CUSTOMER, _PER_KW = "$ per customer-month", "$ per kW-month"


def facilities_summary(study: Study) -> Schedule:
    classes = study.classes
    demands: dict[str, str | Input] = {each.key: Input(minimum=0) for each in classes.lighting}
    demands |= {each.key: design_demand(each) for each in classes.small if each.service_drop}
    lines = [
        Line("per_kw_month", "Monthly Cost per kW of Design Demand", "=facilities.annual_cost / 12", units=_PER_KW),
        Line("design_kw", "Average Design Demand (kW)", cells=demands, format=number(2), units="kW"),
        Line(
            "per_customer_month", "Monthly Cost per Customer or Light", "=per_kw_month * design_kw", units=_PER_CUSTOMER
        ),
    ]
    columns = _named(classes.with_design_demand)
    return _by_class(study, "facilities_summary", "Local Facilities Costs", columns, [lines], table="4")


def customer_summary(study: Study) -> Schedule:
    classes = study.classes
    cells: dict[str, str | Input] = {each.key: "=large_customer.annual_cost / 12" for each in classes.large}
    cells |= {each.key: Input() for each in classes.typed}
    line = Line(
        "per_month", "Monthly Cost per Customer", "=customer.annual_cost / 12", cells=cells, units=_PER_CUSTOMER
    )
    columns = _named([*classes.small, *classes.large, *classes.typed])
    return _by_class(study, "customer_summary", "Customer Costs", columns, [[line]], table="5")


def facilities_per_customer(study: Study) -> dict[str, str | Input]:
    """The cell of each class that has a facilities cost per customer."""
    sized = designed(study)
    cells: dict[str, str | Input] = {}
    for each in study.classes.small:
        given = f"unit_costs.facilities_per_customer.{each.key}" in study.inputs
        if each.service_drop:
            cells[each.key] = "=facilities_summary.per_customer_month"
        elif given or each in sized or each.key in SECOND_METERS:
            cells[each.key] = Input()
    return cells


def unit_costs(study: Study) -> Schedule:
    classes = [*study.classes.small, *study.classes.large]
    per_customer = facilities_per_customer(study)
    per_kw = {each.key: "=facilities.annual_cost / 12" for each in study.classes.small}
    lines = [
        Line(
            "customer", "Customer, per Month", "=customer_summary.per_month", units=_PER_CUSTOMER, reference="Table 5"
        ),
        _mostly(
            Line("facilities_per_customer", "Facilities, per Customer-Month", cells=per_customer, units=_PER_CUSTOMER),
            classes,
        ),
        _mostly(Line("facilities_per_kw", "Facilities, per Design kW-Month", cells=per_kw, units=_PER_KW), classes),
    ]
    current = study.periods[0]
    demand, energy = _station_costs(current, classes)
    # With a third period, the lines are too many to stand side by side.
    tables = [[*lines, *demand], energy] if current.seasonal else [[*lines, *demand, *energy]]
    notes = [
        "Facilities costs per customer and per kW are alternative statements of one cost, and are not additive. The "
        "same is true of station costs per kW and per kWh.",
        f"Station costs are from Table 3, for the current costing periods, {_voltages(classes)}.",
        "A cost per kWh is that per kW-month, times the months in the period, over its hours ([page:tou_current]).",
    ]
    columns = [each.column for each in classes]
    return _by_class(study, "unit_costs", "Unit Costs by Class", columns, tables, table="6", notes=notes)


def _voltages(classes: Sequence[RateClass]) -> str:
    if primary := [each.code for each in classes if each.voltage == "primary"]:
        return f"at secondary voltage except for the following, at primary voltage: {', '.join(primary)}"
    return "at secondary voltage for every class"


def _station_costs(current: TimeOfUse, classes: Sequence[RateClass]) -> tuple[list[Line], list[Line]]:
    """The lines per kW-month, and those per kWh."""
    demand, energy = [], []
    for period, label in {"all": "All Hours", **current.periods}.items():
        if period == "all":
            billed = [each for each in classes if not each.time_of_use]
            months, hours = "12", f"{current.key}.year_hours"
        else:
            billed = [each for each in classes if each.time_of_use]
            months = current.months(period) if current.seasonal else "12"
            hours = f"{current.key}.hours.bulk_{period}"
        costs = {each.key: monthly_station_cost(current, period, each.voltage) for each in billed}
        per_kwh = dict.fromkeys(costs, f"=demand_{period} * {months} / {hours}")
        cells = {key: f"={cost}" for key, cost in costs.items()}
        demand.append(
            Line(f"demand_{period}", f"Stations, {label}, per kW-Month", cells=cells, units=_PER_KW, reference="")
        )
        energy.append(
            Line(
                f"energy_{period}",
                f"Stations, {label}, per kWh",
                cells=per_kwh,
                format=dollars(5),
                units="$ per kWh",
                reference="",
            )
        )
    return [_mostly(line, classes) for line in demand], [_mostly(line, classes) for line in energy]


def _mostly(line: Line, classes: Sequence[RateClass]) -> Line:
    """The line, with its commonest formula made its own, so that the page cites that once, under the heading."""
    formula = mode([each for each in line.cells.values() if isinstance(each, str)] or [None])
    others = {each.key: line.cells.get(each.key) for each in classes if line.cells.get(each.key) != formula}
    return replace(line, formula=formula, cells=others)


def _named(classes: Sequence[RateClass]) -> list[Column]:
    return [Column(each.key, each.name) for each in classes]


def _by_class(
    study: Study,
    key: str,
    name: str,
    columns: list[Column],
    tables: list[list[Line]],
    *,
    table: str,
    notes: Sequence[str] = (),
) -> Schedule:
    return Schedule(
        key,
        f"Marginal {name}",
        page=f"Table {table}",
        sheet=f"{table} {name.capitalize()}",
        units=study.dollars,
        format=dollars(2),
        lines=[Table(columns, within(columns, lines), down=True) for lines in tables] if columns else [],
        notes=notes,
    )
