"""The dimensions that a sheet gives, and the truss that another value of one would make."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from autograder.mechanics.data.placings import is_given
from autograder.mechanics.givens import StatedValue, stated_angles, with_coordinates
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import with_part
from autograder.quantities.number import ONE, Number, number

# By joint and axis: how far it moves for each unit that a dimension grows.
_Shares = Mapping[tuple[str, int], Number]
# Along one axis, each place where there are joints, in order.
_Stations = list[tuple[Number, list[str]]]


def main_dimensions(truss: Truss) -> Iterator[StatedValue]:
    """Each angle, each overall size, each set of equal steps, and every height."""
    yield from stated_angles(truss)
    across: dict[Number, list[_Shares]] = {}
    # Where a height and a width would fit alike, the height comes first.
    for axis, letter in reversed(list(enumerate(truss.axes))):
        stations = _stations(truss, axis)
        if len(stations) < 2:
            continue
        for step, starts in _steps(stations).items():
            across.setdefault(step, []).append(_beyond(stations, starts, axis))
        overall, steps = _overall(truss, stations, axis), _of_steps(truss, stations, axis)
        # Where both fit, a student is likelier to have misread a whole height, but a panel's width.
        yield from (overall, *steps) if letter == "y" else (*steps, overall)
        if letter == "y" and len(stations) > 2:
            yield from (_coordinate(truss, joints, axis) for at, joints in stations if at)
    for step, axes in across.items():
        if len(axes) > 1:
            yield _dimension(truss, "steps", (), step, {k: x for s in axes for k, x in s.items()})


def other_dimensions(truss: Truss) -> Iterator[StatedValue]:
    """One panel among equal ones, and one joint's coordinate. There are many, each less likely."""
    for axis in reversed(range(truss.dimensions)):
        stations = _stations(truss, axis)
        for starts in _steps(stations).values():
            among_equals = len(starts) > 1 and truss.axes[axis] != "y"
            yield from (_step(truss, stations, start, axis) for start in starts if among_equals)
        for at, joints in stations:
            yield from (_coordinate(truss, [joint], axis) for joint in joints if at)


def _stations(truss: Truss, axis: int) -> _Stations:
    found: dict[Number, list[str]] = {}
    for joint, place in truss.joints.items():
        if is_given(joint, axis, truss.placings):
            found.setdefault(place[axis], []).append(joint)
    return sorted(found.items(), key=lambda station: station[0].sample())


def _steps(stations: _Stations) -> dict[Number, list[int]]:
    """Each distance between neighbouring stations, with the stations that it starts from."""
    found: dict[Number, list[int]] = {}
    for start, ((near, _), (far, _)) in enumerate(pairwise(stations)):
        found.setdefault(far - near, []).append(start)
    return found


def _beyond(stations: _Stations, starts: list[int], axis: int) -> _Shares:
    """A longer step moves every joint that lies beyond it."""
    passed = [number(sum(start < i for start in starts)) for i in range(len(stations))]
    return {(j, axis): passed[i] for i, (_, joints) in enumerate(stations) for j in joints}


def _of_steps(truss: Truss, stations: _Stations, axis: int) -> Iterator[StatedValue]:
    letter = truss.axes[axis]
    for step, starts in _steps(stations).items():
        if len(starts) > 1:
            yield _dimension(truss, f"steps:{letter}", (), step, _beyond(stations, starts, axis))
        if len(stations) > 2 and (letter == "y" or len(starts) == 1):
            yield from (_step(truss, stations, start, axis) for start in starts)


def _overall(truss: Truss, stations: _Stations, axis: int) -> StatedValue:
    first, whole = stations[0][0], stations[-1][0] - stations[0][0]
    shares = {(j, axis): (at - first) / whole for at, joints in stations for j in joints}
    return _dimension(truss, f"overall:{truss.axes[axis]}", (), whole, shares)


def _step(truss: Truss, stations: _Stations, start: int, axis: int) -> StatedValue:
    (near, these), (far, those) = stations[start : start + 2]
    what, ends = f"step:{truss.axes[axis]}", (these[0], those[0])
    return _dimension(truss, what, ends, far - near, _beyond(stations, [start], axis))


def _coordinate(truss: Truss, joints: list[str], axis: int) -> StatedValue:
    value, shares = truss.joints[joints[0]][axis], {(joint, axis): ONE for joint in joints}
    return _dimension(truss, f"coordinate:{truss.axes[axis]}", tuple(joints), value, shares)


def _dimension(
    truss: Truss, what: str, names: tuple[str, ...], value: Number, shares: _Shares
) -> StatedValue:
    def changed(other: Number) -> Truss:
        joints, more = dict(truss.joints), other - value
        for (joint, axis), share in shares.items():
            if share:
                joints[joint] = with_part(joints[joint], axis, joints[joint][axis] + share * more)
        return with_coordinates(truss, joints)

    return StatedValue(what, names, value, truss.units.length, changed)
