"""Commands that give out sheets and their answers: generate, key and solutions."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from autograder.base.errors import InputError, listed
from autograder.cli.options import (
    Folder,
    Html,
    Jobs,
    Json,
    Merged,
    NoPdf,
    OneStudent,
    check_pdf_name,
    example,
)
from autograder.cli.output import (
    Step,
    command,
    complain,
    counted,
    finish,
    say,
    say_json_lists,
    show,
    warn,
    workers,
)

if TYPE_CHECKING:
    from autograder.course.issuing.issue import Issue
    from autograder.course.issuing.printing import Batch
    from autograder.course.issuing.roster import Roster


def register(app: typer.Typer) -> None:
    app.command(
        epilog=example(
            "autograder generate assignment.toml --roster roster.csv --out hw4-issued",
            "autograder generate assignment.toml --count 40 --out hw4-issued --merged",
        )
    )(generate)
    app.command(
        epilog=example(
            "autograder key hw4-issued --student s1001", "autograder key hw4-issued --pdf key.pdf"
        )
    )(key)
    app.command(epilog=example("autograder solutions hw4-issued --merged"))(solutions)


def generate(
    assignment: Annotated[
        Path,
        typer.Argument(
            metavar="ASSIGNMENT", help="The assignment file, or an issued folder to draw from."
        ),
    ],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to issue into.")],
    roster: Annotated[
        Path | None,
        typer.Option("--roster", metavar="FILE", help="A class list, or your LMS's own export."),
    ] = None,
    count: Annotated[
        int | None,
        typer.Option("--count", min=1, metavar="N", help="In place of a roster: N unnamed sheets."),
    ] = None,
    no_pdf: NoPdf = False,
    merged: Merged = False,
    html: Html = False,
    jobs: Jobs = None,
) -> None:
    """Give each student their own problems, and print the handouts.

    Run it again with a longer roster to add late students. Nobody else's problems change.
    """
    from autograder.course.issuing.answer_sheet import write_answer_sheet
    from autograder.course.issuing.issue import AlreadyIssuedError, issuing, open_assignment
    from autograder.course.issuing.printing import print_class

    if merged and no_pdf:
        raise InputError("--merged makes a PDF, and --no-pdf forbids one. Keep one of them.")
    students, chosen = _roster(roster, count), open_assignment(assignment)
    who = ("--roster", roster) if roster else ("--count", count)
    try:
        with workers(jobs) as pool, issuing(chosen, students, out, pool, complain) as issue:
            warn(*chosen.notes, *students.notes, *issue.warnings)
            ids, blank = list(issue.issued.entrants), write_answer_sheet(issue.issued)
            batches = print_class(issue.issued, pool, "handouts", ids, not no_pdf, merged, html)
            made = [*_issued(issue), *_described(batches, "handout"), *_blank(blank, issue)]
    except AlreadyIssuedError as error:
        raise InputError(
            f"{error}\nTo issue the changed assignment, give --out a new folder.\n"
            "To add students to the assignment as it was issued, run:\n"
            f"  {command('generate', out, *who, '--out', out)}"
        ) from None
    printing = ("Print the handouts:", command("generate", assignment, *who, "--out", out))
    steps = [*_hand_out(issue, no_pdf), *_after_issue(out, issue)]
    finish(made, [printing, *steps] if no_pdf else steps)


def _roster(path: Path | None, count: int | None) -> "Roster":
    from autograder.course.issuing.enrolment import numbered_roster
    from autograder.course.issuing.roster import read_roster

    if path is not None and count is None:
        return read_roster(path)
    if count is not None and path is None:
        return numbered_roster(count)
    raise InputError("give one of --roster FILE (your class list) and --count N (unnamed sheets).")


def _issued(issue: "Issue") -> list[str]:
    issued, added = issue.issued, issue.added
    everyone, problems = len(issued.entrants), counted(len(issued.settings.points), "problem")
    if len(added) == everyone:
        return [f'Issued "{issued.title}" to {counted(everyone, "student")}: {problems} each.']
    kept = f"The {counted(everyone - len(added), 'sheet')} already issued kept the same problems."
    new = f"Added {counted(len(added), 'student')}: {listed(added, most=10)}."
    changed = [f"Took up your changes to {listed(issue.changed)}."] if issue.changed else []
    return [new if added else "No new students.", kept, *changed]


def _described(batches: "dict[str, Batch]", noun: str) -> list[str]:
    lines = []
    for form, batch in batches.items():
        warn(*batch.warnings)
        files, fresh = batch.files, len(batch.files) - batch.made
        if form == "merged":
            lines.append(f"  {listed(map(str, files), most=3)}: every {noun}, for printing only")
            continue
        place = files[0] if len(files) == 1 else files[0].parent
        what = counted(len(files), noun) + (" as web pages" if form == "html" else "")
        again = f" ({batch.made} made now, {fresh} already up to date)" if fresh else ""
        lines.append(f"  {place}: {what}{again}")
    return lines


def _blank(path: Path | None, issue: "Issue") -> list[str]:
    if path is None and issue.added:
        warn(
            "the answer sheet has been edited, so the new students were not added to it. "
            "Rename it, and generate again for a fresh one."
        )
    lines = [f"  {path}: a blank table for typing in work done on paper"] if path else []
    return [*lines, f"  {issue.issued.record.path}: the record. Keep it safe, and from students"]


def _hand_out(issue: "Issue", no_pdf: bool) -> list[Step]:
    if no_pdf or not issue.added:
        return []
    if len(issue.added) == len(issue.issued.entrants):
        return [(f"Give each student their own file from {issue.issued.folder / 'handouts'}.", "")]
    files = (str(issue.issued.path("handouts", id)) for id in issue.added)
    return [(f"Hand out {listed(files, most=5)}.", "")]


def _after_issue(out: Path, issue: "Issue") -> list[Step]:
    if (out / "grades.csv").exists() and (issue.changed or issue.added):
        return [("Bring the grades up to date:", command("grade", out))]
    return [
        ("Look at the answers:", command("key", out)),
        ("When the sheets come back:", command("grade", out, "submissions.zip")),
    ]


def key(
    folder: Folder,
    student: OneStudent = None,
    as_json: Json = False,
    pdf: Annotated[
        Path | None,
        typer.Option("--pdf", metavar="OUT", help="Print it as a compact key for a marker."),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Show each student's answers; with --student, their problems too."""
    from autograder.course.issued import open_issued
    from autograder.course.issuing.key import key_document, keys_to_json, print_key

    with open_issued(folder) as issued, workers(jobs) as pool:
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


def solutions(
    folder: Folder,
    student: OneStudent = None,
    merged: Merged = False,
    html: Html = False,
    jobs: Jobs = None,
) -> None:
    """Print each student's worked solution."""
    from autograder.course.issued import hold_issued
    from autograder.course.issuing.printing import print_class

    if merged and student is not None:
        raise InputError("--merged is for the whole class, and --student for one. Keep one.")
    with hold_issued(folder, complain) as issued, workers(jobs) as pool:
        batches = print_class(issued, pool, "solutions", issued.chosen(student), True, merged, html)
        made = [f'Worked solutions for "{issued.title}":', *_described(batches, "solution")]
    if (folder / "grades.csv").exists():
        upload = command("gradebook", folder, "lms-export.csv", "--out", "upload.csv")
        step = ("Print or post them. Then fill in your LMS's gradebook export:", upload)
    else:
        step = ("Keep them until the work is in:", command("grade", folder, "submissions.zip"))
    finish(made, [step])
