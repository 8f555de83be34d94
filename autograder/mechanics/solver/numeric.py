"""The NumPy solve, for trusses past the exact budget and for non-linear indeterminate ones.

It is the force method on an orthonormal set of self-stresses, which stays accurate whatever the
mix of stiff and soft members, and needs no special case for rigid bodies.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from autograder.base.errors import InputError
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver import stability
from autograder.mechanics.solver.cautions import require_stiffness_throughout
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.inverse import safe_inverse
from autograder.mechanics.solver.motions import Motion, does_work
from autograder.mechanics.solver.release import HELD_TWICE
from autograder.mechanics.solver.stability import Array
from autograder.mechanics.truss import Truss
from autograder.quantities.number import Number, number

_MOST_STEPS = 200
_MANY_EQUATIONS = 400  # From here, singular values take long enough to be worth avoiding.
_ITERATED_NOISE = 1e-10  # Newton's method stops a little short of full precision.


@dataclass(frozen=True)
class _Laws:
    """Each unknown's gap under a force x: free + sign(x)·(|x|·compliance)^power."""

    free: Array
    compliance: Array
    power: Array

    def gaps(self, forces: Array) -> Array:
        stretch: Array = np.sign(forces) * (np.abs(forces) * self.compliance) ** self.power
        return self.free + stretch

    def slopes(self, sizes: Array) -> Array:
        slopes: Array = self.power * self.compliance**self.power * sizes ** (self.power - 1)
        return slopes


class _Statics(NamedTuple):
    """`stresses` are the self-balanced forces, of unit size and at right angles to each other."""

    forces_under: Callable[[Array], Array]  # The least that balance these loads.
    moves_with: Callable[[Array], Array]  # The displacements that fit these gaps.
    stresses: Array
    motions: tuple[Motion, ...]
    condition: float


def solve_numerically(equilibrium: Equilibrium, reason: str) -> TrussSolution:
    truss, rows = equilibrium.truss, equilibrium.equations
    statics = _by_inverse(equilibrium) or _by_singular_values(equilibrium)
    forces_under, moves_with, stresses, motions, condition = statics
    noise = max(1e-12, 1e-15 * condition)
    loads = np.zeros(rows)
    for row, load in equilibrium.rows(truss.loads).items():
        loads[row] = float(load)
    forces = forces_under(loads)
    laws = _laws(equilibrium)
    if stresses.size:
        require_stiffness_throughout(truss, equilibrium.slack)
        forces = _compatible(forces, stresses, laws, noise)
    forces = _cleaned(forces, noise)
    gaps = laws.gaps(forces)
    moves = _cleaned(moves_with(gaps)[:rows], noise)
    system = equilibrium.system(truss.loads, _numbers(forces))
    stiff = all(truss.members[name].stiff or not n for name, n in system.forces.items())
    return TrussSolution(
        truss.loads,
        system.forces,
        system.reactions,
        truss,
        extensions=dict(zip(truss.members, map(number, gaps.tolist()), strict=False))
        if stiff
        else {},
        displacements=equilibrium.at_joints(_numbers(moves)) if stiff else {},
        degree=stresses.shape[1],
        numeric=reason,
        slack=equilibrium.slack,
        free_motions=motions,
    )


def _by_singular_values(equilibrium: Equilibrium) -> _Statics:
    left, values, right = np.linalg.svd(stability.matrix(equilibrium))
    rank, left = stability.rank_of(values), left[: equilibrium.equations]
    motions = _free_motions(equilibrium, values, left[:, rank:])
    left, values, right, stresses = left[:, :rank], values[:rank], right[:rank], right[rank:].T
    return _Statics(
        lambda loads: -right.T @ (left.T @ loads / values),
        lambda gaps: -left @ (right @ gaps / values),
        stresses,
        motions,
        values[0] / values[-1],
    )


def _by_inverse(equilibrium: Equilibrium) -> _Statics | None:
    many = equilibrium.equations + len(equilibrium.slack) >= _MANY_EQUATIONS
    if not many or (found := safe_inverse(equilibrium)) is None:
        return None
    return _Statics(found.forces_under, found.moves_with, found.stresses, (), found.condition)


def _free_motions(equilibrium: Equilibrium, values: Array, shapes: Array) -> tuple[Motion, ...]:
    """Raises InputError for a mechanism that cannot stand."""
    motions = tuple(equilibrium.at_joints(_numbers(_cleaned(s, 1e-10))) for s in shapes.T)
    if motions and (stability.is_borderline(values) or does_work(equilibrium.truss.loads, motions)):
        raise stability.mechanism(equilibrium)
    return motions


def _numbers(values: Array) -> dict[int, Number]:
    return dict(enumerate(map(number, values.tolist())))


def _cleaned(values: Array, noise: float, scale: float | None = None) -> Array:
    """Round-off becomes a true zero, which marking treats differently from a tiny key."""
    largest = np.abs(values).max() if scale is None else scale
    return np.where(np.abs(values) <= noise * largest, 0.0, values)


def _laws(equilibrium: Equilibrium) -> _Laws:
    truss = equilibrium.truss
    laws = [_member_law(truss, name) for name in truss.members]
    laws += [(-float(r.settlement), float(r.flexibility), 1.0) for r in truss.restraints]
    laws += [(0.0, 0.0, 1.0)] * (len(equilibrium.unknowns) - len(laws))
    return _Laws(*np.array(laws).T)


def _member_law(truss: Truss, name: str) -> tuple[float, float, float]:
    free, law = float(truss.free_extension(name)), truss.members[name].law
    if law is not None:
        return free, 1 / float(law.b), 1 / float(law.n)
    return free, float(truss.flexibility(name) or 0), 1.0


def _compatible(forces: Array, stresses: Array, laws: _Laws, noise: float) -> Array:
    """Add self-stress until the members fit: Newton's method on the complementary energy."""
    in_members = np.linalg.svd(stresses[laws.compliance > 0], compute_uv=False)
    if np.sum(in_members > 1e-9) < stresses.shape[1]:
        raise InputError(HELD_TWICE)
    linear = bool(np.all(laws.power == 1))
    for _ in range(3 if linear else _MOST_STEPS):
        misfit = _misfit(forces, stresses, laws, noise / 100)
        if not misfit.any():
            break
        largest = np.abs(forces).max() or 1.0
        slopes = laws.slopes(np.maximum(np.abs(forces), 1e-9 * largest))
        step = -stresses @ np.linalg.lstsq(stresses.T * slopes @ stresses, misfit, rcond=1e-15)[0]
        forces = forces + step * (1.0 if linear else _best_length(forces, step, laws))
    settled = forces if linear else _idle_members_unloaded(forces, stresses, laws)
    unsure = np.abs(settled - forces).max() > 1e-3 * np.abs(forces).max() and settled.any()
    if unsure or _misfit(_cleaned(settled, noise), stresses, laws, 1e-6).any():
        raise InputError(
            "the numerical solve did not settle, so there is no answer to trust. The members "
            "differ too widely in stiffness: check the units of E, A, k and b, and each n."
        )
    return settled


def _idle_members_unloaded(forces: Array, stresses: Array, laws: _Laws) -> Array:
    """With n < 1, round-off in a stretch leaves a visible force: take that out."""
    gaps = laws.gaps(forces)
    scale = max(np.abs(gaps).max(), np.abs(laws.free).max())
    idle = (laws.power > 1) & (np.abs(gaps - laws.free) < 1e-12 * scale)
    if not idle.any():
        return _cleaned(forces, _ITERATED_NOISE)
    # Only a self-stress that lies wholly in those members and the supports escapes compatibility.
    _, sizes, shapes = np.linalg.svd(stresses[~idle & (laws.compliance > 0)])
    unseen = stresses @ shapes[int(np.sum(sizes > 1e-9)) :].T
    unloaded = forces - unseen @ np.linalg.lstsq(unseen[idle], forces[idle], rcond=1e-9)[0]
    return _cleaned(unloaded, _ITERATED_NOISE, np.abs(forces).max())


def _misfit(forces: Array, stresses: Array, laws: _Laws, noise: float) -> Array:
    gaps = laws.gaps(forces)
    return _cleaned(stresses.T @ gaps, noise, max(np.abs(gaps).max(), np.abs(laws.free).max()))


def _best_length(forces: Array, step: Array, laws: _Laws) -> float:
    """The energy is convex along the step, so bisect for where it stops falling."""

    def falling(length: float) -> bool:
        return bool(laws.gaps(forces + length * step) @ step < 0)

    low, high = 0.0, 1.0
    while falling(high) and high < 1e60:
        low, high = high, high * 16
    for _ in range(240):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) else (low, middle)
        if high - low < 1e-6 * high:
            break
    return high
