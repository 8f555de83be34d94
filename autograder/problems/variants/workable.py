"""The rules about working a variant by hand: method, rounding, and what each effect adds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from autograder.problems.answers import Field, Solved
from autograder.problems.variants import by_hand
from autograder.problems.variants.by_hand import ROUNDERS, Bar, Floats, Rounder, floats_of, size_of
from autograder.problems.variants.rules import Limits, Rule, exceeds
from autograder.problems.variants.skeleton import Skeleton, route
from autograder.problems.variants.targets import band_of, final_fields
from autograder.quantities.number import Number, like_terms
from autograder.quantities.tolerance import Tolerance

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
    def true(self) -> Floats:
        return floats_of(self.solved.truss, self.solved.solution)

    @cached_property
    def bars(self) -> dict[str, Bar]:
        return by_hand.bars_of(self.solved.solution)

    @cached_property
    def unit_redundants(self) -> list[Floats]:
        release = self.solved.release
        return [floats_of(self.solved.truss, release.unit_redundant(r)) for r in release.redundants]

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
        if any(field.value and exceeds(least, abs(size_of(field.value))) for field in asked):
            yield Rule.ROUNDING

    def _movement(self, field: Field) -> Iterator[Rule]:
        solved, truss = self.solved, self.solved.truss
        solution = solved.by_cause[field.ask.cause]
        bars = self.bars if solution is solved.solution else by_hand.bars_of(solution)
        unit = 1 if field.kind == "rotation" else truss.units.of("length").size / field.unit.size
        whole = size_of(field.value) / unit
        systems: list[Floats] = [floats_of(truss, solved.virtual(field.ask))]
        if solution.degree:
            flexibility = self._flexibility(float)
            systems.append(by_hand.least_work(systems[0], self.unit_redundants, flexibility, {}))
        for virtual in systems:
            if self._misses(field, by_hand.work_error(bars, virtual, self._scales()) / abs(whole)):
                yield Rule.ROUNDING
        # With the whole truss's n, locked-in forces do no work, so each sum is one effect's own.
        terms = {
            cause: [systems[-1][name] * getattr(bar, part) for name, bar in bars.items()]
            for cause, part in (("loads", "stretch"), ("temperature", "heat"), ("misfit", "misfit"))
        }
        terms["settlement"] = [whole - math.fsum(t for own in terms.values() for t in own)]
        sizes = math.fsum(abs(term) for own in terms.values() for term in own)
        if exceeds(sizes, self.limits.cancelling * abs(whole)):
            yield Rule.ROUNDING
        if any(
            self._hardly_moves(field, math.fsum(terms[c]) / whole) for c in solution.truss.causes
        ):
            yield Rule.EFFECT

    def _energy(self, field: Field) -> Iterator[Rule]:
        bars = {name: bar.elastic() for name, bar in self.bars.items()}
        whole = math.fsum(bar.force * bar.stretch for bar in bars.values())
        if whole and self._misses(
            field, by_hand.work_error(bars, self.true, self._scales()) / whole
        ):
            yield Rule.ROUNDING

    def _camber(self, field: Field) -> Iterator[Rule]:
        if self.solved.solution.degree:
            return
        virtual = floats_of(self.solved.truss, self.solved.virtual(field.ask))
        lifts = [virtual[name] for name in field.ask.members]
        error = max(abs(math.fsum(map(kept, lifts)) / math.fsum(lifts) - 1) for kept in ROUNDERS)
        if field.ask.rise is None:
            bars = {name: bar.elastic() for name, bar in self.bars.items()}
            sag = math.fsum(virtual[name] * bar.stretch for name, bar in bars.items())
            error += by_hand.work_error(bars, virtual, self._scales()) / abs(sag)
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
        truss, units = self.solved.truss, self.unit_redundants
        released = floats_of(truss, self.solved.release.carry(truss.loads))
        for kept in ROUNDERS:
            gaps = self._gaps(truss.causes, kept)
            found = by_hand.least_work(released, units, self._flexibility(kept), gaps, kept)
            yield from self._landed(finals, found)
        for cause in truss.causes:
            start = released if cause == "loads" else dict.fromkeys(released, 0.0)
            own = by_hand.least_work(start, units, self._flexibility(float), self._gaps([cause]))
            if all(self._hardly_moves(f, own[_key(f)] / self.true[_key(f)]) for f in finals):
                yield Rule.EFFECT

    def _landed(self, finals: Sequence[Field], found: Floats, scale: float = 1) -> Iterator[Rule]:
        for field in finals:
            key = _key(field)
            if key in found and self._misses(field, scale * abs(found[key] / self.true[key] - 1)):
                yield Rule.ROUNDING

    def _scales(self) -> tuple[float, ...]:
        return (1, 12) if self.solved.truss.units.length == "ft" else (1,)

    def _flexibility(self, kept: Rounder) -> dict[str, float]:
        return {
            name: size_of(own) * (kept(bar.length) / bar.length if bar.has_area else 1)
            for name, bar in self.bars.items()
            if (own := self.solved.truss.flexibility(name)) is not None
        }

    def _gaps(self, causes: Sequence[str], kept: Rounder = float) -> dict[str, float]:
        gaps = {
            name: (bar.heat * kept(bar.length) / bar.length if "temperature" in causes else 0)
            + (bar.misfit if "misfit" in causes else 0)
            for name, bar in self.bars.items()
        }
        settled = self.solved.truss.restraints if "settlement" in causes else ()
        return gaps | {restraint.name: -size_of(restraint.settlement) for restraint in settled}


def _one_term(value: Number) -> bool:
    return len(like_terms(value) or ()) == 1


def _key(field: Field) -> str:
    """A force's name among `floats_of`."""
    return field.member if field.kind == "force" else f"{field.joint}:{field.axis}"
