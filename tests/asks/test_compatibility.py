"""`working = true` on the forces of an indeterminate truss."""

import pytest

from autograder.base.errors import InputError
from autograder.mechanics.floats.model import model_of
from autograder.problems.to_tables import problem_to_tables
from tests.support.marking import having, keys_of, marks_of, said, share, task_of
from tests.support.random_trusses import random_truss
from tests.support.true_steps import verify
from tests.support.trusses import course_tables, solved

# With AE = 100 000 kN and BD cut, AD and CD carry 100/1.6 = 62.5 kN, and n = −0.625 in each.
# So Δ = 2(−0.625)(62.5)(5)/100 = −3.90625 mm, and f = (2 × 0.625² × 5 + 4)/100 mm/kN.
HANGER = {
    "units": {"length": "m", "force": "kN", "displacement": "mm"},
    "redundants": ["BD"],
    "joints": {"A": [-3, 4], "B": [0, 4], "C": [3, 4], "D": [0, 0]},
    "supports": {"A": "pin", "B": "pin", "C": "pin"},
    "defaults": {"E": "200 GPa", "A": "500 mm^2"},
    "members": {"AD": {}, "BD": {}, "CD": {}},
    "loads": {"D": [0, -100]},
    "ask": [{"find": "forces", "working": True}],
}
GAP, FLEXIBILITY = -3.90625, 0.0790625


def sheet(gap, flexibility, redundant=None):
    x = -gap / flexibility if redundant is None else redundant
    forces = {"force:AD": 62.5 - 0.625 * x, "force:BD": x, "force:CD": 62.5 - 0.625 * x}
    return {"gap:BD": gap, "flexibility:BD:BD": flexibility, **forces}


def test_the_gap_and_flexibility_are_asked_for_half_the_points():
    problem = solved(HANGER)
    assert keys_of(task_of(problem)) == pytest.approx(sheet(GAP, FLEXIBILITY))
    assert [float(problem.fields[id].share) for id in ("gap:BD", "force:BD")] == [1 / 4, 1 / 6]
    assert solved(problem_to_tables(problem.problem)).problem.asks == problem.problem.asks
    assert verify(problem)


def test_a_slip_in_the_gap_costs_only_the_gap():
    marks = marks_of(task_of(solved(HANGER)), sheet(-3.137, FLEXIBILITY))
    assert having("wrong", marks) == {"gap:BD"}
    assert share(marks) == 3 / 4
    assert "the gap" in said(marks["force:BD"])


def test_a_guess_with_no_working_earns_less_than_half():
    forces = {id: x for id, x in sheet(1, 1, redundant=33).items() if id.startswith("force")}
    assert 0 < share(marks_of(task_of(solved(HANGER)), forces)) < 1 / 2


@pytest.mark.parametrize("redundants", [1, 2, 3])
def test_the_terms_are_those_that_the_true_redundants_satisfy(redundants):
    problem = solved(random_truss(1, 2, redundants) | {"ask": HANGER["ask"]})
    keys, names = keys_of(task_of(problem)), problem.release.redundants
    model = model_of(problem.solution, {})
    sizes = {force.key: size for force, size in model.real.items() if force.kind != "load"}
    for name in names:
        pairs = (":".join(sorted([name, other], key=names.index)) for other in names)
        closed = sum(keys[f"flexibility:{p}"] * sizes[x] for p, x in zip(pairs, names, strict=True))
        assert closed == pytest.approx(-keys[f"gap:{name}"])
    assert {id: f.in_floats(model) for id, f in problem.fields.items()} == pytest.approx(keys)


def test_a_determinate_truss_has_no_such_working():
    with pytest.raises(InputError, match=r"determinate.*Remove `working`"):
        solved(course_tables("steel-square") | {"ask": HANGER["ask"]})


def test_least_work_is_written_out_where_another_method_would_have_given_the_forces():
    drop = {"find": "deflection", "joint": "D", "direction": "down", "method": "potential-energy"}
    problem = solved(HANGER | {"ask": [{"find": "reactions", "working": True}, drop]})
    assert float(problem.fields["gap:BD"].value) == GAP
    assert verify(problem)
