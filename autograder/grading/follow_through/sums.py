"""The sum over the members that gives a movement, a camber or an energy."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from autograder.mechanics.floats.material import Material
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.problems.answers import Field, probe_of
from autograder.problems.problem import Ask


@dataclass(frozen=True)
class WorkSum:
    """Σ n × extension, or an energy, from any N (`real`), n (`virtual`) and material."""

    model: Model
    field: Field
    real: Forces
    virtual: Forces
    material: Material

    @cached_property
    def elastic(self) -> dict[Force, float]:
        """Each member's part of the answer that comes of its force, in the answer's unit."""
        material, real, scale = self.material, self.real, self.scale
        if self.field.ask.rise is not None:
            return {}
        stretches = {f: material.stretch(f, real[f]) * scale for f in material.flexibility}
        if self.field.kind == "energy":
            return {f: real[f] * e * self._energy_share(f) for f, e in stretches.items()}
        return {f: self.virtual[f] * e for f, e in stretches.items()}

    @cached_property
    def free(self) -> dict[Force, float]:
        """Each part that comes of heat, misfit or a settlement."""
        material, ask = self.material, self.field.ask
        if ask.kind in ("strain", "complementary"):
            return {}
        weights, sign = (self.real, -1) if ask.kind else (self.virtual, 1)
        moved = dict.fromkeys((*material.heat, *material.misfit, *material.settlement))
        return {f: sign * weights[f] * material.free(f) * self.scale for f in moved}

    @cached_property
    def terms(self) -> Mapping[Force, float]:
        return self.elastic | {f: self.elastic.get(f, 0.0) + x for f, x in self.free.items()}

    @cached_property
    def value(self) -> float:
        rise = self.field.ask.rise
        return sum(self.terms.values()) if rise is None else self.model.rough(rise) * self.scale

    def uses(self, force: Force, virtual: bool) -> bool:
        """Whether a different N, or a different n, in this member would change the answer."""
        if not virtual:
            counted = self.field.kind == "energy" or bool(self.virtual[force])
            return counted and force in self.elastic
        if force.name in self.field.ask.members:
            return True
        return bool(self.elastic and self.real[force]) or bool(self.material.free(force))

    def with_material(self, material: Material) -> "WorkSum":
        """With the redundants, if there are any, found again for that material."""
        return replace(self, material=material, real=self.model.compatible(self.real, material))

    @cached_property
    def scale(self) -> float:
        """From Σ n × extension, in the truss's length unit, to the answer."""
        if self.field.kind == "rotation":
            return 1.0
        if self.field.kind != "camber":
            return self.model.to_displacement
        drop = sum(self.virtual[Force("member", name)] for name in self.field.ask.members)
        return -self.model.to_displacement / drop if drop else 0.0

    def _energy_share(self, force: Force) -> float:
        """The energy over N × stretch. The loads' own potential is minus all of N × extension."""
        power = self.material.power.get(force, 1.0)
        strain = power / (power + 1)
        shares = {"strain": strain, "complementary": 1 - strain, "potential": strain - 1}
        return shares[self.field.ask.kind]


def unit_load_forces(model: Model, ask: Ask) -> Forces:
    return model.carry(probe_of(model.truss, ask).loads)


def true_sum(model: Model, field: Field) -> WorkSum:
    ask = field.ask
    cause = "loads" if field.kind == "camber" else ask.cause
    material = model.material.under(cause)
    virtual = {} if field.kind == "energy" else unit_load_forces(model, ask)
    if field.kind == "camber":
        virtual = model.compatible(virtual, material)
    return WorkSum(model, field, model.real_under(cause), virtual, material)
