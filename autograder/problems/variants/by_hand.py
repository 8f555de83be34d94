"""The sums of a student who keeps three figures, to see where such a student would land.

Everything here is in floats and in the truss's own units. A symbol counts as 1, since a student
rounds only its coefficient.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from autograder.mechanics.solution import ForceSystem, TrussSolution
from autograder.mechanics.truss import Truss
from autograder.quantities.number import Number

Floats = Mapping[str, float]
Rounder = Callable[[float], float]


def _three(nudge: float) -> Rounder:
    return lambda value: float(f"{value * nudge:.3g}")


# 0.5625 may be kept as 0.563 or as 0.562, so both are tried.
ROUNDERS = (_three(1 + 1e-9), _three(1 - 1e-9))


def size_of(value: Number) -> float:
    return value.at(dict.fromkeys(value.symbols, 1.0))


def floats_of(truss: Truss, system: ForceSystem) -> dict[str, float]:
    """Each member's force by name, and each reaction as "C:y"."""
    found = {name: size_of(force) for name, force in system.forces.items()}
    for restraint in truss.restraints:
        parts = zip(system.reactions[restraint.joint], restraint.direction, strict=True)
        found[restraint.name] = math.fsum(size_of(a) * size_of(b) for a, b in parts)
    return found


@dataclass(frozen=True)
class Bar:
    """One row of a unit-load table. Its `stretch` goes as force to the `power`, and with its
    length if it `has_area`."""

    force: float
    length: float
    stretch: float
    heat: float
    misfit: float
    power: float
    has_area: bool

    @property
    def extension(self) -> float:
        return self.stretch + self.heat + self.misfit

    def elastic(self) -> "Bar":
        return replace(self, heat=0.0, misfit=0.0)

    def extensions(self, scales: Iterable[float]) -> list[float]:
        """As worked from a rounded N, and from L rounded in each unit that it may be put in."""
        forces = {kept(self.force) / self.force for kept in ROUNDERS} if self.force else {1.0}
        lengths = {kept(self.length * s) / (self.length * s) for kept in ROUNDERS for s in scales}
        return [
            self.stretch * n**self.power * (x if self.has_area else 1) + self.heat * x + self.misfit
            for n in forces
            for x in lengths
        ]


def bars_of(solution: TrussSolution) -> dict[str, Bar]:
    truss, bars = solution.truss, {}
    for name, member in truss.members.items():
        length, misfit = size_of(truss.lengths[name]), size_of(member.misfit)
        heat = size_of(member.alpha) * size_of(member.temperature) * length
        stretch = size_of(solution.extensions[name]) - heat - misfit
        power = 1 / size_of(member.law.n) if member.law else 1.0
        force = size_of(solution.forces[name])
        has_area = member.k is None and member.law is None
        bars[name] = Bar(force, length, stretch if force else 0, heat, misfit, power, has_area)
    return bars


def work_error(bars: Mapping[str, Bar], virtual: Floats, scales: Sequence[float]) -> float:
    """The most that Σ n·(extension) moves when N, n and L are rounded."""
    rows = [
        [
            kept(virtual[name]) * extension - virtual[name] * bar.extension
            for extension in bar.extensions(scales)
            for kept in ROUNDERS
        ]
        for name, bar in bars.items()
        if virtual[name]
    ]
    return max(abs(math.fsum(map(min, rows))), abs(math.fsum(map(max, rows))))


class Equations(NamedTuple):
    """As many equations as `unknowns`. Each row has every force's share, and sums to the load."""

    unknowns: tuple[str, ...]
    rows: tuple[Floats, ...]


def statics_by_hand(steps: Iterable[Equations], true: Floats, kept: Rounder) -> dict[str, float]:
    """Each force in turn, found from the rounded ones before it."""
    found: dict[str, float] = {}
    for unknowns, rows in steps:
        known = (key for row in rows for key in row if key in found and key not in unknowns)
        slips = {key: found[key] - true[key] for key in known}
        matrix = [[row.get(key, 0) for key in unknowns] for row in rows]
        right = [-math.fsum(row.get(key, 0) * slips[key] for key in slips) for row in rows]
        errors = zip(unknowns, solved_for(matrix, right), strict=True)
        found |= {key: kept(true[key] + error) for key, error in errors if true.get(key)}
    return found


def least_work(
    released: Floats,
    units: Sequence[Floats],
    flexibility: Floats,
    gaps: Floats,
    kept: Rounder = float,
) -> dict[str, float]:
    """N₀ + ΣX·n, where each n in `units` is that of one redundant.

    `gaps` are what each force does work through when it is zero: a member's free extension, or
    minus a support's settlement.
    """
    start = {key: kept(force) for key, force in released.items()}
    rounded = [{key: kept(n) for key, n in unit.items()} for unit in units]
    opened = {key: start[key] * flexibility.get(key, 0) + gaps.get(key, 0) for key in start}
    matrix = [
        [math.fsum(a[name] * b[name] * f for name, f in flexibility.items()) for b in rounded]
        for a in rounded
    ]
    right = [-math.fsum(n * opened[key] for key, n in unit.items()) for unit in rounded]
    sizes = list(zip(map(kept, solved_for(matrix, right)), rounded, strict=True))
    return {key: math.fsum([start[key], *(x * unit[key] for x, unit in sizes)]) for key in start}


def solved_for(matrix: Sequence[Sequence[float]], right: Sequence[float]) -> list[float]:
    """Gauss–Jordan in plain floats. NumPy's last bits differ by machine, and it is slow to load."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for i in range(len(rows)):
        pivot = rows.pop(max((abs(rows[r][i]), r) for r in range(i, len(rows)))[1])
        unit = [entry / pivot[i] for entry in pivot]
        rows = [[a - row[i] * b for a, b in zip(row, unit, strict=True)] for row in rows]
        rows.insert(i, unit)
    return [row[-1] for row in rows]
