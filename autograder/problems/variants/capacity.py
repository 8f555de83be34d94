"""What to tell an instructor about a problem as a whole, before it goes to a class."""

from collections.abc import Iterator
from itertools import islice

from autograder.base.errors import listed
from autograder.problems.variants.recipes.dice import hashed
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.search import (
    MOST_LISTED,
    Trial,
    combinations,
    option_counts,
    trials,
)
from autograder.problems.variants.source import Source
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance

MEMBER_SPREAD = 2
_SAMPLED = 12


def class_notes(
    source: Source, students: int, tolerance: Tolerance = DEFAULT_TOLERANCE
) -> tuple[str, ...]:
    """Says if nothing is random, if variants are too few, or if the work is unequal."""
    idle = [
        f"{recipe.name}: [random] {label} is never used. Put it in a value, or remove it."
        for recipe in source.recipes
        for label in recipe.choices.idle
    ]
    if not source.random:
        same = "has nothing random, so every student gets the same problem"
        return (*idle, f"{source.name} {same}. To vary it, give it ranges in a [random] table.")
    return (*idle, *_shortage(source, students, tolerance), *_unequal(source, tolerance))


def _shortage(source: Source, students: int, tolerance: Tolerance) -> Iterator[str]:
    share = -(-students // len(source.recipes))
    for recipe in source.recipes:
        count = _variants(recipe, share, tolerance)
        if count < share:
            exist = "1 variant exists" if count == 1 else f"{count} different variants exist"
            about = "about " if len(source.recipes) > 1 else ""
            yield (
                f"{recipe.name}: only {exist} for {about}{share} students, so some will share "
                f"one. {widening(recipe)}"
            )


def _variants(recipe: Recipe, enough: int, tolerance: Tolerance) -> int:
    """Counted one by one in a small family, stopping at `enough`."""
    if combinations(recipe) > MOST_LISTED:
        return combinations(recipe)
    found: set[str] = set()
    for trial in _usable(recipe, tolerance):
        found.add(trial.signature)
        if len(found) >= enough:
            break
    return len(found)


def widening(recipe: Recipe) -> str:
    lines = {line.label for line in recipe.choices.lines}
    counts = {k: n for k, n in option_counts(recipe).items() if k in lines}
    numeric = {k: n for k, n in counts.items() if k in recipe.choices.values and n > 1}
    ranges = numeric or counts
    if not ranges:
        return "Add a range under [random], such as P = { from = 10, to = 60, step = 5 }."
    narrowest = sorted(ranges, key=ranges.__getitem__)[:3]
    sized = (f"{k} ({ranges[k]} {'value' if ranges[k] == 1 else 'values'})" for k in narrowest)
    return (
        f"Under [random], widen the range of {listed(sized, 'or')}, or make another value random."
    )


def _unequal(source: Source, tolerance: Tolerance) -> Iterator[str]:
    sizes = {
        trial.members: recipe.name
        for recipe in source.recipes
        if len(source.recipes) > 1
        or not isinstance(recipe.file.table("shape").get("panels", 0), int)
        for trial in islice(_usable(recipe, tolerance), _SAMPLED)
    }
    if sizes and max(sizes) - min(sizes) > MEMBER_SPREAD:
        few, many = min(sizes), max(sizes)
        yield (
            f"the work is unequal: some students get {few} members ({sizes[few]}) and others "
            f"{many} ({sizes[many]}). Choose trusses within {MEMBER_SPREAD} members of each other."
        )


def _usable(recipe: Recipe, tolerance: Tolerance) -> Iterator[Trial]:
    return (trial for trial in trials(recipe, hashed("pilot"), tolerance) if not trial.error)
