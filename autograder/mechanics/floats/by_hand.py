"""The sums of a student who keeps three figures, to see where such a student would land.

Everything here is in floats and in the truss's own units. A symbol counts as 1, since a student
rounds only its coefficient.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from autograder.mechanics.floats.material import Material, least_work
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import Echelon, Row
from autograder.mechanics.floats.statics import Force, Forces

Floats = Mapping[str, float]
Rounder = Callable[[float], float]


def _three(nudge: float) -> Rounder:
    return lambda value: float(f"{value * nudge:.3g}")


# 0.5625 may be kept as 0.563 or as 0.562, so both are tried.
ROUNDERS = (_three(1 + 1e-9), _three(1 - 1e-9))


def rounding_error(model: Model, virtual: Forces, real: Forces, material: Material) -> float:
    """The most that Σ n·(extension) moves when N, n and L (in feet or inches) are rounded."""
    scales = (1, 12) if model.truss.units.length == "ft" else (1,)
    materials = [_from_lengths(model, material, kept, s) for kept in ROUNDERS for s in scales]
    least = most = 0.0
    for force in (force for force in model.lengths if virtual[force]):
        exact = virtual[force] * (material.stretch(force, real[force]) + material.free(force))
        sizes = {kept(real[force]) for kept in ROUNDERS}
        extensions = {m.stretch(force, size) + m.free(force) for m in materials for size in sizes}
        terms = [n * e for n in {kept(virtual[force]) for kept in ROUNDERS} for e in extensions]
        least, most = least + min(terms) - exact, most + max(terms) - exact
    return max(abs(least), abs(most))


def least_work_by_hand(model: Model, kept: Rounder) -> Forces:
    def rounded(forces: Forces) -> Forces:
        return {force: kept(size) for force, size in forces.items()}

    released, stresses = model.carry(model.truss.loads), map(rounded, model.self_stresses)
    material = _from_lengths(model, model.material, kept)
    return least_work(rounded(released), list(stresses), material, kept)


def _from_lengths(model: Model, material: Material, kept: Rounder, scale: float = 1) -> Material:
    """As worked out from rounded lengths. A spring's flexibility does not depend on its length."""
    ratios = {f: kept(length * scale) / (length * scale) for f, length in model.lengths.items()}

    def ratio(force: Force) -> float:
        is_bar = force.kind == "member" and model.truss.members[force.name].rigidity
        return ratios[force] if is_bar else 1.0

    flexibility = {force: x * ratio(force) for force, x in material.flexibility.items()}
    heat = {force: x * ratios[force] for force, x in material.heat.items()}
    return replace(material, flexibility=flexibility, heat=heat)


class Equations(NamedTuple):
    """As many equations as `unknowns`. Each row has every force's share, and sums to the load."""

    unknowns: tuple[str, ...]
    rows: Sequence[Row[str]]


def statics_by_hand(steps: Iterable[Equations], true: Floats, kept: Rounder) -> dict[str, float]:
    """Each force in turn, found from the rounded ones before it."""
    found: dict[str, float] = {}
    for unknowns, rows in steps:
        slips = {key: found[key] - true[key] for key in found if key not in unknowns}
        errors = Echelon(unknowns, rows).solved(slips)
        found |= {key: kept(true[key] + errors[key]) for key in unknowns if true.get(key)}
    return found
