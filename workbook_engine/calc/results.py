"""Asking about a workbook that has been recomputed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import repeat
from operator import add

from workbook_engine.calc.compiler.compiler import Compiler
from workbook_engine.calc.compiler.function import Function
from workbook_engine.calc.core.array_formulas import spill_range
from workbook_engine.calc.core.evaluation import CallTally, Code, Evaluation
from workbook_engine.calc.core.failures import CannotRecompute, ExcelError
from workbook_engine.calc.core.keys import SHEET_STRIDE, Key, sheet_of
from workbook_engine.calc.core.number_text import DATE_1904, DAY_FIRST
from workbook_engine.calc.core.values import Value, ranges_in, to_scalar
from workbook_engine.calc.core.work import WORK, Work
from workbook_engine.calc.indexes.dependents import downstream
from workbook_engine.calc.scenarios.after_loops import circular_cells, hold_what_follows
from workbook_engine.calc.scenarios.scenario import Scenario
from workbook_engine.formula.nodes import Node
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address, Area, Position, position_of
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.grid.workbook import Workbook

Changes = Mapping[Address, Scalar | Formula]


@contextmanager
def calculating(book: Workbook, work: Work) -> Iterator[None]:
    system, order = DATE_1904.set(book.date_1904), DAY_FIRST.set(book.day_first)
    counting = WORK.set(work)
    try:
        yield
    finally:
        WORK.reset(counting)
        DATE_1904.reset(system)
        DAY_FIRST.reset(order)


class Calculation:
    """The fresh values of a workbook, or of a what-if on one."""

    def __init__(self, scenario: Scenario, parent: Calculation | None = None, operations: int = 0) -> None:
        # The work that was counted in making it, and whether the limit on work stopped some of that.
        self.operations = operations
        work = scenario.program.work_on_what_ifs if parent else scenario.program.work
        self.is_cut_short = work.has_run_out and bool(scenario.cells.unverified)
        self.scenario, self._cells, self._program = scenario, scenario.cells, scenario.program
        self._parent_cells = parent._cells if parent else None
        self.book = scenario.program.book

    def value(self, address: Address) -> Scalar:
        """The fresh value of any cell. An unverified one has its stored value."""
        return _peek(self._cells, self._program.key(address))

    def results(self, sheet: str) -> Mapping[Position, Scalar]:
        """The fresh values of a sheet's formula cells and the cells they fill. A cell that a spill has left is None."""
        return self._results[sheet]

    def formula_results(self, sheet: str) -> list[Scalar]:
        """The `results` of the cells in the sheet's `formulas`, in that order. It takes a fifth of the memory."""
        formulas, later = self.book.sheets[sheet].formulas, self._later_results[sheet]
        keys = map(add, formulas, repeat(self._program.key(Address(sheet, 1, 1)) - position_of(1, 1)))
        values = map(self._layers()[0].get, keys)
        return list(map(later.get, formulas, values) if later else values)

    def filled_results(self, sheet: str) -> dict[Position, Scalar]:
        """The other `results`: those of cells that an array formula or a data table fills."""
        formulas = self.book.sheets[sheet].formulas
        return {at: value for at, value in self._later_results[sheet].items() if at not in formulas}

    @cached_property
    def _results(self) -> dict[str, dict[Position, Scalar]]:
        results = {}
        for name, sheet in self.book.sheets.items():
            results[name] = dict(zip(sheet.formulas, self.formula_results(name), strict=True))
            results[name].update(self._later_results[name])
        for cell in map(self._program.address, self._cells.edits.keys() - self._cells.tasks.keys()):
            results[cell.sheet].pop(cell.position, None)
        return results

    @cached_property
    def _later_results(self) -> dict[str, dict[Position, Scalar]]:
        """Those that formulas fill into other cells, and all that a what-if has computed again."""
        results: list[dict[Position, Scalar]] = [{} for _ in self.book.sheets]
        root, *others = self._layers()
        more = [(root, [*self._program.members, *root.spilled]), *((layer, layer.tasks) for layer in others)]
        for layer, computed in more:
            for key in computed:
                results[key // SHEET_STRIDE][key % SHEET_STRIDE] = layer.get(key)
        for key in self._cells.edits.keys() - self._cells.tasks.keys():
            results[key // SHEET_STRIDE].pop(key % SHEET_STRIDE, None)
        return dict(zip(self.book.sheets, results, strict=True))

    @cached_property
    def unverified(self) -> Mapping[Address, str]:
        """The cells that cannot be recomputed, each with the reason. They keep their stored values."""
        own = {key: why for layer in self._layers() for key, why in layer.unverified.items() if self._is_in(layer, key)}
        return {self._program.address(key): own[key] for key in sorted(own)}

    @cached_property
    def uncertain(self) -> Mapping[Address, str]:
        """The unverified cells, and all whose values rest on what one of those stores, each with the reason."""
        return self._with_dependents(self.unverified)

    @cached_property
    def outdated(self) -> Mapping[Address, str]:
        """In a what-if, the unverified cells that the changes reach, and all that depend on those."""
        reached = map(self._program.address, sorted(self._cells.unverified) if self._cells.base is not None else ())
        return self._with_dependents({cell: self.unverified[cell] for cell in reached})

    @cached_property
    def left_as_stored(self) -> Mapping[Address, str]:
        """The cells whose value here must not be saved as a result."""
        return {**self.outdated, **self.unverified}

    def _with_dependents(self, unverified: Mapping[Address, str]) -> dict[Address, str]:
        found = dict(unverified)
        by_reason: dict[str, list[Address]] = {}
        for cell, reason in unverified.items():
            by_reason.setdefault(reason, []).append(cell)
        typed_over = {key for key, edit in self._cells.edits.items() if not isinstance(edit, Formula)}
        for reason, cells in by_reason.items():
            origin = str(cells[0]) if len(cells) == 1 else f"one of {len(cells):,} cells such as {cells[0]}"
            inherited = f"it depends on {origin}, which cannot be recomputed: {reason}"
            keys = downstream(self.scenario.indexes, map(self._program.key, cells), stop_at=typed_over)
            for cell in map(self._program.address, sorted(keys)):
                found.setdefault(cell, self.unverified.get(cell, inherited))
        return found

    @cached_property
    def cycles(self) -> Sequence[Sequence[Address]]:
        """Loops that evaluation really entered. Each cell reads the next, and the last reads the first."""
        loops = [loop for layer in self._layers() for loop in layer.loops if self._is_in(layer, loop[0])]
        return [[self._program.address(key) for key in loop] for loop in loops]

    @cached_property
    def iterated(self) -> frozenset[Address]:
        """Under iteration, the cells that were computed lap after lap."""
        return frozenset(map(self._program.address, self.scenario.iterated))

    @cached_property
    def unsettled(self) -> frozenset[Address]:
        """Under iteration, the cells of loops that were still moving when the count of iterations ran out."""
        return frozenset(map(self._program.address, self.scenario.unsettled))

    def what_if(self, changes: Changes) -> Calculation:
        """The calculation with some cells changed, for which only their dependents are evaluated again."""
        edits = {self._program.key(address): _as_cell_content(change) for address, change in changes.items()}
        # Every what-if stands directly on the full calculation, so a long series of them never gets deep.
        root = self.scenario.base or self.scenario
        work = self._program.work_on_what_ifs
        spent_before = work.spent
        with calculating(self.book, work):
            scenario = root.what_if(self._cells.edits | edits)
            hold_what_follows(scenario, circular_cells(scenario))
        return Calculation(scenario, self, work.spent - spent_before)

    @cached_property
    def changed(self) -> Mapping[Address, Scalar]:
        """The cells whose value differs from that in the calculation that this what-if was made from."""
        cells, parent = self._cells, self._parent_cells
        if parent is None:
            return {}
        keys = {*cells, *cells.tasks, *(parent if parent.base is not None else ())}
        pairs = ((key, _peek(parent, key), _peek(cells, key)) for key in sorted(keys))
        return {self._program.address(key): new for key, old, new in pairs if old != new or type(old) is not type(new)}

    def evaluate(self, node: Node, at: Address) -> Scalar:
        """The value of any tree as if it stood in the given cell; None if blank or if it cannot be recomputed."""
        key = self._program.key(at)
        return to_scalar(self.run(self._compiler_at(key).formula(Formula(node)), key))

    def areas(self, node: Node, at: Address) -> list[Area]:
        """The cells of this workbook that a tree refers to now, if it gives a reference."""
        key = self._program.key(at)
        # Compiling can fail too, so it is part of what is run.
        found = self.run(lambda cells, _: self._compiler_at(key).anything(node)(cells, key), key)
        return self._program.areas(ranges_in(found))

    def spill(self, address: Address) -> Area:
        """The cells that a dynamic formula fills now. It must be one that could be recomputed."""
        found = spill_range(self._cells, self._program.key(address))
        return Area.of(address) if isinstance(found, CellError) else Area(address.sheet, *found.bounds)

    def precedents(self, address: Address) -> list[Area]:
        """What a cell's formula refers to. A cell filled by an array formula refers to the array's first cell."""
        return self._program.areas(self.scenario.precedents.of(self._cells, self._program.key(address)))

    def dependents(self, address: Address) -> list[Address]:
        """The cells whose precedents hold this one, in reading order."""
        key, scenario = self._program.key(address), self.scenario
        found = {reader for index in scenario.indexes for reader in index.of(key)}
        if scenario.base:
            found = {
                each for each in found if any(area.holds(key) for area in scenario.precedents.of(self._cells, each))
            }
        return [self._program.address(reader) for reader in sorted(found)]

    def first_cell(self, address: Address) -> Address:
        """The cell that holds the formula for this one: itself, unless an array formula or a data table fills it."""
        return self._program.address(self._cells.first_of(self._program.key(address)))

    def functions(self, address: Address) -> list[Function]:
        """The built-in functions that a cell's formula calls, also through defined names."""
        key = self._program.key(address)
        formula = self._cells.formula_at(key)
        return self.scenario.precedents.functions(key, formula) if formula else []

    def downstream(self, starts: Iterable[Address], through: Iterable[Address] | None = None) -> set[Address]:
        """The given cells and all that depend on them, or only those reached by way of the cells in `through`."""
        allowed = None if through is None else set(map(self._program.key, through))
        if allowed:
            # The way to any cell of an array leads through its first.
            allowed.update([self._cells.first_of(key) for key in allowed])
        reached = downstream(self.scenario.indexes, map(self._program.key, starts), allowed)
        return set(map(self._program.address, reached))

    def run(self, code: Code, key: Key, layer: Evaluation | None = None) -> Value:
        """Run compiled code without leaving a trace on the cell. What cannot be recomputed gives None."""
        cells = self._cells if layer is None else layer
        reads, cells.reads, cells.calls = cells.reads, {}, CallTally()
        try:
            with calculating(self.book, self._program.work_on_replays):
                return code(cells, key)
        except (CannotRecompute, ExcelError, RecursionError, MemoryError):
            return None
        finally:
            cells.reads = reads

    def _compiler_at(self, key: Key) -> Compiler:
        return self._program.compiler(sheet_of(key), key in self._program.arrays).but(movable=True)

    def _layers(self) -> list[Evaluation]:
        return [self._cells] if self._cells.base is None else [self._cells.base, self._cells]

    def _is_in(self, layer: Evaluation, key: Key) -> bool:
        return self._cells.layer_of(key) is layer


def _peek(cells: Evaluation, key: Key) -> Scalar:
    try:
        return cells[key]
    except CannotRecompute:
        return None


def _as_cell_content(change: Scalar | Formula) -> Scalar | Formula:
    return float(change) if type(change) is int else change
