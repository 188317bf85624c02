"""The `wbe` command. Each subcommand is the `command` of the module of its name, imported only when used."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

import click

from workbook_engine.cli.options import add_work_limit_option
from workbook_engine.cli.progress import terminal_progress
from workbook_engine.errors import WorkbookEngineError
from workbook_engine.report.terminal import printable

COMMANDS = (
    "demo",
    "templates",
    "build",
    "values",
    "solve",
    "scenarios",
    "check",
    "recalc",
    "roll",
    "map",
    "trace",
    "diff",
    "tieout",
    "report",
)
COULD_NOT_RUN = 2
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        if cmd_name != "templates" and not any(each.name == "work_limit" for each in command.params):
            add_work_limit_option(command)
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            with terminal_progress():
                return super().invoke(ctx)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(INTERRUPTED)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            # Python's own exit code would be 1, which says that the workbook is wrong.
            click.echo("\n".join(printable(line) for line in f"Error: {_explained(error)}".split("\n")), err=True)
            ctx.exit(COULD_NOT_RUN)


def _explained(error: Exception) -> str:
    if isinstance(error, WorkbookEngineError):
        return str(error)
    import traceback

    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"wbe failed with {type(error).__name__}: {error} ({os.path.basename(place.filename)}, line {place.lineno}). "
        "This is a fault in wbe, not a verdict on the workbook. Please report it."
    )


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="workbook-engine", prog_name="wbe")
def wbe() -> None:
    """Build rate filings as live Excel workbooks, and check any workbook.

    \b
    Examples:
      wbe demo
      wbe build tcam --example 2013 -o tcam.xlsx
      wbe check tcam.xlsx

    Exit codes: 0 nothing wrong, 1 something wrong in the workbook, 2 could not run.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console cannot show every character of a label.
            stream.reconfigure(errors="backslashreplace")
    # NumPy would start a thread for each core as it loads, for matrix work that it is never given here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] == ["recalc"]:
        # It keeps nearly all that it makes until it ends, so looking for garbage would only cost time.
        gc.disable()
    # The last collection would walk every cell of a large workbook, only to exit.
    atexit.register(gc.freeze)
    # Click would expand * and ? on Windows, which would turn key patterns into file names.
    wbe(prog_name="wbe", windows_expand_args=False)
