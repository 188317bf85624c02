import itertools

import pytest
from hypothesis import given, strategies as st

from tests.support.evaluate import evaluate
from workbook_engine.calc.core.arrays import Array
from workbook_engine.calc.core.comparison import compare
from workbook_engine.calc.core.operators import OPERATIONS, binary_code
from workbook_engine.grid.values import CellError as E


@pytest.mark.parametrize(
    ("formula", "cells", "expected"),
    [
        ("=ROUND(1.05*(0.0284+0.0046)-0.0284,4)", {}, 0.0063),
        ("=-2^2", {}, 4),
        ("=0-2^2", {}, -4),
        ("=2^-2", {}, 0.25),
        ("=(-27)^(1/2)", {}, E.NUM),
        ("=1-(1+1)", {}, -1),
        ("=C1", {}, 0),
        ('=SUMIF(A1:A3,"<>Debt",B1:B3)', {"A1": ["Debt", None, "Equity"], "B1": [10, 20, 30]}, 50),
        ("=INDEX(A:A,3)", {"A1": [10, 20, 30]}, 30),
        ("=SUM(A1:A2)", {"A1": ["1", "2"]}, 0),
        ('=SUM("1","2")', {}, 3),
        ('=IF(A1="","",A1)', {"A1": 0}, 0),
        ('=MROUND(" 10 ",3)', {}, 9),
    ],
)
def test_cases_that_other_engines_got_wrong(formula, cells, expected):
    assert evaluate(formula, **cells) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=2^3^2", 64.0),
        ("=50%*2", 1.0),
        ('="3"+TRUE', 4.0),
        ('="a"+1', E.VALUE),
        ('=""+1', E.VALUE),
        ("=A1+1", 1.0),
        ("=1/A1", E.DIV0),
        ("=0^0", E.NUM),
        ("=0^-1", E.DIV0),
        ("=1E308*10", E.NUM),
        ("=#N/A+1/0", E.NA),
        ('=1/3&""', "0.333333333333333"),
        ('=1E21&"|"&1E-5&"|"&TRUE&A1', "1E+21|0.00001|TRUE"),
        ('=+"text"', "text"),
        ("=0.1+0.2=0.3", True),
        ("=1+1E-14=1", False),
        ("=0.5-0.4-0.1", 0.0),
        ("=(0.5-0.4-0.1)", 0.5 - 0.4 - 0.1),
        ("=1*(0.5-0.4-0.1)", 0.5 - 0.4 - 0.1),
        ("=SUM(0.5,-0.4,-0.1)", 0.0),
        ('="a"="A"', True),
        ('="a"<"B"', True),
        ('="_"<"1"', True),
        ('=9E99<""', True),
        ('="z"<FALSE', True),
        ("=TRUE=1", False),
        ('="1"=1', False),
        ('=AND(A1=0,A1="",A1=FALSE)', True),
        ("={1,2}*{10;20}", [[10, 20], [20, 40]]),
        ("={1,2,3}+{1,2}", [[2, 4, E.NA]]),
    ],
)
def test_operators(formula, expected):
    result = evaluate(formula)
    assert (result, type(result)) == (expected, type(expected))


VALUES = st.sampled_from([0.0, 1.0, -2.5, 0.1, 0.3, 1e308, 1e-308, 1 + 2**-51, True, False, None, "", "2", "x", E.NA])


@st.composite
def arrays(draw):
    height, width = draw(st.sampled_from([(1, 1), (60, 1), (1, 2), (60, 2), (55, 2)]))
    pool = st.sampled_from(draw(st.lists(VALUES, min_size=1, max_size=4)))
    count = draw(st.sampled_from([height * width, height * width * 9 // 10, 0]))
    return Array(draw(st.lists(pool, min_size=count, max_size=count)), height, width, draw(pool))


def cell_of(array, row, column):
    row, column = (0 if array.height == 1 else row), (0 if array.width == 1 else column)
    return array.at(row, column) if row < array.height else E.NA


@given(st.sampled_from(["+", "-", "*", "/", "=", "<", "&"]), arrays(), arrays())
def test_an_operator_on_arrays_agrees_with_itself_cell_by_cell(symbol, left, right):
    operation = OPERATIONS[symbol]
    result = operation(left, right)
    places = [(row, column) for row in range(result.height) for column in range(result.width)]
    expected = [operation(cell_of(left, *place), cell_of(right, *place)) for place in places]
    assert [(each, type(each)) for each in result.cells] == [(each, type(each)) for each in expected]
    assert result.kinds == set(map(type, expected))


@given(st.sampled_from("+-*/"), VALUES, VALUES)
def test_compiled_arithmetic_agrees_with_the_plain_operation(symbol, left, right):
    code = binary_code(symbol, lambda cells, at: left, lambda cells, at: right)
    assert code(None, 0) == OPERATIONS[symbol](left, right)


def test_the_comparisons_agree_with_the_order_of_values():
    values = [0.0, 1.0, 0.3, 0.1 + 0.2, 0.300000000000001, True, False, None, "", "a", "A", "1"]
    for left, right in itertools.product(values, repeat=2):
        order = compare(left, right)
        found = [OPERATIONS[symbol](left, right) for symbol in ("=", "<>", "<", ">=")]
        assert found == [order == 0, order != 0, order < 0, order >= 0], (left, right)
