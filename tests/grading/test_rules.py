"""Reading [marking] tables, and which band a field gets."""

from fractions import Fraction

import pytest

from autograder.base.errors import InputError
from autograder.grading.rules import read_rules
from autograder.grading.task import Task
from tests.support.marking import with_asks


def test_a_problems_table_is_laid_over_the_assignments():
    outer = read_rules({"mistakes": {"sign": "50%", "half": 0.25}, "late_penalty": "20%"})
    rules = read_rules({"mistakes": {"Sign": "1/3", "unit_scale": True}}, outer)
    assert rules.mistakes == {"sign": Fraction(1, 3), "half": Fraction(1, 4), "unit-scale": 1}
    assert rules.late_penalty == Fraction(1, 5)


def test_the_instructor_s_credit_for_a_whole_sheet_replaces_the_usual_one():
    rules = read_rules({"mistakes": {"misread": "40%", "swapped": "0%"}})
    names = ("misread", "swapped", "convention", "rounded-angles")
    assert [100 * rules.credit_for(name) for name in names] == [40, 0, 75, 90]


def test_a_field_gets_the_innermost_band_that_suits_it():
    sag = {"find": "deflection", "joint": "C", "direction": "down"}
    asks = [{"find": "forces"}, sag | {"id": "a"}, sag | {"id": "b", "tolerance": "4%"}]
    rules = read_rules({"tolerance": "0.05 mm"}, read_rules({"tolerance": "2%"}))
    task = Task(1, with_asks("steel-square", *asks).solved, Fraction(6), rules)
    bands = [str(task.tolerance_for(task.fields[id])) for id in ("1:force:AB", "1:a", "1:b")]
    assert bands == ["2%", "0.05 mm", "4%"]
    assert task.points_for(task.fields["1:force:AB"]) == Fraction(2, 5)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"tolerence": "1%"}, 'Did you mean "tolerance"'),
        ({"tolerance": 0.01}, "tolerance: 0.01 is not a tolerance"),
        ({"near": "wide"}, "near:"),
        ({"carried_credit": 50}, 'carried_credit: 50 is not a share. Write one from "0%"'),
        ({"near_credit": "-5%"}, "not a share"),
        ({"mistakes": {"sing": "50%"}}, 'Did you mean "sign"'),
        ({"mistakes": {"sign": "150%"}}, "mistakes: sign:"),
        ({"mistakes": "50%"}, "not a table"),
        ({"decimal_mark": "dash"}, "unknown decimal mark"),
        ({"late_penalty": True}, "does not say how much"),
        ({"late_penalty": "10% per week"}, "not a share"),
    ],
)
def test_bad_settings_are_refused_with_the_mend(table, words):
    with pytest.raises(InputError) as refusal:
        read_rules(table)
    assert words in str(refusal.value)
