"""Name the mistake behind a wrong answer, when one fits it and no other does."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import field
from functools import cache

from autograder.base.quick import quick_dataclass
from autograder.grading.diagnosis.case import Case, Guess
from autograder.grading.diagnosis.derivation import Place
from autograder.grading.diagnosis.mistakes import MISTAKES
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.marks import Imbalance
from autograder.quantities.tolerance import half_step
from autograder.wording import Phrase, phrase

# Rounding along the way moves a student's figure a little. The more guesses crowd round it, the
# less of that is allowed, so that they cover only a small share of the numbers one might type.
_MOST_LEEWAY, _ALL_LEEWAY = 0.01, 0.012
# Nor may it be more than this share of what the mistake itself changes.
_OF_THE_CHANGE = 0.04
_ROUNDED_STEPS = 0.003
_FLOAT_NOISE = 1e-9
# These fit too easily to show how an answer was come by, or show only that a step was skipped.
_VAGUE = ("rounding", "half", "power-of-ten", "no-redundant")


@quick_dataclass
class Diagnosis:
    """`fits` gives each mistake that fits with its sentence; `where` is a balance that fails.

    `reaction` says which reaction is wrong, where the slip was in one that is not asked for, and
    `halved` whether that reaction is half the load. `elsewhere` are other joints that fail, at any
    of which the slip would be if they were worked in another order.
    """

    fits: Mapping[str, Phrase] = field(default_factory=dict)
    where: Phrase | None = None
    imbalance: Imbalance | None = None
    reaction: Phrase | None = None
    halved: bool = False
    elsewhere: Sequence[str] = ()

    @property
    def specific(self) -> bool:
        return any(id not in _VAGUE and not MISTAKES[id].broad for id in self.fits)

    @property
    def joint_instead(self) -> str:
        """A joint that fails unaided, to be named in place of one that needs the true reactions."""
        needs_reactions = self.imbalance and self.imbalance.assumed
        return str(self.where.values["joint"]) if self.where and needs_reactions else ""

    @property
    def mistake(self) -> str | None:
        return next(iter(self.fits)) if len(self.fits) == 1 else None

    @property
    def revealing(self) -> bool:
        return any(MISTAKES[id].revealing for id in self.fits)


def diagnose(attempts: Sequence[Attempt], id: str, later: Collection[str]) -> Diagnosis:
    """`later` are the wrong answers that this one cannot have been found from."""
    cases = [Case(attempt, attempt.given[id], later) for attempt in attempts]
    # Zero is what most things give when left out, and what most guessers write.
    first, *others = (_fitting(case) if case.given.value else {} for case in cases)
    fits = {m: guess for m, guess in first.items() if all(m in other for other in others)}
    said = {mistake: sentence(mistake, fits[mistake], cases[0]) for mistake in plainest(fits)}
    return Diagnosis(said, None if len(said) == 1 else _failing_equation(cases[0]))


def diagnose_plainly(attempts: Sequence[Attempt], id: str) -> Diagnosis:
    """Among answers that cannot be followed, only the plainest mistakes are no coincidence."""
    cases = [Case(attempt, attempt.given[id], ()) for attempt in attempts]
    first, *others = map(_plain_fits, cases)
    fits = (mistake for mistake in first if all(mistake in other for other in others))
    return Diagnosis({mistake: sentence(mistake, first[mistake], cases[0]) for mistake in fits})


def guesses(case: Case, among: Iterable[str] = MISTAKES) -> list[tuple[str, Guess]]:
    """What each mistake would give, leaving out those that change nothing."""
    key = case.given.key
    return [
        (id, guess)
        for id in among
        for guess in MISTAKES[id].guesses(case)
        if abs(guess.value - key) > _FLOAT_NOISE * abs(key)
    ]


def plainest(mistakes: Collection[str]) -> list[str]:
    """Of mistakes that give the same value, those that yield to none of the others."""
    return [id for id in mistakes if not MISTAKES[id].yields(mistakes)]


def sentence(mistake: str, guess: Guess, case: Case) -> Phrase:
    """Its advice may speak of `bars` and of `heat` only where this answer depends on them."""
    model, place = case.model, guess.place
    stretching = bool(case.sums) or bool(model.redundants and not case.field.virtual)
    return phrase(
        f"marks.{mistake}",
        name=guess.name,
        names=[guess.name, *guess.others],
        body=place.body,
        joint=place.joint,
        place=_place_in_words(place),
        bars=stretching and any(member.rigidity for member in model.truss.members.values()),
        heat=stretching and bool(model.material.heat),
        kind=case.field.kind,
        assumed=bool(case.derivation and case.derivation.needs_unseen(place)),
        pattern=_pattern_of_signs(case) if mistake == "sign" else "",
    )


def _pattern_of_signs(case: Case) -> str:
    """Whether every unit-load force is "reversed", or every member's force is "unsigned"."""
    if not case.derivation or case.force.kind != "member":
        return ""
    answers = case.derivation.system.given.items()
    forces = [given for force, given in answers if force.kind == "member" and given.key]
    flipped = sum(given.value * given.key < 0 for given in forces)
    if flipped > 1 and flipped == len(forces) and case.field.virtual:
        return "reversed"
    return "unsigned" if flipped > 1 and all(given.value >= 0 for given in forces) else ""


def _fitting(case: Case) -> dict[str, Guess]:
    """Guesses that round to the answer as it was typed; failing those, any that come close."""
    given, size = case.given, abs(case.given.value)
    exactly = _as_typed(given)
    # The commonest mistakes are the cheapest to try, and the dearest ones yield to them.
    plain = _plain_fits(case)
    among = _not_yielding_to(tuple(plain))
    near = [
        (mistake, guess)
        for mistake, guess in guesses(case, among)
        if 0.5 < guess.value / given.value < 2
        and (MISTAKES[mistake].revealing or not _is_sound(guess, case))
    ]
    sharp = [(mistake, guess) for mistake, guess in near if not MISTAKES[mistake].broad]
    # A broad mistake needs an answer with figures enough to pick it out of the crowd.
    options = near if exactly <= size * _ALL_LEEWAY / _count_of_distinct_guesses(near) else sharp
    leeway = size * min(_MOST_LEEWAY, _ALL_LEEWAY / _count_of_distinct_guesses(sharp))
    leeway = min(leeway, exactly + _OF_THE_CHANGE * abs(given.value - given.key))
    # A guess at how values were rounded leaves no rounding to allow for.
    loose = [(mistake, guess) for mistake, guess in sharp if mistake != "rounding"]
    found = _within(options, given, exactly) or _within(loose, given, leeway)
    # An answer of the right size is a wrong sign, whatever else would give it.
    return plain if "sign" in plain else plain | found


@cache
def _not_yielding_to(plain: tuple[str, ...]) -> list[str]:
    return [id for id, mistake in MISTAKES.items() if not mistake.yields(plain)]


def _plain_fits(case: Case) -> dict[str, Guess]:
    given = case.given
    options = guesses(case, ("sign", "unit-scale")) if given.value else []
    reach = max(_as_typed(given), _ROUNDED_STEPS * abs(given.value))
    return _within(options, given, reach) if options else {}


def _as_typed(given: Given) -> float:
    """How near a value must be to round to this answer."""
    size = abs(given.value)
    rounded = given.slack if given.field.value.symbols else min(given.slack, half_step(size, 3))
    return rounded + _FLOAT_NOISE * size


def _is_sound(guess: Guess, case: Case) -> bool:
    """Whether the step gives this from the student's own values with no mistake in it at all."""
    return any(math.isclose(guess.value, value, rel_tol=_FLOAT_NOISE) for value in case.reworked)


def _count_of_distinct_guesses(options: Sequence[tuple[str, Guess]]) -> int:
    return len({f"{guess.value:.2e}" for _, guess in options}) or 1


def _within(options: Sequence[tuple[str, Guess]], given: Given, reach: float) -> dict[str, Guess]:
    found: dict[str, Guess] = {}
    for mistake, guess in options:
        if abs(guess.value - given.value) <= min(reach, abs(guess.value - given.key)):
            first = found.setdefault(mistake, guess)
            if guess.place == first.place and guess.name not in ("", first.name, *first.others):
                found[mistake] = first._replace(others=(*first.others, guess.name))
    return found


def _failing_equation(case: Case) -> Phrase | None:
    """The first equation that fails with nothing in it but loads and the student's own answers."""
    hidden = case.derivation.system.hidden if case.derivation else frozenset()
    return next(
        (_place_in_words(s.place) for s in case.failed if hidden.isdisjoint(s.row.terms)), None
    )


def _place_in_words(place: Place) -> Phrase:
    return phrase("marks.place", **place._asdict(), cut=())
