"""What keeps a reader from seeing a cell of a sheet as it is."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from workbook_engine.audit.findings import Severity
from workbook_engine.audit.reconcile.template.page.disguised import disguise
from workbook_engine.audit.reconcile.template.page.legibility import (
    LOWEST_ROW,
    SMALLEST_FONT,
    fits,
    hides_text,
    is_invisible,
)
from workbook_engine.audit.reconcile.template.page.rounding import Rounding
from workbook_engine.audit.reconcile.template.places import Places
from workbook_engine.audit.reconcile.template.print_area import PrintArea
from workbook_engine.formula.a1 import column_letters
from workbook_engine.formula.nodes import CellRef
from workbook_engine.grid.address import Address, Position
from workbook_engine.grid.surface import ConditionalFormat, Ink
from workbook_engine.grid.values import Scalar
from workbook_engine.layout.placing.plan import PlacedCell

# How far across its column a cell's content is sure to stand.
_NUMBER_AT, _TEXT_AT = 0.75, 0.3


class Obstacle(NamedTuple):
    """`cause` follows "it", as in "is in a hidden row". `code` is the number format, if that is at fault."""

    cause: str
    remedy: str
    code: str = ""
    severity: Severity = "error"
    is_symptom: bool = False


class Obstacles:
    def __init__(self, places: Places, name: str) -> None:
        self._calculation, self._sheet = places.subject.calculation, places.book.sheets[name]
        self._surface, self._rounding = places.book.appearance.surface(name), Rounding(places)
        self._print_area = PrintArea(places.subject, name)
        self._rules: dict[Position, list[ConditionalFormat]] = defaultdict(list)
        for rule in self._surface.conditional_formats:
            for position in {each for area in rule.areas for each in self._sheet.occupied(area)}:
                self._rules[position].append(rule)

    def at(self, address: Address, value: Scalar, cell: PlacedCell | None, *, is_printed: bool) -> Obstacle | None:
        """The first obstacle to reading a figure, which has a declared `cell`, or a caption, which has none."""
        out_of_sight = self._hidden(address) or (self._left_off(address) if is_printed else None)
        return out_of_sight or self._covered(address, cell) or self._misdrawn(address, value, cell)

    def _hidden(self, address: Address) -> Obstacle | None:
        sheet = self._sheet
        if sheet.hidden:
            return Obstacle("is on a hidden sheet", "Unhide the sheet.")
        if address.row in sheet.filtered_rows:
            return Obstacle("is in a row that a filter leaves out", "Clear the filter.")
        if address.row in sheet.hidden_rows:
            return Obstacle("is in a hidden row", "Unhide the row, or expand its group.")
        if address.column in sheet.hidden_columns:
            return Obstacle("is in a hidden column", "Unhide the column, or expand its group.")
        return None

    def _left_off(self, address: Address) -> Obstacle | None:
        if not self._print_area.holds(address):
            areas = ", ".join(f"{area.first.cell}:{area.last.cell}" for area in self._print_area.areas)
            return Obstacle(f"is outside the print area, {areas}", "Set the print area to take in the whole page.")
        return None

    def _covered(self, address: Address, cell: PlacedCell | None) -> Obstacle | None:
        for merge in self._sheet.merges:
            if merge.top <= address.row <= merge.bottom and merge.holds(address) and address != merge.first:
                return Obstacle(f"lies under the merged cells {merge.first.cell}:{merge.last.cell}", "Unmerge them.")
        for shape in self._surface.shapes:
            across = address.column + (_NUMBER_AT if cell else _TEXT_AT)
            if shape.top < address.row + 0.5 < shape.bottom and shape.left < across < shape.right:
                return Obstacle(f'lies under the picture, chart or shape "{shape.name}"', "Move that off the figures.")
        return None

    def _misdrawn(self, address: Address, value: Scalar, cell: PlacedCell | None) -> Obstacle | None:
        ink = self._surface.inks.get(address.position)
        if ink is None:  # the file's styles could not be read
            return None
        plain = self._bad_ink(value, ink, cell)
        rules = self._rules.get(address.position)
        if rules and (plain or self._may_spoil(rules, value, ink, cell)):
            plain = self._under_conditions(rules, address, value, ink, cell)
        return plain or self._cramped(address, value, ink, cell)

    def _bad_ink(self, value: Scalar, ink: Ink, cell: PlacedCell | None) -> Obstacle | None:
        code = ink.number_format
        if cell and isinstance(value, float):
            if fault := disguise(cell, value, code, self._rounding):
                return Obstacle(f"has the number format {code}, which {fault}", "Give it back its own format.", code)
        elif hides_text(code):
            return Obstacle(f"has the number format {code}, which hides it", "Give it the format General.", code)
        if is_invisible(value, ink):
            return Obstacle("is too close in colour to its background to be read", "Change its font colour or fill.")
        if ink.size < SMALLEST_FONT:
            return Obstacle(f"is in {ink.size:g}-point type, too small to read", "Give it a larger font.")
        return None

    def _may_spoil(self, rules: list[ConditionalFormat], value: Scalar, ink: Ink, cell: PlacedCell | None) -> bool:
        """Most rules only colour a figure, and need not be calculated."""
        has_fills = len(rules) > 1 and any(rule.fill for rule in rules)
        return has_fills or any(self._bad_ink(value, rule.applied_to(ink), cell) for rule in rules)

    def _under_conditions(
        self, rules: list[ConditionalFormat], address: Address, value: Scalar, ink: Ink, cell: PlacedCell | None
    ) -> Obstacle | None:
        applying, doubtful = [], []
        for rule in rules:
            test = rule.formula.tree if rule.test else None
            result = self._calculation.evaluate(test, address) if test else None
            if test is None or (result is None and not isinstance(test, CellRef)):
                doubtful.append(rule)
            elif isinstance(result, bool | float) and result:
                applying.append(rule)
                if rule.stops:
                    break
        drawn, remedy = ink, "Change or clear the rule, under Conditional Formatting."
        for rule in reversed(applying):
            drawn = rule.applied_to(drawn)
        if found := self._bad_ink(value, drawn, cell):
            is_own = found == self._bad_ink(value, ink, cell)
            return found if is_own else found._replace(cause=f"{found.cause}, by a conditional format", remedy=remedy)
        if any(self._bad_ink(value, rule.applied_to(drawn), cell) for rule in doubtful):
            cause = "may be hidden by a conditional format whose condition wbe cannot work out"
            return Obstacle(cause, remedy, severity="warning")
        return None

    def _cramped(self, address: Address, value: Scalar, ink: Ink, cell: PlacedCell | None) -> Obstacle | None:
        surface = self._surface
        height, width = surface.height(address.row), surface.width(address.column)
        if surface.rows_grow and address.row not in surface.heights:
            height = max(height, ink.size)
        if height >= LOWEST_ROW * ink.size and fits(value, ink, width, surface):
            return None
        for merge in self._sheet.merges:
            if merge.first == address:
                height += sum(map(surface.height, range(merge.top + 1, merge.bottom + 1)))
                width = sum(map(surface.width, range(merge.left, merge.right + 1)))
        if height < LOWEST_ROW * ink.size:
            return Obstacle("is in a row too low to be read", "Make the row higher.")
        runs_on = cell is None and width > 0 and address.position + 1 not in self._sheet.values
        if fits(value, ink, width, surface) or (runs_on and isinstance(value, str)):
            return None
        cause = "shows as ####" if isinstance(value, float) else "is cut off"
        remedy = f"Widen column {column_letters(address.column)}."
        return Obstacle(f"{cause} in too narrow a column", remedy, is_symptom=isinstance(value, float))
