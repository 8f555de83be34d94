"""How far the members stretch and the supports give, and least work."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from autograder.base.quick import quick_dataclass
from autograder.mechanics.floats.rows import Echelon, Row
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.truss import Cause


@quick_dataclass
class Material:
    """What turns forces into the distances that they work through. A member with none is rigid.

    A force N stretches its member by flexibility × |N|^power.
    """

    flexibility: Forces
    power: Forces
    heat: Forces
    misfit: Forces
    settlement: Forces

    def stretch(self, force: Force, size: float) -> float:
        if not self.power:
            return self.flexibility.get(force, 0.0) * size
        amount = self.flexibility.get(force, 0.0) * float(abs(size) ** self.power.get(force, 1))
        return amount if size > 0 else -amount

    def free(self, force: Force) -> float:
        """The distance that needs no force: heat and misfit, or minus a settlement."""
        grown = self.heat.get(force, 0.0) + self.misfit.get(force, 0.0)
        return grown - self.settlement.get(force, 0.0)

    def work(self, virtual: Forces, real: Forces) -> float:
        """Σ n × extension, less the work of the virtual reactions as their supports settle."""
        acting = ((f, n) for f, n in virtual.items() if n and f.kind != "load")
        return sum(n * (self.stretch(f, real[f]) + self.free(f)) for f, n in acting)

    def under(self, cause: Cause) -> "Material":
        if cause == "all":
            return self
        return replace(
            self,
            heat=self.heat if cause == "temperature" else {},
            misfit=self.misfit if cause == "misfit" else {},
            settlement=self.settlement if cause == "settlement" else {},
        )


def least_work(
    forces: Forces,
    stresses: Sequence[Forces],
    material: Material,
    rounded: Callable[[float], float] = float,
) -> dict[Force, float]:
    """N₀ + ΣX·n, with each redundant X found so that linear members fit, and then `rounded`."""
    echelon = Echelon(range(len(stresses)))
    for stress in stresses:
        stretches = {f: material.stretch(f, n) for f, n in stress.items()}
        terms = [sum(n * stretches.get(f, 0.0) for f, n in other.items()) for other in stresses]
        # The gap is the constant term, and comes last.
        echelon.add(Row({j: c for j, c in enumerate([*terms, material.work(stress, forces)]) if c}))
    found, redundants = dict(forces), echelon.solved({len(stresses): 1.0})
    for i, stress in enumerate(stresses):
        size = rounded(redundants[i])
        found |= {f: found[f] + size * n for f, n in stress.items()}
    return found
