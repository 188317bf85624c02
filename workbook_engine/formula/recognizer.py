"""Giving one Formula to all the cells whose text is the same in relative form, with one parse."""

from collections import defaultdict
from collections.abc import Hashable

from workbook_engine.errors import FormulaError
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW, column_letters
from workbook_engine.formula.parser import parse_tokens
from workbook_engine.formula.references import take_apart
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.skeleton import Skeleton, Variant, is_borne_out, split
from workbook_engine.formula.tokens import MAX_LENGTH, Token, tokenize

# A formula's text with `{}` for each relative row and `%s` for each relative column, then the offsets of each.
_Outline = tuple[str, tuple[int, ...], tuple[int, ...]]
# Making a _Shape takes about as long as finding so many copies by their skeleton.
_REPAYS_A_SHAPE = 6


def _outline(text: str, tokens: list[Token], row: int, column: int) -> _Outline:
    pieces: list[str] = []
    rows, columns, done = [], [], 0
    escape = _escaped if "%" in text or "{" in text or "}" in text else str
    for kind, token, start, _ in tokens:
        if kind == "reference":
            outline, written_rows, written_columns = take_apart(token)
            pieces += escape(text[done:start]), outline
            done = start + len(token)
            for number, absolute in written_rows:
                if not absolute:
                    rows.append(number - row)
            for number, absolute in written_columns:
                if not absolute:
                    columns.append(number - column)
    return "".join(pieces) + escape(text[done:]), tuple(rows), tuple(columns)


def _escaped(text: str) -> str:
    return text.replace("%", "%%").replace("{", "{{").replace("}", "}}")


class _Shape:
    """Spells a formula as it would be filled into another cell, which is far quicker than reading that cell's text."""

    __slots__ = ("columns", "fits_columns", "fits_rows", "formula", "in_row", "letters", "row", "rows", "text")

    def __init__(self, formula: Formula, outline: _Outline) -> None:
        self.formula = formula
        self.text, self.rows, self.columns = outline
        self.fits_rows, self.fits_columns = _fitting(self.rows, MAX_ROW), _fitting(self.columns, MAX_COLUMN)
        self.row, self.in_row = 0, ""
        self.letters: dict[int, tuple[str, ...]] = {}

    def spelled(self, row: int, column: int) -> str | None:
        """None if a reference would fall off the sheet."""
        if row != self.row:
            if row not in self.fits_rows:
                return None
            self.row, self.in_row = row, self.text.format(*[row + offset for offset in self.rows])
        letters = self.letters.get(column)
        if letters is None:
            if column not in self.fits_columns:
                return None
            letters = self.letters[column] = tuple([column_letters(column + offset) for offset in self.columns])
        return self.in_row % letters


def _fitting(offsets: tuple[int, ...], last: int) -> range:
    """The rows or columns from which all the offsets stay on the sheet."""
    return range(1 - min(offsets, default=0), last - max(offsets, default=0) + 1)


class Recognizer:
    """Quickest when cells come in reading order, because most are copies of the one to the left or above."""

    def __init__(self) -> None:
        # A formula gets a _Shape only when it is met again, since many never are.
        self._met: dict[Hashable, Formula] = {}
        self._models: dict[Skeleton, Formula | None] = {}
        self._copies: dict[Formula, int] = defaultdict(int)
        self._shapes: dict[Formula, _Shape] = {}
        self._left: _Shape | None = None
        self._above: dict[int, _Shape | None] = {}
        self._along_row = True

    def formula(self, text: str, row: int, column: int) -> Formula:
        shape = self._left if self._along_row else self._above.get(column)
        if shape is None or shape.spelled(row, column) != text:
            shape = self._above.get(column) if self._along_row else self._left
            if shape is None or shape.spelled(row, column) != text:
                formula = self._look_up(text, row, column)
                self._left = self._above[column] = self._shapes.get(formula)
                return formula
            self._along_row = not self._along_row
        self._left = self._above[column] = shape
        return shape.formula

    def _look_up(self, text: str, row: int, column: int) -> Formula:
        skeleton, coordinates, numbers = split(text, row, column)
        model = self._models.get(skeleton)
        if model and len(text) <= MAX_LENGTH:
            variant = Variant(model, text, coordinates, numbers)
            formula = self._met.setdefault((model, coordinates, numbers), variant)
            if formula is not variant:
                self._copies[formula] += 1
                if self._copies[formula] == _REPAYS_A_SHAPE:
                    self._shapes[formula] = _Shape(formula, _outline(text, tokenize(text), row, column))
            return formula
        try:
            tokens = tokenize(text)
            if skeleton in self._models:
                return self._by_outline(text, tokens, row, column)
            tree = parse_tokens(text, tokens, row, column)
        except FormulaError as error:
            return Formula(None, text, str(error))
        formula = Formula(tree, text)
        model = self._models[skeleton] = formula if is_borne_out(text, tokens, tree) else None
        identity = (model, coordinates, numbers) if model else _outline(text, tokens, row, column)
        return self._met.setdefault(identity, formula)

    def _by_outline(self, text: str, tokens: list[Token], row: int, column: int) -> Formula:
        """For a formula whose skeleton is of no use, as with an array constant, or a whole column that moves."""
        outline = _outline(text, tokens, row, column)
        formula = self._met.get(outline)
        if formula is None:
            formula = self._met[outline] = Formula(parse_tokens(text, tokens, row, column), text)
        elif formula not in self._shapes:
            self._shapes[formula] = _Shape(formula, outline)
        return formula
