"""A problem as one student gets it: a truss with nothing random left, and what to find."""

from dataclasses import dataclass

from autograder.asks.ask import Ask
from autograder.mechanics.truss import Truss


@dataclass(frozen=True)
class TrussProblem:
    """`statement` is the author's opening words, as plain text; data and asks are added to it."""

    truss: Truss
    asks: tuple[Ask, ...] = ()
    title: str = ""
    statement: str = ""

    @property
    def needs_solution(self) -> bool:
        """If not, only its stability is in question, and it may be a mechanism."""
        return not self.asks or any(ask.needs_solution for ask in self.asks)
