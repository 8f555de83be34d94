"""The list of commands, and how each ends: 0 if done, 2 with a message for the user to act on."""

import gc
import shutil
from collections.abc import Sequence
from typing import Annotated

import typer

from autograder.base.errors import InputError
from autograder.base.text import telling_guesses
from autograder.cli import issuing, lms_commands, marking, problems, serving, starting
from autograder.cli.help_page import PlainCommand
from autograder.cli.options import example
from autograder.cli.output import complain, say, warn
from autograder.course.pool import RARE_COLLECTION

_INTERRUPTED = 130
_HELP_WIDTH = max(min(shutil.get_terminal_size().columns - 2, 100), 30)

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "terminal_width": _HELP_WIDTH},
)
for group in (starting, problems, issuing, marking, lms_commands, serving):
    group.register(app)
for entry in app.registered_commands:
    # Left to itself, the list of commands cuts a summary short where it should wrap it.
    entry.cls, entry.short_help = PlainCommand, (entry.callback.__doc__ or "").partition("\n")[0]

_WEEK = example(
    "autograder new hw4",
    "autograder generate hw4/assignment.toml --roster hw4/roster.csv --out hw4-issued",
    "autograder grade hw4-issued submissions.zip",
    "autograder solutions hw4-issued",
    "autograder gradebook hw4-issued canvas-export.csv --out upload.csv",
)


@app.callback(invoke_without_command=True, epilog=_WEEK)
def _top(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """A truss problem for each student: solved exactly, marked fairly, printed with its solution.

    New here? Run `autograder demo`.
    """
    if version:
        from importlib import metadata

        say(f"truss-autograder {metadata.version('truss-autograder')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        say(context.get_help())


def run(arguments: Sequence[str] | None = None) -> int:
    """The exit status."""
    gc.set_threshold(*RARE_COLLECTION)
    try:
        with telling_guesses(warn):
            app(arguments, prog_name="autograder")
    except InputError as error:
        complain(f"Error: {error}")
        return 2
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        complain(f"Error: {place}{error.strerror or error}. Mend that, then run the command again.")
        return 2
    except SystemExit as ending:
        if ending.code == _INTERRUPTED:
            complain("Interrupted. Nothing is lost: run the same command again to finish.")
        return int(ending.code or 0)
    return 0
