import hashlib
import itertools
import json
import os

import openpyxl
import pytest
import xlsxwriter

import workbook_engine as engine
from tests.support.command import wbe
from tests.support.filings import FILINGS
from workbook_engine.report.html import flow

MARKUP = '</script><img src=x onerror="document.title=1"><b>RNS</b>'


@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture
def show(browser):
    """Opens a report, and afterwards makes sure that it raised no error and fetched nothing."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))

    def show(path):
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def tcam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    table = openpyxl.Workbook()
    for row in (["key", "value", "label", "source"], ["forecast.rns.2013-08", 12064, MARKUP, "<i>Budget</i>"]):
        table.active.append(row)
    table.save(folder / "label.xlsx")
    book = engine.build("tcam", folder / "tcam.xlsx", example="2013", inputs=folder / "label.xlsx").output
    edited = openpyxl.load_workbook(book)
    edited["1 Summary"]["C7"] = 117_392
    edited.save(folder / "edited.xlsx")
    engine.write_report(book, folder / "clean.html")
    return folder


def test_clicking_from_the_rate_down_to_a_monthly_input(show, tcam):
    page = show(tcam / "clean.html")
    assert page.inner_text("h1") == "PASSED"
    page.click(".headlines a")
    assert page.inner_text("#words") == "ROUND(100 \u00d7 [Total Costs] / [Forecasted Retail MWh Sales], 3)"
    for step in ("Total Costs", "Total Forecasted Costs", "RNS</b>", "12 Months Total", "Jul-Dec Subtotal", "Aug 2013"):
        page.locator("#precedents a", has_text=step).first.click()
    assert page.inner_text("#detail h3") == f"{MARKUP}, Aug 2013"
    assert "Source: <i>Budget</i>" in page.inner_text("#detail")
    assert page.inner_text("#grid .selected.input").strip() == "$12,064"
    # Two lines below it, its subtotal, the count of inputs, and the proof of its sign.
    assert page.locator("#dependents a").count() == 5
    page.go_back()
    page.locator("#detail h3", has_text="Jul-Dec Subtotal").wait_for()


def test_markup_in_a_label_is_displayed_literally(show, tcam):
    engine.write_report(tcam / "edited.xlsx", tcam / "markup.html", against=tcam / "tcam.xlsx")
    page = show(tcam / "markup.html")
    assert page.inner_text('#grid [data-cell="B7"]') == MARKUP
    assert MARKUP in page.inner_text("#findings") and MARKUP in page.inner_text("#changes")
    assert page.locator("img").count() == 0 and page.title() == "Failed: edited.xlsx"


def test_searching_and_walking_by_keyboard(show, tcam):
    page = show(tcam / "clean.html")
    page.keyboard.press("/")
    page.keyboard.type("summary.sales_mwh")
    for key in ("Enter", "ArrowDown"):
        page.keyboard.press(key)
    assert "summary.rate" in page.inner_text("#detail")
    for key in ("Enter", "Tab", "Enter", "Escape", "ArrowDown"):
        page.keyboard.press(key)
    assert page.inner_text("#grid .selected").strip() == "1.714"


def test_printing_lays_out_every_sheet(show, tcam):
    page = show(tcam / "clean.html")
    assert page.pdf().startswith(b"%PDF")
    assert page.locator("#printed h3").all_text_contents() == openpyxl.load_workbook(tcam / "tcam.xlsx").sheetnames


def test_a_long_sheet_of_any_workbook_is_drawn_a_part_at_a_time_in_its_own_formats(show, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "long.xlsx") as book:
        sheet = book.add_worksheet("<Ledger>")
        sheet.write("A1", 0.125, book.add_format({"num_format": "0.0%", "bold": True}))
        sheet.write("B1", 41456, book.add_format({"num_format": 17, "bg_color": "#112233"}))
        for row in range(1, 5000):
            sheet.write_formula(row, 0, f"=A{row}+1", None, row + 0.125)
    assert engine.write_report(tmp_path / "long.xlsx", tmp_path / "long.html").ok
    page = show(tmp_path / "long.html")
    page.uncheck("#roles")
    assert page.locator("#grid tbody tr").first.locator("td").all_inner_texts() == ["12.5%", "Jul-13"]
    assert (
        page.eval_on_selector('[data-cell="B1"]', "cell => getComputedStyle(cell).backgroundColor") == "rgb(17, 34, 51)"
    )
    page.fill("#search", "<ledger>!a4321")
    page.keyboard.press("Enter")
    assert page.inner_text("#grid .selected") == "4320.125"
    assert page.locator("#grid tr").count() < 200


def test_the_command_gives_the_verdict_the_tie_out_the_bridge_and_the_digest(tcam):
    output, printed = tcam / "all.html", FILINGS / "tcam-2013.csv"
    result = wbe(
        "report", tcam / "edited.xlsx", "-o", output, "--printed", printed, "--against", tcam / "tcam.xlsx", "--json"
    )
    said, page = json.loads(result.stdout), output.read_text("utf-8")
    assert result.exit_code == 1 and not said["tieout"]["ok"] and not said["diff"]["same"]
    assert said["sha256"] == hashlib.sha256((tcam / "edited.xlsx").read_bytes()).hexdigest()
    for words in (said["sha256"], "FAILED", "DOES NOT TIE", "Bridge: TCAM rate", "+0.013", "Flow between sheets"):
        assert words in page


def test_nothing_is_written_when_the_report_cannot_be_made(tcam, tmp_path):
    assert (
        wbe("report", tcam / "tcam.xlsx", "-o", tmp_path / "r.html", "--printed", tmp_path / "none.csv").exit_code == 2
    )
    assert os.listdir(tmp_path) == []


def test_frozen_rows_and_columns_stay_in_view_on_every_page(show, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "wide.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.freeze_panes(1, 1)
        sheet.write_row(0, 1, [f"Month {column}" for column in range(1, 80)])
        for row in range(1, 200):
            sheet.write_row(row, 0, [f"Line {row}", *range(1, 80)])
    engine.write_report(tmp_path / "wide.xlsx", tmp_path / "wide.html")
    page = show(tmp_path / "wide.html")
    on_top = """cell => {
        const box = cell.getBoundingClientRect();
        return cell.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
    }"""
    page.wait_for_selector("#grid td")
    for cell, headings in (("AW140", ("A140", "AW1")), ("BZ195", ("A195", "BZ1")), ("AZ152", ("A152", "AZ1"))):
        page.fill("#search", f"Sheet1!{cell}")
        page.keyboard.press("Enter")
        assert all(page.eval_on_selector(f'[data-cell="{each}"]', on_top) for each in (cell, *headings))
    assert page.inner_text("#detail h3") == "Line 151, Month 51"


def test_a_page_of_many_constants_is_small_and_whole(show, tmp_path):
    rows = [[f"Region {row}", *(row * 7.25 + column for column in range(40))] for row in range(800)]
    with xlsxwriter.Workbook(tmp_path / "data.xlsx") as book:
        sheet = book.add_worksheet()
        for row, values in enumerate([["", *range(2001, 2041)], *rows]):
            sheet.write_row(row, 0, values)
    size = engine.write_report(tmp_path / "data.xlsx", tmp_path / "data.html").output.stat().st_size
    assert size < 15 * 800 * 40
    page = show(tmp_path / "data.html")
    page.wait_for_selector("#grid td")
    page.fill("#search", "Sheet1!C801")
    page.keyboard.press("Enter")
    assert (page.inner_text("#detail h3"), page.inner_text("#grid .selected")) == ("Region 799, 2002", "5793.75")


def test_findings_are_numbered_priced_and_filtered(show, tcam):
    edited = openpyxl.load_workbook(tcam / "edited.xlsx")
    edited["2 Forecast"]["C8"] = 1_000
    edited.save(tcam / "twice.xlsx")
    findings = engine.write_report(tcam / "twice.xlsx", tcam / "twice.html").check.findings
    page = show(tcam / "twice.html")
    rows = page.locator(".findings tbody tr:visible")
    assert rows.locator("td.number").all_inner_texts() == [str(each + 1) for each in range(len(findings))]
    number = next(at for at, each in enumerate(findings, 1) if each.kind == "hardcode")
    page.select_option("#filters [name=kind]", "hardcode")
    assert rows.locator("td.number").all_inner_texts() == [str(number)]
    assert "+0.013" in rows.locator(".effect").inner_text()
    page.select_option("#filters [name=kind]", "")
    page.fill("#filters [name=words]", "no such words")
    assert page.inner_text("#filtered") == f"Showing 0 of {len(findings)}."


def test_in_a_flow_of_thirty_sheets_no_box_is_crossed_or_covered():
    sheets = [f"Sheet {number}" for number in range(30)]
    flows = {(sheets[a], sheets[b]): 1 + a for a in range(30) for b in range(30) if a != b and (a * 7 + b) % 4 == 0}
    picture = flow.flow_picture(sheets, flows)
    boxes = {box.sheet: box for box in picture.boxes}
    assert len(boxes) == 30 and len(picture.arrows) == len(flows) and picture.width < 1000
    assert all(low.y >= high.y + flow.BOX_HEIGHT for high, low in itertools.pairwise(picture.boxes))
    for arrow in picture.arrows:
        line, level = arrow.bend
        low, high = sorted((boxes[arrow.source].y, level))
        passed = (box for box in picture.boxes if low < box.y + flow.BOX_HEIGHT and box.y < high)
        assert all(box.sheet == arrow.source or not box.x <= line <= box.x + flow.BOX_WIDTH for box in passed)


def test_a_date_is_not_shown_as_its_serial_number(show, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "dates.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Effective")
        sheet.write("B1", 41456, book.add_format({"num_format": "yyyy-mm-dd"}))
    page = show(engine.write_report(tmp_path / "dates.xlsx", tmp_path / "dates.html").output)
    page.wait_for_selector("#grid td")
    page.fill("#search", "Sheet1!B1")
    page.keyboard.press("Enter")
    assert "2013-07-01" in page.inner_text("#detail")
    assert "41,456" not in page.inner_text("#detail")


def test_a_long_figure_is_not_drawn_over_its_neighbour(show, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "narrow.xlsx") as book:
        book.add_worksheet().write_row("A1", [1234.56789] * 2, book.add_format({"font_size": 20}))
    page = show(engine.write_report(tmp_path / "narrow.xlsx", tmp_path / "narrow.html").output)
    left, right = (page.locator(f'[data-cell="{cell}"] span').bounding_box() for cell in ("A1", "B1"))
    assert left["x"] + left["width"] <= right["x"]
