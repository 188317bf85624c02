"""Version 1, which had no rate page, and whose notice named the year reconciled."""

import re
from dataclasses import replace

from model_templates.actuals import with_fixed_headings
from model_templates.earlier_blocks import with_rounding_columns
from model_templates.rdm.revenues import true_up
from model_templates.rdm.scope import Scope, read_scope
from workbook_engine import Heading, Inputs, Line, Model, Note, Schedule, Table, amended, dollars, inserted, without

CORRECTED = (
    "The notice named the year reconciled as the rate year of the adjustment, and no proof showed that the annual "
    "report was incomplete."
)
_LABELS = {
    "factors:allocator": "Allocator",
    "factors:amount": "Amount",
    "factors:factor": "Dollars per kWh",
    "against_target:target": "Target",
    "against_target:year": "Actual and Estimated",
    "deferral.return": "Monthly Return",
    "deferral.cumulative_return": "Cumulative Return",
    "deferral.balance_with_return": "Deferral, Including Return",
    "notice.filing_date": "Filing date",
}
_NOTES = {
    "adjustment": "The uniform factor is never billed. Positive amounts are surcharges, and negative ones are credits.",
    "revenue": "Classes are pooled: only the total shortfall is recovered.",
    "deferral": "Simple interest at the prime rate (Federal Reserve release H.15), with the latest rate for later "
    "months.",
    "report": "None of these figures enters the adjustment. Adding the lost revenue would count it twice.",
}


def as_version_1(model: Model, inputs: Inputs) -> Model:
    scope = read_scope(inputs)
    model = without(model, "rates", scope.actuals.key)
    model = without(model, "proof.revenue_last_actual", "proof.report_complete", "proof.notice_*")
    model = with_rounding_columns(with_fixed_headings(model, scope.months))
    for name, label in _LABELS.items():
        model = amended(model, name, label=label)
    for key, note in _NOTES.items():
        model = amended(model, key, notes=[note])
    model = amended(model, "adjustment", title=f"RDM Adjustment for the Rate Year {scope.year}")
    model = amended(model, "adjustment.true_up", reference=None)
    model = amended(model, "target_revenue", title="Target Revenue by Class (Table 1)")
    model = amended(model, "target_revenue.total", format=dollars())
    if not scope.trued_up:
        nothing = Note("The previous filing, if there was one, estimated no months.")
        model = inserted(model, replace(true_up(scope), lines=[nothing]), after="revenue")
    model = amended(model, "notice.text", text=_notice(scope))
    model = _with_report_headed_by_its_state(_with_revenue_against_target(_with_factors_apart(model)))
    return amended(
        model,
        "readings",
        title="How the Tariff Is Read",
        sheet="9 Readings",
        lines=[Note("The tariff leaves these points open. This workbook takes them as follows.")],
        notes=_readings(inputs),
    )


def _schedule(model: Model, key: str) -> Schedule:
    return next(schedule for schedule in model.schedules if schedule.key == key)


def _tables(model: Model, key: str) -> list[Table]:
    return [each for each in _schedule(model, key).lines if isinstance(each, Table)]


def _with_factors_apart(model: Model) -> Model:
    allocation, proved = _tables(model, "factors")
    *columns, factor = allocation.columns
    *groups, total = (line for line in allocation.lines if isinstance(line, Line))
    total = replace(total, cells={key: cell for key, cell in total.cells.items() if cell})
    tables = [Table(columns, [*groups, total]), Table([factor], groups, title="Factors"), proved]
    return amended(model, "factors", lines=tables)


def _with_revenue_against_target(model: Model) -> Model:
    model = amended(model, "against_target:year", content="=first_half + second_half", reference=None)
    for column in ("target", "year", "shortfall"):
        model = amended(model, f"against_target:{column}", keyed=None)
    (table,) = _tables(model, "against_target")
    tables = [*_tables(model, "revenue"), replace(table, title="The year against target")]
    return amended(without(model, "against_target"), "revenue", lines=tables)


def _with_report_headed_by_its_state(model: Model) -> Model:
    *tables, state = _tables(amended(model, "report.lost_revenue", format=None), "report")
    statuses = [
        # An item of zeros was complete.
        replace(line, formula=re.sub(r"OR\((COUNTBLANK.*?> 0), SUM.*?= 0\)", r"\1", str(line.formula)))
        for line in state.lines
        if isinstance(line, Line)
    ]
    return amended(model, "report", lines=[Heading(state.title), *statuses, *tables])


def _notice(scope: Scope) -> str:
    return (
        f"On {{filing_date:mmmm d, yyyy}} the Company files its RDM adjustment for the rate year {scope.year}: "
        'a {IF(allowed < 0, "credit", "surcharge")} of {ABS(allowed):$#,##0.00}. '
        '{IF(ISNUMBER(change), "That is " & IF(change < 0, "a decrease", "an increase") & " of " & '
        'TEXT(ABS(change), "$#,##0.00") & " from the adjustment in force.", '
        '"The adjustment in force, and so the increase or decrease, is still to be supplied.")} '
        "Subject to the Department's approval, the factors below apply to consumption on and "
        "after {effective_date:mmmm d, yyyy}."
    )


def _readings(inputs: Inputs) -> list[str]:
    billing = (
        "What the factors collect above or below the adjustment allowed is part of the prior period adjustment."
        if inputs.flag("billing_true_up")
        else "What the factors collect above or below the adjustment allowed is not trued up."
    )
    base = (
        "The cap applies to target distribution revenue."
        if inputs.option("cap_base") == "distribution"
        else "The cap applies to all retail revenue of the year reconciled, delivery and supply."
    )
    sides = (
        "The cap limits credits too, and a deferred credit earns the same carrying charge."
        if inputs.flag("two_sided_cap")
        else "The cap does not limit credits."
    )
    return [
        "A rate year is twelve months; under the tariff, February to January. The filing reconciles the year in "
        "which it is made, and sets the factors for the next.",
        "The year's last months are estimates, and the next filing trues them up to final figures.",
        "Actual revenue is billed base distribution revenue. It leaves out what the RDM factors and the "
        "Residential Assistance Adjustment Clause collect.",
        "Whole years are compared, and the target is not escalated.",
        billing,
        base,
        sides,
        "The cap is applied company-wide to the whole adjustment, prior period included, before allocation.",
        "A deferral earns simple monthly interest at prime for the year in which it would have been recovered. If "
        "it meets the cap again it rolls on, and its interest becomes principal. Nothing else earns interest.",
        "Dollars are allocated, then divided by each group's forecast kWh. A class with no allocator, such as "
        "Rate PR, counts in target and actual revenue but has no factor.",
        "Only the year's carrying charge (to the cent) and the factors (to five decimals) are rounded, halves away "
        "from zero.",
        "The annual report's four categories are not mapped to rate classes, so its data is entered separately.",
        "The notice measures the increase or decrease from the adjustment and factors in force.",
    ]
