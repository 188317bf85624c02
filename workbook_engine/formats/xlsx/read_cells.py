"""Reading a sheet's values and formulas. This loop is most of the time that reading takes."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from workbook_engine.formats.data_tables import add_data_table
from workbook_engine.formats.xlsx.cell_values import ValueReader
from workbook_engine.formats.xlsx.markup import flag, from_codes, string_item, tree, unescape
from workbook_engine.formats.xlsx.ranges import read_area, read_cell
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW, column_number
from workbook_engine.formula.recognizer import Recognizer
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import ROW_STRIDE, Address, Area, Position, position_of
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.grid.workbook import ArrayBlock, DataTable, Sheet
from workbook_engine.patterns import lazy_pattern

_ATTRIBUTE = lazy_pattern(r'([\w:]+)="([^"]*)"')
_PLAIN_INLINE = lazy_pattern(r'<is><t(?: xml:space="preserve")?>([^<&]*)</t></is>')
_LOST_SHARED = Formula(None, "", "it is a copy of a shared formula that the file does not hold")


@lru_cache(maxsize=4096)
def attributes_of(text: str) -> Mapping[str, str]:
    return dict(_ATTRIBUTE.findall(text))


def _is_dynamic(marks: str) -> bool:
    return bool(marks) and attributes_of(marks).get("cm", "0") != "0"


class CellReader:
    """Fills `sheet` from rows in Excel's own spelling."""

    def __init__(
        self, sheet: Sheet, values: ValueReader, recognizer: Recognizer, rich_errors: Mapping[str, CellError]
    ) -> None:
        self.sheet, self.values, self.recognizer, self.rich_errors = sheet, values, recognizer, rich_errors
        self.shared: dict[str, Formula] = {}
        self.early_copies: dict[Position, str] = {}
        self.furthest = 0

    def read(self, cells: Iterable[tuple[str, ...]]) -> None:
        """`cells` are as `split_cells` gives them."""
        values, formulas, recognize = self.sheet.values, self.sheet.formulas, self.recognizer.formula
        shared, strings, furthest = self.shared, self.values.strings, self.furthest
        row, row_start, row_digits, last_column = 0, 0, None, 0
        for _, letters, digits, kind, marks, extent, share, options, formula, text, other in cells:
            if marks and marks[-1] == "/":
                continue
            try:
                if digits != row_digits:
                    row, row_digits = int(digits), digits
                    row_start, last_column = row * ROW_STRIDE, MAX_COLUMN if 0 < row <= MAX_ROW else 0
                column = column_number(letters)
                if column > last_column:
                    raise ValueError("it is outside the sheet")
                position = row_start + column
                if position > furthest:
                    furthest = position
                elif position in values or position in formulas:
                    raise ValueError("it is in the file twice")
                if formula:
                    if "&" in formula or "_x" in formula:
                        formula = from_codes(unescape(formula))
                    formulas[position] = recognize(formula, row, column)
                    if share:
                        self._shared_formula(position, share, has_text=True, has_extent=bool(extent))
                elif share in shared:
                    formulas[position] = shared[share]
                elif share:
                    self._shared_formula(position, share, has_text=False, has_extent=bool(extent))
                if options and formula and options.startswith(f' t="array" ref="{letters}{digits}"'):
                    area = Area(self.sheet.name, row, column, row, column)
                    self.sheet.arrays[position] = ArrayBlock(area, _is_dynamic(marks))
                elif options:
                    self._special_formula(position, options, bool(formula), marks)
                if text:
                    if (not kind or kind == "n") and (number := float(text)) - number == 0:
                        values[position] = number
                    elif kind == "s" and text in strings:
                        values[position] = strings[text]
                    else:
                        self._store(position, kind or "", marks, text)
                elif other:
                    stored, opening, inline = other.partition("<is>")
                    text = stored.removesuffix("</v>").partition(">")[2]
                    self._store(position, kind or "", marks, text, opening + inline)
            except ValueError as error:
                raise ValueError(f"cell {letters}{digits}: {error}") from error
        self.furthest = furthest

    def finish(self) -> None:
        for position, number in self.early_copies.items():
            self.sheet.formulas[position] = self.shared.get(number, _LOST_SHARED)

    def _store(self, position: Position, kind: str, marks: str, text: str, inline: str = "") -> None:
        value: Scalar
        if inline:
            plain = _PLAIN_INLINE.fullmatch(inline)
            value = from_codes(plain[1]) if plain else string_item(tree(inline))
        elif marks and kind == "e" and (error := self.rich_errors.get(attributes_of(marks).get("vm", ""))):
            value = error
        else:
            value = self.values.read(kind, unescape(text) if "&" in text else text)
        if value is not None:
            self.sheet.values[position] = value

    def _shared_formula(self, position: Position, number: str, *, has_text: bool, has_extent: bool) -> None:
        formulas = self.sheet.formulas
        if has_text:
            if has_extent or number not in self.shared:
                self.shared[number] = formulas[position]
        elif number in self.shared:
            formulas[position] = self.shared[number]
        else:
            formulas[position], self.early_copies[position] = _LOST_SHARED, number

    def _special_formula(self, position: Position, attributes: str, has_text: bool, marks: str) -> None:
        sheet, options = self.sheet, attributes_of(attributes)
        kind = options.get("t")
        if kind == "shared":
            self._shared_formula(position, options.get("si", ""), has_text=has_text, has_extent="ref" in options)
        elif kind == "dataTable" or (kind == "array" and has_text):
            first = Address.at(sheet.name, position)
            area = read_area(sheet.name, options.get("ref") or first.cell)
            if position_of(area.top, area.left) != position:
                raise ValueError("its formula fills a block that starts elsewhere")
            if kind == "array":
                sheet.arrays[position] = ArrayBlock(area, _is_dynamic(marks))
            else:
                input_deleted = flag(options.get("del1")) or flag(options.get("del2"))
                add_data_table(sheet, DataTable(area, *self._table_inputs(options)), input_deleted)

    def _table_inputs(self, options: Mapping[str, str]) -> tuple[Address | None, Address | None]:
        """The row input and the column input."""
        first, second = (
            Address(self.sheet.name, *read_cell(options[name])) if options.get(name) else None for name in ("r1", "r2")
        )
        if flag(options.get("dt2D")):
            return first, second
        return (first, None) if flag(options.get("dtr")) else (None, first)
