"""Closing checks: equations that the working did not use, and which must therefore hold."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Assembly, Balance, Stage
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Cause
from autograder.quantities.formula import Formula, Name, Product
from autograder.quantities.number import ONE
from autograder.working.case import Values, values_of
from autograder.working.notation import (
    Linear,
    alone,
    amount,
    equation,
    proportion,
    reached,
    say,
    shown,
    times,
    value_of,
    written,
)
from autograder.working.statics.equations import EquationWriter
from autograder.working.steps import Line, Step
from autograder.working.virtual_work.movement import Movement


def equilibrium_check(
    equations: EquationWriter, stages: Sequence[Stage], found: Values, solution: TrussSolution
) -> list[Step]:
    """An equation that was not used: of forces found, or else with some from the full solve."""
    assembly, case = equations.assembly, equations.case
    used = {(b.part, b.axis.name) for s in stages for move in s.moves for b in move.balances}
    everything = {**values_of(case.truss, solution), **found}
    members = [key for key in found if key in case.truss.members]
    subject = members or list(found)
    for known, subjects in ((found, subject), (everything, subject), (everything, everything)):
        tested = {key for key in subjects if known[key]}
        options = (
            b for b in _options(assembly, stages, found) if (b.part, b.axis.name) not in used
        )
        if balance := _sternest(assembly, options, known, tested):
            keys = [t.key for t in equations.terms(balance, known) if t.key and t.key not in found]
            extra = [equation(case.name(key), amount(known[key], case.unit)) for key in keys]
            return [*_introduced(equations, balance, known, extra), equations.check(balance, known)]
    return []


def movement_check(movement: Movement, solution: TrussSolution, cause: Cause) -> list[Step]:
    """The same movement, read from the joint displacements."""
    truss = solution.truss
    turning = movement.kind == "rotation"
    scale = ONE if turning else truss.units.as_displacement(ONE)
    unit = truss.units.length if turning else truss.units.displacement
    weights: Linear = {
        Name("δ", joint + axis): part
        for joint, load in movement.probe.loads.items()
        for axis, part in zip(truss.axes, load, strict=True)
        if part
    }
    moves = {
        Name("δ", joint + axis): part * scale
        for joint in movement.probe.loads
        for axis, part in zip(truss.axes, solution.displacements[joint], strict=True)
    }
    given = [equation(x, *reached(u, unit)[-1:]) for x, u in moves.items() if x in weights]
    value = reached(value_of(weights, moves), movement.unit(truss))
    put_in = [] if [*weights.values()] in ([1], [-1]) else [written(weights, moves)]
    return [
        say(
            "check-movement",
            moves=given if put_in else [],
            alone=alone(cause),
            movement=movement.described,
        ),
        Line(equation(movement.name, written(weights), *put_in, *value)),
    ]


def work_check(solution: TrussSolution) -> list[Step]:
    """A single load on linear members does work ½Pδ, and all of it is stored."""
    truss, units = solution.truss, solution.truss.units
    loads = [(joint, load) for joint, load in truss.loads.items() if any(load)]
    if truss.causes != ("loads",) or not truss.linear or len(loads) != 1:
        return []
    [(joint, load)] = loads
    size = vectors.size(load)
    moved = units.as_displacement(vectors.dot(solution.displacements[joint], load) / size)
    half = proportion(ONE / 2)
    formula = Product((half, Name("F", joint), Name("δ")))
    work = reached(size * moved / 2, units.of("energy").name)
    return [
        say(
            "check-work", joint=joint, moved=equation(Name("δ"), amount(moved, units.displacement))
        ),
        Line(equation(Name("U"), formula, times(half, shown(size), shown(moved)), *work)),
    ]


def _options(assembly: Assembly, stages: Sequence[Stage], found: Values) -> Iterator[Balance]:
    """The other side of a cut; each joint, the last reached first; then the larger free bodies."""
    truss = assembly.truss
    for stage in reversed(stages):
        if (stage.kind, stage.rule) == ("cut", "section"):
            yield Balance(assembly.whole - stage.part, stage.moves[-1].balances[0].axis)
    latest = [pull.piece for key in reversed(list(found)) for pull in assembly.forces[key]]
    for piece in dict.fromkeys([*latest, *assembly.pieces]):
        part = frozenset([piece])
        yield from (Balance(part, axis) for axis in assembly.basic_axes(part))
    clear = assembly.whole.difference(assembly.piece_of[joint] for joint in truss.supports)
    for joint in (*reversed(list(truss.supports)), *truss.loads):
        for axis in assembly.moment_axes[joint]:
            yield from (Balance(part, axis) for part in (assembly.whole, clear) if part)


def _sternest(
    assembly: Assembly, options: Iterable[Balance], known: Values, tested: Collection[str]
) -> Balance | None:
    """An equation of known forces that a slip in those `tested` would upset.

    One force against one load proves little, so look on for one that ties several together.
    """
    first = None
    for balance in options:
        held = [k for k, pull in assembly.acting(balance.part).items() if balance.axis.share(pull)]
        count = sum(key in tested for key in held)
        if count and all(key in known for key in held):
            if len(balance.part) > 1:
                return first or balance
            if count > 1:
                return balance
            first = first or balance
    return first


def _introduced(
    equations: EquationWriter, balance: Balance, known: Values, extra: Sequence[Formula]
) -> Iterator[Step]:
    """Which free body it is and, for moments, about what and with which lever arms."""
    assembly, (part, axis) = equations.assembly, balance
    joints, acting = assembly.joints_of(part), assembly.acting(part)
    if part == assembly.whole:
        yield say("check-whole", extra=extra)
    elif assembly.is_joint(part):
        yield say("check-joint", joint=joints[0], extra=extra)
    elif len(part) == 1:
        yield say("check-body", body=equations.body_name(part), extra=extra)
    else:
        cut = [key for key in acting if key in assembly.truss.members]
        yield say("check-part", joints=joints, members=cut, extra=extra)
    if axis.centre:
        yield equations.moments_about(balance, ())
        yield from equations.lever_arms(balance, [key for key in acting if known.get(key)])
