"""A bar that shows how far long work has got."""

import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from workbook_engine.progress import WATCHER, Stage

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_DRAWS = 0.2
_BAR, _MARKER = 24, "###"


@contextmanager
def terminal_progress() -> Iterator[None]:
    """Show long work on standard error, but only if someone is watching, so that a log stays clean."""
    token = WATCHER.set(_Bar(sys.stderr.fileno()) if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        WATCHER.reset(token)


def no_bar_if(_context: object, _parameter: object, is_given: bool) -> bool:
    """The callback of a flag that says a program is reading, though perhaps through a terminal, as some CI jobs do."""
    if is_given:
        WATCHER.set(None)
    return is_given


def progress_line(stages: Sequence[Stage], seconds: float) -> str:
    """It names the innermost stage, and measures the outermost that can be measured, such as the files of a folder."""
    shares = (each.done() / each.total for each in stages if each.total > 1)
    share = next((share for share in shares if share < 1), None)
    if share is None:
        bar = "-" * (int(seconds / _SECONDS_BETWEEN_DRAWS) % (_BAR - len(_MARKER) + 1)) + _MARKER
    else:
        bar = "#" * int(_BAR * share)
    percent = "" if share is None else f"{int(100 * share)}%"
    return f"[{bar:-<{_BAR}}] {percent:>3} {stages[-1].name}, {seconds:.0f} s"


class _Bar:
    """A thread draws it, so that it moves during one long step too, and costs the work nothing."""

    def __init__(self, terminal: int) -> None:
        self.stages: list[Stage] = []
        self._terminal, self._width = terminal, 0

    def begin(self, stage: Stage) -> None:
        if not self.stages:
            self._finished = threading.Event()
            self._thread = threading.Thread(target=self._draw, daemon=True)
            self._thread.start()
        self.stages.append(stage)

    def end(self) -> None:
        self.stages.pop()
        if not self.stages:
            self._finished.set()
            self._thread.join()
            if self._width:
                self._show("")

    def _draw(self) -> None:
        start, pause = time.monotonic(), _QUIET_SECONDS
        while not self._finished.wait(pause):
            if stages := list(self.stages):
                self._show(progress_line(stages, time.monotonic() - start))
            pause = _SECONDS_BETWEEN_DRAWS

    def _show(self, line: str) -> None:
        # Not through sys.stderr, whose lock a worker process could inherit while it is held.
        with suppress(OSError):
            if columns := os.get_terminal_size(self._terminal).columns:
                line = line[: columns - 1]
            os.write(self._terminal, f"\r{line:<{self._width}}\r".encode())
        self._width = len(line)
