"""Reading a batch of submissions. Whatever cannot be placed is listed, never dropped."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from autograder.base.errors import InputError
from autograder.course.submissions.files import Found, Walk
from autograder.course.submissions.from_file import from_file, viewable_as
from autograder.course.submissions.intake import ClassSheets, GivenFile, Intake, Submission, joined
from autograder.course.submissions.sending.identity import without_doubtful_senders
from autograder.course.submissions.sending.order import oldest_first
from autograder.course.submissions.sending.senders import (
    Account,
    Sender,
    account_in,
    is_receipt,
    lms_sender,
)

Keep = Callable[[str, bytes], None]


def read_submissions(
    paths: Iterable[Path],
    sheets: ClassSheets,
    *,
    sender: str | None = None,
    keep: Keep | None = None,
    is_own: Callable[[str], bool] | None = None,
) -> Intake:
    """`sender` handed in all of it, if that is known.

    `keep` is given each PDF or picture that is a student's, and a name made of its digest.
    `is_own` tells the sources that are the issued folder's own files, and so nobody's work.
    """
    parts = (part for path in paths for part in _from_path(path, sheets, sender, keep, is_own))
    intake = without_doubtful_senders(joined(parts))
    submissions = _without_needless_holds(oldest_first(intake.submissions))
    return replace(intake, submissions=tuple(submissions))


def _from_path(
    path: Path,
    sheets: ClassSheets,
    student_id: str | None,
    keep: Keep | None,
    is_own: Callable[[str], bool] | None,
) -> Iterator[Intake]:
    """Read each file under a path. Raises InputError if none of them can be opened."""
    fault, useful = f"{path}: it holds no files. Check that it is the right one.", False
    owners: dict[Account | None, str] = {}
    unplaced: list[tuple[Found, Sender, Intake]] = []

    def read(found: Found, sender: Sender | None) -> Intake:
        part = from_file(found, sender, sheets, alone=found.source == str(path))
        if keep and part.submissions and (suffix := viewable_as(found)):
            keep(part.submissions[0].digest + suffix, found.data)
        return _with_origin(part, found.source, str(path))

    for found in Walk(path):
        own = is_own is not None and is_own(found.source)
        if reason := "it is one of the issued folder's own files." if own else _not_work(found):
            useful = useful or not found.junk
            yield Intake(files=(GivenFile(found.source, reason),))
            continue
        sender = _sender(found, sheets, student_id)
        part, fault = read(found, sender), f"{found.source}: {found.fault}"
        useful = useful or not found.fault or bool(part.submissions)
        if sender is None or sender.student_id is not None:
            yield part
        elif part.submissions:
            owners[account_in(found.source)] = part.submissions[0].student_id
            yield part
        else:
            unplaced.append((found, sender, part))
    if not useful:
        raise InputError(fault)
    # A namesake's or an anonymous sender's sheet shows whose their other files are.
    owners.pop(None, None)
    for found, sender, part in unplaced:
        owner = owners.get(account_in(found.source))
        is_known = owner is not None and (owner in sender.candidates or not sender.reason)
        yield read(found, replace(sender, student_id=owner)) if is_known else part


def _not_work(found: Found) -> str:
    if found.junk:
        return "it is a hidden or temporary file."
    if is_receipt(found.names[-1]):
        return "it is Blackboard's receipt."
    if found.names[-1].endswith("onlinetext.html") and not found.fault:
        said = re.sub(rb"<(?!img|a )[^<>]*>|&#?\w+;", b" ", found.data)
        if not re.search(rb"[\d<=/]", said):
            return "it is online text with no answer in it."
    return ""


def _sender(found: Found, sheets: ClassSheets, student_id: str | None) -> Sender | None:
    if student_id is not None:
        return Sender(student_id, by_lms=True)
    return lms_sender(found.names, found.time, sheets.roster.lookup)


def _with_origin(part: Intake, file: str, given: str) -> Intake:
    submissions = (
        replace(one, origin=replace(one.origin, file=file, given=given)) for one in part.submissions
    )
    return replace(
        part,
        submissions=tuple(submissions),
        files=part.files or (GivenFile(file),),
        worksheets=tuple(replace(one, file=file, alone=file == given) for one in part.worksheets),
    )


def _without_needless_holds(submissions: Sequence[Submission]) -> Iterator[Submission]:
    """A field that one file lacks is not in doubt when another file of the batch answers it."""
    doubted = {one.student_id for one in submissions if one.lacking}
    answered: defaultdict[str, set[str]] = defaultdict(set)
    for one in submissions:
        if one.student_id in doubted:
            answered[one.student_id].update(one.answers)
    for one in submissions:
        elsewhere = answered[one.student_id] & one.lacking
        held = {id_: reason for id_, reason in one.held.items() if id_ not in elsewhere}
        yield replace(one, held=held) if elsewhere else one
