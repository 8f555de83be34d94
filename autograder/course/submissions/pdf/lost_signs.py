"""Signs that a viewer leaves off the page because its font lacks them.

Chrome stores −5√2 in the field, but may draw 52. Once the file is flattened or printed only the
drawing is left, and nothing but the key hints at what was typed.
"""

from collections.abc import Iterator
from dataclasses import replace

from autograder.course.submissions.intake import ClassSheets, Submission
from autograder.documents.sheet import Sheet
from autograder.grading.answer import TypedAnswer, understand
from autograder.grading.compare import within
from autograder.grading.task import Task

_LONGEST = 30  # More would not fit in a box.


def with_lost_signs_held(sent: Submission, sheet: Sheet, sheets: ClassSheets) -> Submission:
    """Holds each wrong answer that would be right with such a sign put back."""
    held = dict(sent.held)
    for task in sheet.tasks:
        for id_ in sorted(sent.signs_at_risk.keys() & task.fields.keys() - held.keys()):
            text = sent.answers[id_]
            if not _is_right(text, id_, task) and any(
                _is_right(one, id_, task) for one in _restored(text, sent.signs_at_risk[id_])
            ):
                held[id_] = sheets.why_held("lost-sign")
    return replace(sent, held=held)


def _restored(text: str, signs: str) -> Iterator[str]:
    starts = [text, f"−{text}"] if "−" in signs else [text]
    yield from starts[1:]
    for start in starts if len(text) <= _LONGEST else ():
        for at in range(len(start)):
            if start[at].isdigit() or start[at] == "(":
                yield from (start[:at] + sign + start[at:] for sign in signs)


def _is_right(text: str, id_: str, task: Task) -> bool:
    field = task.fields[id_]
    typed = understand(text, field, task.solved.truss, task.rules.decimal_mark)
    tolerance = task.tolerance_for(field)
    return isinstance(typed, TypedAnswer) and within(typed, field, task.solved, tolerance)
