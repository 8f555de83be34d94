"""Turning the data into what statics needs: coordinates, areas, and loads at the joints."""

import math
from collections.abc import Iterator

from autograder.mechanics import vectors
from autograder.mechanics.data.cross_sections import CrossSection, Rectangle
from autograder.mechanics.data.loads import Mass, Slant
from autograder.mechanics.data.placings import Placing, is_given
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import (
    PI,
    Brackets,
    Digits,
    Formula,
    Minus,
    Name,
    Prefixed,
    Product,
    Ratio,
    Sum,
    WithUnit,
    added,
    with_unit,
)
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.units import convert, unit
from autograder.working.notation import (
    amount,
    equation,
    reached,
    rounded,
    say,
    scaled,
    shown,
    squared,
    summed,
    times,
    words,
)
from autograder.working.steps import Line, Section, Step
from autograder.working.tables import Rows


def preparation(truss: Truss, *, areas: bool) -> list[Section]:
    """No section for a part that the data already give. `areas` says that they will be needed."""
    parts = {
        "geometry": _coordinates(truss),
        "areas": _areas(truss) if areas else (),
        "joint-loads": (*_masses(truss), *_self_weight(truss)),
    }
    return [Section(words(title), own) for title, steps in parts.items() if (own := tuple(steps))]


def resolved(truss: Truss, joint: str, letter: str = "F") -> Iterator[Step]:
    """A sloping load's components, with the slope that the figure shows and signs by inspection."""
    slant = truss.slants[joint]
    yield say("inclined-load", joint=joint)
    parts = zip(truss.axes, _shares_of(slant), truss.point_loads[joint], strict=False)
    for axis, share, part in parts:
        if part:
            against = part.sample() * slant.magnitude.sample() < 0
            formula = times(shown(-slant.magnitude if against else slant.magnitude), share)
            yield Line(
                equation(Name(letter, joint + axis), formula, amount(part, truss.units.force))
            )


def _shares_of(slant: Slant) -> list[Formula]:
    """The part of a load along each axis: a cosine and a sine, or the sides of its triangle."""
    if slant.angle is None:
        sides = tuple(-side if side.sample() < 0 else side for side in slant.slope)
        return [Ratio(display.stated(side), display.stated(vectors.size(sides))) for side in sides]
    acute = abs(slant.angle - 180 * round(slant.angle.sample() / 180))
    return [_of_angle("cos", acute), _of_angle("sin", acute)]


def _of_angle(function: str, degrees: Number) -> Formula:
    angle = WithUnit(display.stated(degrees), "°")
    return Prefixed(function, Brackets(angle) if degrees < 0 else angle)


def _coordinates(truss: Truss) -> Iterator[Step]:
    """Each placed joint in turn, after any that it is placed from."""
    waiting = [j for j in truss.placings if not all(is_given(j, a, truss.placings) for a in (0, 1))]
    if waiting:
        origin = next(joint for joint in truss.joints if joint not in truss.placings)
        at = [amount(part, truss.units.length) for part in truss.joints[origin]]
        yield say("geometry-opening", joint=origin, place=at)
    while waiting:
        free = (j for j in waiting if all(r.origin not in waiting for r in truss.placings[j].rays))
        waiting.remove(joint := next(free))
        yield from _placed(truss, joint, truss.placings[joint])


def _placed(truss: Truss, joint: str, placing: Placing) -> Iterator[Step]:
    ray, reach, length = placing.rays[0], placing.reach(truss.joints), truss.units.length
    if placing.length is None:
        distance = Name("d", ray.origin + joint)
        meeting = [other.origin for other in placing.rays[1:]]
        yield say("distance-along", joint=joint, point=ray.origin, others=meeting, d=distance)
        yield Line(equation(distance, _reach(truss, joint, placing), amount(reach, length)))
    for axis, function in enumerate(("cos", "sin")):
        if not is_given(joint, axis, truss.placings):
            start = truss.joints[ray.origin][axis]
            terms = [rounded(start)] if start else []
            if all(ray.heading):
                terms.append(times(rounded(reach), _of_angle(function, ray.angle)))
            elif ray.heading[axis]:
                terms.append(rounded(reach * ray.heading[axis]))
            found = amount(truss.joints[joint][axis], length)
            yield Line(equation(Name("xy"[axis], joint), summed(terms), found))


def _reach(truss: Truss, joint: str, placing: Placing) -> Formula:
    """By the sine rule for two rays, and otherwise from the one coordinate that is given."""
    ray = placing.rays[0]
    start = truss.joints[ray.origin]
    if len(placing.rays) == 1:
        axis = 0 if placing.x is not None else 1
        step = truss.joints[joint][axis] - start[axis]
        return Ratio(rounded(step), _of_angle(("cos", "sin")[axis], ray.angle))
    other = placing.rays[1]
    base = vectors.minus(truss.joints[other.origin], start)
    back = math.degrees(math.atan2(-base[1].sample(), -base[0].sample()))
    if base[0].symbols and base[1].symbols and (base[1] / base[0]).symbols:
        return rounded(placing.reach(truss.joints))
    facing = Digits(display.digits(angle := _inside(float(other.angle) - back), 5), angle)
    apex = Digits(display.digits(angle := _inside(float(other.angle - ray.angle)), 5), angle)
    sines = [Prefixed("sin", WithUnit(degrees, "°")) for degrees in (facing, apex)]
    return Ratio(times(rounded(vectors.size(base)), sines[0]), sines[1])


def _inside(degrees: float) -> float:
    """The angle between two directions, from 0 to 180."""
    return round(abs((degrees + 180) % 360 - 180), 11)


def _areas(truss: Truss) -> Iterator[Step]:
    sharing: dict[CrossSection, list[str]] = {}
    for name, member in truss.members.items():
        if member.section and not member.EA:
            sharing.setdefault(member.section, []).append(name)
    for section, names in sharing.items():
        yield say("area-of", members=names, every=len(names) == len(truss.members) > 1)
        yield area_line(truss, section)


def area_line(truss: Truss, section: CrossSection) -> Line:
    """In millimetres or inches, as a book would work it."""
    small = "in" if truss.units.customary else "mm"
    scale = ONE if section.area.symbols else convert(ONE, truss.units.of("length"), unit(small))
    area, four = amount(section.area * scale**2, f"{small}²"), Digits("4")
    if isinstance(section, Rectangle):
        sides = (Brackets(shown(side * scale)) for side in (section.width, section.depth))
        return Line(equation(Name("A"), Product(tuple(sides)), area))
    squares: Formula = squared(shown(section.diameter * scale))
    if section.bore:
        squares = Brackets(Sum((squares, Minus(squared(shown(section.bore * scale))))))
    return Line(
        equation(Name("A"), Ratio(Product((PI, squares), "" if section.bore else "×"), four), area)
    )


def _masses(truss: Truss) -> Iterator[Step]:
    for joint, mass in truss.masses.items():
        yield say("mass-weight", joint=joint)
        yield Line(equation(Name("P", joint), *_weighing(mass, truss)))


def _weighing(mass: Mass, truss: Truss) -> list[Formula]:
    weight = amount(mass.weight(truss.units), truss.units.force)
    if mass.g is None:
        return [weight]
    # A kilonewton is a thousand times what kilograms times g come to.
    per = convert(ONE, truss.units.of("force"), unit(mass.weight_unit))
    product = Product((Brackets(mass.stated), Brackets(with_unit(shown(mass.g), mass.g_unit))))
    conversion = with_unit(shown(per), f"{mass.weight_unit}/{truss.units.force}")
    return [product if per == 1 else Ratio(product, conversion), weight]


def _self_weight(truss: Truss) -> Iterator[Step]:
    if not truss.self_weight:
        return
    units, symbolic = truss.units, bool(truss.symbols)
    weights = {name: member.weight for name, member in truss.members.items() if member.weight}
    halves = {name: weight * truss.lengths[name] / 2 for name, weight in weights.items()}
    rows, half = Rows(tuple(weights), symbolic), Ratio(Product((Name("w"), Name("L"))), Digits("2"))
    columns = [
        rows.column(Name("w"), weights, units.of("line load").name),
        rows.column(Name("L"), truss.lengths, units.length),
        rows.column(half, halves, units.force),
    ]
    yield say("self-weight", half=half)
    yield from rows.tables([columns], words("weight-table"))
    for joint in (joint for joint in truss.slants if joint in truss.self_weight):
        yield from resolved(truss, joint, "P")
    yield say("joint-totals", applied=any(j in truss.point_loads for j in truss.self_weight))
    for joint in truss.self_weight:
        own = truss.point_loads[joint][1] if joint in truss.point_loads else ZERO
        shares = [rounded(halves[name]) for name in truss.members_at[joint] if name in halves]
        terms = [rounded(own)] if own else []
        terms.append(scaled(shown(-ONE), added(shares)))
        total = truss.loads[joint][1] if joint in truss.loads else ZERO
        yield Line(
            equation(Name("F", joint + "y"), summed(terms), *reached(total, units.force)[-1:])
        )
