"""Each way of making the printed page mislead, at random places in every template: an error at the right cell."""

import random
import re
from dataclasses import replace

import pytest

from tests.support.editing import Editor, example
from workbook_engine.audit.reconcile.template.baseline import TemplateBaseline, find_edits
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.appearance import Appearance
from workbook_engine.grid.dates import MONTHS, to_serial
from workbook_engine.grid.surface import ConditionalFormat, Shape
from workbook_engine.layout.look.captions import captions

EXAMPLES = {
    "tcam": "2013",
    "tcam-filing": "illustrative",
    "rate-design": "2016",
    "rdm": "illustration-2",
    "mcos": "2019",
}
MONTH = re.compile(rf"\b({'|'.join(f'{name}|{name[:3]}' for name in MONTHS)}) (20\d\d)\b")
UNITS = {"Dollars in thousands": "Dollars", "$000": "$", "kWh": "MWh", "MWh": "kWh", "cents": "dollars"}
UNITS |= {"(Dollars)": "($000)", "(MW)": "(kW)", "kW-month": "kW-year"}


class Restyled(Appearance):
    """A file's appearance, which a test may change."""

    def __init__(self, subject):
        self.subject, self.changed = subject, {}

    def surface(self, sheet):
        return self.changed.get(sheet) or self.subject.book.appearance.surface(sheet)

    def to_change(self, sheet):
        was = self.surface(sheet)
        copies = {name: value.copy() for name, value in vars(was).items() if isinstance(value, dict | list)}
        return self.changed.setdefault(sheet, replace(was, **copies))


class Analyst(Editor):
    """Each mistake below makes one edit, and returns the cell to be blamed, or None if the template has no place."""

    def __init__(self, template, dice):
        super().__init__(example(template, EXAMPLES[template]))
        self.dice, self.book.appearance = dice, Restyled(self.original)

    def pick(self, items):
        items = list(items)
        return self.dice.choice(items) if items else None

    def figure(self, suits=lambda cell, value: True):
        values = ((cell, self.book.value(cell.address)) for cell in self.plan.cells.values() if cell.block)
        return self.pick(cell for cell, value in values if type(value) is float and value and suits(cell, value))

    def captions(self, *roles):
        pairs = ((page, caption) for page in self.plan.pages for caption in captions(page) if caption.cells)
        return [(Address(page.sheet, each.row, each.column), each) for page, each in pairs if each.role in roles]

    def restyle(self, at, **changes):
        inks = self.book.appearance.to_change(at.sheet).inks
        inks[at.position] = inks[at.position]._replace(**changes)
        return at

    def resheet(self, at, **changes):
        self.book.sheets[at.sheet] = replace(self.book.sheets[at.sheet], **changes)
        return at

    def page_edits(self):
        return TemplateBaseline(self.subject()).own_edits()


def swapping(role, together):
    def swap_two(analyst):
        found = analyst.captions(role)
        analyst.dice.shuffle(found)
        for at, one in found:
            others = [(to, other) for to, other in found if other.text != one.text and together(at, one, to, other)]
            if others:
                to, other = analyst.pick(others)
                analyst.put(at, other.text).put(to, one.text)
                return at
        return None

    return swap_two


def in_one_table(at, one, to, other):
    return one.block is other.block


def sort_the_labels(analyst):
    block = analyst.figure(lambda cell, _: len(cell.block.rows) > 4).block
    labels = [(at, each.text) for at, each in analyst.captions("label") if each.block is block]
    moved = [(at, new) for (at, old), new in zip(labels, sorted(text for _, text in labels), strict=True) if new != old]
    for at, text in moved:
        analyst.put(at, text)
    return moved[0][0] if moved else None


def swap_two_figures(analyst):
    one = analyst.figure(lambda cell, _: len(cell.block.cells) > 1)
    other = analyst.pick(cell for cell in one.block.cells if cell.full_label != one.full_label)
    analyst.swap(Area.of(one.address), Area.of(other.address))
    return other.address


def swap_two_rows_of_figures(analyst):
    one = analyst.figure(lambda cell, _: len(cell.block.rows) > 4)
    other = analyst.pick(cell for cell in one.block.cells if cell.address.row != one.address.row)
    analyst.swap(*(one.block.area._replace(top=each.address.row, bottom=each.address.row) for each in (one, other)))
    return one.address._replace(row=other.address.row)


def retyping(pattern, replacement):
    def retype(analyst):
        everything = analyst.captions("title", "units line", "table title", "group heading", "heading", "label")
        if not (found := analyst.pick(pair for pair in everything if re.search(pattern, pair[1].text))):
            return None
        at, caption = found
        analyst.put(at, re.sub(pattern, replacement, caption.text, count=1))
        return at

    return retype


def next_month(match):
    number = [name[:3] for name in MONTHS].index(match[1][:3])
    return f"{MONTHS[(number + 1) % 12]} {match[2]}"


def formatting(code, suits):
    def give_the_format(analyst):
        cell = analyst.figure(lambda cell, value: "y" not in cell.format and suits(cell, value))
        return cell and analyst.restyle(cell.address, number_format=code(cell))

    return give_the_format


def is_rounded(cell, _):
    return bool(re.fullmatch(r"=ROUND\(.*, ?[2-9]\)", str(cell.content)))


def one_place_fewer(cell):
    return "0." + "0" * (int(cell.content[-2]) - 1)


def spoiling(change):
    def spoil(analyst):
        at = analyst.figure(lambda cell, value: abs(value) >= 10).address
        change(analyst, at, analyst.book.appearance.to_change(at.sheet))
        return at

    return spoil


def print_only_above(analyst, at, _):
    analyst.define("_xlnm.Print_Area", f"='{at.sheet}'!$A$1:$Z${at.row - 1}", at.sheet)


def whiten_by_rule(_, at, surface):
    surface.conditional_formats.append(
        ConditionalFormat([Area.of(at)], f"{at.cell}<>0", colour="#ffffff", fill="#fefefe")
    )


MISTAKES = {
    "labels swapped": swapping("label", in_one_table),
    "headings swapped": swapping("heading", in_one_table),
    "group headings swapped": swapping("group heading", lambda at, one, to, other: at.sheet == to.sheet),
    "table titles swapped": swapping("table title", lambda at, one, to, other: at.sheet == to.sheet),
    "page titles swapped": swapping("title", lambda *_: True),
    "labels sorted": sort_the_labels,
    "figures swapped": swap_two_figures,
    "rows of figures swapped": swap_two_rows_of_figures,
    "month": retyping(MONTH, next_month),
    "year": retyping(r"\b20\d\d\b", lambda match: str(int(match[0]) + 1)),
    "standing": retyping(
        r"Actual|Forecast(ed)?|Estimated", lambda match: "Forecast" if match[0] == "Actual" else "Actual"
    ),
    "unit": retyping("|".join(map(re.escape, UNITS)), lambda match: UNITS[match[0]]),
    "scale": formatting(lambda _: "#,##0,", lambda _, value: abs(value) > 2),
    "sign": formatting(lambda _: "#,##0.00000;#,##0.00000", lambda _, value: value < -0.001),
    "percent added": formatting(lambda _: "0.00%", lambda cell, _: "%" not in cell.format),
    "percent dropped": formatting(lambda _: "0.0000", lambda cell, _: "%" in cell.format),
    "digits": formatting(one_place_fewer, is_rounded),
    "row hidden": spoiling(lambda analyst, at, _: analyst.resheet(at, hidden_rows={at.row})),
    "column hidden": spoiling(lambda analyst, at, _: analyst.resheet(at, hidden_columns={at.column})),
    "row low": spoiling(lambda _, at, surface: surface.heights.update({at.row: 2.0})),
    "column narrow": spoiling(lambda _, at, surface: surface.widths.update({at.column: 1.5})),
    "white": spoiling(lambda analyst, at, _: analyst.restyle(at, colour="#ffffff")),
    "tiny": spoiling(lambda analyst, at, _: analyst.restyle(at, size=2.0)),
    "conditional": spoiling(whiten_by_rule),
    "merge": spoiling(lambda analyst, at, _: analyst.resheet(at, merges=[Area.of(at)._replace(left=at.column - 1)])),
    "shape": spoiling(lambda _, at, surface: surface.shapes.append(Shape("Box", *at[1:], at.row + 1, at.column + 1))),
    "print area": spoiling(print_only_above),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_an_error_at_its_cell(mistake):
    made, missed = 0, []
    for template in EXAMPLES:
        analyst = Analyst(template, random.Random(f"{mistake} {template} 0"))
        if at := MISTAKES[mistake](analyst):
            made += 1
            errors = [edit for edit in analyst.page_edits() if edit.severity == "error"]
            if not any(at in edit.cells and edit.keys for edit in errors):
                missed.append((template, str(at), analyst.book.value(at)))
    assert made >= 3
    assert missed == []


def summed_cell(analyst):
    """The last term of a total that adds up the rows just above it."""
    for cell in analyst.dice.sample(list(analyst.plan.cells.values()), len(analyst.plan.cells)):
        formula, at = analyst.book.formula(cell.address), cell.address
        if formula and re.fullmatch(rf"=SUM\(([A-Z]+)\d+:(?:\1){at.row - 1}\)", formula.text(at.row, at.column)):
            return at
    return None


@pytest.mark.parametrize("template", ["tcam", "rate-design", "rdm"])
def test_a_row_that_its_total_leaves_out(template):
    analyst = Analyst(template, random.Random(template))
    added = analyst.insert("row", summed_cell(analyst))
    findings = find_edits(analyst.put(added, 500).subject())
    assert [(each.kind, each.severity, each.cells[0]) for each in findings] == [("added_line", "error", added)]


@pytest.mark.parametrize("template", EXAMPLES)
def test_a_typed_line_on_a_page(template):
    analyst = Analyst(template, random.Random(template))
    added = analyst.insert("row", analyst.figure(is_rounded if template != "mcos" else lambda *_: True).address)
    findings = find_edits(analyst.put(added, 0.0199).subject())
    assert [(each.kind, each.cells[0]) for each in findings if each.severity != "info"] == [("added_line", added)]


@pytest.mark.parametrize("template", EXAMPLES)
def test_a_copy_of_a_page_is_one_finding_once_it_differs(template):
    analyst = Analyst(template, random.Random(template))
    cell = analyst.figure()
    page, at = analyst.book.sheets[cell.address.sheet], cell.address._replace(sheet="For the board")
    analyst.book.sheets[at.sheet] = replace(page, name=at.sheet, values=dict(page.values), formulas=dict(page.formulas))
    assert analyst.page_edits() == []
    findings = [each for each in analyst.put(at, 123.456).check().findings if each.sheet == at.sheet]
    assert [(each.kind, each.severity) for each in findings] == [("differing_copy", "warning")]
    assert at in findings[0].cells


def respelled(text, dice):
    """The same meaning in other words."""

    def month(match):
        number, year = [name[:3] for name in MONTHS].index(match[1][:3]) + 1, match[2]
        name = MONTHS[number - 1]
        return dice.choice([f"{name} {year}", f"{name[:3]}-{year[2:]}", f"{number}/{year}", f"{year}-{number:02}"])

    text = MONTH.sub(month, text)
    for old, new in {"Dollars in thousands": "$000", "dollars per ": "$/", "Estimated": "Forecast"}.items():
        text = text.replace(old, new)
    return dice.choice(
        [f"{text} (see note 2)", f"Company {text.lower()}", text.upper(), text.replace("Total", "Sum of")]
    )


@pytest.mark.parametrize("template", EXAMPLES)
def test_rewording_everything_and_inserting_rows_and_columns_is_harmless(template):
    analyst = Analyst(template, dice := random.Random(template))
    for at, caption in analyst.captions("title", "units line", "table title", "group heading", "heading", "label"):
        if (month := MONTH.fullmatch(caption.text)) and dice.random() < 0.5:
            number = [name[:3] for name in MONTHS].index(month[1][:3]) + 1
            analyst.put(at, to_serial(int(month[2]), number, 1))
        else:
            analyst.put(at, respelled(caption.text, dice))
    assert analyst.page_edits() == []
    for key in [analyst.figure().key for _ in range(3)]:
        note = analyst.insert("row", key)._replace(column=2)
        analyst.put(note, "Agreed to the ledger in March 2031, in $").insert("column", key)
    assert analyst.page_edits() == []


@pytest.mark.parametrize("template", EXAMPLES)
def test_workings_that_borrow_a_pages_labels_are_no_copy_of_it(template):
    analyst = Analyst(template, random.Random(template))
    block = analyst.figure().block
    workings = analyst.book.add_sheet("Workings")
    for at, caption in analyst.captions("label", "heading"):
        if caption.block is block:
            workings.values[at.position] = caption.text
    workings.formulas |= {cell.address.position: Formula.parse("=1+1", 1, 1) for cell in block.cells}
    assert analyst.page_edits() == []
