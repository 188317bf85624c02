"""The words of version 1, which a check looks for: its titles and labels, and the footnotes that are formulas."""

from dataclasses import replace
from typing import Any

from workbook_engine import Column, Input, Line, Proof, Schedule, Table

# Today's words, and those of version 1.
_PHRASES = {
    "loss factors are 1 or more": "loss factors are multipliers of 1 or more, such as 1.05 for 5%",
    "Memo: Excluding Investment in": "Memo: Without the Spending of",
    "The peak hours agree with": "The typed peak hours are those of",
    "Memo: With the Index on a Base of 1.00": "Memo: With the Index Divided by 100",
    "Payment Timing: 1 = Start of Year, 0 = End": "Charge Paid at the Start of the Year (1) or the End (0)",
    "Pre-Tax Cost of Capital": "Return, with Income Tax",
    "Escalating Annuity Factor": "First-Year Share of a Rising Annuity",
    "Present Value of (F)": "Its Present Value",
    "Present Value of (H)": "Its Present Value",
    "Following Year": "The Year After",
    "Typical Days of the Hourly Data": "Typical Days, and How the Hourly Data Was Read",
    "Days per Year in Table": "Days a Year in",
    "Years of Data in Table": "Years in",
    "Expected Peak-Load Hours per Year": "Sum of Hours a Year times Chance",
    "Peak Threshold": "Peak Threshold: the Average of Those Ratios",
    "Ratio of Highest to Mean Load": "Highest over Mean",
    "Hourly load by year": "The years of load",
    "Weight of an Hour at That Load": "Weight of an Hour That Ties with It",
    "Best windows in any season": "The best of all seasons",
    "Best windows in the months": "The best in the months",
    "in order of R-squared": "the live scores keep the order that the search found when the workbook was built",
    "Costing periods of this study": "The study's own costing periods",
    "Hours per Year": "Hours a Year",
    "Price Floor": "Lowest Price Allowed",
    "Price Cap": "Highest Price Allowed, if Any",
    "Prices by method of mark-up": "The rate, by each rule",
    "Ratio of Target to Marginal Cost": "Revenue Target over Marginal Cost Revenue",
    "Target less Marginal Cost": "Revenue Target less Marginal Cost Revenue",
    "Expected Peak Load Relief (kW)": "Times the Probability of Peak: Expected Relief (kW)",
    "Expected Peak Load Relief, Hourly (kW)": "Expected Relief, Hour by Hour (kW)",
    "Behind Both Types of Station": "Behind Both",
}


def with_old_words(schedule: Schedule) -> Schedule:
    return replace(
        schedule,
        title=_old(schedule.title),
        lines=[_reworded(each) for each in schedule.lines],
        proofs=[_reworded(each) for each in schedule.proofs],
        notes=[_old_note(schedule) if "{" in note.replace("{{", "") else note for note in schedule.notes],
    )


def _reworded(part: Any) -> Any:
    if isinstance(part, Table) and not part.bulk:
        columns, lines = ([_reworded(each) for each in parts] for parts in (part.columns, part.lines))
        return replace(part, title=_old(part.title), columns=columns, lines=lines)
    if isinstance(part, Line | Input | Column | Proof) and (label := _old(part.label)) != part.label:
        return replace(part, label=label)
    return part


def _old(text: str) -> str:
    for today, then in _PHRASES.items():
        text = text.replace(today, then)
    return text


def _old_note(schedule: Schedule) -> str:
    """What stood for the one footnote of a schedule that quotes a figure."""
    key = schedule.key
    if key == "bulk_om":
        return (
            "The system-wide figure omits the {stations.fed_share.bulk_system:0.0%} share of load fed from bulk "
            "stations, which bulk investment applies. The setting bulk_om_fed_share adds it."
        )
    if key == "facilities_om":
        return (
            "The uplift can be read as secondary losses over primary losses at a bulk station, which come to "
            "{tou_current.secondary_loss.bulk_peak / tou_current.primary_loss.bulk_peak:0.0000}. An uplift of 1 gives "
            "the plain sum of primary and secondary O&M."
        )
    if key == "lighting_om":
        history = schedule.lines[0]
        assert isinstance(history, Table)
        first_year = history.columns[0]
        assert isinstance(first_year, Column)
        return (
            f"The index is entered on a base of 100, as {{cost_index.{first_year.key}:0.00}}, but divided into the "
            "expense as if its base were 1.00. O&M per light is therefore a hundredth of the {rebased:$0.00} that it "
            "should be, here and in the cost of each fixture. The setting rebase_lighting_index corrects it."
        )
    if key == "hourly_costs":
        return "Each figure is Line 1 times the hour's chance in Table B.3.4, over the sum of all hours' chances."
    implied_days = f"(hours.bulk_peak / {key}.window + {key}.holidays) * 7 / 5"
    return (
        f"The typed {{hours.bulk_peak:#,##0}} peak hours are those of a {{{implied_days}:0}}-day season. This season "
        f"has {{{key}.typical_days:0}} days, which give {{{key}.typical_hours:#,##0.0}} peak hours in a typical year. "
        "The other periods take the rest of the true hours. The setting hours calculates the peak hours too."
    )
