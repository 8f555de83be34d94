"""Putting drawn values and names into a file's tables. It is plain substitution: nothing is run."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from autograder.base.errors import InputError, listed, unknown
from autograder.problems.variants.recipes.choices import PLACEHOLDER
from autograder.quantities import display
from autograder.quantities.formula import WithUnit
from autograder.quantities.plain import plain
from autograder.quantities.units import Measure

_NAMING_KEYS = (
    "ends",
    "joint",
    "joints",
    "member",
    "members",
    "redundants",
    "rigid",
    "from",
    "deck",
)
_LITERAL_KEYS = ("find", "id", "holds", "only")
_WORDED_KEYS = (*_NAMING_KEYS, *_LITERAL_KEYS, "tolerance", "near")
# Only the proportions of these count, so a drawn length may stand in them as a bare number.
_UNITLESS_KEYS = ("direction", "normal", "law")


@dataclass(frozen=True)
class Scope:
    """What a draw gave each name: a Measure, a word, or a list.

    `groups` come from the [shape], and are used only in braces. `parts` are the joints and members:
    a bare name that is one of these is left alone.
    """

    drawn: Mapping[str, Any]
    groups: Mapping[str, list[str]]
    parts: Collection[str]

    def prose(self, text: str) -> str:
        """Braces that hold no known name are the author's own, and stay."""
        known = {**self.groups, **self.drawn}
        return PLACEHOLDER.sub(lambda m: _said(known[m[1]]) if m[1] in known else m[0], text)

    def filled(self, written: Any, key: str = "") -> Any:
        """`key` is the one that this value stands under."""
        if isinstance(written, str):
            return self._text(written, key)
        if isinstance(written, list):
            return self.spliced(written, key)
        if isinstance(written, Mapping):
            inner = key if key in _UNITLESS_KEYS else ""
            return {k: self.filled(v, inner or k) for k, v in written.items()}
        return written

    def spliced(self, items: Iterable[Any], key: str) -> list[Any]:
        """A name that stands for a list puts all of that list in its place."""
        found = []
        for item in items:
            value = self.filled(item, key)
            found += value if isinstance(item, str) and isinstance(value, list) else [value]
        return found

    def names(self, key: str) -> list[str]:
        """The joints or members that a table's key stands for."""
        return [str(name) for name in self.spliced([key], "members")]

    def _text(self, text: str, key: str) -> Any:
        if whole := PLACEHOLDER.fullmatch(text):
            return self._whole(whole[1], key)
        if "{" in text:
            return PLACEHOLDER.sub(lambda m: self._inside(m[1], key), text)
        if text.startswith("-") and isinstance(self.drawn.get(text[1:]), Measure):
            return f"-{self._whole(text[1:], key)}"
        if text not in self.drawn or key in _LITERAL_KEYS:
            return text
        if key not in _NAMING_KEYS:
            return self._whole(text, key)
        # Member AB may have a drawn length called AB, and joint A a drawn area called A.
        value = self.drawn[text]
        named = not isinstance(value, Measure) or _said(value) in self.parts
        return self._whole(text, key) if named and text not in self.parts else text

    def _whole(self, name: str, key: str) -> Any:
        value = self._value(name)
        if not isinstance(value, Measure):
            return value
        if key in _WORDED_KEYS:
            return _said(value)
        # With its unit written out, a force given as an area is caught by the reader.
        return (
            f"({value.amount}) {value.unit}" if value.unit and key not in _UNITLESS_KEYS else name
        )

    def _inside(self, name: str, key: str) -> str:
        value = self._value(name)
        if isinstance(value, list) and len(value) != 1:
            raise InputError(f"{{{name}}} stands for {_said(value)}. Write it on its own.")
        worded = key in _WORDED_KEYS
        return f"({name})" if isinstance(value, Measure) and not worded else _said(value)

    def _value(self, name: str) -> Any:
        if name in self.drawn:
            return self.drawn[name]
        if name in self.groups:
            group = self.groups[name]
            return group[0] if len(group) == 1 else group
        raise unknown("name in braces", name, [*self.drawn, *self.groups])


def _said(value: Any) -> str:
    if isinstance(value, Measure):
        return plain(WithUnit(display.stated(value.amount), value.unit.name if value.unit else ""))
    return listed(map(str, value)) if isinstance(value, list) else str(value)
