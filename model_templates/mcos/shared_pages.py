"""Which of the study's short tables share a page."""

from dataclasses import replace

from workbook_engine import Model, Schedule

# The tab of each sheet, and its tables in order. A table that does not fit goes on a sheet of its own.
_SHEETS = {
    "4 Monthly class costs": ("facilities_summary", "customer_summary"),
    "A.2.1 Station investment": ("bulk_investment", "nonbulk_investment", "peak_share"),
    "A.2.4 Station O&M": ("bulk_om", "nonbulk_om"),
    "A.2.8 Facilities investment": ("single_phase", "three_phase"),
    "A.2.10 Line and lighting O&M": ("facilities_om", "lighting_om"),
    "A.2.13 Meters and accounts": ("meter_om", "accounts_expense"),
    "A.2.15 Information, A.3 Factors": ("information_expense", "working_capital", "class_weights"),
}


def with_shared_pages(model: Model) -> Model:
    return replace(model, schedules=[_shared(schedule) for schedule in model.schedules])


def _shared(schedule: Schedule) -> Schedule:
    for tab, (first, *following) in _SHEETS.items():
        if schedule.key == first:
            return replace(schedule, sheet=tab)
        if schedule.key in following:
            return replace(schedule, shares_page=True)
    return schedule
