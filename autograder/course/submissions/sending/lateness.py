"""Applying a Moodle worksheet's drafts and lateness to the files that came through Moodle."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from datetime import datetime

from autograder.base.errors import InputError
from autograder.course.issued import Issued
from autograder.course.record.rows import Received
from autograder.course.submissions.intake import MoodleStatus, Worksheet
from autograder.course.submissions.sending.senders import (
    is_earlier,
    moodle_download,
    moodle_participant,
)
from autograder.wording import phrase

_WAITING = "worksheet"  # The setting that keeps statuses until their files arrive.
_DOWNLOAD_IT = "Download this assignment's grading worksheet from Moodle, and give that."


def take_worksheets(issued: Issued, worksheets: Sequence[Worksheet]) -> Iterator[str]:
    """Call it once the files are recorded. Gives a note on each worksheet that is not used."""
    record = issued.record
    statuses = {row[0]: _restored(*row) for row in record.setting(_WAITING, [])}
    if not worksheets and not statuses:
        return
    latest = _latest_files(issued)
    for worksheet in worksheets:
        if worksheet.participants & latest.keys() or (worksheet.on_roster and not latest):
            statuses |= {status.participant: status for status in worksheet.statuses}
            continue
        cause = f"{worksheet.file}: this worksheet matches nobody whose work is here."
        if worksheet.alone:
            raise InputError(f"{cause} {_DOWNLOAD_IT}")
        yield f"{cause} It was not used."
    draft = issued.wording.text(phrase("held.draft"))
    for number in statuses.keys() & latest.keys():
        for sent in latest[number]:
            record.revise(_with_status(sent, statuses[number], draft))
    record.set(_WAITING, [astuple(one) for number, one in statuses.items() if number not in latest])


def _restored(number: str, draft: bool, modified: str | None, overdue: int | None) -> MoodleStatus:
    time = datetime.fromisoformat(modified) if modified else None
    return MoodleStatus(number, draft, time, overdue)


def _latest_files(issued: Issued) -> dict[str, list[Received]]:
    """By participant, the files of the newest download in which they had anything new."""
    files = defaultdict(list)
    for student_id in issued.everyone:
        for sent in issued.record.received(student_id):
            if number := moodle_participant(sent.source):
                files[number].append(sent)
    return {number: _newest(own) for number, own in files.items()}


def _newest(files: Sequence[Received]) -> list[Received]:
    last = files[0]
    for sent in files:
        last = last if is_earlier(sent.upload, last.upload) else sent
    download = moodle_download(last.source)
    return [s for s in files if (s.batch, moodle_download(s.source)) == (last.batch, download)]


def _with_status(sent: Received, status: MoodleStatus, draft: str) -> Received:
    """A file that was in on time stays so, though the student has since changed something else."""
    was_draft, time, overdue = sent.doubt == draft, status.modified, status.overdue
    if not was_draft and sent.submitted and time:
        time = min(time, sent.submitted)
    if not was_draft and sent.overdue is not None and overdue is not None:
        overdue = min(overdue, sent.overdue)
    doubt = "" if was_draft else sent.doubt
    if status.draft and sent.answers:
        doubt = doubt or draft
    return replace(sent, submitted=time, overdue=overdue, doubt=doubt)
