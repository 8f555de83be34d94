"""Sentences. Code picks a phrase and its values; the words are jinja2 lines in templates/.

The phrase "working.joint" is the key `joint` in templates/working.toml. An instructor's own
folder may hold files of the same names, with only the keys to change.
"""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from autograder.base.errors import InputError, at, listed, unknown
from autograder.base.keys import as_text
from autograder.base.phrase import Phrase as Phrase
from autograder.base.phrase import phrase as phrase
from autograder.base.resources import TEMPLATES
from autograder.base.text import read_toml
from autograder.quantities.formula import Formula
from autograder.quantities.plain import plain

if TYPE_CHECKING:
    from jinja2 import Environment, Template

# A sentence: text with typeset maths in it.
Inline = tuple[str | Formula, ...]

# Maths crosses jinja2 as a numbered marker made of non-characters, which no user's text keeps.
_MARKER = re.compile("\ufdd0(\\d+)\ufdd1")
_BLANK = re.compile(r"\{\{ ([a-z_]+)( \| listed)? \}\}")
_NO_MARKERS = {0xFDD0: None, 0xFDD1: None}
# These say "not right" at more length. Someone who has reworded only that, perhaps into another
# language, expects to see their own line.
_WRONG = "marks.wrong"
_FULLER = ("marks.after-forces", "marks.unasked", "marks.incompatible", "marks.reaction")


@dataclass(frozen=True)
class Wording:
    """The shipped lines, with an instructor's `changes` (phrase key to line) laid over them."""

    changes: Mapping[str, str] = field(default_factory=dict)

    def inline(self, said: Phrase) -> Inline:
        formulas: list[Formula] = []
        text = self._rendered(said, formulas)
        if not formulas:
            return (text,) if text else ()
        parts = _MARKER.split(text)
        return tuple([formulas[int(p)] if i % 2 else p for i, p in enumerate(parts) if p])

    def text(self, said: Phrase) -> str:
        return "".join([p if isinstance(p, str) else plain(p) for p in self.inline(said)])

    def _rendered(self, said: Phrase, formulas: list[Formula]) -> str:
        if _WRONG in self.changes and said.key in _FULLER and said.key not in self.changes:
            said = phrase(_WRONG)
        if not said.values and said.key not in self.changes:
            return _bare(said.key)
        values = {name: self._passed(value, formulas) for name, value in said.values.items()}
        if said.key not in self.changes:
            return _filled(_line(said.key), values).strip()
        try:
            return _compiled(self.changes[said.key]).render(values).strip()
        except Exception as error:  # An instructor's line can fail in any way that jinja2 can.
            raise InputError(
                f'your wording for "{said.key}" cannot be used: {error}. '
                f"It may use {listed(values) or 'no values'}."
            ) from None

    def _passed(self, value: Any, formulas: list[Formula]) -> Any:
        if isinstance(value, str):
            return value if value.isascii() else value.translate(_NO_MARKERS)
        if isinstance(value, Phrase):
            return self._rendered(value, formulas)
        if isinstance(value, (list, tuple)):
            return [self._passed(item, formulas) for item in value]
        if isinstance(value, Formula):
            formulas.append(value)
            return f"\ufdd0{len(formulas) - 1}\ufdd1"
        return value


STANDARD = Wording()


def read_wording(folder: Path) -> Wording:
    """An instructor's own lines, checked against the shipped ones."""
    files = sorted(folder.glob("*.toml"))
    if not files:
        raise InputError(f"{folder}: there is no wording file here. Copy one from {TEMPLATES}.")
    groups = [path.stem for path in TEMPLATES.glob("*.toml")]
    changes: dict[str, str] = {}
    for path in files:
        lines = read_toml(path)
        with at(path):
            if path.stem not in groups:
                raise unknown("wording file", path.stem, groups)
            changes |= {f"{path.stem}.{n}": _checked(path.stem, n, lines[n]) for n in lines}
    return Wording(changes)


def _checked(group: str, name: str, line: object) -> str:
    from jinja2 import TemplateSyntaxError

    if name not in _shipped(group):
        raise unknown("phrase", name, _shipped(group))
    with at(name):
        try:
            _compiled(as_text(line))
        except TemplateSyntaxError as error:
            raise InputError(f"{error.message} Check its {{{{ }}}} and {{% %}}.") from None
        return as_text(line)


@cache
def _shipped(group: str) -> Mapping[str, str]:
    return tomllib.loads((TEMPLATES / f"{group}.toml").read_text(encoding="utf-8"))


@cache
def _line(key: str) -> str:
    group, _, name = key.partition(".")
    return _shipped(group)[name]


@cache
def _bare(key: str) -> str:
    """A shipped line that takes no values."""
    return _filled(_line(key), {}).strip()


def _filled(line: str, values: Mapping[str, Any]) -> str:
    """Most lines have only blanks to fill, and jinja2 takes a millisecond to compile each."""
    if parts := _between_blanks(line):
        text = ""
        for words, name, write in parts:
            text += words + write(values[name]) if name else words
        return text
    frozen = {}
    for name, value in values.items():
        if not _is_simple(value):
            return _compiled(line).render(values)
        frozen[name] = tuple(value) if isinstance(value, list) else value
    return _remembered(line, **frozen)


@cache
def _between_blanks(line: str) -> tuple[tuple[str, str, Callable[[Any], str]], ...]:
    """Each stretch of words, the blank after it, and how to fill that. Empty if it needs jinja2."""
    parts: list[Any] = [*_BLANK.split(line), "", None]
    if any("{" in words for words in parts[::3]):
        return ()
    stretches = zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    return tuple((words, name, _listed if is_list else str) for words, name, is_list in stretches)


def _is_simple(value: object) -> bool:
    """Whether it prints just as any equal value of its type does. Floats don't: 0.0 is −0.0."""
    if isinstance(value, list):
        return set(map(type, value)) <= {str}
    return value is None or isinstance(value, (str, int))


@lru_cache(maxsize=2048, typed=True)
def _remembered(line: str, /, **values: Any) -> str:
    """Most sentences are the same for a whole class."""
    thawed = {name: list(v) if isinstance(v, tuple) else v for name, v in values.items()}
    return _compiled(line).render(thawed)


def _listed(items: Iterable[object], last: str = "and") -> str:
    return listed(map(str, items), last, 10**6)


@cache
def _environment() -> "Environment":
    from jinja2 import StrictUndefined
    from jinja2.sandbox import ImmutableSandboxedEnvironment

    environment = ImmutableSandboxedEnvironment(undefined=StrictUndefined, optimized=False)
    environment.globals.clear()  # Each rendering would copy them.
    environment.filters["listed"] = _listed
    return environment


@lru_cache(maxsize=2048)
def _compiled(line: str) -> "Template":
    return _environment().from_string(line)
