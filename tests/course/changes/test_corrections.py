"""Putting an answer right, or filling in a blank, never lowers a student's score."""

from dataclasses import replace
from random import Random

import pytest

from autograder.course.due import Due
from autograder.course.record.rows import Received
from autograder.course.results.attempts import Tries
from autograder.course.results.corrections import with_earlier_score
from autograder.course.results.work import counted
from tests.support.classes import BRACKET, RIGHT, Course, scores
from tests.support.commands import done
from tests.support.marking import task_of
from tests.support.simulated import habits, misreadings
from tests.support.simulated.classroom import hand_in, seats
from tests.support.trusses import DATA, solved

MORNING, NOON = "2027-03-01 09:00", "2027-03-01 12:00"
# BC is 60 in place of 51.67, and sag = (41.33·(4/3)·4 + 60·(5/3)·5)/200 follows: 7.5 of 10.
SLIPPED = RIGHT | {"1:force:BC": "60", "1:sag": "3.602"}
MENDED = SLIPPED | {"1:force:BC": "51.7"}


def test_a_corrected_force_keeps_the_credit_of_what_followed_from_it(tmp_path):
    course = Course(tmp_path, BRACKET).issued()
    sent = [("ann", MORNING, SLIPPED), ("ann", NOON, MENDED), ("ben", NOON, MENDED)]
    sent += [("cai", MORNING, SLIPPED), ("cai", NOON, MENDED | {"1:sag": "9"})]
    students = course.grade(course.timed("answers.csv", *sent))
    assert scores(students) == {"ann": 7.5, "ben": 5, "cai": 5}
    ann = students["ann"]["fields"]
    assert (ann["1:force:BC"]["verdict"], ann["1:sag"]["score"]) == ("correct", 2.5)
    assert "an answer that you have since changed" in ann["1:sag"]["message"]
    assert "keeps credit from your earlier attempt" in ann["1:sag"]["message"]
    assert course.override("ann").out.count("7.5") >= 2


def test_a_reading_that_puts_an_answer_right_does_not_lower_the_score(tmp_path):
    course = Course(tmp_path, BRACKET, ids=["ann"]).issued()
    course.grade(course.answers(ann=SLIPPED))
    course.override("ann", "--field", "force:BC", "--read", "51.7", "--reason", "on the back")
    assert course.grades()["ann"]["score"] == "7.5"


def test_the_score_stands_while_a_correction_after_feedback_is_held(tmp_path):
    course = Course(tmp_path, BRACKET, ids=["ann"]).issued()
    done("grade", course.out, course.answers(ann=SLIPPED))
    ann = course.grade(course.answers("again.csv", ann=RIGHT))["ann"]
    assert (ann["status"], ann["score"]) == ("review", 7.5)


HABITS = {
    "two slips": habits.slips(2),
    "load": habits.misreads(misreadings.load),
    "convention and a slip": habits.convention_and_slip,
    "misreading and a slip": habits.misread_and_slip,
}


def scores_in_turn(task, sheets, **known):
    """After each of these attempts, with those before it on record."""
    received = []
    for number, sheet in enumerate(sheets, 1):
        received.append(Received(number, number, "", None, False, "", sheet, {}, ()))
        work = replace(counted(task.fields, received, [], Due()), **known)
        tries = Tries(task, work)
        marks = with_earlier_score(tries, work.answers, tries.marks(work.answers))
        yield sum(mark.score for mark in marks.values())


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("entry", ["howe-bridge", "wall-bracket", "tripod"])
def test_boxes_filled_in_and_then_corrected_in_any_order_never_lower_the_score(entry, habit):
    [seat] = seats(entry, "SI", 1, "corrections")
    sheet, right = (hand_in(seat, one, entry)[1] for one in (HABITS[habit], habits.careful))
    ids = Random(entry + habit).sample(list(sheet), len(sheet))
    filling = [{id: sheet[id] for id in ids[:count]} for count in range(len(ids) - 2, len(ids) + 1)]
    correcting = [{id: right[id]} for id in ids]
    earned = list(scores_in_turn(seat.task, [*filling, *correcting]))
    assert earned == sorted(earned)
    assert earned[-1] == 10


def test_an_earlier_attempt_earns_nothing_for_a_problem_that_was_copied():
    task = task_of(solved((DATA / "lateness/bracket.toml").read_text(encoding="utf-8")))
    assert list(scores_in_turn(task, [SLIPPED, MENDED])) == [7.5, 7.5]
    assert list(scores_in_turn(task, [SLIPPED, MENDED], copied={1: ""}))[-1] == 5
