"""Find students whose wrong answers are the right answers to a classmate's sheet.

A flag is evidence for the instructor to weigh. It takes no marks from a right answer.
"""

import math
from array import array
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from autograder.grading.issued_key import IssuedKey, keys_of
from autograder.grading.marks import FieldMark, Marked
from autograder.grading.task import Task
from autograder.quantities.tolerance import half_step
from autograder.wording import Phrase, phrase

# A value that more than this share of the class has for its key is no evidence, and nor is a
# sheet that more than a few classmates fit equally well.
_COMMON_SHARE, _FEW = 0.25, 3
# Within a problem, this share of the wrong answers must all point to the same classmate.
_COVERAGE = 0.7
# Evidence is counted in halvings of the chance of a coincidence. A value that is merely the same
# multiple of the student's own key as another, or follows from another, adds little.
_PRECISE_BITS, _ROUND_BITS, _ECHO_BITS, _MOST_ECHOES, _WHOLE_SHEET_BITS = 7, 4, 2, 3, 7
# What is needed beyond singling out one student from the class.
_MARGIN_BITS = 7
_SAME = 0.012
# No honest mistake gives this many of one classmate's values, in each of this many problems.
_EVIDENT_VALUES, _EVIDENT_PROBLEMS = 3, 2
# These bound the work for each student, whatever the size of the class.
_MOST_HOLDERS, _LOOKUPS, _SUSPECTS = 600, 8, 12


class Miss(NamedTuple):
    """A wrong answer. `position` is its field's on the sheet; `explained` by a named mistake.

    A `misread` one is right for a nearby problem, and a `geometric` one depends on no load.
    """

    position: int
    value: float
    carried: bool
    explained: bool
    misread: bool
    geometric: bool


@dataclass(frozen=True)
class Summary:
    """`fields` holds the full ids, one to a line, and `keys` their values.

    `right` are the positions of the answers that match their keys.
    """

    student_id: str
    fields: str
    keys: Sequence[float]
    misses: tuple[Miss, ...]
    right: Sequence[int]

    def stored(self) -> list[Any]:
        """As JSON, for `restore_summary`."""
        misses = list(map(list, self.misses))
        return [self.student_id, self.fields, list(self.keys), misses, list(self.right)]

    def key(self, id: str) -> float:
        position = _positions(self.fields).get(id)
        return math.nan if position is None else self.keys[position]


@dataclass(frozen=True)
class Flag:
    """`fields` are the answers that miss the student's own key and match that of `other`."""

    other: str
    fields: tuple[str, ...]
    message: Phrase
    kind: str = "matches-classmate"


def summarise(student_id: str, tasks: Sequence[Task], marked: Marked) -> Summary:
    keys = {id: key for task in tasks for id, key in keys_of(task.number, task.solved).items()}
    return summary_of(student_id, keys, marked)


def summary_of(student_id: str, keys: Mapping[str, IssuedKey], marked: Marked) -> Summary:
    marks = marked.marks
    misses = tuple(
        Miss(
            position,
            mark.value,
            carried=bool(mark.origins),
            explained=_explained(mark, marked),
            misread="misread" in mark.fits,
            geometric=keys[id].geometric,
        )
        for position, (id, mark) in enumerate(marks.items())
        if mark.verdict != "correct" and mark.value
    )
    right = array("l", (at for at, mark in enumerate(marks.values()) if mark.verdict == "correct"))
    values = array("d", (keys[id].value for id in marks))
    return Summary(student_id, "\n".join(marks), values, misses, right if misses else ())


def at_a_glance(
    student_id: str, keys: Mapping[str, IssuedKey], typed: Mapping[str, str]
) -> Summary:
    """Before any marking, from the answers that start with a plain number. It explains none."""
    misses = []
    for position, (id, key) in enumerate(keys.items()):
        try:
            value = float(typed.get(id, "").strip().partition(" ")[0])
        except ValueError:
            continue
        if value and math.isfinite(value) and not _agree(key.value, value):
            misses.append(Miss(position, value, False, False, False, key.geometric))
    if len(misses) < _EVIDENT_VALUES * _EVIDENT_PROBLEMS:
        misses = []
    values = array("d", (key.value for key in keys.values()))
    return Summary(student_id, "\n".join(keys), values, tuple(misses), ())


def is_evident(flag: Flag, summary: Summary) -> bool:
    """Whether this flag would stand, whatever marking made of the student's answers."""
    sizes, ids = defaultdict(set), _ids(summary.fields)
    for miss in summary.misses:
        if ids[miss.position] in flag.fields and not miss.geometric:
            sizes[_problem_of(ids[miss.position])].add(f"{abs(miss.value):.2e}")
    return sum(len(own) >= _EVIDENT_VALUES for own in sizes.values()) >= _EVIDENT_PROBLEMS


def restore_summary(stored: Sequence[Any]) -> Summary:
    student_id, fields, keys, misses, right = stored
    own = tuple(Miss(*miss) for miss in misses)
    return Summary(student_id, fields, array("d", keys), own, array("l", right))


class Comparison(NamedTuple):
    """By student id, for those who have any.

    `look_alikes` are problems that fit a misreading and a classmate's sheet alike, in too few
    answers to tell which. Each problem's number is given with that classmate.
    """

    flags: dict[str, tuple[Flag, ...]]
    look_alikes: dict[str, dict[str, str]]


def compare(summaries: Iterable[Summary]) -> Comparison:
    """Give a summary for everyone who has a sheet."""
    index = _Index(sorted(summaries, key=lambda summary: summary.student_id))
    found = {summary.student_id: _matches_of(summary, index) for summary in index.summaries}
    return Comparison(
        {id: flagged for id, (flagged, _) in found.items() if flagged},
        {id: alike for id, (_, alike) in found.items() if alike},
    )


def flags(summaries: Iterable[Summary]) -> dict[str, tuple[Flag, ...]]:
    return compare(summaries).flags


class _Clue(NamedTuple):
    """`holders` is the range, in the index of this field, of classmates whose key it is."""

    id: str
    miss: Miss
    key: float
    reach: float
    holders: range

    @property
    def round(self) -> bool:
        """Numbers such as 60 and 4.5 turn up by chance far more often than 61.7 does."""
        return float(f"{self.miss.value:.2g}") == self.miss.value

    def fits(self, other: Summary) -> bool:
        return abs(other.key(self.id) - self.miss.value) <= self.reach


class _Index:
    """For each field, the whole class's keys in order of size, with whose each is."""

    def __init__(self, summaries: Sequence[Summary]) -> None:
        self.summaries = summaries
        keys: dict[str, array[float]] = defaultdict(lambda: array("d"))
        owners: dict[str, array[int]] = defaultdict(lambda: array("l"))
        for owner, summary in enumerate(summaries):
            for id, key in zip(_ids(summary.fields), summary.keys, strict=False):
                keys[id].append(key)
                owners[id].append(owner)
        for id, own in keys.items():
            order = sorted(range(len(own)), key=own.__getitem__)
            keys[id] = array("d", (own[i] for i in order))
            owners[id] = array("l", (owners[id][i] for i in order))
        self.keys, self.owners = keys, owners

    def clue(self, summary: Summary, miss: Miss) -> _Clue:
        id, value = _ids(summary.fields)[miss.position], miss.value
        reach = half_step(value, 3) + 0.001 * abs(value)
        keys = self.keys[id]
        holders = range(bisect_left(keys, value - reach), bisect_right(keys, value + reach))
        return _Clue(id, miss, summary.keys[miss.position], reach, holders)

    def rare(self, clue: _Clue) -> bool:
        return 0 < len(clue.holders) <= max(_FEW, _COMMON_SHARE * len(self.summaries))

    def suspects(self, clues: Sequence[_Clue]) -> list[int]:
        """The classmates who hold the most of the rarest of these values."""
        held: Counter[int] = Counter()
        rarest = sorted(filter(self.rare, clues), key=lambda clue: len(clue.holders))
        left = _MOST_HOLDERS
        for id, *_, holders in rarest[:_LOOKUPS] if len(rarest) > 1 else ():
            if (left := left - len(holders)) >= 0:
                held.update(self.owners[id][holders.start : holders.stop])
        return [owner for owner, count in held.most_common(_SUSPECTS) if count > 1]


def _matches_of(summary: Summary, index: _Index) -> tuple[tuple[Flag, ...], dict[str, str]]:
    if len(summary.misses) < 2:
        return (), {}
    problems: dict[str, list[_Clue]] = defaultdict(list)
    for clue in (index.clue(summary, miss) for miss in summary.misses):
        problems[_problem_of(clue.id)].append(clue)
    # Classmates share their geometry far more often than their loads, and one misread height
    # gives a whole column of another's unit-load forces.
    loaded = [[clue for clue in clues if not clue.miss.geometric] for clues in problems.values()]
    groups = [*loaded, [clue for clues in loaded for clue in clues]]
    suspects = sorted({owner for clues in groups for owner in index.suspects(clues)})
    evidence = {
        other.student_id: clues
        for other in map(index.summaries.__getitem__, suspects)
        if (clues := _matched(loaded, other)) and _convincing(clues, summary, other, index)
    }
    look_alikes = {}
    for problem, clues in problems.items():
        telling = [clue for clue in clues if not clue.miss.geometric and index.rare(clue)]
        for other in _with_same_answers(clues, telling, summary, index):
            if _beyond_chance(telling, other):
                both = {*evidence.get(other.student_id, ()), *clues}
                evidence[other.student_id] = sorted(both, key=lambda clue: clue.miss.position)
            elif len(set(map(_size, telling))) > 1:
                look_alikes[problem] = other.student_id
    return tuple(_flag(other, evidence[other]) for other in _best(evidence)), look_alikes


def _with_same_answers(
    clues: Sequence[_Clue], loaded: Sequence[_Clue], summary: Summary, index: _Index
) -> list[Summary]:
    """The classmates whose key is all of this student's answers to one problem, right or wrong.

    Such a sheet can pass for a misreading of the student's own, and must earn nothing for that.
    """
    if not loaded or not any(clue.miss.misread or clue.miss.geometric for clue in clues):
        return []
    ids, rarest = _ids(summary.fields), min(loaded, key=lambda clue: len(clue.holders))
    right = [at for at in summary.right if _problem_of(ids[at]) == _problem_of(rarest.id)]
    owners = index.owners[rarest.id][rarest.holders.start : rarest.holders.stop][:_MOST_HOLDERS]
    return [
        other
        for other in map(index.summaries.__getitem__, owners)
        if all(clue.fits(other) for clue in clues)
        and all(_agree(summary.keys[at], other.key(ids[at])) for at in right)
    ]


def _beyond_chance(loaded: Sequence[_Clue], other: Summary) -> bool:
    """An honest misreading can land on two of a classmate's values, though seldom on three.

    Two are enough if the classmate's problem is the student's own under another load.
    """
    count = len(set(map(_size, loaded)))
    if count > 2 or not all(clue.miss.misread or clue.miss.carried for clue in loaded):
        return True
    first, *ratios = (clue.key / other.key(clue.id) for clue in loaded)
    return count == 2 and all(math.isclose(ratio, first, rel_tol=1e-6) for ratio in ratios)


def _agree(own: float, other: float) -> bool:
    return abs(other - own) <= _SAME * abs(own)


def _size(clue: _Clue) -> str:
    return f"{abs(clue.miss.value):.2e}"


def _problem_of(id: str) -> str:
    return id.partition(":")[0]


def _matched(problems: Iterable[Sequence[_Clue]], other: Summary) -> list[_Clue]:
    found: list[_Clue] = []
    for clues in problems:
        fitting = [clue for clue in clues if clue.fits(other)]
        found += fitting if len(fitting) >= _COVERAGE * len(clues) else ()
    return found


def _convincing(clues: Sequence[_Clue], summary: Summary, other: Summary, index: _Index) -> bool:
    telling = (c for c in reversed(clues) if index.rare(c) and not c.miss.explained)
    distinct = {_size(clue): clue for clue in telling}.values()
    geometric = sum(miss.geometric for miss in summary.misses)
    if len(distinct) < (2 if len(clues) + geometric == len(summary.misses) else 3):
        return False
    keys = zip(_ids(summary.fields), summary.keys, strict=True)
    differing = sum(not _agree(key, other.key(id)) for id, key in keys)
    whole_sheet = len(distinct) > 2 and len(clues) + geometric >= differing
    bits = _bits_of_evidence(distinct) + (_WHOLE_SHEET_BITS if whole_sheet else 0)
    return bits >= math.log2(len(index.summaries)) + _MARGIN_BITS


def _bits_of_evidence(clues: Iterable[_Clue]) -> int:
    ratios: list[float] = []
    bits = echoes = 0
    for clue in sorted(clues, key=lambda clue: (clue.miss.carried, clue.round)):
        ratio = clue.key / clue.miss.value
        if clue.miss.carried or any(abs(ratio - seen) <= _SAME * abs(seen) for seen in ratios):
            echoes += 1
        else:
            bits += _ROUND_BITS if clue.round else _PRECISE_BITS
            ratios.append(ratio)
    return bits + _ECHO_BITS * min(echoes, _MOST_ECHOES * len(ratios))


def _best(evidence: Mapping[str, Sequence[_Clue]]) -> list[str]:
    """Leave out anyone whose matches a better-matching classmate also has, or too many have."""
    sets = {other: frozenset(clue.id for clue in clues) for other, clues in evidence.items()}
    shared = Counter(sets.values())
    return [
        other
        for other, own in sets.items()
        if shared[own] <= _FEW
        and not any(len(own & more) * 2 > len(own) < len(more) for more in shared)
    ]


def _flag(other: str, clues: Sequence[_Clue]) -> Flag:
    ids = tuple(clue.id for clue in clues)
    problems = list(dict.fromkeys(map(_problem_of, ids)))
    return Flag(
        other,
        ids,
        phrase("marks.matches-classmate", other=other, count=len(ids), problems=problems),
    )


def _explained(mark: FieldMark, marked: Marked) -> bool:
    """By a named mistake of its own, or in every slip that it follows from."""
    slips = [marked.marks[id] for id in mark.origins] or [mark]
    return all(slip.fits for slip in slips)


@lru_cache(maxsize=256)
def _ids(fields: str) -> tuple[str, ...]:
    return tuple(fields.split("\n"))


@lru_cache(maxsize=256)
def _positions(fields: str) -> Mapping[str, int]:
    return {id: position for position, id in enumerate(_ids(fields))}
