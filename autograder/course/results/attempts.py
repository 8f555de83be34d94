"""Which attempt at each problem counts. That depends on what each would score."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from autograder.course.record.rows import Received, problem_of
from autograder.course.results.after_reveal import AFTER_REVEAL
from autograder.course.results.work import Answers, Revision, SubmittedAnswer, Work, laid_over
from autograder.documents.sheet import Sheet
from autograder.grading.mark import mark_sheet
from autograder.grading.marks import FieldMark, Override
from autograder.grading.task import Task
from autograder.wording import Phrase

Marks = Mapping[str, FieldMark]
Scorer = Callable[[FieldMark], Fraction]


@dataclass(frozen=True)
class Tries:
    """A student's tries at one problem, which can be marked with any choice of their answers."""

    task: Task
    work: Work
    known: dict[frozenset[tuple[str, SubmittedAnswer]], Marks] = field(default_factory=dict)

    @property
    def revisions(self) -> Sequence[Revision]:
        return self.work.revisions.get(str(self.task.number), ())

    @property
    def start(self) -> Answers:
        return {id: answer for id, answer in self.work.filled_in.items() if id in self.task.fields}

    def attempts(self) -> Iterator[Answers]:
        """The problem as it stood after each submission."""
        answers = self.start
        for revision in self.revisions:
            yield (answers := laid_over(answers, revision.answers))

    def marks(self, answers: Answers) -> Marks:
        key = frozenset(answers.items())
        if key not in self.known:
            # The other problems' answers show which decimal mark the student uses.
            whole = with_answers(self.work, self.task, answers)
            typed = {id: answer.typed for id, answer in whole.answers.items()}
            held = {id: answer.held for id, answer in whole.answers.items() if answer.held}
            read = {id: Override(reading.value) for id, reading in whole.readings.items()}
            self.known[key] = mark_sheet([self.task], typed, read, held, whole.days_late).marks
        return self.known[key]

    def total(self, answers: Answers, score_of: Scorer) -> Fraction:
        return sum(map(score_of, self.marks(answers).values()), Fraction(0))

    def at_best(self, mark: FieldMark) -> Fraction:
        """What a mark could come to, once the instructor has read it."""
        if mark.verdict != "review":
            return mark.score
        return mark.out_of * (1 - self.task.rules.penalty_after(mark.days_late))


def earned(mark: FieldMark) -> Fraction:
    return mark.score


def settled(sheet: Sheet, work: Work) -> Work:
    """The work with the answers that count. Most students send a problem once, at no cost here."""
    result = work
    doubts: dict[str, tuple[SubmittedAnswer, Phrase]] = {}
    for task in sheet.tasks:
        tries = Tries(task, work)
        if len(tries.revisions) + len(tries.start) > 1 and not task.void:
            answers = _choice(tries, earned)
            result = with_answers(result, task, answers)
            doubts.update(_doubts(tries, answers))
    return replace(result, doubts=doubts)


def with_answers(work: Work, task: Task, answers: Answers) -> Work:
    others = {id: a for id, a in work.answers.items() if problem_of(id) != str(task.number)}
    return replace(work, answers={**others, **answers})


def _choice(tries: Tries, score_of: Scorer) -> Answers:
    if tries.task.rules.counts == "best":
        return _best(tries, score_of)
    answers, last = tries.start, None
    for revision in tries.revisions:
        newer: Answers = laid_over(answers, revision.answers)
        if any(answer.held == AFTER_REVEAL for answer in revision.answers.values()):
            # Only those that could raise the score need the instructor.
            newer = _improved(tries, answers, newer, tries.at_best)
        elif revision.days_late and answers and newer != answers:
            newer = _improved(tries, answers, newer, score_of)
        elif last and _in_unknown_order(last, revision.sent):
            other_way = laid_over(revision.answers, answers)
            newer = max(newer, other_way, key=lambda chosen: tries.total(chosen, score_of))
        answers, last = newer, revision.sent
    return answers


def _in_unknown_order(first: Received, second: Received) -> bool:
    """Two members of a group each handed in a sheet, and nothing says which is the later."""
    sheets = bool(first.code and second.code) and first.student_id != second.student_id
    return sheets and first.batch == second.batch and not (first.submitted and second.submitted)


def _best(tries: Tries, score_of: Scorer) -> Answers:
    """Among equals, the least late; then the newest, whose feedback is of most use."""

    def merit(answers: Answers) -> tuple[Fraction, int]:
        return tries.total(answers, score_of), -max(answer.days_late for answer in answers.values())

    return max(reversed(list(tries.attempts())), key=merit)


def _improved(tries: Tries, old: Answers, new: Answers, score_of: Scorer) -> Answers:
    """Late answers replace earlier ones only where that raises the problem's score.

    Answers follow from one another, so a few whole sets are compared, and not each answer alone.
    Among equals the first wins, which replaces nothing.
    """
    before, after = tries.marks(old), tries.marks(new)
    changed = [id for id in new if id in before and new[id] != old.get(id)]
    were_blank = [id for id in changed if id not in old]
    gain = [id for id in changed if id not in old or score_of(after[id]) > score_of(before[id])]
    were_not_right = [id for id in changed if before[id].verdict != "correct"]
    choices: list[list[str]] = [were_blank, [], gain, were_not_right, changed]
    sets = ({**old, **{id: new[id] for id in taken}} for taken in choices)
    return max(sets, key=lambda answers: tries.total(answers, score_of))


def _doubts(
    tries: Tries, counting: Answers
) -> Iterator[tuple[str, tuple[SubmittedAnswer, Phrase]]]:
    """Answers that lost only because they could not be read. The instructor should see those."""
    if not any(m.verdict == "review" for marks in tries.known.values() for m in marks.values()):
        return
    hoped, work = _choice(tries, tries.at_best), tries.work
    if tries.total(hoped, tries.at_best) <= tries.total(counting, tries.at_best):
        return
    for id, mark in tries.marks(hoped).items():
        # A field has one review at a time, so that a reading can only mean one answer.
        undecided = tries.marks(counting)[id].verdict != "review" and id not in work.scores
        if mark.verdict == "review" and undecided and hoped[id].since > work.accepted:
            yield id, (hoped[id], mark.message)
