"""What the rate design takes from the cost pages, which are in thousands of dollars and cents per kWh."""

from dataclasses import dataclass, replace

from model_templates.rate_design.years import YEAR, read_years, require_adjacent
from model_templates.tcam.calendar import Calendar, Part, read_calendar, span
from model_templates.tcam.costs import UNITS
from workbook_engine import Column, Heading, Input, Inputs, Line, Month, Note, Proof, Schedule, Table

AMOUNTS = {"operating_costs": "Operating Costs", "return": "Return"}


@dataclass(frozen=True)
class CostYear:
    """The costs of the `actual` or `estimated` Rate B period. If `typed`, its totals are inputs of the rate design."""

    name: str
    months: list[Month]
    calendar: Calendar
    typed: bool = False

    @property
    def earlier(self) -> list[Month]:
        """Its months that only a previous filing shows."""
        return [month for month in self.months if month < self.calendar.periods[0].months[0]]

    @property
    def parts(self) -> list[Part]:
        """Its months on each page of this filing."""
        return self.calendar.parts(self.months)


def read_cost_years(inputs: Inputs) -> list[CostYear]:
    calendar = read_calendar(inputs)
    actual, estimated = read_years(inputs)
    start = calendar.forecast[0]
    months = {"actual": actual.months, "estimated": estimated.months}
    if _is_proxy(estimated.months, start):
        recent = (start - 2 * YEAR).through(start - 1)
        months = {"actual": recent[:YEAR], "estimated": recent[YEAR:]}
    elif not inputs.option("start"):
        situation = f"peak_estimated ends in {estimated.months[-1]} and the forecast starts in {start}"
        require_adjacent(inputs, estimated.months[-1], start, situation)
    years = [CostYear(name, some, calendar) for name, some in months.items()]
    return [replace(year, typed=_is_typed(year, inputs)) for year in years]


def _is_proxy(peaks: list[Month], start: Month) -> bool:
    """Peaks of another year altogether can stand in. Peaks that are a few months out are a slip."""
    return not set(peaks) & set((start - YEAR).through(start - 1))


def _is_typed(year: CostYear, inputs: Inputs) -> bool:
    """Inputs made for the rate design alone give a period's totals, in place of the previous filing's part."""
    totals = any(f"recon_{year.name}.{amount}" in inputs for amount in AMOUNTS)
    return bool(year.earlier) and totals and f"previous_filing.{year.name}.*" not in inputs


def links(years: list[CostYear]) -> dict[str, str]:
    found = {
        "allocation.tcam_rate": "=summary.rate / 100",
        "base_component.revenue_requirement": "=1000 * summary.total_costs",
    }
    for year in years:
        if not year.typed:
            found |= {f"recon_{year.name}.{amount}": f"=1000 * carried.{year.name}.{amount}" for amount in AMOUNTS}
        if not year.earlier:
            found[f"recon_{year.name}.opening_balance"] = f"=1000 * {year.calendar.opening(year.months[0])}"
    return found


def amounts_carried(years: list[CostYear], inputs: Inputs) -> Schedule:
    linked = [year for year in years if not year.typed]
    columns = [Column(key, label) for key, label in AMOUNTS.items()]
    notes = [
        Note(f"The totals for {span(year.months)} are stated on Attachment 2, and are not taken from the cost pages.")
        for year in years
        if year.typed
    ]
    proofs = [
        Proof(
            "rate",
            "The rate design starts from the TCAM rate",
            "=rates.average_rate.proposed",
            "=summary.rate",
            format="0.000_)",
        ),
        Proof(
            "positive",
            "The TCAM rate is positive",
            "=summary.rate > 0",
            problem="The TCAM rate is zero or less, so no prices can be set from it.",
        ),
        *(_closes(year) for year in linked if not year.earlier),
    ]
    peaks = read_years(inputs).estimated
    if _is_proxy(peaks.months, years[-1].calendar.forecast[0]):
        label = f"The peaks, for {peaks.span}, are for the same months as the costs, {span(years[-1].months)}"
        # Months are headings, not cells, so this warning stands until the workbook is built from other months.
        problem = f"The peaks are for {peaks.span}, but the costs are for {span(years[-1].months)}. Give those months."
        proofs.append(Proof("same_months", label, "=FALSE", severity="warning", problem=problem))
    return Schedule(
        "carried",
        "Costs Carried to the Rate B Reconciliations",
        page="Workpaper B",
        sheet="WP B Costs carried",
        units=UNITS,
        lines=[*([Table(columns, [line for year in linked for line in _lines(year)])] if linked else []), *notes],
        proofs=proofs,
    )


def _lines(year: CostYear) -> list[Line | Input | Heading]:
    lines: list[Line | Input] = [
        Line(
            f"{year.name}_{part.period.name}",
            span(part.months),
            cells={amount: f"={part.total(amount)}" for amount in AMOUNTS},
        )
        for part in year.parts
    ]
    if year.earlier:
        label = f"{span(year.earlier)}, from the previous filing"
        lines.insert(0, Line(f"previous_filing.{year.name}", label, cells=dict.fromkeys(AMOUNTS, Input())))
    total = Line(year.name, f"Total, {span(year.months)}", f"=SUM({lines[0].key}:{lines[-1].key})", style="total")
    return [Heading(f"{year.name.capitalize()} period"), *lines, total]


def _closes(year: CostYear) -> Proof:
    revenues = " + ".join(part.total("revenues") for part in year.parts)
    period, months = year.parts[-1]
    return Proof(
        f"{year.name}_closes",
        f"The {year.name} period's revenue requirement, less its revenues, is its closing balance",
        f"=recon_{year.name}.revenue_requirement / 1000 + {revenues}",
        f"={period.recon}.balance_with_return.{months[-1]}",
    )
