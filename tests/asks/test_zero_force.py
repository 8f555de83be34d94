"""The list of zero-force members."""

from fractions import Fraction
from xml.etree import ElementTree

import pytest

from autograder.asks.kinds.zero_force import MemberNames
from autograder.base.errors import InputError
from autograder.lms.moodle_xml import moodle_xml
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.rules import OWN_LIMITS, Rule
from autograder.problems.worked import worked
from autograder.quantities.tolerance import DEFAULT_TOLERANCE
from autograder.wording import Phrase
from tests.support.frames import BOXES, PRATT, SIMPLE, TRIPOD, TWO_BAYS, asking, frame
from tests.support.marking import keys_of, marks_of, task_of
from tests.support.quizzes import sheet_of
from tests.support.random_trusses import random_truss, textbook_truss
from tests.support.stiffness import stiffness_solve
from tests.support.true_steps import transcript, verify
from tests.support.trusses import course_tables, solved

# With one load at C, the verticals are idle by inspection.
CENTRAL = asking(PRATT, "zero-force", loads={"C": [0, -30]})
# Equal loads at B and D leave no shear in the middle panels, which no rule can see.
PAIRED = asking(PRATT, "zero-force", loads={"B": [0, -30], "D": [0, -30]})


def key(tables):
    problem = solved(tables)
    assert verify(problem)
    return problem.fields["zero-force"].words.text


def test_by_inspection_and_by_calculation():
    assert key(CENTRAL) == "BF, CG, DH"
    assert key(PAIRED) == "CG, FC, CH"
    assert "also leave FC and CH with no force" in transcript(worked(solved(PAIRED)))
    assert key(PAIRED | {"ask": [{"find": "forces"}, *PAIRED["ask"]]}) == "CG, FC, CH"
    assert key(asking(TRIPOD, "zero-force")) == "CD"
    assert key(asking(TRIPOD, "zero-force", loads={"D": [1, 2, 3]})) == "none"
    assert key(CENTRAL | {"symbols": ["P"], "loads": {"C": [0, "-P"]}}) == "BF, CG, DH"


@pytest.mark.parametrize("seed", range(18))
def test_the_list_is_that_of_the_separate_solve(seed):
    if seed % 2:
        tables = random_truss(seed, 2 + (seed % 3 == 0), redundants=seed // 2 % 2)
    else:
        tables = textbook_truss(
            seed, seed // 2 % 2, springs=seed % 3 == 0, cables=seed in (2, 6, 14)
        )
    problem = solved(asking(tables, "zero-force"))
    forces = stiffness_solve(problem_to_tables(problem.problem)).forces
    least = 1e-6 * max(map(abs, forces.values()))
    assert problem.fields["zero-force"].words.idle == {
        m for m, n in forces.items() if abs(n) < least
    }
    assert verify(problem)


@pytest.mark.parametrize(
    ("typed", "score"),
    [
        ("hd; GC and fb.", 9),
        ("B-F, C - G, D–H", 9),
        ("F_BF = F_CG = N_{DH} = 0", 9),
        ("members BF/CG/DH/BF", 9),
        ("BF-CG-DH", 9),
        ("BF CG", 6),
        ("BF CG DH AB", 6),
        ("BF AB", 0),
        (" ".join(PRATT["members"]), 0),
        ("all", 0),
        ("There are no zero-force members.", 0),
    ],
)
def test_part_credit(typed, score):
    mark = marks_of(task_of(solved(CENTRAL), 9), {"zero-force": typed})["zero-force"]
    assert (mark.verdict, mark.score) == ("correct" if score == 9 else "wrong", score)


def test_naming_them_all_earns_nothing_even_where_most_are_zero():
    tables = frame(TWO_BAYS, f"{BOXES} AE CE", SIMPLE, loads={"D": [0, -5]})
    task = task_of(solved(asking(tables, "zero-force")), mistake_credit="50%")
    assert marks_of(task, {"zero-force": " ".join(tables["members"])})["zero-force"].score == 0
    text = "".join(ElementTree.fromstring(moodle_xml([sheet_of(task.solved)]).data).itertext())
    assert "MULTIRESPONSE_H:=AB~=BC~=DE~=EF~%-100%AD~" in text


def test_its_classic_mistakes_are_named():
    task = task_of(solved(PAIRED))
    for typed, mistake in (("CG", "first-look-only"), ("CG FC CH BF", "rule-at-load")):
        assert marks_of(task, {"zero-force": typed})["zero-force"].mistake == mistake


def test_doubtful_names_are_held():
    names = MemberNames(solved(CENTRAL).truss)
    for typed in ("BF, AG", "not BF", "BF or CG", "BFCG", "BF?", "3", "and", "n/a"):
        assert isinstance(names.read(typed), Phrase), typed
    # This truss has the joints b, B, c and C.
    names = MemberNames(solved(course_tables("heated-bridge")).truss)
    assert names.read("cB, cb") == {"Bc", "bc"}
    assert isinstance(names.read("BC"), Phrase)


def test_a_list_follows_the_students_own_force():
    task = task_of(solved(CENTRAL | {"ask": [{"find": "forces"}, *CENTRAL["ask"]]}))
    marks = marks_of(task, keys_of(task) | {"force:CG": 30, "zero-force": "BF, DH"})
    assert (marks["zero-force"].verdict, marks["zero-force"].score) == ("carried", Fraction(5))
    zeros = dict.fromkeys(keys_of(task), 0) | {"zero-force": "all"}
    assert marks_of(task, zeros)["zero-force"].score == 0


def test_a_force_that_is_nearly_zero_is_unfair_and_no_load_is_refused():
    nearly = solved(PAIRED | {"loads": {"B": [0, -3000], "D": [0, -3001]}})
    assert Rule.ROUNDING in breaches(nearly, DEFAULT_TOLERANCE, OWN_LIMITS)
    assert not breaches(solved(PAIRED), DEFAULT_TOLERANCE, OWN_LIMITS)
    with pytest.raises(InputError, match="no member carries any force"):
        solved(asking(PRATT, "zero-force"))
