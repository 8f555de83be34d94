"""find = "energy": the strain, complementary or total potential energy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import subject_words, words
from autograder.asks.rework import OUT_BY_TWO, HandSum, Rework, Slip
from autograder.asks.table import AskTable, shared_keys
from autograder.base.keys import Key
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.energy import KINDS
from autograder.mechanics.floats.by_hand import rounding_error
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.solve import require_displacements
from autograder.mechanics.truss import Truss
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.checks import work_check
from autograder.working.energy.energies import ENERGY_NAMES, energy_section, energy_title
from autograder.working.real_forces import Wanted
from autograder.working.results import answer
from autograder.working.steps import Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_KIND = Key("Which energy: strain, complementary or potential.", {"enum": list(KINDS)})


@dataclass(frozen=True)
class EnergyAsk(Ask):
    find = "energy"
    keys = shared_keys("id") | {"kind": _KIND}
    wrong_factors = OUT_BY_TWO

    kind: str

    @classmethod
    def read(cls, table: AskTable) -> Self:
        return cls(table.entries.choice("kind", KINDS, "strain"))

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        require_displacements(analysis.solution)
        units, label = analysis.truss.units, subject_words("energy", kind=self.kind)
        value, symbol = KINDS[self.kind](analysis.solution), ENERGY_NAMES[self.kind]
        value = units.as_displacement(value)
        yield Field(self.id, "energy", value, units.of("energy"), self, symbol, label)

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        yield words("find-energy", subject=fields[0].label, symbol=fields[0].symbol, kind=self.kind)

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(every_member=True)

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        forces, kinds = writer.forces_under("all"), _kinds(asks)
        samples = writer.samples(writer.extensions, ["loads"])
        writer.sections.append(energy_section(writer.extensions, forces, kinds, samples))
        if "strain" in kinds:
            writer.force_checks[:0] = work_check(writer.analysis.solution, writer.wanted.movements)

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield energy_title(_kinds(asks))

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        yield notation.say("energy-is", kind=notation.words(f"{self.kind}-energy"))
        yield answer((fields[0].symbol,), fields[0].value, fields[0].unit.name)

    def rework(self, field: Field, model: Model) -> Rework:
        return EnergySum(model, "all", model.real, {}, model.material, self.kind)

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        assert isinstance(rework, EnergySum)
        for kind in () if rework.model.truss.linear else ("strain", "complementary"):
            yield Slip("wrong-energy", replace(rework, kind=kind).value)


def _kinds(asks: Sequence[Ask]) -> list[str]:
    return list(dict.fromkeys(ask.kind for ask in asks if isinstance(ask, EnergyAsk)))


@dataclass(frozen=True)
class EnergySum(Rework):
    kind: str

    @property
    def value(self) -> float:
        return sum(self.terms.values())

    @cached_property
    def elastic(self) -> Forces:
        material, scale = self.material, self.model.to_displacement
        stretches = {f: material.stretch(f, self.real[f]) * scale for f in material.flexibility}
        return {f: self.real[f] * stretch * self._share(f) for f, stretch in stretches.items()}

    @cached_property
    def free(self) -> Forces:
        material, scale = self.material, self.model.to_displacement
        moved = (*material.heat, *material.misfit, *material.settlement)
        work = {f: -self.real[f] * material.free(f) * scale for f in moved}
        return work if self.kind == "potential" else {}

    def uses(self, force: Force, virtual: bool) -> bool:
        return force in self.elastic

    def as_work(self) -> tuple[Forces, float] | None:
        """With loads alone and one law for all members, each energy is a fixed share of Σ Pδ."""
        truss, material = self.model.truss, self.material
        work = sum(n * material.stretch(f, n) for f, n in self.real.items())
        powers = {material.power.get(force, 1.0) for force in material.flexibility}
        if truss.causes == ("loads",) and len(powers) == 1 and work:
            return self.model.loads(truss.loads), self.value / work
        return None

    def by_hand(self) -> HandSum | None:
        real, elastic = self.real, self.material.under("loads")
        whole = elastic.work(real, real)
        return HandSum(rounding_error(self.model, real, real, elastic) / whole) if whole else None

    def _share(self, force: Force) -> float:
        """The energy over N × stretch. The loads' own potential is minus all of N × extension."""
        power = self.material.power.get(force, 1.0)
        strain = power / (power + 1)
        return {"strain": strain, "complementary": 1 - strain, "potential": strain - 1}[self.kind]


KIND = EnergyAsk
