"""One account of a whole sheet, and how strongly the answers bear it out."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.drafts import Draft
from autograder.grading.follow_through.given import Given
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Forces
from autograder.wording import Phrase

# By full id.
Values = Mapping[str, float]

# Rounding along the way may move an answer by this share of the largest of its kind.
_OF_THE_LARGEST = 0.001


@dataclass(frozen=True)
class SheetAccount:
    """`attempts` are the answers as they stand once this is allowed for: wrong only where it does
    not explain them. One that is not `plausible` earns nothing, but still shows real work.
    One that is not `sure` might fit by chance, and only the student's working can tell.
    `luck` is how likely unrelated errors are to fit it so closely, and `luck_of_one` the same
    for a single slip that is carried through.
    """

    mistake: str
    message: Phrase
    attempts: Sequence[Attempt]
    plausible: bool = True
    factor: float = 1.0  # A misread value over the true one.
    sure: bool = True
    luck: float = 0.0
    luck_of_one: float = 0.0

    @property
    def left_over(self) -> list[str]:
        return [id for id, given in self.attempts[0].given.items() if given.wrong]

    @property
    def holds_for_any_symbols(self) -> bool:
        """Whether the same answers are left over at every point."""
        left = ([given.wrong for given in attempt.given.values()] for attempt in self.attempts)
        return len(set(map(tuple, left))) == 1


# What a search for an account finds: one, or an earlier sheet that would have had one.
Finding = SheetAccount | Draft


def keys_for(attempt: Attempt, model: Model) -> dict[str, float]:
    """What each answer should be, had the problem been this one."""
    virtual: dict[str, Forces] = {}
    keys = {}
    for id, given in attempt.given.items():
        field = given.field
        if field.force and field.virtual:
            if field.ask.id not in virtual:
                virtual[field.ask.id] = field.ask.rework(field, model).virtual
            keys[id] = virtual[field.ask.id][field.force]
        else:
            keys[id] = model.real[field.force] if field.force else field.in_floats(model)
    return keys


def rounding_allowance(attempt: Attempt) -> dict[str, float]:
    """For each answer, how far rounding along the way may have moved it."""
    largest = attempt.largest_keys
    return {id: g.slack + _OF_THE_LARGEST * largest[id] for id, g in attempt.given.items()}


def agrees(given: Given, expected: float, allowance: float = 0.0) -> bool:
    return abs(given.value - expected) <= given.band(expected) + given.slack + allowance


def against(attempt: Attempt, model: Model, keys: Values) -> Attempt:
    """The same answers to another problem. One that was right already is not marked again."""
    allowed, given = rounding_allowance(attempt), {}
    for id, own in attempt.given.items():
        fits = agrees(own, keys[id], allowed[id])
        value = own.value if fits or own.wrong else keys[id]
        given[id] = replace(own, value=value, key=keys[id], wrong=own.wrong and not fits)
    return Attempt(attempt.solved, model, given)


def put_right(attempt: Attempt, values: Values) -> Attempt:
    """With some of the wrong answers changed to these values."""
    given = dict(attempt.given)
    for id, value in values.items():
        slack = given[id].slack * abs(value / given[id].value) if given[id].value else 0.0
        own = replace(given[id], value=value, slack=slack)
        given[id] = replace(own, wrong=not agrees(own, own.key))
    return Attempt(attempt.solved, attempt.model, given)


def chance(answers: Iterable[Given], expected: Values) -> float:
    """How likely it is that answers so far from their keys would come so near to these values.

    Answers of one size, such as a pair of equal chords, count once.
    """
    odds = {
        f"{abs(given.value):.2e}": max(abs(given.value - expected[given.id]), given.slack)
        / abs(2 * (given.value - given.key))
        for given in answers
        if given.value != given.key
    }
    return math.prod(min(odd, 1.0) for odd in odds.values())
