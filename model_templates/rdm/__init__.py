"""Revenue decoupling, after Western Massachusetts Electric Company's tariff M.D.P.U. No. 1050E."""

from pathlib import Path

from model_templates.rdm.adjustment import adjustment, deferral, factors
from model_templates.rdm.bills import bill_impacts, read_bills
from model_templates.rdm.disclosures import annual_report, notice
from model_templates.rdm.earlier import CORRECTED, as_version_1
from model_templates.rdm.expectations import expectations
from model_templates.rdm.next_filing import blank, roll
from model_templates.rdm.rates import rate_page, read_rates
from model_templates.rdm.readings import readings
from model_templates.rdm.revenues import against_target, revenue, target_revenue, true_up
from model_templates.rdm.scope import read_scope
from workbook_engine import Earlier, Example, Headline, Inputs, Model, Option, Template

_EXAMPLES = Path(__file__).parent / "examples"


def declare(inputs: Inputs) -> Model:
    scope = read_scope(inputs)
    rates = read_rates(scope, inputs)
    bills = read_bills(inputs, rates)
    return Model(
        [
            adjustment(scope, inputs),
            factors(scope),
            target_revenue(scope),
            against_target(scope),
            revenue(scope),
            *([true_up(scope)] if scope.trued_up else []),
            deferral(scope),
            annual_report(scope, inputs),
            notice(scope, inputs, with_bills={each.rate.group for each in bills if each.rate.group}),
            rate_page(scope, rates),
            *bill_impacts(bills),
            readings(scope, inputs),
        ],
        headlines=[
            Headline("adjustment.allowed", "allowed adjustment", "dollars"),
            Headline("adjustment.deferred", "amount deferred", "dollars"),
            *(Headline(f"factor.{key}", f"{label} factor", "dollars per kWh") for key, label in scope.groups.items()),
        ],
        expectations=expectations(scope),
    )


template = Template(
    "rdm",
    declare,
    title="Revenue Decoupling Mechanism (RDM)",
    version=2,
    earlier={1: Earlier(lambda inputs: as_version_1(declare(inputs), inputs), corrected=CORRECTED)},
    options=[
        Option("start", "First month of the rate year", kind="month"),
        Option("estimated_months", "Months that a new filing starts with as estimates", kind="count", default=4),
        Option("two_sided_cap", "The cap limits credits too", kind="flag", default=False),
        Option("billing_true_up", "True up what the factors in force collected", kind="flag", default=False),
        Option("cap_base", "Revenues to which the cap applies", default="total", choices=["total", "distribution"]),
    ],
    examples={
        f"illustration-{year}": Example(
            [
                _EXAMPLES / "tariff.csv",
                _EXAMPLES / "bills.csv",
                _EXAMPLES / f"illustration-{year}.csv",
                _EXAMPLES / f"report-{year}.csv",
            ]
        )
        for year in (1, 2, 3)
    },
    blank=blank,
    roll=roll,
    standing=["cap.rate", "target_revenue.*", "allocator.*", "group.*", "bills.*"],
)
