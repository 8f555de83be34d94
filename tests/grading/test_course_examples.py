"""Answers as students type them, and a textbook's worked example with its two misprints."""

import csv

import pytest

from tests.support.marking import having, marks_of, said, task_of
from tests.support.trusses import DATA


def rows(name, **options):
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, **options))


@pytest.mark.parametrize(
    "row",
    rows("typed-answers.tsv", delimiter="\t"),
    ids=lambda row: f"{row['field']} {row['typed']}",
)
def test_typed_answers(row):
    mark = marks_of(task_of(row["problem"]), {row["field"]: row["typed"]})[row["field"]]
    assert (mark.verdict, mark.mistake or "") == (row["verdict"], row["mistake"] or "")
    assert said(mark)


def test_the_bridge_as_printed_loses_marks_only_for_its_two_misprints():
    answers = {row["field"][2:]: row["answer"] for row in rows("heated-bridge-as-printed.csv")}
    marks = marks_of(task_of("heated-bridge"), answers)
    assert having("wrong", marks) == {"force:BD", "sag:virtual:BD"}
    assert having("carried", marks) == {"sag", "sag-heat", "sway"}
    assert len(having("correct", marks)) == len(marks) - 5
    for id in having("wrong", marks):
        assert marks[id].mistake == "member-left-out"
        assert "joint B does not balance horizontally. Leaving out Bc would give this" in said(
            marks[id]
        )
    assert marks["sag"].origins == ("1:force:BD", "1:sag:virtual:BD")
    assert marks["sag-heat"].origins == ("1:sag:virtual:BD",)
    assert "the force in BD" in said(marks["sway"])
