"""Seeded random stable trusses, as the tables of a truss file."""

import itertools
import random
from string import ascii_uppercase

import numpy as np


def random_truss(seed, dimensions=2, redundants=0, joints=None):
    """Grown joint by joint on a grid, with loads, heat, misfit and a settlement."""
    rng = random.Random(f"{seed} {dimensions} {redundants}")
    names = ascii_uppercase[: joints or rng.randint(dimensions + 2 + redundants // 2, 8)]
    if dimensions == 2:
        places = {"A": [0, 0], "B": [rng.randint(3, 8), rng.randint(-1, 1)]}
        roller = rng.choice(["roller", {"normal": [-3, 4]}, {"normal": [1, 2]}])
        supports = {"A": {"holds": ["x", "y"], "settlement": [0.001, -0.004]}, "B": roller}
    else:
        places = {"A": [0, 0, 0], "B": [4, 0, 0], "C": [0, 0, 3]}
        supports = {
            "A": {"holds": ["x", "y", "z"], "settlement": [0, -0.004, 0]},
            "B": {"holds": ["y", "z"]},
            "C": "roller",
        }
    bars = list(itertools.combinations(places, 2))
    for name in names[dimensions:]:
        places[name], ends = _new_joint(rng, places, dimensions)
        bars += [(end, name) for end in ends]
    spare = [pair for pair in itertools.combinations(names, 2) if pair not in bars]
    if redundants and rng.random() < 0.5:
        supports[names[-1]], redundants = "roller", redundants - 1
    bars += rng.sample(spare, min(redundants, len(spare)))
    members = {a + b: {"A": f"{rng.choice([10, 15, 20, 25])} cm^2"} for a, b in bars}
    members[rng.choice(list(members))]["temperature"] = rng.choice([-20, 25, 40])
    members[rng.choice(list(members))]["misfit"] = f"{rng.choice([-3, 2, 5])} mm"
    loads = {
        joint: [rng.choice([-30, -10, 5, 20]) for _ in range(dimensions)]
        for joint in rng.sample(names[1:], 2)
    }
    return {
        "units": {"length": "m", "force": "kN", "displacement": "mm"},
        "joints": places,
        "supports": supports,
        "defaults": {"E": "200 GPa", "alpha": "12e-6"},
        "members": members,
        "loads": loads,
    }


def _new_joint(rng, places, dimensions):
    while True:
        place = [rng.randint(-3, 9) for _ in range(dimensions)]
        ends = sorted(rng.sample(list(places), dimensions))
        arms = np.array([places[end] for end in ends]) - place
        spread = abs(np.linalg.det(arms)) > 0.3 * np.linalg.norm(arms, axis=1).prod()
        if spread and place not in places.values():
            return place, ends


def textbook_truss(seed, redundants=0, *, springs=False, cables=0, link=False):
    """A plane random truss whose members have EA, sections and weight, with a mass on it.

    `cables` of its members take tension only, and a `link` hangs the mass from a free bar.
    """
    rng = random.Random(f"textbook {seed}")
    data = random_truss(seed, 2, redundants, joints=rng.randint(4 + redundants // 2, 6))
    members, last = data["members"], list(data["joints"])[-1]
    kinds = [
        {"EA": "150 MN"},
        {"section": {"width": "30 mm", "depth": "5 cm"}},
        {"section": {"diameter": "60 mm", "wall": "6 mm"}} if seed % 2 else {"A": "900 mm^2"},
    ]
    for name, kind in zip(rng.sample(list(members), 3), kinds, strict=True):
        del members[name]["A"]
        members[name] |= kind | {"weight": f"{rng.choice([200, 450])} N/m"}
    for name in rng.sample(list(members), cables):
        members[name]["only"] = "tension"
    if springs:
        data["supports"]["A"] = {"holds": ["x"], "springs": [0, 9000], "settlement": [0, -0.004]}
        data["supports"]["B"] = {"springs": [rng.choice([0, 4000]) if redundants else 0, "6 kN/mm"]}
    if link:
        x, y = data["joints"][last]
        data["joints"]["Z"], members[f"{last}Z"] = [x, y - 1.5], {"A": "300 mm^2"}
    data["loads"]["Z" if link else last] = {"mass": f"{rng.choice([600, 1500])} kg"}
    return data
