"""grades.csv: a row for each student on the roster."""

from collections.abc import Iterable
from fractions import Fraction

from autograder.course.issued import Issued
from autograder.course.results.standings import Standing
from autograder.course.tables.write import csv_bytes
from autograder.documents.compose.labels import points_text


def grades_csv(issued: Issued, standings: Iterable[Standing]) -> bytes:
    numbers = range(1, len(issued.settings.points) + 1)
    header = ["id", "name", "score", "out_of", "percent", "status"]
    header += [*(f"problem_{number}" for number in numbers), "days_late", "penalty", "notes"]
    # These come last, so that the other columns stay where programs expect them.
    students = [entrant.student for entrant in issued.entrants.values()]
    extra = [key for key in ("section", "group") if any(getattr(s, key) for s in students)]
    rows = (_row(issued, standing, extra) for standing in standings)
    return csv_bytes([[*header, *extra], *rows])


def _row(issued: Issued, standing: Standing, extra: Iterable[str]) -> list[object]:
    """A cell stays empty where a zero would be a guess."""

    def shown(points: Fraction) -> str:
        return points_text(points) if standing.has_score else ""

    # A total that the instructor set says nothing of the single problems.
    adds_up = sum(standing.problems) == standing.score
    student = issued.entrants[standing.student_id].student
    return [
        *(student.id, student.name, shown(standing.score), points_text(standing.out_of)),
        *(shown(100 * standing.score / standing.out_of), standing.status),
        *(
            shown(points) if adds_up and number not in issued.settings.void else ""
            for number, points in enumerate(standing.problems, 1)
        ),
        standing.days_late or "",
        points_text(standing.penalty) if standing.penalty else "",
        _notes(standing),
        *(getattr(student, key) for key in extra),
    ]


def _notes(standing: Standing) -> str:
    notes = [f"{len(standing.reviews)} to review"] if standing.reviews else []
    if standing.overridden:
        notes.append("overridden")
    notes += [f"fresh problem {number} not answered" for number in standing.awaited]
    notes += [flag["kind"] for flag in standing.flags]
    return "; ".join(dict.fromkeys(notes))
