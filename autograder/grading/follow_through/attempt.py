"""One student's answers to one problem, in floats, sorted into the systems that they belong to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field, replace

from autograder.asks.ask import Field, OwnAnswer
from autograder.asks.rework import Rework
from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.grading.follow_through.given import Drift, Given, Link, force_of
from autograder.grading.follow_through.reactions import WrongReaction, wrong_reactions
from autograder.grading.follow_through.system import System
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.problems.answers import Solved
from autograder.quantities.units import Unit

_Drifts = Mapping[Force, Drift]

# Three-figure N, n and products move a sum by up to about this share of its terms' sizes.
_ROUNDED_TERMS = 0.004


@quick_dataclass
class Attempt:
    """`given` is by full id, and holds every answer that could be read."""

    solved: Solved
    model: Model
    given: Mapping[str, Given]
    _true_sums: dict[str, Rework] = field(default_factory=dict, compare=False)

    @cached_property
    def real(self) -> System:
        """A stress, say, stands for its member's force where that force was not answered."""
        own = {force_of(g.field): g for g in self.given.values() if g.field.real_force}
        for given in self.results:
            if (found := self.true_sum(given.field).as_force()) and found[0] not in own:
                force, slope = found
                own[force] = given.as_force(force, self.model.real[force], slope)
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
    def largest_keys(self) -> Mapping[str, float]:
        """For each answer, the size of the largest key that has its unit."""
        by_unit: dict[Unit, list[Given]] = {}
        for given in self.given.values():
            by_unit.setdefault(given.field.unit, []).append(given)
        found: dict[str, float] = {}
        for alike in by_unit.values():
            found |= dict.fromkeys([g.id for g in alike], max(abs(g.key) for g in alike))
        return found

    @cached_property
    def systems(self) -> tuple[System, ...]:
        """Those that have a wrong answer."""
        wrong = [given.field for given in self.given.values() if given.wrong]
        real = [self.real] if self.real.wrong else []
        virtual = self.virtual.values() if any(field.virtual for field in wrong) else ()
        return (*real, *(system for system in virtual if system.wrong))

    @cached_property
    def wrong_reactions(self) -> list[list[WrongReaction]]:
        """For each of `systems`, the unasked reactions that its forces seem to come from."""
        return list(map(wrong_reactions, self.systems))

    def all_within(self, factor: float, sign: int = 1) -> bool:
        """Whether every answer whose key is not zero is within this factor of `sign` times it."""
        ratios = (sign * given.value / given.key for given in self.given.values() if given.key)
        return all(1 / factor < ratio < factor for ratio in ratios)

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
        if field.id not in self._own_sums:
            forces = self.real.given.items() if self._uses_real(field) else ()
            real = {f: self.real.drifts[f] for f, given in forces if given.field.id != field.id}
            virtual = next(self._virtual_drifts(field), {})
            self._own_sums[field.id] = self._drifted(field, real, virtual)
        return self._own_sums[field.id]

    @cached_property
    def _own_sums(self) -> dict[str, Rework]:
        return {}

    def sum_links(self) -> Iterator[Link]:
        """Results that follow from the student's own N and n, or from their earlier results."""
        # The final forces of an indeterminate truss come after its gaps and flexibilities.
        slipped = any(given.wrong and given.field.step for given in self.results)
        later = self.given.values() if slipped else self.results
        for result in (given for given in later if given.wrong and not given.field.virtual):
            yield from self._following_link(result)
        for result in (given for given in self.results if given.wrong and self.systems):
            field = result.field
            reals: list[_Drifts] = [
                {},
                *(self.real.completions() if self._uses_real(field) else ()),
            ]
            virtuals = [{}, *self._virtual_drifts(field), *self._other_releases(field)]
            for real in reals:
                for virtual in virtuals:
                    yield from self._sum_link(result, real, virtual)

    def _following_link(self, result: Given) -> Iterator[Link]:
        field, start = result.field, self.own_sum(result.field)
        wrong = {
            id: OwnAnswer(given.field, given.at)
            for id, given in self.given.items()
            if given.wrong and given.at and given is not result
        }

        def value(ids: Iterable[str]) -> float:
            return field.ask.following(field, start, [wrong[id] for id in ids]).value

        if (own := field.ask.following(field, start, [*wrong.values()])) is start:
            return
        # Two equal limits matter only together, and a limit that is hidden by another only alone.
        used = {
            id
            for id in wrong
            if value([id]) != start.value or value(wrong.keys() - {id}) != own.value
        }
        used.update(g.id for f, g in self.real.given.items() if g.wrong and own.uses(f, False))
        yield from result.link(Drift(own.value - result.key, 0.0, frozenset(used - {result.id})))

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
        return not field.step and self.model.shows(self.true_sum(field).cause)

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
                        yield drifts if sign > 0 else {f: d.times(-1) for f, d in drifts.items()}

    def _other_releases(self, field: Field) -> Iterator[_Drifts]:
        """With one redundant, the n of each released truss that the student might have chosen."""
        stresses = self.model.self_stresses
        if len(stresses) == 1 and self.true_sum(field).on_released_truss:
            [stress], virtual = stresses, self.true_sum(field).virtual
            for amount in sorted({virtual[force] / n for force, n in stress.items()} - {0.0}):
                yield {force: Drift(-amount * n) for force, n in stress.items()}


def _moved(true: Forces, drifts: _Drifts) -> Forces:
    return {**true, **{f: true[f] + drift.amount for f, drift in drifts.items() if drift.amount}}
