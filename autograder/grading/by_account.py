"""Marks for wrong answers that one account of the whole sheet explains."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from autograder.grading.by_boxes import marks_by_boxes, name_of
from autograder.grading.diagnosis.diagnose import Diagnosis
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.trace import Trace
from autograder.grading.marks import FieldMark
from autograder.grading.task import Task
from autograder.grading.whole_sheet.account import SheetAccount
from autograder.grading.whole_sheet.explain import Explanation
from autograder.wording import Phrase, phrase

_A_LITTLE = 1.6
# Rounding every step to three figures can move an answer by this share of the largest of its kind.
_ROUNDING = 0.02
# A misread value is named in place of one slip only if few slips would fit so round a value.
_ROUND_ENOUGH = 0.15
# To name one of these is to say what the right answers are, so they have vaguer words too.
_REVEALING = {
    "convention": "marks.guarded",
    "other-unit": "marks.guarded",
    "swapped": "marks.guarded-place",
}
_OF_OTHER_ANSWERS = ("marks.after-forces", "marks.reaction", "marks.or-elsewhere")

_Marks = Mapping[str, FieldMark]


def marks_by_account(
    task: Task, attempt: Attempt, marks: _Marks, explanation: Explanation, plain: Trace
) -> dict[str, FieldMark]:
    """Each answer gets the larger of the account's credit and what it would have had anyway."""
    account = explanation.account
    assert account
    by_boxes = marks_by_boxes(task, attempt, plain, marks)
    credit, mistake = task.rules.credit_for(account.mistake), account.mistake
    named: str | None = mistake
    said = account.message
    if mistake == "misread":
        [(first, diagnosis), *others] = plain.slips.items()
        one_slip = not others and not plain.unloaded
        if not explanation.slip and _may_be_rounding(attempt, account):
            named, said = None, phrase("marks.rounding-or-misread", **said.values)
        elif one_slip and _slip_is_likelier(account, diagnosis):
            return {**by_boxes, first: _either(task, by_boxes[first], account)}
        elif one_slip:
            said = _misread_or_slip(said, name_of(task.fields[first]), diagnosis)
        elif plain.named and "sin-cos" in diagnosis.fits:
            slip = diagnosis.fits["sin-cos"]
            said = phrase("marks.misread-or-named", misread=said, slip=slip, **said.values)
        elif account.luck_of_one > _ROUND_ENOUGH:
            said = phrase("marks.misread-or-step", misread=said, **said.values)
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
                guarded=phrase(_REVEALING[mistake]) if mistake in _REVEALING else None,
            )
    return new


def _follow_by_chance(task: Task, nearby: Attempt, plain: Trace) -> set[str]:
    """Sums that seem to follow on this truss, though they were worked with other lengths."""
    if nearby.model.truss.joints == task.solved.truss.joints or len(plain.slips) == 1:
        return set()
    sums = (given.id for given in nearby.results if nearby.true_sum(given.field).elastic)
    return plain.followers.keys() & sums


def _may_be_rounding(attempt: Attempt, account: SheetAccount) -> bool:
    """Errors so small fit some value or other. Only a very round one tells against rounding."""
    largest = attempt.largest_keys
    answers = attempt.given.values()
    small = all(abs(g.value - g.key) <= _ROUNDING * largest[g.id] for g in answers)
    return small and account.luck_of_one > _ROUND_ENOUGH / 2


def _slip_is_likelier(account: SheetAccount, slip: Diagnosis) -> bool:
    """One slip and one misread value give the same answers. Which should the student hear first?"""
    if slip.specific or slip.halved or account.luck_of_one > _ROUND_ENOUGH:
        return True
    if account.factor <= 0 and slip.fits:  # To leave a load out at a joint is a named mistake.
        return True
    # With every force shown, a load that is a little out, or left out, is the likelier of the two.
    shown = not account.attempts[0].real.hidden_members
    usual = account.factor <= 0 or 1 / _A_LITTLE < account.factor < _A_LITTLE
    return bool(slip.reaction) and not (shown and usual)


def _misread_or_slip(misread: Phrase, first: Phrase, slip: Diagnosis) -> Phrase:
    if slip.where or slip.reaction:
        place = "" if slip.reaction else slip.where
        return phrase("marks.misread-or-slip", misread=misread, place=place, **misread.values)
    return phrase("marks.misread-or-first", misread=misread, first=first, **misread.values)


def _either(task: Task, slip: FieldMark, account: SheetAccount) -> FieldMark:
    """One slip gives these answers as well as the misreading does, so the student hears of both.

    A student who did misread must not lose more by that doubt than a misreading costs.
    """
    credit = task.rules.credit_for("misread")
    earns = slip.out_of > task.points * (1 - credit) and slip.score < slip.out_of * credit
    slip = slip.with_words("marks.slip-or-misread", earns=earns, **account.message.values)
    # There is a member to leave out for almost any wrong value.
    named = None if slip.mistake == "member-left-out" else slip.mistake
    slip = replace(slip, mistake=named, fits=(*slip.fits, "misread"))
    return replace(slip, verdict="carried", score=slip.out_of * credit) if earns else slip


def _beside_account(mark: FieldMark, credit: Fraction) -> FieldMark:
    """The ordinary slip or what follows from it, which has the account's fault as well."""
    message = mark.message
    if message.key == "marks.carried":
        message = phrase(
            message.key, **{**message.values, "credit": message.values["credit"] * credit}
        )
    elif mark.imbalance or "place" in message.values or message.key in _OF_OTHER_ANSWERS:
        # It speaks of the answers with the account put right, not as the student wrote them.
        message = phrase("marks.own-slip")
    return replace(mark, score=mark.score * credit, message=message, imbalance=None)
