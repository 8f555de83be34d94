"""A slice of benchmarks/simulated_class.py, whose students share no code with the marker."""

import pytest

from autograder.problems.to_tables import problem_to_tables
from benchmarks.simulated_class import HABITS, mark_entry
from tests.support.simulated.classroom import hand_in, seat_at, seats
from tests.support.simulated.habits import careful
from tests.support.trusses import solved


def test_each_habit_of_the_table_meets_its_target_on_one_bridge():
    habits = ("careful", "height", "load", "convention", "newtons", "swapped", "degrees", "slip")
    outcomes = mark_entry("warren-bridge", habits, students=1, seed=1)
    assert tuple(sheet.habit for sheet in outcomes) == habits
    assert not [
        sheet.account for sheet in outcomes if HABITS[sheet.habit].target.falls_short(sheet)
    ]
    assert not any(sheet.flagged or sheet.held for sheet in outcomes)


@pytest.mark.parametrize("entry", ["two-redundants", "thermal-hanger", "propped-warren"])
def test_a_careful_students_gaps_and_flexibilities_are_the_keys(entry):
    tables = problem_to_tables(seats(entry, "SI", 1, seed=1)[0].task.solved.problem)
    tables["ask"][0]["working"] = True
    seat = seat_at(solved(tables))
    _, answers = hand_in(seat, careful, seed=1)
    assert any(":gap:" in id for id in answers) and seat.mark(answers).score == 10
