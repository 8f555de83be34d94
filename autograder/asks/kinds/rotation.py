"""find = "rotation": the angle that a member turns through, anticlockwise and in radians."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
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

    @classmethod
    def read(cls, table: AskTable) -> Self:
        if table.truss.dimensions == 3:
            raise InputError("a rotation needs a plane truss. Ask for deflections instead.")
        return cls(table.member()).with_method(table)

    def movement(self, truss: Truss) -> Movement:
        probe = probes.couple(truss, self.member)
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
        turns = (probes.couple(truss, name) for name in truss.members)
        return [probes.work(turn.loads, solution) for turn in turns if solution.displacements]


KIND = RotationAsk
