"""Workbooks and sheets: the cells, and all else that decides what a formula gives."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from workbook_engine.formula.nodes import Node
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area, Position, position_of, row_and_column
from workbook_engine.grid.appearance import Appearance
from workbook_engine.grid.references import PlainReference
from workbook_engine.grid.values import Scalar

# Where a name of the whole workbook stands, whose references must name their sheets.
NO_SHEET = Address("", 1, 1)


class ArrayBlock(NamedTuple):
    """The cells that an array formula fills: a fixed block, or the last known spill of a `dynamic` one."""

    area: Area
    dynamic: bool = False


class DataTable(NamedTuple):
    """A what-if table. Values above `area` go into `row_input`, and those to its left into `column_input`."""

    area: Area
    row_input: Address | None
    column_input: Address | None


class Table(NamedTuple):
    """A table that structured references name. `area` includes its header and totals rows."""

    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int = 1
    totals_rows: int = 0


class DefinedName(NamedTuple):
    """`formula` is parsed as if it stood in A1. `sheet` is None for a name of the whole workbook."""

    name: str
    formula: Formula
    sheet: str | None = None
    hidden: bool = False


class Defect(NamedTuple):
    """Something in a file for which Excel would repair it. `problem` says what, and what to do."""

    problem: str
    sheet: str | None = None
    cell: Address | None = None


class Iteration(NamedTuple):
    count_limit: int = 100
    change_limit: float = 0.001


@dataclass(eq=False)
class Sheet:
    """`values` holds constants and stored results; a formula with no stored result has no entry.

    An array formula or data table stands in `formulas` at its first cell only, which also keys its block.
    """

    name: str
    values: dict[Position, Scalar] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    arrays: dict[Position, ArrayBlock] = field(default_factory=dict)
    data_tables: dict[Position, DataTable] = field(default_factory=dict)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    filtered_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Area] = field(default_factory=list)
    # Excel's "Transition formula evaluation", under which formulas follow the rules of Lotus 1-2-3.
    lotus_evaluation: bool = False

    def note_filter(self, table: Area | None = None) -> None:
        """A filter is in use, on the sheet or else on one table. Call this once the hidden rows are known.

        A file does not say why a row is hidden, and nor does Excel know: under a filter, every hidden row counts.
        """
        self.filtered_rows.update(row for row in self.hidden_rows if table is None or table.top < row <= table.bottom)

    def is_in_view(self, position: Position) -> bool:
        row, column = row_and_column(position)
        return not (self.hidden or row in self.hidden_rows or column in self.hidden_columns)

    def occupied(self, area: Area) -> list[Position]:
        """The cells of `area` that hold a value or a formula, in reading order."""
        if area.size <= len(self.values) + len(self.formulas):
            rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
            every = (position_of(row, column) for row in rows for column in columns)
            return [position for position in every if position in self.values or position in self.formulas]
        first, last = area.first.position, area.last.position
        return sorted(
            position
            for position in self.values.keys() | self.formulas.keys()
            if first <= position <= last and area.left <= row_and_column(position)[1] <= area.right
        )


@dataclass(eq=False)
class ExternalLink:
    """Another workbook, known only by the values cached for it. `book` has no sheets if there are none."""

    target: str
    book: Workbook


@dataclass(eq=False)
class Workbook:
    """`sheets` is keyed by exact name, in tab order. `names` is keyed by sheet (or None) and name in lower case."""

    sheets: dict[str, Sheet] = field(default_factory=dict)
    names: dict[tuple[str | None, str], DefinedName] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    links: list[ExternalLink] = field(default_factory=list)
    date_1904: bool = False
    manual_calculation: bool = False
    iteration: Iteration | None = None
    has_macros: bool = False
    # ".xls" or ".xlsb", for a file that is read but never written.
    binary_format: str | None = None
    # Excel for Mac has a character set of its own, for CHAR and CODE.
    from_mac: bool = False
    # LibreOffice has its own ways to store logical values and errors.
    from_libreoffice: bool = False
    # Programs that do not calculate ask Excel to do so when it opens the file.
    calculates_on_opening: bool = False
    # Whether the computer that saved it seems to read the text "1/4/22" as 1 April.
    day_first: bool = False
    # Filled only under "precision as displayed", where a cell's number format rounds its result.
    rounding_formats: dict[Address, str] = field(default_factory=dict)
    # Whether each formula's `source` is as its file spells it. Binary files do not store text.
    is_spelled_by_file: bool = False
    defects: list[Defect] = field(default_factory=list)
    appearance: Appearance = field(default_factory=Appearance)
    # A copy in which we changed cells, so that its stored results need not follow from them.
    changed_here: bool = False

    def stores_only_zeros(self) -> bool:
        """XlsxWriter, which does not calculate, stores 0 for every formula and leaves the work to Excel."""
        stores_more = (any(map(sheet.values.get, sheet.formulas)) for sheet in self.sheets.values())
        return self.calculates_on_opening and not any(stores_more)

    def add_sheet(self, name: str) -> Sheet:
        self.sheets[name] = Sheet(name)
        return self.sheets[name]

    def find_sheet(self, name: str) -> Sheet | None:
        """A sheet by name in any letter case, as a formula finds it."""
        if name in self.sheets:
            return self.sheets[name]
        return next((sheet for sheet in self.sheets.values() if sheet.name.lower() == name.lower()), None)

    def define(self, name: DefinedName) -> None:
        self.names[name.sheet, name.name.lower()] = name

    def find_name(self, name: str, sheet: str | None = None) -> DefinedName | None:
        return self.names.get((sheet, name.lower())) or self.names.get((None, name.lower()))

    def area(self, node: Node | None, at: Address) -> Area | None:
        """The cells of this workbook that a plain reference names, for a formula in `at`."""
        if not isinstance(node, PlainReference) or (node.scope and (node.scope.book or node.scope.last)):
            return None
        sheet = self.find_sheet(node.scope.sheet if node.scope and node.scope.sheet else at.sheet)
        return Area(sheet.name, *node.bounds(at.row, at.column)) if sheet else None

    def named_area(self, name: str, at: Address = NO_SHEET) -> Area | None:
        """The cells of a defined name that is a plain reference."""
        defined = self.find_name(name, at.sheet)
        return self.area(defined.formula.tree, at) if defined else None

    def value(self, address: Address) -> Scalar:
        """The constant in a cell, or its formula's stored result."""
        return self.sheets[address.sheet].values.get(address.position)

    def formula(self, address: Address) -> Formula | None:
        return self.sheets[address.sheet].formulas.get(address.position)

    def number_format(self, address: Address) -> str:
        return self.appearance.number_format(address)

    def formula_cells(self) -> Iterator[tuple[Address, Formula]]:
        for sheet in self.sheets.values():
            for position, formula in sheet.formulas.items():
                yield Address.at(sheet.name, position), formula

    def occupied(self, area: Area) -> list[Address]:
        return [Address.at(area.sheet, position) for position in self.sheets[area.sheet].occupied(area)]
