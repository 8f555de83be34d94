"""Records that the first release made, opened by this one."""

import csv
import multiprocessing
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from itertools import count
from zipfile import ZipFile

import pytest

import autograder
from autograder.course.record import database, schema
from tests.support.classes import by_id, key_values
from tests.support.commands import done
from tests.support.files import saved
from tests.support.trusses import DATA

OLD = (DATA / "record-v1.sqlite").read_bytes()
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and file modes")


def version(path):
    with closing(sqlite3.connect(path)) as opened:
        return opened.execute("PRAGMA user_version").fetchone()[0]


def tables(path):
    """Every row, in the columns that format 1 has."""
    with closing(sqlite3.connect(":memory:")) as first, closing(sqlite3.connect(path)) as opened:
        for statement in schema.MIGRATIONS[0]:
            first.execute(statement)
        rows = {}
        for (table,) in first.execute("SELECT name FROM sqlite_master WHERE type = 'table'"):
            columns = ", ".join(
                column[1] for column in first.execute(f"PRAGMA table_info({table})")
            )
            rows[table] = set(opened.execute(f"SELECT {columns} FROM {table}"))
    return rows


def loses_nothing(before, after):
    return all(rows <= after[table] for table, rows in before.items())


def test_the_whole_bank_opens_takes_a_late_student_and_marks_its_old_handouts(tmp_path):
    with ZipFile(DATA / "record-v1-bank.zip") as kept:
        kept.extractall(tmp_path)
    out, record = tmp_path / "issued", tmp_path / "issued/record.sqlite"
    old, rows = record.read_bytes(), tables(record)
    assert version(record) == 1
    roster = saved(tmp_path, "roster.csv", "id\nann\nben\ncai\ndee\n")
    done("generate", tmp_path / "assignment.toml", "--roster", roster, "--out", out, "--no-pdf")
    assert version(record) == len(schema.MIGRATIONS)
    assert (out / "record-format-1.sqlite").read_bytes() == old
    kept_rows = {table: rows[table] for table in ("students", "sheets", "submissions", "overrides")}
    assert loses_nothing(kept_rows, tables(record))

    [key] = done("key", out, "--student", "dee", "--json").json["students"]
    typed = {id: a["exact"] for p in key["problems"] for id, a in p["answers"].items()}
    numbers = {id: value for id, value in key_values(key).items() if value is not None}
    with (tmp_path / "dee.csv").open("w", encoding="utf-8", newline="") as file:
        answers = (("dee", *answer) for answer in (typed | numbers).items())
        csv.writer(file).writerows([("student", "field", "answer"), *answers])
    files = (tmp_path / name for name in ("answers.csv", "cai.pdf", "dee.csv"))
    students = by_id(done("grade", out, *files, "--json", "--no-pdf").json)
    assert {id: (s["score"], s["status"], s["flags"]) for id, s in students.items()} == {
        "ann": (330, "graded", []),  # Two answers were settled by overrides.
        "ben": (297, "graded", []),  # Two days late, of which one was forgiven.
        "cai": (330, "graded", []),
        "dee": (330, "graded", []),
    }
    history = autograder.Course(out).history()
    assert [change.reason for change in history] == ["asked in class"] * 3
    assert (history[-1].student_id, history[-1].what) == ("ben", "days late set to 1")


def upgrade_until_killed(path, statements):
    connect, seen = sqlite3.connect, count(1)

    def doomed(*arguments, **options):
        opened = connect(*arguments, **options)
        opened.execute("PRAGMA cache_size = 1")  # So that half-made changes reach the file.
        opened.set_trace_callback(
            lambda _: next(seen) == statements and os.kill(os.getpid(), signal.SIGKILL)
        )
        return opened

    sqlite3.connect = doomed
    database.upgrade(path)


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_kill_at_any_statement_of_the_migration_loses_nothing(tmp_path):
    rows, half_written = tables(saved(tmp_path, "old.sqlite", OLD)), 0
    for statements in count(1):
        record = saved(tmp_path, f"{statements}/record.sqlite", OLD)
        arguments = (record, statements)
        child = multiprocessing.get_context("fork").Process(
            None, upgrade_until_killed, args=arguments
        )
        child.start()
        child.join()
        if child.exitcode == 0:
            break
        assert child.exitcode == -signal.SIGKILL
        half_written += record.read_bytes() != OLD
        assert database.upgrade(record)
        assert version(record) == len(schema.MIGRATIONS)
        assert loses_nothing(rows, tables(record))
        [copy] = record.parent.glob("record-format-*")
        assert copy.read_bytes() == OLD
    assert half_written > 5
    killed_last = tmp_path / str(statements - 1)
    assert by_id(done("grade", killed_last, "--json", "--no-pdf").json)["ben"]["score"] == 19.5


def test_reading_does_not_migrate_and_an_earlier_copy_is_never_replaced(tmp_path):
    record, copy = (
        saved(tmp_path, "record.sqlite", OLD),
        saved(tmp_path, "record-format-1.sqlite", "x"),
    )
    assert autograder.Course(tmp_path).standings("ben")[0].score == 19.5
    assert record.read_bytes() == OLD
    done("grade", tmp_path, "--no-pdf")
    assert copy.read_bytes() == b"x"
    assert (tmp_path / "record-format-1-again.sqlite").read_bytes() == OLD


READ_ONLY_WEEK = """
import sys
from tests.support.commands import done, refused

folder, download, upload = sys.argv[1:]
assert "read-only" in refused("override", folder, "--student", "ben", "--drop", "--reason", "x")
assert len(done("key", folder, "--json").json["students"]) == 5
assert "dee" in done("override", folder).out
done("gradebook", folder, download, "--out", upload, "--column", "Homework")
"""


@posix
@pytest.mark.parametrize("file_mode", [0o444, 0o644])
def test_a_format_1_record_is_read_in_a_read_only_folder(tmp_path, file_mode):
    # Root may write anywhere, unless it gives that power up.
    humble = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    if humble and not shutil.which("setpriv"):
        pytest.skip("nothing is read-only to root")
    record = saved(tmp_path, "kept/record.sqlite", OLD)
    download, upload = saved(tmp_path, "lms.csv", "id,Homework\nben,\n"), tmp_path / "upload.csv"
    record.chmod(file_mode)
    record.parent.chmod(0o555)
    line = [*humble, sys.executable, "-c", READ_ONLY_WEEK, record.parent, download, upload]
    ran = subprocess.run(line, cwd=DATA.parent.parent, capture_output=True, text=True, check=False)
    record.parent.chmod(0o755)
    assert ran.returncode == 0, ran.stderr
    assert "ben,19.5" in upload.read_text(encoding="utf-8-sig")
    assert (list(record.parent.iterdir()), record.read_bytes()) == ([record], OLD)
