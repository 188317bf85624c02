"""What `check` prints: for a terminal, as JSON, and as the draft of an accept file."""

from __future__ import annotations

import csv
import io
import math
import textwrap
from collections import Counter
from collections.abc import Iterator

from workbook_engine.audit.accept.entries import COLUMNS
from workbook_engine.audit.check import CheckResult, FileResult
from workbook_engine.audit.findings import Finding
from workbook_engine.report.terminal import printable
from workbook_engine.tables.files import guarded
from workbook_engine.wording.places import place_text
from workbook_engine.wording.tabular import record_of
from workbook_engine.wording.text import counted

_MOST_SHOWN = {"error": math.inf, "warning": 10, "info": 5}  # of each kind
_MOST_EMPTY_INPUTS = 20  # a workbook that is not yet filled in has hundreds
_WIDTH = 100
_DEPARTURES = ("hardcode", "formula_changed", "missing_line", "key_misplaced")


def check_text(result: CheckResult, *, everything: bool = False) -> str:
    """The verdict first. Unless `everything`, a long list of one kind of finding is cut short."""
    parts = ["\n".join(_file_lines(file, everything)) for file in result.files]
    if len(result.files) > 1:
        counts = Counter(map(_outcome, result.files))
        tally = ", ".join(f"{counts[word]:,} {word}" for word in ("failed", "not checked", "passed") if counts[word])
        parts.insert(0, f"{len(result.files):,} workbooks: {tally}.")
    return "\n\n".join(parts)


def place_of(finding: Finding) -> str:
    place = place_text(finding.sheet, finding.cell)
    return f"{place} ({finding.key})".strip() if finding.key else place


def _outcome(file: FileResult) -> str:
    return "not checked" if file.problem else "passed" if file.ok else "failed"


def verdict(file: FileResult) -> str:
    """Such as "FAILED with 2 errors, 1 warning"."""
    counts: Counter[str] = Counter(finding.severity for finding in file.findings)
    counts["accepted override"] = sum(bool(override.reason) for override in file.overrides)
    tally = [counted(counts[noun], noun) for noun in ("error", "warning", "accepted override") if counts[noun]]
    return _outcome(file).upper() + (f" with {', '.join(tally)}" if tally else "")


def basis(file: FileResult) -> list[str]:
    """What the verdict rests on: how much was recomputed, and what the formulas were compared with."""
    return [] if file.problem else [_recomputed(file), _compared(file)]


def _file_lines(file: FileResult, everything: bool) -> Iterator[str]:
    yield printable(f"{file.file}: {verdict(file)}")
    yield from (printable(f"  {line}") for line in basis(file))
    seen: Counter[tuple[str, str]] = Counter()
    for finding in file.findings:
        always = everything or finding.accepted
        if not always:
            seen[finding.severity, finding.kind] += 1
        if always or seen[finding.severity, finding.kind] <= _most_shown(finding.severity, finding.kind):
            yield ""
            yield printable(f"  {finding.severity}: {finding.kind}  {place_of(finding)}".rstrip())
            yield _wrapped(finding.message)
    folded = [
        f"{count - _most_shown(severity, kind):,} more {kind} ({severity})"
        for (severity, kind), count in seen.items()
        if count > _most_shown(severity, kind)
    ]
    if folded:
        yield f"\n  Not shown: {', '.join(folded)}. --all lists them."


def _most_shown(severity: str, kind: str) -> float:
    return _MOST_EMPTY_INPUTS if kind == "missing_input" else _MOST_SHOWN[severity]


def _recomputed(file: FileResult) -> str:
    if not file.formulas:
        return "It has no formulas, so nothing was recomputed."
    if file.verified == file.formulas:
        return f"Recomputed: all {file.formulas:,} formulas agree with their stored values."
    return f"Recomputed: {file.verified:,} of {file.formulas:,} formulas are verified."


def _compared(file: FileResult) -> str:
    if file.template is None and file.baseline is None:
        return "Method: not compared with a template."
    standard = f"the baseline {file.baseline}" if file.baseline else f"the template {file.template}"
    if any(_is_departure(file, finding) for finding in file.findings):
        return f"Method: it departs from {standard}, as listed."
    return f"Method: every formula of {standard} is intact."


def _is_departure(file: FileResult, finding: Finding) -> bool:
    """An audit rule's guess may be of the same kind as an edit. Under a baseline, such guesses are information."""
    if file.baseline:
        return finding.kind in _DEPARTURES and (finding.accepted or finding.severity != "info")
    return finding.kind in _DEPARTURES and bool(finding.key or finding.severity == "error")


def _wrapped(message: str) -> str:
    indent = " " * 4
    return textwrap.fill(
        printable(message),
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def check_json(result: CheckResult) -> dict[str, object]:
    return {"ok": result.ok, "files": list(map(_file_json, result.files))}


def _file_json(file: FileResult) -> dict[str, object]:
    findings, overrides = list(map(record_of, file.findings)), list(map(record_of, file.overrides))
    return record_of(file) | {
        "file": str(file.file),
        "findings": findings,
        "overrides": overrides,
        "baseline": str(file.baseline) if file.baseline else None,
        "figures": list(map(record_of, file.figures)),
    }


def accept_csv(result: CheckResult) -> bytes:
    """An accept file for every override found, with the reasons that are already given. Excel needs the UTF-8 mark."""
    text, width = io.StringIO(), None if len(result.files) > 1 else len(COLUMNS)
    rows = [[*COLUMNS, "file"]] + [
        [override.key, override.formula, override.reason, file.file.as_posix()]
        for file in result.files
        for override in file.overrides
    ]
    csv.writer(text).writerows([guarded(field) for field in row[:width]] for row in rows)
    return text.getvalue().encode("utf-8-sig")
