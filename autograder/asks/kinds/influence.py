"""find = "influence": a member's force for a downward unit load at each joint of a deck."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Self

from autograder.asks.ask import Ask, Field, OwnAnswer
from autograder.asks.phrases import words
from autograder.asks.rework import FromTheData, Rework, Slip
from autograder.asks.signs import TENSION
from autograder.asks.table import AskTable, shared_keys
from autograder.asks.values import known_name
from autograder.base.errors import InputError, at, listed
from autograder.base.keys import NAMES, Key
from autograder.base.limits import at_most
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.influence import InfluenceLine
from autograder.mechanics.truss import Truss
from autograder.quantities.units import PLAIN
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.statics.influence import (
    influence_results,
    influence_steps,
    ordinate_name,
)
from autograder.working.steps import Section, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_MOST_DECK_JOINTS = 40
_ROUND_OFF = 1e-9
_DECK = Key('The joints that the moving load reaches, in order, such as ["A", "C", "E"].', NAMES)


@dataclass(frozen=True)
class InfluenceAsk(Ask):
    find = "influence"
    keys = shared_keys("member") | {"deck": _DECK}
    mistaken_for = ("influence-line", "influence line", "influence_line")
    own_mistakes = ("load-elsewhere", "shear-for-force")
    in_a_grid = True
    geometric = True

    member: str
    deck: tuple[str, ...]

    @classmethod
    def read(cls, table: AskTable) -> Self:
        truss, member = table.truss, table.member()
        if truss.cables:
            raise InputError(
                f"with {listed(truss.cables)} in tension only, the members that act change as the "
                'load moves, so there is no influence line. Remove only = "tension".'
            )
        table.entries.need("deck")
        with at("deck"):
            deck = tuple(known_name(j, "joint", truss.joints) for j in table.entries.names("deck"))
            at_most(len(deck), _MOST_DECK_JOINTS, "joints", "Name fewer.")
            if len(set(deck)) < max(len(deck), 2) or not _in_order(truss, member, deck):
                raise InputError(
                    "name two joints or more, each once, in order from one end of the span to "
                    "the other. No two may be one above the other."
                )
        return cls(member, deck)

    def line(self, truss: Truss) -> InfluenceLine:
        return InfluenceLine(truss, self.member, self.deck)

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        truss = analysis.truss
        if analysis.solution.degree and not truss.linear:
            raise InputError(
                "the truss is non-linear and indeterminate, so its forces are not in proportion "
                "to the load, and there is no influence line. Give the members E and A."
            )
        with at("with a unit load on the deck"):
            ordinates = self.line(truss).ordinates
        force = truss.units.of("force")
        for joint, ordinate in ordinates.items():
            yield Field(
                f"influence:{self.member}:{joint}",
                "influence",
                ordinate,
                PLAIN,
                self,
                ordinate_name(self.member, joint),
                words("influence-field", member=self.member, joint=joint),
                TENSION,
                member=self.member,
                joint=joint,
                # Many books take the unit load as 1 kN or 1 kip, and give kN, or kN/kN.
                implied_unit=force,
                endings={f"{name}/{name}": Fraction(1) for name in ("kn", "n", "kip", "k", "lb")},
            )

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        truss = analysis.truss
        yield words(
            "find-influence",
            member=self.member,
            joints=self.deck,
            again=isinstance(before, InfluenceAsk) and before.deck == self.deck,
            others=bool(truss.causes),
            space=truss.dimensions == 3,
        )

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted()

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        for ask in {(ask.member, ask.deck): ask for ask in asks}.values():
            line = ask.line(writer.analysis.truss)
            title = notation.words("influence", member=ask.member)
            writer.sections.append(Section(title, tuple(influence_steps(writer, line))))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("influence", member=self.member)

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        return influence_results(self.line(analysis.truss))

    def rework(self, field: Field, model: Model) -> Rework:
        ordinate = self._ordinate(model, field.joint)
        return FromTheData(model, "loads", model.real, {}, model.material, ordinate)

    def _ordinate(self, model: Model, joint: str) -> float:
        carried = model.carry(self.line(model.truss).unit_loads(joint))
        force = model.compatible(carried, model.material.under("loads"))
        ordinate = force[Force("member", self.member)]
        return ordinate if abs(ordinate) > _ROUND_OFF else 0.0

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """On a straight line from a support, the nearer ordinates are scaled from the farthest."""
        assert isinstance(rework, FromTheData)
        model, point = rework.model, rework.model.statics.point
        places = {joint: place[0] for joint, place in model.statics.places.items()}
        own = [answer for answer in answers if answer.field.ask == self]
        for support in model.truss.supports if rework.value else ():
            reach = {joint: x - places[support] for joint, x in places.items()}
            for answer in sorted(own, key=lambda answer: -abs(reach[answer.field.joint])):
                near, far = reach[field.joint], reach[answer.field.joint]
                true = answer.field.value.at(point)
                if abs(far) > abs(near) and math.isclose(rework.value * far, true * near):
                    return replace(rework, amount=answer.at(point) * near / far)
        return rework

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        model, place = rework.model, self.deck.index(field.joint)
        for joint in self.deck[max(place - 1, 0) : place + 2]:
            yield Slip("load-elsewhere", self._ordinate(model, joint), joint)
        across, rise, *_ = map(model.rough, model.truss.spans[self.member])
        if across and rise:
            length = model.lengths[Force("member", self.member)]
            yield Slip("shear-for-force", rework.value * abs(rise) / length)


def _in_order(truss: Truss, member: str, deck: tuple[str, ...]) -> bool:
    steps = [b - a for a, b in pairwise(InfluenceLine(truss, member, deck).stations.values())]
    xs = [truss.joints[joint][0].sample() for joint in deck]
    return all(steps) and (truss.dimensions == 3 or xs in (sorted(xs), sorted(xs, reverse=True)))


KIND = InfluenceAsk
