"""Commands that write for an LMS: gradebook and export."""

from pathlib import Path
from typing import Annotated

import typer

from autograder.cli.flags import with_flags
from autograder.cli.options import Folder, Jobs, SiteUrl, example
from autograder.cli.output import counted, course_in, finish, warn
from autograder.lms.targets import TARGETS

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
            "autograder export hw4-issued page --out class.html",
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
    out_of: Annotated[
        float | None,
        typer.Option(
            "--out-of", metavar="POINTS", help="The column's points, if the file does not say."
        ),
    ] = None,
) -> None:
    """Fill in your Canvas, Moodle, Blackboard or Brightspace gradebook.

    No grade is ever blanked. Students who are missing or in review get none unless you say so.
    """
    from autograder.cli.verdicts import unused_rules
    from autograder.course.issued import open_issued
    from autograder.lms.exports import write_gradebook
    from autograder.lms.gradebook.fill import FillOptions

    options = FillOptions(column, zero_missing, include_review, out_of)
    with course_in(folder) as course:
        filled = write_gradebook(course, download, out, options)
    with open_issued(folder, quick=True) as issued:
        steps = unused_rules(issued)
    warn(*filled.warnings)
    made = f'Wrote {out}, with {counted(filled.count, "grade")} in the column "{filled.heading}".'
    finish([made, *filled.notes], [*steps, (filled.system.upload, "")] if filled.count else steps)


def export(
    folder: Folder,
    target: Annotated[str, typer.Argument(metavar="TARGET", help=f"One of: {', '.join(TARGETS)}.")],
    out: Out,
    worksheet: Annotated[
        Path | None,
        typer.Option(
            "--worksheet",
            metavar="FILE",
            help="Moodle's grading worksheet, for moodle-handouts or moodle-feedback.",
        ),
    ] = None,
    url: SiteUrl = None,
    revoke: Annotated[
        list[str] | None,
        typer.Option("--revoke", metavar="ID", help="For links: replace this student's link."),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Write a class page, links, questions, an autograder, feedback or handouts for your LMS.

    The page holds everyone's sheet, and links are for `serve`. With moodle, canvas or gradescope,
    the LMS does the marking. The others send PDFs to students.
    """
    from autograder.base.keys import as_choice
    from autograder.lms.exports import write_export

    target = as_choice(target, "target", TARGETS)
    with course_in(folder, jobs) as course:
        notes = write_export(course, target, out, worksheet, url=url, revoke=revoke or ())
    what, _, upload = TARGETS[target]
    finish([f"Wrote {out}: {what}.", *map(with_flags, notes)], [(upload, "")])
