"""The two sheets that every workbook gets: its cover, and its proofs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from workbook_engine.errors import TemplateError
from workbook_engine.layout.language.model import Column, Heading, Headline, Input, Line, Proof, Schedule, Table
from workbook_engine.layout.language.number_formats import number
from workbook_engine.layout.language.options import Option
from workbook_engine.layout.placing.input_proofs import EXPECTATION_COLUMNS, expectation_lines, limit_proofs
from workbook_engine.layout.placing.overrides import INTACT, Filed, override_lines
from workbook_engine.layout.placing.plan import (
    EXCUSED,
    FAILED,
    PASSED,
    WARNED,
    Page,
    PlacedCell,
    PlacedExpectation,
    PlacedProof,
)
from workbook_engine.wording.suggestions import did_you_mean
from workbook_engine.wording.text import capitalised, counted

# The format numbers that a workbook's record may have; a build takes the highest. A change to the cells of either sheet
# needs a new number, while the old ones go on making the sheets as they were.
FORMATS = (1, 2)
# From this format on, limits and expectations are live proofs, and the cover says that the file keeps a record.
WITH_SENSE = 2
# From this one on, pages are numbered by attachment, may be shared, leave workings out, and name a date and a witness.
FIT_TO_SIGN = 2

_NOISE = "=MAX(0.000001,ABS(left)/1000000000000)"
_CONDITION = re.compile(r"[<>=]|\b(AND|X?OR|NOT|IS[A-Z]+|EXACT|TRUE|FALSE)\b|^([\w.]|(?<=\.\d{4})-)+$")
_RUNS_PER_PROOF = 100  # keeps a formula within Excel's limits on arguments and length
_TOLERANCE = "[<0.01]0.000000_);#,##0.00_)"
_COLUMNS = [Column("left", "This figure"), Column("right", "Must equal")]
_RESULT = Column("result", "Result", format="General")


class Proofs:
    """The sheet of proofs. `homes` gives the page whose names each of its lines uses."""

    def __init__(
        self, pages: Sequence[Page], expectations: Sequence[PlacedExpectation], filed: Filed, record_format: int
    ) -> None:
        self._excused = filed.excused
        self._is_fit_to_sign = record_format >= FIT_TO_SIGN
        self.homes: dict[str, Page] = {}
        self.placed: list[PlacedProof] = []
        self._lines: list[Line | Heading] = []
        for page in pages:
            if page.schedule.proofs:
                self._lines.append(Heading(f"{page.name}: {page.schedule.title}"))
            for proof in page.schedule.proofs:
                self._add(proof, page)
        self._inputs_start = len(self._lines)
        counts = [(proof, page) for page in pages for proof in _input_counts(page)]
        if counts:
            self._lines.append(Heading("Inputs"))
        for proof, page in counts:
            self._add(proof, page, counts_inputs=True)
        if record_format >= WITH_SENSE:
            for page in pages:
                for proof in limit_proofs(page):
                    self._add(proof, page, holds_limits=True)
            if live := [placed for placed in expectations if not placed.expect.steady]:
                self._lines.append(Heading("Plausible figures"))
            for placed in live:
                self._expect(placed)

    def _add(self, proof: Proof, page: Page, *, counts_inputs: bool = False, holds_limits: bool = False) -> None:
        key = f"{page.schedule.key}_{proof.key}"
        cells, holds = {}, proof.left.removeprefix("=")
        if proof.right is not None:
            cells = {"left": proof.left, "right": proof.right, "tolerance": proof.tolerance or _NOISE}
            holds = "ABS(left-right)<=tolerance"
        elif not _CONDITION.search(holds):
            # Excel takes any number but 0 for true, so a difference would pass just when it should fail.
            raise TemplateError(
                f"The proof {proof.key} of {page.schedule.key} compares nothing. Give it a second formula, or write a "
                "condition with <, > or =."
            )
        cells["result"] = self._result(f"proof.{key}", holds, proof.severity)
        self._lines.append(Line(key, proof.label, cells=cells, format=proof.format or page.schedule.format))
        self.homes[key] = page
        self.placed.append(
            PlacedProof(f"proof.{key}.result", proof.label, proof.severity, counts_inputs, proof.problem, holds_limits)
        )

    def _expect(self, placed: PlacedExpectation) -> None:
        severity = placed.expect.severity
        for line in expectation_lines(placed):
            result = self._result(line.key, "outside=0", severity)
            self._lines.append(replace(line, cells={**line.cells, "result": result}))
            placed.proofs.append(f"{line.key}.result")
            self.placed.append(PlacedProof(placed.proofs[-1], line.label, severity))

    def _result(self, line: str, holds: str, severity: str) -> str:
        otherwise = f'"{FAILED if severity == "error" else WARNED}"'
        failing = f'IF({INTACT},"{EXCUSED}",{otherwise})' if f"{line}.result" in self._excused else otherwise
        return f'=IFERROR(IF({holds},"{PASSED}",{failing}),{otherwise})'

    @property
    def schedule(self) -> Schedule:
        """The proofs of the inputs are the analyst's own tests, and print only if there are no others."""
        within = Column("tolerance", "Within", format=_TOLERANCE if self._is_fit_to_sign else number(6))
        columns = [*_COLUMNS, within, _RESULT]
        if not self._is_fit_to_sign:
            return Schedule("proof", "Proofs", self._lines, columns=columns)
        of_method, of_inputs = self._lines[: self._inputs_start], self._lines[self._inputs_start :]
        # Both have their results in the same column, which the master check counts.
        tables = [Table(columns, of_method), Table([*EXPECTATION_COLUMNS, _RESULT], of_inputs, printed=not of_method)]
        return Schedule("proof", "Proofs", [table for table in tables if table.lines])


def _input_counts(page: Page) -> Iterator[Proof]:
    runs = list(_input_runs(page))
    for part, start in enumerate(range(0, len(runs), _RUNS_PER_PROOF), 1):
        some = runs[start : start + _RUNS_PER_PROOF]
        terms = []
        for function, texts in (("COUNT", False), ("COUNTA", True)):
            ranges = [_range(run) for run in some if _is_text(run[0]) == texts]
            terms += [f"{function}({','.join(ranges)})"] if ranges else []
        condition = f"={'+'.join(terms)}>={sum(map(len, some))}"
        yield Proof(
            "inputs" if part == 1 else f"inputs_{part}", f"Every input of {page.unique_name} is filled in", condition
        )


def _input_runs(page: Page) -> Iterator[list[PlacedCell]]:
    """Required inputs, in runs that hold nothing else."""
    for block in page.blocks:
        if block.table.bulk and block.cells and all(cell.required for cell in block.cells):
            yield block.cells
            continue
        by_line: dict[str, list[PlacedCell]] = {}
        for cell in block.cells:
            by_line.setdefault(cell.line.key, []).append(cell)
        for cells in by_line.values():
            for (required, _), run in groupby(cells, lambda cell: (cell.required, _is_text(cell))):
                if required:
                    yield list(run)


def _is_text(cell: PlacedCell) -> bool:
    return isinstance(cell.content, Input) and cell.content.kind == "text"


def _range(run: list[PlacedCell]) -> str:
    return run[0].key if len(run) == 1 else f"{run[0].key}:{run[-1].key}"


def cover(
    headlines: Sequence[Headline],
    proofs: Sequence[PlacedProof],
    options: Sequence[Option],
    cells: Mapping[str, PlacedCell],
    filed: Filed,
    record_format: int,
) -> Schedule:
    """The cover's figures. Its index and legend hold none, and are added when the sheet is dressed."""
    figures: list[Line | Input | Heading] = [Heading("Headline figures")] if headlines else []
    for headline in headlines:
        if headline.key not in cells:
            raise TemplateError(f"The headline {headline.key} is not a cell.{did_you_mean(headline.key, cells)}")
        label = capitalised(headline.label) + (f", {headline.units}" if headline.units else "")
        key, number_format = headline.key.replace(".", "_").replace("-", "_"), cells[headline.key].format
        figures.append(Line(key, label, f"={headline.key}", format=number_format, units=headline.units))
    results = f"{proofs[0].key}:{proofs[-1].key}" if proofs else ""
    master_check = Line("master_check", "Master check", _master_check(results, len(proofs), filed), reference="Proofs")
    figures += [Heading("Proofs"), master_check]
    if any(proof.severity == "warning" for proof in proofs):
        figures.append(
            Line("warnings", "Warnings to read", f'=COUNTIF({results},"{WARNED}")', format="0_)", reference="Proofs")
        )
    if filed.overrides:
        figures += override_lines(filed.overrides, cells)
    settings = _settings(options)
    if record_format >= FIT_TO_SIGN and settings:
        return Schedule("cover", "Summary and index", [Table((), figures), Table((), settings, printed=False)])
    return Schedule("cover", "Summary and index", [Table((), [*figures, *settings])])


def _settings(options: Sequence[Option]) -> list[Input | Heading]:
    lines: list[Input | Heading] = [Heading("Settings (to change one, build the workbook again)")] if options else []
    for option in options:
        setting = Input(option.key, option.description, kind="text", optional=True, reference=option.key)
        lines.append(replace(setting, kind="number", format="0_)") if option.kind == "count" else setting)
    return lines


def _master_check(results: str, proofs: int, filed: Filed) -> str:
    words = [PASSED, WARNED, *([EXCUSED] if filed.excused else [])]
    counts = "+".join(f'COUNTIF({results},"{word}")' for word in words)
    passed = f"{counts}>={proofs}" if proofs else "TRUE"
    if not filed.overrides:
        return f'=IF({passed},"{PASSED}","{FAILED}")'
    verdict = f"{PASSED}, with {counted(len(filed.overrides), 'override')}"
    return f'=IFERROR(IF(AND({passed},{INTACT}),"{verdict}","{FAILED}"),"{FAILED}")'
