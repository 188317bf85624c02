"""Edits made in LibreOffice itself, which moves references and names and rewrites every formula as it saves."""

import subprocess
from xml.sax.saxutils import escape

import pytest

from tests.support.editing import alarms, edits, example, only
from workbook_engine.api.check import check
from workbook_engine.layout.loading import installed_names, load_template

MACROS = """
Dim book
Function At(key)
    At = book.NamedRanges.getByName("wbe." & Replace(key, "-", "_")).getReferredCells().getCellByPosition(0, 0)
End Function
Function Beside(key, rows, columns)
    here = At(key).CellAddress
    Beside = book.Sheets(here.Sheet).getCellByPosition(here.Column + columns, here.Row + rows)
End Function
Sub InsertRow(key)
    At(key).Spreadsheet.Rows.insertByIndex(At(key).CellAddress.Row, 1)
End Sub
Sub InsertColumn(key)
    At(key).Spreadsheet.Columns.insertByIndex(At(key).CellAddress.Column, 1)
End Sub
Sub Cut(sheet, source, toSheet, corner)
    target = book.Sheets.getByName(toSheet).getCellRangeByName(corner).CellAddress
    book.Sheets(0).moveRange(target, book.Sheets.getByName(sheet).getCellRangeByName(source).RangeAddress)
End Sub
Sub OpenBook(url)
    Dim hidden(0) As New com.sun.star.beans.PropertyValue
    hidden(0).Name = "Hidden" : hidden(0).Value = True
    book = StarDesktop.loadComponentFromURL(url, "_blank", 0, hidden())
End Sub
Sub SaveBook(url)
    Dim kind(0) As New com.sun.star.beans.PropertyValue
    kind(0).Name = "FilterName" : kind(0).Value = "Calc MS Excel 2007 XML"
    book.calculateAll()
    book.storeToURL(url, kind())
    book.close(True)
End Sub
"""
MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">{}
</script:module>"""

REARRANGE = """
    InsertRow("recon_2013h1.lns.2013-02") : InsertRow("summary.forecast_costs") : InsertRow("proof.forecast_foots.left")
    InsertColumn("recon_2013h1.lns.2013-02") : InsertColumn("summary.rate")
    book.Sheets.insertNewByName("My notes", 1)
    book.Sheets.getByName("My notes").getCellRangeByName("A1").String = "Checked against the ledger"
    Cut("Working capital", "A6:I15", "My notes", "D20")
    Cut("6 Revenues", "A12:J17", "My notes", "M40")
    book.Sheets.getByName("2 Forecast").Name = "Bob's forecast"
    book.Sheets.copyByName("1 Summary", "Copy of the summary", 5)
    book.Sheets.moveByName("Proofs", 0)
    Beside("summary.lns", 0, -2).String = "Local service"
    At("summary.rate").CharWeight = 150 : At("summary.total_costs").NumberFormat = 3
"""
SCRIPTS = {
    "rearranged": REARRANGE,
    "rearranged_and_plugged": REARRANGE
    + 'At("summary.total_costs").Formula = At("summary.total_costs").Formula & "+800"',
    "amount_inside": 'InsertRow("summary.lns") : Beside("summary.lns", -1, 0).Value = 800',
    "amount_outside": 'InsertRow("summary.forecast_costs") : Beside("summary.forecast_costs", -1, 0).Value = 800',
    "amount_above": 'InsertRow("summary.rns") : Beside("summary.rns", -1, 0).Value = 800',
    "row_deleted": 'At("summary.prior_balance").Spreadsheet.Rows.removeByIndex(15, 1)',
    "column_deleted": 'At("recon_2013h1.rns.2013-02").Spreadsheet.Columns.removeByIndex(4, 1)',
    "sheet_deleted": 'book.Sheets.removeByName("6 Revenues")',
    "cell_cut_from_a_sum": 'Cut("1 Summary", "C9", "1 Summary", "H9")',
}
# A row and a column go in before the figures of each sheet, so that all move but no range is stretched.
SHIFT_EVERY_SHEET = """
    For Each sheet In book.Sheets
        sheet.Rows.insertByIndex(4, 1) : sheet.Columns.insertByIndex(2, 1) : sheet.Name = "x" & Left(sheet.Name, 25)
    Next
"""
OTHERS = [(name, next(iter(load_template(name).examples))) for name in installed_names()]


@pytest.fixture(scope="module")
def checked(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("edited")
    jobs = [(name, example(), script) for name, script in SCRIPTS.items()]
    jobs += [(template, example(template, name), SHIFT_EVERY_SHEET) for template, name in OTHERS]
    steps = [
        f'OpenBook("{subject.path.as_uri()}")\n{script}\nSaveBook("{(folder / name).as_uri()}.xlsx")'
        for name, subject, script in jobs
    ]
    main = "\n".join([MACROS, "Sub Main", "On Error GoTo Done", *steps, "Done:", "StarDesktop.terminate()", "End Sub"])
    subprocess.run([*libreoffice.command, "--terminate_after_init"], check=True, capture_output=True, timeout=300)
    module = libreoffice.folder / "profile/user/basic/Standard/Module1.xba"
    module.write_text(MODULE.format(escape(main)), encoding="utf-8")
    subprocess.run([*libreoffice.command, "macro:///Standard.Module1.Main"], capture_output=True, timeout=600)
    results = {result.file.stem: result for result in check(folder).files}
    assert results.keys() == {name for name, _, _ in jobs}
    return results


def test_rearranging_raises_no_alarm(checked):
    result = checked["rearranged"]
    assert (result.template, alarms(result)) == ("tcam", [])
    assert result.verified == result.formulas


@pytest.mark.parametrize(("template", "name"), OTHERS)
def test_every_template_survives_being_shifted_renamed_and_saved(checked, template, name):
    (as_built,) = check(example(template, name).path).files
    assert checked[template].template == template
    assert [(each.kind, each.key) for each in checked[template].findings] == [
        (each.kind, each.key) for each in as_built.findings
    ]


def test_a_plug_is_found_in_a_rearranged_workbook(checked):
    result = checked["rearranged_and_plugged"]
    assert edits(result) == [("formula_changed", "summary.total_costs"), ("differing_copy", "summary.total_costs")]
    finding = only(result, "formula_changed")
    assert (finding.sheet, finding.cell) == ("1 Summary", "D18")
    assert finding.impact == pytest.approx({"summary.rate": 0.011, "summary.total_costs": 800})


@pytest.mark.parametrize(
    ("name", "cell", "costs"),
    [("amount_inside", "C9", 800), ("amount_outside", "C15", None), ("amount_above", "C7", None)],
)
def test_an_inserted_amount_is_reported(checked, name, cell, costs):
    finding = only(checked[name], "added_line")
    assert edits(checked[name]) == [("added_line", None)]
    assert (finding.cell, finding.impact.get("summary.total_costs")) == (cell, costs)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("row_deleted", "summary.prior_balance"),
        ("column_deleted", "recon_2013h1.revenues.2013-02"),
        ("sheet_deleted", "revenue_2012h1."),
    ],
)
def test_a_deletion_is_reported_once(checked, name, key):
    ((kind, blamed),) = alarms(checked[name])
    assert kind == "missing_line"
    assert blamed.startswith(key)


def test_a_sum_that_a_cell_was_cut_out_of(checked):
    assert sorted(edits(checked["cell_cut_from_a_sum"])) == [
        ("formula_changed", "summary.forecast_costs"),
        ("hidden_content", "summary.lns"),
    ]
    assert "leaves out Local Network Service" in only(checked["cell_cut_from_a_sum"], "formula_changed").message
