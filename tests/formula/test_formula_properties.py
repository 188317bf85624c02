from pathlib import Path

from hypothesis import given, settings, strategies as st

from workbook_engine.formula import nodes
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW
from workbook_engine.formula.parser import parse
from workbook_engine.formula.printer import to_text
from workbook_engine.formula.recognizer import Recognizer
from workbook_engine.formula.shape import Formula

SAMPLES = Path(__file__).with_name("round_trip.txt").read_text(encoding="utf-8").splitlines()

coords = st.builds(nodes.Coord, st.integers(1, 800), st.booleans())
ends = st.tuples(coords, coords)
sheets = st.sampled_from(["Data", "O&M", "It's", "Q1", "2024", "a b", "R", "TRUE", "Übersicht", "a.b", "x!y"])
scopes = st.none() | st.builds(nodes.Scope, sheets, st.none() | sheets, st.sampled_from([None, "1"]))
columns = st.text("ab []#'@,:\n", min_size=1, max_size=4)
literals = st.one_of(
    st.builds(nodes.Number, st.floats(0, 1e308).map(abs)),
    st.builds(nodes.Text, st.text("A1 \"'%{}[]!", max_size=5)),
    st.builds(nodes.Boolean, st.booleans()),
    st.builds(nodes.ErrorLiteral, st.sampled_from(["#N/A", "#REF!", "#NAME?"])),
)
places = st.one_of(
    st.builds(nodes.CellRef, coords, coords, scopes),
    st.builds(nodes.RangeRef, ends, st.none() | ends, scopes),
    st.builds(nodes.RangeRef, st.none(), ends, scopes),
    st.builds(nodes.Name, st.sampled_from(["Rate", "x", "tax.rate", "XFE1"]), scopes),
    st.builds(
        nodes.TableRef,
        st.just("Sales"),
        st.sampled_from([(), ("#All",), ("#Headers", "#Data")]),
        st.lists(columns, max_size=2).map(tuple),
    ),
)
references = st.recursive(
    places,
    lambda inner: (
        st.builds(nodes.Binary, st.sampled_from(": ,"), inner, inner)
        | st.builds(nodes.Unary, st.sampled_from("@#"), inner)
        | st.builds(nodes.Call, st.just("INDEX"), st.tuples(inner))
    ),
    max_leaves=4,
)


def combined(inner):
    arguments = st.lists(inner, max_size=2).map(tuple) | st.tuples(st.just(nodes.Missing()), inner)
    return st.one_of(
        st.builds(nodes.Binary, st.sampled_from(["+", "-", "*", "/", "^", "&", "=", "<>", "<=", ">"]), inner, inner),
        st.builds(nodes.Unary, st.sampled_from("-+%@"), inner),
        st.builds(nodes.Call, st.sampled_from(["SUM", "LOG10", "T.DIST"]), arguments),
        st.builds(nodes.Apply, inner, arguments),
    )


arrays = st.builds(nodes.ArrayLiteral, st.lists(st.tuples(literals, literals), min_size=1, max_size=2).map(tuple))
trees = st.recursive(literals | references | arrays, combined, max_leaves=6)


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(text)))
        inserted = draw(st.text("()[]{}'\"!:;,#@$%. A1E-\n\0\u0661\u212a", max_size=2))
        text = text[:at] + inserted + text[at + draw(st.integers(0, 3)) :]
    return text


@settings(max_examples=300)
@given(trees)
def test_printing_then_parsing_gives_the_same_tree(tree):
    assert parse(to_text(tree, 3, 2), 3, 2) == tree


@settings(max_examples=500)
@given(damaged() | st.text(max_size=12))
def test_damaged_formulas_are_read_or_explained(text):
    formula = Formula.parse(text, 1, 1)
    if formula.tree is None:
        assert formula.problem
    else:
        assert parse(to_text(formula.tree)) == formula.tree


cells = st.tuples(st.sampled_from([1, 2, 3, MAX_ROW]), st.sampled_from([1, 2, 3, MAX_COLUMN]))


@settings(max_examples=200)
@given(st.lists(st.sampled_from(SAMPLES) | damaged(), min_size=1, max_size=2), st.lists(cells, min_size=2, max_size=6))
def test_the_recognizer_agrees_with_the_parser(texts, where):
    recognizer = Recognizer()
    for text in texts:
        first = Formula.parse(text, 2, 2)
        for row, column in where:
            for spelled in (*[first.text(row, column)] * 8, text):
                assert recognizer.formula(spelled, row, column).tree == Formula.parse(spelled, row, column).tree
