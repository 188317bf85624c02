"""What the template would calculate in a cell that an analyst has typed over."""

from __future__ import annotations

from functools import cached_property

from workbook_engine.audit.reconcile.spaces import Spaces
from workbook_engine.audit.reconcile.template.baseline import TemplateBaseline
from workbook_engine.formula.nodes import CellRef, Node, RangeRef, walk
from workbook_engine.grid.address import Address
from workbook_engine.subject.subject import Subject


class Overrides:
    def __init__(self, subject: Subject) -> None:
        self._subject = subject

    def replaced_formula(self, cell: Address) -> Node | None:
        """The template's formula, if the cell no longer reads any figure of the filing. Other edits can be followed."""
        subject = self._subject
        declared = subject.declared(cell)
        if declared is None or declared.role != "derived":
            return None
        if any(subject.key_at(end) for area in subject.calculation.precedents(cell) for end in (area.first, area.last)):
            return None
        formula = subject.require_built().plan.book.formula(declared.address)
        if not (formula and formula.tree and any(isinstance(each, CellRef | RangeRef) for each in walk(formula.tree))):
            return None
        return self._spaces.relocated(formula.tree, declared.address, cell)

    @cached_property
    def _spaces(self) -> Spaces:
        return Spaces(TemplateBaseline(self._subject))
