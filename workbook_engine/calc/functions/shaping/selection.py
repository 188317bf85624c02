"""Sorting and filtering arrays by what they hold."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

from workbook_engine.calc.compiler.parameters import ANY_AS_ARRAY, ARRAY, LOGICAL
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.coercion import to_integer, to_logical
from workbook_engine.calc.core.comparison import match_key, sort_key
from workbook_engine.calc.core.values import Value, to_array
from workbook_engine.calc.functions.arguments import require, to_cells
from workbook_engine.calc.functions.registry import Family
from workbook_engine.calc.functions.shaping.layout import CELLS, pick, transpose
from workbook_engine.grid.values import CellError, Scalar

function = Family("Arrays")

_ONE = Array([1.0], 1, 1)
_OPTION = LOGICAL._replace(setting=True)


def _sorted_rows(array: Array, keys: Sequence[tuple[Sequence[Scalar], int]]) -> Array:
    """Each key is a value for every row, and 1 or -1. Ties keep their order, and blanks come last either way."""
    rows = list(range(array.height))
    for values, direction in reversed(keys):
        require(direction in (1, -1), CellError.VALUE)
        ranks = [(direction if each is None else 0, sort_key(each)) for each in values]
        rows.sort(key=ranks.__getitem__, reverse=direction < 0)
    return pick(array, rows, range(array.width))


@function("SORT", ARRAY, ARRAY, ARRAY, LOGICAL, empty_is_default=True)
def sort(array: Array, indexes: Array = _ONE, directions: Array = _ONE, by_column: bool = False) -> Array:
    if by_column:
        return transpose(sort(transpose(array), indexes, directions))
    positions, orders = ([to_integer(each) for each in given.cells] for given in (indexes, directions))
    require(all(1 <= each <= array.width for each in positions) and len(orders) in (1, len(positions)), CellError.VALUE)
    columns = array.columns()
    keys = dict.fromkeys((position, orders[index % len(orders)]) for index, position in enumerate(positions))
    return _sorted_rows(array, [(columns[position - 1], order) for position, order in keys])


@function("SORTBY", ARRAY, ARRAY, ANY_AS_ARRAY, least=2, repeat=2)
def sort_by(array: Array, *keys_and_directions: Value) -> Array:
    keys = [to_array(each) for each in keys_and_directions[::2]]
    directions = [1 if each is None else to_integer(to_array(each).at(0, 0)) for each in keys_and_directions[1::2]]
    pairs = [(key.cells, direction) for key, direction in zip(keys, [*directions, 1], strict=False)]
    shapes = {(key.height, key.width) for key in keys}
    if shapes == {(array.height, 1)}:
        return _sorted_rows(array, pairs)
    require(shapes == {(1, array.width)}, CellError.VALUE)
    return transpose(_sorted_rows(transpose(array), pairs))


@function("FILTER", ARRAY, ARRAY, ANY_AS_ARRAY, empty_is_default=True)
def filter_(array: Array, include: Array, otherwise: Value = CellError.CALC) -> Array:
    if include.size == 1 and 1 in (array.height, array.width):
        return array if to_logical(include.at(0, 0)) else to_cells(otherwise)
    shape = include.height, include.width
    require(shape in ((array.height, 1), (1, array.width)), CellError.VALUE)
    # The unused part of a whole column is all one value, and need not be walked if that is false.
    flags = include.cells if len(include.head) < include.size and to_logical(include.fill) else include.head
    needs_converting = str in include.kinds or CellError in include.kinds
    chosen = list(compress(range(len(flags)), map(to_logical, flags) if needs_converting else flags))
    if not chosen:
        return to_cells(otherwise)
    if shape == (array.height, 1):
        return pick(array, chosen, range(array.width))
    return pick(array, range(array.height), chosen)


@function("UNIQUE", CELLS, _OPTION, _OPTION)
def unique(array: Array, by_column: bool = False, only_once: bool = False) -> Array:
    if by_column:
        return transpose(unique(transpose(array), only_once=only_once))
    # Two rows past the used part of a whole column stand for all the rest.
    height = min(array.height, len(array.head) // array.width + 3)
    rows = pick(array, range(height), range(array.width)).rows()
    keys = [tuple(map(match_key, row)) for row in rows]
    first_rows = dict(zip(reversed(keys), reversed(rows), strict=True))
    return Array.of_rows(first_rows[key] for key, count in Counter(keys).items() if count == 1 or not only_once)
