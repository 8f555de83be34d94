from fractions import Fraction

import pytest

from autograder.documents.compose.labels import field_hint, field_label
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.compose.working import working_blocks
from autograder.documents.text_cells import flat
from autograder.quantities.formula import Name
from tests.support.pages import variant, words_of
from tests.support.trusses import course, solved, tables

SQUARE = """
units = { length = "m", force = "kN", displacement = "mm" }
joints = { A = [0, 0], B = [0, 3], C = [4, 3], D = [4, 0] }
supports = { A = "pin", D = "roller" }
defaults = { E = "200 GPa", A = "10 cm^2", alpha = 1.2e-5 }
members = { AB = {}, BC = {}, CD = {}, AD = {}, AC = {} }
loads = { C = [5, -10] }
"""
SAG = 'find = "deflection", joint = "C", direction = "down"'


def said(changes):
    data = tables(SQUARE)
    for key, value in tables(changes).items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    return words_of(statement_blocks(solved(data)))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ("", "a pin at A and a roller at D (vertical reaction only)"),
        ("", "5 kN to the right and 10 kN downward at C"),
        ("", "Young’s modulus E = 200 GPa and cross-sectional area A = 10 cm²"),
        ('members.AC.A = "1234.5 mm^2"', "A = 1234.5 mm² for AC, and 1000 mm² for all the"),
        ('members.AC.E = "70 GPa"', "E = 70 GPa for AC, and 200 GPa for all the others"),
        ("members.AC.temperature = -15", "Member AC is cooled by 15 °C"),
        ("members.AC.temperature = 15", "α = 1.2 × 10⁻⁵ /°C"),
        ('members.AC.misfit = "-3 mm"', "Member AC was made 3 mm too short"),
        ("members.AC.misfit = 0.002", "Member AC was made 2 mm too long"),
        ('members.AC.k = "5 kN/mm"', "Member AC is a spring of stiffness k = 5 kN/mm"),
        ('members.AC.k = "5 kN/mm"', "Every other member has Young’s modulus E = 200 GPa"),
        ("members.AC.law = { b = 90, n = 0.5 }", "N = 90λ^(1/2) (with N in kN and λ in m)"),
        ('members.7.ends = ["B", "D"]', "Member 7 joins joints B and D"),
        ('members.7 = { ends = ["B", "D"], A = "2 cm^2" }', "A = 2 cm² for member 7, and"),
        ("supports.D = { normal = [-0.6, 0.8] }", "reaction running along the vector (−3, 4)"),
        ('supports.D = { normal = [-1, "sqrt(3)"] }', "to the left at 60° above the horizontal"),
        ('supports.B = { holds = ["x"] }', "a roller at B (horizontal reaction only)"),
        ('supports.D = { holds = ["y"], settlement = [1, -0.01] }', "D moves 10 mm downward."),
        ("loads.B = { magnitude = 8, angle = 200 }", "8 kN at B, acting to the left at 20° below"),
        ("loads.B = { magnitude = 8, angle = 270 }", "8 kN downward at B"),
        ('loads.B = ["10/3", 0]', "10/3 kN to the right at B"),
        ('symbols = ["P"]\nloads.B = ["-2*P", 0]', "2P to the left at B"),
        ('ask = [{ find = "forces", members = ["AC"], method = "sections" }]', "of sections"),
        (f"ask = [{{ {SAG} }}]", "vertical deflection of joint C (positive: downward)"),
        (f'ask = [{{ {SAG}, cause = "misfit" }}]', "due to the fabrication errors alone"),
        (f"members.AC.misfit = 0.001\nask = [{{ {SAG} }}]", "due to all the causes together"),
        (
            'ask = [{ find = "deflection", joint = "C", direction = [3, -4] }]',
            "(positive: along the vector (3, −4))",
        ),
        (
            f'redundants = ["BD"]\nmembers.BD = {{}}\nask = [{{ {SAG}, working = true }}]',
            "use the released truss with BD cut",
        ),
        (
            f'redundants = ["D:x"]\nsupports.D = "pin"\nask = [{{ {SAG}, working = true }}]',
            "use the released truss with the x reaction at D removed",
        ),
        ('members.BD = {}\nask = [{ find = "forces" }]', "Find the force in every member."),
        (
            'ask = [{ find = "camber", joint = "C", members = ["CD"], rise = "5 mm" }]',
            "this change alone raises joint C by 5 mm",
        ),
    ],
)
def test_the_statement_gives(changes, expected):
    assert expected in said(changes)


def test_many_different_values_go_in_a_table():
    areas = [f'members.{m}.A = "{n} cm^2"' for n, m in enumerate(["AB", "BC", "CD", "AD", "AC"], 1)]
    assert "Member | A cm²\nAB | 1\nBC | 2\nCD | 3\nAD | 4\nAC | 5" in said("\n".join(areas))


def test_a_space_truss_has_its_coordinates_and_loads_by_axis():
    text = words_of(
        statement_blocks(
            solved("""
            units = { length = "ft", force = "kip" }
            joints = { A = [0, 0, 0], B = [6, 0, 0], C = [0, 0, "2*sqrt(3)"], D = [1.5, 8, 1] }
            supports = { A = "pin", B = "pin", C = "pin" }
            members = { AD = {}, BD = {}, CD = {} }
            loads = { D = [-2, 0, 3] }
            """)
        )
    )
    assert "Joint | x ft | y ft | z ft" in text and "C | 0 | 0 | 2√3\nD | 1.5 | 8 | 1" in text
    assert "2 kip along −x and 3 kip along +z at D" in text
    assert "The members are AD, BD and CD." in text


def test_parts_are_lettered_and_show_their_points():
    text = words_of(statement_blocks(course("rigid-bar"), points=10))
    assert "Joints A, B, X and C lie on one rigid body." in text
    assert "(a) Find the force in every member. [2 points]" in text
    assert "(b) Use the principle of stationary potential energy" in text
    assert "(e) Use the same method to find the vertical deflection of joint X" in text


@pytest.mark.parametrize(
    ("points", "worth"),
    [
        (Fraction(50, 3), "[3⅓"),
        (Fraction(10, 3), "[⅔"),
        (Fraction(50, 7), "[about 1.43"),
        (7, "[1.4"),
    ],
)
def test_a_share_of_the_points_is_exact_or_says_that_it_is_not(points, worth):
    assert f"member. {worth} points]" in words_of(
        statement_blocks(course("rigid-bar"), points=points)
    )


def test_loads_that_all_act_downward_say_so_once():
    assert "downward loads of 4 kN at B and 9 kN at C." in said(
        "loads = { B = [0, -4], C = [0, -9] }"
    )


def test_symbols_are_given_units_only_where_units_matter():
    assert "consistent units" in words_of(statement_blocks(course("braced-square")))
    assert "consistent units" not in words_of(statement_blocks(course("cantilever")))


def test_headings_of_the_working_carry_the_letters_of_their_parts():
    text = words_of(working_blocks(course("heated-bridge")))
    assert "(a) Method of joints" in text and "(d), (e) Horizontal deflection of joint D" in text


def test_every_field_has_its_own_label():
    fields = course("heated-bridge").fields
    assert len({flat(field_label(field)) for field in fields.values()}) == len(fields)
    assert flat(field_label(fields["force:aB"])) == "Force in aB"
    assert field_hint(fields["sway"]) == "positive: to the right"
    assert field_hint(fields["sway:virtual:aB"]) == "positive: tension"


def test_joints_are_upright_and_symbols_are_italic():
    blocks = statement_blocks(variant("symbolic-cantilever"))
    [held] = [block for block in blocks if "is supported by" in words_of([block])]
    assert "pins at A and B" in held.text[0] and Name("A") not in held.text
    text = words_of(blocks)
    assert "In a formula, A and E are these symbols, and not joints A and E." in text
    assert "A for members " in text and "A for AC" not in text


def test_a_joint_in_lower_case_is_italic_so_that_it_is_not_a_word():
    blocks = statement_blocks(course("heated-bridge"))
    assert any(Name("a") in getattr(block, "text", ()) for block in blocks)


def test_no_symbol_is_promised_to_stay_in_an_answer():
    text = words_of(statement_blocks(variant("nonlinear-cantilever")))
    assert "keep in each answer those that do not cancel" in text and "leave them" not in text
