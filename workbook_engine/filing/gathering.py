"""Gathering a filing's inputs from an example, files, built workbooks and single settings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from workbook_engine.audit.accept.entries import Acceptance
from workbook_engine.audit.findings import Finding
from workbook_engine.audit.reconcile.template.baseline import find_edits
from workbook_engine.audit.reconcile.template.sense.reasons import typed_reasons
from workbook_engine.errors import FileError, InputError
from workbook_engine.files import StrPath
from workbook_engine.filing.hand_work import HandWork
from workbook_engine.filing.moving import drop_retired, in_todays_keys, version_notice
from workbook_engine.filing.overriding import Accepted, accepted_in
from workbook_engine.grid.sameness import same_value
from workbook_engine.grid.values import CellError, Scalar
from workbook_engine.grid.workbook import Workbook
from workbook_engine.layout.inputs.input_files import read_data_table, read_input_file, standard_key, typed_entry
from workbook_engine.layout.language.inputs import REASON, Entry, Inputs, Supplied, is_own_note, settled
from workbook_engine.layout.language.template import Template
from workbook_engine.layout.placing.planning import running
from workbook_engine.subject.opening import open_subject
from workbook_engine.subject.subject import Subject
from workbook_engine.tables.files import open_table
from workbook_engine.tables.numbers import NumberStyle

_CARRIED = ("input_changed", "missing_input", "text_number")


@dataclass
class Gathered:
    """`not_carried` are hand edits to a workbook that are not inputs. `superseded` is a workbook of another version.

    `accepted` are the overrides to file.
    """

    supplied: Supplied
    not_carried: list[Finding] = field(default_factory=list)
    superseded: Subject | None = None
    accepted: list[Accepted] = field(default_factory=list)


def gather(
    template: Template,
    example: str | None,
    files: Sequence[StrPath],
    settings: Mapping[str, object],
    tables: Mapping[str, StrPath],
    accept: Sequence[Acceptance] = (),
) -> Gathered:
    """The inputs, later ones overriding earlier ones. `accept` says which edits to a workbook are carried over."""
    supplied = example_inputs(template, example) if example is not None else Supplied()
    gathered = Gathered(supplied)
    from_earlier_version: set[str] = set()
    has_workbook = False

    def add(given: Supplied, *, is_earlier: bool = False) -> None:
        given = in_todays_keys(template, given)
        supplied.override(given)
        from_earlier_version.difference_update(given.entries)
        from_earlier_version.update(given.entries if is_earlier else ())

    for path in files:
        opened = open_table(path)
        subject = open_subject(path, template, opened) if isinstance(opened, Workbook) else None
        if subject and subject.problem:
            raise FileError(f"{subject.path}: {subject.problem}")
        if subject and (built := subject.built):
            hand_work = HandWork(subject)
            add(workbook_inputs(subject, hand_work.sources), is_earlier=built.is_earlier)
            supplied.notices += hand_work.left_behind()
            _take_edits(subject, accept, gathered)
            has_workbook = True
            if built.record.template_version != built.template.version:
                gathered.superseded = subject
        else:
            add(read_input_file(path, opened))
    if accept and not has_workbook:
        raise InputError("An accept file is for the edits to a built workbook. Give that workbook with --inputs.")
    add(Supplied(dict(_setting(key, value) for key, value in settings.items())))
    for name, path in tables.items():
        if name not in template.tables:
            known = ", ".join(template.tables) or "none"
            raise InputError(f"The template {template.name} has no data table {name!r}. It takes: {known}.")
        supplied.tables[name], notices = read_data_table(path)
        supplied.notices += notices
    if from_earlier_version:
        drop_retired(template, supplied, from_earlier_version)
    return gathered


def _take_edits(subject: Subject, accept: Sequence[Acceptance], gathered: Gathered) -> None:
    accepted, notices = accepted_in(subject, accept) if accept else ([], [])
    keys, key_now = {each.key for each in accepted}, subject.require_built().history.key_now
    gathered.accepted = [*(each for each in gathered.accepted if each.key not in keys), *accepted]
    gathered.supplied.notices += notices
    edits = (edit for edit in find_edits(subject) if edit.kind not in _CARRIED)
    gathered.not_carried += [edit for edit in edits if key_now(edit.key or "") not in keys]


def example_inputs(template: Template, name: str) -> Supplied:
    example = template.examples.get(str(name))
    if example is None:
        known = ", ".join(template.examples) or "none"
        raise InputError(f"The template {template.name} has no example {name!r}. It has: {known}.")
    supplied = Supplied()
    for path in example.files:
        supplied.override(in_todays_keys(template, read_input_file(path)))
    with running(template.name):
        supplied.tables = {table: [list(row) for row in rows()] for table, rows in example.tables.items()}
    return supplied


def workbook_inputs(subject: Subject, sources: Mapping[str, str]) -> Supplied:
    """The inputs of a built workbook as they stand now, under today's keys. `sources` are those typed in."""
    built, style = subject.require_built(), NumberStyle(())
    supplied = Supplied(dict(built.record.entries), dict(built.record.tables), carried=dict(built.record.carried))
    for key, cell in built.plan.cells.items():
        address = built.addresses.get(key)
        if cell.role != "input" or (address is None and cell.is_setting and not is_own_note(key)):
            continue
        now = subject.calculation.value(address) if address else None
        place = f"{subject.path}, {address}" if address else f"{subject.path}, where its cell was deleted"
        recorded = supplied.entries.get(key, Entry(None))
        if same_value(now, built.plan.book.value(cell.address)):
            if key in supplied.entries and not cell.is_setting:
                supplied.entries[key] = recorded._replace(place=place)
            continue
        # The source and precision on record were those of the old value.
        given = now if isinstance(now, float) else "" if now is None else str(now).strip()
        supplied.entries[key] = typed_entry(key, given, style, place)._replace(label=recorded.label)
    for key, source in sources.items():
        # An input that stands at its default has no entry yet.
        entry = supplied.entries.get(key) or entry_of(built.plan.book.value(built.plan.cells[key].address))
        supplied.entries[key] = entry._replace(source=source)
    for key, reason in typed_reasons(subject).items():
        if given_entry := supplied.entries.get(key):
            source = f"{given_entry.source.partition(REASON)[0].rstrip('. ')}. {REASON} {reason}"
            supplied.entries[key] = given_entry._replace(source=source.removeprefix(". "))
    if not built.is_earlier:
        return supplied
    supplied.notices.append(version_notice(subject, built))
    return in_todays_keys(built.template, supplied)


def start_blank(template: Template, supplied: Supplied) -> None:
    """Add the keys that shape a workbook to fill in."""
    inputs = Inputs(supplied.entries, template.options, supplied.tables)
    if template.blank and not settled(inputs).problems:
        with running(template.name):
            shaping = {key: entry_of(value) for key, value in template.blank(inputs).items()}
        supplied.entries = shaping | supplied.entries


def entry_of(value: Scalar) -> Entry:
    """An entry for a value that a template gives."""
    return Entry(value if value is None else str(value) if isinstance(value, str | bool | CellError) else float(value))


def _setting(key: str, value: object) -> tuple[str, Entry]:
    key = standard_key(key)
    text = "" if value is None else value.isoformat() if isinstance(value, date) else str(value).strip()
    return key, typed_entry(key, text, NumberStyle(()), "--set")
