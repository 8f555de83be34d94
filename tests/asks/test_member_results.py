"""Results in each member, against the separate NumPy solve, on trusses of every shape."""

import random
from dataclasses import replace

import pytest

from autograder.problems.to_tables import problem_to_tables
from tests.support.marking import having, keys_of, marks_of, with_asks
from tests.support.random_asks import scrambled_problem
from tests.support.student import Student
from tests.support.true_steps import verify
from tests.support.trusses import solved, textbook_tables


@pytest.mark.parametrize("seed", range(16))
def test_an_elongation_is_how_far_the_members_ends_move_apart(seed):
    tables = problem_to_tables(replace(scrambled_problem(seed).problem, asks=()))
    names = list(tables["members"])
    members = random.Random(seed).sample(names, min(len(names), 2 + seed % 5))
    problem = solved(tables | {"ask": [{"find": "elongation", "members": members}]})
    student = Student(tables)
    for name in members:
        apart = student.result({"find": "separation", "member": name})
        assert float(problem.fields[f"elongation:{name}"].value) == pytest.approx(apart, abs=1e-7)
    verify(problem)


def test_an_elongation_follows_from_the_students_own_force():
    task = with_asks("steel-square", {"find": "forces"}, {"find": "elongation"})
    # 18 kN over 4 m, with AE = 200 000 kN.
    marks = marks_of(task, keys_of(task) | {"force:CD": -18, "elongation:CD": "0.36 mm shorter"})
    assert (having("wrong", marks), having("carried", marks)) == ({"force:CD"}, {"elongation:CD"})


def test_heat_left_out_of_an_elongation_is_named():
    task = with_asks("heated-bridge", {"find": "elongation"})
    truss, forces = task.solved.truss, task.solved.solution.forces
    name = next(
        name for name, member in truss.members.items() if member.temperature and forces[name]
    )
    stretch = Student(problem_to_tables(task.solved.problem)).stretch(name, float(forces[name]))
    id = f"elongation:{name}"
    assert marks_of(task, {id: stretch * 1000})[id].mistake == "no-temperature"


def test_a_slack_member_has_a_result_of_zero_in_the_working():
    asks = [{"find": kind} for kind in ("elongation", "strain")]
    problem = solved(textbook_tables("guyed-frame") | {"ask": asks})
    assert [problem.fields[f"strain:{name}"].value for name in problem.solution.slack] == [0]
    verify(problem)
