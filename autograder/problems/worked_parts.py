"""Which section of a worked solution answers each part of the question."""

from collections.abc import Iterator, Sequence

from autograder.mechanics.truss import Truss
from autograder.problems.problem import Ask
from autograder.problems.worked_results import movement_of
from autograder.wording import Phrase
from autograder.working.notation import alone, words
from autograder.working.steps import Section


def section_for(ask: Ask, truss: Truss, sections: Sequence[Section]) -> Section | None:
    """None where only results are given, with no working."""
    if ask.find == "energy":
        return next((s for s in sections if s.title.key == words("energy").key), None)
    return next((s for title in _titles(ask, truss) for s in sections if s.title == title), None)


def _titles(ask: Ask, truss: Truss) -> Iterator[Phrase]:
    """Those that it could be under, the likeliest first."""
    if ask.find == "reactions":
        yield from map(words, ("reactions", "last-reactions", "forces-found"))
    elif ask.find == "forces":
        yield from map(words, (ask.method, "joints", "bodies", "forces-found"))
        yield words("potential", alone="")
    elif ask.find == "camber":
        yield words("camber", joint=ask.joint)
    else:
        yield words("movement", movement=movement_of(truss, ask).described, method=ask.method)
        yield from (words("potential", alone=cause) for cause in (alone(ask.cause), ""))
