from dataclasses import replace
from fractions import Fraction
from itertools import takewhile

import pytest

from autograder.documents.compose.feedback import feedback
from autograder.documents.compose.key import marker_key
from autograder.documents.compose.preview import preview
from autograder.documents.figures.draw import draw
from autograder.documents.model import Figure, NewPage, Paragraph
from autograder.documents.pdf.write import pdf
from autograder.grading.mark import mark_sheet
from autograder.grading.marks import Override
from autograder.grading.rules import read_rules
from autograder.problems.variants.health import health
from autograder.problems.variants.source import load_source
from tests.support.pages import faults, places_of, sheet_of, text_of, words_of
from tests.support.simulated.classroom import seats
from tests.support.trusses import DATA, course, solved, tables

# The keys are CD = −15 kN, AC = 7.071 kN, across = 0.5828 mm and sag = 0.3 mm.
ANSWERS = {"1:force:CD": "15 C", "1:force:AC": "9", "1:sag": "-0.3", "1:across": "no <b>idea</b>"}


@pytest.fixture(scope="module")
def sheet():
    return sheet_of(course("steel-square"), rules=read_rules({"late_penalty": "20%"}))


def said(sheet, answers, withhold=False, **marking):
    return words_of(feedback(sheet, mark_sheet(sheet.tasks, answers, **marking), withhold).blocks)


def test_each_answer_is_shown_as_typed_and_as_read_with_its_verdict(sheet):
    text = said(sheet, ANSWERS)
    assert "(b) N_CD | 15 C | −15 kN | −15 kN | correct | 0.5 / 0.5" in text
    assert "(b) N_AC | 9 | 9 kN | 7.071 kN | wrong | 0 / 0.5" in text
    assert "no <b>idea</b> | – | 0.5828 mm | held for review | – / 2.5" in text
    assert "the sign is not" in text
    assert "Score so far: 0.5 out of 10" in text and "Solution to Problem 1" in text


def test_withholding_gives_no_right_answer_away(sheet):
    data = pdf(feedback(sheet, mark_sheet(sheet.tasks, ANSWERS), withhold=True)).data
    text = text_of(data)
    assert "wrong" in text
    assert not any(key in text for key in ("7.07", "√", "0.58", " 0.3 mm", "the sign is not"))


def test_nothing_unmarked_reads_as_a_zero(sheet):
    held = dict.fromkeys(sheet.tasks[0].fields, "The file cannot be read.")
    for text in (said(sheet, {}, True), said(sheet, {}, True, held=held)):
        assert "0 out of" not in text
    assert text.count("The file cannot be read.") == 1


def test_lateness_and_overrides_are_explained(sheet):
    overrides = {
        "1:force:AC": Override(score=Fraction(1, 4), reason="Method is sound."),
        "1:across": Override(reading="0.583", reason="You told me in class."),
    }
    text = said(sheet, ANSWERS, overrides=overrides, late={"1:force:CD": 2})
    assert "2 days late, which cost 0.1 points" in text
    assert "Method is sound." in text and "You told me in class." in text
    total = Override(score=Fraction(9), reason="Oral exam")
    marked = replace(mark_sheet(sheet.tasks, ANSWERS), total=total)
    assert "Score: 9 out of 10\nYour instructor set this total. Reason: Oral exam." in words_of(
        feedback(sheet, marked).blocks
    )


def test_any_answer_stays_text_within_the_margins(sheet):
    answers = {"1:sag": "W" * 5000, "1:across": "{{ 7*7 }} \x07& (\\", "1:force:AC": "a\nb " * 900}
    data = pdf(feedback(sheet, mark_sheet(sheet.tasks, answers), withhold=True)).data
    assert faults(data) == []
    assert "{{ 7*7 }} & (\\" in text_of(data)


def test_the_markers_key_is_compact(sheet):
    printed = pdf(marker_key(replace(sheet, student_id=f"s{n}") for n in range(24)))
    text = text_of(printed.data)
    assert printed.pages == 2 and faults(printed.data) == []
    assert text.count("= 7.071 kN") == text.count("= 0.5828 mm") == 24 and "(s23)" in text


def test_a_preview_has_the_health_report_and_worked_variants():
    report = health(load_source({"use": "king-post-roof"}, DATA), draws=5, samples=2)
    data = pdf(preview("King post", report.samples, report)).data
    assert faults(data) == []
    assert "A simulated class of 5" in text_of(data) and "Solution to variant 2" in text_of(data)


# A bracket with 30 kN at its tip C: AC = −40 kN and BC = 50 kN, along a 3-4-5 slope.
BRACKET = """
units = { length = "m", force = "kN", displacement = "mm" }
joints = { A = [0, 0], B = [0, 3], C = [4, 0] }
supports = { A = "pin", B = "pin" }
defaults = { E = "200 GPa", A = "1000 mm^2" }
members = { AC = {}, BC = {} }
loads = { C = [0, -30] }
ask = [{ find = "forces" }, { find = "deflection", id = "sag", joint = "C", direction = "down" }]
"""


def page_of(problem, answers, withhold=False):
    sheet = sheet_of(problem)
    blocks = feedback(sheet, mark_sheet(sheet.tasks, answers), withhold).blocks
    return list(takewhile(lambda block: not isinstance(block, NewPage), blocks))


def figure_on(page):
    [figure] = [block for block in page if isinstance(block, Figure)]
    drawing = draw(figure.view, 400, 300)
    return figure, {label.text.replace(" ", "") for label in drawing.labels}


def test_the_slip_comes_first_with_its_joint_and_what_is_left_over():
    """With BC = 61.1, the joint has 0.6 × 61.1 − 30 = 6.66 kN too much upward."""
    page = page_of(solved(tables(BRACKET)), {"1:force:AC": "-48.9", "1:force:BC": "61.1"})
    text = words_of(page)
    assert text.index("N_BC: Not right") < text.index("N_AC: This follows")
    figure, labels = figure_on(page)
    assert {"NAC=−48.9", "NBC=61.1", "30", "ΣF=6.66"} <= labels
    assert "they leave 6.66 kN upward" in words_of([Paragraph(figure.caption)])
    [left_over] = [arrow for arrow in figure.view.arrows if arrow.left_over]
    assert not left_over.direction[0] and left_over.direction[1] > 0


@pytest.mark.parametrize(
    ("withhold", "reaction", "left_over"), [(False, "RDy=(15)", True), (True, "RDy", False)]
)
def test_a_withheld_figure_has_only_what_the_student_gave(withhold, reaction, left_over):
    answers = {"1:force:CD": "-12.3", "1:force:DA": "0"}
    _, labels = figure_on(page_of(course("steel-square"), answers, withhold))
    assert {"NCD=−12.3", reaction} <= labels
    assert ("ΣF=2.7" in labels, any("15" in label for label in labels)) == (left_over, left_over)


def test_one_mistake_is_told_once_and_not_as_a_carried_slip():
    answers = {"1:force:AC": "-40000", "1:force:BC": "50000", "1:sag": "3.15"}
    text = words_of(page_of(solved(tables(BRACKET)), answers))
    assert text.count("are right in N") == 1 and "your own earlier values" not in text


def test_a_problems_heading_is_not_squeezed_beside_a_wide_figure():
    [seat] = seats("howe-bridge", "SI", 1, "wide")
    sheet, right = sheet_of(seat.task.solved), seat.desk.right
    answers = {f"1:{id}": f"{key * 1.37 ** (id == [*right][-1]):.4g}" for id, key in right.items()}
    page = feedback(sheet, mark_sheet(sheet.tasks, answers), withhold=True)
    assert any(isinstance(block, Figure) for block in page.blocks)
    [(_, _, bottom, _, top)] = places_of(pdf(page).data, "Howe bridge: method of sections")
    assert 0 < top - bottom < 14  # It is on one line.
