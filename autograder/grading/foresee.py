"""What the classic mistakes would give for a field, for systems that must know them in advance."""

from dataclasses import dataclass
from fractions import Fraction

from autograder.grading.attempt import Attempt
from autograder.grading.case import Case, Guess
from autograder.grading.diagnose import guesses, sentence, yields
from autograder.grading.given import Given
from autograder.grading.model import Model
from autograder.grading.task import Task
from autograder.problems.answers import Field
from autograder.wording import Phrase


@dataclass(frozen=True)
class Foreseen:
    """`value` is in the field's unit, and `credit` a share of its points."""

    mistake: str
    value: float
    credit: Fraction
    message: Phrase


def foreseen(task: Task, field: Field) -> tuple[Foreseen, ...]:
    """Values that, within the field's tolerance, only one mistake gives. None with symbols."""
    if task.solved.truss.symbols and (field.value.symbols or not field.value):
        return ()
    given = _keys_with_one_missed(task, field)
    mine = given[task.id_of(field)]
    point = dict.fromkeys(task.solved.truss.symbols, 1.0)
    case = Case(Attempt(Model(task.solved, point), given), mine, ())
    floor = 0.002 * abs(task.solved.largest(field).at(point)) * (not field.value)

    def overlap(a: float, b: float) -> bool:
        return abs(a - b) <= mine.band(a) + mine.band(b) + floor

    options = [(m, g) for m, g in guesses(case) if abs(g.value) > 1e-10 * abs(mine.key)]
    kept: list[tuple[str, Guess]] = []
    for mistake, guess in options:
        rivals = {m for m, other in options if overlap(other.value, guess.value)}
        taken = (mine.key, *(other.value for _, other in kept))
        alone = {m for m in rivals if not yields(m, rivals)} == {mistake}
        if alone and not any(overlap(value, guess.value) for value in taken):
            kept.append((mistake, guess))
    return tuple(Foreseen(m, g.value, task.rules.credit_for(m), sentence(m, g)) for m, g in kept)


def _keys_with_one_missed(task: Task, missed: Field) -> dict[str, Given]:
    """The sheet of a student who has all else right, and is far out on this field."""
    given = {}
    for id, field in task.fields.items():
        if not field.value.symbols:
            key, wrong = float(field.value), field.id == missed.id
            value = 1e30 if wrong else key
            given[id] = Given(id, field, value, key, 0.0, wrong, task.tolerance_for(field))
    return given
