"""An independent solve: the direct stiffness method in NumPy, on a spelled-out truss file.

It shares no code with the package. Supports and rigid bodies are Lagrange multipliers.
"""

import itertools
from typing import NamedTuple

import numpy as np

_TRACE = 1e-8
_NUMBERS = ("E", "EA", "k", "alpha", "temperature", "misfit", "weight")


class Result(NamedTuple):
    """In the file's force and length units."""

    forces: dict
    reactions: dict
    displacements: dict


def value(written, symbols=None):
    if not isinstance(written, str):
        return float(written)
    import sympy

    return float(sympy.sympify(written, locals=dict(symbols or {})))


def stiffness_solve(spelled, symbols=None, cause="all", loads=None):
    """`loads` replaces the file's own. A member given no stiffness gets AE = 1.

    Every set of tension-only members is tried as the slack one, until one is consistent. A slack
    member keeps a trace of stiffness, so one that the truss cannot do without ends up compressed.
    """
    cables = [name for name, member in spelled["members"].items() if member.get("only")]
    for count in range(len(cables) + 1):
        for slack in itertools.combinations(cables, count):
            found = _linear_solve(spelled, symbols, cause, loads, slack)
            noise = 1e-6 * max(map(abs, found.forces.values()))
            pushed = [found.forces[name] / _TRACE <= noise for name in slack]
            if all(pushed) and all(found.forces[n] >= -noise for n in cables if n not in slack):
                return found
    raise AssertionError("no set of slack members is consistent")


def _area(member, symbols):
    sizes = {key: value(size, symbols) for key, size in member.get("section", {}).items()}
    if "diameter" not in sizes:
        return sizes["width"] * sizes["depth"] if sizes else value(member.get("A", 1), symbols)
    wall = sizes.get("wall", sizes["diameter"] / 2)
    return np.pi * wall * (sizes["diameter"] - wall)


def _linear_solve(spelled, symbols, cause, loads, slack):

    def vector(parts):
        return np.array([value(part, symbols) for part in parts])

    def acting(effect, amount):
        return amount if cause in ("all", effect) else 0 * amount

    joints = {name: vector(place) for name, place in spelled["joints"].items()}
    d = len(next(iter(joints.values())))

    def row(at_joints):
        return np.concatenate([at_joints.get(name, np.zeros(d)) for name in joints])

    bars, weights = {}, row({})
    for name, member in spelled["members"].items():
        own = {k: value(v, symbols) for k, v in member.items() if k in _NUMBERS}
        a, b = member["ends"]
        length = np.linalg.norm(joints[b] - joints[a])
        along = (joints[b] - joints[a]) / length
        free = acting("temperature", own.get("alpha", 0) * own.get("temperature", 0) * length)
        free += acting("misfit", own.get("misfit", 0))
        k = own.get("k", own.get("EA", own.get("E", 1) * _area(member, symbols)) / length)
        bars[name] = row({a: -along, b: along}), k * (_TRACE if name in slack else 1), free
        half = -np.eye(d)[1] * own.get("weight", 0) * length / 2
        weights = weights + row({a: half, b: half})

    held, springs = _supports(spelled["supports"], vector, acting("settlement", 1), d)
    constraints = [row({joint: n}) for joint, n, _ in held]
    for body in spelled.get("rigid", {}).values():
        constraints += _ties(body, joints, row, d)

    applied = spelled.get("loads", {}) if loads is None else loads
    p = acting("loads", row({joint: vector(load) for joint, load in applied.items()}))
    p = p + (acting("loads", weights) if loads is None else 0)
    elastic = [*bars.values(), *((row({joint: n}), k, base) for joint, n, k, base in springs)]
    p = p + sum(k * free * g for g, k, free in elastic)
    stiffness = sum(k * np.outer(g, g) for g, k, _ in elastic)
    scale, c = np.abs(stiffness).max(), np.array(constraints).reshape(-1, len(p))
    system = np.block([[stiffness / scale, c.T], [c, np.zeros((len(c), len(c)))]])
    moves = [moved for _, _, moved in held] + [0] * (len(c) - len(held))
    right = np.concatenate([p / scale, moves])
    if np.linalg.matrix_rank(system, 1e-14) == len(system):
        found = np.linalg.solve(system, right)
    else:
        found = np.linalg.lstsq(system, right, rcond=1e-14)[0]
        if np.abs(system @ found - right).max() > 1e-9 * np.abs(right).max():
            raise np.linalg.LinAlgError("a mechanism that the loads would move")
    u, multipliers = found[: len(p)], found[len(p) :]

    reactions = {joint: np.zeros(d) for joint in spelled["supports"]}
    for (joint, n, _), multiplier in zip(held, multipliers, strict=False):
        reactions[joint] -= multiplier * scale * n
    for joint, n, k, base in springs:
        reactions[joint] += k * (base - row({joint: n}) @ u) * n
    forces = {name: k * (g @ u - free) for name, (g, k, free) in bars.items()}
    return Result(forces, reactions, dict(zip(joints, u.reshape(-1, d), strict=True)))


def _supports(supports, vector, settling, d):
    """The rigid restraints and the springs, each with its direction and how far its base moves."""
    held, springs = [], []
    for joint, support in supports.items():
        moved = settling * vector(support.get("settlement", [0] * d))
        axes = [np.eye(d)["xyz".index(axis)] for axis in support.get("holds", [])]
        axes += [vector(support["normal"])] if "normal" in support else []
        held += [(joint, n, n @ moved) for n in axes]
        sprung = zip(np.eye(d), vector(support.get("springs", [0] * d)), strict=True)
        springs += [(joint, n, k, n @ moved) for n, k in sprung if k]
    return held, springs


def _ties(body, joints, row, d):
    """Rows that vanish on every rigid movement of these joints."""
    places = np.array([np.pad(joints[joint], (0, 3 - d)) for joint in body])
    modes = [np.tile(axis, len(body)) for axis in np.eye(d)]
    modes += [np.cross(axis, places)[:, :d].ravel() for axis in np.eye(3)[2 if d == 2 else 0 :]]
    _, sizes, shapes = np.linalg.svd(np.array(modes))
    rank = int(np.sum(sizes > 1e-10 * sizes[0]))
    return [row(dict(zip(body, tie.reshape(-1, d), strict=True))) for tie in shapes[rank:]]
