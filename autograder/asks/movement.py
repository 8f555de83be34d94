"""What deflections, separations and rotations share: each is measured by a unit load."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, Self, get_args

from autograder.asks.ask import Ask, Field, OwnAnswer
from autograder.asks.compatibility import WORKING_KEY
from autograder.asks.phrases import subject_words, words
from autograder.asks.rework import OUT_BY_TWO, FromTheData, Rework, WorkSum
from autograder.asks.signs import TENSION, SignRule
from autograder.asks.table import MOVEMENT_METHODS, AskTable, shared_keys
from autograder.base.errors import InputError
from autograder.base.keys import Key
from autograder.base.limits import at_most
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.solve import require_displacements
from autograder.mechanics.stiffness import StiffnessSystem, require_matrix, require_solvable
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import ONE, Number, number
from autograder.quantities.units import PLAIN, Kind, Unit
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.steps import Step
from autograder.working.virtual_work.movement import Movement

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

MOVEMENT_KEYS = {
    **shared_keys("id"),
    "cause": Key("Which effect to count.", {"enum": list(get_args(Cause))}),
    **shared_keys("method"),
    **WORKING_KEY,
}
_MOST_WORKED_MEMBERS = 200


def usual_method(truss: Truss) -> str:
    if not truss.linear:
        return "engesser"
    return "potential-energy" if truss.rigid else "unit-load"


@dataclass(frozen=True, kw_only=True)
class MovementAsk(Ask):
    """With `working`, each member's force under the unit load is asked for too."""

    worked_with = "movements"
    wrong_factors = OUT_BY_TWO
    measured_in: ClassVar[Kind] = "displacement"

    working: bool = False

    @abstractmethod
    def movement(self, truss: Truss) -> Movement: ...

    @property
    @abstractmethod
    def sign(self) -> SignRule: ...

    @property
    @abstractmethod
    def place(self) -> Mapping[str, object]:
        """What its sentences need in order to say where it is."""

    def scale(self, truss: Truss) -> Number:
        """From the work of the unit load to the answer, in its unit."""
        return truss.units.as_displacement(ONE)

    def virtual_unit(self, truss: Truss) -> Unit:
        return PLAIN

    def with_method(self, table: AskTable) -> Self:
        """With the keys that every movement has."""
        entries, truss = table.entries, table.truss
        method = entries.choice("method", MOVEMENT_METHODS, usual_method(truss))
        if method == "castigliano" and not truss.linear:
            raise InputError(
                "Castigliano's theorem holds only for linear members, where strain energy equals "
                'complementary energy, and this truss is non-linear. Use method = "engesser".'
            )
        if method == "stiffness":
            require_matrix(truss)
        if entries.flag("working"):
            mend = "Remove `working`."
            at_most(len(truss.members), _MOST_WORKED_MEMBERS, "virtual forces to ask for", mend)
        cause = entries.choice("cause", get_args(Cause), "all")
        if truss.cables and cause != "all" and truss.causes != (cause,):
            raise InputError(
                f'cause = "{cause}" has no meaning here: which members are slack depends on all '
                "the causes together, so they do not add up (superposition fails). Remove `cause`."
            )
        return replace(self, method=method, working=entries.flag("working"), cause=cause)  # type: ignore[arg-type]

    @property
    def subject(self) -> Phrase:
        what = subject_words(self.find, **self.place)
        return what if self.cause == "all" else words("due-to", subject=what, cause=self.cause)

    def virtual_forces(self, analysis: Analysis) -> Mapping[str, Number]:
        """On the released truss."""
        return analysis.release.carry(self.movement(analysis.truss).probe.loads).forces

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        truss, solution, subject = analysis.truss, analysis.by_cause[self.cause], self.subject
        # In a determinate truss only the loads make forces, so the causes add up for any material.
        coupled = not truss.linear and analysis.solution.degree and len(truss.causes) > 1
        if coupled and self.cause != "all":
            raise InputError(
                f'cause = "{self.cause}" has no meaning here: the truss is non-linear and '
                "indeterminate, so its causes do not add up (superposition fails). Remove `cause`."
            )
        for name, n in self.virtual_forces(analysis).items() if self.working else ():
            yield Field(
                f"{self.id}:virtual:{name}",
                "virtual",
                n,
                PLAIN,
                self,
                Name("n", name),
                words("virtual-field", member=name, subject=subject),
                TENSION,
                member=name,
                force=Force("member", name),
                virtual=True,
                implied_unit=self.virtual_unit(truss),
            )
        require_displacements(solution)
        if self.method == "stiffness":
            require_solvable(solution.free_motions)
        movement, unit = self.movement(truss), truss.units.of(self.measured_in)
        value = movement.probe.measure(solution) * self.scale(truss)
        yield Field(self.id, self.find, value, unit, self, movement.name, subject, self.sign)

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return [analysis.largest_movement]

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        truss, sense = analysis.truss, self.sign.positive
        again = before is not None and before.method == self.method
        yield words(
            "find-movement",
            subject=self.subject,
            method=words("same-method" if again else self.method),
            together=len(truss.causes) > 1 and self.cause == "all",
            sense=sense,
        )
        if self.working:
            place = {"joint": "", "joints": (), "member": "", **self.place}
            load = words(f"{self.find}-unit-load", sense=sense, length=truss.units.length, **place)
            yield words("find-virtual", symbol=Name("n"), load=load)
        if self.working and truss.cables:
            yield words("virtual-slack")
        if self.working and analysis.solution.degree:
            redundants = analysis.release.redundants
            cut = [name for name in redundants if name in truss.members]
            freed = [name.rpartition(":") for name in redundants if name not in cut]
            reactions = [words("freed", joint=joint, axis=axis) for joint, _, axis in freed]
            yield words("released", cut=cut, freed=reactions)

    def wanted(self, truss: Truss) -> Wanted:
        movement = self.movement(truss)
        return Wanted(movements=(movement,), in_full=(movement.same_probe,) if self.working else ())

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        writer.find_movements()

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        described = self.movement(truss).described
        yield notation.words("movement", movement=described, method=self.method)
        title = "stiffness-method" if self.method == "stiffness" else "potential"
        yield from (notation.words(title, alone=a) for a in (notation.alone(self.cause), ""))

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        truss, alone = analysis.truss, notation.alone(self.cause)
        movement = self.movement(truss)
        if self.working:
            yield from movement.unit_table(truss, self.virtual_forces(analysis))
        yield notation.say("movement-is", movement=movement.described, alone=alone)
        yield movement.answer(truss, (), fields[-1].value)

    def rework(self, field: Field, model: Model) -> Rework:
        cause, scale = self.cause, float(self.scale(model.truss))
        real, virtual = model.real_under(cause), model.carry(self.movement(model.truss).probe.loads)
        return WorkSum(model, cause, real, virtual, model.material.under(cause), scale)

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """Solved with the student's own entries in the stiffness matrix."""
        model, own = rework.model, {}
        for answer in answers:
            if entry := answer.field.entry:
                own[entry] = own[entry[1], entry[0]] = number(answer.at(model.statics.point))
        if not own:
            return rework
        system = StiffnessSystem(model.truss.under(self.cause))
        matrix = {entry: number(model.rough(k)) for entry, k in system.matrix.items()}
        loads = {freedom: number(model.rough(load)) for freedom, load in system.loads.items()}
        moves = {**system.solved_with(matrix | own, loads), **system.held}
        shares = system.along(self.movement(model.truss).probe.loads)
        moved = sum(model.rough(share * moves[freedom]) for freedom, share in shares.items())
        amount = moved * float(self.scale(model.truss))
        return FromTheData(model, self.cause, rework.real, {}, rework.material, amount)
