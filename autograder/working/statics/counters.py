"""Which tension-only members are slack, and why."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from autograder.mechanics import probes
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.equilibrium import ForceSystem
from autograder.mechanics.solver.motions import does_work
from autograder.mechanics.truss import Truss
from autograder.quantities.display import name_of
from autograder.quantities.formula import Formula, Minus, Name, Product, Ratio
from autograder.quantities.number import ZERO, Number, total
from autograder.working import results
from autograder.working.case import real_case
from autograder.working.notation import (
    amount,
    clean_total,
    equation,
    proportion,
    reached,
    rounded,
    say,
    sigma,
    summed,
    times,
    words,
)
from autograder.working.steps import Line, Section, Step
from autograder.working.tables import Rows


def slack_section(analysis: Analysis, asked: Collection[str]) -> list[Section]:
    """It comes before the forces, which are then found without the slack members."""
    truss, slack = analysis.truss, analysis.solution.slack
    if not truss.cables:
        return []
    from autograder.mechanics.solver.slack import undecided  # Imports NumPy.

    steps: list[Step] = []
    if undecided(analysis.solution):
        steps.append(say("slack-at-answer", symbol=name_of(truss.symbols[0])))
    for name in slack:
        steps += _why_slack(analysis, name)
        show = results.force_answer if name in asked else results.force_line
        steps.append(show(real_case(truss), name, ZERO))
    steps.append(
        say("taut", members=[name for name in truss.cables if name not in slack], gone=slack)
    )
    return [Section(words("slack"), tuple(steps))]


def slack_checks(analysis: Analysis) -> Iterator[Step]:
    """A slack member's ends must not have moved apart. Two unit loads measure that."""
    truss, solution = analysis.truss, analysis.solution
    for name in (name for name in solution.slack if _can_be_checked(solution, name)):
        pulled = analysis.release.carry(probes.apart(truss, *truss.members[name].ends).loads).forces
        rows = Rows(tuple(m for m in truss.members if pulled[m]), bool(truss.symbols))
        changes = {m: truss.units.as_displacement(solution.extensions[m]) for m in rows.names}
        products = {m: pulled[m] * change for m, change in changes.items()}
        n, change, unit = Name("n"), Name("ΔL"), truss.units.displacement
        columns = [rows.column(n, pulled), rows.column(change, changes, unit)]
        columns.append(rows.column(Product((n, change)), products, unit, summed=True))
        stretch = reached(clean_total(products.values()), unit)[-1:]
        yield say("check-slack", member=name, n=n, change=change)
        yield from rows.tables([columns])
        yield Line(equation(Name("λ", name), sigma(Product((n, change))), *stretch))


def _can_be_checked(solution: TrussSolution, name: str) -> bool:
    """Whether the other members' changes of length alone fix how far its ends move apart."""
    truss = solution.truss
    if not solution.displacements or truss.free_extension(name):
        return False
    still = not truss.springs and "settlement" not in truss.causes
    apart = probes.apart(truss, *truss.members[name].ends).loads
    return still and not does_work(apart, solution.free_motions)


def _why_slack(analysis: Analysis, name: str) -> Iterator[Step]:
    truss, solution = analysis.truss, analysis.solution
    apart = probes.apart(truss, *truss.members[name].ends).loads
    if does_work(apart, solution.free_motions):
        yield say("slack-unneeded", member=name)
        return
    # Compression in this member would push its ends apart, and so relieve its counter.
    pushed = analysis.release.carry(apart)
    relieved = [cable for cable in truss.cables if pushed.forces[cable].sample() < 0]
    if solution.degree or not relieved:
        yield say("slack-closing", member=name, checked=_can_be_checked(solution, name))
        return
    other = min(relieved, key=lambda m: (solution.forces[m] / -pushed.forces[m]).sample())
    force = solution.forces[other] / pushed.forces[other]
    yield say("slack-counter", member=name, others=[other])
    put_in = []
    # The shear is easiest to see on a side with no supports.
    sides = ((axis, far) for far in (False, True) for axis in (1, 0))
    panels = filter(None, (_panel(solution, name, other, pushed, *side) for side in sides))
    if panel := min(panels, key=lambda panel: panel.supported, default=None):
        shear, side = total(panel.forces), truss.spans[name][panel.axis]
        level = panel.axis == 1
        yield say("panel-shear", member=name, level=level, far=panel.far, supported=panel.supported)
        terms = summed(map(rounded, panel.forces))
        yield Line(equation(Name("V"), terms, amount(shear, truss.units.force)))
        ratio = _secant(truss.lengths[name], -side if side.sample() < 0 else side)
        against = (shear * force).sample() < 0
        put_in = [times(Minus(ratio) if against else ratio, rounded(shear))]
    else:
        yield say("slack-statics")
    yield Line(equation(Name("N", name, "′"), *put_in, amount(force, truss.units.force)))
    yield say("slack-compressed", member=name, others=[other])


def _secant(length: Number, side: Number) -> Formula:
    """5/3 if it is that simple, and otherwise the two lengths themselves."""
    simple = proportion(length / side)
    return simple if isinstance(simple, Ratio) else Ratio(rounded(length), rounded(side))


class _Panel(NamedTuple):
    """The `forces` along an `axis` on one side of a panel, which add up to its shear."""

    axis: int
    forces: list[Number]
    supported: bool
    far: bool


def _panel(
    solution: TrussSolution, name: str, other: str, pushed: ForceSystem, axis: int, far: bool
) -> _Panel | None:
    """One side, if only chords square to this axis cross with the counters.

    It is that to the left or above, or else the `far` one, where the other way is positive.
    """
    truss = solution.truss
    if truss.dimensions == 3 or truss.rigid or not all(truss.spans[name]):
        return None
    chords = [member for member, n in pushed.forces.items() if n and not truss.spans[member][axis]]
    ends = sorted(truss.members[name].ends, key=lambda end: truss.joints[end][1 - axis].sample())
    inner, outer = ends if (axis == 1) != far else ends[::-1]
    side = _joined_to(truss.without({*solution.slack, other, *chords}), inner)
    # Where the reactions depend on which counter acts, so does the shear.
    if outer in side or any(pushed.reactions[j][axis] for j in side if j in truss.supports):
        return None
    outside = [at[j] for at in (solution.reactions, truss.loads) for j in side if j in at]
    supported = any(joint in truss.supports for joint in side)
    forces = [-force[axis] if far else force[axis] for force in outside if force[axis]]
    return _Panel(axis, forces, supported, far)


def _joined_to(truss: Truss, joint: str) -> list[str]:
    reached_joints = [joint]
    for here in reached_joints:
        ends = (truss.members[name].other_end(here) for name in truss.members_at[here])
        reached_joints += [end for end in dict.fromkeys(ends) if end not in reached_joints]
    return reached_joints
