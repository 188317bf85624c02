"""SciPy's special functions. Importing them takes a moment, so it waits until a formula needs one."""

from importlib import import_module

from workbook_engine.calc.core.work import FORMULA, spend


def special(name: str, *arguments: float) -> float:
    """Call a function of scipy.special. Outside its domain it gives nan, which becomes #NUM!."""
    spend(FORMULA)
    return float(getattr(import_module("scipy.special"), name)(*map(float, arguments)))
