"""What a diff reports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from workbook_engine.grid.values import Scalar
from workbook_engine.wording.tabular import Record, Tabular, record_of

Kind = Literal["structure", "formula", "input", "result"]
# The label of the step for what ROUND and its like add to a figure.
ROUNDING = "Rounding"


@dataclass(frozen=True)
class Change:
    """One difference. `sheet` and `cell` give its place in the new workbook, or in the old if it was removed.

    `old` and `new` are values, or formulas with their `=`; None is an empty cell or a part that is absent. `label` is
    the cell's, or for a change of structure a sentence. `old_cell` is where the cell was, as `Sheet!A1`, if it moved.
    A `routine` change merely follows from building the same template for other periods, or in another version.
    `is_date` says that the values are Excel's numbers for dates.
    """

    kind: Kind
    key: str | None
    sheet: str | None
    cell: str | None
    old: Scalar
    new: Scalar
    label: str = ""
    old_cell: str | None = None
    routine: bool = False
    is_date: bool = False


@dataclass(frozen=True)
class BridgeStep:
    """What one edit alone does to a figure, or between two years one line's share. `cells` counts its cells.

    Between two years, `old` and `new` are the line's own figures, where it is one cell. None is a year that lacks it.
    """

    label: str
    effect: float
    key: str | None = None
    sheet: str | None = None
    cell: str | None = None
    cells: int = 1
    old: float | None = None
    new: float | None = None


@dataclass(frozen=True)
class Bridge:
    """A figure from `old` to `new`: old + the effects of `steps`, largest first, + `interaction` = new."""

    key: str | None
    sheet: str
    cell: str
    label: str
    units: str
    old: float
    new: float
    steps: tuple[BridgeStep, ...]
    interaction: float


@dataclass(frozen=True)
class Diff(Tabular):
    """`changes` holds structure, formulas, inputs and results, in that order. `notices` say what limits the diff."""

    same: bool
    changes: tuple[Change, ...]
    bridges: tuple[Bridge, ...]
    notices: tuple[str, ...] = ()

    def records(self) -> list[Record]:
        """One plain dict for each of the changes."""
        return list(map(record_of, self.changes))
