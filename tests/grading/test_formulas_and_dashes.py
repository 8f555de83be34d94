"""What a box may be left with: a dash for no force, and a formula with no unit."""

import pytest

from autograder.documents.compose.handout import answer_blocks
from autograder.documents.model import AnswerBoxes
from autograder.wording import STANDARD
from tests.support.marking import marks_of, task_of
from tests.support.trusses import solved, tables

# By the joint at C: AC = −4P/3 and BC = 5P/3, so the sag is (16/9·4 + 25/9·5)PL/AE = 21PL/AE.
BRACKET = """
units = { length = "m", force = "kN", displacement = "mm" }
symbols = ["P", "L", "A", "E"]
joints = { A = [0, 0], B = [0, "3*L"], C = ["4*L", 0] }
supports = { A = "pin", B = "pin" }
defaults = { E = "E", A = "A" }
members = { AC = {}, BC = {} }
loads = { C = [0, "-P"] }
ask = [
    { find = "reactions" },
    { find = "deflection", id = "sag", joint = "C", direction = "down" },
    { find = "energy", id = "U" },
]
"""


@pytest.fixture(scope="module")
def bracket():
    return task_of(solved(tables(BRACKET)))


def units_beside(task):
    groups = (b for b in answer_blocks(task, STANDARD) if isinstance(b, AnswerBoxes))
    return {box.name[2:]: box.unit for group in groups for box in group.boxes}


def test_a_formula_has_no_unit_factor_and_no_unit(bracket):
    fields = bracket.solved.fields
    ones = dict.fromkeys("PLAE", 1.0)
    assert (fields["sag"].value.at(ones), fields["U"].value.at(ones)) == (21, 10.5)
    assert not fields["reaction:A:y"].value, "a zero must not stand out by having a unit"
    assert set(units_beside(bracket).values()) == {""}


def test_a_number_beside_a_formula_keeps_its_unit():
    units = units_beside(task_of("braced-square"))
    assert (units["force:AC"], units["sag"]) == ("kN", "")


@pytest.mark.parametrize(
    ("sag", "verdict"),
    [
        ("21PL/AE", "correct"),
        ("21000PL/AE", "correct"),
        ("21000PL/AE mm", "correct"),
        ("21PL/AE mm", "correct"),
        ("21PL/AE m", "correct"),
        ("21000PL/AE down", "correct"),
        ("21000PL/AE m", "wrong"),
        ("21000PL/AE up", "wrong"),
        ("-21000PL/AE", "wrong"),
        ("2100PL/AE", "wrong"),
        ("0.021PL/AE", "wrong"),
    ],
)
def test_what_older_handouts_asked_for_still_passes(bracket, sag, verdict):
    marks = marks_of(bracket, {"sag": sag, "U": "10500P^2L/AE"})
    assert (marks["sag"].verdict, marks["U"].verdict) == (verdict, "correct")


@pytest.mark.parametrize("nothing", ["none", "None.", "-", " – ", "—", "−", "--"])
def test_a_dash_is_zero_for_a_member_and_a_doubt_elsewhere(nothing):
    boxes = ("force:AB", "force:CD", "reaction:A:x", "sag")
    marks = marks_of(task_of("steel-square"), dict.fromkeys(boxes, nothing))
    assert [marks[id].verdict for id in boxes] == ["correct", "wrong", "review", "review"]
