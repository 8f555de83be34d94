"""Seeded random problems: any truss, with any mix of asks and methods."""

import itertools
import random

from autograder.base.errors import InputError
from tests.support.trusses import solved

METHODS = ("unit-load", "castigliano", "engesser", "potential-energy")
CAUSES = ("all", "all", "loads", "temperature", "misfit", "settlement")


def random_asks(rng, data):
    joints, members = list(data["joints"]), list(data["members"])
    dimensions = len(data["joints"][joints[0]])

    def some_members():
        return rng.sample(members, rng.randint(1, min(3, len(members))))

    def movement():
        method, cause = rng.choice(METHODS), rng.choice(CAUSES)
        return {"method": method, "cause": cause, "working": rng.random() < 0.3}

    direction = rng.choice(["up", "down", "left", "right", [3, -4, 0][:dimensions]])
    asks = [
        {"find": "reactions"},
        {"find": "forces"},
        {"find": "forces", "members": some_members()},
        {"find": "forces", "members": some_members(), "method": "sections"},
        {"find": "deflection", "joint": rng.choice(joints), "direction": direction, **movement()},
        {"find": "separation", "joints": rng.sample(joints, 2), **movement()},
        {"find": "energy", "kind": rng.choice(["strain", "complementary", "potential"])},
        {"find": "camber", "joint": rng.choice(joints), "members": some_members()},
        {"find": "camber", "joint": rng.choice(joints), "members": some_members(), "rise": "9 mm"},
    ]
    if dimensions == 2:
        asks.append({"find": "rotation", "member": rng.choice(members), **movement()})
    return rng.sample(asks, rng.randint(0, 3))


def scrambled_problem(seed):
    """Members and supports thrown on a coarse grid until they stand.

    This gives what growing joint by joint never does: compound and complex trusses, arches,
    members in line, rigid bodies and springs.
    """
    rng = random.Random(seed)
    while True:
        data = _scrambled(rng)
        try:
            return solved(data | {"ask": random_asks(rng, data)})
        except InputError:
            continue


def _scrambled(rng):
    dimensions = rng.choice([2, 2, 2, 3])
    grid = list(itertools.product(*[(0, 4, 8, 12), (0, 3, 6), (0, 4)][:dimensions]))
    joints = dict(zip("ABCDEFGH", map(list, rng.sample(grid, rng.randint(3, 8))), strict=False))
    slope = {"normal": [3, 4, 0][:dimensions], "settlement": [0, "-4 mm", 0][:dimensions]}
    kinds = ["pin", "pin", "roller", {"holds": ["x"]}, slope]
    supports = {j: rng.choice(kinds) for j in rng.sample(list(joints), rng.randint(2, 3))}
    rigid = {name: rng.sample(list(joints), 3) for name in ("one", "two") if rng.random() < 0.15}
    held = sum(dimensions if kind == "pin" else 1 for kind in supports.values())
    count = dimensions * len(joints) - held - 3 * len(rigid) + rng.choice([0, 0, 0, 1, 2, 4])
    pairs = list(itertools.combinations(joints, 2))
    extras = [{}] * 6 + [{"temperature": 30}, {"misfit": "2 mm"}, {"k": 40000}]
    bars = rng.sample(pairs, max(1, min(count, len(pairs))))
    loaded = rng.sample(list(joints), rng.choice([0, 1, 1, 2, 2]))
    return {
        "units": {"length": "m", "force": "kN", "displacement": "mm"},
        "joints": joints,
        "supports": supports,
        "rigid": rigid,
        "defaults": {"E": "200 GPa", "A": "1000 mm^2", "alpha": "12e-6"},
        "members": {a + b: dict(rng.choice(extras)) for a, b in bars},
        "loads": {j: [rng.choice([0, 0, -20, 8]) for _ in range(dimensions)] for j in loaded},
    }
