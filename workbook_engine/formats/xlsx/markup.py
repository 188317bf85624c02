"""XML as workbooks use it: encodings, trees without namespaces, and the two layers of escapes in text."""

import codecs
import re
from xml.etree.ElementTree import Element, fromstring

from workbook_engine.patterns import lazy_pattern

_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_DOCTYPE = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", re.DOTALL)
_OTHER_ENTITY = lazy_pattern(r"&(?!(?:amp|lt|gt|quot);)")
_CODED = lazy_pattern(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_CODE = lazy_pattern(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def decode(content: bytes) -> str:
    """The text of an XML part. A DTD is refused, so that no entity can expand or reach outside the file."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    else:
        declared = _DECLARED_ENCODING.match(content)
        encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else "utf-8-sig"
    text = content.decode(encoding)
    refuse_dtd(text)
    return text


def refuse_dtd(text: str) -> None:
    if _DOCTYPE.match(text.lstrip("\ufeff")):
        raise ValueError("it has a DTD, which workbooks may not have")


def encode(text: str) -> bytes:
    """An XML part in UTF-8, whatever it was read from."""
    content = text.encode()
    declared = _DECLARED_ENCODING.match(content)
    return content.replace(declared[1], b"UTF-8", 1) if declared and declared[1] != b"UTF-8" else content


def tree(text: str) -> Element:
    """Tags lose their namespaces, so that transitional and strict files read alike."""
    root = fromstring(text)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def flag(value: str | None) -> bool:
    return value is not None and value.strip() in ("1", "true", "on")


def relationship_id(element: Element) -> str:
    return next((value for name, value in element.items() if name.endswith("}id")), "")


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def unescape(text: str) -> str:
    if _OTHER_ENTITY.search(text):
        return fromstring(f"<t>{text}</t>").text or ""
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"').replace("&amp;", "&")


def from_codes(text: str) -> str:
    """Excel spells the characters that XML forbids as `_x000D_`."""
    if "_x" not in text:
        return text
    text = _CODED.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def to_codes(text: str) -> str:
    return _NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def string_item(item: Element) -> str:
    """The text of a shared or inline string: its runs joined, without phonetic guides."""
    runs = [run.findtext("t", "") for run in item.findall("r")]
    return from_codes(item.findtext("t", "") + "".join(runs))
