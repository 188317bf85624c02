"""The shared strings: the texts of a workbook's cells, each stored once."""

import re
from itertools import islice

from workbook_engine.formats.xlsx.markup import from_codes, string_item, tree

# A text with no formatting, and no character that an XML parser would change or refuse.
_PLAIN = re.compile(r'<si><t(?: xml:space="preserve"|)>([^<>&\x00-\x1f]*+)</t></si>')
_NOT_FOR_PATTERNS = ("<![CDATA[", "\ufffe", "\uffff", "plainTexts")


def read_strings(xml: str) -> list[str]:
    """Most are plain, and a pattern finds those several times sooner. An XML parser reads what lies between."""
    pieces = [xml] if any(each in xml for each in _NOT_FOR_PATTERNS) else _PLAIN.split(xml)
    between, plain = pieces[::2], pieces[1::2]
    rest, start = [between[0]], 0
    for end, text in enumerate(islice(between, 1, None), 1):
        if text or end == len(plain):
            rest += f'<plainTexts start="{start}" end="{end}"/>', text
            start = end
    strings: list[str] = []
    for item in tree("".join(rest)):
        if item.tag == "si":
            strings.append(string_item(item))
        elif item.tag == "plainTexts" and plain:
            strings += map(from_codes, plain[int(item.attrib["start"]) : int(item.attrib["end"])])
    return strings
