"""What a statement says of the joints, supports, rigid bodies and loads."""

from collections import Counter
from collections.abc import Iterator, Mapping

from autograder.asks.phrases import direction_of, named, slope_of, words
from autograder.documents.compose.data import (
    MOST_IN_A_SENTENCE,
    components,
    data_column,
    grouped,
    name_column,
    stated_alike,
)
from autograder.documents.model import Table
from autograder.mechanics.truss import Support, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Name
from autograder.quantities.number import ZERO
from autograder.wording import Phrase, Wording


def structure_sentences(truss: Truss) -> Iterator[Phrase]:
    yield from _bodies(truss)
    kinds = grouped({j: (s.holds, s.normal) for j in truss.joints if (s := truss.supports.get(j))})
    supports = [_support(truss, truss.supports[joints[0]], joints) for joints in kinds.values()]
    yield words("supported", supports=supports, rigid=bool(truss.rigid))
    yield from _loads(truss)
    yield from _settlements(truss)


def coordinate_table(truss: Truss, wording: Wording) -> Table:
    columns = [
        data_column((Name(axis),), [at[i] for at in truss.joints.values()], "length", truss.units)
        for i, axis in enumerate(truss.axes)
    ]
    joints = name_column(wording.inline(words("joint")), truss.joints)
    return Table((joints, *columns), wording.inline(words("coordinate-table")))


def load_tables(truss: Truss, wording: Wording) -> Iterator[Table]:
    if loads := _tabulated_loads(truss):
        columns = [
            data_column((Name("F", axis),), [f[i] for f in loads.values()], "force", truss.units)
            for i, axis in enumerate(truss.axes)
            if any(f[i] for f in loads.values())
        ]
        joints = name_column(wording.inline(words("joint")), loads)
        yield Table((joints, *columns), wording.inline(words("load-table")))


def _bodies(truss: Truss) -> Iterator[Phrase]:
    for name, joints in truss.rigid.items():
        yield words("rigid", name=name, joints=joints, several=len(truss.rigid) > 1)
    shared = Counter(joint for joints in truss.rigid.values() for joint in joints)
    if hinges := [joint for joint, count in shared.items() if count > 1]:
        yield words("hinged", joints=hinges)


def _support(truss: Truss, support: Support, joints: list[str]) -> Phrase:
    at, several = named("joint", joints), len(joints) > 1
    if support.normal is not None:
        normal = direction_of(support.normal)
        return words("inclined", at=at, several=several, normal=normal, axes=support.holds)
    if len(support.holds) == truss.dimensions:
        return words("pin", at=at, several=several, space=truss.dimensions == 3)
    return words("roller", at=at, several=several, axes=support.holds, space=truss.dimensions == 3)


def _plain_loads(truss: Truss) -> Mapping[str, Vector]:
    plain = (j for j in truss.joints if j in truss.loads and j not in truss.slants)
    return {joint: truss.loads[joint] for joint in plain if any(truss.loads[joint])}


def _tabulated_loads(truss: Truss) -> Mapping[str, Vector]:
    loads = _plain_loads(truss)
    return loads if len(grouped(loads)) > MOST_IN_A_SENTENCE else {}


def _loads(truss: Truss) -> Iterator[Phrase]:
    if "loads" not in truss.causes:
        yield words("unloaded")
        return
    tabulated = bool(_tabulated_loads(truss))
    plain = {} if tabulated else grouped(_plain_loads(truss))
    if len(plain) > 1 and not truss.slants and all(map(_is_downward, plain)):
        yield _downward_loads(truss, plain)
        return
    loads = [
        words("load", parts=components(load, "force", truss.units), at=_each(joints))
        for load, joints in plain.items()
    ]
    for slant, joints in grouped(truss.slants).items():
        size = display.given(slant.magnitude, "force", truss.units)
        loads.append(
            words("slanted-load", size=size, slope=slope_of(slant.angle), at=_each(joints))
        )
    acting = [load for load in truss.loads.values() if any(load)]
    # An item with an "and" or a comma of its own needs firmer punctuation round it.
    involved = len(acting) > len(loads) or any(sum(map(bool, load)) > 1 for load in acting)
    yield words("loaded", loads=loads, tabulated=tabulated, involved=involved)


def _is_downward(load: Vector) -> bool:
    return len(load) == 2 and not load[0] and load[1].sign() == -1


def _downward_loads(truss: Truss, loads: Mapping[Vector, list[str]]) -> Phrase:
    """Their direction is said once for all."""
    sizes = stated_alike([-load[1] for load in loads], "force", truss.units)
    each = [
        words("load", parts=[size], at=_each(joints))
        for size, joints in zip(sizes, loads.values(), strict=True)
    ]
    return words("downward-loads", loads=each, involved=any(js[1:] for js in loads.values()))


def _each(joints: list[str]) -> Phrase:
    return words("each-of", these=named("joint", joints)) if joints[1:] else named("joint", joints)


def _settlements(truss: Truss) -> Iterator[Phrase]:
    moved = dict.fromkeys(restraint.joint for restraint in truss.restraints if restraint.settlement)
    for joint in moved:
        support = truss.supports[joint]
        inclined = support.normal is not None
        held = tuple(
            part if inclined or axis in support.holds else ZERO
            for axis, part in zip(truss.axes, support.settlement or (), strict=True)
        )
        parts = components(held, "displacement", truss.units)
        yield words("settles", at=named("joint", [joint]), parts=parts, inclined=inclined)
