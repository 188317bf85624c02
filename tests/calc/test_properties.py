"""Shortcuts agree with the plain way, and no formula gets an exception out of the evaluator."""

import random
from functools import reduce
from operator import add, gt, lt

import pytest

from tests.support.evaluate import at, formula_at, make_book, put
from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.compiler import compiler
from workbook_engine.calc.core.evaluation import INTERNAL_FAULT
from workbook_engine.calc.functions.registry import all_functions
from workbook_engine.calc.indexes.criterion import Criterion
from workbook_engine.grid.address import Address
from workbook_engine.grid.values import CellError

ROWS = 80
CONSTANTS = [0.0, 1.0, 2.0, 3.0, 0.1, -7.5, "a", "A", "b", "2", "", True, None]
# Written for row 1. {x} and {y} are earlier columns, so that there is no loop.
SHAPES = [
    "={x}1+{y}$2*$A1",
    "=SUM({x}$1:{x}1)",
    "=MAX({x}1:{x}$80)-MIN({x}:{x})",
    "=COUNT({x}$1:{y}1)+COUNTA({y}:{y})",
    "=IFERROR({x}1/SUM({y}$1:{y}$80),{y}2)",
    "=IF({x}1>1,{y}1,{x}$3)",
    "=IFERROR(MATCH({x}1,{y}$1:{y}$80,0),-1)",
    "=IFERROR(VLOOKUP($A1,$A$1:$B$80,2,FALSE),0)",
    "=SUMIF({x}:{x},{x}1,{y}:{y})",
    '=SUMIFS({y}$1:{y}$80,{x}$1:{x}$80,"<="&ROW()/20,$A$1:$A$80,"<>b")',
    '=COUNTIFS({x}$1:{x}1,{x}1,{y}$1:{y}1,">0")',
    "=SUMPRODUCT(({x}$1:{x}$80=$A1)*1,{y}$1:{y}$80)",
    "=SUM(OFFSET($A$1,COUNT({x}1:{x}3),1,2))",
    '=INDIRECT("{x}"&COUNT({y}1:{y}4)+1)',
    '=INDEX(INDIRECT("{x}1:{y}"&LEN($A1)+2),2,1)&INDIRECT("Before")&INDIRECT("RC1",FALSE)',
    "=ABS({x}$1:{x}$80)",
    "=SUM($A$1:$A$80,ROW())+SUM(Before)",
    "=SUM({x}1:{x}$80)+COUNTA({y}1:{y}$80)+SUBTOTAL(9,{y}$1:{y}1)",
    "=SUMIF({x}1:{x}$80,{x}1,{y}1:{y}$80)",
    "=SUM($B$1:INDEX($B$1:$B$80,COUNT({x}1:{x}9)+1))",
]


def random_book(rng):
    book = make_book({column + "1": rng.choices(CONSTANTS, k=ROWS) for column in "AB"}, {"Before": "Sheet1!$A1"})
    for number, column in enumerate("CDEFGH", 2):
        x, y = rng.choices("ABCDEFG"[:number], k=2)
        formula = formula_at(f"{column}1", rng.choice(SHAPES).format(x=x, y=y))
        rows = rng.choice([range(1, ROWS + 1), range(ROWS, 0, -1)])
        book.sheets["Sheet1"].formulas.update({at(f"{column}{row}").position: formula for row in rows})
    put(book, "J1", '#=OFFSET(C1,0,0,COUNT(A1:A6)+1)&""')
    put(book, "K1", ["=COUNTA(J:J)", "=J5"])
    return book


def everything(calculation):
    cells = [Address("Sheet1", row, column) for row in range(1, ROWS + 3) for column in range(1, 12)]
    return {cell: (value := calculation.value(cell), type(value)) for cell in cells}


@pytest.mark.parametrize("seed", range(12))
def test_what_if_agrees_with_a_full_calculation(seed):
    rng = random.Random(seed)
    calculation, edited = calculate(random_book(rng)), random_book(random.Random(seed))
    sheet = edited.sheets["Sheet1"]
    for _ in range(3):
        cell = at(f"{rng.choice('AABBCDE')}{rng.choice([1, 2, 3, 5, 40, ROWS, ROWS + 1])}")
        sheet.values.pop(cell.position, None)
        sheet.formulas.pop(cell.position, None)
        content = "=$A$4&$B$4" if cell.column > 2 and rng.random() < 0.5 else rng.choice(CONSTANTS)
        put(edited, cell.cell, content)
        before = everything(calculation)
        calculation = calculation.what_if({cell: edited.formula(cell) or content})
        after = everything(calculate(edited))
        assert everything(calculation) == after
        assert calculation.changed.keys() == {each for each in after if after[each] != before[each]}


@pytest.mark.parametrize("seed", range(12))
def test_cells_that_share_results_and_indexes_get_what_each_would_alone(seed, monkeypatch):
    book = random_book(random.Random(seed))
    together = calculate(book)
    monkeypatch.setattr(compiler, "variation", lambda variables, tree: None)
    alone = calculate(book)
    for cell, formula in list(book.formula_cells())[:-3:3]:
        alone.scenario.cells.cache.clear()
        value = alone.evaluate(formula.tree, cell)
        assert together.value(cell) == (0.0 if value is None else value), formula.text(cell.row, cell.column)


@pytest.mark.parametrize("seed", range(10))
def test_indexed_criteria_and_running_totals_agree_with_a_plain_scan(seed):
    rng = random.Random(seed)
    first, second = rng.choices(CONSTANTS, k=300), rng.choices([1.0, 2.0, 3.0, 2.5, "x"], k=300)
    amounts = [rng.random() for _ in first]
    wanted = [2.0, "a", "<>a", ">0", ">=1", "<3", "<=2.5", "*", "", "=", "<>", True]
    cases = [(rng.choice(wanted), rng.choice(wanted), rng.choice([10, 150, 300, 300])) for _ in range(60)]
    formulas = [
        [f"=SUMIFS(C1:C{end},A1:A{end},E{row},B1:B{end},F{row})", f"=SUM(C1:C{end})"]
        for row, (_, _, end) in enumerate(cases, 1)
    ]
    book = make_book({"A1": first, "B1": second, "C1": amounts, "G1": formulas})
    for row, case in enumerate(cases, 1):
        book.sheets["Sheet1"].values.update({at(f"E{row}").position: case[0], at(f"F{row}").position: case[1]})
    calculation = calculate(book)
    for row, (one, other, end) in enumerate(cases, 1):
        meets_one, meets_other = Criterion.read(one).test(), Criterion.read(other).test()
        chosen = [amounts[index] for index in range(end) if meets_one(first[index]) and meets_other(second[index])]
        assert calculation.value(at(f"G{row}")) == reduce(add, chosen, 0.0)
        assert calculation.value(at(f"H{row}")) == reduce(add, amounts[:end])


@pytest.mark.parametrize("rows", ["1:{row}", "{row}:200", "1:200"])
@pytest.mark.parametrize("in_order", [0, 120, 200])
def test_ranges_that_grow_or_shrink_agree_with_a_plain_scan(rows, in_order):
    rng = random.Random(in_order)
    keys = [float(rng.randrange(60)) for _ in range(200)]
    keys[:in_order] = sorted(keys[:in_order])
    amounts, groups = [rng.random() for _ in keys], rng.choices("aab", k=200)
    formulas, expected = [], []
    for row in range(1, 201):
        top, bottom = map(int, rows.format(row=row).split(":"))
        a, b, c = (f"{column}{top}:{column}{bottom}" for column in "ABC")
        inside, key = range(top - 1, bottom), keys[rng.randrange(200)]
        formulas.append([f"=SUM({b})", f"=SUBTOTAL(9,{b})", f'=SUMIF({a},"<={key}",{b})'])
        formulas[-1] += [f'=SUMIFS({b},{a},">{key}",{c},"<>b")', f'=SUMIFS({b},{c},"a",{a},"<{key}")']
        chosen = [inside, inside, [i for i in inside if keys[i] <= key]]
        chosen += [[i for i in inside if order(keys[i], key) and groups[i] == "a"] for order in (gt, lt)]
        expected.append([reduce(add, [amounts[i] for i in each], 0.0) for each in chosen])
    calculation = calculate(make_book({"A1": keys, "B1": amounts, "C1": groups, "E1": formulas}))
    assert [[calculation.value(at(f"{column}{row}")) for column in "EFGHI"] for row in range(1, 201)] == expected


@pytest.mark.parametrize("seed", range(5))
def test_indexed_lookups_agree_with_a_plain_scan(seed):
    rng = random.Random(seed)
    line = [float(70 - index + rng.randrange(9)) for index in range(60)]
    cases = [(rng.randrange(160) / 2, rng.choice([30, 45, 60])) for _ in range(40)]
    modes = [(-1, 1), (1, 1), (-1, -1), (1, -1)]
    formulas = [
        [f"=MATCH({x},A1:A{end},-1)", *(f"=XMATCH({x},A1:A{end},{side},{way})" for side, way in modes)]
        for x, end in cases
    ]
    calculation = calculate(make_book({"A1": line, "C1": formulas}))
    for row, (x, end) in enumerate(cases, 1):
        expected = [next((i + (line[i] == x) for i in range(end) if line[i] <= x), end) or CellError.NA]
        for side, way in modes:
            near = [i + 1 for i in range(end)[::way] if side * line[i] >= side * x]
            expected.append(min(near, key=lambda place, side=side: side * line[place - 1], default=CellError.NA))
        assert [calculation.value(at(f"{column}{row}")) for column in "CDEFG"] == expected


@pytest.mark.parametrize("seed", range(5))
def test_dependents_are_the_inverse_of_precedents(seed):
    rng = random.Random(seed)
    calculation = calculate(book := random_book(rng))
    precedents = {cell: calculation.precedents(cell) for cell, _ in book.formula_cells()}
    for cell in rng.sample([Address("Sheet1", row, column) for row in range(1, 99) for column in range(1, 9)], 30):
        readers = sorted(reader for reader, areas in precedents.items() if any(area.holds(cell) for area in areas))
        assert calculation.dependents(cell) == readers


ARGUMENTS = [
    *["0", "1", "2", "-1", "2.5", "1E300", '""', '"a"', '"A1"', "TRUE", "#N/A", "", "A1", "A9", "A1:A3", "A1:B3"],
    *["A1:B1", "(A1,B2)", "Sheet1:Other!A1", "{1,2}", '{1;"a"}', "LAMBDA(x,x)", "LAMBDA(x,y,x)", "OFFSET(A1,{0,1},0)"],
]
DATA = {"A1": [[1, "a"], [2, True], [3, "=1/0"]], "Other!A1": 1}


def assert_sound(formulas):
    book = make_book(DATA)
    for number, text in enumerate(formulas):
        put(book, f"M{number * 4 + 1}", "#" * (number % 2) + text)
    calculation = calculate(book)
    faults = {book.formula(calculation.first_cell(cell)).source: why for cell, why in calculation.unverified.items()}
    assert {text: why for text, why in faults.items() if why.startswith(INTERNAL_FAULT)} == {}
    for value in calculation.results("Sheet1").values():
        assert value is None or type(value) in (str, bool, CellError) or (type(value) is float and value - value == 0)


def test_no_arguments_make_a_core_function_fail():
    rng = random.Random(1)
    lookups = {"Logical", "Information", "Lookup and reference", "Database"}
    totals = ("SUM", "COUNT", "AVERAGE", "MIN", "MAX", "SUBTOTAL", "AGGREGATE")
    core = [each for each in all_functions() if each.category in lookups or each.name.startswith(totals)]
    core = [each for each in core if not each.borrowed]
    assert len(core) > 70
    counts = [(each.name, rng.randint(each.least, min(each.most, each.least + 3))) for each in core * 25]
    rng.shuffle(counts)
    assert_sound([f"={name}({','.join(rng.choices(ARGUMENTS, k=count))})" for name, count in counts])


def test_a_damaged_formula_costs_only_its_own_cell():
    rng = random.Random(2)
    damaged = []
    for shape in SHAPES * 120:
        text = list(shape.format(x="A", y="B"))
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(1, len(text))
            text[place : place + rng.randint(0, 2)] = rng.choice([*'(),:"#@% -^&{};![]$', ""])
        damaged.append("".join(text))
    rng.shuffle(damaged)
    assert_sound(damaged)


def test_each_cell_that_shares_an_indirect_depends_on_what_it_reached():
    book = make_book({"A1": ["F1", "F2"], "F1": [10, 20]})
    formula, cells = formula_at("B1", "=INDIRECT($A1)*COLUMN()"), ["B1", "C1", "D1", "B2", "C2", "D2"]
    book.sheets["Sheet1"].formulas.update({at(cell).position: formula for cell in cells})
    calculation = calculate(book)
    assert calculation.dependents(at("F2")) == [at("B2"), at("C2"), at("D2")]
    changed = calculation.what_if({at("F1"): 1.0})
    assert [changed.value(at(cell)) for cell in cells] == [2, 3, 4, 40, 60, 80]


def test_a_sum_that_is_asked_for_again_tells_true_from_one():
    book = make_book({"A1": [1, True, 1], "B1": [5, 7, 9], "C1": [f"=SUMIF(A$1:A$3,A{row},B$1:B$3)" for row in "123"]})
    assert [calculate(book).value(at(f"C{row}")) for row in "123"] == [14, 7, 14]
