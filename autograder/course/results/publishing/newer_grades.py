"""Scores in grades.csv that this record never gave, as when an old backup of it is put back."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import count

from autograder.base.errors import InputError, listed
from autograder.base.files import write_whole
from autograder.base.text import read_bytes
from autograder.course.folder import GRADES
from autograder.course.issued import Issued
from autograder.course.results.standings import Standing
from autograder.course.tables.read import read_tables

_ROUNDING = 0.011


def newer_grades(issued: Issued, standings: Iterable[Standing]) -> str:
    """A warning, or nothing if grades.csv is as this record left it."""
    last = {id: Fraction(score) for id, score in issued.record.setting("scores", {}).items()}
    now = {one.student_id: one.score for one in standings if one.has_score}
    unknown = [
        f"{id} ({score:g})"
        for id, score in _written_scores(issued).items()
        if not any(id in known and abs(known[id] - score) < _ROUNDING for known in (last, now))
    ]
    if not unknown:
        return ""
    return (
        f"{issued.folder / GRADES} has scores that this record never gave: "
        f"{listed(unknown, most=5)}. Either the record is an older copy, or the file was edited. "
        "Put back the newer record, or grade the newer work and make the overrides again."
    )


def keep_newer_grades(issued: Issued, standings: Iterable[Standing]) -> list[str]:
    """Call it before grades.csv is written again."""
    if not (warning := newer_grades(issued, standings)):
        return []
    places = (issued.folder / f"grades-before-{number}.csv" for number in count(1))
    copy = next(place for place in places if not place.exists())
    write_whole(copy, read_bytes(issued.folder / GRADES))
    return [f"{warning} Those scores are kept in {copy}."]


def _written_scores(issued: Issued) -> Mapping[str, float]:
    scores, path = {}, issued.folder / GRADES
    with suppress(InputError, ValueError):
        table = read_tables(read_bytes(path), str(path))[0]
        id_at, score_at = table.header.index("id"), table.header.index("score")
        for row in table.rows():
            if text := row.cells[score_at]:
                id = row.cells[id_at]
                if id not in issued.everyone:  # A spreadsheet may have dropped its zeros.
                    id = issued.roster.lookup.by_identifier(id).student_id or id
                scores[id] = float(text.replace(",", "."))
    return scores
