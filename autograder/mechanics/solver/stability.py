"""Whether a truss can stand, by the singular values of its equilibrium matrix."""

import numpy as np
from numpy.typing import NDArray

from autograder.base.errors import InputError, listed
from autograder.mechanics.solver.equilibrium import Equilibrium

Array = NDArray[np.float64]
Rows = list[dict[int, float]]

# Below this share of the largest singular value, floats would keep under eight true figures.
NEARLY_SINGULAR = 1e-8
_SINGULAR = 1e-14


def rows(equilibrium: Equilibrium) -> Rows:
    """B with direction cosines, so that its unknowns are the forces themselves.

    Each slack member adds a last row, which says that its force is zero.
    """
    found: Rows = [{} for _ in range(equilibrium.equations)]
    for column, unknown in enumerate(equilibrium.unknowns):
        scale = unknown.scale.sample()
        for row, entry in unknown.entries.items():
            found[row][column] = entry.sample() / scale
    return found + [{column: 1.0} for column in equilibrium.slack_columns]


def matrix(equilibrium: Equilibrium) -> Array:
    """The `rows`, with their zeros filled in."""
    found = np.zeros((equilibrium.equations + len(equilibrium.slack), len(equilibrium.unknowns)))
    for row, entries in enumerate(rows(equilibrium)):
        for column, entry in entries.items():
            found[row, column] = entry
    return found


def rank_of(values: Array) -> int:
    """How many of these singular values are safely above zero."""
    return int(np.sum(values > NEARLY_SINGULAR * values[0]))


def is_borderline(values: Array) -> bool:
    """Whether the truss is very nearly a mechanism, without being one."""
    return bool(np.any(values[rank_of(values) :] > _SINGULAR * values[0]))


def mechanism(equilibrium: Equilibrium) -> InputError:
    """The error for a truss that is a mechanism, or too near to one."""
    truss = equilibrium.truss
    shapes, values, _ = np.linalg.svd(matrix(equilibrium))
    firm = min(rank_of(values), len(shapes) - 1)
    motions = shapes[: equilibrium.equations, firm:]
    travel = np.linalg.norm(motions.reshape(len(truss.joints), -1), axis=1)
    moving = [j for j, far in zip(truss.joints, travel, strict=True) if far > 1e-5 * travel.max()]
    nearly = equilibrium.degree >= 0 and values[-1] > _SINGULAR * values[0]
    if equilibrium.slack:
        return InputError(
            f"the truss cannot carry these loads: with {listed(equilibrium.slack)} slack it is a "
            f"mechanism, in which {listed(moving)} can move. A tension-only member cannot push: "
            'add a counter across its panel, or remove its only = "tension".'
        )
    return InputError(
        f"the truss is {'very nearly ' if nearly else ''}a mechanism: "
        f"{'joints' if len(moving) > 1 else 'joint'} {listed(moving)} can move without "
        f"stretching any member. {_mend(equilibrium, len(moving))}"
    )


def _mend(equilibrium: Equilibrium, moving: int) -> str:
    truss, short = equilibrium.truss, -equilibrium.degree
    if short > 0:
        return (
            f"It has {len(truss.members)} members and {len(truss.restraints)} reactions for "
            f"{len(truss.joints)} joints: add at least {short} more, as members or as supports."
        )
    if moving >= len(truss.joints) - 1 > 2 or moving == len(truss.joints):
        return (
            "It has enough members and reactions by count, so look for an unbraced panel, or for "
            "reactions that are all parallel or all pass through one point, and turn or move one."
        )
    return (
        "It has enough members and reactions by count, so look there for members in one straight "
        "line or an unbraced panel, and add a brace or move a joint."
    )
