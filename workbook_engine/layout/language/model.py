"""The layout language: what a template declares."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from workbook_engine.errors import TemplateError
from workbook_engine.layout.language.argument_types import Checked
from workbook_engine.layout.language.months import Month
from workbook_engine.layout.language.number_formats import number


def whole_key(schedule: str, line: str) -> str:
    """A line's key with a dot in it is whole already."""
    return line if "." in line else f"{schedule}.{line}"


@dataclass(frozen=True)
class Input(Checked):
    """A line whose cells are typed in. With no key and label, it makes one cell or column of a table an input.

    A value must be supplied unless there is a `default` or the input is `optional`, which lets it stay empty.
    `minimum` and `maximum` are inclusive limits and `above` an exclusive one. The rest is as for `Line`.
    """

    key: str = ""
    label: str = ""
    _: KW_ONLY
    format: str | None = None
    units: str | None = None
    source: str = ""
    kind: Literal["number", "text", "date"] = "number"
    default: float | str | None = None
    optional: bool = False
    minimum: float | None = None
    maximum: float | None = None
    above: float | None = None
    total: bool | str = False
    cells: Mapping[str, Content] = field(default_factory=dict)
    reference: str | None = None


# What one cell holds: a formula over names, an input, or nothing.
Content = str | Input | None


@dataclass(frozen=True)
class Line(Checked):
    """A line that holds `formula` in each column. `cells` gives single columns other content.

    `opening` fills the `Opening` column. `total` fills the `Total` columns: True for their own formula, or another.
    A key with a dot, such as `cap.rate`, is a whole key, and does not begin with the schedule's.
    `reference` takes the place of the generated citation, where words say it better.
    """

    key: str
    label: str
    formula: str | None = None
    _: KW_ONLY
    format: str | None = None
    units: str | None = None
    opening: Content = None
    total: bool | str = False
    cells: Mapping[str, Content] = field(default_factory=dict)
    style: Literal["subtotal", "total"] | None = None
    reference: str | None = None


@dataclass(frozen=True)
class Column(Checked):
    """A column. Its `content`, if a formula, overrides the lines' own; if an input, it fills lines that have none.

    `keyed` spells its cells' keys where `schedule.line.column` will not do, such as `allocator.{line}`.
    `heading` is a formula over single cells, whose words are printed in place of `label`.
    `reference` replaces the generated words for its formula. If it is empty, none are printed.
    """

    key: str
    label: str
    content: Content = None
    _: KW_ONLY
    format: str | None = None
    units: str | None = None
    keyed: str | None = None
    heading: str | None = None
    reference: str | None = None


@dataclass(frozen=True)
class Opening(Column):
    """The column before the first period. `line[-1]` reaches it."""

    key: str = "opening"
    label: str = "Opening"


@dataclass(frozen=True)
class Total(Column):
    """A column for the lines with `total`. With no `content` it sums the columns since the last total."""

    key: str = "total"
    label: str = "Total"


@dataclass(frozen=True)
class Heading(Checked):
    """A caption over the lines that follow."""

    text: str


@dataclass(frozen=True)
class Note(Checked):
    """A paragraph. `{name:format}` quotes a figure, and follows its cell; write a literal brace twice."""

    text: str
    key: str | None = None


@dataclass(frozen=True)
class Table(Checked):
    """Lines under columns of their own. `down` turns it, so that the columns run down the page.

    `bulk` is for thousands of inputs: the workbook then tracks the table as one block, not cell by cell.
    A table that is not `printed` holds workings. It goes to the foot of its sheet, outside the print area.
    """

    columns: Sequence[Column | Month]
    lines: Sequence[Line | Input | Heading]
    _: KW_ONLY
    title: str = ""
    down: bool = False
    heat_map: bool = False
    bulk: bool = False
    printed: bool = True


@dataclass(frozen=True)
class Chart(Checked):
    """A native chart of some of the schedule's lines, over their columns."""

    title: str
    lines: Sequence[str]
    kind: Literal["line", "column"] = "line"


@dataclass(frozen=True)
class Proof(Checked):
    """A live check that the formulas `left` and `right` agree, or, with no `right`, that `left` is true.

    `tolerance` is a formula. With none, only floating-point noise is forgiven. `problem` says what is wrong when it
    fails, and what to do, as in "The fund is overdrawn. Check the withdrawals."
    """

    key: str
    label: str
    left: str
    right: str | None = None
    _: KW_ONLY
    tolerance: str | None = None
    severity: Literal["error", "warning"] = "error"
    format: str | None = None
    problem: str = ""


@dataclass(frozen=True)
class Expect(Checked):
    """What makes sense for some figures, whether inputs or results. Give one of `sign`, `size`, `near` and `steady`.

    `figures` are whole keys, in which `*` stands for any text within one part. `size` is the least and the most, sign
    aside, of the figure or of its ratio to the figure `per`. `near` is a figure, such as last period's, that is at most
    `times` larger or smaller. In those two, `{schedule}`, `{line}` and `{column}` are the parts of the figure's key.
    Zero passes all of these. `steady` wants no period far out of line with the rest of its line, but for one that
    differs by about `one_off`.
    """

    key: str
    label: str
    figures: str | Sequence[str]
    _: KW_ONLY
    sign: Literal["positive", "negative"] | None = None
    size: Sequence[float] = ()
    per: str = ""
    near: str = ""
    times: float = 10
    steady: bool = False
    one_off: float = 0
    severity: Literal["error", "warning"] = "warning"

    def __post_init__(self) -> None:
        super().__post_init__()
        if sum(map(bool, (self.sign, self.size, self.near, self.steady))) != 1:
            raise TemplateError(f"Give the expectation {self.key} one of sign, size, near and steady.")
        if self.size and not (len(self.size) == 2 and 0 <= self.size[0] < self.size[1]):
            raise TemplateError(f"Give the size of {self.key} as the least and the most, as in size=(0.01, 100).")
        if self.per and not self.size:
            raise TemplateError(f"The expectation {self.key} has per, so give it a size too.")
        if self.times <= 1:
            raise TemplateError(f"In the expectation {self.key}, times must be more than 1.")


@dataclass(frozen=True)
class Schedule(Checked):
    """One exhibit. Lines outside a `Table` take `columns`; with none, each holds one figure.

    Pages are numbered in order within their `attachment`. `page` gives it another name to be cited by, such as
    "Table 3", and `sheet` names its tab. `notes` are numbered footnotes, as for `Note`. One that is not `printed`
    holds workings. `shares_page` lets it follow the schedule before on the same sheet, if both fit on one page;
    unless you say, a schedule does so if neither names its `page` or `sheet`.
    """

    key: str
    title: str
    lines: Sequence[Line | Input | Heading | Table | Note | Chart]
    _: KW_ONLY
    columns: Sequence[Column | Month] = ()
    units: str = ""
    format: str = number()
    page: str = ""
    sheet: str = ""
    notes: Sequence[str] = ()
    proofs: Sequence[Proof] = ()
    attachment: str = ""
    printed: bool = True
    shares_page: bool | None = None


@dataclass(frozen=True)
class Headline(Checked):
    """A figure for the cover, against which edits are measured: "raises the <label> by 0.002 <units>"."""

    key: str
    label: str
    units: str = ""


@dataclass(frozen=True)
class Model(Checked):
    """Schedules in page order. `links` maps the key of an input to a formula that takes its place."""

    schedules: Sequence[Schedule]
    headlines: Sequence[Headline] = ()
    links: Mapping[str, str] = field(default_factory=dict)
    expectations: Sequence[Expect] = ()
