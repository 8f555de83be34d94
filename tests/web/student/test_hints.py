"""Over the bank, whatever a student gets wrong or leaves blank, no hint shows its right value."""

import re
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from autograder.course.online.shown import as_marked
from autograder.documents.answer_page import statement_of
from autograder.documents.html import styled
from autograder.grading.mark import mark_sheet
from autograder.grading.task import Task
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source
from autograder.wording import STANDARD

ENTRIES = ("irregular-joints", "irregular-combined", "pratt-bridge", "propped-warren", "tripod")


def numbers_in(page):
    """In its text, its figures' labels, and their descriptions."""
    text = " ".join(re.findall(">([^<]+)<", page))
    return {float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)}


def sheets(key, rng, count):
    """Each has some boxes blank, and some wrong: zero is what a student would probe with."""
    for _ in range(count):
        blank, faulty = rng.choice((0, 0.2, 0.6)), rng.choice((0.1, 0.3))
        slips = {id: rng.choice((0, -1, 1000, 0.71, 1.37)) for id in key if rng.random() < faulty}
        yield {
            id: f"{value * slips.get(id, 1):.4g}"
            for id, value in key.items()
            if rng.random() >= blank
        }


def leaks(entry, count):
    """Each (sheet, field) whose key is shown, and how many figures were drawn."""
    task = Task(1, draw(load_source({"use": entry}, Path()), "s", "ann", 1).solved, Fraction(10))
    key = {id: field.value.sample() for id, field in task.fields.items()}
    statement = statement_of(task, STANDARD)
    given, found, figures = numbers_in(statement.figure + statement.after), [], 0
    for typed in sheets(key, Random(entry), count):
        marks = mark_sheet([task], typed).marks
        page = styled(as_marked(task, marks, "hints", STANDARD).hints, STANDARD)
        known = given | {abs(float(text)) for text in typed.values()}
        # Small whole numbers are the slopes' sides.
        new = {n for n in numbers_in(page) - known if n > 20 or n != int(n)}
        figures += page.count("<svg")
        found += [
            (typed, id)
            for id, mark in marks.items()
            if mark.verdict != "correct" and any(abs(n - abs(key[id])) < 0.005 * n for n in new)
        ]
    return found, figures


@pytest.mark.parametrize("entry", ENTRIES)
def test_no_hint_or_figure_shows_a_value_that_the_student_has_not_found(entry):
    found, figures = leaks(entry, 12)
    assert found == [] and figures
