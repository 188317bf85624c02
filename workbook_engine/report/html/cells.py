"""Every sheet as the data that the page's script draws. workbook.js describes the other side."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any, Generic, Literal, TypeVar

from workbook_engine.audit.findings import Finding
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW
from workbook_engine.formula.nodes import CellRef, Coord, Node, RangeRef
from workbook_engine.formula.printer import to_words
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area, row_and_column
from workbook_engine.grid.look import SheetLook, Style
from workbook_engine.grid.number_format import format_colour, format_value, is_date_format
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import NO_SHEET, Sheet
from workbook_engine.layout.placing.plan import NUMBER_COLUMN
from workbook_engine.subject.subject import Subject
from workbook_engine.wording.values import readable

_Item = TypeVar("_Item", bound=Hashable)
_SLOT = re.compile("\0([0-9]+)\0")  # no formula holds this character, since XML cannot
_PLAIN = Style()
_ALL_ROWS = Coord(1, True), Coord(MAX_ROW, True)
_ALL_COLUMNS = Coord(1, True), Coord(MAX_COLUMN, True)


class _Numbered(Generic[_Item]):
    """Things that many cells share, sent once and named by number."""

    def __init__(self, first: _Item) -> None:
        self.numbers = {first: 0}

    def __call__(self, item: _Item) -> int:
        return self.numbers.setdefault(item, len(self.numbers))


class WorkbookData:
    """`flows` counts, for each pair of sheets, the formulas of the second that read the first."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.sheet_numbers = {name: number for number, name in enumerate(subject.book.sheets)}
        self.flows: Counter[tuple[str, str]] = Counter()
        self._styles = _Numbered(_PLAIN)
        self._labels = _Numbered("")
        self._shapes: _Numbered[Formula | None] = _Numbered(None)
        self._sheets = [
            self._sheet(sheet, subject.book.appearance.look(name)) for name, sheet in subject.book.sheets.items()
        ]

    def anchor(self, sheet: str | None, cell: str | None) -> str | None:
        """The link to a cell, if the workbook has it."""
        return f"#{self.sheet_numbers[sheet]}/{cell or 'A1'}" if sheet in self.sheet_numbers else None

    def as_json(self, findings: Sequence[Finding]) -> dict[str, object]:
        return {
            "sheets": self._sheets,
            "styles": [style._asdict() for style in self._styles.numbers],
            "labels": list(self._labels.numbers),
            "shapes": [self._words(formula) if formula else None for formula in self._shapes.numbers],
            "findings": [
                {"severity": each.severity, "kind": each.kind, "message": each.message, "cells": self._places(each)}
                for each in findings
            ],
        }

    def _places(self, finding: Finding) -> list[list[int]]:
        return [self._area(Area.of(cell)) for cell in finding.cells]

    def _area(self, area: Area) -> list[int]:
        return [self.sheet_numbers[area.sheet], *(area[1:3] if area.size == 1 else area[1:])]

    def _sheet(self, sheet: Sheet, look: SheetLook) -> dict[str, object]:
        results = self.subject.calculation.results(sheet.name)
        filled = sheet.values.keys() | sheet.formulas.keys() | results.keys()
        if self.subject.built:
            filled |= {cell.position for cell in self.subject.built.keys if cell.sheet == sheet.name}
        places = list(map(row_and_column, filled))
        rows, columns = max((row for row, _ in places), default=1), max((column for _, column in places), default=1)
        cells = []
        for position in sorted(filled | look.styles.keys()):
            address, style = Address.at(sheet.name, position), look.styles.get(position, _PLAIN)
            is_drawn = style.fill or style.rule_above or style.rule_below
            if position in filled:
                cells.append(self._cell(address, style, derived=position in sheet.formulas or position in results))
            elif is_drawn and address.row <= rows and address.column <= columns:
                cells.append([address.row, address.column, "", self._styles(style._replace(number_format=""))])
        return {
            "name": sheet.name,
            "hidden": sheet.hidden,
            "rows": rows,
            "columns": columns,
            "widths": {column: width for column, width in look.widths.items() if column <= columns},
            "hiddenRows": [row for row in sheet.hidden_rows if row <= rows],
            "hiddenColumns": [column for column in sheet.hidden_columns if column <= columns],
            "merges": [area[1:] for area in sheet.merges],
            "frozenRows": look.heading_rows,
            "frozenColumns": look.heading_columns,
            "cells": _abridged(cells),
        }

    def _cell(self, address: Address, style: Style, *, derived: bool) -> list[object]:
        subject = self.subject
        value, declared = subject.calculation.value(address), subject.declared(address)
        shown = format_value(value, style.number_format, subject.book.date_1904)
        natural: Literal["left", "center", "right"] = (
            "right" if isinstance(value, float) else "left" if isinstance(value, str) else "center"
        )
        colour = format_colour(value, style.number_format) or style.colour
        cell: list[object] = [address.row, address.column, shown, self._styles(_as_seen(style, colour, natural))]
        is_line_number = subject.built is not None and address.column == NUMBER_COLUMN
        is_input = not declared.is_setting if declared else isinstance(value, float) and not is_line_number
        if not (derived or is_input):
            return cell
        details: dict[str, object] = self._label(address)
        is_number = isinstance(value, float) and not is_date_format(style.number_format)
        if is_number and (exact := _text(value)) != shown.strip():
            details["value"] = exact
        if declared:
            details |= {
                "key": declared.key,
                "units": self._labels(declared.units),
                "source": self._labels(declared.source),
            }
        if derived:
            details |= self._formula(address, value)
        return [*cell, details]

    def _label(self, address: Address) -> dict[str, object]:
        """The two headings are sent apart, since a table has far fewer of them than it has cells."""
        declared, labels = self.subject.declared(address), self.subject.labels
        line = declared.full_label if declared else labels.row_heading(address)
        heading = "" if declared else labels.column_heading(address)
        return {"line": self._labels(line)} | (
            {"heading": self._labels(heading)} if heading and heading != line else {}
        )

    def _formula(self, address: Address, value: Scalar) -> dict[str, object]:
        calculation, book = self.subject.calculation, self.subject.book
        formula, stored = book.formula(address), book.value(address)
        areas = calculation.precedents(address)
        self.flows.update((sheet, address.sheet) for sheet in {area.sheet for area in areas} - {address.sheet})
        details: dict[str, object] = {"reads": list(map(self._area, areas)), "shape": self._shapes(formula)}
        if formula:
            details["formula"] = formula.text(address.row, address.column)
        if stored is not None and stored != value and _text(stored) != _text(value):
            details["stored"] = _text(stored)
        if address in calculation.unverified:
            details["unverified"] = self._labels(calculation.unverified[address])
        return details

    def _words(self, formula: Formula) -> list[object]:
        """A shape as pieces of text, with its references between them in relative form."""
        references: list[object] = []

        def slot(node: Node) -> str | None:
            if isinstance(node, CellRef):
                corners: Sequence[Coord] = node.row, node.column
            elif isinstance(node, RangeRef):
                rows, columns = node.rows or _ALL_ROWS, node.columns or _ALL_COLUMNS
                corners = rows[0], columns[0], rows[1], columns[1]
            else:
                return None
            scope = node.scope
            area = self.subject.book.area(node, NO_SHEET)
            if scope and not area:
                # Its address differs from cell to cell of the shape, and cannot be followed.
                sheets = " to ".join(filter(None, (scope.sheet, scope.last)))
                return f"cells of {sheets} (linked)" if scope.book else f"cells of {sheets}"
            references.append([self.sheet_numbers[area.sheet] if area else None, *corners])
            return f"\0{len(references) - 1}\0"

        pieces = _SLOT.split(to_words(formula.tree, 1, 1, slot)) if formula.tree else []
        return [references[int(piece)] if at % 2 else piece for at, piece in enumerate(pieces)]


@lru_cache(maxsize=4096)
def _as_seen(style: Style, colour: str, natural: Literal["left", "center", "right"]) -> Style:
    return style._replace(number_format="", colour=colour, align=style.align or natural)


def _abridged(cells: list[list[Any]]) -> list[list[Any]]:
    """Leaves out what a cell shares with the one before it, so that like cells read alike and pack well."""
    last_row, last_line = 0, 0
    for cell in cells:
        cell[0], last_row = cell[0] - last_row, cell[0]
        for details in cell[4:]:
            if details["line"] == last_line:
                del details["line"]
            last_line = details.get("line", last_line)
    return cells


def _text(value: Scalar) -> str:
    return readable(value, 12) if isinstance(value, float) else format_value(value, "General")
