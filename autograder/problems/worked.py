"""The whole worked solution of a problem: the working that its asks need, and no more."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace

from autograder.mechanics import vectors
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Truss
from autograder.problems.answers import Solved
from autograder.problems.problem import Ask
from autograder.problems.worked_results import movement_of, results_only, wanted_by
from autograder.quantities import surds
from autograder.quantities.budget import limited_algebra
from autograder.quantities.number import Number, TooIntricateError, number
from autograder.quantities.surds import Surd
from autograder.working import results
from autograder.working.checks import movement_check, work_check
from autograder.working.energy.energies import energy_section
from autograder.working.energy.potential import Potential
from autograder.working.notation import alone, say, words
from autograder.working.real_forces import RealForces
from autograder.working.statics.determinacy import determinacy
from autograder.working.steps import Section, Step, StepFigure
from autograder.working.views import Cut, Deflected, FreeBody
from autograder.working.virtual_work.movement import Movement
from autograder.working.virtual_work.movement_sections import Movements

# Past these sizes nobody would work by hand, and only the results are given.
MOST_WORKED_MEMBERS = 60
MOST_WORKED_REDUNDANTS = 12
# Equations solved together in more square roots than this have no short exact answer.
_MOST_ROOTS = 2
_MOVEMENTS = ("deflection", "separation", "rotation")
_HEADINGS = (("right", "left"), ("up", "down"), ("", ""))


def worked(solved: Solved) -> tuple[Section, ...]:
    """With no asks: the reactions, the forces and the displacements. It ends in a check."""
    if len(solved.truss.members) > MOST_WORKED_MEMBERS:
        return results_only(solved, say("too-many-members", most=MOST_WORKED_MEMBERS))
    if solved.solution.degree > MOST_WORKED_REDUNDANTS:
        return results_only(solved, say("too-many-redundants", most=MOST_WORKED_REDUNDANTS))
    try:
        with limited_algebra():
            return _in_full(solved)
    except TooIntricateError:
        return results_only(solved, say("too-intricate"))


def _in_full(solved: Solved) -> tuple[Section, ...]:
    asks = solved.problem.asks or _largest_deflection(solved.solution)
    truss = _for_working(solved, asks)
    forces = RealForces(truss, solved.by_cause, wanted_by(solved))
    moves = [movement_of(truss, ask) for ask in asks if ask.find in _MOVEMENTS]
    in_full = {movement_of(truss, ask).same_probe for ask in asks if ask.working}
    movements = Movements(forces, in_full)
    forces.sections.append(determinacy(forces.assembly, solved.solution))
    rest = _forces_and_potential(movements, moves, asks)
    kinds = list(dict.fromkeys(ask.kind for ask in asks if ask.find == "energy"))
    first = next((ask.find for ask in asks if ask.find in ("energy", *_MOVEMENTS)), "")
    _energies(forces, kinds if first == "energy" else [])
    for group in _grouped(rest, lambda move: (move.same_probe, move.method)):
        movements.by_virtual_work(group)
    _energies(forces, [] if first == "energy" else kinds)
    for ask in (ask for ask in asks if ask.find == "camber"):
        movements.camber(movement_of(truss, ask), ask.members, ask.rise)
    if moves and not solved.problem.asks:
        tables = results.displacement_table(solved.solution)
        forces.sections.append(
            Section(words("displacements"), (say("displacements-opening"), *tables))
        )
    closing = [*forces.checks, *_movement_check(solved, moves), *movements.camber_checks]
    if "strain" in kinds:
        closing = [*work_check(solved.solution), *closing]
    sections = (_dimensioned(section, solved.truss) for section in forces.sections)
    return (*sections, Section(words("check"), tuple(closing) or (say("check-nothing"),)))


def _energies(forces: RealForces, kinds: Sequence[str]) -> None:
    if kinds:
        real = forces.under("all")
        samples = forces.samples(forces.extensions, ["loads"])
        forces.sections.append(energy_section(forces.extensions, real, kinds, samples))


def _forces_and_potential(
    movements: Movements, moves: Sequence[Movement], asks: Sequence[Ask]
) -> list[Movement]:
    """Find the real forces, and any movements by potential energy. Gives back the others."""
    forces, truss = movements.forces, movements.truss
    by_energy = [move for move in moves if move.method == "potential-energy"]
    by_energy = by_energy if by_energy and not Potential(truss).obstacle else []
    rest = [move for move in moves if move not in by_energy]
    groups = _grouped(by_energy, lambda move: forces.whole(move.cause))
    # In an indeterminate truss the displacements give the forces, and least work is not needed.
    giving = [g for g in groups if not forces.determinate and forces.whole(g[0].cause) == "all"]
    if forces.determinate:
        loaded = any(move.cause in ("all", "loads") for move in rest) or any(
            ask.find == "camber" and ask.rise is None for ask in asks
        )
        energy = any(ask.find == "energy" for ask in asks)
        forces.by_statics(every_member=energy or (loaded and "loads" in truss.causes))
    elif not giving and (forces.wanted.members or forces.wanted.reactions):
        forces.under("all")
    for group in groups:
        movements.by_potential(group, with_forces=group in giving)
    return rest


def _movement_check(solved: Solved, moves: Sequence[Movement]) -> list[Step]:
    """For the first movement that is not zero, with the deflected shape."""
    if not moves:
        return []
    moving = next((m for m in moves if m.probe.measure(solved.by_cause[m.cause])), None)
    move = moving or moves[0]
    solution = solved.by_cause[move.cause]
    cause = "all" if solved.truss.causes == (move.cause,) else move.cause
    figure = StepFigure(Deflected(solution), words("deflected-figure", alone=alone(cause)))
    return [*movement_check(move, solution, cause), *([figure] if moving else [])]


def _grouped(
    moves: Iterable[Movement], key: Callable[[Movement], Hashable]
) -> list[list[Movement]]:
    groups: dict[Hashable, list[Movement]] = {}
    for move in moves:
        groups.setdefault(key(move), []).append(move)
    return list(groups.values())


def _largest_deflection(solution: TrussSolution) -> tuple[Ask, ...]:
    """With nothing asked, one displacement is worked out as a pattern for the rest."""
    truss = solution.truss
    parts = [
        (u.sample(), j, i)
        for j, move in solution.displacements.items()
        for i, u in enumerate(move)
        if u
    ]
    if not parts:
        return ()
    size, joint, axis = max(parts, key=lambda part: round(abs(part[0]), 14))
    direction = vectors.scaled(vectors.along(axis, truss.dimensions), -1 if size < 0 else 1)
    method = "potential-energy" if truss.rigid else "unit-load"
    heading = _HEADINGS[axis][size < 0]
    method = method if truss.linear else "engesser"
    return (Ask("deflection", method=method, joint=joint, direction=direction, heading=heading),)


def _for_working(solved: Solved, asks: Sequence[Ask]) -> Truss:
    """The truss in floats, where exact working would be slow and none of it would be printed."""
    truss, solution = solved.truss, solved.solution
    if truss.symbols:
        return truss
    forms = [length.form for length in truss.lengths.values()]
    roots = surds.independent_roots(n for f in forms if isinstance(f, Surd) for n, _ in f.terms)
    together = solution.degree or any(ask.method == "potential-energy" for ask in asks)
    tidy = all(isinstance(form, Surd) for form in forms) and not (together and roots > _MOST_ROOTS)
    if tidy and not solution.numeric:
        return truss
    return replace(truss, joints={j: tuple(map(_rough, at)) for j, at in truss.joints.items()})


def _dimensioned(section: Section, truss: Truss) -> Section:
    """Free bodies are drawn from the truss as given: one in floats has no dimensions to print."""
    steps = (
        replace(step, view=replace(step.view, truss=truss))
        if isinstance(step, StepFigure) and isinstance(step.view, FreeBody | Cut)
        else step
        for step in section.steps
    )
    return replace(section, steps=tuple(steps))


def _rough(value: Number) -> Number:
    return number(float(value))
