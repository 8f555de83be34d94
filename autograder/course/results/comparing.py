"""Marking a class with its sheets compared: a classmate's answers earn nothing as a misreading."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from autograder.course.issued import Issued
from autograder.course.issuing.kept_keys import every_key, kept_problems
from autograder.course.issuing.sheets import drawn_for
from autograder.course.pool import Pool
from autograder.course.record.rows import problem_of
from autograder.course.results.standings import mark_class, stale_marks
from autograder.grading.classmates import (
    Comparison,
    Summary,
    at_a_glance,
    compare,
    is_evident,
    restore_summary,
)

Flags = dict[str, list[dict[str, Any]]]
# As `Issued.copied`.
_Copied = dict[str, Mapping[str, str]]


def mark_and_compare(issued: Issued, pool: Pool) -> tuple[Issued, Flags]:
    """The class as it then stands, and each student's flags."""
    # To search a copied sheet for a misreading takes ten times as long as to mark it. So evident
    # copies are marked as such from the start. The comparison below still has the last word.
    evident = _evident_copies(issued)
    issued = _with_copied(issued, {**issued.copied, **evident})
    mark_class(issued, pool, evident=evident)
    while True:
        flagged, look_alikes = _compared(issued, _kept_summary)
        copied: _Copied = dict(look_alikes)
        for id, own in flagged.items():
            copied[id] = look_alikes.get(id, {}) | _problems(f for flag in own for f in flag.fields)
        if copied == issued.copied:
            break
        concerned = [id for id in issued.entrants if copied.get(id) != issued.copied.get(id)]
        issued = _with_copied(issued, copied)
        mark_class(issued, pool, concerned)
    return issued, {
        id: [vars(flag) | {"message": issued.wording.text(flag.message)} for flag in own]
        for id, own in flagged.items()
    }


def _evident_copies(issued: Issued) -> _Copied:
    """Among the students who are about to be marked."""
    stale = stale_marks(issued)

    def glance(issued: Issued, id: str) -> Summary:
        sent = issued.record.received(*issued.group_of(id)) if id in stale else ()
        typed = {field: text for one in sent for field, text in one.answers.items()}
        kept = kept_problems(issued.record, issued.entrants[id])
        return at_a_glance(id, every_key(kept), typed)

    flagged = _compared(issued, glance).flags if stale else {}
    return {
        id: _problems(field for flag in own for field in flag.fields)
        for id, own in flagged.items()
        if id in stale and all(is_evident(flag, glance(issued, id)) for flag in own)
    }


def _kept_summary(issued: Issued, student_id: str) -> Summary:
    return restore_summary(issued.record.derived(f"summary/{student_id}"))


def _compared(issued: Issued, summary_of: Callable[[Issued, str], Summary]) -> Comparison:
    """A group has one sheet, so one member stands for it, and what is found holds for all."""
    groups: dict[str, list[str]] = {}
    for id, entrant in issued.entrants.items():
        groups.setdefault(drawn_for(entrant.student), []).append(id)
    members = {ids[0]: ids for ids in groups.values()}
    flagged, look_alikes = compare(summary_of(issued, id) for id in members)
    return Comparison(
        {id: own for first, own in flagged.items() for id in members[first]},
        {id: own for first, own in look_alikes.items() for id in members[first]},
    )


def _problems(fields: Iterable[str]) -> dict[str, str]:
    return dict.fromkeys(map(problem_of, fields), "")


def _with_copied(issued: Issued, copied: _Copied) -> Issued:
    if copied == issued.copied:
        return issued
    with issued.record.transaction():
        issued.record.set("copied", copied)
    return Issued(issued.folder, issued.record)
