"""Marking a month as actual in the workbook itself."""

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.editing import Editor, alarms, example
from workbook_engine.grid.dates import to_serial
from workbook_engine.layout.placing.plan import LABEL_COLUMN

# The cell to change, a month that is not yet actual, a figure of that month, and its heading before and after.
CASES = {
    ("tcam", "2013"): (
        "actuals.through",
        (2013, 6),
        "recon_2013h1.revenues.2013-06",
        "Jun 2013\nForecast",
        "Jun 2013\nActual",
    ),
    ("rdm", "illustration-2"): (
        "actuals.through",
        (2015, 10),
        "revenue.r1_r2.2015-10",
        "Oct 2015\nEstimated",
        "Oct 2015\nActual",
    ),
    ("rate-design", "2016"): (
        "actuals.peaks_through",
        (2016, 5),
        "peak_estimated.rate_b.2016-05",
        "May 2016 (estimated)",
        "May 2016",
    ),
}


def heading_of(editor, key):
    at = editor.at(key)
    return at._replace(column=LABEL_COLUMN) if key.startswith("peak") else at._replace(row=at.row - 1)


@pytest.mark.parametrize("name", CASES)
def test_the_heading_follows_the_cell_and_the_check_accepts_it(name):
    cell, month, figure, before, after = CASES[name]
    editor = Editor(example(*name))
    assert editor.book.value(heading_of(editor, figure)) == before
    result = editor.put(cell, to_serial(*month, 1)).check()
    assert editor.book.value(heading_of(editor, figure)) == after
    assert [(each.kind, each.severity) for each in result.findings] == [("input_changed", "info")]


@pytest.mark.parametrize("name", list(CASES)[:2])
def test_a_heading_that_disagrees_with_the_cell_is_an_error(name):
    cell, month, figure, before, after = CASES[name]
    retyped, frozen = Editor(example(*name)), Editor(example(*name))
    retyped.put(heading_of(retyped, figure), after)
    frozen.put(heading_of(frozen, figure), before).put(cell, to_serial(*month, 1))
    for editor in (retyped, frozen):
        assert alarms(editor.check()) == [("mislabelled_line", figure)]


def test_a_month_outside_the_filing_fails_a_proof():
    result = Editor().put("actuals.through", to_serial(2031, 5, 1)).check()
    assert alarms(result) == [("check_failed", "proof.recon_2013h1_last_actual.result")]


@pytest.mark.parametrize(
    ("name", "carried", "not_carried"),
    [
        (("tcam", "2013"), "recon_2013h1.rns.2013-06", "recon_2013h2.rns.2013-07"),
        (("rdm", "illustration-2"), "prior_estimate.g0.2015-11", "prior_estimate.g0.2015-10"),
        (("rate-design", "2016"), "peak_actual.rate_b.2016-05", "peak_actual.rate_b.2016-06"),
    ],
)
def test_a_roll_follows_the_cell(tmp_path, name, carried, not_carried):
    cell, month, *_ = CASES[name]
    at, book = example(*name).locate(cell), openpyxl.load_workbook(example(*name).path)
    book[at.sheet][at.cell] = to_serial(*month, 1)
    book.save(tmp_path / "marked.xlsx")
    figures = wbe.values(wbe.roll(tmp_path / "marked.xlsx", tmp_path / "next.xlsx").output)
    filled = {key for key, figure in figures.items() if figure.value is not None}
    assert carried in filled and not_carried not in filled


@pytest.mark.parametrize("name", CASES)
def test_the_cell_is_not_printed(name):
    assert not example(*name).built.plan.cells[CASES[name][0]].block.printed
