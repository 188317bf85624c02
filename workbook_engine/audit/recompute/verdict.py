"""The verdict on each formula: verified, stale, or unverified with a reason."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from workbook_engine.audit.findings import Finding, finding_at
from workbook_engine.audit.recompute.causes import Cause, causes
from workbook_engine.audit.recompute.error_values import error_findings
from workbook_engine.calc.core.agreement import agree
from workbook_engine.calc.core.evaluation import CIRCULAR
from workbook_engine.calc.results import Calculation
from workbook_engine.calc.stored.differences import Differences
from workbook_engine.calc.stored.tolerance import table_allowance
from workbook_engine.grid.address import Address
from workbook_engine.grid.workbook import Workbook
from workbook_engine.wording.places import seen_from, some_cells
from workbook_engine.wording.text import counted
from workbook_engine.wording.values import ALL_DIGITS, shown, shown_apart

_MOST_CAUSES = 50
_MOST_IN_A_LOOP = 12


@dataclass(frozen=True)
class Recomputed:
    """`verified` counts the formulas whose stored result was compared with a recomputed one, and agreed."""

    formulas: int
    verified: int
    findings: list[Finding]


def recompute(calculation: Calculation, *, built: bool) -> Recomputed:
    """Compare every formula's stored result with its fresh one. In a `built` workbook, an error value is an error."""
    verdict = _Verdict(calculation)
    findings = [
        *_loop_findings(calculation),
        *verdict.stale_findings(),
        *error_findings(calculation, "error" if built else "warning"),
        *verdict.missing_findings(),
        *_unverified_findings(calculation.book, calculation.unverified),
    ]
    formulas = sum(len(sheet.formulas) for sheet in calculation.book.sheets.values())
    return Recomputed(formulas, 0 if verdict.only_zeros else formulas - len(verdict.failed_formulas()), findings)


class _Verdict(Differences):
    """Sorts the cells whose stored and fresh values differ.

    Each is computed once more, from the stored values of the cells that it reads. If it still differs, staleness starts
    there. If not, it only follows from a cell further up, and is stale just if that one is.
    """

    def __init__(self, calculation: Calculation) -> None:
        super().__init__(calculation)
        self.starts = self._starts()
        self.stale = self._following(self.starts)

    def _following(self, cells: list[Address]) -> set[Address]:
        """The cells, and those that differ because of them."""
        if not cells:
            return set()
        return self.calculation.downstream(cells, [*self.differing, *self.missing]) & self.differing.keys()

    def _starts(self) -> list[Address]:
        in_tables = list(filter(self.is_in_a_table, self.differing))
        starts = [cell for cell in self.differing if not (self.is_in_a_table(cell) or self.fits_its_inputs(cell))]
        explained = self._following(starts) if in_tables else set()
        return starts + [cell for cell in in_tables if cell not in explained and not self._table_cell_is_near(cell)]

    def _table_cell_is_near(self, cell: Address) -> bool:
        stored = self.differing[cell]
        return agree(self.calculation.value(cell), stored, table_allowance(self.calculation, self.replay, cell, stored))

    def failed_formulas(self) -> set[Address]:
        """The formulas that are not verified. An array formula is verified only if all its cells are."""
        cells = {*self.stale, *self.missing, *self.calculation.unverified}
        for name, sheet in self.book.sheets.items():
            cells.update(Address.at(name, at) for at in sheet.formulas.keys() - sheet.values.keys())
        return set(map(self.calculation.first_cell, cells))

    def stale_findings(self) -> list[Finding]:
        found = causes(self.calculation, self.replay, self.starts)
        if len(found) > _MOST_CAUSES:
            found[_MOST_CAUSES:] = [Cause([cell for cause in found[_MOST_CAUSES:] for cell in cause.cells])]
        return [self._stale_finding(cause) for cause in found]

    def _stale_finding(self, cause: Cause) -> Finding:
        first, *others = cause.cells
        stored, fresh = shown_apart(self.differing[first], self.calculation.value(first), digits=10, longest=60)
        sentences = [f"The stored result is {stored}, but the formula gives {fresh}."]
        if others:
            sentences.append(f"Also out of date: {some_cells(others, first.sheet)}.")
        if cause.shared and cause.explains:
            former = "" if cause.former is None else f" from {shown(cause.former, ALL_DIGITS)}"
            where = seen_from(first.sheet, cause.shared)
            sentences.append(f"It looks as if {where} was changed{former} after the last calculation.")
        elif cause.shared and cause.shared.size > 1:
            sentences.append(f"They all read {seen_from(first.sheet, cause.shared)}.")
        if following := len(self._following(cause.cells).difference(self.starts)):
            cells = counted(following, "more cell downstream is", "more cells downstream are")
            sentences.append(f"{cells} stale too.")
        sentences.append(self._remedy("Recalculate (Ctrl+Alt+F9 in Excel) and save"))
        return finding_at(cause.cells, "stale_value", "error", " ".join(sentences))

    def missing_findings(self) -> list[Finding]:
        if self.only_zeros:
            problem = "Every formula's stored result is 0"
        elif count := len(set(map(self.calculation.first_cell, self.missing))):
            problem = f"{counted(count, 'formula has', 'formulas have')} no stored result"
        else:
            return []
        message = (
            f"{problem}, so there was nothing to compare. The file was probably saved by a program that does not "
            f"calculate. {self._remedy('Open and save it in Excel')}"
        )
        return [Finding("no_stored_values", "warning", message)]

    def _remedy(self, in_excel: str) -> str:
        """`wbe recalc` cannot write a binary file, and to save over one would lose what was filed."""
        return f"{in_excel} under another name." if self.book.binary_format else f"{in_excel}, or run wbe recalc."


def _loop_findings(calculation: Calculation) -> Iterator[Finding]:
    for loop in calculation.cycles:
        names = [seen_from(loop[0].sheet, cell) for cell in loop[:_MOST_IN_A_LOOP]]
        if len(loop) > len(names):
            names.append(f"{len(loop) - len(names):,} more")
        path = " -> ".join([*names, loop[0].cell])
        if calculation.book.iteration:
            message = f"Circular reference, which the workbook resolves by iteration: {path}."
        else:
            message = f"Circular reference: {path}. Iteration is off, so these cells cannot be computed."
        yield finding_at(loop, "circular", "info" if calculation.book.iteration else "error", message)


def _unverified_findings(book: Workbook, unverified: Mapping[Address, str]) -> Iterator[Finding]:
    groups: dict[str, list[Address]] = {}
    for cell, reason in unverified.items():
        if reason != CIRCULAR:
            groups.setdefault(reason, []).append(cell)
    for reason, (first, *others) in groups.items():
        message = f"The formula cannot be verified: {reason}."
        if others:
            message += f" The same is true of {some_cells(others, first.sheet)}."
        if book.value(first) is not None:
            message += " Formulas that read it are checked only against its stored result."
        yield finding_at([first, *others], "unverified", "warning", message)
