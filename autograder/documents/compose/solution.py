"""Worked solutions: of a student's sheet, and of one truss file."""

from collections.abc import Iterator

from autograder.documents.compose.frame import problem_blocks, student_document, words
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.compose.working import working_blocks
from autograder.documents.model import Block, Document, Heading
from autograder.documents.sheet import Sheet
from autograder.problems.answers import Solved
from autograder.wording import STANDARD, Wording


def solution(sheet: Sheet) -> Document:
    return student_document(sheet, "solution", solution_blocks(sheet))


def solution_blocks(sheet: Sheet) -> Iterator[Block]:
    for task in sheet.tasks:
        yield from problem_blocks(task, sheet.wording)
        yield Heading(sheet.wording.inline(words("solution-to", number=task.number)), 1)
        yield from working_blocks(task.solved, sheet.wording)


def single(solved: Solved, wording: Wording = STANDARD) -> Document:
    blocks = (
        Heading(wording.inline(words("the-problem")), 1),
        *statement_blocks(solved, None, wording),
        Heading(wording.inline(words("the-solution")), 1),
        *working_blocks(solved, wording),
    )
    subtitle = wording.text(words("solution"))
    return Document(_title(solved, wording), blocks, subtitle, wording=wording)


def unsolved(solved: Solved, wording: Wording = STANDARD) -> Document:
    """The statement alone."""
    return Document(
        _title(solved, wording), statement_blocks(solved, None, wording), wording=wording
    )


def _title(solved: Solved, wording: Wording) -> str:
    return solved.problem.title or wording.text(words("untitled"))
