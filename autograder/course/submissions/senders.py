"""Who handed a file in, as far as its name and its folders tell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from autograder.course.tables.lookup import Lookup, Match
from autograder.course.tables.people import PARTICIPANT, Person

_CANVAS = re.compile(
    r"(?P<name>[^\s\d_][^\s]*?)(?P<late>_LATE|_late)?_(?P<user>\d+)_"
    r"(?:\d+_(?P<file>.+\.\w+)|(?:text|link)\.html)"
)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_[^\W_]+_\d+_.+")
_MOODLE = re.compile(r"(?P<name>[^_]*)_(?P<number>\d+)_assignsubmission_.*")
_BLACKBOARD = re.compile(r".+_(?P<login>[^_]+)_attempt_\d{4}(?:-\d\d){5}(?P<file>_.+|\.txt)")
_BRIGHTSPACE = re.compile(r"\d+-\d+ - (?P<name>.+?) ?- .*\d{4}.*")
_DATED = re.compile(r"^_(?:20\d\d_\d\d?_\d\d?|\d\d?_\d\d?_(?:20)?\d\d)(?!\d)")
_SHORTEST_ID_IN_NAME = 4


@dataclass(frozen=True)
class Sender:
    """Who handed a file in.

    `by_lms` means that an LMS named the file, so it is this person's whatever it holds. `stranger`
    means that the roster has that LMS's numbers, but not this person's. `reason` says why no
    student fits.
    """

    student_id: str | None = None
    by_lms: bool = False
    late: bool = False
    candidates: tuple[str, ...] = ()
    stranger: bool = False
    reason: str = ""


def lms_sender(names: Sequence[str], lookup: Lookup) -> Sender | None:
    """Who sent it, going by the outermost name that an LMS gave: students choose the inner ones."""
    for name in names:
        if found := _MOODLE.fullmatch(name):
            return _sender(_moodle(found["name"], found["number"], lookup))
        if found := _BLACKBOARD.fullmatch(name):
            return _sender(lookup.match(Person({"username": found["login"]})))
        if found := _CANVAS_ANONYMOUS.fullmatch(name):
            return Sender(by_lms=True, late=bool(found["late"]))
        if found := _CANVAS.fullmatch(name):
            sender = _canvas(found["name"], found["user"], bool(found["late"]), lookup)
            if _is_canvas_name(name, found["name"], sender, lookup):
                return sender
        if found := _BRIGHTSPACE.fullmatch(name):
            return _sender(lookup.match(Person({}, found["name"])))
    return None


def _is_canvas_name(file: str, name: str, sender: Sender, lookup: Lookup) -> bool:
    """Whether Canvas named this file. A name such as scan_2026_03_02.pdf only looks like it."""
    if lookup.by_joined_name(name):
        return True
    if _DATED.search(file.removeprefix(name)):
        return False
    may_be_the_class = file.lower().endswith((".zip", ".csv", ".tsv", ".txt", ".xlsx"))
    return not may_be_the_class or (sender.student_id is not None and "canvas" in lookup.kinds)


def canvas_upload(source: str) -> str | None:
    """Canvas's name for the attachment that a recorded submission came from."""
    for name in re.split(r"[\\/]|, (?:row|sheet)", source):
        if _CANVAS_ANONYMOUS.fullmatch(name):
            return name
        found = _CANVAS.fullmatch(name)
        if found and found["file"] and not _DATED.search(name.removeprefix(found["name"])):
            return name
    return None


def moodle_participant(source: str) -> str | None:
    names = (_MOODLE.fullmatch(name) for name in re.split(r"[\\/]", source))
    return next((found["number"] for found in names if found), None)


def is_receipt(name: str) -> bool:
    """Blackboard puts a text file of its own beside each attempt."""
    found = _BLACKBOARD.fullmatch(name)
    return bool(found and found["file"] == ".txt")


def _sender(match: Match, late: bool = False, stranger: bool = False) -> Sender:
    return Sender(match.student_id, True, late, match.candidates, stranger, match.remark)


def _moodle(name: str, number: str, lookup: Lookup) -> Match:
    """Participant numbers change with each assignment, so the roster's may be out of date."""
    namesakes = lookup.by_name(name)
    if len(namesakes) == 1:
        return Match(namesakes[0])
    match = lookup.match(Person({"participant": number}, name))
    is_anonymous = PARTICIPANT.fullmatch(f"{name} {number}")
    return Match(None) if is_anonymous and match.student_id is None else match


def _canvas(name: str, user: str, late: bool, lookup: Lookup) -> Sender:
    match = lookup.match(Person({"canvas": user}))
    namesakes = lookup.by_joined_name(name)
    if "canvas" in lookup.kinds:
        # Where the number is unknown, it takes both the name and the sheet to claim a student.
        return _sender(replace(match, candidates=tuple(namesakes)), late, stranger=not namesakes)
    # This roster's ids may or may not be Canvas's, so the name comes first.
    if len(namesakes) == 1:
        return _sender(Match(namesakes[0]), late)
    if match.student_id is not None and (not namesakes or match.student_id in namesakes):
        return _sender(match, late)
    reason = f'"{name}", Canvas user {user}, is not one student on the roster.'
    return _sender(Match(None, reason, tuple(namesakes)), late)


def named_exactly(names: Sequence[str], lookup: Lookup) -> str | None:
    """The student whose id or name is the whole name of the file, as our handouts are named."""
    stem = PurePosixPath(names[-1]).stem
    match = lookup.by_identifier(stem)
    namesakes = lookup.by_name(stem)
    if match.student_id is not None and not match.remark:
        return match.student_id
    return namesakes[0] if len(namesakes) == 1 else None


def named_in_part(names: Sequence[str], lookup: Lookup) -> str | None:
    """The one student named by the file's folder, or by an id somewhere in its name."""
    stem = PurePosixPath(names[-1]).stem
    words = [*re.split(r"[\s_()]+", stem), *re.split(r"[\W_]+", stem)]
    # A short number in a file's name is more likely the homework's than a student's.
    ids = [w for w in words if len(w) >= _SHORTEST_ID_IN_NAME or not w.isdecimal()]
    found = {lookup.by_identifier(word).student_id for word in ids if word}
    found |= {named_exactly([f"{folder}.x"], lookup) for folder in names[-2:-1]}
    found.discard(None)
    return found.pop() if len(found) == 1 else None
