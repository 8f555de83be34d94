"""Stability and determinacy, against textbook cases and the rank of a matrix built in NumPy."""

import random
from fractions import Fraction

import numpy as np
import pytest

from autograder import api
from autograder.asks.kinds.classify import read_class
from autograder.base.errors import InputError
from autograder.documents.compose.handout import handout
from autograder.documents.compose.solution import single
from autograder.documents.html import html
from autograder.documents.pdf.write import pdf
from autograder.problems.to_tables import solved_to_json
from autograder.problems.worked import worked
from autograder.wording import Phrase
from autograder.working.steps import StepFigure
from tests.support.frames import BOXES, PRATT, SIMPLE, TRIPOD, TWO_BAYS, asking, frame
from tests.support.marking import marks_of, task_of
from tests.support.quizzes import sheet_of
from tests.support.random_trusses import random_truss
from tests.support.true_steps import all_steps, transcript, verify
from tests.support.trusses import solved

BRACED = f"{BOXES} AE CE"
ROLLERS = dict.fromkeys("ABC", "roller")
# Each with its class, and the reason that its solution must give.
CASES = {
    "simple": (PRATT, "determinate", "keeps its shape"),
    "short": (frame(TWO_BAYS, f"{BOXES} AE", SIMPLE), "unstable", "fewer unknowns"),
    "open panel": (frame(TWO_BAYS, f"{BOXES} AE BD", SIMPLE), "unstable", "B, C, F and E has no"),
    "parallel": (frame(TWO_BAYS, BRACED, ROLLERS), "unstable", "all parallel"),
    "concurrent": (
        frame(TWO_BAYS, BRACED, {"A": "pin", "C": {"holds": ["x"]}}), "unstable", "through joint A"
    ),
    "concurrent above": (
        frame(TWO_BAYS, BRACED, ROLLERS | {"A": {"normal": [1, 2]}, "C": {"normal": [-1, 2]}}),
        "unstable", "at (4 m, 8 m) from joint A",
    ),
    "collinear": (
        frame("A 0 0, B 4 0, C 8 0", "AB BC", {"A": "pin", "C": "pin"}), "unstable", "straight line"
    ),
    "three hinges": (
        frame("A 0 0, B 4 3, C 8 0", "AB BC", {"A": "pin", "C": "pin"}), "determinate", "make up"
    ),
    "both ways": (
        frame(TWO_BAYS, f"{BRACED} BD", {"A": "pin", "C": "pin"}),
        "indeterminate to degree 2", "1 is external",
    ),
    "on a spring": (
        frame(TWO_BAYS, BRACED, SIMPLE | {"B": {"springs": [0, 500]}}),
        "indeterminate to degree 1", "That is external",
    ),
    "in symbols": (
        frame("A 0 0, B L 0, C L h, D 0 h", "AB BC CD DA", {"A": "pin", "B": "pin"})
        | {"symbols": ["L", "h"]},
        "unstable", "no diagonal",
    ),
    "tripod": (TRIPOD, "determinate", "three equations"),
    "flat tripod": (
        TRIPOD | {"joints": TRIPOD["joints"] | {"D": [4, 0, 3]}}, "unstable", "one plane"
    ),
    "rigid bar": (
        frame("A 0 0, B 4 0, C 4 3", "BC", {"A": "pin", "C": "pin"}, rigid={"bar": ["A", "B"]}),
        "determinate", "rigid body",
    ),
}  # fmt: skip


def classified(tables):
    return solved(asking(tables, "classify"))


@pytest.mark.parametrize("name", CASES)
def test_textbook_cases_are_classed_for_the_right_reason(name):
    tables, answer, reason = CASES[name]
    problem = classified(tables)
    assert solved_to_json(problem)["answers"]["classify"]["text"] == answer
    assert reason in transcript(worked(problem))
    assert verify(problem)
    assert problem.warnings == ()


@pytest.mark.parametrize("seed", range(40))
def test_the_class_follows_from_the_rank_and_the_motion_stretches_nothing(seed):
    rng, d = random.Random(seed), 3 if seed % 4 == 0 else 2
    tables = random_truss(seed, d, redundants=seed % 3)
    for name in rng.sample(sorted(tables["members"]), rng.randint(0, 2)):
        del tables["members"][name]
    problem = classified(tables)
    truss = problem.truss
    places = {j: np.array([float(x) for x in at]) for j, at in truss.joints.items()}

    def row(at):
        return np.concatenate([at.get(joint, np.zeros(d)) for joint in places])

    ends = (member.ends for member in truss.members.values())
    rows = [row({a: places[a] - places[b], b: places[b] - places[a]}) for a, b in ends]
    rows += [row({r.joint: np.array([*map(float, r.direction)])}) for r in truss.restraints]
    rank, degree = np.linalg.matrix_rank(rows), len(rows) - d * len(places)
    stable = f"indeterminate to degree {degree}" if degree else "determinate"
    assert problem.fields["classify"].words.text == (
        "unstable" if rank < d * len(places) else stable
    )
    figures = all_steps(worked(problem), StepFigure)
    assert len(figures) == (rank < d * len(places))
    for figure in figures:
        motion = row({j: np.array([*map(float, u)]) for j, u in figure.view.motion.items()})
        assert np.abs(np.array(rows) @ motion).max() < 1e-9 * np.abs(motion).max()
    assert verify(problem)


def test_the_handout_does_not_give_the_answer_away():
    hanging = frame("A 0 3, B 0 0", "AB", {"A": "pin"}, loads={"B": [0, -5]})
    for problem in (
        classified(CASES["open panel"][0]),
        solved(asking(hanging, "classify", "forces")),
    ):
        page = html(handout(sheet_of(problem)))
        assert not any(word in page for word in ("mechanism", "swinging", "can move"))
        assert "unstable" in transcript(worked(problem))
        assert pdf(single(problem), "A4").warnings == ()


def test_students_get_different_classes():
    braces = [["AE"], ["AE", "CE"], ["AE", "BD"], ["AE", "BD", "CE"]]
    choices = {"braces": braces, "right": ["pin", "roller"]}
    tables = frame(TWO_BAYS, BOXES + " {braces}", {"A": "pin", "C": "{right}"}, random=choices)
    problem = api.build(asking(tables, "classify"))
    found = {problem.variant(n, seed="1").solve().answers["classify"].text for n in range(30)}
    assert found == {"unstable", "determinate", *(f"indeterminate to degree {n}" for n in (1, 2))}


SPELLINGS = {
    "unstable": "Unstable.|mechanism|It is a mechanism|not stable|unstable (mechanism)|UNSTABLE"
    "|geometrically unstable|unstable because the reactions are parallel|improperly constrained"
    "|unstable, m + r < 2j|unstable: panel BCFE has no diagonal|unstable to degree 1",
    "determinate": "stable and determinate|Statically determinate|determinant|isostatic"
    "|determinate, stable|determinate (m + r = 2j)|determinate, degree 0|indeterminate to degree 0",
    "indeterminate to degree 2": "statically indeterminate, 2nd degree|indeterminate 2"
    "|stable, indeterminate to the second degree|twice redundant|2° indeterminate"
    "|Indeterminate (degree = 2)|indeterminate - 2|hyperstatic, degree two|2nd-degree indeterminate"
    "|indeterminate to degree 2 (1 external and 1 internal)|not determinate, 2 redundants",
    "indeterminate": "statically indeterminate|stable but not determinate",
}
DOUBTFUL = (
    "stable|2|yes|determinate?|stable or unstable|determinate but unstable|not unstable"
    "|indeterminate 1 or 2|determinate, degree 2|indeterminate -1|indeterminate 1.5|not a mechanism"
    "|externally determinate, internally indeterminate|unstable, or maybe not|stable mechanism"
    "|indeterminate to degree 1, no 2|not indeterminate"
)


def test_words_are_read_generously_and_doubtful_ones_are_held():
    for meant, spellings in SPELLINGS.items():
        for typed in spellings.split("|"):
            assert str(read_class(typed)) == meant, typed
    for typed in DOUBTFUL.split("|"):
        assert isinstance(read_class(typed), Phrase), typed


@pytest.mark.parametrize(
    ("case", "typed", "verdict", "score", "mistake"),
    [
        ("parallel", "determinate", "wrong", 2, "count-alone"),
        ("parallel", "indeterminate 1", "wrong", 0, None),
        ("both ways", "indeterminate, 1st degree", "wrong", 2, "wrong-degree"),
        ("both ways", "indeterminate", "wrong", 5, None),
        ("simple", "stable", "review", 0, None),
    ],
)
def test_marks(case, typed, verdict, score, mistake):
    task = task_of(classified(CASES[case][0]), mistake_credit="20%")
    mark = marks_of(task, {"classify": typed})["classify"]
    assert (mark.verdict, mark.score, mark.mistake) == (verdict, Fraction(score), mistake)


def test_what_cannot_be_classed_or_solved_is_refused():
    with pytest.raises(InputError, match="depend on the loads"):
        classified(PRATT | {"members": PRATT["members"] | {"BG": {"only": "tension"}}})
    with pytest.raises(InputError, match="mechanism"):
        solved(asking(CASES["short"][0], "classify", "forces", loads={"B": [0, -5]}))
