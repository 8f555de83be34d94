"""The code that ties a handout to the student it was issued to."""

import re
from collections.abc import Mapping

from autograder.course.submissions.intake import ClassSheets

_PRINTED = re.compile(r"(?<![0-9A-Za-z-])[0-9A-Z]{4}-[0-9A-Z]{4}(?![0-9A-Za-z-])")
_LABELLED = re.compile(r"[Ss]heet[:\s]\s*([0-9A-Z]{4}-[0-9A-Z]{4})")


def as_code(typed: str) -> str:
    """Codes have no I, L or O, so these are slips for 1 and 0."""
    letters = re.sub(r"^SHEET|[\W_]", "", typed.upper()).translate(str.maketrans("ILO", "110"))
    return f"{letters[:4]}-{letters[4:]}" if letters else ""


def codes_in(text: str, issued: Mapping[str, str]) -> set[str]:
    """Codes called a sheet's, and issued ones anywhere: the word may be in another language."""
    return {*_LABELLED.findall(text), *(code for code in _PRINTED.findall(text) if code in issued)}


def wrong_sheet(student_id: str, code: str, sheets: ClassSheets) -> Mapping[str, str] | None:
    """The flag for a sheet that is not this student's or their group's, for the instructor."""
    owner = sheets.codes.get(code)
    if owner == student_id:
        return None
    if owner is None:
        message = f"sheet {code} was not issued for this assignment."
        return {"kind": "other-assignment", "message": message}
    groups = [sheets.roster.by_id[id].group for id in (owner, student_id)]
    if groups[0] and groups[0] == groups[1]:
        return None
    message = f"sheet {code} was issued to {owner}, not to {student_id}."
    return {"kind": "other-students-sheet", "other": owner, "message": message}


def why_not_marked(flag: Mapping[str, str], sheets: ClassSheets) -> str:
    """The student may read this, so it names no classmate."""
    cause = sheets.why_held("wrong-sheet", classmate="other" in flag)
    return f"{cause} The student's own is needed."
