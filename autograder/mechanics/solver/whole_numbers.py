"""The joint equations in whole numbers, for a truss whose coordinates are fractions.

Python adds and multiplies whole numbers many times faster than any kind of fraction. So each
force's direction is put in its lowest whole numbers, such as (3, 4), each right-hand side is put
over one denominator, and only the answers are reduced.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from math import gcd

from autograder.mechanics.solver.elimination import Sparse
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.quantities.number import ONE, Number, all_exact
from autograder.quantities.numerators import (
    LONGEST_DENOMINATOR,
    Numerators,
    Whole,
    from_numerators,
    have_numerators,
    to_numerators,
    whole_size,
)

# (axis, part) for each part of a direction that is not zero
_Parts = list[tuple[int, int]]
# (target, keep, take, divisor): the target row became (keep·itself − take·pivot row)/divisor.
_Change = tuple[int, int, int, int]
# (row, column, pivot, the rest of the pivot row, the changes that it made to other rows)
_Step = tuple[int, int, int, Numerators, list[_Change]]


@dataclass(frozen=True)
class WholeFactors:
    """The `steps` that eliminate B. A force is its unknown times its direction's length, `scales`.

    `divisors` is the product of all that the steps divide by. A right-hand side is multiplied
    by it first, so that no division leaves a remainder.
    """

    steps: list[_Step]
    divisors: int
    scales: Sparse

    def sizes(self, loads: Sparse) -> dict[int, Number] | None:
        """The forces that balance these loads. None if a load is a float, or needs SymPy."""
        found = self._term_by_term(self._solved, loads)
        return found and {column: x * self.scales[column] for column, x in found.items()}

    def moves(self, gaps: Sparse) -> dict[int, Number] | None:
        """The displacements that fit these gaps. None if a gap is a float, or needs SymPy."""
        if not have_numerators(gaps.values()):
            return None  # Before any of SymPy's allowance is spent on them.
        right = {c: gaps[c] * scale for c, scale in self.scales.items() if c in gaps}
        return self._term_by_term(self._solved_transposed, right)

    def _term_by_term(
        self, solved: Callable[[Numerators], Numerators], values: Sparse
    ) -> dict[int, Number] | None:
        """B has no roots or symbols, so those on the right never mix: each is its own load case."""
        split = to_numerators(values, -self.divisors)  # Minus, as they cross to the right.
        if split is None:
            return None
        by_term, below = split
        answers = {term: solved(numerators) for term, numerators in by_term.items()}
        return from_numerators(answers, below * self.divisors)

    def _solved(self, left: Numerators) -> Numerators:
        for row, _, _, _, changes in self.steps:
            value = left.get(row, 0)
            for target, keep, take, divisor in changes:
                left[target] = (keep * left.get(target, 0) - take * value) // divisor
        found: Numerators = {}
        for row, column, pivot, rest, _ in reversed(self.steps):
            value = left.get(row, 0)
            for other in rest:
                value -= rest[other] * found[other]
            found[column] = value // pivot
        return found

    def _solved_transposed(self, left: Numerators) -> Numerators:
        found: Numerators = {}
        for row, column, pivot, rest, _ in self.steps:
            found[row] = value = left.get(column, 0) // pivot
            for other in rest:
                left[other] = left.get(other, 0) - rest[other] * value
        for row, _, _, _, changes in reversed(self.steps):
            for target, keep, take, divisor in changes:
                share = found[target] // divisor
                found[target] = keep * share
                found[row] -= take * share
        return found


def factorise_whole(equilibrium: Equilibrium, spare: Collection[int] = ()) -> WholeFactors | None:
    """Without the `spare` columns. None unless that leaves the truss stable and determinate."""
    directions = equilibrium.whole_directions
    if directions is None or equilibrium.truss.rigid or equilibrium.degree != len(spare):
        return None
    lowest = {direction: _in_lowest_terms(direction) for direction in set(directions)}
    parts, scales = {}, {}
    for column, direction in enumerate(directions):
        parts[column], scales[column] = lowest[direction]
    for column in (*spare, *equilibrium.slack_columns):
        del parts[column], scales[column]
    if not (all_exact(equilibrium.scales) and all_exact(scales.values())):
        return None
    found = _eliminated(*_equations(equilibrium, parts))
    return found and WholeFactors(*found, scales)


def _in_lowest_terms(direction: Whole) -> tuple[_Parts, Number]:
    """Its parts, and the length that they make."""
    common = gcd(*direction) or 1
    parts = [(axis, part // common) for axis, part in enumerate(direction) if part]
    return parts, ONE if len(parts) == 1 else whole_size(direction, common)


def _equations(
    equilibrium: Equilibrium, parts: Mapping[int, _Parts]
) -> tuple[dict[int, Numerators], dict[int, list[int]]]:
    """B by row, and the rows that each column appears in."""
    truss, first_row = equilibrium.truss, equilibrium.first_row
    joints: list[tuple[str, ...]] = [member.ends for member in truss.members.values()]
    joints += [(restraint.joint,) for restraint in truss.restraints]
    rows: dict[int, Numerators] = {row: {} for row in range(equilibrium.equations)}
    rows_of: dict[int, list[int]] = {}
    for column in parts:
        rows_of[column], sense = [], 1
        for joint in joints[column]:
            for axis, part in parts[column]:
                row = first_row[joint] + axis
                rows[row][column] = sense * part
                rows_of[column].append(row)
            sense = -1  # A member pulls the other way on its second end.
    return rows, rows_of


def _eliminated(
    rows: dict[int, Numerators], rows_of: dict[int, list[int]]
) -> tuple[list[_Step], int] | None:
    """The steps, and the product of their divisors."""
    # The equation with the fewest unknowns comes first, as in the method of joints.
    queue = sorted([(len(entries), row) for row, entries in rows.items()])
    steps, divisors = [], 1
    while rows:
        size, row = heappop(queue)
        if row not in rows or len(rows[row]) != size:
            continue  # It has changed since, and was queued again.
        if not size or divisors > LONGEST_DENOMINATOR:
            return None
        rest = rows.pop(row)
        column = next(iter(rest))
        pivot, changes = rest.pop(column), []
        divisors *= abs(pivot)
        for target in rows_of[column]:
            if target in rows and column in (entries := rows[target]):
                size = len(entries)
                keep, take, divisor = _subtract(entries, entries.pop(column), rest, pivot)
                changes.append((target, keep, take, divisor))
                divisors *= divisor
                if len(entries) != size:
                    heappush(queue, (len(entries), target))
                for other in rest:
                    rows_of[other].append(target)
        steps.append((row, column, pivot, rest, changes))
    return steps, divisors


def _subtract(
    entries: Numerators, entry: int, rest: Numerators, pivot: int
) -> tuple[int, int, int]:
    """Cancel a row's `entry` with the pivot row. Gives keep, take and divisor, as in a _Change."""
    keep = divisor = 1
    if entry % pivot:
        keep = abs(pivot) // gcd(pivot, entry)
        for column in entries:
            entries[column] *= keep
    take = entry * keep // pivot
    for column in rest:
        if value := entries.pop(column, 0) - take * rest[column]:
            entries[column] = value
    if keep > 1 and (common := gcd(*entries.values())) > 1:
        divisor = common
        for column in entries:
            entries[column] //= divisor
    return keep, take, divisor
