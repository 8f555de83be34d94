"""What the classic mistakes would give for a field, for systems that must know them in advance."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from autograder.asks.ask import Field
from autograder.grading.diagnosis.case import Case
from autograder.grading.diagnosis.diagnose import guesses, plainest, sentence
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.task import Task
from autograder.mechanics.floats.model import model_of
from autograder.quantities.number import ZERO
from autograder.wording import Phrase

_ROUND_OFF = 1e-10


@dataclass(frozen=True)
class PredictedMistake:
    """`value` is in the field's unit, and `credit` a share of its points."""

    mistake: str
    value: float
    credit: Fraction
    message: Phrase


class _Band(NamedTuple):
    low: float
    high: float

    def meets(self, other: "_Band") -> bool:
        return self.low <= other.high and other.low <= self.high


def predicted_mistakes(task: Task, field: Field) -> tuple[PredictedMistake, ...]:
    """Values that, within the field's tolerance, only one mistake gives. None with symbols."""
    if task.solved.truss.symbols and (field.value.symbols or not field.value):
        return ()
    given = _keys_with_one_missed(task, field)
    mine = given[task.id_of(field)]
    model = model_of(task.solved.solution, dict.fromkeys(task.solved.truss.symbols, 1.0))
    largest = task.solved.largest(field) if not field.value else ZERO
    reach = float(mine.tolerance.band(field.value, field.unit, largest))
    case = Case(Attempt(task.solved, model, given), mine, ())
    options = [
        (
            mistake,
            guess,
            _Band(guess.value - (width := mine.band(guess.value)), guess.value + width),
        )
        for mistake, guess in guesses(case)
        if abs(guess.value) > _ROUND_OFF * abs(mine.key)
    ]
    taken, found = [_Band(mine.key - reach, mine.key + reach)], []
    for mistake, guess, band in options:
        if not any(map(band.meets, taken)):
            rivals = {other for other, _, theirs in options if band.meets(theirs)}
            if plainest(rivals) == [mistake]:
                taken.append(band)
                credit = task.rules.credit_for(mistake)
                found.append(
                    PredictedMistake(mistake, guess.value, credit, sentence(mistake, guess, case))
                )
    return tuple(found)


def _keys_with_one_missed(task: Task, missed: Field) -> dict[str, Given]:
    """The sheet of a student who has all else right, and is far out on this field."""
    given = {}
    for id, field in task.fields.items():
        if not field.value.symbols and not field.words:
            key, wrong = float(field.value), field.id == missed.id
            value = 1e30 if wrong else key
            given[id] = Given(id, field, value, key, 0.0, wrong, task.tolerance_for(field))
    return given
