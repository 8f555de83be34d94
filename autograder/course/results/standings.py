"""Where each student stands: their marks, in plain values that the record can keep."""

import math
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, Literal, NamedTuple

from autograder.base.errors import InputError
from autograder.course.issued import Issued, StoredSheet
from autograder.course.issuing.kept_keys import every_key, to_keep
from autograder.course.pool import Pool
from autograder.course.record.store import packed
from autograder.course.results.after_reveal import AFTER_REVEAL
from autograder.course.results.attempts import settled
from autograder.course.results.marking import Script, all_right, fall, marked, marks_of, script_of
from autograder.course.results.work import Work
from autograder.course.stamps import digest, program
from autograder.documents.compose.labels import points_text
from autograder.documents.sheet import Sheet
from autograder.grading.classmates import summary_of
from autograder.grading.marks import Marked, total_points
from autograder.grading.task import Task
from autograder.wording import Wording

Status = Literal["graded", "missing", "review"]
ReviewKind = Literal["answer", "file", "override"]


class StoredMark(NamedTuple):
    verdict: str
    score: Fraction
    out_of: Fraction
    penalty: Fraction
    mistake: str | None
    message: str
    typed: str
    read: str
    overridden: bool


class Review(NamedTuple):
    """Something that waits for the instructor. A file or a total has no `field`.

    `source` names the file that the answer came in.
    """

    student_id: str
    kind: ReviewKind
    field: str
    typed: str
    reason: str
    source: str = ""


@dataclass(frozen=True)
class Standing:
    """The score is provisional unless the status is graded. `problems` holds each one's."""

    student_id: str
    status: Status
    score: Fraction
    out_of: Fraction
    days_late: int
    penalty: Fraction
    problems: tuple[Fraction, ...]
    reviews: tuple[Review, ...]
    flags: tuple[Mapping[str, Any], ...]
    overridden: bool
    awaited: tuple[str, ...] = ()  # The problems whose fresh variant is not answered yet.

    @property
    def has_score(self) -> bool:
        """False where a zero would be a guess: nothing came in, or nothing is marked yet."""
        return self.status == "graded" or self.score > 0


class UnmarkedError(InputError):
    """More students' marks are out of date than can be worked out while someone waits."""


def standings(
    issued: Issued, ids: Iterable[str] | None = None, most_afresh: float = math.inf
) -> Iterator[Standing]:
    """Everyone's by default, in the roster's order. They are up to date, and nothing is written."""
    record, afresh = issued.record, 0
    for id, stamp in mark_stamps(issued, ids).items():
        if record.stamp_of(f"marks/{id}") == stamp:
            yield kept_standing(issued, id)
        elif not (record.received(*(group := issued.group_of(id))) or record.decisions(*group)):
            # A class that has just been issued is listed without solving any of its sheets.
            zero, problems = Fraction(0), (Fraction(0),) * len(issued.settings.points)
            yield Standing(id, "missing", zero, issued.out_of, 0, zero, problems, (), (), False)
        elif (afresh := afresh + 1) > most_afresh:
            raise UnmarkedError("the marks are out of date. Mark the class again.")
        else:
            yield _assessed(script_of(issued, id))[0]


def field_marks(issued: Issued, student_id: str) -> dict[str, StoredMark]:
    """Up to date, and nothing is written."""
    if not stale_marks(issued, [student_id]):
        return kept_fields(issued, student_id)
    _, marks, sheet = _assessed(script_of(issued, student_id))
    return dict(_in_words(marks, sheet.wording))


def mark_stamps(
    issued: Issued, ids: Iterable[str] | None = None, compared: bool = True
) -> dict[str, str]:
    """For each student, a digest of all that their marks depend on.

    Unless `compared`, it leaves out what came of comparing their answers with classmates'.
    """
    shared = digest(program(), issued.settings.stored(), issued.settings.due.usual_offset)
    stamps = {}
    for id in issued.entrants if ids is None else ids:
        group = issued.group_of(id)
        sections = [member.student.section for member in group.values()]
        history = issued.record.history(*group)
        copied = issued.copied.get(id) if compared else None
        stamps[id] = digest(shared, group[id].checksum, sections, history, copied)
    return stamps


def scores(issued: Issued, pool: Pool, ids: Sequence[str]) -> dict[str, Fraction]:
    """Worked out afresh where need be, and not kept: `issued` may hold rules that are on trial."""
    stale = stale_marks(issued, ids)
    scripts = (script_of(issued, student_id) for student_id in stale)
    fresh = dict(zip(stale, list(pool.map(_score, scripts, len(stale), "Marking")), strict=True))
    return {id: fresh[id] if id in fresh else kept_standing(issued, id).score for id in ids}


def _score(script: Script) -> Fraction:
    return marked(script.sheet.solved(), script.work).score


def stale_marks(issued: Issued, ids: Iterable[str] | None = None) -> dict[str, str]:
    """The stamps of the students whose marks are out of date."""
    stamps = mark_stamps(issued, ids).items()
    return {id: stamp for id, stamp in stamps if issued.record.stamp_of(f"marks/{id}") != stamp}


def mark_class(
    issued: Issued, pool: Pool, ids: Iterable[str] | None = None, evident: Container[str] = ()
) -> None:
    """Mark the students whose work or rules have changed, and keep their marks.

    Those whose copying is `evident` are not marked a second time as if it were not known.
    """
    # Stamps are taken first, so an answer that arrives meanwhile leaves its student stale.
    stale = stale_marks(issued, ids)
    # Any other summary is of the marks before any comparison, so a new flag leaves it as it was.
    flagged = [id for id in stale if id in issued.copied and id not in evident]
    plain = stale | mark_stamps(issued, flagged, compared=False)
    jobs = (
        (script_of(issued, id), issued.record.stamp_of(f"summary/{id}") != plain[id], id in evident)
        for id in stale
    )
    outcomes = pool.map(_packed, jobs, len(stale), "Marking")
    issued.record.keep(
        (f"{name}/{id}", plain[id] if name == "summary" else stale[id], value)
        for values, id in zip(outcomes, stale, strict=True)
        for name, value in values.items()
    )


def kept_standing(issued: Issued, student_id: str) -> Standing:
    """As `mark_class` last left it."""
    stored = issued.record.derived(f"marks/{student_id}")
    own = {name: _fraction(stored[name]) for name in ("score", "out_of", "penalty")}
    lists = {
        "problems": tuple(map(_fraction, stored["problems"])),
        "reviews": tuple(Review(*review) for review in stored["reviews"]),
        "flags": tuple(stored["flags"]),
        "awaited": tuple(stored["awaited"]),
    }
    return Standing(**{**stored, **own, **lists})


def kept_fields(issued: Issued, student_id: str) -> dict[str, StoredMark]:
    """Apart from the standing, so that a large class's are never all in memory."""
    stored = issued.record.derived(f"fields/{student_id}")
    return {
        id: StoredMark(verdict, _fraction(score), _fraction(out_of), _fraction(penalty), *rest)
        for id, (verdict, score, out_of, penalty, *rest) in stored.items()
    }


def kept_verdicts(issued: Issued, student_id: str) -> dict[str, tuple[str, bool]]:
    """Of `kept_fields`, only each verdict and whether it was overridden."""
    stored = issued.record.derived(f"fields/{student_id}")
    return {id: (mark[0], mark[-1]) for id, mark in stored.items()}


def _packed(job: tuple[Script, bool, bool]) -> dict[str, bytes]:
    script, needs_summary, evident = job
    standing, marks, sheet = _assessed(script)
    problems = script.kept
    if not problems or sheet.wording.changes:  # Then every problem has been solved.
        problems = [to_keep(task.number, task.solved, sheet.wording) for task in sheet.tasks]
    steps = {step: name for problem in problems for step, name in problem.steps.items()}
    fields = dict(_in_words(marks, sheet.wording))
    values: dict[str, Any] = {"marks": vars(standing), "fields": fields, "steps": steps}
    if needs_summary:
        # The comparison must not depend on what came of the last one.
        if script.work.copied and not evident:
            unflagged = marked(sheet, replace(script.work, copied={}))
            marks = replace(marks, marks={**marks.marks, **unflagged.marks})
        values["summary"] = summary_of(sheet.student_id, every_key(problems), marks).stored()
    return {name: packed(value) for name, value in values.items()}


def _assessed(script: Script) -> tuple[Standing, Marked, Sheet]:
    """The sheet lacks any problem that got full marks without being solved."""
    problems = all_right(script)
    sheet = script.sheet.solved(but=problems)
    work = settled(sheet, script.work)
    marks = marks_of(sheet, work)
    problems |= {task.number: {id: marks.marks[id] for id in task.fields} for task in sheet.tasks}
    in_order = [problems[number] for number in sorted(problems)]
    marks = replace(marks, marks={id: mark for own in in_order for id, mark in own.items()})
    reviews = (*_reviews(sheet, marks, work), *_fallen(script, marks))
    standing = Standing(
        student_id=sheet.student_id,
        status="review" if reviews else "graded" if work.handed_in else "missing",
        score=marks.score,
        out_of=marks.out_of,
        days_late=marks.days_late,
        penalty=marks.penalty,
        problems=tuple(total_points(mark.score for mark in own.values()) for own in in_order),
        reviews=reviews,
        flags=(*work.flags, *_unknown_lateness(script.sheet, work)),
        overridden=bool(work.readings or work.scores or work.lateness),
        awaited=work.reissued,
    )
    return standing, marks, sheet


def _unknown_lateness(sheet: StoredSheet, work: Work) -> Iterator[Mapping[str, str]]:
    """The LMS may have called it late by the class's deadline, and not by this student's own."""
    sent = (revision.sent for own in work.revisions.values() for revision in own)
    doubtful = any(one.late and one.submitted is None for one in sent)
    costly = any(rules.late_penalty for rules in sheet.settings.rules)
    if doubtful and costly and sheet.due.put_off and not work.lateness:
        message = (
            f"the LMS calls it late but gives no time, and their own deadline is {sheet.due}. "
            "It was taken as on time. If it was not, set the days late."
        )
        yield {"kind": "lateness-unknown", "message": message}


def _score_of(task: Task, marks: Marked) -> Fraction:
    return total_points(marks.marks[id].score for id in task.fields)


def _in_words(marks: Marked, wording: Wording) -> Iterable[tuple[str, StoredMark]]:
    last, message = None, ""
    for id, m in marks.marks.items():
        if m.message != last:  # Most say, as the one before did, only that they are right.
            last, message = m.message, wording.text(m.message)
        said = (message, m.typed, m.read, m.override is not None)
        yield id, StoredMark(m.verdict, m.score, m.out_of, m.penalty, m.mistake, *said)


def _reviews(sheet: Sheet, marks: Marked, work: Work) -> Iterator[Review]:
    review = partial(Review, sheet.student_id)
    sources = {id: answer.source for id, answer in work.answers.items()}
    for file in work.unread:
        yield review("file", "", "", f"{file.source}: {file.unreadable}", file.source)
    for file in work.on_old_sheet:
        cause = "it answers the sheet that you replaced, so those answers earn nothing."
        yield review("override", "", "", f"{file.source}: {cause}", file.source)
    yield from _after_reveal(sheet, marks, work)
    for task in sheet.tasks:
        if (other := work.copied.get(task.number)) and _score_of(task, marks) < task.points:
            cause = (
                f"problem {task.number} is right for one misread value, but also for the sheet of "
                f"{other}, which may be chance. Accept it as a misreading, or set a score."
            )
            yield review("override", "", "", cause)
    for id, (answer, why) in work.doubts.items():
        if answer.held == AFTER_REVEAL:
            continue
        cause = "It would count if it scored more than their other answer."
        yield review(
            "answer", id, answer.typed, f"{sheet.wording.text(why)} {cause}", answer.source
        )
    for id in work.outdated:
        typed, reason = work.answers[id].typed if id else "", work.scores[id].reason
        cause = f'a newer answer came after you set the score ("{reason}"). Your score stands.'
        yield review("override", id, typed, cause, sources.get(id, ""))
    for id in () if "" in work.scores else marks.to_review:
        after_reveal = id in work.answers and work.answers[id].held == AFTER_REVEAL
        if not (after_reveal or (work.unread and work.is_open(id))):
            mark = marks.marks[id]
            yield review(
                "answer", id, mark.typed, sheet.wording.text(mark.message), sources.get(id, "")
            )


def _after_reveal(sheet: Sheet, marks: Marked, work: Work) -> Iterator[Review]:
    """One review for them all, as one decision settles them."""
    waiting = [work.answers[id] for id in marks.to_review if id in work.answers]
    waiting += [answer for answer, _ in work.doubts.values()]
    if held := [answer for answer in waiting if answer.held == AFTER_REVEAL]:
        source, count = held[-1].source, f"{len(held)} answer{'s' if held[1:] else ''}"
        cause = (
            f"{source}: {count} came in or changed after this student's feedback or solution "
            "showed the right ones. If they cannot have seen it, accept the sheet, and those "
            "answers are marked. Otherwise take the file back, or set a score."
        )
        yield Review(sheet.student_id, "override", "", "", cause, source)


def _fallen(script: Script, marks: Marked) -> Iterator[Review]:
    if scores := fall(script, marks):
        before, after = map(points_text, scores)
        cause = (
            f"the earlier release gave this work {before}, and this one would give it {after}. "
            f"Accept the new marks, or set the score to {before}."
        )
        yield Review(script.sheet.entrant.student.id, "override", "", "", cause)


@lru_cache(maxsize=4096)
def _fraction(written: str) -> Fraction:
    """A class has few different scores; sharing them saves time and memory."""
    return Fraction(written)
