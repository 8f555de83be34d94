"""The rules about working a variant by hand: method, rounding, and what each effect adds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from autograder.mechanics.floats.model import Model, model_of
from autograder.mechanics.floats.statics import Force, Forces
from autograder.problems.answers import Field, Solved, probe_of
from autograder.problems.variants import by_hand
from autograder.problems.variants.by_hand import ROUNDERS, Floats
from autograder.problems.variants.rules import Limits, Rule, exceeds
from autograder.problems.variants.skeleton import Skeleton, route
from autograder.problems.variants.targets import band_of, final_fields
from autograder.quantities.number import Number, like_terms
from autograder.quantities.tolerance import Tolerance
from autograder.working.case import values_of

_MOVEMENTS = ("deflection", "separation", "rotation")
# Nobody expects three figures to meet a tolerance tighter than this, so it counts as 1%.
_TIGHTEST, _USUAL = 0.005, 0.01
# Nobody works a larger truss by hand, and the search for an order would be slow.
_MOST_MEMBERS = 60


def working_faults(
    solved: Solved, skeleton: Skeleton, tolerance: Tolerance, limits: Limits
) -> Iterator[Rule]:
    finals = final_fields(solved)
    if any(not field.value for field in finals if field.kind not in ("force", "reaction")):
        yield Rule.ZERO
    solution = solved.solution
    if len(solved.truss.members) > _MOST_MEMBERS or (solution.degree and not solved.truss.linear):
        return
    student = _Student(solved, skeleton, tolerance, limits)
    # An answer in several unlike terms has no one size to be near to.
    sized = [field for field in finals if _one_term(field.value)]
    try:
        yield from student.faults(sized)
    except ZeroDivisionError:
        # With symbols it is no fault: a length such as a − b is zero when both are taken as 1.
        if not solved.truss.symbols:
            yield Rule.ROUNDING


@dataclass(frozen=True)
class _Student:
    """Works one variant to three figures."""

    solved: Solved
    skeleton: Skeleton
    tolerance: Tolerance
    limits: Limits

    def faults(self, finals: Sequence[Field]) -> Iterator[Rule]:
        yield from self._faint_forces()
        for field in finals:
            if field.kind in _MOVEMENTS:
                yield from self._movement(field)
            elif field.kind in ("energy", "camber") and self.solved.solution.extensions:
                yield from self._energy(field) if field.kind == "energy" else self._camber(field)
        forces = [field for field in finals if _key(field) in self.true]
        if self.solved.solution.degree:
            yield from self._redundant(forces) if forces else ()
        elif self.solved.problem.asks:
            yield from self._statics(forces)

    @cached_property
    def model(self) -> Model:
        return model_of(self.solved.solution, dict.fromkeys(self.solved.truss.symbols, 1.0))

    @cached_property
    def true(self) -> Floats:
        values = values_of(self.solved.truss, self.solved.solution)
        return {key: self.model.rough(value) for key, value in values.items()}

    def _share(self, field: Field) -> float:
        """The tolerance as a share of the key."""
        return band_of(field, self.tolerance) / abs(field.value.sample())

    def _misses(self, field: Field, error: float) -> bool:
        share = self._share(field)
        return exceeds(
            error, self.limits.rounding * (_USUAL if exceeds(_TIGHTEST, share) else share)
        )

    def _hardly_moves(self, field: Field, change: float) -> bool:
        return exceeds(self.limits.effect * self._share(field), abs(change))

    def _faint_forces(self) -> Iterator[Rule]:
        if not all(_one_term(force) for force in self.solved.solution.forces.values() if force):
            return
        least = self.limits.faintest * max(map(abs, self.true.values()))
        asked = (f for f in self.solved.fields.values() if f.kind in ("force", "reaction"))
        if any(
            field.value and exceeds(least, abs(self.model.rough(field.value))) for field in asked
        ):
            yield Rule.ROUNDING

    def _movement(self, field: Field) -> Iterator[Rule]:
        model, truss, cause = self.model, self.solved.truss, field.ask.cause
        unit = 1 if field.kind == "rotation" else truss.units.of("length").size / field.unit.size
        whole = model.rough(field.value) / unit
        released = model.carry(probe_of(truss, field.ask).loads)
        n = model.compatible(released, model.material.under("loads"))
        for virtual in (released, n) if model.redundants else (n,):
            if self._misses(field, by_hand.work_error(model, virtual, cause) / abs(whole)):
                yield Rule.ROUNDING
        # With the whole truss's n, locked-in forces do no work, so each sum is one effect's own.
        real, material = model.real_under(cause), model.material.under(cause)
        terms = {
            "loads": [n[force] * material.stretch(force, real[force]) for force in model.lengths],
            "temperature": [n[force] * x for force, x in material.heat.items()],
            "misfit": [n[force] * x for force, x in material.misfit.items()],
            "settlement": [-math.fsum(n[force] * x for force, x in material.settlement.items())],
        }
        sizes = math.fsum(abs(term) for own in terms.values() for term in own)
        if exceeds(sizes, self.limits.cancelling * abs(whole)):
            yield Rule.ROUNDING
        causes = self.solved.by_cause[cause].truss.causes
        if any(self._hardly_moves(field, math.fsum(terms[c]) / whole) for c in causes):
            yield Rule.EFFECT

    def _energy(self, field: Field) -> Iterator[Rule]:
        real, elastic = self.model.real, self.model.material.under("loads")
        error, whole = (
            by_hand.rounding_error(self.model, real, real, elastic),
            elastic.work(real, real),
        )
        if whole and self._misses(field, error / whole):
            yield Rule.ROUNDING

    def _camber(self, field: Field) -> Iterator[Rule]:
        model = self.model
        if model.redundants:
            return
        virtual = model.carry(probe_of(model.truss, field.ask).loads)
        lifts = [virtual[Force("member", name)] for name in field.ask.members]
        error = max(abs(math.fsum(map(kept, lifts)) / math.fsum(lifts) - 1) for kept in ROUNDERS)
        if field.ask.rise is None:
            sag = model.material.under("loads").work(virtual, model.real)
            error += by_hand.work_error(model, virtual, "loads") / abs(sag)
        if self._misses(field, error):
            yield Rule.ROUNDING

    def _statics(self, finals: Sequence[Field]) -> Iterator[Rule]:
        fields = self.solved.fields.values()
        cut = tuple(field.member for field in fields if field.ask.method == "sections")
        by_joints = any(f.ask.method != "sections" and f.kind != "reaction" for f in fields)
        way = route(self.skeleton, by_joints, cut)
        if way.stuck:
            yield Rule.METHOD
        for kept in ROUNDERS if finals else ():
            # Rounding at every joint is the worst that a student does, so it needs no margin.
            found = by_hand.statics_by_hand(way.steps, self.true, kept)
            yield from self._landed(finals, found, self.limits.rounding)

    def _redundant(self, finals: Sequence[Field]) -> Iterator[Rule]:
        for kept in ROUNDERS:
            yield from self._landed(finals, _by_key(by_hand.least_work_by_hand(self.model, kept)))
        for cause in self.solved.truss.causes:
            own = _by_key(self.model.real_under(cause))
            if all(self._hardly_moves(f, own[_key(f)] / self.true[_key(f)]) for f in finals):
                yield Rule.EFFECT

    def _landed(self, finals: Sequence[Field], found: Floats, scale: float = 1) -> Iterator[Rule]:
        for field in finals:
            key = _key(field)
            if key in found and self._misses(field, scale * abs(found[key] / self.true[key] - 1)):
                yield Rule.ROUNDING


def _one_term(value: Number) -> bool:
    return len(like_terms(value) or ()) == 1


def _by_key(forces: Forces) -> Floats:
    return {force.key: size for force, size in forces.items() if force.kind != "load"}


def _key(field: Field) -> str:
    return field.member if field.kind == "force" else f"{field.joint}:{field.axis}"
