"""Second thoughts on the answers that missed the key: carried credit, and named mistakes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from autograder.asks.ask import Field
from autograder.grading.answer import TypedAnswer
from autograder.grading.diagnosis.diagnose import Diagnosis
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.trace import trace
from autograder.grading.marks import FieldMark
from autograder.grading.stand_ins import points
from autograder.grading.task import Task
from autograder.mechanics.floats.model import model_of
from autograder.mechanics.floats.statics import Point
from autograder.quantities.tolerance import half_step
from autograder.wording import Phrase, phrase

_POINTS = 2
_CLOSE = 0.05
# Nothing follows from a number past this size, and its powers would overflow.
_HUGE = 1e25
# Students keep three figures at least, so a typed 60 stands for 60.0.
_FEWEST_FIGURES = 3


def mark_wrong_answers(
    task: Task, answers: Mapping[str, TypedAnswer], marks: Mapping[str, FieldMark]
) -> dict[str, FieldMark]:
    """New marks for the wrong ones among these answers, given their marks against the key."""
    places = points(task.solved.truss.symbols, _POINTS)
    sane = {id: a for id, a in answers.items() if all(abs(a.at(p)) < _HUGE for p in places)}
    attempts = [_attempt(task, sane, marks, point) for point in places]
    found = trace(attempts)
    new = {
        id: _slip(task, marks[id], diagnosis)
        if diagnosis.fits
        else _unnamed(marks[id], attempts[0].given[id], diagnosis, id in found.unloaded)
        for id, diagnosis in found.slips.items()
    }
    for id, options in found.followers.items():
        new[id] = _follower(task, marks[id], options, new)
    return new


def _attempt(
    task: Task, answers: Mapping[str, TypedAnswer], marks: Mapping[str, FieldMark], point: Point
) -> Attempt:
    given = {}
    for id, answer in answers.items():
        field = task.fields[id]
        value, key, tolerance = answer.at(point), field.value.at(point), task.tolerance_for(field)
        if field.value.symbols:
            tolerance = tolerance.on_coefficients()
        wrong = marks[id].verdict == "wrong"
        given[id] = Given(id, field, value, key, _slack(answer, value), wrong, tolerance, answer.at)
    return Attempt(task.solved, model_of(task.solved.solution, point), given)


def _slack(answer: TypedAnswer, value: float) -> float:
    """How far rounding may have moved the value. Arithmetic is taken as good to 3 figures."""
    reading = answer.reading
    coefficient = reading.at(dict.fromkeys(reading.symbols, 1.0))
    if reading.figures is None or not coefficient or not math.isfinite(coefficient):
        return 0.003 * abs(value)
    return half_step(coefficient, max(reading.figures, _FEWEST_FIGURES)) * abs(value / coefficient)


def _unnamed(mark: FieldMark, given: Given, diagnosis: Diagnosis, unloaded: bool) -> FieldMark:
    """The most that can be said of a slip that no named mistake fits."""
    if mark.message.key != "marks.wrong":
        return mark
    if unloaded:
        return replace(mark, message=phrase("marks.unloaded"))
    if diagnosis.where:
        return replace(mark, message=phrase("marks.unbalanced", place=diagnosis.where))
    if not given.field.value.symbols and abs(given.value - given.key) < _CLOSE * abs(given.key):
        return replace(mark, message=phrase("marks.close"), guarded=mark.message)
    return mark


def _slip(task: Task, mark: FieldMark, diagnosis: Diagnosis) -> FieldMark:
    fits = diagnosis.fits
    # Where several fit, the student has earned at least what the least of them earns.
    credit = min(task.rules.credit_for(mistake) for mistake in fits)
    titles = [phrase(f"marks.{id}-title") for id in fits]
    several = phrase("marks.several", mistakes=titles, place=diagnosis.where or "")
    return replace(
        mark,
        score=max(mark.score, mark.out_of * credit),
        mistake=diagnosis.mistake,
        fits=tuple(fits),
        message=fits[diagnosis.mistake] if diagnosis.mistake else several,
        guarded=phrase("marks.guarded") if diagnosis.revealing else None,
    )


def _follower(
    task: Task, mark: FieldMark, options: Sequence[frozenset[str]], earlier: Mapping[str, FieldMark]
) -> FieldMark:
    """Carried, if one of its sources has lost marks or carries on from one that has."""

    def paid(sources: frozenset[str]) -> list[str]:
        slips = {slip for id in sources for slip in (id, *earlier[id].origins)}
        return [id for id in task.fields if id in slips and _lost_marks(earlier[id])]

    sources = next(filter(paid, options), options[0])
    if not paid(sources):
        # The slip has cost nothing yet, so it costs here what it would have cost there.
        credit = min(_credit(task, earlier[id]) for id in sources)
        said = phrase("marks.first-to-count", sources=_names(task, sources))
        return replace(mark, score=max(mark.score, mark.out_of * credit), message=said)
    origins = tuple(id for id in paid(sources) if not earlier[id].origins)
    credit = task.rules.carried_credit
    return replace(
        mark,
        verdict="carried" if credit else "wrong",
        score=max(mark.score, mark.out_of * credit),
        message=phrase("marks.carried", origins=_names(task, origins), credit=float(credit)),
        origins=origins,
    )


def _lost_marks(mark: FieldMark) -> bool:
    return mark.score < mark.out_of


def _credit(task: Task, mark: FieldMark) -> Fraction:
    if mark.out_of:
        return mark.score / mark.out_of
    return min(map(task.rules.credit_for, mark.fits), default=Fraction(0))


def _names(task: Task, ids: frozenset[str] | Sequence[str]) -> list[Phrase]:
    return [_name(field) for id, field in task.fields.items() if id in ids]


def _name(field: Field) -> Phrase:
    names = {"member": field.member, "joint": field.joint, "axis": field.axis}
    return phrase("marks.field", kind=field.kind, id=field.ask.id, **names)
