"""The command that makes each engine load a workbook, recalculate it and write it."""

import compileall
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

import model_templates
import workbook_engine

OURS, LIBREOFFICE, IRONCALC, FORMULAS = "wbe", "LibreOffice", "IronCalc", "formulas"
WBE = [sys.executable, "-m", "workbook_engine"]

_SCRIPTS = {
    IRONCALC: "import ironcalc; m = ironcalc.load_from_xlsx(book); m.evaluate(); m.save_to_xlsx(output)",
    "Formualizer": "import formualizer; formualizer.recalculate_xlsx_file(book, output)",
    FORMULAS: (
        "import formulas; m = formulas.ExcelModel().loads(book).finish(); m.calculate(); "
        "[each[formulas.BOOK].save(output) for each in m.write().values()]"
    ),
}
PEERS = (LIBREOFFICE, *_SCRIPTS)


class Engine(NamedTuple):
    """`command` takes the workbook and the output, which has the same name in another folder."""

    name: str
    version: str
    command: Callable[[Path, Path], list[str]]
    writes: bool = True
    exit_code: int = 0


def _in_python(name: str) -> Engine | None:
    script = f"import sys; _, book, output = sys.argv; {_SCRIPTS[name]}"
    try:
        return Engine(name, version(name), lambda book, output: [sys.executable, "-c", script, str(book), str(output)])
    except PackageNotFoundError:
        return None


def _libreoffice(profile: Path) -> Engine | None:
    places = ("soffice", "libreoffice", r"C:\Program Files\LibreOffice\program\soffice.com")
    program = next(filter(None, map(shutil.which, places)), None)
    if program is None:
        return None
    start = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    # The first start builds the profile, which is no part of recalculating.
    subprocess.run([*start, "--terminate_after_init"], capture_output=True)
    release = subprocess.run([*start, "--version"], capture_output=True, text=True).stdout.split()[1]
    convert = [*start, "--convert-to", "xlsx", "--outdir"]
    return Engine(LIBREOFFICE, release, lambda book, output: [*convert, str(output.parent), str(book)])


def compile_ours() -> None:
    """pip compiles a package as it installs it, as it did the peers, but leaves a checkout as it is."""
    for folder in (*workbook_engine.__path__, *model_templates.__path__):
        compileall.compile_dir(folder, quiet=1)


def our_recalc() -> Engine:
    return Engine(OURS, version("workbook-engine"), lambda book, out: [*WBE, "recalc", str(book), "-o", str(out)])


def our_command(name: str, arguments: Sequence[str | Path], exit_code: int = 0) -> Engine:
    """A command that is judged by its exit code alone."""
    command = [*WBE, *map(str, arguments)]
    return Engine(name, our_recalc().version, lambda _book, _output: command, writes=False, exit_code=exit_code)


def find_peers(folder: Path, names: Sequence[str]) -> dict[str, Engine | None]:
    """None for one that is not installed."""
    return {name: _libreoffice(folder / "profile") if name == LIBREOFFICE else _in_python(name) for name in names}
