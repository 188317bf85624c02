import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.support.books import write_book
from tests.support.command import wbe
from tests.support.editing import example
from workbook_engine.api.check import assert_passes, check
from workbook_engine.audit import batch

OWN_TEMPLATE = """
from workbook_engine import Input, Line, Model, Schedule, Template
lines = [Input("sales", "Sales", default=4), Line("double", "Double", "=sales*2")]
template = Template("own", lambda inputs: Model([Schedule("page", "Page", lines)]))
"""


def edited(path, change):
    book = openpyxl.load_workbook(example().path)
    change(book)
    book.save(path)
    return path


def typed(cell, value):
    return lambda book: book["1 Summary"].__setitem__(cell, value)


@pytest.fixture(scope="module")
def plugged(tmp_path_factory):
    return edited(tmp_path_factory.mktemp("plugged") / "plugged.xlsx", typed("C16", "='5 Costs 2013h1'!I32+800"))


@pytest.fixture
def folder(tmp_path, plugged):
    (tmp_path / "books/sub").mkdir(parents=True)
    shutil.copy(example().path, tmp_path / "books/sub/good.XLSX")
    shutil.copy(plugged, tmp_path / "books")
    for name in ("broken.xlsx", "~$plugged.xlsx", "notes.txt"):
        (tmp_path / "books" / name).write_text("not a workbook")
    return tmp_path / "books"


def test_a_clean_workbook_passes_even_strictly():
    result = wbe("check", example().path, "--strict")
    assert result.exit_code == 0
    assert result.stdout.splitlines()[0] == f"{example().path}: PASSED"
    assert "every formula of the template tcam is intact" in result.stdout


def test_the_verdict_comes_first_and_claims_no_more_than_was_verified(plugged):
    result = wbe("check", plugged)
    assert result.exit_code == 1
    assert result.stdout.startswith(f"{plugged}: FAILED with ")
    assert "error: formula_changed  '1 Summary'!C16 (summary.prior_balance)" in result.stdout
    assert "raises the TCAM rate by 0.011 cents per kWh" in " ".join(result.stdout.split())
    assert "intact" not in result.stdout
    assert "agree with their stored values" not in result.stdout


def test_json(plugged):
    data = json.loads(wbe("check", plugged, "--json").stdout)
    (file,) = data["files"]
    assert (data["ok"], file["ok"], file["file"], file["template"]) == (False, False, str(plugged), "tcam")
    assert file["formulas"] == sum(len(sheet.formulas) for sheet in example().book.sheets.values())
    finding = file["findings"][0]
    assert [finding[field] for field in ("kind", "severity", "sheet", "cell", "key")] == [
        *("formula_changed", "error", "1 Summary", "C16", "summary.prior_balance")
    ]
    assert finding["impact"] == {"summary.rate": 0.011, "summary.total_costs": 800}


def test_a_warning_fails_only_under_strict(tmp_path):
    path = edited(tmp_path / "saved.xlsx", lambda book: None)
    assert (wbe("check", path).exit_code, wbe("check", path, "--strict").exit_code) == (0, 1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_unreadable_file_does_not_hide_the_others(folder, jobs, monkeypatch):
    monkeypatch.setattr(batch, "_WORTH_SHARING", 0)
    result = wbe("check", folder, "--jobs", jobs)
    assert result.exit_code == 2
    assert result.stdout.startswith("3 workbooks: 1 failed, 1 not checked, 1 passed.")
    assert "broken.xlsx" in result.stderr


def test_patterns_skip_lock_files_and_repeats(folder):
    result = check(folder / "*plugged.xlsx", folder / "plugged.xlsx")
    assert [file.file.name for file in result.files] == ["plugged.xlsx"]
    assert not result


@pytest.mark.parametrize("name", [".", "absent.xlsx", "*.xlsx"])
def test_nothing_to_check_is_no_pass(tmp_path, name):
    result = wbe("check", example().path, tmp_path / name)
    assert result.exit_code == 2
    assert str(tmp_path) in result.stderr


def test_junit(folder, tmp_path):
    wbe("check", folder, "--junit", tmp_path / "out.xml")
    broken, plugged, good = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert (broken.get("errors"), good.get("tests"), good.get("failures")) == ("1", "1", "0")
    assert plugged.find("testcase/failure").get("type") == "formula_changed"
    assert "warning: no_stored_values" in plugged.find("testcase/system-out").text


def test_outputs_replace_nothing_without_force_and_never_a_workbook(folder, tmp_path):
    (tmp_path / "out.xml").write_text("earlier")
    assert wbe("check", example().path, "--junit", tmp_path / "out.xml").exit_code == 2
    assert (tmp_path / "out.xml").read_text() == "earlier"
    assert wbe("check", example().path, "--junit", tmp_path / "out.xml", "--force").exit_code == 0
    assert "is being read" in wbe("check", folder, "--junit", folder / "plugged.xlsx", "--force").stderr


def test_a_draft_accepts_once_it_has_reasons(tmp_path):
    path, draft = edited(tmp_path / "book.xlsx", typed("C21", 1.714)), tmp_path / "draft.csv"
    assert wbe("check", path, "--draft-accept", draft).exit_code == 1
    assert draft.read_text(encoding="utf-8-sig") == "key,formula,reason\nsummary.rate,'=1.714,\n"
    assert wbe("check", path, "--accept", draft).exit_code == 1
    draft.write_bytes(draft.read_bytes().rstrip() + b"As ordered")
    result = wbe("check", path, "--accept", draft)
    assert result.exit_code == 0
    assert "1 accepted override" in result.stdout
    assert "departs from the template" in result.stdout


def test_the_empty_inputs_of_a_new_year_do_not_flood_the_screen():
    result = wbe("check", Path(__file__).parents[2] / "fixtures" / "format-1" / "rdm-blank.xlsx")
    assert result.stdout.count("error: missing_input") == 20 and "more missing_input (error)" in result.stdout


def test_a_long_list_is_folded(tmp_path):
    def change(book):
        for (cell,) in book["5 Costs 2013h1"]["D10:D15"] + book["4 Costs 2012h2"]["D10:D15"]:
            cell.value += 1

    path = edited(tmp_path / "book.xlsx", change)
    assert "Not shown: 7 more input_changed (info)" in wbe("check", path).stdout
    assert wbe("check", path, "--all").stdout.count("info: input_changed") == 12


@pytest.mark.parametrize("damage", [lambda names: names.pop("wbe._record.2"), lambda names: names.clear()])
def test_a_damaged_record_is_an_error_and_the_file_is_checked_as_any_other(tmp_path, damage):
    path = edited(tmp_path / "book.xlsx", lambda book: damage(book.defined_names))
    (file,) = check(path).files
    assert (file.template, file.findings[0].kind, file.findings[0].severity) == (None, "not_reconciled", "error")
    assert "Method: not compared" in wbe("check", path).stdout


def test_a_template_that_is_not_installed(tmp_path):
    (tmp_path / "own.py").write_text(OWN_TEMPLATE)
    wbe("build", tmp_path / "own.py", "-o", tmp_path / "own.xlsx", "--set", "page.sales=5")
    result = wbe("check", tmp_path / "own.xlsx", "--strict")
    assert result.exit_code == 1
    assert "not installed" in " ".join(result.stdout.split())
    assert wbe("check", tmp_path / "own.xlsx", "--strict", "--template", tmp_path / "own.py").exit_code == 0


def test_any_workbook_is_checked_without_keys(tmp_path):
    (file,) = check(write_book(tmp_path / "any.xlsx", {"A1": 2, "A2": ("=A1*A1", 5)})).files
    assert [(each.kind, each.cell, each.key) for each in file.findings] == [("stale_value", "A2", None)]


def test_a_second_opinion(tmp_path):
    path = write_book(tmp_path / "any.xlsx", {"A1": 2, "A2": ("=A1*A1", 4)})
    assert wbe("check", path, "--second-opinion", "--strict").exit_code == 0


def test_a_workbooks_text_cannot_steer_the_terminal_or_break_the_xml(tmp_path):
    path = edited(tmp_path / "book.xlsx", typed("C21", "_x001B_[2J<&"))
    result = wbe("check", path, "--junit", tmp_path / "out.xml")
    assert "\\x1b[2J<&" in result.stdout
    assert "\\x1b[2J<&" in ElementTree.parse(tmp_path / "out.xml").find(".//failure").text


def test_the_assertion_for_users_tests(plugged):
    assert_passes(example().path, strict=True)
    with pytest.raises(AssertionError, match=r"summary\.prior_balance"):
        assert_passes(plugged)
