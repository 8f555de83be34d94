"""What an assignment says besides its problems. All of it may change after issue."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal

from autograder.base.errors import InputError
from autograder.base.keys import shown
from autograder.course.due import Due, latest
from autograder.course.issuing.roster import label_key
from autograder.course.online.rules import OnlineRules
from autograder.grading.rules import Rules, read_rules
from autograder.quantities.tolerance import Tolerance
from autograder.wording import Wording

Paper = Literal["A4", "Letter"]
Table = Mapping[str, Any]
AskRule = tuple[int, str, int, str, Any]

_RETIRED_CHECKS = ("check-movement", "check-camber")
_WORDS = {
    "title": "the title",
    "course": "the course",
    "due.written": "the due date",
    "due.zone": "the time zone",
    "due_by_section": "the sections' due dates",
    "ask_rules": "the tolerance or weight of an ask",
    "paper": "the paper size",
    "wording": "the wording",
    "points": "the points",
    "other_rules": "the marking rules",
    "own_marking": "the marking rules",
    "online": "the [online] settings",
}


@dataclass(frozen=True)
class Settings:
    """Marking tables are kept as written, so that the record owes nothing to any class's shape.

    `points` and `own_marking` have an item for each problem. `tolerance` is one given on the
    command line, and is laid over `marking`. `void` and `bonus` hold problems' numbers.
    `ask_rules` are the mends to asks since issue: each is (the problem's number, its file's name,
    the ask's position, a key, and its new value or None).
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
    due_by_section: Mapping[str, str] = field(default_factory=dict)
    groups: str = ""
    void: tuple[int, ...] = ()
    bonus: tuple[int, ...] = ()
    ask_rules: tuple[AskRule, ...] = ()
    online: OnlineRules = field(default_factory=OnlineRules)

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
        counted = (p for n, p in enumerate(self.points, 1) if n not in (*self.void, *self.bonus))
        return sum(counted, Fraction(0))

    @property
    def bonus_points(self) -> Fraction:
        return sum((self.points[n - 1] for n in self.bonus if n not in self.void), Fraction(0))

    def due_in(self, section: str) -> Due:
        """Someone who is in several sections has the latest of their dates."""
        dates = (date for name, date in self.due_by_section.items() if is_in(section, name))
        due = latest(replace(self.due, written=date) for date in dates) or self.due
        return replace(due, put_off="section") if self.due.is_before(due) else due

    @property
    def doubts(self) -> Iterator[str]:
        dated = self.due.deadline or self.due_by_section
        if not dated and any(rules.late_penalty for rules in self.rules):
            yield (
                "there is a late_penalty, but `due` is no date that a time can be compared with, "
                "so only work that the LMS calls late will lose marks. "
                "Write due = 2027-03-02 17:00:00."
            )
        for name in _RETIRED_CHECKS:
            if self.wording.changes.get(f"working.{name}"):
                yield (
                    f'your wording for "{name}" is not printed, because solutions now close with '
                    "a check that a student can redo by hand. Remove that line from working.toml, "
                    'and reword "check-joint", "check-part" and "check-whole" if you wish.'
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
            "timezone": self.due.zone,
            "due_by_section": self.due_by_section,
            "groups": self.groups,
            "online": vars(self.online),
            "void": self.void,
            "bonus": self.bonus,
            "ask_rules": self.ask_rules,
        }


def restore_settings(stored: Table) -> Settings:
    own: dict[str, Any] = {
        "points": tuple(map(Fraction, stored["points"])),
        "own_marking": tuple(stored["own_marking"]),
        "due": Due(stored["due"], stored.get("timezone", "")),
        "void": tuple(stored.get("void", ())),
        "bonus": tuple(stored.get("bonus", ())),
        "ask_rules": tuple(map(tuple, stored.get("ask_rules", ()))),
        "wording": Wording(stored["wording"]),
        "online": OnlineRules(**stored.get("online", {})),
    }
    return Settings(**{key: value for key, value in stored.items() if key != "timezone"} | own)


def is_in(section: str, name: str) -> bool:
    """Canvas gives a student's several sections in one cell, as "Lecture 1 and Thu"."""
    parts = (section, *re.split(r",? and |[,;]", section))
    return label_key(name) in map(label_key, parts)


def differences(old: Settings, new: Settings) -> list[str]:
    """What differs, in words."""
    changed = [
        words for name, words in _WORDS.items() if attrgetter(name)(old) != attrgetter(name)(new)
    ]
    for kind, was, now in (("void", old.void, new.void), ("a bonus", old.bonus, new.bonus)):
        changed += [f"problem {n} (now {kind})" for n in now if n not in was]
        changed += [f"problem {n} (no longer {kind})" for n in was if n not in now]
    if (before := old.shared_rules.tolerance) != (after := new.shared_rules.tolerance):
        changed.append(f"the tolerance (from {before} to {after})")
    return list(dict.fromkeys(changed))


def read_points(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,6}[.,]?|\d{0,6}[.,]\d{1,9}|\d{1,6}/[1-9]\d{0,3}", text.strip()):
        raise InputError(
            f"{shown(text)} is not a number of points. Write a positive number such as 10 or 2.5."
        )
    return Fraction(text.strip().replace(",", "."))
