"""The asks about strength, on random trusses, against the separate NumPy solve.

A value that is solved for is put back in, and must then do just what was asked.
"""

import copy
import math
import random

import pytest

from autograder.mechanics.floats.model import model_of
from autograder.problems.to_tables import problem_to_tables
from tests.support.random_trusses import random_truss
from tests.support.student import Student
from tests.support.true_steps import verify
from tests.support.trusses import solved

# In kN and m. The allowable stresses are high enough for the heat and misfit alone to be safe.
MODULUS, TENSION, COMPRESSION, SECOND_MOMENT = 200e6, 900e3, 700e3, 6e-5
SHAPES = [(0, 2, 0), (1, 2, 0), (2, 2, 1), (3, 3, 0), (4, 2, 2)]
BOTH = ["allowable", "buckling"]


@pytest.fixture(params=SHAPES, ids=str)
def truss(request):
    seed, dimensions, redundants = request.param
    tables = random_truss(seed, dimensions, redundants, joints=5)
    limits = {"allow_tension": "900 MPa", "allow_compression": "700 MPa", "I": "6000 cm^4"}
    tables["defaults"] |= limits | {"effective_length": random.Random(seed).choice([1, 0.7])}
    return tables


def keys(tables, *asks):
    """Every printed equation is evaluated, and the floats for marking must give the keys too."""
    problem = solved(tables | {"ask": list(asks)})
    verify(problem)
    model = model_of(problem.solution, dict.fromkeys(problem.truss.symbols, 1.7))
    for field in problem.fields.values():
        assert field.in_floats(model) == pytest.approx(float(field.value), rel=1e-6, abs=1e-9)
    return {id: float(field.value) for id, field in problem.fields.items()}


def student_of(tables):
    spelled = problem_to_tables(solved(tables).problem)
    for member in spelled["members"].values():
        del member["allow_tension"], member["allow_compression"]
    return Student(spelled)


def euler(student, name, second_moment=SECOND_MOMENT):
    length = student.members[name].get("effective_length", 1) * student.length(name)
    return math.pi**2 * MODULUS * second_moment / length**2


def most_used(student, area=None, second_moment=SECOND_MOMENT):
    """The largest share that any member uses of any of its limits."""
    forces, shares = student.statics(), []
    for name, member in student.members.items():
        force = forces[f"force:{name}"]
        stress = force / (area or member["A"])
        shares += [stress / TENSION, -stress / COMPRESSION]
        shares.append(-force / euler(student, name, second_moment))
    return max(shares)


def with_load(tables, load):
    """On the last joint, beside the truss's other loads, heat, misfit and settlement."""
    *_, joint = tables["joints"]
    parts = [load, f"-2*({load})", 0][: len(tables["joints"][joint])]
    return tables | {"loads": tables["loads"] | {joint: parts}, "symbols": ["P"] * (load == "P")}


def with_member_value(tables, key, value):
    changed = copy.deepcopy(tables)
    next(iter(changed["members"].values()))[key] = value
    return changed | {"symbols": ["P"] * ("P" in str(value))}


def test_stress_strain_and_buckling(truss):
    found = keys(truss, {"find": "stress"}, {"find": "strain"}, {"find": "buckling"})
    student = student_of(truss)
    forces = student.statics()
    for name, member in student.members.items():
        stress = forces[f"force:{name}"] / member["A"]
        apart = student.result({"find": "separation", "member": name}) / 1000
        strain = (apart - member.get("misfit", 0)) / student.length(name)
        assert found[f"stress:{name}"] == pytest.approx(stress / 1000, abs=1e-6)
        assert found[f"strain:{name}"] == pytest.approx(strain, abs=1e-11)
        assert found[f"buckling:{name}"] == pytest.approx(euler(student, name))


def test_safety(truss):
    found = keys(truss, {"find": "safety", "against": BOTH})
    assert found["safety"] == pytest.approx(1 / most_used(student_of(truss)))


def test_capacity(truss):
    ask = {"find": "capacity", "symbol": "P", "against": BOTH, "factor": 1.5}
    most = keys(with_load(truss, "P"), ask)["capacity"]
    assert 1.5 * most_used(student_of(with_load(truss, most))) == pytest.approx(1)
    assert 1.5 * most_used(student_of(with_load(truss, 1.01 * most))) > 1


@pytest.mark.parametrize("truss", [shape for shape in SHAPES if not shape[2]], indirect=True)
def test_size(truss):
    rod = {"find": "size", "id": "d", "of": "diameter", "against": BOTH, "factor": 2}
    found, student = keys(truss, rod, {"find": "size", "id": "A"}), student_of(truss)
    d = found["d"] / 1000
    assert 2 * most_used(student, math.pi * d**2 / 4, math.pi * d**4 / 64) == pytest.approx(1)
    assert most_used(student, found["A"] / 1e6, math.inf) == pytest.approx(1)


@pytest.mark.parametrize("unknown", ["load", "temperature", "misfit"])
def test_unknown(truss, unknown):
    def with_value(value):
        if unknown == "load":
            return with_load(truss, value)
        return with_member_value(truss, unknown, value)

    moves = {"find": "separation", "joints": ["B", "A"]}
    so_that = moves | {"equals": "2.5 mm"}
    found = keys(with_value("P"), {"find": "unknown", "symbol": "P", "so_that": so_that})
    assert student_of(with_value(found["unknown"])).result(moves) == pytest.approx(2.5)
