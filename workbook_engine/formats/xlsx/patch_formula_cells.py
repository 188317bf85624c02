"""The quick way to store the results of formulas, which are nearly all that a recalculation changes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count

from workbook_engine.formats.xlsx.patch_cells import FORMULA, SheetEdit, opening_tag, patch_rows, stored_result
from workbook_engine.formats.xlsx.ranges import read_cell
from workbook_engine.formats.xlsx.read_cells import attributes_of
from workbook_engine.formats.xlsx.sheet_xml import SheetXml
from workbook_engine.grid.address import Position, position_of
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.patterns import lazy_pattern

# Splits rows into threes: the text up to the end of a cell's opening tag, its formula, and what it stores.
_FORMULA_AND_STORED = re.compile(rf"({FORMULA})(<v>[^<]*+</v>|.*?)(?=</c>)", re.DOTALL)
_USUAL_TAG = lazy_pattern(r'(r="\w++"(?: s="[0-9]++"|))(?: t="\w++"|)( cm="[0-9]++"|)>')


def patch_sheet(
    xml: SheetXml, edit: SheetEdit, formulas: Mapping[Position, object], rich_errors: Mapping[str, CellError]
) -> Iterator[str]:
    """The new text of the part, piece by piece, starting with its head. `formulas` are in the order of the file."""
    rows = xml.chunks()
    if edit.formula_results:
        rows = map(_FormulaCells(edit.formula_results, formulas, rich_errors).patched, rows)
    if edit.results or edit.constants:
        return iter(patch_rows(xml._replace(rows="".join(rows)), edit, rich_errors))
    return chain([xml.head], rows, [xml.tail])


class _FormulaCells:
    """Give `patched` a sheet's rows in order."""

    def __init__(
        self,
        results: Sequence[Scalar],
        formulas: Mapping[Position, object],
        rich_errors: Mapping[str, CellError],
    ) -> None:
        self._results, self._formulas, self._rich_errors = results, formulas, rich_errors
        self._in_order, self._passed = list(formulas), 0

    def patched(self, rows: str) -> str:
        pieces = _FORMULA_AND_STORED.split(rows)
        befores = pieces[:-1:3]
        for at, before, value in zip(count(0, 3), befores, self._next_results(befores)):
            # With no attribute after `r` and `s`, the tag is already that of a number.
            if type(value) is float and before[before.rindex(" ") + 1] in "rs":
                pieces[at + 2] = f"<v>{repr(value or 0).removesuffix('.0')}</v>"
            elif value is not None:
                pieces[at], pieces[at + 2] = self._retyped(before, value)
        return "".join(pieces)

    def _next_results(self, befores: list[str]) -> Sequence[Scalar]:
        """One for each <f>. They come in the order of the sheet's formulas, which saves reading each cell's name.

        Every formula has an <f>, but a few other cells have an empty one. Then the last name is not the one expected.
        """
        start, end = self._passed, self._passed + len(befores)
        if not befores or self._in_order[end - 1 : end] == [_position(befores[-1])]:
            self._passed = end
            return self._results[start:end]
        are_formulas = [_position(before) in self._formulas for before in befores]
        self._passed += sum(are_formulas)
        results = iter(self._results[start : self._passed])
        return [next(results) if is_formula else None for is_formula in are_formulas]

    def _retyped(self, before: str, value: Scalar) -> tuple[str, str]:
        """`before` with the cell's tag as `value` needs it, and what the cell is to store."""
        kind, stored = stored_result(value)
        if kind and before.endswith(kind + ">"):
            return before, stored
        start, _, tag = before.rpartition("<c ")
        if (usual := _USUAL_TAG.fullmatch(tag)) is not None:
            return f"{start}<c {usual[1]}{kind}{usual[2]}>", stored
        return start + opening_tag(attributes_of(tag), kind, value, self._rich_errors), stored


def _position(before: str) -> Position:
    return position_of(*read_cell(attributes_of(before.rpartition("<c ")[2])["r"]))
