"""Exhibits A and B: typical monthly bills at current and at proposed rates, for transmission alone and in whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from model_templates.other_charges import NOTE, other_charges, rest_of_bill
from model_templates.rate_design.classes import CHANGE_PCT
from model_templates.rate_design.naming import named_lines
from model_templates.rate_design.prices import Price
from workbook_engine import Column, Heading, Input, Inputs, Line, Schedule, Table, number, percent

_ASSUMED = "Assumed"
_HOURS_USE = 400
_OTHER_CHARGES = (
    "The customers are those of [page:bills]. Each pays the monthly charge, the rate per kWh on its energy, and the "
    "rate per kW or kVA on the demand that is billed for transmission."
)
_WITH = "(C) + the transmission bill at {} rates, on [page:bills]"
_USAGE = {"kw": ("Demand, kW or kVA", "kW or kVA"), "kwh": ("Energy, kWh", "kWh")}


@dataclass(frozen=True)
class _Tariff:
    """`charges` gives the quantity billed at each price, and `levels` the default customers' usage by column.

    `billed_demand` is the quantity on which the rate's other demand charges fall.
    """

    key: str
    title: str
    charges: Mapping[str, str]
    levels: Mapping[str, Sequence[float]]
    blocks: Sequence[Input] = ()
    billed_demand: str | None = "kw"


def _block(key: str, label: str, size: float, units: str) -> Input:
    return Input(key, f"{label}, {units}", default=size, source="Tariff", format=number(), units=units, minimum=0)


_TARIFFS = [
    _Tariff("r", "Residential Rate R", {"r_energy": "kwh"}, {"kwh": [250, 500, 750, 1000, 1500]}, billed_demand=None),
    _Tariff(
        "g",
        "General Service Rate G",
        {
            "g_load": "MAX(kw - free_load, 0)",
            "g_first_500": "MIN(kwh, first_block)",
            "g_next_1000": "MIN(MAX(kwh - first_block, 0), second_block)",
            "g_additional": "MAX(kwh - first_block - second_block, 0)",
        },
        {"kw": [3, 10, 40], "kwh": [750, 3000, 10_000]},
        [
            _block("free_load", "Rate G load that is not charged", 5, "kW"),
            _block("first_block", "Rate G first block", 500, "kWh"),
            _block("second_block", "Rate G second block", 1000, "kWh"),
        ],
        billed_demand="MAX(kw - bills.free_load, 0)",
    ),
    _Tariff(
        "gv",
        "Primary General Service Rate GV",
        {"gv_first_100": "MIN(kw, demand_block)", "gv_additional": "MAX(kw - demand_block, 0)"},
        {"kw": [150, 500]},
        [_block("demand_block", "Rate GV first block", 100, "kW")],
    ),
    _Tariff("lg", "Large General Service Rate LG", {"lg_demand": "kw"}, {"kw": [1500, 3000]}),
]


def typical_bills(prices: list[Price], inputs: Inputs) -> list[Schedule]:
    """The exhibits, for the rates that have all their prices in the filing."""
    tariffs = [tariff for tariff in _TARIFFS if set(tariff.charges) <= {price.key for price in prices}]
    if not tariffs:
        return []
    blocks = [block for tariff in tariffs for block in tariff.blocks]
    schedule = Schedule(
        "bills",
        "Typical Monthly Bills, Transmission Charges Only",
        page="Exhibit A",
        sheet="Ex A Typical bills",
        format=number(2),
        lines=[
            *(_bills(tariff, inputs) for tariff in tariffs),
            *([Table([], blocks, title="Blocks of the tariff")] if blocks else []),
        ],
        notes=[
            "A bill is the usage in each block times its rate on Attachment 1, rounded to cents. "
            "Distribution, supply and other charges are not included."
        ],
    )
    whole = [tariff for tariff in tariffs if f"other_charges.{tariff.key}.*" in inputs]
    return [schedule, _whole_bills(whole, inputs)] if whole else [schedule]


def _customers(tariff: _Tariff, inputs: Inputs) -> list[Line]:
    customers: dict[str, dict[str, Input]] = {}
    for column, levels in tariff.levels.items():
        for at, level in enumerate(levels, 1):
            customers.setdefault(f"{tariff.key}_{at}", {})[column] = Input(default=level, source=_ASSUMED, minimum=0)
    for key in named_lines(inputs, "bills.*.kw*"):
        if key.startswith(f"{tariff.key}_"):
            customers.setdefault(key, {})
    return [
        Line(key, inputs.label(f"bills.{key}.*", f"Rate {tariff.key.upper()} customer {at}"), cells=usage)
        for at, (key, usage) in enumerate(customers.items(), 1)
    ]


def _bills(tariff: _Tariff, inputs: Inputs) -> Table:
    bill = "=ROUND(" + " + ".join(f"{quantity} * rates.{price}" for price, quantity in tariff.charges.items()) + ", 2)"
    columns = [
        *(
            Column(key, label, Input(minimum=0) if key in tariff.levels else None, format=number(), units=units)
            for key, (label, units) in _USAGE.items()
        ),
        Column("current", "At Current Rates", bill, units="dollars", reference=""),
        Column("proposed", "At Proposed Rates", bill, units="dollars", reference=""),
        Column("change", "Change", "=proposed - current", units="dollars", reference=""),
        Column("change_pct", "Change, Percent", CHANGE_PCT, format=percent(2), reference=""),
    ]
    return Table(columns, _customers(tariff, inputs), title=tariff.title)


def _whole_bills(tariffs: list[_Tariff], inputs: Inputs) -> Schedule:
    # Transmission is billed to these on demand alone, but the rest of the bill needs their energy.
    hours = [
        Input(
            f"{tariff.key}_hours",
            f"Rate {tariff.key.upper()}, monthly kWh per kW",
            default=_HOURS_USE,
            source=_ASSUMED,
            format=number(),
            units="hours",
            minimum=0,
            maximum=31 * 24,
        )
        for tariff in tariffs
        if "kwh" not in tariff.levels
    ]
    with_demand = [tariff.key for tariff in tariffs if tariff.billed_demand]
    return Schedule(
        "whole_bills",
        "Typical Monthly Bills, All Charges",
        page="Exhibit B",
        sheet="Ex B Whole bills",
        format=number(2),
        lines=[
            _whole_bill_table(tariffs, inputs),
            other_charges({tariff.key: tariff.title for tariff in tariffs}, with_demand),
            *([Table([], hours)] if hours else []),
        ],
        notes=[NOTE, _OTHER_CHARGES],
    )


def _whole_bill_table(tariffs: list[_Tariff], inputs: Inputs) -> Table:
    columns = [
        *(Column(key, label, format=number(), units=units) for key, (label, units) in _USAGE.items()),
        Column("other", "Other Charges (1)", units="dollars"),
        Column(
            "current",
            "Bill at Current Rates",
            "=other + bills.{line}.current",
            units="dollars",
            reference=_WITH.format("current"),
        ),
        Column(
            "proposed",
            "Bill at Proposed Rates",
            "=other + bills.{line}.proposed",
            units="dollars",
            reference=_WITH.format("proposed"),
        ),
        Column("change", "Change", "=proposed - current", units="dollars"),
        Column("change_pct", "Change, Percent", CHANGE_PCT, format=percent(2)),
    ]
    lines: list[Line | Heading] = []
    for tariff in tariffs:
        cells = {
            "kw": "=bills.{line}.kw" if "kw" in tariff.levels else None,
            "kwh": "=bills.{line}.kwh" if "kwh" in tariff.levels else f"=kw * {tariff.key}_hours",
            "other": rest_of_bill(tariff.key, "kwh", tariff.billed_demand),
        }
        lines.append(Heading(tariff.title))
        lines += [Line(each.key, each.label, cells=cells, reference="Note (2)") for each in _customers(tariff, inputs)]
    return Table(columns, lines)
