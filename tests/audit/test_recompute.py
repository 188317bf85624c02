import pytest

from tests.support.evaluate import area, at, make_book, put
from workbook_engine.audit.recompute.verdict import recompute
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.functions.registry import all_functions
from workbook_engine.grid.address import Address
from workbook_engine.grid.values import CellError
from workbook_engine.grid.workbook import DataTable, Iteration

MODEL = {
    "A1": [0.05, "low"],
    "B1": [100, 200, 300, 400],
    "C1": [f"=ROUND(B{row}*$A$1,2)" for row in range(1, 5)],
    "D1": [f'=C{row}*IF($A$2="low",1,2)' for row in range(1, 5)],
    "E1": ["=SUM(D1:D4)", "=E1/SUM(B1:B4)", "=$A$1*12"],
}


def saved(cells, edits=None, **options):
    """A workbook that was calculated and saved, and then edited with no calculation."""
    book = make_book(cells, **options)
    calculation = calculate(book)
    for name, sheet in book.sheets.items():
        sheet.values.update(calculation.results(name))
    for place, content in (edits or {}).items():
        put(book, place, content)
    return book


def verdict(book, built=False):
    return recompute(calculate(book), built=built)


def summary(book):
    result = verdict(book)
    return result.verified, [(finding.kind, finding.cell) for finding in result.findings]


def test_an_untouched_workbook_is_verified():
    result = verdict(saved(MODEL))
    assert (result.formulas, result.verified, result.findings) == (11, 11, [])


@pytest.mark.parametrize("cell", ["C1", "C3", "D4", "E1", "E2", "E3"])
def test_one_changed_stored_value_is_caught_at_that_cell(cell):
    assert summary(saved(MODEL, {cell: 7})) == (10, [("stale_value", cell)])


def test_two_changed_stored_values_are_not_blamed_on_an_input_that_they_share():
    assert summary(saved(MODEL, {"C1": 7, "C3": 8})) == (9, [("stale_value", "C1"), ("stale_value", "C3")])


def test_one_stale_input_is_one_finding_that_names_it():
    result = verdict(saved(MODEL, {"A1": 0.06}))
    (finding,) = result.findings
    assert (result.verified, finding.severity, finding.cell, len(finding.related)) == (0, "error", "C1", 4)
    assert "The stored result is 5, but the formula gives 6." in finding.message
    assert "A1 was changed from 0.05" in finding.message
    assert "6 more cells downstream" in finding.message


def test_a_stale_switch_is_one_finding():
    (finding,) = verdict(saved(MODEL, {"A2": "high"})).findings
    assert finding.cell == "D1"
    assert "A2 was changed" in finding.message


@pytest.mark.parametrize(("was", "now"), [("high", "low"), (True, False), (2, 1)])
def test_a_switch_of_any_kind_is_named_once_its_old_setting_is_found(was, now):
    test = '=IF(OR($A$1="low",$A$1=FALSE,$A$1=1),10,20)'
    (finding,) = verdict(saved({"A1": was, "B1": [test, test + "*3"]}, {"A1": now})).findings
    assert "A1 was changed" in finding.message


def test_a_label_that_explains_nothing_is_not_blamed():
    cells = {"A1": "North", "B1": [["North", 5], ["South", 7]], "D1": ["=SUMIF(B1:B2,A1,C1:C2)", "=LEN(A1)"]}
    findings = verdict(saved(cells, {"D1": [123, 456]})).findings
    assert findings[0].kind == "stale_value"
    assert not any("was changed" in finding.message for finding in findings)


def test_a_stale_row_of_a_long_table_is_one_finding():
    cells = {"A1": list(range(1000)), "C1": ["=SUM(A:A)", "=AVERAGE(A:A)"]}
    assert summary(saved(cells, {"A500": 7})) == (0, [("stale_value", "C1")])


def test_two_stale_inputs_are_two_findings():
    assert summary(saved(MODEL, {"B1": 1, "B4": 4}))[1] == [
        ("stale_value", "C1"),
        ("stale_value", "C4"),
    ]


@pytest.mark.parametrize("formula", ["=A1+A2", "=SUM(A1:A2)", "=A1*1+A2", "=ROUND(A1+A2,2)"])
def test_one_cent_in_a_billion_is_caught(formula):
    book = make_book({"A1": [6e8, 4e8], "B1": formula}, stored={"B1": 1e9 + 0.01})
    assert "1,000,000,000.01" in verdict(book).findings[0].message


@pytest.mark.parametrize("formula", ["=(A1+A2-A3)*2", "=SUM(A1:A2,-A3,0)", "=IF(A1>0,ABS(A1+A2-A3),0)"])
def test_noise_left_by_cancellation_is_forgiven_but_a_cent_is_not(formula):
    cells = {"A1": [1e9 + 0.1, 0.2, 1e9 + 0.3], "B1": formula, "C1": "=B1*1E6"}
    assert summary(make_book(cells, stored={"B1": 3e-7, "C1": 0.3})) == (2, [])
    assert summary(make_book(cells, stored={"B1": 0.01, "C1": 1e4})) == (0, [("stale_value", "B1")])


def test_a_balance_left_by_large_sums_with_interest_is_allowed_their_noise():
    cells = {"A1": "=FV(2.95,13,13000,-4406.785442944962,0)"}
    assert summary(make_book(cells, stored={"A1": 333891.2300109863})) == (1, [])
    assert summary(make_book(cells, stored={"A1": 333891.3})) == (0, [("stale_value", "A1")])


@pytest.mark.parametrize(
    ("formula", "stored"),
    [
        ("=DOLLAR(1)", "£2.00"),
        ("=DOLLAR(1)", "-£1.00"),
        ("=VLOOKUP(1,{1,2},2)", CellError.REF),
        ("=IRR({-9,10})", CellError.NUM),
    ],
)
def test_a_doubt_covers_only_the_stored_result_that_it_explains(formula, stored):
    assert summary(make_book({"A1": formula}, stored={"A1": stored})) == (0, [("stale_value", "A1")])


def test_rows_that_sumifs_passes_over_widen_no_tolerance():
    cells = {"A1": [["a", 1e15], ["b", 1e9 + 0.1], ["b", -1e9]], "C1": ['=SUMIF(A:A,"b",B:B)', '=SUMIFS(B:B,A:A,"b")']}
    assert summary(make_book(cells, stored={"C1": [0.1, 0.11]})) == (1, [("stale_value", "C2")])


def test_values_as_libreoffice_stores_them():
    cells = {"A1": ["=1E9/3", "=A1-333333333", "=A1>0", "=ISLOGICAL(A3)"]}
    assert summary(
        make_book(cells, stored={"A1": [333333333.333333, 0.333333313465118, 1, True]}, from_libreoffice=True)
    ) == (4, [])


def test_text_that_looks_like_the_number_is_stale():
    assert summary(make_book({"A1": "=1+1"}, stored={"A1": "2"})) == (0, [("stale_value", "A1")])


def test_a_root_that_excel_found_less_exactly():
    cells = {"A1": [-100, 110], "B1": ["=IRR(A1:A2)", "=B1*1E6"]}
    assert summary(make_book(cells, stored={"B1": [0.10000001, 100000.01]})) == (2, [])
    assert summary(make_book(cells, stored={"B1": [0.1001, 100100]})) == (0, [("stale_value", "B1")])


def test_no_stored_values_is_one_warning_and_verifies_nothing():
    assert summary(make_book(MODEL)) == (0, [("no_stored_values", None)])


def test_zeros_for_every_formula_are_no_stored_values():
    zeros = {"C1": [[0, 0]] * 4, "E1": [0, 0, 0]}
    assert summary(make_book(MODEL, stored=zeros, calculates_on_opening=True)) == (0, [("no_stored_values", None)])


@pytest.mark.parametrize(
    ("formula", "stored"),
    [("=2+3", 0), ("=1<2", 1), ("=1<2", False), ("=2-1", True), ("=1/0", CellError.VALUE), ('="a"', "A"), ('="a"', "")],
)
def test_a_change_of_any_kind_is_caught_in_a_workbook_of_one_formula(formula, stored):
    assert summary(make_book({"A1": formula}, stored={"A1": stored}))[1][0] == ("stale_value", "A1")


def test_the_margin_of_a_search_verifies_no_cent():
    cells = {"A1": [-100, 110], "B1": "=IRR(A1:A2)*1E9"}
    assert summary(make_book(cells, stored={"B1": 1e8 + 0.001})) == (1, [])
    assert summary(make_book(cells, stored={"B1": 1e8 + 0.01})) == (0, [("unverified", "B1")])


@pytest.mark.parametrize(
    ("cells", "stored", "cell"),
    [
        ({"A1": [CellError.NUM, CellError.REF], "B1": "=SUM(A1:A2)"}, {"B1": CellError.REF}, "B1"),
        ({"A1": -8, "B1": "=A1^(1/3)-1"}, {"B1": -3}, "B1"),
        ({"A1": [[1, 2]], "B2": '=VLOOKUP(1,A1:B1,"abc")'}, {"B2": CellError.REF}, "B2"),
        ({"B1": "=PMT(0.1,A1,100)"}, {"B1": CellError.DIV0}, "B1"),
        ({"B1": "=DOLLAR(-1)"}, {"B1": "-£1.00"}, "B1"),
        ({"B1": '=IMLOG2("3.1+2j")'}, {"B1": "1.88329758086465+0.826615412942814j"}, "B1"),
        ({"A1": [1, 2], "B1:B3": "{=ISNA(A1:A2)}"}, {"B1": [False, False, True]}, "B3"),
        ({"A1": "=A1", "B1": ["=IF(TRUE,1,B1)", "=B1*2"]}, {"A1": 0, "B1": [0, 0]}, "B1"),
    ],
)
def test_a_disagreement_where_excel_may_be_right_is_unverified(cells, stored, cell):
    _, findings = summary(make_book(cells, stored=stored))
    assert [each for each in findings if each[0] in ("stale_value", "unverified")] == [("unverified", cell)]


def test_one_missing_value_hides_nothing_downstream():
    book = saved(MODEL, {"E2": 9})
    del book.sheets["Sheet1"].values[at("E1").position]
    assert summary(book) == (9, [("stale_value", "E2"), ("no_stored_values", None)])


def test_cells_after_an_unverified_one_are_checked_against_its_stored_value():
    cells = {"A1": ["=RAND()", "=RAND()", "=A1*2", "=A2*2"]}
    assert summary(make_book(cells, stored={"A1": [0.25, 0.4, 0.5, 0.9]})) == (
        1,
        [("stale_value", "A4"), ("unverified", "A1")],
    )


def test_a_disagreement_in_a_borrowed_function_is_unverified(monkeypatch):
    from workbook_engine.calc.functions import registry

    lent = next(each for each in all_functions() if each.name == "NOT")._replace(name="LENT", borrowed=True)
    monkeypatch.setitem(registry._functions, "LENT", lent)
    book = make_book({"A1": ["=LENT(0)+1", "=A1*2"]}, stored={"A1": [5, 10]})
    assert summary(book) == (1, [("unverified", "A1")])


def test_a_changed_cell_of_an_array_is_caught_there():
    assert summary(saved({"A1": [1, 2, 3], "B1:B3": "{=A1:A3*2}"}, {"B2": 5})) == (0, [("stale_value", "B2")])


def test_staleness_is_followed_through_an_array_whose_first_cell_is_right():
    cells = {"A1": [1, 2], "B1": ["=A1", "=A2"], "C1:C2": "{=B1:B2*2}", "D1": "=C2"}
    assert summary(saved(cells, {"A2": 5})) == (1, [("stale_value", "B2")])


@pytest.mark.parametrize(("stored", "findings"), [(2 + 1e-7, []), (2.01, [("stale_value", "D2")])])
def test_a_data_table_is_allowed_the_noise_behind_the_formula_that_it_shows(stored, findings):
    cells = {"A1": [1, "=1E9+A1", "=A2-1E9"], "D1": "=A3", "C2": [[2, "=TABLE(,A1)"]]}
    book = make_book(cells, stored={"A2": [1e9 + 1, 1], "D1": [1, stored]})
    book.sheets["Sheet1"].data_tables[at("D2").position] = DataTable(area("D2"), None, at("A1"))
    assert summary(book)[1] == findings


def test_an_error_is_reported_where_it_starts():
    cells = {"A1": [0, "=1/A1", "=A2+1", "=SUM(A2:A3)"], "B1": [CellError.NA, "=B1", "=B1*2"], "C1": CellError.REF}
    assert summary(saved(cells)) == (5, [("error_value", "A2"), ("error_value", "B1")])
    assert [verdict(saved(cells), built).findings[0].severity for built in (True, False)] == ["error", "warning"]


def test_a_circular_reference_is_shown_cell_by_cell():
    result = verdict(
        make_book(
            {"A1": ["=A2", "=Other!A1", "=A1+1"], "Other!A1": "=Sheet1!A1"},
            stored={
                "A1": [0, 0, 0],
                "Other!A1": 0,
            },
        )
    )
    assert (result.verified, result.findings[0].kind, result.findings[0].severity) == (0, "circular", "error")
    assert "A1 -> A2 -> Other!A1 -> A1" in result.findings[0].message


def test_an_iterative_workbook_is_allowed_its_own_limit_and_no_more():
    cells = {"A1": ["=0.1+A1/2", "=A1*1E6"], "B1": ["=B2/1E6/2+0.1", "=B1*1E6"]}
    near = {"A1": [0.1995, 199500], "B1": [0.1995, 199000]}
    result = verdict(make_book(cells, stored=near, iteration=Iteration()))
    assert (result.verified, {finding.severity for finding in result.findings}) == (4, {"info"})
    far = make_book(cells, stored=near | {"A1": [0.19, 190000]}, iteration=Iteration())
    assert ("stale_value", "A1") in summary(far)[1]


def test_a_loop_that_never_settles_is_unverified():
    book = make_book({"A1": "=A1+1"}, stored={"A1": 100}, iteration=Iteration())
    assert summary(book) == (0, [("circular", "A1"), ("unverified", "A1")])


def test_a_flood_of_unrelated_changes_is_a_short_report_that_counts_them_all():
    book = saved({"A1": [f"={row}+1" for row in range(1, 201)]}, {"A1": [0.5] * 200})
    result = verdict(book)
    assert (result.verified, len(result.findings)) == (0, 51)
    assert str(Address("Sheet1", 52, 1)) in result.findings[-1].related


def test_a_total_that_every_row_reads_is_not_gone_through_for_each_changed_input(monkeypatch):
    rows = range(1, 501)
    cells = {
        "A1": list(rows),
        "B1": [f"=A{row}*2" for row in rows],
        "C1": [f"=A{row}/SUM($A$1:$A$500)" for row in rows],
    }
    calculation = calculate(saved(cells, {f"A{row}": 0.5 for row in rows[::10]}))
    listed, dependents = [], calculation.dependents
    monkeypatch.setattr(calculation, "dependents", lambda cell: listed.extend(found := dependents(cell)) or found)
    stale = {cell for finding in recompute(calculation, built=False).findings for cell in finding.cells}
    assert len(stale) == 500 + 50
    assert len(listed) < 5 * 500
