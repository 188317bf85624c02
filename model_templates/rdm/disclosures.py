"""What goes with the filing: the annual report and the notice."""

from collections.abc import Collection

from model_templates.actuals import first_day
from model_templates.rdm.adjustment import FACTOR_DECIMALS, PER_KWH
from model_templates.rdm.scope import YEAR, Scope
from workbook_engine import Column, Input, Inputs, Line, Note, Proof, Schedule, Table, Total, dollars, number

CATEGORIES = {
    "residential": "Residential",
    "commercial": "Commercial",
    "industrial": "Industrial",
    "street_lighting": "Street Lighting",
}
_TO_SUPPLY = "To be supplied"
_DATE = "mmmm d, yyyy"
_FILING_LEAD_MONTHS = 3


def annual_report(scope: Scope, inputs: Inputs) -> Schedule:
    months = scope.months
    yearly = {
        "normalized_kwh": "Weather-normalized kWh",
        "lost_revenue": "Base revenue lost to efficiency programs, dollars",
        "forecast_year_1": "Sales forecast, first year, kWh",
        "forecast_year_2": "Sales forecast, second year, kWh",
    }
    first, *_, last = CATEGORIES
    titles = {"customers": "Customers by month", "kwh": "kWh by month", **yearly}
    ranges = {
        "customers": f"report_customers.{first}.{months[0]}:report_customers.{last}.{months[-1]}",
        "kwh": f"report_kwh.{first}.{months[0]}:report_kwh.{last}.{months[-1]}",
        **{key: f"{key}.{first}:{key}.{last}" for key in yearly},
    }
    wanted = [f"report_{item}.{key}.{month}" for item in ("customers", "kwh") for key in CATEGORIES for month in months]
    wanted += [f"report.{item}.{key}" for item in yearly for key in CATEGORIES]
    if lacking := sum(inputs.value(key) is None for key in wanted):
        inputs.notice(
            f"{lacking} of the {len(wanted)} figures of the section 7 annual report are still to be supplied."
        )

    def status(key: str) -> Line:
        # A utility may have lost no revenue, but zeros throughout any other item are no report.
        empty = f"COUNTBLANK({ranges[key]}) > 0"
        lacking = empty if key == "lost_revenue" else f"OR({empty}, SUM({ranges[key]}) = 0)"
        return Line(f"{key}_status", titles[key], f'=IF({lacking}, "{_TO_SUPPLY}", "Complete")')

    def for_the_year(key: str, label: str) -> Input:
        return Input(key, label, optional=True, minimum=0, format=dollars() if key == "lost_revenue" else None)

    complete = [f'{key}_status = "Complete"' for key in titles]

    def monthly(item: str, *total: Total) -> Table:
        lines = [
            Input(f"report_{item}.{key}", label, optional=True, minimum=0, total=True)
            for key, label in CATEGORIES.items()
        ]
        return Table([*months, *total], lines, title=titles[item], down=True)

    return Schedule(
        "report",
        f"Annual Report (Section 7), {scope.year}",
        sheet="7 Annual report",
        lines=[
            monthly("customers"),
            monthly("kwh", Total()),
            Table(
                [Column(key, label) for key, label in CATEGORIES.items()],
                [for_the_year(key, label) for key, label in yearly.items()],
                title="Yearly figures",
            ),
            Table([], [status(key) for key in titles], title="State of the report", printed=False),
        ],
        notes=[
            "Actual figures run through {actuals.through:mmmm yyyy}, and any later months are estimated.",
            "Lost base revenue is for the latest calendar year available. It is reported for information, as are the "
            "other figures on this page, and is not added to the adjustment.",
        ],
        proofs=[
            Proof(
                "complete",
                "The annual report is complete",
                f"=AND({', '.join(complete)})",
                severity="warning",
                problem="The annual report that must go with the filing is incomplete. Fill in its empty cells.",
            )
        ],
    )


def notice(scope: Scope, inputs: Inputs, with_bills: Collection[str]) -> Schedule:
    """The groups `with_bills` must have their factors in force."""
    effective = scope.months[-1] + 1
    in_force = ["in_force.amount", *(f"in_force.{key}" for key in scope.groups)]
    if any(inputs.value(key) is None for key in in_force):
        inputs.notice("The notice still needs the adjustment and factors in force: in_force.amount, in_force.<group>.")
    factor = number(FACTOR_DECIMALS)
    return Schedule(
        "notice",
        "Notice to the Department of Public Utilities (Section 8)",
        sheet="8 Notice",
        format=number(2),
        lines=[
            Note(_notice_text(scope), key="text"),
            Input(
                "filing_date",
                "Filed on or before",
                kind="date",
                default=f"{effective - _FILING_LEAD_MONTHS}-01",
                source="Section 5",
            ),
            Input("effective_date", "Effective date", kind="date", default=f"{effective}-01", source="Section 8"),
            Line("allowed", "Adjustment proposed, dollars", "=adjustment.allowed", units="dollars"),
            Input(
                "in_force.amount",
                "Adjustment in force, dollars",
                units="dollars",
                optional=not inputs.flag("billing_true_up"),
            ),
            Line(
                "change",
                "Increase / (decrease), dollars",
                _change("allowed", "in_force.amount"),
                units="dollars",
                style="total",
            ),
            Table(
                [
                    Column("proposed", "Proposed", "=factor.{line}", format=factor, units=PER_KWH),
                    Column(
                        "in_force",
                        "In Force",
                        Input(optional=True),
                        format=factor,
                        units=PER_KWH,
                        keyed="in_force.{line}",
                    ),
                    Column(
                        "difference",
                        "Increase / (Decrease)",
                        _change("proposed", "in_force"),
                        format=factor,
                        units=PER_KWH,
                    ),
                ],
                [
                    Line(key, label, cells={"in_force": Input()} if key in with_bills else {})
                    for key, label in scope.groups.items()
                ],
                title="Factors, dollars per kWh",
            ),
        ],
        proofs=[
            Proof(
                "complete",
                "The notice states the increase or decrease",
                f"=COUNT({', '.join(in_force)}) = {len(in_force)}",
                severity="warning",
                problem="The notice needs the adjustment and the factors in force. In a first filing, they are 0.",
            ),
            Proof(
                "dates",
                "The factors take effect after the filing, and in the next rate year",
                f"=AND(filing_date <= effective_date, effective_date >= {first_day(effective)}, "
                f"effective_date < {first_day(effective + YEAR)})",
                severity="warning",
                problem=f"The effective date is before the filing date, or outside {scope.next_year}. Check both.",
            ),
        ],
    )


def _notice_text(scope: Scope) -> str:
    def money(figure: str) -> str:
        return f'TEXT(ABS({figure}), "$#,##0.00")'

    def choice(figure: str, *, zero: str, positive: str, negative: str, after: str = "") -> str:
        """A formula for words that follow the figure's sign, with its amount."""
        amount = f'IF({figure} > 0, "{positive}", "{negative}") & {money(figure)}' + (f' & "{after}"' if after else "")
        return f'IF(ROUND({figure}, 2) = 0, "{zero}", {amount})'

    amount = choice("allowed", zero="zero", positive="a surcharge of ", negative="a credit of ")
    change = choice(
        "change",
        zero="That is the same as the adjustment in force.",
        positive="That is an increase of ",
        negative="That is a decrease of ",
        after=" from the adjustment in force.",
    )
    comparison = f'IF(ISNUMBER(change), {change}, "The increase or decrease is to be supplied.")'
    deferred = choice(
        "adjustment.deferred",
        zero="",
        positive=" A further ",
        negative=" A further credit of ",
        after=" exceeds the cap, and is deferred to the next filing with carrying charges.",
    )
    return (
        f"The Company gives notice of its RDM Adjustment for the rate year {scope.next_year}, which reconciles the "
        f"revenue of {scope.year}. The adjustment is {{{amount}}}. {{{comparison}}}{{{deferred}}} Subject to the "
        f"Department's approval, the factors below apply to consumption on and after {{effective_date:{_DATE}}}."
    )


def _change(new: str, old: str) -> str:
    return f'=IF(ISNUMBER({old}), {new} - {old}, "{_TO_SUPPLY}")'
