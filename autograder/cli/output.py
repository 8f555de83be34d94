"""All that a command writes to the terminal.

Nothing is read as markup. Only a terminal gets wrapped lines, and never a command to be copied.
"""

import errno
import json
import os
import shutil
import sys
import tempfile
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from autograder.base.errors import InputError
from autograder.base.files import why
from autograder.cli.flags import with_flags
from autograder.course.quoting import quoted

if TYPE_CHECKING:
    from autograder.course.course import Course
    from autograder.course.pool import Progress
    from autograder.documents.model import Document

# What to do, and the command that does it.
Step = tuple[str, str]

_JSON_IN_MEMORY = 32 * 2**20
_NARROWEST = 20


def say(text: str = "", *, aside: bool = False) -> None:
    """`aside` sends it to standard error, as when standard output is kept for JSON."""
    from autograder.documents.terminal.text import printable

    stream = sys.stderr if aside else sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    lines = [printable(line, encoding) for line in text.split("\n")]
    if stream and stream.isatty():
        lines = [_wrapped(line, shutil.get_terminal_size().columns - 1) for line in lines]
    _write(stream, "".join(f"{line}\n" for line in lines))


def _wrapped(line: str, width: int) -> str:
    if len(line) <= width or line.lstrip().startswith(f"{command()} "):
        return line
    indent = " " * (len(line) - len(line.lstrip()))
    return textwrap.fill(
        line,
        max(width, _NARROWEST),
        subsequent_indent=indent and f"{indent}    ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def complain(text: str) -> None:
    say(with_flags(text), aside=True)


def warn(*warnings: str) -> None:
    for warning in warnings:
        complain(f"Warning: {warning}")


def finish(made: Iterable[str], next_steps: Sequence[Step] = (), *, aside: bool = False) -> None:
    """How a command ends: what it made, and what to run next."""
    lines = [*made, "", "Next:"] if next_steps else list(made)
    for purpose, line in next_steps:
        lines += [f"  {purpose}", f"    {line}"] if line else [f"  {purpose}"]
    say("\n".join(lines), aside=aside)


def command(*words: object) -> str:
    """An autograder command to paste, which works even if the program is not on the PATH."""
    if shutil.which("autograder"):
        return quoted("autograder", *words)
    started = Path(sys.argv[0])
    program = (
        [sys.argv[0]] if started.stem == "autograder" else [sys.executable, "-m", "autograder"]
    )
    return quoted(*program, *words)


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def say_json(value: object) -> None:
    _write(sys.stdout, json.dumps(value, indent=2) + "\n")


def say_json_lists(lists: Mapping[str, Iterable[object]]) -> None:
    """An object of long lists, an item to a line. Nothing is written unless all of it can be."""
    with tempfile.SpooledTemporaryFile(_JSON_IN_MEMORY, "w+", encoding="ascii") as spool:
        for position, (name, items) in enumerate(lists.items()):
            spool.write(f"{', ' if position else '{'}{json.dumps(name)}: [")
            for index, item in enumerate(items):
                spool.write((",\n" if index else "\n") + json.dumps(item))
            spool.write("\n]")
        spool.write("}\n")
        spool.seek(0)
        while chunk := spool.read(2**20):
            _write(sys.stdout, chunk)


def show(document: "Document") -> None:
    from rich.console import Console

    from autograder.documents.terminal import write as terminal

    class QuietConsole(Console):
        def on_broken_pipe(self) -> None:
            _failed(sys.stdout, OSError(errno.EPIPE, ""))

    try:
        terminal.show(document, QuietConsole(markup=False, highlight=False, emoji=False))
    except OSError as error:
        _failed(sys.stdout, error)


@contextmanager
def course_in(folder: Path, jobs: int | None = None) -> Iterator["Course"]:
    """A course that shows its progress and its warnings."""
    from autograder.course.course import Course

    with progress_bars() as progress:
        yield Course(folder, jobs=jobs, progress=progress, warn=warn)


@contextmanager
def progress_bars() -> Iterator["Progress"]:
    """A bar on standard error while work goes on, if a person is watching. Waits are said."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda doing, _, count: None if count else complain(doing)
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    console = Console(stderr=True)
    bars = progress.Progress(
        "{task.description}", *columns, console=console, transient=True, redirect_stdout=False
    )

    def report(doing: str, done: int, count: int) -> None:
        if not count:
            complain(doing)
            return
        if not bars.task_ids:
            bars.add_task(doing, total=count if count > 1 else None)
            bars.start()
        bars.update(bars.task_ids[0], completed=done)
        if done == count:
            bars.stop()
            bars.remove_task(bars.task_ids[0])

    try:
        yield report
    finally:
        if bars.task_ids:
            bars.stop()


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        _failed(stream, error)


def _failed(stream: TextIO, error: OSError) -> None:
    """A reader that has gone, as `head` does, is no reason to stop work or to fail."""
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
    # Windows reports a closed pipe as EINVAL.
    if stream is sys.stdout and error.errno not in (errno.EPIPE, errno.EINVAL):
        raise InputError(f"the output cannot be written: {why(error, Path(os.devnull))}") from None
