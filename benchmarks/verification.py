"""Judging an engine's output. It is read here, so that our own reader has no say."""

import math
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.saved_cells import saved_cells

Place = tuple[str, int, int]
Results = dict[Place, object]

_STORED_VALUE = re.compile(rb"(<f\b[^>]*/>|</f>)\s*<v\b[^>]*?(?:/>|>[^<]*</v>)")


def strip_stored_values(original: Path, bare: Path) -> Path:
    """Write a copy whose formulas store no results, so that no engine can pass off the old ones."""
    with ZipFile(original) as source, ZipFile(bare, "w", ZIP_DEFLATED) as copy:
        for name in source.namelist():
            part = source.read(name)
            copy.writestr(name, _STORED_VALUE.sub(rb"\1", part) if name.startswith("xl/worksheets/") else part)
    return bare


def count_formulas(path: Path) -> int:
    with ZipFile(path) as archive:
        sheets = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        return sum(len(re.findall(rb"<(?:\w+:)?f[ />]", sheet)) for sheet in sheets)


def stored_results(path: Path) -> Results:
    return dict(saved_cells(path, only_formulas=True))


def _agree(one: object, other: object) -> bool:
    if isinstance(one, bool) or isinstance(other, bool):
        return one is other
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-7)
    return one == other or {one, other} == {None, ""}


def count_wrong(output: Path, expected: Results) -> int:
    """Sheet names are matched in any case, because `formulas` writes them in capitals."""
    found = dict(saved_cells(output))
    return sum(not _agree(found.get((sheet.lower(), row, column)), v) for (sheet, row, column), v in expected.items())


def fingerprint(output: Path) -> tuple[int, ...]:
    """Equal for two outputs that hold the same cells, so that a repeated run need not be read again."""
    with ZipFile(output) as archive:
        return tuple(
            entry.CRC for entry in archive.infolist() if re.search("worksheets/|sharedStrings", entry.filename)
        )
