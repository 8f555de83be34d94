"""The zips in which Canvas and Moodle take a PDF back to each student."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.course.issued import Issued, Kind
from autograder.lms.accounts import canvas_attachments, participants
from autograder.lms.zips import Bundle


def canvas_feedback(issued: Issued, ids: Sequence[str]) -> Bundle:
    names = {id_: _as_pdf(name) for id_, name in canvas_attachments(issued).items()}
    if not names:
        raise InputError(
            f"{issued.folder}: nothing here came from Canvas, which takes feedback only under the "
            'names it gave. Grade the zip from "Download Submissions" first.'
        )
    return _bundle(issued, "feedback", ids, names, "they uploaded no file to Canvas")


def moodle_files(issued: Issued, kind: Kind, ids: Sequence[str], worksheet: Path | None) -> Bundle:
    numbers = participants(issued, worksheet)
    mend = "Download the assignment's grading worksheet, and give it with --worksheet FILE"
    if not numbers:
        raise InputError(f"{issued.folder}: Moodle's participant numbers are not known. {mend}.")
    # Moodle keeps a student's files by name, so feedback must not be called as the handout is.
    file = f"{kind.removesuffix('s')}.pdf"
    names = {
        id_: f"{_folder_name(issued, id_)}_{number}_assignsubmission_file/{file}"
        for id_, number in numbers.items()
    }
    return _bundle(issued, kind, ids, names, f"their participant numbers are not known. {mend}")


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
    """Canvas goes by the numbers in a name, and ignores one whose last piece starts "link"."""
    stem = re.sub(r"[:\0-\x1f]", "-", name.rpartition(".")[0] or name)
    return f"{stem}{'_feedback' * stem.rpartition('_')[2].startswith('link')}.pdf"


def _folder_name(issued: Issued, student_id: str) -> str:
    """Moodle ignores the name, so long as it has no underscore and does not look hidden."""
    words = re.findall(r"(?:[^\W_]|-)+", issued.entrants[student_id].student.name or student_id)
    return " ".join(words)[:60] or "Student"
