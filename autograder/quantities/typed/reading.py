"""What can come of reading one typed answer."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from autograder.base.phrase import Phrase
from autograder.base.quick import quick_dataclass
from autograder.quantities.display import name_of
from autograder.quantities.formula import Formula, WithUnit, evaluate
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.quantities.units import Unit

DecimalMark = Literal[".", ","]
Sense = Literal[
    "", "tension", "compression", "up", "down", "left", "right", "clockwise", "anticlockwise",
    "longer", "shorter", "apart", "together", "warmer", "cooler",
]  # fmt: skip


@quick_dataclass
class Reading:
    """One meaning of an answer. `value` has its typed sign: `sense` is not applied to it.

    `value` is None for symbols that make no sum of simple terms, such as F/(k₁ + k₂): use `at`.
    `signed` says that a sign was typed or came of the arithmetic. `figures` counts the
    significant figures of a lone number, and is None for arithmetic.
    """

    value: Number | None
    formula: Formula
    symbols: frozenset[str] = frozenset()
    unit: Unit | None = None
    sense: Sense = ""
    signed: bool = False
    figures: int | None = None

    def at(self, values: Mapping[str, float]) -> float:
        """The value with a number put in for each symbol; NaN where it has none."""
        try:
            if self.value is not None:
                return self.value.at(values)
            return evaluate(self.formula, {name_of(name): values[name] for name in self.symbols})
        except (ArithmeticError, ValueError):
            return math.nan

    def __str__(self) -> str:
        amount = plain(WithUnit(self.formula, self.unit.name if self.unit else ""))
        return f"{amount} ({self.sense})" if self.sense else amount


@dataclass(frozen=True)
class Blank:
    """Nothing was typed."""


@dataclass(frozen=True)
class Unreadable:
    reason: Phrase


@dataclass(frozen=True)
class Ambiguous:
    """The text has several meanings, or contradicts itself."""

    reason: Phrase
    readings: tuple[Reading, ...]


Outcome = Blank | Unreadable | Ambiguous | Reading


@quick_dataclass
class Expected:
    """The kind of answer asked for: its unit, and a value with the right powers of the symbols.

    It rules out readings that make no sense, such as 1/(2P) for a force typed as 1/2P. The size
    and sign of `like` are never looked at, so it cannot turn a wrong number into a right one.
    """

    unit: Unit
    like: Number


class UnreadableError(Exception):
    """Ends the reading of one answer. `key` names the reason in templates/typed.toml."""

    def __init__(self, key: str, **values: object) -> None:
        self.reason = Phrase(f"typed.{key}", values)
