"""Workpaper 3: the year now ending, against what the last filing forecast for it."""

from model_templates.tcam.calendar import Calendar, span
from model_templates.tcam.costs import UNITS, Costs
from model_templates.wording import MAY_NOT_ADD
from workbook_engine import Column, Input, Inputs, Line, Proof, Schedule, Table, percent

_BALANCE = "=SUM(costs:revenues)"
_ACTUAL_SALES = (
    'IF(ISNUMBER(sales_mwh.actual), " Sales in the period were " & TEXT(sales_mwh.actual, "#,##0") & " MWh.", "")'
)


def variance(calendar: Calendar, costs: Costs, inputs: Inputs) -> list[Schedule]:
    """The schedule, if it is known how many months the last filing forecast, and all of them are reconciled."""
    length = inputs.count("last_forecast_months")
    if length > len(calendar.reconciled):
        inputs.notice(
            f"The last filing forecast {length} months, but only {len(calendar.reconciled)} are reconciled, so actual "
            "costs are not compared with it. Add the earlier months, or change option.last_forecast_months."
        )
    if not 0 < length <= len(calendar.reconciled):
        return []
    months = calendar.reconciled[-length:]
    mixed = "Actual and Forecast"
    heading = f'=IF({calendar.actuals.is_actual(months[-1])}, "Actual", "{mixed}")'

    actual = "=" + " + ".join(part.total("{line}") for part in calendar.parts(months))
    columns = [
        Column("forecast", "Forecast in Previous Filing", "=comparison.{line}.allowed"),
        Column("actual", mixed if calendar.actuals.estimated else "Actual", actual, heading=heading),
        Column("difference", "Difference", '=IF(ISNUMBER(actual), actual - forecast, "n/a")'),
        Column(
            "percent",
            "Difference, Percent",
            '=IF(AND(ISNUMBER(actual), forecast <> 0), difference / forecast, "n/a")',
            format=percent(1),
            units="",
        ),
    ]
    sales = Line("sales_mwh", "Retail MWh Sales", units="MWh", cells={"actual": Input(optional=True, above=0)})
    no_percent = {"percent": None}
    schedule = Schedule(
        "variance",
        f"Comparison with the Previous Filing, {span(months)}",
        page="Workpaper 3",
        sheet=f"{calendar.last_page + 3} Actual against forecast",
        units=UNITS,
        columns=columns,
        lines=[
            *(Line(key, label) for key, label in costs.labels.items()),
            Line(
                "costs",
                "Retail Transmission Operating Costs",
                cells={"forecast": "=comparison.forecast_costs.allowed", "actual": f"=SUM({costs.first}:{costs.last})"},
                style="subtotal",
            ),
            Line(
                "prior_balance",
                "Opening (Over) / Under-Recovery",
                cells={"actual": f"={calendar.opening(months[0])}", **no_percent},
            ),
            Line("return", "Return on the Balance (1)", cells={"forecast": "=0", **no_percent}, reference="Note (1)"),
            Line(
                "revenues",
                "Operating Revenues (2)",
                cells={"forecast": "=-comparison.rate.allowed * comparison.sales_mwh.allowed / 100"},
                reference="Note (2)",
            ),
            Line(
                "balance",
                "Closing (Over) / Under-Recovery (3)",
                cells={"forecast": _BALANCE, "actual": _BALANCE, **no_percent},
                style="total",
            ),
            Table(columns, [sales], title="Sales, for note (2)", printed=False),
        ],
        notes=[
            "The previous filing forecast no return on the balance.",
            "Forecast revenues are the allowed rate of {comparison.rate.allowed:0.000} cents per kWh times forecast "
            f"sales of {{sales_mwh.forecast:#,##0}} MWh.{{{_ACTUAL_SALES}}}",
            "The forecast balance results from rounding the rate. A positive difference on any line adds to an "
            "under-recovery, or reduces an over-recovery.",
            MAY_NOT_ADD,
        ],
        proofs=[
            Proof(
                "closes",
                "The year's actual figures end in the balance carried to the rate",
                "=balance.actual",
                f"={calendar.periods[-1].closing}",
            )
        ],
    )
    return [schedule]
