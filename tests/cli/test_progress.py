import os
import sys

import click
import pytest
import xlsxwriter

from workbook_engine.api.check import check
from workbook_engine.cli import progress
from workbook_engine.cli.options import json_option
from workbook_engine.progress import WATCHER, Stage, advance, stage


def test_the_line_measures_the_outermost_stage_that_it_can_and_names_the_innermost():
    files, cells = Stage("Checking", 4, lambda: 1), Stage("Calculating", 100, lambda: 50)
    assert progress.progress_line([files, cells], 3) == "[######------------------] 25% Calculating, 3 s"
    one_file = Stage("Checking", 0, lambda: 0)
    assert progress.progress_line([one_file, cells], 3) == "[############------------] 50% Calculating, 3 s"
    assert progress.progress_line([one_file], 2) == "[----------###-----------]     Checking, 2 s"


def test_a_check_of_one_file_names_its_stages(tmp_path):
    class Watcher:
        def __init__(self):
            self.stages, self.ended = [], []
            self.begin = self.stages.append

        def end(self):
            last = self.stages.pop()
            self.ended.append((last.name, last.done(), last.total))

    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet().write_row("A1", [1, "=A1", "=B1"])
    token = WATCHER.set(watcher := Watcher())
    try:
        check(tmp_path / "book.xlsx")
    finally:
        WATCHER.reset(token)
    assert {"Reading sheet 1 of 1", "Pricing the findings", "Checking"} <= {name for name, _, _ in watcher.ended}
    assert ("Calculating", 2, 2) in watcher.ended


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminal")
def test_a_terminal_gets_a_bar_for_long_work_only_and_is_left_clean(monkeypatch):
    screen, terminal = os.openpty()
    with open(terminal, "w") as stream, open(screen, "rb", buffering=0) as shown:
        monkeypatch.setattr(sys, "stderr", stream)
        with progress.terminal_progress():
            monkeypatch.setattr(progress, "_QUIET_SECONDS", 1000)
            with stage("Quick"):
                pass
            monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
            with stage("Slow"):
                advance(1, 2)
                seen = b""
                while b"50% Slow" not in seen:
                    seen += shown.read(1000)
        os.write(terminal, b"!")
        while not seen.endswith(b"!"):
            seen += shown.read(1000)
    assert b"Quick" not in seen
    assert seen.split(b"\r")[-2].isspace()


def test_a_log_gets_no_bar(capsys):
    with progress.terminal_progress():
        assert WATCHER.get() is None


@pytest.mark.parametrize(("options", "has_bar"), [([], True), (["--json"], False)])
def test_json_turns_the_bar_off(options, has_bar):
    @click.command()
    @json_option
    def command(as_json):
        return WATCHER.get() is not None

    token = WATCHER.set(object())
    try:
        assert command.main(options, standalone_mode=False) is has_bar
    finally:
        WATCHER.reset(token)
