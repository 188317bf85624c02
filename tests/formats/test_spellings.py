"""The quick ways to read and patch must agree with the general ones, however the XML is spelled."""

import re
from unittest.mock import patch
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings, strategies as st

from tests.support.books import read_parts, write_parts, write_rows
from workbook_engine.formats.opening import open_file
from workbook_engine.formats.xlsx import sheet_xml
from workbook_engine.formats.xlsx.markup import string_item, tree
from workbook_engine.formats.xlsx.patch import write_patched
from workbook_engine.formats.xlsx.patch_cells import SheetEdit, patch_rows
from workbook_engine.formats.xlsx.patch_formula_cells import patch_sheet
from workbook_engine.formats.xlsx.patch_spelling import Respelling
from workbook_engine.formats.xlsx.read_strings import read_strings
from workbook_engine.formula.a1 import cell_name
from workbook_engine.grid.address import position_of
from workbook_engine.grid.values import CellError

SHEET = "xl/worksheets/sheet1.xml"
CELLS = [
    "/>",
    *[' s="0"/>'] * 5,
    ' s="0"><v>1.5</v></c>',
    ' t="b"><v>0</v></c>',
    ' t="inlineStr"><is><t xml:space="preserve"> a&amp;\r\nb</t></is></c>',
    ' t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r></is></c>',
    ' t="inlineStr"><is><r><rPr><family val="2"/></rPr><t>a</t></r></is></c>',
    "><f>A1/2</f></c>",
    '><f>A1&gt;B2&amp;"&lt;/c&gt;"</f><v/></c>',
    ' s="0" t="str"><f ca="1">$A1</f><v></v></c>',
    ' t="e" vm="1"><f>1/0</f><v>#DIV/0!</v></c>',
    '><f t="shared" ref="A1:D4" si="0">E5</f><v>2</v></c>',
    '><f t="shared" si="0"/><v>3</v></c>',
    '><f ca="1">A1</f></c>',
    '><f aca="false">A1</f></c>',
    '><f t="array" ref="{cell}">A1</f></c>',
    ' t="str" cm="1"><f t="array" ref="{cell}" ca="1">A1</f><v>a</v></c>',
    '><f ca="1"/><v>4</v></c>',
    '><f t="shared" ca="1" si="0"/></c>',
    '><f si="0" t="shared" /><v>3</v></c>',
    '><f t="shared" si="0">E6</f></c>',
    '><f t="shared" ref="A1:D4" aca="1" si="0">E7</f></c>',
    '><f t="shared" si="1"></f></c>',
    ' t="n"><v>1e400</v></c>',
    ' s="0" t="s" />',
    ' s="0" cm="1" ph="1"><f>A1</f><v>5</v></c>',
    ' t="str" ><f>A1</f><v xml:space="preserve"> a</v></c>',
    ' t="inlineStr"><f>A1</f><is><t>a</t></is></c>',
]
STRINGS = [
    "<si><t>a</t></si>",
    '<si><t xml:space="preserve"> é_x000D_</t></si>',
    "<si><t></t></si>",
    "<si/>",
    "\n",
    "<si><t>a&amp;\r\nb</t></si>",
    '<si><r><t>a</t></r><r><t>b</t></r><rPh sb="0"><t>c</t></rPh></si>',
    "<si><t><![CDATA[<si><t>inner</t></si>]]></t></si>",
    "<!--<si><t>old</t></si>-->",
    "<extLst><si><t>nested</t></si></extLst>",
    '<plainTexts start="0" end="1"/>',
]
SPELLINGS = {
    "prefixed": lambda text: ElementTree.tostring(ElementTree.fromstring(text), "unicode"),
    "indented": lambda text: re.sub(r"(<(?:c|row|f|v|is)\b)", r"\n  \1", text),
    "single quotes": lambda text: re.sub(r'="([^"]*)"', r"='\1'", text),
    "reordered": lambda text: re.sub(r'<c( r="\w+")( s="0")', r"<c\2\1", text),
    "formulas reordered": lambda text: re.sub(r'<f( t="\w+")( [^>/]*"|)', r"<f\2\1", text),
    "commented": lambda text: text.replace("<sheetData>", '<sheetData><!--<row r="9"><c r="A9"><v>1</v></c></row>-->'),
}

places = st.tuples(st.integers(1, 4), st.integers(1, 4))
grids = st.dictionaries(places, st.sampled_from(CELLS))
texts = st.text(' a<&"\r\n\x01é', max_size=3) | st.just("_x0041_")
scalars = st.floats(allow_nan=False, allow_infinity=False) | st.booleans() | texts | st.just(CellError.NA)
changes = st.dictionaries(places.map(lambda place: position_of(*place)), scalars)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("spellings")


def read_grid(folder, grid, spell=str):
    rows = ""
    for row in sorted({row for row, _ in grid}):
        cells = "".join(
            f'<c r="{cell_name(*at)}"{grid[at]}'.format(cell=cell_name(*at)) for at in sorted(grid) if at[0] == row
        )
        rows += f'<row r="{row}" hidden="{row % 2}">{cells}</row>'
    parts = read_parts(write_rows(folder / "book.xlsx", rows))
    return open_file(write_parts(folder / "book.xlsx", parts | {SHEET: spell(parts[SHEET].decode())}))


def quick_edit(file, results):
    formulas = file.book.sheets["Sheet1"].formulas
    others = {at: value for at, value in results.items() if at not in formulas}
    return SheetEdit(others, formula_results=[results.get(at) for at in formulas])


def contents(file):
    sheet = file.book.sheets["Sheet1"]
    values = {at: (value, type(value)) for at, value in sheet.values.items()}
    return values, {at: formula.tree for at, formula in sheet.formulas.items()}, sheet.hidden_rows, sheet.arrays


@given(grids, st.sampled_from(list(SPELLINGS)))
def test_every_spelling_reads_alike(folder, grid, spelling):
    usual = read_grid(folder, grid)
    assert usual.sheet_xml["Sheet1"] == sheet_xml.as_written(usual.package.text(SHEET))
    assert contents(read_grid(folder, grid, SPELLINGS[spelling])) == contents(usual)


@given(st.lists(st.sampled_from(STRINGS), max_size=8))
def test_shared_strings_are_those_that_a_parser_finds(items):
    xml = f"<sst>{''.join(items)}</sst>"
    assert read_strings(xml) == [string_item(item) for item in tree(xml).findall("si")]


@pytest.mark.parametrize("rest", ["", "<si><t>\x01</t></si></sst>", "<si><t>a]]>b</t></si></sst>", "<si></sst>"])
def test_damaged_shared_strings_are_refused(rest):
    with pytest.raises(ElementTree.ParseError):
        read_strings(f"<sst><si><t>a</t></si>{rest}")


@given(grids, changes, st.sampled_from([1, 100, 10_000]))
def test_both_ways_of_patching_agree(folder, grid, results, chunk):
    file = read_grid(folder, grid)
    xml, edit, formulas = file.sheet_xml["Sheet1"], SheetEdit(results), file.book.sheets["Sheet1"].formulas
    with patch.object(sheet_xml, "_CHUNK", chunk):
        _, *quick = patch_sheet(xml, quick_edit(file, results), formulas, {})
    _, *general = patch_rows(xml, edit, {})
    assert "".join(quick) == "".join(general)


@settings(max_examples=40)
@given(st.permutations([(row, column) for row in (1, 2, 3) for column in (1, 2)]), st.data())
def test_each_result_goes_to_its_cell_in_a_file_out_of_order(folder, order, data):
    held = st.sampled_from(["<f>1</f>", '<f ca="1"/><v>0</v>', "<v>0</v>"])
    rows = ""
    for row in dict.fromkeys(row for row, _ in order):
        cells = "".join(f'<c r="{cell_name(*at)}">{data.draw(held)}</c>' for at in order if at[0] == row)
        rows += f'<row r="{row}">{cells}</row>'
    file = open_file(write_rows(folder / "book.xlsx", rows))
    results = {position_of(*at): float(position_of(*at)) for at in order}
    with patch.object(sheet_xml, "_CHUNK", 1):
        edits = {"Sheet1": quick_edit(file, results)}
        write_patched(file, edits, Respelling(file.book), folder / "copy.xlsx", calculate_on_load=False)
    assert open_file(folder / "copy.xlsx").book.sheets["Sheet1"].values == results


@given(grids, changes, st.sampled_from(list(SPELLINGS)))
def test_what_is_patched_reads_back(folder, grid, results, spelling):
    file = read_grid(folder, grid, SPELLINGS[spelling])
    edits = {"Sheet1": quick_edit(file, results)}
    write_patched(file, edits, Respelling(file.book), folder / "copy.xlsx", calculate_on_load=False)
    file.book.sheets["Sheet1"].values.update(results)
    assert contents(open_file(folder / "copy.xlsx")) == contents(file)
    namespaces = {
        each.tag.partition("}")[0] for each in ElementTree.fromstring(read_parts(folder / "copy.xlsx")[SHEET]).iter()
    }
    assert len(namespaces) == 1
