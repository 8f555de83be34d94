"""Issuing an assignment: each student's problems go into the record once, and never change."""

import hashlib
import hmac
import secrets
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.base.files import replacing
from autograder.course.assignment import Assignment, read_assignment
from autograder.course.file_names import file_name
from autograder.course.folder import RECORD, path_from
from autograder.course.issued import Issued, open_issued
from autograder.course.issuing.drawing import Drawn, Plan, cautions, draw_class
from autograder.course.issuing.enrolment import Enrolment, enrol
from autograder.course.issuing.printing import Batch
from autograder.course.issuing.roster import Roster
from autograder.course.pool import Pool
from autograder.course.record.database import connected
from autograder.course.record.rows import Entrant
from autograder.course.record.store import Record, json_text
from autograder.course.settings import Settings, differences
from autograder.course.stamps import digest

# No I, L, O or U, which are misread when a code is copied from paper.
_CODE_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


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
    if not (folder / RECORD).exists():
        return _begin(assignment, roster, folder, pool)
    with open_issued(folder) as issued:
        return _extend(issued, assignment, roster, pool)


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
    drawn = draw_class(plan, enrolment.added, (), pool)
    warnings = cautions(plan, drawn, len(drawn))
    with replacing(folder / RECORD) as partial, connected(partial, new=True) as database:
        record = Record(partial, database)
        with record.transaction():
            record.set("plan", plan.stored())
            _write(record, replace(assignment, seed=plan.seed), enrolment, drawn)
    return Issue(enrolment.added, (), tuple(warnings))


def _extend(issued: Issued, assignment: Assignment, roster: Roster, pool: Pool) -> Issue:
    plan = issued.plan
    if causes := list(_departures(plan, assignment)):
        raise AlreadyIssuedError(
            f"{issued.folder} is already issued, and since then {listed(causes)}. "
            "An issued problem never changes, so nothing was done."
        )
    settings = _taken_up(issued.settings, assignment)
    enrolment = enrol(issued.roster, roster)
    out = [entrant.signatures for entrant in issued.entrants.values()]
    drawn = draw_class(plan, enrolment.added, out, pool)
    warnings = (*enrolment.notes, *cautions(plan, drawn, len(enrolment.everyone)))
    with issued.record.transaction():
        now = replace(assignment, settings=settings, seed=plan.seed)
        _write(issued.record, now, enrolment, drawn)
    return Issue(enrolment.added, tuple(differences(issued.settings, settings)), warnings)


def _departures(plan: Plan, assignment: Assignment) -> Iterator[str]:
    if assignment.seed not in ("", plan.seed):
        yield "the seed has changed"
    if len(assignment.sources) != len(plan.sources):
        yield f"its problems have gone from {len(plan.sources)} to {len(assignment.sources)}"
        return
    for number, (old, new) in enumerate(zip(plan.sources, assignment.sources, strict=True), 1):
        if old.fingerprint != new.fingerprint:
            yield f"problem {number} ({new.name}) has changed"


def _taken_up(old: Settings, assignment: Assignment) -> Settings:
    """A tolerance from the command line lasts until the file's own tolerance is edited."""
    new = assignment.settings
    if assignment.path is None:
        return old
    edited = new.written_tolerance != old.written_tolerance
    return new if edited else replace(new, tolerance=old.tolerance)


def _write(
    record: Record,
    assignment: Assignment,
    enrolment: Enrolment,
    drawn: Mapping[str, Sequence[Drawn]],
) -> None:
    record.set("assignment", assignment.settings.stored())
    if assignment.path is not None:
        record.set("origin", path_from(record.path.parent, assignment.path))
    stems = {entrant.file_name.casefold() for entrant in record.entrants().values()}
    codes, students = set(record.codes()), {student.id: student for student in enrolment.everyone}
    for student_id, variants in drawn.items():
        problems, fields = zip(*(variant.unpacked() for variant in variants), strict=True)
        text, stem = json_text(problems), file_name(student_id, stems)
        code = _code(assignment.seed, digest(assignment.settings.title, student_id, text), codes)
        signatures = tuple(variant.signature for variant in variants)
        entrant = Entrant(students[student_id], stem, code, signatures, digest(text))
        record.enter(entrant, {id: unit for own in fields for id, unit in own.items()}, text)
        stems.add(stem.casefold())
        codes.add(code)
    record.arrange(enrolment.everyone)


def _code(seed: str, sheet: str, taken: Container[str]) -> str:
    """A keyed digest: it tells sheets and assignments apart, and gives away nothing of either."""
    secret = hmac.digest(seed.encode(), sheet.encode(), hashlib.sha256)
    letters = "".join(_CODE_LETTERS[byte % len(_CODE_LETTERS)] for byte in secret[:8])
    code = f"{letters[:4]}-{letters[4:]}"
    return _code(seed, sheet + code, taken) if code in taken else code
