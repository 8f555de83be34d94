"""Mark one student's sheet."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from types import MappingProxyType
from typing import Any

from autograder.asks.ask import Field
from autograder.asks.word_key import Judgement
from autograder.grading.answer import Doubtful, TypedAnswer, understand
from autograder.grading.compare import within
from autograder.grading.marks import FieldMark, Marked, Override, Verdict
from autograder.grading.task import Task
from autograder.grading.wrong import mark_wrong_answers
from autograder.quantities import display
from autograder.quantities.typed.read import Blank, decimal_mark_of
from autograder.wording import Phrase, phrase

_Read = TypedAnswer | Judgement | Doubtful | Blank
_NONE: Mapping[str, Any] = MappingProxyType({})


def mark_sheet(
    tasks: Sequence[Task],
    answers: Mapping[str, str],
    overrides: Mapping[str, Override] = _NONE,
    held: Mapping[str, str] = _NONE,
    late: Mapping[str, int] = _NONE,
    copied: Collection[int] = (),
) -> Marked:
    """Every mapping is by full field id.

    `held` gives the reason why a cell could not be trusted, and `late` how many started days late
    an answer came. An overriding reading is marked like any answer; an overriding score is final.
    `copied` are the numbers of the problems whose answers fit a classmate's variant.
    """
    texts = {id: text for id, text in answers.items() if id not in held}
    readings = {id: o.reading for id, o in overrides.items() if o.reading is not None}
    plain = all(
        text.isascii() and "," not in text for text in (*texts.values(), *readings.values())
    )
    # The commas in a list of numbered members say nothing of the student's decimal mark.
    lists = {id for task in tasks for id, field in task.fields.items() if field.words}
    own_mark = None if plain else decimal_mark_of(t for id, t in texts.items() if id not in lists)
    texts |= readings
    marks: dict[str, FieldMark] = {}
    for task in tasks:
        decimal_mark = task.rules.decimal_mark or own_mark
        read = {
            id: Doubtful(phrase("marks.held", reason=held[id]))
            if id in held and id not in texts
            else understand(texts.get(id, ""), field, task.solved.truss, decimal_mark)
            for id, field in task.fields.items()
        }
        for id, mark in _mark_task(task, read, answers, task.number in copied).items():
            timed = _made_late(mark, late.get(id, 0), task)
            marks[id] = _overridden(timed, overrides[id]) if id in overrides else timed
    return Marked(marks)


def _mark_task(
    task: Task, read: Mapping[str, _Read], typed: Mapping[str, str], copied: bool
) -> dict[str, FieldMark]:
    fields = task.fields.items()
    marks = {id: _against_key(task, field, read[id], typed.get(id, "")) for id, field in fields}
    usable = {
        id: a for id, a in read.items() if isinstance(a, TypedAnswer) and a.stray_unit is None
    }
    if any(marks[id].verdict == "wrong" for id in usable):
        marks |= mark_wrong_answers(task, usable, marks, copied)
        marks |= _carried_words(task, read, marks)
    return marks


def _carried_words(
    task: Task, read: Mapping[str, _Read], marks: Mapping[str, FieldMark]
) -> dict[str, FieldMark]:
    """A list of members that is right for the student's own wrong forces."""
    if not any(field.words for field in task.fields.values()):
        return {}
    slips = {
        id: (field.member, not answer.sample())
        for id, field in task.fields.items()
        if field.real_force and field.member and marks[id].verdict in ("wrong", "carried")
        if isinstance(answer := read[id], TypedAnswer)
        and bool(answer.sample()) != bool(field.value)
    }
    new, credit = {}, task.rules.carried_credit
    for id, field in task.fields.items():
        key = field.words.with_forces(dict(slips.values())) if field.words else None
        mark, answer = marks[id], read[id]
        if key and credit and isinstance(answer, Judgement) and answer.read == key.text:
            names = [
                phrase("marks.field", kind="force", member=m, joint="", axis="", id="")
                for m, _ in slips.values()
            ]
            said = phrase("marks.carried", origins=names, credit=float(credit))
            score = max(mark.score, mark.out_of * credit)
            unnamed = replace(mark, mistake=None, fits=(), origins=tuple(slips))
            new[id] = replace(unnamed, verdict="carried", score=score, message=said)
    return new


def _against_key(task: Task, field: Field, answer: _Read, typed: str) -> FieldMark:
    out_of = task.points_for(field)
    if isinstance(answer, Doubtful):
        return FieldMark("review", Fraction(0), out_of, None, answer.reason, typed)
    if isinstance(answer, Blank):
        return FieldMark("blank", Fraction(0), out_of, None, phrase("marks.blank"), typed)
    if isinstance(answer, Judgement):
        verdict: Verdict = "correct" if answer.share == 1 else "wrong"
        fits = (answer.mistake,) if answer.mistake else ()
        score = out_of * max([answer.share, *map(task.rules.credit_for, fits)])
        judged = FieldMark(
            verdict, score, out_of, answer.mistake, answer.message, typed, answer.read
        )
        # With so few classes to choose from, to name the mistake is to give the answer.
        telling = answer.mistake and field.words and not field.words.several
        return replace(judged, fits=fits, guarded=phrase("marks.wrong") if telling else None)

    def mark(
        verdict: Verdict, share: Fraction | int, said: Phrase, mistake: str | None = None
    ) -> FieldMark:
        fits = (mistake,) if mistake else ()
        read, value = as_read(answer, field), answer.sample()
        score = out_of if share == 1 else out_of * share
        return FieldMark(verdict, score, out_of, mistake, said, typed, read, value, fits=fits)

    right = within(answer, field, task.solved, task.tolerance_for(field))
    if stray := answer.stray_unit:
        said = phrase("marks.unit-kind", unit=stray.name, measures=stray.measures)
        return mark("wrong", task.rules.credit_for("unit-kind") * right, said, "unit-kind")
    if right:
        return mark("correct", 1, phrase("marks.correct"))
    if (near := task.near_for(field)) and within(answer, field, task.solved, near):
        return mark("wrong", task.rules.near_credit, phrase("marks.near"))
    if field.value.symbols and not answer.reading.symbols and answer.sample():
        return mark("wrong", Fraction(0), phrase("marks.no-symbols"))
    return mark("wrong", Fraction(0), phrase("marks.wrong"))


def as_read(answer: TypedAnswer, field: Field) -> str:
    value = answer.value
    if value is None or answer.stray_unit:
        return str(answer.reading)
    return display.text(
        value, "" if value.symbols or field.value.symbols else field.unit, figures=6
    )


def _made_late(mark: FieldMark, days: int, task: Task) -> FieldMark:
    if days <= 0:
        return mark
    penalty = mark.score * task.rules.penalty_after(days)
    return replace(mark, score=mark.score - penalty, penalty=penalty, days_late=days)


def _overridden(mark: FieldMark, override: Override) -> FieldMark:
    if override.score is None:
        return replace(mark, override=override)
    # The points may have been lowered since the instructor gave this score.
    score = min(max(override.score, Fraction(0)), mark.out_of)
    full = score == mark.out_of and (score > 0 or mark.verdict == "correct")
    return replace(
        mark,
        verdict="correct" if full else "wrong",
        score=score,
        mistake=None if full else mark.mistake,
        message=phrase("marks.overridden", reason=override.reason),
        guarded=None,
        override=override,
        penalty=Fraction(0),
    )
