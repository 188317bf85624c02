"""Table A.1.2: the annual cost of local facilities, by class."""

from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.loaders import (
    CASH,
    FACTOR,
    GENERAL_PLANT,
    MATERIALS,
    MATERIALS_NOTE,
    NONPLANT,
    carrying_charge_line,
    typed_in,
)
from workbook_engine import Input, Line, Schedule, Table, dollars

_PRIMARY_ONLY_NOTE = "The general service classes are assigned the O&M of a primary customer."


def facilities_ecc_key(study: Study) -> str:
    return typed_in(study.inputs, "facilities.ecc", [each.key for each in [study.classes.base, *study.classes.small]])


def facilities_costs(study: Study) -> Schedule:
    small, lighting = study.classes.small, study.classes.lighting
    loaded = study.inputs.flag("load_materials_base")
    plant = "investment * general_plant_loader" if loaded else "investment"
    secondary = study.inputs.flag("general_secondary_om")
    primary_only = [each.key for each in small if not (each.residential or secondary)]
    lines = [
        Line(
            "investment",
            "Investment per kW, after Customer Contributions",
            "=single_phase.average_net_cost",
            cells={each.key: "=three_phase.average_net_cost" for each in small if each.three_phase},
            reference="[page:single_phase] for single-phase service, and [page:three_phase] for three-phase",
        ),
        GENERAL_PLANT,
        carrying_charge_line("facilities.ecc", facilities_ecc_key(study)),
        Line("capital_cost", "Annualized Capital Cost", "=investment * general_plant_loader * ecc"),
        Line(
            "om_loaded",
            "Annual O&M with A&G Loading",
            "=facilities_om.secondary_customer * nonplant_ag_loader",
            cells=dict.fromkeys(primary_only, "=facilities_om.primary_customer * nonplant_ag_loader"),
            reference="[page:facilities_om] \N{MULTIPLICATION SIGN} [line:nonplant_ag_loader]",
        ),
        Line("subtotal", "Subtotal", "=capital_cost + om_loaded", style="subtotal"),
        Line("materials", MATERIALS, f"={plant} * working_capital.plant_cost"),
        Line("cash", CASH, "=om_loaded * working_capital.expense_cost"),
        Line("annual_cost", "Total Annual Marginal Facilities Cost", "=subtotal + materials + cash", style="total"),
    ]
    return Schedule(
        "facilities",
        "Annual Marginal Local Facilities Costs",
        page="Table A.1.2",
        sheet="A.1.2 Facilities",
        units=f"{study.dollars} per kW of design demand",
        format=dollars(2),
        lines=[
            Input(NONPLANT.key, NONPLANT.label, above=0, format=FACTOR, units=""),
            Table([each.column for each in [*small, *lighting]], lines, down=True),
        ],
        notes=[*([_PRIMARY_ONLY_NOTE] if primary_only else []), *([] if loaded else [MATERIALS_NOTE])],
    )
