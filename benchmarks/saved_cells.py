"""The values that an .xlsx file stores. A test holds this to openpyxl, which takes several times as long."""

import posixpath
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_ROW, _FORMULA, _VALUE, _INLINE = (_MAIN + tag for tag in ("row", "f", "v", "is"))


def saved_cells(path: Path, *, only_formulas: bool = False) -> Iterator[tuple[tuple[str, int, int], object]]:
    """Each cell's sheet in lower case, row and column, with its value. A date is the number that it is stored as."""
    with ZipFile(path) as archive:
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
        shared = [parts[link.get("Id")] for link in links if link.get("Type", "").endswith("/sharedStrings")]
        strings = [_text(item) for part in shared for item in fromstring(archive.read(part))]
        for sheet in fromstring(archive.read("xl/workbook.xml")).iter(f"{_MAIN}sheet"):
            name = sheet.get("name", "").lower()
            for row, column, cell in _cells(archive, parts[sheet.get(_ID)]):
                if not only_formulas or cell.find(_FORMULA) is not None:
                    yield (name, row, column), _value(cell, strings)


def _cells(archive: ZipFile, part: str) -> Iterator[tuple[int, int, Element]]:
    """A row or a cell that does not give its place follows the one before."""
    row = 0
    with archive.open(part) as xml:
        for _, element in iterparse(xml):
            if element.tag == _ROW:
                row, column = int(element.get("r", row + 1)), 0
                for cell in element:
                    letters = cell.get("r", "").rstrip("0123456789")
                    column = column_index_from_string(letters) if letters else column + 1
                    if len(cell):
                        yield row, column, cell
                element.clear()


def _value(cell: Element, strings: list[str]) -> object:
    kind, text = cell.get("t", "n"), cell.findtext(_VALUE)
    if (inline := cell.find(_INLINE)) is not None:
        return _text(inline)
    if not text:
        return None
    if kind == "n":
        return float(text)
    if kind == "s":
        return strings[int(text)]
    return text == "1" if kind == "b" else text


def _text(item: Element) -> str:
    return "".join(each.text or "" for each in (*item.iterfind(f"{_MAIN}t"), *item.iterfind(f"{_MAIN}r/{_MAIN}t")))
