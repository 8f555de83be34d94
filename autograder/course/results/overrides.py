"""The instructor's word on a student's marks: checked, then added to the record."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from fractions import Fraction

from autograder.base.errors import InputError, at, listed, unknown
from autograder.course.due import gap, read_date
from autograder.course.issued import Issued
from autograder.course.issuing.printing import ask_for_reprint
from autograder.course.issuing.sheets import (
    Contents,
    drawn_for,
    fresh_contents,
    replace_sheet,
    signatures_out,
    varied_problems,
)
from autograder.course.pool import Pool
from autograder.course.record.changes import ScoreChange
from autograder.course.record.decisions import field_by_field, in_force, not_undone
from autograder.course.record.rows import Action, Decision, problem_of
from autograder.course.results.attempts import settled
from autograder.course.results.marking import marks_of, work_of
from autograder.course.results.moves import changing
from autograder.course.results.rulings import Ruling
from autograder.course.results.work import SubmittedAnswer
from autograder.course.settings import read_points
from autograder.documents.compose.labels import points_text

# The points of a field are shown to two decimals, so 0.67 must pass for all of 2/3.
_SHOWN_TO = Fraction(1, 200)


def concerned(issued: Issued, ruling: Ruling) -> list[str]:
    """The students whose marks a ruling bears on."""
    if ruling.student is None:
        return list(issued.entrants)
    student_id = issued.find(ruling.student)
    return [student_id, *(id for id in issued.group_of(student_id) if id != student_id)]


def rule(issued: Issued, ruling: Ruling, pool: Pool) -> tuple[ScoreChange, ...]:
    """Record it, and mark those whom it concerns. Afterwards, `issued` may be out of date."""
    record, ids = issued.record, concerned(issued, ruling)
    decisions = _decisions(issued, ruling, ids)
    fresh = _fresh_sheets(issued, ruling, ids, pool) if ruling.reissue else {}
    with changing(issued, ids, pool) as log:
        # A command run again, as after an interruption, adds nothing to the history.
        if fresh or not _changes_nothing(issued, ruling, decisions):
            _reissue(issued, ruling, fresh)
            for decision in decisions:
                record.decide(decision)
            log.note(str(ruling), ruling.reason, None if ruling.everyone else ids[0])
            if ruling.alters_handouts:
                ask_for_reprint(issued, ids)
    return log.moved


def deadline_doubts(issued: Issued, ruling: Ruling) -> Iterator[str]:
    """Once it is recorded: an extension that does nothing, or a fresh sheet that is due already."""
    if ruling.due is None and not ruling.reissue:
        return
    ids = concerned(issued, ruling)
    dues = [issued.due_for(id) for id in ids]
    if by_hand := listed((id for id in ids if work_of(issued, id).lateness), most=10):
        yield f"the days late that you set for {by_hand} still count, whatever their deadline."
    if ruling.due is not None and all(due.put_off != "extension" for due in dues):
        yield f"this is no later than the usual deadline, {dues[0]}, so that one still counts."
    deadlines = [due.deadline for due in dues if due.deadline]
    if ruling.reissue and any(gap(one, datetime.now().astimezone()).days >= 0 for one in deadlines):
        yield "the deadline has passed. Unless the work should be late, give them an extension too."


def described(issued: Issued, student_id: str | None) -> Iterator[tuple[str, str]]:
    """(field, words) for each override in force on a student or, with None, on everyone."""
    group = [] if student_id is None else list(issued.group_of(student_id))
    decisions = [d for d in issued.record.decisions(*group) if d.for_everyone == (not group)]
    own = [d for d in decisions if d.student_id == student_id]
    for last in [d for d in own if d.action in ("drop", "restore")][-1:]:
        if last.action == "drop":
            yield "", f"dropped from the class ({last.reason})"
    for reissue in (d for d in own if d.action == "reissue"):
        yield reissue.field, f"a fresh variant replaced sheet {reissue.value} ({reissue.reason})"
    for decision in in_force(decisions).values():
        yield decision.field, f"{_in_words(issued, student_id, decision)} ({decision.reason})"


def _in_words(issued: Issued, student_id: str | None, decision: Decision) -> str:
    if decision.action == "reading" and student_id is not None:
        work = settled(issued.sheet(student_id), work_of(issued, student_id))
        lapsed = decision.field in work.lapsed
        return f'read as "{decision.value}"' + (", but another answer counts" if lapsed else "")
    if decision.action == "score":
        if student_id is None:
            return f"score set to {points_text(100 * Fraction(decision.value))}%"
        out_of = _points_of(issued, student_id, [decision.field])
        score = Fraction(decision.value) * out_of
        return f"score set to {points_text(score)} of {points_text(out_of)}"
    if decision.action == "days-late":
        return f"days late set to {decision.value}"
    if decision.action == "due":
        return f"extension to {replace(issued.settings.due, written=decision.value)}"
    return "marks accepted as they stood"


def _decisions(issued: Issued, ruling: Ruling, ids: Sequence[str]) -> list[Decision]:
    record, student_id = issued.record, "" if ruling.everyone else ids[0]
    if ruling.everyone:
        seen = record.last_submission()
    else:
        seen = max((one.number for one in record.received(*ids)), default=0)
    base = Decision("", "clear", "", ruling.reason, seen, None, student_id, ruling.everyone)
    fields = [""] if ruling.reissue else _named_fields(issued, ruling, ids)
    decisions = [
        replace(base, field=field, action=action, value=value)
        for action, value in _actions(issued, ruling, ids, fields)
        for field in fields
    ]
    return [_aimed(issued, d) if d.action == "reading" else d for d in decisions]


def _changes_nothing(issued: Issued, ruling: Ruling, decisions: Sequence[Decision]) -> bool:
    student_id = decisions[0].student_id
    if ruling.drop or ruling.restore:
        return ruling.drop == (student_id in issued.record.dropped())
    history = issued.record.decisions(*([] if ruling.everyone else issued.group_of(student_id)))
    standing = not_undone if ruling.clear else in_force
    return standing([*history, *decisions]) == standing(history)


def _fresh_sheets(
    issued: Issued, ruling: Ruling, ids: Sequence[str], pool: Pool
) -> dict[str, Contents]:
    """By a student of each group. They are drawn before the record is locked, as that is slow."""
    numbers, out = varied_problems(issued, ruling.field), signatures_out(issued)
    firsts = {drawn_for(issued.entrant(id).student): id for id in reversed(ids)}.values()
    with pool.busy("Drawing problems"):
        return {id: fresh_contents(issued, id, numbers, out) for id in sorted(firsts)}


def _reissue(issued: Issued, ruling: Ruling, fresh: dict[str, Contents]) -> None:
    if not fresh:
        return
    record, numbers = issued.record, varied_problems(issued, ruling.field)
    whole = len(numbers) == len(issued.plan.sources)
    codes, seen = set(record.codes()), record.last_submission()
    for first, contents in fresh.items():
        group = issued.group_of(first)
        for id, entrant in group.items():
            replace_sheet(issued, entrant, contents, codes)
            for field in [""] if whole else map(str, numbers):
                record.decide(
                    Decision(field, "reissue", entrant.code, ruling.reason, seen, None, id)
                )


def _named_fields(issued: Issued, ruling: Ruling, ids: Sequence[str]) -> list[str]:
    known = list(dict.fromkeys(field for id in ids for field in issued.record.fields(id)))
    fields = _fields(ruling.field, known)
    # For everyone, a problem goes by its number, which covers those who join later too.
    return [ruling.field] if ruling.everyone and ruling.field.isdecimal() else fields


def _fields(text: str, known: list[str]) -> list[str]:
    """A number alone means all of that problem, and an id may go without its number."""
    if not text or text in known:
        return [text]
    if whole := [id for id in known if id.partition(":")[0] == text]:
        return whole
    fits = [id for id in known if id.partition(":")[2] == text]
    if len(fits) > 1:
        raise InputError(f'"{text}" is in more than one problem. Write {listed(fits, "or")}.')
    if not fits:
        raise unknown("field", text, known)
    return fits


def _actions(
    issued: Issued, ruling: Ruling, ids: Sequence[str], fields: list[str]
) -> Iterator[tuple[Action, str]]:
    if ruling.clear:
        _check_clearable(issued, ruling, ids, fields)
        yield "clear", ""
    if ruling.reading is not None:
        if len(fields) > 1:
            raise InputError(f"a reading is about one answer. Say which, such as {fields[0]}.")
        yield "reading", ruling.reading
    if ruling.score is not None:
        has_it = (id for id in ids if fields[0] in issued.record.fields(id))
        out_of = _points_of(issued, next(has_it, ids[0]), fields)
        spare = Fraction(0) if ruling.field else issued.settings.bonus_points
        with at("the new score"):
            yield "score", str(_share(ruling.score, out_of, spare))
    if ruling.days_late is not None:
        yield "days-late", str(ruling.days_late)
    if ruling.accept:
        yield "accept", ""
    if ruling.due is not None:
        with at("the new deadline"):
            yield "due", read_date(ruling.due, issued.settings.due.zone).written
    if ruling.drop or ruling.restore:
        yield _drop_or_restore(issued, ruling, ids[0]), ""


def _drop_or_restore(issued: Issued, ruling: Ruling, student_id: str) -> Action:
    if ruling.drop and list(issued.entrants) == [student_id]:
        raise InputError(f"{student_id} is the last student in the class, so cannot be dropped.")
    if ruling.restore and all(d.action != "drop" for d in issued.record.decisions(student_id)):
        raise InputError(f"{student_id} has not been dropped. Check the id.")
    return "drop" if ruling.drop else "restore"


def _check_clearable(issued: Issued, ruling: Ruling, ids: Sequence[str], fields: list[str]) -> None:
    history = issued.record.decisions(*([] if ruling.everyone else ids))
    own = [d for d in history if d.for_everyone == ruling.everyone]
    clearable = (d for d in own if d.action not in ("drop", "restore", "reissue"))
    if any(d.field in fields or problem_of(d.field) in fields for d in clearable):
        return
    shared = in_force(field_by_field((d for d in history if d not in own), fields))
    if any(field in fields for field, _ in shared):
        mend = "That one is for everyone: clear it for everyone, or set this student's own."
    elif others := dict.fromkeys(field for field, _ in in_force(own) if field):
        mend = f"Name the field: {listed(others, 'or')}."
    else:
        mend = "Check the id and field."
    whose, where = "the class" if ruling.everyone else ids[0], listed(fields, "or", 3)
    raise InputError(f"{whose} has no override on {where or 'the whole sheet'}. {mend}")


def _aimed(issued: Issued, reading: Decision) -> Decision:
    """With the answer that it reads: the one in review, or else the one that counts."""
    sheet, field = issued.sheet(reading.student_id), reading.field
    work = settled(sheet, work_of(issued, reading.student_id))
    answer = work.doubts[field][0] if field in work.doubts else work.answers.get(field)
    as_read = {**work.answers, field: SubmittedAnswer("", "", 0, 0, "", reading)}
    mark = marks_of(sheet, replace(work, answers=as_read, decisions={})).marks[field]
    if mark.verdict == "review":
        raise InputError(
            f'the new reading "{reading.value[:60]}" cannot be marked either. '
            f"Give the answer as a plain value, such as -12.5, or give a score. "
            f"({sheet.wording.text(mark.message)})"
        )
    return replace(reading, typed=answer.typed.strip() if answer else "")


def _points_of(issued: Issued, student_id: str, fields: Sequence[str]) -> Fraction:
    """A void problem's are those that it would have, so that its scores outlast the voiding."""
    if fields == [""]:
        return issued.out_of
    return sum(
        (
            issued.settings.points[task.number - 1] * field.share
            for task in issued.sheet(student_id).tasks
            for id, field in task.fields.items()
            if id in fields or str(task.number) in fields
        ),
        Fraction(0),
    )


def _share(written: str, out_of: Fraction, spare: Fraction) -> Fraction:
    """`spare` is how far bonus problems let it go past `out_of`."""
    if written.strip().endswith("%"):
        points = read_points(written.strip().removesuffix("%")) / 100 * out_of
    else:
        points = read_points(written)
    if points > out_of + spare + _SHOWN_TO:
        raise InputError(
            f"{written} is more than it is worth. "
            f"Give from 0 to {points_text(out_of + spare)} points, or a share such as 50%."
        )
    if points and (
        out_of <= points <= out_of + _SHOWN_TO or points_text(out_of) == written.strip()
    ):
        return Fraction(1)
    return points / out_of if points else points
