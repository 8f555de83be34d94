"""Small turns of phrase that the pages share."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

from autograder.course.record.changes import ScoreChange
from autograder.documents.compose.labels import points_text


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or f'{noun}s'}"


def sentence(message: str) -> str:
    """With a capital, unless it starts with a name whose letter case matters, such as s1001."""
    return (
        message[0].upper() + message[1:] if re.match(r"[a-z]+[ ,]|[a-z]{4,}$", message) else message
    )


def change_text(what: str) -> str:
    """A change to one answer starts with its id, as "2:force:BD, score set to 50%" does."""
    found = re.fullmatch(r"(\d+):(\S+), (.*)", what, re.DOTALL)
    return f"problem {found[1]}, {found[2].replace(':', ' ')}: {found[3]}" if found else what


def when(moment: datetime | None) -> str:
    return f"{moment.day} {moment:%b %Y, %H:%M %Z}".strip() if moment else ""


def moved_text(moved: Sequence[ScoreChange], names: Mapping[str, str]) -> str:
    if len(moved) != 1:
        return f"{len(moved):,} scores moved." if moved else "No score moved."
    id, before, after = moved[0]
    return f"The score of {names[id]} went from {points_text(before)} to {points_text(after)}."
