"""Every calculation ends, and says what it left."""

import json
import zipfile

import pytest
import xlsxwriter

import workbook_engine
from tests.support.command import wbe
from tests.support.evaluate import area, at, make_book
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.core.work import work_limit
from workbook_engine.errors import InputError
from workbook_engine.grid.workbook import DataTable, Iteration

TEN_THOUSAND = 1e-5  # in billions
REASON = "more than the limit of 10,000 operations"


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(SEQUENCE(20,20,A{row}))",
        "=REDUCE(A{row},$A$1:$A$60,LAMBDA(a,b,a+b))",
        "=SUM(MMULT(MUNIT(9)*A{row},MUNIT(9)))",
        '=LEN(TEXTJOIN("",,$A$1:$A$60&A{row}))',
        "=SUMPRODUCT(($A$1:$A$60=A{row})*$A$1:$A$60)",
        "=CORREL($A$1:$A$60,$A$1:$A$60)*A{row}+SUM(SORT($A$1:$A$60+A{row}))",
    ],
)
def test_past_the_limit_costly_formulas_are_unverified_and_cheap_ones_go_on(formula):
    costly = [formula.format(row=row) + f"+{row}" for row in range(1, 61)]
    book = make_book({"A1": list(range(60)), "B1": costly, "A99": "=SUM(A1:A3)"}, stored={"B60": 7})
    with work_limit(TEN_THOUSAND):
        calculation = calculate(book)
    assert at("B1") not in calculation.unverified
    assert REASON in calculation.unverified[at("B60")]
    assert (calculation.value(at("B60")), calculation.value(at("A99"))) == (7, 3)
    assert not calculate(book).unverified


@pytest.mark.parametrize(
    "formula",
    [
        '=LEN(PROPER(REPT("ab ",9000)))',
        '=VALUE(REPT("1",20000))',
        "=REDUCE(0,SEQUENCE(60),LAMBDA(a,b," + "+".join(["SIN(b)"] * 60) + "))",
        "=HYPGEOM.DIST(400,1000,5000,10000,TRUE)",
        "=SUM(IFERROR(RATE(360,-SEQUENCE(20),-8000),0))",
        "=DURATION(999,290000,0.05,0.05,4)",
        "=VDB(1000,1,9000,0,9000)",
        "=DSUM(A1:A60,1,A1:A60)",
        "=SUM(WORKDAY(SEQUENCE(20),3,A1:A60))",
    ],
)
def test_work_inside_one_call_is_counted(formula):
    book = make_book({"A1": list(range(60)), "B1": formula})
    with work_limit(TEN_THOUSAND):
        assert REASON in calculate(book).unverified[at("B1")]
    assert not calculate(book).unverified


def test_a_loop_that_is_cut_short_gives_no_value():
    book = make_book({"A1": ["=A1+1", "=A1*2"]}, iteration=Iteration(count_limit=1000))
    with work_limit(TEN_THOUSAND):
        unverified = calculate(book).unverified
    assert REASON in unverified[at("A1")] and REASON in unverified[at("A2")]


def test_a_data_table_keeps_the_cells_that_it_finished():
    book = make_book({"A1": 1, "D1": ["=A1*2", "=TABLE(,A1)"], "C2": list(range(1, 100))})
    book.sheets["Sheet1"].data_tables[at("D2").position] = DataTable(area("D2:D100"), None, at("A1"))
    with work_limit(TEN_THOUSAND):
        calculation = calculate(book)
    assert calculation.value(at("D4")) == 6
    assert REASON in calculation.unverified[at("D100")]


def test_what_ifs_share_one_limit():
    with work_limit(TEN_THOUSAND):
        calculation = calculate(make_book({"A1": [1, "=SUM(SEQUENCE(200,1,A1))"]}))
    trials = [calculation.what_if({at("A1"): start}) for start in range(20)]
    assert (trials[0].value(at("A2")), trials[0].is_cut_short) == (199 * 200 / 2, False)
    assert REASON in trials[-1].unverified[at("A2")] and trials[-1].is_cut_short


@pytest.fixture
def path(tmp_path):
    """It takes about 2,000 operations."""
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("S")
        sheet.write("A1", 1)
        sheet.write_formula("A2", "=SUM(_xlfn.SEQUENCE(400,1,A1))^3", None, (400 * 401 / 2) ** 3)
    return tmp_path / "book.xlsx"


def test_the_option_sets_the_limit_also_in_other_processes(path):
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("padding.bin", bytes(600_000))  # small files are never shared out
    (copy := path.with_name("copy.xlsx")).write_bytes(path.read_bytes())

    def unverified(*options):
        files = json.loads(wbe("check", path, copy, "--jobs", 2, "--json", *options).stdout)["files"]
        return [each["message"] for file in files for each in file["findings"] if each["kind"] == "unverified"]

    assert ["add --work-limit 1e-05" in message for message in unverified("--work-limit", 1e-6)] == [True, True]
    assert unverified("--work-limit", 1e-5) == unverified() == []


def test_no_command_passes_over_work_that_it_left(path):
    def run(*arguments):
        return wbe(*arguments, "--work-limit", 1e-6)

    assert "warning: unverified" not in wbe("check", path).stdout
    for result in (run("check", path, "--strict"), run("check", path, "--baseline", path, "--strict")):
        assert result.exit_code == 1 and "warning: unverified" in result.stdout
    assert "warning" in run("report", path, "-o", path.with_suffix(".html")).stdout
    assert "Raise --work-limit" in run("diff", path, path).stderr
    assert "not ranked" in run("trace", path, "S!A2").stderr


def test_solving_says_when_it_is_the_limit_that_stops_it(path):
    result = wbe("solve", path, "--target", "S!A2=9E15", "--by", "S!A1", "--work-limit", 5e-6)
    assert (result.exit_code, "Raise --work-limit" in result.stderr) == (2, True)


def test_an_open_workbook_takes_any_number_of_what_ifs(path):
    with work_limit(TEN_THOUSAND):
        book = workbook_engine.open_workbook(path)
        results = [book.values("S!A2", set={"S!A1": 0})["S!A2"].value for _ in range(20)]
    assert results == [(399 * 400 / 2) ** 3] * 20


@pytest.mark.parametrize("billions", [0, -1, float("nan"), "10"])
def test_a_limit_must_be_a_number_above_zero(billions):
    with pytest.raises(InputError, match="above 0"), work_limit(billions):
        pass
