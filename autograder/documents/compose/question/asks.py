"""The lettered parts of a statement: what to find, how, and which way is positive."""

from collections.abc import Iterator
from fractions import Fraction

from autograder.asks.phrases import words
from autograder.documents.compose.labels import (
    parts_of,
    points_text,
)
from autograder.documents.model import Paragraph
from autograder.problems.answers import Solved
from autograder.wording import Phrase, Wording

_THIRDS = {Fraction(1, 3): "⅓", Fraction(2, 3): "⅔"}


def ask_paragraphs(solved: Solved, points: Fraction, wording: Wording) -> Iterator[Paragraph]:
    parts = parts_of(solved)
    stated: set[str] = set()
    for before, part in zip([None, *parts], parts, strict=False):
        share = points * sum(field.share for field in part.fields)
        worth = _points_phrase(share) if points and len(parts) > 1 else ""
        sentences = part.ask.sentences(solved, part.fields, before.ask if before else None)
        assumed = [one for one in part.ask.assumptions(solved.truss) if one.key not in stated]
        stated.update(one.key for one in assumed)
        said = words("part", sentences=[*sentences, *assumed], worth=worth)
        yield Paragraph(wording.inline(said), part.label)


def _points_phrase(points: Fraction) -> Phrase:
    """Parts must be seen to add up: 3⅓ and 6⅔, never 3.33 three times."""
    whole, rest = divmod(points, 1)
    if rest in _THIRDS:
        return words("points", points=f"{whole or ''}{_THIRDS[rest]}")
    if 100 % points.denominator:
        return words("about", points=words("points", points=points_text(points)))
    return words("points", points=points_text(points))
