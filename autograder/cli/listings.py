"""What `override` lists: reviews, overrides in force, a student's attempts and the history."""

from collections.abc import Iterator, Sequence

from autograder.cli.output import Step, command, counted
from autograder.cli.verdicts import move_line, review_line, who
from autograder.course.issued import Issued
from autograder.course.quoting import settling
from autograder.course.record.changes import Change
from autograder.course.results.attempt_list import StudentAttempt, attempts_of
from autograder.course.results.overrides import described
from autograder.course.results.standings import Review, standings
from autograder.documents.compose.labels import points_text

_LONGEST_TYPED = 40


def overridden(issued: Issued, student_id: str | None, new_handout: bool) -> Iterator[str]:
    """Where a student, or with None the class, stands after an override."""
    if student_id is None:
        yield "For everyone:"
    elif student_id not in issued.entrants:
        yield f"{who(issued, student_id)}: out of the grades. Their work is kept."
    else:
        [standing] = standings(issued, [student_id])
        score = f"{points_text(standing.score)} of {points_text(standing.out_of)}"
        status = f"{score}, {standing.status}" if standing.has_score else standing.status
        yield f"{who(issued, student_id)}: {status}."
    yield from [f"  {line}" for line in _overrides(issued, student_id)] or ["  No overrides."]
    if student_id is None:
        handouts = [issued.folder / "handouts"]
    else:
        group = issued.group_of(student_id)
        handouts = [issued.path("handouts", id) for id in group]
        if others := [who(issued, id) for id in group if id != student_id]:
            yield f"  Their mark is shared with {', '.join(others)}."
    if new_handout:
        yield from (f"Printed again, to hand out: {path}" for path in handouts if path.exists())


def review_list(issued: Issued, student_id: str | None) -> tuple[list[str], list[Step]]:
    """What waits, each with the command that settles it; then the overrides in force."""
    ids = issued.chosen(student_id)
    waiting = [review for standing in standings(issued, ids) for review in standing.reviews]
    lines = [f"{len(waiting):,} to review:" if waiting else "Nothing awaits review."]
    for review in waiting:
        options = settling(review.student_id, review.kind, review.field)
        lines += ["", review_line(issued, review)]
        lines.append(f"  {command('override', issued.folder, *options)}")
    made = [f"  Everyone, {line}" for line in _overrides(issued, None)]
    for id in issued.everyone if student_id is None else ids:
        made += [f"  {who(issued, id)}, {line}" for line in _overrides(issued, id)]
    if made:
        lines += ["", "Overrides:", *made]
    if student_id is not None:
        lines += _attempts(issued, student_id)
    return lines, _after_reviews(issued, waiting)


def history(issued: Issued, changes: Sequence[Change]) -> Iterator[str]:
    if not changes:
        yield "Nothing has been changed since issue."
    for change in changes:
        made = issued.settings.due.local(change.made.astimezone())
        whose = who(issued, change.student_id) if change.student_id else "Everyone"
        reason = f" ({change.reason})" if change.reason else ""
        yield f"{made:%Y-%m-%d %H:%M}  {whose}: {change.what}{reason}"
        yield from (f"    {move_line(issued, move)}" for move in change.moved)


def _overrides(issued: Issued, student_id: str | None) -> Iterator[str]:
    for field, words in described(issued, student_id):
        yield f"{f'problem {field}' if field.isdecimal() else field or 'whole sheet'}: {words}"


def _attempts(issued: Issued, student_id: str) -> Iterator[str]:
    problem = 0
    for attempt in attempts_of(issued, student_id):
        if attempt.problem != problem:
            problem = attempt.problem
            yield from ("", f"Attempts at problem {problem}:")
        when = f"{attempt.submitted:%Y-%m-%d %H:%M}, " if attempt.submitted else ""
        yield f"  {when}{attempt.source}: {_outcome(attempt)}"
        typed = attempt.answers.items()
        yield "    " + "; ".join(
            f"{id} = {' '.join(a.split())[:_LONGEST_TYPED]}" for id, a in typed
        )


def _outcome(attempt: StudentAttempt) -> str:
    if attempt.score is None:
        return "for a variant that has been replaced"
    if not attempt.out_of:
        return "the problem is void"
    parts = [f"{points_text(attempt.score)} of {points_text(attempt.out_of)}"]
    if attempt.days_late:
        parts.append(f"{counted(attempt.days_late, 'day')} late")
    if attempt.counts:
        parts.append("counts")
    return ", ".join(parts)


def _after_reviews(issued: Issued, waiting: Sequence[Review]) -> list[Step]:
    if not waiting:
        return [("Print the worked solutions:", command("solutions", issued.folder))]
    steps = [("Run each command above, with your own words in place of the capitals.", "")]
    if any(review.kind == "answer" for review in waiting):
        steps.append(("If no reading is fair, put --score POINTS in place of --read ANSWER.", ""))
    if any(review.kind == "override" and not review.field for review in waiting):
        steps.append(("To give a total of your own, put --score POINTS in place of --accept.", ""))
    if any(review.kind == "file" for review in waiting):
        sheet = command("grade", issued.folder, issued.folder / "answer-sheet.csv")
        steps.append(("Or, for an unreadable file, type its answers in the answer sheet:", sheet))
    return steps
