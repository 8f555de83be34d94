"""Time zones, grace, sections and extensions."""

import shutil
from datetime import UTC, datetime

import pytest

import autograder
from tests.support.classes import BRACKET, DUE, RIGHT, Course, by_id, rules, scores
from tests.support.commands import done, refused, run_apart
from tests.support.pages import text_of
from tests.support.trusses import DATA

CHICAGO = 'timezone = "America/Chicago"\n'


def reported(home, name, top=""):
    """One of the faults that other graders' users have reported, issued and graded."""
    shutil.copytree(DATA / "lateness", home, dirs_exist_ok=True)
    assignment = home / f"{name}.toml"
    assignment.write_text(top + assignment.read_text(encoding="utf-8"), encoding="utf-8")
    done("generate", assignment, "--roster", home / "roster.csv", "--out", home / "out", "--no-pdf")
    return done("grade", home / "out", home / f"{name}.csv", "--json", "--no-pdf")


def days_late(students):
    return {id: student["days_late"] for id, student in students.items()}


def handout(course, id):
    return text_of((course.out / f"handouts/{id}.pdf").read_bytes())


def test_right_on_time_and_retyped_weeks_later_keeps_full_marks(tmp_path):
    assert scores(by_id(reported(tmp_path, "late-retry").json)) == {"u1": 10, "u2": 10}


def test_a_late_day_lasts_across_a_change_of_the_clocks(tmp_path):
    assert by_id(reported(tmp_path, "daylight-saving").json)["u1"]["days_late"] == 1


def test_zoned_times_against_a_deadline_with_no_zone_are_in_true_order_and_warn(tmp_path):
    ran = reported(tmp_path, "time-zones")
    assert days_late(by_id(ran.json)) == {"u1": 0, "u2": 0}
    assert 'timezone = "America/Chicago"' in ran.err


def test_a_program_is_warned_of_a_missing_zone_too(tmp_path):
    course = autograder.Course(Course(tmp_path, BRACKET, top=DUE).issued().out)
    with pytest.warns(UserWarning, match="deadline has none"):
        course.submit("ann", RIGHT, when=datetime(2027, 3, 2, 12, tzinfo=UTC))


def test_the_assignments_zone_settles_who_is_late(tmp_path):
    # 21:30 UTC is 15:30 in Chicago, and 16:30 in California is 18:30 there.
    ran = reported(tmp_path, "time-zones", CHICAGO)
    assert days_late(by_id(ran.json)) == {"u1": 0, "u2": 1}
    assert "time zone" not in ran.err


@pytest.mark.parametrize(
    ("due", "times"),
    [
        # The clocks go forward on 14 March: the day ends after 24 hours, at 21:00.
        ("2027-03-13 20:00:00", ("2027-03-14 20:59", "2027-03-14 21:01")),
        # They go back on 7 November: it ends at 20:00, after 25 hours.
        ("2027-11-06 20:00:00", ("2027-11-08T01:59:00Z", "2027-11-08T02:01:00Z")),
    ],
)
def test_a_late_day_is_never_shortened_by_the_clocks(tmp_path, due, times):
    course = Course(tmp_path, BRACKET, ("ann", "ben"), f"{CHICAGO}due = {due}").issued()
    sent = course.timed("answers.csv", ("ann", times[0], RIGHT), ("ben", times[1], RIGHT))
    assert days_late(course.grade(sent)) == {"ann": 1, "ben": 2}


def test_zones_work_where_the_system_has_none_as_on_windows(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann",), CHICAGO + DUE).issued()
    sent = course.timed("answers.csv", ("ann", "2027-03-02T22:59:00Z", RIGHT))
    ran = run_apart("grade", course.out, sent, "--json", "--no-pdf", env={"PYTHONTZPATH": ""})
    assert days_late(by_id(ran.json)) == {"ann": 0}


def test_grace_is_on_time_but_does_not_move_the_days(tmp_path):
    course = Course(tmp_path, BRACKET, top=DUE + rules('grace = "10 min"')).issued()
    times = {"ann": "2027-03-02 17:10:30", "ben": "2027-03-02 17:11", "cai": "2027-03-03 17:05"}
    sent = course.timed("answers.csv", *((id, when, RIGHT) for id, when in times.items()))
    assert scores(course.grade(sent)) == {"ann": 10, "ben": 9, "cai": 8}


def test_each_section_has_its_own_date(tmp_path):
    dates = "due_by_section = { Thu = 2027-03-04 12:00:00, mon = 2027-03-01, Fir = 2027-03-05 }\n"
    course = Course(tmp_path, BRACKET, top=DUE + dates + rules())
    sections = {"ann": "Lecture 1 and THU.", "ben": "Mon", "cai": "Fri"}
    course.table("roster.csv", [("id", "Section"), *sections.items()])
    assert 'names "Fir", but nobody is in that section' in done(*course.generating).err
    assert "4 March 2027, 12:00" in handout(course, "ann")
    sent = course.timed("answers.csv", *((id, "2027-03-03 09:00", RIGHT) for id in sections))
    assert scores(course.grade(sent)) == {"ann": 10, "ben": 8, "cai": 9}
    course.table("roster.csv", [("id", "Section"), *(sections | {"cai": "Thu"}).items()])
    done(*course.generating, "--no-pdf")
    [change] = autograder.Course(course.out).history()
    assert (change.what, change.moved) == ("now in section Thu", (("cai", 9, 10),))


def test_an_extension_shows_on_the_handout_and_survives_a_new_date(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann", "ben"), CHICAGO + DUE + rules())
    done(*course.generating, "--merged")
    sent = course.timed("answers.csv", *((id, "2027-03-05 16:00", RIGHT) for id in ("ann", "ben")))
    assert scores(course.grade(sent)) == {"ann": 7, "ben": 7}
    said = course.override("ann", "--due", "2027-03-04 17:00", "--reason", "illness").out
    assert "7 -> 9" in said
    extended = "4 March 2027, 17:00 CST (extension)"
    assert extended in handout(course, "ann")
    assert extended in text_of((course.out / "all-handouts.pdf").read_bytes())
    assert "extension" not in handout(course, "ben")
    for day, after in (
        (3, {"ann": 9, "ben": 8}),
        (6, {"ann": 10, "ben": 10}),
        (1, {"ann": 9, "ben": 6}),
    ):
        course.set(BRACKET, f"{CHICAGO}due = 2027-03-0{day} 17:00:00\n{rules()}")
        assert scores(course.grade("--rules", course.assignment)) == after
    course.override("ann", "--clear")
    assert course.grades()["ann"]["score"] == "6"
    assert "1 March 2027" in handout(course, "ann")


def test_an_extension_is_on_the_clock_of_the_classs_deadline(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann", "ben"), "due = 2027-03-02 17:00:00-06:00").issued()
    done("override", course.out, "--everyone", "--due", "2027-03-04 17:00", "--reason", "snow")
    times = {"ann": "2027-03-04T22:30:00Z", "ben": "2027-03-04T16:30:00-08:00"}
    sent = course.timed("answers.csv", *((id, when, RIGHT) for id, when in times.items()))
    assert days_late(course.grade(sent)) == {"ann": 0, "ben": 1}


def test_everyone_can_have_an_extension_and_an_earlier_one_is_queried(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann", "ben"), DUE + rules()).issued()
    course.grade(course.timed("answers.csv", ("ann", "2027-03-03 23:00", RIGHT)))
    assert "no later than" in course.override("ann", "--due", "2027-03-01", "--reason", "x").err
    assert course.grades()["ann"]["score"] == "8"
    done("override", course.out, "--everyone", "--due", "2027-03-03", "--reason", "snow")
    assert course.grades()["ann"]["score"] == "10"


def test_an_extension_that_days_set_by_hand_would_hide_is_queried(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann",), DUE + rules()).issued()
    course.override("ann", "--days-late", 2, "--reason", "came on paper")
    assert "still count" in course.override("ann", "--due", "2027-03-05", "--reason", "x").err


def test_an_lms_that_says_only_late_does_not_undo_an_extension(tmp_path):
    course = Course(tmp_path, BRACKET, ("ann", "ben"), DUE + rules()).issued()
    course.override("ann", "--due", "2027-03-05", "--reason", "illness")
    rows = [("student", "late", *RIGHT), *((id, "yes", *RIGHT.values()) for id in ("ann", "ben"))]
    students = course.grade(course.table("answers.csv", rows))
    assert scores(students) == {"ann": 10, "ben": 9}
    assert [flag["kind"] for flag in students["ann"]["flags"]] == ["lateness-unknown"]


@pytest.mark.parametrize(
    ("top", "mend"),
    [
        ('timezone = "America/Chicgo"', '"America/Chicago"'),
        ('timezone = "Berlin"', '"Europe/Berlin"'),
        ('timezone = "EST"', "Name a city"),
        ('timezone = "../../UTC"', "unknown time zone"),
        ("marking = { grace = 10 }", '"10 min"'),
        ('marking = { grace = "-1 h" }', '"10 min"'),
        ('due_by_section = { Thu = "Friday" }', "year-month-day"),
    ],
)
def test_a_faulty_key_is_named_with_its_mend(tmp_path, top, mend):
    assert mend in refused(*Course(tmp_path, BRACKET, top=top).generating)


@pytest.mark.parametrize("when", ["Friday", "3/5/2027", "2027-02-30", "2027-03-05 25:00", ""])
def test_an_extension_must_be_a_date(tmp_path, when):
    out = Course(tmp_path, BRACKET, top=DUE).issued().out
    assert "--due: " in refused("override", out, "--student", "ann", "--due", when, "--reason", "x")
