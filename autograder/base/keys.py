"""Checked reading of one TOML table. The same key lists make the JSON Schemas."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from autograder.base.errors import InputError, at, unknown

Schema = Mapping[str, Any]

TEXT: Schema = {"type": "string"}
FLAG: Schema = {"type": "boolean"}
VALUE: Schema = {"type": ["number", "string"]}
NAME: Schema = {"type": ["string", "integer"]}
NAMES: Schema = {"type": "array", "items": NAME}


@dataclass(frozen=True)
class Key:
    """What a key means, the JSON Schema of its value, and words that people try in its place."""

    meaning: str
    schema: Schema
    mistaken_for: str = ""


Keys = Mapping[str, Key]


def table_schema(keys: Keys) -> Schema:
    """The JSON Schema of a table that has these keys and no others."""
    properties = {name: {"description": key.meaning, **key.schema} for name, key in keys.items()}
    return {"type": "object", "properties": properties, "additionalProperties": False}


def is_table(value: object) -> bool:
    # Asking whether something is a Mapping is slow, so the usual kinds are ruled out first.
    return type(value) not in (list, tuple, str) and isinstance(value, (dict, Mapping))


def as_table(value: object) -> Mapping[str, Any]:
    if type(value) is not dict and not isinstance(value, Mapping):
        raise InputError(f"{shown(value)} is not a table. Write it as {{ key = value }}.")
    return value


def as_list(value: object) -> list[Any]:
    if not isinstance(value, (list, tuple)):
        raise InputError(f"{shown(value)} is not a list. Put it in square brackets.")
    return list(value)


def as_text(value: object) -> str:
    """Text, or a number that stands for a name such as joint 7."""
    if type(value) is str:
        return value.strip()
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise InputError(f"{shown(value)} is not text. Put it in quotes.")
    return str(value).strip()


def as_choice(value: object, what: str, options: Iterable[str]) -> str:
    """One of the options, in any letter case."""
    text, known = as_text(value), list(options)
    if text in known:
        return text
    folded = _folded(text)
    for option in known:
        if _folded(option) == folded:
            return option
    raise unknown(what, text, known)


def shown(value: object) -> str:
    """A value roughly as its file spells it, for a message."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(shown(item) for item in value[:6])}]"
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = …' for key in list(value)[:6])} }}"
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value[:60]}"' if isinstance(value, str) else str(value)[:60]


def _folded(text: str) -> str:
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text)
    return plain.strip().casefold().replace("_", "-").replace(" ", "-")


def _key_meant(written: object, keys: Keys) -> str:
    for name, key in keys.items():
        if _folded(str(written)) in key.mistaken_for.split():
            raise InputError(f'unknown key "{written}". Did you mean "{name}"?')
    return as_choice(written, "key", keys)


class Entries:
    """A table whose keys are all known. Letter case, and - against _, do not matter."""

    def __init__(self, table: object, keys: Keys) -> None:
        self.values: dict[str, Any] = {}
        self._keys = keys
        for written, value in as_table(table).items():
            key = written if written in keys else _key_meant(written, keys)
            if key in self.values:
                raise InputError(f'"{key}" is given twice. Keep one.')
            self.values[key] = value

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def get(self, key: str, default: Any = None) -> Any:
        return self.values.get(key, default)

    def need(self, key: str) -> Any:
        if key not in self.values:
            meaning = self._keys[key].meaning
            raise InputError(f'"{key}" is missing. Add it: {meaning[0].lower()}{meaning[1:]}')
        return self.values[key]

    def text(self, key: str, default: str = "") -> str:
        value = self.values.get(key, default)
        if type(value) is str:
            return value.strip()
        with at(key):
            return as_text(value)

    def choice(self, key: str, options: Iterable[str], default: str = "") -> str:
        return as_choice(self.values[key], key, options) if key in self.values else default

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.values.get(key, default)
        word = str(value).strip().lower()
        if word not in ("true", "false", "yes", "no"):
            raise InputError(f"{key}: {shown(value)} is neither true nor false. Write one of them.")
        return word in ("true", "yes")

    def table(self, key: str) -> Mapping[str, Any]:
        value = self.values.get(key, {})
        if type(value) is dict:
            return value
        with at(f"[{key}]"):
            return as_table(value)

    def names(self, key: str) -> tuple[str, ...]:
        """A list of names; one name alone may go without brackets."""
        if key not in self.values:
            return ()
        value = self.values[key]
        with at(key):
            return tuple(map(as_text, value if isinstance(value, (list, tuple)) else [value]))
