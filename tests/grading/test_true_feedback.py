"""Feedback says only what the answers show. The figures are worked by hand in each test."""

import pytest

from tests.support.marking import having, keys_of, marks_of, said, share, task_of, with_asks
from tests.support.simulated.classroom import seats
from tests.support.trusses import solved

# AC = −4/3 and BC = 5/3 of the load, and the sag is 21/200 mm for each kN.
BRACKET = {
    "units": {"length": "m", "force": "kN", "displacement": "mm"},
    "joints": {"A": [0, 0], "B": [0, 3], "C": [4, 0]},
    "supports": {"A": "pin", "B": "pin"},
    "defaults": {"E": "200 GPa", "A": "1000 mm^2"},
    "members": {"AC": {}, "BC": {}},
    "loads": {"C": [0, -122]},
}
FORCES = {"find": "forces"}
SAG = {"find": "deflection", "id": "sag", "joint": "C", "direction": "down"}
# Two bays, each 8 m long and 3 m high, on supports at A and E. The reactions are 51 and 29 kN.
BRIDGE = {
    "units": {"length": "m", "force": "kN"},
    "joints": {"A": [0, 0], "B": [4, 3], "C": [8, 0], "D": [12, 3], "E": [16, 0]},
    "supports": {"A": "pin", "E": "roller"},
    "members": {name: {} for name in ("AB", "AC", "BC", "BD", "CD", "CE", "DE")},
    "loads": {"B": [0, -62], "D": [0, -18]},
}


def words(marks):
    missed = (mark for mark in marks.values() if mark.verdict != "correct")
    return " ".join(dict.fromkeys(map(said, missed))).replace("\xa0", " ")


def bracket_under(load, figures=4):
    answers = {"force:AC": -4 / 3 * load, "force:BC": 5 / 3 * load, "sag": 0.105 * load}
    return marks_of(with_asks(BRACKET, FORCES, SAG), answers, figures)


@pytest.mark.parametrize("load", [150, 172])
def test_a_round_load_or_one_with_a_wrong_digit_is_named_as_misread(load):
    marks = bracket_under(load, figures=3)
    assert {mark.mistake for mark in marks.values()} == {"misread"}
    assert words(marks).startswith(f"Your answers are right for a vertical load of {load} kN")


def test_a_slip_that_fits_an_odd_load_is_told_as_a_slip_first():
    marks = bracket_under(157.3, figures=3)
    assert {mark.mistake for mark in marks.values()} == {None}
    assert words(marks).count("joint C does not balance") == 1
    assert "Your answers are right" not in words(marks)
    assert share(marks) == 0.75


def test_errors_that_rounding_could_make_are_not_called_a_misreading():
    marks = bracket_under(123.5, figures=3)
    assert {mark.mistake for mark in marks.values()} == {None}
    assert "Early rounding could give these answers" in words(marks)
    assert share(marks) >= 0.75


def by_joints(left, right):
    """A, B and E are worked, and then D for CD alone."""
    ab, de = -left * 5 / 3, -right * 5 / 3
    bc, cd = -ab - 62 * 5 / 3, -de - 18 * 5 / 3
    forces = {"AB": ab, "AC": -0.8 * ab, "BC": bc, "BD": 0.8 * (ab - bc), "CD": cd}
    forces |= {"CE": -0.8 * de, "DE": de}
    return {f"force:{name}": force for name, force in forces.items()}


def test_reactions_of_half_the_load_each_are_called_that():
    task = with_asks(BRIDGE, FORCES)
    assert share(marks_of(task, by_joints(51, 29))) == 1
    marks = marks_of(task, by_joints(40, 40))
    assert "reaction of about 40 kN" in words(marks)
    assert "That is half of the load" in words(marks)
    assert {mark.mistake for mark in marks.values()} == {None}


def test_a_slip_that_is_carried_names_the_joints_at_both_ends_of_it():
    """BC is 13.7 kN out at B, and BD follows there. So B fails, and so do C and D."""
    answers = by_joints(51, 29)
    answers["force:BC"] -= 13.7
    answers["force:BD"] += 0.8 * 13.7
    text = words(marks_of(with_asks(BRIDGE, FORCES), answers))
    assert "joint B does not balance vertically: 8.22 kN" in text
    assert "look at joint C or D, neither of which balances" in text


def test_a_wrong_result_from_right_forces_sends_the_student_past_the_forces():
    right = {"force:AC": -162.7, "force:BC": 203.3}
    task = with_asks(BRACKET, FORCES, SAG)
    assert "Your forces are right" in said(marks_of(task, right | {"sag": 17.3})["sag"])
    assert "Your forces" not in said(marks_of(task, {"force:AC": -162.7, "sag": 17.3})["sag"])


def test_an_answer_near_a_round_number_is_not_said_to_be_rounded():
    """The key is 203.3."""
    task = with_asks(BRACKET, FORCES)
    assert marks_of(task, {"force:BC": 200})["force:BC"].mistake == "rounding"
    assert marks_of(task, {"force:BC": 199.7})["force:BC"].mistake is None


@pytest.mark.parametrize(("factor", "mistake"), [(-1, "convention"), (1000, "other-unit")])
def test_a_habit_is_recognised_beside_a_slip_in_one_of_two_boxes(factor, mistake):
    answers = {"force:AC": -162.7 * factor, "force:BC": 251.9 * factor}
    marks = marks_of(with_asks(BRACKET, FORCES), answers)
    assert (marks["force:AC"].mistake, having("wrong", marks)) == (mistake, {"force:BC"})
    assert share(marks) == 0.375


def test_a_conversion_made_the_wrong_way_is_one_mistake():
    tables = BRACKET | {"units": {"length": "m", "force": "N"}}
    marks = marks_of(with_asks(tables, FORCES), {"force:AC": -162700, "force:BC": 203300})
    assert words(marks) == "Your answers are 1000 times too large. They were asked for in N."
    assert share(marks) == 0.75


def test_three_answers_that_are_all_near_are_held_in_place_of_a_zero():
    task = with_asks(BRACKET, FORCES, SAG)
    near = marks_of(task, {"force:AC": -139.1, "force:BC": 247.7, "sag": 10.13})
    far = marks_of(task, {"force:AC": 139.1, "force:BC": 547.7, "sag": 3.13})
    assert (len(having("review", near)), len(having("wrong", far))) == (3, 3)


def test_a_joint_is_shown_in_multiples_of_a_symbolic_load():
    """With BC = 2.13P, the joint has 0.6 × 2.13P − P too much upward, and 0.8 × 2.13P − 1.333P."""
    tables = BRACKET | {"symbols": ["P"], "loads": {"C": [0, "-P"]}, "ask": [FORCES]}
    marks = marks_of(task_of(solved(tables)), {"force:AC": "-1.333P", "force:BC": "2.13P"})
    imbalance = marks["force:BC"].imbalance
    assert (imbalance.symbol, imbalance.net[1]) == ("P", pytest.approx(0.278))
    assert "joint C does not balance horizontally: 0.371P is left over" in words(marks)
    other_power = marks_of(task_of(solved(tables)), {"force:BC": "2.13P^2", "force:AC": "-1.333P"})
    assert other_power["force:BC"].imbalance is None


def test_a_load_that_was_overlooked_is_one_mistake():
    """With only 62 kN at B, the reactions are 46.5 and 15.5 kN, and CD = −DE."""
    answers = by_joints(46.5, 15.5)
    answers["force:CD"] = -answers["force:DE"]
    marks = marks_of(with_asks(BRIDGE, FORCES), answers)
    assert "right for this truss without the vertical load at D" in words(marks)
    assert share(marks) >= 0.75


def test_sizes_without_signs_are_called_wrong_signs_however_they_are_rounded():
    answers = {id: abs(force) + 0.02 for id, force in by_joints(51, 29).items()}
    marks = marks_of(with_asks(BRIDGE, FORCES), answers)
    assert {marks[id].mistake for id in having("wrong", marks)} == {"sign"}
    assert "None of your forces is negative" in words(marks)


# A cantilever, with 50 kN at B and 20 kN at its tip C. From C: CD = 100/3 and BC = AB = −80/3.
# At B, BD = 50. At D, AD = −(BD + 20)/0.6 and DE = 0.8 × (CD − AD).
CANTILEVER = {
    "units": {"length": "m", "force": "kN"},
    "joints": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, 3], "E": [0, 3]},
    "supports": {"A": "pin", "E": {"holds": ["x"]}},
    "members": {name: {} for name in ("AB", "BC", "CD", "DE", "BD", "AD", "AE")},
    "loads": {"B": [0, -50], "C": [0, -20]},
}


def from_the_tip(cd=100 / 3, bd=50, slip=1):
    ad = -(bd + 0.6 * cd) / 0.6 * slip
    forces = {"AB": -0.8 * cd, "BC": -0.8 * cd, "CD": cd, "BD": bd, "AD": ad, "AE": 0}
    forces["DE"] = 0.8 * (cd - ad)
    return {f"force:{name}": force for name, force in forces.items()}


@pytest.mark.parametrize(
    ("slip", "member", "joint"), [({"cd": 38.93}, "CD", "C"), ({"slip": 1.137}, "AD", "D")]
)
def test_work_from_the_right_is_blamed_where_it_went_wrong(slip, member, joint):
    marks = marks_of(with_asks(CANTILEVER, FORCES), from_the_tip(**slip))
    assert having("wrong", marks) == {f"force:{member}"}
    assert f"joint {joint} does not balance vertically" in words(marks)


def test_a_misreading_that_a_right_answer_contradicts_is_not_claimed():
    """These are the forces for 70 kN at B, but BD shows that the student used 50."""
    marks = marks_of(with_asks(CANTILEVER, FORCES), from_the_tip(bd=70) | {"force:BD": 50})
    assert "right for" not in words(marks)


def test_a_student_of_sections_is_shown_their_cut():
    """The cut through BD, BC and AC has only A and B on its left."""
    cut = {"find": "forces", "members": ["BD", "BC", "AC"], "method": "sections"}
    right = by_joints(51, 29)
    answers = {id: right[id] for id in ("force:BC", "force:AC")} | {"force:BD": -71.37}
    marks = marks_of(with_asks(BRIDGE, cut), answers)
    assert marks["force:BD"].imbalance.joints == ("A", "B")
    assert "joint" not in words(marks)


def test_exchanged_reactions_get_no_advice_about_a_unit_load():
    answers = {"reaction:A:y": 29, "reaction:E:y": 51} | by_joints(29, 51)
    assert "unit load" not in words(
        marks_of(with_asks(BRIDGE, {"find": "reactions"}, FORCES), answers)
    )


def test_equal_reactions_are_called_that_where_they_are_asked_for():
    answers = {"reaction:A:y": 40, "reaction:E:y": 40}
    assert "half of the load" in words(marks_of(with_asks(BRIDGE, {"find": "reactions"}), answers))


def test_a_misread_height_that_looks_like_sine_for_cosine_is_not_given_zero():
    """On a run of 6 m, a rise of 8 m in place of 4.5 m exchanges every sine with its cosine."""
    joints = {"A": [0, 0], "B": [6, 4.5], "C": [12, 0], "D": [18, 4.5], "E": [24, 0]}
    cut = {"find": "forces", "members": ["BD", "BC", "AC"], "method": "sections"}
    # With 51 kN at A and a height of 8 m: moments about B and C, and the vertical sum.
    answers = {"force:AC": 51 * 6 / 8, "force:BD": -240 / 8, "force:BC": -11 / 0.8}
    marks = marks_of(with_asks(BRIDGE | {"joints": joints}, cut), answers)
    assert share(marks) >= 0.75


def test_a_joint_is_said_to_fail_with_the_students_values_only_if_those_alone_show_it():
    """AD = −20/0.6 leaves BD out at D."""
    task, answers = with_asks(CANTILEVER, FORCES), from_the_tip() | {"force:AD": -20 / 0.6}
    assert "With your values, joint D" in words(marks_of(task, answers))
    del answers["force:BD"], answers["force:DE"]
    assert "and the right ones where you gave none, joint D" in said(
        marks_of(task, answers)["force:AD"]
    )


# A braced panel 4 m by 3 m, with 20 kN across at B. With BD cut, BC = −20, CD = −15 and AC = 25.
PANEL = {
    "units": {"length": "m", "force": "kN", "displacement": "mm"},
    "joints": {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
    "supports": {"A": "pin", "D": "roller"},
    "defaults": {"E": "200 GPa", "A": "1000 mm^2", "alpha": 12e-6},
    "members": {"AB": {}, "BC": {}, "CD": {}, "AD": {}, "AC": {}, "BD": {"temperature": -20}},
    "loads": {"B": [20, 0]},
}


def panel_with(x):
    forces = {"AB": -0.6 * x, "BC": -20 - 0.8 * x, "CD": -15 - 0.6 * x, "AD": -0.8 * x}
    return {f"force:{name}": n for name, n in (forces | {"AC": 25 + x, "BD": x}).items()}


@pytest.mark.parametrize("cooling", [8, 12, 30])
def test_a_redundant_taken_as_zero_earns_half_at_most_though_some_heat_would_give_it(cooling):
    members = PANEL["members"] | {"BD": {"temperature": -cooling}}
    marks = marks_of(with_asks(PANEL | {"members": members}, FORCES), panel_with(0))
    assert 0 < share(marks) <= 0.5
    assert "fit together" in words(marks) and not having("review", marks)


def test_one_right_force_does_not_excuse_a_guessed_redundant():
    """The gap is 216/200 − 1.2 mm and the flexibility 17.28/200 mm/kN, so BD = 1.389 kN."""
    task, right = with_asks(PANEL, FORCES), panel_with((1.2 - 1.08) / 0.0864)
    assert share(marks_of(task, right)) == 1
    assert share(marks_of(task, panel_with(10) | {"force:AB": right["force:AB"]})) <= 0.5


def test_two_results_in_the_wrong_unit_are_one_mistake():
    """U is half of 122 kN times the sag of 12.81 mm."""
    task = with_asks(BRACKET, SAG, {"find": "energy", "id": "U"})
    marks = marks_of(task, {"sag": 0.01281, "U": float(task.solved.fields["U"].value) / 1000})
    assert {mark.mistake for mark in marks.values()} == {"other-unit"}


def test_a_deflection_follows_from_unit_load_forces_through_a_support_that_settles():
    """A unit load drawn upward reverses every n, the reaction at E, and so the whole sum."""
    settling = {"A": "pin", "E": {"holds": ["y"], "settlement": [0, "-6 mm"]}}
    tables = BRIDGE | {"supports": settling, "defaults": BRACKET["defaults"]}
    task = with_asks(tables | {"units": BRACKET["units"]}, FORCES, SAG | {"working": True})
    keys = keys_of(task)
    upward = keys | {id: -key for id, key in keys.items() if id.startswith("sag")}
    assert marks_of(task, upward)["sag"].verdict == "carried"


def test_withheld_feedback_does_not_say_whose_reaction_a_value_is():
    task = with_asks(BRIDGE, {"find": "reactions"})
    mark = marks_of(task, {"reaction:E:y": 51})["reaction:E:y"]
    assert ("joint A" in said(mark), "joint A" in said(mark, withhold=True)) == (True, False)


def test_forces_in_their_true_proportions_are_held_though_no_joint_shows_it():
    [seat] = seats("fuselage-frame", "SI", 1, "proportions")
    answers = {id: -2.37 * key for id, key in seat.desk.right.items() if id.startswith("force:")}
    assert len(having("review", marks_of(seat.task, answers))) == 3


def test_a_student_of_sections_is_not_sent_to_a_joint_with_a_member_that_they_never_found():
    """The reaction at A is 15.25 kN, and the 6 kN at B is left off the cut's free body."""
    deck = {name: [12 * at, 0] for at, name in enumerate("ABCDE")}
    members = ["AB", "BC", "CD", "DE", "AH", "HG", "GF", "FE", "BH", "CG", "DF", "HC", "FC"]
    pratt = BRIDGE | {
        "joints": deck | {"H": [12, 9], "G": [24, 9], "F": [36, 9]},
        "members": {name: {} for name in members},
        "loads": {"B": [0, -6], "C": [0, -14], "D": [0, -15]},
    }
    cut = {"find": "forces", "members": ["HG", "HC", "BC"], "method": "sections"}
    answers = {"force:HG": -15.25 * 24 / 9, "force:HC": 15.25 / 0.6, "force:BC": 15.25 * 12 / 9}
    text = words(marks_of(with_asks(pratt, cut), answers))
    assert "Leaving out a load or reaction at B" in text and "joint" not in text


def test_a_support_whose_reaction_is_found_last_is_not_where_to_look():
    pinned = {"supports": {"A": "pin", "E": "pin"}}
    members = {name: {} for name in CANTILEVER["members"] if name != "AE"}
    task = with_asks(CANTILEVER | pinned | {"members": members}, FORCES | {"members": ["DE"]})
    mark = marks_of(task, {"force:DE": 137.3})["force:DE"]
    assert (mark.verdict, mark.imbalance) == ("wrong", None)


def test_an_overlooked_load_is_found_though_it_leaves_half_the_forces_at_zero():
    """With nothing at the tip, only BD, AD and DE carry the load at B."""
    marks = marks_of(with_asks(CANTILEVER, FORCES), from_the_tip(cd=0))
    assert "right for this truss without the vertical load at C" in words(marks)
    assert share(marks) >= 0.75
