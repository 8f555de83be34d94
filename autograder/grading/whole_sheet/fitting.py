"""Finding the one value of a given that the most answers are right for."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from autograder.base.cached import cached_property
from autograder.base.errors import InputError
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.system import System
from autograder.grading.whole_sheet.account import Values, keys_for, rounding_allowance
from autograder.mechanics.floats.statics import Force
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
_MOST_VOTED = 8
# The share of made-up sheets that any one pair of values may fit.
_TWO_BY_CHANCE = 0.003
_NEAR = 2.5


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


class Look(NamedTuple):
    """A value, the slopes at it, and the factor to `start` from unless that is hopeless."""

    stated: StatedValue
    now: Fit
    start: float | None
    promise: float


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

    def look_at(self, stated: StatedValue) -> Look | None:
        """How the answers move with this value, at the least cost. None if it cannot change."""
        attempt, system = self.attempt, self._determinate_forces
        try:
            trial = _times(stated, _TRIAL)
            if system is None:
                keys = {id: given.key for id, given in attempt.given.items()}
                moved = keys_for(attempt, attempt.model.with_truss(trial))
                change = {id: moved[id] - key for id, key in keys.items()}
            else:  # The forces alone, to first order, which solves nothing.
                loads = trial.loads if system is attempt.real else None
                forces = attempt.model.first_order_change(system.true, trial, loads)
                keys = {given.id: given.key for given in self._typed(system).values()}
                change = {g.id: forces.get(f, 0.0) for f, g in self._typed(system).items()}
        except (InputError, ArithmeticError):
            return None
        now = Fit(1.0, keys, {id: x / (_TRIAL - 1) for id, x in change.items()})
        straight = system is not None and stated.what.partition(":")[0] in ("load", "mass")
        found = self._stepped(now, 0 if straight else _TRIAL - 1, len(self.off - keys.keys()))
        if found is None:
            return Look(stated, now, None, 0.0)
        start = _TRIAL if found.factor == 1 else _next_factor(found, 1.0, not straight)
        return Look(stated, now, start, self._promise(found, 0.0 if straight else 1.0))

    def _promise(self, found: Fit, bend: float) -> float:
        """The share of answers that it comes near to. It is rough, so near equals tie."""
        step, total = abs(found.factor - 1), 0.0
        for id, value in found.values.items():
            given = self.attempt.given[id]
            give = self.allowed[id] + 0.1 * bend * step * abs(given.value - given.key)
            total += 1 / (1 + abs(given.value - value) / give) if give else 1
        return round(total / len(found.values), 1)

    def two_values_fit(self, looks: Sequence[Look]) -> bool:
        """Whether some two values, both changed, leave far less error than chance would."""
        spare = len({f"{abs(key):.3e}" for key in looks[0].now.values.values() if key}) - 2
        if spare < 1 or (spare == 1 and not self._all_near):
            return False
        gaps, rates = self._scaled(looks[0].now)[0], [self._scaled(k.now)[1] for k in looks]
        most = min(_TWO_BY_CHANCE ** (2 / max(spare, 3)), 0.1) * rough_dot(gaps, gaps)
        sums = [(rate, rough_dot(rate, rate), rough_dot(rate, gaps)) for rate in rates if any(rate)]
        for (a, aa, ag), (b, bb, bg) in combinations(sums, 2):
            ab = rough_dot(a, b)
            if (skew := aa * bb - ab * ab) > 1e-6 * aa * bb:
                removed = (bb * ag * ag - 2 * ab * ag * bg + aa * bg * bg) / skew
                if rough_dot(gaps, gaps) - removed < most:
                    return True
        return False

    @property
    def _all_near(self) -> bool:
        """Some pair of values fits any three answers, but made-up ones are seldom all so near."""
        return self.attempt.all_within(_NEAR)

    def _scaled(self, now: Fit) -> tuple[list[float], list[float]]:
        """Each answer's error and slope, as shares of its size."""
        sizes = {id: x for id, y in now.values.items() if (x := 100 * self.allowed[id] + abs(y))}
        gaps = [(self.attempt.given[id].value - now.values[id]) / x for id, x in sizes.items()]
        return gaps, [now.slopes[id] / x for id, x in sizes.items()]

    @cached_property
    def _determinate_forces(self) -> System | None:
        attempt = self.attempt
        if attempt.model.redundants or attempt.model.truss.rigid:
            return None
        return next((s for s in (attempt.real, *attempt.virtual.values()) if self._typed(s)), None)

    def _typed(self, system: System) -> dict[Force, Given]:
        """The forces that were answered as such, and not by way of a stress."""
        return {f: g for f, g in system.given.items() if self.attempt.given[g.id].field.force}

    def fit(self, stated: StatedValue, factor: float) -> Fit | None:
        """The secant method from this factor, on whichever answers agree at each step."""
        attempt, last = self.attempt, 1.0
        before: Values = {id: given.key for id, given in attempt.given.items()}
        for _ in range(_MOST_STEPS):
            try:
                values = keys_for(attempt, attempt.model.with_truss(_times(stated, factor)))
                slopes = {id: (x - before[id]) / (factor - last) for id, x in values.items()}
            except (InputError, ArithmeticError):  # It makes no truss, or is stuck at the limit.
                return None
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
        # One right answer is no objection, since it may have been put right afterwards.
        missed = sum(given[id].wrong and id not in agreeing for id in now.values)
        rough = spacing and abs(step) > _LONG_STEP  # Those that missed may yet come round.
        least = 3 if missed and not rough else 2
        if len(agreeing) + unseen >= max(least, 2 * (right - 1), missed / 2):
            return now.moved_to(now.factor + step, agreeing)
        gaps, rates = self._scaled(now)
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
        agreeing = max((near(step) for step, _ in sharpest[:_MOST_VOTED]), key=len, default=[])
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
