"""The blocks as version 1 of each shipped template had them."""

from dataclasses import replace

from model_templates.blocks import Charge, proof_of_revenue
from workbook_engine import Line, Model, Schedule, Table, number

_DECIMALS = {number(decimals): decimals for decimals in range(10)}


def with_rounding_columns(model: Model) -> Model:
    """Each proof of revenue that was made `as_exhibit`, as it is without that."""
    return replace(model, schedules=[_with_rounding_columns(schedule) for schedule in model.schedules])


def _with_rounding_columns(schedule: Schedule) -> Schedule:
    parts, proofs = list(schedule.lines), {proof.key: proof for proof in schedule.proofs}
    for at, table in enumerate(parts):
        if not isinstance(table, Table):
            continue
        if [getattr(column, "key", "") for column in table.columns] != ["price", "quantity", "revenue"]:
            continue
        *priced, _, sought, _ = lines = [line for line in table.lines if isinstance(line, Line)]
        key = sought.key.removesuffix("_target")
        charges = [_charge(line, key) for line in priced]
        old = proof_of_revenue(key, charges, _formula(sought, "revenue"), title=table.title)
        cited = [
            replace(then, reference=now.reference)
            for then, now in zip(old.table.lines, lines, strict=True)
            if isinstance(then, Line)
        ]
        parts[at], proofs[key] = replace(old.table, lines=cited), old.proofs[0]
    return replace(schedule, lines=parts, proofs=list(proofs.values()))


def _charge(line: Line, key: str) -> Charge:
    name, decimals = line.key.removeprefix(f"{key}_"), _DECIMALS[str(line.format)]
    return Charge(name, line.label, _formula(line, "price"), _formula(line, "quantity"), decimals)


def _formula(line: Line, column: str) -> str:
    return str(line.cells[column]).removeprefix("=")
