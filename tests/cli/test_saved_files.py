"""Truss files as people save and paste them."""

import pytest

from tests.support.classes import Course
from tests.support.commands import done, refused
from tests.support.files import saved
from tests.support.trusses import DATA

SQUARE = (DATA / "steel-square.toml").read_text(encoding="utf-8")
GREEK = "Χαλύβδινο δικτύωμα"


def test_a_guessed_encoding_warns_once_wherever_the_file_is_read(tmp_path):
    course = Course(tmp_path)
    rest = SQUARE[SQUARE.index("units") :].encode("ascii", "ignore")
    path = saved(tmp_path, "square.toml", f'title = "{GREEK}"\n'.encode("cp1253") + rest)
    solved = done("solve", path)
    assert GREEK in solved.out
    for ran in (solved, done(*course.generating, "--no-pdf")):
        assert ran.err.count("it was read as cp1253") == 1


def test_a_code_fence_and_wide_letters_change_nothing(tmp_path):
    pasted = f"```toml\n{SQUARE.replace('pin', 'ｐｉｎ')}\n```\n"
    plain = done("solve", saved(tmp_path, "a.toml", SQUARE)).out
    assert done("solve", saved(tmp_path, "a.toml", pasted)).out == plain


@pytest.mark.parametrize("date", ["1979-05-27", '"1979-05-27"', '"5/27/1979"', "07:32:00"])
def test_a_date_is_not_worked_out_as_a_load(tmp_path, date):
    text = SQUARE.replace("[loads]", f"[loads]\nB = [{date}, 0]")
    assert "[loads] B" in refused("solve", saved(tmp_path, "a.toml", text))
