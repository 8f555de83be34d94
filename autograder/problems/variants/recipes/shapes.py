"""The [shape] table: standard trusses of any size.

Joints are lettered in the order that one meets them, from the left or from the ground. So a
name such as BD means the same member however many panels follow it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import Any

from autograder.asks.values import Values
from autograder.base.errors import InputError, at
from autograder.base.keys import Entries
from autograder.mechanics import vectors
from autograder.problems.variants.layout import is_well_shaped
from autograder.problems.variants.recipes.dice import Dice
from autograder.problems.variants.recipes.keys import BRACINGS, KINDS, SHAPE_KEYS
from autograder.quantities.number import ZERO, Number


@dataclass
class Frame:
    """A truss being built. `groups` name sets of its joints or members, for use in braces."""

    joints: dict[str, list[Number]] = field(default_factory=dict)
    members: dict[str, dict[str, Any]] = field(default_factory=dict)
    supports: dict[str, str] = field(default_factory=dict)
    groups: dict[str, list[str]] = field(default_factory=dict)

    def joint(self, x: Number, y: Number) -> str:
        name = ascii_uppercase[len(self.joints)]
        self.joints[name] = [x, y]
        return name

    def join(self, group: str, *path: str) -> None:
        for pair in pairwise(path):
            ends = sorted(pair)
            self.members["".join(ends)] = {"ends": ends}
            self.groups.setdefault(group, []).append("".join(ends))


@dataclass(frozen=True)
class _Shape:
    kind: str
    panels: int
    widths: Sequence[Number]
    heights: Sequence[Number]
    bracing: str
    dice: Dice

    def rises(self, panel: int) -> bool:
        return self.bracing == "rising" or (self.bracing == "zigzag" and panel % 2 == 0)


def build_shape(table: Mapping[str, Any], values: Values, dice: Dice) -> Frame:
    entries = Entries(table, SHAPE_KEYS)
    entries.need("kind")
    kind = entries.choice("kind", KINDS)
    build, fewest, most = _BUILDERS[kind]
    panels = values.value(entries.need("panels"), "ratio").fraction
    if panels is None or panels not in range(fewest, most + 1) or (kind == "k" and panels % 2):
        raise InputError(
            f"panels: a {kind} truss has from {fewest} to {most}. "
            f"Give {'an even' if kind == 'k' else 'a whole'} number in that range."
        )
    if "bracing" in entries and kind not in ("cantilever", "tower"):
        raise InputError(f"bracing: a {kind} truss has diagonals of its own. Remove it.")
    widths, heights = (_sizes(entries, key, values) for key in ("width", "height"))
    bracing = entries.choice("bracing", BRACINGS, "zigzag")
    frame = Frame()
    build(frame, _Shape(kind, int(panels), widths, heights, bracing, dice))
    frame.members = dict(sorted(frame.members.items()))
    return frame


def _sizes(entries: Entries, key: str, values: Values) -> list[Number]:
    written = entries.need(key)
    with at(key):
        items = written if isinstance(written, list) and written else [written]
        return [values.positive(item, "length") for item in items]


def _onward(sizes: Sequence[Number], count: int) -> list[Number]:
    """The last size repeats."""
    return [sizes[min(i, len(sizes) - 1)] for i in range(count)]


def _inward(sizes: Sequence[Number], count: int) -> list[Number]:
    """Sizes run from both ends toward the middle, so that a bridge is symmetric."""
    onward = _onward(sizes, count)
    return [onward[min(i, count - 1 - i)] for i in range(count)]


def _stations(widths: Sequence[Number]) -> list[Number]:
    return list(accumulate(widths, initial=ZERO))


def _span(frame: Frame, lower: list[str], upper: list[str]) -> None:
    """The chords, end posts and supports that every bridge has."""
    frame.join("bottom", *lower)
    frame.join("top", *upper)
    frame.join("posts", lower[0], upper[0])
    frame.join("posts", upper[-1], lower[-1])
    frame.supports = {lower[0]: "pin", lower[-1]: "roller"}
    frame.groups |= {"lower": lower[1:-1], "upper": upper}
    frame.groups |= {"middle": [lower[(len(lower) - 1) // 2]], "end": lower[-1:]}


def _panelled(frame: Frame, plan: _Shape) -> None:
    """Pratt diagonals fall toward the middle, and Howe diagonals rise toward it."""
    xs = _stations(_inward(plan.widths, plan.panels))
    lower, upper = [frame.joint(ZERO, ZERO)], []
    for x, y in zip(xs[1:-1], _inward(plan.heights, plan.panels - 1), strict=True):
        upper.append(frame.joint(x, y))
        lower.append(frame.joint(x, ZERO))
        frame.join("verticals", upper[-1], lower[-1])
    _span(frame, [*lower, frame.joint(xs[-1], ZERO)], upper)
    for i in range(1, plan.panels - 1):
        falls = (2 * i < plan.panels) == (plan.kind == "pratt")
        frame.join("diagonals", *((upper[i - 1], lower[i + 1]) if falls else (lower[i], upper[i])))


def _warren(frame: Frame, plan: _Shape) -> None:
    xs = _stations(_inward(plan.widths, plan.panels))
    path = [frame.joint(ZERO, ZERO)]
    for (left, right), y in zip(pairwise(xs), _inward(plan.heights, plan.panels), strict=True):
        path += [frame.joint((left + right) / 2, y), frame.joint(right, ZERO)]
    _span(frame, path[::2], path[1::2])
    frame.join("diagonals", *path[1:-1])


def _k(frame: Frame, plan: _Shape) -> None:
    """Each K opens toward the middle. Where two meet, the vertical is in one piece."""
    xs, centre = _stations(_inward(plan.widths, plan.panels)), plan.panels // 2 - 1
    first, posts = frame.joint(ZERO, ZERO), []
    for i, y in enumerate(_inward(plan.heights, plan.panels - 1)):
        levels = (y, ZERO) if i == centre else (y, y / 2, ZERO)
        posts.append([frame.joint(xs[i + 1], level) for level in levels])
        frame.join("verticals", *posts[-1])
    lower = [first, *(post[-1] for post in posts), frame.joint(xs[-1], ZERO)]
    _span(frame, lower, [post[0] for post in posts])
    for i, post in enumerate(posts):
        if i != centre:
            inner = posts[i + 1 if i < centre else i - 1]
            frame.join("diagonals", inner[0], post[1], inner[-1])


def _cantilever(frame: Frame, plan: _Shape) -> None:
    """The top chord is level, and the heights are depths below it, from the wall outward."""
    xs, depths = _stations(_onward(plan.widths, plan.panels)), _onward(plan.heights, plan.panels)
    upper, lower = [], []
    for x, depth in zip(xs, depths, strict=False):
        upper.append(frame.joint(x, depths[0]))
        lower.append(frame.joint(x, depths[0] - depth))
    tip = frame.joint(xs[-1], depths[0])
    frame.join("top", *upper, tip)
    frame.join("bottom", *lower, tip)
    for i in range(plan.panels - 1):
        frame.join("verticals", upper[i + 1], lower[i + 1])
        pair = (lower[i], upper[i + 1]) if plan.rises(i) else (upper[i], lower[i + 1])
        frame.join("diagonals", *pair)
    frame.supports = {upper[0]: "pin", lower[0]: "pin"}
    frame.groups |= {"upper": upper[1:], "lower": lower[1:], "end": [tip]}


def _tower(frame: Frame, plan: _Shape) -> None:
    """The widths are those of each level, from the ground up."""
    widths = _onward(plan.widths, plan.panels + 1)
    left, right = [], []
    for width, y in zip(widths, _stations(_onward(plan.heights, plan.panels)), strict=True):
        left.append(frame.joint((widths[0] - width) / 2, y))
        right.append(frame.joint((widths[0] + width) / 2, y))
    frame.join("left_leg", *left)
    frame.join("right_leg", *right)
    for i in range(plan.panels):
        frame.join("struts", left[i + 1], right[i + 1])
        pair = (left[i], right[i + 1]) if plan.rises(i) else (right[i], left[i + 1])
        frame.join("diagonals", *pair)
    frame.supports = {left[0]: "pin", right[0]: "pin"}
    frame.groups |= {"left": left[1:], "right": right[1:], "end": left[-1:]}


def _irregular(frame: Frame, plan: _Shape) -> None:
    """Grown from the left, a triangle to a panel: each new joint, on the top or on the bottom, is
    tied to the last joint of both. It lies any of the widths further on, at any of the heights.
    """
    lower, x = [frame.joint(ZERO, ZERO)], plan.dice.choose("first step", plan.widths)
    upper = [frame.joint(x, plan.dice.choose("first height", plan.heights))]
    for i in range(1, plan.panels + 1):
        tops = [frame.joints[joint][1] for joint in upper]
        # A top chord that dipped and rose again would look like no real structure.
        heights = [y for y in plan.heights if y <= tops[-1] or tops[-1] == max(tops)]
        x, y = _next_place(plan, i, frame.joints[lower[-1]], frame.joints[upper[-1]], heights)
        joint = frame.joint(x, y)
        if i < plan.panels:
            frame.join("diagonals", (lower if y else upper)[-1], joint)
        (upper if y else lower).append(joint)
    _span(frame, lower, upper)


def _next_place(
    plan: _Shape, i: int, low: list[Number], high: list[Number], heights: list[Number]
) -> list[Number]:
    """Somewhere that makes a well-shaped triangle. A step of zero gives a vertical."""
    last = i == plan.panels
    xs = [max(low[0], high[0]) + step for step in (*plan.widths, ZERO)[: -1 if last else None]]
    below = [[x, ZERO] for x in xs]
    above = [] if last else [[x, y] for x in xs for y in heights]
    behind = [vectors.sample(tuple(place)) for place in (low, high)]
    sides = [
        [p for p in side if is_well_shaped([*behind, vectors.sample(tuple(p))])]
        for side in (below, above)
    ]
    # The last triangle closes best from a joint on top.
    sound = [side for side in sides if side][-1 if i == plan.panels - 1 else 0 :]
    return plan.dice.choose(f"joint {i}", plan.dice.choose(f"side {i}", sound or [below[:1]]))


# Each builder, with the fewest and the most panels that it can letter from A to Z.
_BUILDERS: Mapping[str, tuple[Callable[[Frame, _Shape], None], int, int]] = {
    "pratt": (_panelled, 3, 12),
    "howe": (_panelled, 3, 12),
    "warren": (_warren, 2, 12),
    "k": (_k, 4, 8),
    "cantilever": (_cantilever, 2, 12),
    "tower": (_tower, 2, 12),
    "irregular": (_irregular, 4, 24),
}
