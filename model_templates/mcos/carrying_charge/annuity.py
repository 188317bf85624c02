"""Table B.1.1: each asset's carrying charge, as the first payment of an annuity that rises with inflation."""

from model_templates.mcos.carrying_charge.revenue_requirement import (
    ASSETS,
    has_salvage,
    revenue_requirement,
    typed_tax_years,
    years_allowed,
)
from model_templates.mcos.customers.customer_costs import customer_ecc_key
from model_templates.mcos.facilities.facilities_costs import facilities_ecc_key
from model_templates.mcos.lighting.fixture_costs import fixture_ecc_key, fixture_keys
from model_templates.mcos.scope.study import Study
from model_templates.mcos.stations.station_costs import STATION_ECC
from workbook_engine import Column, Heading, Input, Inputs, Line, Schedule, Table, number, percent

PER_DOLLAR = number(6)
_ANNUITY_NOTE = (
    "The charge is the first of a series of yearly payments over the book life, which rise with inflation and together "
    "have the same present value as the revenue requirements, at the after-tax cost of capital."
)
_SALVAGE_NOTE = (
    "Net salvage is scrap value less the cost of removal, in dollars of the year of retirement. Book depreciation "
    "recovers the original cost less net salvage. Tax depreciation is on the original cost."
)


def _assets(inputs: Inputs) -> list[str]:
    named = inputs.columns("carrying_charge.*.*")
    assets = [asset for asset in ASSETS if asset in named or f"ecc_{asset}.*" in inputs]
    return assets or (["stations"] if "carrying_charge.*" in inputs else [])


def carrying_charge_links(study: Study) -> dict[str, str]:
    typed = {
        "stations": STATION_ECC,
        "facilities": facilities_ecc_key(study),
        "meters": customer_ecc_key(study, "meter"),
        "services": customer_ecc_key(study, "service"),
    }
    if fixture_keys(study):
        typed["fixtures"] = fixture_ecc_key(study)
    return {typed[asset]: f"=carrying_charge.ecc.{asset}" for asset in _assets(study.inputs) if asset in typed}


def carrying_charges(inputs: Inputs) -> list[Schedule]:
    assets = _assets(inputs)
    years = [revenue_requirement(inputs, asset, table=f"B.1.{at}") for at, asset in enumerate(assets, 2)]
    return [_summary(inputs, assets), *years] if assets else []


def _summary(inputs: Inputs, assets: list[str]) -> Schedule:
    def rate(key: str, label: str, minimum: float = 0) -> Input:
        return Input(key, label, minimum=minimum, maximum=0.99)

    lives = {asset: Input(minimum=1, maximum=years_allowed(inputs, asset)) for asset in assets}
    tax_lives = {asset: life for asset, life in lives.items() if not typed_tax_years(inputs, asset)}
    annuity = "(discount_rate - escalation) / (1 - ((1 + escalation) / (1 + discount_rate))^life)"
    level = f"=IF(ROUND(discount_rate - escalation, 9) = 0, (1 + discount_rate) / life, {annuity})"
    present_values = {asset: f"=ecc_{asset}.present_value.total" for asset in assets}
    salvage = Input(
        "salvage", "Net Salvage, Share of Original Cost (2)", default=0, minimum=-3, maximum=0.99, format=percent(1)
    )
    lines: list[Line | Input] = [
        Line("life", "Book Life (years)", cells=lives, format=number()),
        *([Line("tax_life", "Straight-Line Tax Life (years)", cells=tax_lives, format=number())] if tax_lives else []),
        *([salvage] if has_salvage(inputs) else []),
        Line(
            "present_value",
            "Present Value of Revenue Requirements",
            cells=present_values,
            format=PER_DOLLAR,
            reference=" to ".join(dict.fromkeys(f"[page:ecc_{assets[end]}]" for end in (0, -1))),
        ),
        Line("factor", "Escalating Annuity Factor", level, format=PER_DOLLAR, reference="Note 1"),
        Line(
            "ecc", "Economic Carrying Charge", "=present_value * factor / (1 + discount_rate)^in_advance", style="total"
        ),
    ]
    return Schedule(
        "carrying_charge",
        "Economic Carrying Charges",
        page="Table B.1.1",
        sheet="B.1.1 Carrying charges",
        units="per dollar of plant",
        format=percent(4),
        lines=[
            Heading("Financing and taxes"),
            Input("debt_share", "Share of Debt", minimum=0, maximum=1),
            rate("debt_cost", "Cost of Debt"),
            rate("equity_cost", "Cost of Equity"),
            rate("tax_rate", "Income Tax Rate"),
            rate("property_tax", "Property Tax and Insurance, on Net Plant"),
            rate("escalation", "Inflation, Net of Technical Progress", minimum=-0.5),
            Input(
                "in_advance",
                "Payment Timing: 1 = Start of Year, 0 = End",
                default=0,
                minimum=0,
                maximum=1,
                format="0_)",
            ),
            Line(
                "pretax_return",
                "Pre-Tax Cost of Capital",
                "=debt_share * debt_cost + (1 - debt_share) * equity_cost / (1 - tax_rate)",
            ),
            Line(
                "discount_rate",
                "After-Tax Cost of Capital",
                "=debt_share * debt_cost * (1 - tax_rate) + (1 - debt_share) * equity_cost",
            ),
            Table([Column(asset, ASSETS[asset]) for asset in assets], lines),
        ],
        notes=[_ANNUITY_NOTE, *([_SALVAGE_NOTE] if has_salvage(inputs) else [])],
    )
