"""Files that Excel would repair, or fill with errors. The limits are Microsoft's, and the prefixes [MS-XLSX]'s."""

from xml.sax.saxutils import escape

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.books import edit_part, read_parts, write_book, write_rows
from tests.support.command import wbe as run
from workbook_engine.formula.file_spelling import as_stored
from workbook_engine.formula.parser import parse

SHEET = "xl/worksheets/sheet1.xml"


def raw(tmp_path, formula, stored="<v>2</v>", kind="", **options):
    cells = f'<c r="A1"><v>2</v></c><c r="B1"{kind}><f>{escape(formula)}</f>{stored}</c>'
    return write_rows(tmp_path / "book.xlsx", f'<row r="1">{cells}</row>', **options)


def errors(path):
    (file,) = wbe.check(path).files
    assert file.problem is None
    return [each for each in file.findings if each.severity == "error"]


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ('xlookup(1,A:A,B:B)&"IFS("', '_xlfn.XLOOKUP(1,A:A,B:B)&"IFS("'),
        ("SORT( _xlfn.UNIQUE(A1:A9))", "_xlfn._xlws.SORT( _xlfn.UNIQUE(A1:A9))"),
        ("LET(x,x+1,y,{1,2},x*y)+x", "_xlfn.LET(_xlpm.x,x+1,_xlpm.y,{1,2},_xlpm.x*_xlpm.y)+x"),
        ("LET(f,LAMBDA(n,n*2),f(3))", "_xlfn.LET(_xlpm.f,_xlfn.LAMBDA(_xlpm.n,_xlpm.n*2),_xlpm.f(3))"),
        ("@Data!A1:A9+@INDEX(A:A,2)", "_xlfn.SINGLE(Data!A1:A9)+_xlfn.SINGLE(INDEX(A:A,2))"),
        ("SUM(Data!A1#)", "SUM(_xlfn.ANCHORARRAY(Data!A1))"),
        ("Costs[@Amount]", "Costs[[#This Row],[Amount]]"),
        ("R1_Rates!A1+Rates1x!A1", "'R1_Rates'!A1+Rates1x!A1"),
        ("NETWORKDAYS.INTL(A1,A2)+IFERROR(STDEV(A:A),0)", "NETWORKDAYS.INTL(A1,A2)+IFERROR(STDEV(A:A),0)"),
    ],
)
def test_a_formula_as_a_file_spells_it(typed, stored):
    assert as_stored(typed).text == as_stored(stored).text == stored
    assert parse(typed) == parse(stored)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("A1" + "+0" * 4_100, "8,192 characters"),
        ("ABS(" * 66 + "A1" + ")" * 66, "64 levels"),
        (f'LEN("{"a" * 256}")*0+2', "255 characters"),
        ("IF(A1>0,A1,ROUND(A1))", "ROUND is given too few"),
        ("IF(A1>0,A1,SUMIFS(A1,A1,1,A1))", "in pairs"),
        ("ROUND(A1;0)", "semicolon"),
        ("SUM(A1", "brackets"),
        ("@A1", "with @"),
        ("LET(x,A1,x)", "LET without the prefix"),
        ("IFERROR(MAXIFS(A1,A1,2),0)", "MAXIFS without the prefix"),
    ],
    ids=lambda text: text[:20],
)
def test_a_formula_that_excel_cannot_read_is_an_error(tmp_path, formula, cause):
    (error,) = errors(raw(tmp_path, formula))
    assert error.cell == "B1" and cause in error.message


@pytest.mark.parametrize(
    "formula",
    ["A1" + "+0" * 4_000, "ABS(" * 64 + "A1" + ")" * 64, f'LEN("{"a" * 255}")*0+2', "_xlfn.SINGLE(A1)"],
    ids=lambda text: text[:20],
)
def test_a_formula_within_the_limits_passes(tmp_path, formula):
    assert errors(raw(tmp_path, formula)) == []


@pytest.mark.parametrize(
    ("part", "old", "new", "cause"),
    [
        (SHEET, "</sheetData>", '<row r="1"/></sheetData>', "Row 1 comes after row 2"),
        (SHEET, 'r="A1"', 'r="C1"', "comes after a later one"),
        (
            SHEET,
            "</sheetData>",
            '</sheetData><mergeCells><mergeCell ref="E1:F2"/><mergeCell ref="D2:E3"/></mergeCells>',
            "overlap",
        ),
        (
            SHEET,
            "</sheetData>",
            '</sheetData><mergeCells><mergeCell ref="D1:E1"/><mergeCell ref="F1:F9"/><mergeCell ref="D2:E2"/>'
            '<mergeCell ref="G2:H2"/><mergeCell ref="E8:G8"/></mergeCells>',
            "F1:F9 and E8:G8 overlap",
        ),
        ("xl/workbook.xml", '"Sheet1"', f'"{"x" * 32}"', "32 characters"),
        ("xl/workbook.xml", '"Sheet1"', '"2013/14"', "does not allow the /"),
        ("xl/workbook.xml", '"Other"', '"RATE"', "defined twice"),
        ("xl/workbook.xml", ">2<", ">STDEV.S(1,2)<", "defined name Other"),
    ],
)
def test_a_file_that_excel_would_repair_is_an_error(tmp_path, part, old, new, cause):
    path = write_book(tmp_path / "book.xlsx", {"A1": 1, "B1": 2, "A2": 3}, names={"Rate": "=1", "Other": "=2"})
    assert errors(path) == []
    (error,) = errors(edit_part(path, part, old, new))
    assert cause in error.message


def test_a_spill_into_merged_cells_is_blocked(tmp_path):
    path = write_book(tmp_path / "book.xlsx", {"A1:A3": ("=SEQUENCE(3)", 1)})
    edit_part(path, SHEET, "</sheetData>", '</sheetData><mergeCells><mergeCell ref="A3:B3"/></mergeCells>')
    assert "A3:B3 is merged" in errors(path)[0].message
    assert wbe.values(path, "A1")["A1"].value is wbe.CellError.SPILL


def test_recalc_adds_the_prefixes_and_says_so(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([2, "=XLOOKUP(2,A1,A1)", '=IFERROR(MAXIFS(A1,A1,"<3"),0)', "=Spread"])
    book.defined_names["Spread"] = openpyxl.workbook.defined_name.DefinedName("Spread", attr_text="STDEV.P(1,3)")
    book.save(tmp_path / "typed.xlsx")
    said = run("recalc", tmp_path / "typed.xlsx", "-o", tmp_path / "fresh.xlsx").stderr
    assert "Sheet!B1, Sheet!C1, Spread" in said
    assert b'<f>IFERROR(_xlfn.MAXIFS(A1,A1,"&lt;3"),0)</f><v>2</v>' in read_parts(tmp_path / "fresh.xlsx")[SHEET]
    assert wbe.check(tmp_path / "fresh.xlsx", strict=True)


def test_a_name_error_that_excel_stored_is_neither_stale_nor_overwritten(tmp_path):
    path = raw(tmp_path, "MAXIFS(A1,A1,2)", "<v>#NAME?</v>", ' t="e"')
    assert [each.kind for each in errors(path)] == ["missing_prefix"]
    assert read_parts(wbe.recalc(path, tmp_path / "fresh.xlsx").output)[SHEET] == read_parts(path)[SHEET]


def build(tmp_path, formula, sheet="Rates"):
    def declare(inputs):
        first = wbe.Schedule("s", "Rates", [wbe.Input("a", "A")], sheet=sheet)
        return wbe.Model([first, wbe.Schedule("t", "Result", [wbe.Line("b", "B", formula)])])

    template = wbe.Template("small", declare)
    return wbe.check(wbe.build(template, tmp_path / "out.xlsx", set={"s.a": 2}).output, template=template).files[0]


@pytest.mark.parametrize("formula", ["=IF(s.a>0,s.a,ROUND(s.a))", "=IF(s.a>0,s.a,RUOND(s.a,2))"])
def test_the_build_refuses_a_fault_in_a_branch_that_is_not_taken(tmp_path, formula):
    with pytest.raises(wbe.TemplateError, match=r"t\.b .*: R"):
        build(tmp_path, formula)


@pytest.mark.parametrize(
    ("formula", "sheet"),
    [("=s.a*2", "R1_Rates"), ("=@s.a", "Rates"), ('=IF(s.a>0,"",s.a)', "Rates"), ("=IFNA(s.a,0)", "C2x")],
)
def test_the_build_writes_what_excel_can_read(tmp_path, formula, sheet):
    file = build(tmp_path, formula, sheet)
    assert (file.findings, file.verified) == ((), file.formulas)
