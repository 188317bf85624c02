"""The rest of a customer's bill, so that a change in one charge can be shown against the whole."""

from collections.abc import Collection, Mapping

from workbook_engine import Column, Expect, Input, Line, Table, dollars

NOTE = (
    "Other charges are the rest of the bill, including energy supply. They are held at current rates, so the change "
    "shown results from this filing alone."
)


def expectations(schedule: str) -> list[Expect]:
    """`schedule` shows each customer's `kwh` and `other` charges."""
    prices = "other_charges.*"
    return [
        Expect("other_energy", "Other charges, dollars per kWh", f"{prices}.energy", size=(0.001, 1), severity="error"),
        Expect("other_demand", "Other charges, dollars per kW or kVA", f"{prices}.demand", size=(0.05, 200)),
        Expect("other_customer", "Customer charges, dollars a month", f"{prices}.customer", size=(0.5, 50_000)),
        Expect(
            "rest_of_bill",
            "The rest of a typical bill, dollars per kWh",
            f"{schedule}.*.other",
            size=(0.001, 50),
            per=f"{schedule}.{{line}}.kwh",
        ),
    ]


def other_charges(rates: Mapping[str, str], with_demand: Collection[str]) -> Table:
    """The prices of each of the `rates`, which maps keys to labels."""
    demand = Column("demand", "Per kW or kVA", format=dollars(2), units="dollars per kW or kVA")
    columns = [
        Column("customer", "Per Month", Input(minimum=0), format=dollars(2), units="dollars"),
        Column("energy", "Per kWh", Input(minimum=0), format=dollars(5), units="dollars per kWh"),
        *([demand] if with_demand else []),
    ]
    lines = [
        Line(f"other_charges.{key}", label, cells={"demand": Input(minimum=0)} if key in with_demand else {})
        for key, label in rates.items()
    ]
    return Table(columns, lines, title="Rates for other charges")


def rest_of_bill(rate: str, kwh: str, kw: str | None) -> str:
    """The formula of a month's other charges. `kwh` and `kw` are formulas without their `=`."""
    prices = f"other_charges.{rate}"
    demand = f" + {kw} * {prices}.demand" if kw else ""
    return f"=ROUND({prices}.customer + {kwh} * {prices}.energy{demand}, 2)"
