"""Tables A.2.8 and A.2.9: the cost and size of single-phase and three-phase installations."""

from model_templates.mcos.scope.rate_classes import RateClass
from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import Lines
from model_templates.mcos.shared.loaders import SHARE
from workbook_engine import Column, Input, Line, Schedule, Table, dollars, number, percent

_CONSTRUCTION = [Column("ug", "Underground"), Column("oh", "Overhead")]
_GENERAL_SERVICE: Lines = [
    Input("general_per_transformer", "General Service Customers per Transformer", above=0),
    Line(
        "kva_general",
        "kVA per General Service Customer",
        "=transformer_kva / general_per_transformer",
        units="kVA",
    ),
]


def design_demand(rate_class: RateClass) -> str:
    """A formula for the kVA of transformer that a customer is given, which the study takes as kW."""
    if rate_class.three_phase:
        return "=three_phase.average_kva"
    return f"=single_phase.average_kva_{'residential' if rate_class.residential else 'general'}"


def single_phase(study: Study) -> Schedule:
    lines: Lines = [
        Input("transformer_kva", "Transformer Size (kVA)", minimum=0, format=number(1)),
        Input("residential_per_transformer", "Residential Customers per Transformer", above=0),
        Line(
            "kva_residential",
            "kVA per Residential Customer",
            "=transformer_kva / residential_per_transformer",
            units="kVA",
        ),
        *_GENERAL_SERVICE,
    ]
    averages = [
        Line(
            "average_kva_residential",
            "Average kVA per Residential Customer",
            "=SUMPRODUCT(kva_residential[:], share[:])",
            units="kVA",
        ),
        Line(
            "average_kva_general",
            "Average kVA per General Service Customer",
            "=SUMPRODUCT(kva_general[:], share[:])",
            units="kVA",
        ),
    ]
    return _installations(study, "single_phase", "Single-Phase", lines, averages, table="A.2.8")


def three_phase(study: Study) -> Schedule:
    lines: Lines = [
        Input("transformer_cost", "Transformer Cost per kVA", minimum=0, format=dollars(2)),
        Input("transformer_kva", "Transformer Size (kVA)", minimum=0, format=number(1)),
        Input("max_kva", "Largest Transformer (kVA)", minimum=0, format=number(1)),
        *_GENERAL_SERVICE,
    ]
    averages = [Line("average_kva", "Average kVA per Customer", "=SUMPRODUCT(kva_general[:], share[:])", units="kVA")]
    return _installations(study, "three_phase", "Three-Phase", lines, averages, table="A.2.9")


def _installations(study: Study, key: str, name: str, lines: Lines, averages: Lines, *, table: str) -> Schedule:
    costs: Lines = [
        Line("share", "Share of Installations", cells={"ug": SHARE, "oh": "=1 - share.ug"}, format=percent()),
        Input("gross_cost", "Gross Facilities Cost per kVA", minimum=0, format=dollars(2)),
        Input("net_cost", "Cost per kVA, after Customer Contributions", minimum=0, format=dollars(2)),
    ]
    average_cost = Line(
        "average_net_cost",
        "Average Cost per kVA, after Contributions",
        "=SUMPRODUCT(net_cost[:], share[:])",
        format=dollars(2),
        units="$ per kVA",
    )
    return Schedule(
        key,
        f"{name} Local Facilities Investment ({study.dollars})",
        page=f"Table {table}",
        sheet=f"{table} {name.capitalize()}",
        format=number(2),
        lines=[Table(_CONSTRUCTION, [*costs, *lines]), average_cost, *averages],
        notes=[
            "The marginal cost is net of customer contributions. Averages are weighted by the shares of installations."
        ],
    )
