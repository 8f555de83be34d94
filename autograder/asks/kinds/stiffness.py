"""find = "stiffness": the upper triangle of the stiffness matrix, at the free movements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.asks.rework import Rework, Slip
from autograder.asks.table import AskTable
from autograder.base.errors import InputError, listed
from autograder.base.limits import at_most
from autograder.mechanics import vectors
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.stiffness import Freedom, StiffnessSystem, require_matrix
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import ZERO
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.steps import Step
from autograder.working.stiffness.matrices import (
    MOST_PRINTED,
    entry_name,
    matrix_check,
    matrix_results,
)

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_ROUND_OFF = 1e-11


@dataclass(frozen=True)
class StiffnessAsk(Ask):
    find = "stiffness"
    mistaken_for = ("stiffness-matrix", "stiffness matrix", "matrix")
    own_mistakes = ("element-left-out", "no-cosines", "cosines-exchanged", "element-sign")
    in_a_grid = True
    geometric = True

    @classmethod
    def read(cls, table: AskTable) -> Self:
        truss = table.truss
        require_matrix(truss)
        if truss.cables:
            raise InputError(
                f"with {listed(truss.cables)} in tension only, the matrix would depend on the "
                'loads. Remove only = "tension", or ask for a movement with method = "stiffness".'
            )
        if not (free := StiffnessSystem(truss).free):
            raise InputError("the supports hold every joint, so the matrix is empty. Free a joint.")
        mend = 'Use a smaller truss, or ask for a movement with method = "stiffness".'
        at_most(len(free), MOST_PRINTED, "free movements in a matrix to ask for", mend)
        return cls()

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        system = StiffnessSystem(analysis.truss)
        for place, row in enumerate(system.free):
            for column in system.free[place:]:
                yield Field(
                    f"stiffness:{row.key}:{column.key}",
                    "stiffness",
                    system.matrix[row, column],
                    analysis.truss.units.of("stiffness"),
                    self,
                    entry_name(row, column),
                    words("stiffness-field", row=row.label, column=column.label),
                    joint=row.joint,
                    axis=row.axis,
                    entry=(row, column),
                )

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        free = StiffnessSystem(analysis.truss).free
        yield words(
            "find-stiffness",
            matrix=Name("K"),
            free=[freedom.label for freedom in free],
            joints=[freedom.joint for freedom in free if freedom.axis == "t"],
            springs=bool(analysis.truss.springs),
        )

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(areas=True)

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        writer.assemble()
        writer.checks += matrix_check(StiffnessSystem(writer.truss))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("stiffness-matrix")

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        return matrix_results(StiffnessSystem(analysis.truss))

    def rework(self, field: Field, model: Model) -> Rework:
        shares = {force: a * b for force, (a, b) in _stretches(field, model).items()}
        row, column = _place(field)
        spring = model.truss.springs.get(row.key, ZERO) if row == column else ZERO
        return MatrixEntry(
            model, "loads", model.real, {}, model.material, shares, model.rough(spring)
        )

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        assert isinstance(rework, MatrixEntry)
        value, terms = rework.value, rework.by_member
        for force, term in terms.items() if len(terms) > 1 or rework.spring else ():
            yield Slip("element-left-out", value - term, force.name)
            yield Slip("element-sign", value - 2 * term, force.name)
        yield Slip("element-left-out", value - rework.spring)
        whole = {force: math.copysign(1, rework.shares[force]) for force in terms}
        yield Slip("no-cosines", replace(rework, shares=whole).value)
        row, column = _place(field)
        if rework.model.truss.dimensions == 2 and row.axis == column.axis:
            sign = 1 if row == column else -1
            swapped = {force: sign - share for force, share in rework.shares.items()}
            yield Slip("cosines-exchanged", replace(rework, shares=swapped).value)


def _place(field: Field) -> tuple[Freedom, Freedom]:
    assert field.entry
    return field.entry


def _stretches(field: Field, model: Model) -> dict[Force, list[float]]:
    """How far each member at both joints stretches, for a unit of either movement."""
    truss, places, (row, column) = model.truss, model.statics.places, _place(field)
    found: dict[Force, list[float]] = {}
    for name in (m for m in truss.members_at[row.joint] if m in truss.members_at[column.joint]):
        for joint, _, direction in (row, column):
            outward = vectors.step(places[truss.members[name].other_end(joint)], places[joint])
            way = tuple(map(model.rough, direction))
            stretch = vectors.rough_dot(vectors.rough_unit(outward), way)
            found.setdefault(Force("member", name), []).append(stretch)
    return found


@dataclass(frozen=True)
class MatrixEntry(Rework):
    """Each member's stiffness times its share, such as cos²θ, and any spring support."""

    shares: Forces
    spring: float

    @property
    def by_member(self) -> Forces:
        shares = self.shares.items()
        return {f: x / self.material.flexibility[f] for f, x in shares if abs(x) > _ROUND_OFF}

    @property
    def value(self) -> float:
        terms = [*self.by_member.values(), self.spring]
        return sum(terms) if abs(sum(terms)) > _ROUND_OFF * sum(map(abs, terms)) else 0.0

    def uses(self, force: Force, virtual: bool) -> bool:
        return False


KIND = StiffnessAsk
