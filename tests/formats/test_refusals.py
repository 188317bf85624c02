import re
from contextlib import suppress

import pytest
from hypothesis import given, settings, strategies as st

from tests.support.books import edit_part, read_parts, write_book, write_parts, write_rows
from workbook_engine.api.recalc import recalc
from workbook_engine.errors import FileError
from workbook_engine.formats import limits
from workbook_engine.formats.opening import read_workbook
from workbook_engine.formats.refusals import COMPOUND_FILE

SHEET = "xl/worksheets/sheet1.xml"


def main_part(name):
    relationship = f'<Relationships><Relationship Type="a/officeDocument" Target="{name}"/></Relationships>'
    return {"_rels/.rels": relationship, name: ""}


def assert_refused(path, cause):
    with pytest.raises(FileError, match=cause) as refusal:
        read_workbook(path)
    assert str(refusal.value).startswith(str(path))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04 and no more", "cut short"),
        (COMPOUND_FILE + "Workbook".encode("utf-16-le"), "damaged.*cut short"),
        (b"key,value\n", "text file"),
        (b"<html>", "web page"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\0", "not an Excel workbook"),
        (main_part("xl/workbook.bin"), "damaged in xl/workbook.bin"),
        (main_part("word/document.xml"), "Word document"),
        ({"mimetype": "", "content.xml": ""}, r"\(\.ods\).*Save As"),
        ({"inner.xlsx": ""}, "zip archive"),
    ],
)
def test_other_kinds_of_file_are_named(tmp_path, content, cause):
    path = tmp_path / "book.xlsx"
    write_parts(path, content) if isinstance(content, dict) else path.write_bytes(content)
    assert_refused(path, cause)


def test_a_missing_file_and_a_folder(tmp_path):
    assert_refused(tmp_path / "none.xlsx", "does not exist")
    assert_refused(tmp_path, "is a folder")


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ('<c r="B1"><v>1,5</v></c>', "sheet 'Sheet1': cell B1"),
        ('<c r="B1" t="s"><v>-1</v></c>', "no shared text"),
        ('<c r="XFE1"><v>1</v></c>', "outside the sheet"),
        ('<c r="A1"><f>1</f></c><c r="A1"><v>2</v></c>', "twice"),
        ('<c r="A1"><v>1</c>', "mismatched tag"),
        ('<c r="A1"><v>1</v></c></row>', "mismatched tag"),
        ('<c r="A1"<c r="B1"><v>1</v></c>/>', "not well-formed"),
        ('<c r="A1"><f/>1</f></c>', "mismatched tag"),
        ('<c r="A1"><v>1</v></c><c r="B1"><v>1</v></c><c r="A1"><v>2</v></c>', "twice"),
        ('<c r="A0"><v>1</v></c>', "outside the sheet"),
        ('<c r="A1"><f>1&2</f></c>', "not well-formed"),
    ],
)
def test_damage_is_placed(tmp_path, cells, cause):
    assert_refused(write_rows(tmp_path / "book.xlsx", f'<row r="1">{cells}</row>'), cause)


@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/sharedStrings.xml", "_rels/.rels", "xl/styles.xml"])
def test_a_dtd_is_refused(tmp_path, part):
    path = write_book(tmp_path / "book.xlsx", {"A1": "text"})
    assert_refused(edit_part(path, part, "?>", '?><!-- note --><!DOCTYPE a [<!ENTITY b "c">]>'), "DTD")


@pytest.mark.parametrize("limit", ["MAX_UNPACKED_BYTES", "MAX_PARTS", "MAX_CELLS"])
def test_limits(tmp_path, monkeypatch, limit):
    path = write_book(tmp_path / "book.xlsx", {"One!A1": "x" * 30_000, "Two!A1": 2})
    monkeypatch.setattr(limits, limit, 20_000 if limit == "MAX_UNPACKED_BYTES" else 1)
    assert_refused(path, "past the limit")


def test_a_zip_bomb_below_the_limit_on_size_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PADDING_BYTES", 500_000)
    path = write_book(tmp_path / "book.xlsx", {"A1": 1})
    assert_refused(edit_part(path, SHEET, "</sheetData>", " " * 1_000_000 + "</sheetData>"), "zip bomb")


def test_an_array_formula_cannot_claim_a_whole_sheet(tmp_path):
    rows = '<row r="1"><c r="A1"><f t="array" ref="A1:XFD1048576">1</f></c></row>'
    assert_refused(write_rows(tmp_path / "book.xlsx", rows), "past the limit")


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    def prepare(book):
        book.worksheets()[0].add_table("E1:E3", {"name": "Sales"})
        book.worksheets()[0].set_column("B:C", 9, book.add_format({"bold": True}), {"hidden": True})

    cells = {"A1": 1, "A2": "text", "A3": ("=A1*Rate", 2), "B1:B2": "=A1:A3", "C1:C2": "{=A1:A2}"}
    return write_book(tmp_path_factory.mktemp("damage") / "sound.xlsx", cells, {"Rate": "=2"}, prepare)


def recalculate_or_refuse(path):
    with suppress(FileError):
        read_workbook(path)
        recalc(path, path.with_name("copy.xlsx"), force=True)


@settings(max_examples=150)
@given(st.data())
def test_damaged_bytes_raise_only_our_errors(sound, data):
    content = sound.read_bytes()
    at = data.draw(st.sampled_from(range(len(content))))
    damaged = sound.with_name("damaged.xlsx")
    damaged.write_bytes(content[:at] + data.draw(st.binary(max_size=2)) + content[at + data.draw(st.integers(0, 2)) :])
    recalculate_or_refuse(damaged)


@settings(max_examples=300)
@given(st.data())
def test_damaged_xml_raises_only_our_errors(sound, data):
    parts = read_parts(sound)
    name = data.draw(st.sampled_from([name for name in parts if re.search("sheet|workbook|table|Strings", name)]))
    pieces = re.split(rb'("[^"]*"|<[\w/]+|>)', parts[name])
    junk = [b"", b'""', b'"-1"', b'"x"', b'"99999999999"', b'"A1:XFD9"', b"<c", b"&", b"\xff"]
    pieces[data.draw(st.sampled_from(range(len(pieces))))] = data.draw(st.sampled_from(junk + pieces))
    recalculate_or_refuse(write_parts(sound.with_name("damaged.xlsx"), parts | {name: b"".join(pieces)}))
