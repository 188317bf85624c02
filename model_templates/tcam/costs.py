"""The cost lines that every page shares, and the working capital that they earn a return on."""

from dataclasses import dataclass

from model_templates.tcam.working_capital import ALLOWANCE
from workbook_engine import Input, InputError, Inputs, Line

UNITS = "Dollars in thousands"
USUAL_LINES = {
    "rns": "Regional Network Service (RNS)",
    "scheduling_dispatch": "Scheduling and Dispatch (S&D)",
    "lns": "Local Network Service (LNS)",
    "reliability": "Reliability",
    "hydro_quebec": "Hydro-Quebec Support Costs",
    "nhpuc_assessment": "NHPUC Assessment",
    "revenue_credits": "Revenue Credits",
}

_RETURN = "working_capital_return"
_OTHER_LINES = {
    "revenues",
    _RETURN,
    "prior_balance",
    "operating_costs",
    "sales_mwh",
    "over_under",
    "balance",
    "average_balance",
    "tax_rate",
    "adit",
    "net_balance",
    "prime_rate",
    "return",
    "cumulative_return",
    "balance_with_return",
    "forecast_costs",
    "total_costs",
    "rate",
}


@dataclass(frozen=True)
class Costs:
    """Labels by key. `expenses` earn the return on working capital, and `credits` do not."""

    expenses: dict[str, str]
    credits: dict[str, str]

    @property
    def labels(self) -> dict[str, str]:
        """Every line of the cost block, in order."""
        return {**self.expenses, _RETURN: "Return on TCAM Working Capital", **self.credits}

    @property
    def first(self) -> str:
        return next(iter(self.expenses))

    @property
    def last(self) -> str:
        return list(self.labels)[-1]

    @property
    def expense_sum(self) -> str:
        return f"SUM({self.first}:{list(self.expenses)[-1]})"

    def monthly_lines(self, *after_return: Line | Input) -> list[Line | Input]:
        """The cost block of a monthly page, down to its total."""
        lines: list[Line | Input] = [
            *(Input(key, label, total=True) for key, label in self.expenses.items()),
            Line(
                _RETURN,
                f"{self.labels[_RETURN]} (1)",
                f"={self.expense_sum} * {ALLOWANCE}",
                total=True,
                reference="Note (1); [page:working_capital]",
            ),
            *after_return,
            *(Input(key, label, total=True) for key, label in self.credits.items()),
        ]
        label = "Retail Transmission Operating Costs"
        return [
            *lines,
            Line("operating_costs", label, f"=SUM({self.first}:{lines[-1].key})", total=True, style="subtotal"),
        ]


def read_costs(inputs: Inputs) -> Costs:
    given = inputs.lines("forecast.*.*", "recon_*.*.*", "comparison.*.allowed")
    keys = [key for key in given if key not in _OTHER_LINES and not key.startswith("note_")]
    # The usual lines keep the filing's order, however the file is sorted.
    keys = [key for key in USUAL_LINES if key in keys] + [key for key in keys if key not in USUAL_LINES]
    labels = {key: inputs.label(f"*.{key}.*", USUAL_LINES.get(key)) for key in keys}
    credits = inputs.option("credit_lines").lower().replace(",", " ").split()
    for key in credits:
        if key not in labels and key not in ("revenue_credits", "none"):
            inputs.problem(f"option.credit_lines names {key}, which is not a cost line. They are: {', '.join(labels)}.")
    expenses = {key: label for key, label in labels.items() if key not in credits}
    if not expenses:
        raise InputError("A TCAM filing needs at least one cost line, such as forecast.rns.2014-07.")
    forecast = inputs.months("forecast.*")
    for key in expenses:
        amounts = [inputs.value(f"forecast.{key}.{month}") for month in forecast]
        if all(isinstance(amount, float) and amount < 0 for amount in amounts):
            inputs.notice(
                f"{key} is negative throughout the forecast, and lowers the return on working capital. If it is a "
                "credit, name it in option.credit_lines."
            )
    return Costs(expenses, {key: label for key, label in labels.items() if key in credits})
