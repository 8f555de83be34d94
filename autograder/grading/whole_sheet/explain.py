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
    misreadings, partial = Misreadings(attempts, by_boxes), []
    drafts: list[Draft] = []
    for finding in _accounts(attempts, by_boxes, misreadings):
        if isinstance(finding, Draft):
            drafts.append(finding)
        elif finding.sure and finding.plausible and not finding.left_over:
            return Explanation(finding, drafts=drafts)
        else:
            partial.append(finding)
    if possible := next((account for account in partial if not account.sure), None):
        return Explanation(drafts=drafts, possible=possible)
    wrong = len(by_boxes.slips) + len(by_boxes.followers)
    many = bool(by_boxes.unloaded) or len(by_boxes.slips) > 2
    # A misreading and a slip are no simpler than two slips, or than an odd value that fits all.
    may_misread = many and all(account.left_over for account in partial)
    worth_trying = [a for a in partial if a.plausible and (may_misread or a.mistake != "misread")]
    worth_trying = [account for account in worth_trying if account.holds_for_any_symbols]
    for account in sorted(worth_trying, key=lambda a: len(a.left_over))[:_MOST_TRACED]:
        found = trace(account.attempts)
        if len(found.slips) == 1 and not found.unloaded and wrong > 2:
            return Explanation(account, found, drafts=drafts)
    near = any(wrong - len(account.left_over) > 1 for account in partial)
    return Explanation(real_work=lambda: many and (near or misreadings.two_fit()), drafts=drafts)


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
    if not by_boxes.named or ((alone or loosely) and not attempts[0].model.redundants):
        yield from misreadings.accounts()
