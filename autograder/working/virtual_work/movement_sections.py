"""The sections that find movements, sharing one unit load among all that it measures."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from autograder.mechanics.truss import Cause, Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.working.case import Values, real_case
from autograder.working.energy.potential import MOST_FREEDOMS, Potential
from autograder.working.extensions import Share, added_up
from autograder.working.notation import alone, amount, say, words
from autograder.working.real_forces import RealForces
from autograder.working.steps import BoxedResult, Line, Section, Step
from autograder.working.virtual_work.camber import camber_check, camber_steps
from autograder.working.virtual_work.movement import Movement
from autograder.working.virtual_work.theorems import THEOREMS, Variable, theorem_steps, variable_for
from autograder.working.virtual_work.unit_load import (
    WorkTable,
    total_movement,
    unit_figure,
    unit_system,
)


@dataclass
class Movements:
    """Adds to the sections of `forces`. Unit loads that are asked for `in_full` are worked out."""

    forces: RealForces
    in_full: Collection[tuple[object, ...]]
    camber_checks: list[Step] = field(default_factory=list)
    _virtual: dict[tuple[object, ...], Values] = field(default_factory=dict)
    _found: dict[tuple[object, ...], Number] = field(default_factory=dict)
    _stated: set[str] = field(default_factory=set)

    @property
    def truss(self) -> Truss:
        return self.forces.truss

    def by_virtual_work(self, group: Sequence[Movement]) -> None:
        """Movements with one probe and one method."""
        steps = self._virtual_work(group)
        title = words("movement", movement=group[0].described, method=group[0].method)
        self.forces.sections.append(Section(title, tuple(steps)))

    def by_potential(self, group: Sequence[Movement], *, with_forces: bool) -> None:
        """Movements with one cause. `with_forces` also recovers the member forces."""
        cause = self.forces.whole(group[0].cause)
        potential = Potential(self.truss.under(cause))
        steps = potential.steps()
        for movement in group:
            steps += [
                say("movement-is", movement=movement.described, alone=""),
                potential.movement(movement),
            ]
        steps += self.forces.by_potential(potential) if with_forces else []
        self.forces.sections.append(Section(words("potential", alone=alone(cause)), tuple(steps)))
        if with_forces:
            self.forces.reactions_after_potential()
        for movement in group:
            if movement.same_probe in self.in_full and movement.same_probe not in self._virtual:
                opening = say("unit-load", **movement.placed)
                steps = [opening, *self._unit_steps(movement)]
                title = words("unit-forces", movement=movement.described)
                self.forces.sections.append(Section(title, tuple(steps)))

    def camber(self, sag: Movement, members: Sequence[str], rise: Number | None) -> None:
        """`sag` is the joint's drop under the loads; with no `rise`, that is to be cancelled."""
        truss, joint, steps = self.truss, sag.subject[0], list[Step]()
        key = (sag.same_probe, self.forces.whole("loads"))
        if rise is None and key not in self._found:
            steps += [say("camber-sag", joint=joint), *map(_unboxed, self._virtual_work([sag]))]
        lift = self._found[key] if rise is None else truss.units.as_displacement(rise)
        size = amount(lift, truss.units.displacement)
        steps.append(say("camber-aim", joint=joint, rise=size, cancels=rise is None))
        if self.forces.determinate:
            if sag.same_probe not in self._virtual:
                steps += [say("unit-load", **sag.placed), *self._unit_steps(sag)]
            virtual = self._virtual[sag.same_probe]
        else:
            working, virtual = self.forces.unit_forces(sag.case(truss))
            steps += [say("camber-whole", joint=joint, base=Name("n", "0")), *working]
        last, extra = camber_steps(truss, joint, members, virtual, lift)
        self.forces.sections.append(Section(words("camber", joint=joint), (*steps, *last)))
        self.camber_checks += camber_check(truss, sag, members, extra, loaded=rise is None)

    def _virtual_work(self, group: Sequence[Movement]) -> list[Step]:
        first, determinate = group[0], self.forces.determinate
        variable = None
        if first.method in THEOREMS:
            loaded = any("loads" in self._causes(movement) for movement in group)
            variable = variable_for(self.truss, first, loaded and determinate)
        steps = [*self._opening(first, variable), *self._unit_steps(first)]
        table = WorkTable(
            first.extensions(self.truss), first, self._virtual[first.same_probe], variable
        )
        for batch in [group] if determinate else [[movement] for movement in group]:
            acting = [c for c in self.truss.causes if any(c in self._causes(m) for m in batch)]
            strained = "loads" in acting if determinate else bool(acting)
            forces = self.forces.under(batch[0].cause) if strained else None
            tabled: list[Cause] = [*acting, "loads"] if strained else acting
            steps += self.forces.samples(table.extensions, tabled)
            tables, shares = table.steps(forces, acting)
            steps += tables
            for movement in batch:
                own = [s for s in shares if not determinate or s.cause in self._causes(movement)]
                steps += self._total(movement, own)
        return steps

    def _total(self, movement: Movement, shares: Sequence[Share]) -> list[Step]:
        self._found[movement.same_probe, self.forces.whole(movement.cause)] = added_up(shares)[1]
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
            steps += theorem_steps(self.forces.extensions, movement, variable, again=again)
            self._stated.add(movement.method)
        if not self.forces.determinate:
            released = [*map(real_case(self.truss).name, self.forces.released.redundants)]
            steps.append(say("held-constant" if variable else "on-released", released=released))
        return steps

    def _unit_steps(self, movement: Movement) -> list[Step]:
        key, released = movement.same_probe, self.forces.released
        if key in self._virtual:
            return [say("unit-as-before")]
        steps, self._virtual[key] = unit_system(released, movement, in_full=key in self.in_full)
        figure = unit_figure(released, movement, self._virtual[key])
        return [say("unit-statics" if steps else "unit-in-figure"), figure, *steps]


def _unboxed(step: Step) -> Step:
    return Line(step.equation, step.lead, step.words) if isinstance(step, BoxedResult) else step
