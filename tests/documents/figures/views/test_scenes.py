"""What the figures say is true: read back from their ink, and compared with the files."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from autograder.documents.figures.draw import draw
from autograder.documents.figures.parts.slopes import Triangle, slope_of
from autograder.quantities.formula import Name
from autograder.quantities.number import number, symbol
from autograder.quantities.plain import plain
from autograder.wording import Wording
from autograder.working import views
from tests.support.collisions import crosses
from tests.support.odd_trusses import ODD
from tests.support.random_trusses import random_truss
from tests.support.trusses import course, solved
from tests.support.views import SMALL, WHOLE, worked_views


def texts(drawing):
    return [label.text for label in drawing.labels]


def middle(label):
    box = label.box
    return label.origin + label.turn * complex(box.width, box.ascent - box.descent) / 2


def pins(drawing, truss):
    """Each joint's place: the white disc that is nearest to its name."""
    discs = [s.points[0] for s in drawing.shapes if (s.pen.weight, s.pen.grey) == (3.6, 1)]
    names = [label for label in drawing.labels if label.text in truss.joints]
    return {label.text: min(discs, key=lambda p: abs(p - middle(label))) for label in names}


def heads(drawing):
    """The tip and the direction of every solid arrowhead."""
    solid = (shape.points for shape in drawing.shapes if shape.pen.fill == 0)
    return [(tip, (way := tip - (a + b) / 2) / abs(way)) for tip, a, b in solid]


def setup(source):
    truss = (solved(ODD[source]) if source in ODD else course(source)).truss
    return truss, draw(views.Setup(truss), *WHOLE)


def test_the_truss_is_to_scale_with_each_name_at_its_joint():
    truss, drawing = setup("heated-bridge")
    at = pins(drawing, truss)
    metre = abs(at["e"] - at["a"]) / 12
    expected = {"a": 0, "b": 3, "c": 6, "d": 9, "e": 12, "B": 3 + 4j, "D": 9 + 4j}
    assert {j: (point - at["a"]) / metre for j, point in at.items()} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("heated-bridge", ["3 m"] * 4 + ["4 m", "+25 °C"] + ["60 kN"] * 3),
        ("cantilever", ["L", "L", "L", "P"]),
        ("rigid-bar", ["1 m", "1 m", "0.5 m", "0.5 m", "F", "k", "k", "k", "rigid"]),
        ("two lengths", ["a", "b", "h", "P", "Q", "3", "4", "5"]),
        (
            "equilateral",
            ["2 m"] * 4
            + ["2√3 m", "12.5 kN", "60°", "20 kN", "70°", "8 kN", "20°", "30°", "settles 5 mm ↓"],
        ),
    ],
)
def test_the_problem_figure_states_exactly_its_data(source, expected):
    truss, drawing = setup(source)
    assert sorted(texts(drawing)) == sorted([*expected, *truss.joints])


def test_dimensions_stand_between_the_joints_that_they_measure():
    truss, drawing = setup("plate")
    at = pins(drawing, truss)
    for text, first, second in (("2 m", "A", "G"), ("1 m", "G", "B"), ("3 m", "B", "D")):
        places = [middle(label).real for label in drawing.labels if label.text == text]
        assert any(math.isclose(x, (at[first] + at[second]).real / 2) for x in places)


def test_loads_point_the_way_that_they_act():
    _, drawing = setup("equilateral")
    angles = sorted(math.degrees(math.atan2(way.imag, way.real)) for _, way in heads(drawing))
    assert angles == pytest.approx([-110, -60, 20])


def test_a_load_pushes_from_free_space_and_hangs_where_a_member_is_in_the_way():
    truss, drawing = setup("cantilever")
    [(tip, _)] = heads(drawing)
    assert 0 < (tip - pins(drawing, truss)["A"]).imag < 5
    truss, drawing = setup("heated-bridge")
    assert all(tip.imag < pins(drawing, truss)["a"].imag - 20 for tip, _ in heads(drawing))


@pytest.mark.parametrize(
    ("source", "joint", "way"),
    [("heated-bridge", "a", -1j), ("cantilever", "D", -1), ("rigid-bar", "Q", 1j),
     ("rigid-bar", "A", -1), ("two lengths", "D", 0.6 - 0.8j)],
)  # fmt: skip
def test_supports_face_free_space_along_what_they_hold(source, joint, way):
    truss, drawing = setup(source)
    point = pins(drawing, truss)[joint]
    [(_, a, b)] = (s.points for s in drawing.shapes if s.pen.fill == 0.93 and s.points[0] == point)
    base = (a + b) / 2 - point
    assert base / abs(base) == pytest.approx(way)


def test_compression_is_heavy_and_each_value_is_nearest_its_own_member():
    problem = course("heated-bridge")
    drawing = draw(views.Forces(problem.truss, problem.solution, ()), *WHOLE)
    at = pins(drawing, problem.truss)
    weights = {frozenset(shape.points): shape.pen.weight for shape in drawing.shapes}
    # By the method of joints.
    for name, value in (("BD", "−90"), ("aB", "−112.5"), ("Bb", "60"), ("Bc", "37.5")):
        ends = [at[joint] for joint in name]
        assert (weights[frozenset(ends)] > 2) == value.startswith("−")
        assert min(drawing.labels, key=lambda b: abs(middle(b) - sum(ends) / 2)).text == value
    assert {"tension (+)", "compression (−)"} <= set(texts(drawing))


def test_the_stated_magnification_is_the_one_drawn():
    problem = course("steel-square")
    drawing = draw(views.Deflected(problem.solution), *WHOLE)
    at = pins(drawing, problem.truss)
    [factor] = (float(t.split("×")[1]) for t in texts(drawing) if t.startswith("Movements"))
    metre = abs(at["D"] - at["A"]) / 4
    moved = (at["C"] - at["A"]) / metre - (4 + 4j)
    assert 1000 * moved / factor == pytest.approx(complex((3 + 2 * math.sqrt(2)) / 10, -0.3))


def test_a_symbolic_movement_gives_the_scale_in_its_symbols():
    drawing = draw(views.Deflected(course("cantilever").solution), *WHOLE)
    assert "A moves 12.66PL/(AE) downward" in drawing.description
    assert any("12.66" in text for text in texts(drawing))


def test_a_joints_members_pull_away_from_it_with_their_slopes():
    truss = course("heated-bridge").truss
    labels = {name: Name("N", name) for name in ("aB", "ab")}
    drawing = draw(views.JointBody(truss, "a", labels, ()), *SMALL)
    assert [way for _, way in heads(drawing)] == pytest.approx([0.6 + 0.8j, 1])
    assert sorted(texts(drawing)) == ["3", "4", "5", "NaB", "Nab", "a"]
    [level] = (label for label in drawing.labels if label.text == "3")
    [upright] = (label for label in drawing.labels if label.text == "4")
    # Above the member the level side is the higher and further right; below it, the reverse.
    apart = middle(level) - middle(upright)
    assert apart.real * apart.imag > 0


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        (-6, 8, ["3", "4", "5"]),
        (2, 2, ["1", "1", "√2"]),
        (number(15) / 2, number(27) / 4, ["10", "9"]),
        (number(1) / 4, -3, ["0.25", "3"]),
        (number(33) / 10, number(23) / 10, ["3.3", "2.3"]),
        (1, number(3).sqrt(), ["60°"]),
        (symbol("L") * 2, symbol("L"), ["2", "1", "√5"]),
        (-symbol("a"), symbol("h"), ["a", "h"]),
    ],
)
def test_slopes_are_written_as_a_book_would(x, y, expected):
    slope = slope_of((number(x), number(y)))
    sides = slope if isinstance(slope, Triangle) else [slope]
    assert [plain(side) for side in sides if side] == expected


def bridge_cut(centres):
    labels = {name: Name("N", name) for name in ("BD", "Bc", "bc")}
    return views.Cut(course("heated-bridge").truss, ("a", "b", "B"), labels, (), centres)


def test_a_section_pulls_away_from_the_part_kept_and_measures_its_centre():
    drawing = draw(bridge_cut({"O": (number(-4), number(0))}), *WHOLE)
    assert [way for _, way in heads(drawing)] == pytest.approx([1, 0.6 - 0.8j, 1])
    assert texts(drawing).count("4 m") == 2
    assert "O" in texts(drawing) and "e" not in texts(drawing)


def test_a_far_centre_is_placed_from_a_joint():
    drawing = draw(bridge_cut({"O": (number(-400), number(0))}), *WHOLE)
    assert "O is off the figure: from a, go 400 m to the left" in texts(drawing)


def test_a_released_pin_becomes_a_roller_with_a_force():
    truss = course("cantilever").truss
    whole = draw(views.Released(truss, {}), *WHOLE)
    freed = draw(views.Released(replace(truss, loads={}), {"D:y": Name("X")}), *WHOLE)
    wheels = [sum(shape.pen.weight == 4.4 for shape in d.shapes) for d in (whole, freed)]
    assert wheels == [0, 2]
    assert [way for _, way in heads(freed)] == pytest.approx([1j])


def test_an_instructors_wording_reaches_the_figure():
    view = views.Setup(course("rigid-bar").truss)
    assert "starr" in texts(draw(view, *WHOLE, Wording({"figures.rigid": "starr"})))


@pytest.mark.parametrize("seed", [104, 116, 118, 122])
def test_a_cut_line_crosses_no_member_that_is_left_whole(seed):
    tables = random_truss(seed)
    tables["ask"] = [{"find": "forces", "method": "sections", "members": [*tables["members"]][2:5]}]
    cuts = [view for view in worked_views(solved(tables)) if isinstance(view, views.Cut)]
    assert cuts
    for view in cuts:
        drawing = draw(view, *WHOLE)
        lines = [shape.points for shape in drawing.shapes if len(shape.pen.dash) == 4]
        discs = {s.points[0] for s in drawing.shapes if (s.pen.weight, s.pen.grey) == (3.6, 1)}
        whole = [s.points for s in drawing.shapes if len(s.points) == 2 and set(s.points) <= discs]
        assert lines and whole
        for a, b in (step for line in lines for step in pairwise(line)):
            assert not any(crosses(*((p.real, p.imag) for p in (a, b, *ends))) for ends in whole)
