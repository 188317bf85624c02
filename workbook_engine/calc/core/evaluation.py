"""The values of a workbook's cells, each computed when it is first read."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import chain, filterfalse
from typing import Any

from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.failures import CannotRecompute, Unsure
from workbook_engine.calc.core.keys import Key, column_of, row_of, sheet_of
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.source import Source
from workbook_engine.calc.core.values import Value
from workbook_engine.calc.core.work import ARRAY_CELL, spend
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import ROW_STRIDE
from workbook_engine.grid.values import Scalar

# Compiled formulas. They hold no state, so one serves every cell of its shape in every what-if.
Code = Callable[["Evaluation", Key], Value]
ValueCode = Callable[["Evaluation", Key], Scalar | Array]
# The code that gives a cell its value.
Task = ValueCode

INTERNAL_FAULT = "this program failed on it"
CIRCULAR = "it is part of a circular reference"
_NESTED_CELLS = 32
# The cache is measured in values. One entry takes as much room as this many.
ENTRY_WEIGHT = 16
_MOST_CACHED_VALUES = 16_000_000


class _Unwind(BaseException):
    """Too many cells are under way. They stay on the stack, and are taken up again from its top."""


class CallTally:
    """How deep one cell's calls of names and LAMBDAs now are, and how many it has made."""

    __slots__ = ("cell", "count", "depth")

    def __init__(self, cell: Key = 0) -> None:
        self.cell, self.depth, self.count = cell, 0, 0


class Evaluation(dict[Key, Scalar]):
    """Maps a cell to its value. Reading a cell that has a task runs it, so order follows what formulas really read.

    Only a few cells are ever under way on Python's stack, so a chain of any length is safe. With a `base`, which must
    be complete, this is a layer that holds only the cells that may differ from it.
    """

    __slots__ = (
        "_cached_values",
        "_ceiling",
        "_extents",
        "_shares_tasks",
        "_stack",
        "_touched",
        "asked_where",
        "base",
        "blocks",
        "cache",
        "calls",
        "edits",
        "looped",
        "loops",
        "previous",
        "reads",
        "source",
        "spilled",
        "tasks",
        "unknown",
        "unsure",
        "unverified",
        "variables",
        "wanted",
    )

    def __init__(self, source: Source, tasks: dict[Key, Task], base: Evaluation | None = None) -> None:
        self.source, self.tasks, self.base = source, tasks, base
        self._shares_tasks = True
        self.edits: dict[Key, Scalar | Formula] = dict(base.edits) if base is not None else {}
        self.unverified: dict[Key, str] = {}
        # Unverified cells with no stored value to go on with, and the reason that passes to cells that read them.
        self.unknown: dict[Key, str] = {}
        # Unverified cells that have a likeliest answer.
        self.unsure: set[Key] = set()
        self.loops: list[list[Key]] = []
        self.looped: dict[Key, Key] = {}
        # What a cell gives when a loop comes back to it.
        self.previous: dict[Key, Scalar] = {}
        # The result of each array formula, and the first cell of the spill that has grown over each other cell.
        self.blocks: dict[Key, Array] = {}
        self.spilled: dict[Key, Key] = dict(base.spilled) if base is not None else {}
        # The cells that each spill needs, whether or not it got them.
        self.wanted: dict[Key, Range] = {}
        # The ranges that a cell reached through OFFSET and the like, which its text does not show.
        self.reads: dict[Key, list[Range]] = {}
        self.variables: Mapping[str, Value] = {}
        self.calls = CallTally()
        # Goes up whenever a result may depend on the formula's place in a way that its references do not show.
        self.asked_where = 0
        self.cache: dict[Hashable, Any] = {}
        self._cached_values = 0
        self._extents: dict[int, tuple[int, int]] = {}
        self._touched: dict[int, dict[int, tuple[int, int]]] | None = None
        self._stack: dict[Key, None] = {}
        self._ceiling = _NESTED_CELLS

    def __missing__(self, key: Key) -> Scalar:
        task = self.tasks.get(key)
        if task is None:
            return None if self.base is None else self.base[key]
        stack = self._stack
        if key in stack:
            return self._close_loop(key)
        if self.unknown and key in self.unknown:
            raise CannotRecompute(self.unknown[key])
        stack[key] = None
        if len(stack) > self._ceiling:
            raise _Unwind
        try:
            value = task(self, key)
        except Exception as failure:  # Even a fault of ours costs only this cell, and is reported as its reason.
            return self._give_up(key, failure)
        stack.popitem()
        if type(value) is not float and (value is None or type(value) is Array):
            value = self.finished(key, value)
        if self.looped and key in self.looped and self.source.book.iteration is None:
            self.unverified[key] = CIRCULAR
            value = self.last_value(key)
        self[key] = value  # type: ignore[assignment]
        return value  # type: ignore[return-value]

    def run(self, keys: Iterable[Key]) -> None:
        """Compute the given cells, and so every cell that they read."""
        # Calling this directly is quicker than reading the cell.
        compute, stack = self.__missing__, self._stack
        self._ceiling = _NESTED_CELLS
        for key in filterfalse(self.__contains__, keys):
            try:  # noqa: SIM105 (`suppress` would cost more than most formulas)
                compute(key)
            except (_Unwind, CannotRecompute):
                pass
            if stack:
                self._finish_stack()

    def _finish_stack(self) -> None:
        """Take up the cells that were left under way, from the top."""
        while self._stack:
            key = self._stack.popitem()[0]
            self._ceiling = len(self._stack) + _NESTED_CELLS
            with suppress(_Unwind, CannotRecompute):
                self[key]
        self._ceiling = _NESTED_CELLS

    def _give_up(self, key: Key, failure: Exception) -> Scalar:
        """Fall back on the cell's stored value. With none, the cells that read it cannot be recomputed either."""
        others_under_way = len(self._stack) > self._ceiling - _NESTED_CELLS + 1
        if isinstance(failure, RecursionError) and others_under_way:
            raise _Unwind
        while self._stack.popitem()[0] != key:
            pass
        self.unverified[key] = reason = reason_for(failure)
        if isinstance(failure, Unsure):
            self.unsure.add(key)
        stored, first = self.source.stored_result(key), self.first_of(key)
        in_known_array = first != key and first not in self.unknown
        if stored is not None or in_known_array:
            self[key] = stored
            return stored
        if not reason.startswith("it depends on "):
            reason = f"it depends on {self.source.address(key)}, which has no stored value, and {reason}"
        self.unknown[key] = reason
        raise CannotRecompute(reason)

    def _close_loop(self, key: Key) -> Scalar:
        if self.source.book.iteration is None:
            # If a result made from this value were shared, the next cell to use it would not be found in the loop.
            # Iteration finds such cells by their precedents, and needs the sharing at every lap.
            self.asked_where += 1
        loop = []
        for member in reversed(self._stack):
            loop.append(member)
            if member == key or self.looped.get(member) == key:
                break
        if self.looped.keys().isdisjoint(loop):
            self.loops.append(loop[::-1])
        self.looped.update(dict.fromkeys(loop, key))
        return self.last_value(key)

    def last_value(self, key: Key) -> Scalar:
        """What a cell held before it was computed this time."""
        if key in self.previous:
            return self.previous[key]
        value = self.source.stored(key) if self.base is None else self.base.get(key)
        if value is None and self.base is not None:
            return self.base.last_value(key)
        return 0.0 if value is None else value

    def forget(self, tasks: Mapping[Key, Task]) -> None:
        """Make the given cells due again."""
        if self._shares_tasks:
            self.tasks, self._shares_tasks = dict(self.tasks), False
        self.tasks.update(tasks)
        for record in (self, self.unverified, self.unknown, self.looped, self.blocks, self.wanted, self.reads):
            for key in tasks if record else ():
                record.pop(key, None)
        self.unsure = {key for key in self.unsure if key not in tasks}
        self.loops = [loop for loop in self.loops if loop[0] not in tasks]
        self.cache, self._cached_values, self._touched, self._extents = {}, 0, None, {}

    def start_again(self, constants: Mapping[Key, Scalar]) -> None:
        """Make every cell of a layer due again, with other values in the cells that it was given."""
        for record in (self, self.unverified, self.unknown, self.unsure, self.looped, self.loops):
            record.clear()
        self.blocks, self.wanted, self.reads, self.cache, self._cached_values = {}, {}, {}, {}, 0
        self.calls = CallTally()
        self.update(constants)
        self.edits.update(constants)

    def layer_of(self, key: Key) -> Evaluation:
        """The layer that computed a cell, or was given its value."""
        if self.base is None or key in self.tasks or key in self:
            return self
        return self.base.layer_of(key)

    def formula_at(self, key: Key) -> Formula | None:
        """The formula that gives a cell its value, which for the cells of an array is that of the first."""
        if key in self.edits:
            edit = self.edits[key]
            return edit if isinstance(edit, Formula) else None
        first = self.first_of(key)
        return self.source.formula(key) if first == key else self.formula_at(first)

    def first_of(self, key: Key) -> Key:
        """The first cell of the array or data table that fills a cell, or else the cell itself."""
        return key if key in self.edits else self.spilled.get(key) or self.source.members.get(key, key)

    def finished(self, key: Key, value: Scalar | Array) -> Scalar:
        """What a cell shows for its task's result. Only a cell that a spill has left stays blank."""
        if isinstance(value, Array):
            value = value.at(0, 0)
        return 0.0 if value is None and self.first_of(key) == key else value

    def note_read(self, at: Key, reached: Range) -> Range:
        self.reads.setdefault(at, []).append(reached)
        return reached

    def holder_of(self, *ranges: Range) -> Evaluation:
        """The lowest layer in which the ranges have their present values. What is known about them is cached there."""
        if self.base is None or any(map(self._touches, ranges)):
            return self
        return self.base.holder_of(*ranges)

    def _touches(self, area: Range) -> bool:
        if self._touched is None:
            self._touched = {}
            for key in sorted(chain(self, self.tasks)):
                columns = self._touched.setdefault(sheet_of(key), {})
                row, column = row_of(key), column_of(key)
                first_row, _ = columns.get(column, (row, row))
                columns[column] = first_row, row
        top, left, bottom, right = area.bounds
        columns = self._touched.get(area.sheet, {})
        candidates = range(left, right + 1) if area.width < len(columns) else columns
        spans = (columns[column] for column in candidates if left <= column <= right and column in columns)
        return any(first_row <= bottom and top <= last_row for first_row, last_row in spans)

    def count_cached(self, values: int) -> None:
        """Account for values about to be cached, and start afresh when there are too many."""
        self._cached_values += values
        if self._cached_values > max(_MOST_CACHED_VALUES, 2 * values):
            self.cache, self._cached_values = {}, values

    def cell_count(self, sheet: int) -> int:
        """About how many cells of a sheet hold anything."""
        return self.source.cell_counts[sheet]

    def extent(self, sheet: int) -> tuple[int, int]:
        """The last row and the last column that hold anything."""
        if sheet not in self._extents:
            added = [key for key in chain(self.edits, self.spilled) if sheet_of(key) == sheet]
            last_row, last_column = self.source.extent(sheet)
            self._extents[sheet] = max([last_row, *map(row_of, added)]), max([last_column, *map(column_of, added)])
        return self._extents[sheet]

    def occupied(self, area: Range) -> list[Key]:
        """The cells of a range that hold anything, in reading order, found without visiting the blank ones."""
        keys = self.source.occupied(area.sheet)
        last = area.first + (area.height - 1) * ROW_STRIDE + area.width - 1
        within = keys[bisect_left(keys, area.first) : bisect_right(keys, last)]
        spend(ARRAY_CELL * (len(within) + len(self.edits) + len(self.spilled)))
        return sorted(set(filter(area.holds, chain(within, self.edits, self.spilled))))


def reason_for(failure: Exception) -> str:
    if isinstance(failure, CannotRecompute):
        return failure.reason
    if isinstance(failure, RecursionError):
        return "it is nested too deeply"
    if isinstance(failure, MemoryError):
        return "it needs more memory than there is"
    return f"{INTERNAL_FAULT} ({type(failure).__name__}: {failure})"
