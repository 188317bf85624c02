"""Attachment 3: the classes, and each one's share of the revenue target."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from model_templates.blocks import allocation
from model_templates.rate_design.effective_dates import CURRENT, PROPOSED, dated_heading
from model_templates.rate_design.naming import in_filing_order, named_lines
from model_templates.wording import MAY_NOT_ADD
from workbook_engine import Column, Heading, Input, InputError, Inputs, Line, Proof, Schedule, dollars, number, percent

USUAL_CLASSES = {
    "residential": "Residential Rates R, R-OTOD",
    "general": "General Service Rates G, G-OTOD",
    "gv": "Primary General Service Rate GV",
    "gv_b_incremental": "GV Rate B - incremental component only",
    "lg": "Large General Service Rate LG",
    "lg_b_incremental": "LG Rate B - incremental component only",
    "outdoor_lighting": "Outdoor Lighting Rates OL, EOL",
}
CHANGE = "=target - current"
CHANGE_PCT = '=IF(current = 0, "n/a", change / current)'

_CALCULATED = {"standard_total", "special_pricing", "b_base_total", "all_customers", "b_total", "factor"}
_HIGHEST_AVERAGE_RATE = 0.5  # dollars per kWh


@dataclass(frozen=True)
class Classes:
    """Labels by key. The `standard` classes move by the common factor; `base` has a line for each of `rate_b`."""

    standard: dict[str, str]
    base: dict[str, str]
    rate_b: dict[str, str]
    tariff: str
    special_pricing: bool


def read_classes(inputs: Inputs) -> Classes:
    given = named_lines(inputs, "allocation.*.current", _CALCULATED)
    # Any one of a class's three Rate B inputs calls for the other two.
    hosts = named_lines(inputs, "rate_b.*.billing_demand", {"total"})
    hosts += [key.rpartition("_b_")[0] for key in given if key.endswith(("_b_incremental", "_b_base"))]
    if not hosts:
        raise InputError("A rate design needs at least one class on Rate B, such as rate_b.lg.billing_demand.")
    keys = [key for key in given if not key.endswith(("_b_base", "_b_total"))]
    keys = in_filing_order(inputs, [*keys, *(f"{host}_b_incremental" for host in hosts)], USUAL_CLASSES, "classes")
    names = {host: host.upper() for key in keys if (host := key.removesuffix("_b_incremental")) != key}
    defaults = {f"{host}_b_incremental": f"{name} Rate B - incremental component only" for host, name in names.items()}

    rate = inputs.value("allocation.tcam_rate")
    if isinstance(rate, float) and rate > _HIGHEST_AVERAGE_RATE:
        message = f"allocation.tcam_rate is {rate:g}, which looks like cents. Give dollars per kWh: {rate / 100:g}."
        inputs.problem(message, "allocation.tcam_rate")
    usual_labels = USUAL_CLASSES | defaults
    return Classes(
        standard={key: inputs.label(f"allocation.{key}.*", usual_labels.get(key)) for key in keys},
        base={
            host: inputs.label(f"allocation.{host}_b_base.*", f"{name} Rate B - base component")
            for host, name in names.items()
        },
        rate_b={
            host: inputs.label(f"rate_b.{host}.*", f"Rate B customers on Rate {name}") for host, name in names.items()
        },
        tariff=_tariff_class(inputs, list(names)),
        special_pricing="allocation.special_pricing_mwh" in inputs,
    )


def _tariff_class(inputs: Inputs, hosts: list[str]) -> str:
    chosen = inputs.option("tariff_class").lower() or (hosts[0] if len(hosts) == 1 else "lg")
    if chosen in hosts:
        return chosen
    inputs.problem(f"No Rate B customers are on {chosen}. Set option.tariff_class to one of: {', '.join(hosts)}.")
    return hosts[0]


def class_allocation(classes: Classes) -> Schedule:
    table, proofs = allocation(
        "other_classes_revenue",
        classes.standard,
        Column(
            "current",
            "Revenue at Current Rate Level",
            Input(minimum=0),
            heading=dated_heading(["Revenue at", "Current Rates"], CURRENT),
        ),
        Column("target", "Revenue Target", heading=dated_heading(["Revenue", "Target"], PROPOSED)),
        Column("change", "Change", CHANGE),
        Column("change_pct", "Change, Percent", CHANGE_PCT, format=percent(2), units=""),
        total=("standard_total", "Total, excluding Rate B Base Component"),
    )
    first, last = next(iter(classes.standard)), list(classes.standard)[-1]
    lines = [*table.lines, *_outside_the_factor(classes), *_rate_b_totals(classes.rate_b)]
    special = [
        Line(
            "allocation.special_pricing.sales_mwh",
            "Special pricing sales included above, MWh",
            "=special_pricing_mwh",
            format=number(),
            units="MWh",
        )
    ]
    return Schedule(
        "allocation",
        "Allocation of Transmission Revenue to Classes",
        page="Attachment 3",
        sheet="Att 3 Allocation",
        units="Dollars in thousands",
        lines=[
            *_revenue_target(classes),
            replace(table, lines=_with_dollar_signs(lines)),
            Line(
                "factor",
                "Common factor for rates",
                "=other_classes_revenue / standard_total.current",
                format=number(6),
                units="",
            ),
            *(special if classes.special_pricing else []),
        ],
        notes=[
            "Current revenue is the result of applying current rates to the test year. The classes in the first total "
            f"change by equal percentages. {MAY_NOT_ADD}"
        ],
        proofs=[
            Proof(
                "sales", "Test year sales are positive", "=sales_mwh > 0", problem="Test year sales are zero or less."
            ),
            *([_SPECIAL_SALES] if classes.special_pricing else []),
            Proof(
                "revenues",
                "No class has a negative current revenue",
                f"=MIN({first}.current:{last}.current) >= 0",
                problem="A class's current revenue is negative. Enter it as a positive amount.",
            ),
            Proof(
                "shares",
                "The classes' shares of current revenue add to 100%",
                f"=SUM({first}.current:{last}.current) / standard_total.current",
                "=1",
                format=percent(4),
            ),
            *proofs,
            Proof(
                "total", "The targets of all customers add to the target", "=all_customers.target", "=target_revenue"
            ),
        ],
    )


def _with_dollar_signs(lines: list[Line | Input | Heading]) -> list[Line | Input | Heading]:
    """On the first line of each group, and on the totals."""
    signed = []
    for above, line in zip([None, *lines], lines, strict=False):
        leads = not isinstance(above, Line)
        signed.append(replace(line, format=dollars()) if isinstance(line, Line) and (leads or line.style) else line)
    return signed


_SPECIAL_SALES = Proof(
    "special_sales",
    "Special pricing sales are a part of test year sales",
    "=AND(special_pricing_mwh >= 0, special_pricing_mwh < sales_mwh)",
    problem="Special pricing sales are negative, or not less than test year sales.",
)


def _revenue_target(classes: Classes) -> list[Line | Input]:
    special: list[Line | Input] = [
        Input("special_pricing_mwh", "Special pricing delivery sales, MWh", format=number(), units="MWh", minimum=0),
        Line(
            "special_pricing_revenue",
            "Special pricing revenue at proposed rate level",
            "=special_pricing_mwh * tcam_rate",
            format=dollars(),
        ),
    ]
    remainder = "=target_revenue - base_revenue"
    if classes.special_pricing:
        remainder = "=target_revenue - special_pricing_revenue - base_revenue"
    return [
        Input("sales_mwh", "Test year retail delivery sales, MWh", format=number(), units="MWh", above=0),
        Input(
            "tcam_rate", "Forecasted TCAM rate, dollars per kWh", format=dollars(5), units="dollars per kWh", above=0
        ),
        Line(
            "target_revenue",
            "Target transmission revenue",
            "=sales_mwh * tcam_rate",
            format=dollars(),
            style="subtotal",
        ),
        *(special if classes.special_pricing else []),
        Line("base_revenue", "Rate B base component revenue", "=rate_b.total.base_revenue / 1000", format=dollars()),
        Line(
            "other_classes_revenue",
            "Revenue to be recovered from all other classes",
            remainder,
            format=dollars(),
            style="total",
        ),
    ]


def _outside_the_factor(classes: Classes) -> list[Line | Heading]:
    special = Line(
        "special_pricing",
        "Special pricing customers, at the average rate",
        cells={
            "current": "=special_pricing_mwh * rates.average_rate.current / 100",
            "target": "=special_pricing_revenue",
        },
    )
    base = [
        Line(f"{host}_b_base", label, cells={"target": f"=rate_b.{host}.base_revenue / 1000"})
        for host, label in classes.base.items()
    ]
    lines: list[Line | Heading] = []
    everyone = "=standard_total + b_base_total"
    if classes.special_pricing:
        lines = [Heading("Special pricing"), special]
        everyone = "=standard_total + special_pricing + b_base_total"
    return [
        *lines,
        Heading("Rate B base component"),
        *base,
        _added("b_base_total", "Total, Rate B Base Component", f"=SUM({base[0].key}:{base[-1].key})", "subtotal"),
        _added("all_customers", "Total, all customers", everyone, "total"),
    ]


def _rate_b_totals(hosts: Iterable[str]) -> list[Line | Heading]:
    lines = [
        _added(f"{host}_b_total", f"Rate B on Rate {host.upper()}", f"={host}_b_incremental + {host}_b_base")
        for host in hosts
    ]
    total = _added("b_total", "Total, Rate B", f"=SUM({lines[0].key}:{lines[-1].key})", "subtotal")
    return [Heading("Memo: Rate B, incremental plus base"), *lines, total]


def _added(key: str, label: str, formula: str, style: Literal["subtotal", "total"] | None = None) -> Line:
    return Line(key, label, cells={"current": formula, "target": formula}, style=style)
