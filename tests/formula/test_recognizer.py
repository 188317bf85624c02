import pytest

from workbook_engine.formula.parser import parse
from workbook_engine.formula.recognizer import Recognizer


def test_copies_share_one_formula_wherever_they_stand():
    recognize = Recognizer().formula
    first = recognize('SUM($A1:A$1)&"5% {x}"', 2, 2)
    assert recognize('SUM($A1:B$1)&"5% {x}"', 2, 3) is first
    assert recognize("A1", 2, 4) is not first
    assert recognize('SUM($A2:A$1)&"5% {x}"', 3, 2) is first
    assert recognize('SUM($A99:Z$1)&"5% {x}"', 100, 27) is first


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ('"A1"', '"A2"'),
        ("'A1'!$A$1", "'A2'!$A$1"),
        ("Q1!$A$1", "Q2!$A$1"),
        ("T[A1]", "T[A2]"),
        ("LOG10(2)", "LOG11(2)"),
        ("Rate_A1", "Rate_A2"),
        ("A1.x", "A2.x"),
        ("1E1", "1E2"),
        ("A$1", "A$2"),
        ("A1", "A1"),
        ("A1048576", "A1048577"),
    ],
)
def test_lookalikes_are_not_copies(above, below):
    recognize = Recognizer().formula
    first, second = recognize(above, 1, 2), recognize(below, 2, 2)
    assert second is not first
    assert second.tree == parse(below, 2, 2)


def test_a_reference_is_not_filled_off_the_top_of_the_sheet():
    recognize = Recognizer().formula
    recognize("A1", 3, 2)
    assert recognize("A-1", 1, 2).tree == parse("A-1")


@pytest.mark.parametrize("text", ["A{0}+$B{0}*2", "SUM(A:A)+A{0}"])
def test_a_long_run_is_one_formula_and_ends_at_the_edge_of_the_sheet(text):
    recognize = Recognizer().formula
    run = {recognize(text.format(row - 1), row, 2) for row in range(2, 30)}
    assert len(run) == 1
    assert recognize(text.format(0), 1, 2) not in run
    assert recognize(text.format(39).replace("A", ""), 40, 1) not in run
