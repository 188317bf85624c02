import openpyxl
import pytest

import workbook_engine as wbe
from workbook_engine import (
    Chart,
    Column,
    Headline,
    Input,
    Line,
    Model,
    Month,
    Note,
    Opening,
    Proof,
    Schedule,
    Table,
    Total,
)

MONTHS = Month(2020, 1).through(Month(2020, 3))
SALES = Input("sales", "Sales", total=True, cells={str(month): Input(default=month.month) for month in MONTHS})


@pytest.fixture
def build(tmp_path):
    def build(*lines, columns=(), others=(), proofs=(), settings=None, **model):
        schedules = [Schedule("s", "Sample", lines, columns=columns, proofs=proofs, sheet="S"), *others]
        template = wbe.Template("sample", lambda inputs: Model(schedules, **model))
        path = wbe.build(
            template, tmp_path / "book.xlsx", set=settings or {"meta.company": "Example"}, force=True
        ).output
        return Built(path, template)

    return build


class Built:
    def __init__(self, path, template):
        self.figures, self.book = wbe.values(path, template=template), openpyxl.load_workbook(path)

    def __getitem__(self, key):
        return self.figures[key].value

    def cell(self, key):
        return self.book[self.figures[key].sheet][self.figures[key].cell]

    def row(self, key):
        return [cell.value for cell in self.cell(key).parent[self.cell(key).row] if cell.value is not None]


def test_previous_columns_running_sums_and_totals(build):
    built = build(
        SALES,
        Line("balance", "Balance", "=balance[-1] + sales", opening=Input(default=10)),
        Line("to_date", "To date", "=SUM(sales[:0])"),
        Line("share", "Share", "=sales / SUM(sales[:])", total="=AVERAGE(share[:])"),
        columns=[Opening(), *MONTHS, Total()],
    )
    assert built.row("s.sales.total") == [1, "Sales", 1, 2, 3, "=SUM(D7:F7)"]
    assert built.row("s.balance.opening")[2:] == [
        10,
        "=C8+D7",
        "=D8+E7",
        "=E8+F7",
        "Opening: Input; Previous Line 2 + Line 1",
    ]
    assert built.row("s.to_date.2020-01")[2:] == [
        "=SUM($D7:D7)",
        "=SUM($D7:E7)",
        "=SUM($D7:F7)",
        "Sum of Line 1 to date",
    ]
    assert built.cell("s.share.2020-02").value == "=E7/SUM($D7:$F7)"
    assert (built["s.balance.2020-03"], built["s.share.total"]) == (16, pytest.approx(1 / 3))


def test_references_to_another_schedule_are_anchored_and_cited(build):
    other = Schedule("rates", "Rates", [Input("price", "Price", default=2)])
    built = build(SALES, Line("revenue", "Revenue", "=sales * rates.price"), columns=MONTHS, others=[other])
    assert built.row("s.revenue.2020-01")[3:] == [
        "=D7*'2 Rates'!$C$6",
        "=E7*'2 Rates'!$C$6",
        "Line 1 \u00d7 Page 2, Line 1",
    ]


def test_a_table_that_runs_down_the_page_gives_the_same_keys_and_values(build):
    lines = [SALES, Line("double", "Double", "=2 * sales", total=True)]
    across, down = (build(Table([*MONTHS, Total()], lines, down=down)) for down in (False, True))
    assert {key: across[key] for key in across.figures} == {key: down[key] for key in down.figures}
    assert (down.cell("s.double.2020-03").value, down["s.double.total"]) == ("=2*C10", 12)


def test_column_formulas_and_keys_of_their_own(build):
    columns = [Column("old", "Old", Input(default=4), keyed="before.{line}"), Column("new", "New", "=old * factor.all")]
    built = build(Input("factor.all", "Factor", default=3), Table(columns, [Line("a1", "Named like a cell")]))
    assert (built["before.a1"], built["s.a1.new"]) == (4, 12)


def test_a_link_takes_the_place_of_an_input(build):
    built = build(Input("a", "A"), Input("b", "B"), links={"s.b": "=a * 2"}, settings={"s.a": 4, "s.b": 1})
    assert (built["s.b"], built.figures["s.b"].role) == (8, "derived")


def test_a_long_note_with_quotes_and_braces_stays_within_excel_s_limits(build):
    words = 'A "quoted" {{brace}}. ' * 30
    built = build(Input("a", "A", default=0.125), Note(words + "{a:0.0%}", key="note"))
    assert built["s.note"] == words.replace("{{", "{").replace("}}", "}") + "12.5%"
    assert max(map(len, built.cell("s.note").value.split('"&"'))) < 255


@pytest.mark.parametrize(
    ("proof", "result", "master"),
    [
        (Proof("p", "P", "=0.1 + 0.2", "=0.3"), "OK", "OK"),
        (Proof("p", "P", "=a", "=a + 0.01"), "FAILS", "FAILS"),
        (Proof("p", "P", "=a", "=a + 0.01", tolerance="=0.02"), "OK", "OK"),
        (Proof("p", "P", "=a < 0", severity="warning"), "Warning", "OK"),
        (Proof("p", "P", "=1 / (a - a) > 0"), "FAILS", "FAILS"),
    ],
)
def test_proofs_feed_the_master_check(build, proof, result, master):
    built = build(Input("a", "A", default=1e9), proofs=[proof])
    assert (built["proof.s_p.result"], built["cover.master_check"]) == (result, master)


def test_a_bulk_table_is_one_defined_name(build):
    built = build(Table(MONTHS, [Input(f"h{hour}", "Hour", default=hour) for hour in range(24)], bulk=True, down=True))
    assert built["s.h23.2020-03"] == 23
    assert [name for name in built.book.defined_names if ".s." in name] == ["wbe._block.s.h0.2020_01"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([SALES, Line("b", "B", "=sale * 2")], r"s\.b\.2020-01 .*nothing is named 'sale'\. Did you mean sales\?"),
        ([SALES, Line("b", "B", "=sales +")], r"s\.b\.2020-01 .*expected a value"),
        ([SALES, Line("b", "B", "sales")], r"s\.b\.2020-01 .*begins with ="),
        ([SALES, Line("b", "B", "=A1")], r"s\.b\.2020-01 .*nothing is named 'A1'"),
        ([SALES, Line("b", "B", "=b[-1] + sales")], r"s\.b\.2020-01 .*opening figure"),
        ([SALES, Line("b", "B", "=b + 1")], r"s\.b\.2020-01 .*this very cell"),
        ([SALES, Table([], [Line("b", "B", "=sales")])], r"s\.b .*several columns"),
        ([SALES, Table([Column("x", "X")], [Line("b", "B", "=sales")])], r"s\.b\.x .*has no column 'x'"),
        ([Line("a", "A", "=b"), Line("b", "B", "=a")], r"depend on each other: s\.[ab]\.2020-0\d -> s\.[ab]"),
        ([Line("a", "A", "=IF(TRUE, 1, b)"), Line("b", "B", "=a")], r"depend on each other"),
        ([Line("a", "A", "=NOSUCH(1)")], r"s\.a\.2020-01 .*NOSUCH is not a known function"),
        ([Line("a", "A")], r"s\.a has no cells"),
        ([SALES, SALES], r"s\.sales\.2020-01 is declared twice"),
        ([Line("A b", "A", "=1")], r"'s\.A b\.2020-01' cannot be a key"),
        ([Line("a", "A", "=1", cells={"2021-01": "=2"})], r"s\.a fills the column '2021-01'"),
        ([Line("a", "A", "=1", opening="=2")], r"s\.a has an opening figure"),
        ([SALES, Chart("C", ["sale"])], r"chart 'C' of s"),
        ([SALES, Note("{sales")], r"s\.footnote_1"),
        (["text"], r"In Schedule\('s'\), lines cannot be \['text'\]"),
        ([SALES, Line("b", "B", "=sum(sales[:])")], r"s\.b\.2020-01 .*in capitals, as SUM"),
        ([SALES, Line("b", "B", "=sales ** sales")], r"s\.b\.2020-01 .*expected a value near '\* sales'"),
        ([SALES, Line("b", "B", "=ABS(sales")], r"s\.b\.2020-01 .*expected '\)' at the end"),
        ([SALES, Line("b", "B", "=sales[-]")], r"s\.b\.2020-01 .*square brackets"),
        ([SALES, Line("b", "B", "=SUM(sales[:] * sales[:])")], r"s\.b\.2020-01 .*just one of its cells"),
        ([SALES, Line("b", "B", "=SUMPRODUCT(IF(sales[:] > 1, 1, 0))")], r"s\.b\.2020-01 .*just one of its cells"),
        ([Line("a", "A", f'="{"x" * 256}"')], r"s\.a\.2020-01 .*255 characters"),
        ([Line("a", "A", "=" + "ABS(" * 65 + "1" + ")" * 65)], r"s\.a\.2020-01 .*64 levels"),
        ([Line("a", "A", "=1", format="{:.2f}")], r"s\.a\.2020-03 has the format"),
        ([SALES, Note("{sales.2020-01:,.0f}")], r"s\.footnote_1 has the format"),
        ([SALES, Chart("C", [])], r"chart 'C' of s has no lines"),
    ],
)
def test_mistakes_in_a_declaration_name_the_line(build, tmp_path, lines, message):
    with pytest.raises(wbe.TemplateError, match=message):
        build(*lines, columns=MONTHS)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: Line("a", "A", 5), r"In Line\('a'\), formula cannot be 5\. Give text"),
        (lambda: Line("a", "A", cells={"x": 5}), "cells cannot be"),
        (lambda: Line("a", "A", style="bold"), "Give 'subtotal' or 'total'"),
        (lambda: Input("a", "A", minimum="1"), "Give a number"),
        (lambda: Proof("p", "P", "=a", 1), "right cannot be 1"),
        (lambda: Schedule("s", "S", [], notes="One note."), "Give a list"),
    ],
)
def test_an_argument_of_the_wrong_type_is_a_mistake(declare, message):
    with pytest.raises(wbe.TemplateError, match=message):
        declare()


def test_a_proof_must_compare(build):
    with pytest.raises(wbe.TemplateError, match="proof p of s compares nothing"):
        build(Line("a", "A", "=1"), proofs=[Proof("p", "P", "=a - 2")])


def test_a_formula_that_sheet_names_make_too_long_is_refused(build):
    other = Schedule("t", "A title as long as a sheet's name", [Line("b", "B", "=1")])
    with pytest.raises(wbe.TemplateError, match=r"s\.a .*longer than the 8,192"):
        build(Line("a", "A", "=" + "+".join([f"SUM({','.join(['t.b'] * 100)})"] * 3)), others=[other])


def test_a_key_of_digits_can_end_a_range(build):
    lines = Line("23", "Rate 23", "=2"), Line("24", "Rate 24", "=3"), Line("all", "All", "=SUM(23:24) * 10")
    assert build(*lines)["s.all"] == 50


def test_an_unknown_headline_is_a_mistake(build):
    with pytest.raises(wbe.TemplateError, match=r"headline s\.rat is not a cell\. Did you mean s\.rate\?"):
        build(Line("rate", "Rate", "=1"), headlines=[Headline("s.rat", "rate")])


def test_inputs_that_make_an_error_value_are_refused_where_it_starts(build):
    with pytest.raises(wbe.InputError, match=r"^s\.b \(B\) gives #DIV/0!: s\.a is zero"):
        build(Input("a", "A", default=0), Line("b", "B", "=1 / a"), Line("c", "C", "=b"))


def test_a_default_does_not_fill_an_input_that_was_left_empty(build):
    assert build(Input("a", "A", default=1, optional=True), settings={"s.a": ""})["s.a"] is None
    with pytest.raises(wbe.InputError, match=r"s\.a has no value"):
        build(Input("a", "A", default=1), settings={"s.a": ""})
