"""Adding a line or a class to a filing, with empty inputs wherever a like one has its own."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from fnmatch import fnmatchcase

from workbook_engine.errors import InputError
from workbook_engine.layout.language.inputs import Entry, Inputs, Supplied, is_limit, is_setting, settled
from workbook_engine.layout.language.template import Template
from workbook_engine.layout.placing.planning import input_keys
from workbook_engine.wording.suggestions import did_you_mean
from workbook_engine.wording.text import capitalised

_NAME = re.compile(r"[a-z][a-z0-9_]*")


def add_like(template: Template, supplied: Supplied, added: Mapping[str, str], like: str | None) -> None:
    """`added` gives each new name its label, if any. `like` is the part of a key that names an existing one."""
    model = (like or "").strip().lower()
    parts = dict.fromkeys(part for key in supplied.entries if not is_setting(key) for part in key.split(".")[1:])
    names = [part for part in parts if _NAME.fullmatch(part)]
    if model not in names:
        wrong = f"No input is for {like}.{did_you_mean(model, names)} " if like else ""
        example = f", as in --like {names[0]}" if names else ""
        raise InputError(f"{wrong}Say with --like which line or class the new one resembles{example}.")
    for given, label in added.items():
        name = given.strip().lower()
        if not _NAME.fullmatch(name):
            raise InputError(f"{given!r} cannot be part of a key. Use letters, digits and _, as in --add storm.")
        copies = _copies(supplied.entries, model, name, label or capitalised(name.replace("_", " ")))
        if any(key in supplied.entries for key in copies):
            raise InputError(f"The filing already has {name}. Choose another name for the new line or class.")
        supplied.entries |= copies
        _list_in_options(template, supplied, model, name)
        _drop_untaken(template, supplied, set(copies))
        if supplied.entries.keys().isdisjoint(copies):
            raise InputError(f"The filing can have only one {model}. Name a cost line or a class with --like.")


def _copies(entries: Mapping[str, Entry], model: str, name: str, label: str) -> dict[str, Entry]:
    copies = {}
    for key, entry in entries.items():
        schedule, *rest = key.split(".")
        # A class can have a schedule to itself, as in determinants_residential.
        if schedule.partition("_")[2] == model:
            schedule = schedule.removesuffix(model) + name
        new_key = ".".join([schedule, *(name if part == model else part for part in rest)])
        if new_key != key and not (is_setting(key) or is_limit(key)):
            # Under a class's column, the label is still that of the line.
            copies[new_key] = Entry(None, label if rest[0] == model else entry.label)
    return copies


def _list_in_options(template: Template, supplied: Supplied, model: str, name: str) -> None:
    """An option that lists the model, as that of the credit lines does, lists the new one too, if it takes several."""
    inputs = Inputs(supplied.entries, template.options)
    for option in template.options:
        listed = inputs.option(option.name)
        if _is_listed(model, listed) and not _is_listed(name, listed):
            longer = supplied.entries | {option.key: Entry(f"{listed}, {name}")}
            if _problems(template, longer, supplied) <= _problems(template, supplied.entries, supplied):
                supplied.entries = longer


def _is_listed(name: str, listed: str) -> bool:
    """By its name, or by a pattern such as r_*."""
    return any(fnmatchcase(name, pattern) for pattern in re.split(r"[,;\s]+", listed.lower()))


def _problems(template: Template, entries: Mapping[str, Entry], supplied: Supplied) -> set[str]:
    inputs = Inputs(entries, template.options, supplied.tables)
    try:
        input_keys(template, inputs)
    except InputError as error:
        return set(error.problems)
    return set(settled(inputs).problems)


def _drop_untaken(template: Template, supplied: Supplied, copies: set[str]) -> None:
    """The model's name may mean something else too, as gv is both a class and a rate with typical bills."""
    # The build itself reports inputs that are wrong, all together.
    with suppress(InputError):
        for key in copies - input_keys(template, Inputs(supplied.entries, template.options, supplied.tables)):
            del supplied.entries[key]
