"""The notes that hold for a whole sheet: assumptions, signs and marking."""

from collections.abc import Sequence

from autograder.asks.phrases import words
from autograder.documents.compose.question.statement import paragraph_of
from autograder.documents.compose.tolerances import tolerance_sentences
from autograder.documents.model import Block
from autograder.grading.task import Task
from autograder.wording import STANDARD, Phrase, Wording


def assumptions(tasks: Sequence[Task]) -> Phrase:
    weighed = any(task.solved.truss.self_weight for task in tasks)
    return words("assumptions-with-weight" if weighed else "assumptions")


def convention_blocks(tasks: Sequence[Task], wording: Wording = STANDARD) -> tuple[Block, ...]:
    space = any(task.solved.truss.dimensions == 3 for task in tasks)
    plane = any(task.solved.truss.dimensions == 2 for task in tasks)
    sentences = [assumptions(tasks), words("signs", space=space, plane=plane)]
    return tuple(paragraph_of([*sentences, *tolerance_sentences(tasks)], wording, note=True))
