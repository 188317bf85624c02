from pathlib import Path

import pytest

from workbook_engine.errors import FormulaError
from workbook_engine.formula.nodes import (
    Binary,
    Call,
    CellRef,
    Coord,
    Name,
    Number,
    RangeRef,
    Scope,
    TableRef,
    Unary,
    transform,
    walk,
)
from workbook_engine.formula.parser import MAX_NESTING, parse
from workbook_engine.formula.printer import to_text, to_words
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.tokens import MAX_LENGTH

ROUND_TRIP = Path(__file__).with_name("round_trip.txt").read_text(encoding="utf-8").splitlines()
ONE, TWO = Number(1), Number(2)


@pytest.mark.parametrize("text", ROUND_TRIP)
def test_printing_gives_the_text_back(text):
    assert to_text(parse(text, 7, 3), 7, 3) == text


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("= sum( a1 ,\n b2 ) ", "SUM(A1,B2)"),
        ("_xlfn._xlws.SORT(A1:A3)", "SORT(A1:A3)"),
        ("_xlfn.LET(_xlpm.x,1,_xlpm.x)", "LET(x,1,x)"),
        ("_xlfn.SINGLE(A1:A3)+_xlfn.ANCHORARRAY(B1)", "@A1:A3+B1#"),
        ("Sales[@Amount]", "Sales[[#This Row],[Amount]]"),
        ("Sales[ [#all], [Amount] ]", "Sales[[#All],[Amount]]"),
        ("#REF!A1+Sheet1!#REF!+#REF!#REF!", "#REF!+#REF!+#REF!"),
        ("SUM(#REF!:#REF!)", "SUM(#REF!:(#REF!))"),
        ("Data!$A:$A,Data!$1:$2", "(Data!$A:$A,Data!$1:$2)"),
        (".5+1.e2", "0.5+100"),
    ],
)
def test_other_spellings(text, plain):
    assert parse(text) == parse(plain)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("-1^2", Binary("^", Unary("-", ONE), TWO)),
        ("1^2%", Binary("^", ONE, Unary("%", TWO))),
        ("1&2+1", Binary("&", ONE, Binary("+", TWO, ONE))),
        ("1=2&1", Binary("=", ONE, Binary("&", TWO, ONE))),
        ("1/2/1", Binary("/", Binary("/", ONE, TWO), ONE)),
        ("B$5", CellRef(Coord(5, True), Coord(1))),
        ("'[3]a b:c'!$B:B", RangeRef(None, (Coord(2, True), Coord(1)), Scope("a b", "c", "3"))),
        ("T[[#Totals],[a]]", TableRef("T", ("#Totals",), ("a",))),
        ("log10(1)", Call("LOG10", (ONE,))),
        ("XFE1", Name("XFE1")),
    ],
)
def test_trees_follow_excel(text, tree):
    assert parse(text) == tree


def test_a_filled_formula_is_the_same_tree():
    assert parse("A1+$A1*A$1", 1, 2) == parse("C5+$A5*C$1", 5, 4)


def test_a_relative_name_wraps_at_the_edge_of_the_sheet():
    assert parse("XFD1048576").bounds(5, 3) == (4, 2, 4, 2)


@pytest.mark.parametrize(
    "text", ["", "=", "1+", "SUM(1", "1)", '"open', "{1,2;3}", "{A1}", "1 2", "1,000", "A1*1,000", "Sheet1!", "1E999"]
)
def test_text_that_is_no_formula(text):
    with pytest.raises(FormulaError, match="at character"):
        parse(text)


def test_an_unreadable_formula_keeps_its_text():
    formula = Formula.parse("1+*2", 1, 1)
    assert (formula.tree, formula.text(9, 9)) == (None, "=1+*2")
    assert "character 3, near '*2'" in formula.problem


@pytest.mark.parametrize("text", ["+".join(["A1"] * 2730), "IF(A1," * 64 + "1" + ",0)" * 64, "1%+" * 2730 + "1"])
def test_the_longest_formulas_that_excel_allows(text):
    tree = parse(text)
    assert to_text(transform(tree, lambda node: node)) == text
    assert sum(1 for _ in walk(tree)) > 64
    assert tree in {parse(text)}
    assert tree != parse(text.replace("1", "2", 1))


@pytest.mark.parametrize(("opening", "closing"), [("(", ")"), ("ABS(", ")"), ("-", ""), ("", "%"), ("", "(1)")])
def test_nesting_is_limited(opening, closing):
    depth = MAX_NESTING + 1
    with pytest.raises(FormulaError, match="levels of nesting"):
        parse(opening * depth + "(1)" + closing * depth)


def test_length_is_limited():
    with pytest.raises(FormulaError, match="the limit is"):
        parse('"' + "x" * MAX_LENGTH + '"')


def test_words_for_a_reader():
    words = to_words(parse("A1*MAX(B1,2)"), 1, 1, lambda node: "Sales" if node == parse("A1") else None)
    assert words == "Sales \N{MULTIPLICATION SIGN} MAX(B1, 2)"


@pytest.mark.parametrize("text", ["_xlfn.", "_xlpm.2"])
def test_a_prefix_that_no_name_follows_is_itself_a_name(text):
    assert to_text(parse(text)) == text
