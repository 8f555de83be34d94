"""What became of each file that was last given to be graded."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from autograder.base.files import write_whole
from autograder.course.folder import FILES
from autograder.course.issued import Issued
from autograder.course.record.rows import Received
from autograder.course.results.standings import Review, field_marks, standings
from autograder.course.submissions.intake import Intake
from autograder.course.tables.write import csv_bytes

Outcome = Literal["marked", "superseded", "held", "passed over"]


class FileOutcome(NamedTuple):
    """`student_id` is empty unless the file is one student's."""

    source: str
    outcome: Outcome
    student_id: str = ""
    reason: str = ""


def note_files(issued: Issued, intake: Intake) -> None:
    """Only what will not change is kept: the rest is worked out from the marks of the day."""
    found = defaultdict(list)
    for one in intake.submissions:
        found[one.origin.file].append(one)
    unplaced = {item.source: item.reason for item in reversed(intake.unmatched)}
    used = {worksheet.file for worksheet in intake.worksheets}
    rows: list[list[str]] = []
    for file in intake.files:
        own, source = found[file.source], file.source
        if own and not own[0].origin.for_class:
            rows.append([source, "", own[-1].student_id, own[-1].digest])
        elif own:
            rows.append([source, "", "", ""])
        elif source in unplaced and not file.passed_over:
            rows.append([source, "held", "", f"not recorded: {unplaced[source]}"])
        else:
            reason = "it has no answers of this class."
            reason = (
                "it is a worksheet, read only for drafts and lateness."
                if source in used
                else reason
            )
            rows.append([source, "passed over", "", file.passed_over or reason])
    issued.record.set("files", rows)


def outcomes_in(issued: Issued) -> list[FileOutcome]:
    rows = issued.record.setting("files", [])
    reviews = {one.student_id: one.reviews for one in standings(issued)} if rows else {}
    outcomes, first = [], dict[str, str]()
    for source, outcome, student_id, detail in rows:
        if outcome:
            outcomes.append(FileOutcome(source, outcome, "", detail))
        elif not student_id:
            held = sum(r.source.startswith(source) for own in reviews.values() for r in own)
            reason = f"review awaits {held:,} of its answers." if held else ""
            outcomes.append(FileOutcome(source, "held" if held else "marked", "", reason))
        elif student_id not in reviews:
            outcomes.append(FileOutcome(source, "passed over", student_id, "they are dropped."))
        else:
            outcome, reason = _of_student(issued, student_id, detail, reviews[student_id])
            if first.setdefault(detail, source) != source:
                outcome, reason = "passed over", f"it is the same as {first[detail]}."
            outcomes.append(FileOutcome(source, outcome, student_id, reason))
    return outcomes


def write_outcomes(issued: Issued) -> tuple[FileOutcome, ...]:
    outcomes = tuple(outcomes_in(issued))
    rows = [("file", "outcome", "student", "reason"), *outcomes]
    write_whole(issued.folder / FILES, csv_bytes(rows))
    return outcomes


def _of_student(
    issued: Issued, student_id: str, digest: str, reviews: Sequence[Review]
) -> tuple[Outcome, str]:
    received = issued.record.received(*issued.group_of(student_id))
    sent = next((one for one in reversed(received) if one.digest == digest), None)
    if sent is None:
        return "passed over", "it was taken back."
    if reason := next(_reasons_held(sent, reviews), ""):
        return "held", reason
    if sent.unreadable:
        cause = sent.unreadable.partition(". ")[0].removesuffix(".")
        later = any(one.answers and one.batch > sent.batch for one in received)
        return "superseded" if later else "passed over", f"{cause}. No answer depends on it."
    marks = field_marks(issued, student_id) if len(received) > 1 else {}
    replaced = sum(
        id_ in marks and marks[id_].typed.split() != text.split()
        for id_, text in sent.answers.items()
    )
    if replaced:
        return "superseded", f"another submission counts for {replaced} of its answers."
    return "marked", ""


def _reasons_held(sent: Received, reviews: Sequence[Review]) -> Iterator[str]:
    for review in reviews:
        if review.source == sent.source and not review.field:
            yield review.reason.removeprefix(f"{sent.source}: ")
        elif review.source == sent.source:
            yield f"{review.field}: {review.reason}"
