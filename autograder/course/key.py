"""Each student's problems and answers, for the instructor."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from autograder.base.files import write_whole
from autograder.course.issued import Issued, StoredSheet, id_order
from autograder.course.pool import Pool
from autograder.course.printing import Batch, Page, volumes
from autograder.documents.model import Document
from autograder.problems.spell import spell_answer, spell_problem


def spell_keys(issued: Issued, ids: Sequence[str], pool: Pool) -> Iterator[dict[str, Any]]:
    """The students of `key --json`."""
    sheets = map(issued.stored, sorted(ids, key=id_order))
    return pool.map(_spelled, sheets, len(ids), "Solving")


def key_document(issued: Issued, student_id: str) -> Document:
    from autograder.documents.compose.key import marker_key

    return marker_key([issued.sheet(student_id)])


def print_key(issued: Issued, ids: Sequence[str], path: Path, pool: Pool) -> Batch:
    """A compact PDF for someone who marks by hand; several, for a very large class."""
    parts = volumes(path, ids)
    sheets = ([issued.stored(id) for id in part] for part in parts.values())
    warnings: dict[str, None] = {}
    pages = pool.map(_key_pdf, sheets, len(parts), "Printing the key")
    for (data, own), volume in zip(pages, parts, strict=True):
        write_whole(volume, data)
        warnings |= dict.fromkeys(own)
    return Batch(tuple(parts), len(parts), tuple(warnings))


def _key_pdf(sheets: Sequence[StoredSheet]) -> Page:
    from autograder.documents.compose.key import marker_key
    from autograder.documents.pdf.write import pdf

    printed = pdf(marker_key([sheet.solved() for sheet in sheets]), sheets[0].settings.paper)
    return printed.data, printed.warnings


def _spelled(stored: StoredSheet) -> dict[str, Any]:
    sheet = stored.solved()
    problems = [
        {
            "source": problem["source"],
            "points": float(task.points),
            "truss": spell_problem(task.solved.problem),
            "answers": {
                id: spell_answer(task.solved, field) | {"points": float(task.points_for(field))}
                for id, field in task.fields.items()
            },
        }
        for problem, task in zip(stored.problems(), sheet.tasks, strict=True)
    ]
    return {
        "id": sheet.student_id,
        "name": sheet.student_name,
        "sheet": sheet.code,
        "problems": problems,
    }
