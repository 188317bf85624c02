"""A worksheet's XML, with its rows in the one spelling that Excel uses.

Regular expressions read and patch that spelling several times faster than an XML parser can call back into Python.
Rows in any other spelling (prefixes, indents, other quotes, no `r`) are first respelled by an XML parser.
"""

import re
from collections import Counter
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple
from xml.parsers import expat

from workbook_engine.formats.xlsx.markup import escape
from workbook_engine.formats.xlsx.ranges import read_cell
from workbook_engine.formula.a1 import cell_name

_CHUNK = 1 << 17
_ROW = re.compile(r'<row r="([0-9]++)"([^>]*+)>')
_ROW_ATTRIBUTES = re.compile(r'(?: [\w:]++="[^"<>]*+")*+ ?/?', re.ASCII)

# One cell, or a run of empty ones, which outnumber the rest in many sheets. The `marks` of those end in a slash.
# `(?:x|)` is a quicker `(?:x)?`.
_CELL = re.compile(
    r"""<c\ r="(?P<letters>[A-Z]{1,3}+)(?P<digits>[0-9]++)"(?:\ s="[0-9]++"|)(?:\ t="(?P<kind>\w++)"|)
    (?:>|(?P<marks>(?:\ (?:cm|vm|ph)="\w*+")*+\ ?/?)>)
    (?:(?<=/>)(?:<c\ r="[A-Z]{1,3}+[0-9]++"\ s="[0-9]++"/>)*+
    |   (?:<f(?:>|\ ca="1">|\ aca="false">
            |\ t="shared"(?P<extent>\ ref="[A-Z0-9:]++"|)(?:\ ca="1"|)\ si="(?P<share>[0-9]++)"/?>
            |(?P<options>(?:\ [\w:]++="[^"<>&]*+")*+)\ ?/?>)
            (?:(?<=/>)|(?<!/>)(?P<formula>[^<]*+)</f>)
        |)
        (?:</c>
        |<v>(?P<text>[^<]++)</v></c>
        |(?P<other>(?:<v>[^<]*+</v>|<v\ ?/>|<v\ xml:space="preserve">[^<]*+</v>|)
            (?:<is>(?:[^<]++|<(?!/is>|[!?]|/?(?:row|c|f)\b))*+</is>|))</c>)
    )""",
    re.VERBOSE | re.ASCII,
)
_EMPTIED_ROWS = re.compile(r'(?:</row>|<row r="[0-9]++"[^<>]*+>|<c/>)*+')


class UnusualSpelling(ValueError):
    """The rows must be respelled before they are read."""


class SheetXml(NamedTuple):
    """`rows` is the content of <sheetData>, and the three together are the whole part."""

    head: str
    rows: str
    tail: str

    def chunks(self) -> Iterator[str]:
        """Whole rows, a few at a time, so that a large sheet needs little memory."""
        start = 0
        while start < len(self.rows):
            end = self.rows.find("<row ", start + _CHUNK)
            end = len(self.rows) if end < 0 else end
            yield self.rows[start:end]
            start = end


def split_cells(rows: str) -> tuple[Iterator[tuple[str, ...]], str]:
    """The cells, and the rows without them.

    A cell is the text before it, then the groups of the pattern. Those that it lacks are None.
    """
    pieces = _CELL.split(rows)
    stride = _CELL.groups + 1
    # An empty cell stands in for those taken out, or the two halves of a broken tag could make a whole one.
    emptied = "<c/>".join(filter(None, pieces[::stride]))
    if not _EMPTIED_ROWS.fullmatch(emptied):
        raise UnusualSpelling("a cell is malformed")
    return zip(*[iter(pieces)] * stride, strict=False), emptied


def row_attributes(rows: str) -> list[tuple[str, str]]:
    """Each row's number, and the rest of its tag. `rows` are as `split_cells` accepts them."""
    found = _ROW.findall(rows)
    # Most rows have the same attributes as many others.
    counts = Counter(map(itemgetter(1), found))
    left_open = sum(count for attributes, count in counts.items() if not attributes.endswith("/"))
    if not all(map(_ROW_ATTRIBUTES.fullmatch, counts)) or left_open != rows.count("</row>"):
        raise UnusualSpelling("a row is malformed")
    return found


def as_written(text: str) -> SheetXml:
    start, end = text.find("<sheetData>") + len("<sheetData>"), text.rfind("</sheetData>")
    if not len("<sheetData>") <= start <= end or "<!" in text[:start] or "<!" in text[end:]:
        raise UnusualSpelling("the rows cannot be found")
    rows = text[start:end]
    if "\r" in rows:
        rows = rows.replace("\r\n", "\n").replace("\r", "\n")
    return SheetXml(text[:start], rows, text[end:])


def respelled(text: str) -> SheetXml:
    return _Respeller(text).run()


def _tag(name: str, attributes: dict[str, str]) -> str:
    spelled = (f' {key}="' + escape(value).replace('"', "&quot;") + '"' for key, value in attributes.items())
    return f"<{name}{''.join(spelled)}>"


class _Respeller:
    def __init__(self, text: str) -> None:
        self.content = text.encode()
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
        self.open: list[str] = []
        self.declarations: dict[str, str] = {}
        self.head = ""
        self.rows: list[str] = []
        self.cell: dict[str, list[str]] = {}
        self.inside = False
        self.tail_start = 0
        self.row = self.column = 0

    def run(self) -> SheetXml:
        self.parser.Parse(self.content, True)
        if not self.head:
            raise ValueError("it has no <sheetData>")
        tail = self.content[self.tail_start :].decode()
        return SheetXml(self.head, "".join(self.rows), "</sheetData>" + re.sub(r"^</[\w.:-]*sheetData\s*>", "", tail))

    def start(self, name: str, attributes: dict[str, str]) -> None:
        prefix, _, local = name.rpartition(":")
        self.open.append(local)
        depth = len(self.open)
        if depth == 1:
            self.declarations = attributes
        elif depth == 2 and local == "sheetData":
            if self.head:
                raise ValueError("it has <sheetData> twice")
            if prefix:
                attributes["xmlns"] = (self.declarations | attributes)[f"xmlns:{prefix}"]
            self.head = self.content[: self.parser.CurrentByteIndex].decode() + _tag(local, attributes)
            self.inside = True
        elif not self.inside:
            return
        elif self.open[2:] == ["row"]:
            self.row, self.column = int(attributes.pop("r", self.row + 1)), 0
            self.rows.append(_tag("row", {"r": str(self.row)} | attributes))
        elif self.open[2:] == ["row", "c"]:
            self.start_cell(attributes)
        elif self.in_content():
            kept = {key: value for key, value in attributes.items() if local != "f" or ":" not in key}
            self.cell[self.open[4]].append(_tag(local, {} if local in ("v", "is") else kept))

    def start_cell(self, attributes: dict[str, str]) -> None:
        row, self.column = read_cell(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
        if row != self.row and self.rows[-1].startswith("<row "):
            self.rows[-1] = self.rows[-1].replace(f'r="{self.row}"', f'r="{row}"', 1)
            self.row = row
        kept = {key: attributes[key].strip() for key in ("s", "t", "cm", "vm", "ph") if attributes.get(key)}
        self.rows.append(_tag("c", {"r": cell_name(row, self.column)} | kept))
        self.cell = {"f": [], "v": [], "is": []}

    def in_content(self) -> bool:
        return self.inside and len(self.open) > 4 and self.open[3] == "c" and self.open[4] in self.cell

    def characters(self, text: str) -> None:
        if self.in_content() and self.open[-1] in ("f", "v", "t"):
            self.cell[self.open[4]].append(escape(text))

    def end(self, _name: str) -> None:
        if self.in_content():
            self.cell[self.open[4]].append(f"</{self.open[-1]}>")
        elif self.inside and self.open[2:] == ["row", "c"]:
            self.rows.append("".join([*self.cell["f"], *self.cell["v"], *self.cell["is"], "</c>"]))
        elif self.inside and self.open[2:] == ["row"]:
            self.rows.append("</row>")
        elif self.inside and len(self.open) == 2:
            self.inside, self.tail_start = False, self.parser.CurrentByteIndex
        self.open.pop()
