"""The course's examples, and the other asks, against book or hand-derived values."""

from fractions import Fraction

import pytest

from autograder.base.errors import InputError
from tests.support.exact import same
from tests.support.trusses import course, course_tables, solved

SQUARE = {"force:CD": "-15", "force:AC": "5*sqrt(2)", "force:AB": 0, "force:BC": 0, "force:DA": 0}
ANSWERS = {
    "braced-square": SQUARE | {"across": "(60 + 40*sqrt(2))/(A*E)", "sag": "60/(A*E)"},
    "steel-square": SQUARE | {"across": "(3 + 2*sqrt(2))/10", "sag": "3/10", "reaction:A:x": -5},
    # The text prints BD as −67.5 kN and −0.562: it leaves Bc out of the balance of joint B.
    "heated-bridge": {
        "force:BD": -90,
        "sag:virtual:BD": "-3/8",
        "sag": "687/160",
        "sag-heat": "-3/4",
        "sway": "9/20",
        "sway-heat": 1,
    },
    "cambered-bridge": {"sag": "339/80", "extra": "113/20"},
    "cantilever": {"tip": "(7 + 4*sqrt(2))*P*L/(A*E)"},
    "nonlinear-cantilever": {
        "tip": "27*P**3/b**3",
        "U": "81*P**4/(4*b**3)",
        "C": "27*P**4/(4*b**3)",
    },
    "rigid-bar": {"d1": "F/(12*k)", "d2": "F/(3*k)", "d3": "7*F/(12*k)", "drop": "11*F/(24*k)"},
}


def answer(name, ask, **changes):
    return solved(course_tables(name) | changes | {"ask": [ask | {"id": "x"}]}).fields["x"]


@pytest.mark.parametrize("name", ANSWERS)
def test_the_course_examples(name):
    fields = course(name).fields
    for id, expected in ANSWERS[name].items():
        assert same(fields[id].value, expected), id
    assert sum(field.share for field in fields.values()) == 1


def test_separation_of_a_members_ends_is_its_extension():
    field = answer("steel-square", {"find": "separation", "joints": ["C", "A"]})
    assert same(field.value, "5*sqrt(2)*4*sqrt(2)/200000*1000")
    assert field.unit.name == "mm"


def test_rotation_is_anticlockwise_and_in_radians():
    # D stays put and C moves right, so the 4 m post turns clockwise.
    field = answer("steel-square", {"find": "rotation", "member": "DC"})
    assert same(field.value, "-(3 + 2*sqrt(2))/10/4000")


def test_a_deflection_along_a_vector_uses_its_unit_length():
    field = answer("steel-square", {"find": "deflection", "joint": "C", "direction": [3, -4]})
    assert same(field.value, "3/5*(3 + 2*sqrt(2))/10 + 4/5*3/10")


def test_potential_energy_of_a_linear_truss_is_minus_its_strain_energy():
    field = answer("steel-square", {"find": "energy", "kind": "potential"})
    assert same(field.value, "-(5*(3 + 2*sqrt(2))/10 + 10*3/10)/2")
    assert field.unit.name == "kN·mm"


@pytest.mark.parametrize("extra", [{}, {"bD": {}}])
def test_camber_cancels_the_sag_when_it_is_built_in(extra):
    bridge = course_tables("cambered-bridge")
    bridge["members"] |= extra
    bridge["members"]["BD"] = {"misfit": f"{solved(bridge).fields['extra'].value} mm"}
    assert solved(bridge).fields["sag"].value == 0


def test_camber_by_a_given_rise():
    ask = {"find": "camber", "joint": "c", "members": ["ab", "de"], "rise": "9 mm"}
    assert same(answer("cambered-bridge", ask).value, "-9/(2*3/8)")
    with pytest.raises(InputError, match="does not lift joint c"):
        answer("cambered-bridge", ask | {"members": ["Bb"]})


def test_causes_split_unless_superposition_fails():
    square = course_tables("steel-square")
    ask = {"find": "deflection", "joint": "C", "direction": "up", "cause": "misfit"}
    changes = {"defaults": {"law": {"b": 10**7, "n": 2}}}
    members = square["members"] | {"CD": {"misfit": "2 mm"}}
    assert answer("steel-square", ask, members=members, **changes).value == 2
    with pytest.raises(InputError, match="superposition fails"):
        answer("steel-square", ask, members=members | {"BD": {}}, **changes)


def test_an_inclined_roller_has_both_components():
    square = course_tables("steel-square")
    square["supports"]["D"] = {"normal": [-1, 1]}
    fields = solved(square).fields
    assert (fields["reaction:D:x"].value, fields["reaction:D:y"].value) == (-15, 15)


def test_points_go_by_weight_and_working_takes_half():
    square = course_tables("steel-square")
    square["ask"][3] |= {"weight": 2, "working": True}
    shares = {id: field.share for id, field in solved(square).fields.items()}
    assert shares["across"] == shares["sag"] == Fraction(1, 5)
    assert shares["force:AB"] == shares["sag:virtual:AB"] == Fraction(1, 25)
