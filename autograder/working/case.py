"""One set of loads on a truss, and the letters and unit that its forces are written in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from autograder.base.cached import cached_property
from autograder.mechanics import vectors
from autograder.mechanics.solver.equilibrium import ForceSystem
from autograder.mechanics.truss import Loads, Truss
from autograder.quantities.formula import Formula, Minus, Name, Ratio
from autograder.quantities.number import ZERO, Number
from autograder.working.notation import amount, is_familiar, proportion, reaction_name, rounded
from autograder.working.tables import Rows
from autograder.working.views import Arrow

# Member forces by name, and reactions as "C:y".
Values = Mapping[str, Number]


@dataclass(frozen=True)
class LoadCase:
    """Real forces are N and R. Those of a unit load are n and r."""

    truss: Truss
    unit: str
    virtual: bool = False

    @property
    def letter(self) -> str:
        return "n" if self.virtual else "N"

    @property
    def rows(self) -> Rows:
        return Rows(tuple(self.truss.members), bool(self.truss.symbols))

    @cached_property
    def exact_cosines(self) -> bool:
        """Whether equations hold cosines such as 4/5 and 1/√2. One awkward slope rules them out."""
        truss = self.truss
        cosines = (
            proportion(part / truss.lengths[name])
            for name, span in truss.spans.items()
            for part in span
            if part and sum(map(bool, span)) > 1
        )
        sizes = (cosine.of if isinstance(cosine, Minus) else cosine for cosine in cosines)
        return bool(truss.symbols) or all(isinstance(c, Ratio) and is_familiar(c) for c in sizes)

    def cosine(self, value: Number) -> Formula:
        return proportion(value) if self.exact_cosines else rounded(value)

    def name(self, key: str) -> Name:
        if key in self.truss.members:
            return _force_name(self.letter, key)
        joint, axis, *body = key.split(":")
        if not body:
            return reaction_name(key, "r" if self.virtual else "R")
        crowded = sum(joint in joints for joints in self.truss.rigid.values()) > 2
        return Name(
            "h" if self.virtual else "H", f"{joint}{axis},{body[0]}" if crowded else joint + axis
        )

    def load_arrows(self, joints: Iterable[str]) -> tuple[Arrow, ...]:
        """One arrow for each component, drawn the way that it acts."""
        count = self.truss.dimensions
        return tuple(
            self.arrow(joint, vectors.scaled(vectors.along(axis, count), part), part)
            for joint in joints
            for axis, part in enumerate(self.truss.loads.get(joint, ()))
            if part
        )

    def arrow(self, joint: str, force: vectors.Vector, size: Number) -> Arrow:
        if size.sign() is None and size.sample() < 0:
            size = -size
        size = -size if size.sign() == -1 else size
        in_book_form = self.truss.symbols and not self.unit
        return Arrow(joint, force, proportion(size) if in_book_form else amount(size, self.unit))

    def reaction_arrows(self, values: Values) -> tuple[Arrow, ...]:
        """The reactions with their sizes, drawn the way that they act."""
        return tuple(
            self.arrow(held.joint, vectors.scaled(held.direction, size), size)
            for held in self.truss.restraints
            if (size := values.get(held.name))
        )

    def system(self, values: Values) -> ForceSystem:
        truss = self.truss
        reactions = dict.fromkeys(truss.supports, vectors.zero(truss.dimensions))
        for held in truss.restraints:
            push = vectors.scaled(held.direction, values.get(held.name, ZERO))
            reactions[held.joint] = vectors.plus(reactions[held.joint], push)
        return ForceSystem(truss.loads, {name: values[name] for name in truss.members}, reactions)


@lru_cache(maxsize=512)
def _force_name(letter: str, member: str) -> Name:
    """One object for each name, which the typesetter then knows at a glance."""
    return Name(letter, member)


def real_case(truss: Truss) -> LoadCase:
    return LoadCase(truss, truss.units.force)


def unit_case(truss: Truss, loads: Loads, unit: str = "") -> LoadCase:
    return LoadCase(truss.under("loads").with_loads(loads), unit, virtual=True)


def values_of(truss: Truss, system: ForceSystem) -> dict[str, Number]:
    held = {r.name: vectors.dot(system.reactions[r.joint], r.direction) for r in truss.restraints}
    return {**system.forces, **held}
