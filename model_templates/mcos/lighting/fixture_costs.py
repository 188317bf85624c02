"""Table A.2.12: the annual cost of each lighting fixture."""

import re

from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import Lines, stacked
from model_templates.mcos.shared.loaders import LOADERS, carrying_charge_line, typed_in
from workbook_engine import Column, Input, Line, Schedule, dollars

_LAMPS = {"hps": "High-pressure sodium", "mh": "Metal halide", "led": "LED"}


def fixture_keys(study: Study) -> list[str]:
    return study.inputs.columns("fixtures.investment.*", "fixtures.om.*")


def fixture_ecc_key(study: Study) -> str:
    return typed_in(study.inputs, "fixtures.ecc", fixture_keys(study))


def needs_lighting_om(study: Study) -> bool:
    """Whether Table A.2.11 was given, or a fixture takes its O&M from there."""
    return "lighting_om.*" in study.inputs or _with_typed_om(study) != fixture_keys(study)


def _with_typed_om(study: Study) -> list[str]:
    # An LED needs no new lamps, so the average O&M of a light does not apply to it.
    return [key for key in fixture_keys(study) if key.startswith("led") or f"fixtures.om.{key}" in study.inputs]


def _by_lamp(keys: list[str]) -> dict[str, list[Column]]:
    """Columns under the titles of their tables: hps_50w is "50 W" under "High-pressure sodium"."""
    groups: dict[str, list[Column]] = {}
    for key in keys:
        lamp, _, size = key.partition("_")
        heading = (size if lamp in _LAMPS and size else key).replace("_", " ").capitalize()
        column = Column(key, re.sub(r"(\d)w\b", r"\1 W", heading))
        groups.setdefault(_LAMPS.get(lamp, "Other fixtures"), []).append(column)
    return groups


def fixture_costs(study: Study) -> Schedule:
    typed = _with_typed_om(study)
    lines: Lines = [
        Input("investment", "Investment per Fixture", minimum=0),
        Line("loaded", "With General Plant Loading", "=investment * general_plant_loader"),
        carrying_charge_line("fixtures.ecc", fixture_ecc_key(study)),
        Line("capital_cost", "Annualized Capital Cost", "=loaded * ecc"),
        Line("om", "Lighting O&M Expenses", "=lighting_om.average", cells=dict.fromkeys(typed, Input())),
        Line("om_loaded", "With A&G Loading", "=om * nonplant_ag_loader"),
        Line("subtotal", "Annual Fixture-Related Cost", "=capital_cost + om_loaded", style="subtotal"),
        Line("materials", "Materials and Supplies", "=loaded * working_capital.materials_factor"),
        Line("prepayments", "Prepayments", "=loaded * working_capital.prepayments_factor"),
        Line("cash", "Cash Working Capital", "=om_loaded * working_capital.cash_factor"),
        Line("working_capital", "Total Working Capital", "=SUM(materials:cash)", style="subtotal"),
        Line(
            "working_capital_cost",
            "Revenue Requirement for Working Capital",
            "=working_capital * working_capital.revenue_requirement_rate",
        ),
        Line("annual_cost", "Total Annual Marginal Cost per Light", "=subtotal + working_capital_cost", style="total"),
    ]
    return Schedule(
        "fixtures",
        "Annual Marginal Costs of Lighting Fixtures",
        page="Table A.2.12",
        sheet="A.2.12 Fixtures",
        units=f"{study.dollars} per light",
        format=dollars(2),
        lines=[LOADERS, *stacked(_by_lamp(fixture_keys(study)), lines)],
        notes=["Materials and supplies, prepayments and cash working capital are stated as balances."],
    )
