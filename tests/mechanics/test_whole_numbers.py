"""Answers found in whole numbers are put back into equilibrium and compatibility."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from autograder.mechanics import vectors
from autograder.mechanics.solve import solve
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.whole_numbers import WholeFactors, factorise_whole
from autograder.problems.read import read_problem
from autograder.quantities.number import number

SUPPORTS = {
    2: {"J0": "pin", "J1": {"normal": [1, 2.5], "settlement": [0, -0.01]}},
    3: {"J0": "pin", "J1": {"holds": ["y", "z"]}, "J2": {"holds": ["z"]}},
}


def truss_of(joints, members, **tables):
    return read_problem(
        {
            "units": {"length": "m", "force": "kN"},
            "joints": {f"J{i}": place for i, place in enumerate(joints)},
            "members": {f"J{a}J{b}": {} for a, b in members},
            "supports": {"J0": "pin", "J1": "roller"},
            "defaults": {"EA": 7000},
            "loads": {"J2": [0, -6]},
        }
        | tables
    ).truss


def random_truss(dice, count, dimensions, loads):
    """Each joint hangs on earlier ones. The members are in no order."""
    joints = [[dice.randint(-900, 900) / 100 for _ in range(dimensions)] for _ in range(count)]
    members = list(combinations(range(dimensions), 2))
    members += [(o, i) for i in range(dimensions, count) for o in dice.sample(range(i), dimensions)]
    dice.shuffle(members)
    acting = {f"J{i}": dice.choices(loads, k=dimensions) for i in (1, count - 1)}
    return truss_of(joints, members, supports=SUPPORTS[dimensions], loads=acting, symbols=["P"])


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("loads", [[4, -7.5], [0, "1/7", "sqrt(13)", "P", "2 - P*sqrt(2)"]])
def test_every_joint_balances_and_every_member_fits_exactly(dimensions, loads):
    dice = random.Random(1)
    for count in (4, 5, 7):
        truss = random_truss(dice, count, dimensions, loads)
        solution, nothing = solve(truss), vectors.zero(dimensions)
        assert isinstance(solution.release.factors, WholeFactors)
        for joint, names in truss.members_at.items():
            net = vectors.plus(
                *(on.get(joint, nothing) for on in (truss.loads, solution.reactions))
            )
            for name in names:
                net = vectors.plus(
                    net, vectors.scaled(truss.pull(name, joint), solution.forces[name])
                )
            assert net == nothing
        for name, member in truss.members.items():
            span = truss.spans[name]
            assert truss.lengths[name] ** 2 == vectors.dot(span, span)
            first, second = (solution.displacements[end] for end in member.ends)
            stretch = solution.forces[name] * truss.lengths[name] / 7000
            assert vectors.dot(vectors.minus(second, first), span) == stretch * truss.lengths[name]
        for held in truss.restraints:
            assert (
                vectors.dot(solution.displacements[held.joint], held.direction) == held.settlement
            )


TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def test_floats_go_through_the_general_elimination():
    truss = truss_of([[0, 0], [8, 0], [4, 3]], TRIANGLE, defaults={"EA": "1000*pi"})
    solution = solve(truss)
    assert solution.forces == {"J0J1": 4, "J1J2": -5, "J0J2": -5}
    assert float(solution.displacements["J1"][0]) == pytest.approx(4 * 8 / 3141.592654)
    carried = solution.release.carry({"J2": (number(0), number(-1.5))})
    assert float(carried.forces["J0J2"]) == pytest.approx(-1.25)


def test_loads_with_a_very_long_denominator_are_still_carried_exactly():
    released = solve(truss_of([[0, 0], [8, 0], [4, 3]], TRIANGLE)).release
    load = number(Fraction(-6, 7**600))
    assert released.factors.sizes({5: load}) is None
    assert released.carry({"J2": (number(0), load)}).forces["J0J2"] == load * 5 / 6


@pytest.mark.parametrize(
    ("joints", "members"),
    [
        ([[0, 0], [8, 0], [4, 0]], TRIANGLE),
        ([[0, 0], [8, 0], [4, 3]], TRIANGLE[1:]),
        ([[0, 0], [8, 0], [4, 3]], [*TRIANGLE, (2, 0)]),
        ([[0, 0], [8, 0], [4, "sqrt(3)"]], TRIANGLE),
        ([[0, 0], [8, 0], [4, "pi"]], TRIANGLE),
    ],
    ids=["flat", "loose", "indeterminate", "root", "float"],
)
def test_other_trusses_are_left_to_the_general_elimination(joints, members):
    assert factorise_whole(Equilibrium(truss_of(joints, members))) is None


def test_a_member_between_other_ends_is_what_replace_gives():
    member = truss_of([[0, 0], [8, 0], [4, 3]], TRIANGLE, defaults={"E": 6, "A": "1/4"}).members[
        "J0J1"
    ]
    moved = member.between(("X", "Y"))
    assert moved == replace(member, ends=("X", "Y")) and member.ends == ("J0", "J1")
    assert moved.rigidity == Fraction(3, 2)
    assert replace(moved, A=number(2)).rigidity == 12 and not replace(moved, A=None).stiff
