"""What the class report is made from. All text in it is plain text."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple


class ReportAnswer(NamedTuple):
    """One marked field. `field` is its full id, such as 2:force:AB. `score` is less `penalty`."""

    field: str
    verdict: str
    score: Fraction
    out_of: Fraction
    mistake: str | None = None
    penalty: Fraction = Fraction(0)


class StepName(NamedTuple):
    """As on the handout: "(b)", and "vertical deflection of C". It `varies` if sheets differ."""

    part: str
    subject: str
    varies: bool = False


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
    section: str = ""
    group: str = ""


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
    """`problems` are titles, in order. `unmatched` holds (source, reason).

    `steps` are by problem and step, such as 2:sag. `void` and `bonus` hold problems' numbers.
    `warnings` are of what the whole class gets wrong alike.
    """

    title: str
    students: tuple[ReportStudent, ...]
    course: str = ""
    problems: tuple[str, ...] = ()
    reviews: tuple[ReportReview, ...] = ()
    flags: tuple[ReportFlag, ...] = ()
    unmatched: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    steps: Mapping[str, StepName] = field(default_factory=dict)
    void: tuple[int, ...] = ()
    bonus: tuple[int, ...] = ()
    warnings: tuple[str, ...] = ()
