"""The filing date, the witness and the analyst's footnotes; and a rolled workbook before it is filled in."""

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.editing import example
from tests.support.next_year import rolled

SIGNED = {
    "meta.date": "2013-06-14",
    "meta.witness": "A. Witness & Co",
    "note.summary.10": "=The last {note}.",
    "note.summary.2": "Order No. 25,383.",
}


@pytest.fixture(scope="module")
def signed(tmp_path_factory):
    return wbe.build("tcam", tmp_path_factory.mktemp("signed") / "book.xlsx", example="2013", set=SIGNED).output


def words(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {sheet.title: [value for row in sheet.values for value in row if isinstance(value, str)] for sheet in book}


def edited(path, output, changes):
    book, figures = openpyxl.load_workbook(path), wbe.values(path)
    for key, value in changes.items():
        book[figures[key].sheet][figures[key].cell] = value
    book.save(output)
    return output


def test_every_page_has_the_date_and_the_witness_and_its_own_footnotes(signed):
    pages = words(signed)
    assert all("June 14, 2013" in page and any("A. Witness & Co" in text for text in page) for page in pages.values())
    summary = pages["1 Summary"]
    assert summary.index("Order No. 25,383.") < summary.index("=The last {note}.")
    assert wbe.check(signed).files[0].findings == ()


def test_they_survive_a_rebuild_as_they_were_last_typed(signed, tmp_path):
    changes = {"note.summary.2": "Reworded.", "note.summary.10": None, "meta.date": 41440}
    typed = edited(signed, tmp_path / "typed.xlsx", changes)
    assert {each.severity for each in wbe.check(typed).files[0].findings if each.key in changes} == {"info"}
    figures = wbe.values(wbe.build("tcam", tmp_path / "again.xlsx", inputs=[typed]).output)
    assert {key: figures[key].value for key in SIGNED if key in figures} == {
        "meta.date": "June 15, 2013",
        "meta.witness": "A. Witness & Co",
        "note.summary.2": "Reworded.",
    }


def test_in_a_rolled_workbook_every_page_follows_the_cover(signed, tmp_path):
    following = wbe.roll(signed, tmp_path / "next.xlsx").output
    typed = edited(following, tmp_path / "typed.xlsx", {"meta.docket": "DE 14-001", "meta.date": 41804})
    saved = wbe.recalc(typed, tmp_path / "saved.xlsx").output
    _, *pages = words(saved).values()
    assert all({"DE 14-001", "June 14, 2014", "Witness: A. Witness & Co"} <= set(page) for page in pages)
    assert "added_line" not in {each.kind for each in wbe.check(saved).files[0].findings}


def test_a_footnote_to_a_schedule_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(wbe.InputError, match=r"note\.sumary\.1 is a footnote to sumary.*summary"):
        wbe.build("tcam", tmp_path / "book.xlsx", example="2013", set={"note.sumary.1": "Lost."})


def test_a_roll_keeps_the_witness_drops_what_is_dated_and_names_its_source(signed, tmp_path):
    result = wbe.roll(signed, tmp_path / "next.xlsx")
    figures = wbe.values(result.output)
    assert [figures[f"meta.{key}"].value for key in ("witness", "date", "docket")] == ["A. Witness & Co", None, None]
    assert "note.summary.2" not in figures and any("note.summary.2" in notice for notice in result.notices)
    texts = [text for page in words(result.output).values() for text in page]
    assert any("Previous filing: Docket No. DE 13-167" in text for text in texts)


@pytest.mark.parametrize("template", wbe.templates(), ids=lambda each: each.name)
def test_an_unfilled_workbook_shows_no_error(template, tmp_path):
    following = wbe.roll(example(template.name, template.examples[0]).path, tmp_path / "next.xlsx")
    assert following.to_fill
    assert [text for page in words(following.output).values() for text in page if text.startswith("#")] == []


def test_once_filled_in_it_checks_clean_and_a_real_error_shows():
    editor = rolled("tcam", "2013")
    assert [each for each in editor.check().findings if each.kind in ("formula_changed", "error_value")] == []
    for key, cell in editor.plan.cells.items():
        if key.startswith("forecast.sales_mwh.") and cell.required:
            editor.put(key, 0.0)
    subject = editor.subject()
    assert str(subject.calculation.value(subject.built.addresses[editor.plan.headlines[0].key])) == "#DIV/0!"
