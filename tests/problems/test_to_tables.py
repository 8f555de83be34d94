import json

import pytest

from autograder.problems.read import read_problem
from autograder.problems.to_tables import problem_to_tables, solved_to_json
from tests.support.random_trusses import random_truss
from tests.support.trusses import COURSE, course, course_tables

AWKWARD = course_tables("steel-square") | {
    "statement": "Words.",
    "loads": {"C": {"magnitude": 10, "angle": 20}, "B": ["1/3", "sqrt(2)"]},
    "ask": [
        {"find": "deflection", "joint": "C", "direction": [1, 1], "weight": 0.5, "near": "5%"},
        {"find": "camber", "joint": "C", "members": ["CD"], "rise": "2 mm"},
        {"find": "forces", "members": ["AC"], "tolerance": ["2%", "0.1 kN"]},
    ],
}


@pytest.mark.parametrize(
    "data", [*map(course_tables, COURSE), AWKWARD, random_truss(1, 2, 1), random_truss(1, 3, 1)]
)
def test_a_spelled_problem_reads_back_unchanged(data):
    problem = read_problem(data)
    assert (
        read_problem(json.loads(json.dumps(problem_to_tables(problem, as_given=True)))) == problem
    )


def test_loads_are_spelled_as_components():
    assert problem_to_tables(read_problem(AWKWARD))["loads"]["C"] == pytest.approx(
        [9.3969262, 3.4202014]
    )


def test_results_in_json():
    numeric, symbolic = solved_to_json(course("steel-square")), solved_to_json(course("cantilever"))
    assert numeric["forces"]["CD"] == {"value": -15.0, "exact": "-15"}
    assert numeric["displacements"]["C"][1] == {"value": -0.3, "exact": "-3/10"}
    assert numeric["answers"]["sag"] == {"value": 0.3, "exact": "3/10", "unit": "mm", "text": "0.3"}
    assert symbolic["forces"]["BD"] == {"value": None, "exact": "2*P"}
