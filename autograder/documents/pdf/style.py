"""The page and its type, in points."""

from typing import NamedTuple

BODY, NOTE, SMALL = 10.5, 9.5, 8.5
LEADING = 1.28  # Of the type size.
INDENT = 22.0


class Paper(NamedTuple):
    """The measure is the same on every paper, so that lines break alike."""

    width: float
    height: float

    @property
    def left(self) -> float:
        return (self.width - MEASURE) / 2

    @property
    def top(self) -> float:
        return self.height - 54

    @property
    def depth(self) -> float:
        return self.top - 52


MEASURE = 510.0
PAPERS = {"A4": Paper(595.2756, 841.8898), "Letter": Paper(612.0, 792.0)}
