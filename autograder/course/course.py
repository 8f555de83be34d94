"""The one door to a class, which the commands, the web pages and Python programs share.

A `Course` keeps nothing but its folder's name. Each call opens the record for itself, so threads
may share one. Calls on the whole class take the folder's lock; calls on one student need none.
A call imports what it alone needs, such as the marker, so that the others start sooner.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from autograder.base.errors import listed
from autograder.course.folder import REPORT, locked, record_in
from autograder.course.issued import Issued, open_issued
from autograder.course.issuing.answer_sheet import write_answer_sheet
from autograder.course.issuing.printing import (
    Batch,
    SheetKind,
    print_class,
    reprint_changed,
    set_print_order,
)
from autograder.course.pool import Pool, Progress
from autograder.course.record.changes import Change, ScoreChange, changes
from autograder.course.results.moves import changing, moved_by, with_work
from autograder.course.settings import differences

if TYPE_CHECKING:
    from autograder.course.issuing.issue import Issue
    from autograder.course.results.attempt_list import StudentAttempt
    from autograder.course.results.publishing.publish import Results
    from autograder.course.results.rulings import Ruling
    from autograder.course.results.standings import Review, Standing, StoredMark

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
        by_section: bool | None = None,
    ) -> Issue:
        """Give a sheet to each student who has none. `roster` is a file, a count or names by id."""
        from autograder.course.issuing.enrolment import roster_from
        from autograder.course.issuing.issue import issue_sheets, open_assignment

        chosen = open_assignment(Path(assignment))
        students = roster_from(roster, chosen.settings.groups)
        with Pool(self._jobs, self._progress) as pool, locked(self.folder, self._progress):
            issue = issue_sheets(chosen, students, self.folder, pool)
            self._tell(*chosen.notes, *students.notes, *issue.warnings)
            with open_issued(self.folder) as issued:
                self._tell(*set_print_order(issued, by_section))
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
        from autograder.course.issuing.key import key_to_json

        with self._reading() as issued:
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
        from autograder.course.amending import settle_clock
        from autograder.course.results.standings import mark_class, standings
        from autograder.course.submissions.by_value import take_answers

        with open_issued(self.folder, quick=True) as issued:
            student_id = issued.find(student)
            take_answers(issued, student_id, answers, when=when, late=late, source=source)
            if when and when.tzinfo and issued.due_for(student_id).lacks_zone():
                self._tell(*settle_clock(issued))
            marking = Issued(self.folder, issued.record)
            mark_class(marking, Pool(), marking.group_of(student_id))
            return next(standings(marking, [student_id]))

    def grade(
        self,
        *paths: Place,
        rules: Place | None = None,
        tolerance: str | None = None,
        reason: str = "",
        pdf: bool | None = None,
        withhold: bool | None = None,
        forget: bool = False,
    ) -> Results:
        """Record these files, then bring every mark, the grades and the report up to date."""
        from autograder.course.amending import amendment, section_doubts, settle_clock, take_up
        from autograder.course.submissions import receiving
        from autograder.course.submissions.outcomes import write_outcomes

        files, edited = [Path(path) for path in paths], None if rules is None else Path(rules)
        with working_on(self) as (before, pool):
            settings, notes = amendment(before, edited, tolerance)
            watched = with_work(before) if forget or differences(before.settings, settings) else []
            with pool.busy("Reading submissions"):
                arriving = [] if forget else files
                receipt = receiving.receive(replace(before, proposed=settings), arriving)
            with changing(before, watched, pool) as log:
                forgotten = receiving.forget(before, files) if forget else 0
                if forgotten:
                    log.note(f"took back {listed(map(str, files), most=5)}", reason)
                changed = tuple(take_up(log, settings, edited, reason))
                clock = settle_clock(Issued(self.folder, before.record))
            issued = Issued(self.folder, before.record)
            self._tell(*receipt.notes, *notes, *clock, *section_doubts(issued))
            self._tell(*receiving.not_recorded(issued))
            results = self._publish(issued, pool, log.moved, pdf, withhold)
            if arriving:
                # Opened afresh, since comparing classmates may have changed some marks.
                outcomes = write_outcomes(Issued(self.folder, before.record))
                receipt = replace(receipt, files=outcomes)
        return replace(results, receipt=replace(receipt, changed=changed, forgotten=forgotten))

    def preview(
        self,
        rules: Place | None = None,
        *,
        tolerance: str | None = None,
        tables: Mapping[str, Any] | None = None,
    ) -> tuple[ScoreChange, ...]:
        """Whose score `grade` would move. `tables` stand in for what the file `rules` holds."""
        from autograder.course.amending import amendment

        with self._reading() as issued, Pool(self._jobs, self._progress) as pool:
            edited = None if rules is None else Path(rules)
            settings, notes = amendment(issued, edited, tolerance, tables)
            self._tell(*notes)
            return moved_by(issued, settings, pool)

    def override(
        self,
        student: str | None = None,
        field: str = "",
        *,
        read: str | None = None,
        score: str | float | None = None,
        days_late: int | None = None,
        due: str | date | None = None,
        accept: bool = False,
        clear: bool = False,
        drop: bool = False,
        restore: bool = False,
        reissue: bool = False,
        everyone: bool = False,
        reason: str = "",
        update_files: bool = True,
    ) -> Results:
        """The instructor's word. Without `update_files`, only those concerned are marked."""
        from autograder.course.results.overrides import concerned
        from autograder.course.results.publishing.publish import Results
        from autograder.course.results.rulings import Ruling
        from autograder.course.results.standings import standings

        ruling = Ruling(
            student=student,
            field=str(field).strip(),
            reading=_text(read),
            score=_text(score),
            days_late=days_late,
            due=_text(due),
            accept=accept,
            clear=clear,
            drop=drop,
            restore=restore,
            reissue=reissue,
            everyone=everyone,
            reason=reason.strip(),
        )
        if not update_files:
            with open_issued(self.folder, quick=True) as issued:
                moved = self._rule(issued, ruling, Pool(1, self._progress))
                return Results(tuple(standings(issued, concerned(issued, ruling))), moved)
        with working_on(self) as (before, pool):
            moved = self._rule(before, ruling, pool)
            return self._publish(Issued(self.folder, before.record), pool, moved)

    def attempts(self, student: str) -> list[StudentAttempt]:
        """Every attempt that a student, or their group, made at each problem."""
        from autograder.course.results.attempt_list import attempts_of

        with self._reading() as issued:
            return list(attempts_of(issued, issued.find(student)))

    def history(self, student: str | None = None) -> list[Change]:
        """Every change since issue, oldest first; or those that bear on this student."""
        with self._reading() as issued:
            if student is None:
                return changes(issued.record)
            whose = ("", *issued.group_of(issued.find(student)))
            return [change for change in changes(issued.record) if change.student_id in whose]

    def standings(self, student: str | None = None) -> list[Standing]:
        """Where each student stands, or only this one."""
        from autograder.course.results.standings import standings

        with self._reading() as issued:
            return list(standings(issued, issued.chosen(student)))

    def marks(self, student: str) -> dict[str, StoredMark]:
        """A student's mark for each field."""
        from autograder.course.results.standings import field_marks

        with self._reading() as issued:
            return field_marks(issued, issued.find(student))

    def reviews(self, student: str | None = None) -> list[Review]:
        """What waits for the instructor's word."""
        return [review for standing in self.standings(student) for review in standing.reviews]

    def report(self) -> Path:
        """The page that shows how the class did, brought up to date with the grades."""
        with working_on(self) as (issued, pool):
            self._publish(issued, pool)
        return self.folder / REPORT

    def handouts(
        self,
        student: str | None = None,
        *,
        merged: bool = False,
        html: bool = False,
        by_section: bool | None = None,
    ) -> dict[str, Batch]:
        """Print each student's handout, or only this one's."""
        return self._print("handouts", student, merged, html, by_section)

    def solutions(
        self,
        student: str | None = None,
        *,
        merged: bool = False,
        html: bool = False,
        by_section: bool | None = None,
    ) -> dict[str, Batch]:
        """Print each student's worked solution, or only this one's."""
        return self._print("solutions", student, merged, html, by_section)

    def _print(
        self,
        kind: SheetKind,
        student: str | None,
        merged: bool,
        html: bool,
        by_section: bool | None,
    ) -> dict[str, Batch]:
        with working_on(self) as (issued, pool):
            self._tell(*set_print_order(issued, by_section))
            printed = print_class(issued, pool, kind, issued.chosen(student), True, merged, html)
        self._tell(*(warning for batch in printed.values() for warning in batch.warnings))
        return printed

    def _rule(self, issued: Issued, ruling: Ruling, pool: Pool) -> tuple[ScoreChange, ...]:
        from autograder.course.results.overrides import deadline_doubts, rule

        moved = rule(issued, ruling, pool)
        self._tell(*deadline_doubts(issued, ruling))
        return moved

    def _publish(
        self,
        issued: Issued,
        pool: Pool,
        moved: Iterable[ScoreChange] = (),
        pdf: bool | None = None,
        withhold: bool | None = None,
    ) -> Results:
        """`moved` adds those who had no score when the class's files were last written."""
        from autograder.course.results.publishing.publish import publish

        results = publish(issued, pool, pdf, withhold)
        self._tell(*results.warnings, *results.feedback.warnings if results.feedback else ())
        self._tell(*reprint_changed(issued, pool))
        moves = {move.student_id: move for move in (*moved, *results.moved)}
        return replace(results, moved=tuple(moves[id] for id in issued.entrants if id in moves))

    def _reading(self) -> AbstractContextManager[Issued]:
        return open_issued(self.folder, quick=True, untouched=True)

    def _tell(self, *doubts: str) -> None:
        for doubt in doubts:
            self._warn(doubt)


def _text(given: object) -> str | None:
    return None if given is None else str(given).strip()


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
