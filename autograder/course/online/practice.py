"""Practice: fresh variants that are never graded, and are nobody's graded one."""

import hmac
import math
from collections.abc import Mapping
from dataclasses import replace

from autograder.course.issued import Issued
from autograder.course.online.checks import score_of
from autograder.course.online.shown import Shown, as_marked, as_read, refusal
from autograder.grading.mark import mark_sheet
from autograder.grading.task import Task
from autograder.problems.variants.draw import draw
from autograder.wording import Wording

_TRIES = 6
_ALIKE = 0.02


def offered(issued: Issued, number: int) -> bool:
    """A problem with nothing random has only the variant that is graded."""
    return issued.settings.online.practice and issued.plan.sources[number - 1].random


def practice_task(issued: Issued, student_id: str, own: Task, turn: int) -> Task | None:
    """The same `turn` gives the same variant again. None if there is no safe one to give."""
    plan, index = issued.plan, own.number - 1
    seed = hmac.digest(plan.seed.encode(), b"practice", "sha256").hex()
    graded = {signatures[index] for _, signatures in issued.record.signatures()}
    for attempt in range(_TRIES):
        name = f"{student_id}\n{turn}\n{attempt}"
        variant = draw(plan.sources[index], seed, name, own.number, plan.tolerances[index], graded)
        task = replace(own, solved=variant.solved, void=False, bonus=False)
        if variant.signature not in graded and not _gives_away(task, own):
            return replace(task, points=issued.settings.points[index])
    return None


def practise(task: Task, typed: Mapping[str, str], wording: Wording) -> Shown:
    """Marked like a check, with hints, and recorded nowhere."""
    own = {id: typed[id] for id in task.fields if id in typed}
    read = as_read(task, own, wording)
    if reason := refusal(read):
        return replace(read, notice=reason)
    marked = mark_sheet([task], own)
    shown = as_marked(task, marked.marks, "hints", wording)
    full = marked.score == task.points
    return replace(shown, score=score_of(marked, task.points), full_marks=full, taken=True)


def _gives_away(practice: Task, own: Task) -> bool:
    """Whether most of its answers are the student's own, as when only E differs.

    Zeros, words and unit-load forces are left out, as every variant of a shape may share them.
    """
    keys = {id: f.value.sample() for id, f in own.fields.items() if f.value and not f.virtual}
    theirs = {id: field.value.sample() for id, field in practice.fields.items()}
    alike = [id for id in keys if math.isclose(keys[id], theirs.get(id, 0), rel_tol=_ALIKE)]
    return 2 * len(alike) > len(keys)
