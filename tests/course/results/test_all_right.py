"""A problem that is plainly right is marked from the keys kept at issue, and just as if solved."""

import sqlite3
from contextlib import closing
from fractions import Fraction

import pytest

from autograder.course import issued
from autograder.course.issuing import kept_keys
from autograder.grading.all_right import marks_if_all_right
from autograder.grading.issued_key import keys_of
from autograder.grading.mark import mark_sheet
from autograder.grading.task import Task
from autograder.problems.variants.catalogue import entries
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source
from tests.support.classes import BRACKET, RANDOM, SQUARE, SQUARE_KEY, Course, contents, key_values

TWO = SQUARE + SQUARE


@pytest.fixture
def solves(monkeypatch):
    """Each stored problem that has been solved."""
    seen, solve = [], issued.solve_problem
    monkeypatch.setattr(issued, "solve_problem", lambda one: seen.append(one) or solve(one))
    return seen


def _forget_the_keys(course):
    with closing(sqlite3.connect(course.out / "record.sqlite")) as record, record:
        record.execute("DELETE FROM derived")


def test_the_marks_are_those_of_the_marker_across_the_bank(tmp_path):
    quick, sample = 0, list(entries())[::4]
    for at, entry in enumerate(sample):
        source = load_source({"use": entry.name, "units": ("SI", "US")[at % 2]}, tmp_path)
        task = Task(2, draw(source, "seed", "ann", 2).solved, Fraction(7, 2))
        keys = keys_of(2, task.solved)
        for unit in ("", " kN", " mm"):
            typed = {
                id: f"{key.value:.4g}{unit if unit[1:] == key.unit else ''}"
                for id, key in keys.items()
            }
            if marks := marks_if_all_right(keys, typed, task.points, task.rules):
                assert marks == mark_sheet([task], typed).marks, entry.name
                quick += not unit
    assert quick > len(sample) / 2


def test_only_the_problem_with_a_slip_is_solved_and_the_results_are_the_same(tmp_path, solves):
    course = Course(tmp_path, SQUARE + RANDOM, ("ann",)).issued()
    own = key_values(course.key()["ann"])
    typed = {id: f"{x:.3f}" for id, x in own.items()} | {"2:sag": "1.5"}
    solves.clear()
    marked = course.grade(course.answers(ann=typed))
    assert [len(problem.truss.members) for problem in solves] == [2]
    files = contents(course.out)
    _forget_the_keys(course)
    assert (course.grade(), contents(course.out)) == (marked, files)
    assert len(solves) == 3


def test_keys_that_another_version_worked_out_are_not_used(tmp_path, monkeypatch, solves):
    course = Course(tmp_path, ids=("ann",)).issued()
    monkeypatch.setattr(kept_keys, "program", lambda: "upgraded")
    solves.clear()
    assert course.grade(course.answers(ann=SQUARE_KEY))["ann"]["score"] == 12
    assert len(solves) == 1


@pytest.mark.parametrize(
    ("field", "typed", "rule", "verdict"),
    [
        ("1:force:CD", "-15.15", "", "correct"),
        ("1:force:CD", "-15.151", "", "wrong"),
        ("1:force:CD", "-15.1", 'tolerance = "0.5%"', "wrong"),
        ("1:force:CD", "-15.1", 'tolerance = "0.05 kN"', "wrong"),
        ("1:force:CD", "-15 N", "", "wrong"),
        ("1:force:AC", "7.071 C", "", "wrong"),
        ("1:force:AB", "0.1", "", "wrong"),
        ("1:force:AB", "", "", "blank"),
    ],
)
def test_an_answer_that_is_not_plainly_right_is_left_to_the_marker(
    tmp_path, field, typed, rule, verdict
):
    """The rule is changed after issue, when the keys have been kept."""
    course = Course(tmp_path, ids=("ann",)).issued()
    course.set(top=f"[marking]\n{rule}")
    answers = course.answers(ann=SQUARE_KEY | {field: typed})
    marked = course.grade(answers, "--rules", course.assignment)
    assert marked["ann"]["fields"][field]["verdict"] == verdict


def test_a_tolerance_that_one_ask_is_given_after_issue_holds(tmp_path):
    course = Course(tmp_path, ids=("ann",)).issued()
    square = tmp_path / "square.toml"
    tighter = 'find = "forces"\ntolerance = "0.5%"'
    square.write_text(square.read_text("utf-8").replace('find = "forces"', tighter), "utf-8")
    answers = course.answers(ann=SQUARE_KEY | {"1:force:CD": "-15.1"})
    marked = course.grade(answers, "--rules", course.assignment)
    assert marked["ann"]["fields"]["1:force:CD"]["verdict"] == "wrong"


def _late(course):
    course.set(TWO, 'due = "2030-01-01 12:00"\n[marking]\nlate_penalty = "10%"')
    return course.timed("late.csv", ("ann", "2030-01-02 11:00", SQUARE_KEY))


def _held(course):
    rows = [("ann", "ZZZZ-ZZZZ", *item) for item in SQUARE_KEY.items()]
    return course.table("another-sheet.csv", [("student", "sheet", "field", "answer"), *rows])


def _void(course):
    course.set(f"{SQUARE}void = true\n{SQUARE}")
    return course.answers(ann=SQUARE_KEY)


def _own_wording(course):
    (course.home / "words").mkdir()
    (course.home / "words/sheet.toml").write_text('force-boxes = "Stabkräfte"', encoding="utf-8")
    course.set(TWO, 'wording = "words"')
    return course.answers(ann=SQUARE_KEY)


def _overridden(course):
    course.grade(answers := course.answers(ann=SQUARE_KEY))
    course.override("ann", "--field", "1:sag", "--score", "1", "--reason", "no working")
    return answers


def _bonus(course):
    course.set(f"{SQUARE}bonus = true\n{SQUARE}")
    return course.answers(ann=SQUARE_KEY)


def _commas_by_rule(course):
    course.set(TWO, '[marking]\ndecimal_mark = ","')
    return course.answers(ann=SQUARE_KEY)


def test_a_decimal_comma_in_another_problem_puts_a_point_in_doubt(tmp_path):
    course = Course(tmp_path, BRACKET * 2, ("ann",), 'marking = { tolerance = "2%" }').issued()
    first = {"1:force:AC": "-41.300", "1:force:BC": "51.700", "1:sag": "3.300"}
    marked = course.grade(course.answers(ann=first | {"2:force:AC": "-41,3", "2:sag": "3,26"}))
    assert marked["ann"]["fields"]["1:sag"]["verdict"] == "review"


@pytest.mark.parametrize(
    "prepare",
    [_late, _held, _void, _own_wording, _overridden, _bonus, _commas_by_rule],
)
def test_all_else_that_bears_on_a_right_problem_counts_as_with_no_keys_kept(tmp_path, prepare):
    course = Course(tmp_path, TWO, ("ann",)).issued()
    marked = course.grade(prepare(course), "--rules", course.assignment)
    files = contents(course.out)
    _forget_the_keys(course)
    assert (course.grade(), contents(course.out)) == (marked, files)
