"""Table B.2.2: the working days of a calendar year."""

from model_templates.mcos.days.holidays import HolidayTable
from model_templates.mcos.scope.time_of_use import MONTHS, has_calendar
from workbook_engine import Input, Inputs, Line, Schedule, Table, Total


def calendar(inputs: Inputs, holidays: HolidayTable) -> list[Schedule]:
    if not has_calendar(inputs):
        return []
    dated = "mmm d, yyyy_)"
    lines = [
        Line("first_day", "First Day", "=DATE(year, periods.month, 1)", format=dated, reference=""),
        Line("last_day", "Last Day", "=EOMONTH(first_day, 0)", format=dated, reference=""),
        Line("days", "Days", "=last_day - first_day + 1", total=True),
        Line("working_days", "Working Days", f"={holidays.working_days('first_day', 'last_day')}", total=True),
    ]
    year = Input("year", "Calendar Year", minimum=1901, maximum=9998, format="0_)")
    return [
        Schedule(
            "calendar",
            "Working Days of the Calendar Year",
            page="Table B.2.2",
            sheet="B.2.2 Calendar",
            lines=[year, Table([*MONTHS, Total()], lines, down=True)],
            notes=["Every day has 24 hours, and a holiday counts as a weekend day."],
        )
    ]
