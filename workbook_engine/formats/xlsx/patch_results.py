"""What to patch in a workbook, so that it stores fresh results."""

from __future__ import annotations

from itertools import compress
from operator import eq

from workbook_engine.calc.results import Calculation
from workbook_engine.formats.xlsx.patch_cells import SheetEdit
from workbook_engine.grid.address import Position
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import Sheet, Workbook


def fresh_results(calculation: Calculation, book: Workbook) -> dict[str, SheetEdit]:
    """For each sheet of `book`, what differs between it as stored and as calculated."""
    results = calculation.gather_results()
    return {name: _edit(calculation, sheet, results[name]) for name, sheet in book.sheets.items()}


def _edit(calculation: Calculation, sheet: Sheet, results: dict[Position, Scalar]) -> SheetEdit:
    """`results` becomes the edit's own, which spares a large sheet a copy of them."""
    edit, stored = SheetEdit(results), sheet.values.get
    for position, (old_area, dynamic) in sheet.arrays.items():
        if dynamic and old_area.first not in calculation.left_as_stored:
            new_area = calculation.spill(old_area.first)
            if new_area != old_area:
                edit.spills[position] = new_area
    if edit.spills:
        edit.constants = {at: None for at, new in results.items() if new is None and at not in sheet.formulas}
    equal = compress(results, map(eq, results.values(), map(stored, results)))
    # True equals 1.0 in Python, so the types are compared too.
    kept = [at for at in equal if type(stored(at)) is type(results[at])]
    kept += [address.position for address in calculation.left_as_stored if address.sheet == sheet.name]
    for position in kept:
        if position not in edit.spills:
            results.pop(position, None)
    return edit
