"""A blank table of every student's fields, for typing in work that was done on paper."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from autograder.base.files import write_whole
from autograder.course.issued import Issued
from autograder.course.record.store import packed
from autograder.course.tables.write import csv_bytes

ANSWER_SHEET = "answer-sheet.csv"


def write_answer_sheet(issued: Issued) -> Path | None:
    """None if the one already there has been edited: typed answers are never written over."""
    path, content = issued.folder / ANSWER_SHEET, csv_bytes(_rows(issued))
    name, wanted = f"file/{ANSWER_SHEET}", _digest(content)
    there = _digest(path.read_bytes()) if path.is_file() else None
    if there not in (None, wanted, issued.record.stamp_of(name)):
        return None
    if there != wanted:
        write_whole(path, content)
    if issued.record.stamp_of(name) != wanted:
        issued.record.keep([(name, wanted, packed([]))])
    return path


def _rows(issued: Issued) -> Iterator[tuple[str, ...]]:
    yield "student", "name", "sheet", "field", "unit", "answer"
    for id, entrant in issued.entrants.items():
        for field, unit in issued.record.fields(id).items():
            yield id, entrant.student.name, entrant.code, field, unit, ""


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
