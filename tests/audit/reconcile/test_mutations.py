"""Seeded single edits to every example: each is reported once, with the right kind and key, and nothing else is."""

import random
from collections import Counter
from functools import cache

import openpyxl
import pytest

from tests.support.editing import ONE_OF_EACH, Editor, alarms, example
from workbook_engine.api.check import check
from workbook_engine.audit.check import CheckSettings, check_subject
from workbook_engine.formula.nodes import Binary, Call, CellRef, Coord, RangeRef, transform, walk
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Area

EDIT_KINDS = {
    "hardcode",
    "formula_changed",
    "missing_line",
    "missing_input",
    "text_number",
    "added_line",
    "input_changed",
}


def is_formula(editor, cell):
    return cell.role == "derived"


def is_figure(editor, cell):
    return cell.role == "derived" and isinstance(editor.book.value(cell.address), float)


def is_amount(editor, cell):
    return cell.required and isinstance(editor.book.value(cell.address), float) and cell.content.kind == "number"


def nodes(editor, cell, kind):
    formula = editor.book.formula(cell.address)
    return [node for node in walk(formula.tree) if isinstance(node, kind)] if formula else []


def summed_range(editor, cell):
    """The cells of a total that is just a SUM of one row or column of its own table."""
    tree = editor.book.formula(cell.address).tree if cell.role == "derived" else None
    if not (isinstance(tree, Call) and tree.name == "SUM" and len(tree.arguments) == 1):
        return None
    reference = tree.arguments[0]
    if not isinstance(reference, RangeRef) or reference.scope:
        return None
    area = Area(cell.address.sheet, *reference.bounds(cell.address.row, cell.address.column))
    in_line = area.left == area.right == cell.address.column or area.top == area.bottom == cell.address.row
    return area if in_line and area.size > 1 else None


def replace_once(editor, cell, old, new):
    pending = [new]
    tree = transform(
        editor.book.formula(cell.address).tree, lambda node: pending.pop() if pending and node == old else node
    )
    editor.put(cell.address, Formula(tree))


def nudged(coordinate, steps):
    return Coord(coordinate.number + steps, coordinate.absolute)


def paste_todays_value(editor, cell):
    editor.put(cell.key, editor.book.value(cell.address))


def type_another_value(editor, cell):
    editor.put(cell.key, editor.book.value(cell.address) * 1.1 + 3)


def type_a_value_as_a_formula(editor, cell):
    editor.put(cell.key, "=1200+34")


def add_a_plug(editor, cell):
    editor.put(cell.key, f"=({editor.text(cell.key)[1:]})+25")


def multiply_by_one(editor, cell):
    editor.put(cell.key, f"=({editor.text(cell.key)[1:]})*1")


def refer_to_the_next_row(editor, cell):
    old = nodes(editor, cell, CellRef)[0]
    replace_once(editor, cell, old, CellRef(nudged(old.row, 1), old.column, old.scope))


def swap_an_operator(editor, cell):
    old = arithmetic(editor, cell)[0]
    replace_once(editor, cell, old, Binary({"+": "-", "-": "+", "*": "/", "/": "*"}[old.operator], old.left, old.right))


def arithmetic(editor, cell):
    return [node for node in nodes(editor, cell, Binary) if node.operator in ("+", "-", "*", "/")]


def shorten_a_sum(editor, cell):
    area = summed_range(editor, cell)
    area = area._replace(top=area.top + 1) if area.height > 1 else area._replace(left=area.left + 1)
    editor.put(cell.key, f"=SUM({area})")


def clear(editor, cell):
    editor.put(cell.key, None)


def delete_the_row(editor, cell):
    editor.delete("row", cell.key)


def starts_a_row(editor, cell):
    others = [each.address for each in cell.block.cells] if cell.block and not cell.is_setting else []
    return others and cell.address == min(each for each in others if each.row == cell.address.row)


def store_as_text(editor, cell):
    editor.put(cell.key, f"{editor.book.value(cell.address):,.6f}")


def change_the_input(editor, cell):
    editor.put(cell.key, editor.book.value(cell.address) * 0.999)


def insert_an_amount(editor, cell, offset):
    area = summed_range(editor, cell)
    editor.put(editor.insert("row" if area.height > 1 else "column", area.last, offset), 125.5)


def can_take_a_line(editor, cell):
    """Even an empty line breaks the formulas that count their way along a range, which are then rightly blamed."""
    return summed_range(editor, cell) and cell.address.sheet not in sheets_counted_along(editor.plan)


@cache
def sheets_counted_along(plan):
    sheets = set()
    for name, sheet in plan.book.sheets.items():
        for formula in set(sheet.formulas.values()):
            for call in walk(formula.tree):
                if isinstance(call, Call) and call.name in ("SUMPRODUCT", "INDEX", "SUMIF", "SUMIFS", "MATCH", "NPV"):
                    ranges = [node for node in walk(call) if isinstance(node, RangeRef)]
                    sheets |= {node.scope.sheet if node.scope else name for node in ranges}
    return sheets


# Each: the edit, the cells that it suits, and the kind of finding that it must give.
IN_PLACE = [
    (paste_todays_value, is_formula, "hardcode"),
    (type_another_value, is_figure, "hardcode"),
    (type_a_value_as_a_formula, lambda e, c: is_figure(e, c) and nodes(e, c, CellRef), "hardcode"),
    (add_a_plug, lambda e, c: is_figure(e, c) and nodes(e, c, CellRef), "formula_changed"),
    (multiply_by_one, lambda e, c: is_figure(e, c) and nodes(e, c, CellRef), "formula_changed"),
    (refer_to_the_next_row, lambda e, c: nodes(e, c, CellRef), "formula_changed"),
    (swap_an_operator, lambda e, c: arithmetic(e, c) and nodes(e, c, CellRef), "formula_changed"),
    (shorten_a_sum, summed_range, "formula_changed"),
    (clear, is_formula, "missing_line"),
    (clear, is_amount, "missing_input"),
    (store_as_text, is_amount, "text_number"),
    (change_the_input, lambda e, c: is_amount(e, c) and e.book.value(c.address), "input_changed"),
]
STRUCTURAL = [
    (delete_the_row, starts_a_row, "missing_line"),
    (lambda e, c: insert_an_amount(e, c, 0), can_take_a_line, "added_line"),
    (lambda e, c: insert_an_amount(e, c, 1), can_take_a_line, "added_line"),
]


def chosen(subject, mutations, seed):
    """Cells of bulk tables are left out, since they would crowd out all others."""
    editor, dice = Editor(subject), random.Random(seed)
    cells = [cell for cell in subject.built.plan.cells.values() if not (cell.block and cell.block.table.bulk)]
    for (edit, suits, kind), count in Counter(mutations).items():
        dice.shuffle(cells)
        suitable = (cell for cell in cells if suits(editor, cell))
        for _, cell in zip(range(count), suitable, strict=False):
            yield edit, cell, kind


def assert_blames_only(result, kind, cell, before):
    """Proofs may break and a loop may close, but no other cell is called wrong."""
    reported = [(each.kind, each.key) for each in result.findings if each.kind in EDIT_KINDS]
    assert reported == [(kind, None if kind == "added_line" else cell.key)], (cell.key, result.findings)
    allowed = {"circular", "no_stored_values"} | (
        {"check_failed"} if kind not in ("missing_input", "text_number") else set()
    )
    if any(each.kind == "circular" for each in result.findings):
        allowed.add("unverified")  # what follows the loop
    others = [alarm for alarm in alarms(result) if alarm[0] not in allowed and alarm not in before]
    assert others in ([], reported, [*reported, ("error_value", cell.key)]), (cell.key, result.findings)
    assert kind == "input_changed" or reported[0] in alarms(result)


@pytest.mark.parametrize(("template", "name"), ONE_OF_EACH)
def test_each_edit_is_blamed_on_its_own_cell(template, name):
    subject = example(template, name)
    before = alarms(check_subject(subject, CheckSettings()))
    assert {kind for kind, _ in before} <= {"check_failed"}
    kinds, a_few = Counter(), random.Random(template).sample(IN_PLACE + STRUCTURAL, 8)
    mutations = IN_PLACE * 8 + STRUCTURAL * 3 if template == "tcam" else a_few
    for edit, cell, kind in chosen(subject, mutations, f"{template} {name}"):
        edit(editor := Editor(subject), cell)
        assert_blames_only(editor.check(), kind, cell, before)
        kinds[kind] += 1
    if template == "tcam":
        assert kinds.keys() == EDIT_KINDS
        assert kinds.total() >= 100


def test_edits_saved_by_openpyxl(tmp_path):
    subject = example()
    book = openpyxl.load_workbook(subject.path)
    for edit, cell, kind in chosen(subject, IN_PLACE, "files"):
        edit(editor := Editor(subject), cell)
        target = book[cell.address.sheet][cell.address.cell]
        was = target.value
        target.value = editor.text(cell.key) if editor.book.formula(cell.address) else editor.book.value(cell.address)
        book.save(tmp_path / "edited.xlsx")
        target.value = was
        (result,) = check(tmp_path / "edited.xlsx").files
        assert_blames_only(result, kind, cell, [])
        assert alarms(result).count(("no_stored_values", None)) == 1
