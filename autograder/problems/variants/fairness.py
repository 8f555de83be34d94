"""Which rules a solved variant breaks."""

from autograder.problems.answers import Solved
from autograder.problems.variants.rules import Limits, Rule
from autograder.quantities.tolerance import Tolerance


def breaches(solved: Solved, tolerance: Tolerance, limits: Limits) -> tuple[Rule, ...]:
    return (Rule.MOVEMENT,) if solved.solution.warnings else ()
