"""Answers that come in after their student could have seen the right ones."""

import pytest

from tests.support.classes import (
    BRACKET,
    DUE,
    NO_SAG,
    RANDOM,
    RIGHT,
    Course,
    by_id,
    key_values,
    rules,
)
from tests.support.commands import done


def with_feedback(course, *more):
    return by_id(done("grade", course.out, *more, "--json").json)


def standing(student):
    return student["status"], student["score"]


@pytest.fixture
def course(tmp_path):
    """Ann has had feedback on a wrong sag. Ben has handed in nothing, so his showed no key."""
    course = Course(tmp_path, BRACKET, ("ann", "ben")).issued()
    with_feedback(course, course.answers("first.csv", ann=NO_SAG))
    return course


def test_the_key_sent_back_is_held_until_the_instructor_decides(course):
    second = course.answers("second.csv", ann=RIGHT, ben=RIGHT)
    marked = course.grade(second)
    assert [standing(marked[id]) for id in ("ann", "ben")] == [("review", 5), ("graded", 10)]
    assert [mark["verdict"] for mark in marked["ann"]["fields"].values()][1:] == [
        "correct",
        "review",
    ]
    assert "after the right answers" in marked["ann"]["fields"]["1:sag"]["message"]
    [review] = marked["ann"]["review"]
    assert "second.csv" in review["reason"] and "1 answer came in or changed" in review["reason"]
    assert standing(course.grade(second, "--forget")["ann"]) == ("graded", 5)
    course.grade(second)
    course.override("ann", "--accept", "--reason", "not yet handed back")
    assert standing(course.grade()["ann"]) == ("graded", 10)


def test_the_same_answers_and_work_dated_before_the_feedback_are_not_held(course):
    again = course.answers("again.csv", ann=dict(reversed(NO_SAG.items())))
    assert standing(course.grade(course.home / "first.csv", again)["ann"]) == ("graded", 5)
    retyped = course.answers("retyped.csv", ann={"1:force:AC": "-41.333"})
    assert standing(course.grade(retyped)["ann"]) == ("graded", 5)
    before = course.timed("before.csv", ("ann", "2020-01-01 09:00", RIGHT))
    assert standing(course.grade(before)["ann"]) == ("graded", 10)


def test_feedback_without_the_key_reveals_nothing(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann",)).issued()
    course.grade(first := course.answers("first.csv", ann=NO_SAG))
    with_feedback(course, first, "--withhold")
    assert standing(course.grade(course.answers(ann=RIGHT))["ann"]) == ("graded", 10)


def test_a_late_copy_of_the_key_is_held_too(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann",), DUE.replace("2027", "2127") + rules()).issued()
    with_feedback(course, course.timed("first.csv", ("ann", "2127-03-01 09:00", NO_SAG)))
    [ann] = course.grade(course.timed("late.csv", ("ann", "2127-03-03 09:00", RIGHT))).values()
    assert (standing(ann), len(ann["review"])) == (("review", 5), 1)


def test_a_fresh_variant_has_not_been_revealed_but_the_rest_of_the_sheet_has(tmp_path):
    course = Course(tmp_path, BRACKET + RANDOM, ("ann",)).issued()
    with_feedback(course, course.answers("first.csv", ann=NO_SAG | {"2:sag": "77"}))
    course.override("ann", "--reissue", "--field", 2, "--reason", "a second chance")
    fields = course.grade(course.answers(ann=key_values(course.key()["ann"]) | RIGHT))["ann"][
        "fields"
    ]
    assert (fields["1:sag"]["verdict"], fields["2:sag"]["verdict"]) == ("review", "correct")
