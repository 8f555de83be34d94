import re

import pytest

from autograder.documents.model import Document, Maths, Paragraph
from autograder.documents.pdf.content.blocks import column
from autograder.documents.pdf.slices import Keep
from autograder.documents.pdf.write import pdf
from autograder.quantities.formula import Brackets, Digits, Equation, Name, Product, Ratio, Sum
from autograder.wording import STANDARD
from tests.support.pages import faults, places_of, text_of

X, NOUGHT = Name("x"), Digits("0")
TERMS = [str(n) for n in range(1000, 1060)]
LONG = Sum(tuple(map(Digits, TERMS)))


def printed(*blocks):
    return pdf(Document("Title", blocks)).data


@pytest.mark.parametrize("side", [LONG, Product((X, Brackets(LONG))), Ratio(LONG, X)])
@pytest.mark.parametrize("kind", ["plain", "boxed", "inline"])
def test_a_long_equation_breaks_at_full_size_and_loses_nothing(side, kind):
    formula = Equation((X, side, NOUGHT))
    shown = Maths(formula, X, ("tension",), boxed=kind == "boxed")
    data = printed(Paragraph(("So ", formula, ".")) if kind == "inline" else shown)
    assert faults(data) == []
    assert re.findall(r"\d{4}", text_of(data)) == TERMS
    [(_, left, _, right, _)] = places_of(data, "1030")
    assert right - left > 18


def test_further_sides_go_under_the_first_equals_sign():
    side = Sum(LONG.terms[:9])
    first, second = places_of(printed(Maths(Equation((X, side, side)))), "=")
    assert first[1] == pytest.approx(second[1], abs=0.1) and second[2] < first[2]


def test_only_the_value_of_one_of_its_unknowns_is_said_to_follow_from_an_equation():
    balance = Maths(Equation((Sum((X, Digits("5"))), NOUGHT)), lead=Name("F"))
    assert "⇒" in text_of(printed(balance, Maths(Equation((X, Digits("7"))))))
    assert "⇒" not in text_of(printed(balance, Maths(Equation((Name("y"), Digits("7"))))))


def test_short_boxed_answers_go_abreast_in_columns():
    data = printed(*(Maths(Equation((X, Digits(text))), boxed=True) for text in TERMS[:12]))
    [first], [second], *rest = (places_of(data, text) for text in TERMS[:12])
    assert first[2] == pytest.approx(second[2], abs=0.5) and second[1] > first[3]
    below = next(place for [place] in rest if place[2] < first[2] - 5)
    assert below[1] == pytest.approx(first[1], abs=0.5)


def test_a_closing_zero_is_never_alone_on_its_line():
    for count in range(10, 16):
        data = printed(Maths(Equation((Sum(LONG.terms[:count]), NOUGHT))))
        [last], [equals] = places_of(data, TERMS[count - 1]), places_of(data, "=")
        assert equals[2] == pytest.approx(last[2], abs=4)


@pytest.mark.parametrize(("left", "keep"), [(Sum((X, Name("y"))), Keep.RATHER), (X, Keep.FREE)])
def test_a_balance_that_is_not_yet_solved_stays_with_the_sentence_after_it(left, keep):
    balance = Maths(Equation((left, NOUGHT)), lead=Name("F"))
    blocks = (balance, Paragraph(("Solving gives",)), Maths(Equation((X, NOUGHT))))
    assert next(column(blocks, STANDARD)).keep == keep
