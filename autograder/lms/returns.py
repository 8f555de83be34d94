"""The zips in which Canvas and Moodle take a PDF back to each student."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.course.issued import Issued, Kind
from autograder.course.issuing.printing import print_class
from autograder.course.pool import Pool
from autograder.course.results.publishing.publish import publish
from autograder.course.results.standings import standings
from autograder.lms.accounts import canvas_attachments, in_worksheet, participants
from autograder.lms.zips import Bundle

_GIVE_WORKSHEET = "Download the assignment's grading worksheet, and give that too"
_NO_NUMBERS = f"Moodle's numbers for them are not certain. {_GIVE_WORKSHEET}"


def canvas_feedback(issued: Issued, pool: Pool) -> Bundle:
    names = {id_: _as_pdf(name) for id_, name in canvas_attachments(issued).items()}
    if not names:
        raise InputError(
            f"{issued.folder}: nothing here came from Canvas for certain, and it takes feedback "
            'only under the names it gave. Grade the zip from "Download Submissions" first, with '
            "the gradebook export as the roster."
        )
    return _feedback(issued, pool, names, "no file from Canvas is certain to be theirs")


def moodle_feedback(issued: Issued, pool: Pool, worksheet: Path | None) -> Bundle:
    names, notes = _moodle_names(issued, worksheet, "feedback.pdf")
    bundle = _feedback(issued, pool, names, _NO_NUMBERS)
    return replace(bundle, notes=(*notes, *bundle.notes))


def moodle_handouts(issued: Issued, pool: Pool, worksheet: Path | None) -> Bundle:
    (names, notes), ids = _moodle_names(issued, worksheet, "handout.pdf"), list(issued.entrants)
    printed = print_class(issued, pool, "handouts", [id_ for id_ in ids if id_ in names])
    bundle = _bundle(issued, "handouts", ids, names, _NO_NUMBERS)
    return replace(bundle, notes=(*notes, *printed["pdf"].warnings, *bundle.notes))


def _moodle_names(
    issued: Issued, worksheet: Path | None, file: str
) -> tuple[dict[str, str], tuple[str, ...]]:
    """Where each student's file goes in the zip, and notes on the worksheet."""
    numbers, notes = in_worksheet(issued, worksheet) if worksheet else (participants(issued), ())
    if not numbers:
        raise InputError(
            f"{issued.folder}: Moodle's numbers for these students are unknown. {_GIVE_WORKSHEET}."
        )
    return {
        id_: f"{_folder_name(issued, id_)}_{number}_assignsubmission_file/{file}"
        for id_, number in numbers.items()
    }, notes


def _feedback(issued: Issued, pool: Pool, names: Mapping[str, str], why_not: str) -> Bundle:
    """Bundle the feedback of all who handed in work, printing it again where marks changed."""
    statuses = {one.student_id: one.status for one in standings(issued)}
    ids = [id_ for id_, status in statuses.items() if status != "missing"]
    if not ids:
        raise InputError(f"{issued.folder}: nothing is marked yet. Grade the submissions first.")
    warnings = publish(issued, pool, pdf=True).warnings
    bundle = _bundle(issued, "feedback", ids, names, why_not)
    bundle = replace(bundle, notes=(*warnings, *bundle.notes))
    if waiting := listed(id_ for id_ in ids if id_ in names and statuses[id_] == "review"):
        note = f"Still in review, so their feedback shows provisional marks: {waiting}."
        return replace(bundle, notes=(*bundle.notes, note))
    return bundle


def _bundle(
    issued: Issued, kind: Kind, ids: Sequence[str], names: Mapping[str, str], why_not: str
) -> Bundle:
    entries = [(names[id_], issued.path(kind, id_)) for id_ in ids if id_ in names]
    absent = listed(id_ for id_ in ids if id_ not in names)
    left_out = f"{absent} cannot be included, as {why_not}."
    if not entries:
        raise InputError(f"{issued.folder}: {left_out}")
    return Bundle(entries, (left_out,) if absent else ())


def _as_pdf(name: str) -> str:
    """The upload's name as a PDF. Canvas skips a name whose last part starts with "link"."""
    stem = re.sub(r"[:\0-\x1f]", "-", name.rpartition(".")[0] or name)
    return f"{stem}_feedback.pdf" if stem.rpartition("_")[2].startswith("link") else f"{stem}.pdf"


def _folder_name(issued: Issued, student_id: str) -> str:
    """Moodle ignores the name, so long as it has no underscore and does not look hidden."""
    words = re.findall(r"(?:[^\W_]|-)+", issued.everyone[student_id].student.name or student_id)
    return " ".join(words)[:60] or "Student"
