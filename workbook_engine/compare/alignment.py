"""Which cell of one workbook is which cell of the other, and whether a formula merely followed its cells."""

from __future__ import annotations

from functools import cache, cached_property

from workbook_engine.compare.axis import Axis
from workbook_engine.compare.sheets import SheetPair, pair_sheets
from workbook_engine.compare.side import Side
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW
from workbook_engine.formula.nodes import CellRef, RangeRef
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.references import PlainReference
from workbook_engine.subject.built import Built
from workbook_engine.subject.subject import Subject


def align(old: Subject, new: Subject, *, by_method: bool = False) -> Alignment:
    """Two workbooks that were built here are matched by key, and any others by what they hold.

    `by_method` pairs the cells that play the same part instead, such as the first year of each, and uses no keys.
    """
    keys: list[dict[Address, str]] = [{}, {}]
    is_rebuilt = False
    if not by_method and old.built and new.built:
        keys = [old.built.keys, new.built.keys]
        is_rebuilt = old.built.record != new.built.record
        if is_rebuilt:
            keys = [_keys_now(old.built), _keys_now(new.built)]
        else:
            # In copies of one build, a key is lost only with its cell or its name, so the content must tell.
            shared = old.built.addresses.keys() & new.built.addresses.keys()
            keys = [{cell: key for cell, key in side.items() if key in shared} for side in keys]
    before, after = Side(old, keys[0]), Side(new, keys[1])
    return Alignment(before, after, pair_sheets(before, after, by_method), is_rebuilt)


def _keys_now(built: Built) -> dict[Address, str]:
    """A workbook of an earlier version is matched under the names that its keys have today."""
    key_now = built.history.key_now
    return {cell: key_now(key) for cell, key in built.keys.items()}


class Alignment:
    """`is_rebuilt` says that both workbooks were built here, from different inputs or templates."""

    def __init__(self, old: Side, new: Side, pairs: list[SheetPair], is_rebuilt: bool) -> None:
        self.old, self.new, self.is_rebuilt = old, new, is_rebuilt
        self.sheets = {pair.old: pair for pair in pairs}
        self._by_lower_name = {pair.old.lower(): pair for pair in pairs}
        self._reference_pairs = cache(self._pair_references)

    @cached_property
    def back(self) -> Alignment:
        return Alignment(self.new, self.old, [pair.reversed() for pair in self.sheets.values()], self.is_rebuilt)

    def image(self, address: Address) -> Address | None:
        """The cell that an old one became, or None if it was removed."""
        if key := self.old.keys.get(address):
            return self.new.addresses.get(key)
        image = self.grid_image(address)
        return None if image in self.new.keys else image

    def grid_image(self, address: Address) -> Address | None:
        """Where a cell's row and column went, whatever its key says."""
        pair = self.sheets.get(address.sheet)
        position = pair and pair.image(address.position)
        return Address.at(pair.new, position) if pair and position else None

    def stand_in(self, address: Address) -> Address | None:
        """The cell that an old one became, or else the new one that took its place, as July 2014 does July 2013's."""
        if (image := self.image(address)) or (pair := self.sheets.get(address.sheet)) is None:
            return image
        row, column = pair.rows.stand_in(address.row), pair.columns.stand_in(address.column)
        place = Address(pair.new, row, column) if row and column else None
        return None if place is None or self.back.image(place) else place

    def sheet_pair(self, reference: PlainReference, sheet: str) -> SheetPair | None:
        """The pair of the sheet to which a reference in an old formula on `sheet` points."""
        return self._by_lower_name.get((reference.scope and reference.scope.sheet) or sheet.lower())

    def is_same_formula(self, old: Formula, at: Address, new: Formula, to: Address) -> bool:
        """Whether `new` in `to` is what `old` in `at` became by rows, columns and sheets moving, and nothing else."""
        pairs = self._reference_pairs(old, at.sheet, new, to.sheet, at.position == to.position)
        for a, b, pair in pairs or ():
            was, now = a.bounds(at.row, at.column), b.bounds(to.row, to.column)
            if not (self.is_same_area(Area(pair.old, *was), Area(pair.new, *now)) if pair else was == now):
                return False
        return pairs is not None

    def is_same_area(self, old: Area, new: Area) -> bool:
        pair = self.sheets.get(old.sheet)
        if pair is None or pair.new != new.sheet:
            return False
        if self.old.keys:
            ends = [self.image(end) if end in self.old.keys else None for end in (old.first, old.last)]
            if all(ends) and (ends == [new.first, new.last] or old.size == 1):
                return ends == [new.first, new.last]
        return _is_same_span(pair.rows, old.top, old.bottom, new.top, new.bottom, MAX_ROW) and _is_same_span(
            pair.columns, old.left, old.right, new.left, new.right, MAX_COLUMN
        )

    def _pair_references(
        self, old: Formula, old_sheet: str, new: Formula, new_sheet: str, in_place: bool
    ) -> list[tuple[PlainReference, PlainReference, SheetPair | None]] | None:
        """The references that must be compared cell by cell. None if the formulas differ wherever they stand."""
        before, after = self.old.outline(old, old_sheet or None), self.new.outline(new, new_sheet or None)
        if before.form != after.form:
            return None
        pairs = []
        for a, b in zip(before.references, after.references, strict=True):
            is_linked = bool(a.scope and a.scope.book)
            if self._sheet_names(a, old_sheet, not is_linked) != _sheet_names(b, new_sheet) or _differ_in_anchors(a, b):
                return None
            pair = None if is_linked or (a.scope and a.scope.last) else self.sheet_pair(a, old_sheet)
            is_still = pair is None or (pair.is_unchanged and not self.old.keys)
            if not (is_still and in_place and _coordinates(a) == _coordinates(b)):
                pairs.append((a, b, pair))
        return pairs

    def _sheet_names(self, reference: PlainReference, sheet: str, is_own: bool) -> list[str]:
        """What the sheets that an old reference names are called now."""
        names = _sheet_names(reference, sheet)
        return [pair.new.lower() if is_own and (pair := self._by_lower_name.get(name)) else name for name in names]


def _sheet_names(reference: PlainReference, sheet: str) -> list[str]:
    scope = reference.scope
    return [name for name in (scope.sheet, scope.last) if name] if scope else [sheet.lower()]


def _coordinates(reference: PlainReference) -> object:
    return (reference.row, reference.column) if isinstance(reference, CellRef) else (reference.rows, reference.columns)


def _differ_in_anchors(a: PlainReference, b: PlainReference) -> bool:
    """Whether two references differ in their `$` signs. A whole column may be spelled with its rows or without."""
    if isinstance(a, CellRef) and isinstance(b, CellRef):
        return (a.row.absolute, a.column.absolute) != (b.row.absolute, b.column.absolute)
    if isinstance(a, RangeRef) and isinstance(b, RangeRef):
        spans = [(x, y) for x, y in ((a.rows, b.rows), (a.columns, b.columns)) if x and y]
        return any(sorted(end.absolute for end in x) != sorted(end.absolute for end in y) for x, y in spans)
    return False


def _is_same_span(axis: Axis, first: int, last: int, new_first: int, new_last: int, edge: int) -> bool:
    if first == last:
        return new_first == new_last and new_first in axis.images(first)
    if (first, last) == (new_first, new_last) == (1, edge):
        return True
    return axis.is_same_end(first, new_first, False) and (
        last == new_last == edge or axis.is_same_end(last, new_last, True)
    )
