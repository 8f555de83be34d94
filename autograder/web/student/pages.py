"""The pages behind a student's link. Each is made in a worker, from the record as it now stands."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from autograder.course.issued import Issued, open_issued
from autograder.course.online import checks, practice
from autograder.course.online.shown import Shown, as_read
from autograder.course.online.sitting import Sitting
from autograder.documents.answer_page import sheet_details, student_html
from autograder.documents.compose.solution import solution_blocks
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task


@dataclass(frozen=True)
class Visit:
    """A request from the holder of a link. `root` is the site's path, and `home` the link's.

    `turn` numbers a practice variant, and is None for graded work. `in_place` asks for one
    problem's answers alone, which the page's script puts in place of the old.
    """

    folder: Path
    holder: str
    now: datetime
    root: str
    home: str
    number: int = 0
    turn: int | None = None
    form: Mapping[str, str] = field(default_factory=dict)
    in_place: bool = False


class Reply(NamedTuple):
    body: str | bytes
    status: int = 200
    kind: str = "text/html"


View = Callable[[Issued, Visit], Reply]


def answer(view: View, visit: Visit) -> tuple[Reply, float]:
    """With the processor time that it took."""
    began = time.thread_time()
    with open_issued(visit.folder, quick=True) as issued:
        if visit.number > len(issued.settings.points):
            reply = _message(issued, visit, "no-page", 404)
        else:
            reply = view(issued, visit)
    return reply, time.thread_time() - began


def whole_sheet(issued: Issued, visit: Visit, fresh: Shown | None = None) -> Reply:
    sitting = Sitting(issued, visit.holder, visit.now)
    sheet = sitting.stored.solved()
    shown = {
        task.number: fresh
        if fresh and task.number == visit.number
        else checks.standing(sitting, replace(sheet, tasks=(task,)))
        for task in sheet.tasks
    }
    return _page("sheet", sitting, visit, sheet=sheet, shown=shown, details=sheet_details(sheet))


def check(issued: Issued, visit: Visit) -> Reply:
    sitting = Sitting(issued, visit.holder, visit.now)
    sheet = sitting.stored.solved(only=visit.number)
    shown = checks.check(sitting, sheet, visit.form, visit.form.get("sheet", ""))
    if not visit.in_place:
        return whole_sheet(issued, visit, shown)
    return _page("answers", sitting, visit, sheet=sheet, task=sheet.tasks[0], shown=shown)


def read(issued: Issued, visit: Visit) -> Reply:
    sitting = Sitting(issued, visit.holder, visit.now)
    if (sheet := _in_question(sitting, visit)) is None:
        return _no_practice(issued, visit)
    if visit.turn is None:
        shown = checks.reading(sitting, sheet, visit.form)
    else:
        shown = as_read(sheet.tasks[0], visit.form, sheet.wording)
    return _page("readings", sitting, visit, task=sheet.tasks[0], shown=shown)


def solution(issued: Issued, visit: Visit) -> Reply:
    sitting = Sitting(issued, visit.holder, visit.now)
    if visit.turn is None and not sitting.solutions_are_out:
        return _message(issued, visit, "no-solution", 403)
    if (sheet := _in_question(sitting, visit)) is None:
        return _no_practice(issued, visit)
    reply = _page("solution", sitting, visit, sheet=sheet, blocks=solution_blocks(sheet))
    if visit.turn is None:
        sitting.open_solution(visit.number)
    return reply


def practise(issued: Issued, visit: Visit) -> Reply:
    sitting = Sitting(issued, visit.holder, visit.now)
    if (sheet := _in_question(sitting, visit)) is None:
        return _no_practice(issued, visit)
    (task,) = sheet.tasks
    if visit.form:
        shown = practice.practise(task, visit.form, sheet.wording)
    else:
        shown = as_read(task, {}, sheet.wording)
    template = "answers" if visit.in_place else "practice"
    return _page(template, sitting, visit, sheet=sheet, task=task, shown=shown)


def _in_question(sitting: Sitting, visit: Visit) -> Sheet | None:
    """With only the problem that the visit is about. None if it is practice that is not given."""
    own, issued = sitting.stored.solved(only=visit.number), sitting.issued
    if visit.turn is None:
        return own
    if not practice.offered(issued, visit.number):
        return None
    task = practice.practice_task(issued, visit.holder, own.tasks[0], visit.turn)
    return replace(own, tasks=(task,)) if task else None


def _page(template: str, sitting: Sitting, visit: Visit, **values: Any) -> Reply:
    def can_practise(task: Task) -> bool:
        return practice.offered(sitting.issued, task.number)

    issued = sitting.issued
    values |= {"settings": issued.settings, "sitting": sitting, "can_practise": can_practise}
    return Reply(student_html(template, issued.wording, root=visit.root, visit=visit, **values))


def _no_practice(issued: Issued, visit: Visit) -> Reply:
    return _message(issued, visit, "no-practice", 404)


def _message(issued: Issued, visit: Visit, key: str, status: int) -> Reply:
    page = student_html("message", issued.wording, root=visit.root, key=key, back=visit.home)
    return Reply(page, status)
