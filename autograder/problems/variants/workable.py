"""The rules about working a variant by hand: method, rounding, and what each effect adds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from autograder.asks.ask import Field
from autograder.mechanics.floats import by_hand
from autograder.mechanics.floats.by_hand import ROUNDERS, Floats
from autograder.mechanics.floats.model import Model, model_of
from autograder.mechanics.floats.statics import Forces
from autograder.problems.answers import Solved
from autograder.problems.variants.rules import Limits, Rule, exceeds
from autograder.problems.variants.skeleton import Skeleton, route
from autograder.problems.variants.targets import band_of, final_fields
from autograder.quantities.number import Number, like_terms
from autograder.quantities.tolerance import Tolerance
from autograder.working.case import values_of

# Nobody expects three figures to meet a tolerance tighter than this, so it counts as 1%.
_TIGHTEST, _USUAL = 0.005, 0.01
# Nobody works a larger truss by hand, and the search for an order would be slow.
_MOST_MEMBERS = 60


def working_faults(
    solved: Solved, skeleton: Skeleton, tolerance: Tolerance, limits: Limits
) -> Iterator[Rule]:
    finals = final_fields(solved)
    # A zero among the answers for each member or support is there to be spotted.
    if any(not field.value for field in finals if not (field.member or field.joint)):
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
            yield from self._summed(field)
        forces = [field for field in finals if self.true.get(self._key(field))]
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

    def _key(self, field: Field) -> str:
        """The force that this answer is, or that it comes straight from, as a stress does."""
        found = field.ask.rework(field, self.model).as_force()
        return found[0].key if found else ""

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
        asked = (self._key(f) for f in self.solved.fields.values() if not f.virtual and not f.words)
        if any(self.true.get(key) and exceeds(least, abs(self.true[key])) for key in asked):
            yield Rule.ROUNDING

    def _summed(self, field: Field) -> Iterator[Rule]:
        if hand := field.ask.rework(field, self.model).by_hand():
            if self._misses(field, hand.error) or exceeds(hand.sizes, self.limits.cancelling):
                yield Rule.ROUNDING
            if any(self._hardly_moves(field, effect) for effect in hand.effects):
                yield Rule.EFFECT
            if hand.margin < 1 and self._hardly_moves(field, hand.margin):
                yield Rule.GOVERNS
            if hand.fails:
                yield Rule.FAILS

    def _statics(self, finals: Sequence[Field]) -> Iterator[Rule]:
        fields = [field for field in self.solved.fields.values() if not field.words]
        cut = tuple(field.member for field in fields if field.ask.method == "sections")
        cut = tuple(name for name in cut if name not in self.solved.solution.slack)
        by_joints = any(
            f.ask.method not in ("sections", "stiffness") and not f.joint for f in fields
        )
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
            if all(
                self._hardly_moves(f, own[self._key(f)] / self.true[self._key(f)]) for f in finals
            ):
                yield Rule.EFFECT

    def _landed(self, finals: Sequence[Field], found: Floats, scale: float = 1) -> Iterator[Rule]:
        for field in finals:
            key = self._key(field)
            if key in found and self._misses(field, scale * abs(found[key] / self.true[key] - 1)):
                yield Rule.ROUNDING


def _one_term(value: Number) -> bool:
    return len(like_terms(value) or ()) == 1


def _by_key(forces: Forces) -> Floats:
    return {force.key: size for force, size in forces.items() if force.kind != "load"}
