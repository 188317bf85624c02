"""Pieces that recur in rate filings, for any template. Arguments that name a figure take a formula without its `=`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from workbook_engine import Column, Heading, Input, Line, Proof, Table, dollars, number, percent

__all__ = ["Block", "Charge", "allocation", "balance_with_carrying_charges", "proof_of_revenue"]


class Block(NamedTuple):
    """A table for a schedule's lines, and the proofs that go with it."""

    table: Table
    proofs: list[Proof]


class Charge(NamedTuple):
    """One price and what it is billed on. The price is rounded to `decimals` places."""

    key: str
    label: str
    price: str
    quantity: str
    decimals: int


def balance_with_carrying_charges(
    label: str,
    opening: str | Input,
    rate: Input,
    *,
    activity: str | None = None,
    tax_rate: Input | None = None,
    annual: bool = False,
) -> list[Line | Input | Heading]:
    """Monthly lines for a `balance` that earns a simple `return`, ending in `balance_with_return`.

    The return is on the month's average balance, net of deferred tax if there is a `tax_rate`. `rate` is monthly
    unless `annual`. The table needs an `Opening` column.
    """
    balance = f"=balance[-1] + ({activity})" if activity else "=balance[-1]"
    lines: list[Line | Input | Heading] = [
        Line("balance", label, balance, opening=f"={opening}" if isinstance(opening, str) else opening),
        Heading("Return on the balance"),
    ]
    base = "balance"
    if activity:
        lines.append(Line("average_balance", "Average Balance", "=(balance[-1] + balance) / 2"))
        base = "average_balance"
    if tax_rate:
        lines += [
            tax_rate,
            Line("adit", "ADIT on the Average Balance", f"=-{base} * {tax_rate.key}"),
            Line("net_balance", "Average Balance, Net of ADIT", f"={base} + adit", style="subtotal"),
        ]
        base = "net_balance"
    monthly_rate = f"{rate.key} / 12" if annual else rate.key
    return [
        *lines,
        rate,
        Line("return", "Monthly Return", f"={base} * {monthly_rate}", total=True),
        Line("cumulative_return", "Cumulative Return", "=SUM(return[:0])"),
        Line("balance_with_return", f"{label}, Including Return", "=balance + cumulative_return", style="total"),
    ]


def allocation(
    amount: str,
    classes: Mapping[str, str],
    basis: Column,
    allocated: Column,
    *more: Column,
    shares: bool = False,
    total: tuple[str, str] = ("total", "Total"),
) -> Block:
    """Spread `amount` over `classes` (key to label) in proportion to `basis`, into the column `allocated`.

    Under `shares`, the basis is used as it stands and is proved to add to 100%. `total` is the last line's key and
    label. It adds up these two columns; `more` columns follow, and apply their own formulas to it.
    """
    total_key, total_label = total
    keys = list(classes)
    share = basis.key if shares else f"{basis.key} / {total_key}.{basis.key}"
    columns = [basis, replace(allocated, content=f"=({amount}) * {share}"), *more]
    summed = [basis.key, allocated.key, *(column.key for column in more if isinstance(column.content, Input))]
    sums = dict.fromkeys(summed, f"=SUM({keys[0]}:{keys[-1]})")
    lines = [
        *(Line(key, label) for key, label in classes.items()),
        Line(total_key, total_label, cells=sums, style="total"),
    ]
    added = f"={total_key}.{allocated.key}"
    proofs = [Proof(f"{allocated.key}_adds_up", "The classes add to the amount allocated", added, f"={amount}")]
    if shares:
        added = f"={total_key}.{basis.key}"
        proofs.insert(
            0,
            Proof(
                f"{basis.key}_adds_up",
                "The shares add to 100%",
                added,
                "=1",
                format=percent(4),
                problem="The shares do not add to 100%.",
            ),
        )
    return Block(Table(columns, lines), proofs)


def proof_of_revenue(
    key: str,
    charges: Sequence[Charge],
    target: str,
    *,
    title: str = "Proof of revenue",
    divisor: int = 1,
    format: str = dollars(2),
    as_exhibit: bool = False,
) -> Block:
    """Price times quantity, against a `target`. The residual is shown, and proved to be no more than rounding explains.

    `divisor` converts units, as 100 does from cents. The lines are `<key>_<charge>`, `<key>_total`, `<key>_target`
    and `<key>_residual`, and their amounts stand in the column `revenue`. A last column shows how far rounding could
    move each amount. `as_exhibit` leaves that to the sheet of proofs, and words the table as a filing does.
    """
    scale = f" / {divisor}" if divisor != 1 else ""
    columns = [
        Column("price", "Price", units="dollars per unit" if as_exhibit and divisor == 1 else None),
        Column("quantity", "Billing Units" if as_exhibit else "Quantity", format=number()),
        Column(
            "revenue", "Revenue", f"=price * quantity{scale}", format=format, units="dollars" if as_exhibit else None
        ),
    ]
    cells = {charge: {"price": f"={charge.price}", "quantity": f"={charge.quantity}"} for charge in charges}
    if as_exhibit:
        total, sought, residual = "Revenue at these prices", "Revenue to be recovered", "Difference due to rounding"
        last_digits = (f"ABS({key}_{charge.key}.quantity) / 10^{charge.decimals}" for charge in charges)
        tolerance = f"({' + '.join(last_digits)}) / 2{scale}"
    else:
        total, sought, residual = "Revenue at the rounded prices", "Revenue sought", "Rounding residual"
        tolerance = f"{key}_total.rounding"
        columns.append(Column("rounding", "Most that Rounding Moves It", format=format))
        for charge in charges:
            cells[charge]["rounding"] = f"=ABS(quantity) / 10^{charge.decimals} / 2{scale}"
    lines = [
        Line(f"{key}_{charge.key}", charge.label, format=number(charge.decimals), cells=cells[charge])
        for charge in charges
    ]
    sums = {column.key: f"=SUM({lines[0].key}:{lines[-1].key})" for column in columns[2:]}
    lines += [
        Line(f"{key}_total", total, cells=sums, style="subtotal"),
        Line(f"{key}_target", sought, cells={"revenue": f"={target}"}),
        Line(f"{key}_residual", residual, cells={"revenue": f"={key}_total - {key}_target"}, style="total"),
    ]
    proof = Proof(
        key,
        f"{title}: the prices recover the amount sought, to within rounding",
        f"={key}_total.revenue",
        f"={key}_target.revenue",
        # The millionth keeps a price that lies exactly half-way from failing on floating-point noise.
        tolerance=f"={tolerance} + 0.000001",
        format=format,
    )
    return Block(Table(columns, lines, title=title), [proof])
