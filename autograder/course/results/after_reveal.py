"""Answers that came after their student could have seen the right ones. They wait for review."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from autograder.course.due import Due, gap
from autograder.course.record.reveals import Reveal
from autograder.course.record.rows import ONLINE, Decision, Received, problem_of

# Why the answer is held: the key of the sentence that the student reads.
AFTER_REVEAL = "held.after-reveal"


def with_holds(
    received: Sequence[Received],
    reveals: Sequence[Reveal],
    reissues: Sequence[Decision],
    accepted: int,
    due: Due,
) -> Iterator[Received]:
    """`accepted` is the last submission that the instructor has seen and let stand.

    The answer that stood at the reveal is not held, however often it is sent again.
    """

    def is_suspect(sent: Received, id: str) -> bool:
        # Feedback that is printed while live homework is open has only been looked at, and a
        # solution that is opened online stops the checks by itself.
        if sent.source == ONLINE and not due.days_late(sent.submitted, sent.late):
            return False
        return sent.number > accepted and any(
            _is_after(sent, reveal) and _showed(reveal, problem_of(id), reissues)
            for reveal in reveals
        )

    standing: dict[str, str] = {}
    for sent in received:
        given = {id: text.strip() for id, text in sent.answers.items() if text.strip()}
        standing |= {id: text for id, text in given.items() if not is_suspect(sent, id)}
        new = {id: AFTER_REVEAL for id, text in given.items() if text != standing.get(id)}
        yield replace(sent, held={**sent.held, **new}) if new else sent


def _is_after(sent: Received, reveal: Reveal) -> bool:
    """Work that was handed in before, and only read in after, is not."""
    sent_before = sent.submitted is not None and gap(sent.submitted, reveal.made) > timedelta(0)
    return sent.number > reveal.seen and not sent_before


def _showed(reveal: Reveal, problem: str, reissues: Sequence[Decision]) -> bool:
    """Whether it had the key to this problem, and not to a variant that has since been replaced."""
    codes = [reissue.value for reissue in reissues]
    since = reissues[codes.index(reveal.code) :] if reveal.code in codes else ()
    replaced = any(reissue.field in ("", problem) for reissue in since)
    return reveal.problem in ("", problem) and not replaced
