"""The unit load and its table, which also serves Castigliano's and Crotti–Engesser's theorems.

All three sum a member's extension times its force under a unit load, which is also ∂N/∂P.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solver.release import Release
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities import display
from autograder.quantities.formula import Brackets, Formula, Name, Product, Ratio
from autograder.quantities.number import ONE, ZERO
from autograder.wording import Phrase
from autograder.working.case import Values, values_of
from autograder.working.checks import equilibrium_check
from autograder.working.extensions import ExtensionCause, Extensions, N, Share, added_up
from autograder.working.notation import (
    alone,
    amount,
    derivative,
    equation,
    proportion,
    reached,
    say,
    scaled,
    shown,
    summed,
    words,
)
from autograder.working.statics.stages import Statics
from autograder.working.steps import Line, Step, StepColumn, StepFigure
from autograder.working.tables import is_empty
from autograder.working.views import Arrow, Forces
from autograder.working.virtual_work.movement import Movement
from autograder.working.virtual_work.theorems import Variable
from autograder.working.virtual_work.unit_statics import UnitStatics, unit_statics


class UnitSystem(NamedTuple):
    """The forces under a unit load, any working for them, and a way to write a check on them."""

    values: Values
    steps: list[Step]
    check: Callable[[], list[Step]]


def unit_system(released: Release, movement: Movement, *, in_full: bool) -> UnitSystem:
    """Stated in a figure, or also worked joint by joint."""
    truss = released.equilibrium.truss
    values = values_of(truss, released.carry(movement.probe.loads))
    case, absent = movement.case(truss), released.redundants
    keys = [*truss.members, *(held.name for held in truss.restraints if held.settlement)]
    keys = [key for key in (*keys, *truss.springs) if key not in absent]
    unworked = UnitStatics((), (), dict.fromkeys(absent, ZERO))
    stages, steps, worked = unit_statics(case, tuple(keys), absent) if in_full else unworked
    values |= worked

    def check() -> list[Step]:
        statics = Statics(case, Assembly(case.truss), dict(worked))
        found = equilibrium_check(statics, stages, values)
        return [say("check-unit", movement=movement.described), *found] if found else []

    return UnitSystem(values, list(steps), check)


def couple_steps(truss: Truss, movement: Movement) -> list[Step]:
    """The size of the two forces that make a unit couple."""
    if movement.kind != "rotation":
        return []
    member, unit = movement.subject[0], truss.units.length
    force = vectors.size(next(iter(movement.probe.loads.values())))
    length, one = Name("L", member), shown(ONE)
    put_in = Ratio(one, amount(1 / force, unit))
    size = equation(Ratio(one, length), put_in, *reached(force, movement.force_unit(truss))[-1:])
    return [say("couple-forces", member=member, length=length), Line(size)]


def unit_figure(released: Release, movement: Movement, virtual: Values) -> StepFigure:
    case = movement.case(released.equilibrium.truss)
    loads = movement.probe.loads.items()
    pushes = [Arrow(j, load, amount(vectors.size(load), case.unit)) for j, load in loads]
    wanted = case.truss.dimensions == 2 or "settlement" in released.equilibrium.truss.causes
    wanted = wanted or bool(case.truss.springs)
    arrows = (*pushes, *(case.reaction_arrows(virtual) if wanted else ()))
    view = Forces(case.truss, case.system(virtual), arrows, released.redundants)
    return StepFigure(view, words("unit-figure", kind=movement.kind))


@dataclass(frozen=True)
class WorkTable:
    """The table of one unit load. With a `variable`, n is written as a derivative."""

    extensions: Extensions
    movement: Movement
    virtual: Values
    variable: Variable | None = None

    @property
    def factor(self) -> Formula:
        return derivative(N, self.variable.name) if self.variable else Name("n")

    def steps(
        self, forces: Values | None, causes: Sequence[Cause]
    ) -> tuple[list[Step], list[Share]]:
        """The table for these causes, with `forces` if there are any; and the sum for each."""
        extensions, truss = self.extensions, self.extensions.truss
        unit = self.movement.unit(truss)
        n = extensions.rows.column(self.factor, self.virtual, self.movement.force_unit(truss))
        groups: list[list[StepColumn]] = []
        shares: list[Share] = []
        for source in self._sources(forces, causes):
            column, share = extensions.work(source, self.factor, self.virtual, unit)
            groups.append([*source.data, *([] if groups else [n]), column])
            shares.append(share)
        steps: list[Step] = [*extensions.rows.tables(groups, self._caption(), [n])]
        if groups and all(is_empty(group[-1].cells) for group in groups):
            steps = [say("no-products", factor=self.factor)]
        reaction = derivative(Name("R"), self.variable.name) if self.variable else Name("r")
        if forces is not None and any(self.virtual[key] for key in truss.springs):
            heading = Product((Brackets(reaction) if self.variable else reaction, Name("R")))
            line, share = extensions.spring_work(heading, self.virtual, forces, unit)
            steps += [extensions.spring_supports(), line]
            shares.append(share)
        if "settlement" in causes:
            line, share = extensions.support_work(reaction, self.virtual, unit)
            steps += [say("settlement", reaction=reaction, moves=extensions.settlements()), line]
            shares.append(share)
        return steps, shares

    def _caption(self) -> Phrase:
        return words("work-table", movement=self.movement.described)

    def _sources(self, forces: Values | None, causes: Sequence[Cause]) -> Iterator[ExtensionCause]:
        if forces is not None:
            source = self.extensions.elastic(forces)
            yield self._in_variable(source, forces, self.variable) if self.variable else source
        for source in self.extensions.free(causes):
            if forces is None and source.cause == "temperature":
                yield replace(source, data=(*self.extensions.heating_data, *source.data))
            else:
                yield source

    def _in_variable(
        self, source: ExtensionCause, forces: Values, variable: Variable
    ) -> ExtensionCause:
        """Each force as a function of the variable load, before its value at the true load."""
        if variable.size.symbols and variable.name == shown(variable.size):
            return source
        cells, write = [], proportion if self.extensions.truss.symbols else display.decimal
        for name in self.extensions.rows.names:
            n = self.virtual[name]
            rest = forces[name] - n * variable.size
            terms = [write(rest)] if rest else []
            if n:
                terms.append(scaled(write(n), variable.name))
            cells.append(summed(terms))
        [force] = [column for column in source.data if column.heading == N]
        unit = self.extensions.truss.units.force if force.unit else ""
        function = StepColumn(words("force-in", load=variable.name), unit, tuple(cells))
        data = list(source.data)
        data.insert(data.index(force), function)
        return replace(source, data=tuple(data))


def total_movement(truss: Truss, movement: Movement, shares: Sequence[Share]) -> list[Step]:
    """The boxed sum of these shares, after a word on which cause it is for."""
    sides, value = added_up(shares)
    steps: list[Step] = []
    if len(truss.causes) > 1 or movement.cause not in ("all", *truss.causes):
        steps.append(say("due-to", alone=alone(movement.cause), acts=bool(shares)))
    return [*steps, movement.answer(truss, sides if shares else (), value)]
