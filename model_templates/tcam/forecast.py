"""Pages 1, 1a and 2: the rate, its comparison with the rate in force, and the forecast behind it."""

from model_templates.tcam.calendar import Calendar, in_periods, span
from model_templates.tcam.costs import UNITS, Costs
from model_templates.tcam.working_capital import footnote
from model_templates.wording import MAY_NOT_ADD
from workbook_engine import Column, Heading, Input, Inputs, Line, Month, Proof, Schedule, Table, Total, number

_RATE = "=ROUND(100 * total_costs / sales_mwh, 3)"
_CENTS = "cents per kWh"


def summary(calendar: Calendar, costs: Costs) -> Schedule:
    return Schedule(
        "summary",
        f"Calculation of the TCAM Rate, {span(calendar.forecast)}",
        page="Page 1",
        sheet="1 Summary",
        units=UNITS,
        lines=[
            Heading("Forecasted retail transmission costs"),
            *(Line(key, label, f"=forecast.{key}.total") for key, label in costs.labels.items()),
            Line("forecast_costs", "Total Forecasted Costs", f"=SUM({costs.first}:{costs.last})", style="subtotal"),
            Line("prior_balance", "Cumulative Estimated (Over) / Under Recovery", f"={calendar.periods[-1].closing}"),
            Line("total_costs", "Total Costs", "=forecast_costs + prior_balance", style="total"),
            Heading("Rate"),
            Line("sales_mwh", "Forecasted Retail MWh Sales", "=forecast.sales_mwh.total", units="MWh"),
            Line("rate", "Forecasted TCAM Rate, cents per kWh", _RATE, format=number(3), units=_CENTS, style="total"),
        ],
        proofs=[
            Proof(
                "agrees", "Total costs equal the forecast's total", "=total_costs", "=forecast.operating_costs.total"
            ),
            Proof(
                "recovery",
                "The rate times sales recovers total costs, to within rounding",
                "=rate * sales_mwh / 100",
                "=total_costs",
                # The millionth keeps a rate that lies exactly half-way from failing on floating-point noise.
                tolerance="=sales_mwh / 100 / 10^3 / 2 + 0.000001",
            ),
        ],
    )


def comparison(calendar: Calendar, costs: Costs, inputs: Inputs) -> Schedule:
    start, end = calendar.forecast[0], calendar.forecast[-1]

    def as_filed(line: str) -> dict[str, Input]:
        """A figure that was filed under an override does not follow from the lines above it, so it is given."""
        return {"allowed": Input()} if f"comparison.{line}.allowed" in inputs else {}

    forecast_lines = f"[line:summary.{costs.first}] to [line:summary.rate]"
    deltas = f"=SUM({costs.first}.delta:{costs.last}.delta) + prior_balance.delta"
    foots = Proof("foots", "The deltas add to the delta of the total", deltas, "=total_costs.delta")
    return Schedule(
        "comparison",
        "Comparison of the Forecast with Currently Allowed Costs",
        page="Page 1a",
        sheet="1a Comparison",
        shares_page=True,
        units=UNITS,
        columns=[
            Column("forecast", f"Forecasted\nto {end.short_label}", "=summary.{line}", reference=forecast_lines),
            Column("allowed", f"Allowed\nto {(start - 1).short_label}", Input()),
            Column("delta", "Delta", "=forecast - allowed"),
        ],
        lines=[
            *(Line(key, label) for key, label in costs.labels.items()),
            Line(
                "forecast_costs",
                "Sub-total",
                f"=SUM({costs.first}:{costs.last})",
                cells=as_filed("forecast_costs"),
                style="subtotal",
            ),
            Line("prior_balance", "Prior Period (Over) / Under Recovery"),
            Line(
                "total_costs", "Total", "=forecast_costs + prior_balance", cells=as_filed("total_costs"), style="total"
            ),
            Heading("Rate"),
            Line("sales_mwh", "Retail MWh Sales", units="MWh", cells={"allowed": Input(above=0), "delta": None}),
            Line(
                "rate",
                "TCAM Rate, cents per kWh",
                _RATE,
                format=number(3),
                units=_CENTS,
                cells={**as_filed("rate"), "delta": None},
                style="total",
            ),
        ],
        notes=[f"The comparison is for information, and does not enter the rate. {MAY_NOT_ADD}"],
        proofs=[
            *([] if as_filed("forecast_costs") or as_filed("total_costs") else [foots]),
            Proof(
                "sales",
                "Allowed sales are positive",
                "=sales_mwh.allowed > 0",
                problem="Allowed sales are zero or less.",
            ),
        ],
    )


def forecast(calendar: Calendar, costs: Costs, inputs: Inputs) -> Schedule:
    first = str(calendar.forecast[0])
    parts = in_periods(calendar.forecast)
    subtotals = [_subtotal(months, with_year=len(parts) > 2) for months in parts]
    total = Total("total", f"{len(calendar.forecast)} Months Total", "=" + " + ".join(each.key for each in subtotals))
    tables = []
    for months, subtotal in zip(parts, subtotals, strict=True):
        prior_balance = Input(
            "prior_balance",
            "(Over) / Under-Recovery, Previous TCAM Year",
            # The filing prints a dash in the later months, so a file may leave out the whole line.
            default=None if "forecast.prior_balance.*" in inputs else 0,
            cells={first: f"={calendar.periods[-1].closing}"} if months is parts[0] else {},
            total=True,
            reference=f"[line:{calendar.periods[-1].recon}.balance_with_return]",
        )
        sales = Input("sales_mwh", "Estimated Retail MWh Sales", units="MWh", above=0, total=True)
        columns: list[Column | Month] = [*months, subtotal, *([total] if months is parts[-1] else [])]
        tables.append(Table(columns, [*costs.monthly_lines(prior_balance), Heading("Sales"), sales]))
    last = list(costs.credits)[-1] if costs.credits else "prior_balance"
    monthly_sales = ", ".join(f"sales_mwh.{months[0]}:sales_mwh.{months[-1]}" for months in parts)
    return Schedule(
        "forecast",
        f"Forecasted Costs, {span(calendar.forecast)}",
        page="Page 2",
        sheet="2 Forecast",
        units=UNITS,
        lines=tables,
        notes=[footnote(calendar.forecast, inputs), MAY_NOT_ADD],
        proofs=[
            Proof(
                "foots", "The totals cross-foot", f"=SUM({costs.first}.total:{last}.total)", "=operating_costs.total"
            ),
            Proof(
                "sales",
                "Sales are positive in every month",
                f"=MIN({monthly_sales}) > 0",
                problem="A month's sales are zero or less.",
            ),
        ],
    )


def _subtotal(months: list[Month], *, with_year: bool) -> Total:
    first, last = months[0].name[:3], months[-1].name[:3]
    key = f"subtotal_{first}_{last}".lower()
    if with_year:
        key += f"_{months[-1].year}"
    return Total(key, f"{first}-{last} Subtotal")
