"""The workpaper that shows what rounding the prices does to revenue."""

from model_templates.blocks import Charge, proof_of_revenue
from model_templates.rate_design.classes import Classes
from model_templates.rate_design.prices import DEMAND, RATE_B, Price
from workbook_engine import Column, Input, Line, Proof, Schedule, Table, dollars, number, percent

MARGIN = Input(
    "margin",
    "Difference that calls for a warning",
    default=0.05,
    source="Assumed",
    format=percent(1),
    units="",
    minimum=0,
    maximum=1,
)


def revenue_proof(prices: list[Price], classes: Classes) -> Schedule:
    base = proof_of_revenue(
        "base",
        [Charge("rate", "Projected demand", "base_component.rate", "base_component.billing_demand", DEMAND.decimals)],
        "base_component.total_requirement",
        title="Rate B base component",
        format=number(2),
        as_exhibit=True,
    )
    incremental = proof_of_revenue(
        "incremental",
        [
            Charge(
                f"on_{host}", label, f"rate_b.{host}.incremental_rate", f"rate_b.{host}.billing_demand", DEMAND.decimals
            )
            for host, label in classes.rate_b.items()
        ],
        "rate_b.total.incremental_revenue",
        title="Rate B incremental component, as indicated for each class",
        format=number(2),
        as_exhibit=True,
    )
    scaled = [price for price in prices if price.key != RATE_B]
    return Schedule(
        "revenue_proof",
        "Proof of Revenue and Rounding",
        page="Workpaper A",
        sheet="WP A Proof of revenue",
        units="Dollars",
        format=dollars(),
        lines=[
            base.table,
            incremental.table,
            *([_rounding(scaled)] if scaled else []),
            _current_revenue(),
            Table([], [MARGIN], printed=False),
        ],
        proofs=[
            *base.proofs,
            *incremental.proofs,
            # A class that is left out or mistyped moves every price, and no total would show it.
            Proof(
                "current",
                "The classes' current revenue is close to sales at the current average rate",
                "=by_class",
                "=by_sales",
                tolerance="=ABS(by_sales) * margin",
                severity="warning",
                problem="Current revenue is far from sales at the current average rate. Check every class.",
            ),
        ],
    )


def _rounding(prices: list[Price]) -> Table:
    return Table(
        [
            Column(
                "unrounded",
                "Before Rounding",
                "=rates.{line}.current * allocation.factor",
                format=dollars(7),
                reference="current rate on [page:rates] times the common factor on [line:allocation.factor]",
            ),
            Column("proposed", "Proposed Rate", "=rates.{line}.proposed", reference="proposed rate on [page:rates]"),
            Column("residual", "Rounding Residual", "=proposed - unrounded", format=dollars(7)),
        ],
        [Line(price.key, price.label, format=dollars(price.unit.decimals), units=price.unit.name) for price in prices],
        title="Rates that move by the common factor",
    )


def _current_revenue() -> Table:
    return Table(
        [],
        [
            Line("by_class", "Sum of the classes", "=1000 * allocation.all_customers.current"),
            Line(
                "by_sales",
                "Test year sales at the current average rate",
                "=1000 * allocation.sales_mwh * rates.average_rate.current / 100",
            ),
            Line("gap", "Difference", "=by_class - by_sales", style="total"),
        ],
        title="Revenue at the current rate level",
    )
