"""The one door to a class, which the commands, the web pages and Python programs share.

A `Course` keeps nothing but its folder's name. Each call opens the record for itself, so threads
may share one. Calls on the whole class take the folder's lock; calls on one student need none.
"""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from autograder.course.folder import REPORT, locked, record_in
from autograder.course.issued import Issued, open_issued
from autograder.course.issuing.answer_sheet import write_answer_sheet
from autograder.course.issuing.enrolment import roster_from
from autograder.course.issuing.issue import Issue, issue_sheets, open_assignment
from autograder.course.issuing.key import key_to_json
from autograder.course.issuing.printing import Batch, print_class
from autograder.course.pool import Pool, Progress
from autograder.course.results.overrides import Ruling, rule
from autograder.course.results.publish import Results, publish, remark
from autograder.course.results.standings import Review, Standing, StoredMark, field_marks, standings
from autograder.course.submissions import receiving
from autograder.course.submissions.by_value import take_answers

Place = str | os.PathLike[str]


class Course:
    """One assignment and its class, kept in an issued folder.

    `jobs` is how many processes long work may use; None chooses. `progress` is told what is being
    done, how many are done and how many there are; an exception that it raises stops the work,
    and loses nothing. `warn` is told each doubt.
    """

    def __init__(
        self,
        folder: Place,
        *,
        jobs: int | None = 1,
        progress: Progress | None = None,
        warn: Callable[[str], object] = warnings.warn,
    ) -> None:
        self.folder = Path(folder)
        self._jobs, self._progress, self._warn = jobs, progress, warn

    def issue(
        self,
        assignment: Place,
        roster: Place | int | Mapping[str, str],
        *,
        pdf: bool = True,
        merged: bool = False,
        html: bool = False,
    ) -> Issue:
        """Give a sheet to each student who has none. `roster` is a file, a count or names by id."""
        students, chosen = roster_from(roster), open_assignment(Path(assignment))
        with Pool(self._jobs, self._progress) as pool, locked(self.folder, self._progress):
            issue = issue_sheets(chosen, students, self.folder, pool)
            self._tell(*chosen.notes, *students.notes, *issue.warnings)
            with open_issued(self.folder) as issued:
                blank, ids = write_answer_sheet(issued), list(issued.entrants)
                printed = print_class(issued, pool, "handouts", ids, pdf, merged, html)
        self._tell(*(warning for batch in printed.values() for warning in batch.warnings))
        if blank is None and issue.added:
            self._tell(
                "the answer sheet has been edited, so the new students were not added to it. "
                "Rename it, and generate again for a fresh one."
            )
        return replace(issue, printed=printed, answer_sheet=blank)

    def key(self, student: str) -> dict[str, Any]:
        """A student's problems and their right answers, as plain data."""
        with open_issued(self.folder, quick=True) as issued:
            return key_to_json(issued.stored(issued.find(student)))

    def submit(
        self,
        student: str,
        answers: Mapping[str, str | float],
        *,
        when: datetime | None = None,
        late: bool = False,
        source: str = "typed in",
    ) -> Standing:
        """Record one student's answers, by field id, and mark that student alone."""
        with open_issued(self.folder, quick=True) as issued:
            student_id = issued.find(student)
            take_answers(issued, student_id, answers, when=when, late=late, source=source)
            return remark(issued, [student_id]).standings[0]

    def grade(
        self,
        *paths: Place,
        rules: Place | None = None,
        tolerance: str | None = None,
        pdf: bool | None = None,
        withhold: bool | None = None,
        forget: bool = False,
    ) -> Results:
        """Record these files, then bring every mark, the grades and the report up to date."""
        files, edited = [Path(path) for path in paths], None if rules is None else Path(rules)
        with working_on(self) as (before, pool):
            with pool.busy("Reading submissions"):
                receipt = receiving.receive(before, [] if forget else files, edited, tolerance)
            if forget:
                receipt = replace(receipt, forgotten=receiving.forget(before, files))
            issued = Issued(self.folder, before.record)
            self._tell(*receipt.notes, *receiving.not_recorded(issued))
            results = publish(issued, pool, pdf, withhold)
        self._tell(*results.feedback.warnings if results.feedback else ())
        return replace(results, receipt=receipt)

    def override(
        self,
        student: str,
        field: str = "",
        *,
        read: str | None = None,
        score: str | float | None = None,
        days_late: int | None = None,
        accept: bool = False,
        clear: bool = False,
        reason: str = "",
        update_files: bool = True,
    ) -> Results:
        """Set a reading or a score by hand. Without `update_files`, only this student is marked."""
        points = None if score is None else str(score)
        ruling = Ruling(student, field, read, points, days_late, accept, clear, reason)
        if not update_files:
            with open_issued(self.folder, quick=True) as issued:
                return remark(issued, [rule(issued, ruling)])
        with working_on(self) as (issued, pool):
            rule(issued, ruling)
            return publish(issued, pool)

    def standings(self, student: str | None = None) -> list[Standing]:
        """Where each student stands, or only this one."""
        with open_issued(self.folder, quick=True) as issued:
            return list(standings(issued, issued.chosen(student)))

    def marks(self, student: str) -> dict[str, StoredMark]:
        """A student's mark for each field."""
        with open_issued(self.folder, quick=True) as issued:
            return field_marks(issued, issued.find(student))

    def reviews(self, student: str | None = None) -> list[Review]:
        """What waits for the instructor's word."""
        return [review for standing in self.standings(student) for review in standing.reviews]

    def report(self) -> Path:
        """The page that shows how the class did, brought up to date with the grades."""
        with working_on(self) as (issued, pool):
            publish(issued, pool)
        return self.folder / REPORT

    def solutions(
        self, student: str | None = None, *, merged: bool = False, html: bool = False
    ) -> dict[str, Batch]:
        """Print each student's worked solution, or only this one's."""
        with working_on(self) as (issued, pool):
            ids = issued.chosen(student)
            printed = print_class(issued, pool, "solutions", ids, True, merged, html)
        self._tell(*(warning for batch in printed.values() for warning in batch.warnings))
        return printed

    def _tell(self, *doubts: str) -> None:
        for doubt in doubts:
            self._warn(doubt)


@contextmanager
def working_on(course: Course) -> Iterator[tuple[Issued, Pool]]:
    """For long work that writes files: no other such work can use the folder meanwhile."""
    record_in(course.folder)
    with (
        locked(course.folder, course._progress),
        open_issued(course.folder) as issued,
        Pool(course._jobs, course._progress) as pool,
    ):
        yield issued, pool
