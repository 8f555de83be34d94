"""One student's variant of one problem."""

from collections.abc import Container
from dataclasses import dataclass

from autograder.base.errors import at
from autograder.problems.answers import Solved
from autograder.problems.variants.dice import hashed
from autograder.problems.variants.recipe import Recipe
from autograder.problems.variants.search import find, is_random, solution_of
from autograder.problems.variants.source import Source
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance


@dataclass(frozen=True)
class Variant:
    """Equal signatures mean the same truss and asks. A warning names the file but not the
    student, so that a class's warnings can be counted."""

    source_name: str
    solved: Solved
    signature: str
    warnings: tuple[str, ...] = ()


def draw(
    source: Source,
    seed: str,
    student_id: str,
    number: int,
    tolerance: Tolerance = DEFAULT_TOLERANCE,
    taken: Container[str] = (),
) -> Variant:
    """Depends on its arguments alone. Its signature is in `taken` only if no other is left."""
    recipe, key = recipe_for(source, seed, student_id, number)
    with at(recipe.name):
        trial = find(recipe, key, tolerance, taken)
        solved = solution_of(recipe, trial)
    warnings = [f"{rule.fault}. {rule.mend}." for rule in trial.broken]
    if is_random(recipe):
        warnings = [f"no variant was found free of this: {warning}" for warning in warnings]
    elif solved.solution.warnings:
        warnings += solved.solution.warnings
    named = tuple(f"{recipe.name}: {warning}" for warning in warnings)
    return Variant(recipe.name, solved, trial.signature, named)


def recipe_for(source: Source, seed: str, student_id: str, number: int) -> tuple[Recipe, int]:
    """The student's problem in a pool, and the key to their draws. Redraws never change the
    problem, or the pool would lean toward whichever is rejected least."""
    key = hashed(seed, student_id, number)
    return source.recipes[hashed(key, "pool") % len(source.recipes)], key
