"""What the Moodle and Canvas exports share: variants, their answers as plain numbers, pictures."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from autograder.asks.ask import Field
from autograder.asks.word_key import WordKey
from autograder.base.errors import InputError, listed
from autograder.documents.compose.conventions import assumptions
from autograder.documents.compose.labels import field_hint, field_label
from autograder.documents.compose.question.statement import paragraph_of, statement_blocks
from autograder.documents.figures.drawing import Drawing
from autograder.documents.figures.painters.png import png
from autograder.documents.html_engine import escaped
from autograder.documents.model import AnswerBox, Block
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task
from autograder.problems.to_tables import problem_to_tables
from autograder.quantities.display import exact
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.plain import plain
from autograder.quantities.powers import one_term
from autograder.quantities.tolerance import Tolerance
from autograder.wording import Wording, phrase

_SCREEN_DPI, _PICTURE_DPI = 96, 144


class Export(NamedTuple):
    """`notes` tell the instructor what the file does not carry."""

    data: bytes
    notes: tuple[str, ...]


@dataclass(frozen=True)
class NumberBox:
    """A field as one number to type. The answer is `key` times `factor`, such as PL/(AE)."""

    task: Task
    field: Field
    key: Number
    factor: Number
    largest: Number

    @property
    def margin(self) -> float:
        return self.band(self.task.tolerance_for(self.field), self.key)

    def band(self, tolerance: Tolerance, about: Number) -> float:
        if self.factor.symbols:
            tolerance = tolerance.on_coefficients()
        return float(tolerance.band(about, self.field.unit, self.largest))

    def box(self, wording: Wording, scale: str = "") -> AnswerBox:
        after = f"× {plain(exact(self.factor))}" if self.factor.symbols else self.field.unit.name
        label, hint = field_label(self.field, wording), field_hint(self.field, wording)
        return AnswerBox(self.field.id, label, f"{scale} {after}".strip(), hint)


@dataclass(frozen=True)
class ChoiceBox:
    """A word or a list, as options to choose from: a site could not read its many spellings."""

    task: Task
    field: Field
    words: WordKey

    def box(self, wording: Wording) -> AnswerBox:
        return AnswerBox(self.field.id, field_label(self.field, wording), "")


class QuizVariant(NamedTuple):
    task: Task
    blanks: tuple[NumberBox | ChoiceBox, ...]


@dataclass(frozen=True)
class Group:
    """The different variants of one problem."""

    number: int
    title: str
    variants: tuple[QuizVariant, ...]


@dataclass
class Pictures:
    """PNG files by name. `folder` is how the site refers to the place that it keeps them in."""

    folder: str
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, drawing: Drawing) -> Markup:
        data = png(drawing, _PICTURE_DPI)
        # Named by content, so that two imports into one course cannot overwrite each other.
        name = f"truss-{hashlib.sha256(data).hexdigest()[:16]}.png"
        self.files[name] = data
        return Markup('<img src="{}/{}" alt="{}" width="{}" style="max-width: 100%">').format(
            self.folder,
            name,
            escaped(f"{drawing.title}. {drawing.description}"),
            round(drawing.width * _SCREEN_DPI / 72),
        )


def groups_of(sheets: Sequence[Sheet], site: str) -> tuple[list[Group], list[str]]:
    """The problems that a site can mark, and notes on what became of answers in symbols."""
    groups, notes = [], []
    for number in sorted({task.number for sheet in sheets for task in sheet.tasks}):
        tasks = _different(task for s in sheets for task in s.tasks if task.number == number)
        if tasks[0].void:
            notes.append(f"Problem {number} is void, so it was left out.")
            continue
        if tasks[0].bonus:
            notes.append(f"Problem {number} is a bonus, but {site} will count it in the total.")
        variants = [QuizVariant(task, tuple(filter(None, _blanks(task)))) for task in tasks]
        notes += _symbol_notes(number, variants, site)
        if kept := tuple(variant for variant in variants if variant.blanks):
            titles = {variant.task.solved.problem.title for variant in kept}
            shared = min(titles) if len(titles) == 1 else ""
            title = phrase("quiz.problem", number=number, title=shared)
            groups.append(Group(number, sheets[0].wording.text(title), kept))
    if not groups:
        raise InputError(
            f"{site} marks only numbers, and every answer here is symbolic. Give the symbols "
            "values in the problem file, or hand out the PDFs and mark them with `grade`."
        )
    return groups, notes


def variant_name(title: str, group: Group, count: int, wording: Wording) -> str:
    """Names sort in order, and name no student."""
    padded = str(count).zfill(len(str(len(group.variants))))
    return wording.text(phrase("quiz.variant", title=title, problem=group.number, variant=padded))


def question_blocks(task: Task, wording: Wording) -> list[Block]:
    """All that a question says before it asks for its answers."""
    plane = task.solved.truss.dimensions == 2
    notes = [
        assumptions([task]),
        phrase("statement.signs", plane=plane, space=not plane),
    ]
    fields = task.fields.values()
    if not all(field.words for field in fields):
        notes.append(phrase("quiz.how"))
    if any(field.words for field in fields):
        notes.append(phrase("quiz.choose"))
    return [
        *statement_blocks(task.solved, task.rules, wording, on_symbols="quiz.symbols"),
        *paragraph_of(notes, wording, note=True),
    ]


def shared_notes(site: str, groups: Sequence[Group]) -> list[str]:
    tasks = [variant.task for group in groups for variant in group.variants]
    notes = [
        f"{site} gives no follow-through credit, and reads only plain numbers: no fractions, "
        "unit conversion, or T and C.",
        f"{site} draws a variant at random for each attempt, not the one on the student's handout. "
        "Its marks stay in its own gradebook, with no review queue or classmate flags.",
    ]
    if any(task.rules.late_penalty for task in tasks):
        notes.append(f"The late penalty is not carried. Set the due date in {site}.")
    return notes


def _different(tasks: Iterable[Task]) -> list[Task]:
    by_content = {json.dumps(problem_to_tables(task.solved.problem)): task for task in tasks}
    return list(by_content.values())


def _blanks(task: Task) -> Iterable[NumberBox | ChoiceBox | None]:
    for answer in task.fields.values():
        if answer.words:
            yield ChoiceBox(task, answer, answer.words)
            continue
        largest = task.solved.largest(answer)
        # A zero takes the factor of its neighbours, or its bare box would give it away.
        if not (term := one_term(answer.value or largest or ONE)):
            yield None if answer.value else NumberBox(task, answer, ZERO, ONE, ZERO)
            continue
        size, symbols = term
        key, most = (size, ZERO) if answer.value else (ZERO, abs(size) if largest else ZERO)
        yield NumberBox(task, answer, key, symbols, most)


def _symbol_notes(number: int, variants: Sequence[QuizVariant], site: str) -> list[str]:
    lost: dict[str, None] = {}
    for task, blanks in variants:
        kept = {blank.field.id for blank in blanks}
        lost |= dict.fromkeys(id for id in task.solved.fields if id not in kept)
    numbers = (b for variant in variants for b in variant.blanks if isinstance(b, NumberBox))
    factors = {plain(exact(b.factor)): None for b in numbers if b.factor.symbols}
    start = f"Problem {number}: {site} cannot mark symbolic answers"
    typed = f"{start}, so students type only the number in front of {listed(factors, 'or')}."
    notes = [typed] if factors else []
    if lost:
        notes.append(
            f"{start} that are more than a number times symbols. Left out: {listed(lost)}."
        )
    return notes
