"""The answers that go beyond forces and movements, from a student's own forces.

Each function gives its boxes by short id, in the file's units of length and force unless it says
otherwise. None of this shares code with the package.
"""

import math

import numpy as np

from tests.support.stiffness import stiffness_solve
from tests.support.student import METRES, in_floats

_NEWTONS = {"N": 1, "kN": 1e3, "MN": 1e6, "lbf": 4.4482216152605, "kip": 4448.2216152605}
_PASCALS = {
    "Pa": 1,
    "kPa": 1e3,
    "MPa": 1e6,
    "GPa": 1e9,
    "psi": 6894.757293168,
    "ksi": 6894757.293168,
}


def area(member):
    sizes = member.get("section", {})
    if "diameter" not in sizes:
        return sizes["width"] * sizes["depth"] if sizes else member.get("A", 1)
    wall = sizes.get("wall", sizes["diameter"] / 2)
    return math.pi * wall * (sizes["diameter"] - wall)


def rigidity(member):
    return member.get("EA", member.get("E", 1) * area(member))


def small_units(solver):
    """How many millimetres or inches make the file's unit of length."""
    length = solver.file["units"]["length"]
    return METRES[length] / METRES["in" if length in ("ft", "in") else "mm"]


def _second_moment(member):
    if not (sizes := member.get("section")):
        return member["I"]
    if "diameter" not in sizes:
        return area(member) * min(sizes.values()) ** 2 / 12
    bore = sizes["diameter"] - 2 * sizes.get("wall", sizes["diameter"] / 2)
    return math.pi * (sizes["diameter"] ** 4 - bore**4) / 64


def _euler_load(solver, name, member):
    modulus = member.get("E") or member["EA"] / area(member)
    length = solver.length(name) * member.get("effective_length", 1)
    return math.pi**2 * modulus * _second_moment(member) / length**2


def _extension(solver, name, forces):
    member = solver.members[name]
    heat = member.get("alpha", 0) * member.get("temperature", 0) * solver.length(name)
    return solver.stretch(name, forces[f"force:{name}"]) + heat + member.get("misfit", 0)


def elongation(solver, ask, forces):
    return {f"elongation:{m}": _extension(solver, m, forces) * solver.scale for m in ask["members"]}


def strain(solver, ask, forces):
    return {f"strain:{m}": _extension(solver, m, forces) / solver.length(m) for m in ask["members"]}


def _stress_unit(units):
    return units.get("stress", "ksi" if units["length"] in ("ft", "in") else "MPa")


def stress(solver, ask, forces):
    units = solver.file["units"]
    own = _NEWTONS[units["force"]] / METRES[units["length"]] ** 2
    scale = 1 if solver.in_symbols else own / _PASCALS[_stress_unit(units)]
    return {
        f"stress:{name}": forces[f"force:{name}"] / area(solver.members[name]) * scale
        for name in ask["members"]
    }


def buckling(solver, ask, forces):
    return {f"buckling:{m}": _euler_load(solver, m, solver.members[m]) for m in ask["members"]}


def _least_factor(solver, ask, forces, **resized):
    factors = [math.inf]
    for name in ask["members"]:
        member, force = solver.members[name] | resized, forces[f"force:{name}"]
        key = "allow_tension" if force > 0 else "allow_compression"
        if force and "allowable" in ask["against"] and key in member:
            size, is_stress = member[key]
            factors.append(size * (area(member) if is_stress else 1) / abs(force))
        if force < 0 and "buckling" in ask["against"]:
            factors.append(_euler_load(solver, name, member) / -force)
    return min(factors) / float(ask.get("factor", 1))


def safety(solver, ask, forces):
    return {ask["id"]: _least_factor(solver, ask, forces)}


def size(solver, ask, forces):
    def too_small(value):
        resized = {"A": value, "section": {}} if ask["of"] == "area" else {}
        resized = resized or {"section": {"diameter": value}}
        return _least_factor(solver, ask, forces, **resized) < 1

    power = 2 if ask["of"] == "area" else 1
    return {ask["id"]: _edge(too_small) * small_units(solver) ** power}


def capacity(solver, ask, forces):
    """A slip in a force is taken to grow with the symbol."""

    def is_safe(value):
        slips = {id: (force - solver.true_forces[id]) * value for id, force in forces.items()}
        loaded = solver.with_symbol(ask["symbol"], value)
        own = {id: force + slips[id] for id, force in loaded.true_forces.items()}
        return _least_factor(loaded, ask, own) >= 1

    return {ask["id"]: _edge(is_safe)}


def unknown(solver, ask, forces):
    inner = ask["so_that"] | {"id": "found"}
    wanted = _in_asked_unit(inner["equals"], solver.file["units"])

    def is_over(value):
        own = solver.with_symbol(ask["symbol"], value)
        if inner["find"] == "forces":
            found = own.true_forces[f"force:{inner['members'][0]}"]
        elif inner["find"] == "reactions":
            found = sum(own.true_forces[f"reaction:{inner['supports'][0]}:{a}"] for a in own.axes)
        else:
            *_, found = own.answers_to(inner, own.true_forces).values()
        return found > wanted

    return {ask["id"]: _edge(lambda value: is_over(value) == is_over(1e-4))}


def _in_asked_unit(written, units):
    """A number, or text such as "(6/5) mm"."""
    amount, _, unit = str(written).rpartition(" ")
    asked = (units["displacement"], units["force"], _stress_unit(units))
    for sizes, own in zip((METRES, _NEWTONS, _PASCALS), asked, strict=True):
        if unit in sizes:
            return in_floats(amount) * sizes[unit] / sizes[own]
    return in_floats(written)


def _edge(holds):
    """The positive value up to which this holds."""
    low, high = 1e-7, 1e7
    for _ in range(36):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def resultant(solver, ask, forces):
    parts = [forces[f"reaction:{ask['joint']}:{axis}"] for axis in solver.axes]
    name, angle = f"resultant:{ask['joint']}", math.degrees(math.atan2(parts[1], parts[0]))
    return {name: math.hypot(*parts), f"{name}:angle": angle}


def influence(solver, ask, forces):
    member, down = ask["member"], -np.eye(len(solver.axes))[1]
    solved = {j: stiffness_solve(solver.file, cause="loads", loads={j: down}) for j in ask["deck"]}
    return {f"influence:{member}:{j}": found.forces[member] for j, found in solved.items()}


def stiffness(solver, ask, forces):
    def along(name, joint, axis):
        at_joint = joint in solver.members[name]["ends"]
        return solver.pull(name, joint)[solver.axes.index(axis)] if at_joint else 0.0

    found = {}
    for id in (id for id in solver.ids if id.startswith("stiffness:")):
        _, *at = id.split(":")
        terms = (
            along(m, *at[:2]) * along(m, *at[2:]) / solver.stretch(m, 1) for m in solver.members
        )
        found[id] = sum(terms)
    return found


KINDS = {
    kind.__name__: kind
    for kind in (
        *(elongation, strain, stress, buckling, safety, size, capacity, unknown),
        *(resultant, influence, stiffness),
    )
}
