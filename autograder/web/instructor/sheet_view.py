"""What the marking pages list: the class, and each answer of a sheet beside its key and mark."""

from dataclasses import dataclass

from flask import request

from autograder.course.issued import Issued
from autograder.course.issuing.roster import Student
from autograder.course.results.standings import Standing, StoredMark, field_marks, standings
from autograder.documents.compose.labels import field_hint, field_label, key_of
from autograder.documents.text_cells import flat
from autograder.grading.task import Task
from autograder.quantities.plain import plain

_MOST_AFRESH = 20  # Students whom a page marks as it opens. More take a job, with its progress.


@dataclass(frozen=True)
class AnswerLine:
    """`id` is the full id, such as 2:sag. `hint` says which way is positive."""

    id: str
    label: str
    unit: str
    hint: str
    key: str
    mark: StoredMark


@dataclass(frozen=True)
class ListedTask:
    task: Task
    lines: tuple[AnswerLine, ...]

    @property
    def heading(self) -> str:
        title = self.task.solved.problem.title
        return f"Problem {self.task.number}" + (f". {title}" if title else "")


def class_standings(issued: Issued) -> list[Standing]:
    return list(standings(issued, most_afresh=_MOST_AFRESH))


def chosen_student(issued: Issued) -> Student:
    """The one whom the address names, by any id or by name."""
    return issued.entrant(issued.find(request.args.get("student", "").strip())).student


def listed_tasks(issued: Issued, student_id: str) -> list[ListedTask]:
    """In the handout's order."""
    sheet, marks = issued.sheet(student_id), field_marks(issued, student_id)

    def line(task: Task, id: str) -> AnswerLine:
        field = task.fields[id]
        label, hint = flat(field_label(field, sheet.wording)), field_hint(field, sheet.wording)
        return AnswerLine(id, label, field.unit.name, hint, plain(key_of(field)), marks[id])

    return [ListedTask(task, tuple(line(task, id) for id in task.fields)) for task in sheet.tasks]
