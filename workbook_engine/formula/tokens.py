"""Splitting formula text into tokens."""

import re
from typing import NamedTuple

from workbook_engine.errors import FormulaError

# Excel allows 8,192 characters, before the prefixes that it adds in a file.
MAX_LENGTH = 16_384

# Both cases are spelled out, because a pattern that ignores case takes far longer to compile.
COLUMN_LETTERS = r"(?:[A-Wa-w][A-Za-z]{2}|[Xx][A-Ea-e][A-Za-z]|[Xx][Ff][A-Da-d]|[A-Za-z]{1,2})"
ROW_DIGITS = r"(?a:104857[0-6]|10485[0-6]\d|1048[0-4]\d\d|104[0-7]\d{3}|10[0-3]\d{4}|[1-9]\d{0,5})"
_COLUMN, _ROW = rf"\$?{COLUMN_LETTERS}", rf"\$?{ROW_DIGITS}"
_CELL = _COLUMN + _ROW
# Names and unquoted sheet names may hold any character outside ASCII.
WORD_CHARACTER = r"""[^\s!-\-/:->@\[\]^`{-~]"""
_WORD = rf"(?![0-9.?]){WORD_CHARACTER}+"
_SHEET = rf"{WORD_CHARACTER}+"
_ERRORS = "NULL!|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|N/A|SPILL!|CALC!|GETTING_DATA|FIELD!|BLOCKED!|CONNECT!|BUSY!|UNKNOWN!"
_QUOTED = r"'(?:[^']|'')++'"
# Excel takes a span of sheets with each name in quotes of its own, as in 'Jan':'Mar'!B1.
_QUOTED_SHEETS = rf"{_QUOTED}(?::(?:{_QUOTED}|{_SHEET}))?"
# What a link to an embedded object, or to another program, asks for: [1]!'!Sheet1!R5C2:R5C7'.
_LINKED_ITEM = rf"(?<=\]!){_QUOTED}"
_BRACKETED = r"\[(?:'.|[^\[\]'])*+\]"

_TOKEN = re.compile(
    rf"""\s*+(?:
      (?P<operator><>|<=|>=|[-+*/^&=<>%@:,;(){{}}])
    | (?P<reference>(?:{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![(!\[]|{WORD_CHARACTER}))
    | (?P<text>"(?:[^"]|"")*+")
    | (?P<scope>(?:{_QUOTED_SHEETS}|(?:\[[^\[\]]+\])?{_SHEET}(?::{_SHEET})?|\[[^\[\]]+\])?!)
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[Ee][-+]?[0-9]+)?)
    | (?P<function>{_WORD}\()
    | (?P<table>(?:{_WORD})?\[(?:'.|{_BRACKETED}|[^\[\]'])*+\])
    | (?P<name>{_WORD}|{_LINKED_ITEM})
    | (?P<error>\#(?i:{_ERRORS}))
    | (?P<spill>\#)
    | (?P<end>\Z)
    )""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    after_space: bool


def syntax_error(text: str, position: int, problem: str) -> FormulaError:
    near = text[position : position + 20].strip()
    return FormulaError(f"{problem} at character {position + 1}, " + (f"near {near!r}" if near else "the end"))


def tokenize(text: str) -> list[Token]:
    """The tokens of `text`, closed by one of kind `end`. A leading `=` is passed over."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"the formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}")
    start = 1 if text.startswith("=") else 0
    tokens: list[Token] = []
    while match := _TOKEN.match(text, start):
        kind = match.lastgroup or ""
        begins = match.start(kind)
        # Twice as quick as calling Token.
        tokens.append(tuple.__new__(Token, (kind, match[kind], begins, begins > start)))
        if kind == "end":
            return tokens
        start = match.end()
    raise syntax_error(text, start, "unexpected text")
