"""Commands that mark: grade and override."""

from pathlib import Path

import click

from autograder.base.errors import InputError
from autograder.cli import options
from autograder.cli.help_page import subcommand
from autograder.cli.options import PATH, WholeNumber
from autograder.cli.output import command, counted, course_in, finish, say_json_lists


@subcommand(
    "autograder grade hw4-issued submissions.zip",
    "autograder grade hw4-issued --tolerance 2%",
    "autograder grade hw4-issued --rules assignment.toml",
)
@options.folder
@click.argument(
    "paths",
    nargs=-1,
    type=PATH,
    metavar="PATH",
    help="Filled-in handouts, tables of answers, folders or zips.",
)
@options.as_json
@options.no_pdf
@click.option(
    "--withhold/--reveal",
    default=None,
    help="Keep the right answers out of the feedback, or put them back. It is remembered.",
)
@click.option("--tolerance", metavar="BAND", help="From now on, mark to this, such as 2%.")
@click.option(
    "--rules",
    type=PATH,
    metavar="FILE",
    help="From now on, use the rules, points and due date of this edited assignment.",
)
@click.option("--reason", default="", metavar="TEXT", help="Why the rules change, for the history.")
@click.option("--forget", is_flag=True, help="Take these files back out: they were the wrong ones.")
@options.jobs
def grade(
    folder: Path,
    paths: tuple[Path, ...],
    as_json: bool,
    no_pdf: bool,
    withhold: bool | None,
    tolerance: str | None,
    rules: Path | None,
    reason: str,
    forget: bool,
    jobs: int | None,
) -> None:
    """Record submissions, then mark the whole class.

    With no PATH it marks again. Overrides are always kept.
    """
    from autograder.cli import verdicts
    from autograder.course.issued import open_issued
    from autograder.course.results.publishing.publish import students_to_json
    from autograder.course.submissions.outcomes import outcomes_in
    from autograder.course.submissions.receiving import unmatched_in

    with course_in(folder, jobs) as course:
        results = course.grade(
            *paths,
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
        undo = ("If those were the wrong files:", command("grade", folder, *paths, "--forget"))
        steps = verdicts.next_steps(issued, results)
        if results.receipt.fruitless:
            steps.insert(0, undo)
        finish(lines, steps, aside=as_json)


@subcommand(
    "autograder override hw4-issued",
    "autograder override hw4-issued --student s12 --field 2:sag --read 4.3 --reason typo",
    'autograder override hw4-issued --student s12 --score 24 --reason "marked by hand"',
    "autograder override hw4-issued --student s12 --field 2:sag --clear",
    "autograder override hw4-issued --student s12 --due 2027-03-05 --reason illness",
    "autograder override hw4-issued --everyone --field 2 --score 100% --reason misprint",
)
@options.folder
@click.option("--student", metavar="ID", help="Any id, or the full name.")
@click.option("--everyone", is_flag=True, help="The whole class, in place of one student.")
@click.option(
    "--field", default="", metavar="ID", help="One answer (2:sag) or problem (2); else the total."
)
@click.option("--read", metavar="ANSWER", help="Mark it as if this was typed.")
@click.option("--score", metavar="POINTS", help="Give these points, or a share: 50%.")
@click.option("--days-late", type=WholeNumber(0, 999), metavar="N", help="0 waives a late penalty.")
@click.option(
    "--accept", is_flag=True, help="The marks stand, despite a newer answer or an unread file."
)
@click.option("--due", metavar="WHEN", help='An extension, such as "2027-03-05 17:00".')
@click.option("--reissue", is_flag=True, help="Give a fresh variant; with --field, of one problem.")
@click.option("--drop", is_flag=True, help="Take them out of the class. Their work is kept.")
@click.option("--restore", is_flag=True, help="Undo --drop.")
@click.option("--history", is_flag=True, help="List every change, and whose score it moved.")
@click.option("--clear", is_flag=True, help="Undo an override.")
@click.option("--reason", default="", metavar="TEXT", help="Why. The student's feedback shows it.")
def override(
    folder: Path,
    student: str | None,
    everyone: bool,
    field: str,
    read: str | None,
    score: str | None,
    days_late: int | None,
    accept: bool,
    due: str | None,
    reissue: bool,
    drop: bool,
    restore: bool,
    history: bool,
    clear: bool,
    reason: str,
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


COMMANDS = (grade, override)
