"""Influence lines."""

import pytest

from autograder.base.errors import InputError
from autograder.mechanics.floats.model import model_of
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.rules import OWN_LIMITS, Rule
from autograder.quantities.tolerance import DEFAULT_TOLERANCE
from tests.support.frames import PRATT, STEEL, asking, frame
from tests.support.marking import keys_of, marks_of, task_of
from tests.support.random_trusses import random_truss, textbook_truss
from tests.support.stiffness import stiffness_solve
from tests.support.true_steps import verify
from tests.support.trusses import solved


def line(member, deck="ABCDE"):
    return {"find": "influence", "member": member, "deck": list(deck)}


def ordinates(tables, member, deck="ABCDE"):
    problem = solved(asking(tables, line(member, deck)))
    assert verify(problem)
    return [str(field.value) for field in problem.fields.values()]


def test_a_pratt_truss_by_hand():
    # The top chord takes the moment at C over the depth, and a diagonal its panel's shear × 5/3.
    assert ordinates(PRATT, "FG") == ["0", "-2/3", "-4/3", "-2/3", "0"]
    assert ordinates(PRATT, "FC") == ["0", "-5/12", "5/6", "5/12", "0"]
    assert ordinates(PRATT, "BF") == ["0", "1", "0", "0", "0"]
    assert ordinates(PRATT, "CG") == ["0"] * 5
    assert ordinates(PRATT | {"loads": {"G": [9, -9]}}, "FC", "EDCB") == [
        "0",
        "5/12",
        "5/6",
        "-5/12",
    ]


def test_in_symbols():
    supports = {"A": "pin", "C": "roller"}
    king = frame("A 0 0, B a 0, C 2*a 0, D a h", "AB BC AD DC BD", supports, symbols=["a", "h"])
    assert ordinates(king, "AB", "ABC") == ["0", "a/(2*h)", "0"]


@pytest.mark.parametrize("seed", range(14))
def test_it_is_that_of_the_separate_solve(seed):
    d = 3 if seed % 4 == 0 else 2
    tables = random_truss(seed, d, redundants=seed % 3 if d == 2 else 0, joints=5)
    if seed % 4 == 1:
        tables = textbook_truss(seed, seed % 3, springs=True)
    truss = solved(tables).truss
    deck = [j for _, j in sorted({float(at[0]): j for j, at in truss.joints.items()}.items())]
    member = list(truss.members)[seed % len(truss.members)]
    problem = solved(asking(tables, line(member, deck)))
    spelled, model = problem_to_tables(problem.problem), model_of(problem.solution, {})
    for joint, field in zip(deck, problem.fields.values(), strict=True):
        true = stiffness_solve(spelled, cause="loads", loads={joint: [0, -1, 0][:d]}).forces[member]
        assert [float(field.value), field.in_floats(model)] == pytest.approx([true] * 2, abs=1e-7)
    assert verify(problem)


@pytest.mark.parametrize(
    ("typed", "mistake"),
    [
        ("5/6", None),
        ("0.833 kN/kN", None),
        ("0.833 kN (T)", None),
        ("-0.833", "sign"),
        ("0.5", "shear-for-force"),
        ("0.417", "load-elsewhere"),
    ],
)
def test_marks(typed, mistake):
    task = task_of(solved(asking(PRATT, line("FC"))))
    mark = marks_of(task, keys_of(task) | {"influence:FC:C": typed})["influence:FC:C"]
    assert (mark.mistake, mark.verdict) == (mistake, "wrong" if mistake else "correct")


def test_ordinates_that_are_scaled_from_a_wrong_peak_are_carried():
    task = task_of(solved(asking(PRATT, line("FC"))))
    own = {"influence:FC:C": 1.18, "influence:FC:D": 0.59}
    marks = marks_of(task, keys_of(task) | own)
    assert [marks[id].verdict for id in own] == ["wrong", "carried"]


def test_a_line_that_is_all_zero_is_unfair_and_no_loads_are_needed():
    for member, broken in (("CG", (Rule.FLAT,)), ("FC", ())):
        problem = solved(asking(PRATT, line(member)))
        assert breaches(problem, DEFAULT_TOLERANCE, OWN_LIMITS) == broken
        assert problem.warnings == ()


def test_what_has_no_influence_line_is_refused():
    for deck in ("A", "ACB", "ABF", "ABA"):
        with pytest.raises(InputError, match="deck: name two joints or more"):
            ordinates(PRATT, "FC", deck)
    counter = {"members": PRATT["members"] | {"BG": {"only": "tension"}}, "defaults": STEEL}
    with pytest.raises(InputError, match="no influence line"):
        ordinates(PRATT | counter, "FC")
