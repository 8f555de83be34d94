"""Who handed a file in, as far as its name and its folders tell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import NamedTuple

from autograder.course.submissions.spreadsheets.times import read_times
from autograder.course.tables.lookup import Lookup, Match
from autograder.course.tables.people import PARTICIPANT, Person

_CANVAS = re.compile(
    r"(?P<name>[^\s\d_][^\s]*?)(?P<late>_LATE|_late)?_(?P<user>\d+)_"
    r"(?:(?P<attachment>\d+)_(?P<file>.+)|(?:text|link)\.html)"
)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<user>[^\W_]+)_(?P<attachment>\d+)_.+")
_MOODLE = re.compile(r"(?P<name>[^_]*)_(?P<number>\d+)_assignsubmission_.*")
_BLACKBOARD = re.compile(
    r".+_(?P<login>[^_]+)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?P<file>_.+|\.txt)"
)
_BRIGHTSPACE = re.compile(r"\d+-\d+ - (?P<name>.+?) ?- .*\d{4}.*")
_BRIGHTSPACE_TIME = re.compile(r"- (\w+ \d\d?, \d{4}|\d\d? \w+,? \d{4}) (\d\d?)_?(\d\d)( [AP]M)?")
_IN_A_TABLE = re.compile(r""", (?:(?:hidden )?sheet ".*|rows? \d+(?: to \d+)?)$""")
_DATED = re.compile(r"^_(?:20\d\d_\d\d?_\d\d?|\d\d?_\d\d?_(?:20)?\d\d)(?!\d)")
_SHORTEST_ID_IN_NAME = 4


@dataclass(frozen=True)
class Sender:
    """Who handed a file in.

    `by_lms` means that an LMS named the file, so it is this person's whatever it holds. `stranger`
    means that the roster has that LMS's numbers, but not this person's. `reason` says why no
    student fits. `upload` places the file in the LMS's order: see `is_earlier`.
    """

    student_id: str | None = None
    by_lms: bool = False
    late: bool = False
    candidates: tuple[str, ...] = ()
    stranger: bool = False
    reason: str = ""
    upload: str = ""


class Account(NamedTuple):
    """Whom an LMS knows a sender as. `kind` is that of the same number on a roster."""

    system: str
    kind: str
    number: str


def lms_sender(names: Sequence[str], time: str, lookup: Lookup) -> Sender | None:
    """Who sent it, going by the outermost name that an LMS gave: students choose the inner ones.

    `time` is the file's in its zip, which Moodle sets to the time of the upload.
    """
    for name in names:
        if found := _MOODLE.fullmatch(name):
            match = _moodle(found["name"], found["number"], lookup)
            return replace(_sender(match), upload=f"moodle {time}")
        if found := _BLACKBOARD.fullmatch(name):
            match = lookup.match(Person({"username": found["login"]}))
            return replace(_sender(match), upload=f"blackboard {found['time']}")
        if found := _CANVAS_ANONYMOUS.fullmatch(name):
            return Sender(by_lms=True, late=bool(found["late"]), upload=_canvas_order(found))
        if found := _CANVAS.fullmatch(name):
            sender = _canvas(found["name"], found["user"], bool(found["late"]), lookup)
            if _is_canvas_name(found, sender, lookup, is_last=name == names[-1]):
                return replace(sender, upload=_canvas_order(found))
        if found := _BRIGHTSPACE.fullmatch(name):
            match = lookup.match(Person({}, found["name"]))
            return replace(_sender(match), upload=_brightspace_order(name))
    return None


def is_earlier(upload: str, other: str) -> bool:
    """Each is an LMS's name, then a time or a number. False where they cannot be compared."""
    (system, _, place), (other_system, _, other_place) = upload.partition(" "), other.partition(" ")
    return system == other_system and "" < place < other_place


def _canvas_order(found: re.Match[str]) -> str:
    return f"canvas {found['attachment'].zfill(20) if found['attachment'] else ''}"


def _brightspace_order(name: str) -> str:
    found = _BRIGHTSPACE_TIME.search(name)
    text = f"{found[1]} {found[2]}:{found[3]}{found[4] or ''}" if found else ""
    return f"brightspace {read_times([text]).certain.get(text, '')}"


def _is_canvas_name(found: re.Match[str], sender: Sender, lookup: Lookup, is_last: bool) -> bool:
    """Whether Canvas named this file. A name such as scan_2026_03_02.pdf only looks like it."""
    file, name = found[0], found["name"]
    if lookup.by_joined_name(name):
        return True
    if _DATED.search(file.removeprefix(name)) or not (is_last or "." in file):
        return False
    may_be_the_class = file.lower().endswith((".zip", ".csv", ".tsv", ".txt", ".xlsx"))
    return not may_be_the_class or (sender.student_id is not None and "canvas" in lookup.kinds)


def canvas_upload(source: str) -> str | None:
    """Canvas's name for the attachment that a recorded submission came from."""
    found = _canvas_name(source)
    return found[0] if found else None


def _canvas_name(source: str) -> re.Match[str] | None:
    *folders, file = re.split(r"[\\/]", _IN_A_TABLE.sub("", source))
    # A student's own zip has Canvas's name, and what is in it has not. The class's zip is outside.
    zips = [name for name in folders if name.lower().endswith(".zip")]
    for name in [*zips[1:], file, *zips[:1]]:
        if found := _CANVAS_ANONYMOUS.fullmatch(name):
            return found
        found = _CANVAS.fullmatch(name)
        if found and found["file"] and not _DATED.search(name.removeprefix(found["name"])):
            return found
    return None


def moodle_participant(source: str) -> str | None:
    names = (_MOODLE.fullmatch(name) for name in re.split(r"[\\/]", source))
    return next((found["number"] for found in names if found), None)


def moodle_download(source: str) -> str:
    """The zip or folder that holds the students' own folders."""
    return re.split(r"[^\\/]*_assignsubmission_", source)[0]


def account_in(source: str) -> Account | None:
    if number := moodle_participant(source):
        return Account("Moodle", "participant", number)
    if found := _canvas_name(source):
        kind = "canvas" if found.re is _CANVAS else "anonymous"
        return Account("Canvas", kind, found["user"])
    return None


def is_receipt(name: str) -> bool:
    """Blackboard puts a text file of its own beside each attempt."""
    found = _BLACKBOARD.fullmatch(name)
    return bool(found and found["file"] == ".txt")


def _sender(match: Match, late: bool = False, stranger: bool = False) -> Sender:
    return Sender(match.student_id, True, late, match.candidates, stranger, match.remark)


def _moodle(name: str, number: str, lookup: Lookup) -> Match:
    """The number comes first. Each assignment has new ones, so the roster's may all be unknown."""
    if (numbered := lookup.match(Person({"participant": number}))).student_id is not None:
        return numbered
    namesakes = lookup.by_name(name)
    if len(namesakes) == 1:
        return Match(namesakes[0])
    match = lookup.match(Person({}, name))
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
