"""What a filing covers: its months, rate classes and allocator groups."""

from dataclasses import dataclass

from model_templates.actuals import Actuals, read_actuals
from workbook_engine import InputError, Inputs, Month

YEAR = 12
TARIFF_CLASSES = {
    "r1_r2": "Rate R-1/R-2",
    "r3_r4": "Rate R-3/R-4",
    "rate_23": "Rate 23",
    "rate_24": "Rate 24",
    "g0": "Rate G-0",
    "g2": "Rate G-2",
    "t0": "Rate T-0",
    "t4": "Rate T-4",
    "t2": "Rate T-2",
    "t5": "Rate T-5",
    "s1": "Rate S-1",
    "s2": "Rate S-2",
    "pr": "Rate PR",
}
TARIFF_GROUPS = {
    "r1_r2": "R-1/R-2",
    "r3_r4": "R-3/R-4",
    "g0_t0_23_24": "23/24, G-0, T-0",
    "g2_t4": "G-2/T-4",
    "t2": "T-2",
    "t5": "T-5",
    "s1_s2": "S-1/S-2",
}


@dataclass(frozen=True)
class Scope:
    """`trued_up` holds the months that the previous filing estimated. Classes and groups map keys to labels."""

    months: list[Month]
    actuals: Actuals
    trued_up: list[Month]
    classes: dict[str, str]
    groups: dict[str, str]

    @property
    def year(self) -> str:
        return f"{self.months[0].label} to {self.months[-1].label}"

    @property
    def next_year(self) -> str:
        """The rate year in which the factors are billed."""
        return f"{(self.months[-1] + 1).label} to {(self.months[-1] + YEAR).label}"

    @property
    def class_sum(self) -> str:
        keys = list(self.classes)
        return f"=SUM({keys[0]}:{keys[-1]})"


def read_scope(inputs: Inputs) -> Scope:
    months = inputs.months("revenue.*", "deferral.prime_rate.*")
    classes = _named(
        inputs, TARIFF_CLASSES, "target_revenue", inputs.lines("target_revenue.*") + inputs.lines("revenue.*")
    )
    groups = _named(inputs, TARIFF_GROUPS, "allocator", inputs.lines("allocator.*", "forecast_kwh.*"))
    if not (months and classes and groups):
        raise InputError(
            "An RDM filing needs target_revenue.<class>, revenue.<class>.<month> and allocator.<group>. "
            "wbe templates rdm lists the inputs."
        )
    if len(months) != YEAR:
        inputs.problem(
            f"A rate year has {YEAR} months, but the inputs run from {months[0]} to {months[-1]}, which is "
            f"{len(months)}. Add the missing month, or remove the extra one."
        )
    if inputs.option("start") and inputs.month("start") != months[0]:
        inputs.problem(f"option.start is {inputs.month('start')}, but the revenue starts in {months[0]}. Change one.")
    estimated = inputs.count("estimated_months")
    if estimated > YEAR:
        inputs.problem(f"option.estimated_months is {estimated}. Give {YEAR} or fewer.")
    actuals = read_actuals(inputs, "actuals.through", months, "estimated_months")
    return Scope(months, actuals, _trued_up(inputs, months[0]), classes, groups)


def _trued_up(inputs: Inputs, start: Month) -> list[Month]:
    """Estimates are always a year's last months, so they run up to the start of this one."""
    given, usual = inputs.months("prior_estimate.*", "prior_final.*"), inputs.count("estimated_months")
    if given and not start - YEAR <= given[0] < start:
        raise InputError(
            f"prior_estimate and prior_final start in {given[0]}, but the rate year before this one ran from "
            f"{start - YEAR} to {start - 1}. Give its last months."
        )
    months = given[0].through(start - 1) if given else []
    if len(months) != usual and (months or inputs.value("deferral.opening")):
        inputs.notice(
            f"{len(months)} of the previous filing's months are trued up, though this one estimates {usual}. "
            "If that filing estimated other months too, add them to prior_estimate and prior_final."
        )
    return months


def _named(inputs: Inputs, usual: dict[str, str], schedule: str, given: list[str]) -> dict[str, str]:
    keys = [key for key in usual if key in given] + [key for key in given if key not in usual and key != "total"]
    return {key: inputs.label(f"{schedule}.{key}", usual.get(key)) for key in keys}
