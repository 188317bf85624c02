"""Declare schedules in Python, write them as live workbooks, and check any workbook.

`__init__.pyi` lists the whole public API. It is read, and each name imported, when first used, so that a command starts
quickly.
"""

import functools as _functools


@_functools.cache
def _public():
    import lazy_loader

    return lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name):
    find, _, names = _public()
    return names if name == "__all__" else find(name)


def __dir__():
    return __getattr__("__all__")
