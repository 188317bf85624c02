"""A marginal cost of distribution study, after Attachment MCOSS-1 in New Hampshire Docket DE 19-057.

`scope` reads what a study covers, and `shared` holds what many tables have in common. Each other folder is one part of
the study. `declare` puts their tables in page order.
"""

from dataclasses import replace
from pathlib import Path

from model_templates.mcos.carrying_charge.annuity import carrying_charge_links, carrying_charges
from model_templates.mcos.customers.account_expenses import accounts_expense, information_expense, meter_om
from model_templates.mcos.customers.class_factors import class_factors, class_links
from model_templates.mcos.customers.customer_costs import large_customers, lighting_customers, small_customers
from model_templates.mcos.earlier.version_1 import as_version_1, corrected_since_1
from model_templates.mcos.examples.invented_hours import hourly_load, solar_output
from model_templates.mcos.expectations import expectations
from model_templates.mcos.facilities.facilities_costs import facilities_costs
from model_templates.mcos.facilities.facilities_investment import single_phase, three_phase
from model_templates.mcos.facilities.facilities_om import facilities_om
from model_templates.mcos.hourly_tables import TABLES, hourly_tables
from model_templates.mcos.lighting.fixture_costs import fixture_costs, fixture_keys, needs_lighting_om
from model_templates.mcos.lighting.lighting_om import lighting_om
from model_templates.mcos.next_study import ADVANCING, STANDING, blank, roll
from model_templates.mcos.pricing.current_rates import compared_classes, current_rates
from model_templates.mcos.pricing.efficient_rates import efficient_rates
from model_templates.mcos.scope.options import OPTIONS
from model_templates.mcos.scope.study import Study, read_study
from model_templates.mcos.scope.time_of_use import hours_links
from model_templates.mcos.shared.loaders import working_capital
from model_templates.mcos.shared_pages import with_shared_pages
from model_templates.mcos.stations.costs_by_period import costs_by_period
from model_templates.mcos.stations.screening import screening_links, screenings
from model_templates.mcos.stations.station_costs import station_costs
from model_templates.mcos.stations.station_investment import bulk_investment, nonbulk_investment, peak_share
from model_templates.mcos.stations.station_om import bulk_om, nonbulk_om
from model_templates.mcos.summaries.class_summaries import customer_summary, facilities_summary, unit_costs
from model_templates.mcos.summaries.costing_periods import costing_periods
from model_templates.mcos.summaries.station_summary import station_summary
from workbook_engine import Earlier, Example, Headline, Inputs, Model, Schedule, Template

_EXAMPLES = Path(__file__).parent / "examples"


def declare(inputs: Inputs) -> Model:
    study = read_study(inputs)
    return with_shared_pages(_model(replace(study, classes=study.classes.in_filed_order())))


def _declare_1(inputs: Inputs) -> Model:
    study = read_study(inputs)
    return as_version_1(_model(study), study)


def _model(study: Study) -> Model:
    inputs, hourly = study.inputs, hourly_tables(study)
    links = class_links(study) | screening_links(study) | hours_links(inputs, study.periods)
    return Model(
        [
            *_filed_tables(study),
            *carrying_charges(inputs),
            *hourly.upstream,
            *efficient_rates(study),
            *hourly.downstream,
            *hourly.data,
        ],
        _headlines(study),
        links | carrying_charge_links(study) | hourly.links,
        expectations(study.classes.base.key),
    )


def _filed_tables(study: Study) -> list[Schedule]:
    return [
        costing_periods(study.inputs, study.periods),
        station_summary(study),
        facilities_summary(study),
        customer_summary(study),
        unit_costs(study),
        *current_rates(study),
        station_costs(study),
        facilities_costs(study),
        small_customers(study),
        *([large_customers(study)] if study.classes.large else []),
        *([lighting_customers(study)] if study.classes.lights else []),
        bulk_investment(study),
        nonbulk_investment(study),
        peak_share(),
        *screenings(study),
        bulk_om(study),
        nonbulk_om(study),
        *(costs_by_period(study, option) for option in study.periods),
        single_phase(study),
        three_phase(study),
        facilities_om(study),
        *([lighting_om(study)] if needs_lighting_om(study) else []),
        *([fixture_costs(study)] if fixture_keys(study) else []),
        meter_om(study),
        accounts_expense(study),
        information_expense(study),
        working_capital(),
        *class_factors(study),
    ]


def _headlines(study: Study) -> list[Headline]:
    base = study.classes.base
    compared = Headline("comparison.ratio.total", "current revenue as a share of marginal cost")
    return [
        Headline("stations.annual_cost.bulk_system", "bulk station cost", "dollars per kW-year"),
        Headline("stations.annual_cost.nonbulk_system", "non-bulk substation cost", "dollars per kW-year"),
        Headline("station_summary.current_peak.secondary", "peak station cost", "dollars per kW-month"),
        Headline(f"unit_costs.facilities_per_kw.{base.key}", f"{base.code} facilities cost", "dollars per kW-month"),
        Headline(f"customer_summary.per_month.{base.key}", f"{base.code} customer cost", "dollars per month"),
        *([compared] if compared_classes(study) else []),
    ]


template = Template(
    "mcos",
    declare,
    title="Marginal Cost of Distribution Service Study",
    version=2,
    earlier={1: Earlier(_declare_1, corrected=corrected_since_1)},
    options=OPTIONS,
    tables=TABLES,
    examples={
        "2019": Example([_EXAMPLES / "2019.csv"]),
        "illustrative": Example(
            [_EXAMPLES / "illustrative.csv"],
            {"hourly_load": hourly_load, "der_output": solar_output},
        ),
    },
    blank=blank,
    roll=roll,
    standing=[*STANDING, *ADVANCING],
)
