"""Page numbers, shared pages, workings and dollar signs. The examples' print is tested with their tie-out."""

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.printed_pages import faults_in_print, read_pages
from workbook_engine import Column, Input, Line, Model, Schedule, Table, Total, percent

HOURS = [Column(f"h{hour}", f"Hour {hour}") for hour in range(1, 25)]


def costs(key, count=2, **arguments):
    lines = [Input(f"cost_{at}", f"Cost {at}", default=100.0 * at) for at in range(1, count + 1)]
    total = Line("total", "Total", f"=SUM(cost_1:cost_{count})", style="total")
    return Schedule(key, key.capitalize(), [*lines, total], units="Dollars", **arguments)


def citing(key, *others, **arguments):
    lines = [Line(f"of_{other}", f"Of {other}", f"={other}.total") for other in others]
    return Schedule(key, key.capitalize(), lines, **arguments)


class Built:
    def __init__(self, folder, *schedules):
        self.template = wbe.Template("sample", lambda inputs: Model(schedules), attachment="Attachment AB-1")
        self.path = wbe.build(self.template, folder / "book.xlsx", set={"meta.company": "Example"}).output
        self.book, self.figures = openpyxl.load_workbook(self.path), wbe.values(self.path, template=self.template)
        assert self.findings() == []

    def findings(self, path=None):
        return [each.kind for each in wbe.check(path or self.path, template=self.template).files[0].findings]

    def cell(self, key):
        return self.book[self.figures[key].sheet][self.figures[key].cell]

    def reference(self, key):
        cell = self.cell(key)
        return [each.value for each in cell.parent[cell.row] if each.value][-1]

    def words(self, key):
        return [value for row in self.cell(key).parent.values for value in row if isinstance(value, str)]


def test_pages_are_numbered_within_their_attachment(tmp_path):
    built = Built(
        tmp_path,
        costs("first", page="Page 1"),
        costs("second", page="Page 1a", sheet="1a Second"),
        costs("third", attachment="Attachment 2"),
        citing("fourth", "second", "third", "fifth", "sixth", page="Attachment 2, Page 7"),
        costs("fifth", page="Exhibit A"),
        costs("sixth", page="Table 4"),
    )
    assert "Page 2 of 3" in built.words("second.total") and built.cell("second.total").parent.title == "2 Second"
    assert "Attachment 2, Page 2 of 2" in built.words("fourth.of_third")
    assert "Table 4, Page 3 of 3" in built.words("sixth.total")
    assert [built.reference(f"fourth.of_{other}") for other in ("second", "third", "fifth", "sixth")] == [
        "Attachment AB-1, Page 2, Line 3",
        "Page 1, Line 3",
        "Exhibit A, Line 3",
        "Table 4, Line 3",
    ]


def test_a_reference_names_the_workbook_s_own_attachment_once(tmp_path):
    both = Schedule("both", "Both", [Line("sum", "Sum", "=first.total + second.total")], page="Workpaper 1")
    built = Built(tmp_path, costs("first", sheet="First"), costs("second"), both)
    assert built.reference("both.sum") == "Attachment AB-1, Page 1, Line 3 + Page 2, Line 3"


def test_a_schedule_that_runs_over_renumbers_those_after_it(tmp_path):
    notes = ["The total on [page:last] is {last.total:0}, and this is [page:middle]."]
    built = Built(tmp_path, costs("long", 80), citing("middle", "long", "last", notes=notes), costs("last", sheet="L"))
    assert built.reference("middle.of_long") == "Page 2, Line 81"
    assert built.reference("middle.of_last") == "Page 4, Line 3"
    assert built.figures["middle.footnote_1"].value == "(1) The total on Page 4 is 300, and this is this page."
    assert built.book.sheetnames == ["Cover", "1 Long", "3 Middle", "L", "Proofs"]


def test_a_mention_of_a_page_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(wbe.TemplateError, match=r"\[page:frist\] names no schedule.*first"):
        Built(tmp_path, costs("first", notes=["See [page:frist]."]))


def test_short_schedules_share_a_page_which_does_not_cite_itself(tmp_path):
    built = Built(tmp_path, costs("first"), citing("second", "first"), costs("third", shares_page=False))
    assert built.book.sheetnames == ["Cover", "1 First", "2 Third", "Proofs"]
    assert built.reference("second.of_first") == "Line 3"
    assert built.cell("second.of_first").offset(column=-2).value == 4


def test_swapped_titles_on_a_shared_page_are_caught(tmp_path):
    built = Built(tmp_path, costs("first"), costs("second"))
    for cell in built.book["1 First"]["A"]:
        cell.value = {"First": "Second", "Second": "First"}.get(cell.value, cell.value)
    built.book.save(tmp_path / "swapped.xlsx")
    assert built.findings(tmp_path / "swapped.xlsx").count("mislabelled_line") == 2


def test_workings_may_lie_outside_the_print_area_but_may_not_be_hidden(tmp_path):
    steps = Table((), [Line("step", "Step", "=2 * cost")], printed=False)
    lines = [Input("cost", "Cost", default=5), steps, Line("total", "Total", "=step + 1")]
    built = Built(tmp_path, Schedule("solved", "Solved", lines))
    step = built.cell("solved.step")
    assert int(step.parent.print_area.rpartition("$")[2]) < step.row
    assert built.reference("solved.total") == "Workings, Line 3 + 1"
    step.parent.row_dimensions[step.row].hidden = True
    built.book.save(tmp_path / "hidden.xlsx")
    assert "hidden_content" in built.findings(tmp_path / "hidden.xlsx")


def test_dollar_signs_lead_a_column_and_its_totals_and_never_a_quantity(tmp_path):
    lines = [
        Input("sales", "Sales, kWh", default=9),
        *costs("any", 3).lines,
        Line("share", "Share", "=cost_1 / total", format=percent()),
        Input("meters", "Meters", default=9, units="meters"),
    ]
    built = Built(tmp_path, Schedule("s", "Costs", lines, units="Dollars in thousands"))
    assert [line.key for line in lines if "$" in built.cell(f"s.{line.key}").number_format] == ["cost_1", "total"]


def test_wide_long_and_wordy_pages_print_legibly_and_workings_do_not_print(tmp_path, libreoffice):
    hourly = [Input(f"day_{day}", f"Day {day}", default=1234567.0, total=True) for day in range(60)]
    wordy = costs("wordy", notes=["A long footnote. " * 40], page="Table 2")
    built = Built(
        tmp_path,
        Schedule("wide", "A Title That Goes On " * 5, hourly, columns=[*HOURS, Total()], notes=["A note. " * 30]),
        Schedule("raw", "Raw readings", [Input("load", "Unprintable", default=1)], columns=HOURS, printed=False),
        costs("long", 150),
        wordy,
        Schedule("solved", "Solved", [Table(HOURS, [Input("step", "Unprintable", default=1)], printed=False)]),
    )
    pdf = libreoffice.convert(built.path, "pdf")
    assert faults_in_print(built.path, pdf) == []
    text = " ".join(page.text for page in read_pages(pdf))
    assert "Unprintable" not in text and text.count("1,234,567") == 60 * 24


def priced(**arguments):
    columns = [
        Column("units", "Units", Input(default=5.0, source="Meter reads")),
        Column("twice", "Twice", "=units * 2"),
    ]
    columns.append(Column("cost", "Cost", "=units * terms.price + twice", **arguments))
    terms = Schedule("terms", "Terms", [Input("fee", "Fee", default=1.0), Input("price", "Price", default=2.0)])
    return terms, Schedule("bills", "Bills", [Line("a", "A"), Line("b", "B")], columns=columns, shares_page=False)


def test_a_source_names_its_column_where_the_others_are_calculated(tmp_path):
    assert Built(tmp_path, *priced()).reference("bills.a.units") == "(A): Meter reads"


def test_a_column_s_typed_reference_can_name_lines(tmp_path):
    built = Built(tmp_path, *priced(reference="as [line:b], at [line:terms.price]"))
    assert "(C) = as Line 2, at Page 1, Line 2" in built.words("bills.a.cost")
    built.path.unlink()
    with pytest.raises(wbe.TemplateError, match=r"\[line:terms.prize\].*names no line"):
        Built(tmp_path, *priced(reference="[line:terms.prize]"))


@pytest.mark.parametrize("typed", ["(A): Ledger", "Ledger", "Terms"])
def test_a_source_typed_beside_a_lettered_row_comes_back_as_typed(tmp_path, typed):
    built = Built(tmp_path, *priced())
    built.cell("bills.a.cost").offset(column=1).value = typed
    built.book.save(built.path)
    again = wbe.build(built.template, tmp_path / "again.xlsx", inputs=[built.path]).output
    figures = wbe.values(again, template=built.template)
    assert [figures[f"bills.{line}.units"].source for line in "ab"] == [typed.removeprefix("(A): "), "Meter reads"]


def test_the_words_for_a_formula_do_not_become_a_source(tmp_path):
    line = Input("cost", "Cost", default=1.0, source="Budget", cells={"h3": "=cost.h1 + cost.h2"})
    built = Built(tmp_path, Schedule("hours", "Hours", [line], columns=HOURS[:3]))
    words = built.reference("hours.cost.h1")
    assert words.startswith("Budget; Hour 3: ")
    built.cell("hours.cost.h3").offset(column=1).value = words.replace("Budget", "Invoice; Hour 2: Estimate")
    built.book.save(built.path)
    again = wbe.build(built.template, tmp_path / "again.xlsx", inputs=[built.path]).output
    figures = wbe.values(again, template=built.template)
    assert figures["hours.cost.h1"].source == "Invoice" and figures["hours.cost.h2"].source == "Estimate"


def test_the_proofs_of_the_inputs_do_not_print(tmp_path):
    built = Built(tmp_path, costs("first", proofs=[wbe.Proof("some", "There are costs", "=total > 0")]))
    last_printed = int(built.book["Proofs"].print_area.rpartition("$")[2])
    assert built.cell("proof.first_some.result").row <= last_printed < built.cell("proof.first_inputs.result").row


def test_a_line_of_a_schedule_that_runs_over_is_cited_on_its_own_page(tmp_path):
    formulas = {"top": "=long.cost_2", "few": "=SUM(long.cost_1:long.cost_3)", "all": "=SUM(long.cost_1:long.cost_80)"}
    lines = [Line(key, key, formula) for key, formula in formulas.items()]
    built = Built(tmp_path, costs("long", 80), Schedule("paper", "Paper", lines, page="Workpaper 1"))
    assert [built.reference(f"paper.{key}") for key in formulas] == [
        "Attachment AB-1, Page 1, Line 2",
        "Sum of Attachment AB-1, Page 1, Lines 1 to 3",
        "Sum of Attachment AB-1, Pages 1-2, Lines 1 to 80",
    ]


def test_a_percentage_does_not_take_the_units_of_its_page(tmp_path):
    lines = [Input("cost", "Cost", default=1.0), Input("tax", "Tax rate", default=0.2, format=percent(1))]
    figures = Built(tmp_path, Schedule("page", "Page", lines, units="Dollars")).figures
    assert (figures["page.cost"].units, figures["page.tax"].units) == ("Dollars", "")


def test_a_long_source_is_given_once_and_survives_a_remark(tmp_path):
    source = "General ledger, account 565, as closed in June"
    lines = [Input(key, key, default=1.0, source=source) for key in "abc"]
    built = Built(tmp_path, Schedule("page", "Page", lines))
    assert [built.reference(f"page.{key}") for key in "abc"] == [
        source,
        "Same source as Line 1",
        "Same source as Line 1",
    ]
    built.cell("page.b").offset(column=1).value = "Same source as Line 1; adjusted"
    built.book.save(built.path)
    again = wbe.build(built.template, tmp_path / "again.xlsx", inputs=[built.path]).output
    figures = wbe.values(again, template=built.template)
    assert [figures[f"page.{key}"].source for key in "abc"] == [source, f"{source}; adjusted", source]


def test_a_note_that_waits_for_its_inputs_says_so(tmp_path):
    lines = [Input("day", "Day", kind="date"), Line("eve", "Eve", "=day - 1")]
    template = wbe.Template("sample", lambda inputs: Model([Schedule("page", "Page", lines, notes=["{eve:mmmm}"])]))
    book = wbe.build(template, tmp_path / "book.xlsx", blank=True).output
    assert wbe.values(book, template=template)["page.footnote_1"].value == "This note waits for its inputs."


def test_a_line_of_this_page_is_not_taken_for_one_of_the_page_just_cited(tmp_path):
    lines = [Input("own", "Own", default=1.0), Line("net", "Net", "=first.total - own")]
    built = Built(tmp_path, costs("first"), Schedule("second", "Second", lines, shares_page=False))
    assert built.reference("second.net") == "Page 1, Line 3 - Line 1 above"


def test_a_typed_reference_can_keep_the_source(tmp_path):
    sources = {"a": "Ledger", "b": ""}
    lines = [Input(key, key, default=1.0, source=each, reference="[source]; Note 1") for key, each in sources.items()]
    built = Built(tmp_path, Schedule("page", "Page", lines))
    assert [built.reference(f"page.{key}") for key in sources] == ["Ledger; Note 1", "Note 1"]
