"""Which of a student's submissions is the latest. Where that cannot be known, they are held."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from autograder.course.record.rows import Received
from autograder.course.submissions.answers import disagreements
from autograder.course.submissions.intake import ClassSheets, Submission
from autograder.course.submissions.sending.senders import (
    is_earlier,
    moodle_download,
    moodle_participant,
)
from autograder.course.submissions.spreadsheets.times import instant

_REVISED = re.compile(r"correct|revis|amend|updat|fix|final|resub|handout|answer|(?<![a-z])new")
_COPY_NUMBER = re.compile(r"(?:[\s_-]*(?:\(\d+\)|copy|v\d+|-\d\d?))+$")
_LMS_PREFIX = re.compile(r".*_assignsubmission_file_|.*_\d+_\d+_|.*_attempt_[\d-]+_")


def by_student(submissions: Iterable[Submission]) -> dict[str, list[Submission]]:
    groups = defaultdict(list)
    for one in submissions:
        groups[one.student_id].append(one)
    return groups


def oldest_first(submissions: Sequence[Submission]) -> list[Submission]:
    """By their times or their LMS's order. Those that have neither keep their places."""
    ordered = list(submissions)
    runs = defaultdict(list)
    for place, one in enumerate(submissions):
        system, _, order = one.upload.partition(" ")
        if one.submitted:
            runs["", ""].append((instant(one.submitted).timestamp(), "", place))
        elif order:
            runs[one.student_id, system].append((0.0, order, place))
    for run in runs.values():
        for (*_, place), (*_, source) in zip(run, sorted(run), strict=True):
            ordered[place] = submissions[source]
    return ordered


def without_repeats(own: Sequence[Submission]) -> list[Submission]:
    """The same file twice is one submission, in the place of its last upload."""
    kept: dict[str, Submission] = {}
    for one in own:
        if one.digest not in kept or _is_known_later(one, kept[one.digest]):
            kept.pop(one.digest, None)
            kept[one.digest] = one
    return list(kept.values())


def held_where_unordered(own: Sequence[Submission], sheets: ClassSheets) -> Iterator[Submission]:
    """Submissions that arrive together, oldest first as far as that is known.

    Two members of a group are not held for differing: the better of their sheets counts.
    """
    for place, one in enumerate(own):
        if one.unreadable:
            yield _as_possible_correction(one, own)
            continue
        earlier = (other for other in own[:place] if other.student_id == one.student_id)
        rivals = [other.answers for other in earlier if not _is_known_later(one, other)]
        held = disagreements([*rivals, one.answers], sheets) if rivals else {}
        yield replace(one, held={**held, **one.held}) if held else one


def _is_known_later(one: Submission, other: Submission) -> bool:
    if one.submitted and other.submitted:
        same_table = one.origin.file == other.origin.file  # Whose rows are added in order.
        return instant(one.submitted) > instant(other.submitted) or same_table
    if one.origin.file == other.origin.file:
        return False  # Two sheets of one workbook.
    if one.origin.for_class or other.origin.for_class:
        return one.origin.given != other.origin.given  # The instructor has put them in this order.
    # All that Moodle has in one download is handed in at once, whenever each file was added.
    together = moodle_download(one.source) == moodle_download(other.source)
    return is_earlier(other.upload, one.upload) and not together


def _as_possible_correction(unread: Submission, own: Sequence[Submission]) -> Submission:
    """A photo of the working holds nobody up, but a second copy of the handout must be seen."""
    read = [one for one in own if one.answers and not one.origin.for_class]
    if unread.doubt or not read or any(_is_known_later(one, unread) for one in read):
        return unread
    name = _own_name(unread)
    named_so = _REVISED.search(name) or any(name == _own_name(one) for one in read)
    replaces = unread.upload.startswith("moodle") and _is_known_later(unread, read[-1])
    if unread.origin.may_be_handout or named_so or replaces:
        return replace(unread, doubt=f"It may be a corrected copy of {read[-1].source}.")
    return unread


def _own_name(one: Submission) -> str:
    """As the student named it, without the number of a copy."""
    stem = PurePosixPath(one.origin.file.replace("\\", "/")).stem.lower()
    return _COPY_NUMBER.sub("", _LMS_PREFIX.sub("", stem))


def not_yet_recorded(
    own: Sequence[Submission], recorded: Sequence[Received], sheets: ClassSheets
) -> list[Submission]:
    """Of what one student or group has in a batch. The same batch twice gives nothing."""
    batch = without_repeats(own)
    digests, last = {one.digest for one in batch}, {one.digest: one for one in recorded}
    new = []
    for sent in batch:
        first = last.get(sent.digest)
        if first is None or (first is recorded[-1] and _reads_otherwise(sent, first)):
            new.append(sent)
            continue
        since = [one for one in recorded if one.number > first.number and one.digest not in digests]
        if again := _given_again(sent, first, since, sheets):
            new.append(again)
    return list(held_where_unordered(new, sheets))


def with_later_uploads(own: Sequence[Submission], recorded: Sequence[Received]) -> list[Received]:
    """The last recorded file, if it has been uploaded anew: an older one must not displace it."""
    return [
        replace(last, upload=sent.upload)
        for last in recorded[-1:]
        for sent in own
        if sent.digest == last.digest and (not last.upload or is_earlier(last.upload, sent.upload))
    ]


def _reads_otherwise(sent: Submission, first: Received) -> bool:
    """As when an earlier release could not read the file, or missed a cause for doubt."""
    if sent.doubt or first.doubt:
        return False
    return sent.answers != first.answers or bool(sent.held.keys() - sent.lacking - set(first.held))


def _given_again(
    sent: Submission, first: Received, since: Sequence[Received], sheets: ClassSheets
) -> Submission | None:
    """What to record for a file that was recorded as `first`, and has had others `since`.

    None means that it has only been downloaded or swept up again, so those others stand.
    """
    rivals = [one for one in since if not _agrees(one, sent)]
    if not rivals or sent.submitted:
        return None
    if sent.upload.startswith("moodle"):
        return sent if any(_replaced_in_moodle(one, sent, first) for one in rivals) else None
    if sent.upload or not sent.answers:
        return None  # Other systems name each upload anew, so this is the old one.
    named = sent.origin.file == sent.origin.given
    if named or sent.source != first.source or any(one.source == sent.source for one in rivals):
        return sent
    if not sent.origin.for_class and all(map(_is_table_row, rivals)):
        return None
    held = disagreements([*(one.answers for one in rivals), sent.answers], sheets)
    return replace(sent, held={**held, **sent.held})


def _agrees(other: Received, sent: Submission) -> bool:
    same = all(sent.answers.get(id_, text) == text for id_, text in other.answers.items())
    return same and bool(other.answers) == bool(sent.answers)


def _replaced_in_moodle(rival: Received, sent: Submission, first: Received) -> bool:
    """A download has only what Moodle holds now, unless its times show it to be an older one."""
    if moodle_participant(rival.source):
        return not is_earlier(sent.upload, rival.upload)
    return is_earlier(first.upload, sent.upload) and not _is_table_row(rival)


def _is_table_row(one: Received) -> bool:
    return bool(re.search(r", rows? \d+(?: to \d+)?$", one.source))
