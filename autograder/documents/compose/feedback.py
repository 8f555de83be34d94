"""A student's marks, answer by answer, and then the worked solution."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from autograder.asks.ask import Field
from autograder.documents.compose.frame import as_counted, problem_title, student_document
from autograder.documents.compose.imbalance import imbalance_figure
from autograder.documents.compose.labels import key_of, parts_of, points_text
from autograder.documents.compose.question.statement import paragraph_of
from autograder.documents.compose.solution import solution_blocks
from autograder.documents.model import Block, Column, Document, Heading, NewPage, Paragraph, Table
from autograder.documents.sheet import Sheet
from autograder.grading.marks import FieldMark, Imbalance, Marked, Override
from autograder.grading.task import Task
from autograder.wording import Inline, Phrase, Wording, phrase

_LONGEST_QUOTE = 160  # Characters. The record keeps the whole of a longer answer.
_MOST_NAMED, _MOST_FIGURES = 8, 2


class _Row(NamedTuple):
    part: str
    field: Field
    mark: FieldMark

    def name(self, with_part: bool = True) -> Phrase:
        return _words("answer-name", part=self.part if with_part else "", symbol=self.field.symbol)


def feedback(sheet: Sheet, marked: Marked, withhold: bool = False, held: bool = False) -> Document:
    """With `withhold`, it gives neither the right answers nor the worked solution.

    A `held` sheet's score waits for the instructor, even if none of its answers does.
    """
    wording = sheet.wording
    blocks = list(_summary(marked, withhold, held, wording))
    for task in sheet.tasks:
        blocks += _problem(task, marked, withhold, wording)
    if not withhold:
        blocks += [NewPage(), *solution_blocks(sheet)]
    return student_document(sheet, "feedback", blocks)


def _words(key: str, /, **values: Any) -> Phrase:
    return phrase(f"feedback.{key}", **values)


def _standing(
    key: str, score: Fraction, out_of: Fraction, marks: Iterable[FieldMark], total: Override | None
) -> Phrase:
    """Work that is held or missing must never read as a final score, least of all as a zero."""
    verdicts = {mark.verdict for mark in marks}
    if total is None and "review" in verdicts:
        key += "-so-far" if score else "-held"
    elif total is None and verdicts == {"blank"} and not score:
        key += "-blank"
    return _words(key, **_points(score, out_of))


def _points(score: Fraction, out_of: Fraction) -> dict[str, str]:
    return {"score": points_text(score), "out_of": points_text(out_of)}


def _summary(marked: Marked, withhold: bool, held: bool, wording: Wording) -> Iterator[Block]:
    headline = _standing("score", marked.score, marked.out_of, marked.marks.values(), marked.total)
    if held:
        headline = _words("score-so-far", **_points(marked.score, marked.out_of))
    yield Heading(wording.inline(headline), 1)
    carried = [mark for mark in marked.marks.values() if mark.verdict == "carried"]
    shares = {(m.score + m.penalty) / m.out_of for m in carried if _has_one_account(m) and m.out_of}
    notes = [
        marked.total and _words("total-set", reason=marked.total.reason),
        marked.days_late
        and _words(
            "late",
            days=marked.days_late,
            penalty=points_text(marked.penalty) if marked.penalty else "",
        ),
        marked.to_review and _words("held", count=len(marked.to_review)),
        held and _words("sheet-held"),
        any(mark.origins for mark in carried) and _words("about-carried"),
        bool(shares) and _words("about-one-mistake", uneven=len(shares) > 1 and 1 in shares),
        _words("withheld" if withhold else "solution-follows"),
    ]
    yield from paragraph_of((note for note in notes if isinstance(note, Phrase)), wording)


def hint_blocks(task: Task, marks: Mapping[str, FieldMark], wording: Wording) -> Iterator[Block]:
    """What is said of one problem while its student may still try again, so with no key."""
    yield from _comments(task, _rows(task, marks), True, wording)


def _rows(task: Task, marks: Mapping[str, FieldMark]) -> list[_Row]:
    return [
        _Row(part.label, field, marks[task.id_of(field)])
        for part in parts_of(task.solved)
        for field in part.fields
    ]


def _problem(task: Task, marked: Marked, withhold: bool, wording: Wording) -> Iterator[Block]:
    rows = _rows(task, marked.marks)
    score = sum((row.mark.score for row in rows), Fraction(0))
    earned = _standing("problem", score, task.points, (row.mark for row in rows), None)
    yield Heading(wording.inline(problem_title(task)), 2, wording.text(as_counted(task, earned)))
    if task.void:
        return
    yield from _comments(task, rows, withhold, wording)
    yield _table(rows, withhold, wording)


def _table(rows: Sequence[_Row], withhold: bool, wording: Wording) -> Table:
    faulty = frozenset(i for i, row in enumerate(rows) if row.mark.verdict in ("wrong", "review"))

    def column(key: str, cells: list[Inline]) -> Column:
        stressed = faulty if key in ("typed", "verdict", "points") else frozenset()
        return Column(wording.inline(_words(key)), tuple(cells), numeric=False, stressed=stressed)

    marks = [row.mark for row in rows]
    keys = [] if withhold else [column("key", [(key_of(row.field),) for row in rows])]
    return Table(
        (
            column("answer", [wording.inline(row.name()) for row in rows]),
            column("typed", [_quoted(mark.typed) for mark in marks]),
            column("read", [_quoted(mark.read) for mark in marks]),
            *keys,
            column("verdict", [wording.inline(_verdict(mark)) for mark in marks]),
            column("points", [wording.inline(_share(mark)) for mark in marks]),
        )
    )


def _quoted(text: str) -> Inline:
    text = " ".join(text.split())
    return (text[:_LONGEST_QUOTE] + ("…" if len(text) > _LONGEST_QUOTE else "") or "–",)


def _share(mark: FieldMark) -> Phrase:
    score = "–" if mark.verdict == "review" else points_text(mark.score)
    return _words("share", score=score, out_of=points_text(mark.out_of))


def _verdict(mark: FieldMark) -> Phrase:
    by_hand = mark.override is not None and mark.override.score is not None
    return _words("set-by-instructor") if by_hand else _words(mark.verdict)


def _comments(
    task: Task, rows: Sequence[_Row], withhold: bool, wording: Wording
) -> Iterator[Block]:
    """Answers with the same comment share it. A slip's free body is drawn under it."""
    alike: dict[Inline, tuple[list[Phrase], list[_Row]]] = {}
    for row in _causes_first(task, rows):
        if said := list(_remarks(row.mark, withhold)):
            text = tuple(part for remark in said for part in wording.inline(remark))
            alike.setdefault(text, (said, []))[1].append(row)
    drawn: list[Imbalance] = []
    for said, own in alike.values():
        yield Paragraph(wording.inline(_comment(own, len(rows), said)), "•")
        imbalance = next((row.mark.imbalance for row in own if row.mark.imbalance), None)
        if imbalance and imbalance not in drawn and len(drawn) < _MOST_FIGURES:
            drawn.append(imbalance)
            yield imbalance_figure(task.solved.truss, imbalance, withhold, wording)


def _causes_first(task: Task, rows: Sequence[_Row]) -> list[_Row]:
    """What explains the whole sheet; then each slip, with the answers that follow from it."""
    places = {task.id_of(row.field): place for place, row in enumerate(rows)}

    def rank(row: _Row) -> tuple[bool, int, bool]:
        origins = [places[id] for id in row.mark.origins]
        place = max(origins, default=places[task.id_of(row.field)])
        return not _has_one_account(row.mark), place, bool(origins)

    return sorted(rows, key=rank)


def _has_one_account(mark: FieldMark) -> bool:
    """Whether it is right for a nearby problem, as after a misread load, and follows no slip."""
    return mark.verdict == "carried" and not mark.origins


def _comment(own: Sequence[_Row], answers: int, remarks: Sequence[Phrase]) -> Phrase:
    """A long list of names would bury what is said of them, and the table has them all."""
    if len(own) == answers > 1:
        return _words("comment", names=[], remarks=remarks)
    if len(own) > _MOST_NAMED and len({row.mark.verdict for row in own}) == 1:
        mark = own[0].mark
        which = {"count": len(own), "verdict": _verdict(mark), "each": bool(mark.origins)}
        return _words("comment-many", remarks=remarks, **which)
    firsts = [not i or row.part != own[i - 1].part for i, row in enumerate(own)]
    names = [row.name(with_part) for row, with_part in zip(own, firsts, strict=True)]
    return _words("comment", names=names, remarks=remarks)


def _remarks(mark: FieldMark, withhold: bool) -> Iterator[Phrase]:
    override = mark.override
    scored = override is not None and override.score is not None
    if scored or mark.verdict not in ("correct", "blank"):
        yield mark.said(withhold)
    if override is not None and not scored:
        yield _words("read-by-instructor", reason=override.reason)
