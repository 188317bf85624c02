"""Version 1, which had no effective dates, and did not say which Rate B price is billed."""

from model_templates.actuals import with_fixed_headings
from model_templates.earlier_blocks import with_rounding_columns
from model_templates.rate_design.classes import read_classes
from model_templates.rate_design.revenue_proof import MARGIN
from model_templates.rate_design.years import read_years
from workbook_engine import Inputs, Model, Table, amended, dollars, inserted, without

CORRECTED = "Attachment 4 showed a Rate B price for each class, and did not say that only one of them is billed."
_ONE_CHARGE = "One Rate B demand charge is billed to all Rate B customers. It is the base plus incremental rate."
_SHORTFALL = "A positive reconciliation is a shortfall, which raises the base component. It earns no return."
_NOTES = {
    "base_component": "Revenue is priced at the rounded base component, so the other classes absorb the rounding.",
    "peak_*": "The ratio is that of the two averages, and is used unrounded. A month with no Rate B demand counts.",
    "recon_actual": _SHORTFALL,
    "recon_estimated": _SHORTFALL,
}
_LABELS = {
    "rate_b:incremental_rate": "Incremental Component of Rate",
    "rate_b:total_rate": "Total Base Plus Incremental Rate",
    "peak_*.total_psnh": "Total System",
    "peak_*.ratio": "Ratio of Rate B to Total System",
}
_CITED_IN_WORDS = [
    "rates:proposed",
    "rate_b:incremental_revenue",
    "bills:*current",
    "bills:*proposed",
    "bills:change*",
    "revenue_proof:*unrounded",
    "revenue_proof:*proposed",
]
_ATTACHMENT_2 = {
    "base_component": "Base component",
    "peak_estimated": "Peaks, estimated",
    "recon_estimated": "Recon, estimated",
    "peak_actual": "Peaks, actual",
    "recon_actual": "Recon, actual",
}


def as_version_1(model: Model, inputs: Inputs) -> Model:
    tariff, months = read_classes(inputs).tariff, read_years(inputs).estimated.months
    schedules = {schedule.key: schedule for schedule in model.schedules}
    rate_b = schedules["rate_b"]
    unbilled = [line for line in rate_b.lines if not isinstance(line, Table)]
    model = amended(model, "rate_b", lines=unbilled, notes=rate_b.notes[:1])
    model = amended(model, "rates", notes=[schedules["rates"].notes[0], _ONE_CHARGE])
    if "rates.b_demand.current" in inputs:
        model = amended(model, "rates.b_demand", cells={"proposed": f"=rate_b.{tariff}.total_rate"})
    model = without(model, "effective.*", "proof.rates_dates", "proof.rates_start")
    for column in ("rates:current", "rates:proposed", "allocation:current", "allocation:target"):
        model = amended(model, column, heading=None)
    model = without(model, "actuals.peaks_through", "proof.peak_estimated_last_actual")
    model = amended(model, "revenue_proof:Rate B incremental component*", title="Rate B incremental component")
    model = amended(model, "base_component", title=f"Rate B Base Component, Effective {(months[-1] + 1).label}")
    return _as_printed(with_rounding_columns(with_fixed_headings(model, months)))


def _as_printed(model: Model) -> Model:
    """With its words, its formats, and a sheet for each schedule of Attachment 2."""
    for name, note in _NOTES.items():
        model = amended(model, name, notes=[note])
    for name, label in _LABELS.items():
        model = amended(model, name, label=label)
    for page, (key, tab) in enumerate(_ATTACHMENT_2.items(), 1):
        model = amended(model, key, page=f"Attachment 2, Page {page}", sheet=f"Att 2-{page} {tab}")
    for column in _CITED_IN_WORDS:
        model = amended(model, column, reference=None)
    model = amended(model, "allocation", format=dollars(), notes=[])
    model = amended(model, "bills*", format=dollars(2))
    return inserted(without(model, "revenue_proof.margin"), MARGIN, after="revenue_proof.gap")
