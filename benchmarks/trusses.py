"""Truss files that are costly to solve: a very long one, and some with too many symbols."""

from collections.abc import Sequence
from itertools import cycle


def girder(
    panels: int,
    stiffnesses: Sequence[str],
    *,
    crossed: int = 0,
    symbols: Sequence[str] = (),
    height: str = "3",
) -> str:
    """Panels 3 m long, loaded at midspan. The first `crossed` have a second diagonal.

    The members take the `stiffnesses` in turn.
    """
    ends = [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    for i in range(panels):
        ends += [(f"L{i}", f"L{i + 1}"), (f"U{i}", f"U{i + 1}"), (f"L{i}", f"U{i + 1}")]
    ends += [(f"U{i}", f"L{i + 1}") for i in range(crossed)]
    lines = [
        'units = { length = "m", force = "kN", displacement = "mm" }',
        f"symbols = {list(symbols)}",
        "[joints]",
        *(f"L{i} = [{3 * i}, 0]\nU{i} = [{3 * i}, {height}]" for i in range(panels + 1)),
        f'[supports]\nL0 = "pin"\nL{panels} = "roller"',
        "[members]",
        *(
            f'{a}{b} = {{ ends = ["{a}", "{b}"], {stiffness} }}'
            for (a, b), stiffness in zip(ends, cycle(stiffnesses), strict=False)
        ),
        f"[loads]\nL{panels // 2} = [0, {repr('-P') if 'P' in symbols else -10}]",
        '[[ask]]\nfind = "forces"',
        '[[ask]]\nfind = "deflection"\njoint = "L1"\ndirection = "down"',
    ]
    return "\n".join(lines)


def thousand_joints(redundants: int = 0) -> str:
    return girder(499, ['E = "200 GPa", A = "50000 mm^2"'], crossed=redundants)


def of_springs(panels: int, crossed: int, kinds: int) -> str:
    names = [f"k{i}" for i in range(kinds)]
    springs = [f'k = "{name}"' for name in names]
    return girder(panels, springs, crossed=crossed, symbols=["P", *names])


def of_any_height(panels: int, crossed: int) -> str:
    return girder(panels, ['EA = "AE"'], crossed=crossed, symbols=["P", "h", "AE"], height='"h"')


INTRICATE = {
    "6 redundants, 2 kinds of spring": of_springs(6, 6, 2),
    "20 redundants, 2 kinds of spring": of_springs(20, 20, 2),
    "5 redundants, 3 kinds of spring": of_springs(5, 5, 3),
    "2 redundants, 121 springs": of_springs(30, 2, 2),
    "3 redundants, the height a symbol": of_any_height(3, 3),
    "241 members, the height a symbol": of_any_height(60, 0),
}
