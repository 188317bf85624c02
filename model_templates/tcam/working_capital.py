"""Workpaper 1: the terms of the return on working capital, and the orders that change them."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from itertools import count, islice

from model_templates.actuals import first_day
from model_templates.tcam.calendar import Calendar
from workbook_engine import Column, Input, Inputs, Line, Month, Proof, Scalar, Schedule, Table, percent

# What a month's expenses are multiplied by.
ALLOWANCE = "working_capital.lag / working_capital.year * working_capital.return"

_SPARE_ORDERS = 2
_DATE = "mm/dd/yyyy_)"
_FIRST = "first"
_TIMES = "\N{MULTIPLICATION SIGN}"
_DAYS = "General_)"


def _rate(key: str, label: str, decimals: int, *, optional: bool = False) -> Input:
    return Input(key, label, format=percent(decimals), minimum=0, maximum=1, optional=optional)


# The terms that enter the calculation, by the key of the line that gives them month by month.
_TERMS = {
    "lag": Input("lag_days", "Working capital lag, days", format=_DAYS, units="days", minimum=0),
    "year": Input("year_days", "Days in year", format=_DAYS, units="days", above=0),
    "return": _rate("return_rate", "Return, including tax gross-up", 4),
}
_HEADINGS = {"lag": "Lag, Days", "year": "Days in Year", "return": "Return with Gross-up"}
_GROSS_UP = [
    _rate("allowed_return", "Memo: allowed return before tax gross-up", 3),
    _rate("equity_return", "Memo: weighted cost of equity", 3, optional=True),
    _rate("tax_rate", "Memo: income tax rate", 3, optional=True),
]


def read_orders(inputs: Inputs) -> list[str]:
    """The later orders by date, and then empty ones, so that a new order needs no rebuild."""
    named = inputs.schedules("order_*.*")
    empty = [order for order in named if inputs.date(f"{order}.effective") is None]
    unused = (order for at in count(1) if (order := f"order_{at}") not in named)
    in_order = sorted(named, key=lambda order: inputs.date(f"{order}.effective") or date.max)
    return [*in_order, *islice(unused, max(0, _SPARE_ORDERS - len(empty)))]


def footnote(months: list[Month], inputs: Inputs) -> str:
    """For a page of these months."""
    lag, year, rate, start = (f"working_capital.{line}.{months[0]}" for line in (*_TERMS, "day"))
    last = f"working_capital.day.{months[-1]}"
    changes = ", ".join(
        f"AND({order}.effective > {start}, {order}.effective <= {last})" for order in read_orders(inputs)
    )
    later = ", until changed by a later order. [page:working_capital] gives the terms for each month"
    return (
        f"The return on working capital is the sum of the costs listed above it {_TIMES} {{{lag}}} / {{{year}}} days "
        f'{_TIMES} {{{rate}:0.0000%}}, the rate of return including tax gross-up{{IF(OR({changes}), "{later}", "")}}.'
    )


def working_capital(calendar: Calendar, inputs: Inputs) -> Schedule:
    orders, months = read_orders(inputs), [*calendar.reconciled, *calendar.forecast]
    # The empty columns are not printed, so a sentence discloses an order that is typed into one.
    typed_in = "".join(
        f'{{IF(COUNT({order}.effective) = 1, " A later order is effective " & '
        f'TEXT({order}.effective, "mm/dd/yyyy") & ".", "")}}'
        for order in orders
        if inputs.date(f"{order}.effective") is None
    )
    return Schedule(
        "working_capital",
        "Working Capital Factors",
        page="Workpaper 1",
        sheet=f"{calendar.last_page + 1} Working capital",
        lines=[*_ordered(months[0], orders, inputs), _by_month(months, orders)],
        notes=[
            "Each month takes the terms in force on its first day. An order applies from its effective date, and "
            f"changes only the terms that it states.{typed_in}"
        ],
        proofs=[*_order_proofs(orders, calendar), *_gross_up_proofs(orders)],
    )


def _ordered(first: Month, orders: list[str], inputs: Inputs) -> list[Table]:
    """The terms as ordered. Columns and lines with nothing in them yet stand below the printed page."""
    dated = [order for order in orders if inputs.date(f"{order}.effective")]
    empty = [order for order in orders if order not in dated]
    opening = Column(_FIRST, f"In Force\n{first.short_label}", keyed="working_capital.{line}")

    def is_stated(term: Input) -> bool:
        return any(inputs.value(f"{column}.{term.key}") is not None for column in ("working_capital", *dated))

    def columns(some: list[str]) -> list[Column]:
        return [Column(order, inputs.label(f"{order}.*"), keyed=f"{order}.{{line}}") for order in some]

    def lines(terms: list[Input], some: list[str]) -> list[Input]:
        return [
            replace(term, cells=dict.fromkeys(some, replace(term, key="", label="", optional=True))) for term in terms
        ]

    def effective(some: list[str]) -> list[Line]:
        cells = dict.fromkeys(some, Input(kind="date", optional=True, format=_DATE))
        return [Line("effective", "Effective date", cells=cells)] if some else []

    terms = [*_TERMS.values(), *_GROSS_UP]
    unstated = [term for term in terms if term.optional and not is_stated(term)]
    stated = [term for term in terms if term not in unstated]
    known = [opening, *columns(dated)]
    tables = [
        Table(known, [*effective(dated), *lines(stated, dated)]),
        Table(columns(empty), [*effective(empty), *lines(terms, empty)], title="New orders", printed=False),
        Table(known, lines(unstated, dated), title="To prove the tax gross-up", printed=False),
    ]
    return [table for table in tables if table.lines]


def _by_month(months: list[Month], orders: list[str]) -> Table:
    def in_force(term: str) -> str:
        formula = f"working_capital.{term}"
        for order in orders:
            applies = f"AND(COUNT({order}.effective, {order}.{term}) = 2, {order}.effective <= day)"
            formula = f"IF({applies}, {order}.{term}, {formula})"
        return f"={formula}"

    day = Line(
        "day",
        "First Day",
        cells={str(month): f"={first_day(month)}" for month in months},
        format=_DATE,
        reference="",
    )
    terms = [
        Line(key, _HEADINGS[key], in_force(term.key), format=term.format, units=term.units, reference="")
        for key, term in _TERMS.items()
    ]
    return Table(months, [day, *terms], title="Terms in force, by month (1)", down=True)


def _order_proofs(orders: list[str], calendar: Calendar) -> list[Proof]:
    def each(condition: str) -> str:
        return "=AND(" + ", ".join(condition.replace("ORDER", order) for order in orders) + ")"

    terms = ", ".join(f"ORDER.{term.key}" for term in _TERMS.values())
    dates = [f"{order}.effective" for order in orders]
    in_sequence = [
        f"OR(COUNT({day}) = 0, {day} >= MAX({', '.join(dates[:at])}))" for at, day in enumerate(dates[1:], 1)
    ]
    first, last = calendar.reconciled[0], calendar.forecast[-1]
    return [
        Proof(
            "dated",
            "Each later order has an effective date and a new term",
            each(f"(COUNT(ORDER.effective) = 1) = (COUNT({terms}) > 0)"),
            problem="An order has new terms and no effective date, or a date and no new term. Give it both.",
        ),
        Proof(
            "sequence",
            "The orders stand in the order of their dates",
            f"=AND({', '.join(in_sequence)})",
            problem="An order stands after one with a later date. Build the workbook again, which sorts them.",
        ),
        Proof(
            "both_returns",
            "An order that changes the allowed return gives it with tax too",
            each("COUNT(ORDER.allowed_return) <= COUNT(ORDER.return_rate)"),
            problem="An order has an allowed return, but none with the tax gross-up, which is the one used. Give it.",
        ),
        Proof(
            "within",
            "Each later order takes effect within the months shown",
            each(
                f"OR(COUNT(ORDER.effective) = 0, AND(ORDER.effective > {first_day(first)}, "
                f"ORDER.effective <= {first_day(last)}))"
            ),
            severity="warning",
            problem=f"An order changes every month from {first.label}, or none up to {last.label}. Check its date.",
        ),
    ]


def _gross_up_proofs(orders: list[str]) -> list[Proof]:
    def each(needed: tuple[str, ...], condition: str) -> str:
        """The condition is over the names of the terms, in braces."""
        tests = []
        for column in ("working_capital", *orders):
            keys = {term: f"{column}.{term}" for term in needed}
            tests.append(f"IF(COUNT({', '.join(keys.values())}) = {len(keys)}, {condition.format(**keys)}, TRUE)")
        return f"=AND({', '.join(tests)})"

    return [
        Proof(
            "above_allowed",
            "The return with tax is at least the allowed return",
            each(("return_rate", "allowed_return"), "{return_rate} >= {allowed_return}"),
            severity="warning",
            problem="A return with its tax gross-up is below the allowed return. Change the two together.",
        ),
        Proof(
            "gross_up",
            "Where its parts are given, the return is the allowed return plus the tax on equity",
            # Orders state these rates to a hundredth of a percent.
            each(
                ("return_rate", "allowed_return", "equity_return", "tax_rate"),
                "ABS({allowed_return} + {equity_return} * {tax_rate} / (1 - {tax_rate}) - {return_rate}) <= 1 / 10^4",
            ),
            problem="A return with tax does not follow from the allowed return, the cost of equity and the tax rate.",
        ),
    ]


def carried_terms(first: Month, inputs: Inputs, figures: Mapping[str, Scalar]) -> dict[str, Scalar]:
    """For a filing that starts in `first`: the terms then in force, and the orders that come after."""
    terms = [term.key for term in _TERMS.values()]
    gross_up = [term.key for term in _GROSS_UP]
    carried = {f"working_capital.{term}": figures[f"working_capital.{term}"] for term in (*terms, *gross_up)}
    for order in read_orders(inputs):
        if (effective := inputs.date(f"{order}.effective")) is None:
            continue
        given = {term: figures[f"{order}.{term}"] for term in ("effective", *terms, *gross_up)}
        if effective > date(first.year, first.month, 1):
            carried |= {f"{order}.{term}": value for term, value in given.items() if value is not None}
            continue
        carried |= {f"working_capital.{term}": given[term] for term in terms if given[term] is not None}
        if given["return_rate"] is not None:
            # The earlier gross-up explains the earlier return only.
            carried |= {f"working_capital.{term}": given[term] for term in gross_up}
    return carried
