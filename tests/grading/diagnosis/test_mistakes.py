"""Each mistake, with its wrong value worked out by hand or by the separate solve."""

import re

import pytest

from autograder.asks.registry import ASKS
from autograder.grading.diagnosis.mistakes import MISTAKES
from autograder.grading.diagnosis.predict import predicted_mistakes
from autograder.wording import STANDARD, phrase
from tests.support.marking import keys_of, marks_of, said, student_of, task_of, with_asks
from tests.support.trusses import course_tables

REACTIONS, FORCES = {"find": "reactions"}, {"find": "forces"}
SAG = {"find": "deflection", "id": "sag", "joint": "b", "direction": "down"}


def bridge(*asks, **changes):
    """The heated bridge. Its sag at b is 4.29375 mm by loads and −0.75 mm by heat."""
    return with_asks(course_tables("heated-bridge") | changes, *asks or [SAG])


def with_members(**changes):
    return course_tables("heated-bridge")["members"] | changes


HEATED = bridge()
LOADED = bridge(SAG | {"cause": "loads"})
# n is 0.5625 in ab, and the reaction to the unit load is 0.25 at e.
SHORT = bridge(members=with_members(ab={"misfit": "-3 mm"}))
SUNK = bridge(supports={"a": "pin", "e": {"holds": ["y"], "settlement": [0, "-7 mm"]}})
# The reactions are 33 left and 86 up at a, and 74 up at e.
STATICS = bridge(
    REACTIONS, FORCES, loads={"B": [33, -70], "b": [0, -20], "c": [0, -48], "d": [0, -22]}
)
SLANTED = with_asks(
    course_tables("steel-square") | {"loads": {"C": {"magnitude": 20, "angle": -25}}}, FORCES
)
SWAY = bridge({"find": "deflection", "id": "sway", "joint": "D", "direction": "right"})
TURN = with_asks("steel-square", {"find": "rotation", "id": "turn", "member": "CD"})
PROPPED = bridge(REACTIONS, supports={"a": "pin", "c": "roller", "e": "roller"}, redundants=["c:y"])
FEET = with_asks(
    course_tables("steel-square") | {"units": {"length": "ft", "force": "kip"}}, FORCES
)


def separately(task, id, change=None, **ask):
    student = student_of(task)
    return (student.edited(change) if change else student).result(student.asks[id] | ask)


def one_area(file):
    for member in file["members"].values():
        member["A"] = 0.0025


def unit_lengths(file):
    for name, member in file["members"].items():
        member["A"] *= {"aB": 5, "Bc": 5, "cD": 5, "De": 5, "BD": 6, "Bb": 4, "Dd": 4}.get(name, 3)


CASES = [
    ("sign", HEATED, "sag", -3.544),
    ("sign", task_of("heated-bridge"), "sag-heat", 0.75),
    ("sign", task_of("cantilever"), "force:AC", "√2 P"),
    ("unit-scale", HEATED, "sag", 3.544e6),
    ("unit-scale", FEET, "force:CD", -180),
    ("unit-kind", HEATED, "sag", "3.54 kN"),
    ("power-of-ten", HEATED, "sag", 354.4),
    ("degrees", TURN, "turn", -0.00835),
    ("half", HEATED, "sag", 1.772),
    ("half", task_of("cantilever"), "tip", "6.33 PL/AE"),
    ("rounding", HEATED, "sag", 3.5),
    ("no-temperature", HEATED, "sag", 4.294),
    ("temperature-sign", SHORT, "sag", 4.29375 + 0.75 - 1.6875),
    ("no-misfit", SHORT, "sag", 3.544),
    ("misfit-sign", SHORT, "sag", 3.54375 + 1.6875),
    ("no-settlement", SUNK, "sag", 3.544),
    ("settlement-sign", SUNK, "sag", 3.54375 - 1.75),
    ("no-loads", HEATED, "sag", -0.75),
    ("extra-cause", LOADED, "sag", 3.544),
    ("mixed-units", HEATED, "sag", 0.00429375 - 0.75),
    ("wrong-axis", SWAY, "sway", separately(SWAY, "sway", direction="down", joint="D")),
    ("wrong-axis", STATICS, "reaction:a:y", -33),
    ("wrong-joint", HEATED, "sag", separately(HEATED, "sag", joint="c")),
    ("wrong-joint", STATICS, "reaction:e:y", 86),
    ("signs-dropped", LOADED, "sag", 4.29375 + 2 * 37.5 * 0.3125 * 5 / 500),
    ("no-length", LOADED, "sag", separately(LOADED, "sag", unit_lengths)),
    ("no-length", task_of("cantilever"), "tip", "11P/AE"),
    ("one-area", LOADED, "sag", separately(LOADED, "sag", one_area)),
    ("wrong-energy", task_of("nonlinear-cantilever"), "U", "6.75 P^4/b^3"),
    ("no-redundant", PROPPED, "reaction:a:y", 90),
    ("sin-cos", STATICS, "force:De", -74 / 0.6),
    ("sin-cos", SLANTED, "force:AC", 20 * 0.42262 * 2**0.5),
    ("not-resolved", STATICS, "force:De", -74),
    ("member-left-out", LOADED, "sag", 4.29375 - 112.5 * 0.9375 * 5 / 500),
    ("load-left-out", STATICS, "reaction:e:y", 74 - 33 * 4 / 12),
    ("term-sign", STATICS, "reaction:e:y", 74 - 2 * 20 * 3 / 12),
]


@pytest.mark.parametrize(("mistake", "task", "id", "value"), CASES, ids=[c[0] for c in CASES])
def test_a_mistake_is_named_and_earns_nothing_by_default(mistake, task, id, value):
    mark = marks_of(task, keys_of(task) | {id: value})[id]
    assert (mark.verdict, mark.fits, mark.mistake, mark.score) == ("wrong", (mistake,), mistake, 0)
    assert not re.search(r"\d\.\d", said(mark)), "a message gives no values"


def test_every_mistake_is_tested_and_has_a_title():
    in_tests_of_asks = {id for kind in ASKS.values() for id in kind.own_mistakes}
    in_test_textbook_data = {"no-weight", "no-gravity", "no-spring", "wrong-counter"}
    assert {case[0] for case in CASES} | in_test_textbook_data | in_tests_of_asks == set(MISTAKES)
    assert all(STANDARD.text(phrase(f"marks.{id}-title")) for id in MISTAKES)


def test_where_several_fit_none_is_named_and_the_least_credit_is_given():
    # Without its misfit, or without its heat, the sag is 3.54375 mm: each adds −0.75 mm.
    tables = course_tables("heated-bridge")
    tables["members"]["ab"] = {"misfit": "-4/3000"}
    task = with_asks(tables, SAG, mistakes={"no-misfit": "50%", "no-temperature": "20%"})
    mark = marks_of(task, {"sag": 3.544})["sag"]
    assert (mark.mistake, mark.fits, mark.score) == (None, ("no-temperature", "no-misfit"), 2)
    assert "temperature left out or misfit left out" in said(mark)


def test_a_mistake_on_top_of_a_carried_slip_is_still_named():
    assert (
        marks_of(task_of("steel-square"), {"force:CD": -18, "sag": 360})["sag"].mistake
        == "unit-scale"
    )


def test_the_wrong_kind_of_unit_earns_its_credit_only_with_the_right_number():
    task = with_asks("heated-bridge", SAG, mistakes={"unit-kind": "50%"})
    assert [marks_of(task, {"sag": text})["sag"].score for text in ("3.54 kN", "9 kN")] == [5, 0]


def test_withheld_feedback_does_not_say_what_would_give_the_key_away():
    withheld = {said(marks_of(HEATED, {"sag": x})["sag"], True) for x in (-3.544, 3544, 1.772, 3.5)}
    assert len(withheld) == 1
    assert "temperature" in said(marks_of(HEATED, {"sag": 4.294})["sag"], withhold=True)


@pytest.mark.parametrize(("task", "id"), [(HEATED, "sag"), (STATICS, "force:De")])
def test_predicted_values_are_marked_as_their_mistakes(task, id):
    found = predicted_mistakes(task, task.solved.fields[id])
    assert {"sign", "unit-scale"} < {guess.mistake for guess in found}
    for guess in found:
        mark = marks_of(task, keys_of(task) | {id: guess.value}, figures=6)[id]
        assert (mark.verdict, mark.mistake) == ("wrong", guess.mistake)


def test_nothing_is_predicted_for_a_key_in_symbols():
    task = task_of("cantilever")
    assert predicted_mistakes(task, task.solved.fields["tip"]) == ()


@pytest.mark.parametrize(("text", "mistake"), [("13PL/AE", "rounding"), ("6.33PL/AE", "half")])
def test_a_coefficient_is_rounded_like_any_number(text, mistake):
    assert marks_of(task_of("cantilever"), {"tip": text})["tip"].mistake == mistake
