"""A formula as an .xlsx file must spell it, which is not quite as it is typed.

Functions newer than Excel 2007 take a prefix ([MS-XLSX] 2.2.3), and so do the variables of LET and LAMBDA. Without it
Excel shows #NAME?. `@A1` and `A1#` are stored as functions; left as they are typed, they make Excel repair the file.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from workbook_engine.errors import FormulaError
from workbook_engine.formula.a1 import starts_like_r1c1
from workbook_engine.formula.parser import parse
from workbook_engine.formula.printer import to_text
from workbook_engine.formula.tokens import Token, tokenize

_NEWER = """
    ACOT ACOTH AGGREGATE ANCHORARRAY ARABIC ARRAYTOTEXT BASE BETA.DIST BETA.INV BINOM.DIST BINOM.DIST.RANGE
    BINOM.INV BITAND BITLSHIFT BITOR BITRSHIFT BITXOR BYCOL BYROW CEILING.MATH CEILING.PRECISE CHISQ.DIST
    CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT CHISQ.TEST CHOOSECOLS CHOOSEROWS COMBINA CONCAT CONFIDENCE.NORM
    CONFIDENCE.T COT COTH COVARIANCE.P COVARIANCE.S CSC CSCH DAYS DECIMAL DETECTLANGUAGE DROP ENCODEURL ERF.PRECISE
    ERFC.PRECISE EXPAND EXPON.DIST F.DIST F.DIST.RT F.INV F.INV.RT F.TEST FIELDVALUE FILTER FILTERXML FLOOR.MATH
    FLOOR.PRECISE FORECAST.ETS FORECAST.ETS.CONFINT FORECAST.ETS.SEASONALITY FORECAST.ETS.STAT FORECAST.LINEAR
    FORMULATEXT GAMMA GAMMA.DIST GAMMA.INV GAMMALN.PRECISE GAUSS GROUPBY HSTACK HYPGEOM.DIST IFNA IFS IMAGE IMCOSH
    IMCOT IMCSC IMCSCH IMSEC IMSECH IMSINH IMTAN ISFORMULA ISOMITTED ISOWEEKNUM LAMBDA LET LOGNORM.DIST LOGNORM.INV
    MAKEARRAY MAP MAXIFS MINIFS MODE.MULT MODE.SNGL MUNIT NEGBINOM.DIST NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV
    NUMBERVALUE PDURATION PERCENTILE.EXC PERCENTILE.INC PERCENTOF PERCENTRANK.EXC PERCENTRANK.INC PERMUTATIONA PHI
    PIVOTBY POISSON.DIST QUARTILE.EXC QUARTILE.INC RANDARRAY RANK.AVG RANK.EQ REDUCE REGEXEXTRACT REGEXREPLACE
    REGEXTEST RRI SCAN SEC SECH SEQUENCE SHEET SHEETS SINGLE SKEW.P SORT SORTBY STDEV.P STDEV.S STOCKHISTORY SWITCH
    T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T T.TEST TAKE TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT TOCOL TOROW
    TRANSLATE TRIMRANGE UNICHAR UNICODE UNIQUE VALUETOTEXT VAR.P VAR.S VSTACK WEBSERVICE WEIBULL.DIST WRAPCOLS
    WRAPROWS XLOOKUP XMATCH XOR Z.TEST
"""
_PREFIXES = dict.fromkeys(_NEWER.split(), "_xlfn.") | dict.fromkeys(("FILTER", "SORT"), "_xlfn._xlws.")
_VARIABLE = "_xlpm."
_SPILL_MARK = re.compile(r"#(?<=[\w\]]#)")
_LIKE_R1C1 = re.compile(r"R?[RC]\d")
# These search the text backwards, since a pattern that starts with one fixed character is found much sooner.
_CALLED = re.compile(r"\(([\w.]+)")
_SHEET = re.compile(r"!(\w+)")


class Spelling(NamedTuple):
    """`functions` are those that lacked their prefix. `marks` are the other things that were left as typed."""

    text: str
    functions: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()


def may_be_typed(text: str) -> bool:
    """A quick test, also of many formulas joined by spaces. If it says no, `as_stored` changes none of them."""
    capitals = text.upper()
    if "@" in text or "LET(" in capitals or "LAMBDA(" in capitals or _SPILL_MARK.search(text):
        return True
    backwards = capitals[::-1]
    if any(name[::-1] in _PREFIXES for name in set(_CALLED.findall(backwards))):
        return True
    return any(_LIKE_R1C1.match(name[::-1]) for name in set(_SHEET.findall(backwards)))


def as_stored(text: str) -> Spelling:
    """Text that is already as a file spells it, or that cannot be read, comes back unchanged."""
    if not may_be_typed(text):
        return Spelling(text)
    try:
        return _Respelling(text).result()
    except FormulaError:
        return Spelling(text)


@dataclass
class _Bracket:
    """`declaring` is the variable of a LET whose value is being read. `closing` is added where the bracket ends."""

    function: str
    closing: str = ""
    argument: int = 0
    declaring: str = ""
    variables: set[str] = field(default_factory=set)


class _Respelling:
    def __init__(self, text: str) -> None:
        self._text, self._tokens = text, tokenize(text)
        self._pieces = [token.text for token in self._tokens]
        self._open = [_Bracket("")]
        self._functions: list[str] = []
        self._marks: list[str] = []
        self._closing_next = ""

    def result(self) -> Spelling:
        for at, token in enumerate(self._tokens[:-1]):
            self._spell(at, token)
        text, done = "", 0
        for token, piece in zip(self._tokens, self._pieces, strict=True):
            text += self._text[done : token.start] + piece
            done = token.start + len(token.text)
        return Spelling(text, tuple(dict.fromkeys(self._functions)), tuple(dict.fromkeys(self._marks)))

    def _spell(self, at: int, token: Token) -> None:
        match token.kind, token.text:
            case ("function", _) | (_, "(" | "{"):
                self._open_bracket(at, token.text[:-1])
            case _, ")" | "}" if len(self._open) > 1:
                self._pieces[at] += self._open.pop().closing
            case _, ",":
                self._next_argument(self._open[-1])
            case _, "@":
                self._mark(at, "@", "_xlfn.SINGLE(")
                self._closing_next += ")"
            case "spill", _:
                first = at - 2 if at > 1 and self._tokens[at - 2].kind == "scope" else at - 1
                self._pieces[first] = "_xlfn.ANCHORARRAY(" + self._pieces[first]
                self._mark(at, "#", ")")
            case "scope", name if "'" not in name and starts_like_r1c1(name):
                self._mark(at, f"the sheet name {name[:-1]} without quotation marks", f"'{name[:-1]}'!")
            case "table", name if "[@" in name:
                self._mark(at, "[@", to_text(parse(name)))
            case "name", name:
                self._name(at, name)
        if token.kind in ("reference", "name", "table"):
            self._pieces[at] += self._closing_next
            self._closing_next = ""

    def _mark(self, at: int, mark: str, spelled: str) -> None:
        self._marks.append(mark)
        self._pieces[at] = spelled

    def _open_bracket(self, at: int, name: str) -> None:
        is_scoped = at > 0 and self._tokens[at - 1].kind == "scope"
        if self._is_variable(name):
            self._pieces[at] = _VARIABLE + self._pieces[at]
        elif name.upper() in _PREFIXES and not is_scoped:
            self._functions.append(name.upper())
            self._pieces[at] = f"{_PREFIXES[name.upper()]}{name.upper()}("
        self._open.append(_Bracket(name.upper().removeprefix("_XLFN."), self._closing_next))
        self._closing_next = ""

    def _next_argument(self, bracket: _Bracket) -> None:
        bracket.argument += 1
        if bracket.function == "LAMBDA" or bracket.argument % 2 == 0:
            bracket.variables.add(bracket.declaring)

    def _name(self, at: int, name: str) -> None:
        bracket, before, after = self._open[-1], self._tokens[at - 1], self._tokens[at + 1]
        if name.lower().startswith("_xl") or before.kind == "scope":
            return
        takes_a_name = bracket.function == "LAMBDA" or (bracket.function == "LET" and bracket.argument % 2 == 0)
        is_declared = takes_a_name and after.text == ","
        if is_declared:
            bracket.declaring = name.lower()
        if is_declared or self._is_variable(name):
            self._mark(at, f"the variable {name} without its prefix", _VARIABLE + name)

    def _is_variable(self, name: str) -> bool:
        return bool(name) and any(name.lower() in bracket.variables for bracket in self._open)
