"""Calling a function: converting its arguments, lifting it over arrays, and making its result a value."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import call
from typing import Any

from workbook_engine.calc.compiler.function import Function
from workbook_engine.calc.compiler.parameters import ANY, Parameter, unchanged
from workbook_engine.calc.core.arrays import Array, broadcast
from workbook_engine.calc.core.evaluation import Code, Evaluation
from workbook_engine.calc.core.failures import ExcelError
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.limits import MAX_TEXT_LENGTH, check_array_size
from workbook_engine.calc.core.ranges import Range, Ranges
from workbook_engine.calc.core.values import Value, to_scalar
from workbook_engine.calc.core.work import LIFTED_CALL, repays_numpy, spend
from workbook_engine.formula.nodes import Node
from workbook_engine.grid.values import CellError

CompileReference = Callable[[Node, int], Code]
_Body = Callable[..., Value]
_Convert = Callable[[Any], object]

_MAY_LIFT = frozenset([Array, Ranges])
_FAILURES = ExcelError, ZeroDivisionError, OverflowError, ValueError


class Caller:
    """The cell whose formula calls a function, and whether the call is in an array formula.

    `compile_reference` takes a reference that is known only now, as INDIRECT's is, and the sheet that it stands on.
    """

    __slots__ = ("array", "cells", "compile_reference", "key")

    def __init__(self, cells: Evaluation, key: Key, array: bool, compile_reference: CompileReference) -> None:
        self.cells, self.key, self.array, self.compile_reference = cells, key, array, compile_reference

    @property
    def at(self) -> Key:
        self.cells.asked_where += 1
        return self.key


def call_code(
    function: Function,
    arguments: Sequence[Code],
    defaulted: frozenset[int],
    array: bool,
    compile_reference: CompileReference,
) -> Code:
    """The arguments numbered in `defaulted` were left empty, and already give what the body takes."""
    apply = applier(function, len(arguments), defaulted)
    converters = [parameter.convert for parameter in _parameters(function, len(arguments), defaulted)]
    if function.with_caller:
        arguments = [lambda cells, at: Caller(cells, at, array, compile_reference), *arguments]  # type: ignore[list-item,return-value]
    if direct := _DIRECT_CALLS.get(len(arguments)):
        return direct(function.body, apply, arguments, converters)
    return lambda cells, at: apply(*[argument(cells, at) for argument in arguments])


# Most calls have few arguments and no array. These do for them what `apply` does, without its loops.


def _call_of_one(body: _Body, apply: _Body, arguments: Sequence[Code], converters: Sequence[_Convert]) -> Code:
    (argument,), (convert,) = arguments, converters

    def code(cells: Evaluation, at: Key) -> Value:
        value = argument(cells, at)
        if type(value) in _MAY_LIFT:
            return apply(value)
        try:
            return _checked(body(convert(value)))
        except _FAILURES as failure:
            return _error_for(failure)

    return code


def _call_of_two(body: _Body, apply: _Body, arguments: Sequence[Code], converters: Sequence[_Convert]) -> Code:
    (argument_1, argument_2), (convert_1, convert_2) = arguments, converters

    def code(cells: Evaluation, at: Key) -> Value:
        first, second = argument_1(cells, at), argument_2(cells, at)
        if type(first) in _MAY_LIFT or type(second) in _MAY_LIFT:
            return apply(first, second)
        try:
            return _checked(body(convert_1(first), convert_2(second)))
        except _FAILURES as failure:
            return _error_for(failure)

    return code


def _call_of_three(body: _Body, apply: _Body, arguments: Sequence[Code], converters: Sequence[_Convert]) -> Code:
    (argument_1, argument_2, argument_3), (convert_1, convert_2, convert_3) = arguments, converters

    def code(cells: Evaluation, at: Key) -> Value:
        first, second, third = argument_1(cells, at), argument_2(cells, at), argument_3(cells, at)
        if type(first) in _MAY_LIFT or type(second) in _MAY_LIFT or type(third) in _MAY_LIFT:
            return apply(first, second, third)
        try:
            return _checked(body(convert_1(first), convert_2(second), convert_3(third)))
        except _FAILURES as failure:
            return _error_for(failure)

    return code


_DIRECT_CALLS = {1: _call_of_one, 2: _call_of_two, 3: _call_of_three}


def _parameters(function: Function, count: int, defaulted: frozenset[int]) -> list[Parameter]:
    parameters = [ANY if index in defaulted else function.parameter(index) for index in range(count)]
    return [ANY, *parameters] if function.with_caller else parameters


@lru_cache(maxsize=4_096)
def applier(function: Function, count: int, defaulted: frozenset[int] = frozenset()) -> Callable[..., Value]:
    """A function as it applies to so many evaluated arguments."""
    parameters = _parameters(function, count, defaulted)
    gives_references = function.returns_reference and function.volatile
    body = function.body
    converters = [parameter.convert for parameter in parameters]
    singles = [index for index, parameter in enumerate(parameters) if parameter.single and not parameter.lifts_itself]
    converts = any(convert is not unchanged for convert in converters)
    yielding = [index for index, parameter in enumerate(parameters) if parameter.yields_to_first]

    def apply(*values: Value) -> Value:
        for index in singles:
            if type(values[index]) is Array:
                if body is abs and (quick := _absolute(apply, values[index])):
                    return quick
                return _lift(apply, _yielded(values, yielding), singles, gives_references)
        try:
            return _checked(body(*map(call, converters, values)) if converts else body(*values))
        except _FAILURES as failure:
            may_lift = isinstance(failure, ExcelError) and Ranges in map(type, values)
            if may_lift and any(isinstance(value, Ranges) and value.shape for value in values):
                return _lift(apply, values, singles, gives_references)
            return _error_for(failure)

    return apply


def _error_for(failure: Exception) -> CellError:
    if isinstance(failure, ExcelError):
        return failure.error
    return CellError.DIV0 if isinstance(failure, ZeroDivisionError) else CellError.NUM


def _absolute(apply: Callable[..., Value], array: Any) -> Array | None:
    """ABS is worth a quick way of its own, because the tolerance of every sum is found with it."""
    if not repays_numpy(len(array.head)):
        return None
    from workbook_engine.calc.core.vectors.cellwise import arithmetic

    return arithmetic(abs, apply, [array])


def _yielded(values: Sequence[Value], yielding: list[int]) -> Sequence[Value]:
    if not (yielding and isinstance(values[0], Array) and values[0].size > 1):
        return values
    return [to_scalar(value) if index in yielding else value for index, value in enumerate(values)]


def _checked(result: Any) -> Value:
    """What a body gives, as a value that a cell can hold."""
    if type(result) is float:
        return result + 0.0 if result - result == 0 else CellError.NUM
    if type(result) is str:
        return result if len(result) <= MAX_TEXT_LENGTH else CellError.VALUE
    if type(result) is int:
        return float(result) if result.bit_length() < 1024 else CellError.NUM
    if isinstance(result, (float, complex)):
        return float(result) if isinstance(result, float) and math.isfinite(result) else CellError.NUM
    return result  # type: ignore[no-any-return]


def _lift(apply: Callable[..., Value], values: Sequence[Value], singles: list[int], keep_references: bool) -> Value:
    """Apply a function to each cell of the arrays given for single values, and to each of an array of references."""
    spread: dict[int, Array] = {}
    made = 0
    for index, value in enumerate(values):
        if isinstance(value, Array) and index in singles:
            spread[index] = value
        elif isinstance(value, Ranges) and value.shape:
            spread[index] = Array(value.items, *value.shape)  # type: ignore[arg-type]

    def apply_to(*chosen: Value) -> Any:
        nonlocal made
        spend(LIFTED_CALL)
        arguments = list(values)
        for index, value in zip(spread, chosen, strict=True):
            arguments[index] = value
        result = apply(*arguments)
        if isinstance(result, Array):
            # Only its first value is kept, but making all of them took time.
            check_array_size(made := made + len(result.head), 1)
        return result if keep_references and isinstance(result, Range) else to_scalar(result)

    if all(array.size == 1 for array in spread.values()) and keep_references:
        return apply_to(*[array.at(0, 0) for array in spread.values()])  # type: ignore[no-any-return]
    results = broadcast(apply_to, list(spread.values()))
    if keep_references and any(isinstance(result, Range) for result in results.head):
        return Ranges(results.cells, (results.height, results.width))  # type: ignore[arg-type]
    return results
