"""A student's value beside the true one, and the test of whether it follows from others."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from autograder.asks.ask import Field
from autograder.base.quick import quick_dataclass
from autograder.mechanics.floats.rows import Row, V
from autograder.mechanics.floats.statics import Force, Point
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance

# Rounding in the inputs may widen the band by no more than this share of a key that is not zero.
_MOST_SLACK = 0.05
# Beside the true value, one this small is as good as zero, and one this large is implausible.
_VANISHING, _IMPLAUSIBLY_LARGE = 0.02, 10
_NO_SOURCES = frozenset[str]()


class Link(NamedTuple):
    """The wrong answer `target` follows correctly from the wrong answers `sources`."""

    target: str
    sources: frozenset[str]


class Drift(NamedTuple):
    """How far a value is from the true one, give or take `slack`, and which answers moved it."""

    amount: float = 0.0
    slack: float = 0.0
    sources: frozenset[str] = frozenset()

    def times(self, weight: float) -> "Drift":
        return Drift(weight * self.amount, abs(weight) * self.slack, self.sources)


@quick_dataclass
class Given:
    """`id` is the full id. `slack` is how far rounding may have moved `value` as it was typed."""

    id: str
    field: Field
    value: float
    key: float
    slack: float
    wrong: bool
    tolerance: Tolerance
    at: Callable[[Point], float] | None = None  # The answer, for other values of the symbols.

    def as_force(self, force: Force, true: float, slope: float) -> "Given":
        """The force that this answer implies, where a unit of force adds `slope` to it."""
        share = self.band(self.key) / abs(self.key) if self.key else 0
        return replace(
            self,
            field=replace(self.field, force=force),
            value=true + (self.value - self.key) / slope,
            key=true,
            slack=self.slack / abs(slope),
            tolerance=Tolerance(relative=Fraction(share)) if share else DEFAULT_TOLERANCE,
        )

    @property
    def drift(self) -> Drift:
        return Drift(
            self.value - self.key, self.slack, frozenset([self.id]) if self.wrong else _NO_SOURCES
        )

    @property
    def vanishes(self) -> bool:
        return abs(self.value) < _VANISHING * abs(self.key)

    def is_implausibly_large(self, largest: float) -> bool:
        return abs(self.value) > _IMPLAUSIBLY_LARGE * largest

    def band(self, about: float) -> float:
        return self.tolerance.rough_band(about, self.field.unit)

    def is_nearer(self, expected: float) -> bool:
        """Whether this value is clearly nearer to what was expected of it than to the key."""
        return abs(self.value - expected) < 0.75 * abs(self.value - self.key)

    def fits(self, drift: Drift) -> bool:
        """Whether this answer is as far from the key as its inputs account for."""
        expected = self.key + drift.amount
        most = _MOST_SLACK * max(abs(expected), abs(self.key)) if self.key else drift.slack
        return abs(self.value - expected) <= self.band(expected) + min(drift.slack, most)

    def link(self, drift: Drift) -> Iterator[Link]:
        """A link, if this answer is wrong by just what its inputs account for."""
        if not self.wrong or not drift.sources or self.id in drift.sources:
            return
        if self.is_nearer(self.key + drift.amount) and self.fits(drift):
            yield Link(self.id, drift.sources)


def force_of(field: Field) -> Force:
    assert field.force, "only for a field that is one force"
    return field.force


def drift_through(row: Row[V], target: V, drifts: Mapping[V, Drift]) -> Drift:
    """The drift that this equation passes on to the target. A variable with none is true."""
    own, amount, slack, sources = row.terms[target], 0.0, 0.0, _NO_SOURCES
    for v, c in row.terms.items():
        if (drift := drifts.get(v)) and v != target:
            weight = -c / own
            amount += weight * drift.amount
            slack += abs(weight) * drift.slack
            if drift.sources:
                sources |= drift.sources
    return Drift(amount, slack, sources)
