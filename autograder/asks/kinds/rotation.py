"""find = "rotation": the angle that a member turns through, anticlockwise and in radians."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import permutations
from typing import Self

from autograder.asks.movement import MOVEMENT_KEYS, MovementAsk
from autograder.asks.rework import OUT_BY_TWO
from autograder.asks.signs import ANTICLOCKWISE
from autograder.asks.table import AskTable, shared_keys
from autograder.base.errors import InputError
from autograder.mechanics import probes
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.truss import Truss
from autograder.quantities.number import ONE, Number
from autograder.quantities.units import Unit, unit
from autograder.working.virtual_work.movement import Movement


@dataclass(frozen=True)
class RotationAsk(MovementAsk):
    find = "rotation"
    keys = shared_keys("member") | MOVEMENT_KEYS
    measured_in = "rotation"
    sign = ANTICLOCKWISE
    wrong_factors = OUT_BY_TWO | {"degrees": (57.29578,)}

    member: str
    ends: tuple[str, str]

    @classmethod
    def read(cls, table: AskTable) -> Self:
        if table.truss.dimensions == 3:
            raise InputError("a rotation needs a plane truss. Ask for deflections instead.")
        if ends := _on_a_rigid_body(str(table.entries.need("member")).strip(), table.truss):
            return cls("".join(ends), ends).with_method(table)
        member = table.member()
        return cls(member, table.truss.members[member].ends).with_method(table)

    def movement(self, truss: Truss) -> Movement:
        probe = probes.couple(truss, *self.ends)
        return Movement("rotation", (self.member,), probe, "", self.cause, self.method)

    @property
    def place(self) -> Mapping[str, object]:
        return {"member": self.member}

    def scale(self, truss: Truss) -> Number:
        return ONE

    def virtual_unit(self, truss: Truss) -> Unit:
        return unit(f"/{truss.units.length}")

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        truss, solution = analysis.truss, analysis.solution
        turns = (probes.couple(truss, *member.ends) for member in truss.members.values())
        return [probes.work(turn.loads, solution) for turn in turns if solution.displacements]


def _on_a_rigid_body(name: str, truss: Truss) -> tuple[str, str] | None:
    """Two of its joints, if the name is the body's own, or is made of theirs and is no member's."""
    for own, body in truss.rigid.items() if name not in truss.members else ():
        for first, second in [(body[0], body[-1]), *permutations(body, 2)]:
            if name in (own, first + second) and truss.joints[first] != truss.joints[second]:
                return first, second
    return None


KIND = RotationAsk
