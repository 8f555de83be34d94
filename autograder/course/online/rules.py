"""The assignment's [online] table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, cast, get_args

from autograder.base.errors import InputError
from autograder.base.keys import FLAG, TEXT, Entries, Key, Keys, shown
from autograder.course.due import read_date

Feedback = Literal["hints", "verdicts", "none"]
AFTER_DUE, NEVER = "after due", "never"

ONLINE_KEYS: Keys = {
    "attempts": Key(
        "How many times a student may check each problem; unlimited by default.",
        {"type": "integer", "minimum": 1},
        "attempt tries checks max-attempts",
    ),
    "feedback": Key(
        "What a check shows: hints (the default), verdicts, or none for a test.",
        {"enum": list(get_args(Feedback))},
    ),
    "practice": Key(
        'Whether to offer ungraded variants with solutions. On, unless feedback is "none".', FLAG
    ),
    "solutions": Key(
        'When students may see their solutions: "after due" (the default), "never", or a time.',
        TEXT,
        "solution release",
    ),
}


@dataclass(frozen=True)
class OnlineRules:
    """`attempts` is None if there is no limit. `solutions` is AFTER_DUE, NEVER or an ISO date."""

    attempts: int | None = None
    feedback: Feedback = "hints"
    practice: bool = True
    solutions: str = AFTER_DUE


def read_online(table: Mapping[str, Any]) -> OnlineRules:
    entries = Entries(table, ONLINE_KEYS)
    feedback = cast(Feedback, entries.choice("feedback", get_args(Feedback), "hints"))
    return OnlineRules(
        attempts=_attempts(entries.get("attempts")),
        feedback=feedback,
        practice=entries.flag("practice", default=feedback != "none"),
        solutions=_solutions(entries.get("solutions", AFTER_DUE)),
    )


def _attempts(written: object) -> int | None:
    text = str(written).strip().casefold()
    if written is None or text == "unlimited":
        return None
    if not (text.isdecimal() and len(text) < 7 and int(text) > 0):
        raise InputError(
            f"attempts: {shown(written)} is not a number of attempts. "
            "Write a whole number such as 3, or leave it out for no limit."
        )
    return int(text)


def _solutions(written: object) -> str:
    words = " ".join(str(written).casefold().replace("-", " ").replace("_", " ").split())
    if words in (AFTER_DUE, NEVER):
        return words
    try:
        return read_date(written, "").written
    except InputError:
        raise InputError(
            f'solutions: {shown(written)} is not a time. Write "{AFTER_DUE}", "{NEVER}", '
            "or a date and time such as 2027-03-04 09:00:00."
        ) from None
