"""Issuing an assignment: each student's problems go into the record, and no edit alters them."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.base.files import replacing
from autograder.course.amending import departures, section_doubts, take_up, with_mended_asks
from autograder.course.assignment import Assignment, read_assignment
from autograder.course.file_names import file_name
from autograder.course.folder import RECORD, path_from
from autograder.course.issued import Issued, open_issued
from autograder.course.issuing.drawing import Drawn, Plan, cautions, draw_class
from autograder.course.issuing.enrolment import Enrolment, enrol
from autograder.course.issuing.kept_keys import keep_problems
from autograder.course.issuing.printing import Batch
from autograder.course.issuing.repeats import repeats
from autograder.course.issuing.roster import Roster, Student
from autograder.course.issuing.sheets import (
    contents_from,
    contents_of,
    drawn_for,
    sheet_code,
    signatures_out,
)
from autograder.course.pool import Pool
from autograder.course.record.database import connected
from autograder.course.record.rows import Entrant
from autograder.course.record.store import Record
from autograder.course.results.moves import changing, with_work
from autograder.course.settings import Settings, differences
from autograder.course.stamps import digest


class AlreadyIssuedError(InputError):
    """The folder holds other problems than the ones asked for."""


@dataclass(frozen=True)
class Issue:
    """`added` are the ids that got a sheet just now; `changed` names the settings that changed."""

    added: tuple[str, ...]
    changed: tuple[str, ...]
    warnings: tuple[str, ...]
    printed: Mapping[str, Batch] = field(default_factory=dict)
    answer_sheet: Path | None = None


def open_assignment(path: Path) -> Assignment:
    """From its file; or from an issued folder, to add students without the source files."""
    if not (path / RECORD).is_file():
        return read_assignment(path)
    with open_issued(path) as issued:
        return Assignment(issued.settings, issued.plan.sources, issued.plan.seed)


def issue_sheets(assignment: Assignment, roster: Roster, folder: Path, pool: Pool) -> Issue:
    """Give a sheet to each student who has none. Hold the folder's lock first."""
    if (folder / RECORD).exists():
        with open_issued(folder) as issued:
            issue = _extend(issued, assignment, roster, pool)
    else:
        issue = _begin(assignment, roster, folder, pool)
    with open_issued(folder, quick=True) as issued:
        doubts = (*section_doubts(issued), *repeats(issued, issue.added))
    return replace(issue, warnings=(*issue.warnings, *doubts))


def add_student(folder: Path, student: Student) -> None:
    """Give one more student a sheet, and print nothing. Hold the folder's lock first."""
    with open_issued(folder, quick=True) as issued:
        if student.id not in issued.everyone:
            as_issued = Assignment(issued.settings, issued.plan.sources)
            _extend(issued, as_issued, Roster((*issued.roster.students, student)), Pool())


def _begin(assignment: Assignment, roster: Roster, folder: Path, pool: Pool) -> Issue:
    if any((folder / "handouts").glob("*.pdf")):
        raise InputError(
            f"{folder} has handouts but no {RECORD}, and new ones would replace them. "
            f"Put {RECORD} back, or issue into another folder."
        )
    settings = assignment.settings
    tolerances = tuple(rules.tolerance for rules in settings.rules)
    plan = Plan(assignment.seed or secrets.token_hex(16), assignment.sources, tolerances)
    enrolment = enrol(Roster(()), roster)
    drawn = draw_class(plan, _to_draw(enrolment), (), pool)
    warnings = cautions(plan, drawn, len(drawn))
    if settings.groups and not any(student.group for student in roster.students):
        warnings.append(f'nobody has a "{settings.groups}", so everyone works alone.')
    with replacing(folder / RECORD) as partial, connected(partial, new=True) as database:
        record = Record(partial, database)
        with record.transaction():
            record.set("plan", plan.stored())
            record.set("assignment", settings.stored())
            if assignment.path is not None:
                record.set("origin", path_from(folder, assignment.path))
            _write(Issued(folder, record), enrolment, drawn)
    return Issue(enrolment.added, (), tuple(warnings))


def _extend(issued: Issued, assignment: Assignment, roster: Roster, pool: Pool) -> Issue:
    plan, record = issued.plan, issued.record
    if causes := list(departures(issued, assignment)):
        raise AlreadyIssuedError(
            f"{issued.folder} is already issued, and since then {listed(causes)}. "
            "An issued problem never changes, so nothing was done."
        )
    enrolment = enrol(issued.roster, roster, record.dropped())
    out = [signatures for _, signatures in signatures_out(issued)] if enrolment.added else []
    drawn = draw_class(plan, _to_draw(enrolment), out, pool)
    sheets = len({drawn_for(student) for student in enrolment.everyone})
    warnings = (*enrolment.notes, *cautions(plan, drawn, sheets))
    settings = _taken_up(issued, assignment)
    sections = {student.id: student.section for student in issued.roster.students}
    if not settings.due_by_section:  # Then a first section changes nothing worth recording.
        sections = {id: section for id, section in sections.items() if section}
    moving = [s for s in enrolment.everyone if sections.get(s.id, s.section) != s.section]
    watched = with_work(issued) if moving or differences(issued.settings, settings) else []
    with changing(issued, watched, pool) as log:
        changed = take_up(log, settings, assignment.path, "")
        _write(Issued(issued.folder, record), enrolment, drawn)
        for student in moving:
            log.note(f"now in section {student.section}", "on the roster", student.id)
    return Issue(enrolment.added, tuple(changed), warnings)


def _taken_up(issued: Issued, assignment: Assignment) -> Settings:
    """A tolerance that was given by itself lasts until the file's own tolerance is edited."""
    old = issued.settings
    if assignment.path is None:
        return old
    new = with_mended_asks(issued, assignment)
    edited = new.written_tolerance != old.written_tolerance
    return new if edited else replace(new, tolerance=old.tolerance)


def _to_draw(enrolment: Enrolment) -> set[str]:
    """Someone who joins a group that has its sheet needs no draw."""
    added = set(enrolment.added)
    new = {drawn_for(student) for student in enrolment.everyone if student.id in added}
    return new - {drawn_for(student) for student in enrolment.everyone if student.id not in added}


def _write(issued: Issued, enrolment: Enrolment, drawn: Mapping[str, Sequence[Drawn]]) -> None:
    record, students = issued.record, {student.id: student for student in enrolment.everyone}
    stems = {entrant.file_name.casefold() for entrant in issued.everyone.values()}
    holders = {drawn_for(entrant.student): entrant for entrant in issued.everyone.values()}
    codes = set(record.codes())
    for id in sorted(enrolment.added):
        name = drawn_for(students[id])
        sheet = contents_from(drawn[name]) if name in drawn else contents_of(record, holders[name])
        code = sheet_code(issued.plan.seed, digest(issued.title, id, sheet.values_only), codes)
        stem = file_name(id, stems)
        entrant = Entrant(students[id], stem, code, sheet.signatures, digest(sheet.text))
        record.enter(entrant, sheet.fields, sheet.text)
        if sheet.to_keep:
            keep_problems(record, entrant, sheet.to_keep)
        stems.add(stem.casefold())
        codes.add(code)
    record.arrange(enrolment.everyone)
