"""The rate page, which gives each rate the factor of its group."""

from dataclasses import dataclass

from model_templates.rdm.adjustment import FACTOR_DECIMALS, PER_KWH
from model_templates.rdm.scope import Scope
from workbook_engine import Column, Input, Inputs, Line, Note, Proof, Schedule, Table, number

# The tariff gives Rate PR a target, but no allocator.
_UNALLOCATED = "pr"


@dataclass(frozen=True)
class Rate:
    """What is billed the factor of `group`. With none, the analyst names the group in a cell."""

    key: str
    label: str
    group: str | None


def read_rates(scope: Scope, inputs: Inputs) -> list[Rate]:
    """A class belongs to the group whose key names it, as g2_t4 names t4. A group that names none is a rate itself."""
    rates = []
    for key, label in scope.classes.items():
        naming = [group for group in scope.groups if f"_{key.removeprefix('rate_')}_" in f"_{group}_"]
        if key in scope.groups:
            rates.append(Rate(key, label, key))
        elif f"group.{key}" in inputs:
            rates.append(Rate(key, label, None))
        elif len(naming) == 1:
            rates.append(Rate(key, label, naming[0]))
        elif key != _UNALLOCATED:
            rates.append(Rate(key, label, None))
    named = {rate.group for rate in rates}
    return [*rates, *(Rate(key, label, key) for key, label in scope.groups.items() if key not in named)]


def rate_page(scope: Scope, rates: list[Rate]) -> Schedule:
    columns = [
        Column("in_force", "Factor in Force", units=PER_KWH),
        Column("proposed", "Proposed Factor", units=PER_KWH),
        Column(
            "change",
            "Increase / (Decrease)",
            '=IF(ISNUMBER(in_force), proposed - in_force, "n/a")',
            units=PER_KWH,
        ),
    ]
    notes = ["The factor applies to every kWh of distribution service. A factor in parentheses is a credit."]
    if _UNALLOCATED in scope.classes.keys() - {rate.key for rate in rates}:
        as_text = scope.classes[_UNALLOCATED].replace("{", "{{").replace("}", "}}")
        notes.append(f"{as_text} has no Distribution Revenue Allocator, and is billed no factor.")
    to_place = [rate for rate in rates if rate.group is None]
    return Schedule(
        "rates",
        f"RDM Adjustment Factors by Rate, {scope.next_year}",
        sheet="9 Rates",
        units="Dollars per kWh",
        format=number(FACTOR_DECIMALS),
        lines=[
            Note("For consumption on and after {notice.effective_date:mmmm d, yyyy}.", key="effective"),
            Table(columns, [_line(scope, rate) for rate in rates]),
            *([_groups_typed(scope, to_place)] if to_place else []),
        ],
        notes=notes,
        proofs=[_has_group(scope, rate) for rate in to_place],
    )


def _line(scope: Scope, rate: Rate) -> Line:
    if rate.group:
        in_force = f"in_force.{rate.group}"
        cells = {"in_force": f'=IF(ISNUMBER({in_force}), {in_force}, "n/a")', "proposed": f"=factor.{rate.group}"}
        return Line(rate.key, rate.label, cells=cells)
    groups, line = list(scope.groups), f"group_line.{rate.key}"
    in_force, proposed = (f"INDEX({each}.{groups[0]}:{each}.{groups[-1]}, {line})" for each in ("in_force", "factor"))
    cells = {
        "in_force": f'=IF({line} = 0, "n/a", IF(ISNUMBER({in_force}), {in_force}, "n/a"))',
        "proposed": f'=IF({line} > 0, {proposed}, IF({_has_none(rate)}, "None", "To be supplied"))',
    }
    return Line(rate.key, rate.label, cells=cells, reference="(A): [page:notice]; (B): [page:factors]")


def _groups_typed(scope: Scope, rates: list[Rate]) -> Table:
    """A group goes by its name or its key."""
    names = [(label.replace('"', '""'), key) for key, label in scope.groups.items()]
    lines: list[Input | Line] = []
    for rate in rates:
        typed = f"TRIM(group.{rate.key})"
        found = [f'{at} * OR({typed} = "{label}", {typed} = "{key}")' for at, (label, key) in enumerate(names, 1)]
        lines += [
            Input(f"group.{rate.key}", f"Group of {rate.label}", kind="text", optional=True, units=""),
            Line(
                f"group_line.{rate.key}",
                f"Place of {rate.label}'s group in the allocation",
                f"=MAX({', '.join(found)})",
                format=number(),
                units="",
            ),
        ]
    title = "Type the name of the group whose factor each rate is billed, or None"
    return Table([], lines, title=title, printed=False)


def _has_none(rate: Rate) -> str:
    return f'TRIM(group.{rate.key}) = "None"'


def _has_group(scope: Scope, rate: Rate) -> Proof:
    return Proof(
        f"group_{rate.key}",
        f"{rate.label} is billed the factor of a group, or is said to have none",
        f"=OR(group_line.{rate.key} > 0, {_has_none(rate)})",
        severity="warning",
        problem=f"{rate.label} has no factor. Under the rate page, in group.{rate.key}, type None or one of these "
        f"groups: {'; '.join(scope.groups.values())}.",
    )
