"""find = "resultant": the size of one support's reaction, and in a plane its direction."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.asks.rework import HandSum, Rework, Slip
from autograder.asks.signs import ANTICLOCKWISE
from autograder.asks.table import AskTable, shared_keys
from autograder.base.errors import InputError, listed
from autograder.mechanics import vectors
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Formula,
    Name,
    Prefixed,
    Ratio,
    Root,
    WithUnit,
    added,
    negated,
)
from autograder.quantities.number import Number, number
from autograder.quantities.units import unit
from autograder.wording import Phrase
from autograder.working import notation
from autograder.working.notation import equation, reaction_name, say, shown, squared
from autograder.working.real_forces import Wanted
from autograder.working.results import answer
from autograder.working.steps import Line, Section, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_ROUND_OFF = 1e-9
_THIRD_FIGURE = 0.0005  # The least that keeping three figures may cost, as a share.


@dataclass(frozen=True)
class ResultantAsk(Ask):
    """The angle is in degrees, anticlockwise from +x, and from 0 up to 360."""

    find = "resultant"
    keys = shared_keys("joint")
    own_mistakes = ("components-added", "wrong-quadrant", "from-vertical", "radians")
    # No fixed factor gives these, but naming one gives the key away just as such a mistake does.
    wrong_factors = dict.fromkeys(("wrong-quadrant", "from-vertical", "radians"), ())

    joint: str

    @classmethod
    def read(cls, table: AskTable) -> Self:
        joint, held = table.joint(), table.truss.supports
        if joint not in held:
            raise InputError(
                f"joint {joint} has no support, so it has no reaction. Name {listed(held, 'or')}."
            )
        return cls(joint)

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        joint, force = self.joint, analysis.truss.units.of("force")
        reaction = analysis.solution.reactions[joint]
        if not any(reaction):
            raise InputError(
                f"the reaction at {joint} is zero, so it has no direction. Ask about another "
                'support, or use find = "reactions".'
            )
        id, label = f"resultant:{joint}", words("resultant-field", joint=joint)
        size = self._size(reaction)
        yield Field(id, "resultant", size, force, self, Name("F", joint), label, joint=joint)
        if len(reaction) == 2:
            yield Field(
                f"{id}:angle",
                "direction",
                self._angle(reaction),
                unit("°"),
                self,
                Name("θ", joint),
                words("direction-field", joint=joint),
                ANTICLOCKWISE,
                joint=joint,
                bearing=True,
            )

    def _size(self, reaction: Vector) -> Number:
        """Symbols that are common to the components stay outside the root."""
        largest = max(reaction, key=lambda part: abs(part.sample()))
        if largest.symbols and largest.sign():
            return abs(largest) * vectors.size(vectors.scaled(reaction, 1 / largest))
        return vectors.size(reaction)

    def _angle(self, reaction: Vector) -> Number:
        x, y = reaction
        if None in (x.sign(), y.sign()) or (x and (y / x).symbols):
            raise InputError(
                f"the direction of the reaction at {self.joint} depends on the values of "
                f'{listed(sorted(x.symbols | y.symbols))}. Give numbers, or use find = "reactions".'
            )
        degrees = _bearing(x.sample(), y.sample())
        whole = abs(degrees - round(degrees)) < _ROUND_OFF
        return number(round(degrees) % 360 if whole else degrees)

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        return analysis.every_force

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        again = isinstance(before, ResultantAsk)
        yield words("find-resultant", joint=self.joint, plane=len(fields) > 1, again=again)

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted(reactions=True)

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        for ask in {ask.joint: ask for ask in asks}.values():
            steps = ask.results(writer.analysis, [*ask.fields(writer.analysis)])
            title = notation.words("resultant", joint=ask.joint)
            writer.sections.append(Section(title, tuple(steps)))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("resultant", joint=self.joint)

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        size, reaction = fields[0], analysis.solution.reactions[self.joint]
        axes = zip(analysis.truss.axes, reaction, strict=True)
        parts = {reaction_name(f"{self.joint}:{axis}"): part for axis, part in axes if part}
        yield say("resultant-size", joint=self.joint, alone=len(parts) == 1)
        sides: list[Formula] = []
        if len(parts) > 1:
            sides.append(Root(added(map(squared, parts))))
            sides.append(Root(added(squared(shown(part)) for part in parts.values())))
        yield answer((size.symbol, *sides), size.value, size.unit.name)
        for direction in fields[1:]:
            yield from _direction_steps(direction, reaction)

    def rework(self, field: Field, model: Model) -> Rework:
        parts = tuple(Force("reaction", self.joint, axis) for axis in model.truss.axes)
        return Resultant(model, "all", model.real, {}, model.material, parts, field.bearing)

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        real, axes = rework.real, rework.model.truss.axes
        parts = [real[Force("reaction", self.joint, axis)] for axis in axes]
        for joint in rework.model.truss.supports:
            other = [real[Force("reaction", joint, axis)] for axis in axes]
            value = _bearing(*other) if field.bearing else math.hypot(*other)
            yield Slip("wrong-joint", value, joint)
        if not field.bearing:
            yield Slip("components-added", sum(map(abs, parts)))
            yield Slip("components-added", abs(sum(parts)))
            return
        x, y = parts
        yield from (Slip("wrong-quadrant", _bearing(*way)) for way in ((-x, y), (x, -y), (-x, -y)))
        swapped = (math.copysign(y, x), math.copysign(x, y))
        for way in (swapped, (abs(y), abs(x))) if x and y and abs(x) != abs(y) else ():
            yield Slip("from-vertical", _bearing(*way))
        yield Slip("radians", math.radians(_bearing(x, y)))


def _direction_steps(field: Field, reaction: Vector) -> Iterator[Step]:
    """The acute angle from the components' sizes, and the quadrant from their signs."""
    x, y = reaction
    senses = (("right", "left"), ("up", "down"))
    ways = [
        notation.words(own[part < 0]) for own, part in zip(senses, reaction, strict=True) if part
    ]
    if not (x and y):
        yield say("direction-along", way=ways[0])
        yield answer((field.symbol,), field.value, "°")
        return
    acute, start = Name("φ"), 180 if x < 0 else 360 if y < 0 else 0
    size = abs(field.value - start)
    slope = Prefixed("arctan", Brackets(Ratio(shown(abs(y)), shown(abs(x)))))
    yield say("direction-acute", ways=ways, angle=acute)
    yield Line(equation(acute, slope, notation.amount(size, "°")))
    turn = acute if field.value > start else negated(acute)
    sides = [added([WithUnit(Digits(str(start)), "°"), turn])] if start else [acute]
    yield say("direction-from-x")
    yield answer((field.symbol, *sides), field.value, "°")


def _bearing(x: float, y: float) -> float:
    return math.degrees(math.atan2(y, x)) % 360


@dataclass(frozen=True)
class Resultant(Rework):
    """The size of the force with these components, or with `bearing` its angle."""

    components: tuple[Force, ...]
    bearing: bool

    @property
    def value(self) -> float:
        parts = [self.real[force] for force in self.components]
        return _bearing(*parts) if self.bearing else math.hypot(*parts)

    def uses(self, force: Force, virtual: bool) -> bool:
        return force in self.components and not virtual

    def by_hand(self) -> HandSum | None:
        """A small reaction is what is left of large forces, and takes on their rounding."""
        largest = max(map(abs, self.real.values()))
        return None if self.bearing else HandSum(_THIRD_FIGURE * largest / self.value)


KIND = ResultantAsk
