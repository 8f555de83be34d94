"""The list of commands, and how each ends: 0 if done, 2 with a message for the user to act on."""

import gc
import shutil
from collections.abc import Sequence

import click

from autograder.base.errors import InputError
from autograder.base.text import telling_guesses
from autograder.cli import issuing, lms_commands, marking, problems, serving, starting
from autograder.cli.help_page import InOrder, example
from autograder.cli.output import complain, say, warn
from autograder.course.pool import RARE_COLLECTION

_INTERRUPTED = 130
_HELP_WIDTH = max(min(shutil.get_terminal_size().columns - 2, 100), 30)

_WEEK = example(
    "autograder new hw4",
    "autograder generate hw4/assignment.toml --roster hw4/roster.csv --out hw4-issued",
    "autograder grade hw4-issued submissions.zip",
    "autograder solutions hw4-issued",
    "autograder gradebook hw4-issued canvas-export.csv --out upload.csv",
)


@click.group(
    cls=InOrder,
    commands=[
        command
        for module in (starting, problems, issuing, marking, lms_commands, serving)
        for command in module.COMMANDS
    ],
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    epilog=_WEEK,
    context_settings={"help_option_names": ["-h", "--help"], "terminal_width": _HELP_WIDTH},
)
@click.option("--version", is_flag=True, help="Show the version.")
@click.pass_context
def app(context: click.Context, version: bool) -> None:
    """A truss problem for each student: solved exactly, marked fairly, printed with its solution.

    New here? Run `autograder demo`.
    """
    if version:
        from importlib import metadata

        say(f"truss-autograder {metadata.version('truss-autograder')}")
        context.exit()
    if context.invoked_subcommand is None:
        say(context.get_help())


def run(arguments: Sequence[str] | None = None) -> int:
    """The exit status."""
    gc.set_threshold(*RARE_COLLECTION)
    try:
        with telling_guesses(warn):
            app(arguments, prog_name="autograder", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        complain("Interrupted. Nothing is lost: run the same command again to finish.")
        return _INTERRUPTED
    except InputError as error:
        complain(f"Error: {error}")
        return 2
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        complain(f"Error: {place}{error.strerror or error}. Mend that, then run the command again.")
        return 2
    return 0
