"""The instructor's word on a student's marks: checked, then added to the record."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from autograder.base.errors import InputError, at, listed, unknown
from autograder.course.issued import Issued
from autograder.course.record.rows import Action, Decision
from autograder.course.results.marking import marked, points_by_field, work_of
from autograder.course.results.work import counted, in_force
from autograder.course.settings import read_points
from autograder.documents.compose.labels import points_text

# The points of a field are shown to two decimals, so 0.67 must pass for all of 2/3.
_SHOWN_TO = Fraction(1, 200)


@dataclass(frozen=True)
class Ruling:
    """What the instructor asked for. With no `field`, it is about the whole sheet."""

    student: str
    field: str = ""
    reading: str | None = None
    score: str | None = None
    days_late: int | None = None
    accept: bool = False
    clear: bool = False
    reason: str = ""


def rule(issued: Issued, ruling: Ruling) -> str:
    """Gives the student's id."""
    student_id = issued.find(ruling.student)
    _check(ruling)
    fields = _fields(ruling.field.strip(), list(issued.record.fields(student_id)))
    seen = max((one.number for one in issued.record.received(student_id)), default=0)
    decisions = [
        Decision(field, action, value, ruling.reason.strip(), seen)
        for action, value in _actions(issued, student_id, ruling, fields)
        for field in fields
    ]
    for reading in (decision for decision in decisions if decision.action == "reading"):
        _check_readable(issued, student_id, reading)
    with issued.record.transaction():
        standing = in_force(issued.record.decisions(student_id))
        # A command run again, as after an interruption, adds nothing to the history.
        if in_force([*standing.values(), *decisions]) != standing:
            for decision in decisions:
                issued.record.decide(student_id, decision)
    return student_id


def described(issued: Issued, student_id: str) -> Iterator[str]:
    """Each of a student's overrides, in words."""
    decisions = in_force(issued.record.decisions(student_id)).values()
    worth = _field_points(issued, student_id) if decisions else {}
    for decision in decisions:
        if decision.action == "reading":
            lapsed = decision.field in work_of(issued, student_id).lapsed
            what = f'read as "{decision.value}"' + (
                ", until a newer answer replaced it" if lapsed else ""
            )
        elif decision.action == "score":
            out_of = worth[decision.field]
            score = Fraction(decision.value) * out_of
            what = f"score set to {points_text(score)} of {points_text(out_of)}"
        elif decision.action == "days-late":
            what = f"days late set to {decision.value}"
        else:
            what = "marks accepted as they stood"
        yield f"{decision.field or 'whole sheet'}: {what} ({decision.reason})"


def _check(ruling: Ruling) -> None:
    sets = any(value is not None for value in (ruling.reading, ruling.score, ruling.days_late))
    if not (sets or ruling.accept or ruling.clear):
        raise InputError("say what to change: a reading, a score or the days late.")
    if ruling.clear and (sets or ruling.accept):
        raise InputError("clearing undoes an override, so it goes alone.")
    if ruling.reading is not None and not ruling.field.strip():
        raise InputError("a reading is about one answer. Say which, such as 1:force:AB.")
    if ruling.field and (ruling.accept or ruling.days_late is not None):
        raise InputError("accepting and lateness are about the whole sheet, not a field.")
    if ruling.days_late is not None and not str(ruling.days_late).isdecimal():
        raise InputError("the days late must be a whole number, from 0 up.")
    written = (ruling.reading, ruling.score, ruling.reason.strip())
    if left := [word for word in ("ANSWER", "POINTS", "REASON") if word in written]:
        raise InputError(f"put your own words in place of {listed(left)}.")
    if not (ruling.clear or ruling.reason.strip()):
        raise InputError('an override needs its reason. Add one, such as "marked by hand".')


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
    issued: Issued, student_id: str, ruling: Ruling, fields: list[str]
) -> Iterator[tuple[Action, str]]:
    if ruling.clear:
        _check_clearable(issued, student_id, fields)
        yield "clear", ""
    if ruling.reading is not None:
        if len(fields) > 1:
            raise InputError(f"a reading is about one answer. Say which, such as {fields[0]}.")
        yield "reading", ruling.reading
    if ruling.score is not None:
        worth = _field_points(issued, student_id)
        with at("the new score"):
            share = _share(ruling.score, sum((worth[field] for field in fields), Fraction(0)))
        yield "score", str(share)
    if ruling.days_late is not None:
        yield "days-late", str(ruling.days_late)
    if ruling.accept:
        yield "accept", ""


def _check_clearable(issued: Issued, student_id: str, fields: list[str]) -> None:
    history = issued.record.decisions(student_id)
    if all(decision.field not in fields for decision in history):
        others = dict.fromkeys(own for own, _ in in_force(history) if own)
        mend = f"Name the field: {listed(others, 'or')}." if others else "Check the id and field."
        where = listed(fields, "or", 3) or "the whole sheet"
        raise InputError(f"{student_id} has no override on {where}. {mend}")


def _check_readable(issued: Issued, student_id: str, reading: Decision) -> None:
    """A reading that would itself go to review settles nothing."""
    record, sheet = issued.record, issued.sheet(student_id)
    work = counted((), record.received(student_id), [reading], issued.settings.due)
    mark = marked(sheet, work).marks[reading.field]
    if mark.verdict == "review":
        raise InputError(
            f'the new reading "{reading.value[:60]}" cannot be marked either. '
            f"Give the answer as a plain value, such as -12.5, or give a score. "
            f"({sheet.wording.text(mark.message)})"
        )


def _field_points(issued: Issued, student_id: str) -> dict[str, Fraction]:
    return {"": issued.out_of, **points_by_field(issued.sheet(student_id))}


def _share(written: str, out_of: Fraction) -> Fraction:
    if written.strip().endswith("%"):
        points = read_points(written.strip().removesuffix("%")) / 100 * out_of
    else:
        points = read_points(written)
    if points > out_of + _SHOWN_TO:
        raise InputError(
            f"{written} is more than it is worth. "
            f"Give from 0 to {points_text(out_of)} points, or a share such as 50%."
        )
    if points and (points >= out_of or points_text(out_of) == written.strip()):
        return Fraction(1)
    return points / out_of if points else points
