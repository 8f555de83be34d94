"""Voiding, crediting everyone, bonus problems, and mending an ask after issue."""

from zipfile import ZipFile

import pytest

import autograder
from tests.support.classes import BRACKET, NO_SAG, RANDOM, RIGHT, Course, scores
from tests.support.commands import done, refused
from tests.support.pages import text_of

SECOND = {f"2{id[1:]}": answer for id, answer in RIGHT.items()}
VOID, BONUS = f"{BRACKET}void = true\n", f"{BRACKET}bonus = true\n"


@pytest.fixture
def course(tmp_path):
    """Ann has 20, Ben 5 and an answer in review, and Cai has handed nothing in."""
    course = Course(tmp_path, BRACKET * 2).issued()
    course.grade(course.answers(ann=RIGHT | SECOND, ben=NO_SAG | {"2:sag": "dunno?!"}))
    return course


def standing(students):
    return {id: (s["score"], s["out_of"], s["status"]) for id, s in students.items()}


def edit_bracket(course, old, new):
    path = course.home / "bracket.toml"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_a_void_problem_leaves_the_score_and_the_total_until_that_is_undone(course):
    before = course.grade()
    course.set(BRACKET + VOID)
    assert "do NOT use your edits" in done("grade", course.out, "--no-pdf").out
    said = done("grade", course.out, "--rules", course.assignment, "--reason", "a misprint").out
    assert "20 -> 10" in said
    assert standing(course.grade()) == {
        "ann": (10, 10, "graded"),
        "ben": (5, 10, "graded"),
        "cai": (0, 10, "missing"),
    }
    assert "void: it does not count" in text_of((course.out / "feedback/ann.pdf").read_bytes())
    assert "Problem 2 is void" in (course.out / "report.html").read_text(encoding="utf-8")
    course.set(BRACKET * 2)
    assert course.grade("--rules", course.assignment) == before
    history = done("override", course.out, "--history").out
    assert "problem 2 (now void) (a misprint)\n    ann (Student ann): 20 -> 10\n" in history
    assert "problem 2 (no longer void)" in history


def test_a_void_problem_keeps_its_number_and_is_left_out_of_a_quiz(tmp_path):
    course = Course(tmp_path, VOID + RANDOM, ("ann",)).issued()
    assert "2:sag" in course.grade()["ann"]["fields"]
    said = done("export", course.out, "canvas", "--out", tmp_path / "quiz.zip")
    assert "Problem 1 is void" in said.out + said.err
    with ZipFile(tmp_path / "quiz.zip") as quiz:
        text = b"".join(quiz.read(name) for name in quiz.namelist() if name.endswith(".xml"))
    assert (b"Problem 1" in text, b"Problem 2" in text) == (False, True)


def test_something_must_count(tmp_path):
    assert "total would be zero" in refused(*Course(tmp_path, VOID + BONUS).generating)


def test_everyone_is_credited_in_one_step_and_that_is_undone_in_one(course):
    before = course.grade()
    everyone = ("override", course.out, "--everyone", "--field", 2)
    assert "5 -> 15" in done(*everyone, "--score", "100%", "--reason", "a misprint").out
    assert standing(course.grade()) == {
        "ann": (20, 20, "graded"),
        "ben": (15, 20, "graded"),
        "cai": (10, 20, "missing"),
    }
    assert "for everyone" in refused(
        "override", course.out, "--student", "ben", "--field", 2, "--clear"
    )
    done(*everyone, "--clear")
    assert course.grade() == before


def test_the_credit_covers_later_work_and_later_students(course):
    done("override", course.out, "--everyone", "--field", "2:sag", "--score", 5, "--reason", "x")
    course.enrol(("ann", "ben", "cai", "dee"))
    students = course.issued().grade(course.answers("more.csv", cai={"2:sag": "1"}, dee=RIGHT))
    assert [standing(students)[id] for id in ("cai", "dee")] == [
        (5, 20, "graded"),
        (15, 20, "graded"),
    ]


def test_a_bonus_is_in_the_score_and_out_of_the_total(tmp_path):
    course = Course(tmp_path, BRACKET + BONUS, ("ann", "ben"))
    done(*course.generating)
    assert "bonus: 10 points" in text_of((course.out / "handouts/ann.pdf").read_bytes())
    students = course.grade(course.answers(ann=RIGHT | SECOND, ben=RIGHT))
    assert standing(students) == {"ann": (20, 10, "graded"), "ben": (10, 10, "graded")}
    assert course.grades()["ann"]["percent"] == "200"
    course.override("ben", "--score", 14, "--reason", "marked by hand")
    assert course.grades()["ben"]["score"] == "14"


@pytest.mark.parametrize(
    ("mend", "score"), [('tolerance = "10%"', 10), ("weight = 3", 2.5), ('near = "10%"', 7.5)]
)
def test_an_asks_own_marking_can_be_mended_and_put_back(tmp_path, mend, score):
    course = Course(tmp_path, BRACKET, ("ann",)).issued()
    sent = course.answers(ann=RIGHT | {"1:sag": "3.4"})
    assert scores(course.grade(sent)) == {"ann": 5}
    edit_bracket(course, 'id = "sag"', f'id = "sag"\n{mend}')
    assert "do NOT use your edits" in done("grade", course.out, "--no-pdf").out
    assert autograder.Course(course.out).preview(course.assignment) == (("ann", 5, score),)
    assert scores(course.grade()) == {"ann": 5}
    assert scores(course.grade("--rules", course.assignment)) == {"ann": score}
    course.enrol(("ann", "ben"))
    assert (
        course.issued().grade(course.answers("ben.csv", ben=RIGHT | {"1:sag": "3.4"}))["ben"][
            "score"
        ]
        == score
    )
    edit_bracket(course, mend, "")
    assert scores(course.grade("--rules", course.assignment)) == {"ann": 5, "ben": 5}


def test_an_ask_is_mended_in_the_assignment_for_a_problem_from_the_bank(tmp_path):
    def problem(weight):
        asks = f'{{ find = "forces", weight = {weight} }}, {{ find = "reactions" }}'
        return f'[[problem]]\nuse = "wall-bracket"\nask = [{asks}]\n'

    course = Course(tmp_path, problem(1), ("ann",)).issued()
    course.set(problem(4))
    fields = course.grade("--rules", course.assignment)["ann"]["fields"]
    assert fields["1:force:AC"]["out_of"] == 8 / 4


@pytest.mark.parametrize(
    ("file", "old", "new", "warning"),
    [
        ("bracket.toml", '"-31"', '"-35"', "problem 1 (bracket.toml) has changed"),
        ("bracket.toml", 'joint = "C"', 'joint = "B"', "That was NOT taken up"),
        ("assignment.toml", "quiet-heron", "loud-heron", "the seed has changed"),
        ("assignment.toml", "seed =", 'groups = "team"\nseed =', "the groups have changed"),
        ("assignment.toml", "bracket.toml", "gone.toml", "no edit to a problem"),
    ],
)
def test_an_edit_that_cannot_be_taken_up_is_never_passed_over(course, file, old, new, warning):
    before, path = course.grade(), course.home / file
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert warning in done("grade", course.out, "--rules", course.assignment, "--no-pdf").err
    assert course.grade() == before


def test_problems_cannot_be_taken_out_or_reordered(tmp_path):
    course = Course(tmp_path, BRACKET + RANDOM, ("ann",)).issued()
    for problems, mend in ((BRACKET, "void = true"), (RANDOM + BRACKET, "another order")):
        course.set(problems)
        assert mend in refused("grade", course.out, "--rules", course.assignment)


def test_a_change_lists_moves_among_answers_that_were_never_published(tmp_path):
    course = autograder.Course(Course(tmp_path, BRACKET).issued().out)
    course.submit("ann", RIGHT | {"1:sag": "3.4"})
    assert course.grade(tolerance="10%", reason="a coarse figure").moved == (("ann", 5, 10),)
    [change] = course.history("ann")
    assert (change.reason, change.moved) == ("a coarse figure", (("ann", 5, 10),))
