"""Tables B.1.2 onward: the revenue requirement of a dollar of one asset, year by year."""

import math
from dataclasses import replace

from model_templates.mcos.shared.arrangement import within
from workbook_engine import Column, Heading, Input, Inputs, Line, Proof, Schedule, Table, Total, number

ASSETS = {
    "stations": "Stations",
    "facilities": "Local Facilities",
    "meters": "Meters",
    "services": "Service Drops",
    "fixtures": "Lighting Fixtures",
}
_LEAST_YEARS, _MOST_YEARS = 50, 150  # spare years let a longer life be typed into the workbook
_IN_NOTES = ""  # with no reference under each heading, a whole life fits one upright page
_NOTES = [
    "Columns (B) and (C): service lives and rates are from [page:carrying_charge]. Book depreciation is straight-line.",
    "Columns (D) and (E): net plant is original cost less accumulated book depreciation. Deferred tax is the income "
    "tax rate times the excess of accumulated tax depreciation over accumulated book depreciation.",
    "Columns (F) and (G): the revenue requirement is (B), plus the pre-tax cost of capital on (D) less (E), plus "
    "property tax on (D). It is discounted from the end of the year at the after-tax cost of capital.",
    "Columns (H) and (I): the first year's charge is from [page:carrying_charge]. It rises with inflation, and is "
    "discounted at the same rate.",
]


def typed_tax_years(inputs: Inputs, asset: str) -> int:
    """The last year for which tax depreciation is typed, or 0 if it is on a straight line."""
    columns = inputs.columns(f"ecc_{asset}.tax_depreciation.t*")
    years = [int(year) for key in columns if (year := key.removeprefix("t")).isdecimal()]
    return max((year for year in years if year <= _MOST_YEARS), default=0)


def years_allowed(inputs: Inputs, asset: str) -> int:
    return min(_MOST_YEARS, max(_LEAST_YEARS, _book_life(inputs, asset), typed_tax_years(inputs, asset)))


def _book_life(inputs: Inputs, asset: str) -> int:
    """In whole years, or 0 while it is still to be filled in."""
    life = inputs.value(f"carrying_charge.life.{asset}")
    return max(0, math.ceil(life)) if isinstance(life, float) else 0


def has_salvage(inputs: Inputs) -> bool:
    return "carrying_charge.salvage.*" in inputs


def revenue_requirement(inputs: Inputs, asset: str, *, table: str) -> Schedule:
    """The years of the book life are printed. The spare ones after it are workings."""
    years, lines = year_columns(inputs, asset), yearly_lines(inputs, asset)
    life, last_printed = f"carrying_charge.life.{asset}", _book_life(inputs, asset) or len(years)
    printed, spare = years[:last_printed], years[last_printed:]
    spans = [f"{{line}}.{some[0].key}:{{line}}.{some[-1].key}" for some in (printed, spare) if some]
    total = Total(content="=" + " + ".join(f"SUM({span})" for span in spans))
    tables = [Table([*printed, total], within(printed, lines), down=True)]
    taxed_in_life = " + ".join(
        f"SUMPRODUCT(({span.format(line='year')} <= {life}) * {span.format(line='tax_depreciation')})" for span in spans
    )
    proofs = [
        Proof(
            "book",
            "Book depreciation recovers the plant, over a whole number of years",
            "=book_depreciation.total",
            f"={_depreciable(inputs, asset)}",
            problem="Book depreciation does not recover the plant. Give a whole number of years.",
        ),
        Proof(
            "tax",
            "Tax depreciation adds to 100% within the book life",
            f"={taxed_in_life}",
            "=1",
            tolerance="=1 / 1000",
            problem="Tax depreciation does not add to 100% within the book life.",
        ),
        Proof("recovery", "The charges recover the present value", "=charge_value.total", "=present_value.total"),
    ]
    if spare:
        tables.append(_spare_years(spare, lines, after=printed[-1]))
        proofs.append(
            Proof(
                "printed",
                "The table shows every year of the book life",
                f"={life} <= year.{printed[-1].key}",
                severity="warning",
                problem="The book life is now longer than the years that are printed. The charge is right, but build "
                "again before you print.",
            )
        )
    return Schedule(
        f"ecc_{asset}",
        f"Revenue Requirement by Year: {ASSETS[asset]}",
        page=f"Table {table}",
        sheet=f"{table} {ASSETS[asset].capitalize()}",
        units="per dollar of plant",
        format=number(4),
        lines=tables,
        notes=_NOTES,
        proofs=proofs,
    )


def _spare_years(years: list[Column], lines: list[Line | Input], *, after: Column) -> Table:
    """The first of them takes its opening figures from the last year that is printed."""

    def continued(line: Line | Input | Heading) -> Line | Input | Heading:
        if isinstance(line, Line) and line.formula and "[-1]" in line.formula:
            return replace(line, cells={years[0].key: line.formula.replace("[-1]", f".{after.key}")})
        return line

    return Table(years, [continued(line) for line in within(years, lines)], down=True, printed=False)


def year_columns(inputs: Inputs, asset: str) -> list[Column]:
    return [Column(f"t{year:02}", f"Year {year}") for year in range(1, years_allowed(inputs, asset) + 1)]


def _depreciable(inputs: Inputs, asset: str) -> str:
    return f"(1 - carrying_charge.salvage.{asset})" if has_salvage(inputs) else "1"


def yearly_lines(inputs: Inputs, asset: str) -> list[Line | Input]:
    years = year_columns(inputs, asset)
    first = years[0].key
    life, tax_life = f"carrying_charge.life.{asset}", f"carrying_charge.tax_life.{asset}"
    straight_line = f"=MAX(0, MIN(1, {tax_life} - year + 1)) / {tax_life}"
    tax: Line | Input = Line("tax_depreciation", "Tax Depreciation", straight_line, total=True, reference=_IN_NOTES)
    if typed := typed_tax_years(inputs, asset):
        spare = {year.key: Input(default=0, minimum=0, maximum=1) for year in years[typed:]}
        tax = Input(tax.key, tax.label, minimum=0, maximum=1, cells=spare, total=True)
    deferred = "adit[-1] + carrying_charge.tax_rate * (tax_depreciation[-1] - book_depreciation[-1])"
    depreciable = _depreciable(inputs, asset)
    net_plant, taxed = f"MAX(0, 1 - (year - 1) / {life})", "net_plant"
    if has_salvage(inputs):
        net_plant = f"IF(year <= {life}, 1 - {depreciable} * (year - 1) / {life}, 0)"
        taxed = "MAX(0, net_plant)"
    earned = f"(net_plant - adit) * carrying_charge.pretax_return + {taxed} * carrying_charge.property_tax"
    discount = "(1 + carrying_charge.discount_rate)"
    charge = f"carrying_charge.ecc.{asset} * (1 + carrying_charge.escalation)^(year - 1)"
    return [
        Line("year", "Year", "=year[-1] + 1", cells={first: "=1"}, format="0_)", reference=_IN_NOTES),
        Line(
            "book_depreciation",
            "Book Depreciation",
            f"=IF(year <= {life}, {depreciable} / {life}, 0)",
            total=True,
            reference=_IN_NOTES,
        ),
        tax,
        Line("net_plant", "Opening Net Plant", f"={net_plant}", reference=_IN_NOTES),
        Line(
            "adit",
            "Opening Deferred Tax",
            f"=IF(year <= {life}, {deferred}, 0)",
            cells={first: "=0"},
            reference=_IN_NOTES,
        ),
        Line(
            "revenue_requirement",
            "Revenue Requirement",
            f"=IF(year <= {life}, book_depreciation + {earned}, 0)",
            reference=_IN_NOTES,
        ),
        Line(
            "present_value",
            "Present Value of (F)",
            f"=revenue_requirement / {discount}^year",
            total=True,
            reference=_IN_NOTES,
        ),
        Line("charge", "Economic Carrying Charge", f"=IF(year <= {life}, {charge}, 0)", reference=_IN_NOTES),
        Line(
            "charge_value",
            "Present Value of (H)",
            f"=charge / {discount}^(year - carrying_charge.in_advance)",
            total=True,
            reference=_IN_NOTES,
        ),
    ]
