"""What an assignment says besides its problems. All of it may change after issue."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from autograder.base.errors import InputError
from autograder.base.keys import shown
from autograder.course.due import Due
from autograder.grading.rules import Rules, read_rules
from autograder.quantities.tolerance import Tolerance
from autograder.wording import Wording

Paper = Literal["A4", "Letter"]
Table = Mapping[str, Any]

_WORDS = {
    "title": "the title",
    "course": "the course",
    "due": "the due date",
    "paper": "the paper size",
    "wording": "the wording",
    "points": "the points",
    "other_rules": "the marking rules",
    "own_marking": "the marking rules",
}


@dataclass(frozen=True)
class Settings:
    """Marking tables are kept as written, so that the record owes nothing to any class's shape.

    `points` and `own_marking` have an item for each problem. `tolerance` is one given on the
    command line, and is laid over `marking`.
    """

    title: str
    points: tuple[Fraction, ...]
    own_marking: tuple[Table, ...]
    marking: Table = field(default_factory=dict)
    tolerance: str = ""
    course: str = ""
    due: Due = field(default_factory=Due)
    paper: Paper = "A4"
    wording: Wording = field(default_factory=Wording)

    @cached_property
    def shared_rules(self) -> Rules:
        written = read_rules(self.marking)
        return read_rules({"tolerance": self.tolerance}, written) if self.tolerance else written

    @cached_property
    def rules(self) -> tuple[Rules, ...]:
        return tuple(read_rules(table, self.shared_rules) for table in self.own_marking)

    @property
    def written_tolerance(self) -> Tolerance:
        return read_rules(self.marking).tolerance

    @property
    def other_rules(self) -> Table:
        return {key: rule for key, rule in self.marking.items() if key.casefold() != "tolerance"}

    @property
    def out_of(self) -> Fraction:
        return sum(self.points, Fraction(0))

    @property
    def doubts(self) -> tuple[str, ...]:
        if self.due.deadline or not any(rules.late_penalty for rules in self.rules):
            return ()
        return (
            "there is a late_penalty, but `due` is no date that a time can be compared with, so "
            "only work that the LMS calls late will lose marks. Write due = 2027-03-02 17:00:00.",
        )

    def stored(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "points": [str(points) for points in self.points],
            "own_marking": list(self.own_marking),
            "marking": self.marking,
            "tolerance": self.tolerance,
            "course": self.course,
            "due": self.due.written,
            "paper": self.paper,
            "wording": self.wording.changes,
        }


def restore_settings(stored: Table) -> Settings:
    own = {
        "points": tuple(map(Fraction, stored["points"])),
        "own_marking": tuple(stored["own_marking"]),
        "due": Due(stored["due"]),
        "wording": Wording(stored["wording"]),
    }
    return Settings(**{**stored, **own})


def differences(old: Settings, new: Settings) -> list[str]:
    """What differs, in words."""
    changed = [words for name, words in _WORDS.items() if getattr(old, name) != getattr(new, name)]
    if (before := old.shared_rules.tolerance) != (after := new.shared_rules.tolerance):
        changed.append(f"the tolerance (from {before} to {after})")
    return list(dict.fromkeys(changed))


def read_points(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,6}[.,]?|\d{0,6}[.,]\d{1,9}|\d{1,6}/[1-9]\d{0,3}", text.strip()):
        raise InputError(
            f"{shown(text)} is not a number of points. Write a positive number such as 10 or 2.5."
        )
    return Fraction(text.strip().replace(",", "."))
