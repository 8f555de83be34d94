"""What the handout calls each step of a problem, for the class report."""

import re

from autograder.asks.ask import Field
from autograder.documents.compose.labels import Part, parts_of
from autograder.documents.report.counts import place_of
from autograder.documents.report.data import StepName
from autograder.problems.answers import Solved
from autograder.wording import Wording, phrase

_SIGN_RULE = re.compile(r"\s*\([^()]*\)$")


def step_names(number: int, solved: Solved, wording: Wording) -> dict[str, StepName]:
    """By the problem's number and the step, such as 2:sag."""
    names: dict[str, StepName] = {}
    for part in parts_of(solved):
        for field in part.fields:
            _, step, _ = place_of(f"{number}:{field.id}")
            if (key := f"{number}:{step}") not in names:
                names[key] = StepName(part.label, _subject(part, field, wording))
    return names


def _subject(part: Part, field: Field, wording: Wording) -> str:
    if part.ask.in_a_grid:
        return _SIGN_RULE.sub("", wording.text(phrase(f"sheet.{field.kind}-boxes", space=False)))
    # The forces under a unit load go by the answer that they lead to.
    answer = next((own for own in part.fields if not own.virtual), field)
    return wording.text(answer.label)
