import pytest

from tests.support.books import edit_part, load_book, read_parts, write_book, write_parts, write_rows
from workbook_engine.formats.opening import read_workbook
from workbook_engine.grid.address import Address, Area
from workbook_engine.grid.values import CellError
from workbook_engine.grid.workbook import ArrayBlock, DataTable, Iteration, Table

SHEET, WORKBOOK, RELATIONSHIPS = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
A1 = Address("Sheet1", 1, 1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def formulas(book):
    return {cell.cell: formula.text(cell.row, cell.column) for cell, formula in book.formula_cells()}


def add_part(path, kind, name, content):
    relationship = f'<Relationship Id="{kind}" Type="{TYPES}/{kind}" Target="{name}"/>'
    edit_part(path, RELATIONSHIPS, "</Relationships>", f"{relationship}</Relationships>")
    write_parts(path, read_parts(path) | {f"xl/{name}": content})


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("><v>1.5E-3</v>", 0.0015),
        (' t="n"><v> 7 </v>', 7.0),
        ("><v>NaN</v>", CellError.NUM),
        (' t="b"><v>1</v>', True),
        (' t="b"><v>false</v>', False),
        (' t="e"><v>#DIV/0!</v>', CellError.DIV0),
        (' t="str"><f>B1</f><v>a &amp;lt; &#233;_x000D__x005F_x0041_</v>', "a &lt; é\r_x0041_"),
        (' t="str"><f>B1</f><v>_xD83D__xDE00_</v>', "\U0001f600"),
        (' t="str"><f>B1</f><v xml:space="preserve"> a </v>', " a "),
        (' t="str"><f>B1</f><v></v>', ""),
        (' t="str"><f>B1</f>', None),
        ("><f>B1</f><v/>", None),
        ("><f>B1</f><v></v>", None),
        (' t="inlineStr"><is><t>12</t></is>', "12"),
        (' t="inlineStr"><is><r><rPr><b/></rPr><t>a</t></r><r><t>&lt;b</t></r><rPh><t>c</t></rPh></is>', "a<b"),
        (' t="inlineStr"><is><t><![CDATA[</c>]]></t></is>', "</c>"),
        (' t="d"><v>2024-01-01T12:00:00Z</v>', 45292.5),
        (' t="d"><v>1900-01-01</v>', 1.0),
        (' t="d"><v>1900-03-01</v>', 61.0),
        (' t="d"><v>06:00:00.000</v>', 0.25),
    ],
)
def test_values(path, cell, value):
    found = read_workbook(write_rows(path, f'<row r="1"><c r="A1"{cell}</c></row>')).value(A1)
    assert (found, type(found)) == (value, type(value))


def test_shared_strings_plain_and_rich(tmp_path):
    def prepare(book):
        book.worksheets()[0].write_rich_string("A2", "net ", book.add_format({"bold": True}), "cost")

    book = load_book(tmp_path, {"A1": " O&M\x01"}, prepare=prepare)
    assert list(book.sheets["Sheet1"].values.values()) == [" O&M\x01", "net cost"]


def test_cells_and_rows_with_no_address_follow_the_one_before(path):
    rows = '<row><c/><c><v>1</v></c></row><row r="5"><c r="C5"/><c><v>2</v></c></row><row><c><v>3</v></c></row>'
    values = read_workbook(write_rows(path, rows)).sheets["Sheet1"].values
    assert {Address.at("", at).cell: value for at, value in values.items()} == {"B1": 1, "D5": 2, "A6": 3}


def test_shared_formulas(path):
    rows = (
        '<row r="1"><c r="A1"><f t="shared" si="0"/></c><c r="B1"><f t="shared" ref="A1:B2" si="0">D1&lt;$E1</f></c>'
        '</row><row r="2"><c r="A2"><f t="shared" si="0"></f></c><c r="B2"><f t="shared" si="9"/></c></row>'
    )
    book = read_workbook(write_rows(path, rows))
    assert formulas(book) == {"A1": "=C1<$E1", "B1": "=D1<$E1", "A2": "=C2<$E2", "B2": "="}
    assert "shared formula" in book.formula(Address("Sheet1", 2, 2)).problem


def test_a_formula_that_cannot_be_parsed_costs_only_its_cell(tmp_path):
    book = load_book(tmp_path, {"A1": ("=1+*2", 5), "A2": "=A1"})
    assert [formula.tree is None for _, formula in book.formula_cells()] == [True, False]
    assert book.value(A1) == 5


def test_array_formulas_stand_in_their_first_cell(path):
    write_book(path, {"A1:A2": "{=C1:C2}", "B1:B2": "=C1:C2"})
    book = read_workbook(edit_part(path, SHEET, '<c r="B2">', '<c r="B2"><f ca="1"/>'))
    assert list(formulas(book)) == ["A1", "B1"]
    blocks = [ArrayBlock(Area("Sheet1", 1, 1, 2, 1), False), ArrayBlock(Area("Sheet1", 1, 2, 2, 2), True)]
    assert list(book.sheets["Sheet1"].arrays.values()) == blocks


@pytest.mark.parametrize(
    ("options", "inputs", "text"),
    [
        ('dtr="1" r1="A1"', (A1, None), "=TABLE($A$1,)"),
        ('dtr="0" r1="A1"', (None, A1), "=TABLE(,$A$1)"),
        ('dt2D="1" dtr="1" r1="A1" r2="A2"', (A1, Address("Sheet1", 2, 1)), "=TABLE($A$1,$A$2)"),
    ],
)
def test_data_tables(path, options, inputs, text):
    rows = f'<row r="4"><c r="B4"><f t="dataTable" ref="B4:C5" {options}/><v>1</v></c></row>'
    book = read_workbook(write_rows(path, rows))
    assert list(book.sheets["Sheet1"].data_tables.values()) == [DataTable(Area("Sheet1", 4, 2, 5, 3), *inputs)]
    assert formulas(book) == {"B4": text}


def test_a_data_table_that_lost_its_input_gives_an_error(path):
    rows = '<row r="4"><c r="B4"><f t="dataTable" ref="B4:C5" del1="1" r1="A1"/></c></row>'
    assert formulas(read_workbook(write_rows(path, rows))) == {"B4": "=#REF!"}


def test_names_count_chart_sheets_among_the_tabs(path):
    def prepare(book):
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Sheet1!$A$1:$A$2"})
        book.add_chartsheet("Chart").set_chart(chart)
        book.add_worksheet("O&M").very_hidden()
        book.define_name("'O&M'!Rate", "=2")

    book = read_workbook(write_book(path, {"A1": 1}, names={"Rate": "=1"}, prepare=prepare))
    assert {name: sheet.hidden for name, sheet in book.sheets.items()} == {"Sheet1": False, "O&M": True}
    assert [book.find_name("RATE", sheet).formula.source for sheet in book.sheets] == ["1", "2"]


def test_a_hidden_column_is_found_among_hundreds_that_have_a_width(tmp_path):
    def prepare(book):
        for column in range(300):
            book.worksheets()[0].set_column(column, column, 10 + column % 7, None, {"hidden": column == 200})

    assert load_book(tmp_path, {"A1": "x"}, prepare=prepare).sheets["Sheet1"].hidden_columns == {201}


def test_tables_and_hidden_lines(tmp_path):
    def prepare(book):
        sheet = book.worksheets()[0]
        columns = [{"header": "Unit\nprice"}, {"header": "Qty"}]
        sheet.add_table("E1:F4", {"name": "Sales", "total_row": True, "columns": columns})
        sheet.autofilter("A1:A3")
        sheet.filter_column("A", "x > 1")
        sheet.set_column("B:C", None, None, {"hidden": True})
        for row in (1, 8):
            sheet.set_row(row, None, None, {"hidden": True})

    book = load_book(tmp_path, {"A1": "x"}, prepare=prepare)
    sheet = book.sheets["Sheet1"]
    assert book.tables == {"sales": Table("Sales", Area("Sheet1", 1, 5, 4, 6), ("Unit\nprice", "Qty"), 1, 1)}
    assert (sheet.hidden_rows, sheet.filtered_rows, sheet.hidden_columns) == ({2, 9}, {2, 9}, {2, 3})


def test_calculation_settings(path):
    def prepare(book):
        book.worksheets()[0].write("A2", 1, book.add_format({"num_format": "0.000"}))
        book.worksheets()[0].write("A3", 1, book.add_format({"num_format": 9}))

    usual = read_workbook(write_book(path, {"A1": 1}, prepare=prepare))
    assert (usual.date_1904, usual.manual_calculation, usual.iteration) == (False, False, None)
    assert not usual.rounding_formats
    edit_part(path, WORKBOOK, "<calcPr", '<calcPr calcMode="manual" iterate="true" iterateCount="7" fullPrecision="0"')
    book = read_workbook(edit_part(path, WORKBOOK, "<workbookPr", '<workbookPr date1904="1"'))
    assert (book.date_1904, book.manual_calculation, book.iteration) == (True, True, Iteration(7, 0.001))
    assert {cell.cell: code for cell, code in book.rounding_formats.items()} == {"A2": "0.000", "A3": "0%"}


def test_links_are_known_by_their_cached_values(path):
    link = f"""<externalLink xmlns:r="{TYPES}"><externalBook r:id="a">
        <sheetNames><sheetName val="Unused"/><sheetName val="Rates"/></sheetNames>
        <definedNames><definedName name="Tax" refersTo="='Rates'!$A$1"/></definedNames>
        <sheetDataSet><sheetData sheetId="0"/><sheetData sheetId="1"><row r="1">
        <cell r="A1"><v>0.21</v></cell><cell r="B1" t="str"><v>x</v></cell></row></sheetData></sheetDataSet>
        </externalBook></externalLink>"""
    add_part(write_book(path, {"A1": "=[2]Rates!A1"}), "externalLink", "link.xml", link)
    target = '<Relationships><Relationship Id="a" Target="last%20year.xlsx" TargetMode="External"/></Relationships>'
    write_parts(path, read_parts(path) | {"xl/_rels/link.xml.rels": target})
    references = '<externalReference r:id="lost"/><externalReference r:id="externalLink"/>'
    edit_part(path, WORKBOOK, "</sheets>", f"</sheets><externalReferences>{references}</externalReferences>")
    lost, found = read_workbook(path).links
    assert (lost.book.sheets, found.target, list(found.book.sheets)) == ({}, "last year.xlsx", ["Rates"])
    assert list(found.book.sheets["Rates"].values.values()) == [0.21, "x"]
    assert found.book.find_name("tax").formula.text(1, 1) == "=Rates!$A$1"


def test_a_spill_error_is_found_behind_its_stand_in(path):
    write_rows(path, '<row r="1"><c r="A1" t="e" vm="1"><f>B1</f><v>#VALUE!</v></c></row>')
    metadata = """<metadata><metadataTypes><metadataType name="XLDAPR"/><metadataType name="XLRICHVALUE"/>
        </metadataTypes><futureMetadata name="XLRICHVALUE"><bk><extLst><ext><rvb i="0"/></ext></extLst></bk>
        </futureMetadata><valueMetadata><bk><rc t="2" v="0"/></bk></valueMetadata></metadata>"""
    add_part(path, "sheetMetadata", "metadata.xml", metadata)
    add_part(path, "rdRichValue", "values.xml", '<rvData><rv s="0"><v>0</v><v>8</v></rv></rvData>')
    add_part(path, "rdRichValueStructure", "kinds.xml", '<all><s><k n="colOffset"/><k n="errorType"/></s></all>')
    assert read_workbook(path).value(A1) is CellError.SPILL


def test_macros_are_noticed(path):
    add_part(write_book(path, {"A1": 1}), "vbaProject", "vbaProject.bin", b"\0")
    assert read_workbook(path).has_macros


def test_a_file_from_excel_for_mac_is_noticed(path):
    assert not read_workbook(write_book(path, {"A1": 1})).from_mac
    assert read_workbook(edit_part(path, "docProps/app.xml", "Microsoft Excel", "Microsoft Macintosh Excel")).from_mac


@pytest.mark.parametrize(("code", "day_first"), [("_-* #,##0.00_-", True), ("_(* #,##0.00_)", False)])
def test_the_accounting_format_gives_the_order_of_dates(path, code, day_first):
    formats = f'<numFmts><numFmt numFmtId="43" formatCode="{code}"/></numFmts><fonts'
    book = read_workbook(edit_part(write_book(path, {"A1": 1}), "xl/styles.xml", "<fonts", formats))
    assert book.day_first is day_first


def test_strict_files(path):
    parts = read_parts(write_book(path, {"A1": "text"}))
    for old, new in [
        (TYPES.encode(), b"http://purl.oclc.org/ooxml/officeDocument/relationships"),
        (b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"),
    ]:
        parts = {name: content.replace(old, new) for name, content in parts.items()}
    assert read_workbook(write_parts(path, parts)).value(A1) == "text"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-8-sig", "iso-8859-1"])
def test_other_encodings(path, encoding):
    declared = encoding.removesuffix("-sig").removesuffix("-be")
    parts = read_parts(write_book(path, {"A1": "é"}))
    parts = {
        name: content.decode().replace("UTF-8", declared).encode(encoding, "replace") for name, content in parts.items()
    }
    assert read_workbook(write_parts(path, parts)).value(A1) == "é"


@pytest.mark.parametrize(
    ("target", "name"), [("/My%20Data/a.xml", "my data/A.xml"), ("..\\b.xml", "b.xml"), ("./c.xml", "xl\\c.xml")]
)
def test_odd_part_names(path, target, name):
    parts = read_parts(edit_part(write_book(path, {"A1": 4}), RELATIONSHIPS, "worksheets/sheet1.xml", target))
    parts[name] = parts.pop(SHEET)
    assert read_workbook(write_parts(path, parts)).value(A1) == 4
