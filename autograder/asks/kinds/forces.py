"""find = "forces": the force in each of some members, by joints or by sections."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from autograder.asks.ask import Ask, Field
from autograder.asks.compatibility import WORKING_KEY, ForceMethodAsk
from autograder.asks.phrases import words
from autograder.asks.signs import TENSION
from autograder.asks.table import FORCE_METHODS, AskTable, shared_keys
from autograder.base.errors import InputError
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.free_bodies.order import joint_order
from autograder.mechanics.stiffness import require_matrix, require_solvable
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted


@dataclass(frozen=True)
class ForcesAsk(ForceMethodAsk):
    find = "forces"
    keys = shared_keys("members", "method") | WORKING_KEY

    members: tuple[str, ...]

    @classmethod
    def read(cls, table: AskTable) -> Self:
        members = table.members()
        method = table.entries.choice("method", (*FORCE_METHODS, "stiffness"), "joints")
        if method == "stiffness":
            require_matrix(table.truss)
            if table.entries.flag("working"):
                raise InputError(
                    "working = true asks for the steps of another method. Remove it, and ask for "
                    'find = "stiffness" and the movements.'
                )
        return cls(members, method=method, working=table.entries.flag("working"))

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        if self.method == "stiffness":
            require_solvable(analysis.solution.free_motions)
        yield from self.working_fields(analysis)
        for name in self.members:
            yield Field(
                f"force:{name}",
                "force",
                analysis.solution.forces[name],
                analysis.truss.units.of("force"),
                self,
                Name("N", name),
                words("force-field", member=name),
                TENSION,
                member=name,
                force=Force("member", name),
            )

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return analysis.every_force

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        members = [field.member for field in fields if field.member]
        every = len(members) == len(analysis.truss.members) > 1
        yield words("find-forces", members=members, every=every, method=self._named(analysis))
        yield from self.working_sentences(analysis, fields)

    def _named(self, analysis: Analysis) -> Phrase | str:
        if self.method == "stiffness":
            return words("stiffness")
        return words(f"by-{self.method}") if self._method_can_do_it(analysis) else ""

    def _method_can_do_it(self, analysis: Analysis) -> bool:
        truss = analysis.truss.without(analysis.solution.slack)
        if analysis.solution.degree or truss.rigid:
            return False
        if self.method != "joints" or _plainly_simple(truss):
            return True
        return not joint_order(Assembly(truss)).stuck

    def wanted(self, truss: Truss) -> Wanted:
        cut = self.members if self.method == "sections" else ()
        by_stiffness = self.method == "stiffness"
        return Wanted(self.members, cut, least_work=self.working, by_stiffness=by_stiffness)

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        matrix = notation.words("stiffness-method", alone="")
        yield matrix if self.method == "stiffness" else notation.words(self.method)
        yield from (*map(notation.words, ("joints", "bodies", "forces-found")), matrix)
        yield notation.words("potential", alone="")


def _plainly_simple(truss: Truss) -> bool:
    """Whether it comes apart a joint at a time: far quicker to see than to plan the working."""
    if len(truss.restraints) > 3 * (truss.dimensions - 1):
        return False
    left = {joint: set(members) for joint, members in truss.members_at.items()}
    waiting = list(left)
    while waiting:
        joint = waiting.pop()
        if len(left[joint]) <= truss.dimensions:
            while left[joint]:
                name = left[joint].pop()
                other = truss.members[name].other_end(joint)
                left[other].remove(name)
                waiting.append(other)
    return not any(left.values())


KIND = ForcesAsk
