"""A whole sheet: part credit, held cells, overrides and lateness."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from autograder.grading.mark import mark_sheet
from autograder.grading.marks import Override
from tests.support.marking import having, keys_of, marks_of, said, task_of, typed
from tests.support.trusses import COURSE

SQUARE = task_of("steel-square", points=8)
RIGHT = {f"1:{id}": typed(key) for id, key in keys_of(SQUARE).items()}


def test_totals_cover_every_problem_and_blank_fields():
    marked = mark_sheet([SQUARE, replace(SQUARE, number=2)], RIGHT | {"2:sag": "?", "9:x": "1"})
    assert (marked.score, marked.out_of, marked.to_review) == (8, 16, ("2:sag",))
    assert marked.marks["2:across"].verdict == "blank"
    assert replace(marked, total=Override(score=Fraction(11))).score == 11


@pytest.mark.parametrize(("text", "score"), [("0.303", 2), ("0.315", 0.5), ("0.3151", 0)])
def test_the_wider_band_earns_part_credit(text, score):
    task = task_of("steel-square", points=8, near="5%", near_credit="25%")
    assert marks_of(task, {"sag": text})["sag"].score == score


def test_a_held_cell_waits_for_the_instructor_even_if_right_or_empty():
    held = {"1:sag": "It was turned into a date.", "1:across": "The file is damaged."}
    marks = marks_of(SQUARE, {"sag": "0.3"}, held=held)
    assert having("review", marks) == {"sag", "across"}
    assert said(marks["sag"]) == held["1:sag"]


def test_an_overriding_reading_is_marked_and_carried_from():
    overrides = {"1:force:CD": Override("-18.37", reason="from the scan")}
    answers = {"force:CD": "see attached", "sag": 0.3674}
    marks = marks_of(SQUARE, answers, overrides=overrides, held={"1:force:CD": "Unclear."})
    assert (marks["force:CD"].verdict, marks["force:CD"].typed) == ("wrong", "see attached")
    assert marks["sag"].verdict == "carried"


def test_an_overriding_score_is_final_and_takes_nothing_from_later_answers():
    overrides = {
        "1:force:CD": Override(score=Fraction(99), reason="A misprint."),
        "1:across": Override(score=Fraction(1)),
    }
    task = task_of("steel-square", points=8, late_penalty="50%")
    answers = {"force:CD": -18, "sag": 0.36, "across": "?"}
    marks = marks_of(task, answers, overrides=overrides, late={"1:across": 1})
    assert (marks["force:CD"].verdict, marks["force:CD"].score) == ("correct", Fraction(2, 5))
    assert "A misprint." in said(marks["force:CD"])
    assert (marks["sag"].verdict, marks["across"].verdict) == ("carried", "wrong")
    assert marks["across"].score == 1


@pytest.mark.parametrize(
    ("penalty", "days", "score"),
    [("0%", 3, 8), ("25%", 3, 6), ("25% per day", 3, 2), ("25% a day", 9, 0), ("25%", 0, 8)],
)
def test_late_penalty(penalty, days, score):
    task = task_of("steel-square", points=8, late_penalty=penalty)
    marked = mark_sheet([task], RIGHT, late=dict.fromkeys(RIGHT, days))
    assert (marked.score, marked.penalty, marked.days_late) == (score, 8 - score, days)


def test_only_the_answers_that_came_late_are_penalised():
    task = task_of("steel-square", points=8, late_penalty="50%")
    assert mark_sheet([task], RIGHT, late={"1:sag": 1}).score == 7


@pytest.mark.parametrize("name", COURSE)
def test_no_sheet_of_oddities_stops_the_marking(name):
    task, rng = task_of(name), Random(name)
    odd = [
        "1e300",
        "-1e-300",
        "0",
        "1e24",
        "1",
        "1/0",
        "5 mm",
        "3 kN",
        "P^9",
        "sqrt(P-L)",
        "",
        "F/(k-1)",
    ]
    for _ in range(6):
        marks = marks_of(task, {id: rng.choice(odd) for id in task.solved.fields})
        assert all(0 <= mark.score <= mark.out_of and said(mark) for mark in marks.values())
