"""The key of an answer that is a word or a list."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from typing import ClassVar, NamedTuple, Self

from autograder.wording import Phrase, phrase

_NOTHING = Fraction(0)


class Judgement(NamedTuple):
    """`read` is the text as it was understood, and `share` the part of the points that it earns.

    A named `mistake` earns more than that if the marking rules say so.
    """

    read: str
    share: Fraction
    message: Phrase
    mistake: str | None = None

    @classmethod
    def of_mistake(cls, read: str, mistake: str, share: Fraction = _NOTHING) -> Self:
        return cls(read, share, phrase(f"marks.{mistake}"), mistake)


class WordKey(ABC):
    several: ClassVar[bool] = False  # More than one of its `choices` may be ticked.

    @property
    @abstractmethod
    def text(self) -> str:
        """Something that earns full marks if typed."""

    @abstractmethod
    def judge(self, typed: str) -> Judgement | Phrase:
        """Or why it cannot be read, for the instructor. That and `read` never depend on the key."""

    @property
    @abstractmethod
    def choices(self) -> Mapping[str, Fraction]:
        """For a site that cannot read words: each option, and the share that it earns or costs."""

    @property
    def margin(self) -> float:
        """The least value that must be told from zero, as a share of the largest of its kind."""
        return 1.0

    def with_forces(self, zero: Mapping[str, bool]) -> Self | None:
        """The key, if it would differ, had these members' forces been zero or not zero."""
        return None
