"""Every attempt that a student made, for the instructor to see."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from autograder.course.issued import Issued
from autograder.course.record.rows import problem_of
from autograder.course.results.attempts import Tries, settled
from autograder.course.results.corrections import with_earlier_score
from autograder.course.results.marking import work_of
from autograder.grading.marks import total_points


@dataclass(frozen=True)
class StudentAttempt:
    """What one submission gave for one problem. `counts` says that some of it is in the mark.

    `score` is what the problem then came to, after any late penalty and before any score that the
    instructor set. It is None if the problem has since been replaced.
    """

    problem: int
    source: str
    submitted: datetime | None
    days_late: int
    answers: Mapping[str, str]
    score: Fraction | None
    out_of: Fraction
    counts: bool


def attempts_of(issued: Issued, student_id: str) -> Iterator[StudentAttempt]:
    """By problem, and then oldest first."""
    sheet, work = issued.sheet(student_id), work_of(issued, student_id)
    received = issued.record.received(*issued.group_of(student_id))
    counting = settled(sheet, work).answers
    for task in sheet.tasks:
        tries, problem = Tries(task, work), str(task.number)
        present = {revision.sent.number for revision in tries.revisions}
        for sent in received:
            typed = {id: text for id, text in sent.answers.items() if problem_of(id) == problem}
            if typed and sent.number not in present:
                yield StudentAttempt(
                    task.number, sent.source, sent.submitted, 0, typed, None, task.points, False
                )
        for revision, answers in zip(tries.revisions, tries.attempts(), strict=True):
            sent, marks = revision.sent, with_earlier_score(tries, answers, tries.marks(answers))
            yield StudentAttempt(
                problem=task.number,
                source=sent.source,
                submitted=sent.submitted,
                days_late=revision.days_late,
                answers={id: answer.typed for id, answer in revision.answers.items()},
                score=total_points(mark.score for mark in marks.values()),
                out_of=task.points,
                counts=not task.void
                and any(counting[id].since == sent.number for id in answers if id in counting),
            )
