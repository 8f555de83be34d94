"""Commands about single problems: bank, preview and solve."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autograder.base.errors import InputError, unknown
from autograder.base.files import write_new, write_whole
from autograder.cli import options
from autograder.cli.help_page import subcommand
from autograder.cli.options import PATH, WholeNumber, check_pdf_name
from autograder.cli.output import command, complain, counted, finish, say, say_json, show, warn

if TYPE_CHECKING:
    from autograder.course.settings import Paper
    from autograder.documents.model import Document
    from autograder.problems.variants.catalogue import Entry

_paper_size = click.option(
    "--paper", default="A4", metavar="SIZE", help="The paper size: A4 (the default) or Letter."
)


@subcommand(
    "autograder bank",
    "autograder bank --topic buckling --difficulty easy",
    "autograder bank --copy pratt-bridge --out mine.toml",
)
@options.as_json
@click.option(
    "--topic", multiple=True, metavar="TOPIC", help="Only those on this topic, or course."
)
@click.option("--difficulty", metavar="LEVEL", help="Only the easy, medium or hard ones.")
@click.option("--copy", metavar="NAME", help="Copy this problem, to edit it.")
@click.option("--out", type=PATH, metavar="FILE", help="Where the copy goes; NAME.toml by default.")
def bank(
    as_json: bool,
    topic: tuple[str, ...],
    difficulty: str | None,
    copy: str | None,
    out: Path | None,
) -> None:
    """List the problems in the bank, or copy one to edit."""
    from autograder.problems.variants.catalogue import matching

    found = matching(topic, difficulty)
    if copy is not None:
        _copy(copy, out, aside=as_json)
    elif out is not None:
        raise InputError("--out says where a copy goes. Add --copy with a name from the bank.")
    if as_json:
        keys = ("name", "title", "topics", "difficulty")
        say_json([{key: getattr(entry, key) for key in keys} for entry in found])
    elif copy is None:
        _list(found)


def _list(found: Sequence["Entry"]) -> None:
    from autograder.problems.variants.catalogue import TOPICS, paths

    whole = counted(len(paths()), "problem")
    if not found:
        finish([f"None of the bank's {whole} is all of those. Leave out a topic or the level."], [])
        return
    for entry in found:
        say(f"{entry.name} ({entry.difficulty})\n  {entry.title}")
        say(f"  Topics: {', '.join(entry.topics)}")
    name = found[0].name
    steps = [
        ("See a few variants of one, with solutions:", command("preview", name)),
        (f'Set it with use = "{name}" in an assignment:', command("new", "homework")),
        ("Or copy it to edit:", command("bank", "--copy", name)),
    ]
    if len(found) < len(paths()):
        finish(["", f"That is {len(found)} of the bank's {whole}."], steps)
        return
    topics = [f"  {heading}: {', '.join(own)}" for heading, own in TOPICS.items()]
    narrow = ("List those on one topic:", command("bank", "--topic", "deflection"))
    ready = ("Or start from a ready assignment:", command("new", "homework", "--course", "statics"))
    finish(["", f"The bank has {whole}, on these topics:", *topics], [narrow, *steps, ready])


def _copy(name: str, out: Path | None, aside: bool) -> None:
    from autograder.problems.variants.catalogue import paths

    name, bank = name.lower().removesuffix(".toml"), paths()
    if name not in bank:
        raise unknown("bank problem", name, bank)
    path = out / bank[name].name if out and out.is_dir() else out or Path(bank[name].name)
    write_new({path: bank[name].read_bytes()}, "Choose another name with --out.")
    steps = [
        ("Edit it, then check it:", command("preview", path)),
        (f'Set it with use = "{path.name}" in an assignment beside it.', ""),
    ]
    finish([f"Made {path}."], steps, aside=aside)


@subcommand("autograder preview pratt-bridge")
@click.argument("problem", metavar="NAME_OR_FILE", help="A name in the bank, or a truss file.")
@click.option("--out", type=PATH, metavar="FILE", help="The PDF; NAME-preview.pdf by default.")
@click.option(
    "--count",
    type=WholeNumber(1, 50),
    default=3,
    metavar="N",
    help="How many variants; 3 by default.",
)
@click.option("--units", metavar="SYSTEM", help="SI or US.")
@_paper_size
def preview(problem: str, out: Path | None, count: int, units: str | None, paper: str) -> None:
    """Print a few variants of a problem, and report on its health."""
    from dataclasses import replace

    from autograder.documents.compose import preview as compose
    from autograder.problems.variants.health import health
    from autograder.problems.variants.source import load_source

    size = _paper(paper)
    with _no_assignment(problem):
        source = load_source({"use": problem} | ({"units": units} if units else {}), Path())
    found = health(source, samples=count)
    title = found.samples[0].problem.title or source.name
    path = out or Path(f"{Path(source.name).stem}-preview.pdf")
    _print(compose.preview(title, found.samples, found), path, size)
    show(compose.preview(title, (), replace(found, samples=())))
    made = f"Made {path}: {counted(len(found.samples), 'variant')} with solutions, and this report."
    step = f'Open it. To set this problem, put use = "{Path(source.name).name}" in an assignment:'
    finish(["", made], [(step, command("new", "homework"))])


@subcommand("autograder solve my-truss.toml --pdf solution.pdf")
@click.argument("file", metavar="FILE", help="A truss file, or a name in the bank.")
@options.as_json
@click.option("--pdf", type=PATH, metavar="OUT", help="Also print the solution as a PDF.")
@_paper_size
def solve(file: str, as_json: bool, pdf: Path | None, paper: str) -> None:
    """Solve one truss, and show the working."""
    from autograder.problems.to_tables import solved_to_json
    from autograder.problems.variants.source import open_problem

    size = _paper(paper)
    with _no_assignment(file):
        solved, notes = open_problem(file)
    if pdf or not as_json:
        from autograder.documents.compose.solution import single
        from autograder.wording import STANDARD

        document = single(solved, STANDARD)
    if pdf:
        _print(document, pdf, size)
    if as_json:
        say_json(solved_to_json(solved))
    else:
        show(document)
    if solved.solution.numeric:
        complain(f"Note: solved numerically, not exactly, because {solved.solution.numeric}.")
    for note in notes:
        complain(f"Note: {note}")
    warn(*solved.warnings)
    if pdf:
        step = ("To set it as homework, name it in an assignment:", command("new", "homework"))
        finish(["", f"Made {pdf}."], [step], aside=as_json)
    elif not as_json:
        finish([], [("Print it, with figures:", command("solve", file, "--pdf", "solution.pdf"))])


@contextmanager
def _no_assignment(name: str) -> Iterator[None]:
    """Read as a truss, an assignment would be refused for a key that is rightly there."""
    try:
        yield
    except InputError:
        from autograder.course.assignment import is_assignment

        if not is_assignment(Path(name)):
            raise
        trial = command("generate", name, "--count", 3, "--out", Path(name).parent / "trial")
        raise InputError(
            f"{name}: this is an assignment, not one problem. Give a truss file or a name in the "
            f"bank. Or, to see whole sheets, issue a few:\n  {trial}"
        ) from None


def _paper(written: str) -> "Paper":
    from autograder.base.keys import as_choice

    return "A4" if as_choice(written, "paper size", ("A4", "Letter")) == "A4" else "Letter"


def _print(document: "Document", path: Path, paper: "Paper") -> None:
    from autograder.documents.pdf.write import pdf

    check_pdf_name(path)
    printed = pdf(document, paper)
    write_whole(path, printed.data)
    warn(*printed.warnings)


COMMANDS = (bank, preview, solve)
