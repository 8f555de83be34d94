"""The sheet as it may have been before one answer was put right, and the rest were left."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Drift, Given
from autograder.grading.follow_through.system import System
from autograder.grading.follow_through.trace import Trace
from autograder.mechanics.floats.statics import Force

# A value that was worked to three figures may be out by this share.
_ROUNDED = 0.003
# A value is only suggested if it is known to within this share of its distance from the key.
_SHARP = 0.2
# Nothing is carried from a force that is this many times the largest true one.
_FARTHEST = 10
_MOST_DRAFTS, _MOST_SLIPS, _SECANT_STEPS = 2, 8, 3


class Draft(NamedTuple):
    """The answer `id`, which is right, may once have been `value`.

    A draft is not `believed` where the other answers might suggest it by chance.
    """

    id: str
    value: float
    believed: bool = True

    def restored(self, attempts: Sequence[Attempt]) -> list[Attempt]:
        return [self._at(attempt, attempts[0]) for attempt in attempts]

    def _at(self, attempt: Attempt, first: Attempt) -> Attempt:
        """With symbols, the value grows as its key does, or as the largest of its kind."""
        own = attempt.given[self.id]
        alike = (g for g in first.given.values() if g.field.unit == own.field.unit)
        like = first.given[self.id] if own.key else max(alike, key=lambda g: abs(g.key))
        value = self.value * (attempt.given[like.id].key / like.key if like.key else 1)
        times = self.value / like.key if like.key else 0
        earlier = replace(
            own,
            value=value,
            slack=_ROUNDED * abs(value),
            wrong=True,
            at=lambda point: times * like.field.value.at(point),
        )
        return replace(attempt, given={**attempt.given, self.id: earlier})


def slip_drafts(attempt: Attempt, found: Trace) -> list[Draft]:
    """Each right force for which the wrong answers suggest the same other value twice or more."""
    if not 1 < len(found.slips) <= _MOST_SLIPS:
        return []
    results = [g for g in attempt.results if g.id in found.slips and not g.vanishes]
    supported = []
    for system in (attempt.real, *attempt.virtual.values()):
        for force, given in system.given.items():
            if given.wrong or attempt.given[given.id] is not given:
                continue
            hints = list(system.suggested(force))
            if hints or len(results) > 1:
                hints += (d for g in results for d in _from_result(attempt, system, force, g))
            if agreeing := _most_agreeing(given, hints):
                supported.append((len(agreeing), Draft(given.id, given.key + agreeing[0].amount)))
    supported.sort(key=lambda pair: -pair[0])
    return [draft for count, draft in supported[:_MOST_DRAFTS] if count > 1]


def _most_agreeing(given: Given, hints: Sequence[Drift]) -> list[Drift]:
    """The sharpest first. Those that come of the same answers count once."""
    telling = [d for d in hints if d.slack < abs(d.amount) and not given.fits(d)]
    telling.sort(key=lambda hint: hint.slack)

    def like(one: Drift) -> dict[frozenset[str], Drift]:
        amount, room = one.amount, one.slack + _ROUNDED * abs(given.key + one.amount)
        return {d.sources: d for d in reversed(telling) if abs(d.amount - amount) <= room + d.slack}

    sharp = dict.fromkeys(hint for hint in telling if hint.slack < _SHARP * abs(hint.amount))
    most = max(map(like, sharp), key=len, default={})
    return sorted(most.values(), key=lambda hint: hint.slack)


def _from_result(attempt: Attempt, system: System, force: Force, result: Given) -> Iterator[Drift]:
    """How far out this force must have been, for the result to follow."""
    own, virtual = attempt.own_sum(result.field), system is not attempt.real
    if virtual and attempt.virtual.get(result.field.ask.id) is not system:
        return
    if not own.uses(force, virtual):
        return

    def miss(amount: float) -> float:
        moved = {force: system.true[force] + amount}
        if virtual:
            return replace(own, virtual={**own.virtual, **moved}).value - result.value
        return replace(own, real={**own.real, **moved}).value - result.value

    largest = max(map(abs, system.true.values()))
    last, amount = 0.0, _SHARP * (system.true[force] or largest)
    before, slope = miss(last), 0.0
    for _ in range(_SECANT_STEPS):
        if abs(now := miss(amount)) < result.slack / 10 and slope:
            break
        if amount == last or not (slope := (now - before) / (amount - last)):
            return
        before, last, amount = now, amount, amount - now / slope
        if not abs(amount) < _FARTHEST * largest:
            return
    yield Drift(amount, 2 * result.slack / abs(slope), frozenset([result.id]))
