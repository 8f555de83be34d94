"""How near an answer must be: a share of the key, an amount with a unit, or significant figures."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from autograder.base.errors import InputError
from autograder.base.keys import Schema, shown
from autograder.quantities import display
from autograder.quantities.number import ZERO, Number, number
from autograder.quantities.units import Unit, find_unit

# Only a key of exactly zero gets an absolute band: this share of the largest value of its kind.
ZERO_SHARE = Fraction(1, 1000)
# Floats settle a comparison unless the answer is within this share of the key from an edge.
_CLEAR_OF_EDGE = 1e-9

TOLERANCE: Schema = {"type": ["string", "array"], "items": {"type": "string"}}

_AMOUNT = re.compile(r"(?:±|\+/?-)?\s*(\d{0,9}[.,]?\d{1,12}(?:[eE][-+]?\d{1,2})?)\s*(.*)")
_FIGURES = re.compile(r"s\.? ?f\.?|(sig(nificant)?\.?[ -]?)?(fig(ure)?|digit)s?\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Tolerance:
    """An answer passes within the widest of the bands that apply to its kind."""

    relative: Fraction | None = None
    figures: int | None = None
    amounts: tuple[tuple[Fraction, Unit], ...] = ()

    def applies_to(self, unit: Unit, key: Number = ZERO) -> bool:
        """False for "0.5 kN" against a deflection or a key in symbols: an outer rule must serve."""
        if self.relative is not None or self.figures is not None:
            return True
        return not key.symbols and bool(self._amounts_like(unit))

    def band(self, key: Number, unit: Unit, largest: Number) -> Number:
        """How far from a plain-number key an answer may be, edges included.

        `largest` is the size of the problem's largest value of that kind, in `unit`.
        """
        bands = [number(amount) for amount in self._amounts_like(unit)]
        if not key:
            return max(bands, default=largest * ZERO_SHARE)
        if self.relative is not None:
            bands.append(abs(key) * self.relative)
        if self.figures is not None:
            bands.append(number(Fraction(10) ** _last_place(float(key), self.figures) / 2))
        return max(bands, default=ZERO)

    def rough_band(self, key: float, unit: Unit) -> float:
        """`band` in floats, about a key that is not zero."""
        if self.relative is not None and self.figures is None and not self.amounts:
            above, below = self.relative.as_integer_ratio()
            return abs(key) * above / below
        bands = [float(amount) for amount in self._amounts_like(unit)]
        if self.relative is not None:
            bands.append(abs(key) * float(self.relative))
        if self.figures is not None:
            bands.append(half_step(key, self.figures))
        return max(bands, default=0.0)

    def accepts(self, answer: Number, key: Number, unit: Unit) -> bool:
        """Whether a plain number is near enough to one that is not zero. Edges are exact."""
        rough = float(key)
        spare = self.rough_band(rough, unit) - abs(float(answer) - rough)
        if abs(spare) > _CLEAR_OF_EDGE * abs(rough):
            return spare > 0
        return abs(answer - key) <= self.band(key, unit, ZERO)

    def on_coefficients(self) -> "Tolerance":
        """The bands that have a meaning for the number in front of PL/(AE)."""
        return Tolerance(self.relative, self.figures)

    def spelled(self) -> list[str]:
        """Each band as `read_tolerance` reads it, and as a sheet prints it."""
        parts = [f"{_digits(amount)} {unit}" for amount, unit in self.amounts]
        if self.figures is not None:
            parts.insert(0, f"{self.figures} significant figures")
        if self.relative is not None:
            parts.insert(0, f"{_digits(self.relative * 100)}%")
        return parts

    def __str__(self) -> str:
        return " or ".join(self.spelled())

    def _amounts_like(self, unit: Unit) -> list[Fraction]:
        """The amounts that measure what this unit does, converted to it."""
        return [a * u.size / unit.size for a, u in self.amounts if u.dimension == unit.dimension]


DEFAULT_TOLERANCE = Tolerance(relative=Fraction(1, 100))


def read_tolerance(written: object) -> Tolerance:
    """ "1%", "0.05 mm", "3 significant figures", or a list of these."""
    items = written if isinstance(written, list | tuple) else [written]
    texts = [part for item in items for part in re.split(r"\s+or\s+", str(item))]
    bands = [_one_band(text, written) for text in texts or [""]]
    return Tolerance(
        relative=max((b.relative for b in bands if b.relative is not None), default=None),
        figures=min((b.figures for b in bands if b.figures is not None), default=None),
        amounts=tuple(amount for band in bands for amount in band.amounts),
    )


@lru_cache(maxsize=1024)
def half_step(value: float, figures: int) -> float:
    """The most that rounding to this many significant figures can have moved a value."""
    return 10.0 ** _last_place(value, figures) / 2 if value and math.isfinite(value) else 0.0


def _last_place(value: float, figures: int) -> int:
    # Fourteen figures first, so that 1000 held as 999.99999… counts as 1000.
    return int(f"{value:.13e}".partition("e")[2]) - figures + 1


def _one_band(text: str, written: object) -> Tolerance:
    if found := _AMOUNT.fullmatch(text.strip()):
        amount, word = Fraction(found[1].replace(",", ".")), found[2]
        if word.lower() in ("%", "percent", "per cent") and amount < 100:
            return Tolerance(relative=amount / 100)
        if _FIGURES.fullmatch(word) and amount in range(1, 13):
            return Tolerance(figures=int(amount))
        if unit := find_unit(word):
            return Tolerance(amounts=((amount, unit),))
    raise InputError(
        f'{shown(written)} is not a tolerance. Write a share below 100% such as "1%", '
        'an amount with its unit such as "0.05 mm", or "3 significant figures".'
    )


def _digits(amount: Fraction) -> str:
    return display.digits(float(amount), 12)
