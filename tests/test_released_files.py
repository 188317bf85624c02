"""Files made with a release work in every later one. Neither they nor checks.json are ever made again."""

import json
from collections import Counter
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

import workbook_engine as wbe
from tests.support.filings import results

FIXTURES = Path(__file__).parents[1] / "fixtures"
FORMAT_1 = FIXTURES / "format-1"
CHECKS = [
    {**check, "path": record.parent / check["workbook"]}
    for record in sorted(FIXTURES.glob("format-*/checks.json"))
    for check in json.loads(record.read_text(encoding="utf-8"))
]
FIRST_CHECKS = [check for check in CHECKS if not check["accept"]]
# The first is too large, and the second needs its overrides accepted again.
NOT_REBUILT = {"mcos-illustrative.xlsx", "tcam-overridden.xlsx"}
REBUILT = [check for check in FIRST_CHECKS if check["ok"] and check["workbook"] not in NOT_REBUILT]
# The workbooks whose method has been corrected since. A check says so, as information.
CORRECTED = set(FORMAT_1.glob("*.xlsx")) - {FORMAT_1 / "mcos.xlsx", FORMAT_1 / "mcos-2019.xlsx"}
CORRECTION = ("template_version", "info", None, None, None)
_WORKING_CAPITAL_NOTES = ["forecast.footnote_1", "recon_*.footnote_1"]  # they no longer claim a gross-up
_ROUNDING_COLUMN = "revenue_proof.*.rounding"  # it is now the tolerance of a proof
# Patterns of the keys that a rebuild from format 1 changes on purpose, by template.
MOVED = {
    "mcos": ["*.footnote_*"],  # they are worded for an exhibit
    "tcam": _WORKING_CAPITAL_NOTES,
    "tcam-filing": [*_WORKING_CAPITAL_NOTES, _ROUNDING_COLUMN],
    "rate-design": [_ROUNDING_COLUMN],
    # The right rate year, a warning of the empty annual report, and no tolerance on the exhibit.
    "rdm": ["notice.text", "cover.warnings", "factors.*.rounding"],
}


def name_of(check):
    return f"{check['path'].parent.name}/{check['accept'] or check['workbook']}"


def test_every_workbook_has_its_check_recorded():
    assert set(FIXTURES.glob("format-*/*.xlsx")) == {check["path"] for check in FIRST_CHECKS}


@pytest.mark.parametrize("then", CHECKS, ids=name_of)
def test_a_workbook_checks_as_it_did(then):
    accept = then["path"].with_name(then["accept"]) if then["accept"] else None
    (now,) = wbe.check(then["path"], accept=accept).files
    findings = [(each.kind, each.severity, each.key, each.sheet, each.cell) for each in now.findings]
    assert now.problem is None
    notes = [CORRECTION] if then["path"] in CORRECTED else []
    assert Counter(findings) == Counter([*map(tuple, then["findings"]), *notes])
    assert (now.ok, now.template) == (then["ok"], then["template"])
    assert (now.formulas, now.verified) == (then["formulas"], then["verified"])


@pytest.mark.parametrize("then", FIRST_CHECKS, ids=name_of)
def test_a_workbook_gives_the_headline_figures_that_it_did(then):
    figures = wbe.values(then["path"], *then["headlines"])
    now = {record["key"]: record["value"] for record in figures.records()}
    for key, value in then["headlines"].items():
        assert now[key] == (value if isinstance(value, str) else pytest.approx(value, rel=1e-12)), key


@pytest.mark.parametrize("then", REBUILT, ids=name_of)
def test_a_workbook_gives_its_inputs_back(then, tmp_path):
    book = then["path"]
    again = wbe.build(then["template"], tmp_path / "again.xlsx", inputs=book).output
    moved = MOVED.get(then["template"], []) if book.parent == FORMAT_1 else []
    kept = {key: value for key, value in results(book).items() if not any(fnmatchcase(key, each) for each in moved)}
    assert kept.items() <= results(again).items()


def test_an_exported_input_file_still_builds(tmp_path):
    result = wbe.build("tcam", tmp_path / "book.xlsx", inputs=FORMAT_1 / "tcam-inputs.csv")
    assert result.headlines["summary.rate"].value == 1.714
