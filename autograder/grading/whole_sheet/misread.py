"""A sheet that is right for the same problem with one given value changed."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import median_low

from autograder.base.cached import cached_property
from autograder.base.errors import InputError
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.drafts import Draft
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.trace import Trace
from autograder.grading.marks import WHOLE_SHEET
from autograder.grading.whole_sheet.account import (
    Finding,
    SheetAccount,
    Values,
    against,
    agrees,
    chance,
    keys_for,
)
from autograder.grading.whole_sheet.fitting import Fit, Fitter, Look
from autograder.mechanics.dimensions import main_dimensions, other_dimensions
from autograder.mechanics.givens import StatedValue, stated_loads, stated_properties
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import Formula, with_unit
from autograder.quantities.number import Number, number
from autograder.wording import Phrase, phrase

# Nobody works a larger truss by hand, and there would be hundreds of values to try.
_MOST_MEMBERS = 60
_MANY_FORCES, _MOST_FITTED = 6, 4
# A dimension is misread by up to this factor, and any other value by up to the second.
_WIDEST_DIMENSION, _WIDEST = 2.2, 4
# Of all the values tried, this many may be expected to fit by chance. With a slip as well, fewer.
_MOST_CHANCE, _WITH_A_SLIP = 0.1, 0.002
# The same for a redundant, whose roundness is the only evidence: to be believed, and to be held.
_BY_ROUNDNESS, _WORTH_A_LOOK = 0.05, 0.6
_MOST_RIVALS = 100
# A guess is about this many times as likely as a worked answer to have only two figures.
_GUESSES_ARE_ROUND = 4
_TOO_CLOSE_TO_GUESS = 0.05
# What a value may be a multiple of, roundest first, as shares of the power of ten below it.
_GRIDS = tuple(map(Fraction, ("1", "1/2", "1/4", "1/10", "1/20", "1/40", "1/100")))
_DIGITS = (1, Fraction(1, 10))
# How much rarer a misreading is if it adds no figures, one (14.5 for 14) or more (13.75).
_SELDOM_LONGER = (1, 4, 40)
_UNSEEN_ROUNDING = 0.001
_LOADS = ("load", "mass")
_PLAIN_FACTORS = (-1, 1e3, 1e-3)


@dataclass(frozen=True)
class Misreadings:
    """`by_boxes` is how the sheet looks with the values that it gives."""

    attempts: Sequence[Attempt]
    by_boxes: Trace

    def accounts(self) -> Iterator[Finding]:
        """The likeliest first."""
        yield from self._dropped_or_reversed()
        yield from self._best_of(self._main_looks)
        if self._may_be_shape and not (self._costs_little and len(self.by_boxes.slips) == 1):
            yield from self._best_of(self._looks(other_dimensions(self._truss)))

    def two_fit(self) -> bool:
        """Whether two misread values would explain the sheet."""
        return bool(self._main_looks) and self._fitter.two_values_fit(self._main_looks)

    @property
    def _truss(self) -> Truss:
        return self.attempts[0].model.truss

    @cached_property
    def _fitter(self) -> Fitter:
        return Fitter(self.attempts[0])

    @cached_property
    def _off(self) -> list[Given]:
        """The answers that could bear out a misreading: none, unless there are two at least."""
        first, by_boxes = self.attempts[0], self.by_boxes
        if len(self._truss.members) > _MOST_MEMBERS or not (self._truss.linear or self._simple):
            return []
        off = [given for id, given in first.given.items() if id in self._fitter.off and given.value]
        if len(by_boxes.slips) == 1 and not self._one_result:
            # A result that is worked from one wrong force says no more than that force does.
            forces = {given.id for given in first.real.given.values()}
            worked = by_boxes.followers.keys() - forces
            off = [given for given in off if given.field.force or given.id not in worked]
        return off if sum(not _is_plain_slip(given) for given in off) > 1 else []

    @cached_property
    def _one_result(self) -> bool:
        """Whether the only slip is in a result, with every force right."""
        return len(self.by_boxes.slips) == 1 and not self.attempts[0].systems

    @property
    def _simple(self) -> bool:
        return not self.attempts[0].model.redundants

    @cached_property
    def _costs_little(self) -> bool:
        """Whether a slip or two explain the sheet, and cost no more than a misreading would."""
        slips, given = self.by_boxes.slips, self.attempts[0].given
        believed = self._simple and not self.by_boxes.unloaded and len(slips) < 3
        return believed and sum(given[id].field.share for id in slips) <= 1 - WHOLE_SHEET["misread"]

    @cached_property
    def _may_be_shape(self) -> bool:
        """One answer that goes against it may have been put right afterwards."""
        return self._moves_forces and self._against_shape < 2 and not self._released

    @cached_property
    def _against_shape(self) -> int:
        """A dimension changes nearly every sloping force, so right ones speak for a cheap slip."""
        first = self.attempts[0]
        if not self._costs_little:
            return 0
        right = (g for id, g in first.given.items() if g.key and id not in self._fitter.off)
        spans = (
            self._truss.spans[g.field.member]
            for g in right
            if g.field.real_force and g.field.member
        )
        return sum(sum(map(bool, span)) > 1 for span in spans)

    @cached_property
    def _moves_forces(self) -> bool:
        """On a sheet of many forces, no load or dimension changes only one of them."""
        forces = [given for given in self.attempts[0].given.values() if given.field.force]
        off = sum(given.id in self._fitter.off for given in forces)
        return bool(self._off) and (off > 1 or len(forces) < _MANY_FORCES)

    @cached_property
    def _main_looks(self) -> list[Look]:
        if not self._off:
            return []
        # In a determinate truss, the members and supports have no say in the forces.
        results = sum(not given.field.force for given in self._off)
        of_members = results > 1 or not self._simple or bool(self._truss.self_weight)
        values = list(stated_loads(self._truss)) if self._moves_forces else []
        values += main_dimensions(self._truss) if self._may_be_shape else ()
        values += stated_properties(self._truss) if of_members and not self._released else ()
        return self._looks(values)

    def _looks(self, values: Iterable[StatedValue]) -> list[Look]:
        return [look for look in map(self._fitter.look_at, values) if look]

    def _dropped_or_reversed(self) -> Iterator[SheetAccount]:
        """A load that was overlooked, or taken the wrong way. No value need be fitted."""
        smaller = (look.stated for look in self._main_looks if look.start and look.start < 0.6)
        for stated in (own for own in smaller if own.what.partition(":")[0] in _LOADS):
            for factor in (0, -1):
                with suppress(InputError, ArithmeticError):
                    account = self._as_if(stated, stated.value * factor, factor)
                    if not account.left_over and not _contradicted(self.attempts[0], account):
                        luck = len(self._main_looks) * chance(self._off, _keys(account))
                        yield from [replace(account, luck=luck)] if luck < _MOST_CHANCE else ()

    def _best_of(self, looks: Sequence[Look]) -> Iterator[Finding]:
        hopeful = [look for look in looks if look.start]
        # With few answers, many values look alike until they are fitted. Each is then quick to fit.
        most = _MOST_FITTED if len(self.attempts[0].given) > _MANY_FORCES else 3 * _MOST_FITTED
        lone: list[tuple[float, SheetAccount]] = []
        warm = False
        for rank, (stated, _, start, _) in enumerate(sorted(hopeful, key=lambda k: -k.promise)):
            # A value that puts most answers right is near the true one, so the search goes on.
            if rank >= (2 * most if warm else most):
                break
            fit = self._fitter.fit(stated, start or 1)
            agreeing = [given for given in self._off if fit and given.id in fit.agreeing]
            if not fit or len(agreeing) < 2:
                continue
            warm |= 2 * len(agreeing) > len(self._off) and not self._costs_little
            telling = [given for given in agreeing if self._tells(given, stated)]
            with suppress(InputError, ArithmeticError):  # The round value makes no truss.
                if len(telling) > 1:
                    yield from self._borne_out(stated, fit, telling, len(looks))
                else:
                    lone += self._by_roundness(
                        stated, fit, agreeing, min(len(hopeful), _MOST_FITTED)
                    )
        yield from (account for _, account in sorted(lone, key=lambda pair: pair[0]))

    def _tells(self, given: Given, stated: StatedValue) -> bool:
        """Any one redundant or result is right for some area, and the rest only follow from it."""
        invented = self.by_boxes.redundant_unexplained and not stated.what.startswith("load")
        return given.id in self.by_boxes.slips or not (invented or self._one_result)

    @cached_property
    def _released(self) -> bool:
        """Whether the forces are those of a released truss. Some temperature gives those too."""
        answers = self.attempts[0].real.given.values()
        zero = any(given.wrong and not given.value for given in answers)
        return zero and self.by_boxes.redundant_unexplained

    def _borne_out(
        self, stated: StatedValue, fit: Fit, telling: Sequence[Given], tried: int
    ) -> Iterator[Finding]:
        """Unless one of the values that were `tried` might well fit so closely by chance."""
        account, rivals = self._account(stated, fit)
        keys, spared = _keys(account), _contradicted(self.attempts[0], account)
        luck = tried * rivals * chance(telling, keys)
        account = replace(account, luck=luck, luck_of_one=rivals * _chance_of_one(telling, keys))
        if len(spared) == 1 and account.plausible and luck < 1:
            yield Draft(spared[0], keys[spared[0]], believed=luck < _MOST_CHANCE)
        partly, one_slip = bool(account.left_over or spared), len(self.by_boxes.slips) == 1
        reshaped = account.attempts[0].model.truss.joints != self._truss.joints
        if (spared and one_slip) or (reshaped and self._against_shape and (partly or one_slip)):
            return
        if luck < (_WITH_A_SLIP if partly else _MOST_CHANCE):
            yield account
        elif luck < _WORTH_A_LOOK and account.plausible and not partly:
            # Answers that one slip ties together are no accident, however near their keys.
            yield replace(account, sure=self._simple and one_slip)

    def _by_roundness(
        self, stated: StatedValue, fit: Fit, agreeing: Sequence[Given], tried: int
    ) -> Iterator[tuple[float, SheetAccount]]:
        """Where all follows from one answer, the only evidence is how round a value it fits."""
        account, rivals = self._account(stated, fit)
        if not account.plausible or account.left_over or _contradicted(self.attempts[0], account):
            return
        luck = tried * rivals * _chance_of_one(agreeing, _keys(account))
        if any(given.value == float(f"{given.value:.2g}") for given in agreeing):
            luck *= _GUESSES_ARE_ROUND
        close = all(abs(g.value - g.key) < _TOO_CLOSE_TO_GUESS * abs(g.key) for g in agreeing)
        # A dimension that moved nothing but this answer would be a second coincidence.
        invented = self.by_boxes.redundant_unexplained
        most = _BY_ROUNDNESS if invented else _MOST_CHANCE
        if luck < most and stated.what.startswith(("member", "spring", "settlement")):
            yield luck, account
        elif (luck < _WORTH_A_LOOK and rivals < _MOST_RIVALS) or (close and invented):
            yield luck, replace(account, sure=False)

    def _account(self, stated: StatedValue, fit: Fit) -> tuple[SheetAccount, float]:
        """For the roundest value that fits. Also, how many rivals that value has."""
        reading, rivals = _roundest(stated, fit, self._fitter)
        account = self._as_if(stated, reading or stated.value * number(fit.factor), fit.factor)
        plausible = reading is not None and not _moves_far(stated, fit.factor, self.attempts[0])
        return replace(account, plausible=plausible), rivals

    def _as_if(self, stated: StatedValue, value: Number, factor: float) -> SheetAccount:
        attempts, truss = self.attempts, stated.changed(value)
        models = [attempt.model.with_truss(truss) for attempt in attempts]
        nearby = list(map(against, attempts, models, map(keys_for, attempts, models)))
        used, given = _in_words(stated, value, factor), _shown(stated.value, stated.unit)
        said = phrase("marks.misread", used=used, given=given)
        return SheetAccount("misread", said, nearby, factor=factor)


def _moves_far(stated: StatedValue, factor: float, attempt: Attempt) -> bool:
    """Whether it puts one joint further from its place than any member is long."""
    moved = abs(attempt.model.rough(stated.value) * (factor - 1))
    return stated.what.startswith("coordinate") and moved > max(attempt.model.lengths.values())


def _keys(account: SheetAccount) -> Values:
    return {id: given.key for id, given in account.attempts[0].given.items()}


def _chance_of_one(answers: Iterable[Given], keys: Values) -> float:
    """Answers that come of one slip are one piece of evidence, as good as the middle one."""
    return median_low(chance([given], keys) for given in answers)


def _is_plain_slip(given: Given) -> bool:
    return any(agrees(given, factor * given.key) for factor in _PLAIN_FACTORS)


def _contradicted(attempt: Attempt, account: SheetAccount) -> list[str]:
    """The answers that are right for the sheet, and not for the nearby problem."""
    nearby = account.attempts[0].given
    return [id for id, given in attempt.given.items() if given.value != nearby[id].value]


def _roundest(stated: StatedValue, fit: Fit, fitter: Fitter) -> tuple[Number | None, float]:
    """The value that the student used, if it is one that a sheet might have had.

    Also, how many values are as round as that one, and as near to the true one.
    """
    answers = [fitter.attempt.given[id] for id in fit.agreeing]

    def scatter(misses: Iterable[float]) -> float:
        return sum((x / fitter.allowed[g.id]) ** 2 for g, x in zip(answers, misses, strict=True))

    # A round value must fit about as well as the best one, given how the answers were rounded.
    most = 4 * scatter(given.value - fit.values[given.id] for given in answers)
    most += scatter(math.hypot(given.slack, _UNSEEN_ROUNDING * given.value) for given in answers)
    true = stated.value.at(dict.fromkeys(stated.value.symbols, 1.0))
    fitted = true * fit.factor
    widest = (
        _WIDEST_DIMENSION if stated.unit == fitter.attempt.model.truss.units.length else _WIDEST
    )
    for value, grid in _round_values(fitted, true):
        factor = float(value) / true
        fits = scatter(given.value - fit.at(factor, given.id) for given in answers) < most
        if fits and 1 / widest <= factor <= widest and _is_plausible(value, true):
            per_unit = (
                stated.value / number(Fraction(f"{true:.12g}")) if stated.value.symbols else 1
            )
            rivals = max(2.0, 2 * abs(float(value) - true) / float(grid))
            longer = _figures(float(value)) - max(1 if stated.value.symbols else 2, _figures(true))
            return number(value) * per_unit, rivals * _SELDOM_LONGER[min(max(longer, 0), 2)]
    return None, 1 + abs(fit.factor - 1) / 0.001


def _round_values(fitted: float, true: float) -> Iterator[tuple[Fraction, Fraction]]:
    """The nearest value on each grid, with that grid's spacing, the coarsest first.

    One wrong digit, as in 172 for 122, leaves a value as rare as a round one.
    """
    decade = Fraction(10) ** math.floor(math.log10(abs(fitted)))
    printed, sign = Fraction(f"{abs(true):.12g}"), 1 if true > 0 else -1
    for share in _GRIDS:
        grid = decade * share
        yield round(fitted / grid) * grid, grid
        steps = round((abs(fitted) - abs(true)) / grid)
        if share in _DIGITS and printed % grid and 0 <= printed // grid % 10 + steps <= 9:
            yield sign * (printed + steps * grid), grid


def _is_plausible(value: Fraction, true: float) -> bool:
    """It has no more figures than the sheet's own, or it is as round as 4.25 or 108."""
    short = _figures(float(value)) < 3 or _figures(true) > 2
    round_enough = short or value.denominator in (2, 4) or 99 < value < 1000
    return round_enough and not math.isclose(value, true)


def _figures(value: float) -> int:
    return len(f"{abs(value):.5e}"[:7].replace(".", "").rstrip("0"))


def _shown(value: Number, unit: str) -> Formula:
    return display.decimal(value) if value.symbols else with_unit(display.stated(value), unit)


def _in_words(stated: StatedValue, value: Number, factor: float) -> Phrase:
    what, _, axis = stated.what.partition(":")
    if factor <= 0:
        return phrase("marks.given-no-load", names=stated.names, axis=axis, reversed=factor < 0)
    shown = _shown(value, stated.unit)
    return phrase(f"marks.given-{what}", value=shown, names=stated.names, axis=axis)
