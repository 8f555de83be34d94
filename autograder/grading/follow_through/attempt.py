"""One student's answers to one problem, in floats, sorted into the systems that they belong to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from autograder.asks.ask import Field
from autograder.asks.rework import Rework
from autograder.grading.follow_through.given import Drift, Given, Link, force_of
from autograder.grading.follow_through.system import System
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.problems.answers import Solved

_Drifts = Mapping[Force, Drift]

# Three-figure N, n and products move a sum by up to about this share of its terms' sizes.
_ROUNDED_TERMS = 0.004


@dataclass(frozen=True)
class Attempt:
    """`given` is by full id, and holds every answer that could be read."""

    solved: Solved
    model: Model
    given: Mapping[str, Given]
    _true_sums: dict[str, Rework] = field(default_factory=dict, compare=False)

    @cached_property
    def real(self) -> System:
        own = {force_of(g.field): g for g in self.given.values() if g.field.real_force}
        return System(self.model, self.model.real, own)

    @cached_property
    def virtual(self) -> Mapping[str, System]:
        """By ask id, for each ask with virtual forces that were answered."""
        grouped: dict[str, dict[Force, Given]] = {}
        for given in self.given.values():
            if given.field.virtual:
                grouped.setdefault(given.field.ask.id, {})[force_of(given.field)] = given
        return {
            id: System(self.model, self.true_sum(self.solved.fields[id]).virtual, own)
            for id, own in grouped.items()
        }

    @cached_property
    def results(self) -> tuple[Given, ...]:
        return tuple(given for given in self.given.values() if not given.field.force)

    @cached_property
    def systems(self) -> tuple[System, ...]:
        """Those that have a wrong answer."""
        wrong = [given.field for given in self.given.values() if given.wrong]
        real = [self.real] if any(field.real_force for field in wrong) else []
        virtual = self.virtual.values() if any(field.virtual for field in wrong) else ()
        return (*real, *(system for system in virtual if system.wrong))

    def system_of(self, field: Field) -> System | None:
        if field.virtual:
            return self.virtual[field.ask.id]
        return self.real if field.force else None

    def true_sum(self, field: Field) -> Rework:
        if field.id not in self._true_sums:
            self._true_sums[field.id] = field.ask.rework(field, self.model)
        return self._true_sums[field.id]

    def own_sum(self, field: Field) -> Rework:
        """With the student's N and n, where they gave them."""
        real = self.real.drifts if self._uses_real(field) else {}
        return self._drifted(field, real, next(self._virtual_drifts(field), {}))

    def sum_links(self) -> Iterator[Link]:
        """Results that follow from the student's own N and n."""
        for result in (given for given in self.results if given.wrong and self.systems):
            field = result.field
            reals: list[_Drifts] = [
                {},
                *(self.real.completions() if self._uses_real(field) else ()),
            ]
            for real in reals:
                for virtual in ({}, *self._virtual_drifts(field), *self._other_releases(field)):
                    yield from self._sum_link(result, real, virtual)

    def _sum_link(self, result: Given, real: _Drifts, virtual: _Drifts) -> Iterator[Link]:
        moved = [(f, d, False) for f, d in real.items() if d.sources]
        moved += [(f, d, True) for f, d in virtual.items() if d.sources]
        if moved:
            own = self._drifted(result.field, real, virtual)
            sources = (id for f, drift, n in moved if own.uses(f, n) for id in drift.sources)
            slack = _ROUNDED_TERMS * sum(map(abs, own.terms.values()))
            yield from result.link(Drift(own.value - result.key, slack, frozenset(sources)))

    def _drifted(self, field: Field, real: _Drifts, virtual: _Drifts) -> Rework:
        true = self.true_sum(field)
        return replace(true, real=_moved(true.real, real), virtual=_moved(true.virtual, virtual))

    def _uses_real(self, field: Field) -> bool:
        return self.model.shows(self.true_sum(field).cause)

    def _virtual_drifts(self, field: Field) -> Iterator[_Drifts]:
        """From the ask's own n, then from any ask with the same unit load or its opposite."""
        if not (true := self.true_sum(field)).on_released_truss:
            return
        loads = {force: size for force, size in true.virtual.items() if force.kind == "load"}
        for _, system in sorted(self.virtual.items(), key=lambda item: item[0] != field.id):
            theirs = {force: system.true[force] for force in system.bodies.loads}
            for sign in (1, -1):
                if theirs == {force: sign * size for force, size in loads.items()}:
                    for drifts in system.completions():
                        yield {force: drift.times(sign) for force, drift in drifts.items()}

    def _other_releases(self, field: Field) -> Iterator[_Drifts]:
        """With one redundant, the n of each released truss that the student might have chosen."""
        stresses = self.model.self_stresses
        if len(stresses) == 1 and self.true_sum(field).on_released_truss:
            [stress], virtual = stresses, self.true_sum(field).virtual
            for amount in sorted({virtual[force] / n for force, n in stress.items()} - {0.0}):
                yield {force: Drift(-amount * n) for force, n in stress.items()}


def _moved(true: Forces, drifts: _Drifts) -> Forces:
    return {**true, **{force: true[force] + drift.amount for force, drift in drifts.items()}}
