"""Which months are actual. One cell says so, and the headings of the months follow it."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbook_engine import Column, Input, Inputs, Model, Month, Proof, Table, amended


def first_day(month: Month) -> str:
    """As a formula, less its `=`."""
    return f"DATE({month.year}, {month.month}, 1)"


@dataclass(frozen=True)
class Actuals:
    """The input `key` names the `last` of the `months` that is actual. It is None while nobody has said."""

    key: str
    months: Sequence[Month]
    last: Month | None

    @property
    def estimated(self) -> list[Month]:
        return [month for month in self.months if self.last and month > self.last]

    def is_actual(self, month: Month) -> str:
        """As a formula, less its `=`."""
        return f"{self.key} >= {first_day(month)}"

    def column(self, month: Month, otherwise: str) -> Column:
        """Headed by its month, over "Actual" or the word `otherwise`."""
        standing = otherwise if month in self.estimated else "Actual"
        heading = f'="{month.short_label}" & CHAR(10) & IF({self.is_actual(month)}, "Actual", "{otherwise}")'
        return Column(str(month), f"{month.short_label}\n{standing}", heading=heading)

    def table(self) -> Table:
        """The headings tell a reader which months are actual, so the cell itself is not printed."""
        return Table([], [self.cell("Last month of actual figures")], printed=False)

    def cell(self, label: str) -> Input:
        return Input(
            self.key,
            label,
            kind="date",
            format="mmm yyyy_)",
            units="",
            default=str(self.last.last_day) if self.last else None,
            optional=self.last is None,
        )

    @property
    def proof(self) -> Proof:
        earliest, latest = self.months[0] - 1, self.months[-1]
        within = f"AND({self.is_actual(earliest)}, {self.key} < {first_day(latest + 1)})"
        return Proof(
            "last_actual",
            "The last actual month is one of those reconciled",
            f"=OR(COUNT({self.key}) = 0, {within})",
            problem=f"The last actual month must lie from {earliest.label} to {latest.label}. Type it with its year.",
        )


def read_actuals(inputs: Inputs, key: str, months: Sequence[Month], option: str) -> Actuals:
    """The count of estimated months in `option` gives the cell its first value."""
    counted = months[-1] - min(inputs.count(option), len(months)) if inputs.option(option) else None
    day = inputs.date(key)
    if day is None:
        return Actuals(key, months, counted)
    last = Month(day.year, day.month)
    if counted and last != counted:
        inputs.notice(
            f"The last actual month is {last.label}, as {key} says, and not as option.{option} would have it."
        )
    return Actuals(key, months, last)


def with_fixed_headings(model: Model, months: Sequence[Month]) -> Model:
    """For a version in which the headings of these months were plain text."""
    for year in {month.year for month in months}:
        model = amended(model, f"*:{year}-*", heading=None)
    return model
