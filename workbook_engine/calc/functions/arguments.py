"""Ways of reading and checking arguments that several families share."""

import math
from collections.abc import Iterable
from itertools import zip_longest

from workbook_engine.calc.compiler.parameters import Parameter, only
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import no_error, to_number, to_text
from workbook_engine.calc.core.failures import ExcelError
from workbook_engine.calc.core.values import Value, filled, to_array
from workbook_engine.calc.core.work import ARRAY_CELL, spend, spend_on_steps
from workbook_engine.grid.values import CellError, Scalar


def require(condition: object, error: CellError = CellError.NUM) -> None:
    if not condition:
        raise ExcelError(error)


def toolpak_number(value: Scalar) -> float:
    """Functions that began in the Analysis ToolPak, such as EDATE and MROUND, refuse TRUE and FALSE."""
    require(not isinstance(value, bool), CellError.VALUE)
    return to_number(value)


def toolpak_text(value: Scalar) -> str:
    require(not isinstance(value, bool), CellError.VALUE)
    return to_text(value)


def toolpak_numbers(*values: Value) -> list[float]:
    """A ToolPak function's list of numbers: blanks are passed over, but text is converted even in a range."""
    spend_on_steps(len(listed := [each for value in values for each in filled(value)]))
    return list(map(toolpak_number, listed))


TOOLPAK_NUMBER = Parameter(toolpak_number, refuses_ranges=True)
TOOLPAK_INTEGER = Parameter(lambda value: int(toolpak_number(value)), refuses_ranges=True)


def to_cells(value: Value) -> Array:
    """Like `to_array`, where an error value is just one more cell."""
    return Array([value], 1, 1) if isinstance(value, CellError) else to_array(value)


def side_by_side(first: Array, second: Array) -> Iterable[tuple[Scalar, Scalar]]:
    """The cells of two arrays of one size, less the blank end of a whole column."""
    spend(ARRAY_CELL * len(first.head))
    if first.fill is not None or second.fill is not None:
        return zip(first.cells, second.cells, strict=True)
    return zip_longest(first.head, second.head)


def paired_numbers(first: Array, second: Array) -> tuple[list[float], list[float]]:
    """The values of two arrays of one size, wherever both hold a number."""
    require(first.size == second.size, CellError.NA)
    lefts, rights = [], []
    for a, b in side_by_side(first, second):
        if type(a) is float and type(b) is float:
            lefts.append(a)
            rights.append(b)
        else:
            no_error(a)
            no_error(b)
    return lefts, rights


def number_rows(array: Array) -> list[list[float]]:
    """The rows of an array that must hold a number in every cell."""
    return [list(map(only(float), row)) for row in array.rows()]


def finite_array(rows: Iterable[Iterable[Scalar]]) -> Array:
    """An array of results, with #NUM! wherever the arithmetic overflowed."""
    return Array.of_rows(
        [CellError.NUM if isinstance(each, float) and not math.isfinite(each) else each for each in row] for row in rows
    )
