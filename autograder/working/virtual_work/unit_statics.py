"""The statics of a unit load. It depends on the shape alone, which classmates often share."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from autograder.mechanics.free_bodies.bodies import Assembly, Stage
from autograder.mechanics.free_bodies.order import by_joints
from autograder.mechanics.truss import Member, Truss
from autograder.quantities.number import ZERO
from autograder.working.case import LoadCase, Values
from autograder.working.statics.stages import Statics
from autograder.working.steps import Step


class UnitStatics(NamedTuple):
    stages: tuple[Stage, ...]
    steps: tuple[Step, ...]
    values: Values


@dataclass(frozen=True)
class _BareCase:
    """`spelled` has all that is in `case`. Unlike the numbers, it tells 0.5 from 1/2."""

    spelled: str
    case: LoadCase = field(compare=False)


def unit_statics(case: LoadCase, wanted: tuple[str, ...], absent: tuple[str, ...]) -> UnitStatics:
    """Joint by joint. Redundants that are set to zero are `absent`."""
    truss = case.truss
    if truss.symbols:  # Algebra is rationed, so each sheet must do its own to come out the same.
        return _worked(case, wanted, absent)
    members = {name: Member(member.ends) for name, member in truss.members.items()}
    bare = Truss(truss.joints, members, truss.supports, truss.loads, truss.rigid, truss.units)
    ends = {name: member.ends for name, member in members.items()}
    parts = (bare.joints, ends, bare.supports, bare.loads, bare.rigid, bare.units, case.unit)
    return _remembered(_BareCase(repr(parts), replace(case, truss=bare)), wanted, absent)


@lru_cache(maxsize=128)
def _remembered(bare: _BareCase, wanted: tuple[str, ...], absent: tuple[str, ...]) -> UnitStatics:
    return _worked(bare.case, wanted, absent)


def _worked(case: LoadCase, wanted: tuple[str, ...], absent: tuple[str, ...]) -> UnitStatics:
    statics = Statics(case, Assembly(case.truss), dict.fromkeys(absent, ZERO))
    stages = by_joints(statics.assembly, wanted, absent)
    steps = [step for stage in stages for step in statics.steps(stage)]
    return UnitStatics(tuple(stages), tuple(steps), statics.values)
