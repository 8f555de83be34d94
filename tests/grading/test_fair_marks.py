"""Simulated sheets that were once marked unfairly. Each folder has a truss and its answers."""

import csv

import pytest

from tests.support.marking import having, marks_of, said, share, task_of
from tests.support.trusses import DATA, solved


def marked(case, student=0, copied=(), **rules):
    folder = DATA / "marking" / case
    task = task_of(solved((folder / "truss.toml").read_text(encoding="utf-8")), **rules)
    rows = list(csv.DictReader((folder / "answers.csv").read_text(encoding="utf-8").splitlines()))
    typed = {row["field"]: row["answer"] for row in rows} if "field" in rows[0] else rows[student]
    return marks_of(task, {id[2:]: x for id, x in typed.items() if id[:2] == "1:"}, copied=copied)


def score(marks):
    return float(10 * share(marks))


def missed(marks):
    return [mark for mark in marks.values() if mark.verdict != "correct"]


def words(marks):
    return " ".join(dict.fromkeys(map(said, missed(marks))))


@pytest.mark.parametrize(
    ("case", "mistake", "least", "sentence"),
    [
        ("height", "misread", 7.5, "a height of 3.5 m. Your sheet has 4 m."),
        ("load", "misread", 7.5, "a vertical load of 17 kN at C. Your sheet has 15 kN."),
        ("signs", "convention", 7.5, "compression taken as positive. Here tension is positive."),
        ("newtons", "other-unit", 7.5, "right in N. They were asked for in kN."),
        ("degrees", "rounded-angles", 9, "or keep four figures."),
    ],
)
def test_one_account_explains_the_sheet_and_nothing_else_is_said(case, mistake, least, sentence):
    marks = marked(case)
    assert {(mark.verdict, mark.mistake) for mark in missed(marks)} == {("carried", mistake)}
    assert least <= score(marks) < 10
    assert len(set(map(said, missed(marks)))) == 1
    assert words(marks).replace("\xa0", " ").endswith(sentence)


@pytest.mark.parametrize("case", ["load", "signs", "newtons"])
def test_an_account_earns_three_quarters_unless_the_instructor_says_otherwise(case):
    assert score(marked(case, mistake_credit="50%")) == 7.5
    own = dict.fromkeys(("misread", "convention", "other-unit"), "60%")
    assert score(marked(case, mistakes=own)) == 6


@pytest.mark.parametrize("case", ["load", "height"])
def test_a_classmates_sheet_earns_nothing_as_a_misreading_and_is_not_held(case):
    marks = marked(case, copied=(1,))
    assert "misread" not in {mark.mistake for mark in marks.values()}
    assert score(marks) < 3
    assert not having("review", marks)


@pytest.mark.parametrize(
    ("case", "least", "reaction"),
    [("reaction", 7, "about 83"), ("blame", 8, "about 58.9"), ("symmetric", 8, "about 93")],
)
def test_a_wrong_reaction_is_inferred_though_it_was_not_asked(case, least, reaction):
    marks = marked(case)
    [slip] = (mark for mark in missed(marks) if not mark.origins)
    assert f"a vertical reaction of {reaction}" in said(slip)
    assert (slip.mistake, "joint" in words(marks)) == (None, False)
    assert least <= score(marks) < 10


def test_two_slips_cost_two_boxes_and_each_shows_its_joint():
    marks = marked("two-slips")
    assert (having("wrong", marks), score(marks)) == ({"force:EF", "force:CD"}, 7.5)
    # At F the load is 23√3 = 39.84 kN down, and EF lifts 99.2 × 2.5/4.717 = 52.58 kN.
    imbalance = marks["force:EF"].imbalance
    assert (imbalance.joints, imbalance.assumed) == (("F",), frozenset())
    assert imbalance.net == pytest.approx((0, 12.74), abs=0.01)
    assert "joint F does not balance vertically: 12.7" in said(marks["force:EF"])
    assert "12.7" not in said(marks["force:EF"], withhold=True)


def test_working_beats_a_blank():
    assert score(marked("blank-beats-working", 0)) > score(marked("blank-beats-working", 1)) >= 5


def test_a_named_mistake_earns_the_mistake_credit():
    assert marked("heat")["tip"].mistake == "no-temperature"
    assert score(marked("heat")) == pytest.approx(10 / 3)
    assert score(marked("heat", mistake_credit="50%")) == pytest.approx(20 / 3)


def test_a_formula_needs_no_unit_factor():
    assert score(marked("symbols-in-mm")) == 10


@pytest.mark.parametrize("case", ["guess", "no-work"])
def test_an_invented_redundant_earns_half_at_most(case):
    marks = marked(case, mistake_credit="50%")
    assert 0 < score(marks) <= 5
    assert "fit together" in words(marks)


def test_unit_load_forces_for_another_shape_are_called_what_they_are():
    """Only different forces for each student can stop this, as the newer entries have."""
    assert "Your answers are right for" in words(marked("friend"))
