"""Attachment 2: the base component of Rate B, set by its share of the system peak and reconciled on its own."""

from model_templates.actuals import Actuals
from model_templates.rate_design.years import YEAR, Year
from workbook_engine import Column, Input, Line, Month, Proof, Schedule, Table, Total, dollars, number, percent

_RATIO = percent(5)
_ATTACHMENT = "Attachment 2"


def base_component() -> Schedule:
    return Schedule(
        "base_component",
        "Calculation of the Rate B Base Component",
        attachment=_ATTACHMENT,
        sheet="Att 2 Base component",
        units="Dollars",
        format=dollars(),
        lines=[
            Input("revenue_requirement", "Total Transmission Revenue Requirement"),
            Line("ratio", "Times Base Component Ratio", "=peak_estimated.ratio", format=_RATIO, units=""),
            Line(
                "forecast_requirement",
                "Base Component Forecasted Revenue Requirement",
                "=revenue_requirement * ratio",
                style="subtotal",
            ),
            Line("reconciliation", "Base Component Reconciliation", "=recon_estimated.reconciliation"),
            Line(
                "total_requirement",
                "Base Component Revenue Requirement",
                "=forecast_requirement + reconciliation",
                style="subtotal",
            ),
            Input("billing_demand", "Rate B Projected Billing Demand", format=number(), units="kW or kVA", above=0),
            Line(
                "rate",
                "Rate B Base Component, per kW or kVA",
                "=ROUND(total_requirement / billing_demand, 2)",
                format=dollars(2),
                units="dollars per kW or kVA",
                style="total",
            ),
        ],
        notes=["Rate B revenue is calculated at the rounded rate. The difference is allocated to the other classes."],
        proofs=[
            Proof(
                "demand",
                "Projected billing demand is positive",
                "=billing_demand > 0",
                problem="Projected billing demand is zero or less.",
            )
        ],
    )


def peaks(year: Year) -> Schedule:
    months = [_month(month, year.actuals) for month in year.months]

    def demand(key: str, label: str, monthly: Input) -> Line:
        return Line(key, label, cells={month.key: monthly for month in months}, total=f"=AVERAGE({key}[:])")

    proofs = [
        Proof(
            "demand",
            "The system peak is positive in every month",
            "=MIN(total_psnh[:]) > 0",
            problem="A month's system peak is zero or less.",
        ),
        Proof(
            "share",
            "Rate B lies between zero and the system peak in every month",
            "=SUMPRODUCT((rate_b[:] < 0) + (rate_b[:] > total_psnh[:])) = 0",
            problem="In some month Rate B's demand is negative, or above the system peak.",
        ),
    ]
    if len(months) < YEAR and not year.confirmed:
        option = "actual_start" if year.name == "actual" else "start"
        label = "The peaks cover a whole year"
        problem = (
            f"The peaks cover less than a year. Add the rest or, if a shorter period is meant, set option.{option}."
        )
        proofs.append(
            Proof("whole_year", label, f"=COUNT(total_psnh[:]) >= {YEAR}", severity="warning", problem=problem)
        )
    return Schedule(
        year.peak,
        f"Contribution to System Peak, {year.span}",
        attachment=_ATTACHMENT,
        sheet=f"Att 2 {year.name.capitalize()} period",
        units="kW",
        lines=[
            Table(
                [*months, Total("average", "Average")],
                [demand("rate_b", "Rate B", Input(minimum=0)), demand("total_psnh", "Total Company", Input(above=0))],
                down=True,
            ),
            Line(
                "ratio",
                "Ratio of Rate B to Total Company",
                "=rate_b.average / total_psnh.average",
                format=_RATIO,
                units="",
                style="total",
            ),
        ],
        notes=["The averages include any month with no Rate B demand. Their ratio is applied without rounding."],
        proofs=[*proofs, *([year.actuals.proof] if year.actuals else [])],
    )


def _month(month: Month, actuals: Actuals | None) -> Column:
    if actuals is None:
        return Column(str(month), month.label)
    mark = " (estimated)"
    heading = f'="{month.label}" & IF(OR(COUNT({actuals.key}) = 0, {actuals.is_actual(month)}), "", "{mark}")'
    return Column(str(month), month.label + (mark if month in actuals.estimated else ""), heading=heading)


def reconciliation(year: Year, previous: Year | None) -> Schedule:
    prior = "Base Component Reconciliation for Preceding Period"
    return Schedule(
        year.recon,
        f"{year.name.capitalize()} Base Component Reconciliation, {year.span}",
        attachment=_ATTACHMENT,
        sheet=f"Att 2 {year.name.capitalize()} reconciliation",
        shares_page=True,
        units="Dollars",
        format=dollars(),
        lines=[
            Input("operating_costs", "Retail Transmission Operating Costs"),
            Input("opening_balance", "(Over) / Under-Recovery at Start of Period"),
            Input("return", "Return on Monthly (Over) / Under-Recovery"),
            Line(
                "revenue_requirement",
                "Prior Period Transmission Revenue Requirement",
                "=SUM(operating_costs:return)",
                style="subtotal",
            ),
            Line("ratio", "Times Base Component Ratio", f"={year.peak}.ratio", format=_RATIO, units=""),
            Line(
                "base_requirement",
                "Prior Period Base Component Revenue Requirement",
                "=revenue_requirement * ratio",
                style="subtotal",
            ),
            Line("prior_reconciliation", prior, f"={previous.recon}.reconciliation")
            if previous
            else Input("prior_reconciliation", prior),
            Line(
                "total_requirement",
                "Total Base Component Revenue Requirement",
                "=base_requirement + prior_reconciliation",
                style="subtotal",
            ),
            Input("base_revenue", "Less Base Component Revenue"),
            Line("reconciliation", "Base Component Reconciliation", "=total_requirement - base_revenue", style="total"),
        ],
        notes=[
            "A positive reconciliation is an under-recovery, which raises the base component. It accrues no return."
        ],
        proofs=[
            Proof(
                "sign",
                "Revenue is entered as a positive amount",
                "=base_revenue >= 0",
                severity="warning",
                problem="Base component revenue is negative here. Enter it as a positive amount.",
            ),
        ],
    )
