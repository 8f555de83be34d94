"""The steel square's key is AC = 7.071 kN, CD = −15 kN and a sag of 0.3 mm."""

import pytest

from tests.support.classes import SQUARE_KEY, Course
from tests.support.commands import done
from tests.support.files import saved, workbook


def graded(tmp_path, field, answers, kind="csv"):
    course = Course(tmp_path).issued()
    rows = [["student", "field", "answer"]]
    for id, answer in zip(("ann", "ben", "cai"), answers, strict=False):
        rows += [[id, *item] for item in (SQUARE_KEY | {field: answer}).items()]
    table = (
        course.table("a.csv", rows)
        if kind == "csv"
        else saved(tmp_path, "a.xlsx", workbook(A=rows))
    )
    ran = done("grade", course.out, table, "--json", "--no-pdf")
    return ran, [student["fields"][field]["verdict"] for student in ran.json["students"]]


@pytest.mark.parametrize(
    ("answers", "said"),
    [
        (["0.0003", "0.0003", "0.3"], "most answers to 1:sag are 0.001 times the key"),
        (["-0.3", "-0.3", "7"], "most answers to 1:sag have the opposite sign"),
        (["1", "2", "5"], "nobody has the right answer to 1:sag"),
        (["0.0003", "0.3", "5"], ""),
    ],
)
def test_a_fault_of_the_whole_class_is_told_before_the_marks_go_out(tmp_path, answers, said):
    ran, verdicts = graded(tmp_path, "1:sag", answers)
    export = saved(tmp_path, "export.csv", "id,Homework\nann,\n")
    upload = done("gradebook", tmp_path / "issued", export, "--out", tmp_path / "up.csv")
    report = (tmp_path / "issued" / "report.html").read_text(encoding="utf-8")
    assert ("Check these first" in report) == bool(said)
    for printed in (ran.err, upload.err, report.lower()):
        assert said in printed and ("marks go out" in printed) == bool(said)
    assert "review" not in verdicts


@pytest.mark.parametrize(
    ("answers", "kind", "held"),
    [
        ([7071, 7071, 6500], "csv", 3),
        ([707, 707, "7.071"], "csv", 2),
        ([7071, 7.07, 7.1], "xlsx", 1),
        ([46029, 7.07], "xlsx", 1),  # 7.1, taken for the seventh of January.
        ([7071, "7.071", "7.071"], "csv", 0),
        ([7071, 7.071, 7.071], "xlsx", 0),
    ],
)
def test_numbers_that_a_spreadsheet_has_changed_are_held(tmp_path, answers, kind, held):
    ran, verdicts = graded(tmp_path, "1:force:AC", answers, kind)
    assert verdicts.count("review") == held
    assert ("spreadsheet seems" in ran.err) == bool(held)
