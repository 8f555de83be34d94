"""Finding the one value of a given that the most answers are right for."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from autograder.base.errors import InputError
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.system import System
from autograder.grading.whole_sheet.account import Values, keys_for, rounding_allowance
from autograder.mechanics.givens import StatedValue
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import rough_dot
from autograder.quantities.number import number

# A misread value is within this factor of the true one, either way.
_WIDEST = 5.0
_TRIAL = 1.05
_MOST_STEPS, _SETTLED = 8, 0.004
_ROUNDED_STEPS = 0.002
# Answers follow a dimension along a curve, so a long step may be out by up to this share.
_MOST_BEND = 0.5
# Where the answers disagree on a long step, it must remove this share of the squared error.
_LONG_STEP, _MOSTLY = 0.15, 0.8
# An answer that is right counts against a value that would move it by this many allowances.
_CLEARLY = 50


class Fit(NamedTuple):
    """The answers' `values`, and their `slopes`, at `factor` times the value on the sheet."""

    factor: float
    values: Values
    slopes: Values
    agreeing: Collection[str] = ()

    def at(self, factor: float, id: str) -> float:
        return self.values[id] + (factor - self.factor) * self.slopes[id]

    def moved_to(self, factor: float, agreeing: Collection[str]) -> "Fit":
        return Fit(factor, {id: self.at(factor, id) for id in self.values}, self.slopes, agreeing)


@dataclass(frozen=True)
class Fitter:
    attempt: Attempt

    @cached_property
    def allowed(self) -> Values:
        """How far each answer may be from a value that it is right for."""
        given, allowance = self.attempt.given, rounding_allowance(self.attempt)
        return {id: x + _ROUNDED_STEPS * abs(given[id].value) for id, x in allowance.items()}

    @cached_property
    def off(self) -> frozenset[str]:
        """Answers that are further from the key than rounding explains, even within tolerance."""
        answers = self.attempt.given.items()
        return frozenset(
            id for id, g in answers if g.wrong or abs(g.value - g.key) > self.allowed[id]
        )

    def fit(self, stated: StatedValue) -> Fit | None:
        try:
            start = self._first_look(stated)
            return None if start is None else self._refined(stated, start)
        except (InputError, ArithmeticError):  # That value makes no truss.
            return None

    def _first_look(self, stated: StatedValue) -> float | None:
        """A factor to start from, by the forces alone and to first order, which solves nothing.

        This is what rules out nearly every value.
        """
        system = self._determinate_forces
        if system is None:
            return _TRIAL
        trial = _times(stated, _TRIAL)
        loads = trial.loads if system is self.attempt.real else None
        change = self.attempt.model.first_order_change(system.true, trial, loads)
        keys = {given.id: given.key for given in system.given.values()}
        slopes = {g.id: change.get(force, 0.0) / (_TRIAL - 1) for force, g in system.given.items()}
        curved = trial.joints is not system.model.truss.joints or "angle" in stated.what
        unseen = len(self.off - keys.keys())
        found = self._stepped(Fit(1.0, keys, slopes), _TRIAL - 1 if curved else 0, unseen)
        if found is None:
            return None
        return _TRIAL if found.factor == 1 else _next_factor(found, 1.0, curved)

    @cached_property
    def _determinate_forces(self) -> System | None:
        attempt = self.attempt
        if attempt.model.redundants or attempt.model.truss.rigid:
            return None
        return next((s for s in (attempt.real, *attempt.virtual.values()) if s.given), None)

    def _refined(self, stated: StatedValue, factor: float) -> Fit | None:
        """The secant method, on whichever answers agree at each step."""
        attempt, last = self.attempt, 1.0
        before: Values = {id: given.key for id, given in attempt.given.items()}
        for _ in range(_MOST_STEPS):
            values = keys_for(attempt, attempt.model.with_truss(_times(stated, factor)))
            slopes = {id: (x - before[id]) / (factor - last) for id, x in values.items()}
            found = self._stepped(Fit(factor, values, slopes), abs(factor - last))
            if found is None or abs(found.factor - factor) < _SETTLED * factor:
                return found
            before, last, factor = values, factor, _next_factor(found, factor, last == 1)
        return None

    def _stepped(self, now: Fit, spacing: float, unseen: int = 0) -> Fit | None:
        """At the best factor along these slopes, unless this is clearly not the misread value.

        The slopes were measured over a `spacing`, which is zero if they are exact. `unseen` wrong
        answers, which have no slope here, are counted in its favour.
        """
        given, allowed = self.attempt.given, self.allowed
        step, agreeing = self._vote(now, spacing)
        right = sum(
            i not in self.off and abs(x) > _CLEARLY * allowed[i] for i, x in now.slopes.items()
        )
        missed = any(given[id].wrong and id not in agreeing for id in now.values)
        if len(agreeing) + unseen >= max(3 if missed else 2, 2 * right):
            return now.moved_to(now.factor + step, agreeing)
        scales = {id: x for id in now.values if (x := allowed[id] + 0.01 * abs(now.values[id]))}
        gaps = [(given[id].value - now.values[id]) / x for id, x in scales.items()]
        rates = [now.slopes[id] / x for id, x in scales.items()]
        along, rate = rough_dot(gaps, rates), rough_dot(rates, rates)
        if spacing and along**2 > _MOSTLY * rate * rough_dot(gaps, gaps):
            far = abs(along / rate) + spacing > _LONG_STEP
            return now.moved_to(now.factor + along / rate, ()) if far else None
        return None

    def _vote(self, now: Fit, spacing: float) -> tuple[float, list[str]]:
        """The step that puts the most answers right, and which those are."""
        given, allowed = self.attempt.given, self.allowed
        estimates = {
            id: ((given[id].value - now.values[id]) / slope, allowed[id] / abs(slope))
            for id, slope in now.slopes.items()
            if id in self.off and abs(slope) > allowed[id]
        }

        def near(step: float) -> list[str]:
            bend = min(_MOST_BEND, 2 * (abs(step) + spacing)) * abs(step) if spacing else 0
            return [id for id, (own, give) in estimates.items() if abs(own - step) <= give + bend]

        sharpest = sorted(estimates.values(), key=lambda estimate: estimate[1])
        agreeing = max((near(step) for step, _ in sharpest), key=len, default=[])
        weights = {id: estimates[id][1] ** -2 for id in agreeing}
        total = sum(weight * estimates[id][0] for id, weight in weights.items())
        return total / (sum(weights.values()) or 1), agreeing


def _times(stated: StatedValue, factor: float) -> Truss:
    return stated.changed(stated.value * number(factor))


def _next_factor(found: Fit, factor: float, cautious: bool) -> float:
    """A force often goes as 1 over a dimension, which a straight step down would overshoot."""
    step = found.factor / factor - 1
    wanted = factor / (1 - step) if cautious and step < 0 else found.factor
    return min(max(wanted, 1 / _WIDEST), _WIDEST)
