"""The simplest account of a sheet, where that is simpler than blaming its boxes one by one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.trace import Trace, trace
from autograder.grading.whole_sheet.account import SheetAccount
from autograder.grading.whole_sheet.angles import rounded_angles
from autograder.grading.whole_sheet.habits import convention, other_unit, swapped
from autograder.grading.whole_sheet.misread import misread

_MOST_TRACED = 3


@dataclass(frozen=True)
class Explanation:
    """`slip` is the one ordinary slip that came with the account, with what follows from it.

    With no account, `real_work` says that one came near: the answers were not made up.
    """

    account: SheetAccount | None = None
    slip: Trace | None = None
    real_work: bool = False


def explain(attempts: Sequence[Attempt], by_boxes: Trace) -> Explanation:
    partial, wrong = [], len(by_boxes.slips) + len(by_boxes.followers)
    for account in _accounts(attempts, by_boxes):
        if account.plausible and not account.left_over:
            return Explanation(account)
        if len(account.left_over) < wrong - 1:
            partial.append(account)
    # An account and a slip are two faults, which is no simpler than two slips.
    many = bool(by_boxes.unloaded) or len(by_boxes.slips) > 2
    # Nor is it simpler than one odd value that explains every answer.
    may_misread = many and all(account.left_over for account in partial)
    worth_trying = [a for a in partial if a.plausible and (may_misread or a.mistake != "misread")]
    for account in sorted(worth_trying, key=lambda a: len(a.left_over))[:_MOST_TRACED]:
        found = trace(account.attempts)
        if len(found.slips) == 1 and not found.unloaded:
            return Explanation(account, found)
    return Explanation(real_work=bool(partial) and many)


def _accounts(attempts: Sequence[Attempt], by_boxes: Trace) -> Iterator[SheetAccount]:
    """Those that fit no value come first."""
    yield from convention(attempts)
    yield from other_unit(attempts)
    # A wrong sign that is carried into an equal and opposite force looks like an exchange.
    if [diagnosis.mistake for diagnosis in by_boxes.slips.values()] != ["sign"]:
        yield from swapped(attempts)
    yield from rounded_angles(attempts)
    slips = list(by_boxes.slips.values())
    if len(slips) == 1 and slips[0].specific and not by_boxes.unloaded:
        return  # That mistake explains as much, and needs no value to be fitted.
    yield from misread(attempts, by_boxes)
