"""Sections, weight, masses, springs, cables and links, against the independent solve."""

import numpy as np
import pytest

from autograder.base.errors import InputError
from autograder.mechanics import energy, probes
from autograder.mechanics.solve import solve
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.numeric import solve_numerically
from autograder.problems.read import read_problem
from autograder.problems.to_tables import problem_to_tables, solved_to_json
from tests.support.random_trusses import textbook_truss
from tests.support.stiffness import stiffness_solve
from tests.support.trusses import solved, textbook, textbook_tables


def assert_agrees(solution, expected, within=1e-8):
    scale = max(map(abs, expected.forces.values()))
    for name, force in expected.forces.items():
        assert float(solution.forces[name]) == pytest.approx(force, abs=within * scale)
    for joint, reaction in expected.reactions.items():
        found = list(map(float, solution.reactions[joint]))
        assert found == pytest.approx(reaction, abs=within * scale)
    fixed = [(j, a) for j in expected.displacements for a in (0, 1) if solution.is_fixed(j, a)]
    moves = [expected.displacements[j][a] for j, a in fixed]
    found = [float(solution.displacements[j][a]) for j, a in fixed]
    assert found == pytest.approx(moves, abs=within * max(map(abs, moves)))


@pytest.mark.parametrize("seed", range(12))
def test_both_solvers_agree_with_the_stiffness_method(seed):
    data = textbook_truss(seed, seed % 3, springs=seed % 4 < 3, link=seed >= 6)
    problem = read_problem(data)
    expected = stiffness_solve(problem_to_tables(problem))
    for solution in (solve(problem.truss), solve_numerically(Equilibrium(problem.truss), "test")):
        assert_agrees(solution, expected)
        assert len(solution.free_motions) == (1 if seed >= 6 else 0)


def test_the_slack_members_are_those_that_trying_every_set_finds():
    outcomes = set()
    for seed in range(30):
        problem = read_problem(textbook_truss(seed, 1 + seed % 3, springs=seed % 5 == 0, cables=3))
        expected = stiffness_solve(problem_to_tables(problem))
        cables = [name for name, m in problem.truss.members.items() if m.tension_only]
        if min(expected.forces[name] for name in cables) < -1e-2:
            outcomes.add("refused")
            with pytest.raises(InputError, match="cannot push"):
                solve(problem.truss)
            continue
        solution = solve(problem.truss)
        outcomes.add(len(solution.slack))
        assert_agrees(solution, expected, within=1e-4)
        again = solve_numerically(Equilibrium(problem.truss, solution.slack), "test")
        assert_agrees(again, expected, within=1e-4)
    assert outcomes >= {"refused", 0, 1, 2}


def keys(name):
    return {id: str(field.value) for id, field in textbook(name).fields.items()}


def test_the_counter_that_the_shear_would_compress_is_slack():
    # The shear in the middle panel is 12 − 9 = 3 kip, and the diagonals slope at 3 in 5.
    assert keys("counters").items() >= {("force:CF", "5"), ("force:BG", "0")}
    assert textbook("counters").solution.degree == 0


def test_a_spring_adds_its_own_term():
    # ΣnNL/EA = (2·(5/6)·20·5 + (2/3)·16·8)/100 mm, and rR/k = (1/2)·12/2 mm.
    assert keys("sprung")["sag"] == "138/25"
    solution = textbook("sprung").solution
    assert 2 * energy.strain(solution) == probes.work(solution.loads, solution)


def test_a_bar_on_wires_is_solved_in_symbols():
    # The wires' stretches lie on a line, so N2 = (N1 + N3)/2; statics gives the rest.
    forces = {id: key for id, key in keys("bar-on-wires").items() if id != "drop"}
    assert forces == {"force:AD": "7*P/12", "force:BE": "P/3", "force:CF": "P/12"}


def test_a_wire_that_the_bar_would_push_on_goes_slack():
    data = textbook_tables("bar-on-wires")
    data["joints"]["G"] = ["L/5", 0]
    solution = solved(data).solution
    assert solution.slack == ("CF",)
    assert [str(force) for force in solution.forces.values()] == ["4*P/5", "P/5", "0"]


def test_a_hanging_link_is_solved_with_a_warning_and_no_sideways_movement():
    link = textbook("link")
    # 2·(5/6)·2.5·1.5/2 + 3·1.1/2 mm.
    assert str(link.fields["drop"].value) == "191/40"
    assert "joint D can move" in link.solution.warnings[0]
    assert [part["value"] for part in solved_to_json(link)["displacements"]["D"]] == [None, -4.775]


def test_a_round_section_leaves_determinate_forces_exact():
    data = textbook_tables("link") | {"defaults": {"E": "200 GPa", "section": {"diameter": "4 mm"}}}
    result = solved(data)
    assert result.solution.forces["AC"].exact
    assert float(result.fields["drop"].value) == pytest.approx(9.55e3 / (200 * np.pi * 4))


def changed(name, **tables):
    data = textbook_tables(name)
    return data | {k: data[k] | v if isinstance(v, dict) else v for k, v in tables.items()}


SIDEWAYS = {"find": "deflection", "joint": "D", "direction": "right"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (changed("link", loads={"D": ["1/1000", -3]}), "is a mechanism: joint D can move"),
        (changed("link", loads={"D": [0, 0]}), "is a mechanism: joint D can move"),
        (changed("link", joints={"Q": [5, 5]}), "is a mechanism: joints D and Q"),
        (changed("link", ask=[SIDEWAYS]), "has no one value.*joint D can move"),
        (changed("link", ask=[{"find": "rotation", "member": "CD"}]), "has no one value"),
        (changed("jib", loads={"C": [0, 5]}), "with BC slack it is a mechanism.*cannot push"),
        (
            changed("counters", symbols=["P", "Q"], loads={"B": [0, "-P"], "C": [0, "-Q"]}),
            "whether .. is slack depends on the values of P and Q",
        ),
        (
            changed("bar-on-wires", ask=[]) | {"defaults": {"only": "tension"}},
            "E and A are missing",
        ),
    ],
)
def test_what_cannot_be_answered_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        solved(data)


def test_counters_in_a_panel_with_no_shear_both_carry_nothing():
    solution = solved(changed("counters", loads={"B": [0, -18]})).solution
    assert solution.slack == ("BG", "CF")
    assert solution.forces["BC"] == 24
