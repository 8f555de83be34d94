import pytest

from tests.support.classes import SQUARE_KEY, Course
from tests.support.commands import done

HEADER = ("id", "name", "email")


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.table(
        "roster.csv", [HEADER, ("s1", "Ann Lee", "lee@example.com"), ("s2", "Bob", "b@c.d")]
    )
    return course.issued()


@pytest.mark.parametrize("rows", [[("s9", "Cy Lee")], [("s1", ""), ("s9", "")]])
def test_one_email_for_two_is_never_merged(course, rows):
    answers = [(*row, "lee@example.com", "0.3" if row[0] == "s1" else "9") for row in rows]
    table = course.table("answers.csv", [(*HEADER, "1:sag"), *answers])
    result = done("grade", course.out, table, "--json", "--no-pdf").json
    assert result["students"][0]["fields"]["1:sag"]["typed"] != "9"
    assert "s9" in result["unmatched"][0]["reason"]


def test_a_relative_with_the_same_email_gets_a_sheet_of_their_own(course):
    course.table("roster.csv", [HEADER, ("s9", "Cy Lee", "lee@example.com")])
    assert sorted(course.issued().key()) == ["s1", "s2", "s9"]


def test_a_student_whose_id_changes_is_known_by_both(course):
    course.table("roster.csv", [HEADER, ("n7", "Ann Ray", "lee@example.com")])
    course.issued().table("roster.csv", [HEADER, ("n7", "Ann Ray", "ray@example.com")])
    assert sorted(course.issued().key()) == ["s1", "s2"]
    for name in ("s1", "n7", "lee@example.com", "ray@example.com"):
        assert (
            done("key", course.out, "--student", name, "--json").json["students"][0]["id"] == "s1"
        )
    assert course.grade(course.answers(n7=SQUARE_KEY))["s1"]["score"] == 12
    export, out = (
        course.table("export.csv", [("id", "Homework"), ("n7", "")]),
        course.home / "up.csv",
    )
    done("gradebook", course.out, export, "--out", out)
    assert out.read_text().split()[1] == "n7,12.00"


def test_moodle_s_list_of_participants_is_said_to_include_staff(course):
    header = ("First name", "Last name", "Email address", "Groups")
    course.table("roster.csv", [header, ("Tess", "Teacher", "t@example.com", "")])
    assert "staff" in done(*course.generating, "--no-pdf").err
