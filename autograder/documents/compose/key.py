"""The marker's key: every student's answers, several students to a page."""

from collections.abc import Iterable, Iterator

from autograder.asks.ask import Field
from autograder.documents.compose.frame import words
from autograder.documents.compose.labels import key_of, parts_of
from autograder.documents.model import Block, Document, Heading, Paragraph
from autograder.documents.sheet import Sheet
from autograder.documents.typesetting.scripts import printed_name
from autograder.grading.task import Task
from autograder.quantities.formula import Equation
from autograder.wording import Phrase


def marker_key(sheets: Iterable[Sheet]) -> Document:
    """There must be at least one sheet. They are read once, so they may come from a generator."""
    rest = iter(sheets)
    first = next(rest)
    wording = first.wording
    blocks = [Paragraph(wording.inline(words("key-signs")), note=True), *_student(first)]
    blocks += (block for sheet in rest for block in _student(sheet))
    subtitle = wording.text(words("key"))
    return Document(first.title, tuple(blocks), subtitle, first.course, wording=wording)


def _student(sheet: Sheet) -> Iterator[Block]:
    wording = sheet.wording
    name = words("student", name=printed_name(sheet.student_name, ""), id=sheet.student_id)
    yield Heading(wording.inline(name), 2, wording.text(words("sheet-code", code=sheet.code)))
    for task in sheet.tasks:
        yield Paragraph(wording.inline(_answers(task)), f"{task.number}.", note=True)


def _answer(field: Field) -> Equation | Phrase:
    if field.words:
        return words("key-words", label=field.label, text=field.words.text)
    return Equation((field.symbol, key_of(field)))


def _answers(task: Task) -> Phrase:
    parts = [
        words(
            "key-part",
            part=part.label,
            answers=[*map(_answer, part.fields)],
        )
        for part in parts_of(task.solved)
    ]
    return words("key-problem", parts=parts)
