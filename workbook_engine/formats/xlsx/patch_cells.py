"""Writing new values into a sheet's XML, and leaving the rest of it as it is."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from workbook_engine.formats.xlsx.markup import escape, flag, to_codes, tree
from workbook_engine.formats.xlsx.ranges import area_text, column_span, read_area
from workbook_engine.formats.xlsx.read_cells import attributes_of
from workbook_engine.formats.xlsx.sheet_xml import SheetXml
from workbook_engine.formula.a1 import cell_name, column_number
from workbook_engine.grid.address import Area, Position, position_of, row_and_column
from workbook_engine.grid.values import CLASSIC_ERRORS, CellError, Scalar
from workbook_engine.patterns import lazy_pattern

FORMULA = r"<f\b[^>]*+>(?:(?<=/>)|[^<]*+</f>)"
_ANY_CELL = lazy_pattern(rf'<c r="([A-Z]++)[0-9]++"([^<>]*?)(?:/>|>({FORMULA})?.*?</c>)', re.DOTALL)
_CELL_START = lazy_pattern(r'<c r="\w++"(?: s="[0-9]++")?+')
_ROW = lazy_pattern(r'<row r="([0-9]++)"([^<>]*?) ?(?:/>|>(.*)</row>)', re.DOTALL)
_DIMENSION = lazy_pattern(r"""(<(?:[\w.-]+:)?dimension\s+ref=["'])([A-Z]+[0-9]+(?::[A-Z]+[0-9]+)?)(?=["'])""")


@dataclass
class SheetEdit:
    """`results` are what formulas give, and `constants` are entered, or cleared by None.

    `spills` holds the new extent of each dynamic formula whose extent has changed. `styles` turns the number of
    a cell's style into that of a new one, and leaves its content alone.

    `formula_results` is a quicker way to give results: one for each formula in the file, or None to leave it.
    """

    results: dict[Position, Scalar] = field(default_factory=dict)
    constants: dict[Position, Scalar] = field(default_factory=dict)
    spills: dict[Position, Area] = field(default_factory=dict)
    styles: Mapping[Position, Callable[[int], int]] = field(default_factory=dict)
    formula_results: Sequence[Scalar] = ()

    def __bool__(self) -> bool:
        return bool(self.results or self.constants or self.spills or self.formula_results)


def stored_result(value: Scalar) -> tuple[str, str]:
    """The type attribute and the <v> element of a result."""
    if isinstance(value, bool):
        return ' t="b"', f"<v>{value:d}</v>"
    if value == "":
        return ' t="str"', "<v></v>"
    if isinstance(value, str):
        return ' t="str"', f"<v{_spacing(value)}>{escape(to_codes(value))}</v>"
    if isinstance(value, CellError):
        # Later errors need parts of their own. Without those, Excel too stores them as #VALUE!.
        return ' t="e"', f"<v>{value if value in CLASSIC_ERRORS else CellError.VALUE}</v>"
    return "", f"<v>{repr(value or 0).removesuffix('.0')}</v>"


def opening_tag(old: Mapping[str, str], kind: str, value: Scalar, rich_errors: Mapping[str, CellError]) -> str:
    """That of a cell with the attributes `old`, once it holds `value`. Only the same rich error keeps its `vm`."""
    is_same_error = value is not None and rich_errors.get(old.get("vm", "")) is value
    kept = ("cm", "vm", "ph") if is_same_error else ("cm", "ph")
    style = f' s="{old["s"]}"' if "s" in old else ""
    marks = "".join(f' {name}="{old[name]}"' for name in kept if name in old)
    return f'<c r="{old["r"]}"{style}{kind}{marks}>'


def _spacing(text: str) -> str:
    return "" if text == text.strip() else ' xml:space="preserve"'


def patch_rows(xml: SheetXml, edit: SheetEdit, rich_errors: Mapping[str, CellError]) -> list[str]:
    """The general way, which also adds cells and rows."""
    columns: dict[int, list[int]] = defaultdict(list)
    for position in {*edit.results, *edit.constants, *edit.spills, *edit.styles}:
        row, column = row_and_column(position)
        columns[row].append(column)
    writer = _RowWriter(edit, rich_errors, _column_styles(xml))
    rows = []
    head = _widened(xml.head, columns)
    for piece in xml.rows.split("<row ")[1:]:
        text, row = f"<row {piece}", int(piece.split('"', 2)[1])
        if row in columns and (match := _ROW.match(text)):
            text = writer.row(row, match[2], match[3] or "", columns.pop(row))
        rows.append((row, text))
    rows += [(row, writer.row(row, "", "", columns[row])) for row in columns]
    return [head, *(text for _, text in sorted(rows, key=lambda pair: pair[0])), xml.tail]


def _column_styles(xml: SheetXml) -> list[tuple[range, str]]:
    styled = tree(xml.head + xml.tail).iterfind("cols/col[@style][@min][@max]")
    return [(column_span(each), each.attrib["style"]) for each in styled]


def _widened(head: str, columns: Mapping[int, list[int]]) -> str:
    """Some readers stop at the edge of <dimension>, so it must take in every new cell."""

    def widen(match: re.Match[str]) -> str:
        old = read_area("", match[2])
        rows = [old.top, old.bottom, *columns]
        every = [old.left, old.right, *(column for row in columns.values() for column in row)]
        return match[1] + area_text(Area("", min(rows), min(every), max(rows), max(every)))

    return _DIMENSION.sub(widen, head, 1)


class _RowWriter:
    def __init__(
        self, edit: SheetEdit, rich_errors: Mapping[str, CellError], column_styles: list[tuple[range, str]]
    ) -> None:
        self.edit, self.rich_errors, self.column_styles = edit, rich_errors, column_styles

    def row(self, row: int, attributes: str, content: str, columns: list[int]) -> str:
        old = {column_number(cell[1]): cell for cell in _ANY_CELL.finditer(content)}
        cells = {column: cell[0] for column, cell in old.items()}
        for column in columns:
            cell = old.get(column)
            own = dict(attributes_of(cell[2])) if cell else self._inherited_style(attributes, column)
            if restyle := self.edit.styles.get(position_of(row, column)):
                start = f'<c r="{cell_name(row, column)}" s="{restyle(int(own.get("s", 0)))}"'
                cells[column] = _CELL_START.sub(start, cell[0], count=1) if cell else f"{start}/>"
            else:
                cells[column] = self._cell(row, column, own, (cell and cell[3]) or "")
            if cell is None:
                attributes = re.sub(r' spans="[^"]*"', "", attributes)
        return f'<row r="{row}"{attributes}>{"".join(cells[column] for column in sorted(cells))}</row>'

    def _inherited_style(self, row_attributes: str, column: int) -> dict[str, str]:
        """A cell that is not in the file looks like its row, else like its column."""
        row = attributes_of(row_attributes)
        styles = [row.get("s", "")] if flag(row.get("customFormat")) else []
        styles += [style for columns, style in self.column_styles if column in columns]
        return {"s": styles[0]} if styles and styles[0].isdecimal() else {}

    def _cell(self, row: int, column: int, attributes: dict[str, str], formula: str) -> str:
        position = position_of(row, column)
        if position in self.edit.constants:
            value, formula = self.edit.constants[position], ""
        else:
            value = self.edit.results[position]
        kind, stored = stored_result(value)
        if position in self.edit.constants and isinstance(value, str):
            kind, stored = ' t="inlineStr"', f"<is><t{_spacing(value)}>{escape(to_codes(value))}</t></is>"
        elif position in self.edit.constants and value is None:
            stored = ""
        if spill := self.edit.spills.get(position):
            formula = re.sub(r' ref="[^"]*"', f' ref="{area_text(spill)}"', formula, count=1)
        tag = opening_tag(attributes | {"r": cell_name(row, column)}, kind, value, self.rich_errors)
        return f"{tag}{formula}{stored}</c>"
