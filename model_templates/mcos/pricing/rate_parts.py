"""The charges that make up a class's rate, and the marginal cost of each."""

from dataclasses import replace
from typing import NamedTuple

from model_templates.mcos.scope.rate_classes import RateClass
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse
from model_templates.mcos.stations.costs_by_period import both_stations
from model_templates.mcos.summaries.class_summaries import facilities_per_customer
from model_templates.mcos.summaries.station_summary import monthly_station_cost
from workbook_engine import Input, Inputs, dollars


class Part(NamedTuple):
    """One charge of a rate. With no formula for its `cost`, that must be typed."""

    label: str
    cost: str | None
    decimals: int


def rate_parts(study: Study, rate_class: RateClass, option: TimeOfUse) -> dict[str, Part]:
    """The charges of an efficient rate, which has none but those that a cost is set against."""
    key = rate_class.key
    given = study.inputs.columns(f"rate_{key}.quantity.*")
    parts = costed_parts(study, rate_class, option, given)
    for extra in [each for each in given if each not in parts]:
        study.inputs.problem(
            f"The rate of {rate_class.code} cannot also charge for {extra}, as its charges are {', '.join(parts)}. "
            "Each cost is charged once: per customer or per kW, per kW or per kWh, by period or for all hours.",
            f"rate_{key}.quantity.{extra}",
        )
    return parts


def costed_parts(study: Study, rate_class: RateClass, option: TimeOfUse, given: list[str]) -> dict[str, Part]:
    """The charges that between them carry each cost once: those `given`, and those that must go with them."""
    key, voltage = rate_class.key, rate_class.voltage
    per_customer = f"unit_costs.facilities_per_customer.{key}" if key in facilities_per_customer(study) else None
    per_kw = f"unit_costs.facilities_per_kw.{key}" if rate_class in study.classes.small else None
    customer = "customer_summary.per_month" if rate_class in study.classes.typed else "unit_costs.customer"
    parts = {"customer": Part("Customer, per Month", f"{customer}.{key}", decimals=2)}
    if "facilities_per_customer" in given:
        parts["facilities_per_customer"] = Part("Facilities, per Month", per_customer, decimals=2)
    elif "facilities_per_kw" in given or (per_kw and not per_customer):
        parts["facilities_per_kw"] = Part("Facilities, per Design kW-Month", per_kw, decimals=2)
    elif per_customer:
        parts["customer"] = Part(
            "Customer and Facilities, per Month", f"{parts['customer'].cost} + {per_customer}", decimals=2
        )
    timed = any(f"{basis}_{period}" in given for basis in ("energy", "demand") for period in option.periods)
    periods = option.periods if timed else {"all": "All Hours"}
    for period, label in periods.items():
        monthly = monthly_station_cost(option, period, voltage)
        if f"demand_{period}" in given:
            parts[f"demand_{period}"] = Part(f"{label}, per kW-Month", monthly, decimals=3)
        elif timed:
            per_kwh = both_stations(option, f"{voltage}_per_kwh", period)
            parts[f"energy_{period}"] = Part(f"{label}, per kWh", per_kwh, decimals=5)
        else:
            parts["energy_all"] = Part(f"{label}, per kWh", f"{monthly} * 12 / {option.key}.year_hours", decimals=5)
    return parts


def typed_prices(parts: dict[str, Part], price: Input) -> dict[str, Input]:
    """An input for each charge, shown to the places that it is billed in."""
    return {name: replace(price, format=dollars(part.decimals)) for name, part in parts.items()}


def marginal_costs(inputs: Inputs, key: str, parts: dict[str, Part]) -> dict[str, str | Input]:
    """The study's cost of each charge, unless another is given under `key`."""
    return {
        name: f"={part.cost}" if part.cost and f"{key}.cost.{name}" not in inputs else Input(minimum=0)
        for name, part in parts.items()
    }
