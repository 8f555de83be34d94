"""How near an answer must be, in words. Nothing here may depend on the value of a key."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from autograder.asks.ask import Field
from autograder.asks.phrases import words
from autograder.documents.compose.labels import parts_of
from autograder.grading.task import Task
from autograder.quantities import display
from autograder.quantities.number import ZERO, symbol
from autograder.quantities.tolerance import Tolerance
from autograder.wording import Phrase

_FEWEST_FIGURES = 3

Bands = tuple[Tolerance, Tolerance | None]


def tolerance_sentences(tasks: Sequence[Task]) -> Iterator[Phrase]:
    """The commonest rule, and then each problem or part that has another."""
    places: dict[Bands, list[Phrase]] = {}
    counts = Counter[Bands]()
    for task in tasks:
        for bands, place in _places(task, several=len(tasks) > 1):
            places.setdefault(bands, []).append(place)
            counts[bands] += 1
    for rank, (bands, _) in enumerate(counts.most_common()):
        tolerance, near = bands
        yield words(
            "tolerance",
            places=places[bands] if rank else [],
            bands=_spelled(tolerance),
            near=_spelled(near) if near else [],
        )
    angles = {
        f"{display.digits(float(task.tolerance_for(field).band(ZERO, field.unit, ZERO)))}°": None
        for task in tasks
        for field in task.fields.values()
        if field.bearing
    }
    if angles:
        yield words("angle-tolerance", amounts=list(angles))
    if counts:
        yield _rounding([tolerance for tolerance, _ in counts])


def _rounding(tolerances: Sequence[Tolerance]) -> Phrase:
    """How many figures to give and to carry, so that rounding alone never costs a mark.

    A band that is only an amount fixes a decimal place, and says nothing of the figures to carry.
    """
    counts = [_figures_for(tolerance) for tolerance in tolerances]
    given = max(filter(None, counts), default=0)
    places = [
        f"{display.digits(10.0 ** math.floor(math.log10(amount)))} {unit}"
        for tolerance, figures in zip(tolerances, counts, strict=True)
        for amount, unit in tolerance.amounts[:1]
        if amount and not figures
    ]
    # An answer that must be right to its last figure leaves the least room for rounding on the way.
    spare = 2 if any(tolerance.figures for tolerance in tolerances) else 1
    carried = given + spare if all(counts) else 0
    return words("rounding", given=given, places=list(dict.fromkeys(places)), carried=carried)


def _figures_for(tolerance: Tolerance) -> int | None:
    """Rounding to n figures moves a value by up to 5 parts in 10ⁿ: allow it half of the band."""
    counts = [tolerance.figures] if tolerance.figures else []
    if tolerance.relative:
        counts.append(next(n for n in count(_FEWEST_FIGURES) if 10**n * tolerance.relative >= 10))
    return min(counts, default=None)


def _places(task: Task, several: bool) -> Iterator[tuple[Bands, Phrase]]:
    found: dict[tuple[str, bool], Bands] = {}
    for part in (part for part in parts_of(task.solved) if not part.fields[-1].words):
        final = _bands(task, [field for field in part.fields if not field.bearing][-1])
        found[part.label, False] = final
        if part.fields[0].virtual and (virtual := _bands(task, part.fields[0])) != final:
            found[part.label, True] = virtual
    if len(set(found.values())) == 1:
        found = {("", False): next(iter(found.values()))}
    number = task.number if several else 0
    for (label, of_virtual), bands in found.items():
        yield bands, words("place", number=number, part=label, virtual=of_virtual)


def _bands(task: Task, field: Field) -> Bands:
    # A band in kN never suits a key in symbols, so the true key would show which ones are zero.
    symbols = task.solved.truss.symbols
    masked = replace(field, value=symbol(symbols[0]) if symbols else ZERO)
    return _for(field, task.tolerance_for(masked)), task.near_for(masked)


def _for(field: Field, tolerance: Tolerance) -> Tolerance:
    """Without the amounts that are of another kind than this field."""
    own = tuple(pair for pair in tolerance.amounts if pair[1].dimension == field.unit.dimension)
    return replace(tolerance, amounts=own)


def _spelled(tolerance: Tolerance) -> list[Phrase]:
    within = [words("within", amount=text) for text in replace(tolerance, figures=None).spelled()]
    return within + ([words("figures", count=tolerance.figures)] if tolerance.figures else [])
