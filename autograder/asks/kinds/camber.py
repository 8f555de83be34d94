"""find = "camber": how much longer to make some members, so that a joint is lifted."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import size_and_sign, subject_words, words
from autograder.asks.rework import OUT_BY_TWO, HandSum, Rework, WorkSum
from autograder.asks.signs import LONGER
from autograder.asks.table import AskTable, shared_keys
from autograder.base.errors import InputError, at, listed
from autograder.base.keys import VALUE, Key
from autograder.mechanics import probes, vectors
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.by_hand import ROUNDERS, rounding_error
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.solve import require_displacements, solve
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import Name
from autograder.quantities.number import Number, total
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.results import SENSES, answer
from autograder.working.steps import Step
from autograder.working.virtual_work.movement import Movement

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_RISE = Key("How far to lift the joint; by default, its sag under the loads.", VALUE)


@dataclass(frozen=True)
class CamberAsk(Ask):
    """`rise` is in the truss's length unit. With none, the camber cancels the sag."""

    find = "camber"
    keys = shared_keys("id", "joint", "members") | {"rise": _RISE}
    worked_last = True
    wrong_factors = OUT_BY_TWO

    joint: str
    members: tuple[str, ...]
    rise: Number | None

    @classmethod
    def read(cls, table: AskTable) -> Self:
        entries = table.entries
        with at("rise"):
            rise = table.values.value(entries.get("rise"), "length") if "rise" in entries else None
        joint = table.joint()
        entries.need("members")
        return cls(joint, table.members(), rise)

    def _sag(self, truss: Truss) -> Movement:
        down = vectors.scaled(vectors.along(1, truss.dimensions), -1)
        return Movement("deflection", (self.joint,), probes.push(self.joint, down), "down", "loads")

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        units = analysis.truss.units
        value, unit = units.as_displacement(self._extra_length(analysis)), units.of("displacement")
        label = subject_words("camber", joint=self.joint, members=self.members, heading="down")
        yield Field(self.id, "camber", value, unit, self, Name("e"), label, LONGER)

    def _extra_length(self, analysis: Analysis) -> Number:
        """Lengthening the members by e moves the joint down by e·Σn, with the whole truss's n."""
        truss, probe = analysis.truss, self._sag(analysis.truss).probe
        if analysis.solution.degree and not truss.linear:
            raise InputError(
                "camber needs superposition, which fails in a non-linear indeterminate truss. "
                "Use linear members, or remove the redundant ones."
            )
        if truss.cables:
            raise InputError(
                "camber needs superposition, which fails where members can go slack. "
                'Leave out the slack members, and remove only = "tension" from the others.'
            )
        analysis.solution.require_fixed(probe.loads)
        n = solve(truss.under("loads").with_loads(probe.loads)).forces
        drop = total(n[name] for name in self.members)
        if not drop:
            raise InputError(
                f"changing the length of {listed(self.members)} does not lift joint {self.joint}. "
                "Choose members that a load at that joint strains, such as the top chord."
            )
        if self.rise is not None:
            return -self.rise / drop
        loaded = solve(truss.under("loads"))
        require_displacements(loaded)
        return -probe.measure(loaded) / drop

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return [analysis.largest_movement]

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        size, lowered = size_and_sign(self.rise) if self.rise is not None else (None, False)
        yield words(
            "find-camber",
            members=self.members,
            joint=self.joint,
            symbol=fields[0].symbol,
            rise="" if size is None else display.given(size, "displacement", analysis.truss.units),
            lowered=lowered,
        )

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(every_member=self.rise is None and "loads" in truss.causes)

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        for ask in asks:
            writer.camber(ask._sag(writer.truss), ask.members, ask.rise)

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("camber", joint=self.joint)

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        yield notation.say("camber-is", joint=self.joint, members=self.members)
        yield answer((fields[0].symbol,), fields[0].value, fields[0].unit.name, SENSES["camber"])

    def rework(self, field: Field, model: Model) -> Rework:
        material, real = model.material.under("loads"), model.real_under("loads")
        virtual = model.compatible(model.carry(self._sag(model.truss).probe.loads), material)
        return CamberSum(model, "loads", real, virtual, material, model.to_displacement, self)


@dataclass(frozen=True)
class CamberSum(WorkSum):
    """The sag, or the rise that is asked for, over minus the cambered members' Σn."""

    ask: CamberAsk

    @property
    def scale(self) -> float:
        drop = sum(self.virtual[Force("member", name)] for name in self.ask.members)
        return -self.unit_size / drop if drop else 0.0

    @property
    def value(self) -> float:
        rise = self.ask.rise
        return super().value if rise is None else self.model.rough(rise) * self.scale

    @cached_property
    def elastic(self) -> Forces:
        return super().elastic if self.ask.rise is None else {}

    def uses(self, force: Force, virtual: bool) -> bool:
        return (virtual and force.name in self.ask.members) or super().uses(force, virtual)

    @property
    def on_released_truss(self) -> bool:
        return not self.model.self_stresses

    def as_work(self) -> tuple[Forces, float] | None:
        return super().as_work() if self.ask.rise is None else None

    def by_hand(self) -> HandSum | None:
        model, virtual, real, material = self.model, self.virtual, self.real, self.material
        if model.redundants or not model.solution.extensions:
            return None
        lifts = [virtual[Force("member", name)] for name in self.ask.members]
        error = max(abs(math.fsum(map(kept, lifts)) / math.fsum(lifts) - 1) for kept in ROUNDERS)
        if self.ask.rise is None:
            sag = material.work(virtual, real)
            error += rounding_error(model, virtual, real, material) / abs(sag)
        return HandSum(error)


KIND = CamberAsk
