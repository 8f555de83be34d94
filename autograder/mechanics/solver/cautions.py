"""Signs that a solved truss is not the one that its author meant, or lacks what it needs."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping

from autograder.base.errors import InputError, listed
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.number import Number
from autograder.quantities.units import Kind, convert, unit

_LARGE_MOVEMENT = 1 / 20  # Of the truss's size.
_LARGE_FORCE = 200  # Times all the loads together.
_REAL_MODULI = (2, 1200)  # In GPa: from nylon to diamond.
_LARGEST_AREA = 0.09  # In m², which is about 1 ft².
NOTHING_ACTS = "nothing acts on the truss, so every force is zero. Add a [loads] table."


def cautions(
    truss: Truss, forces: Mapping[str, Number], displacements: Mapping[str, Vector], degree: int
) -> tuple[str, ...]:
    if truss.symbols:
        return doubts(truss)
    of_results = (*_near_mechanism(truss, forces, degree), *_large_movement(truss, displacements))
    return (*of_results, *doubts(truss))


def doubts(truss: Truss) -> tuple[str, ...]:
    """What shows in the data alone, and so is alike for every student's variant."""
    return (*_odd_modulus(truss), *_odd_area(truss), *_listed_twice(truss), *_unloaded(truss))


def require_stiffness_throughout(truss: Truss, slack: Collection[str]) -> None:
    taut = [name for name in truss.members if name not in slack]
    require_stiffness(truss, taut, "because the truss is statically indeterminate")


def require_stiffness(truss: Truss, names: Iterable[str], why: str) -> None:
    soft = {name: truss.members[name] for name in names if not truss.members[name].stiff}
    if not soft:
        return
    lacking = [key for key in "EA" if any(getattr(m, key) is None for m in soft.values())]
    raise InputError(
        f"{listed(lacking)} {'are' if len(lacking) > 1 else 'is'} missing for "
        f"{'members' if len(soft) > 1 else 'member'} {listed(soft)}, and needed {why}. Under "
        f"[defaults] or on each member, add {listed(example(truss, key) for key in lacking)} "
        "with your own value, or give EA, or a spring's k."
    )


def _size(vector: Vector) -> float:
    return math.hypot(*map(float, vector))


def _near_mechanism(truss: Truss, forces: Mapping[str, Number], degree: int) -> Iterator[str]:
    loads = sum(map(_size, truss.loads.values()))
    # Locked-in forces owe nothing to the loads, so they say nothing about the geometry.
    if not loads or (degree and truss.causes != ("loads",)):
        return
    force, name = max((abs(float(n)), name) for name, n in forces.items())
    if force > _LARGE_FORCE * loads:
        yield (
            f"member {name} carries {display.text(force / loads, figures=2)} times the loads, so "
            "the truss is nearly a mechanism and small-displacement theory does not hold. Check "
            "for members that are almost in one straight line."
        )


def _large_movement(truss: Truss, displacements: Mapping[str, Vector]) -> Iterator[str]:
    moves = ((_size(move), joint) for joint, move in displacements.items())
    movement, joint = max(moves, default=(0.0, ""))
    axes = [list(map(float, axis)) for axis in zip(*truss.joints.values(), strict=True)]
    extent = max(max(axis) - min(axis) for axis in axes)
    if movement > _LARGE_MOVEMENT * extent:
        own = truss.units.length
        yield (
            f"joint {joint} moves {display.text(movement, own, 3)}, which is large beside a truss "
            f"{display.text(extent, own, 3)} across. A unit slip is likely: a bare E is read in "
            f"{truss.units.of('stress')}, A in {truss.units.of('area')} and a misfit in {own}. "
            f"Write the unit with the value, as in {example(truss, 'E')}."
        )


def example(truss: Truss, key: str) -> str:
    """A line that gives E or A, in this truss's system of units."""
    usual = {"E": ("200 GPa", "29000 ksi"), "A": ("1000 mm^2", "1.5 in^2")}
    return f'{key} = "{usual[key][truss.units.customary]}"'


def _plain_sizes(truss: Truss, values: set[Number | None], kind: Kind, wanted: str) -> list[float]:
    plain = (value for value in values if value is not None and not value.symbols)
    return [float(convert(value, truss.units.of(kind), unit(wanted))) for value in plain]


def _odd_modulus(truss: Truss) -> Iterator[str]:
    least, most = _REAL_MODULI
    moduli = _plain_sizes(truss, {m.E for m in truss.members.values()}, "stress", "GPa")
    if any(not least <= modulus <= most for modulus in moduli):
        yield (
            "E is far from that of any structural material. A unit slip is likely: a bare E is "
            f"read in {truss.units.of('stress')}. Write its unit, as in {example(truss, 'E')}."
        )


def _odd_area(truss: Truss) -> Iterator[str]:
    shaped = {m.A for m in truss.members.values() if m.section}
    if any(area > _LARGEST_AREA for area in _plain_sizes(truss, shaped, "area", "m²")):
        yield (
            "a section is very large for a truss member. A unit slip is likely: a bare size is "
            f'read in {truss.units.length}. Write its unit, as in diameter = "20 mm".'
        )
    areas = _plain_sizes(truss, {m.A for m in truss.members.values()} - shaped, "area", "m²")
    if any(area > _LARGEST_AREA for area in areas):
        yield (
            "A is very large for a truss member. A unit slip is likely: a bare A is read in "
            f"{truss.units.of('area')}. Write its unit, as in {example(truss, 'A')}."
        )


def _listed_twice(truss: Truss) -> Iterator[str]:
    for name, member in truss.members.items():
        first, second = member.ends
        if name == first + second and first < second and second + first in truss.members:
            yield (
                f"{name} and {second + first} are two members between the same joints. "
                "If one member is listed twice, remove a line."
            )


def _unloaded(truss: Truss) -> Iterator[str]:
    if not truss.causes:
        yield NOTHING_ACTS
