"""Write docs/schemas/ from the keys that the readers use: python docs/make_schemas.py"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from autograder.asks.registry import ASK_KEYS
from autograder.base.keys import Keys, table_schema
from autograder.course.assignment import ASSIGNMENT_KEYS
from autograder.grading.rules import EACH_MISTAKE, mistake_credits
from autograder.problems.file_keys import ONE_ASK
from autograder.problems.variants.recipes.keys import FILE_KEYS

_DRAWN = {"type": "string", "pattern": r"\{.+\}", "description": "A name from [random] or [shape]."}


def schemas() -> dict[str, str]:
    """The text of each schema, by file name."""
    return {
        "truss.schema.json": _text("Truss file", FILE_KEYS, "units"),
        "assignment.schema.json": _text("Assignment", ASSIGNMENT_KEYS, "problem"),
    }


def _text(title: str, keys: Keys, required: str) -> str:
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": title}
    body = table_schema(keys)
    tables = {name: _with_draws(schema, 1) for name, schema in body["properties"].items()}
    whole = {**head, **body, "required": [required], "properties": tables}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


def _with_draws(schema: Any, depth: int) -> Any:
    """Below the top level, a word or a list of names may be "{drawn}" instead."""
    if isinstance(schema, list):
        return [_with_draws(item, depth) for item in schema]
    if not isinstance(schema, Mapping):
        return schema
    if schema is ONE_ASK:
        schema = table_schema(ASK_KEYS)
    if schema is EACH_MISTAKE:
        schema = mistake_credits()
    own = {key: _with_draws(value, depth + 1) for key, value in schema.items()}
    if depth > 1 and ("enum" in own or own.get("type") == "array"):
        described = {"description": own.pop("description")} if "description" in own else {}
        return described | {"anyOf": [own, _DRAWN]}
    return own


if __name__ == "__main__":
    folder = Path(__file__).parent / "schemas"
    folder.mkdir(exist_ok=True)
    for name, text in schemas().items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
