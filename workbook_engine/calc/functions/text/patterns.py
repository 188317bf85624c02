"""Regular expressions. The `regex` package is close to Excel's PCRE2, and unlike `re` it can be given a time limit."""

import re
from collections.abc import Sequence
from itertools import islice
from math import prod
from typing import Any

from workbook_engine.calc.compiler.parameters import INTEGER, TEXT
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.core.limits import MAX_TEXT_LENGTH
from workbook_engine.calc.core.work import LIFTED_CALL, SECOND, spend
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.registry import Family
from workbook_engine.grid.values import CellError

function = Family("Text")

_SECONDS = 1.0
_MOST_REPEATS = 100_000
_REPEAT_COUNT = re.compile(r"\{([0-9]+)")
_GROUP_REFERENCE = re.compile(r"\$(?:\$|([0-9]{1,3})|\{(\w+)\})")


def _matches(text: str, pattern: str, ignore_case: int, most: int | None = None) -> Sequence[Any]:
    import regex

    require(ignore_case in (0, 1), CellError.VALUE)
    spend(LIFTED_CALL)
    # Compiling unrolls counted repeats, and nested ones multiply.
    if prod(max(1, int(count[:9])) for count in _REPEAT_COUNT.findall(pattern)) > _MOST_REPEATS:
        raise CannotRecompute("its regular expression repeats too much")
    try:
        compiled = regex.compile(pattern, regex.IGNORECASE if ignore_case else 0)
    except Exception:  # the package raises more than regex.error for a bad pattern
        raise CannotRecompute("its regular expression is malformed, or uses syntax that only Excel knows") from None
    try:
        return list(islice(compiled.finditer(text, timeout=_SECONDS), most))
    except (TimeoutError, MemoryError):
        spend(SECOND)
        raise CannotRecompute("its regular expression takes too long") from None


@function("REGEXTEST", TEXT, TEXT, INTEGER)
def has_match(text: str, pattern: str, ignore_case: int = 0) -> bool:
    return bool(_matches(text, pattern, ignore_case, most=1))


@function("REGEXEXTRACT", TEXT, TEXT, INTEGER, INTEGER)
def extract(text: str, pattern: str, mode: int = 0, ignore_case: int = 0) -> str | Array:
    """Mode 0 gives the first match, 1 every match, and 2 the groups of the first."""
    require(mode in (0, 1, 2), CellError.VALUE)
    matches = _matches(text, pattern, ignore_case, most=None if mode == 1 else 1)
    require(matches, CellError.NA)
    if mode == 0:
        return str(matches[0][0])
    parts = [found[0] for found in matches] if mode == 1 else matches[0].groups(CellError.NA)
    require(parts, CellError.VALUE)
    return Array.of_rows([parts])


@function("REGEXREPLACE", TEXT, TEXT, TEXT, INTEGER, INTEGER)
def replace_matches(text: str, pattern: str, new: str, instance: int = 0, ignore_case: int = 0) -> str:
    matches = _matches(text, pattern, ignore_case)
    if instance:
        matches = [matches[instance - 1 if instance > 0 else instance]] if abs(instance) <= len(matches) else []
    result, position = "", 0
    for found in matches:
        result += text[position : found.start()] + _expanded(new, found)
        position = found.end()
        require(len(result) <= MAX_TEXT_LENGTH, CellError.VALUE)
    return result + text[position:]


def _expanded(template: str, found: Any) -> str:
    """The replacement, with $1 and ${name} filled in."""
    groups = {str(index): found[index] for index in range(len(found))} | found.groupdict()
    size = 0

    def group(reference: re.Match[str]) -> str:
        nonlocal size
        name = reference[1] or reference[2]
        require(name is None or name in groups, CellError.VALUE)
        text = groups[name] or "" if name else "$"
        size += len(text)
        require(size <= MAX_TEXT_LENGTH, CellError.VALUE)
        return text

    return _GROUP_REFERENCE.sub(group, template)
