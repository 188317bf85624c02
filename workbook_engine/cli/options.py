"""Options and output that several commands share."""

from collections.abc import Iterable
from pathlib import Path

import click

from workbook_engine.calc.core.work import work_limit
from workbook_engine.cli.progress import no_bar_if
from workbook_engine.report.terminal import printable

FILE = click.Path(path_type=Path, readable=False)


def _pairs(_context: click.Context, _parameter: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals or not name.strip():
            raise click.BadParameter(f"{text!r} needs a name, an equals sign and a value.")
        if name.strip() in pairs:
            raise click.BadParameter(f"{name.strip()!r} is given twice. Keep one.")
        pairs[name.strip()] = value.strip()
    return pairs


book_argument = click.argument("book", type=FILE)
json_option = click.option("--json", "as_json", is_flag=True, callback=no_bar_if, help="Print the result as JSON.")
force_option = click.option("--force", is_flag=True, help="Replace the output if it exists.")
output_option = click.option("-o", "--output", type=FILE, required=True, metavar="FILE", help="The file to write.")
template_option = click.option(
    "--template", type=FILE, metavar="FILE.py", help="The template that built the workbook, if it is not installed."
)
baseline_option = click.option(
    "--baseline", type=FILE, metavar="APPROVED", help="An approved workbook, whose formulas must be unchanged."
)
priced_figure_option = click.option(
    "--figure", "figures", multiple=True, metavar="KEY_OR_CELL", help="Price findings in this figure. Repeatable."
)
set_option = click.option(
    "--set", "changes", multiple=True, metavar="KEY=VALUE", callback=_pairs, help="Set an input. Repeatable."
)
scale_option = click.option(
    "--scale",
    "factors",
    multiple=True,
    metavar="PATTERN=FACTOR",
    callback=_pairs,
    help="Multiply the inputs that match. Repeatable.",
)
table_option = click.option(
    "--table", "tables", multiple=True, metavar="NAME=FILE", callback=_pairs, help="Supply a data table. Repeatable."
)


def _limit_work(context: click.Context, _parameter: click.Parameter, billions: float | None) -> None:
    if billions is not None:
        context.with_resource(work_limit(billions))


add_work_limit_option = click.option(
    "--work-limit",
    type=click.FloatRange(0, min_open=True),
    metavar="BILLIONS",
    expose_value=False,
    callback=_limit_work,
    help="Operations that a workbook may take. Default: 1 billion.",
)


def echo_json(data: object) -> None:
    """Print JSON in ASCII, which survives any console. Error values become their text."""
    import json

    click.echo(json.dumps(data, indent=2, default=str, allow_nan=False))


def echo_csv(text: str) -> None:
    """Bytes, so that no label is lost to the console's code page. Excel needs the mark to recognise UTF-8."""
    click.echo(text.encode("utf-8" if text.isascii() else "utf-8-sig"), nl=False)


def echo_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        click.echo(printable(f"Note: {notice}"), err=True)
