"""Each student's problems and answers, for the instructor."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from autograder.base.files import write_whole
from autograder.course.issued import Issued, StoredSheet, id_order
from autograder.course.issuing.printing import Batch, Page, in_print_order, volumes
from autograder.course.pool import Pool
from autograder.documents.compose.labels import points_text
from autograder.documents.model import Block, Column, Document, Table
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task
from autograder.problems.to_tables import answer_to_json, problem_to_tables
from autograder.quantities.display import result
from autograder.quantities.formula import Equation


def keys_to_json(issued: Issued, ids: Sequence[str], pool: Pool) -> Iterator[dict[str, Any]]:
    """Each student's key, as plain JSON."""
    sheets = map(issued.stored, sorted(ids, key=id_order))
    return pool.map(key_to_json, sheets, len(ids), "Solving")


def key_document(sheet: Sheet, with_problems: bool) -> Document:
    """For the terminal. Answers go by field id, which is what tables and overrides use."""
    from autograder.documents.compose.frame import problem_blocks, student_document

    blocks: list[Block] = []
    for task in sheet.tasks:
        heading, *statement = problem_blocks(task, sheet.wording)
        blocks += [heading, *(statement if with_problems else ()), _answers(task)]
    return replace(student_document(sheet, "key", blocks), course="")


def _answers(task: Task) -> Table:
    keys = tuple(
        (f.words.text if f.words else Equation(result(f.value, f.unit)),)
        for f in task.fields.values()
    )
    points = tuple((points_text(task.points_for(f)),) for f in task.fields.values())
    return Table(
        (
            Column(("Field",), tuple((id,) for id in task.fields), numeric=False),
            Column(("Answer",), keys, numeric=False),
            Column(("Points",), points),
        )
    )


def print_key(issued: Issued, ids: Sequence[str], path: Path, pool: Pool) -> Batch:
    """A compact PDF for someone who marks by hand; several, for a very large class."""
    parts = volumes(path, in_print_order(issued, ids))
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


def key_to_json(stored: StoredSheet) -> dict[str, Any]:
    sheet = stored.solved()
    problems = [
        {
            "source": problem["source"],
            "points": float(task.points),
            "void": task.void,
            "bonus": task.bonus,
            "truss": problem_to_tables(task.solved.problem),
            "answers": {
                id: answer_to_json(task.solved, field, task.rules.decimal_mark)
                | {"points": float(task.points_for(field))}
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
