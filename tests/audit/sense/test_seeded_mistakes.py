"""Everyday mistakes in inputs, at seeded places in every template: each is caught, at the cell where it was made."""

import random
import re

import pytest

from tests.support.editing import Editor, alarms, example
from tests.support.next_year import rolled
from workbook_engine.layout.placing.plan import PASSED

EXAMPLES = [
    ("tcam", "2013"),
    ("tcam-filing", "illustrative"),
    ("rate-design", "2016"),
    ("rdm", "illustration-3"),
    ("mcos", "2019"),
]
TRIALS = 2
# The illustrative customers of the bill comparison may be of any size, and a memo enters no figure.
FREE = re.compile(r"(whole_)?bills\.|proof\.|revenue_proof\.|.*\.note_")
PERIOD = re.compile(r".*\.(\d{4}-\d\d|y\d{4})$")
# These are uneven by nature: accruals that reverse, backup service, and plans.
UNEVEN = re.compile(r".*\.(unbilled|rate_b|spend)\.")


def amounts(editor):
    cells = (cell for cell in editor.plan.cells.values() if cell.role == "input" and not cell.is_setting)
    numbers = (cell for cell in cells if cell.content.kind == "number" and not FREE.match(cell.key))
    return [cell for cell in numbers if editor.book.value(cell.address)]


def line_of(editor, cell):
    return [each for each in amounts(editor) if each.page is cell.page and each.line.key == cell.line.key]


def scaled(editor, cells, factor):
    for cell in cells:
        editor.put(cell.key, editor.book.value(cell.address) * factor)
    return cells


def steady_periods(editor):
    periods = [cell for cell in amounts(editor) if PERIOD.match(cell.key) and not UNEVEN.match(cell.key)]
    return [cell for cell in periods if len(line_of(editor, cell)) > 2] if editor.plan.expectations else []


def cell_in_another_unit(editor, chance):
    return scaled(editor, [chance.choice(amounts(editor))], 1000)


def line_in_another_unit(editor, chance):
    return scaled(editor, line_of(editor, chance.choice(steady_periods(editor))), chance.choice([1000, 1 / 1000]))


def slipped_digit(editor, chance):
    return scaled(editor, [chance.choice(steady_periods(editor))], chance.choice([10, 1 / 10]))


def wrong_sign(editor, chance):
    return scaled(editor, [chance.choice(steady_periods(editor))], -1)


def outside_its_limits(editor, chance):
    cell = chance.choice(
        [cell for cell in amounts(editor) if (cell.content.maximum, cell.content.above) != (None, None)]
    )
    editor.put(cell.key, cell.content.above if cell.content.maximum is None else cell.content.maximum * 1.5)
    return [cell]


MISTAKES = [cell_in_another_unit, line_in_another_unit, slipped_digit, wrong_sign, outside_its_limits]


def is_caught_at(result, cells):
    keys = {cell.key for cell in cells}
    return any(key in keys for _, key in alarms(result))


def misses(mistake, trials, seed=0):
    for template, name in EXAMPLES:
        chance = random.Random(f"{seed} {template} {mistake.__name__}")
        for _ in range(trials):
            editor = Editor(example(template, name))
            cells = mistake(editor, chance)
            result = editor.check()
            assert_the_workbook_agrees(editor, result)
            if not is_caught_at(result, cells):
                yield template, cells[0].key, editor.book.value(cells[0].address), alarms(result)[:2]


def assert_the_workbook_agrees(editor, result):
    """The live proofs and the check work apart, and what Excel shows must not be at odds with the verdict."""
    shown = {editor.book.value(editor.at(proof.key)) for proof in editor.plan.proofs}
    if editor.book.value(editor.at("cover.master_check")) != PASSED:
        assert not result.ok
    elif not result.ok:
        # Only the check can tell how far a line in another unit moves the headline, or that it no longer fits.
        assert "Warning" in shown and re.search("moves a headline|shows as ####", result.findings[0].message)


def test_every_mistake_is_caught_at_its_cell():
    missed = [miss for mistake in MISTAKES for miss in misses(mistake, TRIALS)]
    assert missed == []


@pytest.mark.parametrize(("template", "name"), EXAMPLES[:-1])
def test_every_carried_value_is_locked(template, name):
    editor = rolled(template, name)
    assert [each for each in editor.check().findings if each.kind == "input_changed"] == []
    standing = re.compile(r"working_capital.allowed|bills|revenue_proof|cap|target_revenue|allocator")
    carried = [key for key in editor.original.built.record.carried if not standing.match(key)]
    changed = random.Random(template).sample(carried, 8)
    for key in changed:
        editor.put(key, editor.book.value(editor.at(key)) * 1.01 or 1)
    errors = {each.key for each in editor.check().findings if (each.kind, each.severity) == ("input_changed", "error")}
    assert errors == set(changed)


@pytest.mark.parametrize(("template", "name"), EXAMPLES)
def test_inputs_up_or_down_by_a_tenth_are_plausible(template, name):
    chance = random.Random(template)
    editor = Editor(example(template, name))
    for cell in amounts(editor):
        # A share of a whole, a month's number and the like cannot move alone.
        if cell.content.maximum is None:
            scaled(editor, [cell], chance.choice([0.9, 1.1]))
    kinds = {kind for kind, _ in alarms(editor.check())}
    assert kinds <= {"check_failed"}
    results = [key for placed in editor.plan.expectations for key in placed.proofs]
    assert {editor.book.value(editor.at(key)) for key in results} == {PASSED}
