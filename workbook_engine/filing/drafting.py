"""A filing that is planned, calculated and fitted to its pages, but not yet written."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from workbook_engine.calc.calculation import calculate
from workbook_engine.calc.results import Calculation
from workbook_engine.filing.overriding import Accepted, override_contents
from workbook_engine.grid.look import SheetLook
from workbook_engine.layout.language.inputs import Inputs
from workbook_engine.layout.language.template import Template
from workbook_engine.layout.look.dressing import dress
from workbook_engine.layout.placing.faults import refuse_faults
from workbook_engine.layout.placing.numbering import numbered
from workbook_engine.layout.placing.overrides import NOTHING_FILED, Filed
from workbook_engine.layout.placing.plan import IMPRINT, Plan
from workbook_engine.layout.placing.planning import make_plan
from workbook_engine.layout.placing.waiting import make_wait, wait_for_inputs
from workbook_engine.whatif.copies import with_contents

_MOST_TRIES = 5


class Drafted(NamedTuple):
    """`page_counts` and `awaited` go in the record, since a check cannot tell them from the inputs alone."""

    plan: Plan
    calculation: Calculation
    looks: dict[str, SheetLook]
    to_fill: tuple[str, ...]
    page_counts: list[int]
    awaited: dict[str, list[str]]


def draft_filing(
    template: Template,
    inputs: Inputs,
    *,
    complete: bool,
    problems: Sequence[str] = (),
    filed: Filed = NOTHING_FILED,
    accepted: Sequence[Accepted] = (),
) -> Drafted:
    """A schedule that runs over its page renumbers those after it, so the filing is then drafted again."""
    counts: list[int] = []
    awaited: dict[str, list[str]] = {}
    for _ in range(_MOST_TRIES):
        plan = make_plan(template, inputs, complete=complete, problems=problems, filed=filed, page_counts=counts)
        if filed.overrides:
            plan.book = with_contents(plan.book, override_contents(plan, accepted))
        make_wait(plan, awaited)
        calculation = calculate(plan.book)
        to_fill = [key for key, cell in plan.cells.items() if cell.required and plan.book.value(cell.address) is None]
        if not counts:  # a later draft differs only in its page numbers
            refuse_faults(plan, calculation, complete=not to_fill)
            awaited, calculation = wait_for_inputs(plan, calculation)
        looks = dress(plan, calculation, f"{IMPRINT} from the template {template.name}, version {template.version}.")
        drafted = Drafted(plan, calculation, looks, tuple(to_fill), counts, awaited)
        pages = plan.pages[1:-1]
        counts = [looks[page.sheet].page_count for page in pages if not page.naming.follows]
        if numbered([page.schedule for page in pages], counts) == [page.naming for page in pages]:
            break
    return drafted
