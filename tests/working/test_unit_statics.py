from dataclasses import replace

import pytest

from autograder.mechanics.truss import Member, Support, Truss
from autograder.quantities.number import ONE, ZERO, number
from autograder.working.case import unit_case
from autograder.working.virtual_work.unit_statics import unit_statics

DOWN = {"C": (ZERO, -ONE)}


def bracket(drop):
    """AC is level and 4 long. BC rises by `drop`, so it carries −L/drop of a load at C."""
    joints = {"A": (ZERO, ZERO), "B": (ZERO, -number(drop)), "C": (number(4), ZERO)}
    members = {"AC": Member(("A", "C")), "BC": Member(("B", "C"))}
    return Truss(joints, members, dict.fromkeys("AB", Support(("x", "y"))))


def worked(truss, loads=DOWN):
    return unit_statics(unit_case(truss, loads), ("AC", "BC"), ())


def test_classmates_with_one_shape_share_the_working():
    other = bracket(3)
    stiffer = {name: replace(member, EA=number(900)) for name, member in other.members.items()}
    assert worked(bracket(3)) is worked(replace(other, members=stiffer))


def test_another_shape_or_load_or_kind_of_number_is_worked_afresh():
    assert worked(bracket(3)).values["BC"] == number(-5) / 3
    assert worked(bracket(4)).values["BC"] == -number(2).sqrt()
    assert worked(bracket(3), {"C": (ZERO, ONE)}).values["BC"] == number(5) / 3
    rough = worked(bracket(3.0)).values["BC"]
    assert (rough.exact, float(rough)) == (False, pytest.approx(-5 / 3))
