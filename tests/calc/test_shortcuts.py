"""Common idioms have shortcuts. Each gives what the long way round does."""

import random

import pytest

from tests.support.evaluate import at, evaluate, make_book
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.indexes import criteria
from workbook_engine.grid.values import CellError

VALUES = [0.0, 1.0, 2.5, -3.0, "1", "a", "A", "ab", "", True, False, None, CellError.NA]
CRITERIA = ["1", '"a"', '"a*"', '"<>a"', '">0"', '"<=b"', '""', '"="', '"<>"', "TRUE", '"#N/A"', "Z1"]


@pytest.mark.parametrize("height", [5, 60])
def test_scanning_a_short_range_finds_what_its_index_does(height, monkeypatch):
    rng = random.Random(height)
    cells = {"A1": rng.choices(VALUES, k=90), "B1": [rng.random() for _ in range(90)]}
    for row, criterion in enumerate(CRITERIA * 2, 1):
        tested, added = f"A{row}:A{row + height}", f"B{row}:B{row + height}"
        cells[f"D{row}"] = f"=SUMIF({tested},{criterion},{added})" if row > 12 else f"=COUNTIF({tested},{criterion})"

    def results():
        calculation = calculate(make_book(cells))
        changed = calculation.what_if({at("A15"): "a", at("B16"): 7.0})
        return [[each.value(at(f"D{row}")) for row in range(1, 25)] for each in (calculation, changed)]

    scanned = results()
    monkeypatch.setattr(criteria, "_WORTH_SCANNING", 0)
    assert scanned == results()


@pytest.mark.parametrize(
    ("condition", "count"),
    [("A1:A31<=10", 11), ("10<A1:A31", 20), ("A1:A31=10", 1), ("A1:A31=0.3", 1), ("A1:A31>0.3", 30), ("A1:A31<>0", 31)],
)
def test_an_array_compares_with_a_number_to_15_digits(condition, count):
    assert evaluate(f"=SUMPRODUCT(--({condition}))", A1=[0.1 + 0.2, *range(1, 31)]) == count


@pytest.mark.parametrize(
    ("text", "value"),
    [("B3", 1), ("Other!$AB$12", 2), ("'My sheet'!C2", 3), ("Lost!B3", CellError.REF), ("B0", CellError.REF)],
)
def test_indirect_finds_a_cell_on_any_sheet(text, value):
    book = make_book({"A1": f'=INDIRECT("{text}")', "B3": 1, "Other!AB12": 2, "My sheet!C2": 3})
    assert calculate(book).value(at("A1")) == value


def test_a_name_for_one_cell_yields_to_a_variable_and_follows_a_what_if():
    book = make_book({"A1": "=Rate*2+LET(Rate,100,Rate)", "Other!B2": 3}, {"Rate": "Other!$B$2"})
    calculation = calculate(book)
    assert calculation.value(at("A1")) == 106
    assert calculation.what_if({at("Other!B2"): 4.0}).value(at("A1")) == 108


def test_trend_tells_apart_lines_through_the_same_heights():
    both = "=HSTACK(TREND(A1:A2,B1:B2,4),TREND(A1:A2,C1:C2,4),TREND(A1:A2,B1:B2,4,FALSE))"
    assert evaluate(both, A1=[3, 5], B1=[1, 2], C1=[0, 2]) == [pytest.approx([9, 7, 10.4])]
