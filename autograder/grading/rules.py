"""The instructor's marking rules: a [marking] table, with a problem's own laid over it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from fractions import Fraction
from typing import Any, Literal, cast

from autograder.base.errors import InputError, at
from autograder.base.keys import Entries, Key, Keys, Schema, as_choice, as_table, shown
from autograder.grading.marks import WHOLE_SHEET
from autograder.quantities.tolerance import (
    DEFAULT_TOLERANCE,
    TOLERANCE,
    Tolerance,
    read_tolerance,
)

DecimalMark = Literal[".", ","]

_SHARE: Schema = {"type": ["string", "number", "boolean"]}
# A schema names every mistake here. Reading a file need not import them all.
EACH_MISTAKE: Schema = {}
_DECIMAL_MARKS = {"point": ".", "comma": ",", "auto": None, ".": ".", ",": ","}
_PER_DAY = re.compile(r"\s*(?:per|a|each|/)\s*day\s*$", re.IGNORECASE)
_LENGTH_OF_TIME = re.compile(r"(\d{1,5}(?:[.,]\d{1,3})?) ?([a-z]+)\.?")
_SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("d", "day", "days"), 86400),
}
_COUNTS = ("latest", "best")
_WRITTEN_SHARE = re.compile(r"(\d{0,3}[.,]?\d{1,9}|\d{1,3}/[1-9]\d{0,2})\s*(%?)")

MARKING_KEYS: Keys = {
    "tolerance": Key(
        'How near an answer must be: "1%", "0.05 mm", "3 significant figures", or a list.',
        TOLERANCE,
    ),
    "near": Key('A wider band that earns part credit, such as "5%".', TOLERANCE),
    "near_credit": Key('What an answer in the wider band earns; "50%" by default.', _SHARE),
    "carried_credit": Key(
        'What an answer earns by following from an earlier slip; "100%" by default.', _SHARE
    ),
    "mistake_credit": Key(
        'What an answer with a named mistake earns, such as "50%"; nothing by default.', _SHARE
    ),
    "mistakes": Key(
        'What particular mistakes earn, such as { sign = "25%", misread = "60%" }.',
        {"type": "object", "properties": EACH_MISTAKE, "additionalProperties": False},
    ),
    "decimal_mark": Key(
        "How to read 7,071: by a decimal point, a decimal comma, or each student's other answers.",
        {"enum": list(_DECIMAL_MARKS)},
    ),
    "late_penalty": Key('What a late answer loses, such as "20%" or "10% per day".', _SHARE),
    "grace": Key(
        'How long after the deadline is still on time, such as "10 min".',
        {"type": ["string", "integer"]},
        "grace-period leeway",
    ),
    "counts": Key(
        "Which attempt at a problem counts: the latest (the default) or the best.",
        {"enum": list(_COUNTS)},
        "attempt keep",
    ),
}


@dataclass(frozen=True)
class Rules:
    """Credits and penalties are shares of a field's points.

    `outer_tolerances` and `outer_near` are the bands that these were laid over, innermost first:
    a problem's "0.05 mm" says nothing of its forces, which keep the assignment's band.
    """

    tolerance: Tolerance = DEFAULT_TOLERANCE
    near: Tolerance | None = None
    near_credit: Fraction = Fraction(1, 2)
    carried_credit: Fraction = Fraction(1)
    mistakes: Mapping[str, Fraction] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None
    late_penalty: Fraction = Fraction(0)
    late_per_day: bool = False
    outer_tolerances: tuple[Tolerance, ...] = ()
    outer_near: tuple[Tolerance, ...] = ()
    grace: timedelta = timedelta(0)
    counts: str = "latest"
    mistake_credit: Fraction = Fraction(0)

    def credit_for(self, mistake: str) -> Fraction:
        return self.mistakes.get(mistake, WHOLE_SHEET.get(mistake, self.mistake_credit))

    def penalty_after(self, days: int) -> Fraction:
        """The share lost by an answer that is this many started days late."""
        return min(Fraction(1), self.late_penalty * (days if self.late_per_day else min(days, 1)))


DEFAULT_RULES = Rules()


def read_rules(table: object, base: Rules = DEFAULT_RULES) -> Rules:
    """`base` with whatever the table sets."""
    rules = base
    for key, written in Entries(table, MARKING_KEYS).values.items():
        with at(key):
            rules = replace(rules, **_READERS[key](written, base))
    return rules


def _share(written: object) -> Fraction:
    if isinstance(written, bool):
        return Fraction(written)
    if found := _WRITTEN_SHARE.fullmatch(str(written).strip()):
        share = Fraction(found[1].replace(",", ".")) / (100 if found[2] else 1)
        if share <= 1:
            return share
    raise InputError(f'{shown(written)} is not a share. Write one from "0%" to "100%".')


def _tolerance(written: object, base: Rules) -> dict[str, Any]:
    outer = (base.tolerance, *base.outer_tolerances)
    return {"tolerance": read_tolerance(written), "outer_tolerances": outer}


def _near(written: object, base: Rules) -> dict[str, Any]:
    outer = (base.near, *base.outer_near) if base.near else ()
    return {"near": read_tolerance(written), "outer_near": outer}


def mistake_credits() -> Schema:
    """The schema of what each mistake earns, by its name."""
    from autograder.grading.diagnosis.mistakes import MISTAKES  # Imports every kind of ask.

    return dict.fromkeys((*MISTAKES, *WHOLE_SHEET), _SHARE)


def _mistakes(written: object, base: Rules) -> dict[str, Any]:
    credits = dict(base.mistakes)
    for name, share in as_table(written).items():
        mistake = as_choice(name, "mistake", mistake_credits())
        with at(name):
            credits[mistake] = _share(share)
    return {"mistakes": credits}


def _decimal_mark(written: object, base: Rules) -> dict[str, Any]:
    choice = as_choice(written, "decimal mark", _DECIMAL_MARKS)
    return {"decimal_mark": cast(DecimalMark | None, _DECIMAL_MARKS[choice])}


def _late_penalty(written: object, base: Rules) -> dict[str, Any]:
    if written is True:
        raise InputError('true does not say how much. Write a share such as "20%".')
    share, daily = _PER_DAY.subn("", written) if isinstance(written, str) else (written, 0)
    return {"late_penalty": _share(share), "late_per_day": bool(daily)}


def _grace(written: object, base: Rules) -> dict[str, Any]:
    text = " ".join(str(written).lower().split())
    if text == "0":
        return {"grace": timedelta(0)}
    found = _LENGTH_OF_TIME.fullmatch(text)
    if not found or found[2] not in _SECONDS_IN:
        raise InputError(f'{shown(written)} is not a length of time. Write "10 min" or "2 hours".')
    return {"grace": timedelta(seconds=float(found[1].replace(",", ".")) * _SECONDS_IN[found[2]])}


_READERS: Mapping[str, Callable[[object, Rules], dict[str, Any]]] = {
    "tolerance": _tolerance,
    "near": _near,
    "near_credit": lambda written, _: {"near_credit": _share(written)},
    "carried_credit": lambda written, _: {"carried_credit": _share(written)},
    "mistake_credit": lambda written, _: {"mistake_credit": _share(written)},
    "mistakes": _mistakes,
    "decimal_mark": _decimal_mark,
    "late_penalty": _late_penalty,
    "grace": _grace,
    "counts": lambda written, _: {"counts": as_choice(written, "attempt", _COUNTS)},
}
