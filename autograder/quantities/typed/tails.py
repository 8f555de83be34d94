"""The unit and the direction that stand beside a number: "kN (C)", "mm downward", "←"."""

import re
from functools import lru_cache
from typing import NamedTuple

from autograder.quantities.typed.reading import Sense, UnreadableError
from autograder.quantities.units import Unit, find_unit

_WAY = r"(?:vertically |horizontally )?(?:to(?:wards?)? (?:the )?)?(?:{})(?:wards?)?"
# Any ending is taken, which covers misspellings and the Romance languages.
_AXIAL = r"(?:so )?(?:in |of )?(?:{})(?: force| member)?"
_WORDS: dict[Sense, str] = {
    "tension": _AXIAL.format(r"tensi[^\W\d]{1,3}|tens|traction|tracción|zug|tie|t"),
    "compression": _AXIAL.format(r"compres[^\W\d]{0,5}|compr?|druck|strut|c"),
    "up": _WAY.format("up|north") + "|↑",
    "down": _WAY.format("down|south") + "|↓",
    "left": _WAY.format("left|west") + "|←",
    "right": _WAY.format("right|east") + "|→",
    "anticlockwise": r"(?:anti|counter)[- ]?clockwise|ccw|acw|↺",
    "clockwise": r"clockwise|cw|↻",
    "longer": r"(?:too )?long(?:er)?|lengthen(?:ed|ing|s)?|elongation|extension",
    "shorter": r"(?:too )?short(?:er)?|shorten(?:ed|ing|s)?|contraction",
    "apart": r"(?:further |farther )?apart|away from each other",
    "together": r"(?:closer )?together|closer|towards? each other",
    "warmer": "warmer|hotter",
    "cooler": "cooler|colder",
}
_ANY = "|".join(f"(?P<{sense}>{words})" for sense, words in _WORDS.items())
_GAP = " ,;:()."
# These two are slow to compile, so that is left until an answer is read.
_FIRST = rf"(?i)\(?(?:acting )?(?:{_ANY})(?![^\W\d])\.?\)?(?: by\b)?"
_LAST = rf"(?i)(?:acting )?(?:{_ANY})$"
_KILO = re.compile(r"\bk\b", re.IGNORECASE)
LONGEST_TAIL = 48
_MOST_MARKS = 4  # Digits and signs in a unit, as in kN*m^-1.


class Tail(NamedTuple):
    """`kilo` says that the unit was written with a lone k, and has been read as kips."""

    unit: Unit | None = None
    senses: frozenset[Sense] = frozenset()
    kilo: bool = False


def leading_sense(text: str) -> tuple[Sense, str]:
    """The direction that the text opens with, if any, and the rest."""
    found = re.match(_FIRST, text)
    return (_sense(found), text[found.end() :].lstrip(" ,:")) if found else ("", text)


@lru_cache(maxsize=4096)
def read_tail(text: str) -> Tail | None:
    """At most one unit, with directions on either side of it; None if anything else is there."""
    if text.count("(") != text.count(")") or not (rest := text.strip(_GAP).removeprefix("- ")):
        return None
    if len(re.findall(r"[\d/*^°'\"]", rest)) > _MOST_MARKS:
        return None
    senses: list[Sense] = []
    while rest and not _unit(rest):
        found = re.search(_LAST, rest) or re.match(_FIRST, rest)
        if not found or len(senses) == 2:
            return None
        senses.append(_sense(found))
        before, after = rest[: found.start()], rest[found.end() :]
        # Only a unit may run straight into a direction, as in kNC: "cut" is not C, U, T.
        if before[-1:].isalpha() and found[0][0].isalpha() and not _unit(before):
            return None
        rest = (before + after).strip(_GAP + "-")
    return Tail(_unit(rest), frozenset(senses), bool(_KILO.search(_joined(rest))))


def one_sense(senses: set[Sense]) -> Sense:
    said = sorted(senses - {""})
    if len(said) > 1:
        raise UnreadableError("two-directions", first=said[0], second=said[1])
    return said[0] if said else ""


def _sense(found: re.Match[str]) -> Sense:
    return next(sense for sense in _WORDS if found[sense])


def _joined(text: str) -> str:
    """With "k N" closed up and "lbft" opened out, which would otherwise be lbf in tension."""
    text = re.sub(r"(?<=lb)(?=ft|in)|(?<=kip)(?=ft|in)|(?<=ft|in)(?=lb|kip)", " ", text)
    return re.sub(r"\b(k(?= n\b)|kilo|milli)[- ]", r"\1", text, flags=re.IGNORECASE)


def _unit(text: str) -> Unit | None:
    """A unit that an answer could be in. None is a temperature, so C, F and K are not degrees."""
    unit = find_unit(_KILO.sub("kip", _joined(text)).replace("''", '"'))
    if unit is None or text[0].isdigit():
        return None
    force, length, temperature, *_ = unit.dimension
    lengths = abs(length) <= 2 or (length == 4 and not force)  # The latter is a second moment.
    return unit if abs(force) <= 1 and lengths and not temperature else None
