"""Second thoughts on the answers that missed the key: one account of all, or a slip each."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from autograder.grading.answer import TypedAnswer
from autograder.grading.by_boxes import marks_by_boxes
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.trace import Trace, trace
from autograder.grading.marks import FieldMark
from autograder.grading.stand_ins import points
from autograder.grading.task import Task
from autograder.grading.whole_sheet.explain import Explanation, explain
from autograder.mechanics.floats.model import model_of
from autograder.mechanics.floats.statics import Point
from autograder.quantities.tolerance import half_step
from autograder.wording import Phrase, phrase

_POINTS = 2
# Nothing follows from a number past this size, and its powers would overflow.
_HUGE = 1e25
# Students keep three figures at least, so a typed 60 stands for 60.0.
_FEWEST_FIGURES = 3
# Real work that nothing explains is held if it would earn less than this share of the points.
_HOLD_BELOW = Fraction(3, 10)
_A_LITTLE = 1.6
# To name one of these is to say what the right answers are.
_REVEALING = ("convention", "other-unit", "swapped")

_Marks = Mapping[str, FieldMark]


def mark_wrong_answers(
    task: Task, answers: Mapping[str, TypedAnswer], marks: _Marks, copied: bool
) -> dict[str, FieldMark]:
    """New marks for the wrong ones among these answers, given their marks against the key.

    Answers that were `copied` from a classmate get no benefit of any doubt.
    """
    places = points(task.solved.truss.symbols, _POINTS)
    sane = {id: a for id, a in answers.items() if all(abs(a.at(p)) < _HUGE for p in places)}
    attempts = [_attempt(task, sane, marks, point) for point in places]
    if not any(given.wrong for given in attempts[0].given.values()):
        return {}
    found = trace(attempts, trusted=not copied)
    new = marks_by_boxes(task, attempts[0], found, marks)
    if copied:
        return new
    explanation = explain(attempts, found)
    if explanation.account:
        return _accounted_for(task, marks, new, explanation, found)
    score = sum(mark.score for mark in {**marks, **new}.values())
    unexplained = score < _HOLD_BELOW * task.points and not found.named
    if unexplained and (found.consistent or explanation.real_work()):
        return {id: mark if mark.score else _held(mark) for id, mark in new.items()}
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


def _accounted_for(
    task: Task, marks: _Marks, by_boxes: _Marks, explanation: Explanation, plain: Trace
) -> dict[str, FieldMark]:
    """Each answer gets the larger of the account's credit and what it would have had anyway."""
    account = explanation.account
    assert account
    credit, mistake, said = task.rules.credit_for(account.mistake), account.mistake, account.message
    [(first, diagnosis), *others] = plain.slips.items()
    if mistake == "misread" and not others and not plain.unloaded:
        # With every force shown, a load that is a little out is likelier than a wrong reaction.
        shown = not any(force.kind == "member" for force in account.attempts[0].real.hidden)
        likelier = shown and 1 / _A_LITTLE < account.factor < _A_LITTLE
        if diagnosis.specific or (diagnosis.reaction and not likelier):
            return {**by_boxes, first: _either(task, by_boxes[first], said)}
        if diagnosis.where or diagnosis.reaction:
            said = phrase(
                "marks.misread-or-slip", misread=said, place=diagnosis.where or "", **said.values
            )
    found = explanation.slip
    rest = marks_by_boxes(task, account.attempts[0], found, marks) if found else {}
    new = {}
    for id, anyway in by_boxes.items():
        if id in rest:
            own = _beside_account(rest[id], credit)
            # On another truss, what seems to follow on this one does so only by chance.
            new[id] = own if own.score >= anyway.score or mistake == "misread" else anyway
        else:
            score = max(anyway.score, anyway.out_of * credit)
            new[id] = replace(
                marks[id],
                verdict="carried" if score else "wrong",
                score=score,
                mistake=mistake,
                fits=(mistake,),
                message=said,
                guarded=phrase("marks.guarded") if mistake in _REVEALING else None,
            )
    return new


def _either(task: Task, slip: FieldMark, misread: Phrase) -> FieldMark:
    """One slip gives these answers as well as the misreading does, so the student hears of both.

    A student who did misread must not lose more by that doubt than a misreading costs.
    """
    said = phrase("marks.slip-or-misread", slip=slip.message, **misread.values)
    # There is a member to leave out for almost any wrong value.
    named = None if slip.mistake == "member-left-out" else slip.mistake
    slip = replace(slip, mistake=named, fits=(*slip.fits, "misread"), message=said)
    credit = task.rules.credit_for("misread")
    if slip.out_of <= task.points * (1 - credit):
        return slip
    return replace(slip, verdict="carried", score=max(slip.score, slip.out_of * credit))


def _beside_account(mark: FieldMark, credit: Fraction) -> FieldMark:
    """The ordinary slip or what follows from it, which has the account's fault as well."""
    message = mark.message
    if message.key == "marks.carried":
        message = phrase(
            message.key, **{**message.values, "credit": message.values["credit"] * credit}
        )
    elif mark.imbalance or "place" in message.values:
        # That free body was drawn with the account put right, so it is not as the student wrote it.
        message = phrase("marks.own-slip")
    return replace(mark, score=mark.score * credit, message=message, imbalance=None)


def _held(mark: FieldMark) -> FieldMark:
    said = phrase("marks.unexplained")
    return replace(mark, verdict="review", mistake=None, message=said, guarded=None)
