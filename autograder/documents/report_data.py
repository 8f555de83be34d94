"""What the class report is made from. All text in it is plain text."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple


class ReportAnswer(NamedTuple):
    """One marked field. `field` is its full id, such as 2:force:AB."""

    field: str
    verdict: str
    score: Fraction
    out_of: Fraction
    mistake: str | None = None


@dataclass(frozen=True)
class ReportStudent:
    """`status` is graded, missing or review. `feedback` is a path from the report's folder."""

    id: str
    name: str
    status: str
    score: Fraction
    out_of: Fraction
    answers: tuple[ReportAnswer, ...] = ()
    late: bool = False
    feedback: str = ""


@dataclass(frozen=True)
class ReportReview:
    """An answer that waits for the instructor; with no `field`, a whole submission."""

    student_id: str
    field: str
    typed: str
    reason: str
    command: str


@dataclass(frozen=True)
class ReportFlag:
    student_id: str
    kind: str
    evidence: str
    other: str = ""


@dataclass(frozen=True)
class ClassReport:
    """`problems` are titles, in order. `unmatched` holds (source, reason)."""

    title: str
    students: tuple[ReportStudent, ...]
    course: str = ""
    problems: tuple[str, ...] = ()
    reviews: tuple[ReportReview, ...] = ()
    flags: tuple[ReportFlag, ...] = ()
    unmatched: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
