"""The inverse of a large truss's equilibrium matrix B, many times sooner than singular values.

If B X = I, then B's least singular value is at least 1/‖X‖. So an X that passes that check, and is
not too large, proves that the truss is stable. Any other truss is left to its singular values.

X comes from Bᵀ = QR, which needs no choice of redundants. The truss is taken a slice at a time,
and a force acts only within one slice or between it and the next, so each step is small.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from autograder.mechanics.solver import stability
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.stability import Array, Rows

_LEAST_SLICE = 24  # Equations. With fewer, the steps are too many.
_MOST_MISSED = 1e-6  # How far B X may be from I.


class Inverse(NamedTuple):
    """B by `rows`, and X `transposed`: for each row, the least forces with a resultant of 1 there.

    The `stresses` are the self-balanced forces, as columns of unit size at right angles. The
    `condition` number is never underrated.
    """

    rows: Rows
    transposed: Array
    stresses: Array
    condition: float

    # Each of these solves once more for what is left over, which takes out most of the round-off.
    def forces_under(self, loads: Array) -> Array:
        inverse = self.transposed[: len(loads)].T
        forces = -(inverse @ loads)
        left = [sum(x * forces[column] for column, x in row.items()) for row in self.rows]
        refined: Array = forces - inverse @ (loads + left[: len(loads)])
        return refined

    def moves_with(self, gaps: Array) -> Array:
        moves, left = -(self.transposed @ gaps), gaps.copy()
        for move, row in zip(moves, self.rows, strict=True):
            for column, x in row.items():
                left[column] += x * move
        refined: Array = moves - self.transposed @ left
        return refined


def safe_inverse(equilibrium: Equilibrium) -> Inverse | None:
    """None unless the truss is surely stable, and far from a mechanism."""
    rows, unknowns = stability.rows(equilibrium), len(equilibrium.unknowns)
    with np.errstate(all="ignore"):  # A near mechanism may overflow, and then fails the check.
        try:
            transposed, stresses = _by_slices(rows, unknowns)
        except np.linalg.LinAlgError:
            return None
        condition = _largest_singular_value(rows, unknowns) * float(np.linalg.norm(transposed))
        firm = condition * stability.NEARLY_SINGULAR < 1 - _MOST_MISSED
        if firm and _missed(rows, transposed) < _MOST_MISSED:
            return Inverse(rows, transposed, stresses, condition)
    return None


def _slices(rows: Rows) -> Iterator[list[int]]:
    """The equations, working outward from the first through the unknowns that they share."""
    sharing: dict[int, list[int]] = {}
    for row, entries in enumerate(rows):
        for column in entries:
            sharing.setdefault(column, []).append(row)
    left, edge, found = set(range(len(rows))), set[int](), list[int]()
    while left:
        reached = {other for row in edge for column in rows[row] for other in sharing[column]}
        edge = reached & left or {min(left)}
        left -= edge
        found += sorted(edge)
        if len(found) >= _LEAST_SLICE or not left:
            yield found
            found = []


def _by_slices(rows: Rows, unknowns: int) -> tuple[Array, Array]:
    """X's transpose and the stresses. Raises LinAlgError where a slice cannot be balanced."""
    transposed, stresses, steps = np.zeros((len(rows), unknowns)), [], []
    # The sets of forces that are still to be used, and their resultants in the slice to come.
    forces, resultants, used = np.zeros((0, unknowns)), np.zeros((0, 0)), set[int]()
    for here, ahead in pairwise([*_slices(rows), []]):
        new = sorted({column for row in here for column in rows[row]} - used)
        used.update(new)
        q, r = np.linalg.qr(
            _front(resultants, [rows[row] for row in here + ahead], new), "complete"
        )
        mixed = q[: len(forces)].T @ forces
        mixed[:, new] = q[len(forces) :].T
        size, both = len(here), len(here) + len(ahead)
        steps.append((here, ahead, np.linalg.inv(r[:size, :size]), r[:size, size:]))
        transposed[here] = mixed[:size]
        forces, resultants = mixed[size:both], r[size:both, size:]
        stresses.append(mixed[both:])  # These leave no resultant anywhere.
    for here, ahead, inverse, onward in reversed(steps):
        transposed[here] = inverse @ (transposed[here] - onward @ transposed[ahead])
    return transposed, np.vstack(stresses).T


def _front(resultants: Array, rows: Rows, new: list[int]) -> Array:
    """Bᵀ for two slices: what the last step left, and under it a line for each new unknown."""
    carried, width = resultants.shape
    front = np.zeros((carried + len(new), len(rows)))
    front[:carried, :width] = resultants
    lines = {column: line for line, column in enumerate(new, carried)}
    for i, entries in enumerate(rows):
        for column in entries.keys() & lines.keys():
            front[lines[column], i] = entries[column]
    return front


def _largest_singular_value(rows: Rows, unknowns: int) -> float:
    """Or somewhat more, by the largest sums along a row and down a column."""
    columns = [0.0] * unknowns
    for entries in rows:
        for column, entry in entries.items():
            columns[column] += abs(entry)
    return math.sqrt(max(columns) * max(sum(map(abs, entries.values())) for entries in rows))


def _missed(rows: Rows, transposed: Array) -> float:
    """The size of B X − I."""
    inverse, squares = np.ascontiguousarray(transposed.T), 0.0
    for row, entries in enumerate(rows):
        left = [*entries.values()] @ inverse[[*entries]]
        left[row] -= 1
        squares += float(left @ left)
    return math.sqrt(squares)
