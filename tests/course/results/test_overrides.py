import os
import shlex

import pytest

from tests.support.classes import SQUARE_KEY, Course
from tests.support.commands import done, refused

WHY = ("--reason", "asked in class")
CD = ("--field", "1:force:CD")


@pytest.fixture
def course(tmp_path):
    """Ann contradicts herself on CD, worth 0.6 of 12; Ben's file is broken; Cai sent nothing."""
    course = Course(tmp_path).issued()
    (tmp_path / "ben.pdf").write_bytes(b"%PDF-1.4 cut short")
    course.grade(course.answers(ann=SQUARE_KEY | {"1:force:CD": "-15 T"}), tmp_path / "ben.pdf")
    return course


def standing(course, id):
    return course.grades()[id]["score"], course.grades()[id]["status"]


def test_the_review_list_gives_commands_that_settle_it(course):
    listing = done("override", course.out).out
    assert '1:force:CD "-15 T"' in listing
    own = {"ANSWER": "-15", "POINTS": "7.5", "REASON": "looked"}
    lines = [line.partition(" override ")[2] for line in listing.splitlines() if "--reason" in line]
    for line in lines:
        words = [word.strip('"') for word in shlex.split(line, posix=os.name != "nt")]
        done("override", *(own.get(word, word) for word in words))
    assert [standing(course, id) for id in ("ann", "ben")] == [("12", "graded"), ("7.5", "graded")]
    listing = done("override", course.out).out
    assert "Nothing awaits review" in listing
    assert "whole sheet: score set to 7.5 of 12 (looked)" in listing


def test_a_score_can_be_set_and_cleared(course):
    course.override("ann", *CD, "--score", "50%", *WHY)
    assert standing(course, "ann") == ("11.7", "graded")
    course.override("ann", *CD, "--clear")
    assert standing(course, "ann") == ("11.4", "review")


def test_a_whole_problem_can_be_scored_at_once(course):
    course.override("ben", "--field", "1", "--score", "9", *WHY)
    assert (standing(course, "ben"), course.grades()["ben"]["problem_1"]) == (("9", "graded"), "9")
    course.override("ben", "--field", "1", "--clear")
    assert standing(course, "ben") == ("", "review")


def test_an_unreadable_file_can_be_read_by_hand_and_then_accepted(course):
    course.override("ben", "--field", "1:sag", "--read", "0.3", *WHY)
    assert standing(course, "ben") == ("3", "review")
    course.override("ben", "--accept", "--reason", "the rest is blank")
    assert standing(course, "ben") == ("3", "graded")


def test_a_missing_student_can_be_given_a_zero_on_purpose(course):
    course.override("Student cai", "--score", "0", *WHY)
    assert standing(course, "cai") == ("0", "graded")


def test_a_newer_answer_replaces_a_reading(course):
    course.override("ann", *CD, "--read", "+15", *WHY)
    ran = done("grade", course.out, course.answers(ann={"1:force:CD": "15 C"}), "--no-pdf")
    assert "ann has a newer answer to 1:force:CD" in ran.err
    assert standing(course, "ann") == ("12", "graded")


def test_a_score_outlasts_a_newer_answer_but_asks_to_be_confirmed(course):
    course.override("ann", *CD, "--score", "0.3", *WHY)
    [review] = course.grade(course.answers(ann={"1:force:CD": "-15"}))["ann"]["review"]
    assert "newer answer" in review["reason"]
    assert standing(course, "ann") == ("11.7", "review")
    course.override("ann", "--accept", *WHY)
    assert standing(course, "ann") == ("11.7", "graded")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((*CD, "--score", "0.3"), "needs its reason"),
        ((*CD, "--score", "0.7", *WHY), "from 0 to 0.6"),
        (("--score", "-1", *WHY), "not a number of points"),
        (("--field", "1:force:DC", "--score", "0", *WHY), "Did you mean"),
        ((*CD, "--read", "ANSWER", *WHY), "in place of ANSWER"),
        ((*CD, "--read", "3 or 4", *WHY), "cannot be marked"),
        (("--read", "1", *WHY), "--field"),
        (("--field", "1", "--read", "1", *WHY), "one answer"),
        ((*CD, "--accept", *WHY), "whole sheet"),
        ((*CD, "--clear"), "no override"),
        (("--clear", "--score", "1"), "goes alone"),
        (CD, "say what to change"),
    ],
)
def test_a_faulty_override_is_refused_and_changes_nothing(course, options, words):
    record = (course.out / "record.sqlite").read_bytes()
    assert words in refused("override", course.out, "--student", "ann", *options)
    assert (course.out / "record.sqlite").read_bytes() == record
