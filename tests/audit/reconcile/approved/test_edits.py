"""Edits to the formulas and inputs of a workbook that has an approved version. Each price is worked out beside it."""

import pytest

from tests.support.editing import only
from tests.support.versions import compared, listed, sheet

ROWS = [
    ["Line", "Q1", "Q2", "Q3", "Year"],
    ["Sales", 100, 200, 300, "=SUM(B#:D#)"],
    ["Price", 2, 3, 4],
    ["Revenue", "=B2*B3", "=C2*C3", "=D2*D3", "=SUM(B#:D#)"],
    [],
    ["Tax rate", 0.25],
    ["Tax", "=E4*B6"],
    ["Net revenue", "=E4-B7"],
]
OLD = sheet(ROWS)  # revenue 2,000, and net revenue 1,500
NET = "Model!B8"


def check(tmp_path, changes, **options):
    new = OLD | {f"Model!{cell}": content for cell, content in changes.items()}
    new = {cell: content for cell, content in new.items() if content is not None}
    return compared(tmp_path, OLD, new, **({"figures": [NET]} | options))


@pytest.mark.parametrize(
    ("changes", "kind", "impact", "found"),
    [
        ({"C4": 700}, "hardcode", 100 * 0.75, "700"),
        ({"C4": 600}, "hardcode", 0, "600"),
        ({"C4": "=350*2"}, "hardcode", 100 * 0.75, "=350*2"),
        ({"C4": "=C2*B3"}, "formula_changed", -200 * 0.75, "=C2*B3"),
        ({"C4": None}, "missing_line", -600 * 0.75, "empty"),
    ],
)
def test_an_edit_is_named_and_priced(tmp_path, changes, kind, impact, found):
    result = check(tmp_path, changes)
    assert listed(result) == [("error", kind, "C4")]
    finding = only(result, kind)
    assert finding.impact == {NET: impact}
    assert (finding.label, finding.expected, finding.found) == ("Revenue, Q2", "=C2*C3", found)


def test_each_edit_is_priced_alone_with_todays_inputs(tmp_path):
    result = check(tmp_path, {"B6": 0.5, "C4": 700, "B7": "=E4*B6+10"})
    impacts = {each.cell: each.impact[NET] for each in result.findings if each.impact}
    assert impacts == {"C4": 100 * 0.5, "B7": -10, "B6": -2000 * 0.25}


def test_the_output_is_still_a_figure_when_it_is_typed_over(tmp_path):
    result = check(tmp_path, {"B8": 1600}, figures=[])
    assert (result.figures[0].cell, result.figures[0].value) == ("B8", 1600)
    assert only(result, "hardcode").impact[NET] == 100


@pytest.mark.parametrize(
    ("row", "kind", "impact"),
    [([1, 2, 3], "hardcode", (6 - 2000) * 0.75), (["=B2*$B3", "=C2*$B3", "=D2*B3"], "formula_changed", -800 * 0.75)],
)
def test_a_filled_row_is_one_finding(tmp_path, row, kind, impact):
    finding = only(check(tmp_path, dict(zip(("B4", "C4", "D4"), row, strict=True))), kind)
    assert (finding.cell, finding.related[-1], finding.impact) == (
        "C4" if kind == "formula_changed" else "B4",
        "Model!D4",
        {NET: impact},
    )


def test_a_column_pasted_as_values_is_one_finding_across_its_sections(tmp_path):
    def book(amount):
        section = [["Heading"], [], [], ["a", 1, amount], ["b", 2, amount]]
        return sheet([*section * 3, ["Total", None, "=SUM(C1:C15)"]])

    assert len(only(compared(tmp_path, book("=B#*2"), book(3)), "hardcode").cells) == 6


def test_respelled_formulas_are_harmless(tmp_path):
    result = check(tmp_path, {"B4": "=+B3*$B$2", "E4": "=B4+C4+D4", "B8": "=-B7+(Model!E4)"})
    assert listed(result, "error", "warning", "info") == []


def test_a_sum_spelled_out_over_an_empty_cell_is_harmless(tmp_path):
    cells = {"A1": "Cost", "C1": 5}
    assert listed(compared(tmp_path, cells | {"D1": "=SUM(B1:C1)"}, cells | {"D1": "=B1+C1"}), "error") == []


def test_sheets_that_were_renumbered_are_paired_by_what_they_hold(tmp_path):
    other = [["Homes", 5], ["Shops", 7], ["Customers", "=B1+B2"]]
    old, new = sheet(ROWS, "Table 1") | sheet(other, "Table 2"), sheet(other, "Table 1") | sheet(ROWS, "Table 2")
    assert listed(compared(tmp_path, old, new)) == []


def test_a_sheet_that_was_laid_out_anew_is_one_error_that_says_so(tmp_path):
    def workings(word):
        return sheet([[f"{word} {row}", row, f"=B#*{row}" + "+1" * (row % 5)] for row in range(1, 25)], "Work")

    new = OLD | workings("Step") | {f"Work!C{row}": f"=Model!B2+{row}" for row in range(1, 25, 2)}
    new |= {f"Work!C{row}": row for row in range(2, 25, 2)}
    result = compared(tmp_path, OLD | workings("Line"), new)
    assert [kind for _, kind, _ in listed(result, "error")] == ["formula_changed"]
    assert "could not be lined up" in result.findings[0].message


def test_inserted_lines_and_renamed_and_reordered_sheets_are_harmless(tmp_path):
    old = OLD | {"Cover!A1": "Result", "Cover!B1": "=Model!B8"}
    rows = [
        ["A new title"],
        ["Line", None, "Q1", "Q2", "Q3", "Year"],
        ["Sales", None, 110, 210, 310, "=SUM(C#:E#)"],
        [],
        ["Price", None, 2, 3, 4],
        ["Revenue", None, "=C3*C5", "=D3*D5", "=E3*E5", "=SUM(C#:E#)"],
        ["Tax rate", None, 0.25],
        ["Tax", None, "=F6*C7"],
        ["Net revenue", None, "=F6-C8"],
    ]
    result = compared(tmp_path, old, {"Cover!A1": "Result", "Cover!B1": "=Year!C9"} | sheet(rows, "Year"))
    assert sorted(listed(result, "error", "warning", "info")) == [
        ("info", "input_changed", f"{each}3") for each in "CDE"
    ]


def test_a_formula_that_did_not_follow_an_insert_is_an_error(tmp_path):
    new = sheet([*ROWS[:5], [], ["Tax rate", 0.25], ["Tax", "=E4*B6"], ["Net revenue", "=E4-B8"]])
    assert listed(compared(tmp_path, OLD, new)) == [("error", "formula_changed", "B8")]


def test_cut_and_paste_is_harmless(tmp_path):
    moved = {"A6": None, "B6": None, "G1": "Tax rate", "H1": 0.25, "B7": "=E4*H1"}
    moved |= {"A8": None, "B8": None, "G3": "Net revenue", "H3": "=E4-B7"}
    assert listed(check(tmp_path, moved, figures=[]), "error", "warning", "info") == []


def test_a_deleted_line_is_an_error(tmp_path):
    new = sheet([*ROWS[:6], ["Net revenue", "=E4"]])
    finding = only(compared(tmp_path, OLD, new, figures=["Model!B7"]), "missing_line")
    assert (finding.severity, finding.label, finding.impact) == ("error", "Tax", {"Model!B7": 500})


def test_a_deleted_sheet_is_one_error(tmp_path):
    result = compared(tmp_path, OLD | sheet([["Share", "=Model!B7/Model!E4", "=B1*2"]], "Ratios"), OLD)
    assert listed(result) == [("error", "missing_line", None)]
    assert "Ratios is gone, with its 2 formulas" in only(result, "missing_line").message


def test_a_line_added_to_a_total_is_a_warning_with_its_effect(tmp_path):
    old = sheet([["Wages", 10], ["Rent", 20], ["Total", "=SUM(B1:B2)"]])
    new = sheet([["Wages", 10], ["Bonus", 5], ["Rent", 20], ["Total", "=SUM(B1:B3)"]])
    result = compared(tmp_path, old, new)
    assert listed(result) == [("warning", "added_line", "B2")]
    assert only(result, "added_line").impact == {"Model!B4": 5}


def test_a_formula_of_numbers_alone_is_an_input(tmp_path):
    result = compared(tmp_path, OLD | {"Model!B2": "=60+40", "Model!C2": "=150+50"}, OLD | {"Model!B2": "=70+40"})
    assert listed(result, "error", "warning", "info") == [("info", "input_changed", "B2")]
    assert only(result, "input_changed").impact[NET] == 10 * 2 * 0.75


def test_an_input_that_now_follows_another_cell_is_a_warning(tmp_path):
    assert listed(check(tmp_path, {"C3": "=B3*2"})) == [("warning", "input_changed", "C3")]


def test_a_number_typed_as_text_is_an_error(tmp_path):
    assert listed(check(tmp_path, {"B6": "25%"})) == [("error", "text_number", "B6")]


def test_a_blank_form_may_be_the_baseline(tmp_path):
    form = {cell: content for cell, content in OLD.items() if isinstance(content, str)}
    result = compared(tmp_path, form, OLD | {"Model!C4": 700})
    assert listed(result) == [("error", "hardcode", "C4")]
    assert len([each for each in result.findings if each.kind == "input_changed"]) == 7
    assert only(result, "hardcode").impact[NET] == 75


def test_a_form_whose_inputs_are_a_wholly_empty_column(tmp_path):
    form = sheet([["Sales", None, "kWh"], ["Price", None, "$"], ["Revenue", None, "$", "=B1*B2"]])
    result = compared(tmp_path, form, form | {"Model!B1": 5, "Model!B2": 3})
    assert listed(result, "error", "warning", "info") == [("info", "input_changed", each) for each in ("B1", "B2")]


def test_a_range_cut_short_over_cells_that_are_still_empty(tmp_path):
    form = {"A1": "Cost", "B1": 4, "B2": 5, "A9": "Total", "B9": "=SUM(B1:B8)"}
    assert listed(compared(tmp_path, form, form | {"B9": "=SUM(B1:B4)"})) == [("error", "formula_changed", "B9")]


@pytest.mark.parametrize(
    ("note", "expected"),
    [('="The net is "&B8', []), ('="Net: "&B7', ["formula_changed"]), ("Net: 1500", ["hardcode"])],
)
def test_a_note_may_be_reworded_but_must_quote_the_same_cells(tmp_path, note, expected):
    result = compared(tmp_path, OLD | {"Model!A10": '="Net: "&B8'}, OLD | {"Model!A10": note})
    assert [kind for _, kind, _ in listed(result)] == expected


def test_text_that_a_formula_reads_is_an_input_and_other_text_is_free(tmp_path):
    old = OLD | {"Model!G1": "on", "Model!G2": '=IF(G1="on",B8,0)'}
    result = compared(tmp_path, old, old | {"Model!G1": "off", "Model!A2": "Sales in MWh"})
    assert listed(result, "error", "warning", "info") == [("info", "input_changed", "G1")]


def test_a_column_inserted_in_a_lookup_table_is_an_error(tmp_path):
    old = sheet([["Class", "Price"], ["Home", 2], ["Shop", 3], ["Bill", '=10*VLOOKUP("Shop",A2:B3,2,FALSE)']])
    rows = [
        ["Class", "Old", "Price"],
        ["Home", 7, 2],
        ["Shop", 8, 3],
        ["Bill", None, '=10*VLOOKUP("Shop",A2:C3,2,FALSE)'],
    ]
    result = compared(tmp_path, old, sheet(rows))
    assert listed(result, "error") == [("error", "formula_changed", "C4")]
    assert only(result, "formula_changed").impact == {"Model!C4": 80 - 30}


def test_a_row_inserted_under_both_a_match_and_its_index_is_harmless(tmp_path):
    def book(gap):
        last = 2 + len(gap)
        lookups = [["Place", f'=MATCH("Shop",A1:A{last},0)'], ["Price", f"=INDEX(B1:B{last},B{last + 1})"]]
        return sheet([["Home", 2], *gap, ["Shop", 3], *lookups])

    assert listed(compared(tmp_path, book([]), book([[]]), figures=["Model!B5"])) == []


def test_a_warning_that_the_baseline_has_too_is_no_news(tmp_path):
    rows = [[f"Item {row}", row, "=B#*2" if row != 4 else 9] for row in range(1, 9)]
    result = compared(tmp_path, sheet(rows), sheet([["Title"], *rows]))
    assert listed(result, "error", "warning", "info") == [("info", "hardcode", "C5")]
    assert only(result, "hardcode").message.startswith("As in the baseline.")


def test_an_error_value_that_follows_from_an_edit_is_blamed_on_it(tmp_path):
    assert listed(check(tmp_path, {"B4": "n/a", "E4": "=B4+C4+D4"})) == [("error", "hardcode", "B4")]


def test_an_input_that_turns_a_figure_into_an_error_value_fails(tmp_path):
    assert listed(check(tmp_path, {"B6": "none"}), "error") == [("error", "error_value", "B7")]


def test_no_price_is_guessed_through_a_formula_that_cannot_be_recomputed(tmp_path):
    old = OLD | {"Model!B9": ("=ADDIN(B8)", 7)}
    finding = only(compared(tmp_path, old, old | {"Model!C4": 700}, figures=[NET, "Model!B9"]), "hardcode")
    assert finding.impact == {NET: 75}
    assert "It was not priced in 1 figure" in finding.message


def test_thousands_of_changed_inputs_cost_a_bounded_amount_of_work(tmp_path):
    def spread(start):
        """With an empty row after each, so that no two inputs are reported together."""
        return {f"Model!A{2 * row + 1}": start + row for row in range(900)} | {
            f"Model!B{2 * row + 1}": f"=A{2 * row + 1}+B{2 * row - 1 if row else 2}" for row in range(900)
        }

    result = compared(tmp_path, spread(1), spread(1.5), figures=["Model!B1799"])
    changes = [each for each in result.findings if each.kind == "input_changed"]
    unpriced = [each for each in changes if not each.impact]
    assert len(changes) == 900
    assert changes[0].impact == {"Model!B1799": 0.5}
    assert unpriced
    assert all("was not priced" in each.message for each in unpriced)


@pytest.mark.parametrize("heading", ["FY{}".format, lambda year: 2000 + year])
def test_a_window_of_years_that_moved_on_is_a_change_of_inputs(tmp_path, heading):
    def history(first, typed=None):
        years = range(first, first + 5)
        balances = ["=B2", *(f"={before}3+{own}2" for before, own in zip("BCDE", "CDEF", strict=True))]
        rows = [["Year", *map(heading, years)], ["Cost", *(year * year for year in years)], ["To date", *balances]]
        return sheet([*rows, ["Tax", *(typed or [f"={each}2*0.1" for each in "BCDEF"])], ["Mean", "=AVERAGE(B2:F2)"]])

    assert listed(compared(tmp_path, history(20), history(21))) == []
    assert listed(compared(tmp_path, history(20), history(21, [1, 2, 3, 4, 5]))) == [("error", "hardcode", "B4")]


def test_lines_that_changed_places_under_a_formula_are_an_error(tmp_path):
    lines = [["Sales", 9], ["Costs", 4]]
    old, new = (sheet([*each, ["Margin", "=B1-B2"]]) for each in (lines, lines[::-1]))
    assert listed(compared(tmp_path, old, new)) == [("error", "formula_changed", "B3")]


def test_a_deleted_input_is_blamed_and_hides_no_other_price(tmp_path):
    rows = [*ROWS[:3], ["Revenue", "=B2*B3", 700, "=D2*D3", "=SUM(B#:D#)"], [], ["Tax"]]
    new = sheet([*rows, ["Net revenue", "=E4-B6"]]) | {"Model!B6": "=E4*#REF!"}
    result = compared(tmp_path, OLD, new, figures=["Model!B7"])
    assert sorted(listed(result), key=str) == [("error", "hardcode", "C4"), ("error", "missing_line", None)]
    assert only(result, "hardcode").impact == {"Model!B7": 75}


def test_formulas_typed_over_in_a_long_sheet_do_not_have_it_lined_up_anew(tmp_path, monkeypatch):
    monkeypatch.delattr("workbook_engine.compare.sheets.match_lines")
    old = sheet([[f"Item {row}", row, "=B#*2", "=C#+1"] for row in range(1, 301)])
    typed = [f"C{row}" for row in range(10, 300, 60)]
    result = compared(tmp_path, old, old | {f"Model!{cell}": 7 for cell in typed})
    assert sorted(listed(result, "error")) == sorted(("error", "hardcode", cell) for cell in typed)
