"""find = "separation": how far two joints move apart."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from autograder.asks.movement import MOVEMENT_KEYS, MovementAsk
from autograder.asks.phrases import words
from autograder.asks.signs import LONGER, SignRule
from autograder.asks.table import AskTable
from autograder.asks.values import known_name
from autograder.base.errors import InputError
from autograder.base.keys import NAMES, Key
from autograder.mechanics import probes
from autograder.mechanics.truss import Truss
from autograder.working.virtual_work.movement import Movement

_KEYS = {"joints": Key('The two joints that move apart, such as ["A", "C"].', NAMES)}


@dataclass(frozen=True)
class SeparationAsk(MovementAsk):
    find = "separation"
    keys = _KEYS | MOVEMENT_KEYS
    sign = SignRule(words("apart"), {"apart": 1, "together": -1, **LONGER.senses})

    joints: tuple[str, ...]

    @classmethod
    def read(cls, table: AskTable) -> Self:
        table.entries.need("joints")
        places = table.truss.joints
        joints = tuple(known_name(name, "joint", places) for name in table.entries.names("joints"))
        if len(joints) != 2 or places[joints[0]] == places[joints[1]]:
            raise InputError(
                'a separation needs two joints that are apart. Write joints = ["A", "C"].'
            )
        return cls(joints).with_method(table)

    def movement(self, truss: Truss) -> Movement:
        probe = probes.apart(truss, *self.joints)
        return Movement("separation", self.joints, probe, "", self.cause, self.method)

    @property
    def place(self) -> Mapping[str, object]:
        return {"joints": self.joints}


KIND = SeparationAsk
