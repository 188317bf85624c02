"""Tables 7 and 8: current rates and revenues against marginal costs, by class and in total."""

from model_templates.mcos.pricing.markup import PRICE
from model_templates.mcos.pricing.rate_parts import Part, costed_parts, marginal_costs, typed_prices
from model_templates.mcos.scope.rate_classes import RateClass
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import TimeOfUse, chosen_periods
from workbook_engine import Chart, Column, Input, Line, Proof, Schedule, Table, Total, dollars, number, percent

_CHARGES = "current_*.price.*", "current_*.quantity.*"


def compared_classes(study: Study) -> list[RateClass]:
    classes = study.classes
    billed = [*classes.small, *classes.large, *classes.typed, *classes.lighting]
    given = study.inputs.schedules(*_CHARGES)
    return [each for each in dict.fromkeys(billed) if f"current_{each.key}" in given]


def current_rates(study: Study) -> list[Schedule]:
    classes = compared_classes(study)
    return [_revenues(study, classes), _charges(study, classes)] if classes else []


def _revenues(study: Study, classes: list[RateClass]) -> Schedule:
    def of_classes(line: str) -> dict[str, str]:
        return {each.key: f"=current_{each.key}.{line}.total" for each in classes}

    def ratio(key: str, label: str, amount: str, base: str, cited: str) -> Line:
        formula = f"={amount} / {base}"
        return Line(key, label, formula, total=formula, format=percent(1), units="", reference=cited)

    lines = [
        Line("current", "Revenue at Current Rates", cells=of_classes("revenue"), total=True, reference="Table 8"),
        Line("marginal", "Revenue at Marginal Cost", cells=of_classes("cost_revenue"), total=True, reference="Table 8"),
        Line("difference", "Difference", "=current - marginal", total=True, reference="(A) - (B)"),
        ratio("ratio", "Percent of Marginal Cost", "current", "marginal", "(A) / (B)"),
        Line(
            "equal",
            "Revenue at an Equal Percent (2)",
            "=marginal * ratio.total",
            total=True,
            reference="(B) \N{MULTIPLICATION SIGN} Total (D)",
        ),
        ratio("change", "Change from Current Revenue", "(equal - current)", "current", "(E) / (A) - 1"),
    ]
    return Schedule(
        "comparison",
        "Current Revenues and Marginal Costs by Class",
        page="Table 7",
        sheet="7 Current revenues",
        units=f"{study.dollars} a year",
        format=dollars(),
        lines=[
            Table([*(Column(each.key, each.name) for each in classes), Total()], lines, down=True),
            Chart("Current revenue as a share of marginal cost", ["ratio"], "column"),
        ],
        notes=[
            "Both revenues are on the billing quantities of Table 8. The total is that of the classes shown.",
            "The revenue of each class if all classes paid the same percentage of their marginal costs, with total "
            "revenue unchanged.",
        ],
        proofs=[
            Proof(
                "revenues",
                "Every class has a revenue and a marginal cost",
                "=MIN(current[:], marginal[:]) > 0",
                problem="A class has no revenue or no marginal cost. Check its prices and quantities.",
            )
        ],
    )


def _charges(study: Study, classes: list[RateClass]) -> Schedule:
    return Schedule(
        "current",
        "Current Rates and Marginal Costs by Charge",
        page="Table 8",
        sheet="8 Current rates",
        units=study.dollars,
        format=dollars(),
        lines=[_class_charges(study, each) for each in classes],
        notes=[
            "Customer and facilities costs are from Tables 5 and 6, and station costs from Tables 3 and A.2.5. Each "
            "cost is counted once. Where two charges could recover a station cost, it is shown against the time-of-use "
            "charge ahead of the all-hours charge, and against the demand charge ahead of the energy charge."
        ],
    )


def _class_charges(study: Study, rate_class: RateClass) -> Table:
    key = f"current_{rate_class.key}"
    parts = _parts(study, rate_class)
    price, cost, quantity = (f"{key}.{line}" for line in ("price", "cost", "quantity"))
    revenue, cost_revenue = f"{key}.revenue", f"{key}.cost_revenue"
    costs = marginal_costs(study.inputs, key, parts)
    is_typed = any(isinstance(each, Input) for each in costs.values())
    lines: list[Line | Input] = [
        Input(
            quantity,
            "Annual Billing Quantity",
            minimum=0,
            cells=_shared_quantities(study, rate_class, list(parts)),
            format=number(),
            units="",
        ),
        Input(price, "Current Price", cells=typed_prices(parts, Input()), units="$"),
        Line(cost, "Marginal Cost (1)", cells=costs, format=PRICE, units="$", reference=None if is_typed else ""),
        Line(f"{key}.price_gap", "Price less Cost", f"={price} - {cost}", format=PRICE, units="$"),
        Line(revenue, "Revenue at Current Rates", f"={quantity} * {price}", total=True, units="$"),
        Line(cost_revenue, "Revenue at Marginal Cost", f"={quantity} * {cost}", total=True, units="$"),
    ]
    columns = [Column(name, part.label) for name, part in parts.items()]
    return Table([*columns, Total()], lines, title=rate_class.name, down=True)


def _parts(study: Study, rate_class: RateClass) -> dict[str, Part]:
    """A current rate need not follow the costs, so it may have charges beyond those that the costs are set against."""
    inputs, key, current = study.inputs, f"current_{rate_class.key}", study.periods[0]
    given = inputs.columns(f"{key}.price.*", f"{key}.quantity.*")
    if rate_class in study.classes.lighting:
        return {name: Part(_in_words(name), None, decimals=5) for name in given}
    parts = costed_parts(study, rate_class, current, given)
    usual = _usage_labels(current)
    for name in [each for each in given if each not in parts]:
        if name not in usual and not name.startswith("other"):
            inputs.problem(
                f"{key} cannot have a charge named {name}. Give one of {', '.join(parts | usual)}, or a name that "
                "begins with other.",
                f"{key}.price.{name}",
            )
        parts[name] = Part(usual.get(name, _in_words(name)), "0", decimals=5)
    return parts


def _usage_labels(option: TimeOfUse) -> dict[str, str]:
    periods = {"all": "All Hours", **option.periods}
    units = {"demand": "kW-Month", "energy": "kWh"}
    return {f"{basis}_{each}": f"{periods[each]}, per {unit}" for basis, unit in units.items() for each in periods}


def _in_words(name: str) -> str:
    return name.removeprefix("other_").replace("_", " ").title()


def _shared_quantities(study: Study, rate_class: RateClass, charges: list[str]) -> dict[str, str]:
    """A quantity that the class's efficient rate has already is not typed again, unless its periods are others."""
    inputs, current = study.inputs, study.periods[0]
    same_periods = chosen_periods(inputs, study.periods, "rate_periods", "current") == current
    timed = {f"{basis}_{period}" for basis in ("demand", "energy") for period in current.periods}
    return {
        charge: f"={shared}"
        for charge in charges
        if (shared := f"rate_{rate_class.key}.quantity.{charge}") in inputs
        and f"current_{rate_class.key}.quantity.{charge}" not in inputs
        and (same_periods or charge not in timed)
    }
