"""The real forces and reactions with their working, by each of the methods that finds them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from autograder.mechanics.free_bodies.bodies import Assembly, Stage
from autograder.mechanics.free_bodies.order import by_joints, by_sections
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Truss
from autograder.working import results
from autograder.working.case import Values, real_case, values_of
from autograder.working.checks import equilibrium_check
from autograder.working.notation import words
from autograder.working.statics.stages import Statics
from autograder.working.steps import Section, Step, StepFigure
from autograder.working.virtual_work.movement import Movement

BY_DISPLACEMENTS = ("potential-energy", "stiffness")


@dataclass(frozen=True)
class Wanted:
    """What the working must find.

    The forces in `members` are answers, and those in `cut` are found by sections. Those in
    `needed`, or in `every_member`, are only steps. Unit loads that are `in_full` are worked out.
    `areas` asks for those of any sections.
    """

    members: tuple[str, ...] = ()
    cut: tuple[str, ...] = ()
    reactions: bool = False
    needed: tuple[str, ...] = ()
    every_member: bool = False
    areas: bool = False
    movements: tuple[Movement, ...] = ()
    in_full: tuple[tuple[object, ...], ...] = ()
    least_work: bool = False  # Its working is asked for, so no other method will do.
    by_stiffness: bool = False  # The forces are to come of the stiffness method's movements.

    def without(self, slack: Collection[str]) -> "Wanted":
        members, cut, needed = (
            tuple(name for name in names if name not in slack)
            for names in (self.members, self.cut, self.needed)
        )
        return replace(self, members=members, cut=cut, needed=needed)


def all_of(wants: Sequence[Wanted]) -> Wanted:
    return Wanted(
        _once(name for want in wants for name in want.members),
        _once(name for want in wants for name in want.cut),
        any(want.reactions for want in wants),
        _once(name for want in wants for name in want.needed),
        any(want.every_member for want in wants),
        any(want.areas for want in wants),
        tuple(movement for want in wants for movement in want.movements),
        tuple(probe for want in wants for probe in want.in_full),
        any(want.least_work for want in wants),
        any(want.by_stiffness for want in wants),
    )


@dataclass(frozen=True)
class RealForces:
    """The `values` found, the working, a `figure` once all are known, and a check on them."""

    values: Values
    sections: tuple[Section, ...] = ()
    figure: StepFigure | None = None
    checks: tuple[Step, ...] = ()


def by_statics(assembly: Assembly, solution: TrussSolution, wanted: Wanted) -> RealForces:
    truss = assembly.truss
    asked = [*wanted.members, *(assembly.reactions if wanted.reactions else ())]
    keys = list(truss.members if wanted.every_member else _once(wanted.members + wanted.needed))
    if wanted.reactions or (wanted.every_member and _supports_move(truss)):
        keys += assembly.reactions
    if not keys:
        return RealForces({})
    stages = by_sections(assembly, wanted.cut, keys) if wanted.cut else by_joints(assembly, keys)
    return _summed_up(Statics(real_case(truss), assembly, {}, asked), stages, solution, wanted)


def after_potential(
    assembly: Assembly, solution: TrussSolution, wanted: Wanted, known: Values
) -> RealForces:
    """The displacements gave the members' forces, and statics gives the reactions."""
    asked = assembly.reactions if wanted.reactions else ()
    statics = Statics(real_case(assembly.truss), assembly, dict(known), asked, set(known))
    needed = asked or _supports_move(assembly.truss)
    stages = by_joints(assembly, assembly.reactions, known=known) if needed else []
    return _summed_up(statics, stages, solution, wanted)


def after_least_work(
    assembly: Assembly, solution: TrussSolution, wanted: Wanted, known: Values
) -> RealForces:
    """Least work gave every force, and boxed the reactions."""
    statics = Statics(real_case(assembly.truss), assembly, dict(known), (), {*assembly.reactions})
    return _summed_up(statics, (), solution, wanted)


def _summed_up(
    statics: Statics, stages: Sequence[Stage], solution: TrussSolution, wanted: Wanted
) -> RealForces:
    """Work the stages, then give each result that is not boxed yet."""
    sections = list(statics.sections(stages))
    case, values, truss = statics.case, statics.values, statics.case.truss
    steps: list[Step] = []
    if wanted.reactions:
        left = [held for held in truss.restraints if held.name not in statics.boxed]
        steps += results.reaction_answers(case, values, left)
    members = [name for name in wanted.members if name not in statics.boxed]
    if members and len(wanted.members) > results.MOST_BOXES:
        members = list(wanted.members)
    steps += results.force_answers(case, values, members)
    if steps:
        sections.append(Section(words("forces-found"), tuple(steps)))
    figure = None
    if values.keys() >= truss.members.keys() and any(values.values()):
        figure = results.forces_figure(case, {**values_of(truss, solution), **values})
    checks = equilibrium_check(statics, stages, values)
    return RealForces(values, tuple(sections), figure, tuple(checks))


def _supports_move(truss: Truss) -> bool:
    """If so the reactions do work, and must be found."""
    return "settlement" in truss.causes or bool(truss.springs)


def _once(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))
