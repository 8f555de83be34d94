"""No step appears from nowhere, and no check needs more than the working has found."""

import re
import tomllib
from functools import cache
from pathlib import Path

import pytest

from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.model import Paragraph
from autograder.problems.variants.source import open_problem
from autograder.problems.worked import worked
from autograder.quantities.formula import Name, evaluate
from autograder.wording import Wording, read_wording
from autograder.working.steps import Line, Say, StepFigure
from autograder.working.views import Cut
from tests.support import worked_examples as examples
from tests.support.true_steps import all_steps, titles, transcript, verify
from tests.support.trusses import course, solved


def said(data):
    problem = solved(data)
    sections = worked(problem)
    assert verify(problem, sections)
    return transcript(sections)


def test_the_gap_at_a_settled_support_is_not_called_a_movement():
    text = said(examples.EXAMPLES["settling"])
    assert "a gap to the settled support" in text and "less the movement of that support" in text
    assert "the released truss moves along" not in text
    assert "the released truss moves along" in said(examples.EXAMPLES["crossed"])


def test_a_centre_outside_the_truss_is_found_from_its_two_lines():
    # The top chord is 3 m up at x = 4 m and rises 1 in 4, so it meets the deck 12 m further left.
    text = said(examples.EXAMPLES["sloping-chord"])
    assert "0 = 3 + (1/4)(x_O − 4)\nx_O = −8 m\nTake moments about point O" in text


def test_a_centre_on_two_sloping_lines_gets_both_its_coordinates():
    text = said(examples.EXAMPLES["compound"])
    assert "(3/4) x_O = −1 − (2/4)(x_O − 4)\nx_O = 0.8 m\ny_O = " in text


def test_a_rigid_bar_moves_by_similar_triangles():
    assert "v_C = v_A + (2/1)(v_B − v_A) = −v_A + 2 v_B" in transcript(worked(course("rigid-bar")))
    assert "v_D = (5/2) v_B = 2.5 v_B" in said(examples.EXAMPLES["lever"])


@pytest.mark.parametrize("load", [[3, -8], [3, 8]])
def test_each_proportion_of_a_bent_body_equals_the_relation_that_follows_it(load):
    joints = {"A": [0, 0], "B": [3, 1], "C": [5, 4], "P": [0, -2], "Q": [3, -2], "R": [8, 4]}
    ask = examples.deflection("C", method="potential-energy")
    more = {"rigid": {"bar": list("ABC")}, "defaults": {"k": "2 kN/mm"}}
    data = examples.truss(joints, "AP BQ CR", dict.fromkeys("PQR", "pin"), {"C": load}, ask, **more)
    equations = [line.equation.sides for line in all_steps(worked(solved(data)), Line)]
    tied = [sides for sides in equations if sides[0] in [Name(a, j) for a in "uv" for j in "ABC"]]
    derived = [sides for sides in tied if len(sides) == 3]
    anything = {Name(a, j): ord(a) * 0.3 - ord(j) ** 2 % 7 for a in "uv" for j in "ABC"}
    assert len(derived) == 3
    for _, proportion, relation in derived:
        assert evaluate(proportion, anything) == pytest.approx(evaluate(relation, anything))


@pytest.mark.parametrize("method", ["unit-load", "castigliano"])
def test_the_forces_of_a_unit_couple_come_from_its_length(method):
    ask = {"find": "rotation", "member": "AC", "method": method}
    assert "1/L_AC = 1/(5 m) = 0.2 m⁻¹" in said(examples.triangle(ask))


def test_the_energies_of_a_power_law_are_integrated_and_its_exponent_is_not_n():
    text = transcript(worked(course("nonlinear-cantilever")))
    assert "∫cλ^p dλ = cλ^(p + 1)/(p + 1) = Nλ/(p + 1)" in text
    assert "Nλ − U_m = pNλ/(p + 1)" in text and "exponent p = 1/3" in text
    assert "n + 1" not in text


@pytest.mark.parametrize("name", ["fink-roof", "fink-temperature", "pratt-camber", "tripod"])
def test_a_check_has_only_forces_that_the_working_found(name):
    *working, check = worked(open_problem(name)[0])
    text, before = transcript([check]), transcript(working)
    assert titles([check]) == ["Check"] and "Solving" not in text
    for cut in re.findall(r"Cut through members? (.*?)\.", text):
        assert all(f"N_{member} =" in before for member in re.split(", | and ", cut))
    sizes = re.findall(r"\(−?([\d.]+)\)", text.partition("Σ")[2])
    assert sizes and all(size in before for size in sizes)


def test_a_check_on_a_new_cut_draws_it():
    ask = {"find": "forces", "members": ["L1L2", "U1L2", "U1U2"]}
    *_, check = worked(solved(examples.pratt(ask)))
    [figure] = all_steps([check], StepFigure)
    assert isinstance(figure.view, Cut) and figure.view.kept == ("L0", "L1", "U1")


def test_where_nothing_can_be_checked_by_hand_there_is_no_check():
    assert "Check" not in titles(worked(solved(examples.EXAMPLES["one-member"])))
    energy_alone = examples.triangle({"find": "energy", "kind": "strain"})
    assert "does work" not in said(energy_alone)


def test_a_wording_folder_with_the_first_checks_still_opens_and_prints(tmp_path):
    lines = """
        check-movement = "All at once: {{ moves }} {{ alone }} {{ movement }}"
        check-camber = "Again: {{ joint }} {{ members }} {{ loaded }}"
        check-joint = "{% if extra %}{{ extra | listed }}{% endif %}Knoten {{ joint }}."
    """
    Path(tmp_path, "working.toml").write_text(lines, encoding="utf-8")
    wording: Wording = read_wording(tmp_path)
    assert len(wording.changes) == len(tomllib.loads(lines))
    says = all_steps(worked(solved(examples.triangle(examples.FORCES)))[-1:], Say)
    assert wording.text(says[0].words).startswith("Knoten ")


def hung_in_space(body, supports, load):
    """A rigid body with a spring hanging from above each joint but the last, which is loaded."""
    *hung, last = body
    tops = {f"{j}1": [x, y + 2, z] for j, (x, y, z) in body.items() if j in hung}
    return {
        "units": {"length": "m", "force": "kN", "displacement": "mm"},
        "joints": body | tops,
        "rigid": {"plate": [*body]},
        "supports": dict.fromkeys(tops, "pin") | supports,
        "members": {f"{j}{j}1": {"ends": [j, f"{j}1"], "k": "2 kN/mm"} for j in hung},
        "loads": {last: [0, load, 0]},
        "ask": [examples.deflection(last, method="potential-energy")],
    }


PLATE = {"A": [0, 0, 0], "B": [4, 0, 0], "C": [0, 0, 2], "D": [4, 0, 2], "E": [1, 0, 1]}
GUIDES = {"A": {"holds": ["x", "z"]}, "B": {"holds": ["z"]}}


def test_a_plate_in_space_moves_by_its_angles_of_turn():
    # With v downward, turning about +z lifts B, and turning about +x lowers C.
    text = said(hung_in_space(PLATE, GUIDES, -12))
    assert "v_B − v_A = −4 θ_z\nv_C − v_A = 2 θ_x" in text and "similar triangles" not in text
    assert "w_B − w_A = −4 θ_y = 0" in text
    assert "v_D = v_A + 2 θ_x − 4 θ_z = −v_A + v_B + v_C" in text


@pytest.mark.parametrize(
    ("body", "load"),
    [
        (PLATE | {"C": [1, 1, 2], "E": [2, 3, 1]}, 12),
        ({"A": [0, 0, 0], "B": [2, 1, 2], "C": [4, 2, 4], "E": [6, 3, 6]}, -12),
    ],
    ids=["solid", "skew bar"],
)
def test_each_displacement_from_the_angles_equals_the_relation_that_follows_it(body, load):
    sections = worked(solved(hung_in_space(body, GUIDES, load)))
    equations = [line.equation.sides for line in all_steps(sections, Line)]
    values = {Name(a, j): ord(a) * 0.3 - ord(j) ** 2 % 7 for a in "uvw" for j in body}
    derived = [sides for sides in equations if sides[0] in values and len(sides) == 3]
    values |= {Name("θ", axis): 0.0 for axis in "xyz"}
    angles = [sides for sides in equations if getattr(sides[0], "letter", "") == "θ"]
    values |= {sides[0]: evaluate(sides[-1], values) for sides in angles}
    assert len(derived) >= 4 and ("spin" in transcript(sections)) == (len(angles) == 2)
    for _, turned, relation in derived:
        assert evaluate(turned, values) == pytest.approx(evaluate(relation, values), abs=0.05)


@cache
def printed(name):
    problem = open_problem(name)[0]
    blocks = (block for block in statement_blocks(problem) if isinstance(block, Paragraph))
    question = " ".join(part for block in blocks for part in block.text if isinstance(part, str))
    return question, transcript(worked(problem))


@pytest.mark.parametrize("name", ["timber-buckling", "strut-capacity", "wing-strut"])
def test_end_conditions_and_second_moments_are_given_once(name):
    question, working = printed(name)
    assert question.count("pinned") == question.count("either axis") == 1
    assert "effective-length" not in question
    assert working.count("second moment of area") == 1


def test_a_least_area_has_no_needless_brackets():
    [line] = re.findall(r"A_\w+ = .*σ_allow.*", printed("fuselage-frame")[1])
    assert "((" not in line and "(−N" not in line


def test_a_second_influence_line_takes_its_reactions_from_the_first():
    working = printed("bridge-influence")[1]
    assert working.count("lever rule") == working.count("Forces for each position") == 1


def test_a_cantilevers_counters_are_tried_on_the_shear_from_its_free_end():
    working = printed("wing-drag-truss")[1]
    assert working.count("the sum of the loads on the") == 2
    assert "same statics as below" not in working
    assert len(re.findall(r"′ = −?\(.+/.+\)\(", working)) == 2, (
        "each length over the depth is shown"
    )


def test_formulas_in_millimetres_and_symbols_in_degrees_are_said_to_be():
    question, working = printed("lift-off-temperature")
    assert "kN, m and °C" in question
    assert working.count("a change of length in mm") == 1
    assert "A formula below" not in printed("symbolic-cantilever")[1]


def test_a_check_is_not_one_force_less_its_own_copy():
    check = printed("fink-temperature")[1].rpartition("Σ")[2]
    terms = re.findall(r"[\d.]+\(−?[\d.]+\)|[\d.]+", check)
    assert len(set(terms)) == len(terms) > 2


def test_a_body_in_space_turns_from_where_the_body_before_it_puts_their_pin():
    joints = {"A": [0, 0, 0], "B": [2, 0, 0], "C": [0, 0, 2], "D": [4, 0, 0], "E": [4, 0, 2]}
    guides = {"A": {"holds": ["x", "z"]}, "C": {"holds": ["x"]}, "D": {"holds": ["z"]}}
    data = hung_in_space(joints | {"F": [3, 0, 1]}, guides, -12)
    text = said(data | {"rigid": {"left": list("ABC"), "right": list("BDEF")}})
    assert "v_F = v_B + θ_x,2 − θ_z,2 = 0.5 v_B + 0.5 v_E" in text
