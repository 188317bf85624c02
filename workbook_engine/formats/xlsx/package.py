"""The zip archive that a workbook is, and the relationships between its parts."""

import io
import posixpath
import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ExpatError
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from workbook_engine.files import StrPath
from workbook_engine.formats import limits, refusals
from workbook_engine.formats.archives import Archive
from workbook_engine.formats.content import check_size, read_content
from workbook_engine.formats.xlsx import markup

# Kinds of relationship.
MACRO_KINDS = {"vbaProject", "xlMacrosheet", "xlIntlMacrosheet"}
TABS_WITHOUT_CELLS = {"chartsheet", "dialogsheet", *MACRO_KINDS}

_ZIP_FAULTS = (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError)
_CONTENT_FAULTS = (ParseError, ExpatError, LookupError, *_ZIP_FAULTS)
_PROLOG_BYTES = 4_096
# What stands before a part's name in a zip archive. It ends with the lengths of that name and of an extra field.
_LOCAL_HEADER = struct.Struct("<26x2H")


class Relationship(NamedTuple):
    """`kind` is the last word of the type, such as `worksheet`. `target` is a part, or an address outside the file."""

    kind: str
    target: str


def part_key(name: str) -> str:
    """Part names ignore case, and some programs write them with backslashes or percent signs."""
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


class Package(Archive):
    """A workbook file, read whole at once: nothing stays open, and a later save by Excel cannot tear it."""

    def __init__(self, path: StrPath, content: bytes | None = None) -> None:
        super().__init__(Path(path), _CONTENT_FAULTS)
        content = read_content(path) if content is None else content
        try:
            self.archive = ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS as error:
            raise self.refusal(refusals.why_not_a_zip(content)) from error
        self.entries = {part_key(entry.filename): entry for entry in self.archive.infolist()}
        self._content = content
        self._found_sound: set[str] = set()
        self._relationships: dict[str, dict[str, Relationship]] = {}
        self._check_entries()
        self.workbook_part = self._find_workbook()
        self.is_binary = part_key(self.workbook_part).endswith(".bin")
        self._check_prologs()

    def has(self, part: str) -> bool:
        return part_key(part) in self.entries

    def read(self, part: str) -> bytes:
        with self.reading(part):
            if not self.has(part):
                raise ValueError("this part is missing")
            entry = self.entries[part_key(part)]
            with self.archive.open(entry) as stream:
                # Never unpack more than the archive declared, which is what the limit was checked against.
                content = stream.read(entry.file_size + 1)
            self._found_sound.add(entry.filename)
            return content

    def packed(self, part: str) -> bytes:
        """A part as the archive holds it. One that is damaged is refused, as in `read`."""
        entry = self.entries[part_key(part)]
        if entry.filename not in self._found_sound:
            self.read(part)
        start = entry.header_offset + _LOCAL_HEADER.size
        start += sum(_LOCAL_HEADER.unpack_from(self._content, entry.header_offset))
        return self._content[start : start + entry.compress_size]

    def text(self, part: str) -> str:
        with self.reading(part):
            return markup.decode(self.read(part))

    def tree(self, part: str) -> Element:
        with self.reading(part):
            return markup.tree(self.text(part))

    def relationships(self, part: str) -> Mapping[str, Relationship]:
        """By id."""
        if part not in self._relationships:
            self._relationships[part] = self._read_relationships(part)
        return self._relationships[part]

    def _read_relationships(self, part: str) -> dict[str, Relationship]:
        if not self.has(relationships_part(part)):
            return {}
        found = {}
        for element in self.tree(relationships_part(part)):
            target = element.get("Target", "")
            if element.get("TargetMode") != "External":
                target = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
                target = posixpath.normpath(target).lstrip("/")
            found[element.get("Id", "")] = Relationship(element.get("Type", "").rpartition("/")[2], target)
        return found

    def related(self, part: str, kind: str) -> str | None:
        """The first part of a kind that `part` points to, if the file holds it."""
        targets = (each.target for each in self.relationships(part).values() if each.kind.lower() == kind.lower())
        return next(filter(self.has, targets), None)

    def _check_entries(self) -> None:
        entries = self.archive.infolist()
        if len(entries) > limits.MAX_PARTS:
            raise self.past_limit(f"{limits.MAX_PARTS:,} parts")
        check_size(self.path, sum(entry.file_size for entry in entries))
        padded = (entry for entry in entries if entry.file_size > limits.PADDING_RATIO * entry.compress_size)
        if sum(entry.file_size for entry in padded) > limits.MAX_PADDING_BYTES:
            raise self.refusal(
                f"is past the limit of {limits.MAX_PADDING_BYTES:,} bytes in parts that unpack to over "
                f"{limits.PADDING_RATIO} times their size, as those of a zip bomb do. {refusals.GET_A_COPY}"
            )
        if any(entry.flag_bits & 1 for entry in entries):
            raise self.refusal("is a zip archive with a password. Unpack it, and give the .xlsx file inside.")
        with self.reading("its zip archive"):
            if len(self.entries) < len(entries):
                raise ValueError("two parts have the same name")
            if any(entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for entry in entries):
                raise ValueError("it is compressed in a way that Excel does not read")

    def _check_prologs(self) -> None:
        """Also in the parts that are only copied, or read by other libraries."""
        for key, entry in self.entries.items():
            if key.endswith((".xml", ".rels")):
                with self.reading(entry.filename), self.archive.open(entry) as stream:
                    markup.refuse_dtd(stream.read(_PROLOG_BYTES).replace(b"\0", b"").decode("ascii", "ignore"))
                if entry.file_size < _PROLOG_BYTES:
                    self._found_sound.add(entry.filename)

    def _find_workbook(self) -> str:
        part = self.related("", "officeDocument")
        if part is None or part_key(part).startswith(("word/", "ppt/")):
            raise self.refusal(refusals.why_no_workbook(self.entries))
        return part
