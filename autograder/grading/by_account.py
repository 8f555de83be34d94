"""Marks for wrong answers that one account of the whole sheet explains."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from autograder.grading.by_boxes import marks_by_boxes, name_of
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.trace import Trace
from autograder.grading.marks import FieldMark
from autograder.grading.task import Task
from autograder.grading.whole_sheet.explain import Explanation
from autograder.wording import Phrase, phrase

_A_LITTLE = 1.6
# Rounding every step to three figures can move an answer by this share.
_ROUNDING = 0.02
# To name one of these is to say what the right answers are.
_REVEALING = ("convention", "other-unit", "swapped")

_Marks = Mapping[str, FieldMark]


def marks_by_account(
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
        elif plain.followers:
            first_name = name_of(task.fields[first])
            said = phrase("marks.misread-or-first", misread=said, first=first_name, **said.values)
    named: str | None = mistake
    if mistake == "misread" and all(_is_close(task, id, mark) for id, mark in by_boxes.items()):
        named = mistake if others else None  # One rounded value is the simpler account.
        misread = account.message
        said = phrase("marks.misread-or-rounding", misread=misread, **misread.values)
    found = explanation.slip
    rest = marks_by_boxes(task, account.attempts[0], found, marks) if found else {}
    new, by_chance = {}, _follow_by_chance(task, account.attempts[0], plain)
    for id, anyway in by_boxes.items():
        if id in rest:
            own = _beside_account(rest[id], credit)
            # On another truss, what seems to follow on this one does so only by chance.
            new[id] = own if own.score >= anyway.score or mistake == "misread" else anyway
        else:
            earned = Fraction(0) if id in by_chance else anyway.score
            score = max(earned, anyway.out_of * credit)
            new[id] = replace(
                marks[id],
                verdict="carried" if score else "wrong",
                score=score,
                mistake=named,
                fits=(mistake,),
                message=said,
                guarded=phrase("marks.guarded") if mistake in _REVEALING else None,
            )
    return new


def _follow_by_chance(task: Task, nearby: Attempt, plain: Trace) -> set[str]:
    """Sums that seem to follow on this truss, though they were worked with other lengths."""
    if nearby.model.truss.joints == task.solved.truss.joints or len(plain.slips) == 1:
        return set()
    sums = (given.id for given in nearby.results if nearby.true_sum(given.field).elastic)
    return plain.followers.keys() & sums


def _is_close(task: Task, id: str, mark: FieldMark) -> bool:
    key = task.fields[id].value.sample()
    return mark.value is not None and abs(mark.value - key) < _ROUNDING * abs(key)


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
