"""Trusses that each need a different kind of working, as the tables of a truss file."""

import re

STEEL = {"E": "200 GPa", "A": "1000 mm^2", "alpha": "12e-6"}
REACTIONS, FORCES = {"find": "reactions"}, {"find": "forces"}


def truss(joints, members, supports, loads, *asks, own=None, **more):
    """`members` is a string such as "AB BC"; `own` gives some of them keys of their own."""
    return {
        "units": {"length": "m", "force": "kN", "displacement": "mm"},
        "joints": joints,
        "supports": supports,
        "defaults": STEEL,
        "members": {
            name: {"ends": re.findall(r"[A-Za-z]\d*", name), **(own or {}).get(name, {})}
            for name in members.split()
        },
        "loads": loads,
        "ask": list(asks),
        **more,
    }


def deflection(joint, direction="down", **more):
    return {"find": "deflection", "joint": joint, "direction": direction, **more}


def sections(*members):
    return {"find": "forces", "members": list(members), "method": "sections"}


def pratt(*asks, panels=4, rise=None, supports=None, **more):
    """Panels of 4 m and a depth of 3 m, with 20 kN on each inner bottom joint."""
    joints = {f"L{i}": [4 * i, 0] for i in range(panels + 1)}
    joints |= {f"U{i}": [4 * i, (rise or {}).get(i, 3)] for i in range(1, panels)}
    bars = [f"L{i}L{i + 1}" for i in range(panels)] + ["L0U1", f"U{panels - 1}L{panels}"]
    bars += [f"U{i}L{i}" for i in range(1, panels)]
    for i in range(1, panels - 1):
        bars += [f"U{i}U{i + 1}", f"U{i}L{i + 1}" if 2 * i < panels else f"L{i}U{i + 1}"]
    loads = {f"L{i}": [0, -20] for i in range(1, panels)}
    held = supports or {"L0": "pin", f"L{panels}": "roller"}
    return truss(joints, " ".join(bars), held, loads, *asks, **more)


def k_tower(*asks):
    """Three K panels on two pins, pushed sideways."""
    joints = {f"{side}{i}": [x, 3 * i] for i in range(4) for side, x in (("A", 0), ("B", 8))}
    joints |= {f"K{i}": [4, 3 * i] for i in range(1, 4)}
    bars = " ".join(
        f"A{i - 1}A{i} B{i - 1}B{i} A{i}K{i} K{i}B{i} A{i - 1}K{i} B{i - 1}K{i}" for i in (1, 2, 3)
    )
    loads = {"A3": [10, 0], "A2": [20, 0], "A1": [20, 0]}
    return truss(joints, bars, {"A0": "pin", "B0": "pin"}, loads, *asks)


def arch(*asks, right=0):
    joints = {"A": [0, 0], "D": [0, 4], "E": [3, 2], "C": [6, 6]}
    joints |= {"F": [9, 4], "G": [12, 6], "B": [12, right]}
    bars = "AD AE DE DC EC CF CG FG FB GB"
    return truss(joints, bars, {"A": "pin", "B": "pin"}, {"D": [6, -12], "G": [0, -24]}, *asks)


def nested_triangles(*asks):
    """A compound truss: one triangle hung inside another by three links."""
    joints = {"A": [0, 0], "B": [12, 0], "C": [6, 9], "D": [4, 3], "E": [8, 2], "F": [7, 5]}
    bars = "AB BC CA DE EF FD AD BE CF"
    return truss(joints, bars, {"A": "pin", "B": "roller"}, {"F": [0, -30], "C": [8, 0]}, *asks)


def hexagon(*asks):
    """A complex truss: a ring with its three long diagonals."""
    joints = {"A": [0, 0], "B": [6, 0], "C": [9, 4], "D": [6, 8], "E": [0, 8], "F": [-3, 6]}
    bars = "AB BC CD DE EF FA AD BE CF"
    return truss(joints, bars, {"A": "pin", "B": "roller"}, {"D": [10, -20]}, *asks)


def tripod(*asks, **more):
    joints = {"A": [3, 0, 0], "B": [-3, 0, 0], "C": [0, 0, 3], "D": [0, 4, 0]}
    return truss(joints, "AD BD CD", dict.fromkeys("ABC", "pin"), {"D": [6, -20, 9]}, *asks, **more)


def tetrahedron(*asks):
    joints = {"A": [0, 0, 0], "B": [4, 0, 0], "C": [0, 0, 3], "D": [1, 4, 1], "E": [4, 4, 3]}
    supports = {"A": "pin", "B": {"holds": ["y", "z"]}, "C": "roller"}
    return truss(joints, "AB AC BC AD BD CD BE CE DE", supports, {"D": [6, -20, 0]}, *asks)


def crossed(*asks, supports=None, loads=None, **more):
    joints = {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]}
    held, loads = (
        supports or {"A": "pin", "B": "roller"},
        {"C": [20, 0]} if loads is None else loads,
    )
    return truss(joints, "AB BC CD DA AC BD", held, loads, *asks, **more)


def hangers(*asks, **more):
    joints = {"A": ["-L", "L"], "B": [0, "L"], "C": ["L", "L"], "D": [0, 0]}
    pins, symbols = dict.fromkeys("ABC", "pin"), ["P", "L", "A", "E"]
    more = {"symbols": symbols, "defaults": {"A": "A", "E": "E"}, **more}
    more["units"] = {"length": "m", "force": "kN"}
    return truss(joints, "AD BD CD", pins, {"D": [0, "-P"]}, *asks, **more)


def triangle(*asks, apex=(4, 3), roller="roller", load=(0, -30), **more):
    joints = {"A": [0, 0], "B": [8, 0], "C": list(apex)}
    loads = {"C": load if isinstance(load, dict) else list(load)}
    return truss(joints, "AB BC AC", {"A": "pin", "B": roller}, loads, *asks, **more)


def lever(*asks, springs="BP", **more):
    """A rigid bar pinned at A and hung from one spring or two."""
    joints = {"A": [0, 0], "B": [2, 0], "C": [4, 0], "D": [5, 0], "P": [2, 2], "Q": [4, 2]}
    tops = [name[1] for name in springs.split()]
    joints = {name: at for name, at in joints.items() if name in "ABCD" or name in tops}
    more = {"rigid": {"bar": list("ABCD")}, "defaults": {"k": "2 kN/mm"}, **more}
    return truss(joints, springs, dict.fromkeys(["A", *tops], "pin"), {"D": [0, -8]}, *asks, **more)


def hinged_bars(*asks):
    joints = {"A": [0, 0], "M": [2, 1.5], "C": [4, 3], "B": [8, 0]}
    rigid = {"left": ["A", "M", "C"], "right": ["C", "B"]}
    return truss(joints, "AB", {"A": "pin", "B": "roller"}, {"M": [0, -12]}, *asks, rigid=rigid)


def energies():
    return [{"find": "energy", "kind": kind} for kind in ("strain", "complementary", "potential")]


_SINKING = {"holds": ["y"], "settlement": [0, "-6 mm"]}
_THREE_SUPPORTS = {"L0": "pin", "L2": _SINKING, "L4": "roller"}
_HOT_AND_LONG = {"U1U2": {"temperature": 30}, "L1L2": {"misfit": "-3 mm"}}
_SOFTENING = {"law": {"b": 900, "n": "1/2"}}
_CAMBER = {"find": "camber", "joint": "L2", "members": ["U1U2", "U2U3"]}

EXAMPLES = {
    "no-asks": pratt(),
    "reactions-only": pratt(REACTIONS),
    "one-member": pratt({"find": "forces", "members": ["U3L4"]}),
    "parallel-chords": pratt(sections("U1U2", "U1L2", "L1L2")),
    "sloping-chord": pratt(sections("U1U2", "U1L2", "L1L2"), panels=6, rise={2: 4, 3: 5, 4: 4}),
    "section-and-joint": pratt(sections("U3L3", "L0L1"), panels=6, rise={2: 4, 3: 5, 4: 4}),
    "section-and-deflection": pratt(sections("U1L2"), deflection("L2")),
    "k-chord": k_tower(sections("A1A2")),
    "k-diagonal": k_tower(sections("A1K2")),
    "k-joints": k_tower(FORCES),
    "arch": arch(REACTIONS, FORCES),
    "uneven-arch": arch(REACTIONS, right=2),
    "compound": nested_triangles(FORCES),
    "complex": hexagon(FORCES, deflection("D", "right", working=True)),
    "tripod": tripod(REACTIONS, FORCES, deflection("D", [0, 0, 1])),
    "space": tetrahedron(REACTIONS, FORCES),
    "space-section": tetrahedron(sections("AD")),
    "inclined": triangle(
        REACTIONS, FORCES, roller={"normal": [-3, 4]}, load={"magnitude": 20, "angle": -60}
    ),
    "sixty-degrees": triangle(FORCES, deflection("C"), apex=(4, "4*sqrt(3)")),
    "untidy": triangle(FORCES, deflection("C"), apex=("3.1415926535897932", "2.7182818284590452")),
    "every-cause": pratt(
        deflection("L2"),
        deflection("L2", cause="misfit"),
        {"find": "rotation", "member": "U1L2"},
        {"find": "separation", "joints": ["L1", "U2"], "working": True},
        *energies(),
        own=_HOT_AND_LONG,
        supports={"L0": "pin", "L4": _SINKING},
    ),
    "castigliano": triangle(
        deflection("C", method="castigliano"), deflection("B", "right", method="castigliano")
    ),
    "castigliano-hot": pratt(
        {"find": "rotation", "member": "L0L1", "method": "castigliano"},
        own=_HOT_AND_LONG,
        supports={"L0": "pin", "L4": _SINKING},
    ),
    "idle-cause": triangle(deflection("C", cause="temperature")),
    "camber-by": pratt({**_CAMBER, "rise": "10 mm"}),
    "camber": pratt(_CAMBER),
    "camber-indeterminate": pratt({**_CAMBER, "joint": "L1"}, supports=_THREE_SUPPORTS),
    "crossed": crossed(FORCES, deflection("C", "right", working=True)),
    "two-redundants": crossed(REACTIONS, FORCES, supports={"A": "pin", "B": "pin"}),
    "locked-in": crossed(FORCES, loads={}, own={"BD": {"temperature": 40}}),
    "settling": pratt(REACTIONS, deflection("L1", cause="settlement"), supports=_THREE_SUPPORTS),
    "symbolic-hangers": hangers(FORCES, deflection("D", method="castigliano")),
    "symbolic-shape": triangle(
        FORCES, deflection("C"), apex=(4, "h"), load=(0, "-P"), symbols=["h", "P"]
    ),
    "two-symbols": triangle(
        REACTIONS, FORCES, deflection("C"), load=("Q", "-P"), symbols=["P", "Q"]
    ),
    "non-linear": triangle(deflection("B", "right"), *energies(), defaults=_SOFTENING),
    "non-linear-crossed": crossed(FORCES, deflection("C", "right"), defaults=_SOFTENING),
    "lever": lever(REACTIONS, FORCES, deflection("D")),
    "lever-unit-load": lever(deflection("D", method="unit-load")),
    "two-springs": lever(REACTIONS, FORCES, deflection("D"), *energies(), springs="BP CQ"),
    "two-springs-least-work": lever(REACTIONS, FORCES, springs="BP CQ"),
    "hinged-bars": hinged_bars(REACTIONS, FORCES, deflection("C")),
    "potential-truss": triangle(
        deflection("C", method="potential-energy"),
        {"find": "rotation", "member": "AC", "method": "potential-energy"},
        roller={"normal": [-3, 4], "settlement": [0, "-5 mm"]},
        own={"AB": {"temperature": 25}},
    ),
    "potential-symbolic": hangers(FORCES, deflection("D", method="potential-energy")),
    "potential-too-free": pratt(deflection("L2", method="potential-energy")),
    "long": pratt(REACTIONS, FORCES, deflection("L8"), *energies(), _CAMBER, panels=16),
}
