"""SUMIFS and its relatives."""

import math
from collections.abc import Callable
from functools import partial
from operator import add
from typing import Any

from workbook_engine.calc.compiler.calls import Caller
from workbook_engine.calc.compiler.function import MAX_ARGUMENTS
from workbook_engine.calc.compiler.parameters import RANGE, Parameter, unchanged
from workbook_engine.calc.core.arrays import Array, broadcast
from workbook_engine.calc.core.evaluation import ENTRY_WEIGHT
from workbook_engine.calc.core.failures import ExcelError
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.strips import Fold
from workbook_engine.calc.functions.aggregates import total
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.registry import Family
from workbook_engine.calc.indexes.criteria import Selector
from workbook_engine.calc.indexes.criterion import Criterion
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW
from workbook_engine.grid.values import CellError, Scalar

maths, statistics = Family("Maths"), Family("Statistics")
CRITERION = Parameter(unchanged, lifts_itself=True)
Criteria = Scalar | Array
# What a function makes of the cells of a range that meet some criteria.
_Summary = Callable[[Selector, list[Criterion], Range], float]


def _over_criteria(summary: _Summary, target: Range, *pairs: Any) -> Criteria:
    """The result for the given criteria, or an array of results if any criterion is an array."""
    ranges, criteria = pairs[::2], pairs[1::2]
    if len(ranges) != len(criteria):
        raise ExcelError(CellError.VALUE)
    for area in ranges:
        if area.height != target.height or area.width != target.width:
            raise ExcelError(CellError.VALUE)
    selector = Selector.of(ranges, target)
    if Array in map(type, criteria):
        return _over_arrays(summary, selector, target, criteria)
    # Many rows ask for the same month or class. Python takes TRUE for 1.
    question = summary, *criteria, *map(type, criteria)
    answer = selector.answers.get(question)
    if answer is None:
        answer = _result(summary, selector, target, *criteria)
        # In a loop, the cells that were read may not have their last values yet.
        if not target.cells.looped:
            target.cells.count_cached(ENTRY_WEIGHT)
            selector.answers[question] = answer
    return answer


def _result(summary: _Summary, selector: Selector, target: Range, *criteria: Scalar) -> Scalar:
    try:
        number = summary(selector, list(map(Criterion.read, criteria)), target)
    except ExcelError as failure:
        return failure.error
    return number if math.isfinite(number) else CellError.NUM


def _over_arrays(summary: _Summary, selector: Selector, target: Range, criteria: tuple[Any, ...]) -> Array:
    one_result = partial(_result, summary, selector, target)
    keys: list[Any] = [
        each.derived(_keys) if isinstance(each, Array) else Criterion.read(each).key for each in criteria
    ]
    if any(type(None) in each.kinds if isinstance(each, Array) else each is None for each in keys):
        return broadcast(one_result, criteria)
    # A grid of exact criteria is mostly combinations that never occur, and those all have the same result.
    occurs, count = selector.occurring(), len(criteria)
    unmet: list[Scalar] = []

    def quick_result(*values: Scalar) -> Scalar:
        if values[count:] in occurs:
            return one_result(*values[:count])
        if not unmet:
            unmet.append(one_result(*values[:count]))
        return unmet[0]

    return broadcast(quick_result, [*criteria, *keys])


def _keys(criteria: Array) -> Array:
    return broadcast(lambda value: Criterion.read(value).key, [criteria])


def _folding(step: Fold, finish: Callable[[list[float], int], float]) -> Callable[..., Criteria]:
    def summary(selector: Selector, criteria: list[Criterion], target: Range) -> float:
        return finish(*selector.select(criteria).folded(step, target))

    return partial(_over_criteria, summary)


def _mean(terms: list[float], count: int) -> float:
    require(count, CellError.DIV0)
    return total(terms) / count


def _fitted(caller: Caller, target: Range | None, area: Range) -> tuple[Range, Range]:
    """SUMIF takes only the first cell of the range to add, and gives it the shape of the range that is tested."""
    if target is None or (target.height == area.height and target.width == area.width):
        return target or area, area
    top, left, _, _ = target.bounds
    shape = min(area.height, MAX_ROW - top + 1), min(area.width, MAX_COLUMN - left + 1)
    return caller.cells.note_read(caller.at, target.part(0, 0, *shape)), area.part(0, 0, *shape)


def _count(selector: Selector, criteria: list[Criterion], first: Range) -> float:
    blanks = first.size - selector.size
    met = blanks and all(criterion.key is None and criterion.test()(None) for criterion in criteria)
    return float(selector.select(criteria, only_to_count=True).count + (blanks if met else 0))


@statistics("COUNTIF", RANGE, CRITERION, least=2, most=2)
@statistics("COUNTIFS", RANGE, CRITERION, repeat=2, least=2)
def countifs(first: Range, *rest: Any) -> Criteria:
    return _over_criteria(_count, first, first, *rest)


sumifs = _folding(add, lambda terms, _: total(terms))
averageifs = _folding(add, _mean)
minifs = _folding(min, lambda terms, _: min(terms, default=0.0))
maxifs = _folding(max, lambda terms, _: max(terms, default=0.0))
maths.add("SUMIFS", sumifs, RANGE, RANGE, CRITERION, repeat=2, most=MAX_ARGUMENTS)
for _name, _body in {"AVERAGEIFS": averageifs, "MINIFS": minifs, "MAXIFS": maxifs}.items():
    statistics.add(_name, _body, RANGE, RANGE, CRITERION, repeat=2, most=MAX_ARGUMENTS)


@maths("SUMIF", RANGE, CRITERION, RANGE, with_caller=True, empty_is_default=True)
def sumif(caller: Caller, area: Range, criterion: Criteria, target: Range | None = None) -> Criteria:
    return sumifs(*_fitted(caller, target, area), criterion)


@statistics("AVERAGEIF", RANGE, CRITERION, RANGE, with_caller=True, empty_is_default=True)
def averageif(caller: Caller, area: Range, criterion: Criteria, target: Range | None = None) -> Criteria:
    return averageifs(*_fitted(caller, target, area), criterion)
