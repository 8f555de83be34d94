"""Short digests that tell whether something must be worked out again."""

import hashlib
import json
from functools import cache
from pathlib import Path

from autograder.base.resources import TEMPLATES


def digest(*parts: object) -> str:
    text = json.dumps(parts, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@cache
def program() -> str:
    """Changes with any upgrade, even one that keeps its version number."""
    files = [*Path(__file__).parent.parent.rglob("*.py"), *TEMPLATES.rglob("*.*")]
    return digest(sorted(hashlib.sha256(file.read_bytes()).hexdigest() for file in files))
