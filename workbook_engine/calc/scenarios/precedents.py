"""What a cell's formula refers to, whether or not evaluation reads it."""

from workbook_engine.calc.compiler.function import Function
from workbook_engine.calc.compiler.program import Program
from workbook_engine.calc.core.evaluation import Code, Evaluation
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.core.keys import Key, sheet_of
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.values import ranges_in
from workbook_engine.calc.functions.registry import find_function
from workbook_engine.calc.scenarios.data_tables import table_precedents
from workbook_engine.formula.nodes import Call, CellRef, Name, RangeRef, TableRef
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.skeleton import model_of


class Precedents:
    """Finds the references of each shape once."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._codes: dict[tuple[int, Formula], list[Code]] = {}

    def of(self, cells: Evaluation, key: Key) -> list[Range]:
        """The ranges that a cell refers to, with those that it reached through OFFSET and the like."""
        program, formula = self._program, cells.formula_at(key)
        if formula is None:
            return []
        first = cells.first_of(key)
        if first in program.data_tables and key not in cells.edits:
            return table_precedents(cells, first, key)
        if first != key:
            return [Range(cells, first)]
        found: list[Range] = []
        for code in self._reference_codes(sheet_of(key), formula):
            try:
                found += ranges_in(code(cells, key))
            except CannotRecompute:
                continue
        return found + cells.layer_of(key).reads.get(key, [])

    def functions(self, key: Key, formula: Formula) -> list[Function]:
        """The built-in functions that a formula calls, also through names."""
        nodes = self._program.compiler(sheet_of(key)).reached_nodes(model_of(formula).tree)
        return [function for _, node in nodes if isinstance(node, Call) and (function := find_function(node.name))]

    def _reference_codes(self, sheet: int, formula: Formula) -> list[Code]:
        if (codes := self._codes.get((sheet, formula))) is None:
            codes = self._codes[sheet, formula] = []
            for compiler, node in self._program.compiler(sheet).reached_nodes(formula.tree):
                if isinstance(node, CellRef | RangeRef | TableRef):
                    codes.append(compiler.anything(node))
                elif isinstance(node, Name) and node.name.lower() in compiler.book.tables:
                    codes.append(compiler.anything(TableRef(node.name)))
        return codes
