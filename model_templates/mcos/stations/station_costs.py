"""Table A.1.1: the annual cost of a kW of peak load, system-wide and in the areas that are expanding."""

from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import Lines
from model_templates.mcos.shared.loaders import (
    CASH,
    FACTOR,
    MATERIALS,
    MATERIALS_NOTE,
    NONPLANT,
    SHARE,
    carrying_charge_line,
)
from workbook_engine import Column, Heading, Input, Line, Proof, Schedule, Table, dollars, percent

STATION_ECC = "stations.ecc.bulk_system"
_COLUMNS = [
    Column("bulk_system", "System-Wide: Bulk Station"),
    Column("nonbulk_system", "System-Wide: Non-bulk Substation"),
    Column("bulk_local", "Expanding Areas: Bulk Station"),
    Column("nonbulk_local", "Expanding Areas: Non-bulk Substation"),
]


def station_costs(study: Study) -> Schedule:
    loaded = study.inputs.flag("load_materials_base")
    materials = "general_plant_loader * working_capital.plant_cost" if loaded else "working_capital.plant_cost"
    lines: Lines = [
        Line(
            "local_investment",
            "Investment per kW of Added Carrying Capability",
            cells=_by_station(
                bulk="=bulk_investment.cost_per_kw_carrying", nonbulk="=nonbulk_investment.cost_per_kw_carrying"
            ),
        ),
        Line(
            "expanding_share",
            "Share of Peak Load at Expanding Stations",
            cells={"bulk_system": "=peak_share.ratio", "nonbulk_system": "=nonbulk_om.expanding_share"},
            format=percent(),
            units="",
        ),
        Line(
            "fed_share",
            "Share of Load Fed from the Station Type",
            cells={"bulk_system": SHARE, "nonbulk_system": "=nonbulk_om.fed_share"},
            format=percent(),
            units="",
        ),
        Line(
            "system_investment",
            "System-Wide Investment per kW of Peak Load",
            cells=_by_area(system="=local_investment * expanding_share * fed_share", local=None),
        ),
        carrying_charge_line("stations.ecc", STATION_ECC),
        Line(
            "general_plant_loader",
            "General Plant Loader",
            "=general_plant_loader.bulk_system",
            cells={"bulk_system": Input(above=0)},
            format=FACTOR,
            units="",
        ),
        Input("plant_ag_loader", "A&G Loader, Plant Related", above=0, format=FACTOR, units=""),
        Line(
            "capital_cost",
            "Annualized Capital Cost",
            cells=_by_area(
                system="=system_investment * ecc * general_plant_loader * plant_ag_loader",
                local="=local_investment * ecc * general_plant_loader * plant_ag_loader",
            ),
            style="subtotal",
        ),
        Heading("O&M expenses"),
        Line(
            "om",
            "Annual Marginal O&M per kW of Peak Load",
            cells={
                "bulk_system": "=bulk_om.system_wide",
                "nonbulk_system": "=nonbulk_om.system_wide",
                "bulk_local": "=bulk_om.average",
                "nonbulk_local": "=nonbulk_om.average",
            },
            reference="[page:bulk_om]; [page:nonbulk_om]",
        ),
        Line(
            "nonplant_ag_loader",
            NONPLANT.label,
            "=nonplant_ag_loader.caption",
            format=FACTOR,
            units="",
            reference="[line:facilities.nonplant_ag_loader]",
        ),
        Heading("Working capital"),
        Line(
            "materials",
            MATERIALS,
            cells=_by_area(system=f"=system_investment * {materials}", local=f"=local_investment * {materials}"),
            format=dollars(3),
        ),
        Line("cash", CASH, "=om * nonplant_ag_loader * working_capital.expense_cost", format=dollars(3)),
        Line(
            "annual_cost",
            "Total Annual Marginal Station Cost",
            "=capital_cost + om * nonplant_ag_loader + materials + cash",
            units="$ per kW-year",
            style="total",
        ),
    ]
    return Schedule(
        "stations",
        f"Annual Marginal Station Costs, {study.planning_period}",
        page="Table A.1.1",
        sheet="A.1.1 Stations",
        units=f"{study.dollars} per kW",
        format=dollars(2),
        lines=[Table(_COLUMNS, lines), Table([Column("caption", "All Stations")], [NONPLANT], printed=False)],
        notes=[
            "The plant-related A&G loader applies to station investment only.",
            *([] if loaded else [MATERIALS_NOTE]),
        ],
        proofs=[
            Proof(
                "multipliers",
                "Loaders and loss factors are 1 or more",
                "=MIN(general_plant_loader[:], plant_ag_loader[:], facilities.nonplant_ag_loader, "
                "tou_current.secondary_loss[:], tou_current.primary_loss[:]) >= 1",
                severity="warning",
                problem="A loader or loss factor is under 1. Enter 5% as 1.05.",
            )
        ],
    )


def _by_station(*, bulk: str, nonbulk: str) -> dict[str, str]:
    return {"bulk_system": bulk, "nonbulk_system": nonbulk, "bulk_local": bulk, "nonbulk_local": nonbulk}


def _by_area(*, system: str, local: str | None) -> dict[str, str | None]:
    return {"bulk_system": system, "nonbulk_system": system, "bulk_local": local, "nonbulk_local": local}
