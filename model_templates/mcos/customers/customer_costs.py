"""Tables A.1.3 to A.1.5: the annual cost of a customer or a light, by class."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from model_templates.mcos.scope.rate_classes import RateClass
from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import WIDEST, Lines, stacked
from model_templates.mcos.shared.loaders import CASH, LOADERS, MATERIALS, carrying_charge_line, typed_in
from workbook_engine import Column, Input, Line, Schedule, dollars

_LIGHTS = {"HPS": "HP Sodium", "MH": "Metal Halide"}
_TOTAL = Line("annual_cost", "Total Annual Marginal Customer Cost", "=subtotal + materials + cash", style="total")


def customer_ecc_key(study: Study, asset: str) -> str:
    """Where the carrying charge of a `meter` or a `service` is typed."""
    classes = [study.classes.base, *study.classes.small]
    return typed_in(study.inputs, f"customer.{asset}_ecc", [each.key for each in classes])


def small_customers(study: Study) -> Schedule:
    groups = {
        "Classes with a service drop": [each.column for each in study.classes.small if each.service_drop],
        "Classes without a service drop": [each.column for each in study.classes.small if not each.service_drop],
    }
    name = "Residential and General Service"
    schedule = _annual_costs(study, "customer", name, groups, small_customer_lines(study), table="A.1.3", widest=7)
    return replace(schedule, notes=[_meter_om_note(study)])


def small_customer_lines(study: Study) -> Lines:
    inputs, classes = study.inputs, study.classes.small
    served = [each for each in classes if each.service_drop]
    unserved = [each.key for each in classes if not each.service_drop]

    def at_average(line: str, candidates: Sequence[RateClass]) -> dict[str, str]:
        """Of `candidates`, those with no figure or weight of their own take the average expense."""
        return {
            each.key: f"={line}_expense.average"
            for each in candidates
            if f"customer.{line}.{each.key}" not in inputs and f"class_weights.{line}.{each.key}" not in inputs
        }

    def without_service_drop(formula: str | None) -> dict[str, str | None]:
        return dict.fromkeys(unserved, formula)

    service = {each.key: Input(minimum=0) for each in served}
    return [
        *_meter(study, "customer"),
        Line("service_loaded", "Installed Service Cost with General Plant Loading", cells=service),
        carrying_charge_line(
            "customer.service_ecc", customer_ecc_key(study, "service"), "Service Drop Carrying Charge"
        ),
        Line(
            "service_annual",
            "Annualized Service Drop Cost",
            "=service_loaded * service_ecc",
            cells=without_service_drop(None),
        ),
        *_expenses(
            study,
            classes,
            accounts=at_average("accounts", [each for each in served if each.residential]),
            information=at_average("information", served),
        ),
        Line(
            "subtotal",
            "Subtotal",
            "=meter_annual + meter_om + service_annual + expenses_loaded",
            cells=without_service_drop("=meter_annual + meter_om + expenses_loaded"),
            style="subtotal",
        ),
        Line(
            "materials",
            MATERIALS,
            "=(meter_loaded + service_loaded) * working_capital.plant_cost",
            cells=without_service_drop("=meter_loaded * working_capital.plant_cost"),
        ),
        Line("cash", CASH, "=(meter_om + expenses_loaded) * working_capital.expense_cost"),
        _TOTAL,
    ]


def large_customers(study: Study) -> Schedule:
    lines = [
        *_meter(study, "large_customer"),
        *_expenses(study, study.classes.large),
        Line("subtotal", "Subtotal", "=meter_annual + meter_om + expenses_loaded", style="subtotal"),
        Line("materials", MATERIALS, "=meter_loaded * working_capital.plant_cost"),
        Line("cash", CASH, "=(meter_om + expenses_loaded) * working_capital.expense_cost"),
        _TOTAL,
    ]
    groups = {"Large general service": [each.column for each in study.classes.large]}
    schedule = _annual_costs(study, "large_customer", "Large Customers", groups, lines, table="A.1.4")
    return replace(schedule, notes=[_meter_om_note(study)])


def lighting_customers(study: Study) -> Schedule:
    lines: Lines = [
        Input("service_cost", "Installed Service Cost", minimum=0),
        Line("service_loaded", "With General Plant Loading", "=service_cost * general_plant_loader"),
        carrying_charge_line(
            "lighting_customer.service_ecc", customer_ecc_key(study, "service"), "Service Drop Carrying Charge"
        ),
        Line("service_annual", "Annualized Service Drop Cost", "=service_loaded * service_ecc"),
        *_expenses(study, study.classes.lights),
        Line("subtotal", "Subtotal", "=service_annual + expenses_loaded", style="subtotal"),
        Line("materials", MATERIALS, "=service_loaded * working_capital.plant_cost"),
        Line("cash", CASH, "=expenses_loaded * working_capital.expense_cost"),
        _TOTAL,
    ]
    columns = [
        Column(each.key, " ".join(_LIGHTS.get(word, word) for word in each.code.split("-")))
        for each in study.classes.lights
    ]
    return _annual_costs(study, "lighting_customer", "Lighting", {"Per light": columns}, lines, table="A.1.5")


def _meter(study: Study, schedule: str) -> Lines:
    weight = f"meter_cost / customer.meter_cost.{study.classes.base.key}"
    return [
        Input("meter_cost", "Installed Meter Cost", minimum=0),
        Line("meter_loaded", "With General Plant Loading", "=meter_cost * general_plant_loader"),
        carrying_charge_line(f"{schedule}.meter_ecc", customer_ecc_key(study, "meter"), "Meter Carrying Charge"),
        Line("meter_annual", "Annualized Meter Cost", "=meter_loaded * meter_ecc"),
        Line(
            "meter_om",
            "Meter O&M with A&G Loading",
            f"=meter_om.average * {weight} * nonplant_ag_loader",
            reference="Note 1",
        ),
    ]


def _meter_om_note(study: Study) -> str:
    return (
        "The average in [page:meter_om], times the ratio of the class's installed meter cost to that of "
        f"{study.classes.base.code}, times the A&G loader."
    )


def _expenses(study: Study, classes: Sequence[RateClass], **at_average: Mapping[str, str]) -> Lines:
    """An expense is typed, unless its class has a weight or is among those `at_average`, by line."""

    def expense(line: str, label: str) -> Input:
        averaged = at_average.get(line, {})
        weighted = {each.key for each in classes if f"class_weights.{line}.{each.key}" in study.inputs}
        none_typed = all(each.key in weighted or each.key in averaged for each in classes)
        cited = f"[page:{line}_expense], times any weight in [page:class_weights]" if weighted and none_typed else None
        return Input(line, label, cells=averaged, reference=cited)

    return [
        expense("accounts", "Customer Accounts Expenses"),
        expense("information", "Service and Informational Expenses"),
        Line("expenses_loaded", "Customer Expenses with A&G Loading", "=(accounts + information) * nonplant_ag_loader"),
    ]


def _annual_costs(
    study: Study,
    key: str,
    name: str,
    groups: Mapping[str, Sequence[Column]],
    lines: Lines,
    *,
    table: str,
    widest: int = WIDEST,
) -> Schedule:
    return Schedule(
        key,
        f"Annual Marginal Customer Costs: {name}",
        page=f"Table {table}",
        sheet=f"{table} {key.replace('_', ' ').capitalize()}s",
        units=f"{study.dollars} per customer",
        format=dollars(2),
        lines=[LOADERS, *stacked(groups, lines, widest)],
    )
