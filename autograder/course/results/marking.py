"""Marking one student's work as it stands in the record."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from autograder.course.issued import Issued, StoredSheet
from autograder.course.issuing.kept_keys import KeptProblem, kept_problems
from autograder.course.record.database import reading
from autograder.course.record.reveals import reveals
from autograder.course.record.rows import Decision, Received, problem_of
from autograder.course.results.after_reveal import AFTER_REVEAL
from autograder.course.results.attempts import Tries, settled
from autograder.course.results.corrections import with_earlier_score
from autograder.course.results.upgraded import EarlierScore, earlier_score
from autograder.course.results.work import Work, counted
from autograder.course.settings import differences, restore_settings
from autograder.documents.sheet import Sheet
from autograder.grading.all_right import marks_if_all_right
from autograder.grading.mark import mark_sheet
from autograder.grading.marks import FieldMark, Marked, Override
from autograder.wording import phrase


@dataclass(frozen=True)
class Script:
    """A student's sheet with their work on it: all that marking needs.

    `kept` has an entry for each problem, or none at all.
    """

    sheet: StoredSheet
    work: Work
    earlier: EarlierScore | None = None
    kept: Sequence[KeptProblem] = ()


def work_of(issued: Issued, student_id: str, *unrecorded: Received) -> Work:
    """In a group, what any member sent or was granted counts for all."""
    record, settings, group = issued.record, issued.settings, issued.group_of(student_id)
    void = [str(number) for number in settings.void]
    fields = [id for id in record.fields(student_id) if problem_of(id) not in void]
    received, decisions = (*record.received(*group), *unrecorded), record.decisions(*group)
    due, shown = issued.due_for(student_id), reveals(record, group)
    work = counted(fields, received, decisions, due, settings.rules, shown)
    seen = max(work.accepted, work.scores[""].seen if "" in work.scores else 0)
    if not (matches := issued.copied.get(student_id, {}).items()):
        return work
    unseen = {problem_of(id) for id, answer in work.answers.items() if answer.since > seen}
    return replace(work, copied={int(n): other for n, other in matches if not other or n in unseen})


def script_of(issued: Issued, student_id: str) -> Script:
    with reading(issued.record.database):
        work, sheet = work_of(issued, student_id), issued.stored(student_id)
        kept = kept_problems(issued.record, sheet.entrant)
        return Script(sheet, work, earlier_score(issued, student_id, work), kept)


def all_right(script: Script) -> dict[int, dict[str, FieldMark]]:
    """By number, the marks of the problems that need not be solved to be given full marks."""
    settings, work = script.sheet.settings, script.work
    typed = {id: answer.typed for id, answer in work.answers.items()}
    in_doubt = any(answer.held or answer.days_late for answer in work.answers.values())
    commas = not all(text.isascii() and "," not in text for text in typed.values())
    if in_doubt or commas or work.decisions or settings.wording.changes:
        return {}
    amended = {*settings.void, *settings.bonus, *(number for number, *_ in settings.ask_rules)}
    found = {}
    for number, kept in enumerate(script.kept, 1):
        if number not in amended and len(work.revisions.get(str(number), ())) == 1:
            points, rules = settings.points[number - 1], settings.rules[number - 1]
            if marks := marks_if_all_right(kept.keys, typed, points, rules):
                found[number] = marks
    return found


def fall(script: Script, marks: Marked) -> tuple[Fraction, Fraction] | None:
    """An earlier release's score, and this one's by the same rules, if that is lower."""
    if script.earlier is None:
        return None
    settings = restore_settings(script.earlier.settings)
    if differences(settings, script.sheet.settings):
        marks = marked(replace(script.sheet, settings=settings).solved(), script.work)
    return (script.earlier.score, marks.score) if marks.score < script.earlier.score else None


def points_by_field(sheet: Sheet) -> dict[str, Fraction]:
    return {id: task.points_for(f) for task in sheet.tasks for id, f in task.fields.items()}


def marked(sheet: Sheet, work: Work) -> Marked:
    return marks_of(sheet, settled(sheet, work))


def marks_of(sheet: Sheet, work: Work) -> Marked:
    """For work that is `settled` already."""
    readings, scores = work.readings, work.scores
    out_of = points_by_field(sheet) if readings or scores or work.unread else {}
    held = {id: answer.held for id, answer in work.answers.items() if answer.held}
    held |= {id: sheet.wording.text(phrase(why)) for id, why in held.items() if why == AFTER_REVEAL}
    if work.unread:
        # What is not answered elsewhere may be in the file that could not be read.
        # The student reads this, so it stops short of the advice to the instructor.
        cause = work.unread[-1].unreadable.partition(". ")[0].removesuffix(".")
        held |= {id: f"{cause}." for id in out_of if work.is_open(id)}
    overrides = {
        id: _override(readings.get(id), scores.get(id), points)
        for id, points in out_of.items()
        if id in readings or id in scores
    }
    typed = {id: answer.typed for id, answer in work.answers.items()}
    marks = mark_sheet(sheet.tasks, typed, overrides, held, work.days_late, work.copied)
    for task in sheet.tasks:
        if len(work.revisions.get(str(task.number), ())) > 1 or readings:
            kept = with_earlier_score(Tries(task, work), work.answers, marks.marks)
            marks = replace(marks, marks=kept)
    void = {id: _void(marks.marks[id]) for task in sheet.tasks if task.void for id in task.fields}
    bonus = sum((task.points for task in sheet.tasks if task.bonus), Fraction(0))
    marks = replace(marks, marks={**marks.marks, **void}, bonus=bonus)
    if total := scores.get(""):
        return replace(marks, total=_override(None, total, marks.out_of))
    return marks


def _void(mark: FieldMark) -> FieldMark:
    """A void problem is not judged, so it holds nobody for review and makes nobody late."""
    return FieldMark("blank", Fraction(0), Fraction(0), None, phrase("marks.void"), mark.typed)


def _override(reading: Decision | None, score: Decision | None, out_of: Fraction) -> Override:
    """A score is kept as a share, so that it stays fair if the points are changed."""
    reasons = dict.fromkeys(decision.reason for decision in (reading, score) if decision)
    return Override(
        reading=reading.value if reading else None,
        score=Fraction(score.value) * out_of if score else None,
        reason="; ".join(reasons),
    )
