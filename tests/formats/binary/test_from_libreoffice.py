"""Workbooks that another program saved as .xls, against the .xlsx files that they came from."""

import pytest

from tests.formats.binary.writing import at
from tests.support.books import write_book
from tests.support.command import wbe
from workbook_engine import check
from workbook_engine.formats.opening import read_workbook

CELLS = {
    "A1": "Class",
    "A2": "Rés €",
    "A3": "x" * 9_000,
    "B2": 0.0415,
    "B3": 12,
    **{f"C{row}": f"=B{row}*Rate+$B$2" for row in range(2, 9)},
    "D1": '=IF(B2>0,CHOOSE(2,"a","b"),-B3%)&A2',
    "D2": "=SUM(B:B)+SUM(A2:C3 B:B)",
    "D3": "=EOMONTH(B3+40000,1)+IFERROR(1/0,2)",
    "D4": "=SUMPRODUCT({1,2;3,4},B2:C3)",
    "D5": "=(B3-B2)",
    "D6": "=SUBTOTAL(9,'Other one'!A2:A4)",
    "E4:E5": "{=B2:B3*2}",
    "Other one!A1": "Sales",
    "Other one!A2": 1,
    "Other one!A3": 2,
    "Other one!A4": 4,
}


def prepare(book):
    first, other = book.worksheets()
    look = {"bold": True, "font_color": "#0000FF", "bg_color": "#FFFF00", "align": "right", "top": 1, "bottom": 6}
    first.write("G1", 5, book.add_format({"num_format": "0.000%", **look}))
    first.merge_range("G3:H4", "Merged", book.add_format())
    first.set_row(0, 30)
    first.write("G2", 1e9, book.add_format({"shrink": True}))
    first.set_column("G:G", 4)
    first.print_area("A1:E9")
    other.autofilter("A1:A4")
    other.filter_column("A", "x != 2")
    other.set_row(2, options={"hidden": True})
    other.hide()


@pytest.fixture(scope="module")
def pair(libreoffice, tmp_path_factory):
    path = write_book(tmp_path_factory.mktemp("pair") / "book.xlsx", CELLS, {"Rate": "=Sheet1!$B$3"}, prepare)
    return path, libreoffice.convert(path, "xls")


@pytest.fixture(scope="module")
def filing(libreoffice, tmp_path_factory):
    path = tmp_path_factory.mktemp("filing") / "tcam.xlsx"
    wbe("build", "tcam", "--example", "2013", "-o", path)
    return path, libreoffice.convert(path, "xls")


def test_formulas_and_constants_are_the_same(pair):
    original, copy = map(read_workbook, pair)
    assert {cell: repr(each.tree) for cell, each in copy.formula_cells()} == {
        cell: repr(each.tree) for cell, each in original.formula_cells()
    }
    assert len({copy.formula(at(f"C{row}", "Sheet1")) for row in range(2, 9)}) == 1
    assert [copy.value(at(cell, "Sheet1")) for cell in ("A2", "A3", "B2")] == [CELLS["A2"], CELLS["A3"], CELLS["B2"]]
    assert copy.sheets["Sheet1"].arrays == original.sheets["Sheet1"].arrays


def test_its_values_verify(pair):
    (result,) = check(pair[1]).files
    assert (result.formulas, result.verified) == (14, 14)


def test_the_look_is_the_same(pair):
    original, copy = map(read_workbook, pair)
    before, after = original.appearance.look("Sheet1"), copy.appearance.look("Sheet1")
    assert after.styles[at("G1").position] == before.styles[at("G1").position]
    assert copy.sheets["Sheet1"].merges == original.sheets["Sheet1"].merges
    assert (copy.sheets["Other one"].hidden, copy.sheets["Other one"].filtered_rows) == (True, {3})
    assert after.heights[1] == 30
    assert str(after.printed) == "Sheet1!A1:E9"


def test_what_decides_whether_a_figure_fits_is_the_same(pair):
    before, after = (read_workbook(path).appearance.surface("Sheet1") for path in pair)
    assert after.inks[at("G2").position] == before.inks[at("G2").position]
    assert after.inks[at("G2").position].shrinks_to_fit
    assert after.width(7) == pytest.approx(before.width(7), rel=0.2)


def test_a_built_workbook_still_follows_its_template(filing):
    original, copy = filing
    checked = wbe("check", copy)
    assert checked.exit_code == 0
    assert "every formula of the template tcam is intact" in checked.stdout
    assert wbe("diff", original, copy).exit_code == 0
    assert wbe("values", copy, "summary.rate").stdout == wbe("values", original, "summary.rate").stdout


def test_it_gives_inputs_to_a_build(filing, tmp_path):
    original, copy = filing
    assert wbe("build", "tcam", "--inputs", copy, "-o", tmp_path / "again.xlsx").exit_code == 0
    assert wbe("diff", original, tmp_path / "again.xlsx").exit_code == 0
