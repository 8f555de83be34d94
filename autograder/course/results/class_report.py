"""What goes into report.html."""

from collections.abc import Iterable
from sys import intern

from autograder.course.issued import Issued
from autograder.course.quoting import quoted, settling
from autograder.course.results.standings import Standing, kept_fields
from autograder.course.submissions.receiving import unmatched_in
from autograder.documents.report_data import (
    ClassReport,
    ReportAnswer,
    ReportFlag,
    ReportReview,
    ReportStudent,
)


def report_page(issued: Issued, standings: Iterable[Standing]) -> str:
    from autograder.documents.report import report

    students, reviews, flagged = [], list[ReportReview](), list[ReportFlag]()
    for standing in standings:
        id = standing.student_id
        students.append(_student(issued, standing))
        for review in standing.reviews:
            # The page names no path, so that it stays true when its folder is moved.
            line = quoted("autograder", "override", ".", *settling(id, review.kind, review.field))
            reviews.append(ReportReview(id, review.field, review.typed, review.reason, line))
        flagged += [
            ReportFlag(id, flag["kind"], flag["message"], flag.get("other", ""))
            for flag in standing.flags
        ]
    summary = ClassReport(
        title=issued.title,
        students=tuple(students),
        course=issued.settings.course,
        problems=_titles(issued),
        reviews=tuple(reviews),
        flags=tuple(flagged),
        unmatched=tuple(unmatched_in(issued)),
    )
    return report(summary, issued.wording)


def _student(issued: Issued, standing: Standing) -> ReportStudent:
    id, feedback = standing.student_id, issued.path("feedback", standing.student_id)
    return ReportStudent(
        id=id,
        name=issued.entrants[id].student.name,
        status=standing.status,
        score=standing.score,
        out_of=standing.out_of,
        answers=tuple(
            ReportAnswer(intern(field), intern(mark.verdict), mark.score, mark.out_of, mark.mistake)
            for field, mark in kept_fields(issued, id).items()
        ),
        late=standing.days_late > 0,
        feedback=feedback.relative_to(issued.folder).as_posix() if feedback.is_file() else "",
    )


def _titles(issued: Issued) -> tuple[str, ...]:
    """A pool, or a problem without a title, goes by its name."""
    sources = issued.plan.sources
    problems = issued.stored(next(iter(issued.entrants))).problems()
    return tuple(
        problem["truss"].get("title", source.name) if len(source.recipes) == 1 else source.name
        for source, problem in zip(sources, problems, strict=True)
    )
