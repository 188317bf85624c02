"""Tariff prices from an average transmission rate, after two filings of Public Service Company of New Hampshire."""

from pathlib import Path

from model_templates.rate_design.base_component import base_component, peaks, reconciliation
from model_templates.rate_design.bills import typical_bills
from model_templates.rate_design.classes import class_allocation, read_classes
from model_templates.rate_design.determinants import class_proof, read_determinants
from model_templates.rate_design.earlier import CORRECTED, as_version_1
from model_templates.rate_design.expectations import expectations
from model_templates.rate_design.next_filing import blank, roll
from model_templates.rate_design.prices import RATE_B, rates, read_prices
from model_templates.rate_design.rate_b import rate_b
from model_templates.rate_design.revenue_proof import revenue_proof
from model_templates.rate_design.years import read_years
from workbook_engine import Earlier, Example, Headline, Inputs, Model, Month, Option, Template

_EXAMPLES = Path(__file__).parent / "examples"
OTHER_CHARGES = _EXAMPLES / "other-charges.csv"
_HEADLINE_PRICES = {"r_energy": "residential price", RATE_B: "Rate B demand charge"}


def declare(inputs: Inputs, start: Month | None = None) -> Model:
    """The proposed rates `start` after the estimated period, unless a month is given."""
    actual, estimated = read_years(inputs)
    classes, prices = read_classes(inputs), read_prices(inputs)
    assert estimated.actuals
    determinants = read_determinants(inputs, classes, prices)
    return Model(
        [
            rates(prices, start or estimated.months[-1] + 1, estimated.actuals),
            base_component(),
            peaks(estimated),
            reconciliation(estimated, actual),
            peaks(actual),
            reconciliation(actual, None),
            class_allocation(classes),
            rate_b(classes),
            *typical_bills(prices, inputs),
            *class_proof(determinants, classes, prices),
            revenue_proof(prices, classes),
        ],
        headlines=[
            *(
                Headline(f"rates.{price.key}.proposed", _HEADLINE_PRICES[price.key], price.unit.name)
                for price in prices
                if price.key in _HEADLINE_PRICES
            ),
            Headline("base_component.rate", "Rate B base component", "dollars per kW or kVA"),
            Headline("allocation.target_revenue", "target revenue", "thousand dollars"),
        ],
        expectations=expectations(prices),
    )


template = Template(
    "rate-design",
    declare,
    title="Transmission Cost Adjustment Mechanism (TCAM) Rate Design",
    version=2,
    earlier={1: Earlier(lambda inputs: as_version_1(declare(inputs), inputs), corrected=CORRECTED)},
    options=[
        Option("start", "First month of the proposed rates", kind="month"),
        Option("actual_start", "First month of the actual Rate B period", kind="month"),
        Option("estimated_peaks", "Months whose peaks a new filing starts with as estimates", kind="count"),
        Option("energy_prices", "Added price lines that are per kWh"),
        Option("demand_prices", "Added price lines that are per kW or kVA"),
        Option("tariff_class", "Class whose Rate B total is the tariff price"),
    ],
    examples={
        "2009": Example([_EXAMPLES / "2009.csv"]),
        "2016": Example([_EXAMPLES / "2016.csv"]),
        "illustrative": Example([_EXAMPLES / "2016.csv", _EXAMPLES / "determinants.csv", OTHER_CHARGES]),
    },
    blank=blank,
    roll=roll,
    standing=["bills.*", "whole_bills.*", "revenue_proof.*", "class_proof.*"],
)
