"""The door that the commands, the web pages and programs share."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

from autograder import Course, InputError
from autograder.course.folder import locked
from autograder.course.record.store import Record
from tests.support import classes
from tests.support.classes import SQUARE, SQUARE_KEY, contents

IDS = ("ann", "ben", "cai")


def issued(home, problems=SQUARE, top=""):
    files = classes.Course(home, problems, IDS, top)
    course = Course(files.out, warn=lambda _: None)
    course.issue(files.assignment, files.roster, pdf=False)
    return course


def test_answers_as_values_are_marked_and_the_latest_counts(tmp_path):
    course = issued(tmp_path)
    scores = [course.submit("ann", {"1:sag": sag}).score for sag in (0.3, "0.9", 0.3, 0.3)]
    assert scores == [3, 0, 3, 3]
    assert course.marks("Student ann")["1:sag"].verdict == "correct"
    assert [s.status for s in course.standings()] == ["graded", "missing", "missing"]
    assert course.key("ann")["problems"][0]["answers"]["1:sag"]["value"] == 0.3


def test_a_submission_is_late_only_if_its_time_says_so(tmp_path):
    course = issued(tmp_path, top='due = 2020-03-02\nmarking = { late_penalty = "25%" }')
    assert course.submit("ann", SQUARE_KEY).score == 12
    assert course.submit("ben", SQUARE_KEY, when=datetime(2020, 3, 3, 9)).score == 9
    assert course.submit("cai", SQUARE_KEY, late=True).score == 9


@pytest.mark.parametrize(
    ("student", "answers", "cause"),
    [
        ("anne", {"1:sag": 1}, "ann"),
        ("ann", {"1:sog": 1}, "1:sag"),
        ("ann", {"1:sag": " "}, "blank"),
    ],
)
def test_a_faulty_submission_records_nothing(tmp_path, student, answers, cause):
    course = issued(tmp_path)
    with pytest.raises(InputError, match=cause):
        course.submit(student, answers)
    assert {standing.status for standing in course.standings()} == {"missing"}


def test_one_student_is_marked_without_the_class_or_the_lock(tmp_path, monkeypatch):
    course, asked, ask = issued(tmp_path), [], Record.ask

    def watched(record, query, *values):
        asked.append(rows := ask(record, query, *values))
        return rows

    monkeypatch.setattr(Record, "ask", watched)
    with locked(course.folder):
        [review] = course.submit("ann", {"1:sag": "0.3 or so?!"}).reviews
        settled = course.override("ann", review.field, read="0.3", reason="x", update_files=False)
    assert [(s.student_id, s.score) for s in settled.standings] == [("ann", 3)]
    assert asked
    assert "ben" not in str(asked)
    assert not (course.folder / "grades.csv").exists()
    assert "Student ann" in course.report().read_text(encoding="utf-8")


def test_stopping_long_work_loses_nothing(tmp_path):
    def stop(doing, done, count):
        if doing == "Printing feedback" and done == 1:
            raise TimeoutError

    course = issued(tmp_path)
    course.submit("ann", SQUARE_KEY)
    with pytest.raises(TimeoutError):
        Course(course.folder, progress=stop).grade(pdf=True)
    assert [s.score for s in course.grade().standings] == [12, 0, 0]
    assert len(list((course.folder / "feedback").iterdir())) == 3


def week(home, verdict, threads):
    (home / "words").mkdir(parents=True)
    (home / "words/marks.toml").write_text(f'wrong = "{verdict}"', encoding="utf-8")
    course = issued(home, top='wording = "words"')
    with ThreadPoolExecutor(threads) as pool:
        jobs = [pool.submit(course.grade, pdf=True)]
        jobs += [pool.submit(course.submit, id, SQUARE_KEY | {"1:across": 77.7}) for id in IDS]
        jobs.append(pool.submit(course.solutions, "ann"))
    assert all(job.result() for job in jobs)
    course.grade()
    assert {course.marks(id)["1:across"].message for id in IDS} == {verdict}
    return contents(course.folder)


def test_two_courses_in_many_threads_give_the_files_that_each_gives_alone(tmp_path):
    verdicts, usual, collection = ("Falsch.", "Faux."), sys.getswitchinterval(), gc.get_threshold()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(2) as pool:
            together = list(pool.map(lambda p: week(tmp_path / f"{p}5", p, 5), verdicts))
    finally:
        sys.setswitchinterval(usual)
    assert together == [week(tmp_path / f"{p}1", p, 1) for p in verdicts]
    assert together[0]["feedback/ann.pdf"] != together[1]["feedback/ann.pdf"]
    assert gc.get_threshold() == collection
