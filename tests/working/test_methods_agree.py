"""Each method's own arithmetic, against the other methods and an independent stiffness solve."""

import random

import numpy as np
import pytest

from autograder.problems.to_tables import problem_to_tables
from autograder.problems.worked import worked
from autograder.quantities.formula import Name, evaluate
from autograder.working.steps import BoxedResult
from tests.support.random_asks import METHODS
from tests.support.random_trusses import random_truss
from tests.support.stiffness import stiffness_solve
from tests.support.true_steps import all_steps, titles, verify
from tests.support.trusses import solved

KINDS = [(2, 0), (3, 0), (2, 1), (2, 3), (3, 2)]


def boxed(sections):
    """The boxed answers in order, as (name, value)."""
    equations = (answer.equation for answer in all_steps(sections, BoxedResult))
    return [(e.sides[0], evaluate(e.sides[-1], {})) for e in equations]


@pytest.mark.parametrize(("dimensions", "redundants"), KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_four_methods_give_the_deflection_of_the_stiffness_method(seed, dimensions, redundants):
    rng, data = (
        random.Random(seed),
        random_truss(seed, dimensions, redundants, joints=4 + (redundants > 1)),
    )
    joint, cause = rng.choice("CD"), ["all", "loads", "temperature"][seed]
    ask = {"find": "deflection", "joint": joint, "direction": "right", "cause": cause}
    problem = solved(data | {"ask": [ask | {"method": method} for method in METHODS]})
    sections = worked(problem)
    verify(problem, sections)
    moved = stiffness_solve(problem_to_tables(problem.problem), cause=cause).displacements[joint]
    assert [value for _, value in boxed(sections)] == pytest.approx([1000 * moved[0]] * 4, abs=1e-7)
    named = " ".join(titles(sections))
    assert all(word in named for word in ("unit-load", "Castigliano", "Engesser"))
    assert "potential energy" in named or (dimensions, redundants) == (3, 2)


@pytest.mark.parametrize(("dimensions", "redundants"), KINDS)
@pytest.mark.parametrize("method", ["joints", "sections"])
@pytest.mark.parametrize("seed", range(3))
def test_forces_are_those_of_the_stiffness_method(seed, method, dimensions, redundants):
    data = random_truss(seed, dimensions, redundants)
    members = random.Random(seed).sample(list(data["members"]), 3)
    problem = solved(data | {"ask": [{"find": "forces", "members": members, "method": method}]})
    sections = worked(problem)
    verify(problem, sections)
    forces = stiffness_solve(problem_to_tables(problem.problem)).forces
    assert dict(boxed(sections)) == pytest.approx(
        {Name("N", m): forces[m] for m in members}, abs=1e-7
    )


@pytest.mark.parametrize(("dimensions", "redundants"), KINDS)
def test_potential_energy_is_strain_energy_less_the_work_of_the_loads(dimensions, redundants):
    data = random_truss(1, dimensions, redundants)
    asks = [{"find": "energy", "kind": kind} for kind in ("strain", "potential")]
    problem = solved(data | {"ask": asks})
    found = dict(boxed(worked(problem)))
    moves = stiffness_solve(problem_to_tables(problem.problem)).displacements
    work = 1000 * sum(np.dot(load, moves[joint]) for joint, load in data["loads"].items())
    assert found[Name("U")] - found[Name("Π")] == pytest.approx(work)
