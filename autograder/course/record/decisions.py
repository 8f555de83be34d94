"""Which of the instructor's decisions still stand. The record only ever adds to them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from autograder.course.record.rows import Decision, problem_of


def not_undone(decisions: Iterable[Decision]) -> list[Decision]:
    """Oldest first. Those for everyone and a student's own are cleared apart."""
    kept: list[Decision] = []
    for decision in decisions:
        kept = [earlier for earlier in kept if not _undoes(decision, earlier)]
        if decision.action not in ("clear", "drop", "restore", "reissue"):
            kept.append(decision)
    return kept


def in_force(decisions: Iterable[Decision]) -> dict[tuple[str, str], Decision]:
    """The last of each kind, by (field, action)."""
    return {(decision.field, decision.action): decision for decision in not_undone(decisions)}


def extensions(decisions: Iterable[Decision]) -> list[str]:
    """The last date given to each member of a group, and to everyone."""
    return list(
        {d.student_id: d.value for d in not_undone(decisions) if d.action == "due"}.values()
    )


def field_by_field(decisions: Iterable[Decision], fields: Iterable[str]) -> Iterator[Decision]:
    """A decision for everyone may name a whole problem, as students' fields can differ."""
    known = ["", *fields]
    for decision in decisions:
        if decision.for_everyone:
            named = (field for field in known if decision.field in (field, problem_of(field)))
            yield from (replace(decision, field=field) for field in named)
        else:
            yield decision


def _undoes(later: Decision, earlier: Decision) -> bool:
    if later.for_everyone != earlier.for_everyone:
        return False
    if later.action == "reissue":
        # What was said of the old problem says nothing of the new one, and nor does a total.
        if not later.field:
            return earlier.action != "due"
        return problem_of(earlier.field) == later.field or (
            not earlier.field and earlier.action == "score"
        )
    if later.action == "reading":
        # The field's score would hide the new reading.
        return earlier.field == later.field and earlier.action == "score"
    return later.action == "clear" and later.field in (earlier.field, problem_of(earlier.field))
