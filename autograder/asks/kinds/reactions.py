"""find = "reactions": each component of each support's force on the truss."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import named, words
from autograder.asks.rework import OneForce, Rework, Slip
from autograder.asks.signs import positive_along
from autograder.asks.table import AskTable
from autograder.mechanics import vectors
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted


@dataclass(frozen=True)
class ReactionsAsk(Ask):
    find = "reactions"
    in_a_grid = True

    @classmethod
    def read(cls, table: AskTable) -> Self:
        return cls()

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        truss = analysis.truss
        held = ((r.joint, i) for r in truss.restraints for i, x in enumerate(r.direction) if x)
        for joint, i in dict.fromkeys(held):
            axis = truss.axes[i]
            positive = words("axial", axis=Name(axis), negative=False)
            yield Field(
                f"reaction:{joint}:{axis}",
                "reaction",
                analysis.solution.reactions[joint][i],
                truss.units.of("force"),
                self,
                notation.reaction_name(f"{joint}:{axis}"),
                words("reaction-field", joint=joint, axis=axis),
                positive_along(vectors.along(i, truss.dimensions), positive),
                joint=joint,
                axis=axis,
                force=Force("reaction", joint, axis),
            )

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return analysis.every_force

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        joints = [joint for joint in analysis.truss.joints if joint in analysis.truss.supports]
        yield words("find-reactions", at=named("joint", joints))

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(reactions=True)

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterable[Phrase]:
        return map(notation.words, ("reactions", "last-reactions", "forces-found"))

    def rework(self, field: Field, model: Model) -> Rework:
        force = Force("reaction", field.joint, field.axis)
        return OneForce(model, "all", model.real, {}, model.material, force)

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        truss, real = rework.model.truss, rework.real
        for axis in (axis for axis in truss.axes if axis != field.axis):
            yield Slip("wrong-axis", real[Force("reaction", field.joint, axis)])
        for joint in truss.supports:
            yield Slip("wrong-joint", real[Force("reaction", joint, field.axis)], joint)


KIND = ReactionsAsk
