"""Commands for a first day: demo and new."""

from pathlib import Path

import click

from autograder.base.errors import InputError
from autograder.base.files import write_new
from autograder.base.resources import TEMPLATES
from autograder.cli.help_page import subcommand
from autograder.cli.options import PATH
from autograder.cli.output import command, finish, progress_bars, say


@subcommand("autograder app", "autograder app statics", name="app")
@click.argument(
    "folder",
    type=PATH,
    default=Path(),
    metavar="FOLDER",
    help="Where your work is; here by default.",
)
@click.option("--port", type=int, default=0, metavar="N", help="Any free port by default.")
@click.option("--no-browser", is_flag=True, help="Print the address, and do not open it.")
def open_app(folder: Path, port: int, no_browser: bool) -> None:
    """Do the whole week in your browser.

    It reads and writes the same files as the other commands, and only this computer can reach it.
    """
    import signal
    import threading
    import webbrowser

    from autograder.web.instructor.app import instructor_app
    from autograder.web.server import Server

    with instructor_app(folder) as (site, token):
        server = Server(site, port=port)
        address = f"{server.url}/?token={token}"
        print(f"The app is at {address}", flush=True)  # Never wrapped, so that it can be clicked.
        say("Keep this window open while you use it. Press Ctrl+C here to stop it.")
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        # Closing the window ends it as Ctrl+C does: the grades are written, and scratch files go.
        for name in {"SIGTERM", "SIGHUP", "SIGBREAK"} & vars(signal).keys():
            signal.signal(getattr(signal, name), signal.default_int_handler)
        server.run()


@subcommand("autograder demo")
@click.option(
    "--out",
    type=PATH,
    default=Path("autograder-demo"),
    metavar="DIR",
    help="Where; autograder-demo by default.",
)
def demo(out: Path) -> None:
    """Run a whole week of homework on a simulated class."""
    from autograder.course.course import Course
    from autograder.lms.demo import run_demo

    with progress_bars() as bars:
        # The demo's slips are meant, so they are told in its own words and not as warnings.
        lines = run_demo(Course(out, jobs=None, progress=bars, warn=lambda _: None), say)
    elsewhere = [] if out.resolve().parent == Path.cwd().resolve() else [out]
    steps = [
        ("See what waits for you, and how to settle it:", command("override", out)),
        ("Set homework of your own:", command("new", "homework")),
        ("Or do it all in your browser, starting with this class:", command("app", *elsewhere)),
    ]
    finish(["", *lines], steps)


@subcommand("autograder new hw4", "autograder new hw4 --course statics")
@click.argument("folder", type=PATH, metavar="DIR", help="The folder to write it in.")
@click.option(
    "--course",
    metavar="NAME",
    help="A ready assignment for statics, mechanics-of-materials, structural-analysis "
    "or aircraft-structures.",
)
@click.option("--units", metavar="SYSTEM", help="SI or US, with --course.")
def new(folder: Path, course: str | None, units: str | None) -> None:
    """Write a starter assignment that runs as it is, or a ready one for your course."""
    from autograder.course.ready import ready_assignment

    purposes = {
        "assignment.toml": "the problems, their points and the marking rules",
        "my-truss.toml": "a problem of your own, to edit",
        "roster.csv": "three example students. Your LMS's export can take its place",
    }
    files = {folder / name: (TEMPLATES / "starter" / name).read_bytes() for name in purposes}
    topic = []
    if course is not None:
        ready = ready_assignment(course, units or "SI")
        files[folder / "assignment.toml"] = ready.text.encode()
        del files[folder / "my-truss.toml"], purposes["my-truss.toml"]
        topic = ["--topic", ready.name]
    elif units is not None:
        raise InputError("--units is for a ready assignment. Add one, as in --course statics.")
    write_new(files, "Choose another folder.")
    made = [f"  {folder / name}: {purpose}" for name, purpose in purposes.items()]
    given = (folder / "assignment.toml", "--roster", folder / "roster.csv")
    steps = [
        ("See what else you can set:", command("bank", *topic)),
        (
            "Try it on the example students, in a folder that you can throw away:",
            command("generate", *given, "--out", folder / "trial"),
        ),
    ]
    finish(["Made:", *made], steps)


COMMANDS = (open_app, demo, new)
