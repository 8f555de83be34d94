"""An independent solve: the direct stiffness method in NumPy, on a spelled-out truss file.

It shares no code with the package. Supports and rigid bodies are Lagrange multipliers.
"""

from typing import NamedTuple

import numpy as np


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
    """`loads` replaces the file's own. A member given no stiffness gets AE = 1."""

    def vector(parts):
        return np.array([value(part, symbols) for part in parts])

    def acting(effect, amount):
        return amount if cause in ("all", effect) else 0 * amount

    joints = {name: vector(place) for name, place in spelled["joints"].items()}
    d = len(next(iter(joints.values())))

    def row(at_joints):
        return np.concatenate([at_joints.get(name, np.zeros(d)) for name in joints])

    bars = {}
    for name, member in spelled["members"].items():
        own = {k: value(v, symbols) for k, v in member.items() if k not in ("ends", "law")}
        a, b = member["ends"]
        length = np.linalg.norm(joints[b] - joints[a])
        along = (joints[b] - joints[a]) / length
        free = acting("temperature", own.get("alpha", 0) * own.get("temperature", 0) * length)
        free += acting("misfit", own.get("misfit", 0))
        k = own.get("k", own.get("E", 1) * own.get("A", 1) / length)
        bars[name] = row({a: -along, b: along}), k, free

    held = []
    for joint, support in spelled["supports"].items():
        moved = acting("settlement", vector(support.get("settlement", [0] * d)))
        axes = [np.eye(d)["xyz".index(axis)] for axis in support.get("holds", [])]
        held += [(joint, n, n @ moved) for n in axes or [vector(support["normal"])]]
    constraints = [row({joint: n}) for joint, n, _ in held]
    for body in spelled.get("rigid", {}).values():
        constraints += _ties(body, joints, row, d)

    applied = spelled.get("loads", {}) if loads is None else loads
    p = acting("loads", row({joint: vector(load) for joint, load in applied.items()}))
    p = p + sum(k * free * g for g, k, free in bars.values())
    stiffness = sum(k * np.outer(g, g) for g, k, _ in bars.values())
    scale, c = np.abs(stiffness).max(), np.array(constraints)
    system = np.block([[stiffness / scale, c.T], [c, np.zeros((len(c), len(c)))]])
    moves = [moved for _, _, moved in held] + [0] * (len(c) - len(held))
    found = np.linalg.solve(system, np.concatenate([p / scale, moves]))
    u, multipliers = found[: len(p)], found[len(p) :]

    reactions = {joint: np.zeros(d) for joint in spelled["supports"]}
    for (joint, n, _), multiplier in zip(held, multipliers, strict=False):
        reactions[joint] -= multiplier * scale * n
    forces = {name: k * (g @ u - free) for name, (g, k, free) in bars.items()}
    return Result(forces, reactions, dict(zip(joints, u.reshape(-1, d), strict=True)))


def _ties(body, joints, row, d):
    """Rows that vanish on every rigid movement of these joints."""
    places = np.array([np.pad(joints[joint], (0, 3 - d)) for joint in body])
    modes = [np.tile(axis, len(body)) for axis in np.eye(d)]
    modes += [np.cross(axis, places)[:, :d].ravel() for axis in np.eye(3)[2 if d == 2 else 0 :]]
    _, sizes, shapes = np.linalg.svd(np.array(modes))
    rank = int(np.sum(sizes > 1e-10 * sizes[0]))
    return [row(dict(zip(body, tie.reshape(-1, d), strict=True))) for tie in shapes[rank:]]
