"""Zero-force members by inspection."""

import pytest

from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.free_bodies.zero_force import zero_force_stages
from tests.support import worked_examples as examples
from tests.support.random_asks import scrambled_problem
from tests.support.trusses import course, solved


def rules(truss):
    stages = zero_force_stages(Assembly(truss), (), ())
    return {member: stage.rule for stage in stages for member in stage.unknowns}


def test_two_members_alone_and_a_reaction_along_one_member():
    assert rules(course("steel-square").truss) == {"AB": "alone", "BC": "alone", "DA": "load"}


def test_the_third_member_at_a_straight_chord_unless_the_joint_is_loaded():
    assert rules(solved(examples.pratt()).truss) == {"U2L2": "line"}


def test_one_find_uncovers_the_next():
    joints = {"A": [0, 0], "B": [2, 2], "C": [4, 4], "D": [8, 0], "E": [4, 0]}
    supports = {"A": "pin", "D": "roller"}
    roof = examples.truss(joints, "AB BC CD DE EA BE CE", supports, {"C": [0, -10]})
    assert rules(solved(roof).truss) == {"BE": "line", "CE": "line"}


def test_in_space_a_member_out_of_the_plane_of_the_rest():
    assert rules(solved(examples.tripod()).truss) == {"BD": "plane"}


@pytest.mark.parametrize("seed", range(20))
def test_a_member_called_idle_carries_nothing(seed):
    problem = scrambled_problem(seed)
    assert not any(problem.solution.forces[member] for member in rules(problem.truss))
