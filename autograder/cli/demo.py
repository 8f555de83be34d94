"""The demo: each step of an instructor's week, on a small simulated class."""

from collections.abc import Iterator
from pathlib import Path

from autograder.base.errors import InputError
from autograder.base.files import write_new, write_whole
from autograder.base.resources import TEMPLATES
from autograder.cli.output import command, complain, finish, say, workers
from autograder.course.assignment import read_assignment
from autograder.course.folder import GRADES, RECORD, REPORT
from autograder.course.issued import Issued
from autograder.course.issuing.issue import AlreadyIssuedError, issuing
from autograder.course.issuing.printing import print_class
from autograder.course.issuing.roster import read_roster
from autograder.course.pool import Pool
from autograder.course.results.publish import publish
from autograder.course.results.standings import standings
from autograder.course.simulated import HABITS, uploads
from autograder.course.submissions.receiving import receive
from autograder.documents.compose.labels import points_text
from autograder.lms.gradebook.fill import FillOptions, fill_gradebook
from autograder.lms.gradebook.grades import grades_of
from autograder.lms.zips import write_zip

_ASSIGNMENT, _EXPORT = "assignment.toml", "canvas-export.csv"
_SUBMISSIONS, _UPLOAD = "simulated-submissions.zip", "canvas-upload.csv"
_ELSEWHERE = "Run the demo in a new folder, as in --out demo2."


def run_week(folder: Path) -> None:
    if (folder / RECORD).exists() and not (folder / _ASSIGNMENT).exists():
        raise InputError(f"{folder} holds an assignment of yours. {_ELSEWHERE}")
    shipped = {name: (TEMPLATES / "demo" / name).read_bytes() for name in (_ASSIGNMENT, _EXPORT)}
    write_new({folder / name: content for name, content in shipped.items()}, _ELSEWHERE)
    assignment, roster = read_assignment(folder / _ASSIGNMENT), read_roster(folder / _EXPORT)
    try:
        with workers(None) as pool, issuing(assignment, roster, folder, pool, complain) as issue:
            _steps(issue.issued, pool)
            lines = ["", *_stories(issue.issued), "", "Open these:", *_sights(issue.issued)]
    except AlreadyIssuedError:
        raise InputError(f"{folder} holds the demo of another release. {_ELSEWHERE}") from None
    steps = [
        ("See what waits for you, and how to settle it:", command("override", folder)),
        ("Set homework of your own:", command("new", "homework")),
    ]
    finish(lines, steps)


def _steps(issued: Issued, pool: Pool) -> None:
    folder, ids = issued.folder, list(issued.entrants)
    say(f"1. generate: a sheet of their own for each of {len(ids)} simulated students")
    print_class(issued, pool, "handouts", ids)
    say("2. The students fill in their PDFs, and the LMS zips them")
    write_zip(folder / _SUBMISSIONS, uploads(issued))
    say("3. grade: marks, feedback and a report")
    receive(issued, [folder / _SUBMISSIONS])
    publish(issued, pool, pdf=True)
    say("4. solutions: each student's own, worked in full")
    print_class(issued, pool, "solutions", ids)
    say("5. gradebook: the scores, in the LMS's own sheet")
    filled = fill_gradebook(
        (folder / _EXPORT).read_bytes(), _EXPORT, grades_of(issued), FillOptions()
    )
    write_whole(folder / _UPLOAD, filled.data)


def _stories(issued: Issued) -> Iterator[str]:
    for standing, habit in zip(standings(issued), HABITS, strict=False):
        score = f"{points_text(standing.score)}/{points_text(standing.out_of)}"
        result = score if standing.status == "graded" else standing.status
        yield f"  {standing.student_id}  {result:>8}  {habit.story}"


def _sights(issued: Issued) -> list[str]:
    first, second, *_ = issued.entrants
    sights = {
        issued.path("handouts", first): "a handout, with boxes to fill in",
        issued.path("solutions", first): "its worked solution",
        issued.path("feedback", second): "feedback on a slip that was carried forward",
        issued.folder / REPORT: "how the class did",
        issued.folder / GRADES: "the scores",
    }
    return [f"  {path}: {what}" for path, what in sights.items()]
