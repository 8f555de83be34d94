"""Typing in a student's answers from a scan or from paper, in the handout's order."""

from flask import Blueprint, request

from autograder.base.errors import InputError
from autograder.course.issued import Issued
from autograder.course.results.standings import Standing
from autograder.documents.compose.labels import points_text
from autograder.web.instructor.homework import Homework, current
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.pages.pictures import files_of
from autograder.web.instructor.replies import go, page
from autograder.web.instructor.sheet_view import chosen_student, listed_tasks
from autograder.web.instructor.state import state

routes = Blueprint("typing_in", __name__, url_prefix="/mark/type")


@routes.get("")
def form() -> str:
    homework = current()
    with homework.opened() as issued:
        students = [entrant.student for entrant in issued.entrants.values()]
        if "student" not in request.args:
            return page("whose", homework=homework, students=students)
        student = chosen_student(issued)
        received = issued.record.received(*issued.group_of(student.id))
        return page(
            "typing",
            homework=homework,
            student=student,
            code=issued.entrant(student.id).code,
            tasks=listed_tasks(issued, student.id),
            files=files_of(issued, student.id),
            late=bool(received) and received[-1].late,
        )


@routes.post("/whose")
def whose() -> Reply:
    homework, typed = current(), request.form["student"].strip()
    with homework.opened() as issued:
        try:
            student_id = issued.record.codes().get(typed.upper()) or issued.find(typed)
        except InputError as error:
            raise InputError(f"student: {error}") from None
    return go(homework.url(".form", student=student_id))


@routes.post("")
def save() -> Reply:
    homework = current()
    course = homework.course
    with homework.opened() as issued:
        student, answers = chosen_student(issued), _changed(issued)
        last = issued.record.received(*issued.group_of(student.id))[-1:]
    # A scan that is typed in next week was still handed in when it was.
    when = last[0].submitted if last else None
    standing = course.submit(student.id, answers, when=when, late="late" in request.form)
    if any(review.kind == "file" for review in standing.reviews):
        reason = "typed in from the file"
        results = course.override(student.id, accept=True, reason=reason, update_files=False)
        standing = next(s for s in results.standings if s.student_id == student.id)
    state().catch_up.later(course.folder)
    return go(_next_page(homework, standing), f"{student.name or student.id}: {_result(standing)}")


def _changed(issued: Issued) -> dict[str, str]:
    """Only what differs is recorded, so that the rest keep their own times."""
    changed = {}
    for task in listed_tasks(issued, chosen_student(issued).id):
        for line in task.lines:
            typed = request.form.get(line.id, "").strip()
            # Compared with what the page showed, since a newer answer may have come meanwhile.
            shown = request.form.get(f"was {line.id}", "").strip()
            if shown and not typed:
                raise InputError(
                    f"{line.id}: an answer that has been recorded cannot be emptied. "
                    "Put it back, and set its score on the student's page."
                )
            if typed != shown or (typed and line.mark.verdict == "review"):
                changed[line.id] = typed
    if not changed:
        raise InputError("nothing new has been typed, so there is nothing to save.")
    return changed


def _result(standing: Standing) -> str:
    score = f"{points_text(standing.score)} of {points_text(standing.out_of)}"
    return f"{score} so far, and some of it needs review." if standing.reviews else f"{score}."


def _next_page(homework: Homework, standing: Standing) -> str:
    if "n" in request.args:
        return homework.url("reviews.queue", n=request.args["n"])
    return homework.url(".form", last=standing.student_id)
