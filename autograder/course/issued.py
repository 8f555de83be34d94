"""An issued folder, opened: its students, and the sheet that each was given."""

import json
import re
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from autograder.course.due import Due, latest
from autograder.course.folder import record_in
from autograder.course.issuing.roster import Roster
from autograder.course.record.database import OlderFormatCopy, connected, decoding, upgrade
from autograder.course.record.decisions import extensions
from autograder.course.record.rows import Entrant
from autograder.course.record.store import Record
from autograder.course.settings import Settings, restore_settings
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task
from autograder.problems.answers import solve_problem
from autograder.problems.read import read_problem
from autograder.wording import Wording, phrase

if TYPE_CHECKING:  # Only issuing needs the code that draws variants.
    from autograder.course.issuing.drawing import Plan

Kind = Literal["handouts", "solutions", "feedback"]


@dataclass(frozen=True)
class StoredSheet:
    """A sheet that is not solved yet, and so is cheap to send to another process.

    `due` is this student's own deadline, and `section` is printed on the handout.
    """

    settings: Settings
    entrant: Entrant
    text: str
    due: Due
    section: str = ""

    def problems(self) -> list[dict[str, Any]]:
        return list(json.loads(self.text))

    def solved(self, only: int | None = None, but: Container[int] = ()) -> Sheet:
        """With all of its problems, or `only` the one of this number, or all `but` these."""
        settings, student = self.settings, self.entrant.student
        problems, due = json.loads(self.text, parse_float=Decimal), self.due
        extended = phrase("sheet.extended", due=str(due))
        return Sheet(
            title=settings.title,
            course=settings.course,
            due=settings.wording.text(extended) if due.put_off == "extension" else str(due),
            student_id=student.id,
            student_name=student.name,
            code=self.entrant.code,
            tasks=tuple(
                self._task(number, one)
                for number, one in enumerate(problems, 1)
                if only in (None, number) and number not in but
            ),
            wording=settings.wording,
            section=self.section,
            group=student.group,
        )

    def _task(self, number: int, problem: Mapping[str, Any]) -> Task:
        settings, truss = self.settings, problem["truss"]
        for own, source, position, key, value in settings.ask_rules:
            if (own, source) == (number, problem["source"]):
                truss["ask"][position].pop(key, None)
                if value is not None:
                    truss["ask"][position][key] = value
        void = number in settings.void
        return Task(
            number,
            solve_problem(read_problem(truss)),
            points=Fraction(0) if void else settings.points[number - 1],
            rules=settings.rules[number - 1],
            void=void,
            bonus=number in settings.bonus,
        )


@dataclass(frozen=True)
class Issued:
    """The settings and students as they stood when it was made: make another after a change."""

    folder: Path
    record: Record
    proposed: Settings | None = None  # In place of the record's own, to try them out.

    @cached_property
    def settings(self) -> Settings:
        with decoding(self.record.path):
            settings = self.proposed or restore_settings(self.record.setting("assignment"))
            seconds = self.record.setting("usual offset", "")
            offset = None if seconds == "" else timedelta(seconds=seconds)
        return replace(settings, due=replace(settings.due, usual_offset=offset))

    @cached_property
    def plan(self) -> "Plan":
        from autograder.course.issuing.drawing import restore_plan

        with decoding(self.record.path):
            return restore_plan(self.record.setting("plan"))

    @cached_property
    def everyone(self) -> Mapping[str, Entrant]:
        """All who have a sheet, in the roster's order."""
        return self.record.entrants()

    @cached_property
    def entrants(self) -> Mapping[str, Entrant]:
        """The class: everyone but those who have been dropped."""
        dropped = self.record.dropped()
        return {id: entrant for id, entrant in self.everyone.items() if id not in dropped}

    @cached_property
    def upgraded_scores(self) -> Mapping[str, str]:
        """By student, what the release that made an older record last gave out."""
        return dict(self.record.setting("upgraded scores", {}))

    @cached_property
    def copied(self) -> Mapping[str, Mapping[str, str]]:
        """By student, the problems that fitted a classmate's sheet when the class was compared.

        Where that may be chance, a problem's number has the classmate's id with it.
        """
        return dict(self.record.setting("copied", {}))

    @property
    def by_section(self) -> bool:
        """Whether the files for printing are sorted by section."""
        return bool(self.record.setting("by section", False))

    @cached_property
    def roster(self) -> Roster:
        return Roster(tuple(entrant.student for entrant in self.everyone.values()))

    @property
    def title(self) -> str:
        return self.settings.title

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
        section = entrant.student.section if self.by_section else ""
        problems = self.record.problems(entrant)
        return StoredSheet(self.settings, entrant, problems, self.due_for(student_id), section)

    def group_of(self, student_id: str) -> Mapping[str, Entrant]:
        """Those who share this student's problems and mark, by id, the student among them."""
        # Once the whole class has been read, that spares a query for each student.
        entrant = vars(self).get("everyone", {}).get(student_id) or self.entrant(student_id)
        group = entrant.student.group
        return self.record.members(group) if group else {student_id: entrant}

    def due_for(self, student_id: str) -> Due:
        """The latest of the dates that the student's group has, by section or by extension."""
        group, usual = self.group_of(student_id), self.settings.due
        due = latest(self.settings.due_in(one.student.section) for one in group.values()) or usual
        dates = extensions(self.record.decisions(*group))
        extension = latest(replace(usual, written=date, put_off="extension") for date in dates)
        if extension and due.deadline is None:
            # Nobody else can be late by the clock, so an extension must not make this student so.
            return replace(extension, written=str(extension))
        return extension if extension and due.is_before(extension) else due

    def sheet(self, student_id: str) -> Sheet:
        return self.stored(student_id).solved()

    def sheets(self) -> Iterator[Sheet]:
        return map(self.sheet, self.entrants)

    def file_name(self, student_id: str) -> str:
        return self.entrant(student_id).file_name

    def path(self, kind: Kind, student_id: str) -> Path:
        return self.folder / kind / f"{self.file_name(student_id)}.pdf"


@contextmanager
def open_issued(folder: Path, *, quick: bool = False, untouched: bool = False) -> Iterator[Issued]:
    """It takes no lock, and works in a read-only folder.

    `quick` leaves out the check of every page of the record, which would make one student's
    request cost as much as the class's. `untouched` reads an older format without upgrading it.
    """
    path = record_in(folder)
    with connected(path, quick=quick) as database:
        issued = Issued(folder, Record(path, database))
        if untouched or not isinstance(database, OlderFormatCopy) or not _upgraded(issued):
            yield issued
            return
    with connected(path, quick=True) as database:
        yield Issued(folder, Record(path, database))


def _upgraded(older: Issued) -> bool:
    """All of it is read first, so that a damaged record is named and left as it is."""
    for student_id in older.everyone:
        older.stored(student_id)
        older.record.received(student_id)
    return upgrade(older.record.path)


def id_order(student_id: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts s2 before s10. JSON lists students so, whatever order their roster had."""
    parts = re.split(r"([0-9]+)", student_id)
    return [(int(p), "") if i % 2 else (0, p) for i, p in enumerate(parts)], student_id
