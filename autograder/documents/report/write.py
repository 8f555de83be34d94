"""report.html: the whole class on one page that works offline."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple
from urllib.parse import quote

from autograder.documents.html_engine import rendered
from autograder.documents.report import counts
from autograder.documents.report.data import ClassReport, ReportStudent, StepName
from autograder.grading.diagnosis.mistakes import MISTAKES
from autograder.quantities.display import digits
from autograder.wording import STANDARD, Wording, phrase

# Rows of a long list that show at first. A browser lays out ten thousand too slowly to sort.
FIRST_ROWS = 200


class _StudentRow(NamedTuple):
    """`share` is None with no score yet. `waiting` counts the answers under review."""

    student: ReportStudent
    share: float | None
    problems: list[float]
    waiting: int
    flags: int


def report(summary: ClassReport, wording: Wording = STANDARD) -> str:
    marked = [s for s in summary.students if _scored(s)]
    problems = counts.tallies(marked)
    words = _ReportNames(summary, wording)
    return rendered(
        "report.html",
        summary=summary,
        words=words,
        say=words.say,
        marked=len(marked),
        missing=sum(student.status == "missing" for student in summary.students),
        averages=counts.averages(marked) if marked else None,
        histogram=counts.histogram(marked),
        sections=counts.by_section(summary.students, marked),
        has_groups=any(student.group for student in summary.students),
        problems=problems,
        verdicts=counts.VERDICTS,
        mistakes=counts.commonest(marked),
        rows=_rows(summary, list(problems)),
        out_of=digits(float(max((s.out_of for s in summary.students), default=0)), 6),
        first_rows=FIRST_ROWS,
        percent=_percent,
        points=_points,
    )


def _scored(student: ReportStudent) -> bool:
    """A submission that waits whole for review has no score yet, rather than a score of zero."""
    if student.status == "review":
        return any(answer.verdict not in ("blank", "review") for answer in student.answers)
    return student.status != "missing"


def _rows(summary: ClassReport, problems: Sequence[str]) -> list[_StudentRow]:
    waiting = Counter(review.student_id for review in summary.reviews)
    flags = Counter(flag.student_id for flag in summary.flags)
    rows = []
    for student in summary.students:
        scores = dict.fromkeys(problems, 0.0)
        for answer in student.answers:
            if (problem := answer.field.partition(":")[0]) in scores:
                scores[problem] += float(answer.score)
        share = counts.share_of(student) if _scored(student) else None
        problem_scores, id_ = list(scores.values()), student.id
        rows.append(_StudentRow(student, share, problem_scores, waiting[id_], flags[id_]))
    return rows


def _percent(share: float) -> str:
    return f"{digits(100 * share, places=0)}%"


def _points(score: Fraction | float) -> str:
    return digits(float(score), places=2)


class _ReportNames:
    """The page's names for students, problems, steps and mistakes."""

    def __init__(self, summary: ClassReport, wording: Wording) -> None:
        self.wording, self.summary = wording, summary
        self.titles = {str(number): title for number, title in enumerate(summary.problems, 1)}
        self.students = {student.id: student for student in summary.students}
        self.fixed: dict[str, str] = {}
        self.language = wording.text(phrase("web.language"))

    def say(self, key: str, **values: Any) -> str:
        if values:
            return self.wording.text(phrase(f"report.{key}", **values))
        if key not in self.fixed:
            self.fixed[key] = self.wording.text(phrase(f"report.{key}"))
        return self.fixed[key]

    def link(self, student: ReportStudent) -> str:
        # Quoting the colon keeps any file name from being taken for a scheme.
        return quote(student.feedback, errors="replace")

    def problem(self, number: str) -> str:
        name = self.say("problem", number=number, title=self.titles.get(number, ""))
        return self.say("bonus", problem=name) if int(number) in self.summary.bonus else name

    def step(self, problem: str, step: str) -> str:
        ask, _, virtual = step.partition(":")
        part, subject, varies = self.summary.steps.get(f"{problem}:{step}", StepName("", ask))
        if step in ("reaction", "force"):
            subject = self.say(f"step-{step}")
        elif virtual:
            subject = self.say("step-virtual", ask=subject)
        return self.say("step", part=part, subject=subject, varies=varies)

    def in_order(self, problem: str, steps: Iterable[str]) -> list[str]:
        """By their parts' letters, as the problems of a pool each bring steps of their own."""
        parts = {step: self.summary.steps.get(f"{problem}:{step}") for step in steps}
        letters = {step: name.part if name else "" for step, name in parts.items()}
        return sorted(letters, key=lambda step: (len(letters[step]), letters[step]))

    def field(self, field_id: str) -> str:
        problem, step, part = counts.place_of(field_id)
        step_name = self.step(problem, step)
        return self.say("place", number=problem, step=step_name, part=part.replace(":", " "))

    def mistake(self, mistake: str) -> str:
        if mistake not in MISTAKES:
            return mistake
        return self.wording.text(phrase(f"marks.{mistake}-title"))
