"""Formulas that differ only in their cells and numbers, as `A1*2` and `C7*0.5` do, have one skeleton.

The first of them is parsed, and is the model for the others. Those are only split at their cells and numbers.
"""

import re

from workbook_engine.formula.a1 import column_number
from workbook_engine.formula.nodes import CellRef, Coord, Node, Number, RangeRef, transform, walk
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.tokens import COLUMN_LETTERS, ROW_DIGITS, WORD_CHARACTER, Token

# Not so long that it could overflow, and not a row, as in 1:3.
_NUMBER = r"(?<!:)(?:[0-9]{1,40}+(?:\.[0-9]{0,40}+)?+|\.[0-9]{1,40}+)(?:[Ee][-+]?[0-9]{1,2})?+(?!:)"
# This only proposes where the cells and numbers are. `is_borne_out` holds it to the tokens, once for each skeleton.
_CUT = re.compile(
    rf"""(?=[$A-Za-z0-9."'\[])(?:
      ("[^"]*+"|'[^']*+'|\[[^\]]*+\])
    | (?<!{WORD_CHARACTER})(?<!\$)
      (?:(\$?)({COLUMN_LETTERS})(\$?)({ROW_DIGITS})|({_NUMBER}))
      (?![(!\[]|{WORD_CHARACTER})
    )""",
    re.VERBOSE,
)

Skeleton = tuple[str | None, ...]
Operand = Number | CellRef | RangeRef


class Variant(Formula):
    """A formula that is its `model` with other cells and numbers. Its own tree is built only if it is asked for.

    `coordinates` has a row and a column for each cell or corner, each counted as in a `Coord`.
    """

    __slots__ = ("_tree", "coordinates", "model", "numbers")

    def __init__(self, model: Formula, source: str, coordinates: tuple[int, ...], numbers: tuple[str, ...]) -> None:
        self.model, self.source, self.problem = model, source, ""
        self.coordinates, self.numbers = coordinates, numbers
        self._tree: Node | None = None

    @property
    def tree(self) -> Node | None:  # type: ignore[override]
        if self._tree is None and self.model.tree is not None:
            self._tree = _filled(self.model.tree, self.coordinates, self.numbers)
        return self._tree


def model_of(formula: Formula) -> Formula:
    """A formula with the same functions, names and text, which answers questions about those without a new tree."""
    return formula.model if type(formula) is Variant else formula


def split(text: str, row: int, column: int) -> tuple[Skeleton, tuple[int, ...], tuple[str, ...]]:
    """The skeleton, the coordinates and the numbers of a formula in the given cell, as a `Variant` holds them."""
    pieces = iter(_CUT.split(text))
    skeleton: list[str | None] = [next(pieces)]
    coordinates: list[int] = []
    numbers: list[str] = []
    for quoted, column_dollar, letters, row_dollar, digits, number, after in zip(*[pieces] * 7):  # noqa: B905
        skeleton += quoted, column_dollar, row_dollar, after
        if letters:
            coordinates.append(int(digits) if row_dollar else int(digits) - row)
            coordinates.append(column_number(letters) if column_dollar else column_number(letters) - column)
        elif number:
            numbers.append(number)
    return tuple(skeleton), tuple(coordinates), tuple(numbers)


def operands(tree: Node) -> list[Operand]:
    """The cells, ranges and numbers of a tree, in the order of its text. Whole rows and columns are not among them."""
    return [node for node in walk(tree) if isinstance(node, Operand) and not _is_whole(node)]


def _is_whole(node: Node) -> bool:
    return type(node) is RangeRef and not (node.rows and node.columns)


def is_borne_out(text: str, tokens: list[Token], tree: Node) -> bool:
    """Whether `split` cuts out just the references and numbers of a formula, each of which is a node of its tree."""
    cut = [(found.start(), found[0]) for found in _CUT.finditer(text) if not found[1]]
    written = [token for token in tokens if token.kind in ("reference", "number") and not _stays_in_skeleton(token)]
    corners = []
    for token in written:
        first, _, last = token.text.partition(":")
        corners.append((token.start, first))
        if last:
            corners.append((token.start + len(first) + 1, last))
    return cut == corners and len(written) == len(operands(tree))


def _stays_in_skeleton(token: Token) -> bool:
    """Fixed whole columns or rows, as in $A:$C, mean the same in every cell."""
    first, _, last = token.text.partition(":")
    return bool(last) and all(end[0] == "$" and (end[1:].isalpha() or end[1:].isdigit()) for end in (first, last))


def _filled(tree: Node, coordinates: tuple[int, ...], numbers: tuple[str, ...]) -> Node:
    next_coordinate, next_number = iter(coordinates).__next__, iter(numbers).__next__

    def moved(like: Coord) -> Coord:
        return Coord(next_coordinate(), like.absolute)

    def fill(node: Node) -> Node:
        if type(node) is Number:
            return Number(float(next_number()))
        if type(node) is CellRef:
            return CellRef(moved(node.row), moved(node.column), node.scope)
        if type(node) is RangeRef and node.rows and node.columns:
            top, left, bottom, right = map(moved, (node.rows[0], node.columns[0], node.rows[1], node.columns[1]))
            return RangeRef((top, bottom), (left, right), node.scope)
        return node

    return transform(tree, fill)
