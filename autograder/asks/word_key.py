"""The key of an answer that is a word or a list."""

from fractions import Fraction
from typing import NamedTuple, Protocol

from autograder.wording import Phrase


class Judgement(NamedTuple):
    """`read` is the text as it was understood, and `share` the part of the points that it earns."""

    read: str
    share: Fraction
    message: Phrase


class WordKey(Protocol):
    @property
    def text(self) -> str:
        """Something that earns full marks if typed."""

    def judge(self, typed: str) -> Judgement | Phrase:
        """Or why it cannot be read, for the instructor. That and `read` never depend on the key."""
