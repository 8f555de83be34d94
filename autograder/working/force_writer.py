"""The part of a solution's writer that works out the real forces, once for each cause."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from autograder.mechanics.analysis import Analysis
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solver.release import Release, release
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities.number import ZERO
from autograder.working.case import LoadCase, Values, real_case, values_of
from autograder.working.energy.least_work import LeastWork
from autograder.working.extensions import Extensions
from autograder.working.notation import alone, say, words
from autograder.working.real_forces import RealForces, Wanted, after_least_work, by_statics
from autograder.working.steps import Section, Step, StepFigure


@dataclass
class ForceWriter:
    """Adds working to `sections`, and says nothing twice. `truss` may be the analysis's in floats,
    and lacks its slack members.

    The closing section has the `force_checks`, then the other `checks`.
    """

    truss: Truss
    analysis: Analysis
    wanted: Wanted
    sections: list[Section] = field(default_factory=list)
    force_checks: list[Step] = field(default_factory=list)
    checks: list[Step] = field(default_factory=list)
    _forces: dict[Cause, Values] = field(default_factory=dict)
    _sampled: set[Cause] = field(default_factory=set)
    _released_shown: bool = False

    @property
    def determinate(self) -> bool:
        return not self.analysis.solution.degree

    @cached_property
    def assembly(self) -> Assembly:
        return Assembly(self.truss)

    @cached_property
    def released(self) -> Release:
        return self.analysis.release if self.analysis.truss is self.truss else release(self.truss)

    @cached_property
    def extensions(self) -> Extensions:
        return Extensions(self.truss, self.truss.units.displacement)

    def case_of(self, cause: Cause) -> Cause:
        """A cause that acts alone is the same case as "all"."""
        return "all" if set(self.truss.causes) <= {cause} else cause

    def forces_under(self, cause: Cause) -> Values:
        """The forces that are wanted. Their working is added the first time."""
        cause = "all" if self.determinate else self.case_of(cause)
        if cause not in self._forces and self.determinate:
            self.add_forces(by_statics(self.assembly, self.analysis.solution, self.wanted))
        elif cause not in self._forces:
            self._by_least_work(cause)
        return {**self._forces[cause], **dict.fromkeys(self.analysis.solution.slack, ZERO)}

    def add_forces(self, found: RealForces) -> None:
        self._forces["all"] = found.values
        self.sections += found.sections
        if found.figure:
            self.add_figure(found.figure)
        self.force_checks += found.checks

    def add_figure(self, figure: StepFigure) -> None:
        """It closes the latest section."""
        last = self.sections.pop()
        self.sections.append(replace(last, steps=(*last.steps, figure)))

    def unit_forces(self, case: LoadCase) -> tuple[list[Step], Values]:
        """The forces in the whole indeterminate truss under a unit load."""
        opening = self._release_steps()
        steps, values = self._least_work.solve(case, first=bool(opening))
        return [*opening, *steps], values

    def samples(self, extensions: Extensions, causes: Sequence[Cause]) -> list[Step]:
        """The first time that a kind of extension is tabled, show how one is worked out."""
        fresh, first = [cause for cause in causes if cause not in self._sampled], not self._sampled
        self._sampled.update(fresh)
        units, steps = self.truss.units, list(extensions.samples(fresh))
        # A formula is printed with no unit, and would be taken to be in those of its symbols.
        if first and fresh and self.truss.symbols and units.displacement != units.length:
            steps.insert(0, say("symbolic-units", force=units.force, moved=units.displacement))
        return steps

    def unless_shown(self, steps: Iterable[Step]) -> list[Step]:
        """These steps, or none if earlier sections have them all."""
        own = list(steps)
        shown = all(any(step in section.steps for section in self.sections) for step in own)
        return [] if shown else own

    @cached_property
    def _least_work(self) -> LeastWork:
        return LeastWork(self.released, self.extensions)

    def _release_steps(self) -> list[Step]:
        if self._released_shown:
            return []
        self._released_shown = True
        return [*self._least_work.opening(), *self.samples(self.extensions, ["loads"])]

    def _by_least_work(self, cause: Cause) -> None:
        method, case = self._least_work, real_case(self.truss.under(cause))
        opening = self._release_steps()
        samples = self.samples(self.extensions, case.truss.causes)
        if self.truss.linear:
            steps, values = method.solve(case, first=bool(opening))
        else:
            solved = values_of(self.truss, self.analysis.by_cause[cause])
            steps, values = method.solve_numerically(case, solved)
        title = words("least-work", alone=alone(cause))
        self.sections.append(Section(title, (*opening, *samples, *steps)))
        self._forces[cause] = values
        if cause == "all":
            if self.wanted.reactions:
                held = (say("superpose-reactions"), *method.reactions(case, values))
                self.sections.append(Section(words("reactions"), held))
            solution = self.analysis.solution
            self.add_forces(after_least_work(self.assembly, solution, self.wanted, values))
        if opening:
            self.force_checks += method.check(case, values)
