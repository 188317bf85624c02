"""What the factors do to typical bills."""

from dataclasses import dataclass

from model_templates.other_charges import NOTE, other_charges, rest_of_bill
from model_templates.rdm.rates import Rate
from workbook_engine import Column, Input, Inputs, Line, Schedule, Table, dollars, number, percent


@dataclass(frozen=True)
class Bills:
    """The typical customers of one rate, as keys and labels."""

    rate: Rate
    customers: dict[str, str]
    has_demand: bool


def read_bills(inputs: Inputs, rates: list[Rate]) -> list[Bills]:
    """A customer's name starts with its rate's. One that fits no rate is reported as an unknown key."""
    customers: dict[str, list[str]] = {rate.key: [] for rate in rates}
    for name in inputs.lines("bills.*.kw*"):
        if owners := [key for key in customers if name.startswith(f"{key}_")]:
            customers[max(owners, key=len)].append(name)
    bills = []
    for rate in rates:
        if customers[rate.key] or f"other_charges.{rate.key}.*" in inputs:
            names = customers[rate.key] or [f"{rate.key}_1"]
            labels = {
                name: inputs.label(f"bills.{name}.*", f"{rate.label} customer {at}") for at, name in enumerate(names, 1)
            }
            demand = [f"other_charges.{rate.key}.demand", *(f"bills.{name}.kw" for name in names)]
            bills.append(Bills(rate, labels, has_demand=any(key in inputs for key in demand)))
    return bills


def bill_impacts(bills: list[Bills]) -> list[Schedule]:
    if not bills:
        return []
    labels = {each.rate.key: each.rate.label for each in bills}
    with_demand = [each.rate.key for each in bills if each.has_demand]
    tables = [_bills(each, demand_column=bool(with_demand)) for each in bills]
    schedule = Schedule(
        "bills",
        "Typical Monthly Bills",
        sheet="10 Bill impacts",
        format=dollars(2),
        lines=[*tables, other_charges(labels, with_demand)],
        notes=[NOTE, "The RDM Adjustment is the factor times the month's kWh, rounded to the cent."],
    )
    return [schedule]


def _bills(bills: Bills, *, demand_column: bool) -> Table:
    rate, group, usage = bills.rate.key, bills.rate.group, Input(minimum=0)
    in_force, proposed = f"in_force.{group}", f"factor.{group}"
    if group is None:
        in_force, proposed = f"N(rates.{rate}.in_force)", f"N(rates.{rate}.proposed)"
    demand = Column("kw", "Demand, kW or kVA", usage if bills.has_demand else None, format=number(), units="kW or kVA")
    columns = [
        *([demand] if demand_column else []),
        Column("kwh", "Energy, kWh", usage, format=number(), units="kWh"),
        Column(
            "other", "Other Charges", rest_of_bill(rate, "kwh", "kw" if bills.has_demand else None), units="dollars"
        ),
        Column("current", "Bill at Factor in Force", f"=other + ROUND(kwh * {in_force}, 2)", units="dollars"),
        Column("proposed", "Bill at Proposed Factor", f"=other + ROUND(kwh * {proposed}, 2)", units="dollars"),
        Column("change", "Change", "=proposed - current", units="dollars"),
        Column("change_pct", "Change, Percent", '=IF(current = 0, "n/a", change / current)', format=percent(2)),
    ]
    return Table(columns, [Line(key, label) for key, label in bills.customers.items()], title=bills.rate.label)
