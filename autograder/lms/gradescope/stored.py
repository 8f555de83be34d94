"""class.json: as much of the record as marking needs. The seed and past work stay behind."""

from collections.abc import Mapping
from typing import Any

from autograder.course.issued import Issued, StoredSheet
from autograder.course.issuing.roster import Student
from autograder.course.record.rows import Entrant
from autograder.course.settings import restore_settings


def stored_class(issued: Issued) -> dict[str, Any]:
    students = [
        {**vars(entrant.student), "code": entrant.code, "problems": issued.stored(id_).text}
        for id_, entrant in issued.entrants.items()
    ]
    return {"settings": issued.settings.stored(), "students": students}


def restore_class(stored: Mapping[str, Any]) -> dict[str, StoredSheet]:
    settings = restore_settings(stored["settings"])
    sheets = {}
    for one in stored["students"]:
        student = Student(one["id"], one["name"], one["identifiers"])
        entrant = Entrant(student, file_name="", code=one["code"], signatures=(), checksum="")
        sheets[student.id] = StoredSheet(settings, entrant, one["problems"])
    return sheets
