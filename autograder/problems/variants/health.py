"""How a problem behaves over many draws: what `preview` reports."""

import statistics
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from autograder.asks.ask import Field
from autograder.base.errors import listed
from autograder.problems.answers import Solved
from autograder.problems.variants.capacity import class_notes
from autograder.problems.variants.draw import Variant, draw, recipe_for
from autograder.problems.variants.search import combinations, solution_of, trials
from autograder.problems.variants.source import Source
from autograder.problems.variants.targets import band_of, final_fields
from autograder.quantities.number import Number
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance

MOST_AGREEMENT = 0.03
_SEED = "preview"
_UNSOLVED = "the truss is unstable, or its values make no truss"
_CLASS_SIZE = 30
_FEWEST_TO_JUDGE = 20


@dataclass(frozen=True)
class Spread:
    """One final answer over the draws that ask it, in `unit`.

    `agreement` is the share of pairs of students whose answers are within tolerance of each other.
    """

    field: str
    unit: str
    least: Number
    median: Number
    most: Number
    agreement: float


@dataclass(frozen=True)
class Health:
    """`draws` students got `distinct` variants. Of `tried` raw draws, `rejected` broke a rule;
    `rejections` counts them by reason, commonest first, and one draw may have several reasons.
    `members` is the fewest and the most. `notes` are whole sentences for the instructor.
    """

    name: str
    draws: int
    distinct: int
    combinations: int
    members: tuple[int, int]
    tried: int
    rejected: int
    rejections: Mapping[str, int]
    spreads: tuple[Spread, ...]
    samples: tuple[Solved, ...]
    notes: tuple[str, ...]


def health(
    source: Source, draws: int = 200, tolerance: Tolerance = DEFAULT_TOLERANCE, samples: int = 3
) -> Health:
    students = [str(n) for n in range(max(draws, 1) if source.random else 1)]
    variants, reasons = zip(*(_drawn(source, s, tolerance) for s in students), strict=True)
    different = list({variant.signature: variant.solved for variant in variants}.values())
    spreads = tuple(_spreads(variants, tolerance))
    sizes = [len(solved.truss.members) for solved in different]
    warnings = dict.fromkeys(warning for variant in variants for warning in variant.warnings)
    alike = _alike(spreads) if len(variants) >= _FEWEST_TO_JUDGE else ()
    return Health(
        name=source.name,
        draws=len(variants),
        distinct=len(different),
        combinations=sum(map(combinations, source.recipes)),
        members=(min(sizes), max(sizes)),
        tried=len(reasons),
        rejected=sum(map(bool, reasons)),
        rejections=dict(Counter(reason for own in reasons for reason in own).most_common()),
        spreads=spreads,
        samples=tuple(different[:samples]),
        notes=(*class_notes(source, _CLASS_SIZE, tolerance), *warnings, *alike),
    )


def _drawn(source: Source, student: str, tolerance: Tolerance) -> tuple[Variant, list[str]]:
    """A student's variant, and what was wrong with their first draw."""
    recipe, key = recipe_for(source, _SEED, student, 1)
    first = next(trials(recipe, key, tolerance))
    reasons = [_UNSOLVED] if first.error else [rule.fault for rule in first.broken]
    if reasons:
        return draw(source, _SEED, student, 1, tolerance), reasons
    return Variant(recipe.name, solution_of(recipe, first), first.signature), []


def _spreads(variants: Sequence[Variant], tolerance: Tolerance) -> Iterator[Spread]:
    found: dict[tuple[str, str], list[tuple[Field, float]]] = {}
    for variant in variants:
        for field in final_fields(variant.solved):
            own = found.setdefault((field.id, field.unit.name), [])
            own.append((field, band_of(field, tolerance)))
    for (id, unit), answers in found.items():
        answers.sort(key=lambda answer: answer[0].value.sample())
        values = [field.value for field, _ in answers]
        middle = values[statistics.median_low(range(len(values)))]
        unit = "" if middle.symbols else unit
        yield Spread(id, unit, values[0], middle, values[-1], _agreement(answers, len(variants)))


def _agreement(answers: Sequence[tuple[Field, float]], students: int) -> float:
    """`answers` are in rising order, each with its band.

    Zeros are left out: a zero-force member is there to be spotted, and is zero for everyone.
    """
    answers = [answer for answer in answers if answer[0].value]
    sizes = [field.value.sample() for field, _ in answers]
    pairs = sum(
        bisect_right(sizes, size + band) - i - 1
        for i, (size, (_, band)) in enumerate(zip(sizes, answers, strict=True))
    )
    return pairs / max(1, students * (students - 1) // 2)


def _alike(spreads: Sequence[Spread]) -> Iterator[str]:
    if fields := [spread.field for spread in spreads if spread.agreement >= MOST_AGREEMENT]:
        yield (
            f"Two students have the same answer to {listed(fields)} in {MOST_AGREEMENT:.0%} of "
            "pairs or more, so a copied answer may pass. Widen the ranges that it depends on."
        )
