"""find = "deflection": how far one joint moves in one direction."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from autograder.asks.ask import Field
from autograder.asks.movement import MOVEMENT_KEYS, MovementAsk
from autograder.asks.phrases import direction_of, words
from autograder.asks.rework import Rework, Slip
from autograder.asks.signs import SignRule, positive_along
from autograder.asks.table import AskTable, shared_keys
from autograder.asks.values import DIRECTION
from autograder.base.errors import at
from autograder.base.keys import Key
from autograder.mechanics import probes, vectors
from autograder.mechanics.truss import Truss
from autograder.working.virtual_work.movement import Movement

_DIRECTION = Key("The positive sense: up, down, left, right or a vector.", DIRECTION)


@dataclass(frozen=True)
class DeflectionAsk(MovementAsk):
    """`direction` is a unit vector, and `heading` is its word (such as "up") if it has one."""

    find = "deflection"
    keys = shared_keys("joint") | {"direction": _DIRECTION, **MOVEMENT_KEYS}
    mistaken_for = ("displacement", "movement", "sag")

    joint: str
    direction: vectors.Vector
    heading: str

    @classmethod
    def read(cls, table: AskTable) -> Self:
        joint, written = table.joint(), table.entries.need("direction")
        with at("direction"):
            direction = vectors.normalised(table.values.direction(written))
        return cls(joint, direction, table.values.heading(direction)).with_method(table)

    def as_table(self) -> dict[str, object]:
        return super().as_table() | {"direction": self.heading or self.direction}

    def movement(self, truss: Truss) -> Movement:
        probe = probes.push(self.joint, self.direction)
        return Movement("deflection", (self.joint,), probe, self.heading, self.cause, self.method)

    @property
    def sign(self) -> SignRule:
        vertical = self.heading in ("up", "down")
        said = words(self.heading) if vertical else direction_of(self.direction)
        return positive_along(self.direction, said)

    @property
    def place(self) -> Mapping[str, object]:
        return {"joint": self.joint, "heading": self.heading}

    def slips(self, field: Field, rework: Rework) -> Iterator[Slip]:
        moves = rework.model.movements(self.cause)
        for part in moves.get(self.joint, ()):
            yield from (Slip("wrong-axis", part), Slip("wrong-axis", -part))
        way = [rework.model.rough(part) for part in self.direction]
        for joint, move in moves.items():
            yield Slip("wrong-joint", sum(a * b for a, b in zip(way, move, strict=True)), joint)


KIND = DeflectionAsk
