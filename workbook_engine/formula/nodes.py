"""The formula tree. Nodes are shared, so never change one.

Trees are in relative form: `=A1+1` in B1 and `=A2+1` in B2 are the same tree.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple, TypeVar, dataclass_transform

from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW


class Coord(NamedTuple):
    """A row or column: its number if absolute, else its offset from the formula's own cell."""

    number: int
    absolute: bool = False

    def row_from(self, row: int) -> int:
        # Relative references wrap at the edge of the sheet, which defined names rely on.
        return self.number if self.absolute else (row + self.number - 1) % MAX_ROW + 1

    def column_from(self, column: int) -> int:
        return self.number if self.absolute else (column + self.number - 1) % MAX_COLUMN + 1


class Scope(NamedTuple):
    """What precedes `!`: a sheet, a span from `sheet` to `last`, or either in the linked workbook `book`.

    With none of them, as in a name defined as `!A1`, it is the sheet of the cell that uses the name.
    """

    sheet: str | None
    last: str | None = None
    book: str | None = None


class _Node:
    """Nodes are equal if their types and their fields are."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]]
    _identity: ClassVar[Callable[[Any], object]]

    def __eq__(self, other: object) -> bool:
        identity = type(self)._identity
        return type(other) is type(self) and identity(self) == identity(other)

    def __hash__(self) -> int:
        return hash(type(self)._identity(self))

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in self.__match_args__)
        return f"{type(self).__name__}({fields})"


_Kind = TypeVar("_Kind", bound=_Node)


@dataclass_transform(frozen_default=True)
def _node(kind: type[_Kind]) -> type[_Kind]:
    """Only the type checker holds a node frozen. A class that does so itself is far slower to define and to call."""
    kind = dataclass(slots=True, eq=False, repr=False)(kind)
    kind._identity = attrgetter("__class__", *kind.__match_args__)
    return kind


@_node
class Number(_Node):
    """A number without its sign, except in an array constant."""

    value: float


@_node
class Text(_Node):
    """Text, without its quotation marks."""

    value: str


@_node
class Boolean(_Node):
    """TRUE or FALSE."""

    value: bool


@_node
class ErrorLiteral(_Node):
    """An error value, such as `#N/A`."""

    code: str


@_node
class Missing(_Node):
    """An argument left empty, as in `IF(A1,,2)`."""


@_node
class ArrayLiteral(_Node):
    """An array constant, such as `{1,2;3,4}`."""

    rows: tuple[tuple[Number | Text | Boolean | ErrorLiteral, ...], ...]


@_node
class CellRef(_Node):
    """One cell."""

    row: Coord
    column: Coord
    scope: Scope | None = None

    def bounds(self, row: int, column: int) -> tuple[int, int, int, int]:
        """Top, left, bottom and right, for a formula in the given cell."""
        top, left = self.row.row_from(row), self.column.column_from(column)
        return top, left, top, left


@_node
class RangeRef(_Node):
    """A rectangle. Whole columns have no `rows`; whole rows have no `columns`."""

    rows: tuple[Coord, Coord] | None
    columns: tuple[Coord, Coord] | None
    scope: Scope | None = None

    def bounds(self, row: int, column: int) -> tuple[int, int, int, int]:
        """Top, left, bottom and right, for a formula in the given cell."""
        top, bottom = sorted(end.row_from(row) for end in self.rows) if self.rows else (1, MAX_ROW)
        left, right = sorted(end.column_from(column) for end in self.columns) if self.columns else (1, MAX_COLUMN)
        return top, left, bottom, right


@_node
class Name(_Node):
    """A defined name, or a variable of LET or LAMBDA."""

    name: str
    scope: Scope | None = None


@_node
class TableRef(_Node):
    """A structured reference. `parts` are like `#This Row`; `columns` holds none, one, or a first and a last."""

    table: str | None
    parts: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    scope: Scope | None = None


@_node
class Unary(_Node):
    """Prefix `-`, `+` or `@`; postfix `%` or `#`."""

    operator: str
    operand: Node


@_node
class Binary(_Node):
    """Arithmetic, `&`, a comparison, or a reference operator: `:`, space or comma."""

    operator: str
    left: Node
    right: Node
    # Excel rounds a final subtraction to zero when it nearly cancels, but not if it stands in brackets.
    bracketed: bool = False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Binary) and self._chain() == other._chain()

    def __hash__(self) -> int:
        return hash(tuple(self._chain()))

    def _chain(self) -> list[Node | str]:
        """The terms and operators, flat: comparing a sum of thousands of terms by recursion overflows the C stack."""
        chain: list[Node | str] = []
        node: Node = self
        while isinstance(node, Binary):
            chain += node.right, node.operator
            node = node.left
        return [*chain, node]


@_node
class Call(_Node):
    """A function or a named LAMBDA. `name` is in capitals, without a prefix such as `_xlfn.`."""

    name: str
    arguments: tuple[Node, ...]


@_node
class Apply(_Node):
    """A call of an expression, as in `LAMBDA(x,x+1)(2)`."""

    function: Node
    arguments: tuple[Node, ...]


Literal = Number | Text | Boolean | ErrorLiteral
Node = Literal | Missing | ArrayLiteral | CellRef | RangeRef | Name | TableRef | Unary | Binary | Call | Apply


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Binary):
        return node.left, node.right
    if isinstance(node, Call):
        return node.arguments
    if isinstance(node, Unary):
        return (node.operand,)
    if isinstance(node, Apply):
        return node.function, *node.arguments
    return ()


def walk(node: Node) -> Iterator[Node]:
    """Every node, parents first, left to right."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def transform(node: Node, change: Callable[[Node], Node]) -> Node:
    """Rebuild a tree from the leaves up, passing each node through `change`."""
    if isinstance(node, Binary):
        node = Binary(node.operator, transform(node.left, change), transform(node.right, change), node.bracketed)
    elif isinstance(node, Call):
        node = Call(node.name, tuple([transform(argument, change) for argument in node.arguments]))
    elif isinstance(node, Unary):
        node = Unary(node.operator, transform(node.operand, change))
    elif isinstance(node, Apply):
        node = Apply(transform(node.function, change), tuple([transform(each, change) for each in node.arguments]))
    return change(node)
