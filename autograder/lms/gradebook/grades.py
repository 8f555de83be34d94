"""Each student's status and score, which is all that a gradebook needs."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from autograder.course.issued import Issued
from autograder.course.issuing.roster import Roster
from autograder.course.results.standings import Status, standings
from autograder.lms.accounts import with_participants


@dataclass(frozen=True)
class Grades:
    title: str
    out_of: Fraction
    roster: Roster
    scores: Mapping[str, tuple[Status, Fraction]]


def grades_of(issued: Issued) -> Grades:
    scores = {one.student_id: (one.status, one.score) for one in standings(issued)}
    return Grades(issued.title, issued.out_of, with_participants(issued), scores)
