"""Calling defined names and LAMBDAs, within limits."""

from collections.abc import Sequence

from workbook_engine.calc.core.coercion import error_or
from workbook_engine.calc.core.evaluation import CallTally, Code, Evaluation
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.limits import MAX_LAMBDA_CALLS, MAX_LAMBDA_DEPTH
from workbook_engine.calc.core.values import Lambda, Value
from workbook_engine.calc.core.work import ARRAY_CELL, LAMBDA_CALL, spend
from workbook_engine.formula.nodes import Node, walk
from workbook_engine.formula.parser import allow_depth

_FRAMES_A_CALL = 16
# A formula that only uses a few names is an ordinary one, and its work is not counted.
_FREE_CALLS = 24


def call_lambda(function: Value, arguments: Sequence[Value]) -> Value:
    return function.call(arguments) if isinstance(function, Lambda) else error_or(function)


def counted(code: Code, tree: Node) -> Code:
    """The code of a tree, made to give up when one cell calls it too deeply or too often."""
    cost = max(LAMBDA_CALL, ARRAY_CELL * sum(1 for _ in walk(tree)))
    allow_depth(MAX_LAMBDA_DEPTH * _FRAMES_A_CALL)

    def limited(cells: Evaluation, at: Key) -> Value:
        outer = cells.calls
        tally = outer if outer.cell == at else CallTally(at)
        if tally.depth > MAX_LAMBDA_DEPTH:
            raise CannotRecompute(f"its names or LAMBDAs call each other more than {MAX_LAMBDA_DEPTH:,} deep")
        if tally.count > MAX_LAMBDA_CALLS:
            raise CannotRecompute(f"it calls names or LAMBDAs more than {MAX_LAMBDA_CALLS:,} times")
        if tally.count > _FREE_CALLS:
            spend(cost)
        cells.calls = tally
        tally.depth += 1
        tally.count += 1
        try:
            return code(cells, at)
        finally:
            tally.depth -= 1
            # This cell may have been read in the middle of another's calls, which now go on.
            cells.calls = outer if outer.depth else tally

    return limited
