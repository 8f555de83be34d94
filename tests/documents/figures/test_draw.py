"""Nothing collides, nothing leaves the frame, and nothing that a student needs is lost."""

import math
from dataclasses import replace

import pytest

from autograder.documents.figures.draw import draw
from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.layout.plan import needs_coordinates
from autograder.mechanics.solve import solve
from autograder.problems.read import read_problem
from autograder.problems.variants.catalogue import entries
from autograder.working.views import Deflected, Forces, Setup
from tests.support.collisions import faults
from tests.support.odd_trusses import ODD
from tests.support.random_trusses import random_truss
from tests.support.trusses import COURSE, course, solved
from tests.support.views import WHOLE, bank_views, every_view, frame_for, worked_views


def checked(view, frame=None):
    width, height = frame or frame_for(view)
    drawing = draw(view, width, height)
    assert faults(drawing) == [], type(view).__name__
    assert 0 < drawing.width <= width and 0 < drawing.height <= height
    return drawing


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("name", [entry.name for entry in entries()])
def test_bank_figures_are_clean_complete_and_legible(name, units):
    for view in bank_views(name, units, 3):
        drawing = checked(view)
        assert drawing.left_out == 0
        assert drawing.zoom > 0.8


@pytest.mark.parametrize("name", COURSE)
def test_course_figures_are_clean(name):
    for view in worked_views(course(name)):
        assert checked(view).left_out == 0


@pytest.mark.parametrize("name", ODD)
def test_awkward_trusses_are_clean(name):
    for view in every_view(solved(ODD[name])):
        assert checked(view).description


@pytest.mark.parametrize("seed", range(12))
def test_tangled_trusses_are_clean_and_name_every_joint(seed):
    problem = solved(random_truss(seed, 3 if seed % 3 == 0 else 2, seed % 2))
    drawings = [checked(view) for view in every_view(problem, 2)]
    assert set(problem.truss.joints) <= {label.text for label in drawings[0].labels}


@pytest.mark.parametrize("frame", [(200, 120), (90, 300), (30, 20)])
def test_any_frame_is_kept_to(frame):
    for view in every_view(course("heated-bridge"), 1):
        checked(view, frame)


def test_a_narrow_frame_loses_no_data():
    view = Setup(course("heated-bridge").truss)
    texts = [label.text for label in checked(view, (200, 120)).labels]
    assert (texts.count("60 kN"), texts.count("3 m"), texts.count("4 m")) == (3, 4, 1)


def warren(panels):
    bottom = {f"L{i}": [2 * i, 0] for i in range(panels + 1)}
    top = {f"U{i}": [2 * i + 1, 2] for i in range(panels)}
    ends = [(f"U{i}", f"L{i + step}") for i in range(panels) for step in (0, 1)]
    ends += [(f"L{i}", f"L{i + 1}") for i in range(panels)]
    ends += [(f"U{i}", f"U{i + 1}") for i in range(panels - 1)]
    return read_problem(
        {
            "units": {"length": "m", "force": "kN"},
            "joints": bottom | top,
            "members": {str(n): {"ends": list(pair)} for n, pair in enumerate(ends)},
            "defaults": {"E": 2 * 10**8, "A": 1},
            "supports": {"L0": "pin", f"L{panels}": "roller"},
            "loads": {joint: [0, -1] for joint in top},
        }
    ).truss


@pytest.mark.parametrize("panels", [12, 25, 70])
def test_a_long_truss_drops_labels_rather_than_let_them_collide(panels):
    truss = warren(panels)
    solution = solve(truss)
    for view in (Setup(truss), Forces(truss, solution, ()), Deflected(solution)):
        drawing = checked(view)
        assert len(drawing.shapes) >= len(truss.members)
    assert needs_coordinates(truss) or not draw(Setup(truss), *WHOLE).left_out


def test_coordinates_are_needed_only_where_dimensions_cannot_serve():
    assert not any(needs_coordinates(course(name).truss) for name in COURSE)
    assert not needs_coordinates(solved(ODD["equilateral"]).truss)
    assert needs_coordinates(solved(ODD["on a wall"]).truss)
    assert needs_coordinates(warren(25))
    assert needs_coordinates(solved(ODD["flat"].replace("[20, 0.6]", "[0.1, 6]")).truss)


def test_equal_views_give_equal_drawings():
    first, second = (list(every_view(solved(ODD["on a wall"]))) for _ in range(2))
    assert [draw(view, *WHOLE) for view in first] == [draw(view, *WHOLE) for view in second]


@pytest.mark.parametrize("seed", range(10))
def test_a_space_truss_is_seen_with_its_joints_apart(seed):
    truss = solved(random_truss(seed, 3)).truss
    drawing = draw(Deflected(solve(replace(truss.under("loads"), loads={}))), *WHOLE)
    pins = [s.points[0] for s in drawing.shapes if s.pen == Pen(3.6, 1.0)]
    assert len(pins) == len(truss.joints)
    assert min(abs(a - b) for i, a in enumerate(pins) for b in pins[:i]) > 8


def test_the_collision_check_can_fail():
    drawing = draw(Setup(course("heated-bridge").truss), *WHOLE)
    label = drawing.labels[0]
    turned = label._replace(origin=label.origin + 2, turn=complex(math.cos(1), math.sin(1)))
    through = (label.origin - 20 + 2j, label.origin + 20 + 2j), (Pen(0.3),)
    grazing = (label.origin - 1.5, label.origin - 1.5 + 5j), (Pen(3.2),)
    broken = {
        "touches '": replace(drawing, labels=(*drawing.labels, turned)),
        "touches a line": replace(drawing, lines=(through,)),
        f"{label.text!r} touches a line": replace(drawing, lines=(grazing,)),
        "a line leaves": replace(drawing, width=drawing.width / 2),
        "' leaves the frame": replace(drawing, corner=drawing.corner + 9j),
    }
    for fault, wrong in broken.items():
        assert any(fault in found for found in faults(wrong)), fault
