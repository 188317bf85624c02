"""A study's years, with its classes and costing periods."""

import re
from dataclasses import dataclass
from itertools import pairwise

from model_templates.mcos.scope.rate_classes import Classes, read_classes
from model_templates.mcos.scope.time_of_use import TimeOfUse, read_periods
from model_templates.mcos.shared.history import span
from model_templates.mcos.shared.loaders import FACTOR
from workbook_engine import Input, InputError, Inputs, Line


@dataclass(frozen=True)
class Study:
    """`year` is that of the study's dollars. The planning period begins in the next."""

    inputs: Inputs
    year: int
    classes: Classes
    periods: list[TimeOfUse]

    def years(self, schedule: str) -> list[int]:
        """A schedule's years. If it was left out, they are the usual ones, so that its inputs are asked for."""
        given = years_of(self.inputs, schedule)
        if schedule.endswith("investment"):
            # Spending is summed, so a year left out between two others would count as 0.
            return list(range(given[0], given[-1] + 1)) if given else [self.year + 1]
        return given or years_of(self.inputs, "bulk_om") or [self.year - 1]

    @property
    def last_planned_year(self) -> int:
        return max(self.year + 1, *self.years("bulk_investment"), *self.years("nonbulk_investment"))

    @property
    def planning_period(self) -> str:
        return span([self.year + 1, self.last_planned_year])

    @property
    def dollars(self) -> str:
        return f"{self.year} dollars"

    def repeated_index(self, schedule: str, source: str, name: str) -> Line:
        """The cost index of the schedule `source`, repeated. A year which that one lacks is typed here."""
        typed = {f"y{year}": Input(above=0) for year in self.years(schedule) if year not in self.years(source)}
        label = f"{name} Cost Index ({self.year} = 1.00)"
        return Line("cost_index", label, f"={source}.cost_index", cells=typed, format=FACTOR, units="")


def read_study(inputs: Inputs) -> Study:
    history = years_of(inputs, "bulk_om")
    if not history and not inputs.option("start"):
        raise InputError("The study has no years. Give its history, with keys such as bulk_om.expense.y2018.")
    year = inputs.month("start").year - 1 if inputs.option("start") else history[-1] + 1
    for schedule in inputs.schedules("*_om.*.y*", "*_expense.*.y*"):
        years = years_of(inputs, schedule)
        if gaps := [str(each + 1) for each, following in pairwise(years) if following > each + 1]:
            inputs.notice(f"{schedule} has no figures for {', '.join(gaps)}, and is averaged over its other years.")
    return Study(inputs, year, read_classes(inputs), read_periods(inputs))


def years_of(inputs: Inputs, schedule: str) -> list[int]:
    return sorted(int(key[1:]) for key in inputs.columns(f"{schedule}.*.y*") if re.fullmatch(r"y[12][0-9]{3}", key))
