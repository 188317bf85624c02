"""A part that a copy does not change keeps its packed bytes, and is still checked for damage."""

import subprocess
import sys
from random import Random
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import pytest

from tests.support.books import write_book
from workbook_engine.api.recalc import recalc
from workbook_engine.errors import FileError

PART = "xl/media/é.bin"
CONTENT = bytes(Random(1).choices(b"abc", k=20_000))


def with_part(path, method):
    write_book(path, {"A1": 1, "A2": "=A1+1"})
    with ZipFile(path, "a", method, compresslevel=9) as archive, archive.open(PART, "w", force_zip64=True) as part:
        part.write(CONTENT)
    return path


@pytest.mark.parametrize("method", [ZIP_STORED, ZIP_DEFLATED])
def test_a_part_is_copied_as_it_was_packed(tmp_path, method):
    book = with_part(tmp_path / "book.xlsx", method)
    output = recalc(book, tmp_path / "copy.xlsx").output
    with ZipFile(book) as original, ZipFile(output) as copy:
        entry = copy.getinfo(PART)
        assert copy.testzip() is None and copy.read(PART) == CONTENT
        assert (entry.compress_type, entry.compress_size) == (method, original.getinfo(PART).compress_size)
    # zipfile trusts the directory at the end. Other programs read the header before each part.
    header = output.read_bytes()[entry.header_offset :]
    stated = [int.from_bytes(header[start:end], "little") for start, end in ((8, 10), (14, 18), (18, 22), (22, 26))]
    assert stated == [method, entry.CRC, entry.compress_size, len(CONTENT)]


def test_damage_in_a_part_that_is_only_copied_is_refused(tmp_path):
    book = with_part(tmp_path / "book.xlsx", ZIP_STORED)
    book.write_bytes(book.read_bytes().replace(CONTENT, CONTENT[:-1] + b"!"))
    with pytest.raises(FileError, match=f"damaged in {PART}"):
        recalc(book, tmp_path / "copy.xlsx")
    assert list(tmp_path.iterdir()) == [book]


@pytest.mark.parametrize("size", [10, 4_095, 4_096, 4_097])
def test_damage_at_the_end_of_a_short_xml_part_is_refused(tmp_path, size):
    book = write_book(tmp_path / "book.xlsx", {"A1": 1})
    with ZipFile(book, "a") as archive:
        archive.writestr("customXml/item1.xml", "<short/>".rjust(size))
    book.write_bytes(book.read_bytes().replace(b"<short/>", b"<shirt/>"))
    with pytest.raises(FileError, match="damaged in customXml"):
        recalc(book, tmp_path / "copy.xlsx")


def test_recalc_loads_nothing_about_looks_or_audits(tmp_path):
    book = write_book(tmp_path / "book.xlsx", {"A1": 1, "A2": "=A1+1"})
    command = [sys.executable, "-X", "importtime", "-m", "workbook_engine", "recalc", book, "-o", tmp_path / "new.xlsx"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip().removeprefix("workbook_engine.") for line in imports.splitlines()}
    assert "formats.xlsx.read" in loaded
    assert loaded.isdisjoint({"grid.look", "grid.surface", "audit", "layout", "subject", "numpy", "openpyxl"})
