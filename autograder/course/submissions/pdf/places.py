"""Rectangles on a page, and an answer box however the page has been scaled or turned."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

# Lengths beside a box are in twentieths of its height, which are points on the handout.
BOX_HEIGHT = 20.0
# A note belongs to a box within this reach: past its symbol on the left, its unit on the right.
_LEFT, _RIGHT, _ABOVE_OR_BELOW = 40.0, 70.0, 12.0


class Area(NamedTuple):
    left: float
    low: float
    right: float
    high: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.high - self.low

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.low + self.high) / 2

    @property
    def corners(self) -> list[complex]:
        return [complex(x, y) for x in (self.left, self.right) for y in (self.low, self.high)]

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.low <= point.imag <= self.high

    def gap_to(self, other: "Area") -> float:
        """0 if they touch."""
        across = max(other.left - self.right, self.left - other.right, 0)
        up = max(other.low - self.high, self.low - other.high, 0)
        return abs(complex(across, up))

    def touches(self, other: "Area") -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.low <= other.high and other.low <= self.high


def area_around(points: Iterable[complex]) -> Area:
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return Area(min(xs), min(ys), max(xs), max(ys))


@dataclass(frozen=True)
class BoxPlace:
    """Where a field's box is. `along` is the way that its writing runs: 1, 1j, -1 or -1j."""

    field: str
    area: Area
    along: complex = 1

    @property
    def scale(self) -> float:
        return (self.area.width if self.along.imag else self.area.height) / BOX_HEIGHT or 1.0

    @property
    def width(self) -> float:
        return (self.area.height if self.along.imag else self.area.width) / self.scale

    def upright(self, point: complex) -> complex:
        """A point of the page, measured from the box's lower left corner as a reader sees it."""
        middle = complex(self.width, BOX_HEIGHT) / 2
        return (point - self.area.centre) / (self.along * self.scale) + middle

    def on_page(self, area: Area) -> Area:
        middle, turn = complex(self.width, BOX_HEIGHT) / 2, self.along * self.scale
        return area_around((corner - middle) * turn + self.area.centre for corner in area.corners)

    def inside(self, margin: float = 2.5) -> Area:
        """Clear of the frame."""
        return self.on_page(Area(margin, margin, self.width - margin, BOX_HEIGHT - margin))

    def surroundings(self) -> Area:
        reach = _ABOVE_OR_BELOW
        return self.on_page(Area(-_LEFT, -reach, self.width + _RIGHT, BOX_HEIGHT + reach))

    def sign(self) -> Area:
        """Where a minus is squeezed in before the box."""
        return self.on_page(Area(-9, 4, 0, BOX_HEIGHT - 4))

    def caption(self) -> Area:
        """The strip in which the handout prints the field's id."""
        return self.on_page(Area(0, -6.5, self.width + 30, -3))
