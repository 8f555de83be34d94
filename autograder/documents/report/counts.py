"""The class's figures: its spread of scores, and where the marks were lost."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from autograder.documents.report.data import ReportAnswer, ReportStudent

VERDICTS = ("correct", "carried", "wrong", "review", "blank")
BINS = 10


@dataclass
class Tally:
    """The answers to one field, step or problem, with its own `parts` in the sheet's order."""

    verdicts: Counter[str] = field(default_factory=Counter)
    score: float = 0.0
    out_of: float = 0.0
    parts: dict[str, "Tally"] = field(default_factory=dict)

    @property
    def earned(self) -> float:
        return self.score / self.out_of if self.out_of else 0.0

    def share(self, verdict: str) -> float:
        return self.verdicts[verdict] / self.verdicts.total()


class Common(NamedTuple):
    """A named mistake, how many students made it, and the field where it was made most."""

    mistake: str
    students: int
    field: str


class SectionFigures(NamedTuple):
    """`averages` are the mean and the median, or None if nobody in it has a score."""

    name: str
    students: int
    marked: int
    averages: tuple[float, float] | None


def share_of(student: ReportStudent) -> float:
    return float(student.score) / float(student.out_of) if student.out_of else 0.0


def histogram(students: Iterable[ReportStudent]) -> list[int]:
    """Students in each tenth of the marks. Full marks count in the last."""
    tenths = Counter(
        max(0, min(BINS - 1, BINS * s.score // s.out_of)) if s.out_of else 0 for s in students
    )
    return [tenths[tenth] for tenth in range(BINS)]


def averages(students: Sequence[ReportStudent]) -> tuple[float, float]:
    """The mean and the median share of the marks."""
    shares = [share_of(student) for student in students]
    return statistics.fmean(shares), statistics.median(shares)


def by_section(
    students: Sequence[ReportStudent], marked: Sequence[ReportStudent]
) -> list[SectionFigures]:
    """Nothing if nobody has a section. Those who have none come last."""
    sizes, figures = Counter(student.section for student in students), []
    for name in sorted(sizes, key=lambda name: (not name, name.casefold())) if any(sizes) else ():
        own = [student for student in marked if student.section == name]
        figures.append(SectionFigures(name, sizes[name], len(own), averages(own) if own else None))
    return figures


def place_of(field_id: str) -> tuple[str, str, str]:
    """A field's problem, step and part: 2:force:AB is 2, force, AB; 2:sag is 2, sag, nothing."""
    problem, _, rest = field_id.partition(":")
    ask, working, member = rest.partition(":virtual:")
    if working:
        return problem, f"{ask}:virtual", member
    step, _, part = rest.partition(":")
    return problem, step, part


def tallies(students: Iterable[ReportStudent]) -> dict[str, Tally]:
    """By problem, then by step, then by part."""
    by_field: defaultdict[str, list[ReportAnswer]] = defaultdict(list)
    for student in students:
        for answer in student.answers:
            by_field[answer.field].append(answer)
    whole = Tally()
    for field_id, answers in by_field.items():
        verdicts = Counter(answer.verdict for answer in answers)
        # Lateness says nothing of what the class understood.
        score = sum(float(answer.score) + float(answer.penalty) for answer in answers)
        out_of = sum(float(answer.out_of) for answer in answers)
        tally = whole
        for name in filter(None, place_of(field_id)):
            tally = tally.parts.setdefault(name, Tally())
            tally.verdicts += verdicts
            tally.score += score
            tally.out_of += out_of
    return whole.parts


def commonest(students: Iterable[ReportStudent]) -> list[Common]:
    makers: defaultdict[str, set[str]] = defaultdict(set)
    places: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for student in students:
        for answer in student.answers:
            if answer.mistake:
                makers[answer.mistake].add(student.id)
                places[answer.mistake][answer.field] += 1
    found = (Common(m, len(ids), places[m].most_common(1)[0][0]) for m, ids in makers.items())
    return sorted(found, key=lambda common: (-common.students, common.mistake))
