"""Answers that a spreadsheet has changed into other numbers, as when 12.019 becomes 12019.

Only the key shows that this has happened, so these are found after the table has been read.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from autograder.course.submissions.intake import ClassSheets, Intake, Submission

Keys = Callable[[str], Mapping[str, float]]

_WHOLE = re.compile(r"-?[1-9]\d{1,14}")
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}0?")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_SERIAL_DAYS, _DAY_ZERO = range(36_526, 55_000), date(1899, 12, 30)
_CLOSE = 0.02
_SAMPLE = 8  # Solving sheets is slow, and a fault of the whole file shows in any few of them.


def with_rescaled_held(intake: Intake, keys_of: Keys, sheets: ClassSheets) -> Intake:
    """`keys_of` gives a student's right answers that are plain numbers, by field."""
    tables = defaultdict(list)
    for one in intake.submissions:
        if one.source != one.origin.file and one.answers:
            tables[one.origin.file].append(one)
    changed, notes = dict[str, Submission](), []
    for file, rows in tables.items():
        if _is_damaged(file, rows, keys_of):
            changed |= {one.digest: _held(one, keys_of(one.student_id), sheets) for one in rows}
            notes.append(
                f"{file}: a spreadsheet seems to have changed numbers here, as when it takes the "
                "point in 12.019 for a thousands separator. Those answers are held for review."
            )
    submissions = tuple(changed.get(one.digest, one) for one in intake.submissions)
    return replace(intake, submissions=submissions, notes=(*intake.notes, *notes))


def _is_damaged(file: str, rows: Sequence[Submission], keys_of: Keys) -> bool:
    """One student's wrong unit is their own slip; the same in most of a file's rows is not."""
    texts = [text for one in rows for text in one.answers.values()]
    # Such a workbook cannot hold 12.019, so there a single 12019 is suspect.
    any_counts = file.lower().endswith(_WORKBOOKS) and not any(
        map(_THREE_DECIMALS.fullmatch, texts)
    )
    answered, suspect = Counter[str](), Counter[str]()
    likeliest = sorted(rows, key=lambda one: -len(_long_numbers(one))) if any_counts else rows
    for one in likeliest[:: 1 if any_counts else max(1, len(rows) // _SAMPLE)][:_SAMPLE]:
        answered.update(one.answers.keys())
        keys = keys_of(one.student_id) if _long_numbers(one) else {}
        for id_, value in _whole_numbers(one):
            if id_ in keys and _is_date_of(value, keys[id_]):
                return True
            if id_ in keys and (places := _places_moved(value, keys[id_])):
                suspect[id_] += 1
                if any_counts and places == 3:
                    return True
    return any(count > max(1, answered[id_] / 2) for id_, count in suspect.items())


def _whole_numbers(one: Submission) -> Iterator[tuple[str, int]]:
    return ((id_, int(text)) for id_, text in one.answers.items() if _WHOLE.fullmatch(text))


def _long_numbers(one: Submission) -> list[int]:
    return [value for _, value in _whole_numbers(one) if abs(value) >= 100]


def _places_moved(value: int, key: float) -> int:
    """How far the point would have to move to give the key, whatever its sign. 0 if none fits."""
    places = round(math.log10(abs(value / key))) if key else 0
    return places if places > 0 and _is_close(abs(value) / 10**places, abs(key)) else 0


def _is_date_of(value: int, key: float) -> bool:
    """Whether this is a spreadsheet's number for the day that the key looks like, such as 4.3."""
    if value not in _SERIAL_DAYS:
        return False
    day = _DAY_ZERO + timedelta(days=value)
    typed = (f"{day.day}.{day.month}", f"{day.day}.{day.month:02}", f"{day.month}.{day:%y}")
    return any(_is_close(float(text), key, _CLOSE / 2) for text in typed)


def _is_close(value: float, key: float, share: float = _CLOSE) -> bool:
    return abs(value - key) <= share * abs(key)


def _held(one: Submission, keys: Mapping[str, float], sheets: ClassSheets) -> Submission:
    """A wrong answer has lost its point too, and might earn carried marks if it had it back."""
    held = dict(one.held)
    for id_, value in _whole_numbers(one):
        key = keys.get(id_, math.inf)
        far_too_large = abs(value) >= 100 and abs(value) > 20 * abs(key)
        if far_too_large or (id_ in keys and _places_moved(value, key)):
            is_date = _is_date_of(value, key)
            held.setdefault(id_, sheets.why_held("rescaled", text=value, date=is_date))
    return replace(one, held=held)
