"""Version 1 of the study, as today's with the changes undone.

Its workbooks lack the inputs that call for the newer schedules and lines, so those need no undoing. It keeps today's
expectations, which a check applies although the workbook has no live proofs of them.
"""

from dataclasses import replace

from model_templates.earlier_blocks import with_rounding_columns
from model_templates.mcos.earlier.markup_1 import with_old_markup
from model_templates.mcos.earlier.tables_1 import with_old_tables
from model_templates.mcos.earlier.words_1 import with_old_words
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import chosen_periods
from model_templates.mcos.stations import STATIONS
from workbook_engine import Inputs, Model, amended, without


def corrected_since_1(inputs: Inputs) -> str:
    said = []
    if "rate_*" in inputs:
        said.append(
            "Where a price reached its floor or cap, every rule of mark-up spread the rest by an equal percentage. "
            "Each now follows its own rule."
        )
    if inputs.table("der_output") or "der_output.*" in inputs:
        said.append("The distributed resource's output in one year was divided by the hours of another.")
    return " ".join(said)


def as_version_1(model: Model, study: Study) -> Model:
    schedules = [with_old_words(with_old_tables(with_old_markup(each), study)) for each in model.schedules]
    model = with_rounding_columns(replace(model, schedules=schedules))
    return _with_old_resource(model, study) if any(each.key == "der" for each in model.schedules) else model


def _with_old_resource(model: Model, study: Study) -> Model:
    option = chosen_periods(study.inputs, study.periods, "der_periods", "option_a")
    average = {each: f"=kwh / {option.key}.hours.bulk_{each}" for each in option.periods}
    by_kwh = " + ".join(
        f"kwh.{each} * {option.key}.secondary_per_kwh.{kind}_{each}" for each in option.periods for kind in STATIONS
    )
    links = {key: formula for key, formula in model.links.items() if not key.startswith("der.hours.")}
    model = without(replace(model, links=links), "der.hours", "der.credit*")
    model = amended(model, "der.kw", formula=None, cells=average)
    return amended(model, "proof.der_by_kwh", right=f"={by_kwh}")
