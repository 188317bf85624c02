"""Turning values into NumPy's arrays, and lining up the operands of an operation."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import number_or_nan
from workbook_engine.calc.core.limits import check_array_size
from workbook_engine.calc.core.packed import FALSE, Legend, Packed
from workbook_engine.calc.core.strips import Strip
from workbook_engine.calc.core.work import ARRAY_CELL, VALUES_AT_ONCE, spend
from workbook_engine.grid.values import Scalar

Vector = NDArray[Any]
CODE = np.int32


def pack(values: Sequence[Scalar], legend: Legend | None = None) -> Packed:
    if isinstance(values, Packed):
        return values
    spend(ARRAY_CELL * len(values))
    kinds = set(map(type, values))
    if kinds == {float} or (kinds == {bool} and legend is None):
        return Packed(np.array(values))
    legend = legend or Legend()
    converted = {value: number_or_nan(value) for value in set(values) if type(value) is not float}
    # Python takes TRUE for 1, so the set may have kept either.
    converted |= {True: 1.0, False: 0.0}
    numbers = [value if type(value) is float else converted[value] for value in values]
    return Packed(np.array(numbers), np.array(list(map(legend.code, values)), CODE), legend)


def codes_of(packed: Packed) -> Vector:
    if packed.codes is not None:
        return packed.codes
    return np.add(packed.numbers, FALSE, dtype=CODE) if packed.is_logical else np.zeros(len(packed), CODE)


def floats_of(packed: Packed) -> Vector:
    return packed.numbers.astype(float) if packed.is_logical else packed.numbers


def packed_strip(strip: Strip, start: int, stop: int) -> Packed:
    """Some values of a strip. Each is packed once, for all the ranges that hold it."""
    known = strip.packed
    if known is None:
        known = strip.packed = pack(strip.values, Legend())
    elif len(known) < stop:
        added = pack(strip.values[len(known) :], Legend() if known.codes is None else known.legend)
        numbers = np.concatenate([known.numbers, added.numbers])
        if known.codes is None and added.codes is None:
            known = strip.packed = Packed(numbers)
        else:
            legend = added.legend if known.codes is None else known.legend
            known = strip.packed = Packed(numbers, np.concatenate([codes_of(known), codes_of(added)]), legend)
    return known.between(start, stop)


def packed_head(array: Array) -> Packed:
    return array.head if isinstance(array.head, Packed) else array.derived(_pack_head)


def _pack_head(array: Array) -> Packed:
    if array.origin is None:
        return pack(array.head)
    strip, start = array.origin
    return packed_strip(strip, start, start + len(array.head))


class Operands(NamedTuple):
    """Each of the `parts` has the first `count` cells of the result's shape, or one for all. Then come `fills`."""

    parts: list[Packed]
    fills: list[Scalar]
    count: int  # type: ignore[assignment]
    height: int
    width: int

    @staticmethod
    def of(values: Sequence[Scalar | Array]) -> "Operands | None":
        """None unless the shapes fit together without leaving cells of #N/A."""
        arrays = [value for value in values if isinstance(value, Array) and value.size > 1]
        height, width = max(array.height for array in arrays), max(array.width for array in arrays)
        if all(array.height == height and array.width == width for array in arrays):
            count = max(len(array.head) for array in arrays)
        elif all(array.height in (1, height) and array.width in (1, width) for array in arrays):
            check_array_size(height, width)
            count = height * width
        else:
            return None
        spend(len(values) * count // VALUES_AT_ONCE)
        singles = [value.at(0, 0) if isinstance(value, Array) and value.size == 1 else value for value in values]
        parts = [_fitted(each, count, height, width) if isinstance(each, Array) else pack([each]) for each in singles]
        fills = [each.fill if isinstance(each, Array) else each for each in singles]
        return Operands(parts, fills, count, height, width)

    @property
    def has_fill(self) -> bool:
        return self.count < self.height * self.width

    def at(self, offset: int) -> list[Scalar]:
        return [part[offset if len(part) > 1 else 0] for part in self.parts]


def _fitted(array: Array, count: int, height: int, width: int) -> Packed:
    if array.size == height * width:
        return packed_head(array) if len(array.head) == count else pack(array.leading(count))
    line = packed_head(array) if len(array.head) == array.size else pack(array.cells)

    def repeated(vector: Vector) -> Vector:
        return np.repeat(vector, width) if array.width == 1 else np.tile(vector, height)

    return Packed(repeated(line.numbers), None if line.codes is None else repeated(line.codes), line.legend)
