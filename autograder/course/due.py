"""The due date, and how late a submission is."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta, timezone
from typing import Literal
from zoneinfo import ZoneInfo, available_timezones

from autograder.base.errors import InputError, nearest
from autograder.base.keys import as_text

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?")
_DAY, _HOUR, _NO_TIME = timedelta(days=1), timedelta(hours=1), timedelta(0)


@dataclass(frozen=True)
class Due:
    """`written` is an ISO date, with or without a time, or else words that are only printed.

    `zone` is the assignment's time zone. Without one, a deadline that has no offset of its own is
    taken to be at `usual_offset`, that of the class's submissions. `put_off` says why this
    deadline is later than the one that the LMS is likely to know.
    """

    written: str = ""
    zone: str = ""
    usual_offset: timedelta | None = field(default=None, compare=False)
    put_off: Literal["", "section", "extension"] = ""

    @property
    def deadline(self) -> datetime | None:
        """The last moment that is on time: "23:59" lasts to the end of that minute."""
        if not _ISO.fullmatch(self.written):
            return None
        if len(self.written) == len("2026-03-02"):
            last = datetime.combine(date.fromisoformat(self.written), time.max)
        else:
            last = datetime.fromisoformat(self.written).replace(second=59, microsecond=999_999)
        # A time that a change of the clocks repeats or skips has two readings.
        first, second = self.local(last), self.local(last.replace(fold=1))
        return second if gap(first, second) > _NO_TIME else first

    def __str__(self) -> str:
        if (deadline := self.deadline) is None:
            return self.written
        day = f"{deadline.day} {deadline:%B %Y}"
        if len(self.written) == len("2026-03-02"):
            return day
        zone = re.sub(r"^(?=[+-])", "UTC", deadline.tzname() or "") if self.zone else ""
        return f"{day}, {deadline:%H:%M} {zone}".strip()

    def local(self, when: datetime) -> datetime:
        """On the assignment's clock, if it has one."""
        if not self.zone:
            return when
        zone = ZoneInfo(self.zone)
        return when.astimezone(zone) if when.tzinfo else when.replace(tzinfo=zone)

    def is_before(self, other: "Due") -> bool:
        mine, theirs = self.deadline, other.deadline
        return mine is not None and theirs is not None and gap(mine, theirs) > _NO_TIME

    def days_late(
        self, submitted: datetime | None, said_late: bool, grace: timedelta = _NO_TIME
    ) -> int:
        """Started days. Where the LMS says "late" and no more, that counts as one."""
        least = 1 if said_late and not self.put_off else 0
        if submitted is None or (deadline := self.deadline) is None:
            return least
        submitted = self.local(submitted)
        if submitted.tzinfo and not deadline.tzinfo and self.usual_offset is not None:
            deadline = deadline.replace(tzinfo=timezone(self.usual_offset))
        passed = gap(deadline, submitted)
        if passed <= grace:
            return least if passed <= _NO_TIME else 0
        # A day ends after 24 hours or at the same time by the clock, whichever is later. Clocks
        # change by an hour at most: a greater difference is that of another place.
        by_clock = submitted.replace(tzinfo=None) - deadline.replace(tzinfo=None)
        if abs(by_clock - passed) <= _HOUR:
            passed = min(passed, by_clock)
        return max(1, math.ceil(passed / _DAY))

    def lacks_zone(self) -> bool:
        return self.deadline is not None and self.deadline.tzinfo is None


def latest(dues: Iterable[Due]) -> Due | None:
    last = None
    for due in dues:
        if last is None or last.is_before(due):
            last = due
    return last


def read_due(written: object, zone: str = "") -> Due:
    due = Due(written.isoformat() if isinstance(written, date | time) else as_text(written), zone)
    try:
        str(due)
    except (ValueError, OverflowError):
        raise not_a_date(due.written) from None
    return due


def read_date(written: object, zone: str) -> Due:
    """Where words will not do, as they cannot be compared with the class's deadline."""
    due = read_due(written, zone)
    if due.deadline is None:
        raise not_a_date(due.written)
    return due


def not_a_date(written: str) -> InputError:
    return InputError(
        f'"{written[:60]}" is not a date. Write year-month-day, such as 2027-03-02 17:00:00.'
    )


def read_zone(written: str) -> str:
    """Its name as the time zone database spells it."""
    if not written:
        return ""
    zones = {name.casefold(): name for name in available_timezones()}
    wanted = written.casefold().replace(" ", "_")
    # The zone "EST" never changes its clocks, which is not what anyone in New York means by it.
    places = [name for name in zones.values() if "/" in name or name == "UTC"]
    if zones.get(wanted) in places:
        return zones[wanted]
    cities = sorted(name for name in places if name.casefold().endswith(f"/{wanted}"))
    close = cities[0] if cities else nearest(written, places) if "/" in written else None
    mend = f'Did you mean "{close}"?' if close else 'Name a city in it, as in "America/Chicago".'
    raise InputError(f'unknown time zone "{written[:60]}". {mend}')


def with_usual_offset(due: Due, times: Iterable[datetime]) -> Due:
    """The commonest offset near the deadline. A tie goes to the one that makes fewest late."""
    deadline = due.deadline
    zoned = [when for when in times if when.tzinfo]
    if deadline is None or not zoned:
        return replace(due, usual_offset=None)
    near = [when for when in zoned if abs(gap(deadline, when)) < _DAY]
    counts = Counter(when.utcoffset() or _NO_TIME for when in near or zoned)
    return replace(due, usual_offset=max(counts, key=lambda offset: (counts[offset], -offset)))


def gap(first: datetime, second: datetime) -> timedelta:
    """From first to second. A time with no zone is on the other's clock, on every machine."""
    by_clock = second.replace(tzinfo=None) - first.replace(tzinfo=None)
    offset, other = first.utcoffset(), second.utcoffset()
    return by_clock if offset is None or other is None else by_clock - (other - offset)
