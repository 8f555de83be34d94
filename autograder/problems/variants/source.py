"""Where one problem of an assignment comes from: a file, an entry in the bank, or a pool."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from os.path import isfile
from pathlib import Path
from typing import Any

from autograder.base.errors import InputError, at, nearest
from autograder.base.keys import Entries, as_list
from autograder.base.text import read_toml
from autograder.problems.answers import Solved, solve_problem
from autograder.problems.variants import catalogue
from autograder.problems.variants.checks import check_recipe
from autograder.problems.variants.recipes.adjust import adjusted
from autograder.problems.variants.recipes.dice import Dice
from autograder.problems.variants.recipes.keys import CHOICE_KEYS, FILE_KEYS
from autograder.problems.variants.recipes.keys import SOURCE_KEYS as SOURCE_KEYS
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.search import is_random, sample


@dataclass(frozen=True)
class Source:
    """One recipe, or the several of a pool. It holds all that a draw needs, and no paths."""

    recipes: tuple[Recipe, ...]

    @property
    def name(self) -> str:
        return " or ".join(recipe.name for recipe in self.recipes)

    @property
    def random(self) -> bool:
        """False if every student must get the same problem."""
        return len(self.recipes) > 1 or is_random(self.recipes[0])

    def stored(self) -> str:
        """JSON text for `restore_source`."""
        return json.dumps(
            [
                {"name": r.name, "from_bank": r.from_bank, "file": json.loads(r.text)}
                for r in self.recipes
            ]
        )


def restore_source(stored: str) -> Source:
    rows = json.loads(stored)
    return Source(tuple(Recipe(r["name"], json.dumps(r["file"]), r["from_bank"]) for r in rows))


def load_source(entry: Mapping[str, Any], folder: Path) -> Source:
    """`entry` is a [[problem]] table without its points and marking. Paths start at `folder`."""
    entries = Entries(_plain(entry), SOURCE_KEYS)
    if "pool" in entries and "use" in entries:
        raise InputError("it has both `use` and `pool`. Keep one.")
    shared = {key: value for key, value in entries.values.items() if key != "pool"}
    with at("pool"):
        items = as_list(entries.get("pool", [{}]))
        if not items:
            raise InputError('it is empty. List its problems, as in ["fink-roof", "my.toml"].')
        own = [Entries(i if isinstance(i, Mapping) else {"use": i}, CHOICE_KEYS) for i in items]
    recipes = tuple(_recipe(_over(shared, item), folder) for item in own)
    for recipe in recipes:
        with at(recipe.name):
            check_recipe(recipe)
            if not recipe.file.get("ask"):
                raise InputError(
                    "it asks for nothing, so there would be nothing to mark. "
                    'Add an [[ask]] table, such as one with find = "forces".'
                )
    return Source(recipes)


def open_problem(name_or_path: str) -> tuple[Solved, tuple[str, ...]]:
    """For `solve`: one variant, and what to tell the user."""
    recipe = open_recipe(name_or_path)
    solved = one_variant(recipe)
    note = f"{recipe.name} is random, so this is one variant. `preview` shows others."
    return solved, (note,) if is_random(recipe) else ()


def open_recipe(use: str, units: str | None = None) -> Recipe:
    """A file or an entry in the bank, which need not ask for anything."""
    entry = {"use": use} | ({"units": units} if units else {})
    return _recipe(Entries(entry, CHOICE_KEYS), Path())


def recipe_from(tables: Mapping[str, Any], name: str) -> Recipe:
    """A file's tables, given in place of the file. `name` stands for it in messages."""
    return _adjusted_recipe(name, tables, Entries({}, CHOICE_KEYS), from_bank=False)


def one_variant(recipe: Recipe) -> Solved:
    """The problem as it is, or always the same variant if it is random."""
    with at(recipe.name):
        if not is_random(recipe):
            return solve_problem(recipe.problem(Dice()))
        check_recipe(recipe)
        return sample(recipe)


def _over(shared: Mapping[str, Any], own: Entries) -> Entries:
    """One problem of a pool may adjust further what the pool adjusts for all."""
    pool = Entries(shared, CHOICE_KEYS)
    both = {k: {**pool.table(k), **own.table(k)} for k in ("random", "shape") if k in pool}
    return Entries(pool.values | own.values | both, CHOICE_KEYS)


def _recipe(entries: Entries, folder: Path) -> Recipe:
    entries.need("use")
    name, path, from_bank = _find(entries.text("use"), folder)
    return _adjusted_recipe(name, read_toml(path), entries, from_bank)


def _adjusted_recipe(name: str, tables: object, changes: Entries, from_bank: bool) -> Recipe:
    with at(name):
        file = adjusted(Entries(_plain(tables), FILE_KEYS), changes)
    return Recipe(name, json.dumps(dict(sorted(file.items()))), from_bank)


def _find(use: str, folder: Path) -> tuple[str, Path, bool]:
    """A file wins over the bank, but only under its full name."""
    bank, path = catalogue.paths(), folder / use.replace("\\", "/")
    if isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long.
        return use, path, False
    if use.lower() in bank:
        return use.lower(), bank[use.lower()], True
    if isfile(longer := Path(f"{path}.toml")):  # noqa: PTH113
        return f"{use}.toml", longer, False
    beside = [use.removesuffix(path.name) + other.name for other in _neighbours(path)]
    close = nearest(use, [*bank, *beside])
    mend = f'Did you mean "{close}"?' if close else "`autograder bank` lists the names."
    raise InputError(f'"{use[:200]}" is neither a file nor a name in the bank. {mend}')


def _neighbours(path: Path) -> list[Path]:
    try:
        return sorted(path.parent.glob("*.toml"))
    except (OSError, ValueError):
        return []


def _plain(written: Any) -> Any:
    """TOML's values as JSON's. A decimal becomes a float only if that spells it exactly."""
    if isinstance(written, Mapping):
        return {str(key): _plain(value) for key, value in written.items()}
    if isinstance(written, list | tuple):
        return [_plain(item) for item in written]
    if isinstance(written, Decimal) and written.is_finite():
        return float(written) if Decimal(repr(float(written))) == written else str(written)
    return written if isinstance(written, str | int | float) else str(written)
