"""Real processes that are killed, interrupted, starved of disk or run two at once."""

import os
import random
import shutil
import signal
import sys
import time

import pytest

from autograder.course import folder
from tests.support.classes import RANDOM, Course, contents, key_values
from tests.support.commands import done, refused, run_apart, start

IDS = [f"s{number}" for number in range(4)]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """A class, with its folder as an unbroken `generate` and then an unbroken `grade` leave it."""
    course = Course(tmp_path_factory.mktemp("unbroken"), RANDOM, IDS)
    done(*course.generating)
    shutil.copytree(course.out, course.home / "generated")
    keys = {id: key_values(student) for id, student in course.key().items()}
    # Everyone hands in the forces, and every other student a wrong deflection.
    course.answers(**{id: own | {"1:sag": "7" * (int(id[1]) % 2)} for id, own in keys.items()})
    done("grade", course.out, course.home / "answers.csv")
    return course


def job(unbroken, name, out):
    """The command, and the folder that it must end in."""
    if name == "generate":
        return (*unbroken.generating[:-1], out), unbroken.home / "generated"
    shutil.copytree(unbroken.home / "generated", out)
    return ("grade", out, unbroken.home / "answers.csv"), unbroken.out


def wait_for(process, out, pattern, count=1):
    while process.poll() is None and len(list(out.glob(pattern))) < count:
        time.sleep(0.001)


def check_resumed(arguments, out, expected):
    whole = contents(expected)
    for name, data in contents(out).items():
        assert data == whole.get(name) or ".partial" in name or name.endswith((".lock", "-journal"))
    done(*arguments)
    assert contents(out) == whole
    assert done("key", out, "--json").out == done("key", expected, "--json").out


@pytest.mark.parametrize(
    ("name", "moment"),
    [
        ("generate", "*record.sqlite*"),
        ("generate", "handouts/*"),
        ("grade", "*-journal"),
        ("grade", "*grades.csv*"),
        ("grade", "feedback/*"),
    ],
)
def test_a_killed_command_resumes_to_the_same_result(unbroken, tmp_path, name, moment):
    out, dice = tmp_path / "out", random.Random(moment)
    arguments, expected = job(unbroken, name, out)
    with start(*arguments) as process:
        wait_for(process, out, moment, dice.randint(1, 3) if "/" in moment else 1)
        time.sleep(dice.uniform(0, 0.002))
        process.kill()
    check_resumed(arguments, out, expected)


@posix
@pytest.mark.parametrize("stop", ["interrupt", "kill"])
def test_no_worker_outlives_its_command(unbroken, tmp_path, stop):
    out = tmp_path / "out"
    arguments, expected = job(unbroken, "generate", out)

    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    process = start(*arguments, "--jobs", 2, start_new_session=True, preexec_fn=hear_ctrl_c)
    wait_for(process, out, "record.sqlite")
    if stop == "kill":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGINT)
    # The workers share these pipes, so this returns only when they too have ended.
    _, err = process.communicate(timeout=120)
    assert b"Traceback" not in err
    assert stop == "kill" or (process.returncode, b"Interrupted" in err) == (130, True)
    check_resumed(arguments, out, expected)


@posix
@pytest.mark.parametrize("name", ["generate", "grade"])
def test_a_full_disk_is_named_and_loses_nothing(unbroken, tmp_path, name):
    import resource

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    arguments, expected = job(unbroken, name, tmp_path / "out")
    ran = run_apart(*arguments, preexec_fn=little_room, env={"PYTHONDONTWRITEBYTECODE": "1"})
    assert (ran.code, "disk is full" in ran.err) == (2, True), ran.err
    assert not list(tmp_path.rglob("*partial*"))
    check_resumed(arguments, tmp_path / "out", expected)


def test_a_second_command_waits_for_the_first_or_gives_up_cleanly(tmp_path, monkeypatch):
    course = Course(tmp_path).issued()
    monkeypatch.setattr(folder, "PATIENCE", 0)
    with folder.locked(course.out):
        assert "in use by another" in refused("solutions", course.out)
        assert len(course.key()) == 3
        process = start("grade", course.out, "--no-pdf")
        assert b"Waiting" in process.stderr.readline()
        assert not (course.out / "grades.csv").exists()
    process.communicate()
    assert (process.returncode, len(course.grades())) == (0, 3)


def test_submissions_are_safe_when_the_grades_cannot_be_written(tmp_path):
    course = Course(tmp_path).issued()
    (course.out / "grades.csv").mkdir()
    answers = course.answers(ann={"1:sag": "0.3"})
    assert "grades.csv cannot be written" in refused("grade", course.out, answers, "--json")
    (course.out / "grades.csv").rmdir()
    assert course.grade()["ann"]["score"] == 3
