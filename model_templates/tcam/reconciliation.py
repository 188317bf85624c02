"""Pages 3 onward: each period's costs against its revenues, and the balance that they leave."""

from model_templates.blocks import balance_with_carrying_charges
from model_templates.tcam.calendar import Calendar, Period, span
from model_templates.tcam.costs import UNITS, Costs
from model_templates.tcam.working_capital import footnote
from model_templates.wording import MAY_NOT_ADD
from workbook_engine import (
    Chart,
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

_MEMO_LABELS = {"note_lns_true_up": "True-up included in Local Network Service, millions of dollars"}
# The filing repeats these constants in its footnotes. Here each is entered once.
_REPEATS = ("note_lag_days", "note_year_days", "note_return_rate", "note_allowed_return")
# 2% a month is more than prime has ever been, and 2% a year is less than it has been since the 1950s.
_MONTHLY_RATE = Proof(
    "monthly",
    "The prime rate is monthly, not annual",
    "=MAX(prime_rate[:]) < 2 / 100",
    severity="warning",
    problem="The prime rate is 2% or more, which looks like a year's rate. Enter a twelfth of it.",
)


def reconciliation(calendar: Calendar, period: Period, costs: Costs, inputs: Inputs) -> Schedule:
    previous, page = calendar.before(period), calendar.page(period)
    is_last = period == calendar.periods[-1]
    proofs = [
        Proof(
            "foots", "The totals cross-foot", f"=SUM({costs.first}.total:{costs.last}.total)", "=operating_costs.total"
        ),
        Proof(
            "closes",
            "Opening balance, recovery and return add to the closing balance",
            "=balance.opening + revenues.total + operating_costs.total + return.total",
            f"={period.closing}",
        ),
    ]
    if previous:
        label = "The opening balance equals the closing balance before it"
        proofs.append(Proof("opens", label, "=balance.opening", f"={previous.closing}"))
    return Schedule(
        period.recon,
        f"Retail Transmission Costs, {span(period.months)}",
        page=f"Page {page}",
        sheet=f"{page} Costs {period.name}",
        units=UNITS,
        columns=[
            Opening(label=f"Balance\n{(period.months[0] - 1).last_day:%m/%d/%Y}"),
            *calendar.columns(period),
            Total(),
        ],
        lines=[
            Line("revenues", "Retail Transmission Operating Revenues", f"={period.revenue}.total", total=True),
            Heading("Costs"),
            *costs.monthly_lines(),
            Heading("Recovery"),
            Line("over_under", "(Over) / Under-Recovery", "=revenues + operating_costs", total=True),
            *balance_with_carrying_charges(
                "Cumulative (Over) / Under-Recovery",
                opening=previous.closing if previous else Input(),
                activity="over_under",
                tax_rate=Input("tax_rate", "Deferred Tax Rate", format=percent(3), minimum=0, maximum=1),
                rate=Input("prime_rate", "Prime Rate, Monthly", format=percent(4), minimum=0, maximum=1),
            ),
            *_memo(period, inputs),
            *([calendar.actuals.table()] if is_last else []),
        ],
        notes=[
            footnote(period.months, inputs),
            "Revenues, credits and over-recoveries are in parentheses. The return is added to the balance at the end "
            f"of the period. {MAY_NOT_ADD}",
        ],
        proofs=[*proofs, _MONTHLY_RATE, *([calendar.actuals.proof] if is_last else [])],
    )


def _memo(period: Period, inputs: Inputs) -> list[Table]:
    keys = [key for key in inputs.lines(f"{period.recon}.note_*") if key not in _REPEATS]
    labels = {key: _MEMO_LABELS.get(key, key.removeprefix("note_").replace("_", " ").capitalize()) for key in keys}
    lines = [Input(key, label, format=number(1), units="") for key, label in labels.items()]
    return [Table([], lines, title="Memo: included above")] if lines else []


def revenue(calendar: Calendar, period: Period) -> Schedule:
    page = calendar.page(period, revenue=True)
    return Schedule(
        period.revenue,
        f"Retail Transmission Revenues, {span(period.months)}",
        page=f"Page {page}",
        sheet=f"{page} Revenues",
        shares_page=True,
        units=UNITS,
        columns=[*calendar.columns(period), Total()],
        lines=[
            Input("billed", "Transmission Revenue - Billed", total=True),
            Input("unbilled", "Transmission Revenue - Unbilled", total=True),
            Line("total", "Total", "=billed + unbilled", total=True, style="total"),
        ],
        notes=[f"Revenues are in parentheses. {MAY_NOT_ADD}"] if period == calendar.periods[-1] else [],
        proofs=[
            Proof("foots", "The totals cross-foot", "=billed.total + unbilled.total", "=total.total"),
            Proof(
                "sign",
                "Revenues are entered as negative amounts",
                "=total.total <= 0",
                severity="warning",
                problem="Revenues are positive here. Enter them as negative amounts.",
            ),
        ],
    )


def balance_history(calendar: Calendar) -> Schedule:
    pages = {month: period.recon for period in calendar.periods for month in period.months}
    balances = {str(month): f"={recon}.balance_with_return" for month, recon in pages.items()}
    return Schedule(
        "balance_history",
        f"Running Balance, {span(list(pages))}",
        page="Workpaper 2",
        sheet=f"{calendar.last_page + 2} Running balance",
        units=UNITS,
        lines=[
            Chart("Cumulative (over) / under-recovery, including return", ["balance"]),
            Table(
                [Column(str(month), month.short_label) for month in pages],
                [Line("balance", "Month-end Balance", cells=balances)],
                down=True,
            ),
        ],
    )
