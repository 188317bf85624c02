"""The workbooks and commands that show how the cost of an audit grows with size."""

import re
import subprocess
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from random import Random

from benchmarks.engines import WBE, Engine, our_command
from benchmarks.workloads import WORKLOADS, Cell, Workload, ledger, write_workload

_FORMULAS_A_SHEET = 841  # one account of the ledger
_NUMBERS_AN_EDIT, _FORMULAS_AN_EDIT = 50, 1_000


def many_sheets(formulas: int, random: Random) -> Iterator[Cell]:
    """Ledgers of one account, each with its own three sheets."""
    for number in range(max(1, round(formulas / _FORMULAS_A_SHEET))):
        for cell in ledger(_FORMULAS_A_SHEET, random):
            formula = re.sub(r"(\w+)!", rf"\1_{number}!", cell.formula)
            yield cell._replace(sheet=f"{cell.sheet}_{number}", formula=formula)


AUDITED: dict[str, Workload] = {**WORKLOADS, "many-sheets": many_sheets}


def edited(workload: Workload) -> Workload:
    """One typed number in fifty is raised by 1, and one formula in a thousand is typed over with its result plus 1."""

    def cells(formulas: int, random: Random) -> Iterator[Cell]:
        numbers_seen, formulas_seen = count(), count()
        for cell in workload(formulas, random):
            seen, period = (formulas_seen, _FORMULAS_AN_EDIT) if cell.formula else (numbers_seen, _NUMBERS_AN_EDIT)
            if not isinstance(cell.value, str) and next(seen) % period == 7:
                cell = cell._replace(value=cell.value + 1, formula="")
            yield cell

    return cells


def write_recalculated(workload: Workload, formulas: int, path: Path) -> int:
    """Write a workbook that stores its results, and return its number of formulas."""
    bare = path.with_suffix(".bare.xlsx")
    written = len(write_workload(workload, formulas, bare))
    subprocess.run([*WBE, "recalc", str(bare), "-o", str(path), "--force"], check=True, capture_output=True)
    return written


def audits(old: Path, new: Path) -> list[Engine]:
    """Each with the exit code that is right for it: the edited workbook recomputes, but differs from the other."""
    return [
        our_command("check", ["check", new]),
        our_command("check --baseline", ["check", new, "--baseline", old], exit_code=1),
        our_command("diff", ["diff", old, new], exit_code=1),
        our_command("report", ["report", new, "-o", new.with_suffix(".html"), "--force"]),
    ]
