"""Commands that write for an LMS: gradebook and export."""

from pathlib import Path

import click

from autograder.cli import options
from autograder.cli.flags import with_flags
from autograder.cli.help_page import subcommand
from autograder.cli.options import PATH
from autograder.cli.output import counted, course_in, finish, warn
from autograder.lms.targets import TARGETS

_out = click.option("--out", type=PATH, required=True, metavar="FILE", help="The file to write.")


@subcommand(
    "autograder gradebook hw4-issued canvas-export.csv --out upload.csv",
    'autograder gradebook hw4-issued export.csv --column "Truss 1" --out upload.csv',
)
@options.folder
@click.argument("download", type=PATH, metavar="EXPORT", help="The gradebook, freshly downloaded.")
@_out
@click.option("--column", metavar="NAME", help="The column to fill, if it is not clear.")
@click.option("--zero-missing", is_flag=True, help="Give 0 to those who handed nothing in.")
@click.option("--include-review", is_flag=True, help="Give those in review their marks so far.")
@click.option(
    "--out-of", type=float, metavar="POINTS", help="The column's points, if the file does not say."
)
def gradebook(
    folder: Path,
    download: Path,
    out: Path,
    column: str | None,
    zero_missing: bool,
    include_review: bool,
    out_of: float | None,
) -> None:
    """Fill in your Canvas, Moodle, Blackboard or Brightspace gradebook.

    No grade is ever blanked. Students who are missing or in review get none unless you say so.
    """
    from autograder.cli.verdicts import unused_rules
    from autograder.course.issued import open_issued
    from autograder.lms.exports import write_gradebook
    from autograder.lms.gradebook.fill import FillOptions

    filling = FillOptions(column, zero_missing, include_review, out_of)
    with course_in(folder) as course:
        filled = write_gradebook(course, download, out, filling)
    with open_issued(folder, quick=True) as issued:
        steps = unused_rules(issued)
    warn(*filled.warnings)
    made = f'Wrote {out}, with {counted(filled.count, "grade")} in the column "{filled.heading}".'
    finish([made, *filled.notes], [*steps, (filled.system.upload, "")] if filled.count else steps)


@subcommand(
    "autograder export hw4-issued page --out class.html",
    "autograder export hw4-issued moodle --out questions.xml",
    "autograder export hw4-issued canvas-feedback --out feedback.zip",
)
@options.folder
@click.argument("target", metavar="TARGET", help=f"One of: {', '.join(TARGETS)}.")
@_out
@click.option(
    "--worksheet",
    type=PATH,
    metavar="FILE",
    help="Moodle's grading worksheet, for moodle-handouts or moodle-feedback.",
)
@options.site_url
@click.option(
    "--revoke", multiple=True, metavar="ID", help="For links: replace this student's link."
)
@options.jobs
def export(
    folder: Path,
    target: str,
    out: Path,
    worksheet: Path | None,
    url: str | None,
    revoke: tuple[str, ...],
    jobs: int | None,
) -> None:
    """Write a class page, links, questions, an autograder, feedback or handouts for your LMS.

    The page holds everyone's sheet, and links are for `serve`. With moodle, canvas or gradescope,
    the LMS does the marking. The others send PDFs to students.
    """
    from autograder.base.keys import as_choice
    from autograder.lms.exports import write_export

    target = as_choice(target, "target", TARGETS)
    with course_in(folder, jobs) as course:
        notes = write_export(course, target, out, worksheet, url=url, revoke=revoke)
    what, _, upload = TARGETS[target]
    finish([f"Wrote {out}: {what}.", *map(with_flags, notes)], [(upload, "")])


COMMANDS = (gradebook, export)
