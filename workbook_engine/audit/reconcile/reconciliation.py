"""The hand edits to a workbook, found by comparing it with its baseline."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from workbook_engine.audit.findings import Finding
from workbook_engine.audit.reconcile.additions import Additions
from workbook_engine.audit.reconcile.baseline import Baseline, Deletion
from workbook_engine.audit.reconcile.differences import Difference, Differences
from workbook_engine.audit.reconcile.edit import Edit
from workbook_engine.audit.reconcile.formulas import Formulas
from workbook_engine.audit.reconcile.inputs import input_edits
from workbook_engine.audit.reconcile.quoting import quoted_content
from workbook_engine.audit.reconcile.spaces import Spaces
from workbook_engine.audit.reconcile.twin import Twin
from workbook_engine.grid.values import CellError
from workbook_engine.whatif.impact import Effect


class Reconciliation:
    """Each of the `runs` is one edit to formulas. `own` holds the edits that only this kind of baseline can tell."""

    def __init__(
        self, baseline: Baseline, spaces: Spaces, twin: Twin, runs: Iterable[Sequence[Difference]], own: Iterable[Edit]
    ) -> None:
        self.baseline, self.spaces, self.twin = baseline, spaces, twin
        # Where the work of pricing is limited, those that come first have the first claim on it.
        formula_edits = list(map(Formulas(baseline, spaces, twin).edit, runs))
        self.edits = [*map(self._described, own), *formula_edits, *self._rounding()]
        settled = {cell for edit in self.edits if edit.settles_cells for cell in edit.cells}
        self._settled_sheets = {edit.cells[0].sheet for edit in self.edits if edit.settles_sheet}
        settled.update(cell for cell in baseline.added if cell.sheet in self._settled_sheets)
        others = [*map(self._deleted, baseline.deletions()), *Additions(baseline, spaces, twin, settled).edits()]
        changes = [each for each in baseline.input_changes if each.address not in settled]
        self.edits += [*input_edits(baseline, twin, changes), *others]

    @staticmethod
    def of(baseline: Baseline) -> Reconciliation:
        """Cell by cell, and priced in the baseline's own layout."""
        spaces = Spaces(baseline)
        runs = [[difference] for difference in Differences(baseline, spaces)]
        return Reconciliation(baseline, spaces, Twin(baseline), runs, baseline.own_edits())

    @property
    def findings(self) -> list[Finding]:
        return [edit.finding for edit in self.edits]

    def explains(self, finding: Finding) -> bool:
        """Whether an edit has already said what an audit rule's finding would."""
        if finding.kind == "hidden_content" and finding.sheet:
            sheet = self.baseline.subject.book.sheets[finding.sheet]
            cells = (edit.cells[0] for edit in self.edits if edit.kind == finding.kind)
            if any(cell.sheet == sheet.name and not sheet.is_in_view(cell.position) for cell in cells):
                return True
        return finding.sheet in self._settled_sheets and finding.severity != "error"

    def without_symptoms(self, findings: list[Finding]) -> list[Finding]:
        """While a wrong formula or input fails the workbook, it alone is blamed."""
        causes = ("hardcode", "formula_changed", "implausible_input")
        if not any(each.severity == "error" and each.kind in causes for each in findings):
            return findings
        symptoms = {(edit.kind, edit.cells) for edit in self.edits if edit.is_symptom}
        return [each for each in findings if (each.kind, each.cells) not in symptoms]

    def _described(self, edit: Edit) -> Edit:
        """An edit with its label and both contents, if it has not said what they are."""
        baseline = self.baseline
        if edit.found or not edit.cells:
            return edit
        cell, origin = edit.cells[0], baseline.origins.get(edit.cells[0])
        return replace(
            edit,
            label=edit.label or (baseline.label(origin) if origin else baseline.subject.label(cell)),
            expected=edit.expected or (quoted_content(baseline.book, origin) if origin else ""),
            found=quoted_content(baseline.subject.book, cell),
        )

    def _rounding(self) -> Iterator[Edit]:
        """One of Excel's settings changes results, though it changes no formula."""
        baseline = self.baseline
        rounded = [cell for cell in baseline.subject.book.rounding_formats if cell in baseline.origins]
        if rounded and not baseline.book.rounding_formats:
            words = (
                'The workbook is set to "precision as displayed", which rounds every result to its number format. '
                "Turn that off in Excel's advanced options, and check the inputs, which it rounds for good."
            )
            yield Edit("formula_changed", "error", words, effect=self.twin.effect_of_all(), sheet=rounded[0].sheet)

    def _deleted(self, deletion: Deletion) -> Edit:
        baseline, effect = self.baseline, self.twin.effect_of_deletion(deletion)
        for figure in baseline.figures:
            address = baseline.places.get(figure.address)
            if address is None or baseline.subject.calculation.value(address) is CellError.REF:
                effect = Effect({}, f"The {figure.label} can no longer be calculated.")
                break
        words, keys = f"{deletion.words}. {deletion.advice}".rstrip(), baseline.keys(deletion.origins)
        origin = next(filter(baseline.book.formula, deletion.origins), deletion.origins[0])
        return Edit(
            "missing_line",
            deletion.severity,
            words,
            keys,
            effect=effect,
            sheet=deletion.sheet,
            label=deletion.label or baseline.label(origin),
            expected=quoted_content(baseline.book, origin),
            found="deleted",
        )
