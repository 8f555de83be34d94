"""Each student's status and score, which is all that a gradebook needs."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from autograder.course.issued import Issued
from autograder.course.issuing.roster import Roster
from autograder.course.results.publishing.class_faults import class_warnings
from autograder.course.results.publishing.newer_grades import newer_grades
from autograder.course.results.standings import Status, standings
from autograder.lms.accounts import with_participants


@dataclass(frozen=True)
class Grades:
    title: str
    out_of: Fraction
    roster: Roster
    scores: Mapping[str, tuple[Status, Fraction]]
    warnings: tuple[str, ...] = ()


def grades_of(issued: Issued) -> Grades:
    everyone = list(standings(issued))
    scores = {one.student_id: (one.status, one.score) for one in everyone}
    warnings = tuple(filter(None, [newer_grades(issued, everyone), *class_warnings(issued)]))
    return Grades(issued.title, issued.out_of, with_participants(issued), scores, warnings)
