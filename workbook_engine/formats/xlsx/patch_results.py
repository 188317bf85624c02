"""What to patch in a workbook, so that it stores fresh results."""

from __future__ import annotations

from workbook_engine.calc.results import Calculation
from workbook_engine.formats.xlsx.patch_cells import SheetEdit
from workbook_engine.grid.address import Position
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import Sheet, Workbook


def fresh_results(calculation: Calculation, book: Workbook) -> dict[str, SheetEdit]:
    """For each sheet of `book`, what differs between it as stored and as calculated."""
    left: dict[str, set[Position]] = {name: set() for name in book.sheets}
    for address in calculation.left_as_stored:
        left[address.sheet].add(address.position)
    return {name: _edit(calculation, sheet, left[name]) for name, sheet in book.sheets.items()}


def _edit(calculation: Calculation, sheet: Sheet, left: set[Position]) -> SheetEdit:
    """`left` are the cells that keep what they store."""
    filled = calculation.filled_results(sheet.name)
    edit = SheetEdit({at: new for at, new in filled.items() if at not in left and _differ(new, sheet.values.get(at))})
    edit.formula_results = _formula_results(calculation, sheet, left)
    for position, (old_area, dynamic) in sheet.arrays.items():
        if dynamic and position not in left and (new_area := calculation.spill(old_area.first)) != old_area:
            edit.spills[position], edit.results[position] = new_area, calculation.value(old_area.first)
    if edit.spills:
        edit.constants = {at: None for at, new in filled.items() if new is None}
    return edit


def _formula_results(calculation: Calculation, sheet: Sheet, left: set[Position]) -> list[Scalar]:
    results, formulas = calculation.formula_results(sheet.name), calculation.book.sheets[sheet.name].formulas
    if left or not sheet.values.keys().isdisjoint(formulas.keys()):
        stored = sheet.values.get
        cells = zip(formulas, results, strict=True)
        results = [new if at not in left and _differ(new, stored(at)) else None for at, new in cells]
    return results if any(each is not None for each in results) else []


def _differ(new: Scalar, old: Scalar) -> bool:
    # True equals 1.0 in Python, so the types are compared too.
    return new != old or type(new) is not type(old)
