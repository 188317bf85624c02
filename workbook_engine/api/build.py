"""Building a workbook from a template and its inputs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from workbook_engine.audit.accept.entries import read_accept_file
from workbook_engine.errors import InputError
from workbook_engine.files import StrPath, refuse_overwrite
from workbook_engine.filing.adding import add_like
from workbook_engine.filing.gathering import gather, start_blank
from workbook_engine.filing.writing import BuildResult, write_filing
from workbook_engine.layout.language.template import Template
from workbook_engine.layout.loading import TemplateSource, load_template
from workbook_engine.progress import stage


@stage("Building")
def build(
    template: TemplateSource,
    output: StrPath,
    *,
    example: str | None = None,
    inputs: StrPath | Iterable[StrPath] = (),
    blank: bool = False,
    set: Mapping[str, object] | None = None,
    tables: Mapping[str, StrPath] | None = None,
    force: bool = False,
    accept: StrPath | None = None,
    add: Mapping[str, str] | None = None,
    like: str | None = None,
) -> BuildResult:
    """Write a live workbook. `template` is a Template, an installed name, or the path of a Python file.

    Inputs come from the `example`, then each of the files in `inputs`, then `set`; later ones override earlier ones.
    `tables` names the files of data tables. Under `blank`, inputs may be left empty, to be filled in by hand.
    A workbook of an earlier version in `inputs` is moved to today's, and the result says which figures move.
    The edits to a workbook in `inputs` that the file `accept` lists are carried over, and shown on the cover.
    `add` names new lines or classes, with their labels. Each gets an empty input wherever the one named `like` has one.
    """
    files = [inputs] if isinstance(inputs, str) or not isinstance(inputs, Iterable) else list(inputs)
    sources = [
        *files,
        *(tables or {}).values(),
        *([accept] if accept else []),
        *([] if isinstance(template, Template) else [template]),
    ]
    refuse_overwrite(output, force=force, sources=sources)
    chosen = load_template(template)
    gathered = gather(chosen, example, files, set or {}, tables or {}, read_accept_file(accept))
    if blank and not (files or example):
        start_blank(chosen, gathered.supplied)
    elif not (blank or gathered.supplied.entries):
        examples = f", --example {next(iter(chosen.examples))}" if chosen.examples else ""
        gathered.supplied.problems.append(f"No inputs were given. Use --inputs FILE{examples} or --blank.")
    if add:
        add_like(chosen, gathered.supplied, add, like)
    elif like:
        raise InputError("--like goes with --add, which names the new line or class.")
    return write_filing(chosen, gathered, output, complete=not (blank or add), force=force)
