"""The unit and the direction that stand beside a number: "kN (C)", "mm downward", "←"."""

import re
from functools import lru_cache
from typing import NamedTuple

from autograder.quantities.typed.reading import Sense
from autograder.quantities.units import Unit, find_unit

_WAY = r"(?:to(?:wards?)? (?:the )?)?{}(?:wards?)?"
_WORDS: dict[Sense, str] = {
    "tension": r"(?:in )?(?:tension|tensile|tens|traction|tie|t)",
    "compression": r"(?:in )?(?:compress(?:ion|ive|ed)|compr?|strut|c)",
    "up": _WAY.format("up") + "|↑",
    "down": _WAY.format("down") + "|↓",
    "left": _WAY.format("left") + "|←",
    "right": _WAY.format("right") + "|→",
    "anticlockwise": r"(?:anti|counter)[- ]?clockwise|ccw|acw|↺",
    "clockwise": r"clockwise|cw|↻",
    "longer": r"(?:too )?long(?:er)?|lengthen(?:ed|ing|s)?|elongation|extension",
    "shorter": r"(?:too )?short(?:er)?|shorten(?:ed|ing|s)?|contraction",
    "apart": r"(?:further |farther )?apart|away from each other",
    "together": r"(?:closer )?together|closer|towards? each other",
}
_ANY = "|".join(f"(?P<{sense}>{words})" for sense, words in _WORDS.items())
_GAP = " ,;:()."
_FIRST = re.compile(rf"\(?(?:acting )?(?:{_ANY})(?![^\W\d])\.?\)?", re.IGNORECASE)
_LAST = re.compile(rf"(?:acting )?(?:{_ANY})$", re.IGNORECASE)
_KILO = re.compile(r"\bk\b", re.IGNORECASE)
LONGEST_TAIL = 48


class Tail(NamedTuple):
    """`kilo` says that the unit was written with a lone k, and has been read as kips."""

    unit: Unit | None = None
    senses: frozenset[Sense] = frozenset()
    kilo: bool = False


def leading_sense(text: str) -> tuple[Sense, str]:
    """The direction that the text opens with, if any, and the rest."""
    found = _FIRST.match(text)
    return (_sense(found), text[found.end() :].lstrip(" ,:")) if found else ("", text)


@lru_cache(maxsize=4096)
def read_tail(text: str) -> Tail | None:
    """At most one unit, with directions on either side of it; None if anything else is there."""
    if text.count("(") != text.count(")") or not (rest := text.strip(_GAP)):
        return None
    senses: set[Sense] = set()
    rest = rest.removeprefix("- ")
    while not (unit := _unit(rest)) and rest:
        if last := _LAST.search(rest):
            senses.add(_sense(last))
            rest = rest[: last.start()].rstrip(_GAP + "-")
        elif first := _FIRST.match(rest):
            senses.add(_sense(first))
            rest = rest[first.end() :].lstrip(_GAP)
        else:
            return None
        if last and rest[-1:].isalpha() and text[text.index(rest) + len(rest)].isalpha():
            # Only a unit may run straight into a direction, as in kNC: "cut" is not C, U, T.
            return Tail(unit, frozenset(senses), _lone_k(rest)) if (unit := _unit(rest)) else None
    return Tail(unit, frozenset(senses), _lone_k(rest))


def _sense(found: re.Match[str]) -> Sense:
    return next(sense for sense in _WORDS if found[sense])


def _joined(text: str) -> str:
    return re.sub(r"\b(k(?= n\b)|kilo|milli)[- ]", r"\1", text, flags=re.IGNORECASE)


def _lone_k(text: str) -> bool:
    return bool(_KILO.search(_joined(text)))


def _unit(text: str) -> Unit | None:
    """A unit that an answer could be in. None is a temperature, so C, F and K are not degrees."""
    unit = find_unit(_KILO.sub("kip", _joined(text)).replace("''", '"'))
    if unit is None or text[0].isdigit():
        return None
    force, length, temperature, _ = unit.dimension
    return unit if abs(force) <= 1 and abs(length) <= 2 and not temperature else None
