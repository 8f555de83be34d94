"""Which tension-only members go slack."""

from collections.abc import Mapping

import numpy as np

from autograder.base.errors import InputError, listed
from autograder.mechanics import probes
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver import stability
from autograder.mechanics.solver.cautions import require_stiffness
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.motions import does_work
from autograder.mechanics.solver.release import release
from autograder.mechanics.solver.stability import Array
from autograder.mechanics.truss import Truss
from autograder.quantities.number import symbol

# A slack cable keeps this share of its stiffness in the search, so that each trial can be solved.
_TRACE = 1e-11
_NO_FORCE = 1e-8  # Beside the largest force.


def slack_members(truss: Truss, point: Mapping[str, float] | None = None) -> tuple[str, ...]:
    """The cables that carry nothing, with any symbols at this point or at their stand-in sizes.

    Where a stiffness is missing or non-linear, the cables carry the least that statics allows,
    which is the textbook's rule for counters. `check_slack` sees that this is enough.
    """
    equilibrium = Equilibrium(truss)
    point = point or {name: symbol(name).sample() for name in truss.symbols}
    cables = [i for i, member in enumerate(truss.members.values()) if member.tension_only]
    left, values, right = np.linalg.svd(stability.matrix(equilibrium))
    rank = stability.rank_of(values)
    loads = np.zeros(equilibrium.equations)
    for row, load in equilibrium.rows(truss.loads).items():
        loads[row] = load.at(point)
    # A truss that has nothing on it, or would fall even with bars, has no slack members to blame.
    unbalanced = np.abs(left[:, rank:].T @ loads).max(initial=0)
    if not truss.causes or unbalanced > _NO_FORCE * np.abs(loads).max():
        return ()
    forces = -right[:rank].T @ (left[:, :rank].T @ loads / values[:rank])
    stresses = right[rank:].T
    flexibility, free = _flexibilities(equilibrium, point)
    # The forces that a unit of extra length in each member would lock in.
    locked = -stresses @ np.linalg.pinv(stresses.T * flexibility @ stresses, 1e-13) @ stresses.T
    forces = forces + locked @ (flexibility * forces + free)
    coupling = -locked[np.ix_(cables, cables)]
    noise = _NO_FORCE * np.abs(forces).max()
    tensions = _tensions(forces[cables], coupling, 1 / flexibility[cables], noise)
    names = list(truss.members)
    return tuple(names[i] for i, force in zip(cables, tensions, strict=True) if force <= noise)


def check_slack(solution: TrussSolution, *, for_any_values: bool) -> None:
    """Raises InputError unless these are the slack members, whatever the stiffnesses left open."""
    truss = solution.truss
    if any(truss.flexibility(name) is None for name in truss.members):
        _check_statics_decides(solution)
    if for_any_values and (names := undecided(solution)):
        raise InputError(
            f"whether {names[0]} is slack depends on the values of {listed(truss.symbols)}. "
            "Give them numbers, or write them as multiples of one symbol."
        )


def undecided(solution: TrussSolution) -> list[str]:
    """The cables that are slack for some values of the symbols, and taut for others."""
    return [name for name in solution.truss.cables if not _is_surely_so(solution, name)]


def _is_surely_so(solution: TrussSolution, name: str) -> bool:
    if name not in solution.slack:
        return solution.forces[name].sign() is not None
    apart = probes.apart(solution.truss, *solution.truss.members[name].ends)
    if not solution.displacements or does_work(apart.loads, solution.free_motions):
        return True
    return (apart.measure(solution) - solution.extensions[name]).sign() is not None


def _check_statics_decides(solution: TrussSolution) -> None:
    """Tension in a slack cable must only tighten the others, as it does with crossed counters.

    If it relieved one instead, the two would share the load by their stiffnesses.
    """
    truss = solution.truss
    released = solution.release or release(truss, solution.slack)
    pulls = (probes.apart(truss, *truss.members[name].ends).loads for name in solution.slack)
    carried = [released.carry(p).forces for p in pulls if not does_work(p, released.free_motions)]
    shared = any(forces[name].sample() > _NO_FORCE for forces in carried for name in truss.cables)
    locked_in = bool(solution.slack) and truss.causes != ("loads",)
    if shared or locked_in or (solution.degree and not truss.linear):
        require_stiffness(truss, truss.members, "to tell which members are slack")
        raise InputError(
            "which members are slack cannot be told with a non-linear law here. "
            'Use linear members, or remove only = "tension" and leave out the slack members.'
        )


def _flexibilities(equilibrium: Equilibrium, point: Mapping[str, float]) -> tuple[Array, Array]:
    """Each unknown's give under a unit force, and its gap under none."""
    truss, count = equilibrium.truss, len(equilibrium.unknowns)
    flexibility, free = np.zeros(count), np.zeros(count)
    own = [truss.flexibility(name) for name in truss.members]
    if None in own:
        flexibility[: len(own)] = [1 if m.tension_only else 0 for m in truss.members.values()]
        return flexibility, free
    own += [restraint.flexibility for restraint in truss.restraints]
    flexibility[: len(own)] = [value.at(point) for value in own if value is not None]
    for column, gap in equilibrium.gaps({}).items():
        free[column] = gap.at(point)
    return flexibility, free


def _tensions(as_bars: Array, coupling: Array, stiffness: Array, noise: float) -> Array:
    """Each cable ends up either taut with no sag, or sagging with no force.

    Changing only the first cable that breaks this rule is sure to finish (Murty's method).
    """
    count = len(as_bars)
    slack = np.zeros(count, dtype=bool)
    softened = coupling + np.diag(_TRACE * stiffness)
    for _ in range(100 + 20 * count**2):
        sag = np.zeros(count)
        sag[slack] = np.linalg.solve(softened[np.ix_(slack, slack)], -as_bars[slack])
        tensions: Array = np.where(slack, 0.0, as_bars + coupling @ sag)
        wrong = np.flatnonzero(np.where(slack, sag * stiffness, tensions) < -noise)
        if not wrong.size:
            return tensions
        slack[wrong[0]] = not slack[wrong[0]]
    raise InputError(
        "the search for the slack members did not settle. "
        'Remove only = "tension" from the members that are sure to be taut.'
    )
