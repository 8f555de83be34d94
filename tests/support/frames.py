"""Small textbook trusses, written briefly, for the asks about a truss as a whole."""

UNITS = {"length": "m", "force": "kN", "displacement": "mm"}


def frame(joints, members, supports, **more):
    """`joints` is like "A 0 0, B 4 0", and `members` like "AB BC"."""
    places = (entry.split() for entry in joints.split(","))
    return {
        "units": UNITS,
        "joints": {
            name: [int(x) if x.lstrip("-").isdigit() else x for x in at] for name, *at in places
        },
        "members": {name: {} for name in members.split()},
        "supports": supports,
        **more,
    }


def asking(tables, *asks, **more):
    return tables | more | {"ask": [{"find": a} if isinstance(a, str) else a for a in asks]}


STEEL = {"E": "200 GPa", "A": "500 mm^2"}
TWO_BAYS = "A 0 0, B 4 0, C 8 0, D 0 3, E 4 3, F 8 3"
BOXES = "AB BC DE EF AD BE CF"
SIMPLE = {"A": "pin", "C": "roller"}
# Four panels of 4 m by 3 m, with the deck on the bottom chord.
PRATT = frame(
    "A 0 0, B 4 0, C 8 0, D 12 0, E 16 0, F 4 3, G 8 3, H 12 3",
    "AB BC CD DE AF FG GH HE BF CG DH FC CH",
    {"A": "pin", "E": "roller"},
)
TRIPOD = frame(
    "A 0 0 0, B 4 0 0, C 0 0 3, D 0 4 0", "AD BD CD", dict.fromkeys("ABC", "pin"),
    defaults=STEEL, loads={"D": [10, -20, 0]},
)  # fmt: skip
# Three bars hung from a ceiling, the outer two at 3 in 4.
THREE_BARS = frame(
    "A -3 4, B 0 4, C 3 4, D 0 0", "AD BD CD", dict.fromkeys("ABC", "pin"),
    defaults=STEEL, loads={"D": [20, -50]},
)  # fmt: skip
