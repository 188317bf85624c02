"""Finding the rate at which a present value is zero."""

import math
from functools import partial

from workbook_engine.calc.core.failures import CannotRecompute, ExcelError
from workbook_engine.calc.core.work import FUNCTION_CALL, spend
from workbook_engine.calc.roots import Curve, bisect, secant
from workbook_engine.grid.values import CellError

_FIRST_STEP, _STEP_GROWTH, _FARTHEST = 0.01, 1.2, 40.0  # in the logarithm of 1 + rate


def solve_rate(curve: Curve, guess: float, may_have_several: bool = False) -> float:
    """The rate above -100% that makes `curve` zero, or #NUM! if there is none."""
    followed = follow_slope(curve, guess)
    if followed is not None and not may_have_several:
        return followed
    nearest = nearest_root(curve, guess)
    if followed is not None and nearest is not None and not math.isclose(followed, nearest, abs_tol=1e-7):
        raise CannotRecompute("more than one rate fits, and which of them Excel finds is not documented")
    root = nearest if followed is None else followed
    if root is None:
        raise ExcelError(CellError.NUM)
    return root


def follow_slope(curve: Curve, guess: float) -> float | None:
    """The secant method, from the guess. None if it does not settle."""
    return secant(partial(_height, curve), (guess, _height(curve, guess)), guess + (1 + guess) * 1e-4, floor=-1)


def nearest_root(curve: Curve, guess: float) -> float | None:
    """Look ever farther on both sides of the guess for a change of sign."""
    reached = dict.fromkeys((1, -1), (guess, _height(curve, guess)))
    distance = _FIRST_STEP
    while distance < _FARTHEST:
        for side, (inner, inner_height) in reached.items():
            outer = (1 + guess) * math.exp(side * distance) - 1
            height = _height(curve, outer)
            if height * inner_height < 0 or inner_height == 0:
                return bisect(partial(_height, curve), inner, outer) if inner_height else inner
            reached[side] = outer, height
        distance *= _STEP_GROWTH
    return None


def _height(curve: Curve, rate: float) -> float:
    spend(FUNCTION_CALL)
    try:
        height = curve(rate) if rate > -1 + 1e-12 else math.nan
    except (ArithmeticError, ValueError):
        return math.nan
    return height if math.isfinite(height) else math.nan
