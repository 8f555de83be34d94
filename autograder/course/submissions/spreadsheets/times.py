"""Reading the times in a form's export, which each locale writes in its own way."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone

_STAMP = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[-/.]) ?(?P<b>\d\d?)[-/.] ?(?P<c>\d{1,4})"
    r"(?:[T, ]+(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?P<part>\.\d+)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?)? ?(?P<zone>\S*))?",
    re.IGNORECASE,
)
_NAMED = re.compile(
    r"(?:[a-z]+day,? )?(?:(?P<first>[a-z]{3})[a-z.]* )?(?P<day>\d\d?)"
    r"(?(first)|[- ](?P<second>[a-z]{3})[a-z.]*),?[- ](?P<year>\d{4})(?: at)?",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SERIAL = re.compile(r"[4-6]\d{4}(?:[.,]\d+)?")
_EXCEL_EPOCH = datetime(1899, 12, 30)
_OFFSET = re.compile(r"(?:GMT|UTC|Z)?(?:([-+])(\d\d?):?(\d\d)?)?")


@dataclass(frozen=True)
class Times:
    """`certain` has the times that can be read only one way. `order` has a best guess at each.

    `other_order` has the other reading, where the day and the month could be either way round.
    """

    certain: Mapping[str, datetime]
    order: Mapping[str, datetime]
    note: str = ""
    other_order: Mapping[str, datetime] = field(default_factory=dict)

    def may_be_reversed(self, earlier: str, later: str) -> bool:
        other = self.other_order
        return earlier in other and later in other and other[earlier] > other[later]


def read_times(cells: Collection[str]) -> Times:
    """Whether the day or the month comes first is settled by the column as a whole."""
    texts = [text for text in dict.fromkeys(cells) if text]
    readings = [
        {text: time for text in texts if (time := _time(text, day_first))}
        for day_first in (False, True)
    ]
    best, other = sorted(readings, key=lambda times: (-len(times), _span(times)))
    order = {text: instant(time) for text, time in best.items()}
    if len(other) == len(best) and other != best:
        doubtful = next(text for text in best if best[text] != other.get(text))
        return Times(
            {text: time for text, time in best.items() if other.get(text) == time},
            order,
            f'"{doubtful}" could have the day or the month first, so such times are not counted '
            "as late. To count them, download the answers as .xlsx.",
            {text: instant(time) for text, time in other.items()},
        )
    if unread := [text for text in texts if text not in best]:
        note = f'"{unread[0][:40]}" cannot be read as a time, so the rows count in file order.'
        return Times(best, {}, f"{note} Write times as 2026-03-02 09:05.")
    return Times(best, order)


def instant(time: datetime) -> datetime:
    """The time with a zone, UTC if it has none, so that any two times can be compared."""
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def _span(times: Mapping[str, datetime]) -> timedelta:
    instants = [instant(time) for time in times.values()]
    return max(instants) - min(instants) if instants else timedelta()


def _time(text: str, day_first: bool) -> datetime | None:
    if _SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
    stamp = _STAMP.fullmatch(_in_figures(" ".join(text.split())))
    if stamp is None:
        return None
    a, b, c = int(stamp["a"]), int(stamp["b"]), int(stamp["c"])
    if len(stamp["a"]) == 4:
        year, month, day = a, b, c
    else:
        year = c if c > 99 else 2000 + c
        day, month = (a, b) if day_first or stamp["mark"] == "." else (b, a)
    hour, minute, second = (int(stamp[part] or 0) for part in ("hour", "minute", "second"))
    micro = int((stamp["part"] or "")[1:7].ljust(6, "0"))
    if stamp["half"]:
        hour = hour % 12 + (12 if stamp["half"].lower() == "p" else 0)
    try:
        time = datetime(year, month, day, hour, minute, second, micro, tzinfo=_zone(stamp["zone"]))
    except ValueError:
        return None
    return time if 1990 < year < 2200 else None


def _in_figures(text: str) -> str:
    """With "Monday, 2 March 2026" or "Mar 2, 2026" as 2026-3-2."""
    named = _NAMED.match(text)
    month = (named["first"] or named["second"]).lower() if named else ""
    if named is None or month not in _MONTHS:
        return text
    return f"{named['year']}-{_MONTHS.index(month) + 1}-{named['day']}{text[named.end() :]}"


def _zone(text: str | None) -> timezone | None:
    """An abbreviation such as CST names several zones, so it is taken as the local time."""
    offset = _OFFSET.fullmatch(text) if text else None
    if offset is None:
        return None
    size = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
    return timezone(-size if offset[1] == "-" else size)
