"""A figure being drawn. Lines are drawn at once, and labels are placed later, in rank order."""

from collections.abc import Iterable
from enum import IntEnum
from itertools import pairwise
from operator import itemgetter

from autograder.documents.figures.drawing import Label, Pen, Traced
from autograder.documents.figures.geometry import RIGHT, turned
from autograder.documents.figures.layout.room import Block, block, line_block, touches
from autograder.documents.figures.layout.spots import Spots, off
from autograder.documents.typesetting.boxes import Box, row
from autograder.documents.typesetting.maths import layout, layout_text
from autograder.quantities.formula import Formula
from autograder.wording import Wording

_CLEARANCE = 1.1  # Points kept clear round every label.
_WORD_SPACE = 1.0  # And this much more between labels, or two would read as one.
_LEADER = Pen(0.35)
_LEADER_WAYS = tuple(
    turned(sign * a) for a in (60, 120, 35, 145, 80, 100, 12, 168) for sign in (1, -1)
)
_LEADER_LENGTHS = (14, 20, 28, 38, 50, 66, 86, 110, 140, 180, 230)
_MOST_LEADERS = 4


class Rank(IntEnum):
    """Who gets first pick of the room.

    A VALUE gets a leader line only if it is short and there are few, and an EXTRA never does.
    """

    JOINT = 0
    FORCE = 1
    SLOPE = 2
    MEMBER = 3
    VALUE = 4
    EXTRA = 5


class Sketch:
    """`size` is the type size. With `leaders` off, a label that finds no room is left out."""

    def __init__(self, size: float, width: float, wording: Wording, leaders: bool) -> None:
        self.size, self.width, self.wording, self.leaders = size, width, wording, leaders
        self.lines: list[Traced] = []
        self.labels: list[Label] = []
        self.blocks: list[Block] = []
        # The labels and symbols among the blocks: a thin line may cross a member, but not these.
        self.solids: list[Block] = []
        self.left_out = self.leaders_used = 0
        self._requests: list[tuple[Rank, Box, Spots, complex]] = []
        self._written: list[Block] = []

    def maths(self, formula: Formula, smaller: float = 0) -> Box:
        return layout(formula, self.size - smaller, True)

    def text(self, words: str, smaller: float = 0) -> Box:
        return layout_text(words, self.size - smaller)

    def joined(self, parts: Iterable[str | Formula], smaller: float = 0) -> Box:
        """Words and maths on one line."""
        return row(
            self.text(part, smaller) if isinstance(part, str) else self.maths(part, smaller)
            for part in parts
        )

    def line(self, points: tuple[complex, ...], *pens: Pen) -> None:
        """Draws with each pen in turn. The first must be the widest."""
        self.lines.append((points, pens))
        if len(points) == 2:
            self.blocks.append(line_block(points[0], points[1], pens[0].weight))
        else:
            self.blocks += [line_block(a, b, pens[0].weight) for a, b in pairwise(points)]

    def under(self, points: tuple[complex, ...], pen: Pen) -> None:
        """Draws beneath all that is there already."""
        self.line(points, pen)
        self.lines.insert(0, self.lines.pop())

    def symbol(self, shapes: Iterable[tuple[tuple[complex, ...], Pen]], covers: Block) -> None:
        for points, pen in shapes:
            self.lines.append((points, (pen,)))
        self.blocks.append(covers)
        self.solids.append(covers)

    def label(self, box: Box, rank: Rank, spots: Spots, anchor: complex) -> None:
        """Asks for a label. A leader line, if it comes to that, points at `anchor`."""
        self._requests.append((rank, box, spots, anchor))

    def place_labels(self) -> None:
        """Places the labels that have been asked for."""
        for rank, box, spots, anchor in sorted(self._requests, key=itemgetter(0)):
            if self.try_label(box, spots):
                continue
            if self._place_with_leader(box, anchor, self._leader_lengths(rank)):
                self.leaders_used += 1
            elif rank != Rank.EXTRA:
                self.left_out += 1
        self._requests.clear()

    def try_label(self, box: Box, spots: Spots) -> bool:
        half = half_of(box)
        long, broad = half.real + _CLEARANCE, half.imag + _CLEARANCE
        for centre, turn in spots(half):
            if not touches(covers := block(centre, turn, long, broad), self.blocks):
                self._write(box, covers)
                return True
        return False

    def put(self, box: Box, centre: complex) -> None:
        """Sets a label down where the caller knows that there is room."""
        self._write(box, _padded(centre, RIGHT, half_of(box)))

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of all that is drawn."""
        lefts, rights, bottoms, tops, _ = zip(*self.blocks, strict=True)
        return complex(min(lefts), min(bottoms)), complex(max(rights), max(tops))

    def _write(self, box: Box, covers: Block) -> None:
        centre, turn, long, broad = covers[4]
        origin = centre - turn * complex(box.width, box.ascent - box.descent) / 2
        self.labels.append(Label(box, origin, turn))
        self._written.append(block(centre, turn, long + _WORD_SPACE, broad))
        self.blocks.append(self._written[-1])
        self.solids.append(covers)

    def _leader_lengths(self, rank: Rank) -> tuple[int, ...]:
        if not self.leaders or rank == Rank.EXTRA:
            return ()
        if rank == Rank.VALUE:
            return _LEADER_LENGTHS[:4] if self.leaders_used < _MOST_LEADERS else ()
        return _LEADER_LENGTHS

    def _place_with_leader(self, box: Box, anchor: complex, lengths: tuple[int, ...]) -> bool:
        half = half_of(box)
        for length in lengths:
            for way in _LEADER_WAYS:
                centre = off(anchor, way, length + 2.5, half)
                if touches(_padded(centre, RIGHT, half), self.blocks):
                    continue
                if not touches(line_block(anchor, anchor + length * way, 0.4), self._written):
                    self.put(box, centre)
                    self.line((anchor, anchor + length * way), _LEADER)
                    return True
        return False


def half_of(box: Box) -> complex:
    return complex(box.width, box.ascent + box.descent) / 2


def _padded(centre: complex, turn: complex, half: complex) -> Block:
    return block(centre, turn, half.real + _CLEARANCE, half.imag + _CLEARANCE)
