"""Linear equations in floats, and the ways a person can combine them."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

V = TypeVar("V", bound=Hashable)

_ROUND_OFF = 1e-9
_MOST_COMBINATIONS = 400


class Row(NamedTuple, Generic[V]):
    """Σ coefficient × variable = 0. `axis` is x, y or z for a plain sum of forces."""

    terms: Mapping[V, float]
    axis: str = ""

    def weights(self, target: V) -> dict[V, float]:
        """The equation solved for the target: what each other variable is multiplied by."""
        own = self.terms[target]
        return {v: -c / own for v, c in self.terms.items() if v != target}

    def solve(self, target: V, values: Mapping[V, float]) -> float:
        """A variable that has no value counts as zero."""
        others = 0.0
        for v, c in self.terms.items():
            if v != target:
                others += c * values.get(v, 0.0)
        return -others / self.terms[target]


def without(rows: Sequence[Row[V]], variables: Iterable[V]) -> Sequence[Row[V]]:
    """What the equations still say once these variables are eliminated."""
    for variable in variables:
        rows = _without_one(rows, variable)
    return rows


def isolating(rows: Sequence[Row[V]], target: V, unknown: Iterable[V]) -> Row[V] | None:
    """An equation that has the target and none of the other unknowns."""
    left = without(rows, (v for v in unknown if v != target))
    return next((row for row in left if target in row.terms), None)


class Echelon(Generic[V]):
    """Eliminates the same unknowns from equations that arrive one at a time."""

    def __init__(self, unknowns: Collection[V], rows: Iterable[Row[V]] = ()) -> None:
        self._unknowns = unknowns
        self._pivots: dict[V, Row[V]] = {}
        for row in rows:
            self.add(row)

    def add(self, row: Row[V]) -> Row[V] | None:
        """What is left of the equation, if those before it take out all of its unknowns."""
        for variable, pivot in self._pivots.items():
            if variable in row.terms:
                row = _cleared(row, pivot, variable)
        if not (left := [v for v in row.terms if v in self._unknowns]):
            return row
        self._pivots[max(left, key=lambda v: abs(row.terms[v]))] = row
        return None

    def is_new(self, terms: Mapping[V, float]) -> bool:
        """Add an equation, and say whether it is independent of those before it."""
        return self.add(Row({v: c for v, c in terms.items() if abs(c) > _ROUND_OFF})) is None

    def solved(self, known: Mapping[V, float]) -> dict[V, float]:
        """Every value. An unknown that the equations leave open is zero."""
        values = {**dict.fromkeys(self._unknowns, 0.0), **known}
        for variable, row in reversed(self._pivots.items()):
            values[variable] = row.solve(variable, values)
        return values


class Factored(Generic[V]):
    """Equations to be solved for these unknowns, with any values of their other variables.

    Only the unknowns are eliminated, and each step is noted, to be taken again with those values.
    """

    def __init__(self, unknowns: Collection[V], rows: Iterable[Row[V]]) -> None:
        self._pivots: dict[V, Row[V]] = {}
        # For each pivot: its row's other terms, and the multiples of earlier rows taken from it.
        self._steps: dict[V, tuple[dict[V, float], dict[V, float]]] = {}
        for whole in rows:
            row, taken = Row({v: c for v, c in whole.terms.items() if v in unknowns}), {}
            others = {v: c for v, c in whole.terms.items() if v not in row.terms}
            for variable, pivot in self._pivots.items():
                if variable in row.terms:
                    taken[variable] = row.terms[variable] / pivot.terms[variable]
                    row = _cleared(row, pivot, variable)
            if sizes := {v: abs(c) for v, c in row.terms.items()}:
                variable = max(sizes, key=sizes.__getitem__)
                self._pivots[variable], self._steps[variable] = row, (others, taken)

    def solved(self, known: Mapping[V, float]) -> dict[V, float]:
        """The known values and the unknowns'. One that the equations leave open is left out."""
        rest: dict[V, float] = {}
        for variable, (others, taken) in self._steps.items():
            total = 0.0
            for other, c in others.items():
                total += c * known.get(other, 0.0)
            for earlier, times in taken.items():
                total -= times * rest[earlier]
            rest[variable] = total
        found = dict(known)
        for variable, row in reversed(self._pivots.items()):
            found[variable] = row.solve(variable, found) - rest[variable] / row.terms[variable]
        return found


def combinations(rows: Sequence[Row[V]], eliminable: Collection[V]) -> list[Row[V]]:
    """The equations, then each that comes of resolving across, or turning about, some forces."""
    present = [v for v in dict.fromkeys(v for row in rows for v in row.terms) if v in eliminable]
    if not present or len(rows) == 1:
        return list(rows)
    seen, every = {frozenset(row.terms) for row in rows}, list(rows)
    for row in islice(_eliminations(rows, present), _MOST_COMBINATIONS):
        if (variables := frozenset(row.terms)) not in seen:
            seen.add(variables)
            every.append(row)
    return every


def _eliminations(rows: Sequence[Row[V]], variables: Sequence[V]) -> Iterator[Row[V]]:
    for position, variable in enumerate(variables, 1):
        if (fewer := _without_one(rows, variable)) is not rows:
            yield from fewer
            if len(fewer) > 1:
                yield from _eliminations(fewer, variables[position:])


def _without_one(rows: Sequence[Row[V]], variable: V) -> Sequence[Row[V]]:
    pivot, largest = None, 0.0
    for row in rows:
        if (size := abs(row.terms.get(variable, 0.0))) > largest:
            pivot, largest = row, size
    if pivot is None:
        return rows
    left = []
    for row in rows:
        if row is not pivot and (cleared := _cleared(row, pivot, variable)).terms:
            left.append(cleared)
    return left


def _cleared(row: Row[V], pivot: Row[V], variable: V) -> Row[V]:
    if variable not in row.terms:
        return row
    terms = {**row.terms}
    times = terms[variable] / pivot.terms[variable]
    for v, c in pivot.terms.items():
        taken = times * c
        left = terms.pop(v, 0.0) - taken
        if abs(left) > _ROUND_OFF * abs(taken):
            terms[v] = left
    return Row(terms)
