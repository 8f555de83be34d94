"""Which of a student's answers count, given all that they sent and all the instructor said."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from autograder.course.due import Due, gap
from autograder.course.record.rows import Decision, Received


@dataclass(frozen=True)
class SubmittedAnswer:
    """`held` is why the reader did not trust it; `since` is the submission that first gave it.

    `latest` is the last time at which this field is known to have been answered.
    """

    typed: str
    held: str
    since: int
    days_late: int
    latest: datetime | None
    source: str


@dataclass(frozen=True)
class Work:
    """`readings` and `scores` are the overrides in force, by field; the total's field is "".

    `unread` are the files that nobody has made up for yet. `outdated` are the fields whose score
    was set before their answer changed, and `lapsed` those whose reading a newer answer replaced.
    """

    answers: Mapping[str, SubmittedAnswer]
    readings: Mapping[str, Decision]
    scores: Mapping[str, Decision]
    lateness: Decision | None
    unread: tuple[Received, ...]
    outdated: tuple[str, ...]
    lapsed: tuple[str, ...]
    flags: tuple[Mapping[str, str], ...]
    handed_in: bool

    @property
    def days_late(self) -> dict[str, int]:
        if self.lateness:
            return dict.fromkeys([*self.answers, *self.readings], int(self.lateness.value))
        return {field: answer.days_late for field, answer in self.answers.items()}

    def is_open(self, field: str) -> bool:
        """Whether neither the student nor the instructor has said anything of this field."""
        return not any(field in given for given in (self.answers, self.readings, self.scores))


def counted(
    fields: Iterable[str], received: Sequence[Received], decisions: Sequence[Decision], due: Due
) -> Work:
    answers = _latest(received, due)
    standing = in_force(decisions)
    accepted = standing["", "accept"].seen if ("", "accept") in standing else 0
    changed = {field: answer.since for field, answer in answers.items()}
    changed[""] = max(changed.values(), default=0)
    readings = {f: d for (f, action), d in standing.items() if action == "reading"}
    scores = {f: d for (f, action), d in standing.items() if action == "score"}
    lapsed = tuple(f for f, d in readings.items() if changed.get(f, 0) > d.seen)
    settled = max(accepted, scores[""].seen if "" in scores else 0)
    unread = [r for r in received if r.unreadable and r.number > settled]
    said, asked = [*readings.values(), *scores.values()], set(fields)
    return Work(
        answers=answers,
        readings={f: d for f, d in readings.items() if f not in lapsed},
        scores=scores,
        lateness=standing.get(("", "days-late")),
        unread=tuple(r for r in unread if not _made_up_for(r, asked, received, said)),
        outdated=tuple(f for f, d in scores.items() if changed.get(f, 0) > max(d.seen, accepted)),
        lapsed=lapsed,
        flags=tuple({str(flag): flag for r in received for flag in r.flags}.values()),
        handed_in=bool(received or said),
    )


def in_force(decisions: Iterable[Decision]) -> dict[tuple[str, str], Decision]:
    """By (field, action). A new reading drops the field's score, which would otherwise hide it."""
    standing: dict[tuple[str, str], Decision] = {}
    for decision in decisions:
        if decision.action in ("clear", "reading"):
            standing = {key: d for key, d in standing.items() if d.field != decision.field}
        if decision.action != "clear":
            standing[decision.field, decision.action] = decision
    return standing


def _latest(received: Iterable[Received], due: Due) -> dict[str, SubmittedAnswer]:
    """Later arrivals win, unless their timestamp shows that they are older."""
    answers: dict[str, SubmittedAnswer] = {}
    for submission in received:
        when = submission.submitted
        late = due.days_late(when, submission.late)
        for field, (typed, held) in _given(submission).items():
            old = answers.get(field)
            older = old is not None and _is_before(when, old.latest)
            latest = old.latest if old and (older or not when) else when
            if old and (old.typed.strip(), old.held) == (typed.strip(), held):
                # Sending an answer again, late, does not make it late.
                answers[field] = replace(old, days_late=min(old.days_late, late), latest=latest)
            elif not older:
                answers[field] = SubmittedAnswer(
                    typed, held, submission.number, late, latest, submission.source
                )
    return answers


def _given(submission: Received) -> dict[str, tuple[str, str]]:
    answers, held = submission.answers, submission.held
    cells = {field: (answers.get(field, ""), held.get(field, "")) for field in (*answers, *held)}
    return {field: cell for field, cell in cells.items() if cell[0].strip() or cell[1]}


def _made_up_for(
    unread: Received, fields: set[str], received: Iterable[Received], said: Iterable[Decision]
) -> bool:
    """By a later readable submission; or, field by field, by files sent with it and overrides.

    A photo of the working beside a fully filled handout therefore holds nobody up.
    """
    covered = {decision.field for decision in said if decision.seen >= unread.number}
    for other in received:
        given = {} if other.unreadable else _given(other)
        if given and _follows(other, unread):
            return True
        if not _follows(unread, other):
            covered.update(given)
    return covered >= fields


def _follows(second: Received, first: Received) -> bool:
    if second.submitted and first.submitted:
        return _is_before(first.submitted, second.submitted)
    return second.batch > first.batch


def _is_before(first: datetime | None, second: datetime | None) -> bool:
    return first is not None and second is not None and gap(first, second) > timedelta(0)
