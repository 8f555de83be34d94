"""class.json: as much of the record as marking needs. The seed and past work stay behind."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from autograder.course.issued import Issued, StoredSheet
from autograder.course.issuing.roster import Student
from autograder.course.record.rows import Entrant
from autograder.course.settings import restore_settings


def stored_class(issued: Issued) -> dict[str, Any]:
    students = [_stored(issued.stored(id_)) for id_ in issued.entrants]
    return {"settings": issued.settings.stored(), "students": students}


def _stored(sheet: StoredSheet) -> dict[str, Any]:
    own = {"code": sheet.entrant.code, "problems": sheet.text}
    return {**vars(sheet.entrant.student), **own, "due": [sheet.due.written, sheet.due.put_off]}


def restore_class(stored: Mapping[str, Any]) -> dict[str, StoredSheet]:
    settings = restore_settings(stored["settings"])
    sheets = {}
    for one in stored["students"]:
        student = Student(one["id"], one["name"], one["identifiers"], one["section"], one["group"])
        entrant = Entrant(student, file_name="", code=one["code"], signatures=(), checksum="")
        due = replace(settings.due, written=one["due"][0], put_off=one["due"][1])
        sheets[student.id] = StoredSheet(settings, entrant, one["problems"], due)
    return sheets
