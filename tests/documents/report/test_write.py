from dataclasses import replace
from fractions import Fraction

import pytest

from autograder.documents.report.data import (
    ClassReport,
    ReportAnswer,
    ReportFlag,
    ReportReview,
    ReportStudent,
)
from autograder.documents.report.write import FIRST_ROWS, report
from tests.support.web import open_alone, texts

FIELDS = {"1:reaction:A:x": 2, "1:force:AB": 2, "2:sag:virtual:AB": 1, "2:sag": 5}
MARKUP = "<script>document.title='run'</script><b>&{{ 7*7 }}"
COMMAND = "autograder override hw4 s3 2:sag --reading VALUE"


def student(id, name, verdicts, status="graded", **more):
    answers = []
    for (field, points), said in zip(FIELDS.items(), verdicts.split(), strict=True):
        verdict, _, mistake = said.partition("/")
        score = points * (verdict in ("correct", "carried"))
        answers.append(
            ReportAnswer(field, verdict, Fraction(score), Fraction(points), mistake or None)
        )
    score = sum(answer.score for answer in answers)
    return ReportStudent(id, name, status, score, Fraction(10), tuple(answers), **more)


# Scores of 10, 8, 3 and 5; one student with nothing in, and one whose file could not be read.
SUMMARY = ClassReport(
    "Homework 4",
    (
        student("s10", "Zoë", "correct correct correct correct", feedback="feedback/s 1#0.pdf"),
        student("s2", "Nguyễn", "wrong/sign carried correct correct", late=True),
        student("s3", MARKUP, "correct wrong/sign correct review", "review"),
        student("s4", "Émile", "wrong/sign wrong/sign wrong/unit-scale carried"),
        student("s5", "Ann", "blank blank blank blank", "missing"),
        student("s6", "Bo", "review review review review", "review"),
    ),
    problems=("Roof", "Bridge"),
    reviews=(ReportReview("s3", "2:sag", MARKUP, "It is unclear.", COMMAND),),
    flags=(ReportFlag("s4", "matches-classmate", "4 answers fit the other sheet.", "s2"),),
    unmatched=(("late.csv, row 9", "No student has the id s99."),),
)


@pytest.fixture
def show(page, tmp_path):
    faults = []

    def opened(summary, **options):
        faults.append(open_alone(page, tmp_path / "report.html", report(summary), **options))
        return page

    yield opened
    assert not any(faults)


def ids(page):
    return texts(page, "#students tbody th")


def test_the_figures_leave_out_students_with_no_score_yet(show):
    page = show(SUMMARY)
    assert texts(page, ".figures b") == ["4", "65%", "65%", "1", "1", "1"]
    assert texts(page, ".histogram b") == ["", "", "", "1", "", "1", "", "", "1", "1"]


def test_success_by_problem_and_step_and_the_commonest_mistakes(show):
    page = show(SUMMARY)
    lines = dict(zip(texts(page, ".line .what"), texts(page, ".line b"), strict=True))
    assert lines == {
        "Problem 1. Roof": "50%",
        "Reactions": "50%",
        "Member forces": "50%",
        "Problem 2. Bridge": "75%",
        "Unit-load forces for sag": "75%",
        "Sag": "75%",
    }
    page.click("#success summary")
    assert texts(page, ".part .what") == ["A x"]
    assert texts(page, "#mistakes td code.note") == ["sign", "unit-scale"]
    assert texts(page, "#mistakes td.n") == ["3", "75%", "1", "25%"]


def test_clicking_a_heading_sorts_and_clicking_again_reverses(show):
    page = show(SUMMARY)
    score, name, id = (f"#students thead th:nth-child({n}) button" for n in (3, 2, 1))
    page.click(score)
    assert ids(page) == ["s3", "s4", "s2", "s10", "s5", "s6"]
    page.click(score)
    assert ids(page) == ["s10", "s2", "s4", "s3", "s5", "s6"]
    assert texts(page, '[aria-sort="descending"]') == ["Score of 10"]
    page.click(name)
    assert ids(page) == ["s3", "s5", "s6", "s4", "s2", "s10"]
    page.click(id)
    assert ids(page) == ["s2", "s3", "s4", "s5", "s6", "s10"]
    page.fill("#students input", "NGUYEN late")
    assert ids(page) == ["s2"]


def test_what_needs_the_instructor_is_listed_and_users_text_stays_text(show, tmp_path):
    page = show(SUMMARY)
    assert texts(page, "#reviews samp") == [MARKUP]
    assert MARKUP in texts(page, "#students td")
    assert page.evaluate("document.title") == "Homework 4 · Class report"
    page.click(".copy")
    assert page.evaluate("getSelection().toString()") == COMMAND
    assert texts(page, "#flags td")[2:] == ["s2 Nguyễn", "4 answers fit the other sheet."]
    assert texts(page, "#unmatched td") == list(SUMMARY.unmatched[0])
    link = page.evaluate("document.querySelector('#students a').href")
    assert link == (tmp_path / "feedback" / "s 1#0.pdf").as_uri()


def test_a_large_class_is_sorted_and_searched_beyond_the_rows_on_show(show):
    count = FIRST_ROWS + 50
    page = show(
        ClassReport("Big", tuple(replace(SUMMARY.students[1], id=f"n{i}") for i in range(count)))
    )
    assert len(ids(page)) == FIRST_ROWS
    page.click("#students th button")
    page.click("#students th button")
    assert ids(page)[0] == f"n{count - 1}"
    page.click("#students .more")
    assert len(ids(page)) == count


def test_it_fits_a_phone(show):
    assert show(SUMMARY, width=375).evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.parametrize("students", [(), SUMMARY.students[4:]])
def test_a_class_with_nothing_marked_says_so(students):
    assert "Nothing has been marked yet." in report(ClassReport("New", students))


def test_no_text_or_file_name_becomes_markup_or_a_script_link():
    sly = replace(SUMMARY.students[0], id=MARKUP, name="\x1b\ud800", feedback="javascript:x")
    page = report(replace(SUMMARY, title=MARKUP, course=MARKUP, students=(sly,), notes=(MARKUP,)))
    assert page.encode().count(b"<script>") == 1
    assert 'href="javascript%3Ax"' in page
