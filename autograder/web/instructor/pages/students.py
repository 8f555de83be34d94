"""One student: their marks, attempts and overrides, and all that can be done for them alone."""

from typing import Any

from flask import Blueprint, abort, request

from autograder.base.errors import InputError, at
from autograder.course.record.decisions import in_force
from autograder.course.results.overrides import described
from autograder.course.results.publishing.publish import kept_flags
from autograder.course.results.standings import standings
from autograder.web.instructor.homework import current
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.pages.pictures import files_of
from autograder.web.instructor.replies import download, go, job, page
from autograder.web.instructor.sheet_view import chosen_student, listed_tasks
from autograder.web.instructor.state import state
from autograder.web.instructor.words import moved_text

routes = Blueprint("students", __name__, url_prefix="/mark/student")

_SWITCHES = ("clear", "drop", "restore", "reissue")


@routes.get("")
def student() -> str:
    homework = current()
    with homework.opened() as issued:
        one = chosen_student(issued)
        standing, group = next(standings(issued, [one.id])), issued.group_of(one.id)
        tasks = listed_tasks(issued, one.id)
        own = (d for d in issued.record.decisions(*group) if not d.for_everyone)
        return page(
            "student",
            homework=homework,
            student=one,
            standing=standing,
            dropped=one.id not in issued.entrants,
            mates=[entrant.student for id, entrant in group.items() if id != one.id],
            due=str(issued.due_for(one.id)),
            flags=[*standing.flags, *kept_flags(issued).get(one.id, ())],
            tasks=tasks,
            labels={line.id: f"{t.task.number}. {line.label}" for t in tasks for line in t.lines},
            undoable={decision.field for decision in in_force(own).values()},
            overrides=list(described(issued, one.id)),
            attempts=homework.course.attempts(one.id),
            history=homework.course.history(one.id)[::-1],
            files=files_of(issued, one.id),
        )


@routes.post("")
def change() -> Reply:
    homework, who, asked = current(), request.args.get("student", ""), _asked()
    field, reason = request.form.get("field", ""), request.form.get("reason", "")
    if not (reason.strip() or asked.get("clear") or asked.get("restore")):
        raise InputError("reason: say why, in a few words. It is kept with the change.")
    # These change the student's handout or the class's files, and so take longer.
    at_once = not asked.keys() & {"due", "drop", "restore", "reissue"}

    def work(running: Job) -> Reply:
        course = running.course(homework.course.folder)
        results = course.override(who, field, reason=reason, update_files=not at_once, **asked)
        said = f"Saved. {moved_text(results.moved, homework.names())}"
        return go(homework.url(".student", student=who), said, warnings=running.warnings)

    if not at_once:
        return job(work)
    reply = work(Job())
    state().catch_up.later(homework.course.folder)
    return reply


@routes.post("/pdf")
def pdf() -> Reply:
    homework, kind = current(), request.form["kind"]
    with homework.opened() as issued:
        student_id = chosen_student(issued).id
        feedback = issued.path("feedback", student_id)

    def work(running: Job) -> Reply:
        course = running.course(homework.course.folder)
        if kind == "feedback":
            course.report()  # It brings the feedback up to date, or takes it away.
            if not feedback.is_file():
                raise InputError("their feedback has not been made yet. Make it under Hand back.")
            return download([feedback])
        printed = (course.handouts if kind == "handout" else course.solutions)(student_id)
        return download(printed["pdf"].files, warnings=running.warnings)

    return job(work) if kind in ("handout", "solution", "feedback") else abort(400)


def _asked() -> dict[str, Any]:
    """The arguments of `Course.override` that the form fills in."""
    form = {name: text.strip() for name, text in request.form.items() if text.strip()}
    if "clear" in form:
        return {"clear": True}
    asked: dict[str, Any] = {name: form[name] for name in ("read", "score") if name in form}
    asked |= {name: True for name in _SWITCHES if name in form}
    if "due.day" in form:
        asked["due"] = f"{form['due.day']} {form.get('due.clock', '')}".strip()
    if "days" in form:
        with at("days"):
            if not (form["days"].isdecimal() and len(form["days"]) < 4):
                raise InputError("write a whole number of days, such as 0 or 2.")
        asked["days_late"] = int(form["days"])
    return asked
