"""The review queue: one held answer at a time, beside the student's own page."""

from typing import Any

from flask import Blueprint, request

from autograder.base.errors import InputError, at
from autograder.course.issued import Issued
from autograder.course.record.decisions import in_force
from autograder.course.results.after_reveal import AFTER_REVEAL
from autograder.course.results.attempts import settled
from autograder.course.results.marking import work_of
from autograder.course.results.standings import Review, standings
from autograder.documents.compose.question.statement import statement_blocks
from autograder.web.instructor.homework import Homework, current
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.pages.pictures import files_of
from autograder.web.instructor.problem_view import typeset
from autograder.web.instructor.replies import go, page
from autograder.web.instructor.sheet_view import (
    AnswerLine,
    ListedTask,
    class_standings,
    listed_tasks,
)
from autograder.web.instructor.state import state

routes = Blueprint("reviews", __name__, url_prefix="/mark/reviews")

_USUAL_REASON = "checked by hand"
# What each button asks of an override, and what the next page says of it.
_CHOICES: dict[str, tuple[dict[str, Any], str]] = {
    "full": ({"score": "100%"}, "full marks"),
    "half": ({"score": "50%"}, "half marks"),
    "none": ({"score": "0%"}, "no marks"),
    "accept": ({"accept": True}, "accepted"),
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
        shown = _shown(issued, reviews[position])
    return page("review", homework=homework, position=position, count=len(reviews), **shown)


@routes.post("")
def settle() -> Reply:
    homework, form = current(), request.form
    student, field, choice = form["student"], form["field"], form["choice"]
    if choice != "undo":
        _check_waiting(homework, student, field)
    asked, outcome = _asked(choice)
    reason = form.get("reason", "").strip() or _USUAL_REASON
    with at({"read": "reading", "total": "total"}.get(choice, "review")):
        on = "" if choice == "accept" else field
        homework.course.override(student, on, reason=reason, update_files=False, **asked)
    state().catch_up.later(homework.course.folder)
    # Only a first word on an answer can be undone here: clearing would take an older one too.
    undoable = choice not in ("undo", "accept", "clear") and not form.get("overridden")
    last = {"last": student, "last_field": field} if undoable else {}
    place = {"student": student, "field": field} if choice == "undo" else {"n": form.get("n")}
    return go(homework.url(".queue", **place, **last), f"{form['about']}: {outcome}.")


def _queue(issued: Issued) -> list[Review]:
    """A group shares its reviews, so its first member stands for it."""
    reviews, groups = list[Review](), set[str]()
    for standing in class_standings(issued):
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


def _shown(issued: Issued, review: Review) -> dict[str, Any]:
    tasks = listed_tasks(issued, review.student_id)
    held = ((task, line) for task in tasks for line in task.lines if line.id == review.field)
    task, line = next(held, (None, None))
    files = files_of(issued, review.student_id)
    file = next((n for n, source in reversed(files.items()) if source == review.source), None)
    statement = None
    if file is None and task:
        statement = typeset(
            statement_blocks(task.task.solved, None, issued.wording), issued.wording
        )
    student = issued.entrant(review.student_id).student
    shown: dict[str, Any] = {
        "standing": next(standings(issued, [student.id])),
        "start": tasks[0].lines[0].id,
    }
    decisions = issued.record.decisions(*issued.group_of(student.id))
    shown["decided"] = any(not decision.field for decision in in_force(decisions).values())
    shown |= {"task": task, "line": line, "file": file, "statement": statement}
    shown["changed"] = [] if review.field else _after_reveal(issued, student.id, tasks)
    return {"review": review, "student": student, **shown}


def _after_reveal(
    issued: Issued, student_id: str, tasks: list[ListedTask]
) -> list[tuple[int, AnswerLine, str, str]]:
    """(problem, line, answer before, answer after) for each that is held as it followed the key."""
    work = settled(issued.sheet(student_id), work_of(issued, student_id))
    answers = {**work.answers, **{id: answer for id, (answer, _) in work.doubts.items()}}
    held = {id: answer.typed for id, answer in answers.items() if answer.held == AFTER_REVEAL}
    before = {
        id: answer.typed
        for revisions in work.revisions.values()
        for revision in revisions
        for id, answer in revision.answers.items()
        if answer.held != AFTER_REVEAL
    }
    lines = ((task.task.number, line) for task in tasks for line in task.lines if line.id in held)
    return [(number, line, before.get(line.id, ""), held[line.id]) for number, line in lines]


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
    if choice == "other":
        return {"read": request.form["other"]}, "their other answer counts"
    if choice == "total":
        if not (total := request.form["total"].strip()):
            raise InputError("total: type the points for the whole sheet, or a share such as 50%.")
        return {"score": total}, f"the total is {total}"
    if not (reading := request.form.get("reading", "").strip()):
        raise InputError("reading: type what the student meant, such as -12.5.")
    return {"read": reading}, f"read as {reading}"
