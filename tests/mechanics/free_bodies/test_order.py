"""The order of joints: one that a person can follow."""

import pytest

from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.free_bodies.order import joint_order
from tests.support import worked_examples as examples
from tests.support.random_trusses import random_truss
from tests.support.trusses import course, solved


def order_of(data):
    return joint_order(Assembly(solved(data).truss))


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_each_joint_has_no_more_unknowns_than_equations(seed, dimensions):
    truss = solved(random_truss(seed, dimensions)).truss
    order, known = joint_order(Assembly(truss)), set()
    assert order.stages[0].kind == "whole" and not order.stuck
    for stage in order.stages:
        if stage.kind == "piece":
            [joint] = stage.part
            assert set(truss.members_at[joint]) - known == set(stage.unknowns)
            assert len(stage.unknowns) <= dimensions
        known.update(stage.unknowns)
    assert known >= set(truss.members)


def test_a_wall_cantilever_is_solved_from_its_tip_with_the_reactions_last():
    order = joint_order(Assembly(course("cantilever").truss))
    assert order.stages[0].kind != "whole" and not order.stuck
    joints = {min(stage.part): stage.unknowns for stage in order.stages if stage.kind == "piece"}
    assert list(joints) == ["A", "C", "B", "D", "E"]
    assert joints["E"] == ("E:x", "E:y")


def test_a_three_hinged_arch_starts_with_its_hinge():
    order = order_of(examples.arch(right=2))
    assert order.stages[0].kind == "whole" and order.stages[0].uses_hinges and not order.stuck


def test_a_compound_truss_needs_a_cut_through_its_three_links():
    order = order_of(examples.nested_triangles())
    assert order.stuck
    assert order.stages[1].kind == "cut"
    assert set(order.stages[1].unknowns) == {"AD", "BE", "CF"}


def test_a_complex_truss_needs_all_its_equations_together():
    order = order_of(examples.hexagon())
    assert order.stuck
    assert [stage.kind for stage in order.stages] == ["whole", "together"]


def test_an_indeterminate_truss_is_stuck():
    assert order_of(examples.crossed()).stuck
