"""Commands that write for an LMS: gradebook and export."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from autograder.base.errors import InputError
from autograder.cli.options import Folder, Jobs, example
from autograder.cli.output import complain, counted, finish, warn, workers

if TYPE_CHECKING:
    from autograder.lms.zips import Bundle

_MOODLE_FILES = "In the Moodle assignment, choose Upload multiple feedback files in a zip."
# For each target: what the file is, how its name ends, and what to do with it.
_TARGETS = {
    "moodle": (
        "Moodle XML questions",
        ".xml",
        "In Moodle, choose Question bank > Import > Moodle XML. "
        "Then add one random question from each category to a quiz.",
    ),
    "canvas": (
        "a Canvas quiz",
        ".zip",
        "In Canvas, choose Settings > Import Course Content > QTI .zip file.",
    ),
    "gradescope": (
        "a Gradescope autograder",
        ".zip",
        "In a Gradescope programming assignment, choose Configure Autograder, and upload it.",
    ),
    "canvas-feedback": (
        "feedback for Canvas",
        ".zip",
        "In the Canvas assignment, choose Re-Upload Submissions.",
    ),
    "moodle-feedback": ("feedback for Moodle", ".zip", _MOODLE_FILES),
    "moodle-handouts": ("handouts for Moodle", ".zip", _MOODLE_FILES),
}

Out = Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")]


def register(app: typer.Typer) -> None:
    app.command(
        epilog=example(
            "autograder gradebook hw4-issued canvas-export.csv --out upload.csv",
            'autograder gradebook hw4-issued export.csv --column "Truss 1" --out upload.csv',
        )
    )(gradebook)
    app.command(
        epilog=example(
            "autograder export hw4-issued moodle --out questions.xml",
            "autograder export hw4-issued canvas-feedback --out feedback.zip",
        )
    )(export)


def gradebook(
    folder: Folder,
    download: Annotated[
        Path, typer.Argument(metavar="EXPORT", help="The gradebook, freshly downloaded.")
    ],
    out: Out,
    column: Annotated[
        str | None,
        typer.Option("--column", metavar="NAME", help="The column to fill, if it is not clear."),
    ] = None,
    zero_missing: Annotated[
        bool, typer.Option("--zero-missing", help="Give 0 to those who handed nothing in.")
    ] = False,
    include_review: Annotated[
        bool, typer.Option("--include-review", help="Give those in review their marks so far.")
    ] = False,
) -> None:
    """Fill in your Canvas, Moodle, Blackboard or Brightspace gradebook.

    No grade is ever blanked. Students who are missing or in review get none unless you say so.
    """
    from autograder.base.files import write_whole
    from autograder.base.text import read_bytes
    from autograder.cli.verdicts import unused_rules
    from autograder.course.issued import open_issued
    from autograder.lms.gradebook.fill import FillOptions, fill_gradebook
    from autograder.lms.gradebook.grades import grades_of

    data = read_bytes(download)
    _check_out(out, (".csv", ".tsv", ".txt", ".xls"), download)
    with open_issued(folder) as issued:
        grades, steps = grades_of(issued), unused_rules(issued)
    choices = FillOptions(column, zero_missing, include_review)
    filled = fill_gradebook(data, str(download), grades, choices)
    write_whole(out, filled.data)
    warn(*filled.warnings)
    made = f'Wrote {out}, with {counted(filled.count, "grade")} in the column "{filled.heading}".'
    finish([made, *filled.notes], [*steps, (filled.system.upload, "")] if filled.count else steps)


def export(
    folder: Folder,
    target: Annotated[
        str, typer.Argument(metavar="TARGET", help=f"One of: {', '.join(_TARGETS)}.")
    ],
    out: Out,
    worksheet: Annotated[
        Path | None,
        typer.Option(
            "--worksheet",
            metavar="FILE",
            help="Moodle's grading worksheet, for moodle-handouts or moodle-feedback.",
        ),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Write questions, an autograder, feedback or handouts for your LMS.

    With moodle, canvas or gradescope, the LMS does the marking. The others send PDFs to students.
    """
    from autograder.base.keys import as_choice
    from autograder.lms.zips import write_zip

    target = as_choice(target, "target", _TARGETS)
    what, suffix, upload = _TARGETS[target]
    _check_out(out, (suffix,))
    if worksheet and not target.startswith("moodle-"):
        raise InputError("--worksheet is for moodle-handouts and moodle-feedback. Leave it out.")
    if target in ("moodle", "canvas"):
        notes = _write_quiz(folder, target, out)
    elif target == "gradescope":
        notes = _write_gradescope(folder, out)
    else:
        bundle = _returned(folder, target, worksheet, jobs)
        write_zip(out, bundle.entries)
        notes = bundle.notes
    finish([f"Wrote {out}: {what}.", *notes], [(upload, "")])


def _write_quiz(folder: Path, target: str, out: Path) -> Sequence[str]:
    from autograder.base.files import write_whole
    from autograder.course.issued import open_issued
    from autograder.lms.canvas_qti import canvas_qti
    from autograder.lms.moodle_xml import moodle_xml

    with open_issued(folder) as issued:
        sheets = list(issued.sheets())
    quiz = (moodle_xml if target == "moodle" else canvas_qti)(sheets)
    write_whole(out, quiz.data)
    return quiz.notes


def _write_gradescope(folder: Path, out: Path) -> Sequence[str]:
    from autograder.course.issued import open_issued
    from autograder.lms.gradescope.bundle import gradescope_bundle
    from autograder.lms.zips import write_zip

    with open_issued(folder) as issued:
        bundle = gradescope_bundle(issued)
        write_zip(out, bundle.entries)
    return bundle.notes


def _returned(folder: Path, target: str, worksheet: Path | None, jobs: int | None) -> "Bundle":
    from autograder.course.issued import hold_issued
    from autograder.lms import returns

    with hold_issued(folder, complain) as issued, workers(jobs) as pool:
        if target == "canvas-feedback":
            return returns.canvas_feedback(issued, pool)
        if target == "moodle-feedback":
            return returns.moodle_feedback(issued, pool, worksheet)
        return returns.moodle_handouts(issued, pool, worksheet)


def _check_out(out: Path, suffixes: Sequence[str], download: Path | None = None) -> None:
    """A slip in the arguments must not put the output over a record or the gradebook itself."""
    if download and out.exists() and out.samefile(download):
        raise InputError(
            f"{out} is the export itself, which is worth keeping. Choose another --out."
        )
    suffix = out.suffix.lower()
    if suffix not in suffixes and (out.is_file() or suffix in (".xlsx", ".ods")):
        raise InputError(f"{out}: give --out a name that ends in {suffixes[0]}.")
