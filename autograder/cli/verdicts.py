"""What `grade` and `override` say about a class's marks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from statistics import mean

from autograder.base.errors import listed
from autograder.cli.output import Step, command, counted
from autograder.course.amending import edited_assignment
from autograder.course.folder import FILES, GRADES, REPORT
from autograder.course.issued import Issued
from autograder.course.record.changes import ScoreChange
from autograder.course.results.publishing.publish import Results
from autograder.course.results.standings import Review, Standing
from autograder.course.submissions.outcomes import FileOutcome
from autograder.course.submissions.receiving import Receipt, first_few
from autograder.documents.compose.labels import points_text

_LONGEST_TYPED = 60


def unused_rules(issued: Issued) -> list[Step]:
    """The step that comes before all others, if the assignment file has been edited."""
    if not (path := edited_assignment(issued)):
        return []
    purpose = f"These marks do NOT use your edits to {path}. To mark by them:"
    return [(purpose, command("grade", issued.folder, "--rules", path))]


def received(receipt: Receipt, folder: Path) -> Iterator[str]:
    if receipt.new or receipt.known:
        known = f"; {receipt.known:,} had been recorded before" if receipt.known else ""
        yield f"Recorded {counted(receipt.new, 'new submission')}{known}."
    if receipt.files:
        yield from _outcomes(receipt.files, folder)
    if receipt.changed:
        yield f"Changed {listed(receipt.changed)}, for this and every later run."


def _outcomes(files: Sequence[FileOutcome], folder: Path) -> Iterator[str]:
    """Those that were not simply marked come first. The reasons to hold are in the review list."""
    counts = Counter[str](one.outcome for one in files)
    kinds = [kind for kind in ("held", "superseded", "passed over", "marked") if counts[kind]]
    yield f"{counted(len(files), 'file')}: {', '.join(f'{counts[k]:,} {k}' for k in kinds)}."
    lines = [
        f"{kind}: {one.source}{f': {one.reason}' if one.reason and kind != 'held' else ''}"
        for kind in kinds
        for one in files
        if one.outcome == kind
    ]
    yield from (f"  {line}" for line in first_few(lines, f"are listed in {folder / FILES}"))


def summed_up(issued: Issued, results: Results) -> Iterator[str]:
    everyone = results.standings
    yield _overview(everyone, issued.out_of)
    if results.moved:
        yield f"{counted(len(results.moved), 'score')} moved:"
        yield from (f"  {move_line(issued, move)}" for move in results.moved)
    if awaited := [who(issued, s.student_id) for s in everyone if s.awaited]:
        yield f"Yet to answer a fresh variant, so without its marks: {listed(awaited, most=10)}."
    if reviews := [review_line(issued, r) for s in everyone for r in s.reviews]:
        yield "To review:"
        yield from (f"  {line}" for line in first_few(reviews, "are in the review list"))
    if flags := [f"{who(issued, s.student_id)}: {f['message']}" for s in everyone for f in s.flags]:
        yield "Flagged, for your eyes only:"
        yield from (f"  {line}" for line in first_few(flags, f"are in {REPORT}"))
    yield from _files(issued.folder, results)


def _overview(everyone: Sequence[Standing], out_of: Fraction) -> str:
    counts = Counter(standing.status for standing in everyone)
    scores = [standing.score for standing in everyone if standing.has_score]
    so_far = " so far" if counts["review"] else ""
    return (
        f"{counted(len(everyone), 'student')}: {counts['graded']:,} graded, "
        f"{counts['review']:,} in review, {counts['missing']:,} missing."
    ) + (f" Mean {points_text(mean(scores))} of {points_text(out_of)}{so_far}." if scores else "")


def _files(folder: Path, results: Results) -> Iterator[str]:
    yield "Made:"
    yield f"  {folder / GRADES}: the scores"
    yield f"  {folder / REPORT}: how the class did. Open it in a browser"
    if batch := results.feedback:
        again = f" ({batch.made:,} made now)" if batch.made < len(batch.files) else ""
        held = ", without the right answers until you add --reveal" if results.withheld else ""
        yield f"  {folder / 'feedback'}: {counted(len(batch.files), 'PDF')}{again}{held}"
        if not results.withheld:
            yield "    They show the right answers, so any answer changed from now on is held."
    if results.removed:
        yield f"Removed {counted(results.removed, 'feedback PDF')} that showed older marks."


def next_steps(issued: Issued, results: Results) -> list[Step]:
    folder, steps = issued.folder, unused_rules(issued)
    if any(standing.reviews for standing in results.standings):
        steps.append(("See how to settle each review:", command("override", folder)))
    if results.feedback is None:
        steps.append(("Print the feedback:", command("grade", folder)))
    upload = command("gradebook", folder, "lms-export.csv", "--out", "upload.csv")
    return [
        *steps,
        ("Print the worked solutions:", command("solutions", folder)),
        ("Fill in your LMS's gradebook export:", upload),
    ]


def review_line(issued: Issued, review: Review) -> str:
    typed = " ".join(review.typed.split())[:_LONGEST_TYPED]
    where = (f", {review.field}" if review.field else "") + (f' "{typed}"' if typed else "")
    return f"{who(issued, review.student_id)}{where}: {review.reason}"


def move_line(issued: Issued, move: ScoreChange) -> str:
    return (
        f"{who(issued, move.student_id)}: {points_text(move.before)} -> {points_text(move.after)}"
    )


def who(issued: Issued, student_id: str) -> str:
    name = issued.everyone[student_id].student.name
    return f"{student_id} ({name})" if name else student_id
