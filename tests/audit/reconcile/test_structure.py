"""Inserted, deleted and moved cells, and defined names that were tampered with."""

from dataclasses import replace

import pytest

import workbook_engine as wbe
from tests.support.editing import Editor, alarms, edits, only
from workbook_engine import Column, Headline, Input, Line, Model, Schedule, Table, Template
from workbook_engine.grid.address import Address, Area
from workbook_engine.subject.opening import open_subject

COSTS, RATE = "summary.total_costs", "summary.rate"


def left_of(cell, columns=1):
    return cell._replace(column=cell.column - columns)


def test_labels_notes_line_numbers_and_dated_headings_are_no_finding():
    editor = Editor()
    cell = editor.insert("row", "summary.lns")
    editor.put(left_of(cell), "Kept for a new charge").put(left_of(cell, 2), 3).put(cell, "n/a")
    editor.put("'1 Summary'!A8", "=A7+1").put("'1 Summary'!B7", "Regional service").put("'1 Summary'!F7", "Ask Pat")
    editor.put("'6 Revenues'!C6", 40909).put("Cover!B19", None)
    assert editor.check().findings == ()


def test_rows_that_were_sorted_bear_each_others_labels():
    editor, first, second = Editor(), "'5 Costs 2013h1'!B10", "'5 Costs 2013h1'!B12"
    one, other = (editor.book.value(editor.at(cell)) for cell in (first, second))
    result = editor.put(first, other).put(second, one).check()
    assert alarms(result) == [("mislabelled_line", f"recon_2013h1.{line}.2013-01") for line in ("rns", "lns")]


def test_a_side_calculation_is_info():
    editor = Editor().put("'1 Summary'!H30", "=C17/12")
    editor.book.add_sheet("Scratch")
    editor.put("Scratch!A1", 5).put("Scratch!B7", "=A1*'1 Summary'!C21")
    found = [(each.kind, each.severity, each.sheet, each.related) for each in editor.check().findings]
    assert found == [("added_line", "info", "1 Summary", ()), ("added_line", "info", "Scratch", ("Scratch!B7",))]


def test_an_inserted_line_is_one_finding_with_its_effect():
    editor = Editor()
    cell = editor.insert("row", "recon_2013h1.lns.2013-06")
    editor.put(cell._replace(column=2), "Storm costs").put(cell, 300).put(left_of(cell), 200)
    finding = only(editor.check(), "added_line")
    assert (finding.severity, finding.cell, finding.related) == ("warning", "H12", ("'5 Costs 2013h1'!I12",))
    assert finding.message.startswith("Storm costs: ")
    total = editor.subject().calculation.value(editor.at(COSTS))
    assert finding.impact[COSTS] == pytest.approx(total - editor.original.book.value(editor.at(COSTS)))


@pytest.mark.parametrize("amount", [500, "=250*2", "1,500"])
@pytest.mark.parametrize(("before", "offset"), [("summary.prior_balance", 0), (COSTS, 0), ("summary.rns", 0)])
def test_an_amount_that_a_total_passes_by(before, offset, amount):
    editor = Editor()
    finding = only(editor.put(editor.insert("row", before, offset), amount).check(), "added_line")
    assert finding.severity == "error"
    assert "passes it by" in finding.message


def test_a_total_stretched_to_take_in_a_new_line_blames_the_line():
    editor = Editor()
    editor.put(editor.insert("row", "summary.forecast_costs"), 500).put("summary.forecast_costs", "=SUM(C7:C15)")
    result = editor.check()
    assert edits(result) == [("added_line", None)]
    assert only(result, "added_line").impact[COSTS] == 500


def test_a_total_may_be_stretched_over_an_inserted_empty_row():
    editor = Editor()
    editor.insert("row", "summary.forecast_costs")
    assert editor.put("summary.forecast_costs", "=SUM(C7:C15)").check().findings == ()


def test_a_typed_ok_among_the_proofs_would_fool_the_master_check():
    editor = Editor()
    result = editor.put(editor.insert("row", "proof.summary_recovery.result"), "ok").check()
    assert alarms(result) == [("added_line", None)]
    assert "Master check" in only(result, "added_line").message


def test_a_deleted_line_within_a_total_has_an_effect():
    editor = Editor()
    amount = editor.book.value(editor.at("summary.lns"))
    result = editor.delete("row", "summary.lns").check()
    finding = only(result, "missing_line")
    assert alarms(result) == [("missing_line", "summary.lns")]
    assert (finding.sheet, finding.cell) == ("1 Summary", None)
    assert finding.impact[COSTS] == pytest.approx(-amount)


def test_mending_the_ref_errors_leaves_only_the_missing_line():
    editor = Editor().delete("row", "summary.prior_balance").put(COSTS, "=C15")
    assert alarms(editor.check()) == [("missing_line", "summary.prior_balance")]


def test_a_deletion_does_not_excuse_a_plug_beside_it():
    editor = Editor().delete("row", "summary.prior_balance").put(COSTS, "=C15-3577")
    assert set(alarms(editor.check())) == {("missing_line", "summary.prior_balance"), ("formula_changed", COSTS)}


def test_deleting_a_setting_or_a_heading_is_harmless():
    assert alarms(Editor().delete("row", "option.estimated_months").delete("column", "meta.docket").check()) == []


def test_a_cell_moved_into_a_range_is_swallowed():
    editor = Editor()
    gap, sales = editor.insert("row", "summary.lns"), editor.at("summary.sales_mwh")
    result = editor.cut(Area.between(sales, sales), gap).check()
    assert set(edits(result)) == {
        ("mislabelled_line", "summary.sales_mwh"),
        ("formula_changed", "summary.forecast_costs"),
    }
    assert "takes in" in only(result, "formula_changed").message


def test_a_moved_cell_may_leave_a_link_but_not_a_number():
    editor = Editor()
    seat = editor.at(RATE)
    editor.cut(Area.between(seat, seat), Address("Cover", 50, 8))
    assert alarms(editor.check()) == [("mislabelled_line", RATE), ("hidden_content", RATE)]
    assert alarms(editor.put(seat, f"=<{RATE}>").check()) == []
    result = editor.put(seat, 1.9).check()
    assert alarms(result) == [("hardcode", RATE)]
    assert result.findings[0].cell == seat.cell


@pytest.mark.parametrize("key", [RATE, "cover.summary_rate", "cover.master_check", "recon_2013h1.return.total"])
@pytest.mark.parametrize("how", ["removed", "pointed at a copy", "made a constant"])
def test_tampering_with_a_name_does_not_hide_a_hardcode(key, how):
    editor = Editor()
    cell, name = editor.at(key), f"wbe.{key}"
    copy = cell._replace(row=90, column=20)
    if how == "removed":
        del editor.book.names[None, name]
    elif how == "made a constant":
        editor.define(name, "=1")
    else:
        editor.put(copy, editor.text(key)).point(name, copy)
    result = editor.put(cell, editor.book.value(cell)).check()
    assert [alarm for alarm in alarms(result) if alarm[0] != "check_failed"] == [
        ("key_misplaced", key),
        ("hardcode", key),
    ]


def test_an_input_is_read_from_its_cell_when_its_name_points_to_a_twin():
    editor, key = Editor(), "recon_2013h1.tax_rate.2013-02"
    editor.point("wbe.recon_2013h1.tax_rate.2013_02", "recon_2013h1.tax_rate.2013-01").put(key, 0.5)
    result = editor.check()
    assert alarms(result) == [("key_misplaced", key)]
    assert only(result, "input_changed").key == key


def test_two_keys_on_one_cell():
    editor = Editor()
    editor.point("wbe.summary.lns", "summary.reliability").put("summary.lns", None)
    assert ("key_misplaced", "summary.reliability") in alarms(editor.check())


def test_with_every_name_of_a_key_removed_nothing_passes():
    editor = Editor()
    editor.book.names = {key: name for key, name in editor.book.names.items() if "._record." in key[1]}
    result = editor.check()
    assert not result.ok
    assert "key_misplaced" in {kind for kind, _ in alarms(result)}


def declare_loads(inputs):
    days = [Column(f"d{day}", f"Day {day}") for day in range(1, 301)]
    hours = [Input(f"h{hour}", f"Hour {hour}", default=hour) for hour in range(1, 11)]
    steps = [Column(key, key) for key in "abc"]
    figures = [
        Line("total", "Total load", "=SUM(load.h1.d1:load.h10.d300)"),
        Line("third", "Third price", "=INDEX(price.a:price.c,3)"),
        Line("bill", "Bill", "=SUMPRODUCT(price.a:price.c,use.kwh.a:use.kwh.c)"),
    ]
    prices = Input("price", "Price", cells={key: Input(default=at) for at, key in enumerate("abc", 2)})
    return Model(
        [
            Schedule("result", "Results", [Table((), figures), Table(steps, [prices])]),
            Schedule("use", "Use", [Input("kwh", "Energy", default=10)], columns=steps, shares_page=False),
            Schedule("load", "Load", [Table(days, hours, down=True, bulk=True)]),
        ],
        [Headline("result.total", "total load", "MWh")],
    )


@pytest.fixture(scope="module")
def loads(tmp_path_factory):
    path, template = tmp_path_factory.mktemp("loads") / "loads.xlsx", Template("loads", declare_loads)
    wbe.build(template, path, set={"meta.company": "Example"})
    return open_subject(path, template)


def test_an_empty_column_matters_where_a_formula_counts_its_way(loads):
    editor = Editor(loads)
    editor.insert("column", "result.price.b")
    assert alarms(editor.check())[:2] == [("formula_changed", "result.third"), ("formula_changed", "result.bill")]


@pytest.mark.parametrize(("before", "blamed"), [("b", ["result.third"]), ("c", ["result.third", "result.bill"])])
def test_paired_ranges_must_be_stretched_alike(loads, before, blamed):
    editor = Editor(loads)
    editor.insert("column", "result.price.b")
    editor.insert("column", f"use.kwh.{before}")
    assert alarms(editor.check()) == [("formula_changed", key) for key in blamed]


def test_a_bulk_table_may_move(loads):
    editor = Editor(loads)
    editor.insert("row", "load.h1.d1")
    assert editor.check().findings == ()


@pytest.mark.parametrize("change", ["insert", "delete"])
def test_a_bulk_table_of_another_size_is_one_finding(loads, change):
    editor = Editor(loads)
    getattr(editor, change)("row", "load.h1.d7")
    assert [(each.kind, each.key) for each in editor.check().findings] == [("missing_line", "load.h1.d1")]


def test_many_changes_to_a_bulk_table_are_one_finding(loads):
    editor = Editor(loads)
    for day in range(1, 301):
        editor.put(f"load.h2.d{day}", 2.5)
    (finding,) = editor.check().findings
    assert (finding.kind, len(finding.related), finding.impact) == ("input_changed", 299, {"result.total": 150})


def test_another_version_of_the_template_is_mentioned():
    editor = Editor()
    editor.original = replace(editor.original, built=replace(editor.original.built))
    editor.original.built.template = replace(editor.original.built.template, version=99)
    assert only(editor.check(), "template_version").severity == "info"
    assert only(editor.put(RATE, 1.714).check(), "template_version").severity == "warning"
