"""python -m benchmarks"""

import os
import platform
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.engines import OURS, PEERS, compile_ours, find_peers
from benchmarks.parts import PARTS, Bench, Sizes
from benchmarks.timing import Rules

_PEER = click.Choice(PEERS, case_sensitive=False)
_ENGINE = click.Choice((OURS, *PEERS), case_sensitive=False)


@click.command(context_settings={"show_default": True})
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option("--folder", type=click.Path(exists=True, file_okay=False, path_type=Path), help="Workbooks to time too.")
@click.option("--least", type=click.IntRange(0), default=0, help="Take the folder's workbooks of so many formulas.")
@click.option("--size", type=click.IntRange(100), default=100_000, help="Formulas to generate.")
@click.option("--growth-size", type=click.IntRange(1_000), default=5_000, help="Formulas that growth starts from.")
@click.option("--runs", type=click.IntRange(1), default=3, help="Runs to take the median of.")
@click.option("--timeout", type=click.IntRange(1), default=120, help="Seconds allowed for a run.")
@click.option("--with", "only", multiple=True, type=_ENGINE, help="Run only this engine beside wbe. Repeatable.")
@click.option("--without", multiple=True, type=_PEER, help="Leave out an engine. Repeatable.")
def main(
    parts: Sequence[str],
    folder: Path | None,
    least: int,
    size: int,
    growth_size: int,
    runs: int,
    timeout: int,
    only: Sequence[str],
    without: Sequence[str],
) -> None:
    """Time wbe beside other engines, and print the results as Markdown. With no parts named, all are run.

    `targets` stands for folder, ledger, all-different, hard-shapes, memory, growth and endless, each beside the one
    engine that it is held to: LibreOffice for the hard shapes, and otherwise IronCalc.

    \b
    Examples:
      python -m benchmarks targets --folder my-models --least 10000
      python -m benchmarks ledger lookups --without formulas
      python -m benchmarks folder --folder my-models --with IronCalc
    """
    if "folder" in parts and folder is None:
        raise click.UsageError("The part 'folder' needs --folder.")
    compile_ours()
    with TemporaryDirectory() as scratch:
        found = find_peers(Path(scratch), [name for name in PEERS if name in (only or PEERS) and name not in without])
        if missing := [name for name, peer in found.items() if peer is None]:
            click.echo(f"Not installed: {', '.join(missing)}. See docs/performance.md.", err=True)
        peers = [peer for peer in found.values() if peer]
        bench = Bench(Rules(runs, timeout), peers, Sizes(size, growth_size, least), Path(scratch), folder)
        machine = (
            f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
        )
        versions = ", ".join(f"{engine.name} {engine.version}" for engine in bench.field(small=True))
        click.echo(f"{machine}. {versions}. Runs of each: {runs}.\n")
        start = time.monotonic()
        for table in bench.report(parts):
            click.echo(table)
            click.echo(f"{time.monotonic() - start:.0f} s so far.", err=True)
    if bench.ours_failed:
        raise click.ClickException("wbe did not get every generated workbook right.")


if __name__ == "__main__":
    main()
