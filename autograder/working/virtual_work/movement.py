"""A deflection, separation or rotation that is to be found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from autograder.mechanics.probes import Probe
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities.formula import Formula, Name
from autograder.quantities.number import Number
from autograder.wording import Phrase
from autograder.working import results
from autograder.working.case import LoadCase, Values, unit_case
from autograder.working.extensions import Extensions
from autograder.working.notation import (
    deflection_name,
    proportion,
    say,
    words,
)
from autograder.working.steps import BoxedResult, Step

_SENSES: Mapping[str, results.Senses] = {
    "right": ("right", "left"),
    "left": ("left", "right"),
    "up": ("up", "down"),
    "down": ("down", "up"),
    "separation": ("apart", "closer"),
    "rotation": ("anticlockwise", "clockwise"),
}


@dataclass(frozen=True)
class Movement:
    """What is to be found. `subject` is its joint, its two joints or its member."""

    kind: Literal["deflection", "separation", "rotation"]
    subject: tuple[str, ...]
    probe: Probe
    heading: str = ""
    cause: Cause = "all"
    method: str = "unit-load"

    @property
    def name(self) -> Name:
        if self.kind == "deflection":
            return deflection_name(self.subject[0], self.heading)
        return Name("θ" if self.kind == "rotation" else "δ", "".join(self.subject))

    @property
    def same_probe(self) -> tuple[object, ...]:
        """Equal for movements that one unit load measures."""
        return self.kind, *self.probe.loads.items()

    @property
    def described(self) -> Phrase:
        return words(self.kind, **self.placed)

    @property
    def placed(self) -> dict[str, object]:
        """What a sentence needs to say where the unit load goes."""
        way = [*map(proportion, self.probe.loads.get(self.subject[0], ()))]
        where = {"kind": self.kind, "subject": self.subject, "heading": self.heading}
        return {**where, "way": way, "toward": words(self.heading or "along")}

    def unit(self, truss: Truss) -> str:
        return "rad" if self.kind == "rotation" else truss.units.displacement

    def extensions(self, truss: Truss) -> Extensions:
        units = truss.units
        return Extensions(truss, units.length if self.kind == "rotation" else units.displacement)

    def case(self, truss: Truss) -> LoadCase:
        return unit_case(truss, self.probe.loads, self.force_unit(truss))

    def force_unit(self, truss: Truss) -> str:
        """The forces of a unit load are plain numbers; those of a unit couple are per length."""
        return f"{truss.units.length}⁻¹" if self.kind == "rotation" else ""

    def unit_table(self, truss: Truss, virtual: Values) -> list[Step]:
        case = self.case(truss)
        column = case.rows.column(Name("n"), virtual, case.unit)
        tables = case.rows.tables([[column]], words("unit-table", movement=self.described))
        return [*tables] or [say("no-unit-forces")]

    def answer(self, truss: Truss, sides: Sequence[Formula], value: Number) -> BoxedResult:
        senses = _SENSES.get(self.heading or self.kind, ("along", "against"))
        return results.answer((self.name, *sides), value, self.unit(truss), senses)
