import shutil
import sqlite3
from contextlib import closing

import pytest

from autograder.course.record import schema
from tests.support.classes import by_id
from tests.support.commands import done, refused
from tests.support.trusses import DATA

# Made once, and never to be made again: every release must open it and mark it the same.
# Problem 1 is the steel square, for 12 points. Problem 2, for 10, is a random two-bar hanger.
VERSION_1 = DATA / "record-v1.sqlite"


@pytest.fixture
def record(tmp_path):
    return shutil.copyfile(VERSION_1, tmp_path / "record.sqlite")


def change(record, statement):
    with closing(sqlite3.connect(record)) as database, database:
        return database.execute(statement).fetchall()


def marks(record):
    return by_id(done("grade", record.parent, "--json", "--no-pdf").json)


def test_a_version_1_record_marks_as_it_always_has(record):
    assert change(record, "PRAGMA user_version") == [(1,)]
    students = marks(record)
    assert {id: (s["score"], s["status"]) for id, s in students.items()} == {
        "00429": (22, "graded"),  # All right, once an override has settled one reading.
        "ben": (19.5, "graded"),  # Loses 3 on 1:sag, of which an override gives back 0.5.
        "cai": (21.5, "graded"),  # Corrects 2:sag, worth 5, a day late at 10% a day.
        "dee": (0, "review"),
        "eli": (0, "missing"),
    }
    assert students["00429"]["fields"]["1:force:CD"]["typed"] == "−15 kN (T)"


def test_a_version_2_record_marks_as_it_always_has(record):
    shutil.copyfile(DATA / "record-v2.sqlite", record)
    assert change(record, "PRAGMA user_version") == [(2,)]
    # Problem 1 is worth 12, problem 2 is a bonus of 10, and problem 3 is void. Eli is dropped.
    assert {id: (s["score"], s["out_of"]) for id, s in marks(record).items()} == {
        "ann": (22, 12),  # All right, within the grace period.
        "ben": (22, 12),  # In Ann's group, whose best attempt counts.
        "cai": (11.1, 12),  # A day after their section's date, but for 3 credited to everyone.
        "dee": (12, 12),  # Has an extension, and has not answered their fresh problem 2.
    }
    assert "a leak" in done("override", record.parent, "--history").out


def test_a_version_1_record_can_still_draw_a_late_student(record):
    before = done("key", record.parent, "--json").json["students"]
    done("generate", record.parent, "--count", 1, "--out", record.parent, "--no-pdf")
    after = done("key", record.parent, "--json").json["students"]
    assert [student for student in after if student["id"] != "S001"] == before != after


def test_an_older_record_is_migrated_wholly_or_not_at_all(record, monkeypatch):
    step = "ALTER TABLE students ADD COLUMN seat TEXT"
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, (step, "nonsense")))
    refused("key", record.parent)
    assert record.read_bytes() == VERSION_1.read_bytes()
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS[:-1], (step,)))
    assert marks(record)["ben"]["score"] == 19.5
    assert change(record, "PRAGMA user_version") == [(len(schema.MIGRATIONS),)]


def test_a_newer_record_asks_for_an_upgrade(record):
    change(record, "PRAGMA user_version = 99")
    assert "newer release" in refused("grade", record.parent)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: b"id,name\n" * 99,
        lambda data: data[: len(data) // 2],
        lambda data: data[:4096] + bytes(len(data) - 4096),
        lambda data: data.replace(b"[5,-10]", b"[6,-10]"),
        lambda data: data.replace(b'"1:sag":"0.3"', b'"1:sag":\xff0.3"'),
        lambda data: data.replace(b"TABLE sheets", b"TA\xffLE sheets"),
        lambda data: data.replace(b'"points"', b'"pointz"'),
    ],
)
def test_a_damaged_record_is_named_and_left_alone(record, damage):
    broken = damage(record.read_bytes())
    record.write_bytes(broken)
    assert "record.sqlite is damaged" in refused("grade", record.parent, "--no-pdf")
    assert not (record.parent / "grades.csv").exists()
    assert record.read_bytes() == broken


@pytest.mark.parametrize(
    "edit",
    [
        "DELETE FROM students WHERE id = 'ben'",
        "UPDATE submissions SET answers = '{'",
        "UPDATE submissions SET answers = '[1]'",
        """UPDATE submissions SET answers = '{"1:sag": 0.3}'""",
        "UPDATE submissions SET submitted = 'Friday'",
        "UPDATE overrides SET field = '9:sag'",
        "UPDATE overrides SET value = 'half' WHERE action = 'score'",
        "UPDATE overrides SET action = 'bonus'",
    ],
)
def test_a_faulty_edit_by_hand_is_not_hidden_by_the_marks_kept_before(record, edit):
    marks(record)
    change(record, edit)
    assert "record.sqlite is damaged" in refused("grade", record.parent, "--no-pdf")
