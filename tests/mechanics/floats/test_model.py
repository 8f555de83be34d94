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


def _triangle(**changes):
    tables = {
        "units": {"length": "m", "force": "kN"},
        "symbols": ["L"],
        "joints": {"A": [0, 0], "B": [4, 0], "C": [1, 3]},
        "members": {"AB": {}, "AC": {}, "BC": {}},
        "supports": {"A": "pin", "B": {"holds": ["y"]}},
        "loads": {"C": ["L", -10]},
    }
    return model_of(solve(read_problem(tables | changes).truss), {"L": 1.0})


def test_trusses_that_differ_only_in_their_loads_share_their_equations():
    assert _triangle().statics is _triangle(loads={"B": ["L", 0]}).statics


@pytest.mark.parametrize(
    "changes",
    [
        {"joints": {"A": [0, 0], "B": [4, 0], "C": [2, 3]}},
        {"joints": {"A": [0, 0], "B": [4, 0], "C": ["L", 3]}},  # The same only where L = 1.
        {"members": {"AB": {}, "AC": {}, "BC": {"ends": ["C", "B"]}}},
        {"supports": {"B": "pin", "A": {"holds": ["y"]}}},
        {"supports": {"A": "pin", "B": {"normal": [1, 1]}}},
    ],
)
def test_trusses_of_another_shape_have_equations_of_their_own(changes):
    assert _triangle().statics is not _triangle(**changes).statics
