"""Check: marking one problem at once, and recording it as an attempt."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from autograder.course.online.shown import Shown, as_marked, as_read, refusal
from autograder.course.online.sitting import Sitting, checks_of
from autograder.course.record.rows import ONLINE, Received
from autograder.course.results.attempts import settled
from autograder.course.results.marking import marks_of, work_of
from autograder.course.results.work import Work
from autograder.course.submissions.by_value import take_answers
from autograder.documents.compose.labels import points_text
from autograder.documents.sheet import Sheet
from autograder.grading.marks import Marked
from autograder.wording import Phrase, phrase


def standing(sitting: Sitting, sheet: Sheet) -> Shown:
    """Here and below, `sheet` has the one problem in question."""
    return _shown(sitting, sheet, sitting.work)


def reading(sitting: Sitting, sheet: Sheet, typed: Mapping[str, str]) -> Shown:
    """How these answers would be read. It costs nothing, so it says nothing of right or wrong."""
    (task,) = sheet.tasks
    others = {id: text for id, text in _typed(sitting.work).items() if id not in task.fields}
    own = {id: typed[id] for id in task.fields if id in typed}
    return as_read(task, others | own, sheet.wording)


def check(sitting: Sitting, sheet: Sheet, typed: Mapping[str, str], code: str) -> Shown:
    """`code` is that of the sheet on the student's screen. Once this returns, it is on the disk."""
    (task,) = sheet.tasks
    read = reading(sitting, sheet, typed)
    answers = {id: box.typed.strip() for id, box in read.boxes.items() if box.reading}
    if answers and answers.items() <= _typed(sitting.work).items() and code == sheet.code:
        return replace(standing(sitting, sheet), notice=phrase("online.unchanged"), taken=True)
    if reason := _bar(sitting, task.number, code) or refusal(read):
        return _refused(sitting, task.number, read, reason)
    # Marked before it is recorded, so an answer that cannot be marked never enters the record.
    shown = _shown(sitting, sheet, _with_attempt(sitting, answers, code))
    with sitting.issued.record.transaction():
        # Asked again under the lock, as a team-mate or another tab may have checked meanwhile.
        latest = replace(sitting)
        if reason := _bar(latest, task.number, code):
            return _refused(latest, task.number, read, reason)
        overtaken = latest.work != sitting.work
        take_answers(sitting.issued, sitting.student_id, answers, when=sitting.now, source=ONLINE)
    return replace(standing(replace(sitting), sheet) if overtaken else shown, taken=True)


def _typed(work: Work) -> dict[str, str]:
    return {id: answer.typed for id, answer in work.answers.items() if not answer.held}


def _bar(sitting: Sitting, number: int, code: str) -> Phrase | None:
    if code != sitting.stored.entrant.code:
        return phrase("online.old-sheet")
    return phrase("online.not-taken") if sitting.closed(number) else None


def _refused(sitting: Sitting, number: int, read: Shown, reason: Phrase) -> Shown:
    attempts = _attempts(sitting, sitting.attempts_used(number))
    return replace(read, notice=reason, attempts=attempts, closed=sitting.closed(number))


def _with_attempt(sitting: Sitting, answers: Mapping[str, str], code: str) -> Work:
    record = sitting.issued.record
    number, batch = record.last_submission() + 1, record.next_batch()
    sent = Received(number, batch, ONLINE, sitting.now, False, "", answers, {}, (), code)
    return work_of(sitting.issued, sitting.student_id, sent)


def _shown(sitting: Sitting, sheet: Sheet, work: Work) -> Shown:
    (task,) = sheet.tasks
    used, feedback = checks_of(work, task.number), sitting.rules.feedback
    closed = sitting.closed(task.number)
    if not closed and used == sitting.rules.attempts:
        closed = "closed-attempts"
    if task.void or all(work.is_open(id) for id in task.fields):
        shown = as_read(task, _typed(work), sheet.wording)
    elif feedback == "none" and closed != "closed-solution":
        shown = replace(as_read(task, _typed(work), sheet.wording), score=phrase("online.recorded"))
    else:
        shown = _with_marks(sitting, sheet, work)
    return replace(shown, attempts=_attempts(sitting, used), closed=closed)


def _with_marks(sitting: Sitting, sheet: Sheet, work: Work) -> Shown:
    """The verdicts are the last attempt's. The score is of what counts, which may be older."""
    (task,) = sheet.tasks
    counting = settled(sheet, work)
    last = _alone(marks_of(sheet, work))
    counted = last if counting.answers == work.answers else _alone(marks_of(sheet, counting))
    shown = as_marked(task, last.marks, sitting.rules.feedback, sheet.wording)
    return replace(
        shown,
        score=score_of(counted, task.points),
        full_marks=counted.score == task.points,
        remarks=tuple(_remarks(last, counted)),
    )


def _alone(marked: Marked) -> Marked:
    """Without any total that the instructor has set for the whole sheet."""
    return replace(marked, total=None)


def score_of(marked: Marked, out_of: Fraction) -> Phrase:
    key = "problem-so-far" if marked.to_review else "problem"
    return phrase(f"feedback.{key}", score=points_text(marked.score), out_of=points_text(out_of))


def _remarks(last: Marked, counted: Marked) -> Iterator[Phrase]:
    if last.score != counted.score:
        yield phrase("online.earlier-counts", score=points_text(last.score))
    if counted.days_late:
        penalty = points_text(counted.penalty) if counted.penalty else ""
        yield phrase("feedback.late", days=counted.days_late, penalty=penalty)
    if counted.to_review:
        yield phrase("feedback.held", count=len(counted.to_review))


def _attempts(sitting: Sitting, used: int) -> Phrase:
    most = sitting.rules.attempts
    if most is None:
        return phrase("online.attempts-unlimited")
    return phrase("online.attempts-left", left=max(0, most - used), most=most)
