import pytest

from autograder.base.errors import InputError
from autograder.course.issuing.roster import read_roster
from tests.support.files import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, saved, workbook


@pytest.fixture
def roster(tmp_path):
    return lambda content: read_roster(saved(tmp_path, "class.csv", content))


@pytest.mark.parametrize(
    ("export", "id", "name", "others"),
    [
        (CANVAS, "101", "Example, Ann", ["S001", "ann"]),
        (MOODLE, "ann@example.com", "Ann Example", ["ANN@example.com"]),
        (BLACKBOARD.replace('","', '"\t"').encode("utf-16"), "S001", "Ann Example", ["ann"]),
        (BRIGHTSPACE, "S001", "Ann Example", ["ann", "ann@example.com"]),
    ],
    ids=["canvas", "moodle", "blackboard", "brightspace"],
)
def test_an_export_gives_its_real_students_under_every_identifier(roster, export, id, name, others):
    read = roster(export)
    assert len(read.students) == 3
    assert (read.students[0].id, read.students[0].name) == (id, name)
    assert {read.find(text).id for text in [*others, "Ann Example"]} == {id}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Student Number;Surname;Given name\n7;Lee;Ann", ("7", "Ann Lee")),
        ("NAME,Student_ID\nAnn Lee,7", ("7", "Ann Lee")),
        ("student,name\n7,Ann Lee", ("7", "Ann Lee")),
        ("Matrikelnummer;Name;Vorname\n7;Lee;Ann", ("7", "Ann Lee")),
        ("First name,Last name,ID number,Email address\nAnn,Lee,,a@b.c", ("a@b.c", "Ann Lee")),
        ("id,name\n7,Lee, Ann", ("7", "Lee, Ann")),
        ("id\n7", ("7", "")),
        ("id,name\n1.23456789E+08,Test Student", ("123456789", "Test Student")),
        ("id,name,role\n1,Pat,Teacher\n7,Ann,Student", ("7", "Ann")),
        (
            workbook(Notes=[["Read me"]], Class=[["id", "name"], [20261234567, "A"]]),
            ("20261234567", "A"),
        ),
    ],
    ids=range(10),
)
def test_plain_tables(roster, content, expected):
    assert [(student.id, student.name) for student in roster(content).students] == [expected]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,name\n1,Ann\n2,Bob\n1,Cy", 'duplicate id "1", in row 2 and row 4'),
        ("id\n1\n1", 'duplicate id "1", in row 2 and row 3'),
        ("id,name,section\n1,Ann,Mon\n1,Ann,Thu", 'duplicate id "1"'),
        ("id,name\n1.23457E+11,Ann", "row 2: a spreadsheet has turned this id"),
        ("id,name\n,Ann", 'row 2: "Ann" has no id'),
        ("name,id\nLee, Ann,7", "row 2: there are more cells"),
        ("7,Ann\n8,Bob", "no column holds student ids"),
        ("id,name\n", "no students"),
        ("id\n" + "\n".join(map(str, range(20_001))), "the limit is 20,000"),
    ],
    ids=range(9),
)
def test_refusals(roster, content, said):
    with pytest.raises(InputError, match=said):
        roster(content)


def test_a_row_that_is_repeated_exactly_is_read_once(roster):
    read = roster("id,name\n1,Ann\n2,Bob\n1,Ann")
    assert [student.id for student in read.students] == ["1", "2"]
    assert read.notes[0].endswith("left out as exact repeats: row 4 (Ann).")


def test_an_id_is_matched_only_if_one_student_fits(roster):
    read = roster("id,name\n00429,A\n017,B\n0017,C\nann,D\nAnn,E\nbob,F")
    assert [read.find(text).id for text in ("429", "017", "Ann", "BOB")] == [
        "00429", "017", "Ann", "bob",
    ]  # fmt: skip
    for text, said in [("17", "017 and 0017"), ("ANN", "ann and Ann"), ("bop", 'mean "bob"')]:
        with pytest.raises(InputError, match=said):
            read.find(text)


@pytest.mark.parametrize("head", ["id,name\n7,Ann", "name,id\nAnn,7", "id\n7"])
@pytest.mark.parametrize(
    "footer", ["Total: 1", "Total,1", ",Total students: 1", "1 student", "Number of students:,1"]
)
def test_a_count_under_the_list_is_left_out_with_a_note(roster, head, footer):
    read = roster(f"{head}\n\n{footer}\n")
    assert [student.id for student in read.students] == ["7"]
    assert any("left out as not students: row 4 (a total)" in note for note in read.notes)


def test_a_student_whose_name_or_id_is_like_a_total_is_kept(roster):
    read = roster("name,id\nSum,1\nCount,2\nTotal Lee,3\nAnn,total7\nStudent,5\nStudent 6,6")
    assert len(read.students) == 6 and not read.notes
