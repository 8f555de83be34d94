"""The standard shapes, at their smallest and largest."""

import pytest

from autograder.problems.to_tables import problem_to_tables
from tests.support.audit import Audit
from tests.support.own_files import independent, source_of

FILE = """
units = {{ length = "m", force = "kN" }}
statement = "A truss."
shape = {{ kind = "{}", panels = {}, width = {}, height = {} }}
loads = {{ "{{{}}}" = [0, -10] }}
ask = [{{ find = "reactions" }}]
"""


def solved(folder, kind, panels, width=3, height=4, loaded="end"):
    source = source_of(folder, FILE.format(kind, panels, width, height, loaded))
    return independent(source, 1)[0].solved


@pytest.mark.parametrize(
    ("kind", "panels", "members"),
    [
        *[(kind, n, 4 * n - 3) for kind in ("pratt", "howe") for n in (3, 12)],
        *[("warren", n, 4 * n - 1) for n in (2, 12)],
        *[("k", n, 6 * n - 7) for n in (4, 8)],
        *[("cantilever", n, 4 * n - 2) for n in (2, 12)],
        *[("tower", n, 4 * n) for n in (2, 12)],
        *[("irregular", n, 2 * n + 1) for n in (4, 24)],
    ],
)
def test_a_shape_is_determinate_and_drawable(tmp_path, kind, panels, members):
    audit = Audit(problem_to_tables(solved(tmp_path, kind, panels).problem), {})
    assert (len(audit.members), audit.redundants_and_motions()) == (members, (0, 0))
    assert [*audit.drawable(0), *audit.solvable(())] == []


@pytest.mark.parametrize(
    ("kind", "diagonal", "force"), [("pratt", "BE", 6.25), ("howe", "CD", -6.25)]
)
def test_pratt_diagonals_pull_and_howe_diagonals_push(tmp_path, kind, diagonal, force):
    # The second panel's shear is 15 − 10 = 5 kN, on a 3-4-5 slope.
    assert float(solved(tmp_path, kind, 4, loaded="lower").solution.forces[diagonal]) == force


def test_a_bridge_takes_its_heights_from_both_ends(tmp_path):
    joints = solved(tmp_path, "pratt", 8, height=[3, 4, 5]).truss.joints
    assert [y for _, y in joints.values() if y] == [3, 4, 5, 5, 5, 4, 3]


def test_irregular_trusses_differ_in_which_joints_are_joined(tmp_path):
    source = source_of(tmp_path, FILE.format("irregular", 5, [2, 2.5, 3], [3, 3.5], "lower"))
    assert len({tuple(v.solved.truss.members) for v in independent(source, 12)}) >= 3
