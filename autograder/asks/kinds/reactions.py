"""find = "reactions": the components of the supports' forces on the truss."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from autograder.asks.ask import Ask, Field
from autograder.asks.compatibility import WORKING_KEY, ForceMethodAsk
from autograder.asks.phrases import named, words
from autograder.asks.rework import Rework, Slip
from autograder.asks.signs import positive_along
from autograder.asks.table import AskTable
from autograder.asks.values import known_name
from autograder.base.errors import InputError
from autograder.base.keys import NAMES, Key
from autograder.mechanics import vectors
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted

_KEYS = {
    "supports": Key('The supported joints, such as ["A"]; all by default.', NAMES),
    "axis": Key("The one component to ask for; all by default.", {"enum": ["x", "y", "z"]}),
}


@dataclass(frozen=True)
class ReactionsAsk(ForceMethodAsk):
    find = "reactions"
    keys = _KEYS | WORKING_KEY

    supports: tuple[str, ...] = ()
    axis: str = ""

    @classmethod
    def read(cls, table: AskTable) -> Self:
        truss, names = table.truss, table.entries.names("supports")
        supports = tuple(known_name(name, "support", truss.supports) for name in names)
        ask = cls(
            supports,
            table.entries.choice("axis", truss.axes),
            working=table.entries.flag("working"),
        )
        if ask.axis and not ask._components(truss):
            raise InputError(f"there is no such reaction along {ask.axis}. Name another axis.")
        return ask

    def as_table(self) -> dict[str, object]:
        return {key: value for key, value in super().as_table().items() if value}

    def _components(self, truss: Truss) -> list[tuple[str, int]]:
        held = ((r.joint, i) for r in truss.restraints for i, x in enumerate(r.direction) if x)
        return [
            (joint, i)
            for joint, i in dict.fromkeys(held)
            if joint in (self.supports or truss.supports) and self.axis in ("", truss.axes[i])
        ]

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        yield from self.working_fields(analysis)
        truss = analysis.truss
        for joint, i in self._components(truss):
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
        asked = {field.joint for field in fields}
        at = named("joint", [joint for joint in analysis.truss.joints if joint in asked])
        yield words("find-reactions", at=at, several=len(fields) > 1)
        yield from self.working_sentences(analysis, fields)

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(reactions=True, least_work=self.working)

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterable[Phrase]:
        return map(notation.words, ("reactions", "last-reactions", "forces-found"))

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        if field.step:
            return
        truss, real = rework.model.truss, rework.real
        for axis in (axis for axis in truss.axes if axis != field.axis):
            yield Slip("wrong-axis", real[Force("reaction", field.joint, axis)])
        for joint in truss.supports:
            yield Slip("wrong-joint", real[Force("reaction", joint, field.axis)], joint)


KIND = ReactionsAsk
