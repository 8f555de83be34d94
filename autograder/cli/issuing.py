"""Commands that give out sheets and their answers: generate, key and solutions."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autograder.base.errors import InputError, listed
from autograder.cli import options
from autograder.cli.help_page import subcommand
from autograder.cli.options import PATH, WholeNumber, check_pdf_name
from autograder.cli.output import (
    Step,
    command,
    counted,
    course_in,
    finish,
    progress_bars,
    say,
    say_json_lists,
    show,
    warn,
)

if TYPE_CHECKING:
    from autograder.course.issued import Issued
    from autograder.course.issuing.issue import Issue
    from autograder.course.issuing.printing import Batch


@subcommand(
    "autograder generate assignment.toml --roster roster.csv --out hw4-issued",
    "autograder generate assignment.toml --count 40 --out hw4-issued --merged",
)
@click.argument(
    "assignment",
    type=PATH,
    metavar="ASSIGNMENT",
    help="The assignment file, or an issued folder to draw from.",
)
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder to issue into.")
@click.option("--roster", type=PATH, metavar="FILE", help="A class list, or your LMS's own export.")
@click.option(
    "--count",
    type=WholeNumber(1),
    metavar="N",
    help="In place of a roster: N unnamed sheets.",
)
@options.no_pdf
@options.merged
@options.by_section
@options.html
@options.jobs
def generate(
    assignment: Path,
    out: Path,
    roster: Path | None,
    count: int | None,
    no_pdf: bool,
    merged: bool,
    by_section: bool | None,
    html: bool,
    jobs: int | None,
) -> None:
    """Give each student their own problems, and print the handouts.

    Run it again with a longer roster to add late students. Nobody else's problems change.
    """
    from autograder.course.issued import open_issued
    from autograder.course.issuing.issue import AlreadyIssuedError

    if merged and no_pdf:
        raise InputError("--merged makes a PDF, and --no-pdf forbids one. Keep one of them.")
    students = roster or count
    if students is None or (roster and count):
        raise InputError(
            "give one of --roster FILE (your class list) and --count N (unnamed sheets)."
        )
    who = ("--roster" if roster else "--count", students)
    try:
        with course_in(out, jobs) as course:
            issue = course.issue(
                assignment,
                students,
                pdf=not no_pdf,
                merged=merged,
                html=html,
                by_section=by_section,
            )
    except AlreadyIssuedError as error:
        raise InputError(
            f"{error}\nTo issue the changed assignment, give --out a new folder.\n"
            "To add students to the assignment as it was issued, run:\n"
            f"  {command('generate', out, *who, '--out', out)}"
        ) from None
    printing = ("Print the handouts:", command("generate", assignment, *who, "--out", out))
    with open_issued(out, quick=True) as issued:
        made = [*_issued(issued, issue), *_described(issue.printed, "handout")]
        first = [printing] if no_pdf else _hand_out(issued, issue)
    if issue.answer_sheet:
        made.append(f"  {issue.answer_sheet}: a blank table for typing in work done on paper")
    made.append(f"  {issued.record.path}: the record. Keep it safe, and from students")
    finish(made, [*first, *_after_issue(out, issue)])


def _issued(issued: "Issued", issue: "Issue") -> list[str]:
    added = issue.added
    everyone, problems = len(issued.entrants), counted(len(issued.settings.points), "problem")
    if len(added) == len(issued.everyone):
        return [f'Issued "{issued.title}" to {counted(everyone, "student")}: {problems} each.']
    kept = f"The {counted(everyone - len(added), 'sheet')} already issued kept the same problems."
    new = f"Added {counted(len(added), 'student')}: {listed(added, most=10)}."
    changed = [f"Took up your changes to {listed(issue.changed)}."] if issue.changed else []
    return [new if added else "No new students.", kept, *changed]


def _described(batches: Mapping[str, "Batch"], noun: str) -> list[str]:
    lines = []
    for form, batch in batches.items():
        files, fresh = batch.files, len(batch.files) - batch.made
        if form == "merged":
            lines.append(f"  {listed(map(str, files), most=3)}: every {noun}, for printing only")
            continue
        place = files[0] if len(files) == 1 else files[0].parent
        what = counted(len(files), noun) + (" as web pages" if form == "html" else "")
        again = f" ({batch.made} made now, {fresh} already up to date)" if fresh else ""
        lines.append(f"  {place}: {what}{again}")
    return lines


def _hand_out(issued: "Issued", issue: "Issue") -> list[Step]:
    if not issue.added:
        return []
    if len(issue.added) == len(issued.everyone):
        return [(f"Give each student their own file from {issued.folder / 'handouts'}.", "")]
    files = (str(issued.path("handouts", id)) for id in issue.added)
    return [(f"Hand out {listed(files, most=5)}.", "")]


def _after_issue(out: Path, issue: "Issue") -> list[Step]:
    if (out / "grades.csv").exists() and (issue.changed or issue.added):
        return [("Bring the grades up to date:", command("grade", out))]
    return [
        ("Look at the answers:", command("key", out)),
        ("When the sheets come back:", command("grade", out, "submissions.zip")),
    ]


@subcommand("autograder key hw4-issued --student s1001", "autograder key hw4-issued --pdf key.pdf")
@options.folder
@options.one_student
@options.as_json
@click.option("--pdf", type=PATH, metavar="OUT", help="Print it as a compact key for a marker.")
@options.jobs
def key(
    folder: Path, student: str | None, as_json: bool, pdf: Path | None, jobs: int | None
) -> None:
    """Show each student's answers; with --student, their problems too."""
    from autograder.course.issued import open_issued
    from autograder.course.issuing.key import key_document, keys_to_json, print_key
    from autograder.course.pool import Pool

    with open_issued(folder) as issued, progress_bars() as bars, Pool(jobs, bars) as pool:
        ids, made = issued.chosen(student), []
        if pdf:
            check_pdf_name(pdf)
            batch = print_key(issued, ids, pdf, pool)
            warn(*batch.warnings)
            made = [
                f"Made {listed(map(str, batch.files))}: the key for {counted(len(ids), 'sheet')}."
            ]
        if as_json:
            say_json_lists({"students": keys_to_json(issued, ids, pool)})
        elif not pdf:
            for id in ids:
                show(key_document(issued.sheet(id), with_problems=student is not None))
                say()
    if made or not as_json:
        one = () if student is None else ("--student", ids[0])
        step = ("Print the working behind these answers:", command("solutions", folder, *one))
        finish(made, [step], aside=as_json)


@subcommand("autograder solutions hw4-issued --merged")
@options.folder
@options.one_student
@options.merged
@options.by_section
@options.html
@options.jobs
def solutions(
    folder: Path,
    student: str | None,
    merged: bool,
    by_section: bool | None,
    html: bool,
    jobs: int | None,
) -> None:
    """Print each student's worked solution."""
    from autograder.course.issued import open_issued

    if merged and student is not None:
        raise InputError("--merged is for the whole class, and --student for one. Keep one.")
    with course_in(folder, jobs) as course:
        batches = course.solutions(student, merged=merged, html=html, by_section=by_section)
    with open_issued(folder, quick=True) as issued:
        made = [f'Worked solutions for "{issued.title}":', *_described(batches, "solution")]
    if (folder / "grades.csv").exists():
        upload = command("gradebook", folder, "lms-export.csv", "--out", "upload.csv")
        step = ("Print or post them. Then fill in your LMS's gradebook export:", upload)
    else:
        step = ("Keep them until the work is in:", command("grade", folder, "submissions.zip"))
    finish(made, [step])


COMMANDS = (generate, key, solutions)
