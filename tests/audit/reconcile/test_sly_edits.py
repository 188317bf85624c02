"""Edits that touch no declared formula, made through real files."""

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import workbook_engine as wbe
from tests.test_released_files import FORMAT_1


@pytest.fixture(scope="module")
def tcam(tmp_path_factory):
    return wbe.build("tcam", tmp_path_factory.mktemp("sly") / "tcam.xlsx", example="2013").output


def findings_after(path, edit, tmp_path):
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(tmp_path / "edited.xlsx")
    found = wbe.check(tmp_path / "edited.xlsx").files[0].findings
    return [(each.kind, each.key) for each in found if each.kind != "no_stored_values"]


@pytest.mark.parametrize("code", ['"1.650"', ";;;", "-0.000", '0"0"'])
def test_a_format_that_misstates_the_rate(tcam, tmp_path, code):
    def edit(book):
        book["1 Summary"]["C21"].number_format = code

    assert findings_after(tcam, edit, tmp_path) == [("hidden_content", "summary.rate")]


def test_a_sheet_deleted_with_its_references_left_standing_is_one_finding(tcam, tmp_path):
    found = findings_after(tcam, lambda book: book.remove(book["6 Revenues"]), tmp_path)
    assert [kind for kind, _ in found] == ["missing_line"]


def test_1904_dates_are_an_edit_only_where_there_are_dates(tmp_path):
    def edit(book):
        book.epoch = CALENDAR_MAC_1904

    rdm = wbe.build("rdm", tmp_path / "rdm.xlsx", example="illustration-1").output
    assert ("formula_changed", None) in findings_after(rdm, edit, tmp_path)
    assert findings_after(FORMAT_1 / "tcam.xlsx", edit, tmp_path) == [("template_version", None)]
