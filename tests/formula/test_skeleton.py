"""A formula that is read by its skeleton gets the tree that the parser would give it."""

import random
import re
from pathlib import Path

import pytest

from workbook_engine.formula.recognizer import Recognizer
from workbook_engine.formula.shape import Formula
from workbook_engine.formula.skeleton import model_of

SAMPLES = Path(__file__).with_name("round_trip.txt").read_text(encoding="utf-8").splitlines()
PIECES = [*"+-*:, ()!#%$.E", "A1", "$B$2", "c$3", "1", "2.5", "1E+5", "SUM(", "Q1!", "'a 1'!", '"A1"', "T[A1]", "#REF!"]
PIECES += ["$A:$B", "$A:B", "$1:$2", "$1:2"]
DIGITS = ["1", "7", "03", "0", "2.5", "1048576", "1048577", "1E2", "1E999", "9" * 400]
LETTERS = ["A", "b", "E", "XFD", "XFE", "LOG"]


def with_other_operands(text, rng):
    text = re.sub(r"\d+", lambda found: rng.choice([found[0], "4", rng.choice(DIGITS)]), text)
    return re.sub(r"\b[A-C](?=\$?\d)", lambda found: rng.choice([found[0], rng.choice(LETTERS)]), text)


def test_formulas_that_differ_only_in_cells_and_numbers_have_one_model():
    recognize = Recognizer().formula
    first = recognize("SUM(A1:$B$9)*2+'Year 1'!C$3&\"D4\"", 1, 1)
    other = recognize("SUM(Z7:$C$70)*0.25+'Year 1'!AA$8&\"D4\"", 5, 2)
    assert model_of(other) is first
    assert other.text(6, 2) == "=SUM(Z8:$C$70)*0.25+'Year 1'!AA$8&\"D4\""


def test_fixed_whole_columns_and_rows_are_part_of_the_skeleton():
    recognize = Recognizer().formula
    first = recognize("VLOOKUP(A1,Data!$A:$C,2,0)+SUM($3:$4)", 1, 1)
    other = recognize("VLOOKUP(F9,Data!$A:$C,3,0)+SUM($3:$4)", 5, 2)
    assert model_of(other) is first
    assert other.text(6, 3) == "=VLOOKUP(G10,Data!$A:$C,3,0)+SUM($3:$4)"


@pytest.mark.parametrize(
    ("first", "other"),
    [("1.5:3", "1:3"), ("{1,2}", "{3,4}"), ("#REF!A1+B2", "#REF!C3+D4"), ("1E5", "1E999"), ("A:A B1", "A:A B7")],
)
def test_what_only_looks_like_a_cell_or_a_number_is_parsed(first, other):
    recognize = Recognizer().formula
    recognize(first, 1, 1)
    formula = recognize(other, 2, 2)
    assert model_of(formula) is formula
    assert formula.tree == Formula.parse(other, 2, 2).tree


def test_any_text_gets_the_tree_or_the_problem_that_the_parser_gives():
    rng, recognize, variants = random.Random(1), Recognizer().formula, 0
    jumbles = ["".join(rng.choices(PIECES, k=rng.randint(1, 5))) for _ in range(1500)]
    for first in SAMPLES * 5 + jumbles:
        for text in (first, *(with_other_operands(first, rng) for _ in range(3))):
            row, column = rng.randint(1, 9), rng.randint(1, 9)
            formula, parsed = recognize(text, row, column), Formula.parse(text, row, column)
            assert (repr(formula.tree), formula.problem) == (repr(parsed.tree), parsed.problem), text
            variants += model_of(formula) is not formula
    assert variants > 500
