"""Drops, fresh variants, groups and sections."""

import pytest

import autograder
from tests.support.classes import BRACKET, NO_SAG, RANDOM, RIGHT, Course, key_values, scores
from tests.support.commands import done, refused
from tests.support.files import MOODLE, saved, typed_into
from tests.support.pages import page_texts, text_of

WHY = ("--reason", "a make-up")


def right(course, id):
    return {field: f"{value:.5g}" for field, value in key_values(course.key()[id]).items()}


def filled(course, id, answers, name=None):
    handout = (course.out / f"handouts/{id}.pdf").read_bytes()
    return saved(course.home, name or f"{id}.pdf", typed_into(handout, answers))


def test_a_dropped_student_is_out_of_everything_until_restored(tmp_path):
    course = Course(tmp_path, BRACKET).issued()
    course.grade(course.answers(ann=RIGHT, ben=NO_SAG))
    course.override("ben", "--drop", "--reason", "left the course")
    assert list(course.grades()) == list(course.key()) == list(course.grade()) == ["ann", "cai"]
    assert "Student ben" not in (course.out / "report.html").read_text(encoding="utf-8")
    assert "stay dropped" in done(*course.generating, "--no-pdf").err
    later = course.answers("later.csv", ben=RIGHT)
    assert "work from ben was kept" in done("grade", course.out, later, "--no-pdf").err
    course.override("ben", "--restore")
    assert scores(course.grade()) == {"ann": 10, "ben": 10, "cai": 0}
    history = autograder.Course(course.out).history("ben")
    assert [(c.what, c.reason) for c in history] == [
        ("dropped", "left the course"),
        ("restored", ""),
    ]


def test_a_dropped_students_row_in_the_gradebook_is_left_alone(tmp_path):
    course = Course(tmp_path, BRACKET)
    worksheet = saved(tmp_path, "roster.csv", MOODLE)
    ann, bob, _ = course.issued().key()
    course.grade(course.answers(**{ann: RIGHT, bob: RIGHT}))
    course.override(bob, "--drop", "--reason", "left the course")
    done("gradebook", course.out, worksheet, "--out", tmp_path / "up.csv", "--zero-missing")
    rows = (tmp_path / "up.csv").read_text(encoding="utf-8-sig").splitlines()[1:]
    assert [row.split(",")[4] for row in rows] == ["100.00", "", "0.00"]
    done("export", course.out, "moodle-handouts", "--out", tmp_path / "handouts.zip")
    assert len(list((course.out / "handouts").iterdir())) == 2


@pytest.mark.parametrize(
    ("options", "mend"),
    [
        (("--student", "ann", "--drop"), "--reason"),
        (("--student", "ann", "--restore"), "has not been dropped"),
        (("--everyone", "--drop", *WHY), "one --student"),
        (("--everyone", "--student", "ann", "--score", 1, *WHY), "--everyone in its place"),
        (("--student", "ann", "--reissue", *WHY), "nothing random"),
        (("--student", "ann", "--reissue", "--field", "1:sag", *WHY), "whole problem"),
        (("--student", "ann", "--due", "2027-03-05", "--field", 1, *WHY), "Remove --field"),
    ],
)
def test_a_request_that_makes_no_sense_changes_nothing(tmp_path, options, mend):
    course = Course(tmp_path, BRACKET).issued()
    assert mend in refused("override", course.out, *options)
    assert autograder.Course(course.out).history() == []


def test_a_fresh_variant_replaces_one_students_sheet_and_keeps_the_old_work(tmp_path):
    course = Course(tmp_path, RANDOM)
    done(*course.generating)
    before, old = course.key(), right(course, "ann")
    on_old_sheet = filled(course, "ann", old)
    assert course.grade(course.answers(ann=old))["ann"]["score"] == 10
    assert "10 -> 0" in course.override("ann", "--reissue", *WHY).out
    after, new = course.issued().key(), right(course, "ann")
    assert [after[id] == before[id] for id in after] == [False, True, True]
    assert new not in [old, right(course, "ben"), right(course, "cai")]
    assert course.grades()["ann"]["status"] == "missing"
    held = course.grade(on_old_sheet)["ann"]
    assert (held["score"], held["status"]) == (0, "review")
    assert "the sheet that you replaced" in held["review"][0]["reason"]
    fresh = course.grade(filled(course, "ann", new, "again.pdf"))["ann"]
    assert (fresh["score"], fresh["status"], fresh["flags"]) == (10, "graded", [])
    attempts = autograder.Course(course.out).attempts("ann")
    assert [(a.answers, a.score) for a in attempts] == [(old, None), (old, None), (new, 10)]


def test_one_problem_is_reissued_and_the_others_keep_their_marks(tmp_path):
    course = Course(tmp_path, RANDOM * 2, ("ann", "ben")).issued()
    old = right(course, "ann")
    course.grade(course.answers(ann=old))
    course.override("ann", "--field", "2:sag", "--score", 4, "--reason", "marked by hand")
    course.override("ann", "--reissue", "--field", 2, *WHY)
    new = right(course, "ann")
    assert {field[0] for field in old if old[field] != new[field]} == {"2"}
    done("grade", course.out)
    assert "Right answer" not in text_of((course.out / "feedback/ann.pdf").read_bytes())
    # A table that has grown still holds the old rows, with nothing to say which sheet they answer.
    grown = course.grade(course.answers(ann=old, ben=right(course, "ben")))["ann"]
    assert (grown["score"], grown["status"]) == (10, "review")
    assert course.grade(course.answers("new.csv", ann=new))["ann"]["score"] == 20


def test_a_student_with_nothing_left_that_counts_is_missing_and_not_given_zero(tmp_path):
    course = Course(tmp_path, f"{RANDOM}{RANDOM}void = true\n", ("ann",)).issued()
    course.grade(course.answers(ann=right(course, "ann")))
    assert "Yet to answer" in course.override("ann", "--reissue", *WHY).out
    row = course.grades()["ann"]
    assert (row["score"], row["status"], row["notes"]) == (
        "",
        "missing",
        "fresh problem 1 not answered",
    )


def test_after_a_leak_everyone_gets_a_variant_that_nobody_has_had(tmp_path):
    course = Course(tmp_path, RANDOM).issued()
    before = [right(course, id) for id in course.key()]
    done("override", course.out, "--everyone", "--reissue", "--field", 1, "--reason", "a leak")
    assert len({str(key) for key in (*before, *(right(course, id) for id in course.key()))}) == 6


@pytest.fixture
def teams(tmp_path):
    course = Course(tmp_path, RANDOM, top='groups = "Team"')
    rows = [("ann", "Red"), ("ben", "red."), ("cai", ""), ("dee", "-")]
    course.table("roster.csv", [("id", "team"), *rows])
    done(*course.generating)
    return course


def test_a_group_shares_a_sheet_and_a_mark_and_is_not_flagged(teams):
    keys = [right(teams, id) for id in ("ann", "ben", "cai", "dee")]
    assert keys[0] == keys[1] and len(set(map(str, keys))) == 3
    students = teams.grade(
        filled(teams, "ann", keys[0], "ben.pdf"), filled(teams, "ann", keys[0], "cai.pdf")
    )
    assert scores(students) == {"ann": 10, "ben": 10, "cai": 0, "dee": 0}
    assert [bool(students[id]["flags"]) for id in ("ann", "ben", "cai")] == [False, False, True]
    teams.override("ben", "--score", 7, "--reason", "no working")
    assert [teams.grades()[id]["score"] for id in ("ann", "ben")] == ["7", "7"]


def test_a_group_keeps_together_through_a_drop_a_newcomer_and_a_reissue(teams):
    teams.grade(teams.answers(ann=right(teams, "ann")))
    teams.override("ann", "--drop", "--reason", "left the course")
    teams.table("roster.csv", [("id", "team"), ("ben", "Red"), ("cai", "Red"), ("eli", "RED")])
    assert "in another group" in done(*teams.generating, "--no-pdf").err
    assert scores(teams.grade()) == {"ben": 10, "cai": 0, "dee": 0, "eli": 10}
    old = right(teams, "eli")
    teams.override("ben", "--reissue", *WHY)
    assert right(teams, "ben") == right(teams, "eli") != old


@pytest.mark.parametrize("careless", ["ann", "ben"])
def test_of_two_members_sheets_in_no_known_order_the_better_counts(teams, careless):
    key = right(teams, "ann")
    given = {"ann": key, "ben": key, careless: key | {"1:sag": "777"}}
    students = teams.grade(*(filled(teams, id, answers) for id, answers in given.items()))
    assert (students["ann"]["score"], students["ben"]["score"]) == (10, 10)


def test_groups_need_their_column(tmp_path):
    course = Course(tmp_path, RANDOM, top='groups = "Team"')
    course.table("roster.csv", [("id", "Teams"), ("ann", "Red")])
    assert 'Did you mean "Teams"?' in refused(*course.generating)


def test_sections_show_in_the_grades_and_sort_the_printing(tmp_path):
    course = Course(tmp_path, BRACKET)
    sections = {"ann": "Lab 10", "ben": "", "cai": "Lab <2>", "dee": "Lab 2"}
    course.table("roster.csv", [("id", "Section"), *sections.items()])
    done(*course.generating, "--merged", "--by-section")
    text = " ".join(page_texts((course.out / "all-handouts.pdf").read_bytes()))
    assert sorted(sections, key=lambda id: text.index(f"ID {id}")) == ["dee", "ann", "cai", "ben"]
    assert "Section Lab 2" in text
    course.grade(course.answers(ann=RIGHT, cai=NO_SAG))
    assert {id: row["section"] for id, row in course.grades().items()} == sections
    row = '<bdi>Lab &lt;2&gt;</bdi></th><td class="n">1</td><td class="n">1</td><td class="n">50%'
    assert row in (course.out / "report.html").read_text(encoding="utf-8")
