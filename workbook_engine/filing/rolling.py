"""The next period's inputs, from a filing that passes its check."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from workbook_engine.audit.accept.entries import read_accept_file
from workbook_engine.audit.check import CheckSettings, check_subject
from workbook_engine.audit.findings import Finding
from workbook_engine.calc.calculation import calculate
from workbook_engine.errors import InputError
from workbook_engine.files import StrPath
from workbook_engine.filing.gathering import Gathered, entry_of, workbook_inputs
from workbook_engine.filing.hand_work import HandWork
from workbook_engine.filing.moving import drop_retired
from workbook_engine.filing.overriding import Accepted
from workbook_engine.grid.sameness import same_value
from workbook_engine.grid.values import Scalar
from workbook_engine.layout.language.inputs import CARRIED, Entry, Inputs, Supplied, is_own_note, is_setting, settled
from workbook_engine.layout.language.months import Month
from workbook_engine.layout.language.template import Template
from workbook_engine.layout.placing.filling import filing_date
from workbook_engine.layout.placing.plan import Plan
from workbook_engine.layout.placing.planning import make_plan, running
from workbook_engine.subject.subject import Subject


def next_inputs(subject: Subject, accept: StrPath | None) -> Gathered:
    built = subject.require_built()
    method = built.template
    if method.roll is None:
        raise InputError(f"The template {method.name} has no next period. Start one with wbe build --blank.")
    findings = check_subject(subject, CheckSettings(accepted=read_accept_file(accept))).findings
    _refuse_if_wrong(subject, findings)
    old = workbook_inputs(subject, HandWork(subject).sources)
    key_now = built.history.key_now
    figures = {key_now(key): subject.calculation.value(address) for key, address in built.addresses.items()}
    if built.is_earlier:
        drop_retired(method, old, set(old.entries))
        # A figure that the old version lacks is left to be filled in.
        figures = defaultdict(lambda: None, figures)
    with running(method.name):
        following = method.roll(inputs := Inputs(old.entries, method.options, old.tables), figures)
    kept = {key: entry for key, entry in old.entries.items() if is_setting(key) and not _is_dated(key)}
    if notes := [key for key, entry in old.entries.items() if is_own_note(key) and entry.value is not None]:
        old.notices.append(f"Your footnotes were for that filing, so they were not carried over: {', '.join(notes)}.")
    entries = _entries(following, old.entries, _carried_source(subject))
    carried = {key: entry.value for key, entry in entries.items() if entry.value is not None and not is_setting(key)}
    kept |= _moved_limits(built.plan, old.entries)
    supplied = Supplied(kept | entries, notices=old.notices + settled(inputs).notices, carried=carried)
    return _with_overrides(subject, findings, supplied)


def _is_dated(key: str) -> bool:
    return key in ("meta.docket", "meta.date") or is_own_note(key)


def _carried_source(subject: Subject) -> str:
    """As in "Previous filing: Docket No. DE 13-167", from what its cover says now. With no docket, its date."""
    addresses = subject.require_built().addresses
    values = (subject.calculation.value(addresses[key]) for key in ("meta.docket", "meta.date") if key in addresses)
    name = next((filing_date(value) for value in values if value and isinstance(value, str | float)), "")
    return f"{CARRIED}: {name}" if name else CARRIED


def _moved_limits(plan: Plan, entries: Mapping[str, Entry]) -> dict[str, Entry]:
    usual = {placed.limit_key(end): limit for placed in plan.expectations for end, limit in placed.usual_limits.items()}
    return {key: entry for key, entry in entries.items() if key in usual and entry.value != usual[key]}


def _with_overrides(subject: Subject, findings: Sequence[Finding], supplied: Supplied) -> Gathered:
    """A past month that the next filing shows again, from the same inputs, keeps the figure that was filed for it."""
    built, gathered = subject.require_built(), Gathered(supplied)
    overrides = [each for each in findings if each.reason and each.key and each.kind in ("hardcode", "formula_changed")]
    settled = _settled_months(built.template, supplied) if overrides else set()
    for finding in overrides:
        key, value = built.history.key_now(finding.key or ""), subject.calculation.value(finding.cells[0])
        if key in settled and isinstance(value, float):
            gathered.accepted.append(Accepted(key, f"={value:.15g}", finding.reason, value, is_typed=True))
        else:
            supplied.notices.append(
                f'{key} was filed with an override, "{finding.reason}". The figures carried forward include its '
                "effect, but the override is not repeated."
            )
    return gathered


def _settled_months(template: Template, supplied: Supplied) -> set[str]:
    """The keys of the monthly results that rest on no input that is still to be filled in."""
    plan = make_plan(template, Inputs(supplied.entries, template.options, supplied.tables), complete=False)
    empty = [cell.address for cell in plan.cells.values() if cell.required and plan.book.value(cell.address) is None]
    unknown = calculate(plan.book).downstream(empty)
    monthly = (cell for cell in plan.cells.values() if cell.column and Month.parse(cell.column.key))
    return {cell.key for cell in monthly if cell.role == "derived" and cell.address not in unknown}


def _refuse_if_wrong(subject: Subject, findings: Sequence[Finding]) -> None:
    # Stale stored values do no harm here, because every figure is recomputed.
    errors = [finding for finding in findings if finding.severity == "error" and finding.kind != "stale_value"]
    if errors:
        more = f" There are {len(errors) - 1} more." if len(errors) > 1 else ""
        raise InputError(
            f"{subject.path} fails its check, so its balances cannot be carried forward. "
            f"{errors[0].key or errors[0].cell}: {errors[0].message}{more} "
            "Mend what wbe check reports, or record reviewed overrides and give them with --accept."
        )


def _entries(following: Mapping[str, Scalar], old: Mapping[str, Entry], source: str) -> dict[str, Entry]:
    """A line keeps its label in new periods, and a value that stays keeps its source."""
    labels = {}
    for key, entry in old.items():
        if entry.label:
            schedule, line, *_ = key.split(".")
            labels[schedule, line] = labels[schedule.partition("_")[0], line] = entry.label
    entries = {}
    for key, value in following.items():
        entry, (schedule, _, rest) = entry_of(value), key.partition(".")
        line = rest.partition(".")[0]
        if key in old and value is not None and same_value(entry.value, old[key].value):
            entries[key] = old[key]
            continue
        label = labels.get((schedule, line)) or labels.get((schedule.partition("_")[0], line), "")
        entries[key] = entry._replace(label=label, source=source if value else "")
    return entries
