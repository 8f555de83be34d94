"""The worked steps of a problem, put into words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from autograder.asks.ask import Ask
from autograder.documents import model
from autograder.documents.compose.labels import parts_of
from autograder.documents.model import Block, Heading, Maths, Paragraph
from autograder.problems.answers import Solved
from autograder.problems.worked import worked
from autograder.quantities.formula import Formula
from autograder.wording import STANDARD, Inline, Phrase, Wording, phrase
from autograder.working import steps


def working_blocks(solved: Solved, wording: Wording = STANDARD) -> tuple[Block, ...]:
    return tuple(_blocks(solved, wording))


def _blocks(solved: Solved, wording: Wording) -> Iterator[Block]:
    sections = worked(solved)
    parts = [part for part in parts_of(solved) if part.label]
    homes = [(part.label, _section_for(part.ask, solved, sections)) for part in parts]
    for section in sections:
        labels = [label for label, home in homes if home is section]
        title = phrase("sheet.part-heading", parts=labels, title=section.title)
        yield Heading(wording.inline(title if labels else section.title))
        yield from _run_on([_block(step, wording) for step in section.steps])


def _section_for(
    ask: Ask, solved: Solved, sections: Sequence[steps.Section]
) -> steps.Section | None:
    """None where only results are given, with no working."""
    titles = ask.section_titles(solved.truss, solved.problem.asks)
    return next((s for title in titles for s in sections if s.title == title), None)


def _run_on(blocks: list[Block]) -> list[Block]:
    """Neighbouring sentences make one paragraph, but one that opens a free body stands alone."""
    joined: list[Block] = []
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        opens = isinstance(following, Maths) and following.lead is not None
        last = joined[-1] if joined else None
        if isinstance(block, Paragraph) and isinstance(last, Paragraph) and not opens:
            joined[-1] = Paragraph((*last.text, " ", *block.text))
        else:
            joined.append(block)
    return joined


def _block(step: steps.Step, wording: Wording) -> Block:
    match step:
        case steps.StepTable():
            return _table(step, wording)
        case steps.StepFigure():
            return _figure(step, wording)
        case steps.StepBeside():
            lines = tuple(_line(line, wording) for line in step.steps)
            return model.Beside(_figure(step.figure, wording), lines)
        case steps.BoxedResult():
            return Maths(step.equation, step.lead, _said(step.words, wording), boxed=True)
    return _line(step, wording)


def _line(step: steps.Say | steps.Line, wording: Wording) -> Paragraph | Maths:
    if isinstance(step, steps.Say):
        return Paragraph(wording.inline(step.words))
    return Maths(step.equation, step.lead, _said(step.remark, wording))


def _figure(figure: steps.StepFigure, wording: Wording) -> model.Figure:
    return model.Figure(figure.view, _said(figure.caption, wording))


def _table(table: steps.StepTable, wording: Wording) -> model.Table:
    first, *rest = (_column(column, wording) for column in table.columns)
    if not first.total and any(column.total for column in rest):
        first = replace(first, total=wording.inline(phrase("sheet.total")))
    return model.Table((first, *rest), _said(table.caption, wording))


def _column(column: steps.StepColumn, wording: Wording) -> model.Column:
    return model.Column(
        _said(column.heading, wording),
        tuple(_said(cell, wording) for cell in column.cells),
        column.unit,
        _said(column.total, wording),
        numeric=not all(isinstance(cell, str | Phrase) for cell in column.cells),
    )


def _said(part: Phrase | Formula | str | None, wording: Wording) -> Inline:
    if isinstance(part, Phrase):
        return wording.inline(part)
    return (part,) if part else ()
