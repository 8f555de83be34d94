"""A unit that a table states for an answer: in a heading, a question's title or a column."""

import re
from collections.abc import Iterator
from functools import lru_cache

from autograder.quantities.typed.read import Ambiguous, Reading, read_answer
from autograder.quantities.units import Unit, find_unit

# As in "sag (mm)", "sag [mm]", "sag, in mm" and "sag / mm".
_SET_APART = re.compile(
    r"[\[({](?:in |units?: ?)?([^\[\](){}]{1,20})[\])}]"
    r"|(?:\bin|/|,(?! in )) ([^\s,;:?()\[\]]{1,20})",
    re.IGNORECASE,
)
_SCALED = re.compile(r"[\[(]\s*[×x*]?\s*(?:10\s*[\^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|1e-?\d)", re.IGNORECASE)
_LONGEST_TITLE = 2_000


def with_stated_unit(
    text: str, field_id: str, asked: str, titles: tuple[str, ...], beside: str
) -> tuple[str, tuple[str, ...]]:
    """The answer with the table's unit, if it needs that, and any units that cannot be applied.

    `beside` is the cell in a column of units. A unit that the student typed comes first.
    """
    stated = _stated(field_id, asked, titles, beside)
    if not stated:
        return text, ()
    readings = _readings(text)
    if readings and all(reading.unit for reading in readings):
        return text, ()
    if readings and len(stated) == 1 and _readings(f"{text} {stated[0]}"):
        return f"{text} {stated[0]}", ()
    return text, stated


def _readings(text: str) -> tuple[Reading, ...]:
    read = read_answer(text)
    if isinstance(read, Ambiguous):
        return read.readings
    return (read,) if isinstance(read, Reading) else ()


@lru_cache(maxsize=4096)
def _stated(field_id: str, asked: str, titles: tuple[str, ...], beside: str) -> tuple[str, ...]:
    """The units that the table states, unless it states only the one that was asked for."""
    wanted = find_unit(asked)
    if beside and beside != "-":
        same = beside == asked or (wanted is not None and find_unit(beside) == wanted)
        return () if same else (beside,)
    titles = tuple(title[:_LONGEST_TITLE] for title in titles)
    if scaled := [title[:100] for title in titles if _SCALED.search(title)]:
        return (scaled[0],)
    units = {
        unit: None
        for title in titles
        for unit in _units_in(title, field_id)
        if wanted and unit.dimension == wanted.dimension
    }
    return tuple(unit.name for unit in units) if units.keys() - {wanted} else ()


def _units_in(title: str, field_id: str) -> Iterator[Unit]:
    """Units in a heading. In "force in MN" and "sag (M)" the letters name a member or joint."""
    for found in _SET_APART.finditer(title):
        word = (found[1] or found[2]).strip()
        named = word in field_id.split(":") or word == "M"
        if not named and (unit := find_unit(word)):
            yield unit
