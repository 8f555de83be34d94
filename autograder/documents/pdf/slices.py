"""A slice is a band across the page that is never divided: a line, a table row, a figure."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from autograder.documents.figures.drawing import Drawing
from autograder.documents.pdf.style import LEADING
from autograder.documents.typesetting.boxes import Box


class FormField(NamedTuple):
    """A form field. `about` is its tooltip, which a screen reader speaks."""

    name: str
    about: str
    width: float
    height: float


class Item(NamedTuple):
    """`down` is from the slice's top to a box's baseline, or to the foot of anything else."""

    thing: Box | Drawing | FormField
    x: float
    down: float


class Keep(IntEnum):
    """How firmly a slice holds on to the next one at the foot of a page."""

    FREE = 0
    RATHER = 1
    ALWAYS = 2


class Slice(NamedTuple):
    """`before` and `after` are clear space: the larger counts, and neither at a page's edge.

    `header` is put above it if it opens a page. If a figure `floats`, what follows may pass it.
    `bookmark` is a heading's text and level.
    """

    height: float
    items: tuple[Item, ...] = ()
    before: float = 0.0
    after: float = 0.0
    keep: Keep = Keep.FREE
    header: "Slice | None" = None
    bookmark: tuple[str, int] | None = None
    floats: bool = False

    # These two take a third of the time of `_replace`, and nearly every slice goes through both.
    def clear_by(self, before: float, after: float) -> "Slice":
        height, items, _, _, keep, header, bookmark, floats = self
        return Slice(height, items, before, after, keep, header, bookmark, floats)

    def holding(self, keep: Keep) -> "Slice":
        height, items, before, after, _, header, bookmark, floats = self
        return Slice(height, items, before, after, keep, header, bookmark, floats)


def extent(boxes: Iterable[Box], size: float) -> tuple[float, float]:
    """The room above and below the baseline of a line that holds these boxes."""
    above, below = 0.95 * size, (LEADING - 0.95) * size
    for box in boxes:
        # Subscripts and brackets fit the usual line; only fractions and roots open it up.
        if box.ascent > 0.95 * size or box.descent > 0.38 * size:
            above, below = max(above, box.ascent + 2), max(below, box.descent + 2)
    return above, below


def line(box: Box, x: float, size: float, keep: Keep = Keep.FREE) -> Slice:
    above, below = extent((box,), size)
    return Slice(above + below, (Item(box, x, above),), 0.0, 0.0, keep)


def spaced(slices: Sequence[Slice], before: float, after: float) -> list[Slice]:
    if len(slices) < 2:
        return [part.clear_by(before, after) for part in slices]
    first, *inner, last = slices
    return [first.clear_by(before, first.after), *inner, last.clear_by(last.before, after)]


def kept(part: Slice, keep: Keep) -> Slice:
    """Holding on to the next slice at least this firmly."""
    return part.holding(keep) if keep > part.keep else part


def bottoms(slices: Iterable[Slice], limit: float = float("inf")) -> list[float]:
    """Where each slice ends, for as many as end within the limit."""
    ends: list[float] = []
    down = after = 0.0
    for part in slices:
        down += part.height + (max(after, part.before) if ends else 0)
        if down > limit:
            break
        ends.append(down)
        after = part.after
    return ends


def tops(slices: Sequence[Slice]) -> list[float]:
    """How far down each slice starts."""
    return [bottom - part.height for part, bottom in zip(slices, bottoms(slices), strict=True)]


def stacked(slices: Iterable[Slice], x: float = 0.0, down: float = 0.0) -> Slice:
    """One under another as a single slice, starting `down` from its top."""
    items: list[Item] = []
    last = None
    for part in slices:
        down += max(last.after, part.before) if last else 0
        items += [Item(thing, a + x, b + down) for thing, a, b in part.items]
        down, last = down + part.height, part
    return Slice(down, tuple(items))


def abreast(*slices: Slice) -> Slice:
    """Several slices as one, side by side with their tops level."""
    items = tuple([item for part in slices for item in part.items])
    return Slice(max([part.height for part in slices]), items)
