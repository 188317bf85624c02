"""Logical functions. Those that choose evaluate only the branch that is taken."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from workbook_engine.calc.compiler.compiler import CallSite, constant
from workbook_engine.calc.compiler.parameters import ANY, LOGICAL
from workbook_engine.calc.core.arrays import Array, broadcast
from workbook_engine.calc.core.coercion import to_integer, to_logical
from workbook_engine.calc.core.evaluation import Code, Evaluation, ValueCode
from workbook_engine.calc.core.failures import ExcelError, unsure
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.operators import OPERATIONS
from workbook_engine.calc.core.packed import Packed
from workbook_engine.calc.core.values import Value, dereferenced, filled
from workbook_engine.calc.functions.registry import Family
from workbook_engine.formula.nodes import Missing, Node
from workbook_engine.grid.values import CellError, Scalar

function = Family("Logical")

_ALL_ERRORS = frozenset(CellError)


def _branch(site: CallSite, node: Node) -> Code:
    return constant(0.0) if isinstance(node, Missing) else site.result(node)


def _selector(site: CallSite, node: Node) -> ValueCode:
    """IF and CHOOSE take one value even inside SUMPRODUCT, unless the whole cell is an array formula."""
    compiler = site.compiler
    return (compiler if compiler.array == compiler.in_array_cell else compiler.but(array=False)).value(node)


def _choose(
    pick: Callable[[Scalar], int],
    selector: Any,
    branches: Sequence[Code],
    cells: Evaluation,
    at: Key,
    for_text: bool = False,
) -> Value:
    """The branch that `pick` numbers, or for an array of selectors, an array made from the branches."""

    def chosen(value: Scalar, *options: Any) -> Any:
        try:
            return options[pick(value)]
        except ExcelError as failure:
            return failure.error

    def element(value: Scalar, *options: Scalar) -> Scalar:
        """In the array, an empty cell becomes 0."""
        found: Scalar = chosen(value, *options)
        if found is None and for_text:
            unsure(
                "it makes text of an empty cell that IF picks into an array, and reports differ on whether that is 0"
            )
        return 0.0 if found is None and not for_text else found

    if not isinstance(selector, Array):
        branch = chosen(selector, *branches)
        return branch if isinstance(branch, CellError) else branch(cells, at)
    if selector.size == 1:
        return _choose(pick, selector.at(0, 0), branches, cells, at)
    taken = {chosen(value, *branches) for value in (*selector.distinct(), selector.fill)}
    options = [dereferenced(each(cells, at)) if each in taken else None for each in branches]
    if type(selector.head) is Packed and pick is to_logical and not for_text:
        from workbook_engine.calc.core.vectors import cellwise

        if quick := cellwise.chosen(element, selector, *options):
            return quick
    return broadcast(element, [selector, *options])


@function("IF", lazy=True, returns_reference=True)
def if_(site: CallSite, test: Node, then: Node, otherwise: Node | None = None) -> Code:
    condition, yes = _selector(site, test), _branch(site, then)
    no = constant(False) if otherwise is None else _branch(site, otherwise)

    def code(cells: Evaluation, at: Key) -> Value:
        value = condition(cells, at)
        if value is True:
            return yes(cells, at)
        if value is False:
            return no(cells, at)
        if type(value) is float or value is None:
            return yes(cells, at) if value else no(cells, at)
        return _choose(to_logical, value, (no, yes), cells, at, site.compiler.for_text)

    return code


@Family("Lookup and reference")("CHOOSE", lazy=True, returns_reference=True, least=2)
def choose(site: CallSite, index: Node, *options: Node) -> Code:
    selector, branches = _selector(site, index), [_branch(site, option) for option in options]

    def pick(value: Scalar) -> int:
        if not 1 <= (number := to_integer(value)) <= len(branches):
            raise ExcelError(CellError.VALUE)
        return number - 1

    return lambda cells, at: _choose(pick, selector(cells, at), branches, cells, at, site.compiler.for_text)


def _first_true(tests: Sequence[Callable[..., Any]], results: Sequence[Code], otherwise: Code) -> Code:
    """A chain of IFs."""
    for test, result in zip(reversed(tests), reversed(results), strict=True):
        otherwise = _either(test, otherwise, result)
    return otherwise


def _either(test: Callable[..., Any], no: Code, yes: Code) -> Code:
    return lambda cells, at: _choose(to_logical, test(cells, at), (no, yes), cells, at)


@function("IFS", lazy=True, returns_reference=True, least=2)
def ifs(site: CallSite, *pairs: Node) -> Code:
    results = [_branch(site, node) for node in pairs[1::2]]
    tests = [site.compiler.value(node) for node in pairs[::2]]
    return _first_true(tests[: len(results)], results, constant(CellError.NA))


def _same(one: Scalar | Array, other: Scalar | Array) -> Scalar | Array:
    """Unlike `=`, SWITCH takes a blank for 0 only."""
    return OPERATIONS["="](0.0 if one is None else one, 0.0 if other is None else other)


@function("SWITCH", lazy=True, returns_reference=True, least=3)
def switch(site: CallSite, subject: Node, *cases: Node) -> Code:
    value = site.compiler.value(subject)
    matches = [site.compiler.value(node) for node in cases[:-1:2]]
    results = [_branch(site, node) for node in cases[1::2]]
    otherwise = _branch(site, cases[-1]) if len(cases) % 2 else constant(CellError.NA)

    def code(cells: Evaluation, at: Key) -> Value:
        wanted = value(cells, at)
        tests = [lambda cells, at, match=match: _same(wanted, match(cells, at)) for match in matches]
        return _first_true(tests, results, otherwise)(cells, at)

    return code


def _on_error(site: CallSite, tried: Node, instead: Node, errors: frozenset[CellError]) -> Code:
    first, second = site.compiler.value(tried), site.compiler.value(instead)

    def mend(value: Scalar, other: Any) -> Any:
        result = other if type(value) is CellError and value in errors else value
        return 0.0 if result is None else result

    def mend_array(array: Array, other: Scalar | Array) -> Array:
        if type(array.head) is Packed:
            from workbook_engine.calc.core.vectors import cellwise

            if quick := cellwise.without_errors(mend, array, other, errors):
                return quick
        return broadcast(mend, [array, other])

    def code(cells: Evaluation, at: Key) -> Value:
        value = first(cells, at)
        if type(value) is Array:
            if CellError in value.kinds:
                return mend_array(value, second(cells, at))
            return broadcast(mend, [value, None]) if type(None) in value.kinds else value
        return second(cells, at) if type(value) is CellError and value in errors else value

    return code


@function("IFERROR", lazy=True)
def iferror(site: CallSite, tried: Node, instead: Node) -> Code:
    return _on_error(site, tried, instead, _ALL_ERRORS)


@function("IFNA", lazy=True)
def ifna(site: CallSite, tried: Node, instead: Node) -> Code:
    return _on_error(site, tried, instead, frozenset([CellError.NA]))


def _truths(values: Sequence[Value]) -> list[bool]:
    """The logical values among the arguments. Text counts only if it is given directly and says TRUE or FALSE."""
    found = []
    for value in values:
        if type(value) is bool or value is None:
            found.append(bool(value))
        elif isinstance(value, str):
            found += [to_logical(value)] if value.upper() in ("TRUE", "FALSE") else []
        else:
            found += [to_logical(each) for each in filled(value) if not isinstance(each, str)]
    if not found:
        raise ExcelError(CellError.VALUE)
    return found


@function("AND", ANY, least=1)
def and_(*values: Value) -> bool:
    return all(_truths(values))


@function("OR", ANY, least=1)
def or_(*values: Value) -> bool:
    return any(_truths(values))


@function("XOR", ANY, least=1)
def xor(*values: Value) -> bool:
    return sum(_truths(values)) % 2 == 1


function.add("NOT", operator.not_, LOGICAL)
function.add("TRUE", lambda: True)
function.add("FALSE", lambda: False)
