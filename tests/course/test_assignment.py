from fractions import Fraction

import pytest

from autograder.base.errors import InputError
from autograder.course.assignment import read_assignment
from tests.support.classes import SQUARE, Course


def read(tmp_path, problems=SQUARE, top=""):
    return read_assignment(Course(tmp_path, problems, top=top).assignment)


def test_a_problems_rules_are_laid_over_the_assignments(tmp_path):
    shared = '[marking]\ntolerance = "2%"\ncarried_credit = 0.5\n'
    own = '[[problem]]\nuse = "wall-bracket"\npoints = 2.5\nmarking = { tolerance = "5%" }\n'
    settings = read(tmp_path, shared + SQUARE + own).settings
    assert [rules.tolerance.relative * 100 for rules in settings.rules] == [2, 5]
    assert [rules.carried_credit for rules in settings.rules] == [Fraction(1, 2)] * 2
    assert settings.out_of == Fraction(29, 2)


def test_the_least_assignment_is_one_line_of_problem(tmp_path):
    (tmp_path / "week 3.toml").write_text('[problem]\nuse = "wall-bracket"', encoding="utf-8")
    assignment = read_assignment(tmp_path / "week 3.toml")
    settings = assignment.settings
    assert (settings.title, settings.out_of, settings.paper) == ("week 3", 10, "A4")
    assert assignment.seed == ""


@pytest.mark.parametrize(
    ("top", "problems", "words"),
    [
        ("", "", ['"problem" is missing']),
        ("problem = []", "", ["no problems"]),
        ("problem = 3", "", ["[[problem]]", "not a list"]),
        ('tittle = "x"', SQUARE, ['"tittle"', 'Did you mean "title"']),
        ('paper = "A3"', SQUARE, ["paper", "A3"]),
        ('due = "2027-02-30"', SQUARE, ["due", "not a date"]),
        ('wording = "words"', SQUARE, ["wording", "no folder"]),
        ('[marking]\ntolerance = "loose"', SQUARE, ["[marking]: tolerance", "1%"]),
        ("", SQUARE + SQUARE.replace("12", "0"), ["[[problem]] 2: points", "above zero"]),
        ("", SQUARE.replace("12", "-3"), ["points", "positive"]),
        ("", SQUARE.replace("12", "nan"), ["points"]),
        ("", SQUARE.replace("12", "true"), ["points"]),
        ("", SQUARE + 'due = "Friday"', ['"due" does not belong', "top of the file"]),
        ("", SQUARE + 'tolerance = "2%"', ["[problem.marking]"]),
        ("", '[[problem]]\nuse = "prat-bridge"', ["[[problem]] 1", '"pratt-bridge"']),
        ("", SQUARE * 51, ["51 problems", "limit is 50"]),
        ('tolerance = "2%"', SQUARE, ["at the top", "under [marking]"]),
        ('units = "US"', SQUARE, ["under each [[problem]]"]),
        ('[marking]\ndue = "Friday"', SQUARE, ["[marking]", "above every [table]"]),
        ("[grading]", SQUARE, ['Did you mean "marking"']),
        ("", SQUARE.replace("points", "marks"), ['Did you mean "points"']),
        ("", SQUARE.replace("use", "file"), ['Did you mean "use"']),
        ("[joints]", "", ["truss file, not an assignment"]),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(tmp_path, top, problems, words):
    with pytest.raises(InputError) as caught:
        read(tmp_path, problems, top)
    assert all(word in str(caught.value) for word in ["assignment.toml", *words]), caught.value


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_by_notepad_is_read_and_a_guess_is_owned_up_to(tmp_path, encoding):
    text = 'title = "Flèches"\r\n[[problem]]\r\nuse = "wall-bracket"\r\n'
    (tmp_path / "a.toml").write_bytes(text.encode(encoding))
    assignment = read_assignment(tmp_path / "a.toml")
    assert assignment.settings.title == "Flèches"
    assert bool(assignment.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(("due", "doubts"), [('"3/2/2027"', 1), ('""', 1), ("2027-03-02", 0)])
def test_a_late_penalty_with_no_deadline_to_go_by_is_pointed_out(tmp_path, due, doubts):
    notes = read(tmp_path, top=f'due = {due}\n[marking]\nlate_penalty = "10%"').notes
    assert ["late_penalty" in note for note in notes] == [True] * doubts


def test_wording_for_a_check_that_is_no_longer_printed_is_pointed_out(tmp_path):
    (tmp_path / "words").mkdir()
    lines = 'check-camber = "Nochmals: {{ joint }}"\ncheck-movement = ""\ncheck = "Probe"'
    (tmp_path / "words" / "working.toml").write_text(lines, encoding="utf-8")
    [note] = read(tmp_path, top='wording = "words"').notes
    assert 'your wording for "check-camber" is not printed' in note
