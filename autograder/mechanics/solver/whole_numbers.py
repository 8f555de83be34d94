"""Elimination in whole numbers, for a square matrix of fractions: most trusses have one.

Python adds and multiplies whole numbers many times faster than any kind of fraction. So the
matrix and each right-hand side are put over one denominator, and only the answers are reduced.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from math import gcd

from autograder.mechanics.solver.elimination import Factors, Sparse, factorise
from autograder.quantities.number import Number
from autograder.quantities.numerators import Numerators, from_numerators, to_numerators, whole_rows

# (target, keep, take, divisor): the target row became (keep·itself − take·pivot row)/divisor.
_Change = tuple[int, int, int, int]
# (row, column, pivot, the rest of the pivot row, the changes that it made to other rows)
_Step = tuple[int, int, int, Numerators, list[_Change]]

# Past this, one denominator for everything is slower than reducing each fraction as it arises.
_LONGEST = 2**2000


@dataclass(frozen=True)
class WholeFactors:
    """A matrix B that has an inverse. The `steps` eliminate B times its `denominator`.

    `divisors` is the product of all that the steps divide by. A right-hand side is multiplied
    by it first, so that no division leaves a remainder.
    """

    matrix: Mapping[int, Sparse]
    denominator: int
    steps: list[_Step]
    divisors: int

    @cached_property
    def rows(self) -> frozenset[int]:
        return frozenset([step[0] for step in self.steps])

    def solve(self, right: Sparse) -> dict[int, Number]:
        """x by column, with B x = right. Zeros are left out."""
        found = self._term_by_term(self._solved, right)
        return self._general.solve(right) if found is None else found

    def solve_transposed(self, right: Sparse) -> dict[int, Number]:
        """u by row, with Bᵀu = right. Zeros are left out."""
        found = self._term_by_term(self._solved_transposed, right)
        return self._general.solve_transposed(right) if found is None else found

    @cached_property
    def _general(self) -> Factors:
        """For a right-hand side with no numerators, such as the stretches of round bars."""
        return factorise(self.matrix)

    def _term_by_term(
        self, solved: Callable[[Numerators], Numerators], right: Sparse
    ) -> dict[int, Number] | None:
        """B has no roots or symbols, so those on the right never mix: each is its own load case."""
        split = to_numerators(right, self.denominator * self.divisors)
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


def factorise_whole(columns: Mapping[int, Sparse]) -> WholeFactors | None:
    """None unless the matrix is of short fractions, is square, and has an inverse."""
    whole = whole_rows(columns)
    if whole is None or len(whole[0]) != len(columns):
        return None
    rows, denominator = whole
    rows_of = {column: [*entries] for column, entries in columns.items()}
    # The equation with the fewest unknowns comes first, as in the method of joints.
    queue = sorted([(len(entries), row) for row, entries in rows.items()])
    steps, divisors = [], 1
    while rows:
        size, row = heappop(queue)
        if row not in rows or len(rows[row]) != size:
            continue  # It has changed since, and was queued again.
        if not size or divisors > _LONGEST:
            return None
        rest = rows.pop(row)
        column = next(iter(rest))
        pivot, changes = rest.pop(column), []
        divisors *= abs(pivot)
        for target in rows_of[column]:
            if target in rows and column in (entries := rows[target]):
                keep, take, divisor = _subtract(entries, entries.pop(column), rest, pivot)
                changes.append((target, keep, take, divisor))
                divisors *= divisor
                heappush(queue, (len(entries), target))
                for other in rest:
                    rows_of[other].append(target)
        steps.append((row, column, pivot, rest, changes))
    return WholeFactors(columns, denominator, steps, divisors)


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
