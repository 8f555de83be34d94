"""A reaction's size and direction."""

import math

import numpy as np
import pytest

from autograder.base.errors import InputError
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.rules import OWN_LIMITS, Rule
from autograder.quantities.tolerance import DEFAULT_TOLERANCE
from tests.support.frames import PRATT, TRIPOD, asking
from tests.support.marking import keys_of, marks_of, task_of
from tests.support.random_trusses import random_truss, textbook_truss
from tests.support.stiffness import stiffness_solve
from tests.support.true_steps import verify
from tests.support.trusses import solved

AT_A = {"find": "resultant", "joint": "A"}
SIZE, ANGLE = "resultant:A", "resultant:A:angle"


def pratt(load, *others, **more):
    """A load [H, V] at mid-span gives the reaction (−H, −V/2) at A."""
    return solved(asking(PRATT, *others, AT_A, loads={"C": load}, **more))


@pytest.mark.parametrize("seed", range(16))
def test_it_is_that_of_the_separate_solve(seed):
    tables = random_truss(seed, 2 + (seed % 3 == 0), redundants=seed % 2)
    if seed % 4 == 2:
        tables = textbook_truss(seed, 1, springs=True, cables=seed in (2, 6))
    plain = solved(tables)
    true = stiffness_solve(problem_to_tables(plain.problem)).reactions
    joints = [joint for joint, reaction in plain.solution.reactions.items() if any(reaction)]
    problem = solved(asking(tables, *({"find": "resultant", "joint": j} for j in joints)))
    for joint in joints:
        size = float(problem.fields[f"resultant:{joint}"].value)
        assert size == pytest.approx(np.linalg.norm(true[joint]), rel=1e-5)
        if len(true[joint]) == 2:
            angle = math.radians(problem.fields[f"resultant:{joint}:angle"].value)
            way = [math.cos(angle), math.sin(angle)]
            assert way == pytest.approx(true[joint] / size, abs=1e-5)
    assert verify(problem)


def test_it_is_exact_and_keeps_symbols():
    problem = pratt(["P", "-2*P"], symbols=["P"])
    assert [str(f.value) for f in problem.fields.values()] == ["sqrt(2)*P", "135"]
    assert verify(problem)
    marks = marks_of(task_of(problem), {SIZE: "1.414P", ANGLE: "135°"})
    assert {mark.verdict for mark in marks.values()} == {"correct"}
    assert list(solved(asking(TRIPOD, AT_A)).fields) == [SIZE]


@pytest.mark.parametrize(
    ("load", "right", "wrong"),
    [
        ([-30, 80], "306.9|-53.1°|53.13 clockwise|666.9 deg|5.356 rad", "53.1|126.9|-306.9"),
        ([-30, 0], "0|360|359.6|0.4|-0.4", "0.6|359|180"),
        ([-300, -1], "0.1|0|359.7|0.5", "0.7|359.5"),
        ([-300, 1], "0|-0.1|359.9|0.2", "180|10"),
    ],
)
def test_angles_are_equal_after_whole_turns(load, right, wrong):
    task = task_of(pratt(load))
    for verdict, texts in (("correct", right), ("wrong", wrong)):
        for typed in texts.split("|"):
            assert marks_of(task, {ANGLE: typed})[ANGLE].verdict == verdict, typed


def test_a_tolerance_in_degrees_is_kept():
    task = task_of(pratt([-30, 0]), tolerance="0.1 deg")
    assert marks_of(task, {ANGLE: "0.3"})[ANGLE].verdict == "wrong"


@pytest.mark.parametrize(
    ("id", "typed", "mistake"),
    [
        (SIZE, "50000 N", None),
        (SIZE, 70, "components-added"),
        (SIZE, 40, "wrong-joint"),
        (ANGLE, 53.13, "wrong-quadrant"),
        (ANGLE, 143.1, "from-vertical"),
        (ANGLE, 2.214, "radians"),
    ],
)
def test_its_classic_mistakes_are_named(id, typed, mistake):
    mark = marks_of(task_of(pratt([30, -80])), {id: typed})[id]
    assert (mark.mistake, mark.verdict) == (mistake, "wrong" if mistake else "correct")


def test_it_follows_the_students_own_components():
    task = task_of(pratt([30, -80], "reactions"))
    own = {"reaction:A:x": -41, SIZE: math.hypot(41, 40), ANGLE: math.degrees(math.atan2(40, -41))}
    marks = marks_of(task, keys_of(task) | own)
    assert [marks[id].verdict for id in own] == ["wrong", "carried", "carried"]


def test_a_small_difference_of_large_forces_is_unfair_but_an_angle_of_zero_is_not():
    slight = solved(asking(PRATT, AT_A, loads={"B": [0, -100], "D": [0, 299]}))
    assert breaches(slight, DEFAULT_TOLERANCE, OWN_LIMITS) == (Rule.ROUNDING,)
    assert breaches(pratt([-30, 0]), DEFAULT_TOLERANCE, OWN_LIMITS) == ()


def test_what_has_no_one_direction_is_refused():
    with pytest.raises(InputError, match="depends on the values of P and Q"):
        pratt(["P", "-Q"], symbols=["P", "Q"])
    with pytest.raises(InputError, match="is zero, so it has no direction"):
        pratt([0, 0])
    with pytest.raises(InputError, match="Name A or E"):
        solved(asking(PRATT, AT_A | {"joint": "B"}))
