"""Slips in a random file that one lucky draw would hide."""

import re

from autograder.base.errors import InputError, listed
from autograder.problems.variants.recipes.choices import mentions, strings, unit_of
from autograder.problems.variants.recipes.dice import Dice
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.search import first_usable
from autograder.quantities.units import find_unit

_MOST_OPTIONS_TRIED = 50


def check_recipe(recipe: Recipe) -> None:
    """Raises InputError unless the file gives a stable truss, and every name in it exists."""
    _check_units(recipe)
    try:
        first_usable(recipe)
    except InputError as error:
        if not recipe.choices.idle or "unknown name" not in str(error):
            raise
        idle = listed((f'"{label}"' for label in recipe.choices.idle), "or")
        raise InputError(f"{error} Or did you mean {idle}, unused under [random]?") from None
    _check_each_word(recipe)


def _check_units(recipe: Recipe) -> None:
    """A value such as "A1 mm^2" would convert twice if A1 were drawn in mm² already."""
    lines = recipe.choices.lines
    measured = {line.label for line in lines if line.steps and line.steps.unit}
    measured |= {n for line in lines for row in line.rows for n in row if unit_of(row[n])}
    for name in recipe.choices.values:
        formulas = [row[name] for line in lines for row in line.rows if name in row]
        # One measured name, scaled. With two, the formula may be a ratio that has no unit.
        if any(len(mentions(formula) & measured) == 1 for formula in formulas):
            measured.add(name)
    known = {*recipe.choices.values, *recipe.file.names("symbols")}
    tables = [t for key, t in recipe.file.values.items() if key not in ("title", "statement")]
    for text in strings(tables):
        parts = re.fullmatch(r"(.*[\w)}]) +(\S+)", text)
        if not parts or parts[2] in known or not find_unit(parts[2]):
            continue
        for name in sorted(mentions(parts[1]) & measured):
            raise InputError(
                f'"{text}": {name} has its unit under [random] already. Write "{parts[1]}" alone.'
            )


def _check_each_word(recipe: Recipe) -> None:
    """A misspelt joint in a list would otherwise be redrawn in silence, like an unstable truss."""
    usable = Dice(script=first_usable(recipe))
    recipe.roll(usable)
    worded = {c.label for c in recipe.choices.lines if set(c.names) & set(recipe.choices.words)}
    for turn, (label, count) in enumerate(usable.counts.items()):
        for index in range(min(count, _MOST_OPTIONS_TRIED)) if label in worded else ():
            picks = (*usable.picks[:turn], index, *usable.picks[turn + 1 :])
            try:
                recipe.problem(Dice(script=picks))
            except InputError as error:
                if "unknown" in str(error):
                    raise InputError(f"[random] {label}: choice {index + 1}: {error}") from None
