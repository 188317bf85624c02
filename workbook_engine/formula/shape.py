"""A formula as cells hold it."""

from __future__ import annotations

from workbook_engine.errors import FormulaError
from workbook_engine.formula.nodes import Node
from workbook_engine.formula.parser import parse
from workbook_engine.formula.printer import to_text


class Formula:
    """One shape. Cells that hold the same object share its tree and its compiled function, so never change one.

    Text that cannot be parsed has no `tree`, and `problem` says why. `source` is the text as first met.
    """

    __slots__ = ("problem", "source", "tree")

    def __init__(self, tree: Node | None, source: str = "", problem: str = "") -> None:
        self.tree, self.source, self.problem = tree, source, problem

    def __repr__(self) -> str:
        return f"Formula({self.tree!r}, {self.source!r}, {self.problem!r})"

    @staticmethod
    def parse(text: str, row: int, column: int) -> Formula:
        try:
            return Formula(parse(text, row, column), text)
        except FormulaError as error:
            return Formula(None, text, str(error))

    def text(self, row: int, column: int) -> str:
        """The formula as it stands in the given cell, with its leading `=`."""
        return "=" + (self.source.removeprefix("=") if self.tree is None else to_text(self.tree, row, column))
