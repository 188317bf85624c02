"""Writing a copy of a file with new values in its cells. Parts that need no change are copied byte for byte."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from workbook_engine.formats.xlsx.markup import encode, from_codes
from workbook_engine.formats.xlsx.package import Package, part_key
from workbook_engine.formats.xlsx.package_copy import copying
from workbook_engine.formats.xlsx.patch_cells import SheetEdit
from workbook_engine.formats.xlsx.patch_formula_cells import patch_sheet
from workbook_engine.formats.xlsx.patch_spelling import Respelling
from workbook_engine.formats.xlsx.read import WorkbookFile
from workbook_engine.grid.address import Address
from workbook_engine.patterns import lazy_pattern

_CALCULATION = lazy_pattern(r"(<(?:[\w.-]+:)?calcPr)\b([^<>]*>)")
_FULL_CALCULATION = lazy_pattern(r"""\s+fullCalcOnLoad\s*=\s*["'][^"']*["']""")
_CHAIN_ENTRY = lazy_pattern(r"<((?:[\w.-]+:)?c)\s([^<>]*?)(?:/>|>\s*</\1>)")
_CHAIN_ATTRIBUTE = lazy_pattern(r"""(\w+)\s*=\s*["']([^"']*)["']""")


def write_patched(
    file: WorkbookFile, edits: Mapping[str, SheetEdit], respelling: Respelling, target: Path, *, calculate_on_load: bool
) -> None:
    """`edits` is keyed by sheet name. `calculate_on_load` asks Excel to calculate everything when it opens the copy."""
    package = file.package
    respelled = {cell.sheet for cell in respelling.cells}
    sheets = {part_key(file.sheet_parts[name]): name for name, edit in edits.items() if edit or name in respelled}
    replaced = _pruned_chain(package, edits)
    if calculate_on_load or respelling.names:
        workbook = respelling.applied(package.text(package.workbook_part))
        replaced[part_key(package.workbook_part)] = _calculating_on_load(workbook) if calculate_on_load else workbook
    with copying(package, target) as copy:
        for key, entry in package.entries.items():
            if name := sheets.get(key):
                copy.write(entry.filename, _sheet(file, name, edits[name], respelling if name in respelled else None))
            elif key in replaced:
                copy.write(entry.filename, [encode(replaced[key])])
            else:
                copy.keep(entry)


def _sheet(file: WorkbookFile, name: str, edit: SheetEdit, respelling: Respelling | None) -> Iterator[bytes]:
    with file.package.reading(f"sheet {name!r}"):
        pieces = patch_sheet(file.sheet_xml[name], edit, file.book.sheets[name].formulas, file.rich_errors)
        yield encode(next(pieces))
        for piece in pieces:
            yield (respelling.applied(piece) if respelling else piece).encode()


def _calculating_on_load(workbook: str) -> str:
    """With no <calcPr> at all, Excel calculates on loading anyway."""
    return _CALCULATION.sub(lambda tag: f'{tag[1]} fullCalcOnLoad="1"{_FULL_CALCULATION.sub("", tag[2])}', workbook)


def _pruned_chain(package: Package, edits: Mapping[str, SheetEdit]) -> dict[str, str]:
    """The calculation chain, if it lists cells that a spill has left: Excel would call the file damaged."""
    if not any(edit.constants for edit in edits.values()):
        return {}
    part = package.related(package.workbook_part, "calcChain")
    if part is None:
        return {}
    tabs = package.tree(package.workbook_part).iterfind("sheets/sheet")
    ids = {from_codes(tab.attrib["name"]): tab.get("sheetId") for tab in tabs}
    gone = {(ids[name], Address.at(name, at).cell) for name, edit in edits.items() for at in edit.constants}
    sheet, pruned = "0", False

    def entry(match: re.Match[str]) -> str:
        nonlocal sheet, pruned
        attributes = dict(_CHAIN_ATTRIBUTE.findall(match[2]))
        # An entry with no sheet is on that of the entry before, which may be going.
        sheet = attributes.get("i", sheet)
        if (sheet, attributes.get("r")) in gone:
            pruned = True
            return ""
        return match[0] if "i" in attributes else f'<{match[1]} i="{sheet}" {match[2]}/>'

    chain = _CHAIN_ENTRY.sub(entry, package.text(part))
    return {part_key(part): chain} if pruned else {}
