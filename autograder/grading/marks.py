"""What marking gives: a mark for each field, and a sheet's total."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.mechanics.floats.statics import Force, Forces
from autograder.wording import Phrase, phrase

Verdict = Literal["correct", "carried", "wrong", "blank", "review"]

# The mistakes that explain a whole sheet, and what each earns unless the instructor says otherwise.
WHOLE_SHEET: Mapping[str, Fraction] = {
    **dict.fromkeys(("misread", "convention", "other-unit", "swapped"), Fraction(3, 4)),
    "rounded-angles": Fraction(9, 10),
}


def total_points(points: Iterable[Fraction]) -> Fraction:
    """Over one denominator, which is several times quicker than adding them one by one."""
    ratios = [part.as_integer_ratio() for part in points]
    common = math.lcm(*(below for _, below in ratios))
    return Fraction(sum(above * (common // below) for above, below in ratios), common)


@quick_dataclass
class Imbalance:
    """A free body that does not balance with a student's values.

    `forces` are all that act on it. Those `assumed` were not answered, and have their true values.
    `net` is the force left over along each axis, and `moment` what is left about the first joint,
    anticlockwise. `unit_load` is the id of the ask whose virtual forces these are, if they are.
    With a `symbol`, such as P, every force is given as a multiple of it.
    """

    body: Literal["joint", "section", "whole"]
    joints: tuple[str, ...]
    forces: Forces
    assumed: frozenset[Force]
    net: tuple[float, ...]
    moment: float
    unit_load: str
    symbol: str = ""


@dataclass(frozen=True)
class Override:
    """The instructor's word on one field: what the student meant, or the points, or both."""

    reading: str | None = None
    score: Fraction | None = None
    reason: str = ""


@quick_dataclass
class FieldMark:
    """`score` and `out_of` are points, and `score` is after any late `penalty`.

    `message` never holds the key, but may let a student work it out ("the sign is wrong");
    `guarded` then says less. `read` is the answer as understood, with its unit, and `value` the
    same as a float in the field's unit, with any symbols at their stand-in sizes. `fits` lists
    every mistake that fits, and `origins` the full ids of the slips that this answer follows from.
    """

    verdict: Verdict
    score: Fraction
    out_of: Fraction
    mistake: str | None
    message: Phrase
    typed: str = ""
    read: str = ""
    value: float | None = None
    guarded: Phrase | None = None
    fits: tuple[str, ...] = ()
    origins: tuple[str, ...] = ()
    override: Override | None = None
    days_late: int = 0
    penalty: Fraction = Fraction(0)
    imbalance: Imbalance | None = None

    def said(self, withhold: bool) -> Phrase:
        """The message, in the form that gives nothing away if keys are being withheld."""
        return self.guarded if withhold and self.guarded else self.message

    def with_words(self, key: str, **values: Any) -> "FieldMark":
        """With its message put, as `said`, inside a longer one."""
        guarded = self.guarded and phrase(key, said=self.guarded, **values)
        return replace(self, message=phrase(key, said=self.message, **values), guarded=guarded)


def made_up(
    now: Mapping[str, FieldMark],
    then: Mapping[str, FieldMark],
    short: Fraction,
    key: str,
    **values: Any,
) -> dict[str, FieldMark]:
    """With the points that are `short` shared among the answers that earned more `then`.

    `key` and `values` are the wording that says why.
    """
    gains = {id: then[id].score - m.score for id, m in now.items() if then[id].score > m.score}
    share, new = short / sum(gains.values()), dict(now)
    for id, gain in gains.items():
        mark = replace(now[id], score=now[id].score + share * gain)
        if mark.verdict == "wrong" and mark.score == mark.out_of:
            mark = replace(mark, verdict="carried")
        new[id] = mark if mark.verdict == "review" else mark.with_words(key, **values)
    return new


@dataclass(frozen=True)
class Marked:
    """A whole sheet. `marks` is by full id, in the order of the sheet.

    `total` is the instructor's own score for the sheet, which stands in place of the sum.
    `bonus` is how many of the fields' points are left out of `out_of`.
    """

    marks: Mapping[str, FieldMark]
    total: Override | None = None
    bonus: Fraction = Fraction(0)

    @cached_property
    def score(self) -> Fraction:
        if self.total and self.total.score is not None:
            return self.total.score
        return total_points(mark.score for mark in self.marks.values())

    @property
    def out_of(self) -> Fraction:
        return total_points(mark.out_of for mark in self.marks.values()) - self.bonus

    @property
    def penalty(self) -> Fraction:
        """The points that lateness cost. They are already out of `score`."""
        marks = () if self.total else self.marks.values()
        return sum((mark.penalty for mark in marks if mark.penalty), Fraction(0))

    @property
    def days_late(self) -> int:
        return max((mark.days_late for mark in self.marks.values()), default=0)

    @property
    def to_review(self) -> tuple[str, ...]:
        return tuple(id for id, mark in self.marks.items() if mark.verdict == "review")
