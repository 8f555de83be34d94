import pytest

from autograder.documents.typesetting import fonts
from autograder.documents.typesetting.maths import layout, layout_text
from autograder.quantities.formula import (
    Brackets,
    Digits,
    Minus,
    Name,
    Power,
    Product,
    Ratio,
    Root,
    Sum,
    WithUnit,
)

TWO, TEN = Digits("2"), Digits("10")


def runs(formula):
    return {run.text: run for run in layout(formula, 10).runs}


def test_widths_are_those_of_times():
    # STIX keeps the widths of Times, where every digit is half an em.
    assert layout_text("1234", 10).width == pytest.approx(20)


def test_a_box_is_as_tall_as_its_ink():
    assert layout_text("x", 10).ascent < 5 < layout_text("X", 10).ascent < 7
    assert layout_text("x", 10).descent < 0.2 < 2 < layout_text("y", 10).descent


def test_a_row_of_maths_is_one_searchable_run_with_a_true_minus():
    formula = WithUnit(Brackets(Sum((Minus(TWO), Minus(TEN), TWO))), "kN")
    assert list(runs(formula)) == ["(−2 − 10 + 2) kN"]


def test_a_fraction_is_centred_above_and_below_its_bar():
    box = layout(Ratio(TWO, TEN), 10)
    top, bottom = box.runs
    [(((start, height), (end, _)), _)] = box.strokes
    assert bottom.y + 7 < height < top.y
    assert top.x + 2.5 == pytest.approx(bottom.x + 5) == pytest.approx((start + end) / 2)


def test_a_radical_covers_its_radicand():
    formula = Root(Digits("13"))
    [(((start, height), (end, _)), _)] = layout(formula, 10).strokes
    inner = runs(formula)["13"]
    assert "√" in runs(formula)
    assert start <= inner.x and inner.x + 10 <= end and height > 7


def test_a_name_is_italic_with_small_scripts_over_one_another():
    found = runs(Power(Name("N", "AB"), TWO))
    assert (found["N"].font, found["AB"].font) == (fonts.ITALIC, fonts.REGULAR)
    assert found["AB"].y < 0 < found["2"].y
    assert found["AB"].size == found["2"].size < 10
    assert abs(found["2"].x - found["AB"].x) < 2


def test_capital_greek_is_upright():
    assert [run.font for run in layout(Name("ΔT"), 10).runs] == [fonts.REGULAR, fonts.ITALIC]


def test_brackets_grow_round_a_fraction():
    inner = Ratio(Ratio(TWO, TEN), TEN)
    bare, closed = layout(inner, 10), layout(Brackets(inner), 10)
    assert closed.ascent > bare.ascent and closed.descent > bare.descent
    assert (closed.runs[0].text, closed.runs[-1].text) == ("(", ")")


def test_a_fractional_exponent_lies_on_one_line():
    box = layout(Product((Name("b"), Power(Name("λ"), Ratio(Digits("1"), Digits("3"))))), 10)
    assert "".join(run.text for run in box.runs) == "bλ1/3"
    assert not box.strokes
