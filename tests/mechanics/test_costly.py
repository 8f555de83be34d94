"""Trusses that could take long: very large ones, and those with long answers in symbols."""

import tomllib

import pytest

from autograder.base.errors import InputError
from autograder.mechanics.solve import solve
from autograder.mechanics.solver import inverse, numeric
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.vectors import sample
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


@pytest.mark.parametrize(
    ("text", "slack"),
    [
        (girder(20, ["EA = 1e6", "EA = 3e5"], crossed=1), ()),
        (girder(20, ["EA = 1e6", "EA = 3e5"], crossed=20), ()),
        (girder(20, ["EA = 1e6"]) + '\n[rigid]\nplate = ["L4", "L16", "U10"]', ()),
        (girder(20, ["EA = 1e6"], crossed=2), ("L0U1",)),
    ],
    ids=["one", "many", "rigid", "slack"],
)
def test_the_inverse_gives_an_indeterminate_truss_the_same_answers(text, slack, monkeypatch):
    equilibrium = Equilibrium(read_problem(tomllib.loads(text)).truss, slack)
    slow = numeric.solve_numerically(equilibrium, "of this test")
    monkeypatch.setattr(numeric, "_MANY_EQUATIONS", 0)
    monkeypatch.setattr(numeric, "_by_singular_values", None)
    quick = numeric.solve_numerically(equilibrium, "of this test")
    assert quick.degree == slow.degree > 0
    for name, force in slow.forces.items():
        assert float(quick.forces[name]) == pytest.approx(float(force), rel=1e-8, abs=1e-8)
    for joint, move in slow.displacements.items():
        assert sample(quick.displacements[joint]) == pytest.approx(sample(move), abs=1e-10)


@pytest.mark.parametrize(("height", "crossed"), [("1e-7", 0), ("1e-13", 0), ("1e-4", 2)])
def test_a_long_truss_that_is_nearly_flat_is_still_refused(height, crossed):
    with pytest.raises(InputError, match="mechanism"):
        solved(girder(110, ["EA = 1e9"], height=height, crossed=crossed))


@pytest.mark.parametrize("crossed", [0, 1, 3])
def test_spare_diagonals_do_not_hide_an_unbraced_panel_in_a_long_truss(crossed):
    tables = tomllib.loads(girder(30, ["EA = 1e9"], crossed=crossed))
    del tables["members"]["L20U21"]
    assert inverse.safe_inverse(Equilibrium(read_problem(tables).truss)) is None


def test_a_wrong_inverse_proves_nothing(monkeypatch):
    equilibrium = Equilibrium(read_problem(tomllib.loads(girder(20, ["EA = 1"], crossed=1))).truss)
    found = inverse.safe_inverse(equilibrium)
    monkeypatch.setattr(inverse, "_by_slices", lambda *_: (found.transposed / 2, found.stresses))
    assert inverse.safe_inverse(equilibrium) is None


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
