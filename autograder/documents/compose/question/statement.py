"""A problem's statement: all that is needed to solve it from the page alone."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING

from autograder.asks.phrases import words
from autograder.documents.compose.question.asks import ask_paragraphs
from autograder.documents.compose.question.members import (
    member_data,
    member_sentences,
    member_tables,
)
from autograder.documents.compose.question.structure import (
    coordinate_table,
    load_tables,
    structure_sentences,
)
from autograder.documents.figures.layout.plan import needs_coordinates
from autograder.documents.model import Block, Figure, Paragraph
from autograder.mechanics.solver.motions import moving_joints
from autograder.mechanics.truss import Truss
from autograder.problems.answers import Solved
from autograder.quantities import display
from autograder.wording import STANDARD, Phrase, Wording, phrase
from autograder.working.views import Setup

if TYPE_CHECKING:
    from autograder.grading.rules import Rules

_NO_POINTS = Fraction(0)
_FEW_JOINTS = 7


def statement_blocks(
    solved: Solved,
    rules: "Rules | None" = None,
    wording: Wording = STANDARD,
    points: Fraction = _NO_POINTS,
    on_symbols: str = "statement.symbols",
) -> tuple[Block, ...]:
    """With `rules` it ends by stating the tolerance; with `points`, each part shows its share.

    `on_symbols` is the phrase that says what to do with any symbols.
    """
    blocks = [*_given(solved, wording, on_symbols), *ask_paragraphs(solved, points, wording)]
    if rules is not None and solved.fields:
        # Late, because solving one truss has no need to load the marker.
        from autograder.documents.compose.tolerances import tolerance_sentences
        from autograder.grading.task import Task

        sentences = tolerance_sentences([Task(1, solved, points, rules)])
        blocks += paragraph_of(sentences, wording, note=True)
    return tuple(blocks)


def paragraph_of(
    sentences: Iterable[Phrase], wording: Wording, note: bool = False
) -> list[Paragraph]:
    """One paragraph, or none if there is nothing to say."""
    text = wording.inline(words("sentences", sentences=list(sentences)))
    return [Paragraph(text, note=note)] if text else []


def _given(solved: Solved, wording: Wording, on_symbols: str) -> Iterator[Block]:
    truss, data = solved.truss, member_data(solved.truss)
    tabulated = needs_coordinates(truss)
    for opening in re.split(r"\n\s*\n", solved.problem.statement):
        if opening.strip():
            yield Paragraph((" ".join(opening.split()),))
    # A few coordinates come first, so that a page can set them beside the figure.
    few = tabulated and len(truss.joints) <= _FEW_JOINTS
    if few:
        yield coordinate_table(truss, wording)
    yield Figure(Setup(truss))
    yield from paragraph_of([*structure_sentences(truss), *_surprises(solved)], wording)
    yield from paragraph_of(
        [*member_sentences(truss, data, tabulated), *_symbols(solved, on_symbols)], wording
    )
    if tabulated and not few:
        yield coordinate_table(truss, wording)
    yield from load_tables(truss, wording)
    yield from member_tables(truss, data, wording)


def _surprises(solved: Solved) -> Iterator[Phrase]:
    """What a student would not expect. A motion that slack members free would give them away,
    and any motion would give away the answer to a question on stability.
    """
    if taut := solved.solution.taut_counters:
        yield words("both-taut", members=taut)
    in_question = not all(ask.needs_solution for ask in solved.problem.asks)
    if solved.solution.free_motions and not (solved.solution.slack or in_question):
        yield words("free-motion", joints=moving_joints(solved.solution.free_motions))


def _symbols(solved: Solved, key: str) -> Iterator[Phrase]:
    """A symbol whose value is asked for is left out, unless it stays in another answer."""
    truss = solved.truss
    sought = {symbol for ask in solved.problem.asks for symbol in ask.sought(truss)}
    if solved.fields and all(field.words for field in solved.fields.values()):
        return
    sought -= {symbol for field in solved.fields.values() for symbol in field.value.symbols}
    if names := [display.name_of(symbol) for symbol in truss.symbols if symbol not in sought]:
        units = {"force": truss.units.force, "length": truss.units.length}
        heated = any(m.temperature and m.temperature.symbols for m in truss.members.values())
        degrees = truss.units.of("temperature").name if heated else ""
        yield phrase(key, symbols=names, mixed=_has_numbers(truss), degrees=degrees, **units)
    if both := [symbol for symbol in truss.symbols if symbol in truss.joints]:
        yield words("symbols-and-joints", symbols=[*map(display.name_of, both)], joints=both)


def _has_numbers(truss: Truss) -> bool:
    """Whether the units of the symbols matter: beside a plain number, or in a conversion."""
    data = [part for vector in (*truss.joints.values(), *truss.loads.values()) for part in vector]
    data += [part for held in truss.restraints for part in (held.settlement, held.flexibility)]
    own = (
        (m.E, m.A, m.EA, m.I, m.k, m.misfit, m.temperature, m.law.b if m.law else None)
        for m in truss.members.values()
    )
    converted = truss.units.displacement != truss.units.length
    return (
        converted
        or bool(truss.masses)
        or any(value and not value.symbols for value in chain(data, *own))
    )
