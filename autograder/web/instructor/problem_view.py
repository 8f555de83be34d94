"""How the pages show a problem: its picture, its statement and solution, and what forms need."""

import re
import sys
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from autograder.asks.ask import Ask
from autograder.asks.registry import ASKS
from autograder.asks.table import shared_keys
from autograder.base.keys import Keys, table_schema
from autograder.documents.figures.draw import draw
from autograder.documents.figures.painters.svg import svg
from autograder.documents.html import Host, fragment
from autograder.documents.model import Block
from autograder.mechanics.truss import Truss
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.source import SOURCE_KEYS, Source, load_source, one_variant
from autograder.web.instructor.state import workspace
from autograder.web.instructor.toml_files import Tables, exact
from autograder.web.instructor.words import sentence
from autograder.wording import STANDARD, Wording
from autograder.working.views import Setup

_HOST = Host(lambda drawing: Markup(svg(drawing)), lambda _: Markup("________"))
_MARKING_KEYS = ("weight", "tolerance", "near")
_RARER_KEYS = ("id", "cause", "method", "working")
_NOTED_LINE = re.compile(r"(?m)^(\w+) *=[^#\n]*# *(.+)$")


def source_of(entry: Tables, folder: Path) -> Source:
    """One [[problem]] table, checked. Its paths start at `folder`."""
    workspace().check_paths(entry, folder)
    return load_source(exact({key: entry[key] for key in entry if key in SOURCE_KEYS}), folder)


def checked(source: Source) -> Source:
    """A file may read well, and yet give no truss that stands. Drawing one finds that out."""
    for recipe in source.recipes:
        thumbnail(recipe)
    return source


@lru_cache(maxsize=256)
def thumbnail(recipe: Recipe) -> str:
    return figure(one_variant(recipe).truss, 320, 200)


def figure(truss: Truss, width: float, height: float) -> str:
    """An SVG element, at most this many points in size."""
    return svg(draw(Setup(truss), width, height))


def typeset(blocks: Iterable[Block], wording: Wording = STANDARD) -> Markup:
    return Markup(fragment(blocks, _HOST, wording))


def range_notes(text: str) -> dict[str, str]:
    """What each name stands for, from the comment on its line of the file."""
    return {name: note.strip() for name, note in reversed(_NOTED_LINE.findall(text))}


def schemas(keys: Keys) -> Mapping[str, Any]:
    return dict(table_schema(keys)["properties"])


def ask_kinds() -> list[dict[str, Any]]:
    """Each kind of question, for its form. The `main` keys are shown, and the rest folded away."""
    return [
        {
            "find": find,
            "label": ask_name(find),
            "about": _about(kind),
            "keys": schemas({**kind.keys, **shared_keys(*_MARKING_KEYS)}),
            "main": [key for key in kind.keys if key not in _RARER_KEYS],
        }
        for find, kind in ASKS.items()
    ]


def ask_name(find: object) -> str:
    return str(find).capitalize()


def _about(kind: type[Ask]) -> str:
    """Each kind's module starts with a line such as: find = "rotation": how far a member turns."""
    first_line = (sys.modules[kind.__module__].__doc__ or "").partition("\n")[0]
    return sentence(first_line.partition('": ')[2])
