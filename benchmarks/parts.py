"""The parts of the benchmark. Each makes its workbooks, races the engines on them, and gives its tables."""

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import tables
from benchmarks.engines import FORMULAS, IRONCALC, LIBREOFFICE, OURS, PEERS, WBE, Engine, our_command, our_recalc
from benchmarks.growth import AUDITED, audits, edited, write_recalculated
from benchmarks.hard_shapes import ENDLESS_ROWS, HARD_SHAPES, HOURS, endless
from benchmarks.timing import Race, Rules
from benchmarks.verification import Results, count_formulas, stored_results, strip_stored_values
from benchmarks.workloads import WORKLOADS, Workload, write_workload
from workbook_engine.errors import FileError
from workbook_engine.formats.xlsx.package import Package

_EVERY_PART = ("folder", *WORKLOADS, "hard-shapes", "templates", "memory", "scaling", "growth", "endless")
PARTS = (*_EVERY_PART, "targets")
# Each with the engines that it is held to.
_TARGETS = {
    "folder": [IRONCALC],
    "ledger": [IRONCALC],
    "all-different": [IRONCALC],
    "hard-shapes": [LIBREOFFICE],
    "memory": [],
    "endless": [],
    "growth": [],
}
_EXAMPLES = {
    "tcam": "2013",
    "rate-design": "2016",
    "tcam-filing": "illustrative",
    "rdm": "illustration-1",
    "mcos": "2019",
}
_MEMORY_CAP = 2_000_000_000
_ENDLESS_ROWS_JUDGED = 10
_FEWEST_FORMULAS = 20


class Sizes(NamedTuple):
    """In formulas. `least` is the smallest workbook to take from a folder."""

    generated: int
    growth: int
    least: int


@dataclass
class Bench:
    rules: Rules
    peers: list[Engine]
    sizes: Sizes
    scratch: Path
    folder: Path | None = None
    # Those whose right results are known for certain.
    _generated_races: list[Race] = field(default_factory=list)

    @property
    def ours_failed(self) -> bool:
        timings = (each for race in self._generated_races for each in race.timings.items())
        return not all(timing.verified for name, timing in timings if name not in PEERS)

    def field(self, *, small: bool = False) -> list[Engine]:
        """`formulas` takes minutes on a large workbook, so it runs only on small ones."""
        return [our_recalc(), *(peer for peer in self.peers if small or peer.name != FORMULAS)]

    def report(self, parts: Sequence[str]) -> Iterator[str]:
        others = {
            "folder": self._folder,
            "hard-shapes": self._hard_shapes,
            "templates": self._templates,
            "memory": self._memory,
            "scaling": self._scaling,
            "growth": self._growth,
            "endless": self._endless,
        }
        for part in parts or _EVERY_PART:
            if part == "targets":
                for target, rivals in _TARGETS.items():
                    peers = [peer for peer in self.peers if peer.name in rivals]
                    yield from replace(self, peers=peers).report([target])
            elif part in WORKLOADS:
                yield self._workload(part)
            else:
                yield from others[part]()

    def _race(self, title: str, book: Path, expected: Results, engines: Sequence[Engine]) -> Race:
        click.echo(f"{title}, {len(expected):,} formulas...", err=True)
        return self.rules.race(title, book, expected, engines)

    def _generated(self, name: str, workload: Workload, size: int, engines: Sequence[Engine]) -> Race:
        book = self.scratch / f"{name}.xlsx"
        self._generated_races.append(race := self._race(name, book, write_workload(workload, size, book), engines))
        return race

    def _saved(self, title: str, original: Path, engines: Sequence[Engine]) -> Race:
        """A workbook that is judged by its own stored values."""
        bare = strip_stored_values(original, self.scratch / f"bare{original.suffix}")
        return self._race(title, bare, stored_results(original), engines)

    def _workload(self, name: str) -> str:
        races = [self._generated(name, WORKLOADS[name], self.sizes.generated, self.field())]
        if name == "ledger":
            races.append(self._generated(name, WORKLOADS[name], self.sizes.generated // 10, self.field(small=True)))
        return tables.times_table(f"Generated: {name}", races)

    def _hard_shapes(self) -> Iterator[str]:
        rows = min(self.sizes.generated, HOURS)
        races = [self._generated(name, shape, rows, self.field()) for name, shape in HARD_SHAPES.items()]
        yield tables.times_table("Hard shapes", races)

    def _memory(self) -> Iterator[str]:
        race = self._generated("ledger", WORKLOADS["ledger"], 10 * self.sizes.generated, [our_recalc()])
        yield tables.times_table("Memory, at ten times the size", [race])

    def _scaling(self) -> Iterator[str]:
        pairs = []
        for name, workload in WORKLOADS.items():
            # A million formulas that all differ need several gigabytes.
            size = self.sizes.generated // 10 if name == "all-different" else self.sizes.generated
            small, large = (self._generated(name, workload, each, [our_recalc()]) for each in (size, 10 * size))
            pairs.append((small, large))
        yield tables.scaling_table(pairs)

    def _growth(self) -> Iterator[str]:
        start_up = self._audited("running-totals", _FEWEST_FORMULAS)
        pairs = []
        for name in AUDITED:
            small = self._audited(name, self.sizes.growth)
            pairs.append((small, self._audited(name, 10 * small.formulas)))
        yield tables.growth_table(pairs, start_up)

    def _audited(self, name: str, size: int) -> Race:
        old, new = self.scratch / "old.xlsx", self.scratch / "new.xlsx"
        formulas = write_recalculated(AUDITED[name], size, old)
        write_recalculated(edited(AUDITED[name]), size, new)
        click.echo(f"Auditing {name}, {formulas:,} formulas...", err=True)
        self._generated_races.append(race := self.rules.race(name, new, {}, audits(old, new)))
        return replace(race, formulas=formulas)

    def _endless(self) -> Iterator[str]:
        """It must answer, with its first rows right. The rest are past the limit on work."""
        book = self.scratch / "endless.xlsx"
        expected = write_workload(endless, ENDLESS_ROWS, book)
        first_rows = dict(list(expected.items())[:_ENDLESS_ROWS_JUDGED])
        race = replace(self.rules, memory_cap=_MEMORY_CAP).race("endless", book, first_rows, [our_recalc()])
        self._generated_races.append(race)
        yield tables.times_table("Past the limit on work, under a cap of 2 GB", [replace(race, formulas=len(expected))])

    def _templates(self) -> Iterator[str]:
        races = []
        for name, example in _EXAMPLES.items():
            book = self.scratch / f"{name}.xlsx"
            build = [*WBE, "build", name, "--example", example, "-o", str(book)]
            subprocess.run(build, check=True, capture_output=True)
            races.append(self._saved(name, book, self.field()))
            if name == "tcam":
                rival = [peer for peer in self.peers if peer.name == LIBREOFFICE]
                races.append(self._saved("tcam, `wbe check`", book, [our_command(OURS, ["check", book]), *rival]))
        yield tables.times_table("Templates", races)

    def _folder(self) -> Iterator[str]:
        races = []
        for book in sorted(self.folder.glob("*.xls[xm]")) if self.folder else ():
            try:
                Package(book)
            except FileError as error:
                click.echo(f"Left out: {error}", err=True)
                continue
            if count_formulas(book) >= self.sizes.least:
                races.append(self._saved(book.name, book, self.field()))
        if races:
            yield tables.times_table("Each workbook of the folder", races)
            yield tables.totals_table(races)
