"""A workbook made ready to evaluate: a task for each cell that is computed."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache, partial
from itertools import repeat
from operator import add

from workbook_engine.calc.compiler.any_path import under_any_path
from workbook_engine.calc.compiler.compiler import Compiler
from workbook_engine.calc.compiler.function import FindFunction
from workbook_engine.calc.compiler.lotus import LotusCompiler
from workbook_engine.calc.compiler.skeleton_code import skeleton_code
from workbook_engine.calc.core.array_formulas import first_cell_task, member_task
from workbook_engine.calc.core.evaluation import Code, Evaluation, Task, ValueCode
from workbook_engine.calc.core.keys import SHEET_STRIDE, Key, sheet_of
from workbook_engine.calc.core.source import Source
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.skeleton import Variant
from workbook_engine.grid.address import ROW_STRIDE, Area, Position
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import Workbook

_REPAYS_OWN_CODE = 32


class Program(Source):
    """All that a calculation and its what-ifs share."""

    def __init__(self, book: Workbook, find_function: FindFunction) -> None:
        super().__init__(book)
        self._find_function = find_function
        # Code for defined names, and for parts that several shapes have in common.
        self._compiled: dict[object, Code] = {}
        self.compiler = cache(self._compiler)
        self.tasks: dict[Key, Task] = {}
        for number in range(len(book.sheets)):
            self._add_formulas(number)
            self._add_blocks(number)
        for address, code in book.rounding_formats.items():
            if (key := self.key(address)) in self.tasks:
                self.tasks[key] = _as_displayed(self.tasks[key], code)

    def _compiler(self, sheet: int, array: bool = False) -> Compiler:
        kind = LotusCompiler if self.sheets[sheet].lotus_evaluation else Compiler
        return kind(self, self._find_function, self._compiled, sheet, array)

    def _code(self, compiler: Compiler, formula: Formula) -> ValueCode:
        return self._for_any_path(compiler, formula, compiler.formula(formula))

    def _for_any_path(self, compiler: Compiler, formula: Formula, code: ValueCode) -> ValueCode:
        return under_any_path(compiler, formula, code) if "CELL" in self.called else code

    def _add_formulas(self, number: int) -> None:
        sheet, compiler = self.sheets[number], self.compiler(number)
        counts = Counter(sheet.formulas.values())
        # Array formulas and data tables get their tasks later.
        blocks = sheet.arrays.keys() | sheet.data_tables.keys()
        counts.subtract(sheet.formulas[position] for position in blocks if position in sheet.formulas)
        shapes = {} if sheet.lotus_evaluation else self._code_by_skeleton(compiler, counts)
        for formula, count in counts.items():
            if formula not in shapes:
                shapes[formula] = self._code(compiler, formula) if count else Evaluation.last_value
        keys = _keys(number, sheet.formulas)
        self.tasks.update(zip(keys, map(shapes.__getitem__, sheet.formulas.values()), strict=True))

    def _code_by_skeleton(self, compiler: Compiler, counts: Counter[Formula]) -> dict[Formula, ValueCode]:
        """Code for the shapes that are in too few cells to repay code of their own, which runs a little quicker."""
        by_model: dict[Formula, list[Formula]] = defaultdict(list)
        for formula, count in counts.items():
            if type(formula) is Variant and 0 < count < _REPAYS_OWN_CODE:
                by_model[formula.model].append(formula)
        shapes: dict[Formula, ValueCode] = {}
        for model, variants in by_model.items():
            if code := skeleton_code(compiler, model):
                shapes.update(dict.fromkeys(variants, self._for_any_path(compiler, model, code)))
        return shapes

    def _add_blocks(self, number: int) -> None:
        sheet, origin = self.sheets[number], number * SHEET_STRIDE
        compiled = cache(partial(self._code, self.compiler(number, array=True)))
        for position, block in sheet.arrays.items():
            if formula := sheet.formulas.get(position):
                self.arrays[origin + position] = block
                self.tasks[origin + position] = first_cell_task(compiled(formula), block)
                if block.area.size > 1:
                    self._add_members(origin + position, block.area, member_task(origin + position))
        for position, table in sheet.data_tables.items():
            self.data_tables[origin + position] = table
            self.tasks[origin + position] = Evaluation.last_value
            self._add_members(origin + position, table.area, Evaluation.last_value)

    def _add_members(self, first: Key, area: Area, task: Task) -> None:
        for row in range(first, first + area.height * ROW_STRIDE, ROW_STRIDE):
            for key in range(row, row + area.width):
                if key not in self.tasks:
                    self.tasks[key], self.members[key] = task, first

    def task_for(self, key: Key, formula: Formula) -> Task:
        """The task of a cell whose formula is replaced. An array formula stays one."""
        if block := self.arrays.get(key):
            task = first_cell_task(self._code(self.compiler(sheet_of(key), array=True), formula), block)
        else:
            task = self._code(self.compiler(sheet_of(key)), formula)
        code = self.book.rounding_formats.get(self.address(key))
        return task if code is None else _as_displayed(task, code)

    def start(self) -> Evaluation:
        """An evaluation that holds the constants, with every formula still to compute."""
        cells = Evaluation(self, self.tasks)
        for number, sheet in enumerate(self.sheets):
            origin, formulas = number * SHEET_STRIDE, sheet.formulas
            if sheet.values.keys().isdisjoint(formulas.keys()):
                cells.update(zip(_keys(number, sheet.values), sheet.values.values(), strict=True))
            else:
                cells.update({origin + at: value for at, value in sheet.values.items() if at not in formulas})
        for key in self.members:
            cells.pop(key, None)
        return cells


def _keys(sheet: int, positions: Iterable[Position]) -> Iterable[Key]:
    return map(add, repeat(sheet * SHEET_STRIDE), positions)


def _as_displayed(task: Task, code: str) -> Task:
    from workbook_engine.grid.number_format import displayed_number

    def rounded(cells: Evaluation, at: Key) -> Scalar:
        value = cells.finished(at, task(cells, at))
        return displayed_number(value, code) if isinstance(value, float) else value

    return rounded
