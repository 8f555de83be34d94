"""Paper is saved by setting things side by side, and never at the cost of their order."""

import pytest

from autograder.documents.compose.handout import handout
from autograder.documents.compose.solution import solution
from autograder.documents.compose.working import working_blocks
from autograder.documents.model import Column, Document, Figure, Maths, Paragraph, Table
from autograder.documents.pdf.write import pdf
from autograder.quantities.formula import Digits, Equation, Name
from autograder.working.views import Forces, FreeBody
from tests.support.pages import faults, places_of, sheet_of, variant
from tests.support.trusses import course


def filler(lines):
    return tuple(Paragraph(("Line.",)) for _ in range(lines))


def printed(*blocks):
    return pdf(Document("Title", blocks)).data


@pytest.fixture(scope="module")
def free_body():
    return Figure(FreeBody(course("steel-square").truss, ()), ("Freebody",))


def test_text_runs_beside_a_narrow_figure_and_then_under_it(free_body):
    data = printed(free_body, Paragraph(("word " * 500,)))
    [(_, left, bottom, *_)], words = places_of(data, "Freebody"), places_of(data, "word")
    beside = [right for _, _, low, right, _ in words if low > bottom]
    assert beside and max(beside) < left < max(right for *_, right, _ in words)
    assert len(words) == 500 and faults(data) == []


@pytest.mark.parametrize("lines", range(34, 50, 3))
def test_a_free_body_is_never_on_a_later_page_than_its_equations(free_body, lines):
    wide = Maths(Equation((Name("x"), Digits("7" * 70))))
    data = printed(*filler(lines), free_body, wide)
    assert places_of(data, "Freebody")[0][0] <= places_of(data, "7" * 70)[0][0]


@pytest.mark.parametrize("lines", range(36, 50, 3))
def test_a_short_table_is_never_split(lines):
    rows = Column(("Said",), tuple((f"row{n}x " + "wide " * 20,) for n in range(15)), numeric=False)
    data = printed(*filler(lines), Table((rows,), ("Caption",)))
    assert len({places_of(data, text)[0][0] for text in ("Caption", "row0x", "row14x")}) == 1


@pytest.mark.parametrize("caption", [("Working",), ()])
def test_what_follows_from_a_narrow_table_is_under_it_if_it_has_a_caption(caption):
    rows = Column(("Said",), tuple((f"row{n}x",) for n in range(6)), numeric=False)
    data = printed(Paragraph(("Before.",)), Table((rows,), caption), Paragraph(("After.",)))
    before, last, after = (places_of(data, text)[0] for text in ("Before.", "row5x", "After."))
    assert before[3] < last[1] and (after[4] < last[2]) == bool(caption)


def test_a_narrow_table_fills_the_room_beside_the_figure_before_it(free_body):
    rows = Column(("Said",), tuple((f"row{n}x",) for n in range(3)), numeric=False)
    data = printed(free_body, Paragraph(("Words.",)), Table((rows,), ("Working",)))
    caption, last = (places_of(data, text)[0] for text in ("Freebody", "row2x"))
    assert last[3] < caption[1] and last[2] > caption[2]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_two_problems_of_the_demo_take_two_pages(paper):
    for student in ("s17", "s18", "s19"):
        sheet = sheet_of(variant("king-post-roof", student), variant("warren-bridge", student))
        assert pdf(handout(sheet), paper).pages == 2


def test_a_short_solution_takes_two_pages():
    sheet = sheet_of(variant("king-post-roof"))
    assert pdf(solution(sheet)).pages == 2


def test_a_figure_of_forces_does_not_float_past_the_equations_that_use_it():
    figures = (b for b in working_blocks(course("heated-bridge")) if isinstance(b, Figure))
    view = next(figure.view for figure in figures if isinstance(figure.view, Forces))
    balance = Maths(Equation((Name("x"), Digits("7" * 70))), lead=Name("F"))
    for lines in range(34, 50, 3):
        data = printed(*filler(lines), Figure(view, ("Theforces",)), balance)
        assert places_of(data, "Theforces")[0][0] <= places_of(data, "7" * 70)[0][0]
