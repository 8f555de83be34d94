"""Data as books give them: read, stored, stated, drawn, worked and varied."""

import json
import math
from functools import cache
from pathlib import Path

import pytest

from autograder.base.errors import InputError
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.figures.draw import draw
from autograder.mechanics.givens import (
    stated_angles,
    stated_loads,
    stated_properties,
    with_coordinates,
)
from autograder.problems.answers import solve_problem
from autograder.problems.read import read_problem
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants import draw as variants
from autograder.problems.variants.source import load_source
from autograder.problems.worked import worked
from autograder.quantities.number import number
from autograder.working.views import Setup
from tests.support.collisions import faults
from tests.support.pages import words_of
from tests.support.random_trusses import textbook_truss
from tests.support.true_steps import transcript, verify
from tests.support.trusses import DATA, TEXTBOOK, solved, tables, textbook, textbook_tables
from tests.support.views import WHOLE, frame_for, worked_views

example = cache(textbook)


def changed(name, text):
    data = textbook_tables(name)
    for key, value in tables(text).items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    return data


def stored(problem):
    """As it comes back from the record."""
    text = json.dumps(problem_to_tables(problem.problem, as_given=True))
    return solve_problem(read_problem(json.loads(text)))


def page(problem):
    figure = draw(Setup(problem.truss), *WHOLE)
    labels = [label.text for label in figure.labels]
    return words_of(statement_blocks(problem)), labels, figure.description


@pytest.mark.parametrize("name", TEXTBOOK)
def test_the_sheet_is_the_same_after_the_record(name):
    problem = example(name)
    assert page(stored(problem)) == page(problem)
    plain = solve_problem(read_problem(problem_to_tables(problem.problem)))
    for other in (stored(problem), plain):
        keys = {id: field.value.sample() for id, field in other.fields.items()}
        assert keys == pytest.approx({id: f.value.sample() for id, f in problem.fields.items()})


@pytest.mark.parametrize("name", TEXTBOOK)
def test_every_step_is_true_and_every_figure_clean(name):
    assert verify(example(name)) >= 10
    for view in worked_views(example(name)):
        drawing = draw(view, *frame_for(view))
        assert (faults(drawing), drawing.left_out) == ([], 0)


@pytest.mark.parametrize("seed", range(12))
def test_every_step_of_a_random_problem_is_true(seed):
    data = textbook_truss(seed, seed % 3, springs=seed % 4 < 3, link=seed % 2 == 0)
    method = ("unit-load", "castigliano", "potential-energy", "engesser")[seed % 4]
    sag = {"find": "deflection", "joint": "C", "direction": "down", "method": method}
    energy = {"find": "energy", "kind": ("strain", "potential")[seed % 2]}
    assert verify(solved(data | {"ask": [{"find": "reactions"}, sag, energy]})) >= 10


# In 46 both members of a joint go slack. In 54 and 111 the reactions depend on which one does.
@pytest.mark.parametrize("seed", [46, 54, 111, 85, 86, 101])
def test_every_step_of_a_random_problem_with_cables_is_true(seed):
    options = {"springs": seed % 4 == 0, "cables": 2 + seed % 2, "link": seed % 5 == 0}
    sag = {"find": "deflection", "joint": "C", "direction": "down", "working": True}
    problem = solved(
        textbook_truss(seed, 1 + seed % 3, **options) | {"ask": [{"find": "forces"}, sag]}
    )
    assert problem.solution.slack and verify(problem) >= 10


@pytest.mark.parametrize(
    ("name", "stated", "drawn", "described"),
    [
        ("printed-data", "A = 314.159 mm²", "30°", "at 30° to the horizontal"),
        ("printed-data", "10 kN at C", "10 kN", "a slope of 2 vertical to 1 horizontal"),
        ("jib", "g = 9.81 m/s²", "800 kg", "A mass of 800 kg hangs from C"),
        ("jib", "Joint C is 5 m from A", "50°", "outside diameter 60 mm, wall 5 mm"),
        ("rays", "EA = 50 MN", "6500 N", "where two lines meet"),
        ("heavy-warren", "w = 800 N/m for BD, and 500 N/m", "60°", "own weight acts"),
        ("heavy-warren", "A = 12 cm²", "1.2 t", "Joint D is 4 m from B"),
        ("sprung", "spring of stiffness 2000 kN/m at C", "2000 kN/m", "holds joint C in y"),
        ("counters", "BG and CF can carry tension only", "tension only", "BG carries tension"),
        ("link", "Nothing stops joint D", "3 kN", "A load of 3 kN"),
    ],
)
def test_each_value_is_printed_as_it_was_written(name, stated, drawn, described):
    words, labels, description = page(example(name))
    assert stated in words and drawn in labels and described in description


def test_nothing_that_an_angle_fixes_is_dimensioned():
    _, labels, _ = page(example("printed-data"))
    assert [label for label in labels if label.endswith(" m")] == ["4 m"]


@pytest.mark.parametrize(
    ("change", "stated"),
    [
        ('defaults.I = "2e6 mm^4"', "I = 2000000 mm⁴ for every member"),
        ("members.AC.effective_length = 0.7", "K = 0.7 for AC, and 1 for BC and CD"),
        ('defaults.allow_tension = "20 ksi"', "stress in tension is σ_t = 20 ksi"),
        ('members.CD.allow_compression = "900 N"', "compression is F_c = 900 N for CD"),
        ('loads.D = { mass = "3 slug" }', "g = 32.2 ft/s²"),
        ("loads.D = { mass = 40, g = 9.8 }", "40 kg hangs from D. Take the acceleration"),
        ('loads.D = { mass = "90 lb" }', "a mass of 1 lb weighs 1 lbf"),
    ],
)
def test_the_other_data_are_stated_and_stored(change, stated):
    problem = solved(changed("link", change))
    words = words_of(statement_blocks(stored(problem)))
    assert stated in words
    assert stored(problem).truss == problem.truss


@pytest.mark.parametrize(
    ("mass", "newtons"), [("50 kg", 490.5), ("2 t", 19620), ("2 slug", 286.47), ("10 lb", 44.482)]
)
def test_a_mass_weighs_what_the_books_say(mass, newtons):
    truss = read_problem(changed("link", f'loads.D = {{ mass = "{mass}" }}')).truss
    assert -1000 * float(truss.loads["D"][1]) == pytest.approx(newtons, rel=1e-4)


@pytest.mark.parametrize(
    ("section", "area", "least"),
    [
        ('{ diameter = "20 mm" }', 314.16, 7854.0),
        ('{ diameter = "50 mm", wall = "5 mm" }', 706.86, 181132),
        ('{ width = "100 mm", depth = "50 mm" }', 5000, 1041667),
    ],
)
def test_a_section_gives_its_area_and_least_second_moment(section, area, least):
    member = read_problem(changed("link", f"defaults.section = {section}")).truss.members["AC"]
    assert (1e6 * float(member.A), 1e12 * float(member.I)) == pytest.approx((area, least), 1e-4)


def test_joints_are_placed_where_trigonometry_puts_them():
    x, y = map(float, example("rays").truss.joints["B"])
    assert math.degrees(math.atan2(y, x)) == pytest.approx(40)
    assert math.degrees(math.atan2(y, x - 6)) == pytest.approx(125)
    assert list(map(str, example("heavy-warren").truss.joints["D"])) == ["6", "2*sqrt(3)"]


def test_components_with_a_cosine_and_a_sine_are_drawn_as_one_load():
    problem = solved(changed("sprung", 'loads.B = ["10*cos(35)", "-10*sin(35)"]'))
    assert {"10 kN", "35°"} < set(page(stored(problem))[1])
    assert verify(problem) >= 10


@pytest.mark.parametrize(
    ("name", "what", "old", "new", "before", "after"),
    [
        ("jib", "angle", 50, 55, "angle = 50", "angle = 55"),
        ("jib", "length", 5, 6, "length = 5", "length = 6"),
        ("jib", "mass", 800, 600, "800 kg", "600 kg"),
        ("jib", "member:wall", 5, 6, '"5 mm"', '"6 mm"'),
        ("rays", "angle", 55, 65, "125", "115"),
        ("rays", "load", 6500, 5600, "6500", "5600"),
        ("rays", "member:EA", 50, 60, "50 MN", "60 MN"),
        ("heavy-warren", "angle", 60, 50, "angle = 60", "angle = 50"),
        ("heavy-warren", "load-angle", 30, 80, "-30", "-80"),
        ("heavy-warren", "member:weight", 500, 600, "500 N", "600 N"),
        ("sprung", "spring", 2000, 200, "2000", "200"),
    ],
)
def test_changing_a_stated_value_is_the_same_as_changing_the_file(
    name, what, old, new, before, after
):
    truss = example(name).truss
    values = (*stated_angles(truss), *stated_loads(truss), *stated_properties(truss))
    [stated] = [v for v in values if (v.what, v.value) == (what, old)]
    text = (DATA / "textbook" / f"{name}.toml").read_text(encoding="utf-8")
    assert stated.changed(number(new)) == read_problem(tables(text.replace(before, after))).truss


def test_placed_joints_follow_a_changed_dimension():
    truss = example("printed-data").truss
    longer = with_coordinates(truss, {**truss.joints, "C": (number(6), number(0))})
    assert list(map(str, longer.joints["B"])) == ["0", "2*sqrt(3)"]


def test_a_rigidity_brings_no_warning_about_a_modulus():
    assert solved(changed("sprung", 'defaults.EA = "100 MN"')).solution.warnings == ()


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("counters", "V = 12 − 9 = 3 kip\nN_BG′ = −(5/3)(3) = −5 kip"),
        ("heavy-warren", "F_By = −3 − (1 + 1 + 1.6) = −6.6 kN"),
        ("sprung", "ΣrR/k = 0.5(12)/2 = 3 mm"),
        ("spring-prop", "0.135 + 0.2 = 0.335 mm/kN"),
        ("link", "the loads do no work on that motion"),
    ],
)
def test_the_working_shows_the_textbook_step(name, shown):
    assert shown in transcript(worked(example(name)))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("members.AC = { EA = 1, AE = 1 }", "EA and AE are the same thing"),
        ("members.AC = { A = 1, section = { diameter = 1 } }", "a section gives both A and I"),
        ("members.AC.section = { width = 1 }", r"section: write \{ diameter"),
        ("members.AC.section = { diameter = 2, wall = 3 }", "thicker than the pipe's radius"),
        ("members.AC.allow_tension = 150", "a force or a stress, and its unit says which"),
        ("members.AC.weight = -2", "without the minus sign"),
        ('members.AC.weight = "2 kN"', "kN is a unit of a force"),
        ('members.AC.only = "compression"', "only: unknown choice"),
        ('loads.D = { mass = "5 kN" }', "is not a mass"),
        ("loads.D = { mass = 5, angle = 30 }", "acts straight down"),
        ('loads.D = [0, "-50 kg"]', "kg is a unit of a mass"),
        ("supports.A = { springs = [0, -1] }", "stiffness above zero"),
        ('supports.A = { type = "pin", springs = [0, 5] }', "held rigidly along y"),
        ("supports.A = { normal = [1, 1], springs = [0, 5] }", "cannot have springs"),
        ('joints.C = { from = "A", angle = 30 }', r'\[joints\] C: write \{ from = "A"'),
        ('joints.C = { from = "Q", angle = 30, length = 1 }', 'unknown joint "Q"'),
        ('joints.C = { from = "C", angle = 30, length = 1 }', "placed from itself"),
        ('joints.C = { from = ["A", "B"], angles = [40, 40] }', "are parallel"),
        ('joints.C = { from = ["A", "B"], angles = [40, 30] }', "do not meet"),
        ('joints.C = { from = "A", angle = 30, x = -1 }', "never reaches that x"),
        ('joints.C = { from = "A", angle = "pi/6", length = 1 }', "angles are in degrees"),
    ],
)
def test_a_fault_is_named_with_its_mend(change, message):
    with pytest.raises(InputError, match=message):
        read_problem(changed("link", change))


@pytest.mark.parametrize(
    "ask",
    [
        '{ find = "deflection", joint = "B", direction = "right", cause = "temperature" }',
        '{ find = "camber", joint = "B", members = ["AB"] }',
    ],
)
def test_slack_members_rule_out_superposition(ask):
    with pytest.raises(InputError, match="superposition"):
        solved(changed("guyed-frame", f"ask = [{ask}]"))


RANDOM = """
[random]
A = { from = 35, to = 55, step = 5 }
L = ["4 m", "450 cm"]
m = { from = 400, to = 900, step = 50, unit = "kg" }
d = ["12 mm", "16 mm"]
"""


def family(folder, text):
    (folder / "own.toml").write_text(text, encoding="utf-8")
    source = load_source({"use": "own.toml"}, Path(folder))
    return [variants.draw(source, "seed", str(student), 1).solved for student in range(6)]


def test_drawn_values_are_printed_as_they_were_drawn(tmp_path):
    text = (DATA / "textbook" / "jib.toml").read_text(encoding="utf-8")
    for old, new in (("= 5,", '= "L",'), ("= 50", '= "A"'), ("800 kg", "m"), ("12 mm", "d")):
        text = text.replace(old, new)
    problems = family(tmp_path, text + RANDOM)
    assert len({str(problem.fields["sag"].value) for problem in problems}) > 3
    for problem in problems:
        truss, labels = problem.truss, page(stored(problem))[1]
        assert {f"{truss.placings['C'].rays[0].angle}°", f"{truss.masses['C'].amount} kg"} < {
            *labels
        }
        assert {"4 m", "450 cm"} & {*labels}


def test_counters_that_are_both_taut_are_stated_and_seldom_drawn(tmp_path):
    # Hung from the bottom chord, the loads stretch the posts, and with them both diagonals.
    text = (DATA / "textbook" / "counters.toml").read_text(encoding="utf-8")
    text = text.replace("[members]", '[defaults]\nEA = "40000 kip"\n[members]')
    assert "BG and CF are both taut" in page(solved(text.replace("-9]", "-17]")))[0]
    problems = family(tmp_path, text.replace("-9]", '"-P"]') + "[random]\nP = [17, 19, 2, 3]")
    assert all(problem.solution.slack for problem in problems)


def test_an_implied_angle_is_found_beside_placed_joints():
    change = 'joints.D = { from = "C", angle = -90, length = 1 }\nmembers.CD = {}'
    assert (
        "30°"
        in page(
            stored(solved(changed("printed-data", change) | {"ask": [], "loads": {"D": [0, -1]}}))
        )[1]
    )


def test_a_mechanism_is_drawn_only_where_every_draw_is_one(tmp_path):
    text = (DATA / "textbook" / "link.toml").read_text(encoding="utf-8")
    hanging = family(tmp_path, text.replace("-3]", '"-P"]') + "[random]\nP = [2, 3, 4]")
    assert all(problem.solution.free_motions for problem in hanging)
    # With the new pin straight under D, its tie no longer stops the link from swinging.
    tied = text.replace("[supports]", 'E = ["x", -3]\n[supports]\nE = "pin"')
    tied = tied.replace("CD = {}", "CD = {}\nDE = {}") + "[random]\nx = [1.2, 2.2]"
    assert not any(problem.solution.free_motions for problem in family(tmp_path, tied))
