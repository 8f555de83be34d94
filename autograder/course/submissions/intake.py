"""What reading submissions gives, and what it needs to know about the class."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from autograder.course.issuing.roster import Roster
from autograder.course.submissions.field_ids import FieldIds
from autograder.wording import STANDARD, Wording, phrase


@dataclass(frozen=True)
class Origin:
    """The `file` that a submission is in, and the path that was `given` to reach it.

    `for_class` is true of a table that names its students, which is the instructor's.
    """

    file: str = ""
    given: str = ""
    for_class: bool = False
    may_be_handout: bool = False


@dataclass(frozen=True)
class Submission:
    """One student's answers from one place. Blank answers are left out.

    `held` gives the reason for each field whose cell or box cannot be trusted, and `unreadable`
    the reason why nothing could be read. `submitted` has a time zone only if its file gave one.
    Each flag has a "kind", a "message" and perhaps an "other" student. `code` is that of the sheet,
    if it is shown. `doubt` holds the whole of it, even where other files answer every field.
    `upload` is its place in an LMS's order of uploads: see `senders.is_earlier`. `lacking` are the
    fields that are held only because this file has no place that is surely theirs.
    """

    student_id: str
    source: str
    digest: str
    answers: Mapping[str, str] = field(default_factory=dict)
    held: Mapping[str, str] = field(default_factory=dict)
    submitted: datetime | None = None
    late: bool = False
    unreadable: str = ""
    flags: tuple[Mapping[str, str], ...] = ()
    code: str = ""
    doubt: str = ""
    upload: str = ""
    lacking: frozenset[str] = frozenset()
    signs_at_risk: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default_factory=Origin)


@dataclass(frozen=True)
class FilledForm:
    """What was read from one student's handout.

    `values` lists the different values found for each box, and is empty for a blank box. `held`
    gives the reason for each box that is in doubt. `may_be_handout` says of an unreadable file
    that it could be a filled-in handout, and not just working. `signs_at_risk` gives, for each
    answer that was read from the page alone, the signs that a viewer may have left out of it.
    """

    values: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    codes: frozenset[str] = frozenset()
    held: Mapping[str, str] = field(default_factory=dict)
    unreadable: str = ""
    may_be_handout: bool = False
    signs_at_risk: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class MoodleStatus:
    """A row of a grading worksheet. `overdue` is in seconds, or None if Moodle has no deadline."""

    participant: str
    draft: bool
    modified: datetime | None
    overdue: int | None


@dataclass(frozen=True)
class GivenFile:
    """`passed_over` says why it is nobody's work."""

    source: str
    passed_over: str = ""


@dataclass(frozen=True)
class Worksheet:
    """`statuses` are of those who handed something in. `on_roster`: any row names a student.

    `alone` means that the instructor named this very `file`.
    """

    participants: frozenset[str]
    statuses: tuple[MoodleStatus, ...]
    on_roster: bool
    file: str = ""
    alone: bool = False


@dataclass(frozen=True)
class Unmatched:
    source: str
    reason: str


@dataclass(frozen=True)
class Intake:
    """Submissions are oldest first."""

    submissions: tuple[Submission, ...] = ()
    unmatched: tuple[Unmatched, ...] = ()
    notes: tuple[str, ...] = ()
    files: tuple[GivenFile, ...] = ()
    worksheets: tuple[Worksheet, ...] = ()


@dataclass(frozen=True)
class ClassSheets:
    """The class, each student's field ids with their units, and whose each sheet code is."""

    roster: Roster
    fields: Mapping[str, Mapping[str, str]]
    codes: Mapping[str, str]
    decimal_comma: bool = False
    wording: Wording = STANDARD

    def why_held(self, key: str, /, **values: object) -> str:
        return self.wording.text(phrase(f"held.{key}", **values))

    @cached_property
    def field_ids(self) -> FieldIds:
        return FieldIds({id_ for fields in self.fields.values() for id_ in fields})


def joined(parts: Iterable[Intake]) -> Intake:
    parts = list(parts)
    return Intake(
        tuple(submission for part in parts for submission in part.submissions),
        tuple(dict.fromkeys(item for part in parts for item in part.unmatched)),
        tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        tuple(dict.fromkeys(file for part in parts for file in part.files)),
        tuple(worksheet for part in parts for worksheet in part.worksheets),
    )


def digest_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


def file_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
