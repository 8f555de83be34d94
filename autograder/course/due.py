"""The due date, and how late a submission is."""

import math
import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from autograder.base.errors import InputError
from autograder.base.keys import as_text

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?")


@dataclass(frozen=True)
class Due:
    """`written` is an ISO date, with or without a time, or else words that are only printed."""

    written: str = ""

    @property
    def deadline(self) -> datetime | None:
        """The last moment that is on time: "23:59" lasts to the end of that minute."""
        if not _ISO.fullmatch(self.written):
            return None
        if len(self.written) == len("2026-03-02"):
            return datetime.combine(date.fromisoformat(self.written), time.max)
        return datetime.fromisoformat(self.written).replace(second=59, microsecond=999_999)

    def __str__(self) -> str:
        if (deadline := self.deadline) is None:
            return self.written
        day = f"{deadline.day} {deadline:%B %Y}"
        return day if len(self.written) == len("2026-03-02") else f"{day}, {deadline:%H:%M}"

    def days_late(self, submitted: datetime | None, said_late: bool) -> int:
        """Started days. Where the LMS says "late" and no more, that counts as one."""
        if submitted is None or (deadline := self.deadline) is None:
            return int(said_late)
        return max(int(said_late), math.ceil(gap(deadline, submitted) / timedelta(days=1)))


def read_due(written: object) -> Due:
    due = Due(written.isoformat() if isinstance(written, date | time) else as_text(written))
    try:
        str(due)
    except ValueError:
        raise InputError(
            f'"{due.written}" is not a date. Write year-month-day, such as 2027-03-02 17:00:00.'
        ) from None
    return due


def gap(first: datetime, second: datetime) -> timedelta:
    """From first to second. A time with no zone is on the other's clock, on every machine."""
    if first.tzinfo is None or second.tzinfo is None:
        return second.replace(tzinfo=None) - first.replace(tzinfo=None)
    return second - first
