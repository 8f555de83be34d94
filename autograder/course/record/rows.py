"""What the record holds about a student."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, get_args

from autograder.base.quick import quick_dataclass
from autograder.course.issuing.roster import Student

ONLINE = "online"  # The source of a submission that is a check on the live server.
Action = Literal[
    "reading", "score", "days-late", "accept", "clear", "due", "drop", "restore", "reissue"
]
_FORMS = {"score": r"\d+(/[1-9]\d*)?", "days-late": r"\d+", "due": r"\d{4}-\d\d-\d\d.*"}


@quick_dataclass
class Entrant:
    """A student who has a sheet. `signatures` tell its variants apart; `checksum` guards them."""

    student: Student
    file_name: str
    code: str
    signatures: tuple[str, ...]
    checksum: str


@quick_dataclass
class Received:
    """A submission as typed. `number` is its order of arrival; one `grade` run is one `batch`.

    `code` is that of the sheet which it was written on, where that is known. `digest`,
    `upload` and `doubt` are as in a `Submission`. `overdue` is how many seconds late the LMS says
    that it was, if it says.
    """

    number: int
    batch: int
    source: str
    submitted: datetime | None
    late: bool
    unreadable: str
    answers: Mapping[str, str]
    held: Mapping[str, str]
    flags: tuple[Mapping[str, str], ...]
    code: str = ""
    student_id: str = ""
    digest: str = ""
    upload: str = ""
    doubt: str = ""
    overdue: int | None = None


@dataclass(frozen=True)
class Decision:
    """The instructor's word on a field, or with no `field` on the whole sheet.

    `seen` is the number of the last submission that had arrived by then. `typed` is the answer
    that a reading is of; format 1 did not keep it. A reissue's field is a problem's number, and
    its value the code of the sheet that it replaced.
    """

    field: str
    action: Action
    value: str = ""
    reason: str = ""
    seen: int = 0
    typed: str | None = None
    student_id: str = ""
    for_everyone: bool = False

    @property
    def is_sound(self) -> bool:
        form = _FORMS.get(self.action, ".*")
        return self.action in get_args(Action) and bool(re.fullmatch(form, self.value, re.DOTALL))


def problem_of(field: str) -> str:
    """The number that starts a full field id."""
    return field.partition(":")[0]
