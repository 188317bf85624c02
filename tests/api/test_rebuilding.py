"""Building again from a workbook: adding a line or a class, keeping typed sources, and naming what is left behind."""

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.command import wbe as run
from tests.test_released_files import FORMAT_1

RNS = "forecast.rns.2013-07"


@pytest.fixture(scope="module")
def tcam(tmp_path_factory):
    return wbe.build("tcam", tmp_path_factory.mktemp("built") / "tcam.xlsx", example="2013").output


def left_behind(result):
    return "\n".join(each for each in result.notices if each.startswith("Not carried over"))


def test_a_cost_line_is_added_with_empty_cells(tcam, tmp_path):
    out = tmp_path / "more.xlsx"
    assert (
        run("build", "tcam", "--inputs", tcam, "--add", "storm=Storm costs", "--like", "lns", "-o", out).exit_code == 0
    )
    storm = {key: each for key, each in wbe.values(out, "*.storm.*").items() if each.role == "input"}
    assert {each.value for each in storm.values()} == {None} and storm["forecast.storm.2013-07"].label == "Storm costs"
    assert len(storm) >= 12 + 18 + 1  # the forecast, the reconciliation, and last year's
    filled = wbe.recalc(out, tmp_path / "filled.xlsx", set=dict.fromkeys(storm, 0)).output
    assert wbe.check(filled) and wbe.values(filled, "summary.rate")["summary.rate"].value == 1.714


def test_a_line_like_a_credit_is_a_credit(tmp_path):
    result = wbe.build("tcam", tmp_path / "out.xlsx", example="2013", add={"refunds": ""}, like="revenue_credits")
    zeros = dict.fromkeys(result.to_fill, 0)
    before, after = (
        wbe.values(result.output, "summary.working_capital_return", set=zeros | {"forecast.refunds.2013-07": amount})
        for amount in (0, -500)
    )
    assert before == after


@pytest.mark.parametrize(
    ("template", "example", "like"),
    [
        ("rdm", "illustration-2", "rate_23"),
        ("rate-design", "2016", "general"),
    ],
)
def test_a_class_is_added(template, example, like, tmp_path):
    result = wbe.build(template, tmp_path / "out.xlsx", example=example, add={"ev": "Rate EV"}, like=like)
    assert result.to_fill and all("ev" in key.split(".") for key in result.to_fill)


def test_a_class_gets_determinants_but_not_what_else_goes_by_its_model_s_name(tmp_path):
    chosen = {"option.tariff_class": "lg"}
    out = tmp_path / "out.xlsx"
    result = wbe.build("rate-design", out, example="illustrative", set=chosen, add={"xl": ""}, like="lg")
    revenues = {f"allocation.{line}.current" for line in ("xl", "xl_b_incremental", "xl_b_base")}
    assert set(result.to_fill) == revenues | {"rate_b.xl.billing_demand", "determinants_xl.lg_demand.quantity"}


@pytest.mark.parametrize(
    ("add", "like", "said"),
    [
        ("storm", None, "--like"),
        ("storm", "rnss", "Did you mean rns"),
        ("lns", "rns", "already"),
        ("a b", "rns", "letters"),
        ("lead", "lag_days", "only one lag_days"),
    ],
)
def test_an_addition_that_cannot_be_made_is_refused(add, like, said, tmp_path):
    with pytest.raises(wbe.InputError, match=said):
        wbe.build("tcam", tmp_path / "out.xlsx", example="2013", add={add: ""}, like=like)


def test_nothing_is_said_of_an_untouched_workbook(tcam, tmp_path):
    for template, book in (("tcam", tcam), ("tcam", FORMAT_1 / "tcam.xlsx"), ("rdm", FORMAT_1 / "rdm.xlsx")):
        result = wbe.build(template, tmp_path / "out.xlsx", inputs=book, force=True)
        sources = [{key: each.source for key, each in wbe.values(path).items()} for path in (book, result.output)]
        assert left_behind(result) == ""
        assert all(sources[1].get(key, source) == source for key, source in sources[0].items())


def test_sources_are_kept_and_all_else_is_named(tcam, tmp_path):
    figure, book = wbe.values(tcam, RNS)[RNS], openpyxl.load_workbook(tcam)
    sheet = book[figure.sheet]
    cell = sheet[figure.cell]
    reference = next(each for each in reversed(sheet[cell.row]) if each.value)
    reference.value, cell.value, book.create_sheet("Workings")["A1"] = "July invoice", "=Workings!A1", 11_300
    cell.comment, sheet["B90"] = openpyxl.comments.Comment("Ask again", "Analyst"), "Draft only"
    book.save(tmp_path / "edited.xlsx")
    result = wbe.build("tcam", tmp_path / "out.xlsx", inputs=tmp_path / "edited.xlsx")
    kept = wbe.values(result.output, RNS)[RNS]
    assert (kept.value, kept.source) == (11_300, "July invoice")
    said = left_behind(result)
    assert [line.rpartition(": ")[2].rpartition("!")[2] for line in said.splitlines()] == [
        "Workings.",
        f"{figure.cell}.",
        "B90.",
        f"{figure.sheet}.",
    ]
