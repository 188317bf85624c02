"""The rate classes of a study, read from the keys of its inputs."""

import re
from dataclasses import dataclass, replace
from fnmatch import filter as matching, fnmatchcase

from model_templates.mcos.scope.options import OPTIONS
from workbook_engine import Column, Inputs

# Classes with a service drop of their own. The others are second meters on a service that is already paid for.
SERVED = {
    "r_pl": "Residential Power & Light",
    "r_otod": "Residential OTOD",
    "gs_pl_p1": "General Service Power & Light, 1 Phase",
    "gs_pl_p3": "General Service Power & Light, 3 Phase",
    "gs_otod_p1": "General Service OTOD, 1 Phase",
    "gs_otod_p3": "General Service OTOD, 3 Phase",
}
# Second meters whose facilities cost per customer is typed.
SECOND_METERS = {
    "r_c_wh": "Residential Controlled Water Heating",
    "r_lcs": "Residential LCS",
    "r_uc_wh": "Residential Uncontrolled Water Heating",
    "gs_uc_wh": "General Service Uncontrolled Water Heating",
    "gs_sh": "General Service Space Heating",
}
_NAMES = {
    **SERVED,
    **SECOND_METERS,
    "gs_lcs_p1": "General Service LCS, 1 Phase",
    "gs_lcs_p3": "General Service LCS, 3 Phase",
    "gv_rate_b": "Rate GV, Rate B below 115 kV",
    "lg_rate_b": "Rate LG, Rate B below 115 kV",
}


@dataclass(frozen=True)
class RateClass:
    key: str
    residential: bool
    three_phase: bool
    time_of_use: bool
    voltage: str
    service_drop: bool

    @property
    def code(self) -> str:
        """Such as R-P&L."""
        return re.sub(r"\bPL\b", "P&L", self.key.upper().replace("_", "-"))

    @property
    def name(self) -> str:
        return _NAMES.get(self.key, f"Rate {self.code}")

    @property
    def column(self) -> Column:
        return Column(self.key, self.code)


@dataclass(frozen=True)
class Classes:
    """`small` classes have a meter and local facilities, `large` a meter only, and `lighting` facilities only.

    `lights` are the kinds of light that have a service drop. `typed` classes have a customer cost and no worksheet.
    """

    small: list[RateClass]
    large: list[RateClass]
    lighting: list[RateClass]
    lights: list[RateClass]
    typed: list[RateClass]

    @property
    def base(self) -> RateClass:
        """The class whose meter has a weight of 1, and which the headlines quote."""
        usual = [each for each in self.small if each.key == "r_pl"]
        candidates = usual or [each for each in self.small if each.service_drop] or self.small
        return next((each for each in candidates if each.residential), candidates[0])

    def in_filed_order(self) -> "Classes":
        """Residential classes first, and second meters after the others, so that an export builds the same pages."""
        return replace(self, small=sorted(self.small, key=lambda each: (not each.residential, not each.service_drop)))

    @property
    def with_design_demand(self) -> list[RateClass]:
        """The classes of Table 4."""
        return [*(each for each in self.small if each.service_drop), *self.lighting]


def read_classes(inputs: Inputs) -> Classes:
    def named(schedule: str, *lines: str) -> list[str]:
        return list(dict.fromkeys(key for line in lines for key in inputs.columns(f"{schedule}.{line}.*")))

    small = named("customer", "meter_cost", "service_loaded", "accounts", "information") or ["r_pl"]
    large = named("large_customer", "meter_cost", "accounts", "information")
    lights = named("lighting_customer", "service_cost", "accounts", "information")
    lighting = [key for key in named("facilities_summary", "design_kw") if key not in small]
    typed = [key for key in named("customer_summary", "per_month") if key not in small + large]
    for key in large:
        if key in small:
            inputs.problem(f"{key} is a class of both customer and large_customer. Keep one.")
    _refuse_unmatched(inputs, [*small, *large, *lighting, *lights, *typed])

    def classes(keys: list[str]) -> list[RateClass]:
        return [_rate_class(inputs, key) for key in keys]

    return Classes(classes(small), classes(large), classes(lighting), classes(lights), classes(typed))


def _patterns(setting: str) -> list[str]:
    return re.findall(r"[^,;\s]+", setting.lower())


def _refuse_unmatched(inputs: Inputs, keys: list[str]) -> None:
    """A mistyped class in a setting would otherwise be costed in the wrong way without a word."""
    for option in [each for each in OPTIONS if each.name.endswith("_classes")]:
        for pattern in _patterns(inputs.option(option.name)):
            if pattern not in ["none", *_patterns(str(option.default))] and not matching(keys, pattern):
                inputs.problem(f"{option.key} names {pattern}, but the classes are: {', '.join(keys)}.", option.key)


def _rate_class(inputs: Inputs, key: str) -> RateClass:
    def listed(option: str) -> bool:
        return any(fnmatchcase(key, pattern) for pattern in _patterns(inputs.option(option)))

    return RateClass(
        key,
        residential=listed("residential_classes"),
        three_phase=listed("three_phase_classes"),
        time_of_use=listed("time_of_use_classes"),
        voltage="primary" if listed("primary_classes") else "secondary",
        service_drop=key in SERVED or f"customer.service_loaded.{key}" in inputs,
    )
