"""Laws that hold for any truss, on seeded random plane, space and indeterminate ones."""

from dataclasses import replace

import numpy as np
import pytest

from autograder.mechanics import energy, probes, vectors
from autograder.mechanics.solve import solve
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.numeric import solve_numerically
from autograder.mechanics.solver.release import release
from autograder.mechanics.truss import CAUSES
from autograder.problems.read import read_problem
from autograder.problems.to_tables import problem_to_tables
from autograder.quantities.number import total
from tests.support.random_trusses import random_truss
from tests.support.stiffness import stiffness_solve

DETERMINATE = [(seed, dimensions, 0) for dimensions in (2, 3) for seed in range(12)]
INDETERMINATE = [(seed, d, r) for d in (2, 3) for r in (1, 2, 3) for seed in range(4)]
ANY = DETERMINATE + INDETERMINATE


def problem(case):
    return read_problem(random_truss(*case))


def close(found, expected):
    found, expected = (np.array([*v.values()], dtype=float) for v in (found, expected))
    return np.abs(found - expected).max() <= 1e-8 * np.abs(expected).max()


@pytest.mark.parametrize("case", ANY)
def test_every_joint_balances(case):
    truss = problem(case).truss
    solution = solve(truss)
    assert case[2] or not solution.numeric
    nothing = vectors.zero(truss.dimensions)
    for joint in truss.joints:
        pulls = [
            vectors.scaled(truss.pull(m, joint), solution.forces[m])
            for m in truss.members_at[joint]
        ]
        pulls += [truss.loads.get(joint, nothing), solution.reactions.get(joint, nothing)]
        for left in map(total, zip(*pulls, strict=True)):
            assert abs(float(left)) < 1e-8 if solution.numeric else left.fraction == 0


@pytest.mark.parametrize("case", ANY)
def test_both_solvers_agree_with_the_stiffness_method(case):
    given = problem(case)
    expected = stiffness_solve(problem_to_tables(given))
    for solution in (solve(given.truss), solve_numerically(Equilibrium(given.truss), "test")):
        assert close(solution.forces, expected.forces)
        assert close(solution.reactions, expected.reactions)
        assert close(solution.displacements, expected.displacements)


@pytest.mark.parametrize("case", ANY)
def test_the_unit_load_sum_agrees_with_the_stiffness_method(case):
    given = problem(case)
    truss, solution = given.truss, solve(given.truss)
    joint, direction = list(truss.joints)[-1], vectors.along(0, truss.dimensions)
    unit = release(truss).carry({joint: direction})
    inside = total(unit.forces[m] * solution.extensions[m] for m in truss.members)
    supports = total(
        vectors.dot(unit.reactions[r.joint], r.direction) * r.settlement for r in truss.restraints
    )
    expected = stiffness_solve(problem_to_tables(given)).displacements[joint][0]
    assert float(inside - supports) == pytest.approx(expected, rel=1e-7, abs=1e-12)


@pytest.mark.parametrize("case", ANY)
def test_maxwells_reciprocity(case):
    truss = problem(case).truss.under("loads")
    *_, first, second = truss.joints
    a = probes.push(first, vectors.along(1, truss.dimensions))
    b = probes.push(second, vectors.along(0, truss.dimensions))
    there, back = (solve(replace(truss, loads=probe.loads)) for probe in (a, b))
    if there.numeric or back.numeric:
        assert float(b.measure(there)) == pytest.approx(float(a.measure(back)), rel=1e-8, abs=1e-16)
    else:
        assert b.measure(there) == a.measure(back)


@pytest.mark.parametrize("case", DETERMINATE)
def test_causes_add_up_and_only_loads_strain_a_determinate_truss(case):
    truss = problem(case).truss
    apart = {cause: solve(truss.under(cause)) for cause in CAUSES}
    for cause in ("temperature", "misfit", "settlement"):
        assert not any(apart[cause].forces.values())
        assert any(any(move) for move in apart[cause].displacements.values())
    for joint, move in solve(truss).displacements.items():
        parts = zip(*(solution.displacements[joint] for solution in apart.values()), strict=True)
        assert tuple(map(total, parts)) == move
    loaded = apart["loads"]
    assert 2 * energy.strain(loaded) == probes.work(truss.loads, loaded)  # Clapeyron.


@pytest.mark.parametrize("case", INDETERMINATE)
@pytest.mark.parametrize("n", ["1/3", "2"])
def test_non_linear_members_fit_together_and_obey_their_law(case, n):
    data = random_truss(*case)
    data["defaults"] = {"alpha": "12e-6", "law": {"b": 200 if n == "1/3" else 10**6, "n": n}}
    data["members"] = {
        m: {k: v for k, v in own.items() if k != "A"} for m, own in data["members"].items()
    }
    truss = read_problem(data).truss
    solution = solve(truss)
    moved = {
        m: probes.apart(truss, *truss.members[m].ends).measure(solution) for m in truss.members
    }
    lawful = {m: truss.stretch(m, f) + truss.free_extension(m) for m, f in solution.forces.items()}
    assert [*map(float, moved.values())] == pytest.approx([*map(float, lawful.values())], abs=1e-7)
