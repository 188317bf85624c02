"""Formulas that share the code of their skeleton give what each would with code of its own."""

import random
import re

import pytest

from tests.support.evaluate import at, make_book
from workbook_engine.calc.calculation import calculate
from workbook_engine.formula.recognizer import Recognizer
from workbook_engine.formula.shape import Formula

CONSTANTS = [0.0, 1.0, 2.0, 3.0, 0.1, -7.5, "a", "2", True, None]
# Each A1 becomes some cell, and each 9 some number. The dollar signs stay.
SKELETONS = [
    "(A1+$A1)/9-A$1",
    "IF(A1>9,$A$1,-9%)&Other!A1",
    "MAX(A1,Other!$A1,9)^9",
    "SUM(A1:A1)+COUNT($A$1:A1,Other!A$1:$A1)",
    "SUM(Sheet1:Other!A1)+ROW(A1)*COLUMNS(A1:A1)",
    "IFERROR(INDEX(A1:A1,9,9),Rate*9)",
    "SUM(OFFSET(A1,9,9,2))+SUM(A1:INDEX(A1:A1,1,1))",
    "SUM($A$1:$A$1)*9+MATCH(9,$A$1:$A$1,0)",
    "SUMPRODUCT(($A$1:$A$1=A1)*9)",
    "SUMPRODUCT(A1*9,A1)",
    "SUMIF(Other!$A:$A,A1,Other!$B:$B)*9+COUNT($B:$C,A1)",
    "LET(x,A1*9,LAMBDA(y,x+y+A1)(9))",
    'SUMIF(A1:A1,">"&9)+SUBTOTAL(9,A1:A1)',
    'CHOOSE(9,A1,Missing!A1,INDIRECT("B2")+9,CELL("row",A1))',
]


def filled_in(skeleton, rng):
    text = skeleton.replace("9", "\0")
    text = re.sub(r"\bA(\$?)1", lambda found: f"{rng.choice('ABC')}{found[1]}{rng.randint(1, 30)}", text)
    return re.sub("\0", lambda _: rng.choice(["0", "1", "2", "3", "4", "0.5"]), text)


def calculated(skeleton, read):
    rng = random.Random(skeleton)
    data = {sheet + column + "1": rng.choices(CONSTANTS, k=30) for sheet in ("", "Other!") for column in "ABC"}
    book = make_book(data, {"Rate": "Sheet1!$A$2+Sheet1!$B1*2"})
    for sheet in book.sheets.values():
        for row in range(1, 31):
            cell = at(f"K{row}")
            sheet.formulas[cell.position] = read(filled_in(skeleton, rng), cell.row, cell.column)
    return calculate(book)


def outcome(calculation):
    values = [repr(calculation.results(sheet)) for sheet in calculation.book.sheets]
    return values, calculation.unverified, calculation.operations


@pytest.mark.parametrize("skeleton", SKELETONS)
def test_values_reasons_and_work_are_the_same_also_in_a_what_if(skeleton):
    shared, own = calculated(skeleton, Recognizer().formula), calculated(skeleton, Formula.parse)
    assert outcome(shared) == outcome(own)
    changes = {at(f"{column}{row}"): row / 4 for column in "AC" for row in range(1, 31, 2)}
    assert outcome(shared.what_if(changes)) == outcome(own.what_if(changes))


def test_a_skeleton_is_compiled_once_for_a_sheet():
    tasks = calculated(SKELETONS[0], Recognizer().formula).scenario.program.tasks
    # The model has code of its own.
    assert len(set(tasks.values())) == 3
