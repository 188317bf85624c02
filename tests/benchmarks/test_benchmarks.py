import sys

import openpyxl
import pytest
import xlsxwriter

from benchmarks.engines import OURS, Engine, our_recalc
from benchmarks.hard_shapes import HARD_SHAPES
from benchmarks.saved_cells import saved_cells
from benchmarks.tables import growth_table, times_table, totals_table
from benchmarks.timing import Race, Rules, Timing
from benchmarks.verification import count_formulas, count_wrong, stored_results
from benchmarks.workloads import WORKLOADS, write_workload
from workbook_engine.api.recalc import recalc


@pytest.mark.parametrize("name", WORKLOADS | HARD_SHAPES)
def test_we_get_each_workload_right(tmp_path, name):
    expected = write_workload((WORKLOADS | HARD_SHAPES)[name], 900, tmp_path / "book.xlsx")
    assert count_wrong(tmp_path / "book.xlsx", expected) == len(expected) > 800
    assert count_wrong(recalc(tmp_path / "book.xlsx", tmp_path / "fresh.xlsx").output, expected) == 0


def test_a_wrong_answer_and_a_failure_are_marked(tmp_path):
    def rival(name, script):
        return Engine(name, "1", lambda book, output: [sys.executable, "-c", script, str(book), str(output)])

    expected = write_workload(WORKLOADS["running-totals"], 10, tmp_path / "book.xlsx")
    engines = [our_recalc(), rival("Idle", "import shutil, sys; shutil.copy(*sys.argv[1:])"), rival("Broken", "1/0")]
    race = Rules(runs=1, timeout=120).race("Totals", tmp_path / "book.xlsx", expected, engines)
    assert race.timings[OURS].verified
    assert ", 10 wrong | failed |" in times_table("Times", [race])
    assert [each.verified for each in race.timings.values()] == [True, False, False]


def timing(*seconds, **more):
    return Timing(list(seconds), list(seconds), **more)


def test_a_folder_gives_the_geometric_mean_of_the_medians_that_both_finish():
    races = [
        Race("a", 1, {OURS: timing(1, 1, 9), "Peer": timing(10, 10, 1)}),
        Race("b", 1, {OURS: timing(5), "Peer": timing(2, wrong=1)}),
        Race("c", 1, {OURS: timing(1), "Peer": timing(60, failure="over 60 s")}),
    ]
    assert "| Peer | 2 | 1 | 0.50 over 2, in all 6.0 s against 12.0 s | 0.10 over 1," in totals_table(races)


def test_growth_is_given_with_and_without_the_start_up():
    idle, small, large = (Race("a", size, {"diff": timing(time)}) for size, time in ((1, 1), (10, 2), (100, 13)))
    assert "| a | 10 to 100 | diff | 2.00 s to 13.00 s | 6.5x | 12.0x |" in growth_table([(small, large)], idle)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap.")
def test_an_engine_that_passes_the_memory_cap_fails(tmp_path):
    hungry = Engine("Hungry", "1", lambda *_: [sys.executable, "-c", "bytes(600_000_000)"], writes=False)
    races = [Rules(1, 60, cap).race("", tmp_path, {}, [hungry]) for cap in (0, 500_000_000)]
    assert [race.timings["Hungry"].failure for race in races] == ["", "failed"]


def test_the_judge_reads_what_openpyxl_does(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("One & Two")
        sheet.write_row("Z3", [1.5, "text", True, False])
        sheet.write_rich_string("A4", "two ", book.add_format({"bold": True}), "runs")
        for column, result in enumerate([2, "words", "#N/A", True]):
            sheet.write_formula(4, column, "=A1", None, result)
    cells = (cell for row in openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True).active for cell in row)
    expected = {("one & two", cell.row, cell.column): cell.value for cell in cells if cell.value is not None}
    assert dict(saved_cells(tmp_path / "book.xlsx")) == expected
    assert list(stored_results(tmp_path / "book.xlsx").values()) == [2, "words", "#N/A", True]
    assert count_formulas(tmp_path / "book.xlsx") == 4
