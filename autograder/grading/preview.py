"""How answers will be read, told before they are marked."""

from collections.abc import Mapping
from dataclasses import replace

from autograder.asks.word_key import Judgement
from autograder.grading.answer import Doubtful, TypedAnswer, understand
from autograder.grading.mark import as_read
from autograder.grading.task import Task
from autograder.quantities.number import ZERO
from autograder.quantities.typed.read import LONGEST_ANSWER, decimal_mark_of
from autograder.quantities.typed.reading import DecimalMark
from autograder.wording import phrase


def preview(task: Task, typed: Mapping[str, str]) -> dict[str, str | Doubtful]:
    """Each field's answer in words: "" if it is blank. `typed` may hold the whole sheet's."""
    mark = task.rules.decimal_mark or decimal_mark_of(typed.values())
    return {id: _reading(task, id, typed.get(id, ""), mark) for id in task.fields}


def _reading(task: Task, id: str, text: str, mark: DecimalMark | None) -> str | Doubtful:
    """The marker uses the key's form to choose between meanings, as of 1/2P. A preview is free, so
    it must not: whether 1/2P could be read would show which forces are zero. It asks for brackets.
    """
    if len(text) > LONGEST_ANSWER:
        return Doubtful(phrase("typed.too-long", most=LONGEST_ANSWER))
    blind = replace(task.fields[id], value=ZERO)
    answer = understand(text, blind, task.solved.truss, mark)
    if isinstance(answer, TypedAnswer):
        return as_read(answer, blind)
    if isinstance(answer, Judgement):
        return answer.read
    return answer if isinstance(answer, Doubtful) else ""
