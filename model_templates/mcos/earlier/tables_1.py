"""The tables of version 1, where they were arranged otherwise than today."""

from dataclasses import replace

from model_templates.mcos.carrying_charge.annuity import PER_DOLLAR
from model_templates.mcos.carrying_charge.revenue_requirement import year_columns, yearly_lines
from model_templates.mcos.customers.customer_costs import small_customer_lines
from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import stacked
from workbook_engine import Column, Inputs, Line, Schedule, Table, Total

_ALL_YEAR = {"=1": "=MIN(month[:])", "=12": "=MAX(month[:])"}


def with_old_tables(schedule: Schedule, study: Study) -> Schedule:
    if schedule.key.startswith("ecc_"):
        return _with_all_years_together(schedule, study.inputs)
    parts = list(schedule.lines)
    tables = [each for each in parts if isinstance(each, Table)]
    match schedule.key:
        case "periods":
            parts = [_with_old_months(each) if isinstance(each, Table) else each for each in parts]
        case "unit_costs":
            parts = [replace(tables[0], lines=[line for table in tables for line in table.lines])]
        case "facilities":
            groups = _by_kind(study) | {"Lighting": [each.column for each in study.classes.lighting]}
            parts[1:] = stacked(groups, tables[0].lines)
        case "customer":
            parts[1:] = stacked(_by_kind(study), small_customer_lines(study))
        case "heat_map" | "hourly_costs" | "der_profile":
            del parts[0]  # the grid itself was printed
    return replace(schedule, lines=parts)


def _by_kind(study: Study) -> dict[str, list[Column]]:
    return {
        "Residential": [each.column for each in study.classes.small if each.residential],
        "General service": [each.column for each in study.classes.small if not each.residential],
    }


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
