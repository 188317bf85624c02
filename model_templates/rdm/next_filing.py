"""The keys of a filing that is still to be filled in: a blank one, or the one after this."""

from collections.abc import Iterable, Mapping

from model_templates.rdm.scope import TARIFF_CLASSES, TARIFF_GROUPS, YEAR, read_scope
from workbook_engine import Inputs, Month, Scalar


def blank(inputs: Inputs) -> dict[str, Scalar]:
    start = inputs.month("start")
    estimated_last_year = (start - inputs.count("estimated_months")).through(start - 1)
    return {
        **dict.fromkeys(f"allocator.{group}" for group in TARIFF_GROUPS),
        **_monthly("revenue", TARIFF_CLASSES, start.through(start + (YEAR - 1))),
        **_monthly("prior_final", TARIFF_CLASSES, estimated_last_year),
    }


def roll(inputs: Inputs, figures: Mapping[str, Scalar]) -> dict[str, Scalar]:
    scope = read_scope(inputs)
    tariff = [
        "cap.rate",
        *(f"target_revenue.{key}" for key in scope.classes),
        *(f"allocator.{key}" for key in scope.groups),
    ]
    return {
        **{key: figures[key] for key in tariff},
        **_monthly("revenue", scope.classes, [month + YEAR for month in scope.months]),
        **{
            f"prior_estimate.{key}.{month}": figures[f"revenue.{key}.{month}"]
            for key in scope.classes
            for month in scope.actuals.estimated
        },
        **{f"in_force.{group}": figures[f"factor.{group}"] for group in scope.groups},
        "in_force.amount": figures["adjustment.allowed"],
        "deferral.opening": figures["adjustment.deferred"],
        **{key: figures[key] for key in inputs if key.startswith(("group.", "bills."))},
        **dict.fromkeys(key for key in inputs if key.startswith("other_charges.")),
        "option.start": str(scope.months[0] + YEAR),
    }


def _monthly(schedule: str, classes: Iterable[str], months: list[Month]) -> dict[str, Scalar]:
    return dict.fromkeys(f"{schedule}.{key}.{month}" for key in classes for month in months)
