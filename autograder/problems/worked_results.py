"""A problem's asks in the terms of the working, and its results where no working is shown."""

from collections.abc import Iterator
from contextlib import suppress

from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.truss import Truss
from autograder.problems.answers import Field, Solved, probe_of
from autograder.problems.problem import Ask
from autograder.quantities.budget import limited_algebra
from autograder.quantities.formula import Name
from autograder.quantities.number import TooIntricateError
from autograder.working import results
from autograder.working.case import real_case, values_of
from autograder.working.checks import equilibrium_check
from autograder.working.energy.energies import ENERGY_NAMES
from autograder.working.notation import alone, say, words
from autograder.working.real_forces import Wanted
from autograder.working.statics.determinacy import determinacy
from autograder.working.statics.equations import EquationWriter
from autograder.working.steps import Say, Section, Step
from autograder.working.virtual_work.movement import Movement


def wanted_by(solved: Solved) -> Wanted:
    asks = solved.problem.asks
    if not asks:
        return Wanted(tuple(solved.truss.members), (), reactions=True)
    forces = [ask for ask in asks if ask.find == "forces"]
    members = dict.fromkeys(name for ask in forces for name in ask.members)
    cut = dict.fromkeys(name for ask in forces if ask.method == "sections" for name in ask.members)
    return Wanted(tuple(members), tuple(cut), any(ask.find == "reactions" for ask in asks))


def movement_of(truss: Truss, ask: Ask) -> Movement:
    """For camber, this is the sag of its joint under the loads."""
    probe = probe_of(truss, ask)
    if ask.find == "separation":
        return Movement("separation", ask.joints, probe, "", ask.cause, ask.method)
    if ask.find == "rotation":
        return Movement("rotation", (ask.member,), probe, "", ask.cause, ask.method)
    if ask.find == "camber":
        return Movement("deflection", (ask.joint,), probe, ask.heading, "loads")
    return Movement("deflection", (ask.joint,), probe, ask.heading, ask.cause, ask.method)


def results_only(solved: Solved, reason: Say) -> tuple[Section, ...]:
    truss, solution, wanted = solved.truss, solved.solution, wanted_by(solved)
    case, values, assembly = real_case(truss), values_of(truss, solution), Assembly(truss)
    steps: list[Step] = [reason]
    steps += results.reaction_answers(case, values, truss.restraints) if wanted.reactions else []
    steps += results.force_answers(case, values, wanted.members)
    steps += results.displacement_table(solution) if not solved.problem.asks else []
    steps += [step for field in solved.fields.values() for step in _stated(solved, field)]
    sections = [determinacy(assembly, solution), Section(words("results"), tuple(steps))]
    with suppress(TooIntricateError), limited_algebra():
        if check := equilibrium_check(EquationWriter(case, assembly), (), values, solution):
            sections.append(Section(words("check"), tuple(check)))
    return tuple(sections)


def _stated(solved: Solved, field: Field) -> Iterator[Step]:
    truss, ask, unit = solved.truss, field.ask, field.unit.name
    if field.kind == "energy":
        yield say("energy-is", kind=words(f"{ask.kind}-energy"))
        yield results.answer((ENERGY_NAMES[ask.kind],), field.value, unit)
    elif field.kind == "camber":
        yield say("camber-is", joint=ask.joint, members=ask.members)
        yield results.answer((Name("e"),), field.value, unit, results.SENSES["camber"])
    elif field.kind in ("deflection", "separation", "rotation"):
        movement = movement_of(truss, ask)
        if ask.working:
            yield from movement.unit_table(truss, solved.virtual(ask).forces)
        yield say("movement-is", movement=movement.described, alone=alone(ask.cause))
        yield movement.answer(truss, (), field.value)
