"""What the bank holds."""

from dataclasses import dataclass
from pathlib import Path

from autograder.base.keys import Entries
from autograder.base.resources import BANK
from autograder.base.text import read_toml
from autograder.problems.variants.keys import DIFFICULTIES, FILE_KEYS


@dataclass(frozen=True)
class Entry:
    """`path` is the file to copy, for an instructor who wants to edit it."""

    name: str
    title: str
    topics: tuple[str, ...]
    difficulty: str
    path: Path


def paths() -> dict[str, Path]:
    """Each entry's file, by the entry's name."""
    return dict(sorted((path.stem, path) for path in BANK.glob("*.toml")))


def entries() -> tuple[Entry, ...]:
    """The easiest first, then by name."""
    found = []
    for name, path in paths().items():
        file = Entries(read_toml(path), FILE_KEYS)
        difficulty = file.choice("difficulty", DIFFICULTIES, "medium")
        found.append(Entry(name, file.text("title"), file.names("topics"), difficulty, path))
    return tuple(sorted(found, key=lambda entry: DIFFICULTIES.index(entry.difficulty)))
