"""The writer of a worked solution. One unit load serves all the movements that it measures."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from autograder.mechanics.stiffness import StiffnessSystem
from autograder.mechanics.truss import Cause
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.working.case import real_case
from autograder.working.energy.potential import MOST_FREEDOMS, Potential
from autograder.working.extensions import Share, added_up
from autograder.working.force_writer import ForceWriter
from autograder.working.notation import alone, amount, say, words
from autograder.working.preparation import preparation
from autograder.working.real_forces import BY_DISPLACEMENTS, after_potential
from autograder.working.statics.counters import slack_section
from autograder.working.statics.determinacy import determinacy
from autograder.working.steps import BoxedResult, Line, Section, Step, StepFigure
from autograder.working.stiffness.matrices import assembly_steps
from autograder.working.stiffness.solution import DirectStiffness
from autograder.working.views import Deflected
from autograder.working.virtual_work.camber import camber_steps
from autograder.working.virtual_work.movement import Movement
from autograder.working.virtual_work.theorems import THEOREMS, Variable, theorem_steps, variable_for
from autograder.working.virtual_work.unit_load import (
    UnitSystem,
    WorkTable,
    couple_steps,
    total_movement,
    unit_figure,
    unit_system,
)

# The methods that find the joints' displacements first, and the forces from those.


@dataclass
class SolutionWriter(ForceWriter):
    _virtual: dict[tuple[object, ...], UnitSystem] = field(default_factory=dict)
    _found: dict[tuple[object, ...], Number] = field(default_factory=dict)
    _stated: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        """Every solution opens with the count, the forces and any movements found directly."""
        stretched = bool(self.wanted.movements or self.wanted.every_member) or not self.determinate
        self.sections += preparation(self.analysis.truss, areas=stretched or self.wanted.areas)
        self.sections += slack_section(self.analysis, self.wanted.members)
        self.sections.append(determinacy(self.assembly, self.analysis.solution))
        self.wanted = self.wanted.without(self.analysis.solution.slack)
        wanted, direct = self.wanted, self._direct
        groups: dict[tuple[str, Cause], list[Movement]] = (
            {("stiffness", "all"): []} if wanted.by_stiffness else {}
        )
        for move in direct:
            groups.setdefault((move.method, self.case_of(move.cause)), []).append(move)
        loaded = any(m.cause in ("all", "loads") for m in wanted.movements if m not in direct)
        if loaded and "loads" in self.truss.causes:
            self.wanted = replace(wanted, every_member=True)
        # In an indeterminate truss the displacements give the forces, and least work is not needed.
        given = not wanted.least_work and any(cause == "all" for _, cause in groups)
        # Statics cannot share a rigid body's load among more supports than it has equations.
        if wanted.reactions and self.truss.rigid and self.truss.springs:
            given = False
        by_statics = self.determinate and not wanted.by_stiffness
        if by_statics or (not given and (wanted.members or wanted.reactions)):
            self.forces_under("all")
        for (method, cause), group in groups.items():
            self._by_displacements(method == "stiffness", cause, group)

    def find_movements(self) -> None:
        """Those that are wanted and not found yet, then a figure for the first that is not zero."""
        moves, solutions = self.wanted.movements, self.analysis.by_cause
        rest = [move for move in moves if move not in self._direct]
        for group in _grouped(rest, lambda move: (move.same_probe, move.method)):
            steps = self._virtual_work(group)
            title = words("movement", movement=group[0].described, method=group[0].method)
            self.sections.append(Section(title, tuple(steps)))
        moving = next((move for move in moves if move.probe.measure(solutions[move.cause])), None)
        if moving:
            cause = "all" if self.truss.causes == (moving.cause,) else moving.cause
            caption = words("deflected-figure", alone=alone(cause))
            self.add_figure(StepFigure(Deflected(solutions[moving.cause]), caption))

    def unit_check(self) -> list[Step]:
        """A check on the first unit load's forces, for a solution that finds no real ones."""
        return next((system.check() for system in self._virtual.values()), [])

    @cached_property
    def _direct(self) -> list[Movement]:
        asked = [move for move in self.wanted.movements if move.method in BY_DISPLACEMENTS]
        return [m for m in asked if m.method == "stiffness" or not Potential(self.truss).obstacle]

    def assemble(self) -> None:
        """The stiffness matrix, unless it is there already."""
        title = words("stiffness-matrix")
        if all(section.title != title for section in self.sections):
            self.sections.append(Section(title, tuple(assembly_steps(StiffnessSystem(self.truss)))))

    def _by_displacements(self, by_matrix: bool, cause: Cause, group: Sequence[Movement]) -> None:
        """Movements with one method and one cause."""
        with_forces, truss = cause == "all" and "all" not in self._forces, self.truss.under(cause)
        method = DirectStiffness(truss) if by_matrix else Potential(truss)
        if by_matrix:
            self.assemble()
        steps = method.steps()
        for movement in group:
            steps += [
                say("movement-is", movement=movement.described, alone=""),
                method.movement(movement),
            ]
        if with_forces or by_matrix:
            steps += method.force_steps(self.wanted.members if with_forces else ())
        title = words("stiffness-method" if by_matrix else "potential", alone=alone(cause))
        self.sections.append(Section(title, tuple(steps)))
        if with_forces:
            solution = self.analysis.solution
            self.add_forces(after_potential(self.assembly, solution, self.wanted, method.forces))
        for movement in group:
            if (
                movement.same_probe in self.wanted.in_full
                and movement.same_probe not in self._virtual
            ):
                opening = say("unit-load", **movement.placed)
                steps = [opening, *self._unit_steps(movement)]
                title = words("unit-forces", movement=movement.described)
                self.sections.append(Section(title, tuple(steps)))

    def camber(self, sag: Movement, members: Sequence[str], rise: Number | None) -> None:
        """`sag` is the joint's drop under the loads; with no `rise`, that is to be cancelled."""
        truss, joint, steps = self.truss, sag.subject[0], list[Step]()
        key = (sag.same_probe, self.case_of("loads"))
        if rise is None and key not in self._found:
            steps += [say("camber-sag", joint=joint), *map(_unboxed, self._virtual_work([sag]))]
        lift = self._found[key] if rise is None else truss.units.as_displacement(rise)
        size = amount(lift, truss.units.displacement)
        steps.append(say("camber-aim", joint=joint, rise=size, cancels=rise is None))
        if self.determinate:
            if sag.same_probe not in self._virtual:
                steps += [say("unit-load", **sag.placed), *self._unit_steps(sag)]
            virtual = self._virtual[sag.same_probe].values
        else:
            working, virtual = self.unit_forces(sag.case(truss))
            steps += [say("camber-whole", joint=joint, base=Name("n", "0")), *working]
        last = camber_steps(truss, joint, members, virtual, lift)
        self.sections.append(Section(words("camber", joint=joint), (*steps, *last)))

    def _virtual_work(self, group: Sequence[Movement]) -> list[Step]:
        first, determinate = group[0], self.determinate
        variable = None
        if first.method in THEOREMS:
            loaded = any("loads" in self._causes(movement) for movement in group)
            variable = variable_for(self.truss, first, loaded and determinate)
        steps = [*self._opening(first, variable), *self._unit_steps(first)]
        table = WorkTable(
            first.extensions(self.truss), first, self._virtual[first.same_probe].values, variable
        )
        for batch in [group] if determinate else [[movement] for movement in group]:
            acting = [c for c in self.truss.causes if any(c in self._causes(m) for m in batch)]
            strained = "loads" in acting if determinate else bool(acting)
            forces = self.forces_under(batch[0].cause) if strained else None
            tabled: list[Cause] = [*acting, "loads"] if strained else acting
            steps += self.samples(table.extensions, tabled)
            tables, shares = table.steps(forces, acting)
            steps += tables
            for movement in batch:
                own = [s for s in shares if not determinate or s.cause in self._causes(movement)]
                steps += self._total(movement, own)
        return steps

    def _total(self, movement: Movement, shares: Sequence[Share]) -> list[Step]:
        self._found[movement.same_probe, self.case_of(movement.cause)] = added_up(shares)[1]
        return total_movement(self.truss, movement, shares)

    def _causes(self, movement: Movement) -> list[Cause]:
        return [cause for cause in self.truss.causes if movement.cause in ("all", cause)]

    def _opening(self, movement: Movement, variable: Variable | None) -> list[Step]:
        steps: list[Step] = []
        if movement.method == "potential-energy":
            obstacle = Potential(self.truss).obstacle
            steps.append(say("no-potential", obstacle=obstacle, most=MOST_FREEDOMS))
        if variable is None:
            steps += [] if self._virtual else [say("unit-load-rule", n=Name("n"))]
            steps.append(say("unit-load", **movement.placed))
        else:
            again = movement.method in self._stated
            steps += theorem_steps(self.extensions, movement, variable, again=again)
            self._stated.add(movement.method)
        if slack := self.analysis.solution.slack:
            steps.append(say("still-slack", members=slack))
        if not self.determinate:
            released = [*map(real_case(self.truss).name, self.released.redundants)]
            steps.append(say("held-constant" if variable else "on-released", released=released))
        return steps

    def _unit_steps(self, movement: Movement) -> list[Step]:
        key, released = movement.same_probe, self.released
        if key in self._virtual:
            return [say("unit-as-before")]
        system = unit_system(released, movement, in_full=key in self.wanted.in_full)
        self._virtual[key] = system
        return [
            *couple_steps(self.truss, movement),
            say("unit-statics" if system.steps else "unit-in-figure"),
            unit_figure(released, movement, system.values),
            *system.steps,
        ]


def _grouped(
    moves: Iterable[Movement], key: Callable[[Movement], Hashable]
) -> list[list[Movement]]:
    groups: dict[Hashable, list[Movement]] = {}
    for move in moves:
        groups.setdefault(key(move), []).append(move)
    return list(groups.values())


def _unboxed(step: Step) -> Step:
    return Line(step.equation, step.lead, step.words) if isinstance(step, BoxedResult) else step
