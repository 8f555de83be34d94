"""Choosing equations as a person does: one that holds a single unknown, wherever there is one."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from autograder.mechanics import vectors
from autograder.mechanics.floats.rows import Echelon
from autograder.mechanics.free_bodies.bodies import (
    NEGLIGIBLE,
    Assembly,
    Axis,
    Balance,
    Move,
    Part,
    Pull,
)
from autograder.quantities.number import ONE

_POINT_NAMES = ("O", "Z", "O′")


def isolate(assembly: Assembly, part: Part, key: str, others: Collection[str]) -> Move | None:
    """An equation of this part that holds one force and none of the others."""
    acting = assembly.acting(part)
    rest = {other: acting[other] for other in others if other != key}
    for axis in axes(assembly, part, rest):
        if not any(map(axis.share, rest.values())) and axis.share(acting[key]):
            return assembly.move([Balance(part, axis)], [key])
    return None


def settle(assembly: Assembly, part: Part, unknown: Collection[str]) -> tuple[Move, ...]:
    """Moves that find every unknown on this part, or none if its equations are too few."""
    left = {key: pull for key, pull in assembly.acting(part).items() if key in unknown}
    basic = assembly.basic_axes(part)
    moves: list[Move] = []
    while 0 < len(left) <= len(basic):
        options = basic if assembly.is_joint(part) else axes(assembly, part, left, not moves)
        balances = (Balance(part, axis) for axis in options)
        move = single(assembly, balances, left) or together(
            assembly, [Balance(part, axis) for axis in basic], list(left)
        )
        if move is None:
            return ()
        moves.append(move)
        left = {key: pull for key, pull in left.items() if key not in move.unknowns}
    return tuple(moves)


def unknowns_in(assembly: Assembly, balance: Balance, unknown: Collection[str]) -> list[str]:
    acting = assembly.acting(balance.part)
    return [key for key, pull in acting.items() if key in unknown and balance.axis.share(pull)]


def single(
    assembly: Assembly, balances: Iterable[Balance], unknown: Collection[str]
) -> Move | None:
    """The first of these equations with just one unknown."""
    for balance in balances:
        if len(held := unknowns_in(assembly, balance, unknown)) == 1:
            return assembly.move([balance], held)
    return None


def together(assembly: Assembly, balances: Iterable[Balance], keys: Sequence[str]) -> Move | None:
    """As many independent equations as there are unknowns, if these include so many."""
    chosen: list[Balance] = []
    echelon = Echelon(keys)
    for balance in balances:
        acting = assembly.acting(balance.part)
        if echelon.is_new({key: balance.axis.share(acting[key]) for key in keys if key in acting}):
            chosen.append(balance)
        if len(chosen) == len(keys):
            return assembly.move(chosen, keys)
    return None


def axes(
    assembly: Assembly, part: Part, unwanted: Mapping[str, Pull], moments_first: bool = False
) -> Iterator[Axis]:
    """Equations worth trying, plainest first, in the hope that `unwanted` forces drop out."""
    ends = [pull.joint for key in unwanted for pull in assembly.forces[key]]
    joints = [] if assembly.is_joint(part) else sorted(dict.fromkeys(ends), key=ends.count)[::-1]
    moments = [axis for joint in joints for axis in assembly.moment_axes[joint]]
    forces = assembly.force_axes
    yield from (*moments, *forces) if moments_first else (*forces, *moments)
    if assembly.truss.dimensions == 3:
        yield from _lines_between(assembly, joints)
        return
    if joints:
        yield from (axis for through in assembly.moment_axes.values() for axis in through)
    for key, pull in list(unwanted.items())[:1]:
        across = assembly.along(f"⊥{key.partition(':')[0]}", (-pull.line[1], pull.line[0]))
        yield across._replace(point=key)
    if joints:
        yield from _crossings(assembly, unwanted.values())


def _lines_between(assembly: Assembly, joints: Sequence[str]) -> Iterator[Axis]:
    places = assembly.truss.joints
    for first, second in combinations(sorted(joints), 2):
        if any(way := vectors.minus(places[second], places[first])):
            yield assembly.about(first + second, way, places[first], first)


def _crossings(assembly: Assembly, pulls: Iterable[Pull]) -> Iterator[Axis]:
    """Moments about the point where two lines of action meet."""
    places = assembly.truss.joints
    name = next((name for name in _POINT_NAMES if name not in places), "O″")
    for a, b in combinations(pulls, 2):
        if abs(a.wrench[0] * b.wrench[1] - a.wrench[1] * b.wrench[0]) > NEGLIGIBLE:
            gap = vectors.minus(places[b.joint], places[a.joint])
            reach = vectors.cross(gap, b.line)[0] / vectors.cross(a.line, b.line)[0]
            centre = vectors.plus(places[a.joint], vectors.scaled(a.line, reach))
            yield assembly.about(name, (ONE,), centre, name)
            return
