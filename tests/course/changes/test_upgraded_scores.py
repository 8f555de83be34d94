"""The first marking of a record that the first release made, graded and printed feedback for.

There ann had 30. Sid took compression as positive in problem 1, and had 20. Gus and guy invented
the redundant in problem 2, and had 26.67, where that problem can now earn half at most.
"""

from zipfile import ZipFile

import pytest

import autograder
from autograder.course.issued import open_issued
from autograder.course.issuing.drawing import draw_one
from autograder.course.issuing.sheets import signatures_out
from tests.support.classes import by_id, key_values
from tests.support.commands import done
from tests.support.files import saved
from tests.support.pages import text_of
from tests.support.trusses import DATA


@pytest.fixture
def out(tmp_path):
    with ZipFile(DATA / "record-v1-marked.zip") as kept:
        kept.extractall(tmp_path)
    return tmp_path / "issued"


def graded(out, *more):
    students = by_id(done("grade", out, *more, "--json", "--no-pdf").json)
    return {id: (one["status"], round(one["score"], 2)) for id, one in students.items()}


def test_every_move_is_listed_and_a_fall_waits_with_both_figures(out):
    said = done("grade", out, out.parent / "answers.csv", "--no-pdf").out
    now = graded(out)
    assert (now["ann"], now["sid"]) == (("graded", 30), ("graded", 27.5))
    status, score = now["gus"]
    assert status == "review" and 20 <= score <= 25
    assert "3 scores moved" in said and "sid (Student sid): 20 -> 27.5" in said
    assert f"gave this work 26.67, and this one would give it {score:g}." in said
    done("override", out, "--student", "gus", "--accept", "--reason", "no method shown")
    done("override", out, "--student", "guy", "--score", 26.67, "--reason", "as first marked")
    assert [graded(out)[id] for id in ("gus", "guy")] == [("graded", score), ("graded", 26.67)]


def test_a_fall_is_held_before_any_command_has_upgraded_the_record(out):
    held = {review.student_id for review in autograder.Course(out).reviews()}
    assert held == {"gus", "guy"}


def test_a_fall_that_comes_of_new_rules_is_not_held_and_does_not_hide_one_that_is(out):
    assignment = out.parent / "assignment.toml"
    for points in (5, 20):
        text = assignment.read_text(encoding="utf-8").replace("points = 10", f"points = {points}")
        now = graded(out, "--rules", saved(out.parent, "rules.toml", text))
        assert (now["ann"], now["gus"][0]) == (("graded", 3 * points), "review")


def test_the_old_feedback_counts_as_a_reveal(out):
    key = key_values(by_id(done("key", out, "--json").json)["sid"])
    rows = "".join(f"sid,{id},{value}\n" for id, value in key.items())
    sent_back = graded(out, saved(out.parent, "key.csv", f"student,field,answer\n{rows}"))
    assert sent_back["sid"] == ("review", 27.5)  # What the answers had earned before.


def test_the_feedback_does_not_give_a_held_score_as_final(out):
    done("grade", out, "--withhold")
    assert "Score so far" in text_of((out / "feedback/gus.pdf").read_bytes())


def test_late_students_of_an_old_record_are_kept_from_the_answers_that_are_out(out):
    with open_issued(out) as issued:
        for id, out in signatures_out(issued):
            again = [draw_one(issued.plan, i, id, set(out)) for i in range(len(out))]
            first = [draw_one(issued.plan, i, id, set()) for i in range(len(out))]
            assert tuple(variant.signature for variant in first) == out
            assert not {variant.signature for variant in again} & set(out)
