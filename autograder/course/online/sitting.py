"""What one student may do at this moment: check a problem, or see its solution."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from autograder.course.due import Due
from autograder.course.issued import Issued, StoredSheet
from autograder.course.online.rules import AFTER_DUE, NEVER, OnlineRules
from autograder.course.record.reveals import note_reveals
from autograder.course.record.rows import ONLINE
from autograder.course.results.marking import work_of
from autograder.course.results.work import Work


@dataclass(frozen=True)
class Sitting:
    """It reads the record once, on first need: make another to see a change. Groups act as one."""

    issued: Issued
    student_id: str
    now: datetime

    @cached_property
    def stored(self) -> StoredSheet:
        return self.issued.stored(self.student_id)

    @cached_property
    def work(self) -> Work:
        return work_of(self.issued, self.student_id)

    @cached_property
    def due(self) -> Due:
        return self.issued.due_for(self.student_id)

    @property
    def rules(self) -> OnlineRules:
        return self.issued.settings.online

    @property
    def is_late(self) -> bool:
        grace = max(rules.grace for rules in self.issued.settings.rules)
        return self.due.days_late(self.now, False, grace) > 0

    @property
    def solutions_are_out(self) -> bool:
        """A set time does not cut short a deadline that is later than the class's."""
        if self.rules.solutions in (AFTER_DUE, NEVER):
            return self.rules.solutions == AFTER_DUE and self.is_late
        release = replace(self.issued.settings.due, written=self.rules.solutions)
        return release.days_late(self.now, False) > 0 and (self.is_late or not self.due.put_off)

    def attempts_used(self, number: int) -> int:
        return checks_of(self.work, number)

    def attempts_left(self, number: int) -> int | None:
        most = self.rules.attempts
        return None if most is None else max(0, most - self.attempts_used(number))

    def closed(self, number: int) -> str:
        """Why this problem cannot be checked, as a key in online.toml; "" if it can."""
        if number in self.issued.settings.void:
            return "closed-void"
        if self.has_seen_solution(number):
            return "closed-solution"
        return "closed-attempts" if self.attempts_left(number) == 0 else ""

    def has_seen_solution(self, number: int) -> bool:
        query = "SELECT 1 FROM solutions_opened WHERE student = ? AND problem = ? AND variant = ?"
        group = self.issued.group_of(self.student_id)
        return any(self.issued.record.ask(query, id, number, self._variant(number)) for id in group)

    def open_solution(self, number: int) -> None:
        """Late checks are taken until this moment, and none after it."""
        self.issued.record.ask(
            "INSERT OR IGNORE INTO solutions_opened VALUES (?, ?, ?, ?)",
            *(self.student_id, number, self._variant(number), self.now.isoformat()),
        )
        note_reveals(self.issued.record, [self.student_id], str(number))

    def _variant(self, number: int) -> str:
        """A reissued problem is another variant, whose solution has not been seen."""
        return self.stored.entrant.signatures[number - 1]


def checks_of(work: Work, number: int) -> int:
    """Answers that were handed in another way use no attempt."""
    return sum(one.sent.source == ONLINE for one in work.revisions.get(str(number), ()))
