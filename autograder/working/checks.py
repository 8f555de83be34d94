"""Closing checks, which a student can redo by hand from what the working has found."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Assembly, Balance, Stage
from autograder.mechanics.solution import TrussSolution
from autograder.quantities.formula import Name, Product
from autograder.quantities.number import ONE
from autograder.working.case import Values
from autograder.working.notation import (
    amount,
    equation,
    proportion,
    reached,
    say,
    shown,
    times,
)
from autograder.working.statics.equations import EquationWriter
from autograder.working.statics.stages import Statics
from autograder.working.steps import Line, Step
from autograder.working.virtual_work.movement import Movement


def equilibrium_check(
    equations: EquationWriter, stages: Sequence[Stage], found: Values
) -> list[Step]:
    """An equation that was not used, with only forces that were `found`. There may be none."""
    assembly = equations.assembly
    used = {(b.part, b.axis.name) for s in stages for move in s.moves for b in move.balances}
    members = [key for key in found if key in assembly.truss.members]
    tested = {key for key in members or found if found[key]}
    options = (b for b in _options(assembly, stages, found) if (b.part, b.axis.name) not in used)
    if balance := _sternest(assembly, options, found, tested):
        return [*_introduced(equations, stages, balance, found), equations.check(balance, found)]
    return _put_back(equations, stages, found)


def work_check(solution: TrussSolution, movements: Iterable[Movement]) -> list[Step]:
    """A single load on linear members does work ½Pδ, and all of it is stored.

    One of the `movements` that the working finds must be that δ.
    """
    truss, units = solution.truss, solution.truss.units
    loads = [(joint, load) for joint, load in truss.loads.items() if any(load)]
    if truss.causes != ("loads",) or not truss.linear or len(loads) != 1:
        return []
    [(joint, load)] = loads
    pushes = (m.probe.loads for m in movements if m.cause in ("all", "loads"))
    if not any([*push] == [joint] and not any(vectors.cross(push[joint], load)) for push in pushes):
        return []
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


def _put_back(equations: EquationWriter, stages: Sequence[Stage], found: Values) -> list[Step]:
    """Results that were solved for together can be tried in the longest of their equations."""
    together = [move for stage in stages for move in stage.moves if move.balances[1:]]
    sums = [b for move in together[-1:] for b in move.balances if not b.axis.centre]
    if not sums:
        return []
    balance = max(sums, key=lambda b: len(equations.terms(b, found)))
    unknowns = [*map(equations.case.name, together[-1].unknowns)]
    return [say("check-back", unknowns=unknowns), equations.check(balance, found)]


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
    solved = frozenset(piece for stage in stages if stage.kind == "piece" for piece in stage.part)
    # A cut through a member that was never solved would need a force from nowhere.
    clear, solved = (
        p if set(assembly.members_on(p)) <= found.keys() else frozenset() for p in (clear, solved)
    )
    # In space, a member's lever arm is too long a sum for a check.
    plane = truss.dimensions == 2
    for joint in (*reversed(list(truss.supports)), *truss.loads):
        for axis in assembly.moment_axes[joint]:
            yield Balance(assembly.whole, axis)
            yield from [Balance(clear, axis)] if clear and plane else []
    if len(solved) > 1:
        moments = (assembly.moment_axes[joint][0] for joint in assembly.joints_of(solved) if plane)
        yield from (Balance(solved, axis) for axis in (*moments, *assembly.force_axes))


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
        if count and all(key in known for key in held) and not _is_trivial(balance, held, known):
            if len(balance.part) > 1:
                return first or balance
            if count > 1:
                return balance
            first = first or balance
    return first


def _is_trivial(balance: Balance, held: Sequence[str], known: Values) -> bool:
    """Two equal forces at a joint only cancel: one of them was found by copying the other."""
    sizes = [known[key] for key in held if known[key]]
    return len(balance.part) == 1 and len(sizes) == 2 and sizes[0] == sizes[1]


def _introduced(
    equations: EquationWriter, stages: Sequence[Stage], balance: Balance, found: Values
) -> Iterator[Step]:
    """Which free body it is and, for moments, about what and with which lever arms."""
    assembly, (part, axis) = equations.assembly, balance
    joints, acting = assembly.joints_of(part), assembly.acting(part)
    # An instructor's own line may still ask for `extra` forces, which no check has.
    if part == assembly.whole:
        yield say("check-whole", extra=[])
    elif assembly.is_joint(part):
        yield say("check-joint", joint=joints[0], extra=[], unused=bool(stages))
    elif len(part) == 1:
        yield say("check-body", body=equations.body_name(part), extra=[], unused=bool(stages))
    else:
        yield say("check-part", joints=joints, members=assembly.members_on(part), extra=[])
        cut_already = any(stage.part == assembly.whole - part for stage in stages)
        if not (cut_already or found.keys() >= assembly.truss.members.keys()):
            statics = Statics(equations.case, assembly, dict(found))
            yield statics.cut_figure(part, [axis])
    if axis.centre:
        yield equations.moments_about(balance, ())
        yield from equations.lever_arms(balance, [key for key in acting if found.get(key)])
