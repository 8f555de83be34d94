"""One force system, real or virtual, as a student answered it: which forces follow from which."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from autograder.grading.bodies import Bodies
from autograder.grading.given import Drift, Given, Link, drift_through
from autograder.grading.model import Force, Forces, Model
from autograder.grading.rows import Echelon, Row, combinations, isolating
from autograder.working.bodies import Part

# A step of the working: the force that it settles, and its equation. With none, it is assumed.
_Step = tuple[Force, Row[Force] | None]

_MOST_REDUNDANT_CHOICES = 8
_MOST_CUT_MEMBERS = 12
# Rounding that never shows on the sheet may move a force by this share.
_ROUNDED_STEPS = 0.002


@dataclass(frozen=True)
class System:
    """A force that is not in `given` was not asked, not answered or not readable."""

    model: Model
    true: Forces
    given: Mapping[Force, Given]

    @cached_property
    def bodies(self) -> Bodies:
        return Bodies(self.model, [force for force in self.true if force.kind == "load"])

    @cached_property
    def wrong(self) -> tuple[Force, ...]:
        return tuple(force for force, given in self.given.items() if given.wrong)

    @cached_property
    def hidden(self) -> frozenset[Force]:
        members = (force for force in self.true if force.kind == "member")
        return frozenset((*members, *self.bodies.reactions)).difference(self.given)

    @cached_property
    def values(self) -> Forces:
        """The student's where they gave one, and otherwise the true one."""
        return {**self.true, **{force: given.value for force, given in self.given.items()}}

    @cached_property
    def drifts(self) -> Mapping[Force, Drift]:
        return {force: given.drift for force, given in self.given.items()}

    @cached_property
    def order(self) -> Mapping[Force, int]:
        """Where each force comes in a solution worked from left to right."""
        return {force: i for i, (force, _) in enumerate(self._forward)}

    @cached_property
    def leading(self) -> frozenset[Force]:
        """The forces that a solution starts from: the redundants, or else the reactions."""
        if self.model.self_stresses:
            names = self.model.solved.release.redundants
            return frozenset(f for f in self.given if f"{f.name}:{f.axis}".rstrip(":") in names)
        return frozenset(self.bodies.reactions if self.reactions_first else ())

    def near_links(self) -> Iterator[Link]:
        """_Steps at one joint, or on the whole truss."""
        if len(self.wrong) > 1:
            yield from self._links_in([*self.bodies.pieces, self.bodies.assembly.whole])

    def far_links(self) -> Iterator[Link]:
        """_Steps by a section, through forces that were not asked, or from the redundants."""
        if len(self.wrong) < 2:
            return
        cut = self.wrong[:_MOST_CUT_MEMBERS]
        sections = dict.fromkeys(side for force in cut for side in self.bodies.sections(force))
        yield from self._links_in([*sections, self.bodies.span] if self.bodies.span else sections)
        for steps in self._workings:
            for force, drift in self._redone(steps, self.drifts)[1]:
                yield from self.given[force].link(drift)

    def completions(self) -> Iterator[Mapping[Force, Drift]]:
        """The student's forces, with the unseen ones true and then as they would have come out."""
        yield self.drifts
        if self.wrong and self.hidden:
            yield from (self._redone(steps, self.drifts)[0] for steps in self._workings)

    def balances_a_load(self) -> bool:
        """Whether these forces, right or wrong, are in equilibrium with some part of the loads."""
        if any(given.key and not given.wrong for given in self.given.values()):
            return True
        # With every answer at zero, what is still expected of a force is the loads' part in it.
        zeros = {force: Drift(-given.key) for force, given in self.given.items()}
        for (force, own), (_, bare) in zip(
            self._expected(self.drifts), self._expected(zeros), strict=True
        ):
            given = self.given[force]
            allowed = given.slack + own.slack + _ROUNDED_STEPS * abs(given.value)
            gap, by_loads = given.value - given.key - own.amount, given.key + bare.amount
            if abs(gap) < allowed < abs(by_loads) / 10:
                return True
        return False

    def _expected(self, drifts: Mapping[Force, Drift]) -> Iterator[tuple[Force, Drift]]:
        """What each equation, and each way of working, makes of an answer from the others."""
        for part in filter(
            None, (*self.bodies.pieces, self.bodies.assembly.whole, self.bodies.span)
        ):
            for row in self._combinations(part):
                for force in [force for force in row.terms if force in self.given][:1]:
                    yield force, drift_through(row, force, drifts)
        for steps in self._workings:
            yield from self._redone(steps, drifts)[1]

    def _links_in(self, parts: Iterable[Part]) -> Iterator[Link]:
        for part in parts:
            here = [force for force in self.wrong if self.bodies.acts_on(force, part)]
            for row in self._combinations(part) if len(here) > 1 else ():
                wrong = [force for force in here if force in row.terms]
                for force in wrong if len(wrong) > 1 else ():
                    given, expected = self.given[force], row.solve(force, self.values)
                    if given.is_nearer(expected):
                        yield from given.link(drift_through(row, force, self.drifts))

    def _combinations(self, part: Part) -> list[Row[Force]]:
        rows = self.bodies.rows(part)
        return combinations(rows, {f for row in rows for f in row.terms if f.kind != "load"})

    def _redone(
        self, steps: Sequence[_Step], answers: Mapping[Force, Drift]
    ) -> tuple[dict[Force, Drift], list[tuple[Force, Drift]]]:
        """Work through the steps as the student would have, using each answer once it is reached.

        Gives every force's drift, and the drift that was expected of each answer.
        """
        drifts, expected = dict(answers), []
        for force, row in steps:
            if row is not None and force in self.given:
                expected.append((force, drift_through(row, force, drifts)))
            elif row is not None:
                drifts[force] = drift_through(row, force, drifts)
        return drifts, expected

    @cached_property
    def _workings(self) -> list[list[_Step]]:
        found = []
        if any(force.kind == "member" for force in self.hidden):
            pieces = self.bodies.pieces
            inward = dict.fromkeys(
                p for pair in zip(pieces, pieces[::-1], strict=True) for p in pair
            )
            found += [self._forward, self._by_joints(pieces[::-1]), self._by_joints([*inward])]
        if self.model.self_stresses:
            ordered = sorted(self.wrong, key=lambda force: force not in self.leading)
            starts = range(min(len(ordered), _MOST_REDUNDANT_CHOICES))
            found += [self._by_redundants([*ordered[i:], *ordered[:i]]) for i in starts]
        return found

    @cached_property
    def _forward(self) -> list[_Step]:
        return self._by_joints(self.bodies.pieces)

    @property
    def reactions_first(self) -> bool:
        return len(self.model.truss.restraints) == 3 * (self.model.truss.dimensions - 1)

    def _by_joints(self, pieces: Sequence[Part]) -> list[_Step]:
        reactions = self.bodies.reactions
        steps: list[_Step] = [(force, None) for force in reactions if self.reactions_first]
        members = [force for force in self.true if force.kind == "member"]
        unknown = dict.fromkeys(members if steps else [*reactions, *members])
        while unknown:
            # Where joints are stuck, a student gets the next force some other way.
            step = self._next_step(pieces, unknown) or (next(iter(unknown)), None)
            del unknown[step[0]]
            steps.append(step)
        return steps

    def _next_step(self, pieces: Sequence[Part], unknown: Mapping[Force, None]) -> _Step | None:
        for part in pieces:
            rows = self.bodies.rows(part)
            open_in = [[force for force in row.terms if force in unknown] for row in rows]
            left = list(
                dict.fromkeys(force for forces in sorted(open_in, key=len) for force in forces)
            )
            if 0 < len(left) <= len(rows) and (row := isolating(rows, left[0], left)):
                return left[0], row
        return None

    def _by_redundants(self, preferred: Sequence[Force]) -> list[_Step]:
        """Take as redundants the first answers that can be; all other forces follow from those."""
        terms: dict[Force, dict[Force, float]] = {}
        amounts = [Force("redundant", str(i)) for i in range(len(self.model.self_stresses))]
        for amount, stress in zip(amounts, self.model.self_stresses, strict=True):
            for force, n in stress.items():
                terms.setdefault(force, {force: -1.0})[amount] = n
        echelon = Echelon(frozenset(amounts))
        ordered = dict.fromkeys(f for f in (*preferred, *self.given, *terms) if f in terms)
        return [(force, row) for force in ordered if (row := echelon.add(Row(terms[force])))]
