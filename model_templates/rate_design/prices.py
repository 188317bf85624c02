"""Attachment 1: the tariff's prices, and what each is charged on."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from model_templates.actuals import Actuals
from model_templates.rate_design.effective_dates import CURRENT, PROPOSED, date_proofs, dated_heading, dates
from model_templates.rate_design.naming import in_filing_order, named_lines
from workbook_engine import Column, Heading, Input, InputError, Inputs, Line, Month, Proof, Schedule, dollars, number


@dataclass(frozen=True)
class Unit:
    """What a price is charged on. `option` lists the added lines that have this unit, and `words` point to it."""

    per: str
    decimals: int
    option: str
    words: frozenset[str]

    @property
    def name(self) -> str:
        return f"dollars per {self.per}"


@dataclass(frozen=True)
class Price:
    key: str
    label: str
    unit: Unit

    @property
    def has_usual_unit(self) -> bool:
        return self.key in USUAL_PRICES and USUAL_PRICES[self.key].unit == self.unit


class _Usual(NamedTuple):
    label: str
    unit: Unit


ENERGY = Unit("kWh", 5, "energy_prices", frozenset({"kwh", "energy"}))
DEMAND = Unit("kW or kVA", 2, "demand_prices", frozenset({"kw", "kva", "demand"}))
UNITS = (ENERGY, DEMAND)
RATE_B = "b_demand"
USUAL_PRICES = {
    "r_energy": _Usual("Rate R, all kWh", ENERGY),
    "uncontrolled_water_heating": _Usual("Uncontrolled Water Heating, all kWh", ENERGY),
    "controlled_water_heating": _Usual("Controlled Water Heating, all kWh", ENERGY),
    "r_otod_on_peak": _Usual("Rate R-OTOD, on-peak kWh", ENERGY),
    "r_otod_off_peak": _Usual("Rate R-OTOD, off-peak kWh", ENERGY),
    "g_load": _Usual("Rate G, load charge over 5 kW", DEMAND),
    "g_first_500": _Usual("Rate G, first 500 kWh", ENERGY),
    "g_next_1000": _Usual("Rate G, next 1,000 kWh", ENERGY),
    "g_additional": _Usual("Rate G, all additional kWh", ENERGY),
    "space_heating": _Usual("Space Heating, all kWh", ENERGY),
    "g_otod_load": _Usual("Rate G-OTOD, load charge", DEMAND),
    "lcs_radio": _Usual("Rate LCS, radio-controlled option", ENERGY),
    "lcs_8_hour": _Usual("Rate LCS, 8-hour option", ENERGY),
    "lcs_10_11_hour": _Usual("Rate LCS, 10 or 11-hour option", ENERGY),
    "gv_first_100": _Usual("Rate GV, first 100 kW", DEMAND),
    "gv_additional": _Usual("Rate GV, all additional kW", DEMAND),
    "lg_demand": _Usual("Rate LG, demand charge", DEMAND),
    RATE_B: _Usual("Rate B, demand charge", DEMAND),
    "outdoor_lighting": _Usual("Rates OL and EOL, all kWh", ENERGY),
}

# In dollars. A transmission price between the two could be of either kind.
_HIGHEST_ENERGY_PRICE, _LOWEST_DEMAND_PRICE = 0.1, 0.5


def read_prices(inputs: Inputs) -> list[Price]:
    given = named_lines(inputs, "rates.*.current", {"average_rate"})
    if not given:
        raise InputError("A rate design needs at least one current price, such as rates.r_energy.current.")
    stated = _stated_units(inputs, given)
    prices = []
    for key in in_filing_order(inputs, given, USUAL_PRICES, "price lines"):
        usual = USUAL_PRICES.get(key)
        label = inputs.label(f"rates.{key}.*", usual.label if usual else None)
        unit = stated.get(key) or (usual.unit if usual else _evident_unit(inputs, key, label))
        prices.append(Price(key, label, unit))
    return prices


def _stated_units(inputs: Inputs, given: list[str]) -> dict[str, Unit]:
    stated: dict[str, Unit] = {}
    for unit in UNITS:
        for key in inputs.option(unit.option).lower().replace(",", " ").split():
            if key not in given:
                inputs.problem(f"option.{unit.option} names {key}, but there is no rates.{key}.current. Correct one.")
            elif stated.setdefault(key, unit) != unit:
                inputs.problem(f"{key} is in both option.{ENERGY.option} and option.{DEMAND.option}. Keep one.")
    return stated


def _evident_unit(inputs: Inputs, key: str, label: str) -> Unit:
    """The unit of an added line, if its name and its size leave no doubt. The wrong one would round it wrongly."""
    words, price = set(re.findall("[a-z]+", f"{key} {label.lower()}")), inputs.value(f"rates.{key}.current")
    named = {unit for unit in UNITS if unit.words & words}
    signs = named if len(named) == 1 else set()
    size = abs(price) if isinstance(price, float) else 0
    if 0 < size < _HIGHEST_ENERGY_PRICE:
        signs.add(ENERGY)
    elif size >= _LOWEST_DEMAND_PRICE:
        signs.add(DEMAND)
    if len(signs) != 1:
        inputs.problem(
            f"rates.{key} could be per kWh or per unit of demand, which are rounded differently. "
            f"Name {key} in option.{ENERGY.option} or option.{DEMAND.option}.",
            f"rates.{key}.current",
        )
        return ENERGY
    unit = signs.pop()
    other = DEMAND if unit == ENERGY else ENERGY
    inputs.notice(
        f"rates.{key} is taken to be per {unit.per}, and is rounded to {unit.decimals} decimals. "
        f"If it is per {other.per}, name it in option.{other.option}."
    )
    return unit


def rates(prices: list[Price], start: Month, peaks: Actuals) -> Schedule:
    def line(price: Price) -> Line:
        formula = "=rate_b.billed_rate" if price.key == RATE_B else _scaled(price.unit)
        return Line(
            price.key,
            f"{price.label} ($ per {price.unit.per})",
            format=dollars(price.unit.decimals),
            units=price.unit.name,
            cells={} if formula == _scaled(ENERGY) else {"proposed": formula},
        )

    return Schedule(
        "rates",
        "Current and Proposed Transmission Rates",
        page="Attachment 1",
        sheet="Att 1 Rates",
        columns=[
            Column("current", "Current Rates", Input(), heading=dated_heading(["Current Rates"], CURRENT)),
            Column(
                "proposed",
                "Proposed Rates",
                _scaled(ENERGY),
                heading=dated_heading(["Proposed Rates"], PROPOSED),
                reference="(A) times the common factor on [line:allocation.factor], except as shown",
            ),
        ],
        lines=[
            *map(line, prices),
            Heading("Average"),
            Line(
                "average_rate",
                "Retail average transmission rate, cents per kWh",
                format=number(3),
                units="cents per kWh",
                cells={"proposed": "=100 * allocation.tcam_rate"},
            ),
            dates(start, peaks),
        ],
        notes=[
            "Each proposed rate but that of Rate B is the current rate times the common factor, "
            "{allocation.factor:0.000000}. Rates per kWh are rounded to five decimals, and the others to cents.",
            "All Rate B customers are billed one demand charge, the base plus incremental rate on [page:rate_b].",
        ],
        proofs=[
            Proof(
                "factor",
                "The common factor is positive",
                "=allocation.factor > 0",
                problem="The common factor is zero or less, so the prices would be too.",
            ),
            *date_proofs(start),
        ],
    )


def _scaled(unit: Unit) -> str:
    return f"=ROUND(current * allocation.factor, {unit.decimals})"
