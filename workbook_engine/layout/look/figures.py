"""Dressing a table's figures, and finding the room that they need, even before they are filled in."""

from __future__ import annotations

from collections import defaultdict

from workbook_engine.calc.results import Calculation
from workbook_engine.grid.address import Area
from workbook_engine.grid.number_format import format_value, is_date_format
from workbook_engine.layout.look import palette
from workbook_engine.layout.look.dollar_signs import dollar_formats
from workbook_engine.layout.look.draft import Draft
from workbook_engine.layout.look.text_size import figure_width
from workbook_engine.layout.placing.input_proofs import runs_of
from workbook_engine.layout.placing.plan import EXCUSED, FAILED, PASSED, WARNED, Block, PlacedCell, Plan

_SIGNALS = {PASSED: "#1E7B34", WARNED: "#B26A00", EXCUSED: "#B26A00", FAILED: "#C00000"}
_FAIR_TEXT, _WIDEST_TEXT = 130, 230
_DIGIT = 5.6
_USUAL_COLUMN, _ROOM_TO_FILL_IN = 62, 92
_LONGEST_DATE = 37_163.0  # in September


class Figures:
    def __init__(self, plan: Plan, calculation: Calculation) -> None:
        self._value = calculation.value
        self._empty = {cell.address for cell in plan.cells.values() if cell.required and self._is_empty(cell)}
        self._unknown = calculation.downstream(self._empty) if self._empty else set()
        # Until the inputs are in, the figures of the same kind that are known show how large the others will be.
        self._largest: dict[tuple[str, str], float] = defaultdict(float)
        for cell in plan.cells.values() if self._empty else ():
            if isinstance(value := self._value(cell.address), float):
                self._largest[cell.units, cell.format] = max(self._largest[cell.units, cell.format], abs(value))

    def dress(self, draft: Draft, block: Block) -> None:
        signed = dollar_formats(block)
        largest: dict[tuple[int, str, bool], float] = {}
        for cell in block.cells:
            value, (_, row, column) = self._value(cell.address), cell.address
            style = palette.figure(cell)._replace(number_format=signed.get(cell, cell.format))
            if row == block.rows[0].row:  # there is nothing above it to rule off
                style = style._replace(rule_above=False)
            if isinstance(value, str):
                style = style._replace(align="right", wrap=True)
                draft.wrap(row, column, value, style, _FAIR_TEXT, _WIDEST_TEXT)
                if value in _SIGNALS or cell.key == "cover.master_check":
                    draft.look.signals.append((Area.of(cell.address), _SIGNALS))
                    draft.need(column, figure_width(EXCUSED))
            elif cell.address in self._unknown or value is None:
                value = self._likely(cell)
                draft.need(column, 0, most=_ROOM_TO_FILL_IN)
            if isinstance(value, float):
                kind = column, style.number_format, value < 0
                largest[kind] = max(largest.get(kind, value), value, key=abs)
            draft.look.styles[cell.address.position] = style
        for (column, number_format, _), figure in largest.items():
            width = figure_width(format_value(figure, number_format))
            draft.need(column, width + _DIGIT / 2, width + _DIGIT, max(_USUAL_COLUMN, width + 2 * _DIGIT))
        empty = [cell for cell in block.cells if cell.address in self._empty]
        draft.look.to_fill += [Area.between(run[0].address, run[-1].address) for run in runs_of(empty)]

    def _is_empty(self, cell: PlacedCell) -> bool:
        return self._value(cell.address) is None

    def _likely(self, cell: PlacedCell) -> float:
        """A figure as wide as this cell's is likely to be."""
        if is_date_format(cell.format):
            return _LONGEST_DATE
        if "%" in cell.format:
            return -1.0
        if not cell.required and cell.role == "input":
            return 0.0
        if ".000" in cell.format:
            usual = 1e2
        elif " per " in f"{cell.units} {cell.full_label}".lower() and ".0" in cell.format:
            return -1e3
        elif "thousand" in cell.units.lower():
            usual = 1e5
        elif ".0" in cell.format or "MWh" in cell.units:
            usual = 1e6
        else:
            usual = 1e9
        return -max(usual, self._largest[cell.units, cell.format])
