"""Tables C.1.1a onward: a class's rate at marginal cost, and as marked up to a revenue target by each rule."""

from dataclasses import replace

from model_templates.blocks import Block, Charge, proof_of_revenue
from model_templates.mcos.pricing.markup import PRICE, RULES, markup
from model_templates.mcos.pricing.rate_parts import Part, marginal_costs, rate_parts, typed_prices
from model_templates.mcos.scope.rate_classes import RateClass
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse, chosen_periods
from workbook_engine import Column, Input, Inputs, Line, Schedule, Table, Total, dollars, number

_ELASTIC_NOTE = (
    "For each charge that is not at its floor or cap, the mark-up as a share of the price is inversely proportional "
    "to the elasticity. Billing quantities are held constant."
)
_CITED = {"fixed": "Note 1", "equal": "Note 2", "elastic": "Note 3"}


def efficient_rates(study: Study) -> list[Schedule]:
    option = chosen_periods(study.inputs, study.periods, "rate_periods", "current")
    classes = [each for each in [*study.classes.small, *study.classes.large] if f"rate_{each.key}.*" in study.inputs]
    return [page for at, each in enumerate(classes, 1) for page in _pages(study, each, option, f"C.1.{at}")]


def _pages(study: Study, rate_class: RateClass, option: TimeOfUse, table: str) -> list[Schedule]:
    key, parts = f"rate_{rate_class.key}", rate_parts(study, rate_class, option)
    elastic = f"{key}.elasticity.*" in study.inputs
    rules = [rule for rule in RULES if elastic or rule != "elastic"]
    columns = [Column(part, parts[part].label) for part in parts]
    proved = [_proof_of_revenue(rule, parts) for rule in rules]
    prices = [_rounded_prices(rate_class, rule, parts) for rule in rules]
    rounded = [Column(part, parts[part].label, format=dollars(parts[part].decimals)) for part in parts]
    rate = Schedule(
        key,
        f"Efficient Rate: {rate_class.name}",
        page=f"Table {table}a",
        sheet=f"{table}a Rate {rate_class.code}",
        units=f"{study.dollars}; costing periods of {option.label}",
        format=dollars(),
        lines=[
            Table([*columns, Total()], _costs(study.inputs, key, parts, elastic=elastic)),
            Input("target", "Revenue Target", above=0, units="$"),
            Line("gap", "Target less Marginal Cost", "=target - cost_revenue.total", units="$"),
            Line(
                "scale",
                "Ratio of Target to Marginal Cost",
                "=target / cost_revenue.total",
                format=PRICE,
                units="",
            ),
            Table(rounded, prices, title="Prices by method of mark-up"),
            *(block.table for block in proved),
        ],
        notes=[
            "The customer charge recovers the difference between the target and marginal cost. Any amount that its "
            "floor or cap prevents it from recovering is assigned to the next least elastic charge, and so on in turn.",
            "Every charge that is not at its floor or cap is marked up from marginal cost by the same percentage.",
            *([_ELASTIC_NOTE] if elastic else []),
        ],
        proofs=[proof for block in proved for proof in block.proofs],
    )
    return [rate, markup(rate_class, columns, rules, table)]


def _rounded_prices(rate_class: RateClass, rule: str, parts: dict[str, Part]) -> Line:
    last_pass = f"markup_{rate_class.key}.{rule}_{len(parts) - 1}"
    cells = {name: f"=ROUND({last_pass}, {part.decimals})" for name, part in parts.items()}
    return Line(rule, RULES[rule], cells=cells, reference=f"{_CITED[rule]}; rounded")


def _costs(inputs: Inputs, key: str, parts: dict[str, Part], *, elastic: bool) -> list[Line | Input]:
    costs = marginal_costs(inputs, key, parts)
    elasticity = Input("elasticity", "Price Elasticity of Demand", format=number(3), units="")
    return [
        Line("cost", "Marginal Cost", cells=costs, format=PRICE, units="$"),
        Input(
            "quantity",
            "Annual Billing Quantity",
            minimum=0,
            cells={"customer": Input(above=0)},
            format=number(),
            units="",
        ),
        Line("cost_revenue", "Revenue at Marginal Cost", "=cost * quantity", total=True, units="$", style="subtotal"),
        Input("floor", "Price Floor", cells=typed_prices(parts, Input(default=0)), units="$"),
        Input("cap", "Price Cap", cells=typed_prices(parts, Input(optional=True, minimum=0)), units="$"),
        *([elasticity] if elastic else []),
    ]


def _proof_of_revenue(rule: str, parts: dict[str, Part]) -> Block:
    charges = [
        Charge(name, part.label, f"{rule}.{name}", f"quantity.{name}", part.decimals) for name, part in parts.items()
    ]
    title = f"Proof of revenue, {RULES[rule].lower()}"
    block = proof_of_revenue(f"{rule}_revenue", charges, "target", title=title, format=number(2), as_exhibit=True)
    priced, totals = block.table.lines[: len(charges)], block.table.lines[len(charges) :]
    cited = f"(A): [line:{rule}]; (B): [line:quantity]"
    lines = [*(replace(line, reference=cited) for line in priced if isinstance(line, Line)), *totals]
    return block._replace(table=replace(block.table, lines=lines))
