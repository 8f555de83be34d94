"""Rules of marking, on seeded sheets that simulated students worked by hand."""

from functools import cache
from random import Random

import pytest

from tests.support.marking import keys_of, said, typed
from tests.support.simulated import habits, misreadings
from tests.support.simulated.classroom import hand_in, seats

ENTRIES = ("tower-crane", "irregular-joints", "wall-bracket", "warren-bridge", "howe-bridge")
HABITS = {
    "slip": habits.slips(1),
    "two slips": habits.slips(2),
    "load": habits.misreads(misreadings.load),
    "height": habits.misreads(misreadings.height),
    "convention": habits.convention,
    "newtons": habits.newtons,
}


@cache
def room(entry):
    return seats(entry, "SI", 2, "rules")


def sheets(entry, habit):
    for seat in room(entry):
        if handed := hand_in(seat, habit, f"{entry} {seat.id}"):
            yield seat, handed[1], seat.mark(handed[1])


def missed(marked):
    return [id for id, mark in marked.marks.items() if mark.verdict in ("wrong", "carried")]


def corrected(seat, sheet, ids):
    keys = keys_of(seat.task)
    return seat.mark(sheet | {id: typed(keys[id[2:]]) for id in ids})


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("entry", ENTRIES)
def test_filling_in_a_box_that_follows_never_lowers_the_score(entry, habit):
    handed = list(sheets(entry, HABITS[habit]))
    assert handed
    for seat, sheet, marked in handed:
        carried = [id for id in missed(marked) if marked.marks[id].verdict == "carried"]
        for id in Random(1).sample(carried, min(3, len(carried))):
            assert seat.mark(sheet | {id: ""}).score <= marked.score


@pytest.mark.parametrize("habit", ["slip", "two slips"])
@pytest.mark.parametrize("entry", ENTRIES)
def test_correcting_a_slip_and_what_came_of_it_never_lowers_the_score(entry, habit):
    handed = list(sheets(entry, HABITS[habit]))
    assert handed
    for seat, sheet, marked in handed:
        for slip in (id for id in missed(marked) if marked.marks[id].verdict == "wrong"):
            later = [id for id, mark in marked.marks.items() if slip in mark.origins]
            assert corrected(seat, sheet, [slip, *later]).score >= marked.score


@pytest.mark.parametrize("habit", [habit for habit in HABITS if habit != "two slips"])
@pytest.mark.parametrize("entry", ENTRIES)
def test_correcting_an_answer_never_lowers_the_score(entry, habit):
    """So long as two wrong answers are left: one alone shows nothing of how it was come by."""
    handed = list(sheets(entry, HABITS[habit]))
    assert handed
    for seat, sheet, marked in (one for one in handed if len(missed(one[2])) > 2):
        for id in Random(1).sample(missed(marked), 3):
            after = corrected(seat, sheet, [id])
            assert after.to_review or after.score >= marked.score


def test_a_corrected_answer_keeps_the_marks_and_earns_no_more_by_it():
    [(seat, sheet, marked), _] = sheets("howe-bridge", habits.convention)
    after = corrected(seat, sheet, missed(marked)[:1])
    assert marked.score == after.score == 7.5
    for id in missed(after):
        assert "with another value for the force in BD" in said(after.marks[id])


def test_one_of_two_exchanged_answers_put_right_keeps_the_marks():
    seat = room("irregular-joints")[0]
    keys = {f"1:{id}": typed(key) for id, key in keys_of(seat.task).items()}
    half = keys | {"1:force:AC": keys["1:force:DE"]}
    both = half | {"1:force:DE": keys["1:force:AC"]}
    assert seat.mark(half).score == seat.mark(both).score < 10


@pytest.mark.parametrize("entry", [*ENTRIES, "pratt-bridge", "tripod", "thermal-hanger"])
def test_real_work_that_nothing_explains_is_held_and_never_given_zero(entry):
    results = [marked for _, _, marked in sheets(entry, habits.misreads_two)]
    assert results
    assert all(marked.to_review or marked.score >= 3 for marked in results)


@pytest.mark.parametrize("entry", ["thermal-hanger", "lack-of-fit", "rigging-turnbuckle"])
def test_a_misread_modulus_is_believed_or_held_though_it_moves_only_the_redundant(entry):
    results = [marked for _, _, marked in sheets(entry, habits.misreads(misreadings.modulus))]
    assert results
    assert all(marked.to_review or marked.score >= 7.5 for marked in results)
    invented = [marked for _, _, marked in sheets(entry, habits.invents_redundant)]
    assert invented
    assert all(marked.score <= 5 for marked in invented)


@pytest.mark.parametrize("habit", [habits.all_zeros, habits.random_numbers])
@pytest.mark.parametrize("entry", ENTRIES)
def test_numbers_with_no_work_behind_them_are_not_held(entry, habit):
    results = [marked for _, _, marked in sheets(entry, habit)]
    assert results
    assert not any(marked.to_review for marked in results)
