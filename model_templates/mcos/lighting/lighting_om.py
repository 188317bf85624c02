"""Table A.2.11: O&M per light."""

from dataclasses import replace

from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import Lines
from model_templates.mcos.shared.history import average, index_proof, span, year_columns
from model_templates.mcos.shared.loaders import FACTOR
from workbook_engine import Input, Line, Schedule, Table, dollars, number


def lighting_om(study: Study) -> Schedule:
    years = study.years("lighting_om")
    rebased = study.inputs.flag("rebase_lighting_index")
    indexes = [study.inputs.value(f"lighting_om.cost_index.y{year}") for year in years]
    on_base_of_one = any(isinstance(index, float) and index < 10 for index in indexes)
    # The filing divides by an index on a base of 100 as if its base were 1.00.
    slip = not rebased and not on_base_of_one
    real = "=per_light / cost_index * 100" if rebased else "=per_light / cost_index"
    history: Lines = [
        Input("expense", "Lighting O&M Expenses ($000)", format=dollars(), units="$000"),
        Input("lights", "Number of Lights", above=0, format=number(), units="lights"),
        Line("per_light", "O&M per Light", "=expense * 1000 / lights"),
        Input(
            "cost_index",
            f"Labor and Materials Cost Index ({study.year} = {'100' if rebased or slip else '1.00'})",
            above=0,
            format=FACTOR,
            units="",
        ),
        Line("per_light_real", f"O&M per Light, {study.dollars}", real),
    ]
    note = (
        "The cost index is stated on a base of 100 and is applied as stated, here and in the cost of each fixture. "
        "With the index on a base of 1.00, O&M per light is {rebased:$0.00}."
    )
    proof = index_proof(rebased=rebased)
    remedy = "Give it on a base of 100." if rebased else "To correct it, set option.rebase_lighting_index=yes."
    return Schedule(
        "lighting_om",
        "Lighting O&M Expenses",
        page="Table A.2.11",
        sheet="A.2.11 Lighting O&M",
        units="$ per light",
        format=dollars(2),
        lines=[
            Table(year_columns(years), history),
            Line("average", f"Average of {span(years)}", f"={average('per_light_real', years)}", style="total"),
            *([Line("rebased", "Memo: With the Index on a Base of 1.00", "=average * 100")] if slip else []),
        ],
        notes=[note] if slip else [],
        proofs=[replace(proof, severity="warning", problem=f"{proof.problem} {remedy}")],
    )
