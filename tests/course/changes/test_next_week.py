"""A seed that is used again, and a report to teach from."""

import re

import pytest

from tests.support.classes import BRACKET, DUE, HANGER, RANDOM, RIGHT, SQUARE, Course, rules
from tests.support.commands import done


@pytest.mark.parametrize(
    ("out", "seed", "warned"),
    [
        ("week1/next", "quiet-heron", True),
        ("week2/issued", "quiet-heron", True),
        ("week1/next", "loud-heron", False),
    ],
)
def test_the_same_seed_next_week_warns(tmp_path, out, seed, warned):
    first = Course(tmp_path / "week1", RANDOM).issued()
    second = first.home / "second.toml"
    second.write_text(f'seed = "{seed}"\n{RANDOM}ask = [{{ find = "reactions" }}]', "utf-8")
    ran = done("generate", second, "--roster", first.roster, "--out", tmp_path / out, "--no-pdf")
    assert ('3 of 3 students get the same truss as in "Homework"' in ran.err) == warned


def test_issuing_the_same_assignment_again_is_no_repeat(tmp_path):
    course = Course(tmp_path, RANDOM).issued()
    assert "same truss" not in done(*course.generating[:-1], tmp_path / "again", "--no-pdf").err


def test_a_truss_that_comes_twice_in_one_assignment_warns(tmp_path):
    course = Course(tmp_path, RANDOM * 3, ("ann",))
    two_variants = re.sub(r"random = .*", "random = { w = [4], h = [3], P = [10, 20] }", HANGER)
    (tmp_path / "hanger.toml").write_text(two_variants, encoding="utf-8")
    assert "are the same truss with the same loads" in done(*course.generating, "--no-pdf").err


def test_one_fixed_truss_may_be_asked_about_twice(tmp_path):
    course = Course(tmp_path, f'{BRACKET}{BRACKET}ask = [{{ find = "reactions" }}]')
    assert "same truss" not in done(*course.generating, "--no-pdf").err


def test_success_by_step_leaves_lateness_out_and_uses_the_handouts_names(tmp_path):
    course = Course(tmp_path, BRACKET + SQUARE, ("ann",), DUE + rules()).issued()
    assert course.grade(course.timed("late.csv", ("ann", "2027-03-04", RIGHT)))["ann"]["score"] == 8
    page = (course.out / "report.html").read_text(encoding="utf-8")
    lines = dict(re.findall(r'<span class="what">([^<]*)</span> <b>([^<]*)', page))
    assert lines["(a) Member forces"] == lines["(b) Vertical deflection of joint C"] == "100%"
    assert "sag" not in str(lines).lower()
