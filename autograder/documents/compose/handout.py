"""The handout: a student's problems, and the boxes that make it their submission too."""

from collections.abc import Iterator
from itertools import groupby

from autograder.asks.ask import Field
from autograder.documents.compose.conventions import convention_blocks
from autograder.documents.compose.frame import (
    problem_blocks,
    problem_title,
    student_document,
    words,
)
from autograder.documents.compose.labels import (
    Part,
    field_hint,
    field_label,
    parts_of,
)
from autograder.documents.model import (
    AnswerBox,
    AnswerBoxes,
    Block,
    Document,
    Heading,
    NewPage,
    Paragraph,
)
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task
from autograder.wording import Inline, Wording


def handout(sheet: Sheet) -> Document:
    blocks = list(convention_blocks(sheet.tasks, sheet.wording))
    for task in sheet.tasks:
        blocks += problem_blocks(task, sheet.wording)
    return student_document(sheet, "handout", [*blocks, *_answer_sheet(sheet)])


def _answer_sheet(sheet: Sheet) -> Iterator[Block]:
    wording, tasks = sheet.wording, sheet.tasks
    yield NewPage(optional=True)
    yield Heading(wording.inline(words("answers")), 1)
    how = words(
        "how-to-answer",
        numbers=not all(field.words for task in tasks for field in task.fields.values()),
        symbols=any(task.solved.truss.symbols for task in tasks),
        comma=any(task.rules.decimal_mark == "," for task in tasks),
    )
    yield Paragraph(wording.inline(how), note=True)
    for task in tasks:
        if len(tasks) > 1:
            yield Heading(wording.inline(problem_title(task)))
        yield from answer_blocks(task, wording)


def answer_blocks(task: Task, wording: Wording) -> Iterator[Block]:
    """A problem's boxes, each group under the line that says what goes in it."""
    for part in parts_of(task.solved):
        yield from _boxes(task, part, wording)


def _boxes(task: Task, part: Part, wording: Wording) -> Iterator[Block]:
    def box(field: Field, label: Inline) -> AnswerBox:
        return AnswerBox(task.id_of(field), label, field.box_unit, field_hint(field, wording))

    wide = bool(task.solved.truss.symbols or part.fields[0].words)
    grid = [field for field in part.fields if field.virtual or part.ask.in_a_grid]
    for i, (kind, alike) in enumerate(groupby(grid, lambda field: field.kind)):
        heading = words(f"{kind}-boxes", space=task.solved.truss.dimensions == 3)
        yield Paragraph(wording.inline(heading), "" if i else part.label)
        yield AnswerBoxes(tuple(box(field, (field.symbol,)) for field in alike), wide=wide)
    for field in part.fields[len(grid) :]:
        label = part.label if field is part.fields[0] else ""
        yield AnswerBoxes((box(field, field_label(field, wording)),), label, wide)
