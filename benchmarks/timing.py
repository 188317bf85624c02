"""Timing engines on one workbook."""

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile

from benchmarks.engines import Engine
from benchmarks.verification import Results, count_wrong, fingerprint

_STOPWATCH = Path(__file__).with_name("stopwatch.py")


@dataclass
class Timing:
    """`failure` says why the engine gave no output, and `wrong` counts the cells that are not as expected."""

    runs: list[float] = field(default_factory=list)
    processor_runs: list[float] = field(default_factory=list)
    peak_bytes: int = 0
    wrong: int = 0
    failure: str = ""
    judged: set[tuple[int, ...]] = field(default_factory=set)

    @property
    def seconds(self) -> float:
        return median(self.runs)

    @property
    def processor_seconds(self) -> float:
        return median(self.processor_runs)

    @property
    def verified(self) -> bool:
        return not self.failure and not self.wrong


@dataclass(frozen=True)
class Race:
    """The timings of one workbook, by engine."""

    title: str
    formulas: int
    timings: dict[str, Timing]


@dataclass(frozen=True)
class Rules:
    runs: int
    timeout: float
    memory_cap: int = 0

    def race(self, title: str, book: Path, expected: Results, engines: Sequence[Engine]) -> Race:
        """The engines take turns, so that a busy moment of the machine falls on all alike."""
        timings = {engine.name: Timing() for engine in engines}
        for _ in range(self.runs):
            for engine in engines:
                if not timings[engine.name].failure:
                    with TemporaryDirectory() as folder:
                        self._run(engine, book, Path(folder, f"{book.stem}.xlsx"), expected, timings[engine.name])
        return Race(title, len(expected), timings)

    def _run(self, engine: Engine, book: Path, output: Path, expected: Results, timing: Timing) -> None:
        stopwatch = [sys.executable, "-S", str(_STOPWATCH), str(self.timeout), str(self.memory_cap)]
        run = subprocess.run([*stopwatch, *engine.command(book, output)], check=True, capture_output=True)
        seconds, processor_seconds, peak_bytes, code = json.loads(run.stdout)
        timing.runs.append(seconds)
        timing.processor_runs.append(processor_seconds)
        timing.peak_bytes = max(timing.peak_bytes, peak_bytes)
        if seconds >= self.timeout:
            timing.failure = f"over {self.timeout:g} s"
        elif code != engine.exit_code or (engine.writes and not output.exists()):
            timing.failure = "failed"
            last_words = run.stderr.decode("ascii", "ignore").strip().rpartition("\n")[2]
            print(f"  {engine.name} failed: {last_words[:200]!r}", file=sys.stderr)
        elif engine.writes:
            _judge(output, expected, timing)


def _judge(output: Path, expected: Results, timing: Timing) -> None:
    try:
        if (mark := fingerprint(output)) not in timing.judged:
            timing.wrong = max(timing.wrong, count_wrong(output, expected))
            timing.judged.add(mark)
    except (BadZipFile, ParseError, LookupError, ValueError):
        timing.failure = "unreadable output"
