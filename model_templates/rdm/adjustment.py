"""The adjustment, its cap and deferral, and the factor of each group."""

from dataclasses import replace

from model_templates.blocks import Charge, allocation, balance_with_carrying_charges, proof_of_revenue
from model_templates.rdm.scope import Scope
from workbook_engine import (
    Column,
    Heading,
    Input,
    Inputs,
    Line,
    Opening,
    Proof,
    Schedule,
    Table,
    Total,
    number,
    percent,
)

FACTOR_DECIMALS = 5
PER_KWH = "dollars per kWh"
# The tariff says "carrying charges" where the shared block says "return".
_CARRYING_LABELS = {
    "return": "Carrying Charge",
    "cumulative_return": "Carrying Charges to Date",
    "balance_with_return": "Deferral with Carrying Charges",
}


def adjustment(scope: Scope, inputs: Inputs) -> Schedule:
    prior_period = [
        Line(
            "true_up",
            "True-up of the previous filing's estimates",
            "=true_up.amount.total" if scope.trued_up else "=0",
            reference=None if scope.trued_up else "None in this filing",
        ),
        Line("brought_forward", "Deferral brought forward", "=deferral.opening"),
        Line("carrying", "Carrying charge on the deferral", "=deferral.carrying"),
    ]
    memo: list[Heading | Input] = []
    if inputs.flag("billing_true_up"):
        prior_period.append(
            Line("uncollected", "Adjustment in force, less what it billed", "=in_force.amount - billed")
        )
        memo.append(Input("billed", "Billed by the factors in force during the year"))
    base: Line | Input = Input("cap.total_revenues", "Total revenues, delivery and supply", above=0)
    if inputs.option("cap_base") == "distribution":
        base = Line("cap.distribution_revenues", "Target distribution revenue", "=target")
        memo.append(Input("cap.total_revenues", "Total revenues", optional=True))
    if memo:
        memo.insert(0, Heading("Memo"))
    allowed = "=MAX(-limit, MIN(requested, limit))" if inputs.flag("two_sided_cap") else "=MIN(requested, limit)"
    return Schedule(
        "adjustment",
        f"RDM Adjustment Reconciling {scope.year}",
        sheet="1 Adjustment",
        units="Dollars",
        format=number(2),
        lines=[
            Heading("Revenue against target"),
            Line("target", "Target revenue", "=target_revenue.total"),
            Line("actual", "Actual revenue, including estimated months", "=revenue.total.year"),
            Line("shortfall", "Shortfall / (surplus)", "=target - actual", style="subtotal"),
            Heading("Prior period adjustment"),
            *prior_period,
            Line("ppa", "Prior period adjustment", f"=SUM(true_up:{prior_period[-1].key})", style="subtotal"),
            Heading("Cap"),
            Line("requested", "Adjustment before the cap", "=shortfall + ppa"),
            base,
            Input("cap.rate", "Cap, as a share of those revenues", format=percent(), units="", minimum=0, maximum=1),
            Line("limit", "Cap", f"=cap.rate * {base.key}"),
            Line("allowed", "Allowed adjustment", allowed, style="total"),
            Line("deferred", "Deferred to the next filing", "=requested - allowed"),
            Heading("Uniform factor"),
            Line(
                "forecast_kwh",
                "Forecast kWh for the next rate year",
                "=forecast_kwh.total",
                format=number(),
                units="kWh",
            ),
            Line(
                "uniform_factor",
                "Uniform factor, dollars per kWh (1)",
                "=allowed / forecast_kwh",
                format=number(FACTOR_DECIMALS),
                units=PER_KWH,
            ),
            *memo,
        ],
        notes=[
            "The uniform factor is reallocated among the rate classes on [page:factors], which gives the factors to be "
            "billed. An amount in parentheses is a credit to customers."
        ],
        proofs=[
            Proof(
                "accounted_for",
                "Every dollar is either allowed or deferred",
                "=allowed + deferred",
                f"=target - actual + SUM(true_up:{prior_period[-1].key})",
            ),
            Proof(
                "capped",
                "The allowed adjustment is within a positive cap",
                f"=AND(allowed <= limit, {base.key} > 0)",
                problem="The allowed adjustment is above the cap, or the revenues under the cap are not positive.",
            ),
        ],
    )


def factors(scope: Scope) -> Schedule:
    groups = list(scope.groups)
    allocated = allocation(
        "adjustment.allowed",
        scope.groups,
        Column(
            "allocator",
            "Distribution Revenue Allocator",
            Input(minimum=0, maximum=1),
            format=percent(1),
            units="",
            keyed="allocator.{line}",
        ),
        Column("amount", "Allocated Adjustment", keyed="group_amount.{line}"),
        Column("kwh", "Forecast kWh", Input(above=0), format=number(), units="kWh", keyed="forecast_kwh.{line}"),
        shares=True,
    )
    factor = Column(
        "factor",
        "Factor, Dollars per kWh",
        f"=ROUND(amount / kwh, {FACTOR_DECIMALS})",
        format=number(FACTOR_DECIMALS),
        units=PER_KWH,
        keyed="factor.{line}",
    )
    *by_group, total = (line for line in allocated.table.lines if isinstance(line, Line))
    no_total_factor = replace(total, cells={**total.cells, "factor": None})
    charges = [
        Charge(key, label, f"factor.{key}", f"forecast_kwh.{key}", FACTOR_DECIMALS)
        for key, label in scope.groups.items()
    ]
    proved = proof_of_revenue("recovery", charges, "adjustment.allowed", format=number(2), as_exhibit=True)
    price, quantity, revenue = (column for column in proved.table.columns if isinstance(column, Column))
    proof_columns = [replace(price, label=factor.label), replace(quantity, label="Forecast kWh"), revenue]
    return Schedule(
        "factors",
        "Allocation and RDM Adjustment Factors",
        sheet="2 Factors",
        units="Dollars",
        format=number(2),
        lines=[
            Table([*allocated.table.columns, factor], [*by_group, no_total_factor]),
            replace(proved.table, columns=proof_columns),
        ],
        proofs=[
            *allocated.proofs,
            Proof(
                "sales",
                "Every forecast is positive",
                f"=MIN({groups[0]}.kwh:{groups[-1]}.kwh) > 0",
                problem="A group's forecast kWh is zero or less.",
            ),
            *proved.proofs,
        ],
    )


def deferral(scope: Scope) -> Schedule:
    prime = Input("prime_rate", "Prime Rate, Annual", format=percent(), units="", minimum=0, maximum=1)
    monthly = balance_with_carrying_charges("Deferral", "deferral.opening", prime, annual=True)
    return Schedule(
        "deferral",
        f"Deferral and Carrying Charges, {scope.year}",
        sheet="6 Deferral",
        units="Dollars",
        format=number(2),
        lines=[
            Input("opening", "Deferral brought forward from the previous filing"),
            Table(
                [Opening(), *scope.months, Total()],
                [
                    replace(line, label=_CARRYING_LABELS.get(line.key, line.label))
                    for line in monthly
                    if not isinstance(line, Heading)
                ],
                down=True,
            ),
            Line("carrying", "Carrying charge for the year, to the cent", "=ROUND(return.total, 2)", style="total"),
        ],
        notes=[
            "Carrying charges are simple interest at the prime rate of Federal Reserve Statistical Release H.15. The "
            "latest published rate is used for the months that follow it."
        ],
        proofs=[
            Proof(
                "interest",
                "The monthly charges equal the deferral at the year's average rate",
                "=return.total",
                "=deferral.opening * AVERAGE(prime_rate[:])",
            ),
            Proof(
                "annual",
                "The prime rate on a deferral is a year's, not a month's",
                "=OR(deferral.opening = 0, MAX(prime_rate[:]) >= 1 / 100)",
                severity="warning",
                problem="The prime rate is under 1%, which looks like a month's rate. Enter the annual rate.",
            ),
        ],
    )
