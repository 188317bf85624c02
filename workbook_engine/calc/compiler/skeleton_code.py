"""One piece of code for all the formulas of a skeleton. It looks up the cells and numbers of each as it runs."""

from collections.abc import Callable, Mapping, Sequence
from typing import cast

from workbook_engine.calc.compiler.compiler import Compiler
from workbook_engine.calc.core.evaluation import Code, Evaluation, ValueCode
from workbook_engine.calc.core.keys import SHEET_STRIDE, Key, key_of
from workbook_engine.calc.core.ranges import Range
from workbook_engine.formula.nodes import CellRef, Coord, Node, Number, RangeRef, walk
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.skeleton import Variant, operands
from workbook_engine.grid.address import ROW_STRIDE, Position
from workbook_engine.grid.values import Scalar


class _SharesResults(BaseException):
    """A part is computed once for many cells, which takes knowing its references and numbers beforehand."""


def skeleton_code(compiler: Compiler, model: Formula) -> ValueCode | None:
    """Code for any cell of the compiler's sheet that holds a variant of `model`. None if each needs its own."""
    general = object.__new__(_SkeletonCompiler)
    general.__dict__.update(compiler.__dict__)
    general.indexes = _indexes(model.tree) if model.tree else {}
    general.variants = cast("Mapping[Position, Variant]", compiler.source.sheets[compiler.sheet].formulas)
    try:
        return general.formula(model)
    except _SharesResults:
        return None


def _indexes(tree: Node) -> dict[int, int]:
    """For each operand by its `id`, where a variant's `numbers` or `coordinates` have what takes its place."""
    indexes: dict[int, int] = {}
    numbers = coordinates = 0
    for node in operands(tree):
        if isinstance(node, Number):
            indexes[id(node)] = numbers
            numbers += 1
        else:
            indexes[id(node)] = coordinates
            coordinates += 2 if isinstance(node, CellRef) else 4
    return indexes


class _SkeletonCompiler(Compiler):
    """Operands that are not the model's own, such as those of a defined name, are compiled as usual."""

    indexes: dict[int, int]
    variants: Mapping[Position, Variant]

    def _number(self, node: Number) -> ValueCode:
        if id(node) not in self.indexes:
            return super()._number(node)
        variants, origin, index = self.variants, self.sheet * SHEET_STRIDE, self.indexes[id(node)]
        return lambda cells, at: float(variants[at - origin].numbers[index])

    def _cell(self, node: CellRef, sheet: int) -> ValueCode:
        if id(node) not in self.indexes:
            return super()._cell(node, sheet)
        index = self.indexes[id(node)]
        if node.row.absolute or node.column.absolute or sheet != self.sheet:
            cell = self._corner(node.row, node.column, index)
            return lambda cells, at: cells[key_of(sheet, *cell(at))]
        variants, origin = self.variants, self.sheet * SHEET_STRIDE

        def code(cells: Evaluation, at: Key) -> Scalar:
            offsets = variants[at - origin].coordinates
            return cells[at + offsets[index] * ROW_STRIDE + offsets[index + 1]]

        return code

    def _range(self, node: CellRef | RangeRef, sheet: int) -> Code:
        if id(node) not in self.indexes:
            return super()._range(node, sheet)
        index = self.indexes[id(node)]
        if isinstance(node, CellRef):
            cell = self._corner(node.row, node.column, index)
            return lambda cells, at: Range(cells, key_of(sheet, *cell(at)))
        assert node.rows and node.columns, "whole rows and columns are never operands"
        first = self._corner(node.rows[0], node.columns[0], index)
        last = self._corner(node.rows[1], node.columns[1], index + 2)

        def code(cells: Evaluation, at: Key) -> Range:
            (top, left), (bottom, right) = first(at), last(at)
            return Range.between(cells, sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right))

        return code

    def _corner(self, row: Coord, column: Coord, index: int) -> Callable[[Key], tuple[int, int]]:
        """The row and the column of a cell or a corner, for the formula in a given cell."""
        variants, origin = self.variants, self.sheet * SHEET_STRIDE
        fixed_row, fixed_column = row.absolute, column.absolute

        def corner(at: Key) -> tuple[int, int]:
            coordinates = variants[at - origin].coordinates
            own_row, own_column = divmod(at - origin, ROW_STRIDE)
            down, across = coordinates[index], coordinates[index + 1]
            return down if fixed_row else own_row + down, across if fixed_column else own_column + across

        return corner

    def _shared(self, compile_node: Callable[[Node], Code], node: Node, varies: tuple[bool, bool]) -> Code:
        self._refuse_operands([node])
        return super()._shared(compile_node, node, varies)

    def _shared_by_values(self, code: Code, nodes: Sequence[Node]) -> Code:
        self._refuse_operands(nodes)
        return super()._shared_by_values(code, nodes)

    def _refuse_operands(self, trees: Sequence[Node]) -> None:
        if any(id(node) in self.indexes for tree in trees for node in walk(tree)):
            raise _SharesResults
