"""The float model, solved again with one value changed, against the separate stiffness solve."""

from dataclasses import replace

import pytest

from autograder.mechanics.floats.model import model_of
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.solve import solve
from autograder.problems.read import read_problem
from autograder.problems.to_tables import problem_to_tables
from autograder.quantities.number import number
from tests.support.random_trusses import random_truss
from tests.support.stiffness import stiffness_solve
from tests.support.trusses import course_tables

RANDOM = [random_truss(seed, d, r) for d in (2, 3) for r in (0, 1, 2) for seed in range(3)]


def moved_joint(truss):
    joint, (x, *rest) = list(truss.joints.items())[-1]
    return replace(truss, joints={**truss.joints, joint: (x + number(0.3), *rest)})


def heavier_load(truss):
    joint, load = next(iter(truss.loads.items()))
    return replace(truss, loads={**truss.loads, joint: tuple(part * 3 for part in load)})


@pytest.mark.parametrize("change", [moved_joint, heavier_load])
@pytest.mark.parametrize("tables", [*RANDOM, course_tables("rigid-bar")])
def test_a_changed_truss_agrees_with_the_stiffness_method(tables, change):
    problem = read_problem(tables)
    point = dict.fromkeys(problem.truss.symbols, 1.7)
    truss = change(problem.truss)
    model = model_of(solve(problem.truss), point).with_truss(truss)
    expected = stiffness_solve(problem_to_tables(replace(problem, truss=truss)), point)
    for name, force in expected.forces.items():
        assert model.real[Force("member", name)] == pytest.approx(force, rel=1e-7, abs=1e-7)
    for joint, reaction in expected.reactions.items():
        found = [model.real[Force("reaction", joint, axis)] for axis in truss.axes]
        assert found == pytest.approx(reaction, rel=1e-7, abs=1e-7)
    for joint, move in model.movements("all").items():
        found = [part / model.to_displacement for part in move]
        assert found == pytest.approx(expected.displacements[joint], rel=1e-7, abs=1e-10)
