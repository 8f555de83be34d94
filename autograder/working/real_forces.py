"""The real forces and reactions, each found once, by the method that suits the truss."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from autograder.mechanics.free_bodies.bodies import Assembly, Stage
from autograder.mechanics.free_bodies.order import by_joints, by_sections
from autograder.mechanics.release import Release, release
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Cause, Truss
from autograder.working import results
from autograder.working.case import LoadCase, Values, real_case, values_of
from autograder.working.checks import equilibrium_check
from autograder.working.energy.least_work import LeastWork
from autograder.working.energy.potential import Potential
from autograder.working.extensions import Extensions
from autograder.working.notation import alone, say, words
from autograder.working.statics.stages import Statics
from autograder.working.steps import Section, Step


@dataclass(frozen=True)
class Wanted:
    """The `members` asked for, those of them to be `cut`, and whether `reactions` are asked."""

    members: tuple[str, ...] = ()
    cut: tuple[str, ...] = ()
    reactions: bool = False


@dataclass
class RealForces:
    """Adds its working to `sections`, and what can check that working to `checks`."""

    truss: Truss
    solutions: Mapping[Cause, TrussSolution]
    wanted: Wanted
    sections: list[Section] = field(default_factory=list)
    checks: list[Step] = field(default_factory=list)
    _found: dict[Cause, Values] = field(default_factory=dict)
    _sampled: set[Cause] = field(default_factory=set)
    _released_shown: bool = False

    @property
    def determinate(self) -> bool:
        return not self.solutions["all"].degree

    @cached_property
    def assembly(self) -> Assembly:
        return Assembly(self.truss)

    @cached_property
    def released(self) -> Release:
        solution = self.solutions["all"]
        return (solution.release if solution.truss is self.truss else None) or release(self.truss)

    @cached_property
    def extensions(self) -> Extensions:
        return Extensions(self.truss, self.truss.units.displacement)

    def whole(self, cause: Cause) -> Cause:
        """A cause that acts alone is the same case as "all"."""
        return "all" if set(self.truss.causes) <= {cause} else cause

    def under(self, cause: Cause) -> Values:
        """Every member's force under this cause. If determinate, call `by_statics` first."""
        cause = "all" if self.determinate else self.whole(cause)
        if cause not in self._found:
            self._by_least_work(cause)
        return self._found[cause]

    def by_statics(self, *, every_member: bool) -> None:
        assembly, wanted = self.assembly, self.wanted
        asked = [*wanted.members, *(assembly.reactions if wanted.reactions else ())]
        keys = list(self.truss.members) if every_member else list(wanted.members)
        if wanted.reactions or (every_member and "settlement" in self.truss.causes):
            keys += assembly.reactions
        if not keys:
            return
        cut = wanted.cut
        stages = by_sections(assembly, cut, keys) if cut else by_joints(assembly, keys)
        statics = Statics(real_case(self.truss), assembly, {}, asked)
        self.sections += statics.sections(stages)
        self._sum_up(statics, stages)

    def by_potential(self, potential: Potential) -> list[Step]:
        """Recover the forces from the displacements; `reactions_after_potential` does the rest."""
        self._found["all"] = potential.forces
        return list(potential.force_steps(self.wanted.members))

    def reactions_after_potential(self) -> None:
        assembly, known = self.assembly, self._found["all"]
        asked = assembly.reactions if self.wanted.reactions else ()
        statics = Statics(real_case(self.truss), assembly, dict(known), asked, set(known))
        settling = asked or "settlement" in self.truss.causes
        stages = by_joints(assembly, assembly.reactions, known=known) if settling else []
        self.sections += statics.sections(stages)
        self._sum_up(statics, stages)

    def unit_forces(self, case: LoadCase) -> tuple[list[Step], Values]:
        """The forces in the whole indeterminate truss under a unit load."""
        opening = self._opening()
        steps, values = self._least_work.solve(case, first=bool(opening))
        return [*opening, *steps], values

    def samples(self, extensions: Extensions, causes: Sequence[Cause]) -> list[Step]:
        """The first time that a kind of extension is tabled, show how one is worked out."""
        fresh = [cause for cause in causes if cause not in self._sampled]
        self._sampled.update(fresh)
        return list(extensions.samples(fresh))

    @cached_property
    def _least_work(self) -> LeastWork:
        return LeastWork(self.released, self.extensions)

    def _opening(self) -> list[Step]:
        if self._released_shown:
            return []
        self._released_shown = True
        return [*self._least_work.opening(), *self.samples(self.extensions, ["loads"])]

    def _by_least_work(self, cause: Cause) -> None:
        method, case = self._least_work, real_case(self.truss.under(cause))
        opening = self._opening()
        samples = self.samples(self.extensions, case.truss.causes)
        if self.truss.linear:
            steps, values = method.solve(case, first=bool(opening))
        else:
            solved = values_of(self.truss, self.solutions[cause])
            steps, values = method.solve_numerically(case, solved)
        title = words("least-work", alone=alone(cause))
        self.sections.append(Section(title, (*opening, *samples, *steps)))
        self._found[cause] = values
        if cause == "all":
            if self.wanted.reactions:
                held = (say("superpose-reactions"), *method.reactions(case, values))
                self.sections.append(Section(words("reactions"), held))
            self._sum_up(
                Statics(case, self.assembly, dict(values), (), {*self.assembly.reactions}), ()
            )
        if opening:
            self.checks += method.check(case, values)

    def _sum_up(self, statics: Statics, stages: Sequence[Stage]) -> None:
        """Give each result that is not boxed yet, and draw the forces if all are known."""
        case, values = statics.case, statics.values
        self._found["all"] = values
        steps: list[Step] = []
        if self.wanted.reactions:
            left = [held for held in self.truss.restraints if held.name not in statics.boxed]
            steps += results.reaction_answers(case, values, left)
        members = [name for name in self.wanted.members if name not in statics.boxed]
        if members and len(self.wanted.members) > results.MOST_BOXES:
            members = list(self.wanted.members)
        steps += results.force_answers(case, values, members)
        if steps:
            self.sections.append(Section(words("forces-found"), tuple(steps)))
        solution = self.solutions["all"]
        if values.keys() >= self.truss.members.keys() and any(values.values()):
            figure = results.forces_figure(case, {**values_of(self.truss, solution), **values})
            last = self.sections.pop()
            self.sections.append(replace(last, steps=(*last.steps, figure)))
        self.checks += equilibrium_check(statics, stages, values, solution)
