"""What all of a student's documents share: the title block, and a heading for each problem."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from autograder.documents.compose.labels import points_text
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.model import Block, Document, Heading
from autograder.documents.sheet import Sheet
from autograder.wording import Phrase, Wording, phrase

if TYPE_CHECKING:  # Solving one truss has no need to load the marker.
    from autograder.grading.task import Task


def words(key: str, /, **values: Any) -> Phrase:
    return phrase(f"sheet.{key}", **values)


def student_document(sheet: Sheet, kind: str, blocks: Iterable[Block]) -> Document:
    """`kind` is handout, solution or feedback. A nameless handout has a line for the name."""
    details = {
        "name": sheet.student_name,
        "id": sheet.student_id,
        "section": sheet.section,
        "group": sheet.group,
        "due": sheet.due if kind == "handout" else "",
        "sheet": sheet.code,
    }
    return Document(
        title=sheet.title,
        blocks=tuple(blocks),
        subtitle=sheet.wording.text(words(kind)),
        course=sheet.course,
        details=tuple(
            (sheet.wording.text(words(key)), value)
            for key, value in details.items()
            if value or (key, kind) == ("name", "handout")
        ),
        student_id=sheet.student_id,
        student_name=sheet.student_name,
        sheet_code=sheet.code,
        wording=sheet.wording,
    )


def problem_title(task: "Task") -> Phrase:
    return words("problem", number=task.number, title=task.solved.problem.title)


def problem_blocks(task: "Task", wording: Wording) -> tuple[Block, ...]:
    points = phrase("statement.points", points=points_text(task.points))
    heading = Heading(
        wording.inline(problem_title(task)), 1, wording.text(as_counted(task, points))
    )
    return (heading, *statement_blocks(task.solved, None, wording, task.points))


def as_counted(task: "Task", points: Phrase) -> Phrase:
    """What stands beside a problem's title: its points, unless it is void or a bonus."""
    if task.void:
        return words("void")
    return words("bonus", points=points) if task.bonus else points
