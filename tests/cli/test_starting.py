import re

import pytest

from autograder.course.ready import ready_assignment
from tests.support.classes import Course, by_id, contents
from tests.support.commands import done, refused


def test_the_demo_shows_each_kind_of_student_and_can_be_run_twice(tmp_path):
    said = done("demo", "--out", tmp_path).out
    files = contents(tmp_path)
    sights = re.findall(r"^  (.+\.(?:pdf|html|csv)): ", said, re.MULTILINE)
    assert len(sights) == 5
    assert all((tmp_path / sight).is_file() for sight in sights)
    assert done("demo", "--out", tmp_path).out == said
    assert contents(tmp_path) == files

    students = by_id(done("grade", tmp_path, "--json").json).values()
    right, slipped, cold, wordy, unsure, copier, late, flattened, absent = students
    assert [student["score"] for student in (right, wordy, flattened, late)] == [20, 20, 20, 18]
    assert slipped["fields"]["2:sag"]["verdict"] == "carried"
    assert cold["fields"]["2:sag"]["mistake"] == "no-temperature"
    assert [s["status"] for s in (unsure, flattened, absent)] == ["review", "graded", "missing"]
    assert [(s["id"], f["other"]) for s in students for f in s["flags"]] == [
        (copier["id"], right["id"])
    ]
    assert b"student1,Demo,20.00" in files["canvas-upload.csv"]


def test_the_demo_keeps_out_of_real_work(tmp_path):
    course = Course(tmp_path).issued()
    before = contents(tmp_path)
    assert "new folder" in refused("demo", "--out", tmp_path)
    assert "new folder" in refused("demo", "--out", course.out)
    assert contents(tmp_path) == before


def test_the_starter_runs_without_warnings_and_so_does_each_line_that_it_suggests(tmp_path):
    done("new", tmp_path)
    file, given = tmp_path / "assignment.toml", ("--roster", tmp_path / "roster.csv", "--no-pdf")
    assert done("generate", file, *given, "--out", tmp_path / "a").err == ""
    text, count = re.subn(r"(?m)^# (\w+ = )", r"\1", file.read_text(encoding="utf-8"))
    file.write_text(text, encoding="utf-8")
    assert count == 10
    assert done("generate", file, *given, "--out", tmp_path / "b").err == ""
    assert "already there" in refused("new", tmp_path)


@pytest.mark.parametrize(
    ("course", "units", "forces"),
    [
        ("statics", "SI", {"N", "kN"}),
        ("Mechanics of materials", "us", {"lbf", "kip"}),
        ("structural-analysis", "US", {"lbf", "kip"}),
        ("aircraft", "SI", {"N", "kN"}),
    ],
)
def test_a_ready_assignment_is_issued_without_warnings(tmp_path, course, units, forces):
    said = done("new", tmp_path, "--course", course, "--units", units).out
    file = tmp_path / "assignment.toml"
    assert done("generate", file, "--count", 1, "--no-pdf", "--out", tmp_path / "a").err == ""
    [student] = by_id(done("key", tmp_path / "a", "--json").json).values()
    assert {problem["truss"]["units"]["force"] for problem in student["problems"]} <= forces
    [topic] = re.findall(r"--topic (\S+)", said)
    suited = {entry["name"] for entry in done("bank", "--topic", topic, "--json").json}
    assert set(ready_assignment(course).problems) <= suited


def test_an_unknown_course_is_told_the_known_ones(tmp_path):
    assert "structural-analysis or" in refused("new", tmp_path, "--course", "yoga")
    assert "--course" in refused("new", tmp_path, "--units", "US")
    assert not any(tmp_path.iterdir())
