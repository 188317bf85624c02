"""Version 1 of the study, as today's with the changes undone.

Its workbooks lack the inputs that call for the newer schedules and lines, so those need no undoing. It keeps today's
expectations, which a check applies although the workbook has no live proofs of them.
"""

from dataclasses import replace

from model_templates.earlier_blocks import with_rounding_columns
from model_templates.mcos.carrying_charge.annuity import PER_DOLLAR
from model_templates.mcos.carrying_charge.revenue_requirement import year_columns, yearly_lines
from model_templates.mcos.earlier.markup_1 import with_old_markup
from model_templates.mcos.earlier.words_1 import with_old_words
from model_templates.mcos.scope.time_of_use import chosen_periods, read_periods
from model_templates.mcos.stations import STATIONS
from workbook_engine import Inputs, Line, Model, Schedule, Table, Total, amended, without

CLASSES_ACROSS_1 = 8
_ALL_YEAR = {"=1": "=MIN(month[:])", "=12": "=MAX(month[:])"}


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


def as_version_1(model: Model, inputs: Inputs) -> Model:
    schedules = [with_old_words(_with_old_tables(with_old_markup(each), inputs)) for each in model.schedules]
    model = with_rounding_columns(replace(model, schedules=schedules))
    return _with_old_resource(model, inputs) if any(each.key == "der" for each in model.schedules) else model


def _with_old_tables(schedule: Schedule, inputs: Inputs) -> Schedule:
    if schedule.key == "periods":
        return replace(
            schedule, lines=[_with_old_months(each) if isinstance(each, Table) else each for each in schedule.lines]
        )
    if schedule.key.startswith("ecc_"):
        return _with_all_years_together(schedule, inputs)
    if schedule.key in ("heat_map", "hourly_costs", "der_profile"):
        _, *workings = schedule.lines  # the grid itself was printed
        return replace(schedule, lines=workings)
    return schedule


def _with_old_months(table: Table) -> Table:
    def old(line: Line) -> Line:
        cells = {key: _ALL_YEAR.get(each, each) if isinstance(each, str) else each for key, each in line.cells.items()}
        return replace(line, cells=cells)

    return replace(table, lines=[old(line) if isinstance(line, Line) else line for line in table.lines])


def _with_all_years_together(schedule: Schedule, inputs: Inputs) -> Schedule:
    asset = schedule.key.removeprefix("ecc_")
    years = Table([*year_columns(inputs, asset), Total()], yearly_lines(inputs, asset), down=True)
    book, tax, recovery, *_ = schedule.proofs
    tax = replace(tax, left=f"=SUMPRODUCT((year[:] <= carrying_charge.life.{asset}) * tax_depreciation[:])")
    return replace(schedule, lines=[years], format=PER_DOLLAR, proofs=[book, tax, recovery])


def _with_old_resource(model: Model, inputs: Inputs) -> Model:
    option = chosen_periods(inputs, read_periods(inputs), "der_periods", "option_a")
    average = {each: f"=kwh / {option.key}.hours.bulk_{each}" for each in option.periods}
    by_kwh = " + ".join(
        f"kwh.{each} * {option.key}.secondary_per_kwh.{kind}_{each}" for each in option.periods for kind in STATIONS
    )
    links = {key: formula for key, formula in model.links.items() if not key.startswith("der.hours.")}
    model = without(replace(model, links=links), "der.hours", "der.credit*")
    model = amended(model, "der.kw", formula=None, cells=average)
    return amended(model, "proof.der_by_kwh", right=f"={by_kwh}")
