"""Second thoughts on the answers that missed the key: one account of all, or a slip each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from autograder.grading.answer import TypedAnswer
from autograder.grading.by_account import marks_by_account
from autograder.grading.by_boxes import marks_by_boxes, name_of
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.drafts import Draft, slip_drafts
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.trace import Trace, trace
from autograder.grading.marks import FieldMark, made_up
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
# So is work that might well deserve this share more than it can be shown to.
_WORTH_A_HOLD = Fraction(1, 10)
_MOST_DRAFTS = 3
_NEAR = 1.5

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
    if copied:
        return marks_by_boxes(task, attempts[0], trace(attempts, trusted=False), marks)
    new, found, explanation = _marked(task, attempts, marks)
    drafts = list(explanation.drafts)
    drafts += [] if explanation.account or found.named else slip_drafts(attempts[0], found)
    in_doubt = False
    for draft in drafts[:_MOST_DRAFTS]:
        raised = _no_less_than(draft, task, attempts, marks, new, found)
        in_doubt |= (
            not draft.believed and _total(raised) - _total(new) > _WORTH_A_HOLD * task.points
        )
        new = raised if draft.believed else new
    unexplained = not explanation.account and not found.named
    if unexplained and _total({**marks, **new}) < _HOLD_BELOW * task.points:
        in_doubt = in_doubt or found.consistent or explanation.real_work()
        in_doubt = in_doubt or (not found.followers and _all_near(attempts[0]))
    if explanation.possible:
        return _possibly_misread(task, marks, new, found, explanation.possible.message)
    bare = all(marks[id].message.key == "marks.no-symbols" for id in new)
    return _held(new, phrase("marks.unexplained", bare=bare)) if in_doubt else new


def _all_near(attempt: Attempt) -> bool:
    """A few answers share no equation to agree in, but made-up ones are seldom all so near."""
    enough = sum(bool(given.key) for given in attempt.given.values()) > 2
    return enough and any(attempt.all_within(_NEAR, sign) for sign in (1, -1))


def _possibly_misread(
    task: Task, marks: _Marks, new: dict[str, FieldMark], found: Trace, misread: Phrase
) -> dict[str, FieldMark]:
    """Held if much depends on it. Otherwise the student is only told that it could be so."""
    at_stake = task.rules.credit_for("misread") * sum(marks[id].out_of for id in new) - _total(new)
    several = len(found.slips) > 1 and at_stake > _HOLD_BELOW * task.points
    if found.redundant_unexplained or several:
        guess = found.redundant_unexplained
        return _held(new, phrase("marks.misread-or-guess", guess=guess, **misread.values))
    first = next(iter(found.slips))
    return new | {
        first: new[first].with_words("marks.slip-or-misread", earns=False, **misread.values)
    }


def _marked(
    task: Task, attempts: Sequence[Attempt], marks: _Marks
) -> tuple[dict[str, FieldMark], Trace, Explanation]:
    found = trace(attempts)
    explanation = explain(attempts, found)
    if explanation.account:
        return marks_by_account(task, attempts[0], marks, explanation, found), found, explanation
    return marks_by_boxes(task, attempts[0], found, marks), found, explanation


def _no_less_than(
    draft: Draft,
    task: Task,
    attempts: Sequence[Attempt],
    marks: _Marks,
    now: dict[str, FieldMark],
    found: Trace,
) -> dict[str, FieldMark]:
    """These marks, made up to what the sheet earned before an answer was put right."""
    mended = marks[draft.id]
    before = replace(mended, verdict="wrong", score=Fraction(0), message=phrase("marks.wrong"))
    then, traced, told = _marked(task, draft.restored(attempts), {**marks, draft.id: before})
    short = _total(then) - _total(now) - mended.score
    # To move the blame to a cheaper box explains nothing.
    if short <= 0 or not (told.account or len(traced.slips) < len(found.slips)):
        return now
    return made_up(now, then, short, "marks.put-right", mended=name_of(task.fields[draft.id]))


def _total(marks: _Marks) -> Fraction:
    return sum((mark.score for mark in marks.values()), Fraction(0))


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


def _held(marks: _Marks, said: Phrase) -> dict[str, FieldMark]:
    """Those that earn nothing go to review, and the rest keep what they have."""
    return {
        id: mark
        if mark.score
        else replace(mark, verdict="review", mistake=None, message=said, guarded=None)
        for id, mark in marks.items()
    }
