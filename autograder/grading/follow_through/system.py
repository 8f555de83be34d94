"""One force system, real or virtual, as a student answered it: which forces follow from which."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.grading.follow_through.bodies import Bodies, bodies_of
from autograder.grading.follow_through.given import Drift, Given, Link, drift_through
from autograder.grading.follow_through.workings import Working, by_joints, by_redundants
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import Echelon, Row, without
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.free_bodies.bodies import Part

_MOST_REDUNDANT_CHOICES = 8
_MOST_CUT_MEMBERS, _MOST_FAILING = 12, 4
# Rounding that never shows on the sheet may move a force by this share.
_ROUNDED_STEPS = 0.002


@quick_dataclass
class System:
    """A force that is not in `given` was not asked, not answered or not readable."""

    model: Model
    true: Forces
    given: Mapping[Force, Given]

    @cached_property
    def bodies(self) -> Bodies:
        return bodies_of(self.model, self.true)

    @cached_property
    def wrong(self) -> tuple[Force, ...]:
        return tuple(force for force, given in self.given.items() if given.wrong)

    @cached_property
    def hidden(self) -> frozenset[Force]:
        members = (force for force in self.true if force.kind == "member")
        return frozenset((*members, *self.bodies.reactions)).difference(self.given)

    @cached_property
    def hidden_members(self) -> frozenset[Force]:
        return frozenset(force for force in self.hidden if force.kind == "member")

    @cached_property
    def values(self) -> Forces:
        """The student's where they gave one, and otherwise the true one."""
        return {**self.true, **{force: given.value for force, given in self.given.items()}}

    @cached_property
    def drifts(self) -> Mapping[Force, Drift]:
        return {force: given.drift for force, given in self.given.items()}

    @property
    def order(self) -> Mapping[Force, int]:
        """Where each force comes in a solution worked from left to right."""
        return by_joints(self.bodies, 0, self.reactions_first).order

    @cached_property
    def leading(self) -> frozenset[Force]:
        """The forces that a solution starts from: the redundants, or else the reactions."""
        if self.model.self_stresses:
            return frozenset(f for f in self.given if f.key in self.model.redundants)
        return frozenset(self.bodies.reactions if self.reactions_first else ())

    def near_links(self) -> Iterator[Link]:
        """Steps at one joint, or on the whole truss."""
        if len(self.wrong) > 1:
            yield from self._links_in([*self.bodies.pieces, self.bodies.assembly.whole])

    def far_links(self) -> Iterator[Link]:
        """Steps by a section, through forces that were not asked, or from the redundants."""
        if len(self.wrong) < 2:
            return
        yield from self._links_in(self._sections)
        yield from self._links_past_corrections()
        for working in self._workings:
            for force, drift in self._redone(working, self.drifts)[1]:
                yield from self.given[force].link(drift)
        for drifts in self._lone_slips:
            for force in self.wrong:
                yield from self.given[force].link(drifts[force])

    def completions(self) -> Iterator[Mapping[Force, Drift]]:
        """The student's forces, with the unseen ones true and then as they would have come out."""
        yield self.drifts
        if self.wrong and self.hidden:
            yield from (self._redone(working, self.drifts)[0] for working in self._workings)
            yield from ({**drifts, **self.drifts} for drifts in self._lone_slips)
            if self._at_supports:
                yield {**self.drifts, **self._at_supports}
        yield from ({**self.drifts, force: drift} for force, _, drift in self._corrections)

    @cached_property
    def _at_supports(self) -> dict[Force, Drift]:
        """Each unseen reaction that does work, as the student's own forces at its joint give it."""
        material, found = self.model.material, {}
        for force in self.hidden.intersection((*material.settlement, *material.flexibility)):
            rows = (row for part in self.bodies.holding(force) for row in self.bodies.rows(part))
            for row in rows if force.kind == "reaction" else ():
                if self.hidden.intersection(row.terms) == {force}:
                    found[force] = drift_through(row, force, self.drifts)
        return found

    def suggested(self, force: Force) -> Iterator[Drift]:
        """What the wrong answers make of this force, by each equation that has it."""
        for part in [*self.bodies.holding(force), self.bodies.assembly.whole]:
            for row in self._rows_with_wrong(part):
                if force in row.terms and (drift := drift_through(row, force, self.drifts)).sources:
                    yield drift
        if self.wrong and (self.hidden or self.model.self_stresses):
            reaching = [moved for moved in self._spreads if force in moved]
            for other in self.wrong[:_MOST_FAILING]:
                for moved in reaching:
                    yield self.drifts[other].times(moved[force] / moved[other])

    def _rows_with_wrong(self, part: Part) -> list[Row[Force]]:
        """This part's equations that have a wrong answer, and no member that is not shown."""
        if part not in self._with_wrong:
            unseen = self.hidden_members
            here = set(self.bodies.acting(self.wrong, part))
            rows = self.equations(part) if here else ()
            self._with_wrong[part] = [
                r for r in rows if unseen.isdisjoint(r.terms) and not here.isdisjoint(r.terms)
            ]
        return self._with_wrong[part]

    @cached_property
    def _with_wrong(self) -> dict[Part, list[Row[Force]]]:
        return {}

    @cached_property
    def _spreads(self) -> list[Forces]:
        """The proportions in which any one slip moves the forces, if it reaches every wrong one."""
        every = (w.spread(slip) for w in self._workings for slip in w.up_to_first_of(self.wrong))
        return [moved for moved in every if all(force in moved for force in self.wrong)]

    @cached_property
    def _corrections(self) -> list[tuple[Force, Part, Drift]]:
        """Each right answer that would balance a failing joint if it had some other value.

        The student may have put it right without working again what came of it.
        """
        found = []
        ends = (part for force in self.wrong for part in self.bodies.holding(force))
        for part in dict.fromkeys(ends) if len(self.wrong) > 1 else ():
            rows = without(self.bodies.rows(part), sorted(self.hidden))
            acting = dict.fromkeys(f for row in rows for f in row.terms if f in self.given)
            for force in (force for force in acting if force not in self.wrong):
                row = max(rows, key=lambda row: abs(row.terms.get(force, 0.0)))
                drift = drift_through(row, force, self.drifts)
                if drift.sources and not self.given[force].fits(drift):
                    values = {**self.values, force: self.true[force] + drift.amount}
                    if all(_holds(row, values) for row in rows):
                        found.append((force, part, drift))
        # Where many joints fail, one of so many values would fit anything.
        return found if len({part for _, part, _ in found}) <= _MOST_FAILING else []

    def _links_past_corrections(self) -> Iterator[Link]:
        for force, found_at, drift in self._corrections:
            drifts = {**self.drifts, force: drift}
            for part in (part for part in self.bodies.holding(force) if part != found_at):
                for row in (row for row in self.equations(part) if force in row.terms):
                    for target in (other for other in self.wrong if other in row.terms):
                        yield from self.given[target].link(drift_through(row, target, drifts))

    @cached_property
    def fixes_redundants(self) -> bool:
        """Whether the answers that are right leave no redundant open."""
        stresses = self.model.self_stresses
        echelon = Echelon(range(len(stresses)))
        right = (force for force, given in self.given.items() if not given.wrong)
        shares = ({i: n.get(force, 0.0) for i, n in enumerate(stresses)} for force in right)
        return sum(map(echelon.is_new, shares)) == len(stresses)

    def balances_loads(self, slips: int) -> bool:
        """Whether these forces, right or wrong, are in equilibrium with some part of the loads.

        Among so many equations one may hold by chance, so a set with several slips needs two.
        """
        parts = [*self.bodies.pieces, self.bodies.assembly.whole]
        if slips < 2:
            return any(self._balanced([*parts, *self._sections])) or bool(self._lone_slips)
        sizes = (f"{abs(size):.2e}" for size in self._balanced(parts))
        first = next(sizes, None)
        return any(size != first for size in sizes)

    def _balanced(self, parts: Sequence[Part]) -> Iterator[float]:
        """The loads' share in each answer that is right, and in each equation that holds."""
        yield from (given.key for given in self.given.values() if given.key and not given.wrong)
        # With every answer at zero, what is still expected of a force is the loads' part in it.
        zeros = {force: Drift(-given.key) for force, given in self.given.items()}
        for (force, own), (_, bare) in zip(
            self._expected(parts, self.drifts), self._expected(parts, zeros), strict=True
        ):
            given = self.given[force]
            allowed = given.slack + own.slack + _ROUNDED_STEPS * abs(given.value)
            gap, by_loads = given.value - given.key - own.amount, given.key + bare.amount
            if abs(gap) < allowed < abs(by_loads) / 10:
                yield by_loads

    def _expected(
        self, parts: Sequence[Part], drifts: Mapping[Force, Drift]
    ) -> Iterator[tuple[Force, Drift]]:
        """What each equation, and each way of working, makes of an answer from the others."""
        for part in parts:
            for row in self.equations(part):
                for force in [force for force in row.terms if force in self.given][:1]:
                    yield force, drift_through(row, force, drifts)
        for working in self._workings:
            yield from self._redone(working, drifts)[1]

    @cached_property
    def _sections(self) -> list[Part]:
        cut = self.wrong[:_MOST_CUT_MEMBERS]
        sides = dict.fromkeys(side for force in cut for side in self.bodies.sections(force))
        return [*sides, self.bodies.span] if self.bodies.span else [*sides]

    def _links_in(self, parts: Iterable[Part]) -> Iterator[Link]:
        values = self.values
        for part in parts:
            here = self.bodies.acting(self.wrong, part)
            for row in self.equations(part) if len(here) > 1 else ():
                wrong = [force for force in here if force in row.terms]
                if len(wrong) < 2:
                    continue
                left_over = sum([c * values[force] for force, c in row.terms.items()])
                for force in wrong:
                    given = self.given[force]
                    if given.is_nearer(given.value - left_over / row.terms[force]):
                        yield from given.link(drift_through(row, force, self.drifts))

    def cuts(self, force: Force) -> list[Part]:
        """The sections through this member, where some forces are unseen or sections were asked."""
        unseen = bool(self.hidden_members)
        by_sections = unseen or self.given[force].field.ask.method == "sections"
        return self.bodies.sections(force) if by_sections else []

    def equations(self, part: Part) -> Sequence[Row[Force]]:
        return self.bodies.equations(part)

    def _redone(
        self, working: Working, answers: Mapping[Force, Drift]
    ) -> tuple[dict[Force, Drift], list[tuple[Force, Drift]]]:
        """Work through the steps as the student would have, using each answer once it is reached.

        Gives every force's drift, and the drift that was expected of each answer.
        """
        drifts, expected = dict(answers), []
        for force, row in working.steps:
            if row is not None and force in self.given:
                expected.append((force, drift_through(row, force, drifts)))
            elif row is not None:
                drifts[force] = drift_through(row, force, drifts)
        return drifts, expected

    @cached_property
    def _lone_slips(self) -> list[dict[Force, Drift]]:
        """Each way that one slip, in a force that is not shown, accounts for every answer."""
        found: list[dict[Force, Drift]] = []
        for working in self._workings if self.wrong else ():
            slips = [force for force in working.up_to_first_of(self.wrong) if force in self.hidden]
            for moved in map(working.spread, slips):
                # The last force has a spare equation, so it may be right though the others are not.
                last = working.steps[-1][0]
                if last in self.given and last not in self.wrong:
                    moved = {force: x for force, x in moved.items() if force != last}
                found += filter(None, [self._sized(moved)])
        return found

    def _sized(self, moved: Forces) -> dict[Force, Drift] | None:
        """These proportions, sized by the first wrong answer, if they then fit every answer."""
        if not all(force in moved for force in self.wrong):
            return None
        first = next(force for force in moved if force in self.wrong)
        drift, size = self.drifts[first], moved[first]
        answered = (force for force in moved if force in self.given)
        if all(self.given[force].fits(drift.times(moved[force] / size)) for force in answered):
            return {force: drift.times(x / size) for force, x in moved.items()}
        return None

    @cached_property
    def _workings(self) -> list[Working]:
        found: list[Working] = []
        # A reaction that is not shown matters only where it does work.
        moving = {*self.model.material.settlement, *self.model.material.flexibility}
        if any(force.kind == "member" or force in moving for force in self.hidden):
            found += (by_joints(self.bodies, order, self.reactions_first) for order in range(3))
        if stresses := self.model.self_stresses:
            wrong = sorted(self.wrong, key=lambda force: force not in self.leading)
            for i in range(min(len(wrong), _MOST_REDUNDANT_CHOICES)):
                found.append(by_redundants(stresses, [*wrong[i:], *wrong[:i], *self.given]))
        return found

    @property
    def reactions_first(self) -> bool:
        return len(self.model.truss.restraints) == 3 * (self.model.truss.dimensions - 1)


def _holds(row: Row[Force], values: Forces) -> bool:
    terms = [c * values[force] for force, c in row.terms.items()]
    return abs(sum(terms)) <= 3 * _ROUNDED_STEPS * sum(map(abs, terms))
