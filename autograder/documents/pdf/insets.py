"""Figures set into the right of the page, with the text before and after them running alongside."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from autograder.documents.pdf.slices import Keep, Slice, abreast, bottoms, kept, stacked, tops
from autograder.documents.pdf.style import MEASURE

NARROWEST_TEXT = 150.0
_GUTTER, _UNDER_A_FIGURE = 14.0, 5.0
_OPENINGS = ("heading", "opening")
_SLIGHT = 24.0  # Points: so little room beside a figure is not worth starting a block in.


class Passage(NamedTuple):
    """A block that can be set in any width that it `fits`.

    `set_in` takes a width, and the depth after which running text may take the whole measure.
    `keep` says how firmly it holds on to what follows. An "opening" is text with its heading.
    """

    set_in: Callable[[float, float], list[Slice]]
    fits: Callable[[float], bool]
    keep: Keep
    kind: Literal["heading", "opening", "text", "working"] = "working"

    def slices(self, width: float = MEASURE, depth: float = math.inf) -> list[Slice]:
        slices = self.set_in(width, depth)
        return [*slices[:-1], kept(slices[-1], self.keep)] if slices else []


class Inset(NamedTuple):
    """A figure or a table, with its caption.

    One that `leads`, as a free body does, belongs to the equations that follow it. One that is
    `read_first`, as a table is, has what follows from it underneath and not alongside. A table
    can instead run `as_passage` beside the figure before it.
    """

    picture: Slice
    width: float
    keep: Keep
    leads: bool = False
    read_first: bool = False
    as_passage: Passage | None = None

    @property
    def room(self) -> float:
        """The width that it leaves for text."""
        return MEASURE - self.width - _GUTTER

    def centred(self) -> Slice:
        moved = stacked([self.picture], (MEASURE - self.width) / 2)
        return moved._replace(before=8, after=8, keep=self.keep, floats=self.picture.floats)


def flowed(parts: Sequence[Passage | Inset]) -> Iterator[Slice]:
    """A figure may rise beside the text before it, but never sinks below the text after it."""
    coming = list(parts)
    waiting: list[Passage] = []
    while coming:
        part = coming.pop(0)
        if isinstance(part, Passage):
            waiting.append(part)
            continue
        lines = _take_earlier(part, waiting)
        later = _take_later(part, coming, lines)
        if lines and not later:
            lines[-1] = lines[-1]._replace(keep=part.keep)
        lines += later
        yield from (line for passage in waiting for line in passage.slices())
        yield from _alongside(part, lines) if lines else [part.centred()]
        waiting.clear()
    yield from (line for passage in waiting for line in passage.slices())


def _take_earlier(inset: Inset, waiting: list[Passage]) -> list[Slice]:
    """One that leads takes only the words that introduce it: any equations there are another's."""
    lines: list[Slice] = []
    while waiting and waiting[-1].fits(inset.room) and _depth(lines) < inset.picture.height:
        if inset.leads and waiting[-1].kind == "working":
            break
        more = [*waiting[-1].slices(inset.room), *lines]
        if _depth(more) > inset.picture.height + 2 * _SLIGHT:
            break
        lines = more
        if waiting.pop().kind in _OPENINGS:
            break
    return lines


def _take_later(inset: Inset, coming: list[Passage | Inset], above: list[Slice]) -> list[Slice]:
    taken: list[list[Slice]] = []
    left = inset.picture.height - _depth(above)
    for block, following in zip(coming, [*coming[1:], None], strict=False):
        part = block.as_passage if isinstance(block, Inset) else block
        if part is None or left < _SLIGHT / 2 or not part.fits(inset.room):
            break
        if inset.read_first and not taken and part.kind not in _OPENINGS:
            break
        if part.kind != "working" and isinstance(following, Inset) and following.leads:
            break
        taken.append(part.slices(inset.room, left + _UNDER_A_FIGURE))
        left = inset.picture.height - _depth([*above, *(line for own in taken for line in own)])
    while taken and _hangs(coming[len(taken) - 1], left):
        taken.pop()
    del coming[: len(taken)]
    return [line for own in taken for line in own]


def _hangs(part: Passage | Inset, gap: float) -> bool:
    """Whether it would be left over a gap, parted from the text or the equation that it opens."""
    is_heading = isinstance(part, Passage) and part.kind == "heading"
    return is_heading or (part.keep == Keep.ALWAYS and gap > 2 * _SLIGHT)


def _alongside(inset: Inset, lines: list[Slice]) -> list[Slice]:
    """The lines that are level with the figure make one slice with it."""
    depth = inset.picture.height + _UNDER_A_FIGURE
    count = sum(top < depth for top in tops(lines))
    picture = stacked([inset.picture], MEASURE - inset.width)._replace(height=depth)
    first, last = lines[0], lines[count - 1]
    band = abreast(stacked(lines[:count]), picture)._replace(
        before=max(first.before, 6), after=last.after, keep=last.keep, bookmark=first.bookmark
    )
    return [band, *lines[count:]]


def _depth(lines: Sequence[Slice]) -> float:
    return bottoms(lines)[-1] if lines else 0.0
