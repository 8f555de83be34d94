"""Commands that mark: grade and override."""

from pathlib import Path
from typing import Annotated

import typer

from autograder.base.errors import InputError
from autograder.cli.options import Folder, Jobs, Json, NoPdf, example
from autograder.cli.output import command, counted, course_in, finish, say_json_lists


def register(app: typer.Typer) -> None:
    app.command(
        epilog=example(
            "autograder grade hw4-issued submissions.zip",
            "autograder grade hw4-issued --tolerance 2%",
            "autograder grade hw4-issued --rules assignment.toml",
        )
    )(grade)
    app.command(
        epilog=example(
            "autograder override hw4-issued",
            "autograder override hw4-issued --student s12 --field 2:sag --read 4.3 --reason typo",
            'autograder override hw4-issued --student s12 --score 24 --reason "marked by hand"',
            "autograder override hw4-issued --student s12 --field 2:sag --clear",
            "autograder override hw4-issued --student s12 --due 2027-03-05 --reason illness",
            "autograder override hw4-issued --everyone --field 2 --score 100% --reason misprint",
        )
    )(override)


def grade(
    folder: Folder,
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="PATH", help="Filled-in handouts, tables of answers, folders or zips."
        ),
    ] = None,
    as_json: Json = False,
    no_pdf: NoPdf = False,
    withhold: Annotated[
        bool | None,
        typer.Option(
            "--withhold/--reveal",
            help="Keep the right answers out of the feedback, or put them back. It is remembered.",
            show_default=False,
        ),
    ] = None,
    tolerance: Annotated[
        str | None,
        typer.Option("--tolerance", metavar="BAND", help="From now on, mark to this, such as 2%."),
    ] = None,
    rules: Annotated[
        Path | None,
        typer.Option(
            "--rules",
            metavar="FILE",
            help="From now on, use the rules, points and due date of this edited assignment.",
        ),
    ] = None,
    reason: Annotated[
        str, typer.Option("--reason", metavar="TEXT", help="Why the rules change, for the history.")
    ] = "",
    forget: Annotated[
        bool, typer.Option("--forget", help="Take these files back out: they were the wrong ones.")
    ] = False,
    jobs: Jobs = None,
) -> None:
    """Record submissions, then mark the whole class.

    With no PATH it marks again. Overrides are always kept.
    """
    from autograder.cli import verdicts
    from autograder.course.issued import open_issued
    from autograder.course.results.publish import students_to_json
    from autograder.course.submissions.outcomes import outcomes_in
    from autograder.course.submissions.receiving import unmatched_in

    given = paths or []
    with course_in(folder, jobs) as course:
        results = course.grade(
            *given,
            rules=rules,
            tolerance=tolerance,
            reason=reason,
            pdf=not no_pdf,
            withhold=withhold,
            forget=forget,
        )
    lines = [*verdicts.received(results.receipt, folder)]
    if forget:
        lines.append(f"Forgot {counted(results.receipt.forgotten, 'submission')}.")
    with open_issued(folder, quick=True) as issued:
        if as_json:
            unmatched = ({"source": s, "reason": r} for s, r in unmatched_in(issued))
            files = (one._asdict() for one in outcomes_in(issued))
            students = students_to_json(issued, results)
            say_json_lists({"students": students, "unmatched": unmatched, "files": files})
        lines += verdicts.summed_up(issued, results)
        undo = ("If those were the wrong files:", command("grade", folder, *given, "--forget"))
        steps = verdicts.next_steps(issued, results)
        if results.receipt.fruitless:
            steps.insert(0, undo)
        finish(lines, steps, aside=as_json)


def override(
    folder: Folder,
    student: Annotated[
        str | None, typer.Option("--student", metavar="ID", help="Any id, or the full name.")
    ] = None,
    everyone: Annotated[
        bool, typer.Option("--everyone", help="The whole class, in place of one student.")
    ] = False,
    field: Annotated[
        str,
        typer.Option(
            "--field", metavar="ID", help="One answer (2:sag) or problem (2); else the total."
        ),
    ] = "",
    read: Annotated[
        str | None, typer.Option("--read", metavar="ANSWER", help="Mark it as if this was typed.")
    ] = None,
    score: Annotated[
        str | None,
        typer.Option("--score", metavar="POINTS", help="Give these points, or a share: 50%."),
    ] = None,
    days_late: Annotated[
        int | None,
        typer.Option("--days-late", min=0, max=999, metavar="N", help="0 waives a late penalty."),
    ] = None,
    accept: Annotated[
        bool,
        typer.Option("--accept", help="The marks stand, despite a newer answer or an unread file."),
    ] = False,
    due: Annotated[
        str | None,
        typer.Option("--due", metavar="WHEN", help='An extension, such as "2027-03-05 17:00".'),
    ] = None,
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Give a fresh variant; with --field, of one problem.")
    ] = False,
    drop: Annotated[
        bool, typer.Option("--drop", help="Take them out of the class. Their work is kept.")
    ] = False,
    restore: Annotated[bool, typer.Option("--restore", help="Undo --drop.")] = False,
    history: Annotated[
        bool, typer.Option("--history", help="List every change, and whose score it moved.")
    ] = False,
    clear: Annotated[bool, typer.Option("--clear", help="Undo an override.")] = False,
    reason: Annotated[
        str, typer.Option("--reason", metavar="TEXT", help="Why. The student's feedback shows it.")
    ] = "",
) -> None:
    """List what awaits review, or change a mark, a deadline or a sheet.

    With --student alone, it also lists that student's attempts.
    """
    from autograder.cli import listings, verdicts
    from autograder.course.issued import open_issued

    has_value = any(value is not None for value in (read, score, days_late, due))
    changing = has_value or any((field, reason, accept, clear, reissue, drop, restore))
    if changing and history:
        raise InputError("--history only lists the changes. Leave it out to make one.")
    with course_in(folder) as course:
        if changing:
            results = course.override(
                student,
                field,
                read=read,
                score=score,
                days_late=days_late,
                due=due,
                accept=accept,
                clear=clear,
                drop=drop,
                restore=restore,
                reissue=reissue,
                everyone=everyone,
                reason=reason,
            )
        with open_issued(folder, quick=changing, untouched=True) as issued:
            student_id = None if student is None else issued.find(student)
            if history:
                finish(listings.history(issued, course.history(student)))
            elif not changing:
                finish(*listings.review_list(issued, student_id))
            else:
                lines = [*listings.overridden(issued, student_id, reissue or due is not None), ""]
                lines += verdicts.summed_up(issued, results)
                finish(lines, verdicts.next_steps(issued, results))
