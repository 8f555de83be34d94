"""What reading submissions gives, and what it needs to know about the class."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from autograder.course.issuing.roster import Roster
from autograder.course.submissions.field_ids import FieldIds


@dataclass(frozen=True)
class Submission:
    """One student's answers from one place. Blank answers are left out.

    `held` gives the reason for each field whose cell or box cannot be trusted, and `unreadable`
    the reason why nothing could be read. `submitted` has a time zone only if its file gave one.
    Each flag has a "kind", a "message" and perhaps an "other" student. `code` is that of the sheet
    which the answers were written on, where the file gives it.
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


@dataclass(frozen=True)
class ClassSheets:
    """The class, each student's field ids with their units, and whose each sheet code is."""

    roster: Roster
    fields: Mapping[str, Mapping[str, str]]
    codes: Mapping[str, str]
    decimal_comma: bool = False

    @cached_property
    def field_ids(self) -> FieldIds:
        return FieldIds({id_ for fields in self.fields.values() for id_ in fields})


def joined(parts: Iterable[Intake]) -> Intake:
    parts = list(parts)
    return Intake(
        tuple(submission for part in parts for submission in part.submissions),
        tuple(dict.fromkeys(item for part in parts for item in part.unmatched)),
        tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )


def digest_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


def file_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
