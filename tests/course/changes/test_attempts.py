"""Which attempt counts."""

import random
from datetime import datetime

import pytest

import autograder
from tests.support.classes import BRACKET, DUE, NO_SAG, RIGHT, Course, rules, scores
from tests.support.commands import done, refused

ON_TIME, LAST_MINUTE, DAY_LATE = "2027-03-01 09:00", "2027-03-02 16:59", "2027-03-03 09:00"
SAG_ONLY = {"1:force:AC": "7", "1:force:BC": "900", "1:sag": "3.26"}


def graded(home, *sent, more=""):
    course = Course(home, BRACKET, top=DUE + rules(more)).issued()
    return course, course.grade(course.timed("answers.csv", *sent))


def test_a_late_answer_counts_only_where_it_raises_the_score(tmp_path):
    _, students = graded(
        tmp_path,
        *[("ann", ON_TIME, RIGHT), ("ann", DAY_LATE, NO_SAG)],
        *[("ben", ON_TIME, NO_SAG), ("ben", DAY_LATE, RIGHT | {"1:force:AC": "-41.33"})],
        *[("cai", ON_TIME, NO_SAG), ("cai", DAY_LATE, SAG_ONLY)],
    )
    assert scores(students) == {"ann": 10, "ben": 5 + 4.5, "cai": 5 + 4.5}
    assert (students["ann"]["late"], students["ben"]["penalty"]) == (False, 0.5)


@pytest.mark.parametrize(("counts", "score"), [("latest", 5), ("best", 10)])
def test_the_latest_or_the_best_attempt_counts(tmp_path, counts, score):
    sent = [("ann", ON_TIME, RIGHT), ("ann", LAST_MINUTE, NO_SAG)]
    assert graded(tmp_path, *sent, more=f'counts = "{counts}"')[1]["ann"]["score"] == score


def test_the_best_attempt_is_taken_whole_and_after_its_penalty(tmp_path):
    _, students = graded(
        tmp_path,
        *[("ann", ON_TIME, NO_SAG), ("ann", LAST_MINUTE, SAG_ONLY)],
        *[("ben", ON_TIME, SAG_ONLY), ("ben", DAY_LATE, RIGHT | {"1:sag": "3.255"})],
        *[("cai", ON_TIME, SAG_ONLY), ("cai", "2027-03-09 09:00", RIGHT | {"1:sag": "3.255"})],
        more='counts = "best"',
    )
    assert scores(students) == {"ann": 5, "ben": 9, "cai": 5}


def test_a_late_attempt_that_is_no_better_makes_nobody_late(tmp_path):
    course = Course(tmp_path, BRACKET, top=DUE + 'marking = { counts = "best" }').issued()
    sent = [("ann", ON_TIME, RIGHT), ("ann", DAY_LATE, RIGHT | {"1:sag": "3.255"})]
    ann = course.grade(course.timed("answers.csv", *sent))["ann"]
    assert (ann["score"], ann["late"], ann["fields"]["1:sag"]["typed"]) == (10, False, "3.26")


def test_each_problem_has_its_own_best_attempt(tmp_path):
    course = Course(tmp_path, BRACKET * 2, top='marking = { counts = "best" }').issued()
    second = {f"2{id[1:]}": answer for id, answer in RIGHT.items()}
    course.grade(course.answers("first.csv", ann=RIGHT | second | {"2:sag": "77"}))
    assert course.grade(course.answers("again.csv", ann=NO_SAG | second))["ann"]["score"] == 20


def test_an_unreadable_late_answer_is_held_only_if_it_could_raise_the_score(tmp_path):
    unclear = {"1:sag": "3.26 or so?!"}
    sent = [("ann", ON_TIME, RIGHT), ("ben", ON_TIME, NO_SAG)]
    course, students = graded(tmp_path, *sent, *((id, DAY_LATE, unclear) for id in ("ann", "ben")))
    assert [students[id]["status"] for id in ("ann", "ben")] == ["graded", "review"]
    course.override("ben", "--field", "sag", "--read", "3.26", "--reason", "asked")
    assert (course.grades()["ben"]["score"], course.grades()["ben"]["status"]) == ("9.5", "graded")


def test_the_instructor_sees_every_attempt(tmp_path):
    course, _ = graded(tmp_path, ("ann", ON_TIME, RIGHT), ("ann", DAY_LATE, NO_SAG))
    listing = done("override", course.out, "--student", "ann").out
    assert listing.index(": 10 of 10, counts") < listing.index(": 5 of 10, 1 day late\n")
    assert "1:sag = 77" in listing
    attempts = autograder.Course(course.out).attempts("ann")
    assert [(a.answers, a.score, a.counts) for a in attempts] == [
        (RIGHT, 10, True),
        (NO_SAG, 5, False),
    ]


@pytest.mark.parametrize("counts", ["latest", "best"])
def test_no_late_submission_ever_lowers_a_score(tmp_path, counts):
    ids, dice = [f"s{n}" for n in range(8)], random.Random(1)
    files = Course(tmp_path, BRACKET, ids, DUE + rules(f'counts = "{counts}"')).issued()
    course = autograder.Course(files.out)
    typed = {
        "1:force:AC": ["-41.3", "-41.33", "41.3", "-20", ""],
        "1:force:BC": ["51.7", "51.67", "25", "?", ""],
        "1:sag": ["3.26", "3.255", "1.575", "77"],
    }
    for id in ids:
        history = []
        for day in (1, 3, 4, 9, 20):
            answers = {field: dice.choice(options) for field, options in typed.items()}
            history.append(course.submit(id, answers, when=datetime(2027, 3, day)).score)
        assert history == sorted(history)


def test_an_unknown_choice_of_attempt_is_refused(tmp_path):
    course = Course(tmp_path, BRACKET, top='marking = { counts = "bset" }')
    assert '"best"' in refused(*course.generating)
