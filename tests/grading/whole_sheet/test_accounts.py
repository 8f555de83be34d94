"""Whole-sheet accounts. Every sheet is worked by the separate solve, on an edited file."""

from dataclasses import replace

import pytest

from autograder.mechanics.floats.model import model_of
from tests.support.marking import (
    having,
    keys_of,
    marks_of,
    said,
    share,
    student_of,
    task_of,
    with_asks,
)
from tests.support.trusses import DATA, course_tables, solved

BRIDGE = task_of("heated-bridge")


def answers(task, change):
    return student_of(task).edited(change).answers(task.solved.fields)


def taller(height):
    def change(file):
        for joint in "BD":
            file["joints"][joint][1] = height

    return change


def heavier(load):
    return lambda file: file["loads"].update(c=[0, -load])


def every(key, old, new):
    def change(file):
        for member in file["members"].values():
            if member.get(key) == pytest.approx(old):
                member[key] = new

    return change


def wider(file):
    for place in file["joints"].values():
        place[0] *= 3.5 / 3


def told(marks):
    [sentence] = {said(mark) for mark in marks.values() if mark.mistake == "misread"}
    return sentence.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (taller(4.5), "a height of 4.5 m. Your sheet has 4 m."),
        (taller(2), "a height of 2 m."),
        (heavier(80), "a vertical load of 80 kN at c. Your sheet has 60 kN. If you did"),
        (wider, "Your sheet has"),
        (every("E", 200e6, 210e6), "a modulus of 210 GPa. Your sheet has 200 GPa."),
        (lambda file: file["joints"]["B"].__setitem__(1, 5), "a height of 5 m at B."),
    ],
)
def test_a_misread_value_is_fitted_and_said(change, sentence):
    marks = marks_of(BRIDGE, answers(BRIDGE, change), 3)
    assert sentence in told(marks)
    assert not having("wrong", marks)
    assert 0.75 <= share(marks) < 1


@pytest.mark.parametrize("height", [4.637, 13])
def test_an_implausible_value_is_not_believed_but_the_work_is_not_given_zero(height):
    marks = marks_of(BRIDGE, answers(BRIDGE, taller(height)), 5)
    assert not any(mark.mistake == "misread" for mark in marks.values())
    assert having("review", marks) or share(marks) >= 0.3


def test_one_answer_alone_is_no_evidence():
    task = with_asks("steel-square", {"find": "forces"}, course_tables("steel-square")["ask"][-1])
    marks = marks_of(task, answers(task, every("E", 200e6, 180e6)))
    assert [marks[id].verdict for id in marks if marks[id].verdict != "correct"] == ["wrong"]


def test_a_misreading_may_come_with_one_slip():
    sheet = answers(BRIDGE, taller(4.5))
    marks = marks_of(BRIDGE, sheet | {"sway": sheet["sway"] * 1.31})
    assert (having("wrong", marks), "height of 4.5" in told(marks)) == ({"sway"}, True)


def test_compression_as_positive_may_come_with_a_slip_that_is_carried():
    task = with_asks("heated-bridge", {"find": "forces"})
    sheet = {id: -key for id, key in (keys_of(task) | {"force:ab": 51, "force:bc": 51}).items()}
    marks = marks_of(task, sheet)
    assert len(having("wrong", marks)) == 1
    assert marks["force:BD"].mistake == "convention"
    assert said(marks["force:BD"], withhold=True).startswith("Not right")


def test_sizes_with_no_signs_follow_no_convention():
    task = with_asks("heated-bridge", {"find": "forces"})
    marks = marks_of(task, {id: abs(key) for id, key in keys_of(task).items()})
    assert "convention" not in {mark.mistake for mark in marks.values()}


def test_two_boxes_exchanged():
    keys = keys_of(BRIDGE)
    marks = marks_of(BRIDGE, keys | {"force:aB": keys["force:ab"], "force:ab": keys["force:aB"]})
    assert having("carried", marks) == {"force:aB", "force:ab"}
    assert (marks["force:aB"].mistake, share({0: marks["force:aB"]})) == ("swapped", 0.75)


def test_a_misread_coefficient_of_a_symbol_is_fitted():
    tables = course_tables("cantilever")
    task = task_of(solved(tables | {"loads": {"A": [0, "-2*P"], "C": [0, "-3*P"]}}))
    other = task_of(solved(tables | {"loads": {"A": [0, "-2*P"], "C": [0, "-5*P"]}}))
    assert "load of 5P at C. Your sheet has 3P." in told(marks_of(task, keys_of(other)))


def test_stresses_and_safety_are_explained_like_any_answer():
    tables = course_tables("heated-bridge")
    tables["defaults"] = tables.get("defaults", {}) | {"allow_tension": "150 MPa"}
    task = with_asks(tables, {"find": "stress"}, {"find": "safety", "id": "safety"})
    other = with_asks(tables | {"loads": tables["loads"] | {"c": [0, -80]}}, *_asks_of(task))
    marks = marks_of(task, keys_of(other), 3)
    assert "load of 80 kN at c" in told(marks)
    assert not having("wrong", marks)


def _asks_of(task):
    return [
        {"find": ask.find} | ({"id": ask.id} if ask.id else {}) for ask in task.solved.problem.asks
    ]


def test_advice_is_only_about_what_the_problem_has():
    keys = keys_of(BRIDGE)
    marks = marks_of(BRIDGE, keys | {id: keys[id] * 1000 for id in ("force:aB", "sway")})
    assert ["E, A and L" in said(marks[id]) for id in ("force:aB", "sway")] == [False, True]


def test_the_first_look_is_the_slope_of_the_true_change():
    model = model_of(BRIDGE.solved.solution, {})
    x, y = model.truss.joints["B"]
    moved = replace(model.truss, joints={**model.truss.joints, "B": (x, y * 1.0001)})
    change, exact = model.first_order_change(model.real, moved, None), model.with_truss(moved).real
    for force in model.lengths:
        assert change[force] == pytest.approx(exact[force] - model.real[force], abs=1e-5)


def test_answers_that_fit_an_account_for_only_some_values_of_a_symbol_are_marked():
    task = task_of(solved((DATA / "strength" / "dead-and-live.toml").read_text(encoding="utf-8")))
    sheet = {
        "force:AB": "0.9741*(8 + 2*P/3)",
        "force:BC": "1.0288*(8 + 2*P/3)",
        "force:AD": "0.9988*(-10 - 5*P/6)",
        "force:DC": "1.0248*(-10 - 5*P/6)",
        "force:BD": "1.0257*P",
        "buckling:AD": 26.94,
        "buckling:DC": 17.09,
        "capacity": 1.453,
    }
    assert marks_of(task, sheet)["force:AD"].verdict == "correct"
