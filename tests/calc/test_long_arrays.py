"""NumPy gives what the plain way gives, to the last bit."""

import random
from functools import reduce
from operator import add

import pytest

from tests.support.evaluate import area, at, formula_at, make_book, put
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.compiler import compiler
from workbook_engine.calc.core import ranges, work
from workbook_engine.calc.core.evaluation import INTERNAL_FAULT
from workbook_engine.grid.address import Address
from workbook_engine.grid.values import CellError
from workbook_engine.grid.workbook import ArrayBlock

ROWS = 90
# Some of these differ only after the 15th digit, and some overflow or vanish when multiplied.
NUMBERS = [0.0, 1.0, 2.0, 3.0, -7.5, 0.3, 0.1 + 0.2, 0.300000000000001, 1e15, -1e15]
EXTREMES = [1e308, -1e308, 1e-160, 3e-308]
WORDS = ["a", "A", "b", "b-", "Straße", "STRASSE", "2", "", "TRUE"]
OTHERS = [True, False, None, None]
ERRORS = [CellError.NA, CellError.DIV0]
SPANS = ["{0}$1:{0}$100", "{0}$1:{0}$90", "{0}1:{0}$90", "{0}$1:{0}1", "{0}$1:{0}$90"]
# Written for row 1. In capitals are ranges of the columns A to C, and in small letters the cells in the formula's row.
SHAPES = [
    "=SUMPRODUCT(({A}{op}{a})*{C})",
    "=SUMPRODUCT(--({a}{op}{A}),{C})",
    "=SUMPRODUCT(({A}{op}{a})*({B}{op}{b})*{C},{C})",
    "=SUMPRODUCT((({A}{op}{a})+({B}={b})>0)*1,{B},{A}{op}{b})+SUMPRODUCT(({A}{op}{B})*{c})",
    "=SUMPRODUCT((({A}={a}){op}({B}<{b}))/({C}-{c}+1))",
    "=SUMPRODUCT(ABS({C}*{a}-{B})*(({A}={a}){op}TRUE))",
    "=SUMPRODUCT((A$1:A$90{op}{a})*(B$1:C$1<>{b})*B$1:C$90)",
    "=SUMPRODUCT(ISNUMBER(SEARCH({a},{A}))*(LEN({B}){op}LEN({b})))+SUMPRODUCT((ROW({C})=ROW({c}))*1)",
    "=SUMPRODUCT(ISNUMBER({A})*({B}{op}{b}),{C}*{c})",
    "{{=SUM(IF({A}{op}{a},{C}))+COUNT(IF({A}{op}{a},{B}))}}",
    '{{=MAX(IF({A}{op}{a},{C},""))-MIN({c},IF(({B}{op}{b})*1,{A},{C}))}}',
    "{{=AVERAGE({c},IF({A}={a},IF({B}{op}{b},{C},{b}),{B}))}}",
    '{{=CONCAT(IF({A}{op}{a},{B},{b}))&INDEX(IFERROR({C}/{B}*{a},"x"),1)&MATCH(TRUE,{A}{op}{a},0)}}',
    '=SUMIF({A},"{op}"&{a},{C})',
    '=SUMIF({C},"<="&{c},{B})+COUNTIF({C},">"&{c})',
    '=SUMIFS({C},{C},">="&{c},{A},"{op}"&{a})',
    '=COUNTIFS({C},"<"&{c},{B},"<>"&{b},{A},"{op}0.3")',
    '=AVERAGEIFS({B},{C},">"&{c}/9,{A},"<>b*")+MAXIFS({C},{C},"<"&{c})-MINIFS({B},{C},">"&{c})',
    "=SUM({C})+AVERAGE({c},{B},{C})",
    "=MAX({A})-MIN({B},{C})+PRODUCT({C})",
    "=NPV(0.005,{C})+NPV({a},{B},{c},{C})",
    "=NPV(-1,{B})",
    "{{=SUM(IFERROR({C}/1.005^({B}-{b}),7))+SUM(IFERROR(({C}-{c})^2,7))+SUM(IFERROR(ABS({B})^{A},7))}}",
    "{{=SUM(FILTER({C},{A}{op}{a},0))+ROWS(FILTER(B$1:C$90,(A$1:A$90={a})*1))}}",
    "=SUM(SEQUENCE(20,3,{c},{a}))",
    '=IFERROR(LOOKUP(2,1/({A}{op}{a}),{C}),"none")&IFERROR(MATCH(1,1/({B}{op}{b})),"none")',
    '{{=IFNA(MATCH(1,({A}{op}{a})*({B}={b}),0),"none")&IFNA(MATCH({b},IF({C}>{c},{B},{A}),0),"none")}}',
    "{{=CONCAT(IFERROR(ERROR.TYPE({A}*{B}/({C}{op}{c})),0))&SUM(IFERROR({c}-{A},{B}))}}",
    '{{=CONCAT(IFERROR(IFNA(IF({C}>{c},{A},{B})/{B},"a"),{a}))}}',
]


def column(rng, usual):
    rare = rng.choice([[], [], OTHERS, OTHERS + WORDS, EXTREMES, ERRORS + OTHERS + WORDS])
    share = rng.choice([0.03, 0.03, 0.5])
    return [rng.choice(rare) if rare and rng.random() < share else usual() for _ in range(ROWS)]


def random_book(shape, rng):
    columns = {
        name: column(rng, lambda pool=pool: rng.choice(pool))
        for name, pool in (("A1", rng.choice([NUMBERS, WORDS])), ("B1", NUMBERS))
    }
    book = make_book(columns | {"C1": column(rng, lambda: rng.uniform(-1, 3))})
    span, symbol = rng.choice(SPANS), rng.choice(["=", "<>", "<", "<=", ">", ">="])
    parts = {name: span.format(name) for name in "ABC"} | {name.lower(): f"{name}1" for name in "ABC"}
    text = shape.format(op=symbol, **parts)
    formula, sheet = formula_at("E1", text.strip("{}")), book.sheets["Sheet1"]
    for row in range(1, ROWS + 1):
        cell = Address("Sheet1", row, 5)
        sheet.formulas[cell.position] = formula
        if text.startswith("{"):
            sheet.arrays[cell.position] = ArrayBlock(area(cell.cell), dynamic=False)
    return book


def outcome(calculation):
    """`repr` tells apart every two numbers, and 1 from TRUE."""
    assert not any(reason.startswith(INTERNAL_FAULT) for reason in calculation.unverified.values())
    return [repr(calculation.value(at(f"E{row}"))) for row in range(1, ROWS + 1)], set(calculation.unverified)


def use_numpy_from(monkeypatch, values):
    monkeypatch.setattr(work, "LONG", values)
    monkeypatch.setattr(work, "_VALUES_BEFORE_NUMPY", 0)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", SHAPES)
def test_numpy_agrees_with_the_plain_way_also_in_what_ifs(shape, seed, monkeypatch):
    rng = random.Random(f"{shape} {seed}")
    book = random_book(shape, rng)
    cell, value = f"{rng.choice('ABC')}{rng.randint(1, ROWS)}", rng.choice([*NUMBERS, *WORDS, True, CellError.NA])
    # A range that runs past the last row is then cut short, as a whole column is.
    monkeypatch.setattr(ranges, "_LARGE", ROWS)
    use_numpy_from(monkeypatch, 16)
    quick = calculate(book)
    quick_outcomes = outcome(quick), outcome(quick.what_if({at(cell): value}))
    use_numpy_from(monkeypatch, 10**9)
    monkeypatch.setattr(compiler, "shared_by_values", lambda code, *_: code)
    plain = outcome(calculate(book))
    put(book, cell, value)
    assert quick_outcomes == (plain, outcome(calculate(book)))


def filled_down(formula, rows, **columns):
    book = make_book(columns)
    shape = formula_at("E1", formula)
    book.sheets["Sheet1"].formulas.update({Address("Sheet1", row, 5).position: shape for row in range(1, rows + 1)})
    return book


@pytest.mark.parametrize(
    ("formula", "is_added"),
    [
        ("=SUMPRODUCT((A$1:A$600=A1)*B$1:B$600)", lambda keys, row, other: keys[other] == keys[row]),
        ('=SUMIF(A$1:A$600,"<="&A1,B$1:B$600)', lambda keys, row, other: keys[other] <= keys[row]),
        ('=SUMIF(A$1:A1,"<="&A1,B$1:B1)', lambda keys, row, other: other <= row and keys[other] <= keys[row]),
        ("=SUM(B1:B$600)", lambda keys, row, other: other >= row),
    ],
)
def test_a_hard_shape_adds_from_the_top_with_far_less_work(formula, is_added, monkeypatch):
    rng = random.Random(1)
    keys, amounts = [rng.randrange(600) for _ in range(600)], [rng.random() for _ in range(600)]
    book = filled_down(formula, 600, A1=keys, B1=amounts)
    plain_work = calculate(book).operations
    use_numpy_from(monkeypatch, 32)
    calculation = calculate(book)
    for row in range(0, 600, 7):
        added = [amount for other, amount in enumerate(amounts) if is_added(keys, row, other)]
        assert calculation.value(at(f"E{row + 1}")) == reduce(add, added)
    assert calculation.operations < plain_work / 2


def test_a_sum_reads_no_cell_that_its_criteria_leave_out(monkeypatch):
    """Each amount is 1 more than the largest of those with lower keys. That is no circular reference."""
    use_numpy_from(monkeypatch, 16)
    keys = random.Random(2).sample(range(100), 100)
    calculation = calculate(filled_down('=1+MAXIFS(E$1:E$100,A$1:A$100,"<"&A1)', 100, A1=keys))
    assert not calculation.cycles
    assert [calculation.value(at(f"E{row}")) for row in range(1, 101)] == [key + 1 for key in keys]


def test_if_keeps_its_texts_when_one_of_its_tests_is_an_error(monkeypatch):
    use_numpy_from(monkeypatch, 16)
    hours = [CellError.NA, *[1.0] * 9, *[2.0] * (ROWS - 10)]
    book = make_book({"A1": hours, "C1": '{=MATCH("peak",IF(A1:A90=2,"peak",0),0)}'})
    assert calculate(book).value(at("C1")) == 11
