"""One student's copy of an assignment."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from autograder.wording import STANDARD, Wording

if TYPE_CHECKING:
    from autograder.grading.task import Task


@dataclass(frozen=True)
class Sheet:
    """`due` is as it should be printed. `code` identifies the sheet and reveals nothing."""

    title: str
    course: str
    due: str
    student_id: str
    student_name: str
    code: str
    tasks: tuple["Task", ...]
    wording: Wording = STANDARD
    section: str = ""
    group: str = ""
