from struct import pack

import pytest

from tests.formats.binary.writing import XLSB, at, integer, outside_name, text_at
from workbook_engine.calc.calculation import calculate
from workbook_engine.formats.opening import read_workbook
from workbook_engine.formula.parser import parse
from workbook_engine.grid.address import Area
from workbook_engine.grid.look import Style
from workbook_engine.grid.values import CellError

record, text, cell = XLSB.record, XLSB.text, XLSB.cell
NO_TEXT = b"\xff" * 4


def test_values_of_every_type(tmp_path):
    code = bytes(2) + XLSB.code(integer(1))
    kinds = [(2, pack("<i", -1234 << 2 | 3)), (3, b"\x07"), (4, b"\1"), (6, text("né")), (7, pack("<I", 1))]
    kinds += [(62, b"\0" + text("rich")), (8, text("said") + code), (10, b"\0" + code), (11, b"\x2a" + code)]
    cells = b"".join(cell(f"A{row}", *kind) for row, kind in enumerate(kinds, 1)) + record(16, pack("<Id", 0, 2.5))
    strings = record(19, b"\0" + text("first")) + record(19, b"\0" + text("second")) + record(160)
    book = read_workbook(XLSB.write(tmp_path, cells, related={"sharedStrings": strings}))
    expected = [-12.34, CellError.DIV0, True, "né", "second", "rich", "said", False, CellError.NA, 2.5]
    assert list(book.sheets["One"].values.values()) == expected
    assert book.value(at("B9")) == 2.5


def test_an_array_constant_after_a_list_of_areas(tmp_path):
    area = b"\x26" + bytes(6) + b"\x25" + XLSB.area(0, 1, 0, 0)
    items = pack("<IIBd", 2, 2, 0, -1.5) + b"\1" + text("a", "H") + b"\2\1" + b"\4\x07\0\0\0"
    formula = XLSB.formula("C1", area + b"\x60" + bytes(14) + b"\x05", extra=pack("<I16x", 1) + items)
    assert text_at(read_workbook(XLSB.write(tmp_path, formula)), "C1") == '=A1:A2*{-1.5,"a";TRUE,#DIV/0!}'


def test_a_marked_array_is_dynamic(tmp_path):
    marked = XLSB.pointer("A1", "A1", before=record(49, pack("<I", 1))) + XLSB.array("A1:A1", integer(1))
    book = read_workbook(XLSB.write(tmp_path, marked + XLSB.pointer("B1", "B1") + XLSB.array("B1:B1", integer(1))))
    assert [block.dynamic for block in book.sheets["One"].arrays.values()] == [True, False]


def table(filtered=False):
    head = record(343, XLSB.extent("B2:C5") + pack("<4I32x", 0, 7, 1, 1) + NO_TEXT + text("Sales"))
    columns = b"".join(record(347, bytes(24) + NO_TEXT + text(name)) for name in ("Class", "kWh #"))
    return head + (record(165) if filtered else b"") + columns + record(344)


@pytest.mark.parametrize(
    ("rows", "columns", "expected"),
    [
        (0x00, 0, "Sales[]"),
        (0x00, 1, "Sales[Class]"),
        (0x01, 0, "Sales[#All]"),
        (0x06, 2, "Sales[[#Headers],[#Data],[Class]:[kWh '#]]"),
        (0x10, 1, "Sales[[#This Row],[Class]]"),
    ],
)
def test_structured_references(tmp_path, rows, columns, expected):
    formula = XLSB.formula("A1", b"\x18\x19" + pack("<HHIHH", 0, rows << 2 | columns, 7, 0, 1))
    book = read_workbook(XLSB.write(tmp_path, formula, table=table()))
    assert book.formula(at("A1")).tree == parse(expected)
    assert book.tables["sales"] == ("Sales", Area("Two b", 2, 2, 5, 3), ("Class", "kWh #"), 1, 1)


def test_rows_under_a_filter_with_criteria_are_filtered(tmp_path):
    hidden, area = XLSB.hidden_row(3) + XLSB.hidden_row(9), record(161, XLSB.extent("A1:B5"))
    book = read_workbook(XLSB.write(tmp_path, hidden + area + record(165), two=hidden, table=table(filtered=True)))
    assert [sheet.filtered_rows for sheet in book.sheets.values()] == [{3, 9}, {3}]
    in_a_custom_view = record(422) + area + record(165) + record(425)
    book = read_workbook(XLSB.write(tmp_path, hidden + area + in_a_custom_view, two=hidden, table=table()))
    assert [sheet.filtered_rows for sheet in book.sheets.values()] == [set(), set()]


def test_a_link_gives_its_cached_values(tmp_path):
    link = record(360, b"\0\0" + text("rates") + NO_TEXT) + record(359, pack("<I", 1) + text("Peak"))
    link += record(577, text("Top")) + record(585, pack("<IB4xHH", 9, 0x3A, 1, 2)) + record(586, bytes(7)) + record(587)
    link += record(363, bytes(5)) + record(366, pack("<I", 1))
    link += record(368, pack("<Id", 1, 4)) + record(368, pack("<Id", 2, 5)) + record(588)
    formula = XLSB.formula("A1", b"\x5a\0\0" + XLSB.place(1, 1) + outside_name(1, 1) + b"\x05")
    sources = record(355, text("externalLink")) + XLSB.spans((0, 0, 0), (0, -2, -2))
    book = read_workbook(XLSB.write(tmp_path, formula, sources, related={"externalLink": link}))
    assert (book.links[0].target, text_at(book, "A1")) == ("rates.bin", "=[1]Peak!B2*[1]!Top")
    assert calculate(book).value(at("A1")) == 20


def test_panes_heights_and_merges(tmp_path):
    sheet = record(151, pack("<dd12xB", 1, 2, 1)) + record(0, pack("<I4xHH5x", 4, 600, 0x2000))
    book = read_workbook(XLSB.write(tmp_path, sheet + record(176, XLSB.extent("A1:B2"))))
    look = book.appearance.look("One")
    assert (look.heading_rows, look.heading_columns, look.heights) == (2, 1, {5: 30})
    assert book.sheets["One"].merges == [Area("One", 1, 1, 2, 2)]


def test_settings_and_styles(tmp_path):
    settings = record(153, pack("<I8x", 1)) + record(157, pack("<IIIdIH", 0, 0, 7, 0.5, 1, 0x06))
    styles = record(44, pack("<H", 164) + text("0.0000"))
    styles += record(43, pack("<HHH6xB3x4B", 240, 2, 700, 5, 0, 0, 255, 255))
    styles += record(45, pack("<IB3x4B", 1, 5, 255, 255, 0, 255)) + record(46, pack("<xB9xB39x", 1, 6))
    styles += record(47, bytes(16)) + record(617) + record(47, pack("<HH7xBB3x", 0, 164, 2, 0x53)) + record(279)
    book = read_workbook(XLSB.write(tmp_path, XLSB.number("A1", 1), settings, related={"styles": styles}))
    assert (book.manual_calculation, book.iteration, book.date_1904) == (True, (7, 0.5), True)
    assert book.rounding_formats == {at("A1"): "0.0000"}
    font = {"colour": "#0000ff", "size": 12, "bold": True, "italic": True}
    cell_look = {"align": "right", "indent": 2, "wrap": True, "rule_above": True, "rule_below": "double"}
    assert book.appearance.look("One").styles[at("A1").position] == Style("0.0000", fill="#ffff00", **font, **cell_look)
