from datetime import UTC, datetime

import pytest

from autograder.base.errors import InputError
from autograder.course.issuing.roster import Roster, Student
from autograder.course.submissions.intake import ClassSheets
from autograder.course.submissions.read import read_submissions
from tests.support.files import saved, workbook, zipped

ROSTER = Roster(
    (
        Student("00429", "Ann Lee", {"id": "00429", "email": "ann@example.com"}),
        Student("2", "Bob Ray", {"id": "2", "email": "bob@example.com"}),
    )
)
SHARED = ["1:force:bc", "1:force:Bc", "1:reaction:A:x", "1:sag", "2:sag", "2:sway"]
FIELDS = {
    student: {id: "mm" if id.count(":") == 1 else "kN" for id in (*SHARED, own)}
    for student, own in (("00429", "2:force:CD"), ("2", "2:force:cd"))
}
CODES = {"AAAA-1111": "00429", "BBBB-2222": "2"}


@pytest.fixture
def read(tmp_path):
    def reading(content, name="answers.csv", **options):
        sheets = ClassSheets(ROSTER, FIELDS, CODES, **options)
        return read_submissions([saved(tmp_path, name, content)], sheets)

    return reading


@pytest.mark.parametrize(
    "content",
    [
        "student,field,answer\n00429,1:force:Bc,-15\n00429,2:sway,4.5 mm\n00429,1:sag,",
        "Response;Question;E-mail\n-15;1:FORCE:Bc;ANN@example.com\n4.5 mm;2:SWAY;ann@example.com",
        "id,problem,field,answer,unit\n00429,1,force:Bc,-15,\n00429,2,sway,4.5 mm,mm",
        "Student ID,Name,force:Bc,force:bc,sway\n00429,Ann Lee,-15,,4.5 mm\n2,Bob Ray,,,",
        "student,1 : force : Bc,2:sway (mm)\nAnn Lee,-15,4.5 mm",
        "sheet,1:force:Bc,2:sway\naaaa llll,-15,4.5 mm",
        workbook(
            Notes=[["Hello"]], Work=[["student", "1:force:Bc", "2:sway"], [429, -15, "4.5 mm"]]
        ),
    ],
    ids=range(7),
)
def test_long_and_wide_tables(read, content):
    intake = read(content)
    assert [(one.student_id, one.answers, one.held) for one in intake.submissions] == [
        ("00429", {"1:force:Bc": "-15", "2:sway": "4.5 mm"}, {})
    ]
    assert intake.unmatched == ()


@pytest.mark.parametrize(
    ("content", "answer"),
    [
        ("student,1:sag (m)\n2,0.004", "0.004 m"),
        ("student,1:sag [in]\n2,1/8 down", "1/8 down in"),
        ('student,"Sag at C, in cm [1:sag]"\n2,0.4', "0.4 cm"),
        ("student,Sag in inches [1:sag]\n2,0.4", "0.4 in"),
        ("student,1:sag (m)\n2,4 mm", "4 mm"),
        ("student,1:sag (mm)\n2,4", "4"),
        ('student,"Sag at C, in mm [1:sag]"\n2,4', "4"),
        ("student,Sag from the load in kN [1:sag]\n2,4", "4"),
        ("student,Sag at joint (M) [1:sag]\n2,4", "4"),
        ("student,1:force:Bc (N)\n2,15000 C", "15000 C N"),
        ("student,field,answer (N)\n2,1:force:Bc,5√2", "5√2 N"),
        ("student,field,answer\n2,1:sag (m),0.004", "0.004 m"),
        ("student,field,answer,unit\n2,1:force:Bc,15 C,kips", "15 C kips"),
        ("student,field,answer,unit\n2,1:sag,4,kN", "4 kN"),
        ("sheet,field,unit,answer\nBBBB-2222,1:sag,m,0.004", "0.004 m"),
    ],
)
def test_a_unit_that_the_table_states_is_applied(read, content, answer):
    (one,) = read(content).submissions
    assert (list(one.answers.values()), one.held) == ([answer], {})


@pytest.mark.parametrize(
    "content",
    [
        "student,1:sag (m)\n2,12PL/AE",
        "student,1:sag (×10^-3 m)\n2,4",
        "student,Sag in m [1:sag] (mm)\n2,4",
        "student,field,answer,unit\n2,1:sag,4,furlongs",
    ],
)
def test_a_stated_unit_that_cannot_be_applied_holds_the_answer(read, content):
    assert "it was asked in mm" in read(content).submissions[0].held["1:sag"]


def test_a_member_named_from_its_other_end_is_the_nearest_match(read):
    (one,) = read("student,field,answer\n00429,2:force:DC,1").unmatched
    assert '"2:force:CD"' in one.reason


def test_lost_zeros_are_matched_with_a_note(read):
    assert '"429" was matched to 00429' in read("student,1:sag\n429,1").notes[0]


def test_unknown_students_and_fields_are_listed_with_the_nearest(read):
    intake = read("student,field,answer\n00428,1:sag,1\n00428,2:sag,1\n2,1:sagg,1\n2,2:force:CD,1")
    stranger, typo, anothers = intake.unmatched
    assert stranger.source.endswith("rows 2 and 3")
    assert 'unknown student "00428". Did you mean "00429"?' in stranger.reason
    assert 'Did you mean "1:sag"?' in typo.reason
    assert "not a field on this student's sheet" in anothers.reason
    assert not any(one.answers for one in intake.submissions)
    (column,) = read("student,1:sag,2:swey,Section\n2,1,2,A").unmatched
    assert 'Did you mean "2:sway"?' in column.reason


@pytest.mark.parametrize(
    ("content", "held"),
    [
        ("student,field,answer\n2,1:sag,4,29", {"1:sag"}),
        ("student,field,answer,\n2,1:sag,4,29\n2,2:sag,3,", {"1:sag"}),
        ("student,field,answer,comment\n2,1:sag,4,29\n2,2:sag,3", {"1:sag"}),
        ("student,1:sag,2:sag\n2,4,29,", {"1:sag", "2:sag"}),
        ("student,1:sag,2:sag\n2,29-Apr,3", {"1:sag"}),
        ("student,1:sag,1:sag\n2,1,3", {"1:sag"}),
        ("student,sag\n2,4", {"1:sag", "2:sag"}),
        ("student,1:FORCE:BC\n2,4", {"1:force:bc", "1:force:Bc"}),
        ("student,1:force:bc,1:force:bc\n2,4,5", {"1:force:bc", "1:force:Bc"}),
        ("student,field,answer\n2,1:force:bc,4\n2,1:force:bc,4", {"1:force:bc", "1:force:Bc"}),
        (
            workbook(A=[["student", "1:sag", "2:sag"], [2, "#NAME?", datetime(2026, 4, 2)]]),
            {"1:sag", "2:sag"},
        ),
        ("student,1:sag,2:sag\n2,4,29,\n00429,,,", set()),
        ("student,field,answer\n2,1:sag,4\n2,1:sag,5", set()),
    ],
    ids=range(13),
)
def test_what_cannot_be_trusted_is_held(read, content, held):
    (submission,) = read(content).submissions
    assert set(submission.held) == held


def test_a_row_that_names_two_students_is_marked_for_neither(read):
    intake = read("student id,name,1:sag\n2,Ann Lee,4")
    assert [(one.answers, list(one.held)) for one in intake.submissions] == [({}, ["1:sag"])] * 2
    assert '"2" is student 2 and "Ann Lee" is student 00429' in intake.unmatched[0].reason


def test_a_column_of_row_numbers_does_not_outvote_the_student_column(read):
    assert not any(one.answers for one in read("id,student,1:sag\n2,00429,4").submissions)


def test_no_answer_stops_the_batch(read):
    first, second = read(f"student,1:sag\n2,{'9' * 200_000}\n00429,4\x002").submissions
    assert (len(first.answers["1:sag"]), second.answers["1:sag"]) == (2000, "4\ufffd2")


def test_a_number_cell_keeps_its_decimal_point_among_commas(read):
    def sag(other, **options):
        book = workbook(A=[["student", "1:sag", "2:sag"], [2, 7.071, other]])
        return read(book, **options).submissions[0].answers["1:sag"]

    assert [sag(1), sag("4,5 mm"), sag(1, decimal_comma=True)] == ["7.071", "7.0710", "7.0710"]


def test_the_answer_sheet_leaves_untyped_students_missing_and_checks_the_code(read):
    header = "student,name,sheet,field,unit,answer\n2,Bob Ray,BBBB-2222,1:sag,mm,\n"
    (own,) = read(header + "00429,Ann Lee,AAAA-1111,1:sag,mm,4").submissions
    assert (own.student_id, own.answers, own.held) == ("00429", {"1:sag": "4"}, {})
    (other,) = read(header + "00429,Ann Lee,BBBB-2222,1:sag,mm,4").submissions
    assert (list(other.held), other.flags[0]["other"]) == (["1:sag"], "2")


def test_an_untouched_list_of_a_student_s_fields_is_not_a_submission(read):
    rows = "".join(f"2,{field},\n" for field in FIELDS["2"])
    (one,) = read(f"student,field,answer\n{rows}00429,1:sag,").submissions
    assert (one.student_id, one.answers) == ("00429", {})


GOOGLE = """"Timestamp","Username","Total score","Sag at C,
in mm [1:sag]","Sag at C [1:sag] [Score]","What is 2:sway?"
"2026/03/02 1:05:07 PM GMT+8","bob@example.com","0 / 0","5","-- / 0",""
"2026/03/02 9:05:07 AM GMT+8","bob@example.com","0 / 0","4","-- / 0","1"
"""


def test_google_forms_zipped_and_out_of_order(read):
    intake = read(zipped({"Form.csv": GOOGLE}), "Form.csv.zip")
    assert [(one.submitted, one.answers) for one in intake.submissions] == [
        (datetime(2026, 3, 2, 1, 5, 7, tzinfo=UTC), {"1:sag": "4", "2:sway": "1"}),
        (datetime(2026, 3, 2, 5, 5, 7, tzinfo=UTC), {"1:sag": "5"}),
    ]
    assert (intake.unmatched, intake.notes) == ((), ())


def test_a_later_export_repeats_the_digests_of_its_old_rows(read):
    more = GOOGLE + '"2026/03/03 9:00:00 AM GMT+8","ann@example.com","","7","",""\n'
    before, after = ([one.digest for one in read(text).submissions] for text in (GOOGLE, more))
    assert after[:2] == before
    assert len(set(after)) == 3


def test_an_answer_changed_back_is_a_new_submission(read):
    first = read("student,1:sag\n2,4").submissions[0].digest
    assert read("student,1:sag\n2,4", "copy.csv").submissions[0].digest == first
    assert read("student,1:sag\n2,4\n00429,1").submissions[0].digest != first


def test_microsoft_forms_response_numbers_are_not_students(read):
    header = ["ID", "Start time", "Completion time", "Email", "Name", "What is your student ID?"]
    when = datetime(2026, 3, 2, 9, 5, 7)
    rows = [[*header, "1:sag", "Points - 1:sag"], [2, when, when, "anonymous", None, 429, 4.5, 0]]
    intake = read(workbook(Sheet1=rows), "Form.xlsx")
    assert [(one.student_id, one.submitted, one.answers) for one in intake.submissions] == [
        ("00429", when, {"1:sag": "4.5"})
    ]
    assert intake.unmatched == ()


@pytest.mark.parametrize(
    "time", ["Monday, 2 March 2026, 6:00 PM", "Mar 2, 2026 18:00", "02.03.26 18:00", "46083.75"]
)
def test_times_in_other_spellings(read, time):
    (one,) = read(f"Timestamp;student;1:sag\n{time};2;4").submissions
    assert one.submitted == datetime(2026, 3, 2, 18)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ("3/14/2026 9:00:00", datetime(2026, 3, 2, 9, 5)),
        ("14/2/2026 9:00:00", datetime(2026, 2, 3, 9, 5)),
        ("3/4/2026 9:00:00", None),
    ],
)
def test_day_or_month_first_is_settled_by_the_column_or_not_at_all(read, other, expected):
    intake = read(f"Timestamp,student,1:sag\n3/2/2026 9:05,2,4\n{other},00429,5")
    assert intake.submissions[0].submitted == expected
    assert bool(intake.notes) == (expected is None)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,name\n2,Bob", "no column holds answers"),
        ("field,answer\n1:sag,4", "no column says whose"),
        ("student,field,answer,answer\n2,1:sag,4,5", "more than one column"),
    ],
)
def test_refusals(read, content, said):
    with pytest.raises(InputError, match=f"answers.csv: {said}"):
        read(content)
