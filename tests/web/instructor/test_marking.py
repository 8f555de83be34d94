"""Mark and Hand back. The scores are worked by hand: each answer is worth 5 or 2.5 points."""

import threading
import zipfile
from datetime import datetime
from io import BytesIO

import pytest
from PIL import Image

from autograder.base.errors import InputError
from autograder.web.instructor.jobs import Jobs
from tests.support.instructor import ASSIGNMENT, RIGHT, contents, upload, visiting

HELD = {"student": "s2", "field": "1:force:CD", "typed": "-15 (T)", "about": "Ben", "n": "0"}
GRADEBOOK = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (8),Truss (9)\nPoints Possible,,,,,5,15\n"
    "Ada One,1,s1,a,Mon,,\nBen Two,2,s2,b,Thu,,\nCy Three,3,s3,c,Thu,,\n"
)


def standing(course, student):
    (one,) = course.standings(student)
    return one.status, one.score


@pytest.mark.parametrize(
    ("choice", "score"),
    [
        ({"choice": "full"}, 12.5),
        ({"choice": "half"}, 10),
        ({"choice": "read", "reading": "15"}, 7.5),
    ],
)
def test_a_review_is_settled_and_undone(app, course, choice, score):
    shown = app.text("/mark/reviews?at=issued")
    assert all(words in shown for words in ("Force in CD", "-15 (T)", "−15 kN", "disagree"))
    after = app.text(app.done("/mark/reviews?at=issued", HELD | choice)["go"])
    assert standing(course, "s2") == ("graded", score)
    assert "Nothing is waiting" in after
    assert "Ben Two Problem 1, force CD: " in app.text("/mark/changes?at=issued")
    app.done("/mark/reviews?at=issued", HELD | {"choice": "undo"})
    assert standing(course, "s2") == ("review", 7.5)


def test_a_review_whose_answer_has_changed_is_not_settled(app, course):
    unreadable = HELD | {"choice": "read", "reading": "?"}
    assert app.refused("/mark/reviews?at=issued", unreadable).startswith("reading:")
    course.submit("s2", {"1:force:CD": "15 or 16"})
    assert "Reload" in app.refused("/mark/reviews?at=issued", HELD | {"choice": "full"})


def test_a_doubtful_late_answer_can_give_way_to_an_earlier_one(app, course):
    course.submit("s3", {"1:force:CD": "-14", "1:force:AC": "7.071"}, when=datetime(2027, 3, 1))
    course.submit("s3", {"1:force:CD": "-15 (T)"}, when=datetime(2027, 3, 4))
    assert "Their other answer, -14, earns 0" in app.text("/mark/reviews?at=issued&student=s3")
    app.done("/mark/reviews?at=issued", HELD | {"student": "s3", "choice": "other", "other": "-14"})
    assert standing(course, "s3") == ("graded", 5)


def test_answers_that_follow_the_feedback_are_given_a_total(app, course):
    course.grade(pdf=True)
    course.submit("s2", RIGHT)
    shown = app.text("/mark/reviews?at=issued")
    assert "Before After Key 2. Force in CD -15.2 -15 −15 kN" in shown
    assert "mark the new answers" in shown
    form = HELD | {"field": "", "typed": "", "choice": "total"}
    assert app.refused("/mark/reviews?at=issued", form | {"total": "99"}).startswith("total: 99")
    app.done("/mark/reviews?at=issued", form | {"total": "11"})
    assert standing(course, "s2") == ("graded", 11)


def test_many_marks_that_are_out_of_date_wait_for_a_job(app, course, monkeypatch):
    monkeypatch.setattr("autograder.web.instructor.sheet_view._MOST_AFRESH", 1)
    monkeypatch.setattr("autograder.course.results.standings.program", lambda: "upgraded")
    unsolved = course.standings("s3")
    assert "out of date" in app.text("/")
    assert "Mark the class again" in app.text("/mark/reviews?at=issued")
    assert "1 review" in app.text(app.done("/mark/again?at=issued")["go"])
    assert course.standings("s3") == unsolved


def test_the_grades_file_catches_up_when_the_app_ends(folder):
    with visiting(folder) as app:
        app.done("/mark/reviews?at=issued", HELD | {"choice": "full"})
    assert ",12.5," in (folder / "issued/grades.csv").read_text(encoding="utf-8-sig")


def test_a_photo_is_shown_and_typed_in(app, course):
    Image.new("RGB", (60, 80), "white").save(photo := BytesIO(), "PNG")
    app.done("/mark?at=issued", {"work": upload("s3.png", photo.getvalue())})
    assert "Type its answers in" in app.text("/mark/reviews?at=issued&student=s3")
    assert app.request("GET", "/mark/pages?at=issued&student=s3&file=3").json["pages"]
    app.done("/mark/type?at=issued&student=s3", {"1:force:CD": "15 C", "2:force:AC": ""})
    assert standing(course, "s3") == ("graded", 5)
    emptied = {"was 1:force:CD": "15 C"}
    assert app.refused("/mark/type?at=issued&student=s3", emptied).startswith("1:force:CD:")


def test_typing_over_a_late_answer_leaves_it_late(app, course):
    course.submit("s3", {"1:force:CD": "1"}, when=datetime(2027, 3, 4, 9))
    app.done("/mark/type?at=issued&student=s3", {"1:force:CD": "-15", "was 1:force:CD": "1"})
    assert [(s.score, s.days_late) for s in course.standings("s3")] == [(5, 2)]


def test_a_students_page_says_what_lateness_cost(app, course):
    form = {"stamp": app.stamp("/rules?at=issued"), "marking.late_penalty": "20%", "apply": "true"}
    app.done("/rules?at=issued", form)
    course.submit("s3", RIGHT, when=datetime(2027, 3, 4))
    assert "Late work cost 3 of" in app.text("/mark/student?at=issued&student=s3")
    assert "Late work cost" not in app.text("/mark/student?at=issued&student=s1")


def test_a_wrong_kind_of_file_is_told_what_is_wanted(app):
    said = app.refused("/issue/roster?at=draft.toml", {"roster": upload("a.pdf", "%PDF-1.7")})
    assert said == "a.pdf: this is a PDF. Choose a spreadsheet, such as a CSV or Excel file."
    assert "Hand back" in app.refused("/mark?at=issued", {"work": upload("a.csv", GRADEBOOK)})


def test_a_sheet_is_found_by_name_or_code(app, course):
    for typed in ("ben two", course.key("s2")["sheet"].lower()):
        assert "student=s2" in app.done("/mark/type/whose?at=issued", {"student": typed})["go"]
    assert app.refused("/mark/type/whose?at=issued", {"student": "Zed"}).startswith("student:")


def test_a_wrong_file_is_taken_back(app, course):
    table = "student,field,answer\n" + "".join(f"s3,{id},{a}\n" for id, a in RIGHT.items())
    assert "1 new submission" in app.text(
        app.done("/mark?at=issued", {"work": upload("old.csv", table)})["go"]
    )
    assert standing(course, "s3") == ("graded", 15)
    assert "old.csv Marked" in app.text("/mark/files?at=issued")
    app.done("/mark/take-back?at=issued", {"drop": "drop-2"})
    assert standing(course, "s3") == ("missing", 0)
    assert "damaged" in app.refused("/mark?at=issued", {"work": upload("cut.zip", b"PK")})
    assert "Take back" not in app.text("/mark/files?at=issued").replace("s2.pdf Take back", "")


def test_all_that_can_be_done_for_one_student(app, course):
    address, why = "/mark/student?at=issued&student=s1", {"reason": "agreed"}
    assert app.refused(address, {"field": "1", "score": "4"}).startswith("reason:")
    app.done(address, why | {"field": "1", "score": "4"})
    assert standing(course, "s1") == ("graded", 9)
    app.done(address, {"field": "1:force:CD", "clear": "true"})
    assert standing(course, "s1") == ("graded", 12)
    app.done(address, why | {"due.day": "2027-03-09", "due.clock": "12:00"})
    assert "due 9 March 2027, 12:00" in app.text(address)
    app.done(address, why | {"drop": "true"})
    assert "Dropped: Ada One" in app.text("/mark?at=issued")
    app.done(address, {"restore": "true"})
    assert len(course.standings()) == 3
    assert all(words in app.text(address) for words in ("Attempts", "Dropped", "Restored"))
    feedback = {"kind": "feedback"}
    assert "not been made" in app.refused("/mark/student/pdf?at=issued&student=s1", feedback)
    course.grade(pdf=True)
    for kind in ("handout", "solution", "feedback"):
        pdf = app.downloaded("/mark/student/pdf?at=issued&student=s1", {"kind": kind})
        assert pdf.startswith(b"%PDF")


def test_a_change_of_rules_shows_whose_score_would_move_and_then_waits(app, folder, course):
    form = {"stamp": app.stamp("/rules?at=issued"), "marking.tolerance": "2%"}
    before = contents(folder)
    shown = app.done("/rules?at=issued", form)["html"]
    assert all(words in shown for words in ("1 score would move", "Ben Two", "+2.5"))
    assert contents(folder) == before
    app.done("/rules?at=issued", form | {"apply": "true", "reason": "too tight"})
    assert standing(course, "s2") == ("review", 10)
    assert "too tight" in app.text("/mark/changes?at=issued")


def test_a_rule_that_has_no_form_is_edited_as_text_and_then_applied(app, course):
    text = ASSIGNMENT + 'marking = { tolerance = "2%" }\n'
    form = {"stamp": app.stamp("/set/text?at=issued"), "text": text}
    renamed = form | {"text": text.replace("Homework 1", "Quiz")}
    assert "leave the title" in app.refused("/set/text?at=issued", renamed)
    assert "not in force" in app.text(app.done("/set/text?at=issued", form)["go"])
    assert standing(course, "s2") == ("review", 7.5)
    app.done("/rules?at=issued", {"stamp": app.stamp("/rules?at=issued"), "apply": "true"})
    assert standing(course, "s2") == ("review", 10)


def test_a_faulty_problem_is_voided_or_credited(app, course):
    form = {"problem": "2", "reason": "faulty"}
    app.done("/mark/everyone?at=issued", form)
    assert standing(course, "s2") == ("review", 10)
    app.done("/mark/everyone?at=issued", form | {"undo": "true"})
    assert standing(course, "s2") == ("review", 7.5)
    void = {"stamp": app.stamp("/rules?at=issued"), "void.1": "true", "apply": "true"}
    app.done("/rules?at=issued", void)
    assert [(s.score, s.out_of) for s in course.standings()] == [(5, 5), (2.5, 5), (0, 5)]


def test_the_gradebook_comes_back_filled(app):
    asked = app.done("/hand-back/gradebook?at=issued", {"gradebook": upload("a.csv", GRADEBOOK)})
    assert all(f'value="{column}"' in asked["html"] for column in ("Quiz (8)", "Truss (9)"))
    form = {"gradebook": upload("a.csv", GRADEBOOK), "column": "Truss (9)", "zero-missing": "true"}
    rows = app.downloaded("/hand-back/gradebook?at=issued", form).decode().splitlines()[2:]
    # Ben is still in review, and so gets no grade.
    assert {row[:3]: float(row.rpartition(",")[2]) for row in rows} == {"Ada": 15, "Cy ": 0}


def test_feedback_solutions_and_the_report_are_handed_back(app):
    for address, form in (("feedback", {"target": "pdf"}), ("solutions", {})):
        bundle = zipfile.ZipFile(BytesIO(app.downloaded(f"/hand-back/{address}?at=issued", form)))
        assert bundle.namelist() == ["s1.pdf", "s2.pdf", "s3.pdf"]
    report = app.done("/hand-back/report?at=issued")["go"]
    assert "Ada One" in app.text(report)
    link = report.replace("report.html", "feedback/s1.pdf")
    assert app.request("GET", link).data.startswith(b"%PDF")
    assert b"<quiz" in app.downloaded("/export?at=issued", {"target": "moodle"})
    assert b"Save my answers" in app.downloaded("/export?at=issued", {"target": "page"})
    links = app.downloaded("/export?at=issued", {"target": "links", "url": "https://school.test"})
    assert links.count(b"https://school.test/") == 3


def test_a_job_can_be_stopped_and_only_one_runs():
    jobs, begun = Jobs(), threading.Event()

    def endless(job):
        while True:
            job.progress("Counting", 1, 2)
            begun.set()

    job = jobs.start(endless)
    begun.wait()
    assert (job.doing, job.done, job.count) == ("Counting", 1, 2)
    with pytest.raises(InputError, match="busy"):
        jobs.start(endless)
    jobs.stop()
    assert job.reply["error"].startswith("Stopped")
