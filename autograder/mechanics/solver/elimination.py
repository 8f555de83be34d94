"""Sparse Gaussian elimination on exact numbers.

On a simple truss, taking the sparsest equation first is the method of joints, and as cheap.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from autograder.quantities.number import ONE, ZERO, Number

Sparse = Mapping[int, Number]

# In floats, what is left of a column counts as nothing below this share of its first size.
_NEGLIGIBLE = 1e-9


class _Pivot(NamedTuple):
    row: int
    column: int
    inverse: Number
    rest: Sparse  # The pivot row's other entries, by column.
    multiples: Sparse  # How much of the pivot row was taken from each other row.


@dataclass(frozen=True)
class Factors:
    """A matrix B, restricted to a set of independent columns."""

    pivots: tuple[_Pivot, ...]

    @property
    def columns(self) -> frozenset[int]:
        return frozenset(pivot.column for pivot in self.pivots)

    def solve(self, right: Sparse) -> dict[int, Number]:
        """x by column, with B x = right. Zeros are left out."""
        left = dict(right)
        for row, _, _, _, multiples in self.pivots:
            if value := left.get(row):
                for other, multiple in multiples.items():
                    left[other] = left.get(other, ZERO).less(multiple, value)
        found: dict[int, Number] = {}
        for row, column, inverse, rest, _ in reversed(self.pivots):
            if value := _less(left.get(row, ZERO), rest, found):
                found[column] = value * inverse
        return found

    def solve_transposed(self, right: Sparse) -> dict[int, Number]:
        """u by row, with Bᵀu = right. Zeros are left out."""
        left = dict(right)
        found: dict[int, Number] = {}
        for row, column, inverse, rest, _ in self.pivots:
            if value := left.get(column):
                found[row] = share = value * inverse
                for other, entry in rest.items():
                    left[other] = left.get(other, ZERO).less(entry, share)
        for row, _, _, _, multiples in reversed(self.pivots):
            if value := _less(found.pop(row, ZERO), multiples, found):
                found[row] = value
        return found


def _less(value: Number, entries: Sparse, known: Sparse) -> Number:
    for index, entry in entries.items():
        if index in known:
            value = value.less(entry, known[index])
    return value


def factorise(columns: Mapping[int, Sparse], *, in_order: bool = False) -> Factors:
    """With `in_order`, a column is passed over exactly when it depends on the ones before it."""
    work = _Work(columns)
    waiting = dict.fromkeys(columns)
    pivots = []
    while waiting:
        column = next(iter(waiting)) if in_order else work.easiest(waiting)
        del waiting[column]
        row = work.best_row(column)
        if row is None:
            work.drop(column)
        else:
            pivots.append(work.eliminate(row, column))
    return Factors(tuple(pivots))


class _Work:
    """The part of the matrix that is still to be eliminated."""

    def __init__(self, columns: Mapping[int, Sparse]) -> None:
        self.rows: dict[int, dict[int, Number]] = {}
        self.rows_of = {column: set(entries) for column, entries in columns.items()}
        for column, entries in columns.items():
            for row, entry in entries.items():
                self.rows.setdefault(row, {})[column] = entry
        rough = not all(entry.exact for row in self.rows.values() for entry in row.values())
        self.sizes = {c: _largest(e) for c, e in columns.items()} if rough else {}

    def easiest(self, waiting: Iterable[int]) -> int:
        shortest = min(filter(None, self.rows.values()), key=len, default=None)
        return next(iter(shortest or waiting))

    def best_row(self, column: int) -> int | None:
        rows: Iterable[int] = self.rows_of[column]
        if self.sizes:
            sizes = {row: abs(self.rows[row][column].sample()) for row in rows}
            floor = max(self.sizes[column] * _NEGLIGIBLE, max(sizes.values(), default=0) / 4)
            rows = [row for row in rows if sizes[row] > floor]
        return min([(len(self.rows[row]), row) for row in rows], default=(0, None))[1]

    def drop(self, column: int) -> None:
        for row in self.rows_of.pop(column):
            del self.rows[row][column]

    def eliminate(self, row: int, column: int) -> _Pivot:
        rest = self.rows.pop(row)
        inverse = ONE / rest.pop(column)
        for other in rest:
            self.rows_of[other].discard(row)
        targets = sorted(self.rows_of.pop(column) - {row})
        multiples = {target: self.rows[target].pop(column) * inverse for target in targets}
        for target, multiple in multiples.items():
            entries = self.rows[target]
            for other, entry in rest.items():
                if value := entries.pop(other, ZERO).less(multiple, entry):
                    entries[other] = value
                    self.rows_of[other].add(target)
                else:
                    self.rows_of[other].discard(target)
        return _Pivot(row, column, inverse, rest, multiples)


def _largest(entries: Sparse) -> float:
    return max((abs(entry.sample()) for entry in entries.values()), default=0.0)
