"""A student who only puts answers right, or fills in blanks, keeps the score that they had.

One sheet alone cannot promise that: a deflection that followed from a wrong force follows from
nothing once that force is corrected. Here the earlier attempt is on record.
"""

from collections.abc import Iterator
from dataclasses import replace

from autograder.course.results.after_reveal import AFTER_REVEAL
from autograder.course.results.attempts import Marks, Tries
from autograder.course.results.work import Answers, SubmittedAnswer
from autograder.grading.marks import FieldMark, made_up, total_points


def with_earlier_score(tries: Tries, answers: Answers, marks: Marks) -> Marks:
    """The `marks` of these answers, raised if they have fallen only by being put right."""
    task, work = tries.task, tries.work
    ids = [id for id in task.fields if id not in work.scores]
    if task.number in work.copied or all(marks[id].verdict in ("correct", "blank") for id in ids):
        return marks
    now = {id: marks[id] for id in ids}
    versions = list(_before_corrections(tries, answers, marks))
    if versions:
        now = _left_over(now, tries.marks(versions[-1]))
    for earlier in versions:
        so_far = total_points(mark.score for mark in now.values())
        if total_points(marks[id].out_of for id in ids if id in earlier) > so_far:
            then = tries.marks(earlier)
            short = total_points(then[id].score for id in ids) - so_far
            now = made_up(now, then, short, "marks.kept-score") if short > 0 else now
    return {**marks, **now}


def _left_over(now: Marks, then: Marks) -> dict[str, FieldMark]:
    """An answer that was carried, and is wrong now only because others changed, says so."""
    new = dict(now)
    for id, mark in now.items():
        was = then[id]
        if (was.verdict, mark.verdict, mark.typed) != ("carried", "wrong", was.typed):
            continue
        if was.origins:
            new[id] = mark.with_words("marks.left-over")
        else:  # What explained the whole problem is still the cause.
            told = replace(mark, message=was.message, guarded=was.guarded, imbalance=None)
            new[id] = replace(told, mistake=was.mistake, fits=was.fits)
    return new


def _before_corrections(tries: Tries, answers: Answers, marks: Marks) -> Iterator[Answers]:
    """The attempts that differ from this one only where it is right, or they were blank.

    An answer that waits for the instructor may yet be right.
    """
    own = {id: answer for id, answer in answers.items() if id in tries.task.fields}
    as_typed = {id: replace(answer, reading=None) for id, answer in own.items() if answer.typed}
    for earlier in (as_typed, *tries.attempts()):
        changed = [id for id, answer in earlier.items() if not _is_same(answer, own.get(id))]
        mended = (
            id in own and (marks[id].verdict == "correct" or own[id].held == AFTER_REVEAL)
            for id in changed
        )
        if (changed or len(earlier) < len(own)) and all(mended):
            yield earlier


def _is_same(one: SubmittedAnswer, other: SubmittedAnswer | None) -> bool:
    return other is not None and replace(one, days_late=other.days_late) == other
