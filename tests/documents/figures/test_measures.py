"""The dimensions and slopes that a figure prints."""

from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from autograder.documents.figures.draw import draw
from autograder.documents.figures.layout.plan import needs_coordinates, plan_of
from autograder.documents.figures.layout.projection import clearest, count_crossings
from autograder.documents.figures.parts.slopes import slope_of
from autograder.mechanics.influence import InfluenceLine
from autograder.quantities.number import number
from autograder.quantities.plain import plain
from autograder.working.views import Influence, Setup
from tests.support.trusses import solved
from tests.support.worked_examples import pratt


def test_heights_too_close_for_one_chain_get_a_second():
    # The chord of a Parker truss rises by 0.5 m and then 0.25 m, in a span of 36 m.
    data = pratt(panels=6, rise={1: 4, 2: 4.5, 3: 4.75, 4: 4.5, 5: 4})
    data["joints"] = {joint: [1.5 * x, y] for joint, (x, y) in data["joints"].items()}
    truss = solved(data).truss
    texts = [label.text for label in draw(Setup(truss), 468, 250).labels]
    assert not needs_coordinates(truss)
    assert {"4 m", "0.5 m", "4.75 m"} <= set(texts) and texts.count("6 m") == 6


@pytest.mark.parametrize(
    ("run", "rise", "sides"),
    [(4, 3, ["4", "3", "5"]), (2, 4, ["1", "2", "√5"]), ("3.5", "6.75", ["3.5", "6.75"])],
)
def test_a_slope_triangle_has_small_whole_sides_or_else_the_true_ones(run, rise, sides):
    triangle = slope_of((number(Fraction(run)), number(Fraction(rise))))
    assert [plain(side) for side in triangle if side] == sides


def test_a_space_truss_is_seen_from_where_few_members_cross():
    # A wall bracket of twelve members. Judged by its gaps alone, the best view has three crossings.
    places = [(0, 0, 0), (0, 0, 2), (0, 2, 1), (3, 0, 0), (3, 0, 2), (6, 0, 1), (3, 1.5, 1)]
    names = ["AD", "BE", "CG", "AE", "BG", "AG", "DE", "DG", "EG", "DF", "EF", "GF"]
    bars = [tuple("ABCDEFG".index(end) for end in name) for name in names]
    view = clearest(places, bars)
    flat = [view.flat(place) for place in places]

    def side(a, b, c):
        return ((flat[b] - flat[a]).conjugate() * (flat[c] - flat[a])).imag

    crossed = [
        side(a, b, c) * side(a, b, d) < -1e-9 and side(c, d, a) * side(c, d, b) < -1e-9
        for (a, b), (c, d) in combinations(bars, 2)
    ]
    assert sum(crossed) == count_crossings(view, places, bars) <= 1


def test_an_influence_line_runs_on_to_the_supports_beyond_its_deck():
    truss = solved(pratt()).truss
    drawing = draw(Influence(InfluenceLine(truss, "L1L2", ("L1", "L2", "L3"))), 468, 250)
    names = [label.text for label in drawing.labels]
    assert [names.count(joint) for joint in ("L0", "L1", "L4", "U1")] == [2, 2, 2, 1]


def braced_tower():
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    places = [(x * (2 - s / 2), 3 * s, z * (2 - s / 2)) for s in range(3) for x, z in corners]
    ring = [(4 * s + i, 4 * s + (i + 1) % 4) for s in range(2) for i in range(4)]
    bars = [bar for a, b in ring for bar in ((a, a + 4), (a, b + 4), (a + 4, b + 4))]
    return places, bars


def test_a_braced_tower_is_seen_with_its_storeys_apart():
    places, bars = braced_tower()
    view = clearest(places, bars)
    storeys = [[view.flat(place).imag for place in places[s : s + 4]] for s in (0, 4, 8)]
    assert all(min(upper) - max(lower) > 1 for lower, upper in pairwise(storeys))


def test_only_members_on_the_far_faces_of_a_tower_are_drawn_pale():
    places, bars = braced_tower()
    names = "ABCDEFGHIJKL"
    data = {
        "units": {"length": "m", "force": "kN"},
        "joints": {name: [*place] for name, place in zip(names, places, strict=True)},
        "members": {names[a] + names[b]: {} for a, b in bars},
        "supports": dict.fromkeys("ABCD", "pin"),
        "loads": {"I": [1, 0, 0]},
    }
    plan = plan_of(solved(data).truss)
    # The faces at +x and +z are toward the reader, and the corner A, E, I is the furthest.
    assert min(plan.projection.depths) > 0
    assert {"AF", "DE", "EF", "EJ", "HI"} <= plan.far_side
    assert plan.far_side.isdisjoint({"CG", "GK", "CH", "BG", "GH", "FG", "GL", "FK"})
