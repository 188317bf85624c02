"""Exhibit C: each class's billing determinants at current and at proposed prices, against its target."""

from dataclasses import replace

from model_templates.rate_design.classes import Classes
from model_templates.rate_design.prices import RATE_B, Price
from model_templates.wording import MAY_NOT_ADD
from workbook_engine import Column, Input, Inputs, Line, Proof, Schedule, Table, dollars, number, percent

# The prices that each class is billed.
Determinants = dict[str, list[Price]]

_PREFIX = "determinants_"
_RATE_LEVELS = ("current", "proposed")
_CLASS_COLUMNS = [
    Column("stated", "Current Revenue, as Allocated", units="dollars"),
    Column("current", "Revenue at Current Rates", units="dollars"),
    Column("target", "Revenue Target", units="dollars"),
    Column("proposed", "Revenue at Proposed Rates", units="dollars"),
    Column("difference", "Over / (Under) Target", "=proposed - target", units="dollars"),
    Column("rounding", "Rounding Tolerance (1)", units="dollars"),
]


def read_determinants(inputs: Inputs, classes: Classes, prices: list[Price]) -> Determinants:
    """Rate B needs none, since Attachment 4 has its billing demand. A key that fits nothing is reported as unknown."""
    scaled = [price for price in prices if price.key != RATE_B]
    given = {
        key: [each for each in scaled if f"{_PREFIX}{key}.{each.key}.quantity" in inputs] for key in _priced(classes)
    }
    determinants = {key: billed for key, billed in given.items() if billed}
    if determinants and (lacking := [key for key in given if key not in determinants]):
        inputs.notice(
            f"The proof of revenue leaves out these classes, which have no determinants: {', '.join(lacking)}."
        )
    elif determinants and (unused := [each.key for each in scaled if not any(each in some for some in given.values())]):
        inputs.notice(f"No class has determinants for these prices: {', '.join(unused)}.")
    return determinants


def _priced(classes: Classes) -> list[str]:
    return [key for key in classes.standard if not key.endswith("_b_incremental")]


def class_proof(determinants: Determinants, classes: Classes, prices: list[Price]) -> list[Schedule]:
    if not determinants:
        return []
    is_full = list(determinants) == _priced(classes)
    margin = Input(
        "margin",
        "Margin between the two measures of current revenue",
        default=0.001,
        source="Assumed",
        format=percent(2),
        units="",
        minimum=0,
        maximum=1,
    )
    proofs = [proof for key in determinants for proof in _class_proofs(key, classes.standard[key])]
    proofs += _rate_b_proofs(classes)
    if is_full:
        label = "The targets proved add to the target transmission revenue"
        proofs.append(Proof("targets", label, "=all_customers.target", "=1000 * allocation.target_revenue"))
    schedule = Schedule(
        "class_proof",
        "Proof of Revenue by Class",
        page="Exhibit C",
        sheet="Ex C Revenue by class",
        units="Dollars",
        lines=[
            _against_targets(
                determinants, classes, is_full=is_full, has_b_price=any(each.key == RATE_B for each in prices)
            ),
            Table([], [margin], printed=False),
            *(_priced_out(key, classes.standard[key], billed) for key, billed in determinants.items()),
        ],
        notes=[
            "The billing determinants times half of the last decimal place of each rate: $0.000005 per kWh, and "
            "$0.005 per kW or kVA.",
            f"Current and proposed rates are those on [page:rates]. {MAY_NOT_ADD}",
        ],
        proofs=proofs,
    )
    return [schedule]


def _priced_out(key: str, label: str, prices: list[Price]) -> Table:
    """A price can stand in several classes' tables, so each column spells its cells' keys with the class."""
    own = f"{_PREFIX}{key}.{{line}}"

    def rate(when: str) -> Column:
        heading, formula = f"{when.capitalize()} Rate", f"=rates.{{line}}.{when}"
        return Column(f"{when}_rate", heading, formula, keyed=f"{own}.{when}_rate", reference="")

    def revenue(when: str) -> Column:
        heading, formula = f"Revenue at {when.capitalize()} Rates", f"={own}.quantity * {own}.{when}_rate"
        return Column(f"at_{when}", heading, formula, format=number(), units="dollars", keyed=f"{own}.{when}")

    columns = [
        Column("quantity", "Test Year Quantity", Input(minimum=0), format=number(), units="", keyed=f"{own}.quantity"),
        *(column(when) for when in _RATE_LEVELS for column in (rate, revenue)),
    ]
    lines = [
        Line(
            price.key,
            price.label if "kW" in price.label else f"{price.label} ({price.unit.per})",
            format=dollars(price.unit.decimals),
        )
        for price in prices
    ]
    first, last = (f"{_PREFIX}{key}.{price.key}" for price in (prices[0], prices[-1]))
    sums = {f"at_{when}": f"=SUM({first}.{when}:{last}.{when})" for when in _RATE_LEVELS}
    unsummed = dict.fromkeys(("quantity", "current_rate", "proposed_rate"))
    return Table(columns, [*lines, Line("total", "Total", cells=sums | unsummed, style="total")], title=label)


def _rounding(key: str, prices: list[Price]) -> str:
    """The most that rounding its prices can move a class's revenue."""
    return "=" + " + ".join(f"{_PREFIX}{key}.{each.key}.quantity / {2 * 10**each.unit.decimals}" for each in prices)


def _against_targets(determinants: Determinants, classes: Classes, *, is_full: bool, has_b_price: bool) -> Table:
    def allocated(key: str) -> dict[str, str]:
        return {"stated": f"=1000 * allocation.{key}.current", "target": f"=1000 * allocation.{key}.target"}

    def priced(key: str) -> dict[str, str]:
        revenues = {when: f"={_PREFIX}{key}.total.{when}" for when in _RATE_LEVELS}
        return revenues | {"rounding": _rounding(key, determinants[key])}

    lines = [
        Line(key, classes.standard[key], cells=allocated(key) | priced(key), reference="[page:allocation]; below")
        for key in determinants
    ]
    rate_b = {
        "current": "=rate_b.total.billing_demand * rates.b_demand.current" if has_b_price else "=stated",
        "proposed": "=rate_b.total.billed_revenue",
        "rounding": "=rate_b.total.billing_demand / 200",
    }
    lines.append(
        Line("b_total", "Rate B, at the rate billed", cells=allocated("b_total") | rate_b, reference="[page:rate_b]")
    )
    if classes.special_pricing:
        special = {"current": "=stated", "proposed": "=target", "rounding": "=0"}
        label = "Special pricing, imputed at the average rate"
        lines.append(
            Line("special_pricing", label, cells=allocated("special_pricing") | special, reference="[page:allocation]")
        )
    summed = (column.key for column in _CLASS_COLUMNS if column.content is None)
    sums = dict.fromkeys(summed, f"=SUM({lines[0].key}:{lines[-1].key})")
    total = Line(
        "all_customers", "Total, all customers" if is_full else "Total, classes shown", cells=sums, style="total"
    )
    return Table(_CLASS_COLUMNS, [*lines, total], title="Revenue against target")


def _rate_b_proofs(classes: Classes) -> list[Proof]:
    """Only warnings, since the one rate billed may be meant to miss the target of a class that does not set it."""
    proofs = _class_proofs("b_total", "Rate B", rounded_figures=2 * len(classes.rate_b))
    return [replace(proof, severity="warning") for proof in proofs]


def _class_proofs(key: str, label: str, rounded_figures: int = 1) -> list[Proof]:
    """The class's current revenue is the sum of `rounded_figures`, each in whole thousands."""
    allowance = f"{500 * rounded_figures} + margin * {key}.stated"
    return [
        Proof(
            f"{key}_current",
            f"{label}: the determinants give the current revenue",
            f"={key}.current",
            f"={key}.stated",
            tolerance=f"={allowance}",
            problem=f"{label}: the determinants at current rates do not give the current revenue. Check both.",
        ),
        Proof(
            f"{key}_proposed",
            f"{label}: the proposed rates recover the target, to within rounding",
            f"={key}.proposed",
            f"={key}.target",
            tolerance=f"={key}.rounding + allocation.factor * ({allowance})",
            problem=f"{label}: the proposed rates miss the target by more than rounding explains.",
        ),
    ]
