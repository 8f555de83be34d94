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
# Answers do not follow a dimension in a straight line, so their estimates differ by this share.
_BENT, _MOSTLY = 0.5, 0.8
_MOST_STEPS, _SETTLED = 8, 0.004


class Fit(NamedTuple):
    """The answers' `values`, and their `slopes`, at `factor` times the value on the sheet."""

    factor: float
    values: Values
    slopes: Values
    agreeing: Collection[str]

    def at(self, factor: float, id: str) -> float:
        return self.values[id] + (factor - self.factor) * self.slopes[id]


@dataclass(frozen=True)
class Fitter:
    attempt: Attempt

    @cached_property
    def allowed(self) -> Values:
        given = self.attempt.given
        return {
            id: x + 0.002 * abs(given[id].value)
            for id, x in rounding_allowance(self.attempt).items()
        }

    @cached_property
    def off(self) -> frozenset[str]:
        """Answers that are further from the key than rounding explains, if within tolerance."""
        answers = self.attempt.given.items()
        return frozenset(
            id for id, g in answers if g.wrong or abs(g.value - g.key) > self.allowed[id]
        )

    def fit(self, stated: StatedValue) -> Fit | None:
        try:
            trial = stated.changed(stated.value * number(_TRIAL))
            return self._refined(stated, trial) if self._promising(trial) else None
        except (InputError, ArithmeticError):  # That value makes no truss.
            return None

    def _refined(self, stated: StatedValue, truss: Truss) -> Fit | None:
        """The secant method, on whichever answers agree at each step."""
        attempt, factor, last = self.attempt, _TRIAL, 1.0
        before: Values = {id: given.key for id, given in attempt.given.items()}
        for count in range(_MOST_STEPS):
            values = keys_for(attempt, attempt.model.with_truss(truss))
            slopes = {id: (x - before[id]) / (factor - last) for id, x in values.items()}
            # The first step is from the sheet's own value, where right answers stand against it.
            start, at = (factor, values) if count else (last, before)
            if (voted := self._step(at, slopes)) is None:
                return None
            step, agreeing = voted
            if count and abs(step) < _SETTLED * factor:
                found = Fit(factor, values, slopes, agreeing)
                return found._replace(
                    factor=factor + step, values={id: found.at(factor + step, id) for id in values}
                )
            before, last = values, factor
            # A force often goes as 1 over a dimension, which a straight step down would overshoot.
            factor = start + step if step > 0 or count else 1 / (1 - step)
            factor = min(max(factor, 1 / _WIDEST), _WIDEST)
            if factor == last:
                return None
            truss = stated.changed(stated.value * number(factor))
        return None

    def _promising(self, trial: Truss) -> bool:
        """A look at the forces alone, to first order. It spares nearly all of the solving."""
        system, model = self._screened, self.attempt.model
        if system is None:
            return True
        loads = trial.loads if system is self.attempt.real else None
        change = model.first_order_change(system.true, trial, loads)
        keys = {given.id: given.key for given in system.given.values()}
        slopes = {g.id: change.get(force, 0.0) / (_TRIAL - 1) for force, g in system.given.items()}
        return self._step(keys, slopes, len(self.off - keys.keys())) is not None

    @cached_property
    def _screened(self) -> System | None:
        attempt = self.attempt
        if attempt.model.redundants or attempt.model.truss.rigid:
            return None
        return next((s for s in (attempt.real, *attempt.virtual.values()) if s.given), None)

    def _step(
        self, values: Values, slopes: Values, unseen: int = 0
    ) -> tuple[float, list[str]] | None:
        """Toward the best factor, unless this value is clearly not the one that was misread."""
        step, agreeing = self._vote(values, slopes)
        if self._enough(agreeing, values, slopes, unseen):
            return step, agreeing
        # Far from the answer the estimates scatter, so take least squares if it removes much.
        scales = {id: self.allowed[id] + 0.01 * abs(value) for id, value in values.items()}
        gaps = [(self.attempt.given[id].value - values[id]) / x for id, x in scales.items() if x]
        rates = [slopes[id] / x for id, x in scales.items() if x]
        along, rate = rough_dot(gaps, rates), rough_dot(rates, rates)
        if along**2 > _MOSTLY * rate * rough_dot(gaps, gaps):
            return along / rate, agreeing
        return None

    def _vote(self, values: Values, slopes: Values) -> tuple[float, list[str]]:
        """The step that puts the most answers right, and which those are."""
        given, allowed = self.attempt.given, self.allowed
        estimates = {
            id: ((given[id].value - values[id]) / slope, allowed[id] / abs(slope))
            for id, slope in slopes.items()
            if id in self.off and abs(slope) > allowed[id]
        }

        def near(step: float) -> list[str]:
            spread = _BENT * abs(step)
            return [id for id, (own, give) in estimates.items() if abs(own - step) <= give + spread]

        sharpest = sorted(estimates.values(), key=lambda estimate: estimate[1])
        agreeing = max((near(step) for step, _ in sharpest), key=len, default=[])
        weights = {id: estimates[id][1] ** -2 for id in agreeing}
        total = sum(weight * estimates[id][0] for id, weight in weights.items())
        return total / (sum(weights.values()) or 1), agreeing

    def _enough(self, agreeing: Collection[str], values: Values, slopes: Values, more: int) -> bool:
        """Whether these, and `more` that were not looked at, could outweigh the rest."""
        allowed = self.allowed
        right = sum(id not in self.off and abs(slopes[id]) > 50 * allowed[id] for id in values)
        missed = sum(self.attempt.given[id].wrong and id not in agreeing for id in values)
        return len(agreeing) + more >= max(3 if missed else 2, 2 * right)
