"""Prices when there are many edits, or when one edit leads to another."""

from tests.support.editing import only
from tests.support.versions import compared, sheet
from workbook_engine.audit.reconcile.approved import mended

TOTAL = "Model!C31"


def test_many_edits_are_priced_alike_whether_or_not_they_read_a_side_calculation(tmp_path):
    rows = [[f"Item {row}", row, "=B#*2", "=C#*3", "=D#+1", "=E#/C$31"] for row in range(1, 31)]
    old = sheet([*rows, ["Total", None, "=SUM(C1:C30)"]])
    typed = {f"Model!C{row}": 100 for row in range(2, 24, 4)}
    # D25 feeds no figure in the baseline, and follows C25.
    new = old | typed | {"Model!C26": "=D25", "Model!C30": "=B30+B29"}
    result = compared(tmp_path, old, new, figures=[TOTAL])
    prices = {each.cell: each.impact[TOTAL] for each in result.findings if each.severity == "error"}
    assert prices == {f"C{row}": 100 - 2 * row for row in range(2, 24, 4)} | {"C26": 150 - 52, "C30": 59 - 60}


def test_a_figure_that_an_edited_formula_takes_in_is_not_said_to_change_nothing(tmp_path):
    old = sheet([["Expenses", 500], ["Return", 70], ["Revenue requirement", "=B1+B2"]])
    result = compared(tmp_path, old, old | {"Model!B3": "=B1+B2+Other!A1", "Other!A1": 30})
    assert only(result, "formula_changed").impact == {"Model!B3": 30}
    assert "changes no" not in only(result, "added_line").message


def test_a_defined_name_is_put_into_words_on_both_sides(tmp_path):
    old, names = sheet([["Costs", 500], ["Peak load", 7], ["Rate", "=ROUND(B1/Peak,2)"]]), {"Peak": "=Model!$B$2"}
    result = compared(tmp_path, old, old | {"Model!B3": "=ROUND(B1/Peak,0)"}, names=(names, names))
    assert only(result, "formula_changed").message.count("[Costs] / [Peak load]") == 2


def test_new_entries_of_a_list_have_a_smaller_allowance_than_faults(tmp_path, monkeypatch):
    def listing(items):
        rows = [[f"Item {item}", item, "=B#*2"] for item in items]
        return sheet([*rows, ["Total", None, f"=SUM(C1:C{len(rows)})"]])

    monkeypatch.setattr(mended, "_FOR_A_SMALL_WORKBOOK", 0)
    old, new = listing(item for item in range(1, 31) if item % 4), listing(range(1, 31))
    result = compared(tmp_path, old, new | {"Model!C29": 100}, figures=[TOTAL])
    entries = [each for each in result.findings if each.kind == "added_line"]
    assert only(result, "hardcode").impact == {TOTAL: 100 - 58}
    assert entries[0].impact and "not priced" in entries[-1].message
