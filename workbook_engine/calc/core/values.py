"""Everything that part of a formula can give, and the ways to read it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, cast

from workbook_engine.calc.core.arrays import ONLY_NUMBERS, Array
from workbook_engine.calc.core.coercion import error_or, to_number
from workbook_engine.calc.core.failures import ExcelError
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.ranges import Range, Ranges
from workbook_engine.calc.core.work import SMALL, spend
from workbook_engine.grid.values import CellError, Scalar


class Lambda(NamedTuple):
    """What LAMBDA gives. `call` takes a list of values."""

    call: Callable[[Sequence[Value]], Value]


Value = Scalar | Array | Range | Ranges | Lambda
Grid = Range | Array
_COLLECTIONS = Range, Array, Ranges
_SCALARS = frozenset([float, str, bool, CellError, type(None)])


def to_array(value: Value) -> Array:
    """A range's values, or a single value as an array of one cell. A single error value is raised."""
    if isinstance(value, Array):
        return value
    if isinstance(value, Range):
        return value.array()
    if isinstance(value, (CellError, Ranges, Lambda)):
        raise ExcelError(error_or(value))
    return Array([value], 1, 1)


def is_collection(value: Value) -> bool:
    """Whether it is a reference or an array, in which functions such as SUM pass over text and booleans."""
    return isinstance(value, _COLLECTIONS)


def filled(value: Value) -> Sequence[Scalar]:
    """The values that are not blank, errors included, in reading order."""
    if isinstance(value, Range):
        return value.filled()
    if isinstance(value, Ranges):
        return [each for part in value.parts for each in part.filled()]
    if isinstance(value, Array):
        if len(value.head) > SMALL:
            spend(len(value.head))
        return [each for each in (value.head if value.fill is None else value.cells) if each is not None]
    if isinstance(value, Lambda):
        raise ExcelError(CellError.VALUE)
    return [] if value is None else [value]


def numbers(*values: Value) -> list[float]:
    """The numbers that SUM would add. A value given directly is converted, and the first error is raised."""
    found: list[float] = []
    for value in values:
        if type(value) is Range and value.height * value.width <= SMALL:
            found += numbers_among(map(value.cells.__getitem__, value.keys()))
        elif type(value) is Array and value.kinds == ONLY_NUMBERS:
            found += cast("Sequence[float]", value.cells)
        elif type(value) is Array and type(value.fill) in (bool, str):
            # IF over a whole column ends in a million of these.
            found += numbers_among(filled(Array.column(value.head)))
        elif isinstance(value, _COLLECTIONS):
            found += numbers_among(filled(value))
        else:
            found.append(to_number(CellError.VALUE if isinstance(value, Lambda) else value))
    return found


def numbers_among(cells: Iterable[Scalar]) -> list[float]:
    """The first error value is raised."""
    found = []
    for each in cells:
        if type(each) is float:
            found.append(each)
        elif type(each) is CellError:
            raise ExcelError(each)
    return found


def to_scalar(value: Value) -> Scalar:
    """The first value of a range or an array."""
    if isinstance(value, (Range, Array)):
        return value.at(0, 0)
    if isinstance(value, Ranges):
        return CellError.VALUE
    return CellError.CALC if isinstance(value, Lambda) else value


def dereferenced(value: Value) -> Scalar | Array:
    """What an array formula makes of a reference: the value of one cell, or an array of several."""
    if isinstance(value, Range):
        return value.cells[value.first] if value.height == value.width == 1 else value.array()
    if isinstance(value, Ranges) and value.shape:
        return Array([to_scalar(each) for each in value.items], *value.shape)
    return value if isinstance(value, Array) else to_scalar(value)


def intersected(value: Value, at: Key) -> Scalar | Array:
    """What an ordinary formula makes of a reference: the value in the formula's own row or column."""
    if not isinstance(value, Range):
        return value if type(value) in _SCALARS else dereferenced(value)  # type: ignore[return-value]
    key = value.first if value.height == value.width == 1 else value.key_in_line_with(at)
    return CellError.VALUE if key is None else value.cells[key]


def ranges_in(value: Value) -> list[Range]:
    if isinstance(value, Ranges):
        return value.parts
    return [value] if isinstance(value, Range) else []
