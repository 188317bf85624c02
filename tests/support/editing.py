"""Editing a built workbook in memory as a spreadsheet would: references and defined names follow their cells."""

import re
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import workbook_engine as wbe
from workbook_engine.audit.accept.entries import read_accept_file
from workbook_engine.audit.check import CheckSettings, check_subject
from workbook_engine.calc.calculation import calculate
from workbook_engine.formula.nodes import CellRef, Coord, ErrorLiteral, RangeRef, Scope, transform
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.appearance import Appearance
from workbook_engine.grid.workbook import DefinedName
from workbook_engine.layout.record import find_cells
from workbook_engine.subject.opening import open_subject
from workbook_engine.subject.subject import Subject

_FOLDER = tempfile.TemporaryDirectory()


# For tests that would learn nothing more from a template's other examples.
ONE_OF_EACH = [
    ("tcam", "2013"),
    ("rate-design", "2009"),
    ("tcam-filing", "illustrative"),
    ("rdm", "illustration-3"),
    ("mcos", "2019"),
]


def example(template="tcam", name="2013"):
    """An example as built. It is shared, so leave it and its file unchanged."""
    return _built(template, name)


@cache
def _built(template, name):
    path = Path(_FOLDER.name, f"{template}-{name}.xlsx")
    wbe.build(template, path, example=name)
    subject = open_subject(path)
    # Hundreds of edited copies are checked against this one file's looks.
    subject.book.appearance.surface = cache(subject.book.appearance.surface)
    return subject


def alarms(result):
    """The kind and key of each error and warning."""
    return [(finding.kind, finding.key) for finding in result.findings if finding.severity != "info"]


def edits(result):
    """As `alarms`, less the proofs that an edit may well break."""
    return [alarm for alarm in alarms(result) if alarm[0] != "check_failed"]


def only(result, kind):
    (finding,) = [finding for finding in result.findings if finding.kind == kind]
    return finding


class Editor:
    """A place is a key, an Address or `Sheet!A1`. In a formula, `<key>` stands for a reference to that key's cell."""

    def __init__(self, subject=None):
        self.original = subject or example()
        self.plan, book = self.original.built.plan, self.original.book
        sheets = {
            name: replace(sheet, values=dict(sheet.values), formulas=dict(sheet.formulas), arrays={})
            for name, sheet in book.sheets.items()
        }
        self.book = replace(book, sheets=sheets, names=dict(book.names))
        self.addresses = dict(self.original.built.addresses)

    def at(self, place):
        if isinstance(place, Address):
            return place
        return self.addresses.get(place) or Subject(Path(), self.book).locate(place)

    def text(self, place):
        address = self.at(place)
        return self.book.formula(address).text(address.row, address.column)

    def put(self, place, content):
        address = self.at(place)
        sheet = self.book.sheets[address.sheet]
        sheet.formulas.pop(address.position, None)
        sheet.values.pop(address.position, None)
        if isinstance(content, str) and content.startswith("="):
            content = Formula.parse(self.spelled(content, address.sheet), address.row, address.column)
        if isinstance(content, Formula):
            sheet.formulas[address.position] = content
        elif content is not None:
            sheet.values[address.position] = float(content) if type(content) is int else content
        return self

    def spelled(self, text, sheet):
        def reference(match):
            cells = [self.at(key) for key in match[1].split(":")]
            first = cells[0].cell if cells[0].sheet == sheet else str(cells[0])
            return ":".join([first, *(cell.cell for cell in cells[1:])])

        return re.sub(r"<([a-z][\w.:-]+)>", reference, text)

    def define(self, name, text, sheet=None):
        self.book.define(DefinedName(name, Formula.parse(text, 1, 1), sheet))
        return self

    def point(self, name, place):
        address = self.at(place)
        tree = CellRef(Coord(address.row, True), Coord(address.column, True), Scope(address.sheet))
        self.book.define(DefinedName(name, Formula(tree)))
        return self

    def insert(self, axis, place, offset=0):
        """Insert a "row" or a "column" before a place. Returns the empty cell that now stands there."""
        at = self.at(place)
        index = getattr(at, axis) + offset
        self._shift(at.sheet, axis, lambda first, last: (first + (first >= index), last + (last >= index)))
        return at._replace(**{axis: index})

    def delete(self, axis, place):
        at = self.at(place)
        index = getattr(at, axis)
        self._shift(at.sheet, axis, lambda first, last: (first - (first > index), last - (last >= index)))
        return self

    def cut(self, area, corner):
        """Cut and paste. As in a spreadsheet, a range follows only if all of it is cut."""
        rows, columns = corner.row - area.top, corner.column - area.left

        def moved(other):
            if not (area.holds(other.first) and area.holds(other.last)):
                return other
            return Area(
                corner.sheet, other.top + rows, other.left + columns, other.bottom + rows, other.right + columns
            )

        self._rearrange(moved, area.sheet, last=area)
        return self

    def swap(self, one, other):
        """Swap two areas of a sheet by cut and paste."""
        spare = Address(one.sheet, 900, 1)
        parked = Area.between(spare, spare._replace(row=899 + one.height, column=one.width))
        return self.cut(one, spare).cut(other, one.first).cut(parked, other.first)

    def _shift(self, sheet, axis, shifted):
        low, high = ("top", "bottom") if axis == "row" else ("left", "right")

        def moved(area):
            if area.sheet != sheet:
                return area
            first, last = shifted(getattr(area, low), getattr(area, high))
            return area._replace(**{low: first, high: last}) if first <= last else None

        self._rearrange(moved, sheet)

    def _rearrange(self, moved, name, last=None):
        def follow(formula, old, new):
            def reference(node):
                if not isinstance(node, CellRef | RangeRef):
                    return node
                was = Area(node.scope.sheet if node.scope else old.sheet, *node.bounds(old.row, old.column))
                area = moved(was)
                if area is None:
                    return ErrorLiteral("#REF!")
                if area == was and old == new:
                    return node
                top, left, bottom, right = (Coord(edge, True) for edge in area[1:])
                scope = Scope(area.sheet) if node.scope or area.sheet != new.sheet else None
                return CellRef(top, left, scope) if was.size == 1 else RangeRef((top, bottom), (left, right), scope)

            tree = transform(formula.tree, reference)
            return formula if tree == formula.tree else Formula(tree)

        for sheet in self.book.sheets.values():
            for position, formula in sheet.formulas.items() if sheet.name != name else ():
                here = Address.at(sheet.name, position)
                sheet.formulas[position] = follow(formula, here, here)
        sheet = self.book.sheets[name]
        values, formulas, sheet.values, sheet.formulas = sheet.values, sheet.formulas, {}, {}
        cells = [Address.at(name, position) for position in values.keys() | formulas.keys()]
        for old in sorted(cells, key=lambda cell: bool(last and last.holds(cell))):
            if area := moved(Area.between(old, old)):
                formula = formulas.get(old.position)
                self.put(area.first, None)
                target = self.book.sheets[area.sheet]
                if formula:
                    target.formulas[area.first.position] = follow(formula, old, area.first)
                else:
                    target.values[area.first.position] = values[old.position]
        corner = Address(name, 1, 1)
        for key, defined in self.book.names.items():
            self.book.names[key] = defined._replace(formula=follow(defined.formula, corner, corner))
        self.addresses = find_cells(self.book, self.plan)
        self.book.appearance = Appearance()  # the file's formats are for the cells as they stood
        self.book.sheets[name].merges = []

    def subject(self):
        """The workbook as it would be saved, with fresh stored values."""
        built = replace(self.original.built, addresses=find_cells(self.book, self.plan))
        calculation = calculate(self.book)
        for name, sheet in self.book.sheets.items():
            sheet.values.update(calculation.results(name))
        subject = Subject(self.original.path, self.book, built)
        subject.calculation = calculation
        return subject

    def check(self, **options):
        accepted = read_accept_file(options.pop("accept", None))
        return check_subject(self.subject(), CheckSettings(accepted=accepted, **options))
