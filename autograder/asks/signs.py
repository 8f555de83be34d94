"""Which way an answer counts as positive."""

from collections.abc import Mapping
from typing import NamedTuple

from autograder.asks.phrases import words
from autograder.asks.values import HEADINGS
from autograder.mechanics import vectors
from autograder.wording import Phrase


class SignRule(NamedTuple):
    """`senses` are the words that may be typed in place of a sign, each with the sign it means.

    `positive` is None where the problem's data already show which way counts.
    """

    positive: Phrase | None
    senses: Mapping[str, int]


TENSION = SignRule(words("tension"), {"tension": 1, "compression": -1})
LONGER = SignRule(words("longer"), {"longer": 1, "shorter": -1})
ANTICLOCKWISE = SignRule(words("anticlockwise"), {"anticlockwise": 1, "clockwise": -1})


def positive_along(direction: vectors.Vector, said: Phrase | None) -> SignRule:
    x, y, *_ = vectors.sample(direction)
    parts = {word: right * x + up * y for word, (right, up) in HEADINGS.items()}
    return SignRule(said, {word: 1 if part > 0 else -1 for word, part in parts.items() if part})
