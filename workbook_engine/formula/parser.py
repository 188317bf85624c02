"""Formula text to tree.

formula    = expression ("," expression)*
expression = operand (binary-operator expression | "%" | "#")*        precedence in operators.py
operand    = ("-" | "+" | "@") expression
           | literal | array | [scope] (reference | name | table)
           | (function arguments | "(" expression ("," expression)* ")") ("(" arguments)*
arguments  = [expression] ("," [expression])* ")"
array      = "{" literal (("," | ";") literal)* "}"
"""

import math
import re
import sys
from functools import lru_cache

from workbook_engine.errors import FormulaError
from workbook_engine.formula import operators
from workbook_engine.formula.nodes import (
    Apply,
    ArrayLiteral,
    Binary,
    Boolean,
    Call,
    ErrorLiteral,
    Literal,
    Missing,
    Name,
    Node,
    Number,
    Scope,
    Text,
    Unary,
)
from workbook_engine.formula.references import read_reference, read_scope, read_table
from workbook_engine.formula.tokens import Token, syntax_error, tokenize

# Excel allows 64 levels of functions. Brackets and operators count here too.
MAX_NESTING = 512

_FILE_PREFIX = re.compile(r"^(?:_xl(?:fn|ws|pm|eta)\.)+(?=[^0-9.?])", re.IGNORECASE)
_OPERATOR_FUNCTIONS = {"SINGLE": "@", "ANCHORARRAY": "#"}
_STARTS_REFERENCE = {"reference", "scope", "name", "table", "function"}


def parse(text: str, row: int = 1, column: int = 1) -> Node:
    """The tree of a formula that stands in the given cell. The leading `=` is optional."""
    return parse_tokens(text, tokenize(text), row, column)


def parse_tokens(text: str, tokens: list[Token], row: int, column: int) -> Node:
    # A sum of thousands of terms is a tree as deep, and everything that walks it recurses.
    allow_depth(800 + 4 * len(tokens))
    parser = _Parser(text, tokens, row, column)
    tree = parser.expression(union=True)
    if parser.next.kind != "end":
        raise parser.error("expected an operator")
    return tree


def allow_depth(frames: int) -> None:
    if frames > sys.getrecursionlimit():
        sys.setrecursionlimit(frames)


@lru_cache(maxsize=1024)
def _function_name(token: str) -> str:
    return _FILE_PREFIX.sub("", token[:-1]).upper()


class _Parser:
    def __init__(self, text: str, tokens: list[Token], row: int, column: int) -> None:
        self.text, self.row, self.column = text, row, column
        self.tokens = tokens[::-1]
        self.next = self.tokens.pop()
        self.depth = 0

    def error(self, problem: str) -> FormulaError:
        return syntax_error(self.text, self.next.start, problem)

    def take(self) -> Token:
        token = self.next
        if not self.tokens:
            raise self.error("the formula stops short")
        self.next = self.tokens.pop()
        return token

    def accept(self, symbol: str) -> bool:
        return self.next.text == symbol and bool(self.take())

    def expect(self, symbol: str) -> None:
        if not self.accept(symbol):
            raise self.error(f"expected {symbol!r}")

    def nest(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"more than {MAX_NESTING} levels of nesting")

    def expression(self, level: int = 0, union: bool = False) -> Node:
        """Operators that bind at least as tightly as `level`. A comma is one only under `union`."""
        depth = self.depth
        self.nest()
        node = self.operand(union)
        while True:
            kind, symbol, _, after_space = self.next
            if after_space and (kind in _STARTS_REFERENCE or symbol == "("):
                symbol = " "
            if symbol in operators.POSTFIX and operators.POSTFIX[symbol] >= level:
                self.nest()
                node = Unary(self.take().text, node)
            elif operators.BINARY.get(symbol, -1) >= level and (union or symbol != ","):
                if symbol == "," and (isinstance(node, Number) or self.tokens[-1].kind == "number"):
                    raise self.error("a comma here can only join references")
                if symbol != " ":
                    self.take()
                self.depth = depth + 1
                node = Binary(symbol, node, self.expression(operators.BINARY[symbol] + 1, union))
            else:
                self.depth = depth
                return node

    def operand(self, union: bool) -> Node:
        kind, text, _, _ = self.next
        if kind == "reference":
            return read_reference(self.take().text, None, self.row, self.column)
        if kind == "number":
            return self.literal()
        if text in operators.PREFIX:
            return Unary(self.take().text, self.expression(operators.PREFIX[text], union))
        if kind == "function":
            return self.applied(self.call())
        if self.accept("("):
            node = self.expression(union=True)
            self.expect(")")
            if isinstance(node, Binary):
                node = Binary(node.operator, node.left, node.right, bracketed=True)
            return self.applied(node)
        if self.accept("{"):
            return self.array()
        if kind == "scope":
            return self.scoped(read_scope(self.take().text))
        if kind in _STARTS_REFERENCE and text.upper() not in ("TRUE", "FALSE"):
            return self.scoped(None)
        return self.literal()

    def scoped(self, scope: Scope | None) -> Node:
        match self.next.kind:
            case "reference":
                return read_reference(self.take().text, scope, self.row, self.column)
            case "table":
                return read_table(self.take().text, scope)
            case "name":
                return Name(_FILE_PREFIX.sub("", self.take().text), scope)
            case "function":
                return self.applied(Apply(Name(self.take().text[:-1], scope), self.arguments()))
            case "error":
                return self.literal()
        raise self.error("expected a cell or a name")

    def literal(self) -> Literal:
        kind, text, _, _ = self.next
        if kind == "number" and math.isfinite(float(text)):
            return Number(float(self.take().text))
        if kind == "text":
            return Text(self.take().text[1:-1].replace('""', '"'))
        if text.upper() in ("TRUE", "FALSE"):
            return Boolean(self.take().text.upper() == "TRUE")
        if kind != "error":
            raise self.error("expected a value")
        code = self.take().text.upper()
        # A reference into a deleted sheet is left as #REF!A1 or #REF!#REF!.
        if code == "#REF!" and self.next.kind in ("reference", "error", "name") and not self.next.after_space:
            self.take()
        return ErrorLiteral(code)

    def call(self) -> Node:
        name = _function_name(self.take().text)
        arguments = self.arguments()
        if name in _OPERATOR_FUNCTIONS and len(arguments) == 1:
            return Unary(_OPERATOR_FUNCTIONS[name], arguments[0])
        return Call(name, arguments)

    def applied(self, node: Node) -> Node:
        while not self.next.after_space and self.accept("("):
            self.nest()
            node = Apply(node, self.arguments())
        return node

    def arguments(self) -> tuple[Node, ...]:
        if self.accept(")"):
            return ()
        found: list[Node] = []
        while True:
            found.append(Missing() if self.next.text in (",", ")") else self.expression())
            if not self.accept(","):
                self.expect(")")
                return tuple(found)

    def array(self) -> ArrayLiteral:
        rows: list[list[Literal]] = [[]]
        while True:
            sign = self.take().text if self.next.text in ("-", "+") and self.tokens[-1].kind == "number" else ""
            item = self.literal()
            rows[-1].append(Number(-item.value) if sign == "-" and isinstance(item, Number) else item)
            if self.accept(";"):
                rows.append([])
            elif not self.accept(","):
                break
        if len({len(row) for row in rows}) > 1:
            raise self.error("the rows of an array differ in length")
        self.expect("}")
        return ArrayLiteral(tuple(map(tuple, rows)))
