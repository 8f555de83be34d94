"""Work from an account that may not be the student's own is held, and never merged with theirs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from autograder.base.errors import listed
from autograder.course.submissions.intake import ClassSheets, Intake, Submission, Unmatched
from autograder.course.submissions.sending.order import by_student
from autograder.course.submissions.sending.senders import Account, account_in

_IF_THEIRS = "If this file is theirs, name a copy with their id and grade that."


def without_doubtful_senders(intake: Intake) -> Intake:
    """Drop a sheet sent in by an unknown person, if its owner also handed in work."""

    def is_doubtful(submission: Submission) -> bool:
        return any(flag["kind"] == "unknown-sender" for flag in submission.flags)

    sure = {one.student_id for one in intake.submissions if not is_doubtful(one)}
    kept, copies = [], []
    for one in intake.submissions:
        if is_doubtful(one) and one.student_id in sure:
            reason = (
                f"it is the sheet of {one.student_id}, who handed in their own. Check who sent it."
            )
            copies.append(Unmatched(one.source, reason))
        else:
            kept.append(one)
    return replace(intake, submissions=tuple(kept), unmatched=(*intake.unmatched, *copies))


def with_one_account_each(
    intake: Intake, sheets: ClassSheets, recorded: Callable[[str], Iterable[str]]
) -> Intake:
    """`recorded` gives the sources of what a student has handed in before."""
    groups = by_student(one for one in intake.submissions if _account(one))
    earlier = {id_: set(filter(None, map(account_in, recorded(id_)))) for id_ in groups}
    # Moodle's numbers on the roster are this assignment's if any sender has one of them.
    current = {"canvas"} | {
        account.kind
        for id_, own in groups.items()
        for account in filter(None, [*map(_account, own), *earlier[id_]])
        if _on_roster(id_, account, sheets) == account.number
    }
    checked: dict[int, Submission | Unmatched] = {}
    for id_, own in groups.items():
        outcomes = _checked(own, earlier[id_], current, sheets)
        checked.update(zip(map(id, own), outcomes, strict=True))
    results = [checked.get(id(one), one) for one in intake.submissions]
    return replace(
        intake,
        submissions=tuple(one for one in results if isinstance(one, Submission)),
        unmatched=(*intake.unmatched, *(one for one in results if isinstance(one, Unmatched))),
    )


def _account(one: Submission) -> Account | None:
    return account_in(one.source) if one.upload else None


def _on_roster(student_id: str, account: Account, sheets: ClassSheets) -> str:
    return sheets.roster.by_id[student_id].identifiers.get(account.kind, "")


def _checked(
    own: Sequence[Submission], earlier: set[Account], current: set[str], sheets: ClassSheets
) -> Iterator[Submission | Unmatched]:
    accounts = [account for one in own if (account := _account(one))]
    answering = {account for one, account in zip(own, accounts, strict=True) if one.answers}
    for one, account in zip(own, accounts, strict=True):
        rostered = _on_roster(one.student_id, account, sheets) if account.kind in current else ""
        numbers = {a.number for a in (*accounts, *earlier) if a.kind == account.kind}
        numbers |= {rostered} - {""}
        if len(numbers) == 1 or account.number == rostered:
            yield one
        elif rostered and sheets.codes.get(one.code) != one.student_id:
            yield Unmatched(
                one.source,
                f"its sender is number {account.number} in {account.system}, and has only the name "
                f"of {one.student_id}, who is number {rostered}. If they are a student too, add "
                "them to the roster and generate again.",
            )
        else:
            cause = sheets.why_held("two-accounts", system=account.system)
            doubt = said = f"{cause} The numbers are {listed(sorted(numbers))}."
            if (answering | earlier) - {account}:
                one = replace(one, answers={}, held={}, unreadable=doubt)
                doubt = _IF_THEIRS
            flag = {"kind": "two-accounts", "message": said}
            yield replace(one, doubt=doubt, flags=(*one.flags, flag))
