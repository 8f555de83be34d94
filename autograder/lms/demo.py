"""The demo: each step of an instructor's week, on a small simulated class."""

from collections.abc import Callable, Iterator

from autograder.base.errors import InputError
from autograder.base.files import write_new
from autograder.base.resources import TEMPLATES
from autograder.course.course import Course
from autograder.course.folder import GRADES, RECORD, REPORT
from autograder.course.issued import Issued, open_issued
from autograder.course.issuing.issue import AlreadyIssuedError
from autograder.course.results.standings import standings
from autograder.course.simulated import HABITS, uploads
from autograder.documents.compose.labels import points_text
from autograder.lms.exports import write_gradebook
from autograder.lms.gradebook.fill import FillOptions
from autograder.lms.zips import write_zip

_ASSIGNMENT, _EXPORT = "assignment.toml", "canvas-export.csv"
_SUBMISSIONS, _UPLOAD = "simulated-submissions.zip", "canvas-upload.csv"
_ELSEWHERE = "Run the demo in a new folder."


def run_demo(course: Course, say: Callable[[str], object]) -> list[str]:
    """`say` is told each step. Gives what became of each student, and which files to open."""
    folder = course.folder
    if (folder / RECORD).exists() and not (folder / _ASSIGNMENT).exists():
        raise InputError(f"{folder} holds an assignment of yours. {_ELSEWHERE}")
    shipped = {name: (TEMPLATES / "demo" / name).read_bytes() for name in (_ASSIGNMENT, _EXPORT)}
    write_new({folder / name: content for name, content in shipped.items()}, _ELSEWHERE)
    try:
        if blank := course.issue(folder / _ASSIGNMENT, folder / _EXPORT).answer_sheet:
            blank.unlink()  # The simulated students all work in their PDFs.
    except AlreadyIssuedError:
        raise InputError(f"{folder} holds the demo of another release. {_ELSEWHERE}") from None
    with open_issued(folder) as issued:
        count = len(issued.entrants)
        say(f"1. generate: a sheet of their own for each of {count} simulated students")
        say("2. The students fill in their PDFs, and the LMS zips them")
        write_zip(folder / _SUBMISSIONS, uploads(issued))
        say("3. grade: marks, feedback and a report")
        course.grade(folder / _SUBMISSIONS, pdf=True)
        say("4. solutions: each student's own, worked in full")
        course.solutions()
        say("5. gradebook: the scores, in the LMS's own sheet")
        write_gradebook(course, folder / _EXPORT, folder / _UPLOAD, FillOptions())
        return [*_stories(issued), "", "Open these:", *_sights(issued)]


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
