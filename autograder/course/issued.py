"""An issued folder, opened: its students, and the sheet that each was given."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from autograder.course.folder import record_in
from autograder.course.issuing.drawing import Plan, restore_plan
from autograder.course.issuing.roster import Roster
from autograder.course.record.database import connected, decoding
from autograder.course.record.rows import Entrant
from autograder.course.record.store import Record
from autograder.course.settings import Paper, Settings, restore_settings
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task
from autograder.problems.answers import solve_problem
from autograder.problems.read import read_problem
from autograder.wording import Wording

Kind = Literal["handouts", "solutions", "feedback"]


@dataclass(frozen=True)
class StoredSheet:
    """A sheet that is not solved yet, and so is cheap to send to another process."""

    settings: Settings
    entrant: Entrant
    text: str

    def problems(self) -> list[dict[str, Any]]:
        return list(json.loads(self.text))

    def solved(self) -> Sheet:
        settings, student = self.settings, self.entrant.student
        trusses = [problem["truss"] for problem in json.loads(self.text, parse_float=Decimal)]
        parts = zip(trusses, settings.points, settings.rules, strict=True)
        tasks = tuple(
            Task(number, solve_problem(read_problem(truss)), points, rules)
            for number, (truss, points, rules) in enumerate(parts, 1)
        )
        return Sheet(
            title=settings.title,
            course=settings.course,
            due=str(settings.due),
            student_id=student.id,
            student_name=student.name,
            code=self.entrant.code,
            tasks=tasks,
            wording=settings.wording,
        )


@dataclass(frozen=True)
class Issued:
    """The settings and students as they stood when it was made: make another after a change."""

    folder: Path
    record: Record

    @cached_property
    def settings(self) -> Settings:
        with decoding(self.record.path):
            return restore_settings(self.record.setting("assignment"))

    @cached_property
    def plan(self) -> Plan:
        with decoding(self.record.path):
            return restore_plan(self.record.setting("plan"))

    @cached_property
    def entrants(self) -> Mapping[str, Entrant]:
        return self.record.entrants()

    @cached_property
    def roster(self) -> Roster:
        return Roster(tuple(entrant.student for entrant in self.entrants.values()))

    @property
    def title(self) -> str:
        return self.settings.title

    @property
    def paper(self) -> Paper:
        return self.settings.paper

    @property
    def wording(self) -> Wording:
        return self.settings.wording

    @property
    def out_of(self) -> Fraction:
        return self.settings.out_of

    def entrant(self, student_id: str) -> Entrant:
        return self.record.entrants(student_id)[student_id]

    def find(self, student: str) -> str:
        """The id of the student with this identifier or name."""
        return student if self.record.entrants(student) else self.roster.find(student).id

    def chosen(self, student: str | None) -> list[str]:
        """With None, every id."""
        return list(self.entrants) if student is None else [self.find(student)]

    def stored(self, student_id: str) -> StoredSheet:
        entrant = self.entrant(student_id)
        return StoredSheet(self.settings, entrant, self.record.problems(entrant))

    def sheet(self, student_id: str) -> Sheet:
        return self.stored(student_id).solved()

    def sheets(self) -> Iterator[Sheet]:
        return map(self.sheet, self.entrants)

    def file_name(self, student_id: str) -> str:
        return self.entrant(student_id).file_name

    def path(self, kind: Kind, student_id: str) -> Path:
        return self.folder / kind / f"{self.file_name(student_id)}.pdf"


@contextmanager
def open_issued(folder: Path, *, quick: bool = False) -> Iterator[Issued]:
    """It takes no lock, and works in a read-only folder. `quick` leaves out the check of every
    page of the record, which would make one student's request cost as much as the class's."""
    path = record_in(folder)
    with connected(path, quick=quick) as database:
        yield Issued(folder, Record(path, database))


def id_order(student_id: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts s2 before s10. JSON lists students so, whatever order their roster had."""
    parts = re.split(r"([0-9]+)", student_id)
    return [(int(p), "") if i % 2 else (0, p) for i, p in enumerate(parts)], student_id
