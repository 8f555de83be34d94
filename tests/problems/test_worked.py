"""Whole worked solutions: every step true, every answer given, and no more than was asked for."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from autograder.documents.figures.layout.plan import needs_coordinates
from autograder.problems import worked as worked_module
from autograder.problems.variants.catalogue import entries
from autograder.problems.variants.source import open_problem
from autograder.problems.worked import worked
from autograder.quantities import budget
from autograder.quantities.formula import Digits, Equation
from autograder.working.steps import BoxedResult, Line, Section, StepFigure, StepTable
from autograder.working.tables import WIDEST, width
from tests.support import worked_examples as examples
from tests.support.random_asks import scrambled_problem
from tests.support.true_steps import all_steps, text_of, titles, transcript, verify, views
from tests.support.trusses import COURSE, course, solved


@cache
def example(name):
    problem = course(name) if name in COURSE else solved(examples.EXAMPLES[name])
    return problem, worked(problem)


def steps_of(name):
    return example(name)[1]


@pytest.mark.parametrize("name", [*COURSE, *examples.EXAMPLES])
def test_every_step_is_true(name):
    problem, sections = example(name)
    assert verify(problem, sections) >= 3
    if not problem.truss.symbols:
        assert all(sum(map(width, t.columns)) <= WIDEST for t in all_steps(sections, StepTable))


@pytest.mark.parametrize("name", [entry.name for entry in entries()])
def test_every_step_of_a_bank_problem_is_true(name):
    # A verdict on stability is mostly words: it has only the count, and perhaps one motion.
    assert verify(open_problem(name)[0]) >= (1 if name == "stable-or-not" else 3)


@pytest.mark.parametrize("seed", range(40))
def test_every_step_of_a_scrambled_problem_is_true(seed):
    assert verify(scrambled_problem(seed)) >= 1


def spoiled(sections, kind, spoil):
    """The same working with the last step of this kind changed."""
    target = all_steps([s for s in sections if s is not sections[-1]], kind)[-1]
    return tuple(
        Section(s.title, tuple(spoil(step) if step is target else step for step in s.steps))
        for s in sections
    )


def wrong_result(step):
    return replace(step, equation=Equation((*step.equation.sides[:-1], Digits("7"))))


def wrong_row(table):
    *others, last = table.columns
    return replace(table, columns=(*others, replace(last, cells=(Digits("7"), *last.cells[1:]))))


@pytest.mark.parametrize(
    ("kind", "spoil"), [(Line, wrong_result), (BoxedResult, wrong_result), (StepTable, wrong_row)]
)
def test_the_verifier_notices_one_false_step(kind, spoil):
    problem, sections = example("steel-square")
    with pytest.raises(AssertionError):
        verify(problem, spoiled(sections, kind, spoil))


# The course texts' own figures, and results derived by hand.
SAID = {
    "braced-square": [
        "(60 + 40√2)/(AE)",
        "= 60/(AE)  downward",
    ],
    "steel-square": ["(3 + 2√2)/10 mm = 0.5828 mm  to the right", "N_AB = N_BC = 0"],
    "heated-bridge": ["687/160 mm = 4.294 mm", "−0.75 mm  0.75 mm upward", "= −90 kN  compression"],
    "cambered-bridge": ["339/80 mm", "= 5.65 mm  longer"],
    "cantilever": ["∂N/∂P", "(7 + 4√2)PL/(AE) = 12.66PL/(AE)"],
    "nonlinear-cantilever": ["27P³/b³", "81P⁴/(4b³)", "27P⁴/(4b³)"],
    "rigid-bar": [
        "v_C = −v_A + 2 v_B",
        "2k v_A − 2k v_B + F/2 = 0",
        "−2k v_A + 5k v_B − 3F/2 = 0",
        "11F/(24k)",
    ],
    "castigliano": ["put P = 30 kN", "dummy load Q at joint B", "20 + Q"],
    "tripod": [
        "AD | CD |  | From |  | D | D",
        "Δx/L |  | 0.6 | 0 |  | Δy/L |  | −0.8 | −0.8",
        "along −z",
    ],
    "space": ["6 kN along −x"],
    "locked-in": ["By superposition, N = n_1 X", "Member forces, in kN."],
    "settling": ["the work of the reactions through the settlement"],
    "two-symbols": ["upward if positive"],
    "inclined": ["20 cos 60° = 10 kN", "−20 sin 60° = −17.32 kN"],
    "sloping-chord": ["at (−8 m, 0) from joint L0", "d_U1U2 = 4(4/√17) = 3.881 m"],
    "uneven-arch": ["take moments about it for that part alone", "Solving the two together"],
    "compound": ["cannot go on without a section"],
    "complex": ["9 equations must be solved together"],
    "symbolic-hangers": ["X = N_BD", "X = (2 − √2)P"],
    "non-linear-crossed": ["Solved numerically"],
    "untidy": ["solved numerically, because"],
    "potential-too-free": ["more than 8 free displacements"],
    "idle-cause": ["does not act here"],
    "long": ["more than 60 members"],
}


@pytest.mark.parametrize("name", SAID)
def test_the_working_says(name):
    said = transcript(steps_of(name))
    assert [words for words in SAID[name] if words not in said] == []


@pytest.mark.parametrize(
    ("name", "between"),
    [
        ("reactions-only", ["Reactions"]),
        ("parallel-chords", ["Reactions", "Method of sections"]),
        ("k-diagonal", ["Method of sections"]),
        ("one-member", ["Reactions", "Method of joints", "Results for the forces"]),
        ("camber-by", ["Camber at joint L2"]),
        ("rigid-bar", ["Stationary potential energy"]),
        ("long", ["Results"]),
    ],
)
def test_no_working_is_shown_that_the_asks_do_not_need(name, between):
    assert [t for t in titles(steps_of(name)) if t != "Check"] == ["Determinacy", *between]


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("one-member", ["FreeBody", "JointBody"]),
        ("parallel-chords", ["FreeBody", "Cut"]),
        ("k-diagonal", ["Cut", "Cut"]),
        ("section-and-joint", ["FreeBody", "JointBody", "Cut", "JointBody"]),
        ("crossed", ["Released", "Forces", "Forces", "Forces", "Forces", "Deflected"]),
        ("potential-truss", ["Freedoms", "Deflected"]),
    ],
)
def test_figures(name, figures):
    assert views(steps_of(name)) == figures


def test_one_awkward_slope_puts_every_cosine_in_decimals():
    # AC rises 3 in 4, and BC rises 3 in 2: 2/√13 = 0.5547.
    data = examples.triangle(examples.FORCES)
    data["joints"]["B"] = [6, 0]
    said = transcript(worked(solved(data)))
    assert "0.6 N_AC" in said and "0.5547 N_BC" in said and "√" not in said
    assert "(3/5) N_AC" in transcript(worked(solved(examples.triangle(examples.FORCES))))


def test_a_factor_common_to_every_term_is_cancelled():
    # At U1, the end post's −50 kN and the hanger's 20 kN leave 16.67 kN for the diagonal.
    assert "N_U1L2 = −(−50) − (5/3)(20) = 16.67 kN" in transcript(steps_of("no-asks"))


def test_the_work_of_a_single_load_checks_the_strain_energy():
    # N = −25, −25 and 20 kN in 5, 5 and 8 m, with AE = 200,000 kN: U = 23.625 kN·mm.
    problem = solved(
        examples.triangle({"find": "energy", "kind": "strain"}, examples.deflection("C"))
    )
    assert verify(problem)
    assert "(30)(1.575) = 23.625 kN·mm" in transcript(worked(problem)[-1:])


def test_a_truss_worked_in_floats_still_has_dimensions_on_its_free_body():
    problem = solved(examples.triangle(examples.REACTIONS, load={"magnitude": 9, "angle": -20}))
    [figure] = all_steps(worked(problem), StepFigure)
    assert problem.solution.numeric and not needs_coordinates(figure.view.truss)


def test_asks_with_one_unit_load_share_one_table():
    tables = [
        table
        for table in all_steps(steps_of("heated-bridge"), StepTable)
        if table.columns[-1].total
    ]
    assert len(tables) == 2
    headings = [text_of(column.heading) for column in tables[0].columns]
    assert headings == ["Member", "L", "A", "L/(AE)", "N", "n", "nNL/(AE)", "α ΔT L", "nα ΔT L"]


def test_unit_forces_are_worked_out_only_when_asked_for():
    assert "Find n_" in transcript(steps_of("heated-bridge"))
    assert "Find n_" not in transcript(steps_of("cambered-bridge"))


def test_with_no_asks_there_are_reactions_forces_and_displacements():
    named = titles(steps_of("no-asks"))
    assert {"Reactions", "Method of joints", "Displacements"} < set(named)
    assert "Vertical deflection of joint L2, by the unit-load method" in named


def test_with_no_stiffness_there_are_no_displacements():
    problem = solved(examples.triangle(defaults={}))
    assert verify(problem) and "Displacements" not in titles(worked(problem))


def test_a_dummy_load_does_not_take_the_name_of_a_symbol():
    ask = examples.deflection("B", "right", method="castigliano")
    problem = solved(examples.triangle(ask, load=(0, "-Q"), symbols=["Q"]))
    assert "dummy load W" in transcript(worked(problem))


def test_too_many_redundants_give_results_only(monkeypatch):
    monkeypatch.setattr(worked_module, "MOST_WORKED_REDUNDANTS", 0)
    problem, _ = example("crossed")
    assert verify(problem) and "more than 0 redundants" in transcript(worked(problem))


def test_algebra_past_the_budget_gives_results_only(monkeypatch):
    problem, _ = example("symbolic-shape")
    monkeypatch.setattr(budget, "ALGEBRA_ALLOWANCE", 60)
    said = transcript(worked(problem))
    assert "too long to print" in said and "N_AB = 2P/h" in said


def test_the_methods_page_states_the_limits_in_the_code():
    from autograder.mechanics import solve
    from autograder.working.energy.potential import MOST_FREEDOMS

    page = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")
    for limit in (
        f"{solve.MOST_EXACT_MEMBERS} members",
        f"{solve.MOST_EXACT_WORK:,}",
        f"{budget.ALGEBRA_ALLOWANCE:,} operations",
        f"{worked_module.MOST_WORKED_MEMBERS} members",
        f"{worked_module.MOST_WORKED_REDUNDANTS} redundants",
        f"{MOST_FREEDOMS} free displacements",
    ):
        assert limit in page
