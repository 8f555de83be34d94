"""An answer worked again in floats, from any forces and material: true, or a student's own."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from autograder.base.cached import cached_property
from autograder.mechanics.floats.by_hand import rounding_error
from autograder.mechanics.floats.material import Material
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces, Point
from autograder.mechanics.truss import Cause
from autograder.quantities.units import Kind, Unit

# Strain energy has a ½ and the unit-load sum has none, and students exchange the two.
OUT_BY_TWO: dict[str, tuple[float, ...]] = {"half": (0.5, 2)}


class Slip(NamedTuple):
    """What one mistake would give. Its sentence may use the `name` of a joint or member."""

    mistake: str
    value: float
    name: str = ""


class HandSum(NamedTuple):
    """How an answer fares when worked to three figures. Each value is a share of the answer.

    `sizes` is the sum of its terms without their signs, and `effects` what each cause adds.
    `margin` is how far off the next member's limit is, and `fails` says that one is passed.
    """

    error: float
    sizes: float = 1.0
    effects: tuple[float, ...] = ()
    margin: float = 1.0
    fails: bool = False


@dataclass(frozen=True)
class Rework(ABC):
    """`real` are the forces N under `cause`, and `virtual` the n of a unit load if there is one."""

    model: Model
    cause: Cause
    real: Forces
    virtual: Forces
    material: Material

    @property
    @abstractmethod
    def value(self) -> float:
        """In the answer's own unit."""

    @abstractmethod
    def uses(self, force: Force, virtual: bool) -> bool:
        """Whether a different N, or a different n, in this member would change the answer."""

    @cached_property
    def elastic(self) -> Forces:
        """Of an answer that is a sum: each member's part that comes of its force."""
        return {}

    @cached_property
    def free(self) -> Forces:
        """Each part that comes of heat, misfit or a settlement."""
        return {}

    @cached_property
    def terms(self) -> Forces:
        return {**self.elastic, **{f: self.elastic.get(f, 0.0) + x for f, x in self.free.items()}}

    @property
    def on_released_truss(self) -> bool:
        """Whether `virtual` may be the n of any released truss."""
        return False

    def as_force(self) -> tuple[Force, float] | None:
        """A force and a slope, if the answer changes only with that force, and at that rate."""
        return None

    def as_work(self) -> tuple[Forces, float] | None:
        """Loads and a factor, if the answer is that factor times their work on the joints."""
        return None

    def by_hand(self) -> HandSum | None:
        """For the fairness rules, where rounding the forces is not all that there is to it."""
        return None

    def with_material(self, material: Material) -> Self:
        """With the redundants, if there are any, found again for that material."""
        return replace(self, material=material, real=self.model.compatible(self.real, material))


@dataclass(frozen=True)
class FromTheData(Rework):
    """An answer that no force enters."""

    amount: float

    @property
    def value(self) -> float:
        return self.amount

    def uses(self, force: Force, virtual: bool) -> bool:
        return False


@dataclass(frozen=True)
class OneForce(Rework):
    """An answer that is one force times a fixed `factor`."""

    force: Force
    factor: float = 1.0

    @property
    def value(self) -> float:
        return self.real[self.force] * self.factor

    def uses(self, force: Force, virtual: bool) -> bool:
        return force == self.force and not virtual

    def as_force(self) -> tuple[Force, float] | None:
        return self.force, self.factor


@dataclass(frozen=True)
class WorkSum(Rework):
    """Σ n × extension. The `unit_size` of the answer is how many of its unit make one of that."""

    unit_size: float

    @property
    def scale(self) -> float:
        return self.unit_size

    @cached_property
    def value(self) -> float:
        return sum(self.terms.values())

    @cached_property
    def elastic(self) -> Forces:
        material, scale = self.material, self.scale
        real, virtual, stretch = self.real, self.virtual, material.stretch
        return {f: virtual[f] * (stretch(f, real[f]) * scale) for f in material.flexibility}

    @cached_property
    def free(self) -> Forces:
        material = self.material
        moved = (*material.heat, *material.misfit, *material.settlement)
        return {f: self.virtual[f] * material.free(f) * self.scale for f in moved}

    def uses(self, force: Force, virtual: bool) -> bool:
        if virtual:
            return bool(self.elastic and self.real[force]) or bool(self.material.free(force))
        return bool(self.virtual[force]) and force in self.elastic

    @property
    def on_released_truss(self) -> bool:
        return True

    def as_work(self) -> tuple[Forces, float] | None:
        return {f: size for f, size in self.virtual.items() if f.kind == "load"}, self.scale

    def by_hand(self) -> HandSum | None:
        model, real, material = self.model, self.real, self.material
        whole = self.value / self.scale
        n = model.compatible(self.virtual, material.under("loads"))
        systems = (self.virtual, n) if model.redundants else (n,)
        error = max(rounding_error(model, virtual, real, material) for virtual in systems)
        # With the whole truss's n, locked-in forces do no work, so each sum is one effect's own.
        terms = {
            "loads": [
                n[force] * material.stretch(force, real[force]) for force in material.flexibility
            ],
            "temperature": [n[force] * x for force, x in material.heat.items()],
            "misfit": [n[force] * x for force, x in material.misfit.items()],
            "settlement": [-math.fsum(n[force] * x for force, x in material.settlement.items())],
        }
        sizes = math.fsum(abs(term) for own in terms.values() for term in own)
        acting = (cause for cause in model.truss.causes if self.cause in ("all", cause))
        effects = tuple(math.fsum(terms[cause]) / whole for cause in acting)
        return HandSum(error / abs(whole), sizes / abs(whole), effects)


def at_point(model: Model, point: Point) -> Model:
    """The same truss, with other values for its symbols."""
    return replace(model, statics=replace(model.statics, point=point))


def conversion(model: Model, kind: Kind, unit: Unit) -> float:
    """How many of this unit make one of the truss's own for this kind of value."""
    return float(model.truss.units.of(kind).size / unit.size)
