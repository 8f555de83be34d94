"""Whose score a change moves. The marker is imported late, since a first issue moves none."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction

from autograder.course.issued import Issued
from autograder.course.pool import Pool
from autograder.course.record.changes import ScoreChange, note_change, note_moved, score_changes
from autograder.course.settings import Settings


@dataclass
class Logbook:
    """Notes changes in the history. `moved` is filled in once they are all made."""

    issued: Issued
    students: dict[int, str | None] = field(default_factory=dict)
    moved: tuple[ScoreChange, ...] = ()

    def note(self, what: str, reason: str, student_id: str | None = None) -> None:
        self.students[note_change(self.issued.record, what, reason, student_id)] = student_id


@contextmanager
def changing(issued: Issued, ids: Sequence[str], pool: Pool) -> Iterator[Logbook]:
    """One transaction, with these students marked before and after it.

    Marking is slow, so it is done outside the transaction, where it holds nobody's answers up.
    """
    record, log = issued.record, Logbook(issued)
    before = _marked(issued, ids, pool)
    with record.transaction():
        yield log
    if not log.students:
        return
    log.moved = score_changes(before, _marked(Issued(issued.folder, record), ids, pool))
    with record.transaction():
        for number, student_id in log.students.items():
            whose = issued.group_of(student_id) if student_id else before
            note_moved(record, number, (move for move in log.moved if move.student_id in whose))


def moved_by(issued: Issued, settings: Settings, pool: Pool) -> tuple[ScoreChange, ...]:
    """Whose score these settings would move. Nothing is written."""
    from autograder.course.results.standings import scores

    ids = with_work(issued)
    after = scores(replace(issued, proposed=settings), pool, ids)
    return score_changes(scores(issued, pool, ids), after)


def with_work(issued: Issued) -> list[str]:
    """The students who have a score that a change of rules could move."""
    from autograder.course.results.marking import work_of

    works = ((id, work_of(issued, id)) for id in issued.entrants)
    return [id for id, work in works if work.handed_in or work.scores]


def _marked(issued: Issued, ids: Sequence[str], pool: Pool) -> dict[str, Fraction]:
    from autograder.course.results.standings import kept_standing, mark_class

    if ids:
        mark_class(issued, pool, ids)
    return {id: kept_standing(issued, id).score for id in ids}
