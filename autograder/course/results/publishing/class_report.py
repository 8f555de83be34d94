"""What goes into report.html."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from sys import intern

from autograder.course.issued import Issued
from autograder.course.quoting import quoted, settling
from autograder.course.record.rows import problem_of
from autograder.course.results.publishing.class_faults import class_warnings
from autograder.course.results.standings import Standing, kept_fields
from autograder.course.submissions.receiving import unmatched_in
from autograder.documents.report.data import (
    ClassReport,
    ReportAnswer,
    ReportFlag,
    ReportReview,
    ReportStudent,
    StepName,
)


def report_page(issued: Issued, standings: Iterable[Standing]) -> str:
    from autograder.documents.report.write import report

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
        steps=_steps(issued),
        void=issued.settings.void,
        bonus=issued.settings.bonus,
        warnings=tuple(class_warnings(issued)),
    )
    return report(summary, issued.wording)


def _student(issued: Issued, standing: Standing) -> ReportStudent:
    id, feedback = standing.student_id, issued.path("feedback", standing.student_id)
    student, void = issued.entrants[id].student, issued.settings.void
    return ReportStudent(
        id=id,
        name=student.name,
        section=student.section,
        group=student.group,
        status=standing.status,
        score=standing.score,
        out_of=standing.out_of,
        answers=tuple(
            ReportAnswer(intern(field), intern(m.verdict), m.score, m.out_of, m.mistake, m.penalty)
            for field, m in kept_fields(issued, id).items()
            if not void or int(problem_of(field)) not in void
        ),
        late=standing.days_late > 0,
        feedback=feedback.relative_to(issued.folder).as_posix() if feedback.is_file() else "",
    )


def _steps(issued: Issued) -> dict[str, StepName]:
    """The commonest name for each step, as variants may ask about different joints."""
    seen: defaultdict[str, Counter[StepName]] = defaultdict(Counter)
    for id in issued.entrants:
        for step, name in issued.record.derived(f"steps/{id}").items():
            seen[step][StepName(*name)] += 1
    return {
        step: names.most_common(1)[0][0]._replace(varies=len({n.subject for n in names}) > 1)
        for step, names in seen.items()
    }


def _titles(issued: Issued) -> tuple[str, ...]:
    """A pool, or a problem without a title, goes by its name."""
    sources = issued.plan.sources
    problems = issued.stored(next(iter(issued.entrants))).problems()
    return tuple(
        problem["truss"].get("title", source.name) if len(source.recipes) == 1 else source.name
        for source, problem in zip(sources, problems, strict=True)
    )
