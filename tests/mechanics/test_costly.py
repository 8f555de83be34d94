"""Trusses that could take long: very large ones, and those with long answers in symbols."""

import tomllib

import pytest

from autograder.base.errors import InputError
from autograder.mechanics.solve import solve
from autograder.mechanics.solver import numeric
from autograder.problems.read import read_problem
from autograder.quantities import algebra, budget
from autograder.quantities.number import TooIntricateError
from benchmarks.trusses import girder, of_any_height, of_springs


def solved(text):
    return solve(read_problem(tomllib.loads(text)).truss)


def test_a_long_determinate_truss_needs_no_singular_values(monkeypatch):
    monkeypatch.setattr(numeric, "_by_singular_values", None)
    solution = solved(girder(110, ["EA = 1e9"]))
    # At midspan, 5 kN × 165 m over a depth of 3 m. Each diagonal takes the shear of 5 kN.
    assert float(solution.forces["L54L55"]) == pytest.approx(275, rel=1e-10)
    assert float(solution.forces["L0U1"]) == pytest.approx(-5 * 2**0.5, rel=1e-10)
    assert not solution.forces["L0U0"]
    members = solution.truss.lengths.items()
    work = sum(float(solution.forces[name]) ** 2 * float(length) / 1e9 for name, length in members)
    assert float(solution.displacements["L55"][1]) == pytest.approx(-work / 10, rel=1e-9)


@pytest.mark.parametrize("height", ["1e-7", "1e-13"])
def test_a_long_truss_that_is_nearly_flat_is_still_refused(height):
    with pytest.raises(InputError, match="mechanism"):
        solved(girder(110, ["EA = 1e9"], height=height))


@pytest.mark.parametrize("text", [of_springs(6, 6, 2), of_any_height(40, 0)], ids=["k", "h"])
def test_algebra_that_cannot_fit_is_refused_before_it_is_done(text, monkeypatch):
    costs = []
    monkeypatch.setattr(algebra, "afford", lambda cost: costs.append(cost) or budget.afford(cost))
    with pytest.raises(TooIntricateError):
        solved(text)
    assert sum(costs) < budget.ALGEBRA_ALLOWANCE / 8


def test_algebra_that_was_foreseen_to_fit_may_run_over():
    with budget.limited_algebra():
        budget.expect_operations(budget.ALGEBRA_ALLOWANCE)
        assert budget.afford(2 * budget.ALGEBRA_ALLOWANCE)
        assert not budget.afford(1)
