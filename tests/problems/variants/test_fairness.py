"""Each rule, on a small truss that just breaks it and on one that does not."""

import tomllib
from pathlib import Path

import pytest

from autograder.base.text import read_toml
from autograder.problems.answers import solve_problem
from autograder.problems.read import read_problem
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.rules import OWN_LIMITS, Rule
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, read_tolerance
from tests.support.own_files import BRACKET, PLAIN, SAG

DATA = Path(__file__).parents[2] / "data"
SAGGING = {"ask": SAG}


def broken(tables, tolerance=DEFAULT_TOLERANCE):
    return set(breaches(solve_problem(read_problem(tables)), tolerance, OWN_LIMITS))


def bracket(brace=None, **parts):
    tables = tomllib.loads(BRACKET.format(**PLAIN | parts))
    del tables["random"]
    tables["members"]["AC"] = brace or {}
    return tables


def frame(joints, members, supports, loads, ask):
    return {
        "units": {"length": "m", "force": "kN"},
        "joints": joints,
        "members": {name: {} for name in members.split()},
        "defaults": {"E": "200 GPa", "A": "2000 mm^2"},
        "supports": supports,
        "loads": loads,
        "ask": [ask],
    }


# Under 30 kN the bracket sags (50·5/3·5 + 40·4/3·4)/200 = 3.15 mm, and n in AC is 5/3.
@pytest.mark.parametrize(
    ("tables", "rules"),
    [
        (bracket(**SAGGING), set()),
        (bracket(height=1.1), set()),
        (bracket(height=1), {Rule.SLIVER}),
        (bracket(loads="C = [0, -150]"), set()),
        (bracket(loads="C = [0, -151]"), {Rule.STRESS}),
        (bracket({"misfit": "40 mm"}), set()),
        (bracket({"misfit": "50 mm"}), {Rule.MOVEMENT}),
        (bracket({"misfit": "0.06 mm"}, **SAGGING), set()),
        (bracket({"misfit": "0.05 mm"}, **SAGGING), {Rule.EFFECT}),
        (bracket({"temperature": 0.5}, **SAGGING), {Rule.EFFECT}),
        (bracket({"misfit": "-1.89 mm"}, **SAGGING), {Rule.ZERO}),
        (bracket({"misfit": "-1.8 mm"}, **SAGGING), {Rule.ROUNDING}),
        (bracket(loads="C = [39.99, -30]"), {Rule.ROUNDING}),
    ],
)
def test_the_bracket_either_side_of_each_limit(tables, rules):
    assert broken(tables) == rules


def test_a_wider_tolerance_needs_a_larger_effect():
    tables = bracket({"misfit": "0.2 mm"}, **SAGGING)
    assert (broken(tables), broken(tables, read_tolerance("5%"))) == (set(), {Rule.EFFECT})


@pytest.mark.parametrize(
    ("members", "rules"), [("AB AC AD BC BD CD", set()), ("AB AC AD BD CD", {Rule.CROSSING})]
)
def test_only_the_diagonals_of_a_closed_panel_may_cross(members, rules):
    joints = {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]}
    ask = {"find": "forces", "members": ["AC"]}
    assert broken(frame(joints, members, {"A": "pin", "D": "roller"}, {"C": [8, 0]}, ask)) == rules


def test_a_member_may_not_run_through_a_joint():
    joints = {"A": [0, 0], "B": [3, 0], "C": [6, 0], "D": [3, 4], "E": [3, -4]}
    supports = {"A": "pin", "C": "roller", "B": "pin", "E": "pin"}
    ask = {"find": "reactions"}
    assert Rule.CROSSING in broken(frame(joints, "AC AD CD BE", supports, {"D": [0, -8]}, ask))


def test_a_complex_truss_cannot_be_solved_by_joints():
    joints = {"A": [0, 0], "B": [12, 0], "C": [6, 10], "D": [4, 2], "E": [8, 3], "F": [5.5, 6]}
    supports, ask = {"A": "pin", "B": "roller"}, {"find": "forces", "method": "joints"}
    tables = frame(joints, "AB BC AC DE EF DF AD BE CF", supports, {"E": [0, -9]}, ask)
    assert Rule.METHOD in broken(tables)


def test_a_slight_effect_is_found_in_an_indeterminate_truss():
    joints = {"A": [0, 4], "B": [3, 4], "C": [6, 4], "D": [3, 0]}
    tables = frame(
        joints, "AD BD CD", dict.fromkeys("ABC", "pin"), {"D": [0, -99]}, {"find": "forces"}
    )
    for misfit, rules in (("0.1 mm", set()), ("0.01 mm", {Rule.EFFECT})):
        tables["members"]["BD"] = {"misfit": misfit}
        assert broken(tables) == rules


@pytest.mark.parametrize("path", sorted(DATA.glob("*.toml")), ids=lambda path: path.stem)
def test_the_course_examples_raise_no_alarm(path):
    assert broken(read_toml(path)) == set()
