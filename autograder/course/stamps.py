"""Short digests that tell whether something must be worked out again."""

import hashlib
import json
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from autograder.base.resources import TEMPLATES


def digest(*parts: object) -> str:
    text = json.dumps(parts, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@cache
def program() -> str:
    """Changes with any upgrade, even one that keeps its version number."""
    files = [*_files(Path(__file__).parent.parent, ".py"), *_files(TEMPLATES, "")]
    return digest(sorted(map(_checksum, files)))


def _files(folder: Path, ending: str) -> Iterator[str]:
    """As plain strings: with `Path`, listing and opening 600 files takes twice as long."""
    for inside, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name != "__pycache__"]
        yield from (f"{inside}/{name}" for name in names if name.endswith(ending))


def _checksum(name: str) -> str:
    with open(name, "rb", buffering=0) as file:  # noqa: PTH123
        return hashlib.sha256(file.read()).hexdigest()
