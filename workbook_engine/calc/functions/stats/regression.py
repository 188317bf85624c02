"""Correlation and least squares."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import cast

from workbook_engine.calc.compiler.parameters import ARRAY, LOGICAL, NUMBER
from workbook_engine.calc.core.arrays import ONLY_NUMBERS, Array
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.functions.arguments import finite_array, paired_numbers, require
from workbook_engine.calc.functions.maths.matrices import (
    Matrix,
    check_matrix_work,
    dot,
    inverted,
    less_multiple,
    transposed,
)
from workbook_engine.calc.functions.registry import Family
from workbook_engine.calc.functions.stats.descriptive import deviations, mean
from workbook_engine.grid.values import CellError, Scalar

function = Family("Statistics")

_NOISE = 1e-30  # what rounding leaves unexplained in a perfect fit
_COLLINEAR = 1e-12  # the share of a variable's length that is left once the others explain it


class _Pairs:
    """Sums of squares and products about the means."""

    def __init__(self, known_y: Array, known_x: Array) -> None:
        require(all(each.size > 1 or each.at(0, 0) is not None for each in (known_y, known_x)), CellError.VALUE)
        ys, xs = paired_numbers(known_y, known_x)
        self.count, self.mean_x, self.mean_y = len(xs), mean(xs), mean(ys)
        dx, dy = deviations(xs), deviations(ys)
        self.xx, self.yy, self.xy = dot(dx, dx), dot(dy, dy), dot(dx, dy)

    def correlation(self) -> float:
        return self.xy / math.sqrt(self.xx * self.yy)

    def forecast(self, x: float) -> float:
        gradient = self.xy / self.xx
        return self.mean_y - gradient * self.mean_x + gradient * x


def _about_pairs(answer: Callable[[_Pairs], float], known_y: Array, known_x: Array) -> float:
    return answer(_Pairs(known_y, known_x))


_ABOUT_PAIRS: dict[str, Callable[[_Pairs], float]] = {
    "CORREL PEARSON": _Pairs.correlation,
    "RSQ": lambda pairs: pairs.correlation() ** 2,
    "COVAR COVARIANCE.P": lambda pairs: pairs.xy / pairs.count,
    "COVARIANCE.S": lambda pairs: pairs.xy / (pairs.count - 1),
    "SLOPE": lambda pairs: pairs.xy / pairs.xx,
    "INTERCEPT": lambda pairs: pairs.forecast(0.0),
    "STEYX": lambda pairs: math.sqrt(max(0.0, pairs.yy - pairs.xy**2 / pairs.xx) / (pairs.count - 2)),
}
for _names, _answer in _ABOUT_PAIRS.items():
    function.add(_names, partial(_about_pairs, _answer), ARRAY, ARRAY)


@function("FORECAST FORECAST.LINEAR", NUMBER, ARRAY, ARRAY)
def forecast(x: float, known_y: Array, known_x: Array) -> float:
    return _Pairs(known_y, known_x).forecast(x)


def _rows(array: Array) -> Matrix:
    require(array.kinds == ONLY_NUMBERS, CellError.VALUE)
    return cast("Matrix", list(map(list, array.rows())))


@dataclass(frozen=True)
class _Data:
    """Observations. Several variables stand side by side if `y` is a column, and one above another if it is a row."""

    y: list[float]
    variables: Matrix
    y_is_column: bool

    def __hash__(self) -> int:
        return hash(tuple(self.y))

    @staticmethod
    def read(known_y: Array, known_x: Array | None, logarithmic: bool) -> "_Data":
        if known_x is not None:
            require(known_y.height == known_x.height or known_y.width == known_x.width, CellError.REF)
        y = [math.log(each) if logarithmic else each for row in _rows(known_y) for each in row]
        if known_x is None:
            return _Data(y, [[float(index + 1) for index in range(len(y))]], known_y.width == 1)
        rows = _rows(known_x)
        if (known_x.height, known_x.width) == (known_y.height, known_y.width):
            return _Data(y, [[each for row in rows for each in row]], known_y.width == 1)
        if known_y.width == 1 and known_x.height == known_y.height:
            return _Data(y, transposed(rows), True)
        require(known_y.height == 1 and known_x.width == known_y.width, CellError.REF)
        return _Data(y, rows, False)


class _Fit:
    """Least squares by modified Gram-Schmidt, which keeps its accuracy where the normal equations lose it."""

    def __init__(self, data: _Data, constant: bool) -> None:
        self.data, self.constant = data, constant
        y, *variables = (deviations(each) if constant else each for each in (data.y, *data.variables))
        # A variable that never varies is left out, with a coefficient of 0.
        self.kept = [index for index, variable in enumerate(variables) if any(variable)]
        basis, triangle = _orthogonalise([variables[index] for index in self.kept])
        self.inverse = inverted(triangle)
        residuals, projections = _project(y, basis)
        self.explained, self.unexplained = dot(projections, projections), dot(residuals, residuals)
        if self.unexplained < self.explained * _NOISE:
            self.unexplained = 0.0
        self.slopes = self._for_all_variables([dot(row, projections) for row in self.inverse])
        self.intercept = mean(data.y) - dot(self.slopes, [mean(each) for each in data.variables]) if constant else 0.0

    def _for_all_variables(self, values: list[float]) -> list[float]:
        by_index = dict(zip(self.kept, values, strict=True))
        return [by_index.get(index, 0.0) for index in range(len(self.data.variables))]

    def statistics(self) -> list[list[Scalar]]:
        """The four rows that LINEST gives under the coefficients."""
        if not self.kept:
            raise CannotRecompute("none of its variables varies, and Excel's statistics for that are not documented")
        freedom = len(self.data.y) - len(self.kept) - (1 if self.constant else 0)
        noise = self.unexplained / freedom if freedom > 0 else 0.0
        errors = self._for_all_variables([math.sqrt(noise * dot(row, row)) for row in self.inverse])
        means = [mean(self.data.variables[index]) for index in self.kept]
        leverage = [dot(column, means) for column in transposed(self.inverse)]
        intercept_error = math.sqrt(noise * (1 / len(self.data.y) + dot(leverage, leverage)))
        total = self.explained + self.unexplained
        f_statistic = self.explained / len(self.kept) / noise if noise else CellError.NUM
        unused = [CellError.NA] * (len(errors) - 1)
        return [
            [*reversed(errors), intercept_error if self.constant else CellError.NA],
            [self.explained / total if total else 1.0, math.sqrt(noise), *unused],
            [f_statistic, float(freedom), *unused],
            [self.explained, self.unexplained, *unused],
        ]


_recent_fit = lru_cache(maxsize=8)(_Fit)


def _fit(data: _Data, constant: bool) -> _Fit:
    """A TREND that is filled along a row fits the same line in every cell."""
    check_matrix_work(2 * len(data.variables) ** 2 * (len(data.y) + len(data.variables)))
    return _recent_fit(data, constant) if len(data.variables) == 1 else _Fit(data, constant)


def _project(vector: list[float], basis: Matrix) -> tuple[list[float], list[float]]:
    """What the basis leaves of a vector, and the vector's length along each direction."""
    lengths = []
    for direction in basis:
        lengths.append(dot(direction, vector))
        vector = less_multiple(vector, direction, lengths[-1])
    return vector, lengths


def _orthogonalise(variables: Matrix) -> tuple[Matrix, Matrix]:
    """The QR decomposition: Q's columns and R's rows."""
    basis: Matrix = []
    columns: Matrix = []
    for variable in variables:
        rest, lengths = _project(variable, basis)
        length = math.hypot(*rest)
        if length <= _COLLINEAR * math.hypot(*variable):
            raise CannotRecompute("its variables are collinear, and which one Excel drops is not documented")
        basis.append([each / length for each in rest])
        columns.append([*lengths, length, *[0.0] * (len(variables) - len(basis))])
    return basis, transposed(columns)


def _predictions(
    known_y: Array, known_x: Array | None, new_x: Array | None, constant: bool, logarithmic: bool
) -> Array:
    data = _Data.read(known_y, known_x, logarithmic)
    fit = _fit(data, constant)
    if new_x is None:
        points, width = transposed(data.variables), known_y.width
    elif len(data.variables) == 1:
        points, width = [[each] for row in _rows(new_x) for each in row], new_x.width
    else:
        points = _rows(new_x) if data.y_is_column else transposed(_rows(new_x))
        require(len(points[0]) == len(data.variables), CellError.REF)
        width = 1 if data.y_is_column else len(points)
    linear = [fit.intercept + dot(fit.slopes, point) for point in points]
    values = [math.exp(each) for each in linear] if logarithmic else linear
    return finite_array(values[start : start + width] for start in range(0, len(values), width))


def _register_model(estimating: str, predicting: str, logarithmic: bool) -> None:
    @function(estimating, ARRAY, ARRAY, LOGICAL, LOGICAL, empty_is_default=True)
    def estimate(y: Array, x: Array | None = None, constant: bool = True, statistics: bool = False) -> Array:
        fit = _fit(_Data.read(y, x, logarithmic), constant)
        coefficients = [math.exp(each) if logarithmic else each for each in (*reversed(fit.slopes), fit.intercept)]
        return finite_array([coefficients, *(fit.statistics() if statistics else ())])

    @function(predicting, ARRAY, ARRAY, ARRAY, LOGICAL, empty_is_default=True)
    def predict(y: Array, x: Array | None = None, new_x: Array | None = None, constant: bool = True) -> Array:
        return _predictions(y, x, new_x, constant, logarithmic)


_register_model("LINEST", "TREND", logarithmic=False)
_register_model("LOGEST", "GROWTH", logarithmic=True)
