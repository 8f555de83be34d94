"""The audit's own answers to the asks that need no unit-load sum, from the stiffness solve.

Each function takes an `Audit` and one of its asks, and gives the expected values by field id.
"""

import math
from fractions import Fraction

import numpy as np

from tests.support.stiffness import stiffness_solve


def stress(audit, ask):
    # MPa is N/mm², and ksi is 1000 lbf/in².
    per_unit = audit.pascals / (1e6 if audit.units["length"] in ("m", "mm") else 6894757.293168)
    forces, members = audit.real.forces, audit.members
    return {f"stress:{n}": forces[n] / members[n]["A"] * per_unit for n in ask["members"]}


def strain(audit, ask):
    return {f"strain:{n}": _growth(audit, n) / audit.lengths[n] for n in ask["members"]}


def elongation(audit, ask):
    return {f"elongation:{n}": _growth(audit, n) * audit.to_answer for n in ask["members"]}


def buckling(audit, ask):
    return {f"buckling:{name}": _euler(audit, name) for name in ask["members"]}


def safety(audit, ask):
    return {ask["id"]: 1 / _most_used(audit, ask)}


def capacity(audit, ask):
    """The audit's truss carries the key's load, which must use up its strength exactly."""
    return {ask["id"]: audit.answers[ask["id"]] / _most_used(audit, ask) / ask["factor"]}


def size(audit, ask):
    """The members have no area, so what they use of a limit is the area that they need."""
    area = _most_used(audit, ask) * ask["factor"] * audit.to_small**2
    return {ask["id"]: area if ask["of"] == "area" else math.sqrt(4 * area / math.pi)}


def unknown(audit, ask):
    """A straight line through the results at the key's value, and at twice that."""
    wanted, key = ask["so_that"], audit.answers[ask["id"]]
    equals = float(Fraction(str(wanted["equals"]).split()[0].strip("()")))
    doubled = stiffness_solve(audit.at({ask["symbol"]: 2 * key}))

    def result(found):
        if wanted["find"] == "forces":
            return found.forces[wanted["members"][0]]
        if wanted["find"] == "reactions":
            return found.reactions[wanted["supports"][0]][1]
        [(joint, heading)] = audit.probe(wanted).items()
        return found.displacements[joint] @ heading * audit.to_answer

    slope = (result(doubled) - result(audit.real)) / key
    return {ask["id"]: key + (equals - result(audit.real)) / slope}


def resultant(audit, ask):
    x, y = audit.real.reactions[ask["joint"]]
    id = f"resultant:{ask['joint']}"
    return {id: math.hypot(x, y), f"{id}:angle": math.degrees(math.atan2(y, x)) % 360}


def influence(audit, ask):
    name = ask["member"]
    solves = {joint: stiffness_solve(audit.truss, loads={joint: [0, -1]}) for joint in ask["deck"]}
    return {f"influence:{name}:{joint}": found.forces[name] for joint, found in solves.items()}


def stiffness(audit, ask):
    """The inverse of the movements that a unit load along each free axis gives."""
    held = {joint: support["holds"] for joint, support in audit.truss["supports"].items()}
    free = [(j, i, a) for j in audit.joints for i, a in enumerate("xy") if a not in held.get(j, ())]
    solves = [stiffness_solve(audit.truss, loads={j: np.eye(2)[i]}) for j, i, _ in free]
    matrix = np.linalg.inv([[own.displacements[j][i] for j, i, _ in free] for own in solves])
    names = [f"{joint}:{axis}" for joint, _, axis in free]
    return {f"stiffness:{names[r]}:{names[c]}": k for (r, c), k in np.ndenumerate(matrix)}


def forces(audit, ask):
    """With `working`, the gap and flexibility at one cut member. It carries X = −gap/flexibility,
    and a misfit of 1 alone would give it −1/flexibility."""
    if not ask.get("working"):
        return {}
    [cut] = audit.truss["redundants"]
    too_long = audit.members | {cut: audit.members[cut] | {"misfit": 1}}
    locked_in = stiffness_solve(audit.truss | {"members": too_long}, cause="misfit").forces[cut]
    flexibility = -audit.to_answer / locked_in
    gap = -flexibility * audit.real.forces[cut]
    return {f"gap:{cut}": gap, f"flexibility:{cut}:{cut}": flexibility}


def zero_force(audit, ask):
    largest = max(map(abs, audit.real.forces.values()))
    idle = [name for name, force in audit.real.forces.items() if abs(force) < 1e-9 * largest]
    return {"zero-force": ", ".join(idle)}


def _growth(audit, name):
    a, b = audit.members[name]["ends"]
    moves, span = audit.real.displacements, audit.joints[b] - audit.joints[a]
    return (moves[b] - moves[a]) @ span / audit.lengths[name]


def _euler(audit, name):
    member = audit.members[name]
    return math.pi**2 * member["E"] * member["I"] / audit.lengths[name] ** 2


def _most_used(audit, ask):
    """The largest share that any member uses of any of its limits, which are all stresses."""
    shares = []
    for name in ask["members"]:
        member, force = audit.members[name], audit.real.forces[name]
        if "allowable" in ask["against"]:
            allowed = member["allow_tension" if force > 0 else "allow_compression"]
            shares.append(abs(force) / member.get("A", 1) / allowed)
        if "buckling" in ask["against"]:
            shares.append(-force / _euler(audit, name))
    return max(shares)


_ALL = (stress, strain, elongation, buckling, safety, capacity, size, unknown, resultant, influence)
KEYS = {find.__name__.replace("_", "-"): find for find in (*_ALL, stiffness, forces, zero_force)}
