"""Version 1, in which one lag and one return served every month."""

from model_templates.actuals import with_fixed_headings
from model_templates.tcam.calendar import read_calendar, span
from model_templates.tcam.costs import read_costs
from workbook_engine import Input, Inputs, Model, amended, percent, without

CORRECTED = (
    "One lag and one return served every month, so a new order restated the past ones, and the footnote called the "
    "return a gross-up of the allowed return whether or not it was."
)
_ALLOWANCE = "working_capital.lag_days / working_capital.year_days * working_capital.return_rate"
_NOTE = (
    "The return on working capital is the month's operating and maintenance expense x {working_capital.lag_days:0} / "
    "{working_capital.year_days:0} days x {working_capital.return_rate:0.0000%}, which is the allowed return of "
    "{working_capital.allowed_return:0.000%} grossed up for taxes."
)
_SIGNS = "Revenues, credits and over-recoveries are negative. The return joins the balance at the end of the page."
_TERMS = [
    Input("lag_days", "Working capital lag, days", units="days", minimum=0),
    Input("year_days", "Days in year", units="days", above=0),
    Input("return_rate", "Return, including tax gross-up", format=percent(4), minimum=0, maximum=1),
    Input("allowed_return", "Allowed return before tax gross-up (memo)", format=percent(3), minimum=0, maximum=1),
]


def as_version_1(model: Model, inputs: Inputs) -> Model:
    calendar, costs = read_calendar(inputs), read_costs(inputs)
    model = without(model, calendar.actuals.key, f"proof.{calendar.periods[-1].recon}_last_actual")
    model = with_fixed_headings(model, calendar.reconciled)
    model = amended(model, "working_capital", lines=_TERMS, notes=[], proofs=[])
    allowance = f"={costs.expense_sum} * {_ALLOWANCE}"
    for pages in ("forecast", "recon_*"):
        model = amended(model, f"{pages}.working_capital_return", formula=allowance, reference=None)
    model = amended(model, "comparison", notes=[])
    model = amended(model, "comparison:forecast", reference=None)
    model = amended(model, "forecast", notes=[_NOTE])
    model = amended(model, "forecast.prior_balance", reference=None)
    for period in calendar.periods:
        status = "Actual and Forecasted" if period.months[-1] in calendar.actuals.estimated else "Actual"
        model = amended(model, period.recon, title=f"{status} Costs, {span(period.months)}", notes=[_NOTE, _SIGNS])
        sheet = f"{calendar.page(period, revenue=True)} Revenues {period.name}"
        model = amended(model, period.revenue, sheet=sheet, notes=[])
    return model
