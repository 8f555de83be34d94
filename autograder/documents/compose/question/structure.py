"""What a statement says of the joints, supports, rigid bodies and loads."""

from collections import Counter
from collections.abc import Iterator, Mapping

from autograder.asks.phrases import direction_of, named, slope_of, words
from autograder.documents.compose.question.data import (
    MOST_IN_A_SENTENCE,
    components,
    data_column,
    grouped,
    name_column,
    stated_alike,
)
from autograder.documents.figures.describe import placing_sentences
from autograder.documents.figures.parts.directions import heading_of
from autograder.documents.model import Table
from autograder.mechanics.data.placings import is_given
from autograder.mechanics.truss import Support, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Equation, Name, WithUnit
from autograder.quantities.number import ZERO
from autograder.wording import Phrase, Wording


def structure_sentences(truss: Truss) -> Iterator[Phrase]:
    yield from placing_sentences(truss)
    yield from _bodies(truss)
    held = {joint: truss.supports[joint] for joint in truss.joints if joint in truss.supports}
    kinds = grouped({j: (s.holds, s.normal) for j, s in held.items() if s.holds or s.normal})
    supports = [_support(truss, held[joints[0]], joints) for joints in kinds.values()]
    yield words("supported", supports=[*supports, *_springs(truss)], rigid=bool(truss.rigid))
    yield from _loads(truss)
    yield from _masses(truss)
    yield from _settlements(truss)


def coordinate_table(truss: Truss, wording: Wording) -> Table:
    """A dash stands for a coordinate that follows from an angle."""
    columns = []
    for i, axis in enumerate(truss.axes):
        given = [
            at[i] if is_given(j, i, truss.placings) else None for j, at in truss.joints.items()
        ]
        columns.append(data_column((Name(axis),), given, "length", truss.units))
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


def _springs(truss: Truss) -> Iterator[Phrase]:
    for held in truss.restraints:
        if held.stiffness:
            stiffness = display.given(held.stiffness, "stiffness", truss.units)
            along = {"axis": held.axis, "space": truss.dimensions == 3}
            yield words("spring-support", at=named("joint", [held.joint]), k=stiffness, **along)


def _masses(truss: Truss) -> Iterator[Phrase]:
    for mass, joints in grouped(truss.masses).items():
        yield words("mass", mass=mass.stated, at=_each(joints))
    for g, g_unit in dict.fromkeys((mass.g, mass.g_unit) for mass in truss.masses.values()):
        if g is None:
            yield words("pound-mass")
        else:
            value = display.stated(g) if g.symbols else WithUnit(display.stated(g), g_unit)
            yield words("gravity", g=value if value == Name("g") else Equation((Name("g"), value)))


def _plain_loads(truss: Truss) -> Mapping[str, Vector]:
    """Those given by their components."""
    loads, others = truss.point_loads, {*truss.slants, *truss.masses}
    return {j: loads[j] for j in truss.joints if j not in others and any(loads.get(j, ()))}


def _tabulated_loads(truss: Truss) -> Mapping[str, Vector]:
    loads = _plain_loads(truss)
    return loads if len(grouped(loads)) > MOST_IN_A_SENTENCE else {}


def _loads(truss: Truss) -> Iterator[Phrase]:
    if "loads" not in truss.causes:
        yield words("unloaded")
        return
    if not (truss.slants or _plain_loads(truss)):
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
        slope = _sloping(slant.slope) if slant.angle is None else slope_of(slant.angle)
        loads.append(words("slanted-load", size=size, slope=slope, at=_each(joints)))
    acting = [load for j, load in truss.point_loads.items() if any(load) and j not in truss.masses]
    # An item with an "and" or a comma of its own needs firmer punctuation round it.
    involved = len(acting) > len(loads) or any(sum(map(bool, load)) > 1 for load in acting)
    yield words("loaded", loads=loads, tabulated=tabulated, involved=involved)


def _sloping(slope: Vector) -> Phrase:
    """A direction by its slope triangle, as the figure shows it."""
    if len(slope) == 3:
        return words("along", parts=[display.stated(part) for part in slope])
    return heading_of(slope)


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
            part if support.bears_on(axis) else ZERO
            for axis, part in zip(truss.axes, support.settlement or (), strict=True)
        )
        parts = components(held, "displacement", truss.units)
        yield words("settles", at=named("joint", [joint]), parts=parts, inclined=inclined)
