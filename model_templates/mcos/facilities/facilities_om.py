"""Table A.2.10: O&M of primary and secondary lines, per kW of design demand."""

from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import Lines
from model_templates.mcos.shared.history import average, span, year_columns
from model_templates.mcos.shared.loaders import FACTOR
from workbook_engine import Input, Line, Schedule, Table, dollars, number


def facilities_om(study: Study) -> Schedule:
    years = study.years("facilities_om")
    history: Lines = [
        Input("secondary_expense", "Secondary O&M ($000)", format=dollars(1), units="$000"),
        Input("primary_expense", "Primary O&M ($000)", format=dollars(1), units="$000"),
        Input("secondary_mw", "Design Demand on Secondary (MW)", above=0, format=number(), units="MW"),
        Input("primary_mw", "Design Demand on Primary (MW)", above=0, format=number(), units="MW"),
        study.repeated_index("facilities_om", "bulk_om", "Labor and Materials"),
        Line(
            "secondary_per_kw",
            f"Secondary O&M per kW, {study.dollars}",
            "=secondary_expense / secondary_mw / cost_index",
        ),
        Line("primary_per_kw", f"Primary O&M per kW, {study.dollars}", "=primary_expense / primary_mw / cost_index"),
    ]
    return Schedule(
        "facilities_om",
        "Local Facilities O&M Expenses",
        page="Table A.2.10",
        sheet="A.2.10 Facilities O&M",
        units="$ per kW-year of design demand",
        format=dollars(2),
        lines=[
            Table(year_columns(years), history),
            Line(
                "primary_customer", f"O&M for a Primary Customer, {span(years)}", f"={average('primary_per_kw', years)}"
            ),
            Input("primary_uplift", "Uplift on Primary O&M for a Secondary Customer", above=0, format=FACTOR, units=""),
            Line(
                "secondary_customer",
                f"O&M for a Secondary Customer, {span(years)}",
                f"=primary_customer * primary_uplift + {average('secondary_per_kw', years)}",
                style="total",
            ),
        ],
        notes=[
            "For comparison with the uplift, the secondary loss factor at a bulk station ([page:tou_current]) is "
            "{tou_current.secondary_loss.bulk_peak / tou_current.primary_loss.bulk_peak:0.0000} times the primary."
        ],
    )
