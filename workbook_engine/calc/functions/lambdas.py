"""LET, LAMBDA, and the functions that apply a LAMBDA across an array."""

from collections.abc import Iterator, Sequence

from workbook_engine.calc.compiler.compiler import CallSite, constant, with_variables
from workbook_engine.calc.compiler.names import call_lambda, counted
from workbook_engine.calc.compiler.parameters import ANY_AS_ARRAY, LAMBDA, Parameter
from workbook_engine.calc.core.arrays import Array, collected
from workbook_engine.calc.core.coercion import to_number
from workbook_engine.calc.core.evaluation import Code, Evaluation
from workbook_engine.calc.core.failures import CannotRecompute, ExcelError
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.limits import check_array_size
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.values import Grid, Lambda, Value, dereferenced, to_array
from workbook_engine.calc.functions.arguments import require
from workbook_engine.calc.functions.lookup import GRID, to_grid
from workbook_engine.calc.functions.registry import Family
from workbook_engine.formula.nodes import Name, Node, TableRef
from workbook_engine.grid.values import CellError, Scalar

function = Family("Logical")

# How a file marks an optional parameter, which Excel shows in square brackets.
_OPTIONAL = "_xlop."


def _variable(node: Node) -> tuple[str, bool]:
    """The name that a LET or a LAMBDA declares, and whether it is optional."""
    if isinstance(node, TableRef) and node.table is None and len(node.columns) == 1:
        return node.columns[0].lower().removeprefix("_xlpm."), True
    if not isinstance(node, Name) or node.scope:
        raise CannotRecompute("its LET or LAMBDA declares something that is not a name")
    return node.name.lower().removeprefix(_OPTIONAL), node.name.lower().startswith(_OPTIONAL)


def _result(site: CallSite, code: Code) -> Code:
    return code if site.result == site.compiler.anything else site.compiler.dereferencing(code)


@function("LET", lazy=True, returns_reference=True, least=3)
def let(site: CallSite, *nodes: Node) -> Code:
    if len(nodes) % 2 == 0:
        raise CannotRecompute("its LET has no final calculation")
    compiler = site.compiler.but(array=True, in_array_cell=True)
    bindings = []
    for declared, node in zip(nodes[:-1:2], nodes[1::2], strict=True):
        name, _ = _variable(declared)
        bindings.append((name, compiler.anything(node)))
        compiler = compiler.but(variables=compiler.variables | {name})
    body = compiler.anything(nodes[-1])

    def code(cells: Evaluation, at: Key) -> Value:
        variables = dict(cells.variables)
        for name, bound in bindings:
            variables = variables | {name: with_variables(cells, variables, bound, at)}
        return with_variables(cells, variables, body, at)

    return _result(site, code)


@function("LAMBDA", lazy=True, returns_reference=True, least=1)
def lambda_(site: CallSite, *nodes: Node) -> Code:
    declared = [_variable(node) for node in nodes[:-1]]
    names = [name for name, _ in declared]
    least = max((count for count, (_, optional) in enumerate(declared, 1) if not optional), default=0)
    compiler = site.compiler.but(array=True, in_array_cell=True, variables=site.compiler.variables.union(names))
    body = counted(compiler.anything(nodes[-1]), nodes[-1])

    def code(cells: Evaluation, at: Key) -> Value:
        captured = {**cells.variables, **dict.fromkeys(names)}

        def call(arguments: Sequence[Value]) -> Value:
            if not least <= len(arguments) <= len(names):
                return CellError.VALUE
            return with_variables(cells, captured | dict(zip(names, arguments, strict=False)), body, at)

        return Lambda(call)

    return _result(site, code)


@Family("Information")("ISOMITTED", lazy=True)
def isomitted(site: CallSite, node: Node) -> Code:
    if not isinstance(node, Name) or (name := node.name.lower()) not in site.compiler.variables:
        return constant(False)
    return lambda cells, at: cells.variables[name] is None


def _one_value(result: Value) -> Scalar:
    """An array cannot hold another."""
    value = dereferenced(result)
    if isinstance(value, Array) and value.size > 1:
        raise ExcelError(CellError.CALC)
    return value.at(0, 0) if isinstance(value, Array) else value


def _items(grid: Grid) -> Sequence[Value]:
    """Each cell in turn. Those of a range stay references, so that a LAMBDA may take their ROW or OFFSET."""
    check_array_size(grid.height, grid.width)
    return [Range(grid.cells, key) for key in grid.keys(0)] if isinstance(grid, Range) else grid.cells


@function("MAP", ANY_AS_ARRAY, least=2)
def map_(*arguments: Value) -> Array:
    grids = [to_grid(argument) for argument in arguments[:-1]]
    height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
    fitted = [grid if grid.size == height * width else to_array(grid).stretched(height, width) for grid in grids]
    results = (_one_value(call_lambda(arguments[-1], each)) for each in zip(*map(_items, fitted), strict=True))
    return Array(collected(results), height, width)


@function("REDUCE", ANY_AS_ARRAY, least=2, most=3, returns_reference=True)
def reduce_(*arguments: Value) -> Value:
    so_far, items = _start(arguments)
    for item in items:
        so_far = call_lambda(arguments[-1], [so_far, item])
    return so_far


@function("SCAN", ANY_AS_ARRAY, least=2, most=3)
def scan(*arguments: Value) -> Array:
    first, items = _start(arguments)
    grid = to_grid(arguments[-2])

    def results(so_far: Value) -> Iterator[Value]:
        if len(items) < grid.size:
            yield so_far
        for item in items:
            yield (so_far := call_lambda(arguments[-1], [so_far, item]))

    return Array(collected(map(_one_value, results(first))), grid.height, grid.width)


def _start(arguments: Sequence[Value]) -> tuple[Value, Sequence[Value]]:
    """The initial value and the items to fold into it. With no initial value, the first item is taken."""
    items = _items(to_grid(arguments[-2]))
    return (items[0], items[1:]) if len(arguments) == 2 or arguments[0] is None else (arguments[0], items)


@function("BYROW", GRID, LAMBDA)
def byrow(grid: Grid, each: Lambda) -> Array:
    results = collected(_one_value(each.call([grid.part(row, 0, 1, grid.width)])) for row in range(grid.height))
    return Array(results, grid.height, 1)


@function("BYCOL", GRID, LAMBDA)
def bycol(grid: Grid, each: Lambda) -> Array:
    results = [_one_value(each.call([grid.part(0, column, grid.height, 1)])) for column in range(grid.width)]
    return Array(results, 1, grid.width)


def _to_count(value: Scalar) -> int:
    require(to_number(value).is_integer(), CellError.VALUE)
    return int(to_number(value))


_COUNT = Parameter(_to_count)


@function("MAKEARRAY", _COUNT, _COUNT, LAMBDA)
def makearray(height: int, width: int, each: Lambda) -> Array:
    require(height > 0 and width > 0, CellError.VALUE)
    check_array_size(height, width)
    places = ([row + 1.0, column + 1.0] for row in range(height) for column in range(width))
    return Array(collected(_one_value(each.call(place)) for place in places), height, width)
