"""Closing checks: equations that the working did not use, and which must therefore hold."""

from collections.abc import Collection, Iterator, Sequence

from autograder.mechanics.solution import Solution
from autograder.mechanics.truss import Cause
from autograder.quantities.formula import Formula, Name
from autograder.quantities.number import ONE
from autograder.working.bodies import Assembly, Balance, Stage
from autograder.working.case import Values, values_of
from autograder.working.equations import Equations
from autograder.working.movement import Movement
from autograder.working.notation import Linear, equation, reached, say, value_of, written
from autograder.working.steps import Line, Step


def equilibrium_check(
    equations: Equations, stages: Sequence[Stage], found: Values, solution: Solution
) -> list[Step]:
    """A free body that was not used. Failing that, one with forces from the complete solve."""
    assembly, case = equations.assembly, equations.case
    used = {(b.part, b.axis.name) for s in stages for move in s.moves for b in move.balances}
    options = [b for b in _options(assembly, stages, found) if (b.part, b.axis.name) not in used]
    members = found.keys() & case.truss.members.keys()
    subjects = {key for key in members or found if found[key]}
    for known in (found, {**values_of(case.truss, solution), **found}):
        for balance in options:
            if _tests(equations, balance, known, subjects):
                keys = [t.key for t in equations.terms(balance, known) if t.key]
                extra = [
                    equation(case.name(key), *reached(known[key], case.unit)[-1:])
                    for key in keys
                    if key not in found
                ]
                return [_introduced(assembly, balance, extra), equations.check(balance, known)]
    return []


def movement_check(movement: Movement, solution: Solution, cause: Cause) -> list[Step]:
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
        say("check-movement", moves=given, cause=cause),
        Line(equation(movement.name, written(weights), *put_in, *value)),
    ]


def _options(assembly: Assembly, stages: Sequence[Stage], found: Values) -> Iterator[Balance]:
    """The other side of a cut; the joints of the forces found last; then the whole truss."""
    for stage in reversed(stages):
        if (stage.kind, stage.rule) == ("cut", "section"):
            yield Balance(assembly.whole - stage.part, stage.moves[-1].balances[0].axis)
    latest = [key for key in reversed(list(found)) if key in assembly.forces]
    if any(key in assembly.truss.members for key in latest):
        for piece in dict.fromkeys(pull.piece for key in latest for pull in assembly.forces[key]):
            part = frozenset([piece])
            yield from (Balance(part, axis) for axis in assembly.basic_axes(part))
    for joint in (*reversed(list(assembly.truss.supports)), *assembly.truss.joints):
        yield from (Balance(assembly.whole, axis) for axis in assembly.moment_axes[joint])


def _tests(equations: Equations, balance: Balance, known: Values, keys: Collection[str]) -> bool:
    """Whether this equation can be written, and would show up a slip in one of these forces."""
    assembly = equations.assembly
    held = [key for key, pull in assembly.acting(balance.part).items() if balance.axis.share(pull)]
    if balance.part == assembly.whole and known.keys() >= assembly.forces.keys():
        keys = [key for key in assembly.reactions if known[key]]
    return all(key in known for key in held) and any(key in keys for key in held)


def _introduced(assembly: Assembly, balance: Balance, extra: Sequence[Formula]) -> Step:
    part, joints = balance.part, assembly.joints_of(balance.part)
    if part == assembly.whole:
        return say("check-whole", extra=extra)
    if assembly.is_joint(part):
        return say("check-joint", joint=joints[0], extra=extra)
    if len(part) == 1:
        return say("check-body", body=min(part)[1:], extra=extra)
    return say("check-part", joints=joints, extra=extra)
