"""A classmate's answers must not pass for a misreading of one's own sheet."""

import sqlite3
from contextlib import closing

from autograder.course.results import comparing, marking
from tests.support.classes import HANGER, RANDOM, Course, key_values

ONLY_THE_HEIGHT = """
units = { length = "m", force = "kN" }
random = { h = [3, 4] }
joints = { A = [0, 0], B = [4, 0], C = [0, "h"] }
supports = { A = "pin", C = "pin" }
members = { AB = {}, BC = {} }
loads = { B = [0, -31] }
ask = [{ find = "forces" }]
"""


def test_a_classmates_sheet_is_flagged_and_earns_nothing_as_a_misread_load(tmp_path):
    course = Course(tmp_path, RANDOM)
    only_the_load = HANGER.replace("w = [3, 4, 5, 6], h = [2, 3, 4]", "w = 5, h = 3")
    (tmp_path / "hanger.toml").write_text(only_the_load, encoding="utf-8")
    keys = {id: key_values(own) for id, own in course.issued().key().items()}
    # AB = −5P/3. Cai reads a load that is two more than their own, which nobody has.
    loads = {id: round(-0.6 * own["1:force:AB"]) for id, own in keys.items()}
    assert loads["cai"] + 2 not in loads.values()
    misread = {id: value * (1 + 2 / loads["cai"]) for id, value in keys["cai"].items()}
    nearest = min(("ben", "cai"), key=lambda id: abs(loads[id] - loads["ann"]))
    answers = course.answers(ann=keys[nearest], cai=misread)
    for marked in (course.grade(answers), course.grade()):
        assert [flag["other"] for flag in marked["ann"]["flags"]] == [nearest]
        assert (marked["ann"]["status"], marked["ann"]["score"]) == ("graded", 0)
        assert marked["cai"]["score"] >= 7.5 and not marked["cai"]["flags"]
    mended = course.grade(course.answers("again.csv", ann=keys["ann"]))["ann"]
    assert (mended["score"], mended["flags"]) == (10, [])


def test_two_answers_that_fit_a_misreading_and_a_classmate_are_held_with_no_flag(tmp_path):
    """Ann's bracket is 4 m by 3 m and Ben's is 4 m by 4 m, or the other way about."""
    course = Course(tmp_path, RANDOM, ("ann", "ben"))
    (tmp_path / "hanger.toml").write_text(ONLY_THE_HEIGHT, encoding="utf-8")
    theirs = key_values(course.issued().key()["ben"])
    ann = course.grade(course.answers(ann=theirs))["ann"]
    assert (ann["status"], ann["score"], ann["flags"]) == ("review", 0, [])
    assert "also for the sheet of ben" in ann["review"][0]["reason"]
    course.override("ann", "--accept", "--reason", "her working shows it")
    ann = course.grade()["ann"]
    assert ann["status"] == "graded" and ann["score"] >= 7.5


def test_a_flagged_sheet_is_marked_twice_and_every_other_once(tmp_path, monkeypatch):
    course = Course(tmp_path, RANDOM, ("ann", "ben"))
    (tmp_path / "hanger.toml").write_text(ONLY_THE_HEIGHT, encoding="utf-8")
    theirs = key_values(course.issued().key()["ben"])
    sheets, mark_sheet = [], marking.mark_sheet
    monkeypatch.setattr(marking, "mark_sheet", lambda *all: sheets.append(all) or mark_sheet(*all))
    course.grade(course.answers(ann=theirs))
    assert [bool(copied) for *_, copied in sheets] == [False, False, True]


def _bridges_with_a_copy(home):
    bridges = '[[problem]]\nuse = "king-post-roof"\n[[problem]]\nuse = "howe-bridge"\n'
    course = Course(home, bridges)
    keys = {id: key_values(own) for id, own in course.issued().key().items()}
    return course, course.answers(ann=keys["ben"], ben=keys["ben"])


def test_an_evident_copy_is_marked_once_and_as_it_would_be_with_no_keys_kept(tmp_path, monkeypatch):
    course, answers = _bridges_with_a_copy(tmp_path)
    sheets, mark_sheet = [], marking.mark_sheet
    monkeypatch.setattr(marking, "mark_sheet", lambda *all: sheets.append(all) or mark_sheet(*all))
    marked = course.grade(answers)
    assert [sorted(copied) for *_, copied in sheets] == [[1, 2], [], []]
    assert [flag["other"] for flag in marked["ann"]["flags"]] == ["ben"]
    with closing(sqlite3.connect(course.out / "record.sqlite")) as record, record:
        record.execute("DELETE FROM derived")
        record.execute("DELETE FROM settings WHERE name = 'copied'")
    assert course.grade() == marked
    assert len(sheets) == 3 + 4


def test_a_sheet_that_is_wrongly_taken_for_a_copy_is_marked_again_as_its_own(tmp_path, monkeypatch):
    """Cai takes compression as positive, which would earn nothing on a copied sheet."""
    course, _ = _bridges_with_a_copy(tmp_path)
    own = key_values(course.key()["cai"])
    flipped = {id: -value if "force" in id else value for id, value in own.items()}
    monkeypatch.setattr(comparing, "_evident_copies", lambda _: {"cai": {"1": "", "2": ""}})
    cai = course.grade(course.answers(cai=flipped))["cai"]
    assert cai["score"] >= 15 and not cai["flags"]
