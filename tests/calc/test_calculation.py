import copy

import pytest

from tests.support.evaluate import area, at, formula_at, make_book
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.core.evaluation import CIRCULAR
from workbook_engine.errors import InputError
from workbook_engine.formula.parser import parse
from workbook_engine.grid.address import position_of
from workbook_engine.grid.values import CellError as E
from workbook_engine.grid.workbook import DataTable, ExternalLink, Iteration, Table


def values(calculation, cells):
    return [calculation.value(at(cell)) for cell in cells.split()]


def run(cells, wanted, **options):
    return values(calculate(make_book(cells, **options)), wanted)


def column_of(book, column, rows, text):
    """One shape down a column, as a file's shared formula is."""
    formula = formula_at(f"{chr(64 + column)}{rows[0]}", text)
    book.sheets["Sheet1"].formulas.update({position_of(row, column): formula for row in rows})


@pytest.mark.parametrize(
    ("rows", "text", "start", "end"),
    [(range(2, 100_002), "=A1+1", "A1", "A100001"), (range(1, 100_001), "=A2+1", "A100001", "A1")],
)
def test_a_chain_of_100_000_cells_in_either_direction(rows, text, start, end):
    book = make_book({start: 5})
    column_of(book, 1, rows, text)
    assert calculate(book).value(at(end)) == 100_005


def test_running_totals_read_from_the_far_end():
    book = make_book({"C1": "=B3000", "A1": 1})
    column_of(book, 2, range(1, 3001), "=SUM(A$1:A1)")
    column_of(book, 1, range(2, 3001), "=MAX(A$1:A1)+1")
    assert calculate(book).value(at("C1")) == 3000 * 3001 / 2


def test_whole_columns_and_sheets_that_are_nearly_empty():
    cells = {"A1": 1, "A1048576": 2, "XFD1048576": 4, "Sums!A1": ["=SUM(Sheet1!A:A)", "=SUM(Sheet1!1:1048576)"]}
    assert run(cells, "Sums!A1 Sums!A2") == [3, 7]


def test_the_workbook_is_not_changed():
    book = make_book({"A1": 1, "B1": "=A1*2", "C1": "#={1;2}"}, stored={"B1": 9})
    before = copy.deepcopy(book.sheets["Sheet1"].values)
    calculate(book).what_if({at("A1"): 5.0})
    assert book.sheets["Sheet1"].values == before


def test_an_ordinary_formula_takes_the_cell_in_line_and_an_array_formula_takes_all():
    cells = {"A1": [1, 2, 3], "B2": "=A1:A3*10", "B5": "=A1:A3", "C2": "=SUM(A1:A3*10)", "D2": "{=SUM(A1:A3*10)}"}
    cells |= {
        "E2": "=SUMPRODUCT(A1:A3*10)",
        "F2": "=SUMPRODUCT(IF(A1:A3>1,1,0))",
        "G2": "#=@A1:A3",
        "H2": "=SUM({1,2}*2)",
    }
    assert run(cells, "B2 B5 C2 D2 E2 F2 G2 H2") == [20, E.VALUE, 20, 60, 60, 1, 2, 6]


def test_a_fixed_array_repeats_or_pads_its_result():
    assert run({"A1:C2": "{={1,2}}"}, "A1 B1 C1 A2 B2") == [1, 2, E.NA, 1, 2]


def test_a_spill_grows_and_shrinks_and_its_readers_follow():
    cells = {"D1": ["=A4", "=SUM(A1#)", "=SUM(A:A)"], "B1": 4, "A1:A2": '#=ROW(INDIRECT("1:"&B1))'}
    calculation = calculate(make_book(cells))
    assert values(calculation, "D1 D2 D3") == [4, 10, 10]
    assert calculation.results("Sheet1")[at("A4").position] == 4
    assert values(calculation.what_if({at("B1"): 1.0}), "A2 A4 D1 D2 D3") == [None, None, 0, 1, 1]
    assert values(calculation.what_if({at("B1"): 5.0}), "A5 D2 D3") == [5, 15, 15]


def test_a_blocked_spill_and_a_cleared_one():
    calculation = calculate(make_book({"A1": "#={1;2;3}", "A3": "x", "B1": "=SUM(A1#)"}))
    assert values(calculation, "A1 A2 B1") == [E.SPILL, None, E.REF]
    cleared = calculation.what_if({at("A3"): None})
    assert values(cleared, "A1 A3 B1") == [1, 3, 6]
    assert values(cleared.what_if({at("A2"): 7.0}), "A1 A2 A3") == [E.SPILL, 7, None]


def test_names_of_both_scopes_relative_ones_and_lambdas():
    names = {"Rate": "Sheet1!$A$1", "Other!Rate": "2*Sheet1!$A$1", "Left": "Sheet1!XFD1", "Loop": "Loop+1"}
    names["Depth"] = "LAMBDA(n,IF(n=0,0,1+Depth(n-1)))"
    cells = {"A1": 3, "B1": ["=RATE", "=Other!Rate", "=Depth(1000)", "=Nope", "=Loop"], "Other!A1": "=Rate"}
    cells |= {"C1": ["=SUM(Left)", "=SUM(Left)"]}
    calculation = calculate(make_book(cells, names))
    assert values(calculation, "B1 B2 B3 B4 Other!A1 C1 C2") == [3, 6, 1000, E.NAME, 6, 3, 6]
    assert list(calculation.unverified) == [at("B5")]


def test_tables():
    book = make_book({"A1": [["Kind", "Cost", "Double"], ["a", 1, "=[@Cost]*2"], ["b", 2, "=T[[#This Row],[Cost]]*2"]]})
    book.sheets["Sheet1"].values[at("B4").position] = 100.0
    book.tables["t"] = Table("T", area("A1:C4"), ("Kind", "Cost", "Double"), totals_rows=1)
    calculation = calculate(book)
    sums = ["T[cost]", "T", "T[[Cost]:[Double]]", "T[[#Totals],[Cost]]", "T[#All]", "T[Nope]"]
    assert [calculation.evaluate(parse(f"SUM({each})"), at("F9")) for each in sums] == [3, 9, 9, 100, 109, E.REF]
    assert calculation.precedents(at("C2")) == [area("B2")]


def test_sheet_spans_and_missing_sheets():
    cells = {"Jan!A1": 1, "Feb!A1": 2, "Mar!A1": 4, "A1": ["=SUM(Jan:Mar!A1)", "=Jan:Mar!A1", "=Gone!A1"]}
    assert run(cells, "A1 A2 A3") == [7, E.VALUE, E.REF]


def test_a_link_is_read_from_its_cached_values_only():
    links = [ExternalLink("rates.xlsx", make_book({"Sheet1!A1": [7, 8]}, {"Top": "Sheet1!$A$1"}))]
    cells = {"A1": ["=SUM([1]Sheet1!A:A)", "=[1]!Top", "=[1]Other!A1", "=A3+1"]}
    calculation = calculate(make_book(cells, stored={"A3": 5}, links=links))
    assert values(calculation, "A1 A2 A3 A4") == [15, 7, 5, 6]
    assert "rates.xlsx" in calculation.unverified[at("A3")]
    assert calculation.precedents(at("A1")) == []


def test_nothing_is_guessed_from_a_cell_with_no_value_to_go_on():
    calculation = calculate(make_book({"A1": ["=RAND()", "=IFERROR(A1,0)", "=SUM(A1:A2)", "=IF(TRUE,1,A1)"]}))
    assert values(calculation, "A1 A2 A3 A4") == [None, None, None, 1]
    assert "Sheet1!A1" in calculation.unverified[at("A3")]


def test_only_a_loop_that_is_entered_is_a_cycle():
    cells = {"A1": ["=IF(TRUE,1,A1)", "=INDEX(A1:A9,1)", "=ROWS(A1:A9)", '=SUMIF(B1:B4,"x",A1:A4)'], "B1": "x"}
    assert calculate(make_book(cells)).cycles == []
    calculation = calculate(make_book({"A1": ["=A2+1", "=A3", "=A1"], "B1": "=A1*2"}, stored={"A1": 4}))
    assert calculation.cycles == [[at("A1"), at("A2"), at("A3")]]
    assert values(calculation, "A1 B1") == [4, None]
    mended = calculation.what_if({at("A3"): 1.0})
    assert (mended.cycles, mended.value(at("B1")), mended.unverified) == ([], 4, {})


@pytest.mark.parametrize("part", ['INDIRECT("A1")', "SUM($A$1:$B$1)", "SUMPRODUCT($A$1:$B$1*C2)"])
def test_cells_that_share_a_part_are_each_found_in_the_loop(part):
    calculation = calculate(make_book({"A1": ["=A2+A3", f"={part}+1", f"={part}+2"]}))
    assert calculation.unverified == dict.fromkeys([at("A1"), at("A2"), at("A3")], CIRCULAR)


def test_a_fixed_array_may_read_its_own_earlier_cells():
    cells = {"B1": [[1, 2, 3]], "A2": 10, "B2:D2": "{=ROUND(A2:C2+B1:D1,0)+0*SUM(B1:D1)}", "A3": "=SUM(B2:D2)"}
    calculation = calculate(make_book(cells))
    assert (values(calculation, "B2 C2 D2 A3"), calculation.cycles) == ([11, 13, 16, 40], [])
    assert values(calculation.what_if({at("C1"): 0.0}), "B2 C2 D2") == [11, 11, 14]
    assert values(calculation.what_if({at("B2"): formula_at("B2", "=B1:D1")}), "B2 C2 D2") == [1, 2, 3]
    assert calculate(make_book({"A1:A2": "{=A1:A2+1}"})).cycles == [[at("A1")], [at("A2")]]


def test_a_long_loop():
    book = make_book({"A5000": "=A1"})
    column_of(book, 1, range(1, 5000), "=A2+1")
    assert [len(loop) for loop in calculate(book).cycles] == [5000]


def test_iteration_finds_interest_on_the_average_balance():
    cells = {"A1": [1000, "=0.1*(A1+A3)/2", "=A1+A2", "=A3*2"]}
    calculation = calculate(make_book(cells, iteration=Iteration()))
    assert values(calculation, "A2 A4") == pytest.approx([100 / 0.95, 2000 + 200 / 0.95], rel=1e-12)
    assert calculation.what_if({at("A1"): 1900.0}).value(at("A2")) == pytest.approx(200, rel=1e-12)
    assert not calculation.unverified and not calculation.unsettled


def test_iteration_stops_at_the_count():
    calculation = calculate(make_book({"A1": "=A1+1"}, iteration=Iteration(count_limit=30)))
    assert (calculation.value(at("A1")), calculation.unsettled) == (30, {at("A1")})


def test_data_tables_of_one_and_two_inputs():
    cells = {"A1": [2, 10, "=A1*A2+A4", 0], "C1": [["=A3", 3, 4], [100, "=TABLE(A1,A2)"], [200]]}
    book = make_book(cells | {"G1": [[None, "=A3"], [7, "=TABLE(,A1)"]], "J1": "=SUM(D2:E3)"})
    tables = book.sheets["Sheet1"].data_tables
    tables[at("D2").position] = DataTable(area("D2:E3"), at("A1"), at("A2"))
    tables[at("H2").position] = DataTable(area("H2"), None, at("A1"))
    calculation = calculate(book)
    assert values(calculation, "D2 E2 D3 E3 H2 J1 A3") == [300, 400, 600, 800, 70, 2100, 20]
    assert values(calculation.what_if({at("A4"): 1.0}), "E3 H2 J1") == [801, 71, 2104]


def test_spills_that_keep_growing_each_other_are_unverified():
    cells = {"A1": '#=ROW(INDIRECT("1:"&COUNT(B2:B999)+2))', "B1": '#=ROW(INDIRECT("1:"&COUNT(A2:A999)+2))'}
    assert calculate(make_book(cells)).unverified.keys() >= {at("A1"), at("B1")}


def test_precision_as_displayed():
    assert run({"A1": ["=1/3", "=A1*3"]}, "A1 A2", rounding_formats={at("A1"): "0.00"}) == [0.33, 0.33 * 3]


def test_what_if_reports_what_changed_and_leaves_its_base_alone():
    base = calculate(make_book({"A1": [1, "=A1*2", "=MIN(A2,0)", "=A2+1"], "B1": "=5"}))
    first = base.what_if({at("A1"): 3})
    assert first.changed == {at("A1"): 3, at("A2"): 6, at("A4"): 7}
    second = first.what_if({at("A2"): formula_at("A2", "=B1")})
    assert second.changed == {at("A2"): 5, at("A4"): 6}
    assert second.dependents(at("A1")) == [] and second.dependents(at("B1")) == [at("A2")]
    assert values(base, "A1 A4") == [1, 3]
    with pytest.raises(InputError, match="no sheet named 'Nope'"):
        base.what_if({at("Nope!A1"): 1.0})


def test_what_if_evaluates_only_dependents():
    book = make_book({"A1": 1, "B1": "=A1+SUM(C:C)"})
    column_of(book, 3, range(1, 1000), "=1")
    assert len(calculate(book).what_if({at("A1"): 2.0}).scenario.cells) == 2


def test_precedents_and_dependents_go_through_names_offsets_and_spills():
    cells = {"A1": [1, 2, 3], "B1": "=SUM(Data)+OFFSET(A1,2,0)", "C1:C2": "#=A1:A2", "D1": "=SUM(C1#)"}
    calculation = calculate(make_book(cells, {"Data": "Sheet1!$A$1:$A$2"}))
    assert set(calculation.precedents(at("B1"))) == {area("A1:A2"), area("A1"), area("A3")}
    assert calculation.precedents(at("C2")) == [area("C1")]
    assert calculation.dependents(at("A3")) == [at("B1")]
    assert calculation.dependents(at("C2")) == [at("D1")]
    assert calculation.areas(parse("INDEX(Data,2)"), at("A1")) == [area("A2")]
    assert calculation.areas(parse("1+1"), at("A1")) == []


@pytest.mark.parametrize("text", ["=RAND()", "=Endless(1)", "=SEQUENCE(100000,100000)"])
def test_a_tree_that_cannot_be_recomputed_evaluates_to_nothing(text):
    calculation = calculate(make_book({"A1": 1}, names={"Endless": "=LAMBDA(x,Endless(x))"}))
    assert calculation.evaluate(formula_at("B1", text).tree, at("B1")) is None


def test_a_fault_of_ours_is_not_taken_for_a_blank():
    with pytest.raises(KeyError):
        calculate(make_book({"A1": 1})).run(lambda cells, key: {}[key], 0)
