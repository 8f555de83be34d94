"""The bank as it was released in 6348f9b. To print the digests with that release installed:

python tests/support/released.py
"""

import hashlib
import json
from pathlib import Path

from autograder.problems.variants import catalogue
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source

KEPT = Path(__file__).parent.parent / "data" / "released-bank.json"


def released_digests():
    return json.loads(KEPT.read_text(encoding="utf-8"))


def digest(name):
    """Of the entry's tables, and of two students' field ids and keys, in both unit systems."""
    seen = []
    for units in ("SI", "US"):
        source = load_source({"use": name, "units": units}, Path())
        tables = "\n".join(recipe.text for recipe in source.recipes)
        seen.append(hashlib.sha256(tables.encode()).hexdigest())
        for student in ("ann", "ben"):
            fields = draw(source, "released", student, 1).solved.fields
            seen += (f"{id} {field.value}" for id, field in fields.items())
    return hashlib.sha256("\n".join(seen).encode()).hexdigest()[:16]


if __name__ == "__main__":
    print(json.dumps({name: digest(name) for name in catalogue.paths()}, indent=2))
