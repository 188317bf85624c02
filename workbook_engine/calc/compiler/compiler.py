"""Turning a formula's tree into closures, once for each shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from workbook_engine.calc.compiler import reference_code
from workbook_engine.calc.compiler.argument_code import (
    first_position,
    makes_a_reference,
    may_list_positions,
    number_or_reference,
    one_setting,
    refusing_ranges,
)
from workbook_engine.calc.compiler.calls import call_code
from workbook_engine.calc.compiler.function import FindFunction, Function
from workbook_engine.calc.compiler.names import call_lambda, counted
from workbook_engine.calc.compiler.parameters import SUMMED, Parameter
from workbook_engine.calc.compiler.shared_parts import is_indirect, moves, placed, shared, shared_by_values, variation
from workbook_engine.calc.core.array_formulas import spill_range
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.evaluation import Code, Evaluation, ValueCode, reason_for
from workbook_engine.calc.core.failures import CannotRecompute, ExcelError
from workbook_engine.calc.core.keys import Key
from workbook_engine.calc.core.operators import OPERATIONS, binary_code, number_code
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.source import Source
from workbook_engine.calc.core.values import Lambda, Value, dereferenced, intersected, to_scalar
from workbook_engine.formula.nodes import (
    Apply,
    ArrayLiteral,
    Binary,
    Boolean,
    Call,
    CellRef,
    ErrorLiteral,
    Literal,
    Missing,
    Name,
    Node,
    Number,
    RangeRef,
    TableRef,
    Text,
    Unary,
    walk,
)
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.grid.workbook import DefinedName, Workbook


class CallSite(NamedTuple):
    """What a lazy function compiles its arguments with. `result` is for one that may become the function's result."""

    compiler: Compiler
    result: Callable[[Node], Code]


class Compiler:
    """Compiles for one sheet, in one of Excel's two modes.

    Where one value is expected, an `array` formula takes all the cells of a range, and an ordinary one takes the cell
    in line with its own. `in_array_cell` is the mode of the whole cell, since SUMPRODUCT and the like switch `array`
    on for their arguments. What is `movable` may stand in any cell, as a defined name does. What is `for_text` is
    about to be read as text.
    """

    def __init__(
        self, source: Source, find_function: FindFunction, compiled: dict[object, Code], sheet: int, array: bool = False
    ) -> None:
        self.source, self.sheet = source, sheet
        self._find_function, self._compiled = find_function, compiled
        self.array = self.in_array_cell = array
        self.movable = self.for_text = False
        # A file marks a function that is named without being called. Outside an array formula, only such a one counts.
        self.marks_functions = False
        self.book: Workbook = source.book
        self.name_scope: str | None = source.sheets[sheet].name
        self.variables: frozenset[str] = frozenset()

    def but(self, **changes: Any) -> Compiler:
        other = object.__new__(type(self))
        other.__dict__ = self.__dict__ | changes
        return other

    def inside(self, book: Workbook, defined: DefinedName) -> Compiler:
        """The compiler for a defined name's own formula, which is always an array formula."""
        return self.but(
            array=True, in_array_cell=True, movable=True, book=book, name_scope=defined.sheet, variables=frozenset()
        )

    def find_name(self, node: Name) -> tuple[Workbook, DefinedName | None]:
        """The workbook in which a name is looked for, and its definition there."""
        book = reference_code.book_in(self.book, node.scope)
        if node.scope is None:
            return book, book.find_name(node.name, self.name_scope)
        sheet = book.find_sheet(node.scope.sheet or "")
        return book, book.find_name(node.name, sheet.name if sheet else None)

    def reached_nodes(self, start: Node | None) -> Iterator[tuple[Compiler, Node]]:
        """Every node of a tree and of the defined names that it leads to, with the compiler that suits it."""
        pending, seen = [(self, start)], set()
        for compiler, tree in pending:
            for node in walk(tree) if tree else ():
                yield compiler, node
                if isinstance(node, Name) or (isinstance(node, Call) and not self._find_function(node.name)):
                    try:
                        book, defined = compiler.find_name(node if isinstance(node, Name) else Name(node.name))
                    except CannotRecompute:
                        continue
                    if defined and id(defined) not in seen:
                        seen.add(id(defined))
                        pending.append((compiler.inside(book, defined), defined.formula.tree))

    def formula(self, formula: Formula) -> ValueCode:
        tree = formula.tree
        if tree is None:
            return failing(f"its text cannot be read ({formula.problem})")
        if not self.marks_functions and "_xleta." in formula.source:
            return self.but(marks_functions=True).formula(formula)
        try:
            if type(tree) is Binary and tree.operator in "+-" and not tree.bracketed:
                return self._operation(tree, last=True)
            return self.value(tree)
        except Exception as failure:  # Even a fault of ours costs only this shape, and is reported as its reason.
            return failing(reason_for(failure))

    def value(self, node: Node) -> ValueCode:
        """Code that gives a value or an array, never a reference."""
        if type(node) is CellRef and not self.movable and node.scope is None:
            return self._cell(node, self.sheet)
        if type(node) is Number:
            return self._number(node)
        if type(node) is Binary and not self.array and node.operator in OPERATIONS:
            return self._operation(node)
        if varies := self._variation_of_value(node):
            return self._shared(self._value, node, varies)  # type: ignore[return-value]
        return self._guarded(self._value, node)  # type: ignore[return-value]

    def _variation_of_value(self, node: Node) -> tuple[bool, bool] | None:
        """As `variation`, for the kinds of node whose value is worth sharing."""
        if type(node) is Call or type(node) is Binary:
            return variation(self.variables, node)
        if self.array and type(node) in (RangeRef, TableRef) and (varies := variation(self.variables, node)):
            by_row, _ = varies
            # A range's array keeps what operators have worked out about it. One for each row would take too much room.
            return None if by_row else varies
        return None

    def _number(self, node: Number) -> ValueCode:
        return number_code(node.value)

    def _cell(self, node: CellRef, sheet: int) -> ValueCode:
        return reference_code.cell_value_code(node, sheet, self.sheet)

    def _range(self, node: CellRef | RangeRef, sheet: int) -> Code:
        return reference_code.range_code(self.source.book, node, sheet, None if self.movable else self.sheet)

    def _operation(self, node: Binary, last: bool = False) -> ValueCode:
        compiler = self._for(node.operator == "&") if self.array else self
        return binary_code(node.operator, compiler.value(node.left), compiler.value(node.right), last)

    def _for(self, text: bool) -> Compiler:
        return self if self.for_text == text else self.but(for_text=text)

    def _shared(self, compile_node: Callable[[Node], Code], node: Node, varies: tuple[bool, bool]) -> Code:
        """Equal parts of different shapes get the same code, and so share their results too."""
        # Trees that differ only in their brackets are equal, and within a part that makes no difference.
        modes = self.array, self.in_array_cell, self.movable, self.for_text
        identity = compile_node.__name__, node, self.sheet, modes, self.book, self.name_scope
        if (code := self._compiled.get(identity)) is None:
            code = self._compiled[identity] = shared(self._guarded(compile_node, node), *varies)
        return code

    def anything(self, node: Node) -> Code:
        """Code that keeps a reference as one, and so reads no cell that is not needed."""
        if is_indirect(node) and (varies := variation(self.variables, node)):
            return self._shared(self._anything, node, varies)
        return self._guarded(self._anything, node)

    @staticmethod
    def _guarded(compile_node: Callable[[Any], Code], node: Node) -> Code:
        """A fault in one part of a formula counts only if that part is evaluated."""
        try:
            return compile_node(node)
        except ExcelError as failure:
            return constant(failure.error)
        except CannotRecompute as failure:
            return failing(failure.reason)

    def _value(self, node: Node) -> Code:
        match node:
            case Text() | Boolean() | ErrorLiteral():
                return constant(_literal(node))
            case Missing():
                return constant(None)
            case ArrayLiteral():
                return constant(Array.of_rows([[_literal(item) for item in row] for row in node.rows]))
            case CellRef() if not self.movable and len(sheets := self._sheets(node)) == 1:
                return self._cell(node, sheets[0])
            case Name() if code := self._named_cell(node):
                return code
            case Binary() if node.operator in OPERATIONS:
                return self._operation(node)
            case Unary(operator="+"):
                return self.value(node.operand)
            case Unary(operator="-"):
                return self._operation(Binary("-", Number(0.0), node.operand))
            case Unary(operator="%"):
                return self._operation(Binary("/", node.operand, Number(100.0)))
            case Call() if (function := self._function(node)) and (function.lazy or not function.returns_reference):
                return self._call(function, node.arguments, self.value)
        return self.dereferencing(self.anything(node))

    def dereferencing(self, code: Code) -> ValueCode:
        if self.array:
            return lambda cells, at: dereferenced(code(cells, at))
        return lambda cells, at: intersected(code(cells, at), at)

    def _anything(self, node: Node) -> Code:
        match node:
            case CellRef() | RangeRef():
                parts = [self._range(node, sheet) for sheet in self._sheets(node)]
                return reference_code.span_code(parts) if node.scope and node.scope.last else parts[0]
            case Call() if function := self._function(node):
                if not function.returns_reference:
                    return self.value(node)
                return self._call(function, node.arguments, self.anything)
            case Call():
                return self._named_call(node)
            case Name():
                return self._name(node)
            case TableRef():
                return reference_code.table_code(self.source, node)
            case Apply():
                return self._apply(self.anything(node.function), node.arguments)
            case Binary() if node.operator in reference_code.REFERENCE_OPERATORS:
                left, right = self.anything(node.left), self.anything(node.right)
                return reference_code.reference_operator_code(node.operator, left, right)
            case Unary(operator="@" | "#"):
                operation, operand = _single if node.operator == "@" else _spill, self.anything(node.operand)
                return lambda cells, at: operation(operand(cells, at), cells, at)
        return self.value(node)

    def _sheets(self, node: CellRef | RangeRef) -> Sequence[int]:
        if node.scope is None or not (node.scope.sheet or node.scope.book):
            return (self.sheet,)
        return reference_code.sheets_in(self.source, self.book, node.scope)

    def _name(self, node: Name) -> Code:
        variable = node.name.lower()
        if node.scope is None and variable in self.variables:
            return lambda cells, at: cells.variables[variable]
        book, defined = self.find_name(node)
        if defined:
            return self._defined(book, defined)
        if node.scope is None and variable in book.tables:
            return self.anything(TableRef(node.name))
        if book is not self.source.book:
            raise reference_code.missing_link(self.source, book)
        may_name_a_function = (self.in_array_cell or self.marks_functions) and node.scope is None
        if may_name_a_function and (function := self._find_function(node.name.upper())) and not function.lazy:
            return self._as_lambda(function)
        raise ExcelError(CellError.NAME)

    def _named_cell(self, node: Name) -> ValueCode | None:
        """Most names stand for one fixed cell, whose value can be read without making a reference."""
        if node.name.lower() in self.variables:
            return None
        book, defined = self.find_name(node)
        cell = defined.formula.tree if defined and book is self.book else None
        if type(cell) is not CellRef or moves(cell) or (cell.scope and cell.scope.last):
            return None
        return reference_code.cell_value_code(cell, self._sheets(cell)[0], self.sheet)

    def _defined(self, book: Workbook, defined: DefinedName) -> Code:
        compiled, identity = self._compiled, (self.sheet, id(defined))
        if identity not in compiled:
            tree = defined.formula.tree
            if tree is None:
                raise CannotRecompute(f"the name {defined.name} cannot be read ({defined.formula.problem})")
            # A name may lead back to itself, as a recursive LAMBDA does.
            compiled[identity] = counted(lambda cells, at: compiled[identity](cells, at), tree)
            try:
                code = self.inside(book, defined).anything(tree)
            except RecursionError:
                del compiled[identity]
                raise
            if any(map(moves, walk(tree))):
                code = placed(code)
            compiled[identity] = code if isinstance(tree, CellRef | RangeRef | Number) else counted(code, tree)
        return compiled[identity]

    def _function(self, node: Call) -> Function | None:
        """The built-in function that a call names. A variable of the same name comes first."""
        return None if node.name.lower() in self.variables else self._find_function(node.name)

    def _named_call(self, node: Call) -> Code:
        if node.name.lower() in self.variables or self.find_name(Name(node.name))[1]:
            return self._apply(self._name(Name(node.name)), node.arguments)
        name = node.name.removeprefix("_XLL.").removeprefix("_XLUDF.")
        if self.book.has_macros and name == node.name:
            raise CannotRecompute(f"{name} is not a known function; it may be a macro, and macros are never run")
        raise CannotRecompute(f"{name} is not a known function; it may come from an add-in")

    def _apply(self, function: Code, nodes: Sequence[Node]) -> Code:
        arguments = [self.anything(node) for node in nodes]
        return lambda cells, at: call_lambda(function(cells, at), [argument(cells, at) for argument in arguments])

    def _as_lambda(self, function: Function) -> Code:
        """A function given by its bare name, as in BYROW(A1:C9,SUM)."""
        names = [f" {number}" for number in range(max(2, function.least))]
        inner = self.but(array=True, variables=frozenset(names))
        calls = [Call(function.name, tuple(map(Name, names[:count]))) for count in range(len(names) + 1)]
        codes = [inner.anything(call) for call in calls]

        def code(cells: Evaluation, at: Key) -> Value:
            def call(values: Sequence[Value]) -> Value:
                if len(values) > len(names):
                    return CellError.VALUE
                return with_variables(cells, dict(zip(names, values, strict=False)), codes[len(values)], at)

            return Lambda(call)

        return code

    def _call(self, function: Function, nodes: Sequence[Node], result: Callable[[Node], Code]) -> Code:
        self.source.called.add(function.name)
        if function.unverifiable:
            raise CannotRecompute(f"{function.name} {function.unverifiable}")
        if not function.least <= len(nodes) <= function.most:
            raise CannotRecompute(f"{function.name} is given {len(nodes)} arguments, which Excel does not accept")
        if function.lazy:
            return function.body(CallSite(self, result), *nodes)  # type: ignore[no-any-return]
        if Missing in map(type, nodes[: function.least]) and function.is_from_toolpak:
            raise ExcelError(CellError.NA)
        compiler = self._for(function.category == "Text")
        arguments = [compiler._argument(function.parameter(index), node) for index, node in enumerate(nodes)]
        defaults = function.defaults() if function.empty_is_default else {}
        defaulted = frozenset(index for index in defaults if index < len(nodes) and isinstance(nodes[index], Missing))
        for index in defaulted:
            arguments[index] = constant(defaults[index])
        code = call_code(function, arguments, defaulted, self.array, self._late_reference)
        return self._shared_by_values(code, nodes) if function.name == "SUMPRODUCT" else code

    def _shared_by_values(self, code: Code, nodes: Sequence[Node]) -> Code:
        return shared_by_values(code, nodes, self.variables, self.value, self._function)

    def _late_reference(self, node: Node, sheet: int) -> Code:
        return Compiler(self.source, self._find_function, self._compiled, sheet).but(movable=True).anything(node)

    def _argument(self, parameter: Parameter, node: Node) -> Code:
        as_array = parameter.as_array and not (parameter.keeps_mode and makes_a_reference(node))
        compiler = self.but(array=True) if as_array and not self.array else self
        if parameter.setting and not isinstance(node, Number | Boolean | CellRef):
            return one_setting(compiler.value(node))
        if parameter.position and not self.in_array_cell and may_list_positions(node, self.array):
            return first_position(compiler.value(node), is_sure=not self.array)
        if parameter.refuses_ranges and not isinstance(node, CellRef):
            return compiler.dereferencing(refusing_ranges(compiler.anything(node)))
        if parameter is SUMMED and isinstance(node, CellRef) and not (node.scope and node.scope.last):
            return number_or_reference(compiler.value(node), compiler.anything(node))
        return compiler.value(node) if parameter.single else compiler.anything(node)


def with_variables(cells: Evaluation, variables: dict[str, Value], code: Code, at: Key) -> Value:
    outer, cells.variables = cells.variables, variables
    try:
        return code(cells, at)
    finally:
        cells.variables = outer


def constant(value: Scalar | Array) -> ValueCode:
    return lambda cells, at: value


def failing(reason: str) -> ValueCode:
    def code(cells: Evaluation, at: Key) -> Scalar:
        raise CannotRecompute(reason)

    return code


def _literal(node: Literal) -> Scalar:
    if not isinstance(node, ErrorLiteral):
        return node.value
    return next((error for error in CellError if error.value == node.code), CellError.VALUE)


def _single(operand: Value, cells: Evaluation, at: Key) -> Value:
    return (operand.in_line_with(at) or CellError.VALUE) if isinstance(operand, Range) else to_scalar(operand)


def _spill(operand: Value, cells: Evaluation, at: Key) -> Value:
    found = spill_range(cells, operand.first) if isinstance(operand, Range) and operand.size == 1 else CellError.REF
    return cells.note_read(at, found) if isinstance(found, Range) else found
