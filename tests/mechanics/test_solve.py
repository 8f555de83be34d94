"""Hand-derived answers, and what the solver refuses."""

import math

import pytest

from autograder.base.errors import InputError
from autograder.problems.read import read_problem
from autograder.problems.to_tables import problem_to_tables, solved_to_json
from tests.support.exact import same
from tests.support.stiffness import stiffness_solve
from tests.support.trusses import course_tables, solved

SI = {"length": "m", "force": "kN"}


def truss(joints, supports, members, **more):
    bars = {name: {} for name in members.split()} if isinstance(members, str) else members
    plain = {"units": SI, "defaults": {"E": 200000, "A": 1}}
    return plain | {"joints": joints, "supports": supports, "members": bars} | more


def hanger(**more):
    """Three bars at 45°, 90° and 135° hold joint D from a ceiling."""
    joints = {"A": [-1, 1], "B": [0, 1], "C": [1, 1], "D": [0, 0]}
    return truss(joints, dict.fromkeys("ABC", "pin"), "AD BD CD", loads={"D": [0, -10]}) | more


def test_three_bar_hanger():
    # Compatibility gives N_BD = P/(1 + 2cos³θ), and a teacher cuts the middle bar.
    key = solved(hanger())
    assert same(key.solution.forces["BD"], "10/(1 + 2*(sqrt(2)/2)**3)")
    assert key.release.redundants == ("BD",)


def test_the_instructor_may_choose_the_redundant():
    assert solved(hanger(redundants=["AD"])).release.redundants == ("AD",)
    with pytest.raises(InputError, match="would be a mechanism"):
        solved(hanger(redundants=["AD", "BD"]))


def test_a_second_pin_gives_up_its_sideways_hold_and_a_crossed_panel_a_diagonal():
    square = course_tables("steel-square")
    square["members"]["BD"] = {}
    square["supports"]["D"] = "pin"
    assert solved(square).release.redundants == ("BD", "D:x")


@pytest.mark.parametrize("n", ["1/3", "1/2", "2", "3"])
def test_non_linear_hanger_is_solved_numerically(n):
    # A drop d stretches BD by d and the others by d/√2, so b·dⁿ(1 + √2·2^(−n/2)) = P.
    key = solved(hanger(defaults={"law": {"b": 5000, "n": n}}))
    top, _, bottom = n.partition("/")
    power = int(top) / int(bottom or 1)
    middle = 10 / (1 + math.sqrt(2) * 2 ** (-power / 2))
    assert float(key.solution.forces["BD"]) == pytest.approx(middle, rel=1e-9)
    drop = -float(key.solution.displacements["D"][1])
    assert drop == pytest.approx((middle / 5000) ** (1 / power), rel=1e-8, abs=0)
    assert "non-linear" in key.solution.numeric
    assert solved_to_json(key)["forces"]["BD"]["exact"] is None


def test_non_linear_indeterminate_with_symbols_is_refused():
    with pytest.raises(InputError, match="Give numbers in place of b"):
        solved(hanger(symbols=["b"], defaults={"law": {"b": "b", "n": 2}}))


def test_sixty_degree_warren_truss():
    joints = {"A": [0, 0], "B": [2, 0], "C": [4, 0], "D": [1, "sqrt(3)"], "E": [3, "sqrt(3)"]}
    supports, members = {"A": "pin", "C": "roller"}, "AB BC AD DB BE EC DE"
    solution = solved(truss(joints, supports, members, loads={"B": [0, -6]})).solution
    assert same(solution.forces["AD"], "-2*sqrt(3)")
    assert same(solution.forces["AB"], "sqrt(3)")
    # ΣN²L/(AE·P), with five members at 2√3 and two at √3.
    assert same(solution.displacements["B"][1], "-(5*12 + 2*3)*2/(200000*6)")


def test_geometry_in_two_symbols():
    joints = {"A": [0, 0], "B": [0, "h"], "C": ["a", 0]}
    bracket = truss(joints, {"A": "pin", "B": "pin"}, "AC BC", loads={"C": [0, "-P"]})
    bracket |= {"symbols": ["a", "h", "P", "A", "E"], "defaults": {"E": "E", "A": "A"}}
    solution = solved(bracket).solution
    assert same(solution.forces["BC"], "P*sqrt(a**2 + h**2)/h")
    assert same(solution.displacements["C"][1], "-P*(a**3 + (a**2 + h**2)**(3/2))/(A*E*h**2)")


def test_springs_in_parallel_share_by_stiffness():
    springs = {"one": {"ends": ["A", "B"], "k": "k1"}, "two": {"ends": ["A", "B"], "k": "k2"}}
    pair = truss({"A": [0, 0], "B": [1, 0]}, {"A": "pin", "B": "roller"}, springs)
    solution = solved(pair | {"symbols": ["k1", "k2", "P"], "loads": {"B": ["P", 0]}}).solution
    assert same(solution.forces["one"], "P*k1/(k1 + k2)")
    assert same(solution.displacements["B"][0], "P/(k1 + k2)")


def test_complex_truss_with_three_members_at_every_joint():
    joints = {"A": [0, 0], "B": [8, 0], "C": [4, 7], "D": [2, 1], "E": [5, 2], "F": [4, 4]}
    members = "AB BC CA DE EF FD AE BF CD"
    data = truss(joints, {"A": "pin", "B": "roller"}, members, loads={"F": [3, -10]})
    key = solved(data)
    expected = stiffness_solve(problem_to_tables(key.problem)).forces
    assert not key.solution.numeric
    assert {m: float(n) for m, n in key.solution.forces.items()} == pytest.approx(expected)


def test_two_rigid_bars_hinged_together():
    joints = {"A": [0, 0], "B": [2, 0], "C": [3, 0], "D": [6, 0], "S": [2, 1]}
    data = truss(joints, {"A": "pin", "D": "roller", "S": "pin"}, {"SB": {"k": 1000}})
    data |= {"rigid": {"left": ["A", "B", "C"], "right": ["C", "D"]}, "loads": {"C": [0, -10]}}
    solution = solved(data).solution
    assert same(solution.forces["SB"], "15")  # Moments about A.
    assert same(solution.displacements["C"][1], "-15/1000*3/2")


@pytest.mark.parametrize("rise", [0, 1.7320508075688772])
def test_a_rigid_body_on_two_pins_is_refused(rise):
    joints = {"A": [0, 0], "B": [2, 0], "C": [1, rise], "S": [1, 5]}
    data = truss(joints, dict.fromkeys("ABS", "pin"), "SC", rigid={"bar": ["A", "B", "C"]})
    with pytest.raises(InputError, match="held in more ways"):
        solved(data)


@pytest.mark.parametrize(
    ("joints", "supports", "members", "message"),
    [
        (
            {"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]},
            {"A": "pin", "D": "roller"},
            "AB BC CD DA",
            "joints B and C can move.*at least 1 more",
        ),
        (
            {"A": [0, 0], "B": [1, 1], "C": [2, 2]},
            {"A": "pin", "C": "pin"},
            "AB BC",
            "is a mechanism: joint B can move.*straight line",
        ),
        (
            {"A": [0, 0], "B": [1, 1], "C": [2, 0]},
            dict.fromkeys("ABC", "roller"),
            "AB BC CA",
            "joints A, B and C can move.*parallel",
        ),
        (
            {"A": [0, 0], "B": [1, 0.3333333333333333], "C": [3, 1]},
            {"A": "pin", "C": "pin"},
            "AB BC",
            "mechanism: joint B can move",
        ),
        (
            {"A": [0, 0], "B": [1, 1e-11], "C": [2, 0]},
            {"A": "pin", "C": "pin"},
            "AB BC",
            "very nearly a mechanism: joint B",
        ),
    ],
)
def test_a_mechanism_names_the_joints_that_move(joints, supports, members, message):
    with pytest.raises(InputError, match=message):
        solved(truss(joints, supports, members, loads={"B": [1, -1]}))


def test_a_nearly_flat_truss_is_solved_with_a_warning():
    joints = {"A": [0, 0], "B": [1, "1/1000"], "C": [2, 0]}
    data = truss(joints, {"A": "pin", "C": "pin"}, "AB BC", loads={"B": [0, -1]})
    assert "nearly a mechanism" in solved(data).solution.warnings[0]


@pytest.mark.parametrize("slip", [{"E": 200}, {"A": 1000}, {"misfit": 5}])
def test_a_unit_slip_is_warned_of(slip):
    square = course_tables("steel-square")
    assert not solved(square).solution.warnings
    square["defaults"] |= slip
    assert "unit slip" in solved(square).solution.warnings[0]


def test_forces_need_no_stiffness_but_deflections_and_redundants_do():
    square = course_tables("steel-square")
    del square["defaults"]["E"]
    assert solved(square | {"ask": []}).solution.forces["CD"] == -15
    with pytest.raises(InputError, match="E is missing for members CD and AC"):
        solved(square)
    with pytest.raises(InputError, match=r"E and A are missing.*indeterminate"):
        solved(hanger(defaults={}))


def test_numeric_zeros_are_true_zeros():
    square = course_tables("steel-square")
    square["joints"] |= {"B": [0, 4.123456789012345678], "C": [4, 4.123456789012345678]}
    solution = solved(square).solution
    assert solution.numeric
    assert [name for name, force in solution.forces.items() if not force] == ["AB", "BC", "DA"]


def test_an_answer_too_long_for_symbols_is_refused():
    names = list("abcdefgh")
    joints = {"A": [0, 0], "B": ["a+b", "c"], "C": ["d", "e+f"], "D": ["-g", "h"]}
    data = truss(joints, {"A": "pin", "B": "pin"}, "BC CD DA AC BD", symbols=names)
    assert read_problem(data).truss.symbols
    with pytest.raises(InputError, match="too long"):
        solved(data | {"loads": {"C": [1, -1]}})


@pytest.mark.parametrize("n", ["1/3", "1/2", "2"])
def test_a_non_linear_member_between_two_pins_carries_exactly_nothing(n):
    members = {name: {} for name in ("AD", "BD", "CD", "AB")}
    forces = solved(hanger(members=members, defaults={"law": {"b": 5000, "n": n}})).solution.forces
    assert forces["BD"] and not forces["AB"]


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"defaults": {"E": 29000, "A": "150 in^2"}}, "bare E is read in kip/ft²"),
        ({"defaults": {"E": "29000 ksi", "A": 1.5}}, "bare A is read in ft²"),
        ({"members": {name: {} for name in ("AB", "BC", "CD", "DA", "AC", "CA")}}, "AC and CA"),
        ({"loads": {}}, "nothing acts"),
    ],
)
def test_data_that_would_give_a_wrong_key_in_silence_are_warned_of(change, warning):
    square = course_tables("steel-square") | {"units": {"length": "ft", "force": "kip"}}
    assert not solved(square).solution.warnings
    assert warning in " ".join(solved(square | change).solution.warnings)


def test_a_stretch_too_large_to_print_is_refused():
    square = course_tables("steel-square") | {"defaults": {"law": {"b": 1e-20, "n": "1/20"}}}
    with pytest.raises(InputError, match="too large"):
        solved(square)
