"""The review queue: one held answer at a time, beside the student's own page."""

from typing import Any

from flask import Blueprint, abort, request

from autograder.base.errors import InputError, at
from autograder.course.issued import Issued
from autograder.course.results.standings import Review, standings
from autograder.documents.compose.statement import statement_blocks
from autograder.web.instructor.homework import Homework, current
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.problem_view import typeset
from autograder.web.instructor.replies import go, page
from autograder.web.instructor.sheet_view import chosen_student, listed_tasks
from autograder.web.instructor.state import state
from autograder.web.instructor.student_files import can_picture, pictures_of

routes = Blueprint("reviews", __name__, url_prefix="/mark/reviews")

_USUAL_REASON = "checked by hand"
# What each button asks of an override, and what the next page says of it.
_CHOICES: dict[str, tuple[dict[str, Any], str]] = {
    "full": ({"score": "100%"}, "full marks"),
    "half": ({"score": "50%"}, "half marks"),
    "none": ({"score": "0%"}, "no marks"),
    "accept": ({"accept": True}, "the marks stand"),
    "clear": ({"clear": True}, "marked as it was sent"),
}


@routes.get("")
def queue() -> str:
    homework = current()
    with homework.opened() as issued:
        reviews = _queue(issued)
        if not reviews:
            return page("reviewed", homework=homework)
        position = _position(reviews)
        shown = _shown(homework, issued, reviews[position])
    return page("review", homework=homework, position=position, count=len(reviews), **shown)


@routes.post("")
def settle() -> Reply:
    homework, form = current(), request.form
    student, field, choice = form["student"], form["field"], form.get("choice", "read")
    if choice != "undo":
        _check_waiting(homework, student, field)
    asked, outcome = _asked(choice)
    reason = form.get("reason", "").strip() or _USUAL_REASON
    with at("reading" if choice == "read" else "review"):
        on = "" if choice == "accept" else field
        homework.course.override(student, on, reason=reason, update_files=False, **asked)
    state().catch_up.later(homework.course.folder)
    # Only a first word on an answer can be undone here: clearing would take an older one too.
    undoable = choice not in ("undo", "accept", "clear") and not form.get("overridden")
    last = {"last": student, "last_field": field} if undoable else {}
    place = {"student": student, "field": field} if choice == "undo" else {"n": form.get("n")}
    return go(homework.url(".queue", **place, **last), f"{form['about']}: {outcome}.")


@routes.get("/pages")
def pages() -> Reply:
    """A file is named by its place among the student's own, and never by a path."""
    homework = current()
    with homework.opened() as issued:
        sources = files_of(homework, issued, chosen_student(issued).id)
    source = sources.get(request.args.get("file", -1, int))
    if source is None:
        abort(404, "This student has no such file.")
    return pictures_of(source, homework.course.folder, request.args.get("field", ""))


def files_of(homework: Homework, issued: Issued, student_id: str) -> dict[int, str]:
    """The files that can be shown, oldest first, by the number of the submission."""
    received = issued.record.received(*issued.group_of(student_id))
    return {r.number: r.source for r in received if can_picture(r.source, homework.course.folder)}


def _queue(issued: Issued) -> list[Review]:
    """A group shares its reviews, so its first member stands for it."""
    reviews, groups = list[Review](), set[str]()
    for standing in standings(issued):
        group = issued.entrants[standing.student_id].student.group
        if not (group and group in groups):
            reviews += standing.reviews
        groups.add(group)
    return reviews


def _position(reviews: list[Review]) -> int:
    student, field = request.args.get("student"), request.args.get("field")
    for position, review in enumerate(reviews):
        if review.student_id == student and field in (None, review.field):
            return position
    # After the last, the queue starts again with those that were skipped.
    wanted = request.args.get("n", 0, int)
    return wanted if -len(reviews) <= wanted < len(reviews) else 0


def _shown(homework: Homework, issued: Issued, review: Review) -> dict[str, Any]:
    tasks = listed_tasks(issued, review.student_id)
    held = ((task, line) for task in tasks for line in task.lines if line.id == review.field)
    task, line = next(held, (None, None))
    files = files_of(homework, issued, review.student_id)
    file = next((n for n, source in reversed(files.items()) if source == review.source), None)
    statement = None
    if file is None and task:
        statement = typeset(
            statement_blocks(task.task.solved, None, issued.wording), issued.wording
        )
    student = issued.entrant(review.student_id).student
    shown = {"task": task, "line": line, "file": file, "statement": statement}
    return {"review": review, "student": student, **shown}


def _check_waiting(homework: Homework, student: str, field: str) -> None:
    """A command, or another tab, may have settled it or brought a newer answer."""
    waiting = [(review.field, review.typed.split()) for review in homework.course.reviews(student)]
    if (field, request.form.get("typed", "").split()) not in waiting:
        raise InputError(
            "this answer was changed or settled after the page was opened, so nothing was done. "
            "Reload the page."
        )


def _asked(choice: str) -> tuple[dict[str, Any], str]:
    if choice == "undo":
        return {"clear": True}, "undone"
    if choice in _CHOICES:
        return _CHOICES[choice]
    if not (reading := request.form.get("reading", "").strip()):
        raise InputError("reading: type what the student meant, such as -12.5.")
    return {"read": reading}, f"read as {reading}"
