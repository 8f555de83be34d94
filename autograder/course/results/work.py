"""A student's work: all that they sent and all that the instructor said, put in order."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from datetime import datetime, timedelta

from autograder.base.quick import quick_dataclass
from autograder.course.due import Due, gap
from autograder.course.record.decisions import field_by_field, in_force, not_undone
from autograder.course.record.reveals import Reveal
from autograder.course.record.rows import Decision, Received, problem_of
from autograder.course.results.after_reveal import with_holds
from autograder.course.submissions.sending.senders import is_earlier
from autograder.grading.rules import Rules
from autograder.wording import Phrase


@quick_dataclass
class SubmittedAnswer:
    """`held` is why the reader did not trust it; `since` is the submission that first gave it.

    `reading` is the instructor's word on what it means.
    """

    typed: str
    held: str
    since: int
    days_late: int
    source: str
    reading: Decision | None = None


Answers = Mapping[str, SubmittedAnswer]


@quick_dataclass
class Revision:
    """The answers that one submission gave to one problem."""

    sent: Received
    days_late: int
    answers: Answers


@quick_dataclass
class Work:
    """`answers` are the latest, until `settled` has chosen among each problem's `revisions`.

    `filled_in` are readings of fields that were left blank. `decisions` are those in force, by
    (field, action); the whole sheet's field is "". `unread` are the files that nobody has made up
    for yet. `reissued` are the problems that are new and not yet answered, and `on_old_sheet` the
    files that answer the old ones instead. `doubts` are unreadable answers that do not count, but
    might if they could be read. `copied` are the problems whose answers fit a classmate's sheet,
    each with that classmate if the instructor has yet to say whether it is chance.
    """

    answers: Answers
    revisions: Mapping[str, Sequence[Revision]]
    filled_in: Answers
    decisions: Mapping[tuple[str, str], Decision]
    unread: tuple[Received, ...]
    reissued: tuple[str, ...]
    on_old_sheet: tuple[Received, ...]
    flags: tuple[Mapping[str, str], ...]
    handed_in: bool
    doubts: Mapping[str, tuple[SubmittedAnswer, Phrase]] = field(default_factory=dict)
    copied: Mapping[int, str] = field(default_factory=dict)

    @property
    def readings(self) -> dict[str, Decision]:
        return {id: answer.reading for id, answer in self.answers.items() if answer.reading}

    @property
    def scores(self) -> dict[str, Decision]:
        return {id: one for (id, action), one in self.decisions.items() if action == "score"}

    @property
    def lateness(self) -> Decision | None:
        return self.decisions.get(("", "days-late"))

    @property
    def accepted(self) -> int:
        """The last submission that the instructor has seen and let the marks stand against."""
        return self.decisions["", "accept"].seen if ("", "accept") in self.decisions else 0

    @property
    def lapsed(self) -> tuple[str, ...]:
        """The fields whose reading is of an answer that does not count."""
        read = self.readings
        return tuple(id for id, action in self.decisions if action == "reading" and id not in read)

    @property
    def outdated(self) -> tuple[str, ...]:
        """The fields whose score was set for this student before their answer changed."""
        changed = {id: answer.since for id, answer in self.answers.items()}
        changed[""] = max(changed.values(), default=0)
        return tuple(
            id
            for id, score in self.scores.items()
            if not score.for_everyone and changed.get(id, 0) > max(score.seen, self.accepted)
        )

    @property
    def days_late(self) -> dict[str, int]:
        if self.lateness:
            return dict.fromkeys(self.answers, int(self.lateness.value))
        return {id: answer.days_late for id, answer in self.answers.items()}

    @property
    def pending(self) -> bool:
        """Whether work may still come, so that its solution must not be handed back."""
        return not self.handed_in or bool(self.unread or self.reissued)

    def is_open(self, id: str) -> bool:
        """Whether neither the student nor the instructor has said anything of this field."""
        return id not in self.answers and (id, "score") not in self.decisions


def counted(
    fields: Iterable[str],
    received: Sequence[Received],
    decisions: Sequence[Decision],
    due: Due,
    rules: Sequence[Rules] = (),
    reveals: Sequence[Reveal] = (),
) -> Work:
    """`fields` are those that need an answer. `rules` are each problem's, for its grace."""
    asked = set(fields)
    decisions = list(field_by_field(decisions, sorted(asked)))
    standing, reissues = in_force(decisions), [d for d in decisions if d.action == "reissue"]
    sent = _oldest_first((_with_doubt(_with_code(s, received, reissues)) for s in received), due)
    current = [one for s in sent if (one := _to_present_problems(s, reissues))]
    whole_sheet = (d for d in standing.values() if not d.field and d.action in ("accept", "score"))
    seen = max((decision.seen for decision in whole_sheet), default=0)
    current = list(with_holds(current, reveals, reissues, seen, due)) if reveals else current
    readings = [_with_text(d, current) for d in not_undone(decisions) if d.action == "reading"]
    graces = {str(number): own.grace for number, own in enumerate(rules, 1)}
    revisions = _revisions(current, readings, due, graces)
    filled_in = {d.field: SubmittedAnswer("", "", 0, 0, "", d) for d in readings if not d.typed}
    answers: Answers = filled_in
    for revision in (revision for own in revisions.values() for revision in own):
        answers = laid_over(answers, revision.answers)
    said = [d for d in standing.values() if d.action in ("reading", "score")]
    unread = [one for one in current if one.unreadable and one.number > seen]
    spoken_for = {problem_of(id) for id in (*answers, *(d.field for d in said))}
    fresh = {problem_of(id) for d in reissues for id in asked if d.field in ("", problem_of(id))}
    reissued = () if "" in spoken_for else tuple(sorted(fresh - spoken_for))
    nothing_left = bool(reissued) and set(reissued) == set(map(problem_of, asked))
    sent_or_said = bool(current) or any(not decision.for_everyone for decision in said)
    return Work(
        answers=answers,
        revisions=revisions,
        filled_in=filled_in,
        decisions=standing,
        unread=tuple(one for one in unread if not _made_up_for(one, asked, current, said)),
        reissued=reissued,
        on_old_sheet=tuple(s for s in sent if s.number > seen and _is_stray(s, reissues, reissued)),
        flags=tuple({str(flag): flag for one in current for flag in one.flags}.values()),
        handed_in=sent_or_said and not nothing_left,
    )


def laid_over(earlier: Answers, later: Answers) -> dict[str, SubmittedAnswer]:
    """A blank leaves an answer standing, and sending one again, late, does not make it late."""
    answers = dict(earlier)
    for id, new in later.items():
        old = answers.get(id)
        if old and (old.typed.strip(), old.held) == (new.typed.strip(), new.held):
            first = min(old, new, key=lambda answer: answer.since)
            answers[id] = replace(first, days_late=min(old.days_late, new.days_late))
        else:
            answers[id] = new
    return answers


def _with_doubt(sent: Received) -> Received:
    """A file in doubt waits like an unreadable one, though any answers in it are marked so far."""
    reason = f"{sent.unreadable} {sent.doubt}".strip()
    return replace(sent, unreadable=reason) if sent.doubt else sent


def _oldest_first(received: Iterable[Received], due: Due) -> list[Received]:
    """In order of arrival, unless a timestamp or the LMS's order shows that one is older."""
    ordered: list[Received] = []
    for one in received:
        sent = replace(one, submitted=one.submitted and due.local(one.submitted))
        newer = (i for i, other in enumerate(ordered) if _is_older(sent, other))
        ordered.insert(next(newer, len(ordered)), sent)
    return ordered


def _revisions(
    received: Iterable[Received],
    readings: Sequence[Decision],
    due: Due,
    graces: Mapping[str, timedelta],
) -> dict[str, list[Revision]]:
    revisions: dict[str, list[Revision]] = {}
    for sent in received:
        by_problem: dict[str, dict[str, tuple[str, str]]] = {}
        for id, cell in _given(sent).items():
            by_problem.setdefault(problem_of(id), {})[id] = cell
        for problem, given in by_problem.items():
            late = _days_late(sent, due, graces.get(problem, timedelta(0)))
            answers = {
                id: SubmittedAnswer(
                    typed, held, sent.number, late, sent.source, _reading(sent, id, readings)
                )
                for id, (typed, held) in given.items()
            }
            revisions.setdefault(problem, []).append(Revision(sent, late, answers))
    return revisions


def _days_late(sent: Received, due: Due, grace: timedelta) -> int:
    """The LMS knows its own deadline and extensions, but not a later date that was given here."""
    if sent.overdue is None:
        return due.days_late(sent.submitted, sent.late, grace)
    overdue = timedelta(seconds=sent.overdue)
    days = math.ceil(overdue / timedelta(days=1)) if overdue > grace else 0
    return min(days, due.days_late(sent.submitted, False, grace)) if due.put_off else days


def _reading(sent: Received, id: str, readings: Sequence[Decision]) -> Decision | None:
    """The last reading of these words, made after they had arrived."""
    if not readings:
        return None
    typed = sent.answers.get(id, "").strip()
    fits = [d for d in readings if (d.field, d.typed) == (id, typed) and sent.number <= d.seen]
    return fits[-1] if fits else None


def _with_text(reading: Decision, received: Sequence[Received]) -> Decision:
    """A reading from format 1 is of the answer that was then the latest."""
    if reading.typed is not None:
        return reading
    then = [_given(sent) for sent in received if sent.number <= reading.seen]
    texts = [given[reading.field][0] for given in then if reading.field in given]
    return replace(reading, typed=texts[-1].strip() if texts else "")


def _with_code(
    sent: Received, received: Sequence[Received], reissues: Sequence[Decision]
) -> Received:
    """A table may name no sheet. If it repeats the answers from before a reissue, it is the old."""

    def answers(one: Received, problem: str) -> dict[str, tuple[str, str]]:
        return {id: cell for id, cell in _given(one).items() if problem in ("", problem_of(id))}

    for reissue in () if sent.code else reissues:
        before = (answers(one, reissue.field) for one in received if one.number <= reissue.seen)
        own = answers(sent, reissue.field)
        if sent.number > reissue.seen and own and own in before:
            return replace(sent, code=reissue.value)
    return sent


def _outdating(sent: Received, reissues: Sequence[Decision]) -> Iterator[Decision]:
    """The reissues that came after it, or after the sheet that it was written on."""
    old_sheet = False
    for reissue in reissues:
        old_sheet = old_sheet or reissue.value == sent.code
        if old_sheet or sent.number <= reissue.seen:
            yield reissue


def _to_present_problems(sent: Received, reissues: Sequence[Decision]) -> Received | None:
    """Without its answers to problems that have been replaced. None if all of them have."""
    gone = {reissue.field for reissue in _outdating(sent, reissues)}
    if not gone:
        return sent
    answers = {id: text for id, text in sent.answers.items() if problem_of(id) not in gone}
    held = {id: reason for id, reason in sent.held.items() if problem_of(id) not in gone}
    return None if "" in gone else replace(sent, answers=answers, held=held)


def _is_stray(sent: Received, reissues: Sequence[Decision], awaited: Sequence[str]) -> bool:
    """Whether it came after a reissue, and answers the old problem in place of the new."""
    answered = {problem_of(id) for id in _given(sent)}.intersection(awaited)
    outdating = list(_outdating(sent, reissues))
    after = all(sent.number > reissue.seen for reissue in outdating)
    return after and bool(answered) and any(d.field in ("", *answered) for d in outdating)


def _given(submission: Received) -> dict[str, tuple[str, str]]:
    answers, held = submission.answers, submission.held
    cells = {id: (answers.get(id, ""), held.get(id, "")) for id in (*answers, *held)}
    return {id: cell for id, cell in cells.items() if cell[0].strip() or cell[1]}


def _made_up_for(
    unread: Received, fields: set[str], received: Iterable[Received], said: Iterable[Decision]
) -> bool:
    """By a later readable submission; or, field by field, by files sent with it and overrides.

    A photo of the working beside a fully filled handout therefore holds nobody up.
    """
    covered = {d.field for d in said if d.seen >= unread.number or d.for_everyone}
    for other in received:
        given = {} if other.unreadable else _given(other)
        if given and _follows(other, unread):
            return True
        if not unread.doubt and not _follows(unread, other):
            covered.update(given)
    return covered >= fields


def _follows(second: Received, first: Received) -> bool:
    if second.submitted and first.submitted and second.submitted != first.submitted:
        return _is_before(first.submitted, second.submitted)
    if second.batch != first.batch and (_is_older(first, second) or _is_older(second, first)):
        return _is_older(first, second)
    return second.batch > first.batch


def _is_older(one: Received, other: Received) -> bool:
    return _is_before(one.submitted, other.submitted) or is_earlier(one.upload, other.upload)


def _is_before(first: datetime | None, second: datetime | None) -> bool:
    return first is not None and second is not None and gap(first, second) > timedelta(0)
