"""Attachment 4: the Rate B price that each class's revenue indicates, and the one that is billed."""

from model_templates.rate_design.classes import Classes
from workbook_engine import Column, Input, Line, Proof, Schedule, Table, dollars, number

_PER_KW = "dollars per kW or kVA"


def rate_b(classes: Classes) -> Schedule:
    first, last = next(iter(classes.rate_b)), list(classes.rate_b)[-1]
    sums = dict.fromkeys(("billing_demand", "base_revenue", "incremental_revenue"), f"=SUM({first}:{last})")
    no_rates = dict.fromkeys(("base_rate", "incremental_rate", "total_rate"))
    return Schedule(
        "rate_b",
        "Rate B, Base Plus Incremental Components",
        page="Attachment 4",
        sheet="Att 4 Rate B",
        units="Dollars",
        format=dollars(2),
        columns=[
            Column("billing_demand", "Billing Demand", Input(above=0), format=number(), units="kW or kVA"),
            Column("base_rate", "Base Component of Rate", "=base_component.rate", units=_PER_KW),
            Column("base_revenue", "Revenue from Base Component", "=billing_demand * base_rate"),
            Column(
                "incremental_revenue",
                "Allocated Revenue from Incremental Component",
                "=1000 * allocation.{line}_b_incremental.target",
                reference="revenue target of the incremental component on [page:allocation], in dollars",
            ),
            Column(
                "incremental_rate",
                "Indicated Incremental Component",
                "=ROUND(incremental_revenue / billing_demand, 2)",
                units=_PER_KW,
            ),
            Column(
                "total_rate", "Indicated Rate, Base Plus Incremental", "=base_rate + incremental_rate", units=_PER_KW
            ),
        ],
        lines=[
            *(Line(host, label) for host, label in classes.rate_b.items()),
            Line("total", "Total Rate B customers", cells=sums | no_rates, style="total"),
            *_billed(classes),
        ],
        notes=[
            "Billing demand is that of the test year, in kW or kVA. The base component is set on projected demand.",
            f"The tariff has one Rate B demand charge, which is the rate indicated for Rate {classes.tariff.upper()}. "
            "A rate indicated for another class is not billed.",
        ],
        proofs=[
            Proof(
                "demand",
                "Billing demand is positive in every class",
                f"=MIN({first}.billing_demand:{last}.billing_demand) > 0",
                problem="A class's billing demand is zero or less.",
            ),
            Proof(
                "agrees",
                "Base and incremental revenue add to the Rate B target",
                "=total.base_revenue + total.incremental_revenue",
                "=1000 * allocation.b_total.target",
            ),
        ],
    )


def _billed(classes: Classes) -> list[Table]:
    first, last = next(iter(classes.rate_b)), list(classes.rate_b)[-1]
    rate = Line(
        "billed_rate",
        "Rate B demand charge (2)",
        f"={classes.tariff}.total_rate",
        units=_PER_KW,
        style="total",
    )
    priced = "billing demand at the rate on [line:billed_rate]"
    columns = [
        Column("billed_revenue", "Revenue at the Rate Billed", "=billing_demand * billed_rate", reference=priced),
        Column(
            "target", "Revenue Target", "=base_revenue + incremental_revenue", reference="(C) + (D) of the first table"
        ),
        Column("difference", "Difference", "=billed_revenue - target"),
    ]
    sums = dict.fromkeys(("billed_revenue", "target"), f"=SUM({first}:{last})")
    lines = [
        *(Line(host, label) for host, label in classes.rate_b.items()),
        Line("total", "Total Rate B customers", cells=sums, style="total"),
    ]
    return [
        Table([], [rate], title="Rate billed per kW or kVA"),
        Table(columns, lines, title="Revenue at the rate billed"),
    ]
