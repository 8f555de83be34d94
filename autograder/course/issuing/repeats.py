"""Trusses that a student would get twice, and so could answer from a solution that they hold."""

import glob
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.course.amending import origin_of
from autograder.course.folder import RECORD
from autograder.course.issued import Issued, open_issued
from autograder.course.stamps import digest

_MOST_NEIGHBOURS = 60
_WORDS = ("title", "statement", "as_written")

Trusses = dict[int, str]  # A digest of each problem, by its number.


def repeats(issued: Issued, ids: Sequence[str]) -> Iterator[str]:
    """Warnings on these students' sheets."""
    trusses = {id: _trusses(issued, id) for id in ids}
    twice = Counter(
        (first, second)
        for own in trusses.values()
        for first, second in combinations(own, 2)
        if own[first] == own[second]
    )
    for (first, second), count in twice.items():
        yield (
            f"problems {first} and {second} are the same truss with the same loads for {count} of "
            f"{len(ids)} students. If that is not meant, change one or widen its ranges."
        )
    for folder in _neighbours(issued.folder) if ids else ():
        with suppress(InputError), open_issued(folder, quick=True, untouched=True) as other:
            if other.plan.seed == issued.plan.seed and not _is_a_trial(other, issued):
                yield from _shared_with(other, issued, trusses)


def _is_a_trial(other: Issued, issued: Issued) -> bool:
    """Whether it is this same assignment issued before, or a copy of it kept elsewhere."""
    elsewhere = other.folder.parent != issued.folder.resolve().parent
    return other.title == issued.title and (elsewhere or origin_of(other) == origin_of(issued))


def _shared_with(other: Issued, issued: Issued, trusses: dict[str, Trusses]) -> Iterator[str]:
    numbers, students = set(), set()
    for id in trusses.keys() & other.everyone.keys():
        earlier = _trusses(other, id).values()
        for number, truss in trusses[id].items():
            if truss in earlier and issued.plan.sources[number - 1].random:
                numbers.add(number)
                students.add(id)
    if numbers:
        which = listed(f"problem {number}" for number in sorted(numbers))
        yield (
            f"in {which}, {len(students)} of {len(trusses)} students get the same truss as in "
            f'"{other.title}" ({other.folder}), because the seed is the same. Remove the seed '
            "or change it, and issue into a new folder."
        )


def _trusses(issued: Issued, student_id: str) -> Trusses:
    """Asking something else of a drawn truss does not make it another. A fixed one is meant."""
    problems = json.loads(issued.record.problems(issued.entrant(student_id)))
    trusses = {}
    for number, (source, problem) in enumerate(zip(issued.plan.sources, problems, strict=True), 1):
        left_out = (*_WORDS, "ask") if source.random else _WORDS
        trusses[number] = digest({k: v for k, v in problem["truss"].items() if k not in left_out})
    return trusses


def _neighbours(folder: Path) -> list[Path]:
    """Issued folders beside this one; and for week4/issued, those such as week3/issued."""
    own, found = folder.resolve(), list[Path]()
    with suppress(OSError):
        found += sorted(own.parent.glob(f"*/{RECORD}"))
        found += sorted(own.parent.parent.glob(f"*/{glob.escape(own.name)}/{RECORD}"))
    others = dict.fromkeys(path.parent for path in found if path.parent != own)
    return list(others)[:_MOST_NEIGHBOURS]
