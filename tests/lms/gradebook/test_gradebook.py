import csv
import io
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from autograder.base.errors import InputError
from autograder.course.issuing.roster import Roster, Student
from autograder.lms.gradebook.fill import FillOptions, fill_gradebook
from autograder.lms.gradebook.grades import Grades
from tests.support.files import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, workbook

ROSTER = Roster(
    (Student("S001", "Ann Example"), Student("S002", "Bob Núñez"), Student("S003", "Cy Third"))
)
SCORES = {"S001": ("graded", 20), "S002": ("review", 15), "S003": ("missing", 0)}
GRADES = Grades("Truss 1: forces", Fraction(30), ROSTER, SCORES)


def fill(export, grades=GRADES, **choices):
    data = export.encode() if isinstance(export, str) else export
    return fill_gradebook(data, "export.csv", grades, FillOptions(**choices))


def rows(data):
    text = data if isinstance(data, str) else data.decode()
    return list(csv.reader(io.StringIO(text)))


def column(filled):
    header, *others = rows(filled.data)
    return [row[header.index(filled.heading)] for row in others]


def test_canvas_gets_one_cell_changed_and_no_blank_in_that_column():
    filled = fill(CANVAS)
    header, posting, points, ann, _, cy, _ = CANVAS.splitlines()
    assert filled.data.decode().splitlines() == [
        header, posting, points, ann.replace(",,", ",13.33,"), cy,
    ]  # fmt: skip
    assert filled.notes == ("Grades were scaled from 30 points to 20.",)
    assert [warning.rpartition(": ")[2] for warning in filled.warnings] == ["S002.", "S003."]


@pytest.mark.parametrize(
    ("export", "usually", "when_told"),
    [
        (CANVAS, ["13.33", "7.50"], ["13.33", "10.00", "7.50"]),
        (MOODLE, ["66.67", "", ""], ["66.67", "50.00", "0.00"]),
        (BLACKBOARD, ["3.33"], ["3.33", "2.50", "0.00"]),
        (BRIGHTSPACE, ["26.67"], ["26.67", "20.00", "0.00"]),
        ("id,name\nS001,A\nS002,B\nS003,C", ["20.00", "", ""], ["20.00", "15.00", "0.00"]),
    ],
    ids=["canvas", "moodle", "blackboard", "brightspace", "plain"],
)
def test_missing_and_review_get_a_grade_only_when_told(export, usually, when_told):
    furniture = 2 * (export == CANVAS)
    assert column(fill(export))[furniture:] == usually
    assert column(fill(export, zero_missing=True, include_review=True))[furniture:] == when_told


def test_the_file_keeps_its_own_format():
    german = CANVAS.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    assert b";4,00;13,33;80,00\r\n" in fill(german).data
    tabs = BLACKBOARD.replace('","', '"\t"')
    expected = "".join(tabs.replace("Needs Grading", "3.33").splitlines(keepends=True)[:2])
    assert fill(tabs.encode("utf-16")).data == expected.encode("utf-16")
    assert rows(fill(MOODLE).data) == rows(MOODLE.replace("Submitted,,", "Submitted,66.67,", 1))
    assert fill(BRIGHTSPACE).data.endswith(b"#S001,#ann,Example,Ann,26.67,#\n")


def test_a_workbook_becomes_csv():
    assert column(fill(workbook(Grades=rows(BRIGHTSPACE)))) == ["26.67"]


def test_cells_that_we_did_not_write_go_back_as_they_came():
    ann = rows(fill(CANVAS.replace("Statics A,4.00", "=1+1,-4.00")).data)[3]
    assert ann[4:6] == ["=1+1", "-4.00"]


@pytest.mark.parametrize(
    ("export", "kept", "said"),
    [
        (CANVAS.replace("4.00,,", "4.00,EX,"), "EX", "Excused"),
        (CANVAS.replace("4.00,,", "4.00,9.00,"), "13.33", "S001 (9.00 becomes 13.33)"),
        (MOODLE.replace(",100.00,Yes", "5,100.00,No", 1), "5", "Locked"),
        (CANVAS + '"New, Dee",104,S004,dee,A,,1.00,\n', "1.00", '"New, Dee" (row 8)'),
        (BRIGHTSPACE.replace("#S001", "#S009"), None, "no row in the gradebook: S001"),
    ],
    ids=range(5),
)
def test_what_is_left_or_replaced_is_said(export, kept, said):
    filled = fill(export)
    assert kept in (column(filled) or [None])
    assert said in " ".join(filled.warnings)


def test_the_column_is_found_or_asked_for():
    other = replace(GRADES, title="HW 04")
    assert fill(CANVAS.replace("Quiz 1", "Homework 4"), other).heading == "Homework 4 (900)"
    assert {fill(CANVAS, column=told).heading for told in ("quiz 1", "900")} == {"Quiz 1 (900)"}
    with pytest.raises(
        InputError, match=r'"Quiz 1 \(900\)" or "Truss 1 \(901\)".*Say which column'
    ):
        fill(CANVAS, replace(GRADES, title="Truss 10"))
    with pytest.raises(InputError, match='Did you mean "Truss 1"'):
        fill(CANVAS, column="Trus 1")


def test_a_column_is_added_where_an_upload_can_create_one():
    assert rows(fill("OrgDefinedId,End-of-Line Indicator\n#S001,#").data) == [
        ["OrgDefinedId", "Truss 1: forces Points Grade", "End-of-Line Indicator"],
        ["#S001", "20.00", "#"],
    ]


@pytest.mark.parametrize(
    ("export", "said"),
    [
        (MOODLE.replace('"Maximum Grade"', "Scale"), "no column takes a grade in points"),
        (BLACKBOARD.replace("5 Score] |4321", "5 Letter] |4321"), "no column takes a grade"),
        (BRIGHTSPACE.replace("#S0", "#T0"), "none of its rows"),
        ("a,b\n1,2", "no column says who"),
    ],
    ids=range(4),
)
def test_refusals(export, said):
    with pytest.raises(InputError, match=f"export.csv: {said}"):
        fill(export)


MOODLE_GRADES = """"First name":"Last name":"ID number":"Assignment: Truss 1: forces (Real)":Notes
Ann:Example:S001:-:+1 for neat work
"""


def test_moodle_s_gradebook_needs_to_be_told_its_points_and_may_use_colons():
    assert "out of 30. If" in fill(MOODLE_GRADES).warnings[0]
    told = fill(MOODLE_GRADES, out_of=100)
    assert told.data.decode().splitlines()[1] == "Ann:Example:S001:66.67:+1 for neat work"
    assert not any("out of" in warning for warning in told.warnings)
    assert "out of 20, but" in fill(CANVAS, out_of=100).warnings[0]
    for points in (0, -5, float("nan")):
        with pytest.raises(InputError, match="more than 0"):
            fill(MOODLE_GRADES, out_of=points)


@pytest.mark.parametrize(("heading", "cell"), [("Truss 1", "C3"), ("Quiz", "E3")])
def test_an_xlsx_comes_back_as_one_with_its_other_cells_and_sheets(heading, cell):
    marks = [["Statics"], ["id", "Code", heading, "Sum"], ["S001", "007", None, "=C3+1"]]
    data = workbook(Notes=[["Keep me"]], Marks=marks)
    filled = fill_gradebook(data, "export.xlsx", GRADES, FillOptions(), as_workbook=True)
    book = openpyxl.load_workbook(io.BytesIO(filled.data))
    kept = [book["Notes"]["A1"].value, *(book["Marks"][at].value for at in ("A1", "B3", "D3"))]
    assert (kept, book["Marks"][cell].value) == (["Keep me", "Statics", "007", "=C3+1"], 20)


def test_a_second_canvas_number_is_not_given_the_student_s_grade():
    ann = Student("101", "Ann Example", {"canvas": "101", "username": "ann"})
    grades = Grades("Truss 1", Fraction(20), Roster((ann,)), {"101": ("graded", 20)})
    with pytest.raises(InputError, match='"555" is not theirs'):
        fill(CANVAS.replace(",101,", ",555,"), grades)
