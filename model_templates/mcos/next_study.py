"""The keys of a study that is still to be filled in: a blank one, or the one a year after this."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase

from model_templates.mcos.hourly_tables import TABLES
from model_templates.mcos.scope.rate_classes import SECOND_METERS, SERVED
from model_templates.mcos.scope.study import Study, read_study, years_of
from model_templates.mcos.stations import STATIONS
from workbook_engine import Inputs, Month, Scalar

_YEARS = 5
HISTORIES = ("bulk_om", "nonbulk_om", "lighting_om", "meter_om", "accounts_expense", "information_expense")
# What a new study need not find out again: definitions, engineering factors and weights.
STANDING = (
    # Costing periods and the calendar
    "periods.*",
    "tou_*_month",
    "tou_*.peak_*",
    "tou_*.holidays",
    "holidays.*",
    # Factors and weights
    "tou_*_loss.*",
    "*_loader*",
    "working_capital.*",
    "class_*",
    "*.mean_weight",
    "*.primary_uplift",
    "peak_probability.top_hours",
    # Rate policy
    "rate_*.elasticity.*",
    "rate_*.floor.*",
    "rate_*.cap.*",
    # Engineering and asset lives
    "*.preload_limit",
    "*_kva.*",
    "*_per_transformer.*",
    "*.design_kw.*",
    "carrying_charge.*life.*",
    "*_screen.rating_mw.*",
    "*_screen.retail_share.*",
    "carrying_charge.salvage.*",
    "carrying_charge.in_advance",
    "ecc_*",
)
# Years that are typed as figures, and move on with the study.
ADVANCING = ("calendar.year", "*_screen.*_year")
_PAST_YEARS = tuple(f"{line}.y[12][0-9][0-9][0-9]" for line in ("*expense", "*_mw", "*.accounts", "*.lights"))
_CHOICES_OF_METHOD = ("general_secondary_om", "load_materials_base")
_FROM_HOURLY_DATA = ("hourly_*", "der_output.*", "holiday_years.*", "window_search.*")


def blank(inputs: Inputs) -> dict[str, Scalar]:
    """The classes and time-of-use options of the filed study, with five years of history and five of plans."""
    start = inputs.month("start").year
    history = range(start - 1 - _YEARS, start - 1)
    keys = [
        *(f"{schedule}.expense.y{year}" for schedule in HISTORIES for year in history),
        *(f"{line}.y{year}" for line in ("bulk_om.cost_index", "facilities_om.primary_expense") for year in history),
        *(f"{kind}_investment.spend.y{start + year}" for kind in STATIONS for year in range(_YEARS)),
        *(f"customer.meter_cost.{key}" for key in [*SERVED, *SECOND_METERS]),
        *(f"large_customer.meter_cost.{key}" for key in ("gv", "lg")),
        *(f"lighting_customer.service_cost.{key}" for key in ("ol_hps", "ol_led")),
        "facilities_summary.design_kw.ol",
        *(f"fixtures.investment.{lamp}_{watts}w" for lamp in ("hps", "led") for watts in (50, 100, 250)),
        *(f"tou_{name}.probability.peak" for name in ("option_a", "option_b")),
    ]
    return {"option.rebase_lighting_index": "yes", **dict.fromkeys(keys)}


def roll(inputs: Inputs, figures: Mapping[str, Scalar]) -> dict[str, Scalar]:
    """History and plans move on a year. Prices, forecasts and cost indexes, whose base year moves, are left empty."""
    study = read_study(inputs)
    following: dict[str, Scalar] = {"option.start": str(Month(study.year + 2, 1))}
    for key in inputs:
        if _matches(key, _FROM_HOURLY_DATA):
            continue
        if dated := re.fullmatch(r"(?P<line>.+)\.y(?P<year>\d{4})", key):
            schedule = key.partition(".")[0]
            key = f"{dated['line']}.y{_next_year(inputs, schedule, int(dated['year']))}"
        following[key] = figures.get(key) if _matches(key, STANDING + _PAST_YEARS) else None
        if _matches(key, ADVANCING) and isinstance(year := figures.get(key), float):
            following[key] = year + 1
    # A kind of station whose spending began late has a place for every year of the next plan.
    for year in range(study.year + 2, study.last_planned_year + 2):
        following |= {f"{kind}_investment.spend.y{year}": None for kind in STATIONS}
    if any(value is not None and fnmatchcase(key, "rate_*.cap.*") for key, value in following.items()):
        inputs.notice("The caps on prices were carried forward. Check that they still apply.")
    if inputs.table("der_output") or "der_output.*" in inputs or "der.*" in inputs:
        following |= {"der.kwh.peak": None, "der.hours.peak": None}
    if any(inputs.table(name) or f"{name}.*" in inputs for name in TABLES):
        inputs.notice("Hourly data is not carried forward. Give the new data with wbe build --inputs and --table.")
    return _without_slips(study, following)


def _without_slips(study: Study, following: dict[str, Scalar]) -> dict[str, Scalar]:
    """The slips that a check warns of are not repeated. The others are choices of method, so they are only named."""
    inputs, corrected = study.inputs, dict(following)
    if "lighting_om.*" in inputs and not inputs.flag("rebase_lighting_index"):
        corrected["option.rebase_lighting_index"] = "yes"
        inputs.notice(
            "The next study takes the lighting cost index on a base of 100, as in 93.88, and divides it by 100. "
            "option.rebase_lighting_index is now yes."
        )
    if not inputs.flag("bulk_om_fed_share"):
        corrected["option.bulk_om_fed_share"] = "yes"
        inputs.notice(
            "The next study applies the share of load fed from bulk stations to their O&M, as it does to their "
            "investment. option.bulk_om_fed_share is now yes."
        )
    first_planned = study.year + 2
    early = [key for key in following if "_investment.spend.y" in key and int(key[-4:]) < first_planned]
    if early and not inputs.flag("exclude_early_spending"):
        corrected = {key: value for key, value in corrected.items() if key not in early}
        inputs.notice(f"The next study has no spending before its planning period. Left out: {', '.join(early)}.")
    if as_filed := [f"option.{name}" for name in _CHOICES_OF_METHOD if not inputs.flag(name)]:
        inputs.notice(
            f"Still set to no, which follows the 2019 filing: {', '.join(as_filed)}. Check that you want that."
        )
    return corrected


def _next_year(inputs: Inputs, schedule: str, year: int) -> int:
    years = years_of(inputs, schedule)
    return dict(zip(years, [*years[1:], years[-1] + 1], strict=True))[year]


def _matches(key: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(key, pattern) for pattern in patterns)
