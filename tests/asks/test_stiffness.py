"""The stiffness matrix, and movements by the direct stiffness method."""

import numpy as np
import pytest
from rich.console import Console

from autograder.base.errors import InputError
from autograder.documents.compose.solution import single
from autograder.documents.html import html
from autograder.documents.pdf.write import pdf
from autograder.documents.terminal.write import show
from autograder.mechanics.floats.model import model_of
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.worked import worked
from autograder.quantities.formula import Matrix, Name, Product, parts
from autograder.working.steps import BoxedResult, Line
from tests.support.frames import PRATT, STEEL, THREE_BARS, asking, frame
from tests.support.marking import keys_of, marks_of, task_of
from tests.support.random_trusses import random_truss, textbook_truss
from tests.support.stiffness import stiffness_solve
from tests.support.true_steps import all_steps, array_of, entries_of, stand_ins, transcript, verify
from tests.support.trusses import course_tables, solved


def moving(joint, direction="down", **more):
    return {
        "find": "deflection",
        "joint": joint,
        "direction": direction,
        "method": "stiffness",
        **more,
    }


def verify_matrices(problem):
    """The printed element matrices add up to the printed K, and K d is the printed F."""
    sections, symbols = worked(problem), stand_ins(problem.truss)
    assert verify(problem, sections)
    equations = [step.equation.sides for step in all_steps(sections, Line | BoxedResult)]
    matrices = [s for s in equations if any(isinstance(part, Matrix) for part in parts(s[-1]))]
    named = {
        left: entries_of(right, symbols) for left, right in matrices[1:] if isinstance(left, Name)
    }
    whole = {at: x for name, own in named.items() if name.letter == "K" for at, x in own.items()}
    elements = [own for name, own in named.items() if name.letter == "k"]
    springs = {(key.replace(":", ""),) * 2: k.sample() for key, k in problem.truss.springs.items()}
    size = max(whole.values())
    if len(elements) > 1:
        summed = {at: sum(own.get(at, 0) for own in (*elements, springs)) for at in whole}
        assert summed == pytest.approx(whole, abs=1e-9 * size)
    moves = {row: x for (row, _), x in named[Name("d")].items()}
    for (row, _), load in named[Name("F")].items():
        terms = [whole[row, column] * x for column, x in moves.items()]
        assert sum(terms) == pytest.approx(load, abs=1e-7 * sum(map(abs, terms)))
    names = symbols | {Name("d", row): x for row, x in moves.items()}
    for left, right in (sides for sides in matrices if isinstance(sides[0], Product)):
        found, loads = array_of(left, names), array_of(right, names)
        assert found == pytest.approx(loads, abs=1e-7 * size * max(map(abs, moves.values())))


def test_three_bars_by_hand():
    # AE/L is 20 000 kN/m for the outer bars and 25 000 kN/m for the middle one.
    problem = solved(asking(THREE_BARS, "stiffness", moving("D"), "forces"))
    keys = keys_of(task_of(problem))
    assert {id: key for id, key in keys.items() if "force" not in id} == pytest.approx(
        {
            "stiffness:D:x:D:x": 14_400,
            "stiffness:D:x:D:y": 0,
            "stiffness:D:y:D:y": 50_600,
            "deflection": 50 / 50.6,
        }
    )
    assert "Least work" not in transcript(worked(problem))
    verify_matrices(problem)


def test_in_symbols():
    tables = frame("A 0 0, B 0 L, C L 0", "AC BC", {"A": "pin", "B": "pin"}, symbols=[*"PLAE"])
    tables |= {"defaults": {"E": "E", "A": "A"}, "loads": {"C": [0, "-P"]}}
    problem = solved(asking(tables, "stiffness", moving("C")))
    typed = ["1.354AE/L", "-AE/(2*sqrt(2)*L)", "0.354EA/L", "3.828PL/AE"]
    marks = marks_of(task_of(problem), dict(zip(problem.fields, typed, strict=True)))
    assert {mark.verdict for mark in marks.values()} == {"correct"}
    verify_matrices(problem)


@pytest.mark.parametrize("seed", range(14))
def test_the_matrix_is_the_inverse_of_the_separate_solves_flexibility(seed):
    d = 3 if seed % 4 == 0 else 2
    tables = random_truss(seed, d, redundants=seed % 3, joints=4 + seed % 2)
    if seed % 4 == 1:
        tables = textbook_truss(seed, seed % 3, springs=True)
    joint = list(tables["joints"])[-1]
    problem = solved(asking(tables, "stiffness", moving(joint, [0, -1, 0][:d]), "forces"))
    spelled, model = problem_to_tables(problem.problem), model_of(problem.solution, {})
    entries = {field.entry: field for field in problem.fields.values() if field.entry}
    free = [(row, [*map(float, row.direction)]) for row, column in entries if row == column]
    moves = [
        stiffness_solve(spelled, cause="loads", loads={row.joint: way}).displacements
        for row, way in free
    ]
    true = np.linalg.inv([[move[row.joint] @ way for row, way in free] for move in moves])
    upper, near = true[np.triu_indices(len(free))], 1e-7 * true.max()
    assert [float(field.value) for field in entries.values()] == pytest.approx(upper, abs=near)
    assert [field.in_floats(model) for field in entries.values()] == pytest.approx(upper, abs=near)
    verify_matrices(problem)


def test_every_kind_of_movement_and_cause_on_an_inclined_roller():
    tables = course_tables("heated-bridge")
    roller = list(tables["supports"])[-1]
    tables["supports"][roller] = {"normal": [-3, 4], "settlement": [0, "-2 mm"]}
    by = {"method": "stiffness"}
    others = [
        {"find": "rotation", "member": "Bc"} | by,
        {"find": "separation", "joints": ["B", "d"]} | by,
    ]
    problem = solved(asking(tables, moving("b"), moving("b", cause="temperature"), *others))
    verify_matrices(problem)


def test_slack_members_are_left_out():
    problem = solved(asking(THREE_BARS, moving("D"), "forces", loads={"D": [50, -10]}, members={
        "AD": {}, "BD": {}, "CD": {"only": "tension"}
    }))  # fmt: skip
    assert problem.solution.slack == ("CD",)
    verify_matrices(problem)


def test_a_large_truss_is_solved_without_printing_its_matrix():
    problem = solved(asking(random_truss(3, joints=15), moving("D")))
    assert verify(problem)
    assert "too large to print" in transcript(worked(problem))


def test_matrices_are_typeset_in_every_output():
    document = single(solved(asking(THREE_BARS, "stiffness", moving("D"))))
    console = Console(width=80, record=True)
    show(document, console)
    assert "[ 14.4     0 ] Dx" in console.export_text()
    assert html(document).count('<mtable class="matrix">') == 10
    assert pdf(document, "A4").warnings == ()


@pytest.mark.parametrize(
    ("typed", "mistake"),
    [
        ("50.6 kN/mm", None),
        ("25600", "element-left-out"),
        ("65000", "no-cosines"),
        ("14400", "cosines-exchanged"),
        ("228000", "no-length"),
    ],
)
def test_its_classic_mistakes_are_named(typed, mistake):
    id = "stiffness:D:y:D:y"
    mark = marks_of(task_of(solved(asking(THREE_BARS, "stiffness"))), {id: typed})[id]
    assert (mark.mistake, mark.verdict) == (mistake, "wrong" if mistake else "correct")


def test_a_movement_follows_the_students_own_matrix():
    task = task_of(solved(asking(THREE_BARS, "stiffness", moving("D"))))
    own = {"stiffness:D:y:D:y": 41_300, "deflection": 50 / 41.3}
    marks = marks_of(task, keys_of(task) | own)
    assert [marks[id].verdict for id in own] == ["wrong", "carried"]


def test_what_has_no_matrix_is_refused():
    hanging = frame("A 0 3, B 0 0", "AB", {"A": "pin"}, loads={"B": [0, -5]}, defaults=STEEL)
    for tables, message in (
        (asking(PRATT, "stiffness"), "E and A are missing"),
        (asking(course_tables("rigid-bar"), "stiffness"), "a rigid body has no stiffness matrix"),
        (asking(course_tables("nonlinear-cantilever"), "stiffness"), "needs linear members"),
        (asking(random_truss(3, joints=15), "stiffness"), "free movements"),
        (asking(hanging, moving("B")), "singular"),
    ):
        with pytest.raises(InputError, match=message):
            solved(tables)
