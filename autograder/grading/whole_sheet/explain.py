"""The simplest account of a sheet, where that is simpler than blaming its boxes one by one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.drafts import Draft
from autograder.grading.follow_through.trace import Trace, trace
from autograder.grading.whole_sheet.account import Finding, SheetAccount
from autograder.grading.whole_sheet.angles import rounded_angles
from autograder.grading.whole_sheet.habits import convention, half_swapped, other_unit, swapped
from autograder.grading.whole_sheet.misread import Misreadings

_MOST_TRACED = 3
# Rounded angles that fit no better than this may be chance: another account may fit better.
_BEYOND_DOUBT = 0.002
# These show in every answer, whatever slips there are as well.
_HABITS = ("convention", "other-unit")


@dataclass(frozen=True)
class Explanation:
    """`slip` is the one ordinary slip that came with the account, with what follows from it.

    With no account, `real_work` finds out whether one came near: the answers were not made up.
    `drafts` are earlier sheets that would have had an account. One that is only `possible`
    is for the instructor to judge.
    """

    account: SheetAccount | None = None
    slip: Trace | None = None
    real_work: Callable[[], bool] = bool
    drafts: Sequence[Draft] = ()
    possible: SheetAccount | None = None


def explain(attempts: Sequence[Attempt], by_boxes: Trace) -> Explanation:
    misreadings = Misreadings(attempts, by_boxes)
    drafts: list[Draft] = []
    whole: list[SheetAccount] = []
    partial: list[SheetAccount] = []
    for finding in _accounts(attempts, by_boxes, misreadings):
        if isinstance(finding, Draft):
            drafts.append(finding)
        elif finding.sure and finding.plausible and not finding.left_over:
            whole.append(finding)
            if finding.mistake != "rounded-angles" or finding.luck < _BEYOND_DOUBT:
                break
        else:
            partial.append(finding)
    if whole:
        return Explanation(min(whole, key=lambda account: account.luck), drafts=drafts)
    if possible := next((account for account in partial if not account.sure), None):
        return Explanation(drafts=drafts, possible=possible)
    for account in _worth_tracing(partial, by_boxes):
        found = trace(account.attempts)
        if not found.unloaded and len(found.slips) <= _slips_allowed(account, by_boxes):
            return Explanation(account, found, drafts=drafts)
    wrong = len(by_boxes.slips) + len(by_boxes.followers)
    habit = any(account.mistake in _HABITS for account in partial)
    near = any(wrong - len(account.left_over) > 1 for account in partial)
    many = _has_many_slips(by_boxes)
    return Explanation(
        real_work=lambda: habit or (many and (near or misreadings.two_fit())), drafts=drafts
    )


def _has_many_slips(by_boxes: Trace) -> bool:
    return bool(by_boxes.unloaded) or len(by_boxes.slips) > 2


def _worth_tracing(partial: Sequence[SheetAccount], by_boxes: Trace) -> list[SheetAccount]:
    """Those that leave some answers wrong, and might be the truth if there was a slip as well."""
    # A misreading and a slip are no simpler than an odd value that fits all.
    may_misread = all(account.left_over for account in partial)
    worth = [
        account
        for account in partial
        if account.plausible and account.holds_for_any_symbols and account.luck < _BEYOND_DOUBT
        if _slips_allowed(account, by_boxes) and (may_misread or account.mistake != "misread")
    ]
    return sorted(worth, key=lambda account: len(account.left_over))[:_MOST_TRACED]


def _slips_allowed(account: SheetAccount, by_boxes: Trace) -> int:
    """How many slips may come with it, and still be simpler than blaming the boxes."""
    if account.mistake in _HABITS:
        return 2 if by_boxes.unloaded else min(len(by_boxes.slips) - 1, 2)
    if account.mistake == "rounded-angles":
        return int(len(by_boxes.slips) > 1)
    return int(_has_many_slips(by_boxes))


def _accounts(
    attempts: Sequence[Attempt], by_boxes: Trace, misreadings: Misreadings
) -> Iterator[Finding]:
    """Those that fit no value come first."""
    slips = list(by_boxes.slips.values())
    alone = slips[0] if len(slips) == 1 and not by_boxes.unloaded else None
    yield from convention(attempts)
    yield from other_unit(attempts)
    # A wrong sign that is carried into an equal and opposite force looks like an exchange.
    if not (alone and alone.mistake == "sign"):
        yield from swapped(attempts)
    if alone and not alone.specific and not by_boxes.followers:
        yield from half_swapped(attempts[0], *by_boxes.slips)
    yield from rounded_angles(attempts)
    # One named mistake needs no value to be fitted, so it is the simpler account. Only for a slip
    # in statics alone is a misreading worth a mention too.
    # There is a member to leave out for almost any wrong value, so that one does not count.
    loosely = all("member-left-out" in slip.fits for slip in slips)
    # Nor does an exchange of sine and cosine throughout, which is a truss of another height.
    loosely |= len(slips) > 2 and all("sin-cos" in slip.fits for slip in slips)
    if not by_boxes.named or ((alone or loosely) and not attempts[0].model.redundants):
        yield from misreadings.accounts()
