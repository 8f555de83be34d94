"""One student's variant of one problem."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from autograder.base.errors import at
from autograder.mechanics.solver.cautions import doubts
from autograder.problems.answers import Solved
from autograder.problems.variants.capacity import widening
from autograder.problems.variants.recipes.dice import hashed
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.rules import Rule
from autograder.problems.variants.search import (
    MOST_LISTED,
    combinations,
    find,
    is_random,
    solution_of,
)
from autograder.problems.variants.source import Source
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance


@dataclass(frozen=True)
class Variant:
    """Equal signatures mean the same answers. A warning names the file but not the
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
    warnings = list(_warnings(recipe, trial.broken, solved))
    if trial.signature in taken and combinations(recipe) > MOST_LISTED:
        warnings.append(f"its variants ran out, so some students share one. {widening(recipe)}")
    named = tuple(f"{recipe.name}: {warning}" for warning in warnings)
    return Variant(recipe.name, solved, trial.signature, named)


def _warnings(recipe: Recipe, broken: tuple[Rule, ...], solved: Solved) -> Iterator[str]:
    # A warning about results quotes numbers, which would make a line for every student.
    cautions = solved.relevant(doubts(solved.truss)) if is_random(recipe) else solved.warnings
    yield from cautions
    for rule in broken:
        if is_random(recipe):
            yield f"{rule.fault}, and no better variant was found. {rule.mend}."
        elif not (rule is Rule.MOVEMENT and cautions):
            yield f"{rule.fault}. {rule.mend}."


def recipe_for(source: Source, seed: str, student_id: str, number: int) -> tuple[Recipe, int]:
    """The student's problem in a pool, and the key to their draws. Redraws never change the
    problem, or the pool would lean toward whichever is rejected least."""
    key = hashed(seed, student_id, number)
    return source.recipes[hashed(key, "pool") % len(source.recipes)], key
